package gobind

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A member is a field of the namespace of a package or an object.
type member struct {
	name  string // as Go spells it
	title string // with its package or type
	// value is the type of a constant, variable or field, and changes means that it is not a constant.
	value   types.Type
	changes bool
	// call is the signature of a function that has just one. With wraps, its result is an object whatever its type.
	call  *types.Signature
	wraps bool
	// code returns the member's BQN value, unless fault says why it has none.
	code  func() jen.Code
	fault error
}

// find returns the first usable member with a normalised name, or else the first, or nil.
func find(members []*member, name string) (found *member) {
	for _, m := range members {
		if core.Normalize(m.name) == name && (found == nil || found.fault != nil && m.fault == nil) {
			found = m
		}
	}
	return found
}

// wanted returns the members that the program may read, those that change first, and how many those are.
func (c *converter) wanted(members []*member) (list []*member, changing int) {
	for _, m := range members {
		if name := core.Normalize(m.name); c.read[name] && m.fault == nil && find(members, name) == m {
			if m.changes {
				list, changing = slices.Insert(list, changing, m), changing+1
			} else {
				list = append(list, m)
			}
		}
	}
	return list, changing
}

// namespace returns the expression that makes a namespace of members. held is the Go value that it stands for.
func (c *converter) namespace(stem string, held jen.Code, members []*member, isError bool) jen.Code {
	list, changing := c.wanted(members)
	var names []string
	for _, m := range list {
		names = append(names, m.name)
		if m.value != nil {
			c.noteSource(core.Normalize(m.name), m.value)
		} else if m.call != nil && !m.wraps && m.call.Results().Len() > 0 {
			c.noteSource(core.Normalize(m.name), m.call.Results().At(0).Type())
		}
	}
	class, options := c.fresh("class"+stem), []jen.Code{jen.Id("Members").Op(":").Add(stringList(names))}
	if changing > 0 {
		options = append(options, jen.Id("Variables").Op(":").Lit(changing))
	}
	if changing > 0 || isError {
		options = append(options, jen.Id("Comparable").Op(":").True())
	}
	c.declare().Var().Id(class).Op("=").Add(bind("Class")).Values(options...)

	var read jen.Code = jen.Nil()
	if last := len(list) - 1; last >= 0 {
		read = jen.Func().Params(c.local("member").Int()).Add(bind("Value")).BlockFunc(func(g *jen.Group) {
			if last > 0 {
				g.Switch(c.local("member")).BlockFunc(func(g *jen.Group) {
					for i, m := range list[:last] {
						g.Case(jen.Lit(i)).Block(jen.Return(m.code()))
					}
				})
			}
			g.Return(list[last].code())
		})
	}
	return jen.Id(class).Dot("Wrap").Call(c.in(), held, read)
}

// heldAs returns the type that an object keeps a t as. A pointer to a copy of a struct has all its methods.
func (c *converter) heldAs(t types.Type) types.Type {
	if isStruct(t) && c.nameable(t) {
		return types.NewPointer(t)
	}
	return t
}

// wrapper returns the function that makes an object of a t, even one that is otherwise data.
func (c *converter) wrapper(t types.Type) *jen.Statement {
	if c.isObject(t) || isChannel(t) || isEmptyInterface(t) {
		return c.function(t, fromGo)
	}
	return c.once(key(t, "wrap"), "wrap"+c.stem(t), func(name string, decl *jen.Statement) {
		decl.Func().Id(name)
		c.fromObject(t, decl)
	})
}

// fromObject completes the converter that wraps a Go value as a namespace.
func (c *converter) fromObject(t types.Type, decl *jen.Statement) {
	if c.isObject(t) && c.nameable(t) && !types.IsInterface(t) {
		c.wrapped = append(c.wrapped, t)
	}
	if held := c.heldAs(t); held != t {
		decl.Params(c.inParam(), c.v().Add(c.name(t))).Add(bind("Value")).Block(jen.Return(c.convert(held, fromGo, jen.Op("&").Add(c.v()))))
		return
	}
	parameter := c.name(t)
	if !c.nameable(t) { // it is taken as an interface of its methods
		list, _ := c.wanted(c.membersOf(t))
		parameter = jen.InterfaceFunc(func(g *jen.Group) {
			for _, m := range list {
				if c.checkCallable(m.call) == nil {
					g.Id(m.name).Add(signatureCode(m.call, c.name))
				}
			}
		})
	}
	decl.Params(c.inParam(), c.v().Add(parameter)).Add(bind("Value")).BlockFunc(func(g *jen.Group) {
		switch t.Underlying().(type) {
		case *types.Pointer, *types.Interface:
			g.Add(c.nilGivesNil())
		}
		g.Return(c.namespace(c.stem(t), c.v(), c.membersOf(t), types.Identical(t, errorType)))
	})
}

