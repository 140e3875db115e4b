package core

import (
	"bytes"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
)

// Equal reports whether v≡u. It consumes neither. NaN equals nothing, even inside one array,
// except in the parts of a Compound.
func (in *Instance) Equal(v, u Value) bool {
	switch {
	case v.IsNum() || v.IsChar():
		return v.p == u.p && v.n == u.n
	case v.IsArray():
		if !u.IsArray() || v.Array().n != u.Array().n || !SharesShape(v.Array(), u.Array()) && !SameShape(v.Array(), u.Array()) {
			return false
		}
		a, b := v.Array(), u.Array()
		if a.typ == C8 && b.typ == C8 {
			return bytes.Equal(a.Uint8s(), b.Uint8s())
		}
		return in.EqualRange(a, 0, b, 0, a.n)
	case v.Same(u):
		return true
	}
	c, d := v.Compound(), u.Compound()
	if c == nil || d == nil || v.Op().Form != u.Op().Form {
		return false
	}
	in.Enter(FrameCost)
	equal := in.Indistinguishable(c.G, d.G) && in.Indistinguishable(c.F, d.F) && in.Indistinguishable(c.H, d.H)
	in.Leave(FrameCost)
	return equal
}

// EqualRange reports whether n elements of a from index i match those of b from index j.
func (in *Instance) EqualRange(a *Array, i int, b *Array, j, n int) bool {
	switch t := a.typ; {
	case n == 0:
		return true
	case a.class == classPacked:
		return in.equalPacked(a, i, b, j, n)
	case b.class == classPacked:
		return in.equalPacked(b, j, a, i, n)
	case t == Boxed && b.typ == Boxed:
		return in.equalValues(a.Values()[i:i+n], b.Values()[j:j+n])
	case t == Boxed || b.typ == Boxed:
		in.Enter(FrameCost)
		k := 0
		for k < n && in.Equal(a.At(i+k), b.At(j+k)) {
			k++
		}
		in.Leave(FrameCost)
		return k == n
	case t.IsNum() != b.typ.IsNum():
		return false
	case (t != b.typ || t == F64) && n >= 32 && (i|j)&63 == 0:
		return in.equalByKernel(a, i, b, j, n)
	case t != b.typ:
		return equalMixed(a, i, b, j, n)
	case t == Bit:
		return equalBits(a.Words(), i, b.Words(), j, n)
	case t == F64:
		return slices.Equal(a.Float64s()[i:i+n], b.Float64s()[j:j+n])
	}
	width := a.typ.Width()
	return bytes.Equal(a.Bytes()[i*width:(i+n)*width], b.Bytes()[j*width:(j+n)*width])
}

// equalPacked is EqualRange for a packed a.
func (in *Instance) equalPacked(a *Array, i int, b *Array, j, n int) bool {
	rows, others := a.Rows(), b.Rows()
	if rows != nil && others != nil {
		width := a.packed().width
		return slices.Equal(rows.Shape()[1:], others.Shape()[1:]) && in.EqualRange(rows, i*width, others, j*width, n*width)
	}
	if b.class == classPacked && (rows != nil && rows.rank != 2 || others != nil && others.rank != 2) {
		return false
	}
	for k := range n {
		if b.class != classPacked {
			if !in.EqualElement(a, i+k, b.At(j+k)) {
				return false
			}
			continue
		}
		flat, from, count := a.Locate(i + k)
		other, start, length := b.Locate(j + k)
		if count != length || !in.EqualRange(flat, from, other, start, count) {
			return false
		}
	}
	return true
}

// EqualElement reports whether element i of a matches v, without making the element.
func (in *Instance) EqualElement(a *Array, i int, v Value) bool {
	if a.class != classPacked {
		return in.Equal(a.At(i), v)
	}
	flat, from, count := a.Locate(i)
	b := v.Array()
	if !v.IsArray() || b.n != count || flat == a.owner && !isCellOf(b, flat) || flat != a.owner && b.rank != 1 {
		return false
	}
	return in.EqualRange(flat, from, b, 0, count)
}

func (in *Instance) equalValues(a, b []Value) bool {
	in.Enter(FrameCost)
	k := 0
	for b = b[:len(a)]; k < len(a) && in.Equal(a[k], b[k]); {
		k++
	}
	in.Leave(FrameCost)
	return k == len(a)
}

// equalByKernel compares a block at a time, from indices that start a word of bits.
func (in *Instance) equalByKernel(a *Array, i int, b *Array, j, n int) bool {
	const block = 2048
	if a.At(i).n != b.At(j).n {
		return false
	}
	differ, equal := in.New(Bit, block), true
	for k := 0; k < n && equal; k += block {
		m := min(block, n-k)
		elem.Apply(elem.Ne, differ.Flat(), a.Flat().From(i+k), b.Flat().From(j+k), m)
		equal = elem.Count(differ.Words(), m) == 0
	}
	in.DropArray(differ)
	return equal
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

func (a *Array) mayHaveNaN() bool {
	if a.class == classPacked {
		a, _, _ = a.Locate(0)
	}
	return a.typ == F64 || a.typ == Boxed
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
	if !a.mayHaveNaN() || !b.mayHaveNaN() {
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
