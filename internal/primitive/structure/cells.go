// Structural primitives on every cell of an array at once.
//
//	≠ = ≢ ⥊ ≍ ⊢ ⊣ <      from the shape, or by slicing
//	⌽ » « ⍉              the primitive's own code, along a later axis
//	∾ ≍ on two arrays     two strided copies
//	anything else        apply it once to a cell of positions, and move every cell the same way

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Cells applies the primitive with glyph f to each cell of x after a frame of
// frameRank axes. w is Nothing, or the left argument for every cell. It reports
// false, and consumes nothing, if it has no form for these arguments.
func Cells(in *core.Instance, f rune, w, x core.Value, frameRank int) (core.Value, bool) {
	if !x.IsArray() || frameRank <= 0 || frameRank > x.Array().Rank() || x.Array().Count() == 0 {
		return core.Value{}, false
	}
	var out core.Value
	if w.IsNothing() {
		out = monadicCells(in, f, x.Array(), frameRank)
	} else {
		out = dyadicCells(in, f, w, x.Array(), frameRank)
	}
	return out, !out.IsNothing()
}

// monadicCells returns Nothing if it has no form.
func monadicCells(in *core.Instance, f rune, a *core.Array, k int) core.Value {
	frame, cell := a.Shape()[:k], a.Shape()[k:]
	c := core.Product(cell)
	switch f {
	case '⊢', '⊣':
		return a.Value()
	case '⥊':
		return reshaped(in, a, frame, []int{c}).Value()
	case '≍':
		return reshaped(in, a, append(slices.Clip(frame), 1), cell).Value()
	case '<':
		return encloseCells(in, a, k)
	case '≠':
		return sameForAll(in, a, k, core.Int(core.Product(cell[:min(1, len(cell))])))
	case '=':
		return sameForAll(in, a, k, core.Int(len(cell)))
	case '≢':
		return sameForAll(in, a, k, in.Ints(cell...))
	case '⍉':
		if c <= maxPlanned && len(cell) > 1 {
			return planned(in, a, k, core.Nothing, func(in *core.Instance, _, x core.Value) core.Value { return Transpose(in, x) })
		}
		return turnAxes(in, a, k, 1)
	case '⊑':
		return pickInCells(in, a, k, 0)
	}
	switch {
	case len(cell) == 0:
	case f == '»':
		return nudge(in, a, k, 1)
	case f == '«':
		return nudge(in, a, k, -1)
	case f == '⊏':
		return selectInCells(in, in.Enclose(core.Num(0)), a, k)
	case f == '⌽':
		return reverseCells(in, a, k)
	}
	return core.Nothing
}

// dyadicCells returns Nothing if it has no form.
func dyadicCells(in *core.Instance, f rune, w core.Value, a *core.Array, k int) core.Value {
	x, rank := a.Value(), a.Rank()-k
	switch {
	case f == '⊢':
		return in.Done1(x, w)
	case f == '∾':
		return joinCells(in, w, x, 0, k, false)
	case f == '≍':
		return joinCells(in, w, x, 0, k, true)
	case f == '⊑' && (!w.IsArray() || !nested(w.Array())):
		at := position(pickOp, w, a.Shape()[k:])
		w.Hold()
		return in.Done1(pickInCells(in, a, k, at), w.Unhold())
	case f == '⥊':
		return planned(in, a, k, w, Reshape)
	case f == '↑':
		return planned(in, a, k, w, Take)
	case f == '↓':
		return planned(in, a, k, w, Drop)
	case rank == 0:
	case f == '⌽' && countOf(w) <= rank:
		return rotate(in, "𝕨⌽𝕩", w, x, k, 1)
	case f == '»':
		return shift(in, "𝕨»𝕩", w, x, k, 1)
	case f == '«':
		return shift(in, "𝕨«𝕩", w, x, k, -1)
	case f == '⊏' && (!w.IsArray() || !nested(w.Array())):
		return selectInCells(in, in.ToArray(w), a, k)
	case f == '⊏':
		return planned(in, a, k, w, Select)
	case f == '/' && w.IsNum():
		return repeatInCells(in, natural(replicateOp, "𝕨", w), a, k)
	case f == '/':
		return planned(in, a, k, w, Replicate)
	case f == '↕':
		return planned(in, a, k, w, Windows)
	case f == '⍉':
		return planned(in, a, k, w, ReorderAxes)
	}
	return core.Nothing
}

