// Transpose, Reorder Axes and their inverses. Each is one strided block, in which
// copyBlock merges the axes that stay together and transposes the rest by tiles.
// A narrow table of bits goes by way of bytes.

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Transpose is ⍉𝕩.
func Transpose(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return Enclose(in, x)
	}
	return turnAxes(in, x.Array(), 0, 1)
}

// TransposeInverse is ⍉⁼𝕩.
func TransposeInverse(in *core.Instance, x core.Value) core.Value {
	a := needArray("⍉⁼𝕩", x)
	return turnAxes(in, a, 0, a.Rank()-1)
}

// turnAxes consumes a, and moves k axes, from axis first on, to the end.
func turnAxes(in *core.Instance, a *core.Array, first, k int) core.Value {
	moving := a.Rank() - first
	if moving <= 1 {
		return a.Value()
	}
	if a.Rank() == 2 && a.Count() > 0 {
		rows, columns := a.Shape()[0], a.Shape()[1]
		var out *core.Array
		switch {
		case min(rows, columns) == 1:
			out = asList(in, a)
		case isShort(a):
			var positions order
			positions.progression(rows, 0, columns)
			positions.repeat(rows, columns, 1)
			out = rearranged(in, a, positions[:a.Count()])
			in.DropArray(a)
		case min(rows, columns) <= 5 && widens(a):
			out = in.Widen(turnAxes(in, in.Widen(a, core.I8), 0, 1).Array(), core.Bit)
		case a.Type() != core.Boxed:
			out = in.New(a.Type(), a.Count())
			transposeFlat(out, a, move.Matrix{DstStride: rows, SrcStride: columns, Rows: rows, Columns: columns}, 1)
			in.DropArray(a)
		default:
			out = gathered(in, a, 0, block{{1, 1, 1}, {rows, 1, columns}, {columns, rows, 1}}, a.Count())
			in.DropArray(a)
		}
		in.SetTable(out, columns, rows)
		return out.Value()
	}
	var buffer [few]int
	targets := sized(buffer[:], a.Rank())
	for i := range targets {
		if targets[i] = i; i >= first+k {
			targets[i] -= k
		} else if i >= first {
			targets[i] += moving - k
		}
	}
	return reorder(in, a, targets)
}

// ReorderAxes is 𝕨⍉𝕩.
func ReorderAxes(in *core.Instance, w, x core.Value) core.Value {
	a := in.ToArray(x)
	if axes := w.Array(); isList(w) && axes.Count() <= min(a.Rank(), 2) && (axes.Type().IsInt() || axes.Count() == 0) {
		switch n := axes.Count(); {
		case n == 0 || axes.IntAt(0) == 0 && axes.IntAt(n-1) == n-1:
			return in.Done1(a.Value(), w)
		case a.Rank() == 2 && axes.IntAt(0) == 1 && axes.IntAt(n-1) == 2-n:
			w.Hold()
			return in.Done1(turnAxes(in, a, 0, 1), w.Unhold())
		}
	}
	if k, ok := w.Int(); ok && k < a.Rank() && (k == 0 || k == a.Rank()-1 && k > 0) {
		return turnAxes(in, a, a.Rank()-1-k, 1)
	}
	var buffer [few]int
	targets := axisTargets(buffer[:0], "𝕨⍉𝕩", w, a.Shape())
	w.Hold()
	return in.Done1(reorder(in, a, targets), w.Unhold())
}

// ReorderAxesInverse is 𝕨⍉⁼𝕩.
func ReorderAxesInverse(in *core.Instance, w, x core.Value) core.Value {
	const op = "𝕨⍉⁼𝕩"
	a := needArray(op, x)
	targets := axisTargets(nil, op, w, a.Shape())
	sources := make([]int, len(targets))
	for i := range sources {
		if sources[i] = slices.Index(targets, i); sources[i] < 0 {
			refuse(op, "𝕨 must have no repeated axis", w)
		}
	}
	w.Hold()
	return in.Done1(reorder(in, a, sources), w.Unhold())
}

// reorderCells consumes w and a, and is ReorderAxes on each cell after a frame of k axes.
func reorderCells(in *core.Instance, w core.Value, a *core.Array, k int) core.Value {
	var buffer, cellBuffer [few]int
	targets := buffer[:0]
	for i := range k {
		targets = append(targets, i)
	}
	for _, target := range axisTargets(cellBuffer[:0], "𝕨⍉𝕩", w, a.Shape()[k:]) {
		targets = append(targets, k+target)
	}
	w.Hold()
	return in.Done1(reorder(in, a, targets), w.Unhold())
}

// axisTargets appends the result axis for each axis of shape: those in w, then the ones that it leaves out.
func axisTargets(targets []int, op string, w core.Value, shape []int) []int {
	rank := len(shape)
	for i := range axesOf(op, w, shape) {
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
	for i, stride := range strides(strideBuffer[:], a.Shape()) {
		k := targets[i]
		for len(shape) <= k {
			shape, from = append(shape, maxLength), append(from, 0)
		}
		shape[k], from[k], moved = min(shape[k], a.Shape()[i]), from[k]+stride, moved || k != i
	}
	if !moved {
		return a.Value()
	}
	out := strided(in, a, shape, from)
	in.DropArray(a)
	return out.Value()
}
