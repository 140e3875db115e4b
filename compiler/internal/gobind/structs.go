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
		var unread []jen.Code
		for i, f := range fields {
			if labels = append(labels, f.label); c.isUnread(f) {
				unread = append(unread, jen.Lit(i))
			}
		}
		parts := []jen.Code{jen.Id("Type").Op(":").Lit(c.describe(t)), jen.Id("Fields").Op(":").Add(stringList(labels))}
		if unread != nil {
			parts = append(parts, jen.Id("Unread").Op(":").Index().Int().Values(unread...))
		}
		decl.Var().Id(name).Op("=").Add(bind("Record")).Values(parts...)
	})
}

// isUnread reports whether a field of data is one that the program never names, and that can wait to be converted.
func (c *converter) isUnread(f field) bool {
	return !c.objects && !c.read[core.Normalize(f.label)] && c.isImmutable(f.Type())
}

// isImmutable reports whether a copy of a t shares no memory that can change.
func (c *converter) isImmutable(t types.Type) bool {
	return is[*types.Basic](t) || c.timeBehind(t) != nil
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

// fromStructs converts a slice of structs, with one function that fills in each namespace, and one for the unread fields.
func (c *converter) fromStructs(t types.Type, s *types.Struct, slice jen.Code) jen.Code {
	fields, holder, values, source := dataFields(s), c.local("holder"), c.local("fields"), c.v().Op("*").Add(c.name(t))
	var stores, cases []jen.Code
	for i, f := range fields {
		if c.isUnread(f) {
			cases = append(cases, jen.Case(jen.Lit(i)).Block(jen.Return(c.convert(f.Type(), fromGo, c.v().Dot(f.Name())))))
		} else {
			stores = append(stores, jen.Add(values).Index(jen.Lit(len(stores))).Op("=").Add(c.heldField(holder, f)))
		}
	}
	slots, unread := len(stores), jen.Nil()
	if cases != nil {
		slots, unread = slots+1, jen.Func().Params(c.inParam(), source, c.local("field").Int()).Add(bind("Value")).Block(
			jen.Switch(c.local("field")).Block(cases...), jen.Return(bind("Nil").Call()))
	}
	fill := jen.Func().Params(c.inParam(), jen.Add(holder).Op("*").Add(bind("Holder")), source,
		jen.Add(values).Op("*").Index(jen.Lit(slots)).Add(bind("Value"))).Block(stores...)
	return bind("FromStructs").Call(c.in(), slice, jen.Op("&").Add(c.record(t, fields)), fill, unread)
}

// heldField converts a field of v, and has holder hold it unless it is sure to be an atom.
func (c *converter) heldField(holder jen.Code, f field) jen.Code {
	source, atom := c.v().Dot(f.Name()), c.atom(f.Type(), fromGo)
	switch {
	case atom == "String" && f.Type() != types.Typ[types.String]:
		return jen.Add(holder).Dot("Text").Call(c.in(), jen.String().Call(source))
	case atom == "String":
		return jen.Add(holder).Dot("Text").Call(c.in(), source)
	case slices.Contains([]string{"Integer", "Float", "Bool", "Rune"}, atom):
		return c.convert(f.Type(), fromGo, source)
	}
	return jen.Add(holder).Dot("Hold").Call(c.convert(f.Type(), fromGo, source))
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
	return len(fields) == s.NumFields() && !slices.ContainsFunc(fields, func(f field) bool { return !c.isImmutable(f.Type()) })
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
