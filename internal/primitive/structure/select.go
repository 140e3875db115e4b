// First Cell and Select.
//
//	one index          a slice
//	flat cells         move.Select, which checks the range as it goes
//	a few bits each    the same, by way of bytes
//	several axes       one axis at a time, those that shrink the array first

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const selectOp = "𝕨⊏𝕩"

// FirstCell is ⊏𝕩.
func FirstCell(in *core.Instance, x core.Value) core.Value {
	if !hasAxis(x) || x.Array().Len() == 0 {
		needAxis("⊏𝕩", x)
		refuse("⊏𝕩", "𝕩 must have a major cell", x)
	}
	return majorCell(in, x.Array(), 0)
}

// majorCell consumes a and returns i⊏a.
func majorCell(in *core.Instance, a *core.Array, i int) core.Value {
	cell, c := a.Shape()[1:], a.CellCount()
	out := cut(in, a, i*c, c)
	out.SetCellShape(cell)
	return out.Value()
}

// Select is 𝕨⊏𝕩.
func Select(in *core.Instance, w, x core.Value) core.Value {
	if index, a := w.Array(), x.Array(); w.IsArray() && isList(x) && index.Type().IsInt() {
		var out *core.Array
		if index.Type() == core.I8 && isShort(index) && isShort(a) {
			out = rearranged(in, a, index.Uint8s())
		}
		if out == nil {
			out = selectFromList(in, a, index)
		}
		out.SetShapeOf(index)
		return done(in, out, index, a)
	}
	if i, ok := w.Int(); ok && hasAxis(x) && uint(i) < uint(x.Array().Len()) {
		return majorCell(in, x.Array(), i)
	}
	return selectAny(in, w, x)
}

// selectFromList is selectCells for a list and integers of any type.
func selectFromList(in *core.Instance, a, index *core.Array) *core.Array {
	if index.Type() != core.Bit {
		return selectCells(in, a, a.Count(), 1, index)
	}
	if a.Type() == core.Bit && a.Count() >= 2 {
		out, no, yes := in.New(core.Bit, index.Count()), -uint64(a.IntAt(0)), -uint64(a.IntAt(1))
		words := out.Words()
		for i, word := range index.Words() {
			words[i] = no ^ word&(no^yes)
		}
		return out
	}
	if isShort(index) && isShort(a) && a.Count() >= 2 {
		var positions order
		return rearranged(in, a, positions.elements(index))
	}
	wide := in.Converted(index, core.I8)
	out := selectCells(in, a, min(a.Count(), 2), 1, wide)
	in.DropArray(wide)
	return out
}

func selectAny(in *core.Instance, w, x core.Value) core.Value {
	if w.IsArray() && nested(w.Array()) {
		return selectNested(in, w.Array(), needArray(selectOp, x))
	}
	a := needAxis(selectOp, x)
	if !w.IsArray() {
		return majorCell(in, a, place(selectOp, w, a.Len()))
	}
	if index, c := w.Array(), a.CellCount(); index.Type() == core.I8 && index.Rank() == 1 && isShort(index) && a.Len() <= maxShort && c > 0 {
		if out := rearrangedCells(in, a, a.Len(), c, index.Uint8s()); out != nil {
			return done(in, withLength(in, out, index.Count(), a.Shape()[1:]), index, a)
		}
	}
	index := indexArray(in, selectOp, "𝕨", w.Array())
	out := selectCells(in, a, a.Len(), a.CellCount(), index)
	if index.Rank() == 1 {
		withLength(in, out, index.Count(), a.Shape()[1:])
	} else {
		in.SetShapeJoined(out, index.Shape(), a.Shape()[1:])
	}
	discard(in, index, w.Array())
	return done(in, out, w.Array(), a)
}

// selectCells returns a list of the cells at index among the n of a, which have c elements each.
func selectCells(in *core.Instance, a *core.Array, n, c int, index *core.Array) *core.Array {
	count := times(index.Count(), c)
	if movesSlots(a, count) {
		return in.Repack(selectCells(in, a.Slots(), n, c*a.SlotSize(), index), a)
	} else if uint(c-2) < 7 && widens(a) && 2*count >= a.Count() {
		wide := in.Converted(a, core.I8)
		out := selectCells(in, wide, n, c, index)
		in.DropArray(wide)
		return in.Widen(out, core.Bit)
	}
	out := newFrom(in, a, count)
	selectInto(out, 0, a, 0, n, c, index)
	return out
}

// selectInto is selectCells from the cells that start at element from, into out at element to.
func selectInto(out *core.Array, to int, a *core.Array, from, n, c int, index *core.Array) {
	var ok bool
	switch index.Type() {
	case core.I8:
		ok = selectBy(out, to, a, from, n, c, index.Int8s())
	case core.I16:
		ok = selectBy(out, to, a, from, n, c, index.Int16s())
	case core.I32:
		ok = selectBy(out, to, a, from, n, c, index.Int32s())
	default:
		ok = selectBy(out, to, a, from, n, c, index.Float64s())
	}
	if !ok {
		checkRange(selectOp, index, n)
	}
}

