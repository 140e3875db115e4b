// Match (𝕨≡𝕩), Not Match (𝕨≢𝕩) and the array ordering.

package search

import (
	"bytes"
	"cmp"

	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Match is 𝕨≡𝕩.
func Match(in *core.Instance, w, x core.Value) core.Value {
	return core.Bool(matches(in, w, x))
}

func matches(in *core.Instance, w, x core.Value) bool {
	equal := in.Equal(w, x)
	if w.IsArray() {
		in.DropArray(w.Array())
	}
	if x.IsArray() {
		in.DropArray(x.Array())
	}
	return equal
}

// NotMatch is 𝕨≢𝕩.
func NotMatch(in *core.Instance, w, x core.Value) core.Value {
	return core.Bool(!matches(in, w, x))
}

// Compare returns -1, 0 or 1 as w precedes, ties with or follows x in the array
// ordering. It fails if that depends on an operation or namespace. It consumes neither.
func Compare(in *core.Instance, w, x core.Value) int {
	switch {
	case w.IsArray() && x.IsArray():
		a, b := w.Array(), x.Array()
		if a.Rank() == 1 && b.Rank() == 1 {
			if c := compareRange(in, a, 0, b, 0, min(a.Count(), b.Count())); c != 0 {
				return c
			}
			return cmp.Compare(a.Count(), b.Count())
		}
		n, tie := overlap(a.Shape(), b.Shape())
		return cmp.Or(compareRange(in, a, 0, b, 0, n), tie)
	case w.IsArray():
		return -compareAtom(x, w)
	}
	return compareAtom(w, x)
}

// compareAtom is Compare where w is an atom. It precedes any array that starts with it.
func compareAtom(w, x core.Value) int {
	tie := 0
	for ; x.IsArray(); tie = -1 {
		a, from, n := x.Array(), 0, x.Array().Count()
		if a.IsPacked() {
			a, from, n = a.Locate(0)
		}
		if n == 0 {
			return 1
		}
		x = a.At(from)
	}
	switch {
	case w.IsObject() || x.IsObject():
		panic(core.Errorf("cannot order the %s %s and the %s %s", w.Class(), w, x.Class(), x))
	case w.IsNum() != x.IsNum():
		return cmp.Compare(w.Class(), x.Class())
	case w.Num() < x.Num():
		return -1
	case w.Num() > x.Num():
		return 1
	}
	return cmp.Or(cmp.Compare(order.OrderKey(w.Num()), order.OrderKey(x.Num())), tie)
}

// overlap returns how many leading elements decide the order of arrays with
// these shapes, and their order if all of those tie.
func overlap(s, t []int) (n, tie int) {
	n, tie = 1, cmp.Compare(len(s), len(t))
	for i, j := len(s)-1, len(t)-1; i >= 0 && j >= 0; i, j = i-1, j-1 {
		if n *= min(s[i], t[j]); s[i] != t[j] {
			tie = cmp.Compare(s[i], t[j])
			break
		}
	}
	if left, right := min(core.Product(s), 1), min(core.Product(t), 1); left == 0 || right == 0 {
		return 0, cmp.Or(left-right, tie)
	}
	return n, tie
}

// compareRange orders n elements of a from index i and those of b from index j.
func compareRange(in *core.Instance, a *core.Array, i int, b *core.Array, j, n int) int {
	if t := a.Type(); t == b.Type() {
		if t == core.C8 {
			return bytes.Compare(a.Uint8s()[i:i+n], b.Uint8s()[j:j+n])
		}
		if t != core.Boxed {
			// Long equal stretches are skipped at the speed of memory.
			const stretch = 64
			for ; n > stretch && in.EqualRange(a, i, b, j, stretch); n -= stretch {
				i, j = i+stretch, j+stretch
			}
		}
	}
	if a.Type() == core.Boxed && b.Type() == core.Boxed && !a.IsPacked() && !b.IsPacked() {
		return compareValues(in, a.Values()[i:i+n], b.Values()[j:j+n])
	}
	if a.Type().IsInt() && b.Type().IsInt() {
		for k := range n {
			if v, u := a.IntAt(i+k), b.IntAt(j+k); v != u {
				return cmp.Compare(v, u)
			}
		}
		return 0
	}
	in.Enter(core.FrameCost)
	c := 0
	for k := 0; k < n && c == 0; k++ {
		if a.IsPacked() || b.IsPacked() {
			c = comparePacked(in, a, i+k, b, j+k)
		} else if v, u := a.At(i+k), b.At(j+k); !v.Same(u) || !v.IsNum() && !v.IsChar() {
			c = Compare(in, v, u)
		}
	}
	in.Leave(core.FrameCost)
	return c
}

func compareValues(in *core.Instance, left, right []core.Value) int {
	for k, v := range left {
		u := right[k]
		if v.IsNum() && u.IsNum() || v.IsChar() && u.IsChar() {
			switch {
			case v.Num() < u.Num():
				return -1
			case v.Num() > u.Num():
				return 1
			case v.Num() == u.Num():
				continue
			}
		}
		in.Enter(core.FrameCost)
		c := Compare(in, v, u)
		if in.Leave(core.FrameCost); c != 0 {
			return c
		}
	}
	return 0
}

// comparePacked orders element i of a and element j of b. It makes neither if they are lists.
func comparePacked(in *core.Instance, a *core.Array, i int, b *core.Array, j int) int {
	left, from, n := listAt(a, i)
	right, start, m := listAt(b, j)
	if left != nil && right != nil {
		return cmp.Or(compareRange(in, left, from, right, start, min(n, m)), cmp.Compare(n, m))
	}
	if right != nil && m > 0 && a.Type() != core.Boxed && right.Type() != core.Boxed {
		return cmp.Or(compareAtom(a.At(i), right.At(start)), -1)
	}
	v, u := in.Element(a, i), in.Element(b, j)
	c := Compare(in, v, u)
	in.Drop(v)
	in.Drop(u)
	return c
}

// listAt returns where the n elements of element i of a are, or nil if it is not a list.
func listAt(a *core.Array, i int) (holder *core.Array, from, n int) {
	if a.IsPacked() {
		if rows := a.Rows(); rows != nil && rows.Rank() != 2 {
			return nil, 0, 0
		}
		return a.Locate(i)
	}
	if v := a.At(i); isList(v) {
		return v.Array(), 0, v.Array().Count()
	}
	return nil, 0, 0
}
