// Take, Drop, Prefixes, Suffixes and Windows.
//
//	one axis, within 𝕩    shrink in place, or a view, or a copy if the part is small
//	one axis, beyond 𝕩    copy and pad
//	several axes          pad everything if need be, then copy one block
//	Windows               one block whose axes overlap in 𝕩

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Take is 𝕨↑𝕩.
func Take(in *core.Instance, w, x core.Value) core.Value {
	k, ok := w.Int()
	if a := shortList(x); ok && a != nil && !a.Unheld() && uint(k) < uint(min(a.Count(), 16)) {
		return in.Part(a, 0, k).Value()
	}
	if !ok || !hasAxis(x) {
		return takeAxes(in, "𝕨↑𝕩", w, x, false)
	}
	a := x.Array()
	length, n := a.Len(), max(k, -k)
	if n <= length {
		return cutCells(in, a, k>>63&(length-n), n)
	}
	cell, have := a.Shape()[1:], a.Count()
	count := times(checkLength(n), a.CellCount())
	var out *core.Array
	if k > 0 && a.Type() != core.Boxed {
		out = in.Extend(a, a.Type(), count-have)
		pad(in, out, have, count-have, out)
	} else {
		out = newFrom(in, a, count)
		start := k >> 63 & (count - have)
		core.Copy(out, start, a, 0, have)
		pad(in, out, ^k>>63&have, count-have, a)
		in.DropArray(a)
	}
	return withLength(in, out, n, cell).Value()
}

// Drop is 𝕨↓𝕩.
func Drop(in *core.Instance, w, x core.Value) core.Value {
	if a, k := x.Array(), int(int8(int32(w.Num()))); w.IsNum() && float64(k) == w.Num() && shortList(x) != nil && !a.Unheld() && a.Count() <= 16 {
		return in.Part(a, min(max(k, 0), a.Count()), max(0, a.Count()-max(k, -k))).Value()
	}
	k, ok := w.Int()
	if !ok || !hasAxis(x) {
		return takeAxes(in, "𝕨↓𝕩", w, x, true)
	}
	length := x.Array().Len()
	return cutCells(in, x.Array(), min(max(k, 0), length), max(0, length-max(k, -k)))
}

// cutCells consumes a and returns n of its major cells from cell from.
func cutCells(in *core.Instance, a *core.Array, from, n int) core.Value {
	switch {
	case n == a.Len():
		return a.Value()
	case a.Rank() == 1:
		return cut(in, a, from, n).Value()
	}
	cell, c := a.Shape()[1:], a.CellCount()
	return withLength(in, cut(in, a, from*c, n*c), n, cell).Value()
}

// window is the block that 𝕨↑𝕩 or 𝕨↓𝕩 shares with 𝕩.
type window struct {
	axes     []axis
	to, from int   // where it starts in the result and in 𝕩
	shape    []int // of the result
	padded   bool  // whether the result has more than the block
}

// windowBuffers keeps a window of low rank off the heap.
type windowBuffers struct {
	axes                   [few]axis
	whole, shape, overlaps [few]int
}

func newWindow(b *windowBuffers, op string, w core.Value, a *core.Array, drop bool) window {
	count, whole := axisCount(op, w), b.whole[:0]
	for range count - a.Rank() {
		whole = append(whole, 1)
	}
	whole = append(whole, a.Shape()...)
	shape, overlaps := append(b.shape[:0], whole...), append(b.overlaps[:0], whole...)
	for i := range count {
		k := integer(op, "𝕨", elementOf(w, i))
		if shape[i] = max(k, -k); drop {
			shape[i] = max(0, whole[i]-shape[i])
		}
		overlaps[i] = min(checkLength(shape[i]), whole[i])
	}
	win := window{axes: axesBetween(b.axes[:0], overlaps, shape, whole), shape: shape}
	for i := range count {
		if fromEnd := elementOf(w, i).Num() < 0 != drop; fromEnd {
			win.to += (shape[i] - overlaps[i]) * win.axes[i].to
			win.from += (whole[i] - overlaps[i]) * win.axes[i].from
		}
	}
	win.padded = !slices.Equal(overlaps, shape)
	return win
}

func takeAxes(in *core.Instance, op string, w, x core.Value, drop bool) core.Value {
	a := in.ToArray(x)
	if a.Rank() > 0 && w.IsArray() && axisCount(op, w) == 1 {
		if k, ok := w.Array().At(0).Int(); ok {
			one := Take
			if drop {
				one = Drop
			}
			w.Hold()
			return in.Done1(one(in, core.Int(k), x), w.Unhold())
		}
	}
	var buffers windowBuffers
	win := newWindow(&buffers, op, w, a, drop)
	out := in.NewShaped(a.Type(), win.shape...)
	out.CopyFill(a)
	if win.padded {
		pad(in, out, 0, out.Count(), a)
	}
	copyBlock(out, win.to, a, win.from, win.axes)
	return in.Done2(out.Value(), w, a.Value())
}

// Prefixes is ↑𝕩.
func Prefixes(in *core.Instance, x core.Value) core.Value {
	return affixes(in, needAxis("↑𝕩", x), false)
}

// Suffixes is ↓𝕩.
func Suffixes(in *core.Instance, x core.Value) core.Value {
	return affixes(in, needAxis("↓𝕩", x), true)
}

func affixes(in *core.Instance, a *core.Array, suffixes bool) core.Value {
	length, c := a.Len(), a.CellCount()
	out := in.New(core.Boxed, length+1)
	for n := range length + 1 {
		at, from := n, 0
		if suffixes {
			at, from = length-n, (length-n)*c
		}
		part := withLength(in, in.Slice(a, from, n*c), n, a.Shape()[1:]).Value()
		if out.Init(at, part); n == 0 {
			in.SetFillLike(out, part)
		}
	}
	in.DropArray(a)
	return out.Value()
}

// Windows is 𝕨↕𝕩.
func Windows(in *core.Instance, w, x core.Value) core.Value {
	const op = "𝕨↕𝕩"
	a := in.ToArray(x)
	count := leadingAxes(op, w, a)
	var shapeBuffer, strideBuffer [few]int
	shape := append(append(shapeBuffer[:0], a.Shape()[:count]...), a.Shape()...)
	for i, length := range a.Shape()[:count] {
		n := natural(op, "𝕨", elementOf(w, i))
		if n > length+1 {
			panic(core.Errorf("%s: a window of length %d is too long for an axis of length %d", op, n, length))
		}
		shape[i], shape[count+i] = length+1-n, n
	}
	from := strides(strideBuffer[:0], a.Shape())
	from = slices.Insert(from, 0, from[:count]...)
	return in.Done2(gather(in, a, shape, from).Value(), w, a.Value())
}
