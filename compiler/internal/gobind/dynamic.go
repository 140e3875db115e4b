package gobind

import (
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"
)

// Under •Go a value in an empty interface is converted by a type switch. It has the types that cross
// elsewhere in the program, and those of the bound packages that have a member which the program reads.

// fromDynamic returns the converter of any, or with named that of an empty interface that has a name.
// That one keeps a named slice as an object, since it is often passed back to Go.
func (c *converter) fromDynamic(named bool) *jen.Statement {
	if c.dynamic == "" {
		c.dynamic = c.fresh("known")
	}
	header := func(name string) *jen.Statement {
		return jen.Func().Id(name).Params(c.inParam(), c.v().Any()).Add(bind("Value"))
	}
	if !named {
		return c.once("any", "fromAny", func(name string, decl *jen.Statement) {
			decl.Add(header(name)).Block(jen.Return(bind("FromDynamic").Call(c.in(), c.v(), jen.Id(c.dynamic))))
		})
	}
	return c.once("named any", "fromNamedAny", func(name string, decl *jen.Statement) {
		c.dynamicSlices = jen.Null()
		decl.Add(header(name)).Block(c.dynamicSlices, jen.Return(bind("FromNamedAny").Call(c.in(), c.v(), c.fromDynamic(false))))
	})
}

// addDynamic adds the bound packages' types to the type switches, if there are any.
func (c *converter) addDynamic(bound []*types.Package) {
	if c.dynamic == "" {
		return
	}
	for _, p := range bound {
		for _, name := range p.Scope().Names() {
			t, ok := p.Scope().Lookup(name).Type().(*types.Named)
			if !ok || t.Obj().Name() != name || !t.Obj().Exported() || t.TypeParams().Len() > 0 || types.IsInterface(t) {
				continue
			}
			if c.atom(t, fromGo) == "Rune" {
				c.wrapped = append(c.wrapped, t)
				c.noteSource(anySource, t)
			} else if used, _ := c.wanted(c.membersOf(c.heldAs(t))); c.isObject(t) && len(used) > 0 {
				c.function(t, fromGo)
			}
		}
	}
}

// declareDynamic writes the type switches, once all other converters are known.
func (c *converter) declareDynamic() {
	if c.dynamic == "" {
		return
	}
	var cases, sliceCases []jen.Code
	for i := 0; i < len(c.wrapped); i++ { // the list may grow meanwhile
		t := c.wrapped[i]
		if slices.ContainsFunc(c.wrapped[:i], func(u types.Type) bool { return types.Identical(t, u) }) {
			continue
		}
		if value := c.convert(t, fromGo, c.v()); isSlice(t) {
			sliceCases = append(sliceCases, jen.Case(c.name(t)).Block(jen.Return(value)))
		} else {
			cases = append(cases, jen.Case(c.name(t)).Block(jen.Return(value, jen.True())))
		}
	}
	c.declare().Func().Id(c.dynamic).Params(c.inParam(), c.v().Any()).Params(bind("Value"), jen.Bool()).Block(
		c.typeSwitch(cases), jen.Return(bind("Value").Values(), jen.False()))
	if c.dynamicSlices != nil {
		c.dynamicSlices.Add(c.typeSwitch(sliceCases))
	}
}

func (c *converter) typeSwitch(cases []jen.Code) jen.Code {
	if cases == nil {
		return jen.Null()
	}
	return jen.Switch(c.v().Op(":=").Add(c.v()).Assert(jen.Type())).Block(cases...)
}
