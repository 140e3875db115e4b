package gobind

import (
	"go/types"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"
)

// A converter declares the converters of types that check has passed, each once.
type converter struct {
	*Binder
	// objects means that structs and interfaces keep their Go value, as under •Go.
	objects bool
	// read and defined hold the normalised field names that the program reads, and that it exports.
	read, defined map[string]bool

	made map[string]string // the name of each declaration, by key
}

func (b *Binder) newConverter() *converter { return &converter{Binder: b, made: map[string]string{}} }

// convert returns a call that converts value, of the Go type t or to it.
func (c *converter) convert(t types.Type, d direction, value jen.Code) *jen.Statement {
	return c.function(t, d).Call(c.in(), value)
}

// function returns the converter of t.
func (c *converter) function(t types.Type, d direction) *jen.Statement {
	if atom := c.atom(t, d); atom == "Value" || atom == "Any" || atom != "" && d == fromGo {
		return bind(string(d) + atom)
	} else if atom != "" {
		return bind(string(d) + atom).Types(c.name(t))
	}
	return c.once(key(t, d), strings.ToLower(string(d))+c.stem(t), func(name string, decl *jen.Statement) {
		decl.Func().Id(name)
		switch {
		case d == toGo:
			decl.Params(c.inParam(), c.v().Add(bind("Value"))).Params(c.out().Add(c.name(t))).Block(c.toBody(t)...)
		case c.isObject(t):
			c.fromObject(t, decl)
		default:
			decl.Params(c.inParam(), c.v().Add(c.name(t))).Add(bind("Value")).Block(c.fromBody(t)...)
		}
	})
}

// once names the declaration for key, which define fills in the first time.
func (c *converter) once(key, stem string, define func(name string, decl *jen.Statement)) *jen.Statement {
	if c.made[key] == "" {
		c.made[key] = c.fresh(stem)
		define(c.made[key], c.declare())
	}
	return jen.Id(c.made[key])
}

// v and out are a converter's argument and result.
func (c *converter) v() *jen.Statement   { return c.local("v") }
func (c *converter) out() *jen.Statement { return c.local("out") }

// stem returns a few words of t, for the name of a declaration.
func (c *converter) stem(t types.Type) string {
	text := strings.NewReplacer("[]", " slice ", "*", " pointer ").Replace(c.describe(t))
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := ""
	for _, word := range words[:min(len(words), 4)] {
		stem += upperFirst(word)
	}
	return stem
}

func (c *converter) fromBody(t types.Type) []jen.Code {
	var result jen.Code
	switch u := t.Underlying().(type) {
	case *types.Slice:
		result = c.fromSlice(u.Elem(), c.v())
	case *types.Array:
		result = c.fromSlice(u.Elem(), c.v().Index(jen.Empty(), jen.Empty()))
	case *types.Map:
		result = bind("FromMap").Call(c.in(), c.v(), c.function(u.Key(), fromGo), c.function(u.Elem(), fromGo))
	case *types.Pointer:
		result = bind("FromPointer").Call(c.in(), c.v(), c.function(u.Elem(), fromGo))
	case *types.Struct:
		result = c.record(t, dataFields(u)).Dot("Make").CallFunc(func(g *jen.Group) {
			for _, field := range dataFields(u) {
				g.Line().Add(c.convert(field.Type(), fromGo, c.v().Dot(field.Name())))
			}
		})
	case *types.Signature:
		return []jen.Code{c.nilGivesNil(), jen.Return(c.goFunc(c.describe(t), u, c.v()).Dot("Value").Call())}
	}
	return []jen.Code{jen.Return(result)}
}

func (c *converter) nilGivesNil() jen.Code {
	return jen.If(c.v().Op("==").Nil()).Block(jen.Return(bind("Nil").Call()))
}

func (c *converter) fromSlice(element types.Type, slice jen.Code) jen.Code {
	switch atom := c.atom(element, fromGo); atom {
	case "Integer", "Float", "Bool", "Rune":
		return bind("From"+atom+"s").Call(c.in(), slice)
	}
	return bind("FromSlice").Call(c.in(), slice, c.function(element, fromGo))
}

func (c *converter) toBody(t types.Type) []jen.Code {
	if !c.isObject(t) {
		return c.toData(t)
	}
	// An object's type also takes data, if data can make one.
	if !isStruct(t) && c.newChecker().parts(t, toGo) != nil {
		return []jen.Code{jen.Return(bind("ToInterface").Types(c.name(t)).Call(c.in(), c.v()))}
	}
	held := jen.If(jen.List(c.local("held"), c.local("ok")).Op(":=").Add(bind("Held")).Types(c.name(t)).Call(c.v()), c.local("ok")).
		Block(jen.Return(c.local("held")))
	return append([]jen.Code{held}, c.toData(t)...)
}

func (c *converter) toData(t types.Type) []jen.Code {
	var result jen.Code
	switch u := t.Underlying().(type) {
	case *types.Slice:
		result = bind("ToSlice").Call(c.in(), c.v(), c.function(u.Elem(), toGo))
		if u.Elem() == types.Typ[types.Float64] {
			result = bind("ToFloat64s").Call(c.in(), c.v())
		}
	case *types.Array:
		fill := bind("ToArray").Call(c.in(), c.out().Index(jen.Empty(), jen.Empty()), c.v(), c.function(u.Elem(), toGo))
		return []jen.Code{fill, jen.Return(c.out())}
	case *types.Map:
		result = bind("ToMap").Call(c.in(), c.v(), c.function(u.Key(), toGo), c.function(u.Elem(), toGo))
	case *types.Pointer:
		result = bind("ToPointer").Call(c.in(), c.v(), c.function(u.Elem(), toGo))
	case *types.Struct:
		return append(c.toStruct(t, u), jen.Return(c.out()))
	case *types.Signature:
		return c.toFunc(t, u)
	}
	return []jen.Code{jen.Return(result)}
}

// toStruct needs every field of data. An object's fields are optional, but no others are allowed.
func (c *converter) toStruct(t types.Type, s *types.Struct) []jen.Code {
	fields, check := dataFields(s), "Check"
	if c.objects {
		fields, check = c.usedFields(s, c.defined, toGo), "CheckOnly"
	}
	body := []jen.Code{c.record(t, fields).Dot(check).Call(c.v())}
	for i, field := range fields {
		value := c.record(t, fields).Dot("Get").Call(c.v(), jen.Lit(i))
		assign := c.out().Dot(field.Name()).Op("=").Add(c.convert(field.Type(), toGo, value))
		if c.objects {
			assign = jen.If(c.record(t, fields).Dot("Has").Call(c.v(), jen.Lit(i))).Block(assign)
		}
		body = append(body, assign)
	}
	return body
}

// record returns the variable that describes the namespaces of a struct type.
func (c *converter) record(t types.Type, fields []*types.Var) *jen.Statement {
	return c.once(key(t, "record"), "record"+c.stem(t), func(name string, decl *jen.Statement) {
		decl.Var().Id(name).Op("=").Add(bind("Record")).Values(
			jen.Id("Type").Op(":").Lit(c.describe(t)), jen.Id("Fields").Op(":").Add(fieldNames(fields)))
	})
}

func fieldNames(fields []*types.Var) jen.Code {
	return jen.Index().String().ValuesFunc(func(g *jen.Group) {
		for _, field := range fields {
			g.Lit(field.Name())
		}
	})
}

func upperFirst(word string) string {
	letters := []rune(word)
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}
