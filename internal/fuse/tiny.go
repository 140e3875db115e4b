// Chains on lists of up to four numbers, such as points and indices, which stay in registers.

package fuse

import (
	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/kernel/elem"
)

const maxTiny = 4

// lanes has a list's elements. Those past its end are arbitrary.
type lanes struct{ a, b, c, d float64 }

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

func load(v core.Value) lanes {
	if v.IsNum() {
		return lanes{v.Num(), v.Num(), v.Num(), v.Num()}
	}
	a := v.Array()
	last := a.Count() - 1
	second, third := min(1, last), min(2, last)
	switch a.Type() {
	case core.F64:
		return lanes{a.FloatAt(0), a.FloatAt(second), a.FloatAt(third), a.FloatAt(last)}
	case core.I8:
		return loadFrom(a.Int8s(), second, third, last)
	case core.I16:
		return loadFrom(a.Int16s(), second, third, last)
	case core.I32:
		return loadFrom(a.Int32s(), second, third, last)
	}
	word := int64(a.Bytes()[0])
	return lanes{float64(word & 1), float64(word >> 1 & 1), float64(word >> 2 & 1), float64(word >> 3 & 1)}
}

func loadFrom[T int8 | int16 | int32](x []T, second, third, last int) lanes {
	return lanes{float64(x[0]), float64(x[second]), float64(x[third]), float64(x[last])}
}

func bit(b bool) float64 { return core.Bool(b).Num() }

// tiny is Run on leaves of length n. No step can fail.
func (q *sequence) tiny(in *core.Instance, leaves []core.Value, n int) core.Value {
	var r, saved lanes
	for k := range q.calls {
		s := &q.calls[k]
		w, x := r, r
		if s.x >= 0 {
			x = load(leaves[s.x])
		} else if s.x == fromSaved {
			x = saved
		}
		switch {
		case s.w >= 0 && s.w == s.x:
			w = x
		case s.w >= 0:
			w = load(leaves[s.w])
		case s.w == fromSaved:
			w = saved
		case s.w == None:
			w = lanes{s.left, s.left, s.left, s.left}
		}
		switch op := s.f.Op; op {
		case elem.Add:
			r = lanes{w.a + x.a, w.b + x.b, w.c + x.c, w.d + x.d}
		case elem.Sub:
			r = lanes{w.a - x.a, w.b - x.b, w.c - x.c, w.d - x.d}
		case elem.Mul:
			r = lanes{float64(w.a * x.a), float64(w.b * x.b), float64(w.c * x.c), float64(w.d * x.d)}
		case elem.Lt:
			r = lanes{bit(w.a < x.a), bit(w.b < x.b), bit(w.c < x.c), bit(w.d < x.d)}
		case elem.Le:
			r = lanes{bit(w.a <= x.a), bit(w.b <= x.b), bit(w.c <= x.c), bit(w.d <= x.d)}
		default:
			r = w.apply(op, x, n)
		}
		if s.saves {
			saved = r
		}
	}
	for _, leaf := range leaves {
		in.Drop(leaf)
	}
	if q.fold != nil {
		return core.Num(r.fold(q.fold.Op, n))
	}
	return in.Numbers([]float64{r.a, r.b, r.c, r.d}[:n])
}

func (w lanes) apply(op elem.Op, x lanes, n int) lanes {
	w.a, w.b = op.Of(w.a, x.a), op.Of(w.b, x.b)
	if n > 2 {
		w.c = op.Of(w.c, x.c)
	}
	if n > 3 {
		w.d = op.Of(w.d, x.d)
	}
	return w
}

func (x lanes) fold(op elem.Op, n int) float64 {
	list := [...]float64{x.a, x.b, x.c, x.d}
	r := list[n-1]
	for i := n - 2; i >= 0; i-- {
		switch op {
		case elem.Add:
			r += list[i]
		case elem.Mul:
			r *= list[i]
		default:
			r = op.Of(list[i], r)
		}
	}
	return r
}
