// Structural primitives on every cell of an array at once.
//
//	≠ = ≢ ⥊ ≍ ⊢ ⊣        from the shape
//	<                    the array itself as rows, or slices
//	⌽ » « ⍉ ↑ ↓ ↕ / ∾ ≍   the primitive's own code, along a later axis
//	⊏ ⊑                  columns
//	anything else        apply it once to a cell of positions, and move every cell the same way

package structure

import (
	"slices"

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
	switch f {
	case '⊢', '⊣':
		return a.Value()
	case '⥊':
		if len(cell) == 1 {
			return a.Value()
		}
		return reshaped(in, a, frame, []int{core.Product(cell)}).Value()
	case '≍':
		if n := a.Count(); a.Rank() == 1 {
			out := asList(in, a)
			in.SetTable(out, n, 1)
			return out.Value()
		}
		var buffer [few]int
		shape := sized(buffer[:], a.Rank()+1)
		for i, n := range a.Shape() {
			shape[i+min(1, max(0, i+1-k))] = n
		}
		shape[k] = 1
		out := asList(in, a)
		in.SetShape(out, shape...)
		return out.Value()
	case '<':
		return encloseCells(in, a, k)
	case '≠':
		return sameForAll(in, a, k, core.Int(core.Product(cell[:min(1, len(cell))])))
	case '=':
		return sameForAll(in, a, k, core.Int(len(cell)))
	case '≢':
		return sameForAll(in, a, k, in.Ints(cell...))
	case '⍉':
		if len(cell) > 1 && plansPay(a, k) {
			return planned(in, a, k, core.Nothing, func(in *core.Instance, _, x core.Value) core.Value { return Transpose(in, x) })
		}
		return turnAxes(in, a, k, 1)
	case '⊑':
		return pickInCells(in, a, k, 0)
	}
	switch {
	case len(cell) == 0:
	case f == '»':
		return nudge(in, "»𝕩", a.Value(), k, 1)
	case f == '«':
		return nudge(in, "«𝕩", a.Value(), k, -1)
	case f == '⊏':
		return cellInCells(in, a, k, 0)
	case f == '⌽':
		return reverseAlong(in, a, k)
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
		return reshapeCells(in, w, a, k)
	case f == '↑':
		return takeAxes(in, takeOp, w, a, k, false)
	case f == '↓':
		return takeAxes(in, dropOp, w, a, k, true)
	case rank == 0:
	case f == '⌽' && countOf(w) <= rank:
		return rotate(in, rotateOp, w, x, k, 1)
	case f == '»':
		return shift(in, "𝕨»𝕩", w, x, k, 1)
	case f == '«':
		return shift(in, "𝕨«𝕩", w, x, k, -1)
	case f == '⊏' && w.IsNum():
		return cellInCells(in, a, k, place(selectOp, w, a.Shape()[k]))
	case f == '⊏' && (!w.IsArray() || !nested(w.Array())):
		return selectInCells(in, in.ToArray(w), a, k)
	case f == '⊏':
		return planned(in, a, k, w, Select)
	case f == '/' && (!w.IsArray() || w.Array().Count() > 0 && !nested(w.Array())):
		return replicateAlong(in, w, a, k)
	case f == '/':
		return planned(in, a, k, w, Replicate)
	case f == '↕' && w.IsNum() && (isShort(a) || a.Shape()[k] > maxPlanned):
		return windows(in, w, a, k)
	case f == '↕':
		return planned(in, a, k, w, Windows)
	case f == '⍉' && plansPay(a, k):
		return planned(in, a, k, w, ReorderAxes)
	case f == '⍉':
		return reorderCells(in, w, a, k)
	}
	return core.Nothing
}

// reshapeCells consumes w and a, unless it returns Nothing.
func reshapeCells(in *core.Instance, w core.Value, a *core.Array, k int) core.Value {
	frame, c := a.Shape()[:k], core.Product(a.Shape()[k:])
	n, ok := w.Int()
	var out *core.Array
	switch {
	case !ok || uint(n) > maxLength || n > c && c > 1:
		return planned(in, a, k, w, Reshape)
	case c == 1:
		out = repeated(in, a, 1, n)
	default:
		out = columns(in, a, core.Product(frame), c, 0, n)
	}
	in.SetShapeJoined(out, frame, []int{n})
	in.DropArray(a)
	return out.Value()
}

// sameForAll consumes a and v, and returns v for each cell of a, merged.
func sameForAll(in *core.Instance, a *core.Array, k int, v core.Value) core.Value {
	out := ForEachCell(in, v, a.Shape()[:k])
	in.DropArray(a)
	return out
}

// ForEachCell consumes v, and returns it as each cell of a frame that has some.
func ForEachCell(in *core.Instance, v core.Value, frame []int) core.Value {
	if len(frame) == 1 && !v.IsArray() {
		return cycled(in, v, frame[0], false).Value()
	}
	var buffer [few]int
	shape := append(append(buffer[:0], frame...), shapeOf(v)...)
	out := cycled(in, v, core.Product(shape), false)
	in.SetShape(out, shape...)
	return out.Value()
}

