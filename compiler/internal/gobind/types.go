package gobind

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"
)

// typeCode returns the Go that names t, and whether the generated file can name it at all.
func (c *converter) typeCode(t types.Type) (code *jen.Statement, ok bool) {
	ok = true
	var write func(types.Type) *jen.Statement
	named := func(obj *types.TypeName, arguments *types.TypeList) *jen.Statement {
		ok = ok && c.visible(obj)
		var list []jen.Code
		for argument := range arguments.Types() {
			list = append(list, write(argument))
		}
		return c.qualified(obj).Types(list...)
	}
	write = func(t types.Type) *jen.Statement {
		switch t := t.(type) {
		case *types.Basic:
			ok = ok && t.Kind() != types.UnsafePointer && t.Kind() != types.Invalid
			return jen.Id(t.Name())
		case *types.Alias:
			if !c.visible(t.Obj()) {
				return write(t.Rhs())
			}
			return named(t.Obj(), t.TypeArgs())
		case *types.Named:
			return named(t.Obj(), t.TypeArgs())
		case *types.Pointer:
			return jen.Op("*").Add(write(t.Elem()))
		case *types.Slice:
			return jen.Index().Add(write(t.Elem()))
		case *types.Array:
			return jen.Index(jen.Lit(int(t.Len()))).Add(write(t.Elem()))
		case *types.Map:
			return jen.Map(write(t.Key())).Add(write(t.Elem()))
		case *types.Chan:
			if t.Dir() == types.RecvOnly {
				return jen.Op("<-").Chan().Add(write(t.Elem()))
			} else if t.Dir() == types.SendOnly {
				return jen.Chan().Op("<-").Add(write(t.Elem()))
			}
			return jen.Chan().Parens(write(t.Elem()))
		case *types.Signature:
			return jen.Func().Add(signatureCode(t, write))
		case *types.Struct:
			return jen.StructFunc(func(g *jen.Group) {
				for i, field := range slices.Collect(t.Fields()) {
					ok = ok && c.visible(field) && !field.Embedded()
					if line := g.Id(field.Name()).Add(write(field.Type())); t.Tag(i) != "" {
						line.Lit(t.Tag(i))
					}
				}
			})
		case *types.Interface:
			return jen.InterfaceFunc(func(g *jen.Group) {
				for method := range t.Methods() {
					ok = ok && c.visible(method)
					g.Id(method.Name()).Add(signatureCode(method.Signature(), write))
				}
			})
		}
		ok = false
		return jen.Null()
	}
	return write(t), ok
}

// name is typeCode for a type that check has passed.
func (c *converter) name(t types.Type) *jen.Statement {
	code, _ := c.typeCode(t)
	return code
}

func (c *converter) nameable(t types.Type) bool {
	_, ok := c.typeCode(t)
	return ok
}

func signatureCode(s *types.Signature, write func(types.Type) *jen.Statement) *jen.Statement {
	var params, results []jen.Code
	for i := range s.Params().Len() {
		params = append(params, paramType(s, i, write))
	}
	for result := range s.Results().Variables() {
		results = append(results, write(result.Type()))
	}
	if len(results) == 0 {
		return jen.Params(params...)
	}
	return jen.Params(params...).Params(results...)
}

func paramType(s *types.Signature, i int, write func(types.Type) *jen.Statement) *jen.Statement {
	t := s.Params().At(i).Type()
	if s.Variadic() && i == s.Params().Len()-1 {
		return jen.Op("...").Add(write(t.(*types.Slice).Elem()))
	}
	return write(t)
}

// visible reports whether the generated file may refer to obj.
func (b *Binder) visible(obj types.Object) bool {
	p := obj.Pkg()
	if p == nil || b.isHost(p) {
		return true
	}
	_, isType := obj.(*types.TypeName)
	imported := b.bound[p.Path()] || b.host != nil && slices.Contains(b.host.types.Imports(), p)
	return obj.Exported() && (!isType || imported || !isInternal(p.Path()))
}

func isInternal(path string) bool {
	elements := strings.Split(path, "/")
	return slices.Contains(elements, "internal") || slices.Contains(elements, "vendor")
}

// qualified returns the Go that names a package-level object.
func (c *converter) qualified(obj types.Object) *jen.Statement {
	p := obj.Pkg()
	if p == nil || c.isHost(p) {
		return jen.Id(obj.Name())
	}
	if c.aliases[p.Path()] == "" && p.Path() != rtPath {
		// Under •Go any package may turn up, so its name is kept apart from the program's.
		stem := p.Name()
		if c.objects {
			stem = "go_" + stem
		}
		alias := stem
		for n := 2; slices.Contains(slices.Collect(maps.Values(c.aliases)), alias); n++ {
			alias = fmt.Sprint(stem, n)
		}
		c.aliases[p.Path()] = alias
	}
	return jen.Qual(p.Path(), obj.Name())
}

var errorType = types.Universe.Lookup("error").Type()

// results returns the results of s, less a final error, and whether there is one.
func results(s *types.Signature) (values []types.Type, fails bool) {
	values = typesOf(s.Results())
	if n := len(values); n > 0 && types.Identical(values[n-1], errorType) {
		return values[:n-1], true
	}
	return values, false
}

func typesOf(tuple *types.Tuple) (list []types.Type) {
	for v := range tuple.Variables() {
		list = append(list, v.Type())
	}
	return list
}
