// Fold (´).
//
//	+ on integers   exact sums, in any order while they stay below 2⋆53
//	⌊ ⌈             in any order, unless there is a NaN
//	short lists     with no dispatch past elem.FoldShort
//	on booleans     a count, or a search for the element that decides
//	packed rows     Insert on those
//	otherwise       doubles, from right to left

package arith

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// numbers returns x if it is an array of numbers that has elements, and at least this rank.
func numbers(x core.Value, rank int) (*core.Array, bool) {
	if !x.IsArray() {
		return nil, false
	}
	a := x.Array()
	return a, a.Type().IsNum() && a.Count() > 0 && a.Rank() >= rank
}

// Fold is 𝕨 F´ 𝕩.
func Fold(in *core.Instance, glyph rune, w, x core.Value) (core.Value, bool) {
	f := Dyadic(glyph)
	if f == nil || !x.IsArray() || x.Array().Rank() != 1 || x.Array().Count() == 0 {
		return core.Value{}, false
	}
	a := x.Array()
	var r float64
	switch n := a.Count(); {
	case a.Type().IsNum() && w.IsNothing():
		var ok bool
		if r, ok = elem.FoldShort(f.Op, a.Flat(), n); !ok {
			r = f.foldAll(a.Flat(), n)
		}
	case a.Type().IsNum() && w.IsNum():
		r = f.foldLong(w.Num(), a.Flat(), n)
	case a.Type() == core.Boxed && w.IsNothing():
		if rows := numberRows(x); rows != nil {
			if r, ok := insertNumbers(in, f, rows.Value(), 0); ok {
				return in.Done1(r, x), true
			}
		}
		return in.Done1(f.foldValues(in, a, 0, n), x), true
	default:
		return core.Value{}, false
	}
	in.DropArray(a)
	return core.Num(r), true
}

// foldAll folds n numbers, of which there is at least one.
func (f *Function) foldAll(x elem.Data, n int) float64 {
	// Keeping the last element in, where that is harmless, keeps a round length round.
	switch {
	case x.Type == elem.Bit && (f.Op == elem.Or || f.Op == elem.Max):
		return core.Bool(elem.Find(x, n, true) < n).Num()
	case x.Type == elem.Bit && (f.Op == elem.Mul || f.Op == elem.Min):
		return core.Bool(elem.Find(x, n, false) == n).Num()
	case f.Op == elem.Add && x.Type != elem.F64:
		return f.foldLong(0, x, n)
	case f.Op == elem.Min || f.Op == elem.Max:
		return f.foldLong(x.Get(n-1), x, n)
	}
	return f.foldLong(x.Get(n-1), x, n-1)
}

// foldValues folds n elements of a Boxed array, from an index.
func (f *Function) foldValues(in *core.Instance, a *core.Array, from, n int) core.Value {
	r := in.Element(a, from+n-1)
	for i := from + n - 2; i >= from; i-- {
		r = f.Call(in, in.Element(a, i), r)
	}
	return r
}

// exactSums bounds a total to which a call of elem.Sum on sumBlock elements can be added exactly.
const (
	exactSums = 1 << 52
	sumBlock  = 1 << 21
)

func isExactTotal(r float64) bool { return float64(int64(r)) == r && math.Abs(r) < exactSums }

// FoldInto folds n numbers into r, from the last to the first.
func (f *Function) FoldInto(r float64, x elem.Data, n int) float64 {
	switch op := f.Op; {
	case n < 4:
	case op == elem.Add && x.Type != elem.F64:
		if r == 0 && n <= sumBlock {
			return float64(elem.Sum(x, n))
		}
		for n > 0 && isExactTotal(r) {
			from := (n - 1) &^ (sumBlock - 1)
			r, n = r+float64(elem.Sum(x.From(from), n-from)), from
		}
	case x.Type == elem.Bit:
		if f.logical && (r == 0 || r == 1) {
			return foldBits(op, r, x, n)
		}
	case (op == elem.Mul || op == elem.Or) && x.Type != elem.F64 && (r == 0 || r == 1):
		if lo, hi := elem.Extent(x, n); lo >= 0 && hi <= 1 {
			return op.Of(op.Of(lo, hi), r)
		}
	case (op == elem.Ne || op == elem.Eq) && x.Type != elem.F64 && (r == 0 || r == 1) && n >= 16:
		if lo, hi := elem.Extent(x, n); lo >= 0 && hi <= 1 {
			return parity(op, int(elem.Sum(x, n))+int(r), n)
		}
	case op == elem.Min:
		if least := elem.Least(x, n); least == least && r == r {
			return elem.Lesser(least, r)
		}
	case op == elem.Max:
		if most := elem.Greatest(x, n); most == most {
			return elem.Greater(most, r)
		}
	}
	return elem.FoldRight(f.Op, r, x, n)
}

