// First Cell, Select, First and Pick.
//
//	one index          a slice
//	flat cells         move.Select, which checks the range as it goes
//	several axes       one axis at a time, those that shrink the array first
//	Pick, nested 𝕨     recursion

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	selectOp = "𝕨⊏𝕩"
	pickOp   = "𝕨⊑𝕩"
)

// FirstCell is ⊏𝕩.
func FirstCell(in *core.Instance, x core.Value) core.Value {
	a := needAxis("⊏𝕩", x)
	if a.Len() == 0 {
		refuse("⊏𝕩", "𝕩 must have a major cell", x)
	}
	return majorCell(in, a, 0)
}

// majorCell consumes a and returns i⊏a.
func majorCell(in *core.Instance, a *core.Array, i int) core.Value {
	cell, c := a.Shape()[1:], a.CellCount()
	out := cut(in, a, i*c, c)
	in.SetShape(out, cell...)
	return out.Value()
}

// Select is 𝕨⊏𝕩.
func Select(in *core.Instance, w, x core.Value) core.Value {
	if out := selectShort(in, w, x); out != nil {
		return done(in, out, w.Array(), x.Array())
	}
	if index, a := w.Array(), x.Array(); isList(w) && isList(x) && index.Type().IsInt() && index.Type() != core.Bit {
		out := newFrom(in, a, index.Count())
		if out.Count() > 0 {
			selectInto(out, 0, a, 0, a.Count(), 1, index)
		}
		return done(in, out, index, a)
	}
	if w.IsArray() && nested(w.Array()) {
		return selectNested(in, w.Array(), needArray(selectOp, x))
	}
	a := needAxis(selectOp, x)
	if !w.IsArray() {
		return majorCell(in, a, place(selectOp, w, a.Len()))
	}
	if mask := w.Array(); mask.Type() == core.Bit && a.Type() == core.Bit && a.Rank() == 1 && a.Count() >= 2 {
		out, no, yes := in.NewLike(core.Bit, mask), -uint64(a.IntAt(0)), -uint64(a.IntAt(1))
		words := out.Words()
		for i, word := range mask.Words() {
			words[i] = no ^ word&(no^yes)
		}
		return done(in, out, mask, a)
	}
	index := indexArray(in, selectOp, "𝕨", w.Array())
	out := selectCells(in, a, a.Len(), a.CellCount(), index)
	if a.Rank() == 1 {
		out.SetShapeOf(index)
	} else {
		in.SetShapeJoined(out, index.Shape(), a.Shape()[1:])
	}
	discard(in, index, w.Array())
	return done(in, out, w.Array(), a)
}

// selectCells returns a list of the cells at index among the n of a, which have c elements each.
func selectCells(in *core.Instance, a *core.Array, n, c int, index *core.Array) *core.Array {
	out := newFrom(in, a, times(index.Count(), c))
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
	case c == 0:
		return false
	case flat:
		return move.Select(out.Bytes()[to<<t.LogBits()>>3:], a.Bytes()[from<<t.LogBits()>>3:], index, n, size)
	case c == 1 && t == core.Boxed:
		return selectValues(out.Values()[to:], a.Values()[from:][:n], index)
	case c == 1 && (to|from)&63 == 0:
		return move.SelectBits(out.Words()[to>>6:], a.Words()[from>>6:], index, n)
	case t == core.Bit && c <= 64 && (to|from)&63 == 0:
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
		for _, v := range block {
			v.Hold()
		}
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

// nestedIndices returns the indices for each leading axis of a, which the caller
// drops, and their shapes joined.
func nestedIndices(in *core.Instance, op string, w, a *core.Array) (indices []*core.Array, shape []int) {
	indices = make([]*core.Array, leadingAxes(op, w.Value(), a))
	for i, v := range w.Values() {
		if !v.IsArray() {
			refuse(op, "𝕨 must contain only numbers or only arrays", w.Value())
		}
		indices[i] = indexArray(in, op, "𝕨", v.Array())
		checkRange(op, indices[i], a.Shape()[i])
		shape = append(shape, v.Array().Shape()...)
	}
	return indices, shape
}

func selectNested(in *core.Instance, w, a *core.Array) core.Value {
	indices, shape := nestedIndices(in, selectOp, w, a)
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
	for _, shrinking := range [...]bool{true, false} {
		for i, index := range indices {
			if index.Count() < shape[i] != shrinking {
				continue
			}
			from := out
			out = selectAxis(in, from, now, i, index)
			now[i] = index.Count()
			discard(in, from, a)
		}
	}
	return out
}

// selectAxis is selectAxes along one axis.
func selectAxis(in *core.Instance, a *core.Array, shape []int, along int, index *core.Array) *core.Array {
	if index.Count() == 0 || slices.Contains(shape, 0) {
		return newFrom(in, a, 0)
	}
	rows, n, c := core.Product(shape[:along]), shape[along], core.Product(shape[along+1:])
	if a.Type() == core.Bit && c < 8 && rows > 1 {
		wide := in.Converted(a, core.I8)
		out := selectAxis(in, wide, shape, along, index)
		in.DropArray(wide)
		return in.Widen(out, core.Bit)
	}
	width := times(index.Count(), c)
	out := newFrom(in, a, times(rows, width))
	var buffer [32]int
	if size, flat := cellBytes(a, c); flat && rows >= 8 && index.Count() <= len(buffer) {
		columns := buffer[:index.Count()]
		for i := range columns {
			columns[i], _ = move.Wrap(float64(intAt(index, i)), n)
		}
		move.Columns(out.Bytes(), a.Bytes(), columns, size, n*size, rows)
		return out
	}
	for row := range rows {
		selectInto(out, row*width, a, row*n*c, n, c, index)
	}
	return out
}

// First is ⊑𝕩.
func First(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return x
	}
	if x.Array().Count() == 0 {
		panic(core.Errorf("⊑𝕩: 𝕩 is empty, with shape %s", core.ShapeText(shapeOf(x))))
	}
	return in.Done1(x.Array().At(0), x)
}

