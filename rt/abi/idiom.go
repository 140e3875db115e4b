package abi

// Primitives of whose result only a part is wanted. One that stands for a primitive gives something
// whose first element is that of its result: the element itself or, if there is none, the empty result.

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/fuse"
	"github.com/bqnc/bqnc/internal/primitive/search"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

func hasElements(v Value) bool { return !v.IsArray() || v.Array().Count() > 0 }

// FirstGradeUp stands for ⍋x.
func FirstGradeUp(in *Instance, x Value) Value {
	if !hasElements(x) {
		return search.GradeUp(in, x)
	}
	return search.FirstGradeUp(in, x)
}

// FirstGradeDown stands for ⍒x.
func FirstGradeDown(in *Instance, x Value) Value {
	if !hasElements(x) {
		return search.GradeDown(in, x)
	}
	return search.FirstGradeDown(in, x)
}

// FirstIndexOf stands for w⊐x.
func FirstIndexOf(in *Instance, w, x Value) Value {
	if !hasElements(x) {
		return search.IndexOf(in, w, x)
	}
	return search.FirstIndexOf(in, w, x)
}

// FirstMemberOf stands for w∊x.
func FirstMemberOf(in *Instance, w, x Value) Value {
	if !hasElements(w) {
		return search.MemberOf(in, w, x)
	}
	return search.FirstMemberOf(in, w, x)
}

// IndexOfOne stands for w⊐<x.
func IndexOfOne(in *Instance, w, x Value) Value { return search.IndexOfOne(in, w, x) }

// MemberOfOne stands for (<w)∊x.
func MemberOfOne(in *Instance, w, x Value) Value { return search.MemberOfOne(in, w, x) }

// IsMedium reports whether the array a, which it only reads, has a size at which a Chain gains nothing.
func IsMedium(_ *Instance, a Value) bool { return fuse.IsMedium(a.Array()) }

// FirstIndices stands for /x.
func FirstIndices(in *Instance, x Value) Value {
	if isMask(x) {
		for k, word := range x.Array().Words() {
			if i := 64*k + bits.TrailingZeros64(word); word != 0 && i < x.Array().Count() {
				return in.Done1(core.Int(i), x)
			}
		}
	}
	return structure.Indices(in, x)
}

// ReverseRows is ⌽x, but leaves a list as it is. LastOrFirst then completes ⊑⌽x.
func ReverseRows(in *Instance, x Value) Value {
	if HasRank(x, 1) {
		return x
	}
	return structure.Reverse(in, x)
}

// LastOrFirst returns the last element of a list, and otherwise ⊑x.
func LastOrFirst(in *Instance, x Value) Value {
	if HasRank(x, 1) && x.Array().Count() > 0 {
		return in.Done1(in.Element(x.Array(), x.Array().Count()-1), x)
	}
	return structure.First(in, x)
}

// PickTransposed returns i⊑⍉x.
func PickTransposed(in *Instance, i, x Value) Value {
	i.Hold()
	x.Hold()
	swapped, ok := swapIndices(in, i, x)
	if !ok {
		transposed := structure.Transpose(in, x.Unhold())
		return structure.Pick(in, i.Unhold(), transposed)
	}
	in.Release(i)
	return structure.Pick(in, swapped, x.Unhold())
}

// swapIndices returns i with its pairs reversed, if it is one pair or a few that are then indices of the table x.
func swapIndices(in *Instance, i, x Value) (Value, bool) {
	swap := func(pair Value) (Value, bool) {
		if !isPoint(pair, 2) {
			return Value{}, false
		}
		p := Row2(pair, 0)
		if _, ok := tablePlace(p.Y, p.X, x); !ok {
			return Value{}, false
		}
		return in.Pair(p.Y, p.X).Value(), true
	}
	a := i.Array()
	if !i.IsArray() || a.Type() != core.Boxed || a.Count() == 0 || a.Count() > LengthOf(x) {
		return swap(i)
	}
	out := in.NewLike(core.Boxed, a)
	for k, pair := range a.Values() {
		swapped, ok := swap(pair)
		if !ok {
			return Value{}, false
		}
		out.Init(k, swapped)
	}
	return out.Value(), true
}

// CountIndices returns ≠/x.
func CountIndices(in *Instance, x Value) int {
	if isMask(x) {
		sum, _ := arith.Fold(in, '+', core.Nothing, x)
		return int(sum.Num())
	}
	return lengthOfResult(in, structure.Indices(in, x))
}

// CountKept returns ≠w/x.
func CountKept(in *Instance, w, x Value) int {
	if !isMask(w) || !HasLength(x, w.Array().Count()) {
		return lengthOfResult(in, structure.Replicate(in, w, x))
	}
	w.Hold()
	in.Drop(x)
	return CountIndices(in, w.Unhold())
}

func isMask(v Value) bool {
	return HasRank(v, 1) && v.Array().Type() == core.Bit && v.Array().Count() > 0
}

func lengthOfResult(in *Instance, v Value) int {
	n := LengthOf(v)
	in.Drop(v)
	return n
}
