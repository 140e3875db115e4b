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
	for ; x.IsArray(); x, tie = x.Array().At(0), -1 {
		if x.Array().Count() == 0 {
			return 1
		}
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
		if v, u := a.At(i+k), b.At(j+k); !v.Same(u) || !v.IsNum() && !v.IsChar() {
			c = Compare(in, v, u)
		}
	}
	in.Leave(core.FrameCost)
	return c
}