// Pick is 𝕨⊑𝕩.
func Pick(in *core.Instance, w, x core.Value) core.Value {
	if i := int(w.Num()); w.IsNum() && isList(x) && float64(i) == w.Num() {
		if i += i >> 63 & x.Array().Count(); uint(i) < uint(x.Array().Count()) {
			return in.Done1(x.Array().At(i), x)
		}
	}
	if !w.IsArray() {
		return in.Done1(elementOf(x, position(pickOp, w, shapeOf(x))), x)
	}
	if at, ok := Position(w.Array(), x); ok {
		in.DropArray(w.Array())
		return in.Done1(x.Array().At(at), x)
	}
	return in.Done2(pickNested(in, w, x), w, x)
}

// Position returns the place in ⥊x of index⊑x, if index is a list of integers in range and x is another array.
func Position(index *core.Array, x core.Value) (at int, ok bool) {
	if !x.IsArray() || !index.Type().IsInt() || index.Rank() != 1 || index.Count() != x.Array().Rank() || index == x.Array() {
		return 0, false
	}
	for axis, n := range x.Array().Shape() {
		i := index.IntAt(axis)
		if i += i >> 63 & n; uint(i) >= uint(n) {
			return 0, false
		}
		at = at*n + i
	}
	return at, true
}

// position returns the place among the elements that one index means.
func position(op string, index core.Value, shape []int) int {
	if len(shapeOf(index)) != 1 && index.IsArray() {
		refuse(op, "an index must be a list", index)
	}
	if countOf(index) != len(shape) {
		panic(core.Errorf("%s: index %s needs rank %d, but 𝕩 has shape %s", op, index, countOf(index), core.ShapeText(shape)))
	}
	at := 0
	for i, n := range shape {
		at = at*n + place(op, elementOf(index, i), n)
	}
	return at
}

// isIndex reports whether w, part of the left argument of Pick, is one index and not an array of them.
func isIndex(op string, w core.Value) bool {
	if !w.IsArray() {
		refuse(op, "an index inside 𝕨 must be a list", w)
	}
	return !nested(w.Array())
}

// pickNested consumes neither argument.
func pickNested(in *core.Instance, w, x core.Value) core.Value {
	if w.IsArray() {
		if at, ok := Position(w.Array(), x); ok {
			return x.Array().At(at)
		}
	}
	if isIndex(pickOp, w) {
		return elementOf(x, position(pickOp, w, shapeOf(x)))
	}
	in.Enter(core.FrameCost)
	b := core.NewBuilder(w.Array().Count())
	for i, index := range w.Array().Values() {
		b.Put(in, i, pickNested(in, index, x))
	}
	in.Leave(core.FrameCost)
	out := b.Finish(in)
	out.SetShapeOf(w.Array())
	return out.Value()
}
