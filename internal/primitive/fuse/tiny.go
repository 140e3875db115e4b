// Chains on lists of up to four numbers, such as points and indices, which need no kernels or temporaries.

package fuse

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

const maxTiny = 4

// lanes has a list's elements. Those past its end are arbitrary.
type lanes [maxTiny]float64

// tinyLength returns the length of the lists among the leaves, if they are tiny and alike, and the rest are numbers.
func tinyLength(leaves []core.Value) (n int) {
	for _, leaf := range leaves {
		if leaf.IsNum() {
			continue
		}
		a := leaf.Array()
		if !leaf.IsArray() || uint(a.Count()-1) >= maxTiny || a.Rank() != 1 || !a.Type().IsNum() || n != 0 && n != a.Count() {
			return 0
		}
		n = a.Count()
	}
	return n
}

// load sets l to a leaf, and returns how many of its lanes may differ.
func (l *lanes) load(v core.Value) int {
	if v.IsNum() {
		l.set(v.Num())
		return 1
	}
	a := v.Array()
	if a.Type() == core.F64 {
		for i, f := range a.Float64s() {
			l[i&(maxTiny-1)] = f
		}
	} else {
		for i := range a.Count() {
			l[i&(maxTiny-1)] = float64(a.IntAt(i))
		}
	}
	return a.Count()
}

func (l *lanes) set(f float64) { l[0], l[1], l[2], l[3] = f, f, f, f }

func bit(b bool) float64 { return core.Bool(b).Num() }

// tiny is Run on leaves whose lists have n elements. No step can fail.
func (q *sequence) tiny(in *core.Instance, leaves []core.Value, n int) core.Value {
	var t struct {
		left, right, r, saved   lanes
		distinct, savedDistinct int // how many lanes of r and saved may differ
	}
	for k := range q.calls {
		s := &q.calls[k]
		w, x, distinct := &t.r, &t.r, 1
		if s.x >= 0 {
			x, distinct = &t.right, t.right.load(leaves[s.x])
		} else if distinct = t.distinct; s.x == fromSaved {
			x, distinct = &t.saved, t.savedDistinct
		}
		switch {
		case s.w == s.x:
			w = x
		case s.w >= 0:
			w, distinct = &t.left, max(distinct, t.left.load(leaves[s.w]))
		case s.w == fromLast:
			distinct = max(distinct, t.distinct)
		case s.w == fromSaved:
			w, distinct = &t.saved, max(distinct, t.savedDistinct)
		default:
			w = &t.left
			w.set(s.left)
		}
		t.r.apply(s.f.Op, w, x, distinct)
		if t.distinct = distinct; s.saves {
			t.saved, t.savedDistinct = t.r, distinct
		}
	}
	for _, leaf := range leaves {
		in.Drop(leaf)
	}
	if q.fold != nil {
		return core.Num(t.r.fold(q.fold.Op, n))
	}
	return in.Numbers(t.r[:n])
}

func (l *lanes) apply(op elem.Op, w, x *lanes, distinct int) {
	switch {
	case op == elem.Mul:
		l[0], l[1], l[2], l[3] = w[0]*x[0], w[1]*x[1], w[2]*x[2], w[3]*x[3]
	case op == elem.Add:
		l[0], l[1], l[2], l[3] = w[0]+x[0], w[1]+x[1], w[2]+x[2], w[3]+x[3]
	case op == elem.Sub:
		l[0], l[1], l[2], l[3] = w[0]-x[0], w[1]-x[1], w[2]-x[2], w[3]-x[3]
	case op == elem.Lt:
		l[0], l[1], l[2], l[3] = bit(w[0] < x[0]), bit(w[1] < x[1]), bit(w[2] < x[2]), bit(w[3] < x[3])
	case op == elem.Le:
		l[0], l[1], l[2], l[3] = bit(w[0] <= x[0]), bit(w[1] <= x[1]), bit(w[2] <= x[2]), bit(w[3] <= x[3])
	case distinct == 1:
		l.set(op.Of(w[0], x[0]))
	default:
		for i := range distinct {
			l[i&(maxTiny-1)] = op.Of(w[i&(maxTiny-1)], x[i&(maxTiny-1)])
		}
	}
}

func (l *lanes) fold(op elem.Op, n int) float64 {
	i := uint(n - 1)
	r := l[i&(maxTiny-1)]
	for ; op == elem.Add && i > 0; i-- {
		r += l[(i-1)%maxTiny]
	}
	for ; i > 0; i-- {
		r = op.Of(l[(i-1)%maxTiny], r)
	}
	return r
}
