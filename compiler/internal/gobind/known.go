package gobind

import (
	"go/types"
	"math"
	"slices"
	"strconv"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A form is what sort of value an expression is sure to have.
type form uint8

const (
	unknown form = iota
	number
	character
	text
	list
	function
	namespace // of BQN
	object    // or a package
)

// A known is what can be told of a value before the program runs.
type known struct {
	form     form
	constant *ir.Const
	goType   types.Type // that it came from, or that an object keeps
	items    []known    // of a list whose length is known; otherwise nil
	made     *ir.Instr  // a namespace's Namespace, or a package's Go
	callee   *member    // of a Go function
}

// A reader works out what is known of each temporary.
type reader struct {
	*converter
	*flow
	values map[*ir.Var]known
}

func (r *reader) value(v *ir.Var) known {
	k, done := r.values[v]
	if !done {
		r.values[v] = known{} // what a definition in terms of itself gets
		k = r.compute(r.origin(v))
		r.values[v] = k
	}
	return k
}

func (r *reader) compute(in *ir.Instr, v *ir.Var) known {
	if in == nil && v != nil && v.Const != nil {
		return knownConstant(v.Const)
	} else if in == nil {
		return known{}
	}
	switch in.Op {
	case ir.Go:
		if r.packages[in.Text] != nil {
			return known{form: object, made: in}
		}
	case ir.Namespace:
		return known{form: namespace, made: in}
	case ir.Closure:
		if in.Func.Class == core.ClassFunction {
			return known{form: function}
		}
	case ir.List:
		k := known{form: list, items: []known{}}
		for _, element := range in.Args {
			k.items = append(k.items, r.value(element))
		}
		return k
	case ir.Get, ir.Item:
		return r.part(r.value(in.Args[0]), in)
	case ir.Call:
		return r.result(r.value(in.Args[0]).callee)
	}
	return known{}
}

func knownConstant(c *ir.Const) known {
	k := known{constant: c}
	switch c.Kind {
	case ir.ConstNumber:
		k.form = number
	case ir.ConstChar:
		k.form = character
	case ir.ConstString:
		k.form = text
	case ir.ConstList:
		k.form, k.items = list, []known{}
		for _, part := range c.Parts {
			k.items = append(k.items, knownConstant(part))
		}
	}
	return k
}

// part returns what a Get or an Item reads from k.
func (r *reader) part(k known, in *ir.Instr) known {
	switch {
	case in.Op == ir.Item && in.N < len(k.items):
		return k.items[in.N]
	case k.form == namespace:
		if v := k.made.FieldVar(in.Text); v != nil && !v.Mutable && len(r.writes[v]) == 1 {
			return r.value(r.writes[v][0].Args[0])
		}
	case k.form == object || in.Op == ir.Get:
		if m := find(r.membersOfKnown(k), in.Text); m != nil && m.value != nil {
			return r.ofType(m.value)
		} else if m != nil && m.call != nil {
			return known{form: function, callee: m}
		}
	}
	return known{}
}

func (r *reader) membersOfKnown(k known) []*member {
	switch {
	case k.form == object && k.goType == nil:
		return r.packages[k.made.Text]
	case k.form == object:
		return r.membersOf(k.goType)
	case k.goType != nil:
		return r.methodsOf(k.goType)
	}
	return nil
}

func (r *reader) result(callee *member) known {
	if callee == nil {
		return known{}
	}
	values, _ := results(callee.call)
	switch {
	case len(values) == 0:
		return known{}
	case callee.wraps && !isChannel(values[0]) && !isEmptyInterface(values[0]):
		return known{form: object, goType: r.heldAs(values[0])}
	case len(values) == 1:
		return r.ofType(values[0])
	}
	k := known{form: list}
	for _, t := range values {
		k.items = append(k.items, r.ofType(t))
	}
	return k
}

// ofType returns what is known of a value that comes from Go as a t.
func (r *reader) ofType(t types.Type) known {
	switch atom := r.atom(t, fromGo); {
	case atom == "Rune":
		return known{form: character, goType: t}
	case atom == "String":
		return known{form: text, goType: t}
	case atom == "Value" || isEmptyInterface(t):
		return known{}
	case atom != "":
		return known{form: number, goType: t}
	case r.isObject(t):
		return known{form: object, goType: r.heldAs(t)}
	}
	if s, ok := t.Underlying().(*types.Signature); ok {
		return known{form: function, goType: t, callee: &member{title: r.describe(t), call: s}}
	}
	return known{}
}

// mayBe reports whether k may convert to a t. It is false only if that is sure to fail.
func (r *reader) mayBe(k known, t types.Type) bool {
	if k.form == unknown || isEmptyInterface(t) || r.atom(t, toGo) == "Value" {
		return true
	}
	if k.form == object && k.goType != nil {
		p, _ := k.goType.(*types.Pointer)
		if types.IsInterface(k.goType) || types.AssignableTo(k.goType, t) || p != nil && types.AssignableTo(p.Elem(), t) {
			return true
		}
	}
	isNil := k.form == character && (k.constant == nil || k.constant.Rune == 0)
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return r.mayBeAtom(k, t, u)
	case *types.Pointer:
		return isNil || r.mayBe(k, u.Elem())
	case *types.Slice:
		return r.mayBeList(k, u.Elem())
	case *types.Array:
		return r.mayBeList(k, u.Elem())
	case *types.Struct:
		return k.form == namespace
	case *types.Map:
		return k.form == namespace || k.form == object
	case *types.Signature:
		return isNil || k.form == function || yielded(t) != nil && (k.form == list || k.form == text)
	case *types.Chan:
		return isNil || r.mayBeList(k, u.Elem())
	}
	return isNil || k.form == function && k.goType != nil && types.AssignableTo(k.goType, t)
}

func (r *reader) mayBeList(k known, element types.Type) bool {
	if k.form == text {
		return k.constant == nil || k.constant.Text == "" || r.mayBe(known{form: character}, element)
	}
	return k.form == list && !slices.ContainsFunc(k.items, func(item known) bool { return !r.mayBe(item, element) })
}

func (r *reader) mayBeAtom(k known, t types.Type, basic *types.Basic) bool {
	atom := r.atom(t, toGo)
	switch {
	case k.form == object:
		if k.goType == nil {
			return false
		}
		_, wrapsAtom := k.goType.Underlying().(*types.Basic)
		return wrapsAtom
	case atom == "String":
		return k.form == text || k.form == list && !slices.ContainsFunc(k.items, func(item known) bool { return item.form > unknown && item.form != character })
	case k.form == character:
		return atom == "Rune" || atom == "Byte"
	case k.form != number || k.constant == nil || atom == "Rounded":
		return k.form == number
	}
	n, bits := k.constant.Num, 8*int(types.SizesFor("gc", "amd64").Sizeof(basic))
	lo, hi := -math.Ldexp(1, bits-1), math.Ldexp(1, bits-1)
	if atom == "Bool" {
		lo, hi = 0, 2
	} else if basic.Info()&types.IsUnsigned != 0 {
		lo, hi = 0, 2*hi
	}
	return n == math.Trunc(n) && lo <= n && n < hi
}

// show describes k for an error.
func (r *reader) show(k known) string {
	switch {
	case k.goType != nil:
		return "a Go " + r.describe(k.goType)
	case k.form == number:
		return core.Num(k.constant.Num).String()
	case k.form == character:
		return core.Char(k.constant.Rune).String()
	case k.form == text:
		return strconv.Quote(k.constant.Text)
	case k.form == list:
		return "this list of " + strconv.Itoa(len(k.items))
	case k.form == function:
		return "a function"
	}
	return "a namespace"
}