// parity returns the fold by ≠ or = of n+1 booleans that have this many ones, or that many modulo 2.
func parity(op elem.Op, ones, n int) float64 {
	if op == elem.Eq {
		ones += n
	}
	return float64(ones & 1)
}

func foldBits(op elem.Op, r float64, x elem.Data, n int) float64 {
	if op == elem.Ne || op == elem.Eq {
		return parity(op, elem.Parity(x, n)+int(r), n)
	}
	// One value on the left decides the result. The other keeps the right argument or negates it.
	decider := 0.0
	if op.Of(1, 0) == op.Of(1, 1) {
		decider = 1
	}
	first := elem.Find(x, n, decider == 1)
	if first < n {
		r = op.Of(decider, 0)
	}
	if first%2 == 1 {
		r = op.Of(1-decider, r)
	}
	return r
}

// Regroups reports whether parts of a list of this type can be folded apart
// and then joined by Join.
func (f *Function) Regroups(t core.Type) bool {
	switch f.Op {
	case elem.Min, elem.Max:
		return true
	case elem.Add:
		return t.IsInt()
	case elem.Mul, elem.Or, elem.Ne, elem.Eq:
		return t == core.Bit
	}
	return false
}

// Part is the fold of part of a list, made without what is to its right.
type Part struct {
	Value float64
	// Valid is false if the part has to be folded in order after all.
	Valid bool
}

// FoldPart folds n numbers, at most 2⋆21.
func (f *Function) FoldPart(x elem.Data, n int) Part {
	var r float64
	switch {
	case !f.Regroups(core.Type(x.Type)):
		return Part{}
	case f.Op == elem.Min && x.Type != elem.Bit:
		r = elem.Least(x, n)
	case f.Op == elem.Max && x.Type != elem.Bit:
		r = elem.Greatest(x, n)
	default:
		r = f.FoldInto(x.Get(n-1), x, n-1)
	}
	return Part{r, r == r}
}

// Join returns the fold of p's elements into r, if it can be had from p.
func (f *Function) Join(p Part, r float64) (float64, bool) {
	ok := p.Valid
	switch f.Op {
	case elem.Add:
		ok = ok && isExactTotal(r)
	case elem.Min, elem.Max:
		ok = ok && r == r
	default:
		ok = ok && (r == 0 || r == 1)
	}
	return f.Op.Of(p.Value, r), ok
}

// foldLong is FoldInto, on workers if there is enough to do.
func (f *Function) foldLong(r float64, x elem.Data, n int) float64 {
	if n < longFrom {
		return f.FoldInto(r, x, n)
	}
	return f.foldShared(r, x, n)
}

func (f *Function) foldShared(r float64, x elem.Data, n int) float64 {
	workers := kernel.Workers(n*x.Type.Size(), ThreadGrain/2)
	if workers == 1 || !f.Regroups(core.Type(x.Type)) {
		return f.FoldInto(r, x, n)
	}
	const size = 4 * chunk
	parts := make([]Part, (n+size-1)/size)
	kernel.Parallel(workers, len(parts), func(_, i int) { parts[i] = f.FoldPart(x.From(i*size), min(size, n-i*size)) })
	for i := len(parts) - 1; i >= 0; i-- {
		if joined, ok := f.Join(parts[i], r); ok {
			r = joined
		} else {
			r = f.FoldInto(r, x.From(i*size), min(size, n-i*size))
		}
	}
	return r
}
