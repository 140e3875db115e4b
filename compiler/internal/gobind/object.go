package gobind

import (
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/internal/value/core"
)

// fromObject completes the converter that wraps a Go value as a namespace.
func (c *converter) fromObject(t types.Type, decl *jen.Statement) {
	nameable := c.nameable(t)
	if nameable && isStruct(t) {
		// A pointer to a copy has all the methods.
		decl.Params(c.inParam(), c.v().Add(c.name(t))).Add(bind("Value")).Block(
			jen.Return(c.convert(types.NewPointer(t), fromGo, jen.Op("&").Add(c.v()))))
		return
	}

	var methods, interfaceMethods []jen.Code
	taken := map[string]bool{}
	for selection := range types.NewMethodSet(t).Methods() {
		method, s := selection.Obj(), selection.Type().(*types.Signature)
		if name := core.Normalize(method.Name()); method.Exported() && c.read[name] && !taken[name] {
			taken[name] = true
			methods = append(methods, jen.Line().Add(c.goFunc(c.owner(t)+"."+method.Name(), s, c.v().Dot(method.Name()))))
			if c.checkCallable(s) == nil {
				interfaceMethods = append(interfaceMethods, jen.Id(method.Name()).Add(signatureCode(s, c.name)))
			}
		}
	}
	var fields []*types.Var
	if p, ok := t.Underlying().(*types.Pointer); ok && nameable && isStruct(p.Elem()) {
		fields = slices.DeleteFunc(c.usedFields(p.Elem().Underlying().(*types.Struct), c.read, fromGo),
			func(field *types.Var) bool { return taken[core.Normalize(field.Name())] })
	}
	read := jen.Func().Params().Index().Add(bind("Value")).Block(jen.Return(jen.Index().Add(bind("Value")).ValuesFunc(func(g *jen.Group) {
		for _, field := range fields {
			g.Add(c.convert(field.Type(), fromGo, c.v().Dot(field.Name())))
		}
	})))

	// A type that cannot be named is taken as an interface of its methods.
	parameter := jen.Interface(interfaceMethods...)
	if nameable {
		parameter = c.name(t)
	}
	decl.Params(c.inParam(), c.v().Add(parameter)).Add(bind("Value")).BlockFunc(func(g *jen.Group) {
		switch t.Underlying().(type) {
		case *types.Pointer, *types.Interface:
			g.Add(c.nilGivesNil())
		}
		g.Return(bind("Object").Call(c.in(), c.v(), jen.Index().Add(bind("Func")).Values(methods...), fieldNames(fields), read))
	})
}

// owner returns the name of the type whose methods t has.
func (c *converter) owner(t types.Type) string {
	if p, ok := t.(*types.Pointer); ok {
		t = p.Elem()
	}
	return c.describe(t)
}

// usedFields returns the fields of s that are among names and can cross in direction d.
func (c *converter) usedFields(s *types.Struct, names map[string]bool, d direction) (fields []*types.Var) {
	taken := map[string]bool{}
	for field := range s.Fields() {
		if name := core.Normalize(field.Name()); field.Exported() && names[name] && !taken[name] && c.check(field.Type(), d) == nil {
			taken[name], fields = true, append(fields, field)
		}
	}
	return fields
}
