package core

import (
	"unicode/utf8"
)

// List consumes values and returns them as a list of the narrowest type.
func (in *Instance) List(values ...Value) Value {
	if len(values) == 2 && values[0].p == nil && values[1].p == nil {
		return in.Pair(values[0].n, values[1].n).Value()
	}
	t := Narrowest(values)
	a := in.New(t, len(values))
	if t == Boxed {
		out := a.Values()
		for i, v := range values {
			out[i] = v.Hold()
		}
		return a.Value()
	}
	switch t {
	case F64:
		for i, out := 0, a.Float64s(); i < len(out); i++ {
			out[i] = values[i].n
		}
	case I8, C8:
		storeAtoms(a.Uint8s(), values)
	case I16, C16:
		storeAtoms(a.Uint16s(), values)
	case I32, C32:
		storeAtoms(a.Uint32s(), values)
	default:
		for i, v := range values {
			a.Init(i, v)
		}
	}
	return a.Value()
}

func storeAtoms[T uint8 | uint16 | uint32](out []T, values []Value) {
	for i, v := range values[:len(out)] {
		out[i] = T(int32(v.n))
	}
}

// Numbers returns a list of the narrowest type, of at most 24 elements.
func (in *Instance) Numbers(floats []float64) Value {
	a := in.New(narrowestFloat(floats), len(floats))
	if a.typ == F64 {
		for i, f := range floats {
			a.Float64s()[i] = f
		}
	} else {
		a.storeShort(floats)
	}
	return a.Value()
}

// Pair is List of two numbers.
func (in *Instance) Pair(w, x float64) *Array {
	i, j := int32(w), int32(x)
	if float64(i) != w || float64(j) != x {
		a := in.New(F64, 2)
		*(*[2]float64)(a.data) = [...]float64{w, x}
		return a
	}
	a := in.New(max(Int32Type(i), Int32Type(j)), 2)
	width := uint(1) << (a.typ.LogBits() & 7) & 63
	*(*uint64)(a.data) = uint64(i)&(1<<width-1) | uint64(j)<<width
	return a
}

// Ints returns a list of the narrowest type.
func (in *Instance) Ints(ints ...int) Value {
	lo, hi := 0, 0
	for _, n := range ints {
		lo, hi = min(lo, n), max(hi, n)
	}
	a := in.New(IntType(lo, hi), len(ints))
	for i, n := range ints {
		a.Init(i, Int(n))
	}
	return a.Value()
}

// Enclose consumes v and returns <v.
func (in *Instance) Enclose(v Value) *Array {
	if v.IsArray() {
		a := in.New(Boxed, 1)
		a.rank, a.marks, a.fill = 0, uint8(fillLike), v.Array()
		v.Array().refs += 2
		*(*Value)(a.data) = v
		return a
	}
	if i := int32(v.n); v.IsNum() && float64(i) == v.n {
		a := in.New(Int32Type(i), 1)
		a.rank, *(*int32)(a.data) = 0, i // the low bytes come first
		return a
	}
	a := in.New(TypeOf(v), 1)
	a.rank = 0
	a.Init(0, v)
	return a
}

// ToArray returns v, enclosed if it is an atom.
func (in *Instance) ToArray(v Value) *Array {
	if v.IsArray() {
		return v.Array()
	}
	return in.Enclose(v)
}

// Text returns the characters of s. An invalid byte becomes U+FFFD.
func (in *Instance) Text(s string) Value {
	n, hi := 0, rune(0)
	for _, r := range s {
		n, hi = n+1, hi|r
	}
	a := in.New(CharType(hi), n)
	if hi < utf8.RuneSelf {
		copy(a.Uint8s(), s)
		return a.Value()
	}
	n = 0
	for _, r := range s {
		a.Init(n, Char(r))
		n++
	}
	return a.Value()
}

// AppendText appends v as UTF-8 if it is a string, which any empty list is.
// A surrogate becomes U+FFFD. It does not consume v.
func AppendText(buf []byte, v Value) ([]byte, bool) {
	if !v.IsArray() || v.Array().rank != 1 {
		return buf, false
	}
	a, start := v.Array(), len(buf)
	if a.typ == C8 {
		for _, c := range a.Uint8s() {
			buf = utf8.AppendRune(buf, rune(c))
		}
		return buf, true
	}
	for i := range a.n {
		c := a.At(i)
		if !c.IsChar() {
			return buf[:start], false
		}
		buf = utf8.AppendRune(buf, c.Char())
	}
	return buf, true
}

// Text returns what AppendText appends.
func (v Value) Text() (string, bool) {
	var buf [64]byte
	text, ok := AppendText(buf[:0], v)
	return string(text), ok
}

// maxShort is the length up to which a loop is quicker than calling a kernel.
const maxShort = 24

// storeShort writes at most 64 integers or code points, which fit, into the new array a.
func (a *Array) storeShort(floats []float64) {
	switch a.typ {
	case Bit:
		word := uint64(0)
		for i, f := range floats {
			word |= uint64(int64(f)) << (i & 63)
		}
		*(*uint64)(a.data) = word
	case I8, C8:
		storeIntegers(a.Uint8s(), floats)
	case I16, C16:
		storeIntegers(a.Uint16s(), floats)
	default:
		storeIntegers(a.Uint32s(), floats)
	}
}

func storeIntegers[T uint8 | uint16 | uint32](out []T, floats []float64) {
	for i, f := range floats[:len(out)] {
		out[i] = T(int32(f))
	}
}
