// First and Pick.
//
//	one index                   one element
//	an array of whole indices   find each one's place, and select
//	deeper 𝕨                    recursion

package structure

import (
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const pickOp = "𝕨⊑𝕩"

// First is ⊑𝕩.
func First(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return x
	}
	if x.Array().Count() == 0 {
		panic(core.Errorf("⊑𝕩: 𝕩 is empty, with shape %s", core.ShapeText(shapeOf(x))))
	}
	return element(in, x.Array(), 0)
}

// element consumes a and returns its element i.
func element(in *core.Instance, a *core.Array, i int) core.Value {
	v := in.Element(a, i)
	if a.Unheld() {
		return in.Done1(v, a.Value())
	}
	return v
}

// Pick is 𝕨⊑𝕩.
func Pick(in *core.Instance, w, x core.Value) core.Value {
	if i := int(w.Num()); w.IsNum() && isList(x) && float64(i) == w.Num() {
		if i += i >> 63 & x.Array().Count(); uint(i) < uint(x.Array().Count()) {
			return element(in, x.Array(), i)
		}
	}
	if !w.IsArray() {
		return in.Done1(elementOf(x, position(pickOp, w, shapeOf(x))), x)
	}
	if at, ok := Position(w.Array(), x); ok {
		in.DropArray(w.Array())
		return element(in, x.Array(), at)
	}
	return in.Done2(pickNested(in, w, x), w, x)
}

// PickForUnder is Pick where Under reads with it. There an empty 𝕨 that cannot be an index has no indices.
func PickForUnder(in *core.Instance, w, x core.Value) core.Value {
	if !picksNothing(w, x) {
		return Pick(in, w, x)
	}
	out := newFrom(in, x.Array(), 0)
	out.SetShapeOf(w.Array())
	return in.Done2(out.Value(), w, x)
}

func picksNothing(w, x core.Value) bool { return countOf(w) == 0 && hasAxis(x) }

// places returns a list of the Position of each element of w, or nil if one has none.
func places(in *core.Instance, w *core.Array, x core.Value) *core.Array {
	if w.Type() != core.Boxed || w.Count() == 0 || !hasAxis(x) || x.Array().Count() > 1<<31-1 {
		return nil
	}
	out, ok := in.New(core.I32, w.Count()), true
	at, shape := out.Int32s(), x.Array().Shape()
	if rows := w.Rows(); rows != nil && rows.Rank() == 2 && w.SlotSize() == len(shape) && rows.Type().IsInt() {
		index := indexArray(in, pickOp, "𝕨", rows)
		switch index.Type() {
		case core.I8:
			ok = move.Places(at, index.Int8s(), shape)
		case core.I16:
			ok = move.Places(at, index.Int16s(), shape)
		default:
			ok = move.Places(at, index.Int32s(), shape)
		}
		discard(in, index, rows)
	} else {
		for i, index := range w.Values() {
			var place int
			if ok = index.IsArray(); ok {
				place, ok = Position(index.Array(), x)
			}
			if at[i] = int32(place); !ok {
				break
			}
		}
	}
	if !ok {
		in.DropArray(out)
		return nil
	}
	return out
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
			return in.Element(x.Array(), at)
		}
		if index := places(in, w.Array(), x); index != nil {
			out := selectCells(in, x.Array(), x.Array().Count(), 1, index)
			if in.DropArray(index); out.Type() == core.Boxed {
				in.ClearFill(out)
				out = in.Squeeze(out)
			}
			out.SetShapeOf(w.Array())
			return out.Value()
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
