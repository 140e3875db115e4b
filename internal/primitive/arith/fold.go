// Fold (´).
//
//	+ on integers   exact sums, in any order while they stay below 2⋆53
//	⌊ ⌈             in any order, unless there is a NaN
//	on booleans     a count, or a search for the element that decides
//	packed rows     Insert on those
//	otherwise       doubles, from right to left

package arith

import (
	"math"
	"math/bits"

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
	n, r := a.Count(), w.Num()
	switch {
	case a.Type() == core.Boxed && w.IsNothing():
		if rows := numberRows(x); rows != nil {
			if r, ok := insertNumbers(in, f, rows.Value(), 0); ok {
				return in.Done1(r, x), true
			}
		}
		return in.Done1(f.foldValues(in, a, 0, n), x), true
	case !a.Type().IsNum():
		return core.Value{}, false
	case w.IsNum():
	case !w.IsNothing():
		return core.Value{}, false
	default:
		if a.Type() == core.Bit && f.Op == elem.Add && n > shortList {
			ones := elem.Count(a.Words(), n)
			in.DropArray(a)
			return core.Int(ones), true
		}
		if n <= shortList {
			if r, ok := f.foldShort(a); ok {
				in.DropArray(a)
				return core.Num(r), true
			}
		}
		// Keeping the last element in, where that is harmless, keeps a round length round.
		if r = 0; f.Op != elem.Add || a.Type() == core.F64 {
			if r = a.At(n - 1).Num(); f.Op != elem.Min && f.Op != elem.Max {
				n--
			}
		}
	}
	if n >= longFrom {
		r = f.foldLong(r, a.Flat(), n)
	} else {
		r = f.FoldInto(r, a.Flat(), n)
	}
	in.DropArray(a)
	return core.Num(r), true
}

// foldValues folds n elements of a Boxed array, from an index.
func (f *Function) foldValues(in *core.Instance, a *core.Array, from, n int) core.Value {
	r := in.Element(a, from+n-1)
	for i := from + n - 2; i >= from; i-- {
		r = f.Call(in, in.Element(a, i), r)
	}
	return r
}

// shortList is the most elements that foldShort takes: one word of bits.
const shortList = 64

// foldShort does the commonest folds with the least overhead, or returns false.
func (f *Function) foldShort(a *core.Array) (float64, bool) {
	switch n := a.Count(); {
	case a.Type() == core.Bit:
		ones := bits.OnesCount64(a.Words()[0] << (-n & 63))
		switch f.Op {
		case elem.Mul, elem.Min:
			return core.Bool(ones == n).Num(), true
		case elem.Or, elem.Max:
			return core.Bool(ones > 0).Num(), true
		}
		return float64(ones), f.Op == elem.Add
	case a.Type() == core.F64 && f.Op == elem.Add:
		x := a.Float64s()
		r := x[n-1]
		for i := n - 2; i >= 0; i-- {
			r += x[i]
		}
		return r, true
	case n > 24 || a.Type() == core.F64:
		return 0, false
	case a.Type() == core.I8:
		return foldIntegers(f.Op, a.Int8s())
	case a.Type() == core.I16:
		return foldIntegers(f.Op, a.Int16s())
	}
	return foldIntegers(f.Op, a.Int32s())
}

func foldIntegers[T int8 | int16 | int32](op elem.Op, x []T) (float64, bool) {
	r := int64(x[0])
	switch op {
	case elem.Add:
		for _, v := range x[1:] {
			r += int64(v)
		}
	case elem.Min:
		for _, v := range x[1:] {
			r = min(r, int64(v))
		}
	case elem.Max:
		for _, v := range x[1:] {
			r = max(r, int64(v))
		}
	default:
		return 0, false
	}
	return float64(r), true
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

func foldBits(op elem.Op, r float64, x elem.Data, n int) float64 {
	if op == elem.Ne || op == elem.Eq {
		odd := int64(elem.Parity(x, n)) + int64(r)
		if op == elem.Eq {
			odd += int64(n)
		}
		return float64(odd & 1)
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

func (f *Function) foldLong(r float64, x elem.Data, n int) float64 {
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