// repeatInCells consumes a, and repeats each of its cells below axis k.
func repeatInCells(in *core.Instance, count int, a *core.Array, k int) core.Value {
	var buffer [few]int
	shape := append(buffer[:0], a.Shape()...)
	shape[k] = times(count, shape[k])
	out := repeated(in, a, core.Product(shape[k+1:]), count)
	in.SetShape(out, shape...)
	in.DropArray(a)
	return out.Value()
}

// sameForAll consumes a and v, and returns v for each cell of a, merged.
func sameForAll(in *core.Instance, a *core.Array, k int, v core.Value) core.Value {
	shape := slices.Concat(a.Shape()[:k], shapeOf(v))
	out := cycled(in, v, core.Product(shape), false)
	in.SetShape(out, shape...)
	in.DropArray(a)
	return out.Value()
}

// encloseCells consumes a.
func encloseCells(in *core.Instance, a *core.Array, k int) core.Value {
	out, c := in.NewShaped(core.Boxed, a.Shape()[:k]...), core.Product(a.Shape()[k:])
	for i := range out.Count() {
		out.Init(i, in.Cell(a, a.Rank()-k, c, i).Value())
	}
	in.DropArray(a)
	return out.Value()
}

// pickInCells consumes a and returns element at of each cell, merged.
func pickInCells(in *core.Instance, a *core.Array, k, at int) core.Value {
	out := in.NewShaped(a.Type(), a.Shape()[:k]...)
	copyRows(out, 0, 1, a, at, core.Product(a.Shape()[k:]), 1, out.Count())
	in.DropArray(a)
	if out.Type() == core.Boxed {
		out = in.Squeeze(out)
	}
	return mergeAs(in, "𝔽˘", out.Value())
}

// selectInCells consumes w and a.
func selectInCells(in *core.Instance, w, a *core.Array, k int) core.Value {
	index := indexArray(in, selectOp, "𝕨", w)
	checkRange(selectOp, index, a.Shape()[k])
	var out *core.Array
	if n := a.Shape()[k]; index.Count() == 1 {
		c, at := core.Product(a.Shape()[k+1:]), place(selectOp, index.At(0), n)
		out = newFrom(in, a, a.Count()/n)
		copyRows(out, 0, c, a, at*c, n*c, c, out.Count()/c)
	} else {
		out = selectAxis(in, a, a.Shape(), k, index)
	}
	var buffer [few]int
	in.SetShapeJoined(out, append(append(buffer[:0], a.Shape()[:k]...), index.Shape()...), a.Shape()[k+1:])
	discard(in, index, w)
	return in.Done2(out.Value(), w.Value(), a.Value())
}

// reverseCells consumes a.
func reverseCells(in *core.Instance, a *core.Array, k int) core.Value {
	n, c := a.Shape()[k], core.Product(a.Shape()[k+1:])
	width, rows := n*c, a.Count()/(n*c)
	var out *core.Array
	switch size, flat := cellBytes(a, c); {
	case flat && n*size >= 512:
		out = newTwin(in, a)
		for at := 0; at < rows*n*size; at += n * size {
			move.Reverse(out.Bytes()[at:at+n*size], a.Bytes()[at:at+n*size], size)
		}
	case c == 1 && n > 16 && a.Type() != core.Boxed:
		back := Reverse(in, in.Slice(a.Hold(), 0, a.Count()).Value()).Array()
		out = newTwin(in, a.Unhold())
		copyRows(out, 0, width, back, a.Count()-width, -width, width, rows)
		in.DropArray(back)
	default:
		index := Reverse(in, counting(in, n).Value()).Array()
		out = selectAxis(in, a, a.Shape(), k, index)
		out.SetShapeOf(a)
		in.DropArray(index)
	}
	in.DropArray(a)
	return out.Value()
}

// maxPlanned is the size of cell up to which a plan pays for itself on any number of cells.
const maxPlanned = 32

// planned consumes w and a, and applies f to each cell by applying it once to
// the cell's positions, counted from 1 so that a fill shows as 0. It returns
// Nothing if the cells are so large and few that calls on each are faster.
func planned(in *core.Instance, a *core.Array, k int, w core.Value, f func(in *core.Instance, w, x core.Value) core.Value) core.Value {
	frame, cell := a.Shape()[:k], a.Shape()[k:]
	rows, c := core.Product(frame), core.Product(cell)
	if c > maxPlanned*rows {
		return core.Nothing
	}
	positions := cut(in, counting(in, c+1), 1, c)
	in.SetShape(positions, cell...)
	plan := f(in, w.Hold(), positions.Value()).Array()
	out := follow(in, plan, a, rows, c)
	in.SetShapeJoined(out, frame, plan.Shape())
	in.DropArray(plan)
	return in.Done2(out.Value(), w.Unhold(), a.Value())
}