func selectBy[I move.Index](out *core.Array, to int, a *core.Array, from, n, c int, index []I) bool {
	t := a.Type()
	size, flat := cellBytes(a, c)
	switch {
	case c == 0 || len(index) == 0:
		return false
	case flat:
		return move.Select(out.Bytes()[to<<t.LogBits()>>3:], a.Bytes()[from<<t.LogBits()>>3:], index, n, size)
	case c == 1 && t == core.Boxed && (!a.IsPacked() || len(index) >= n):
		return selectValues(out.Values()[to:], a.Values()[from:][:n], index)
	case c == 1 && t == core.Bit && (to|from)&63 == 0:
		return move.SelectBits(out.Words()[to>>6:], a.Words()[from>>6:], index, n)
	case t == core.Bit && c <= 512 && (to|from)&63 == 0:
		return move.SelectBitRows(out.Words()[to>>6:], a.Words()[from>>6:], index, n, c)
	}
	for i, at := range index {
		j, ok := move.Wrap(at, n)
		if !ok {
			return false
		}
		core.Copy(out, to+i*c, a, from+j*c, c)
	}
	return true
}

// selectValues copies a block of values before it holds them, so that the cache
// misses on src overlap, and then those on the elements.
func selectValues[I move.Index](dst, src []core.Value, index []I) bool {
	for len(index) > 0 {
		block := dst[:min(len(index), 256)]
		for i, at := range index[:len(block)] {
			j := int(at)
			if j += j >> 63 & len(src); uint(j) >= uint(len(src)) {
				return false
			}
			block[i] = src[j]
		}
		core.HoldAll(block)
		dst, index = dst[len(block):], index[len(block):]
	}
	return true
}

// checkRange fails unless every element of index is an index among n cells.
func checkRange(op string, index *core.Array, n int) {
	if index.Count() == 0 {
		return
	}
	if lo, hi := bounds(index); lo < -n || hi >= n {
		for i := range index.Count() {
			place(op, index.At(i), n)
		}
	}
}

// axisBuffers keeps the indices for a few axes off the heap.
type axisBuffers struct {
	indices [4]*core.Array
	shape   [few]int
}

// nestedIndices returns the indices for each leading axis of a, which the caller
// drops, and their shapes joined.
func nestedIndices(in *core.Instance, buffers *axisBuffers, op string, w, a *core.Array) (indices []*core.Array, shape []int) {
	leadingAxes(op, w.Value(), a)
	indices, shape = buffers.indices[:0], buffers.shape[:0]
	for i, v := range w.Values() {
		if !v.IsArray() {
			refuse(op, "𝕨 must contain only numbers or only arrays", w.Value())
		}
		indices = append(indices, indexArray(in, op, "𝕨", v.Array()))
		checkRange(op, indices[i], a.Shape()[i])
		shape = append(shape, v.Array().Shape()...)
	}
	return indices, shape
}

func selectNested(in *core.Instance, w, a *core.Array) core.Value {
	var buffers axisBuffers
	indices, shape := nestedIndices(in, &buffers, selectOp, w, a)
	out := selectAxes(in, a, a.Shape(), indices)
	in.SetShapeJoined(out, shape, a.Shape()[len(indices):])
	for _, index := range indices {
		in.DropArray(index)
	}
	return in.Done2(out.Value(), w.Value(), a.Value())
}

// selectAxes returns a new list, selected from a, taken to have this shape, by
// one array of indices in range for each leading axis. There is at least one.
func selectAxes(in *core.Instance, a *core.Array, shape []int, indices []*core.Array) *core.Array {
	var buffer [few]int
	now, out := append(buffer[:0], shape...), a
	if a.Count() == 0 || slices.ContainsFunc(indices, func(index *core.Array) bool { return index.Count() == 0 }) {
		return newFrom(in, a, 0)
	}
	for _, shrinking := range [...]bool{true, false} {
		for i, index := range indices {
			if index.Count() < shape[i] != shrinking {
				continue
			}
			from := out
			rows, n, c := around(now, i)
			out = selectAxis(in, from, rows, n, c, index)
			now[i] = index.Count()
			discard(in, from, a)
		}
	}
	return out
}

// maxColumns is the most indices for which selectAxis goes by columns.
const maxColumns = 32

// selectAxis is selectCells in each of the rows of a, which has elements, for indices in range.
func selectAxis(in *core.Instance, a *core.Array, rows, n, c int, index *core.Array) *core.Array {
	width := times(index.Count(), c)
	count := times(rows, width)
	switch {
	case rows == 1 || count == 0:
		return selectCells(in, a, n, c, index)
	case c == 1 && count <= maxShort && isShort(a):
		var positions order
		for i := range width {
			at := intAt(index, i)
			positions[i&(maxShort-1)] = uint8(at + at>>63&n)
		}
		positions.repeat(width, rows, n)
		return rearranged(in, a, positions[:count])
	case movesSlots(a, count):
		return in.Repack(selectAxis(in, a.Slots(), rows, n, c*a.SlotSize(), index), a)
	case a.Type() == core.Bit && c < 8:
		wide := in.Converted(a, core.I8)
		out := selectAxis(in, wide, rows, n, c, index)
		in.DropArray(wide)
		return in.Widen(out, core.Bit)
	}
	out := newFrom(in, a, count)
	if size, flat := cellBytes(a, c); flat && rows >= 8 && index.Count() <= maxColumns {
		var buffer [maxColumns]int
		columns := buffer[:index.Count()]
		for i := range columns {
			at := intAt(index, i)
			columns[i] = at + at>>63&n
		}
		move.Columns(out.Bytes(), a.Bytes(), columns, size, n*size, rows)
		return out
	} else if a.Type() == core.Boxed && rows > index.Count() {
		for i := range index.Count() {
			at := intAt(index, i)
			copyRows(out, i*c, width, a, (at+at>>63&n)*c, n*c, c, rows)
		}
		return out
	}
	for row := range rows {
		selectInto(out, row*width, a, row*n*c, n, c, index)
	}
	return out
}
