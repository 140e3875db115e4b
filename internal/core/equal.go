package core

import (
	"bytes"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
)

// Equal reports whether v≡u. It consumes neither. NaN equals nothing, even inside one array.
func (in *Instance) Equal(v, u Value) bool {
	switch {
	case v.IsNum() || v.IsChar():
		return v.p == u.p && v.n == u.n
	case v.IsArray():
		return u.IsArray() && SameShape(v.Array(), u.Array()) && in.EqualRange(v.Array(), 0, u.Array(), 0, v.Array().n)
	case v.Same(u):
		return true
	}
	c, d := v.Compound(), u.Compound()
	if c == nil || d == nil || v.Op().Form != u.Op().Form {
		return false
	}
	in.Enter(FrameCost)
	equal := in.equalParts(c.G, d.G) && in.equalParts(c.F, d.F) && in.equalParts(c.H, d.H)
	in.Leave(FrameCost)
	return equal
}

// equalParts is Equal for the parts of a Compound, where NaN equals NaN.
func (in *Instance) equalParts(v, u Value) bool {
	if !v.IsArray() || !u.IsArray() {
		return v.n != v.n && u.n != u.n || in.Equal(v, u)
	}
	a, b := v.Array(), u.Array()
	if a == b || !SameShape(a, b) {
		return a == b
	}
	in.Enter(FrameCost)
	i := 0
	for i < a.n && in.equalParts(a.At(i), b.At(i)) {
		i++
	}
	in.Leave(FrameCost)
	return i == a.n
}

// EqualRange reports whether n elements of a from index i match those of b from index j.
func (in *Instance) EqualRange(a *Array, i int, b *Array, j, n int) bool {
	switch t := a.typ; {
	case n == 0:
		return true
	case t == Boxed || b.typ == Boxed:
		in.Enter(FrameCost)
		k := 0
		for k < n && in.Equal(a.At(i+k), b.At(j+k)) {
			k++
		}
		in.Leave(FrameCost)
		return k == n
	case t != b.typ:
		return t.IsNum() == b.typ.IsNum() && equalMixed(a, i, b, j, n)
	case t == Bit:
		return equalBits(a.Words(), i, b.Words(), j, n)
	case t == F64:
		return slices.Equal(a.Float64s()[i:i+n], b.Float64s()[j:j+n])
	}
	width := a.typ.Width()
	return bytes.Equal(a.Bytes()[i*width:(i+n)*width], b.Bytes()[j*width:(j+n)*width])
}

func equalMixed(a *Array, i int, b *Array, j, n int) bool {
	for k := range n {
		if a.At(i+k).n != b.At(j+k).n {
			return false
		}
	}
	return true
}

func equalBits(a []uint64, i int, b []uint64, j, n int) bool {
	for k := 0; k < n; k += 64 {
		m := min(64, n-k)
		if (move.Load(a, i+k, m)^move.Load(b, j+k, m))<<uint(64-m) != 0 {
			return false
		}
	}
	return true
}

// Indistinguishable is Equal, except that NaN matches NaN.
func (in *Instance) Indistinguishable(v, u Value) bool {
	switch {
	case v.IsNum():
		return u.IsNum() && (v.n == u.n || v.n != v.n && u.n != u.n)
	case !v.IsArray() || !u.IsArray():
		return in.Equal(v, u)
	}
	a, b := v.Array(), u.Array()
	if a == b || !SameShape(a, b) {
		return a == b
	}
	if a.typ != F64 && a.typ != Boxed || b.typ != F64 && b.typ != Boxed {
		return in.EqualRange(a, 0, b, 0, a.n)
	}
	in.Enter(FrameCost)
	k := 0
	for k < a.n && in.Indistinguishable(a.At(k), b.At(k)) {
		k++
	}
	in.Leave(FrameCost)
	return k == a.n
}
