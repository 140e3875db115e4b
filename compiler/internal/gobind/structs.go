package gobind

import (
	"fmt"
	"go/types"
	"reflect"
	"regexp"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A field is one of a struct that is data, with its name in BQN.
type field struct {
	*types.Var
	label string
}

// dataFields returns the fields that cross. The tag bqn:"name" renames one, and bqn:"-" leaves it out.
func dataFields(s *types.Struct) (fields []field) {
	for i, v := range slices.Collect(s.Fields()) {
		label := reflect.StructTag(s.Tag(i)).Get("bqn")
		if label == "" {
			label = v.Name()
		}
		if v.Name() != "_" && label != "-" {
			fields = append(fields, field{v, label})
		}
	}
	return fields
}

var bqnName = regexp.MustCompile(`^_*[A-Za-z][A-Za-z0-9_]*$`)

func (c *checker) fields(t types.Type, s *types.Struct, d direction) error {
	names := map[string]string{}
	for _, f := range dataFields(s) {
		name := core.Normalize(f.label)
		if !c.visible(f.Var) {
			return c.refuse(t, ": its field "+f.Name()+" is private to its package")
		} else if f.label != f.Name() && !bqnName.MatchString(f.label) {
			return c.refuse(t, fmt.Sprintf(": the tag of its field %s gives %q, which is not a BQN name", f.Name(), f.label))
		} else if names[name] != "" {
			return c.refuse(t, ": its fields "+names[name]+" and "+f.Name()+" are one name in BQN")
		} else if err := c.check(f.Type(), d); err != nil {
			return fmt.Errorf("field %s of %s: %w", f.Name(), c.describe(t), err)
		}
		names[name] = f.Name()
	}
	return nil
}

// record returns the variable that describes the namespaces of a struct type.
func (c *converter) record(t types.Type, fields []field) *jen.Statement {
	return c.once(key(t, "record"), "record"+c.stem(t), func(name string, decl *jen.Statement) {
		var labels []string
		for _, f := range fields {
			labels = append(labels, f.label)
		}
		decl.Var().Id(name).Op("=").Add(bind("Record")).Values(
			jen.Id("Type").Op(":").Lit(c.describe(t)), jen.Id("Fields").Op(":").Add(stringList(labels)))
	})
}

func stringList(texts []string) jen.Code {
	return jen.Index().String().ValuesFunc(func(g *jen.Group) {
		for _, text := range texts {
			g.Lit(text)
		}
	})
}

func (c *converter) fromStruct(t types.Type, s *types.Struct) jen.Code {
	return c.record(t, dataFields(s)).Dot("Make").CallFunc(func(g *jen.Group) {
		for _, f := range dataFields(s) {
			g.Line().Add(c.convert(f.Type(), fromGo, c.v().Dot(f.Name())))
		}
	})
}

// fromStructs converts a slice of structs, with one function that fills in each namespace.
func (c *converter) fromStructs(t types.Type, s *types.Struct, slice jen.Code) jen.Code {
	fields, holder, values := dataFields(s), c.local("holder"), c.local("fields")
	fill := jen.Func().Params(c.inParam(), jen.Add(holder).Op("*").Add(bind("Holder")), c.v().Op("*").Add(c.name(t)),
		jen.Add(values).Op("*").Index(jen.Lit(len(fields))).Add(bind("Value"))).BlockFunc(func(g *jen.Group) {
		for i, f := range fields {
			source, atom := c.v().Dot(f.Name()), c.atom(f.Type(), fromGo)
			value := c.convert(f.Type(), fromGo, source)
			if atom == "String" && f.Type() != types.Typ[types.String] {
				source = jen.String().Call(source)
			}
			if atom == "String" {
				value = jen.Add(holder).Dot("Text").Call(c.in(), source)
			} else if !slices.Contains([]string{"Integer", "Float", "Bool", "Rune"}, atom) {
				value = jen.Add(holder).Dot("Hold").Call(value)
			}
			g.Add(values).Index(jen.Lit(i)).Op("=").Add(value)
		}
	})
	return bind("FromStructs").Call(c.in(), slice, jen.Op("&").Add(c.record(t, fields)), fill)
}

// toStruct needs every field of data but the pointers.
func (c *converter) toStruct(t types.Type, s *types.Struct) (body []jen.Code) {
	fields := dataFields(s)
	record := func() *jen.Statement { return c.record(t, fields) }
	if c.isFlat(s) {
		source := c.local("source")
		body = append(body, jen.If(jen.Add(source).Op(":=").Add(bind("Source")).Types(c.name(t)).Call(c.in(), jen.Op("&").Add(record()), c.v()),
			jen.Add(source).Op("!=").Nil()).Block(jen.Return(jen.Op("*").Add(source))))
	}
	body = append(body, record().Dot("Check").Call(c.v()))
	for i, f := range fields {
		assign := c.out().Dot(f.Name()).Op("=").Add(c.convert(f.Type(), toGo, record().Dot("Get").Call(c.v(), jen.Lit(i))))
		if _, optional := f.Type().Underlying().(*types.Pointer); optional {
			assign = jen.If(record().Dot("Has").Call(c.v(), jen.Lit(i))).Block(assign)
		}
		body = append(body, assign)
	}
	return body
}

// isFlat reports whether a copy of a struct is what a round trip gives: all of it crosses, and it shares no memory that can change.
func (c *converter) isFlat(s *types.Struct) bool {
	fields := dataFields(s)
	return len(fields) == s.NumFields() && !slices.ContainsFunc(fields, func(f field) bool {
		_, basic := f.Type().Underlying().(*types.Basic)
		return !basic
	})
}

// toObjectStruct is toStruct under •Go, where fields are optional and no others are allowed.
func (c *converter) toObjectStruct(t types.Type, s *types.Struct) []jen.Code {
	var fields []field
	taken := map[string]bool{}
	for _, v := range exportedFields(t, s) {
		if name := core.Normalize(v.Name()); c.defined[name] && !taken[name] && c.check(v.Type(), toGo) == nil {
			taken[name], fields = true, append(fields, field{v, v.Name()})
		}
	}
	body := []jen.Code{c.record(t, fields).Dot("CheckOnly").Call(c.v())}
	for i, f := range fields {
		value := c.record(t, fields).Dot("Get").Call(c.v(), jen.Lit(i))
		body = append(body, jen.If(c.record(t, fields).Dot("Has").Call(c.v(), jen.Lit(i))).Block(
			c.out().Dot(f.Name()).Op("=").Add(bind("Argument")).Call(c.in(), jen.Lit("field "+f.Name()), value, c.function(f.Type(), toGo))))
	}
	return body
}

// exportedFields returns those of the struct type t, and then those promoted from the structs embedded in it by value.
func exportedFields(t types.Type, s *types.Struct) (fields []*types.Var) {
	for todo := []*types.Struct{s}; len(todo) > 0; todo = todo[1:] {
		for v := range todo[0].Fields() {
			if found, _, _ := types.LookupFieldOrMethod(t, true, nil, v.Name()); v.Exported() && found == v {
				fields = append(fields, v)
			}
			if inner, ok := v.Type().Underlying().(*types.Struct); ok && v.Embedded() {
				todo = append(todo, inner)
			}
		}
	}
	return fields
}
