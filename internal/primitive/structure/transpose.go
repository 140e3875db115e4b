// Transpose, Reorder Axes and their inverses. Each is one strided block, in which
// copyBlock merges the axes that stay together and transposes the rest by tiles.

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Transpose is ⍉𝕩.
func Transpose(in *core.Instance, x core.Value) core.Value { return turnAxes(in, in.ToArray(x), 0, 1) }

// TransposeInverse is ⍉⁼𝕩.
func TransposeInverse(in *core.Instance, x core.Value) core.Value {
	a := needArray("⍉⁼𝕩", x)
	return turnAxes(in, a, 0, a.Rank()-1)
}

// turnAxes consumes a, and moves k axes, from axis first on, to the end.
func turnAxes(in *core.Instance, a *core.Array, first, k int) core.Value {
	if a.Rank() == 2 && first == 0 && a.Count() > 0 && a.Type() != core.Boxed {
		rows, columns := a.Shape()[0], a.Shape()[1]
		if min(rows, columns) == 1 {
			return reshaped(in, a, []int{columns, rows}, nil).Value()
		}
		if a.Count() <= maxShort && a.Type() != core.Bit {
			var positions order
			for c, at := 0, 0; c < columns; c++ {
				for from := c; from < a.Count(); from, at = from+columns, at+1 {
					positions[at%maxShort] = uint8(from)
				}
			}
			out := rearranged(in, a, positions[:a.Count()])
			in.SetShape(out, columns, rows)
			in.DropArray(a)
			return out.Value()
		}
		out := in.NewShaped(a.Type(), columns, rows)
		transposeFlat(out, a, move.Matrix{DstStride: rows, SrcStride: columns, Rows: rows, Columns: columns}, 1)
		in.DropArray(a)
		return out.Value()
	}
	var buffer [few]int
	targets, moving := buffer[:0], a.Rank()-first
	for i := range a.Rank() {
		if i >= first {
			i = first + (i-first+moving-k)%moving
		}
		targets = append(targets, i)
	}
	return reorder(in, a, targets)
}

// ReorderAxes is 𝕨⍉𝕩.
func ReorderAxes(in *core.Instance, w, x core.Value) core.Value {
	a := in.ToArray(x)
	var buffer [few]int
	targets := axisTargets(buffer[:0], "𝕨⍉𝕩", w, a)
	w.Hold()
	return in.Done1(reorder(in, a, targets), w.Unhold())
}

// ReorderAxesInverse is 𝕨⍉⁼𝕩.
func ReorderAxesInverse(in *core.Instance, w, x core.Value) core.Value {
	const op = "𝕨⍉⁼𝕩"
	a := needArray(op, x)
	targets := axisTargets(nil, op, w, a)
	sources := make([]int, len(targets))
	for i := range sources {
		if sources[i] = slices.Index(targets, i); sources[i] < 0 {
			refuse(op, "𝕨 must have no repeated axis", w)
		}
	}
	w.Hold()
	return in.Done1(reorder(in, a, sources), w.Unhold())
}

// axisTargets appends the result axis for each axis of a: those in w, then the ones that it leaves out.
func axisTargets(targets []int, op string, w core.Value, a *core.Array) []int {
	rank := a.Rank()
	for i := range leadingAxes(op, w, a) {
		k := integer(op, "𝕨", elementOf(w, i))
		if slices.Contains(targets, k) {
			rank--
		}
		targets = append(targets, k)
	}
	for _, k := range targets {
		if k < 0 || k >= rank {
			panic(core.Errorf("%s: 𝕨 is %s, but its axes must be from 0 to %d", op, w, rank-1))
		}
	}
	for k := range rank {
		if !slices.Contains(targets, k) {
			targets = append(targets, k)
		}
	}
	return targets
}

// reorder consumes a and sends each axis to its target, taking the diagonal of those that share one.
func reorder(in *core.Instance, a *core.Array, targets []int) core.Value {
	var shapeBuffer, fromBuffer, strideBuffer [few]int
	shape, from, moved := shapeBuffer[:0], fromBuffer[:0], false
	for i, stride := range strides(strideBuffer[:0], a.Shape()) {
		k := targets[i]
		for len(shape) <= k {
			shape, from = append(shape, maxLength), append(from, 0)
		}
		shape[k], from[k], moved = min(shape[k], a.Shape()[i]), from[k]+stride, moved || k != i
	}
	if !moved {
		return a.Value()
	}
	out := gather(in, a, shape, from)
	in.DropArray(a)
	return out.Value()
}
