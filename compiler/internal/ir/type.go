package ir

import (
	"math"
	"strconv"
	"strings"
)

// Kinds is a set of the kinds of value.
type Kinds uint8

const (
	KindBool  Kinds = 1 << iota // 0 or 1
	KindOther                   // any other number; a set with these has KindBool too
	KindChar
	KindArray
	KindObject
	KindNothing
	KindLanes // not a value, but the numbers of a point in a Go struct

	KindNumber = KindBool | KindOther
	KindAtom   = KindNumber | KindChar
	KindData   = KindAtom | KindArray
	KindAny    = KindData | KindObject
)

// Within reports whether k is a subset of of.
func (k Kinds) Within(of Kinds) bool { return k&^of == 0 }

// Type is a set of values. The zero Type is empty: it is that of code that never gives a value.
type Type struct {
	Kinds Kinds
	// Arrays, if not nil, is what all the arrays in the set have in common.
	Arrays *Arrays
	// Object, if not nil, is the Closure, Namespace or OneOf that made any object in the set.
	Object *Instr
	// Lanes is how many numbers a KindLanes has.
	Lanes int

	ints Range // see Range
}

// Any is the type of a value about which nothing is known.
var Any = Of(KindAny)

// Of returns the type of all values of these kinds.
func Of(k Kinds) Type { return Type{Kinds: k} }

// Is reports whether t has values, and only ones of these kinds.
func (t Type) Is(k Kinds) bool { return t.Kinds != 0 && t.Kinds.Within(k) }

// May reports whether t has a value of one of these kinds.
func (t Type) May(k Kinds) bool { return t.Kinds&k != 0 }

// Known returns the instruction that made every value of t, if its Op is op.
func (t Type) Known(op Op) *Instr {
	if t.Kinds == KindObject && t.Object != nil && t.Object.Op == op {
		return t.Object
	}
	return nil
}

// TypeOf returns the type of any argument.
func (v *Var) TypeOf() Type {
	if v.Const == nil {
		return v.Type
	}
	return v.Const.typeOf()
}

func (c *Const) typeOf() Type {
	if c.Kind == ConstNumber && c.Num == math.Trunc(c.Num) {
		return Integers(c.Num, c.Num)
	} else if c.kind() != KindArray {
		return Of(c.kind())
	}
	if c.known.Kinds != 0 {
		return c.known
	}
	if c.Kind == ConstString {
		c.known = Arrays{Elem: Of(KindChar), Shape: []int{len([]rune(c.Text))}}.Type()
		return c.known
	}
	items := make([]Type, len(c.Parts))
	for i, part := range c.Parts {
		items[i] = part.typeOf()
	}
	c.known = Literal(ListMaker, items...).Cut(MaxDepth)
	return c.known
}

func (c *Const) kind() Kinds {
	switch c.Kind {
	case ConstNumber:
		return KindNumber
	case ConstChar:
		return KindChar
	case ConstString, ConstList:
		return KindArray
	case ConstNothing:
		return KindNothing
	}
	return KindObject
}

func (k Kinds) String() string {
	if k&KindAny == KindAny {
		return "any"
	}
	if k&KindOther != 0 {
		k &^= KindBool
	}
	var names []string
	for i, name := range [...]string{"bool", "number", "char", "array", "object", "·"} {
		if k>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, "|")
}

// String returns t as a suffix for a name, which is empty if it says nothing.
func (t Type) String() string {
	switch {
	case t.Kinds == 0 || t.Kinds&KindAny == KindAny:
		return ""
	case t.Object != nil:
		return ":" + t.Object.Op.String()
	case t.Lanes > 0:
		return ":lanes" + strconv.Itoa(t.Lanes)
	case t.Kinds == KindNumber && t.IsInteger():
		return ":integer"
	case t.Arrays != nil:
		return ":" + t.Kinds.String() + t.Arrays.String()
	}
	return ":" + t.Kinds.String()
}
