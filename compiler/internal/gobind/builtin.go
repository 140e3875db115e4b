package gobind

import (
	"go/types"

	"github.com/dave/jennifer/jen"
)

// builtinPath names the package of what Go has as syntax. Go documents its predeclared names under it too.
const builtinPath = "builtin"

func (c *converter) builtinMembers() []*member {
	special := func(name string, code func() jen.Code) *member {
		return &member{name: name, title: builtinPath + "." + name, code: code}
	}
	operation := func(name string) *member {
		return special(name, func() jen.Code { return bind("Builtin").Call(jen.Lit(name), c.fromDynamic(false)) })
	}
	boolean := func(b bool) func() jen.Code {
		return func() jen.Code { return c.wrapper(types.Typ[types.Bool]).Call(c.in(), jen.Lit(b)) }
	}
	members := []*member{
		operation("Ref"), operation("_try"), operation("List"), operation("Type"),
		special("true", boolean(true)),
		special("false", boolean(false)),
		c.conversion(builtinPath, "Bytes", types.NewSlice(types.Universe.Lookup("byte").Type())),
	}
	for _, name := range types.Universe.Names() {
		obj, isType := types.Universe.Lookup(name).(*types.TypeName)
		if isType && c.atom(obj.Type(), toGo) != "" && obj.Type() != anyType {
			members = append(members, c.conversion(builtinPath, upperFirst(name), obj.Type()))
		}
	}
	return members
}