// encloseCells consumes a.
func encloseCells(in *core.Instance, a *core.Array, k int) core.Value {
	var buffer [few]int
	frame, cell := append(buffer[:0], a.Shape()[:k]...), a.Shape()[k:]
	n, c := core.Product(frame), core.Product(cell)
	var out *core.Array
	if n >= core.MinPacked {
		if k > 1 {
			a = withLength(in, asList(in, a), n, cell)
		}
		out = in.Pack(a)
	} else {
		src := a
		if c < 2*core.MinPacked {
			src = sliceable(in, a)
		}
		out = in.New(core.Boxed, n)
		for i, values := 0, out.Values(); i < n; i++ {
			part := piece(in, src, i*c, c)
			part.SetCellShape(cell)
			values[i] = part.Hold().Value()
		}
		discard(in, src, a)
		in.DropArray(a)
	}
	in.SetShape(out, frame...)
	return out.Value()
}

// pickInCells consumes a and returns element at of each cell, merged.
func pickInCells(in *core.Instance, a *core.Array, k, at int) core.Value {
	frame := a.Shape()[:k]
	out := columns(in, a, core.Product(frame), core.Product(a.Shape()[k:]), at, 1)
	in.SetShape(out, frame...)
	in.DropArray(a)
	if out.Type() == core.Boxed {
		in.ClearFill(out)
		out = in.Squeeze(out)
	}
	return mergeAs(in, "𝔽˘", out.Value())
}

// columns returns a list of width elements, from index from, of each row of n.
func columns(in *core.Instance, a *core.Array, rows, n, from, width int) *core.Array {
	if width == n {
		return in.Slice(a, 0, a.Count())
	} else if movesSlots(a, rows*width) {
		k := a.SlotSize()
		return in.Repack(columns(in, a.Slots(), rows, n*k, from*k, width*k), a)
	}
	if isShort(a) && width > 0 && !a.IsPacked() {
		var positions order
		positions.progression(width, from, 1)
		positions.repeat(width, rows, n)
		return rearranged(in, a, positions[:rows*width])
	}
	out := newFrom(in, a, rows*width)
	copyRows(out, 0, width, a, from, n, width, rows)
	return out
}

// cellInCells consumes a, and selects one index along axis k.
func cellInCells(in *core.Instance, a *core.Array, k, at int) core.Value {
	shape := a.Shape()
	rows, n, c := around(shape, k)
	out := columns(in, a, rows, n*c, at*c, c)
	if len(shape) > 2 {
		in.SetShapeJoined(out, shape[:k], shape[k+1:])
	}
	in.DropArray(a)
	return out.Value()
}

// selectInCells consumes w and a.
func selectInCells(in *core.Instance, w, a *core.Array, k int) core.Value {
	index, shape := indexArray(in, selectOp, "𝕨", w), a.Shape()
	rows, n, c := around(shape, k)
	checkRange(selectOp, index, n)
	out := selectAxis(in, a, rows, n, c, index)
	if index.Rank() == 1 {
		withAxis(in, out, shape, k, index.Count())
	} else {
		var buffer [few]int
		in.SetShapeJoined(out, append(append(buffer[:0], shape[:k]...), index.Shape()...), shape[k+1:])
	}
	discard(in, index, w)
	return done(in, out, w, a)
}

// maxPlanned is the size of cell up to which a plan pays for itself on any number of cells.
const maxPlanned = 32

// plansPay reports whether the cells of a, after a frame of k axes, are so small and many that a plan beats a strided block.
func plansPay(a *core.Array, k int) bool {
	c := core.Product(a.Shape()[k:])
	return c <= maxPlanned && a.Count() >= max(16*c, 2*maxShort)
}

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
	if !padded && (a.IsPacked() || runs*4 > width && runs > 2 || runs > 1 && flat && size <= 16) {
		index := in.New(indexType(c), width)
		for i := range width {
			index.Init(i, core.Int(intAt(plan, i)-1))
		}
		out := selectAxis(in, a, rows, c, 1, index)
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

// RotateCells is JoinCells for 𝕨⌽𝕩, where w has one integer for each cell of x.
func RotateCells(in *core.Instance, w, x core.Value, frameRank int) (core.Value, bool) {
	amounts, a := w.Array(), x.Array()
	if !sameFrame(w, x, frameRank) || amounts.Rank() != frameRank || !amounts.Type().IsInt() || a.Rank() == frameRank || a.Count() == 0 {
		return core.Value{}, false
	}
	_, n, c := around(a.Shape(), frameRank)
	out := rotatedEach(in, a, amounts, n, c)
	out.SetShapeOf(a)
	return done(in, out, amounts, a), true
}

func sameFrame(w, x core.Value, k int) bool {
	ws, xs := shapeOf(w), shapeOf(x)
	return k > 0 && k <= min(len(ws), len(xs)) && slices.Equal(ws[:k], xs[:k]) && !slices.Contains(xs[:k], 0)
}

// JoinToCells is 𝕨∾𝕩, or 𝕨≍𝕩 if couple, on each cell of w after a frame of frameRank axes, with all
// of x. It reports false, and consumes nothing, if w has no such cells.
func JoinToCells(in *core.Instance, w, x core.Value, frameRank int, couple bool) (core.Value, bool) {
	if !sameFrame(w, w, frameRank) {
		return core.Value{}, false
	}
	return joinCells(in, w, x, frameRank, 0, couple), true
}
