package core

import "github.com/bqnc/bqnc/internal/kernel/elem"

// Converted returns a new array with a's shape, fill and elements, which t must
// be able to hold. It does not consume a.
func (in *Instance) Converted(a *Array, t Type) *Array {
	out := in.NewLike(t, a)
	Copy(out, 0, a, 0, a.n)
	out.CopyFill(a)
	return out
}

// Widen consumes a and returns it with type t, which must be able to hold its elements.
func (in *Instance) Widen(a *Array, t Type) *Array {
	if a.typ == t {
		return a
	}
	out := in.Converted(a, t)
	in.DropArray(a)
	return out
}

// Own is Widen with a Writable result.
func (in *Instance) Own(a *Array, t Type) *Array {
	if a.typ == t && a.Writable() {
		return a
	}
	out := in.Converted(a, t)
	in.DropArray(a)
	return out
}

// Squeeze consumes a and returns it with its Narrowest type.
func (in *Instance) Squeeze(a *Array) *Array { return in.Widen(a, a.Narrowest()) }

// Narrowest returns the narrowest type that holds a's elements. An empty array keeps its own.
func (a *Array) Narrowest() Type {
	if a.n == 0 {
		return a.typ
	}
	switch a.typ {
	case I8:
		return narrowestInt(a.Int8s())
	case I16:
		return narrowestInt(a.Int16s())
	case I32:
		return narrowestInt(a.Int32s())
	case F64:
		return narrowestFloat(a.Float64s())
	case C16:
		_, hi := elem.Bounds(a.Uint16s())
		return CharType(rune(hi))
	case C32:
		_, hi := elem.Bounds(a.Uint32s())
		return CharType(rune(hi))
	case Boxed:
		if !a.isLazy() {
			return Narrowest(a.Values())
		}
	}
	return a.typ
}

func narrowestInt[T int8 | int16 | int32 | float64](x []T) Type {
	lo, hi := elem.Bounds(x)
	return IntType(int(lo), int(hi))
}

func narrowestFloat(x []float64) Type {
	if len(x) > maxShort {
		if !elem.Integral(x) {
			return F64
		}
		return narrowestInt(x)
	}
	var lo, hi int32
	for _, f := range x {
		i := int32(f)
		if float64(i) != f {
			return F64
		}
		lo, hi = min(lo, i), max(hi, i)
	}
	return IntType(int(lo), int(hi))
}

// Narrowest returns the narrowest type that holds these elements.
func Narrowest(values []Value) Type {
	if len(values) == 0 {
		return Bit
	}
	tag := values[0].p
	if tag != nil && !values[0].IsChar() {
		return Boxed
	}
	// all has every bit that differs from its number's sign.
	var all, negative int32
	t := Bit
	for _, v := range values {
		if v.p != tag {
			return Boxed
		}
		i := int32(v.n)
		if float64(i) != v.n {
			t = F64
		}
		all, negative = all|(i^i>>31), negative|i
	}
	switch {
	case tag != nil:
		return CharType(all)
	case t == F64:
		return F64
	case negative < 0:
		return Int32Type(^all)
	}
	return Int32Type(all)
}
