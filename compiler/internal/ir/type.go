package ir

import "strings"

// Kinds is a set of the kinds of value.
type Kinds uint8

const (
	KindBool  Kinds = 1 << iota // 0 or 1
	KindOther                   // any other number
	KindChar
	KindArray
	KindObject
	KindNothing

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
	// Elem covers the elements, though not the fill, of any array in the set.
	Elem Kinds
	// Object, if not nil, is the Closure or Namespace that made any object in the set.
	Object *Instr
}

// Any is the type of a value about which nothing is known.
var Any = Of(KindAny)

// Of returns the type of all values of these kinds.
func Of(k Kinds) Type {
	if k&KindArray != 0 {
		return Type{Kinds: k, Elem: KindAny}
	}
	return Type{Kinds: k}
}

// ArrayOf returns the type of arrays with these elements.
func ArrayOf(elem Kinds) Type { return Type{Kinds: KindArray, Elem: elem & KindAny} }

// Is reports whether t has values, and only ones of these kinds.
func (t Type) Is(k Kinds) bool { return t.Kinds != 0 && t.Kinds.Within(k) }

// May reports whether t has a value of one of these kinds.
func (t Type) May(k Kinds) bool { return t.Kinds&k != 0 }

// Items returns the kinds of the elements of t's arrays, and of its atoms.
func (t Type) Items() Kinds { return t.Elem | t.Kinds&^(KindArray|KindNothing) }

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
	t := Type{Kinds: v.Const.kind()}
	if v.Const.Kind == ConstString && v.Const.Text != "" {
		t.Elem = KindChar
	} else if v.Const.Kind == ConstList {
		for _, part := range v.Const.Parts {
			t.Elem |= part.kind()
		}
	}
	return t
}

func (c *Const) kind() Kinds {
	switch c.Kind {
	case ConstNumber:
		if c.Num == 0 || c.Num == 1 {
			return KindBool
		}
		return KindOther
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
	case t.May(KindArray) && t.Elem != KindAny:
		return ":" + t.Kinds.String() + "[" + t.Elem.String() + "]"
	}
	return ":" + t.Kinds.String()
}
