// Finding one value, and the idioms that need no more.
// Each idiom consumes its arguments, and leaves unusual ones to the primitives it stands for.

package search

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// scan is findValue with no table.
func scan(in *core.Instance, a *core.Array, v core.Value) int {
	if !a.Fits(v) {
		return a.Count()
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

// first returns ⊑v, which v still holds, if there is one.
func first(v core.Value) (core.Value, bool) {
	switch {
	case !v.IsArray():
		return v, true
	case v.Array().Count() == 0:
		return v, false
	}
	return v.Array().At(0), true
}

// FirstIndexOf is ⊑𝕨⊐𝕩.
func FirstIndexOf(in *core.Instance, w, x core.Value) core.Value {
	if v, ok := first(x); ok && isList(w) {
		return in.Done2(core.Int(findValue(in, w.Array(), v)), w, x)
	}
	return structure.First(in, IndexOf(in, w, x))
}

// FirstMemberOf is ⊑𝕨∊𝕩.
func FirstMemberOf(in *core.Instance, w, x core.Value) core.Value {
	if v, ok := first(w); ok && isList(x) {
		return in.Done2(core.Bool(findValue(in, x.Array(), v) < x.Array().Count()), w, x)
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
	switch a.Type() {
	case core.Bit:
		i = scan(in, a, core.Bool(dir == down)) % a.Count()
	case core.F64:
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