// follow returns a list with the elements that plan names from each of the rows of a.
func follow(in *core.Instance, plan, a *core.Array, rows, c int) *core.Array {
	width := plan.Count()
	runs, padded := 0, false
	for i := 0; i < width; runs++ {
		padded = padded || intAt(plan, i) == 0
		i = runEnd(plan, i)
	}
	size, flat := cellBytes(a, c)
	if !padded && (runs*4 > width && runs > 2 || runs > 1 && flat && size <= 16) {
		index := in.New(indexType(c), width)
		for i := range width {
			index.Init(i, core.Int(intAt(plan, i)-1))
		}
		out := selectAxis(in, a, []int{rows, c}, 1, index)
		in.DropArray(index)
		return out
	}
	out := newFrom(in, a, times(rows, width))
	if padded && out.Type() != core.Boxed {
		pad(in, out, 0, out.Count(), a)
	}
	for start, end := 0, 0; start < width; start = end {
		end = runEnd(plan, start)
		if from := intAt(plan, start); from > 0 {
			copyRows(out, start, width, a, from-1, c, end-start, rows)
		} else if out.Type() == core.Boxed {
			padRows(in, out, start, width, end-start, rows, a)
		}
	}
	return out
}

// runEnd returns the end of the consecutive positions, or the fills, that start at element i of plan.
func runEnd(plan *core.Array, i int) int {
	want := intAt(plan, i)
	for step := min(want, 1); i < plan.Count() && intAt(plan, i) == want; i++ {
		want += step
	}
	return i
}

// JoinCells is 𝕨∾𝕩 on the cells of two arrays that follow one frame of frameRank
// axes. It reports false, and consumes nothing, if they have no such frame.
func JoinCells(in *core.Instance, w, x core.Value, frameRank int) (core.Value, bool) {
	if !sameFrame(w, x, frameRank) {
		return core.Value{}, false
	}
	return joinCells(in, w, x, frameRank, frameRank, false), true
}

// CoupleCells is JoinCells for 𝕨≍𝕩.
func CoupleCells(in *core.Instance, w, x core.Value, frameRank int) (core.Value, bool) {
	if !sameFrame(w, x, frameRank) {
		return core.Value{}, false
	}
	return joinCells(in, w, x, frameRank, frameRank, true), true
}

func sameFrame(w, x core.Value, k int) bool {
	ws, xs := shapeOf(w), shapeOf(x)
	return k > 0 && k <= min(len(ws), len(xs)) && slices.Equal(ws[:k], xs[:k]) && !slices.Contains(xs[:k], 0)
}

// joinCells consumes w and x, whose frames have wk and xk axes. One with none is used for every cell.
func joinCells(in *core.Instance, w, x core.Value, wk, xk int, couple bool) core.Value {
	left, right := in.ToArray(w), in.ToArray(x)
	frame, ws, xs := right.Shape()[:xk], left.Shape()[wk:], right.Shape()[xk:]
	if xk == 0 {
		frame = left.Shape()[:wk]
	}
	length, cell := 2, xs
	if couple {
		checkCouple(ws, xs)
	} else {
		length, cell = joinedShape("𝕨∾𝕩", ws, xs)
	}
	rows, m, n := core.Product(frame), core.Product(ws), core.Product(xs)
	out := newCombined(in, typeSet(0).with(w).with(x), times(rows, m+n), w, x)
	var buffer [few]int
	in.SetShapeJoined(out, append(append(buffer[:0], frame...), length), cell)
	if out.Count() > 0 {
		a, b := converted(in, left, out.Type()), converted(in, right, out.Type())
		if size, flat := cellBytes(out, m); flat && m == n && wk == xk {
			move.Zip(out.Bytes(), a.Bytes(), b.Bytes(), size)
		} else {
			copyRows(out, 0, m+n, a, 0, min(wk, 1)*m, m, rows)
			copyRows(out, m, m+n, b, 0, min(xk, 1)*n, n, rows)
		}
		discard(in, a, left)
		discard(in, b, right)
	}
	return in.Done2(out.Value(), left.Value(), right.Value())
}

// JoinToCells is 𝕨∾𝕩, or 𝕨≍𝕩 if couple, on each cell of w after a frame of frameRank axes, with all
// of x. It reports false, and consumes nothing, if w has no such cells.
func JoinToCells(in *core.Instance, w, x core.Value, frameRank int, couple bool) (core.Value, bool) {
	if !sameFrame(w, w, frameRank) {
		return core.Value{}, false
	}
	return joinCells(in, w, x, frameRank, 0, couple), true
}
