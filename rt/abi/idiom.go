package abi

// Each of these gives something whose first element is that of a primitive's
// result: the element itself or, if there is none, the empty result.

import (
	"github.com/bqnc/bqnc/internal/primitive/fuse"
	"github.com/bqnc/bqnc/internal/primitive/search"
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
