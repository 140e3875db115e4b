// Finding one value, and the idioms that need no more.
// Each idiom consumes its arguments, and leaves unusual ones to the primitives it stands for.

package search

import (
	"math"
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// scan is findValue with no table.
func scan(in *core.Instance, a *core.Array, v core.Value) int {
	switch {
	case !a.Fits(v):
		return a.Count()
	case a.IsPacked():
		return scanPacked(in, a, v)
	case a.Order() != 0 && a.Type() != core.Boxed && a.Count()<<a.Type().LogBits() > 8*2048:
		return bisect(a, v.Num())
	}
	switch f := v.Num(); a.Type() {
	case core.Bit:
		return order.FindBit(a.Words(), a.Count(), uint64(int(f)))
	case core.I8, core.C8:
		return order.Find(a.Uint8s(), uint8(int(f)))
	case core.I16, core.C16:
		return order.Find(a.Uint16s(), uint16(int(f)))
	case core.I32, core.C32:
		return order.Find(a.Uint32s(), uint32(int(f)))
	case core.F64:
		if f != 0 && f == f {
			return order.Find(core.Data[uint64](a), math.Float64bits(f))
		}
		for i, other := range a.Float64s() {
			if other == f {
				return i
			}
		}
		return a.Count()
	}
	return scanValues(in, a.Values(), v)
}

// bisect is scan for a flat array that is known to be sorted.
func bisect(a *core.Array, f float64) int {
	data, flip := a.Flat(), direction(a.Order() == core.Descending).flip()
	key, i := order.OrderKey(f)^flip, 0
	for n := a.Count(); n > 0; n /= 2 {
		_, before := bits.Sub64(order.OrderKey(data.Get(i+n/2))^flip, key, 0)
		i += (n - n/2) & -int(before)
	}
	if i < a.Count() && data.Get(i) == f {
		return i
	}
	return a.Count()
}

func scanPacked(in *core.Instance, a *core.Array, v core.Value) int {
	b, n := v.Array(), a.Count()
	if rows := a.Rows(); rows != nil {
		if !v.IsArray() || !slices.Equal(rows.Shape()[1:], b.Shape()) {
			return n
		}
		return scanCells(in, rows, n, b, 0, b.Count())
	}
	if !isList(v) {
		return n
	}
	pool, extents := a.Spans()
	text := pool.Type() == core.C8 && b.Type() == core.C8 && b.Count() > 0
	for i, e := range extents {
		if int(e.Len) == b.Count() && (!text || pool.Uint8s()[e.Start] == b.Uint8s()[0]) && in.EqualRange(pool, int(e.Start), b, 0, b.Count()) {
			return i
		}
	}
	return n
}

// scanCells returns the index of the first of a's n cells that matches as many elements of b, from an index, or else n.
func scanCells(in *core.Instance, a *core.Array, n int, b *core.Array, from, cell int) int {
	t := a.Type()
	if t == core.Bit || t == core.F64 || t == core.Boxed || cell == 0 {
		i := 0
		for i < n && !in.EqualRange(a, i*cell, b, from, cell) {
			i++
		}
		return i
	}
	if b.Type() != t {
		row := in.New(t, cell)
		defer in.DropArray(row)
		for k := range cell {
			v := b.At(from + k)
			if !row.Fits(v) {
				return n
			}
			row.Init(k, v)
		}
		b, from = row, 0
	}
	return order.FindRow(a.Bytes(), b.Bytes()[from*t.Width():][:cell*t.Width()])
}

func scanValues(in *core.Instance, values []core.Value, v core.Value) int {
	switch {
	case v.IsArray():
		n := v.Array().Count()
		for i, other := range values {
			if other.IsArray() && other.Array().Count() == n && in.Equal(other, v) {
				return i
			}
		}
	case v.Compound() != nil:
		for i, other := range values {
			if in.Equal(v, other) {
				return i
			}
		}
	case v.IsNum():
		for i, other := range values {
			if other.IsNum() && other.Num() == v.Num() {
				return i
			}
		}
	default:
		for i, other := range values {
			if other.Same(v) {
				return i
			}
		}
	}
	return len(values)
}

func isList(v core.Value) bool { return v.IsArray() && v.Array().Rank() == 1 }

// first returns ⊑v, as Element does, if there is one.
func first(in *core.Instance, v core.Value) (core.Value, bool) {
	switch {
	case !v.IsArray():
		return v, true
	case v.Array().Count() == 0:
		return v, false
	}
	return in.Element(v.Array(), 0), true
}

// FirstIndexOf is ⊑𝕨⊐𝕩.
func FirstIndexOf(in *core.Instance, w, x core.Value) core.Value {
	if v, ok := first(in, x); ok && isList(w) {
		return in.Done2(in.Done1(core.Int(findValue(in, w.Array(), v)), v), w, x)
	}
	return structure.First(in, IndexOf(in, w, x))
}

// FirstMemberOf is ⊑𝕨∊𝕩.
func FirstMemberOf(in *core.Instance, w, x core.Value) core.Value {
	if v, ok := first(in, w); ok && isList(x) {
		return in.Done2(in.Done1(core.Bool(findValue(in, x.Array(), v) < x.Array().Count()), v), w, x)
	}
	return structure.First(in, MemberOf(in, w, x))
}

// IndexOfOne is ⊑𝕨⊐<𝕩.
func IndexOfOne(in *core.Instance, w, x core.Value) core.Value {
	if isList(w) {
		return in.Done2(core.Int(findValue(in, w.Array(), x)), w, x)
	}
	return structure.First(in, IndexOf(in, w, in.Enclose(x).Value()))
}

// MemberOfOne is ⊑(<𝕨)∊𝕩.
func MemberOfOne(in *core.Instance, w, x core.Value) core.Value {
	if isList(x) {
		return in.Done2(core.Bool(findValue(in, x.Array(), w) < x.Array().Count()), w, x)
	}
	return structure.First(in, MemberOf(in, in.Enclose(w).Value(), x))
}

// FirstGradeUp is ⊑⍋𝕩.
func FirstGradeUp(in *core.Instance, x core.Value) core.Value { return firstGrade(in, x, up) }

// FirstGradeDown is ⊑⍒𝕩.
func FirstGradeDown(in *core.Instance, x core.Value) core.Value { return firstGrade(in, x, down) }

func firstGrade(in *core.Instance, x core.Value, dir direction) core.Value {
	// Any pair of Values might be the one that cannot be ordered.
	if !isList(x) || x.Array().Count() == 0 || x.Array().Type() == core.Boxed {
		return structure.First(in, gradeValue(in, x, dir))
	}
	a := x.Array()
	var i int
	switch t := a.Type(); {
	case a.Order()&dir.order() != 0:
	case t == core.Bit:
		i = scan(in, a, core.Bool(dir == down)) % a.Count()
	case t == core.F64:
		i = extremeDouble(in, a, dir)
	default:
		lo, span := flatColumn(a).bounds()
		if dir == down {
			lo += span
		}
		if a.Type().IsChar() {
			i = scan(in, a, core.Char(rune(lo)))
		} else {
			i = scan(in, a, core.Int(int(lo)))
		}
	}
	return in.Done1(core.Int(i), x)
}

func extremeDouble(in *core.Instance, a *core.Array, dir direction) int {
	numbers := a.Float64s()
	switch lo, hi := elem.Bounds(numbers); {
	case lo == lo && dir == up:
		return scan(in, a, core.Num(lo))
	case lo == lo:
		return scan(in, a, core.Num(hi))
	}
	best := 0
	for i, f := range numbers {
		if dir.apply(compareAtom(core.Num(f), core.Num(numbers[best]))) < 0 {
			best = i
		}
	}
	return best
}