// membersOf returns the members of an object that keeps a t in the variable v:
// its methods, its fields or else its value as data, and a function to set each of those.
func (c *converter) membersOf(t types.Type) []*member {
	if members, ok := c.members[key(t, "")]; ok {
		return members
	}
	members, setters := c.methodsOf(t), []*member{}
	add := func(name string, of types.Type, place *jen.Statement, settable bool) {
		members = append(members, c.variable(c.owner(t), name, of, place, settable))
		if settable {
			setters = append(setters, c.setter(c.owner(t), name, of, place))
		}
	}
	switch p, _ := t.Underlying().(*types.Pointer); {
	case !c.nameable(t) || types.IsInterface(t):
	case p != nil && isStruct(p.Elem()):
		for _, v := range exportedFields(p.Elem(), p.Elem().Underlying().(*types.Struct)) {
			add(v.Name(), v.Type(), c.v().Dot(v.Name()), true)
		}
	case p != nil:
		add("Value", p.Elem(), jen.Op("*").Add(c.v()), true)
	case c.isObject(t):
		add("Value", t.Underlying(), c.v(), false)
	default:
		add("Value", t, c.v(), false)
	}
	c.members[key(t, "")] = append(members, setters...)
	return c.members[key(t, "")]
}

// methodsOf returns the methods of a t in the variable v.
func (c *converter) methodsOf(t types.Type) (members []*member) {
	for selection := range types.NewMethodSet(t).Methods() {
		if method := selection.Obj(); method.Exported() {
			members = append(members, c.callable(c.owner(t), method.Name(), selection.Type().(*types.Signature), c.v().Dot(method.Name())))
		}
	}
	return members
}

// callable returns the member that calls callee.
func (c *converter) callable(owner, name string, s *types.Signature, callee jen.Code) *member {
	m := &member{name: name, title: owner + "." + name, call: s}
	m.code = func() jen.Code { return c.goFunc(m.title, s, callee).Dot("Value").Call() }
	return m
}

// variable returns the member that reads a place. A struct there is not copied, unless its type is meant to be.
func (c *converter) variable(owner, name string, t types.Type, place jen.Code, addressable bool) *member {
	m := &member{name: name, title: owner + "." + name, value: t, changes: true}
	if c.read[core.Normalize(name)] {
		m.fault = c.check(t, fromGo)
	}
	m.code = func() jen.Code {
		if held := c.heldAs(t); addressable && held != t && !isOpaqueValue(t) {
			return c.convert(held, fromGo, jen.Op("&").Add(place))
		}
		return c.convert(t, fromGo, place)
	}
	return m
}

// isOpaqueValue reports whether a struct is used by value and only through its methods, as a time.Time is.
func isOpaqueValue(t types.Type) bool {
	return hasMethods(t) && len(exportedFields(t, t.Underlying().(*types.Struct))) == 0
}

// setter returns the member that assigns to a place.
func (c *converter) setter(owner, name string, t types.Type, place jen.Code) *member {
	s := signatureOf(name, t)
	m := &member{name: "Set" + name, title: owner + ".Set" + name, call: s}
	m.code = func() jen.Code {
		assign := jen.Func().Params(c.local("to").Add(c.name(t))).Block(jen.Add(place).Op("=").Add(c.local("to")))
		return c.goFunc(m.title, s, assign).Dot("Value").Call()
	}
	return m
}

// signatureOf returns the signature of a function of one parameter.
func signatureOf(name string, param types.Type, results ...types.Type) *types.Signature {
	var list []*types.Var
	for _, t := range results {
		list = append(list, types.NewParam(token.NoPos, nil, "", t))
	}
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(types.NewParam(token.NoPos, nil, name, param)), types.NewTuple(list...), false)
}

// owner returns the name of the type whose methods t has.
func (c *converter) owner(t types.Type) string {
	if p, ok := t.(*types.Pointer); ok && isStruct(p.Elem()) {
		t = p.Elem()
	}
	return c.describe(t)
}
