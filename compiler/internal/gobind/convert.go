package gobind

import (
	"go/types"
	"slices"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// A converter declares the converters of types that check has passed, each once.
type converter struct {
	*Binder
	// objects means that structs and interfaces keep their Go value, as under •Go.
	objects bool
	// read and defined hold the normalised field names that the program reads, and that it exports.
	read, defined map[string]bool

	made map[string]string // the name of each declaration, by key
	// watches means that some call into BQN has a context.
	watches bool

	// The rest is for •Go.
	builtin       bool                    // the program names the package builtin
	packages      map[string][]*member    // by import path
	members       map[string][]*member    // of each type's objects, by key
	sources       map[string][]types.Type // as noteSource records them
	wrapped       []types.Type            // the concrete types whose objects have members
	dynamic       string                  // the name of the type switch over those, if one is needed
	dynamicSlices *jen.Statement          // where the one over slices goes, if that is
}

func (b *Binder) newConverter(p *ir.Program) *converter {
	c := &converter{Binder: b, made: map[string]string{}, read: map[string]bool{}}
	for _, name := range p.FieldNames() {
		c.read[name] = true
	}
	return c
}

// convert returns a call that converts value, of the Go type t or to it.
func (c *converter) convert(t types.Type, d direction, value jen.Code) *jen.Statement {
	return c.function(t, d).Call(c.in(), value)
}

// function returns the converter of t.
func (c *converter) function(t types.Type, d direction) *jen.Statement {
	if d == fromGo {
		c.noteSource(anySource, t)
	}
	switch atom := c.atom(t, d); {
	case atom == "Any" && d == fromGo:
		return c.fromDynamic(false)
	case slices.Contains([]string{"Value", "Any", "Time", "Duration"}, atom) || atom != "" && d == fromGo:
		return bind(string(d) + atom)
	case atom != "":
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
	if data := c.matrixData(t); data != nil {
		return []jen.Code{jen.Return(bind("FromMatrix").Call(c.in(), c.v(), c.function(data, fromGo)))}
	} else if time := c.timeBehind(t); time != nil {
		return []jen.Code{jen.Return(c.convert(time, fromGo, c.name(time).Call(c.v())))}
	}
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
		result = c.fromStruct(t, u)
	case *types.Chan:
		result = bind("FromChannel").Types(c.name(u.Elem())).Call(c.in(), c.v(), c.ifAny(u.Elem(), toGo), c.ifAny(u.Elem(), fromGo))
	case *types.Interface:
		result = c.convert(anyType, fromGo, c.v())
		if c.objects {
			result = c.fromDynamic(true).Call(c.in(), c.v())
		}
	case *types.Signature:
		return []jen.Code{c.nilGivesNil(), jen.Return(c.funcValue(t, u).Dot("Value").Call())}
	}
	return []jen.Code{jen.Return(result)}
}

// ifAny returns the converter of t, or nil if it has none.
func (c *converter) ifAny(t types.Type, d direction) jen.Code {
	if c.newChecker().check(t, d) != nil {
		return jen.Nil()
	}
	return c.function(t, d)
}

func (c *converter) nilGivesNil() jen.Code {
	return jen.If(c.v().Op("==").Nil()).Block(jen.Return(bind("Nil").Call()))
}

func (c *converter) fromSlice(element types.Type, slice jen.Code) jen.Code {
	switch atom := c.atom(element, fromGo); {
	case slices.Contains([]string{"Integer", "Wide", "Float", "Bool", "Rune"}, atom):
		c.noteSource(anySource, element)
		return bind("From"+atom+"s").Call(c.in(), slice)
	case atom == "" && !c.objects && isStruct(element) && c.matrixData(element) == nil && c.timeBehind(element) == nil:
		return c.fromStructs(element, element.Underlying().(*types.Struct), slice)
	}
	return bind("FromSlice").Call(c.in(), slice, c.function(element, fromGo))
}

func (c *converter) toBody(t types.Type) []jen.Code {
	if !c.objects || isChannel(t) || isEmptyInterface(t) {
		return c.toData(t)
	}
	// An object's type also takes data, if data can make one.
	if c.isObject(t) && !isStruct(t) && c.newChecker().parts(t, toGo) != nil {
		return []jen.Code{jen.Return(bind("ToInterface").Types(c.name(t)).Call(c.in(), c.v()))}
	}
	held := jen.If(jen.List(c.local("held"), c.local("ok")).Op(":=").Add(bind("Held")).Types(c.name(t)).Call(c.v()), c.local("ok")).
		Block(jen.Return(c.local("held")))
	return append([]jen.Code{held, c.toVariable(t)}, c.toData(t)...)
}

// toVariable returns the statement that takes a cell from builtin.Ref as a pointer, slice or map.
func (c *converter) toVariable(t types.Type) jen.Code {
	p, result := c.local("p"), jen.Op("*").Add(c.local("p"))
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t, result = pointer.Elem(), p
	} else if !isSlice(t) && !is[*types.Map](t) {
		return jen.Null()
	}
	if !c.builtin || !c.read["ref"] || c.newChecker().check(t, fromGo) != nil {
		return jen.Null()
	}
	variable := bind("Variable").Types(c.name(t)).Call(c.in(), c.v(), c.function(t, toGo), c.function(t, fromGo))
	return jen.If(jen.Add(p).Op(":=").Add(variable), jen.Add(p).Op("!=").Nil()).Block(jen.Return(result))
}

func (c *converter) toData(t types.Type) []jen.Code {
	if data := c.matrixData(t); data != nil {
		return []jen.Code{jen.Return(bind("ToMatrix").Call(c.in(), c.v(), c.function(data, toGo)))}
	} else if time := c.timeBehind(t); time != nil {
		return []jen.Code{jen.Return(c.name(t).Call(c.convert(time, toGo, c.v())))}
	}
	var result jen.Code
	switch u := t.Underlying().(type) {
	case *types.Slice:
		result = c.toSlice(u.Elem())
	case *types.Array:
		fill := bind("ToArray").Call(c.in(), c.out().Index(jen.Empty(), jen.Empty()), c.v(), c.function(u.Elem(), toGo))
		return []jen.Code{fill, jen.Return(c.out())}
	case *types.Map:
		result = bind("ToMap").Call(c.in(), c.v(), c.function(u.Key(), toGo), c.function(u.Elem(), toGo))
	case *types.Pointer:
		result = bind("ToPointer").Call(c.in(), c.v(), c.function(u.Elem(), toGo))
	case *types.Struct:
		if c.objects {
			return append(c.toObjectStruct(t, u), jen.Return(c.out()))
		}
		return append(c.toStruct(t, u), jen.Return(c.out()))
	case *types.Chan:
		result = bind("ToChannel").Types(c.name(t), c.name(u.Elem())).Call(c.in(), c.v(), c.ifAny(u.Elem(), toGo), c.ifAny(u.Elem(), fromGo))
	case *types.Interface:
		result = c.convert(anyType, toGo, c.v())
	case *types.Signature:
		return c.toFunc(t, u)
	}
	return []jen.Code{jen.Return(result)}
}

func (c *converter) toSlice(element types.Type) jen.Code {
	switch c.atom(element, toGo) {
	case "Rounded":
		return bind("ToFloats").Types(c.name(element)).Call(c.in(), c.v())
	case "Integer", "Byte":
		return bind("ToIntegers").Call(c.in(), c.v(), c.function(element, toGo))
	}
	return bind("ToSlice").Call(c.in(), c.v(), c.function(element, toGo))
}

func upperFirst(word string) string {
	letters := []rune(word)
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}
