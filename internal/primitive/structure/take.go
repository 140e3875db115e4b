// Take, Drop, Prefixes, Suffixes and Windows.
//
//	one axis, within 𝕩    shrink in place, or a view, or a copy if the part is small
//	one axis, beyond 𝕩    copy and pad
//	several axes          the same if the part is contiguous; otherwise pad everything if need be, then copy one block
//	Prefixes, Suffixes    spans of a flat list; otherwise a slice for each
//	Windows               one block whose axes overlap in 𝕩

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	takeOp = "𝕨↑𝕩"
	dropOp = "𝕨↓𝕩"
)

// Take is 𝕨↑𝕩.
func Take(in *core.Instance, w, x core.Value) core.Value {
	k, ok := w.Int()
	if !ok || !hasAxis(x) {
		if ok && !x.IsArray() {
			return Take(in, w, Enlist(in, x))
		} else if isOneCount(w) && hasAxis(x) {
			return byElement(in, Take, w.Array(), x)
		} else if isList(w) && countOf(w) == 0 {
			return in.Done1(in.ToArray(x).Value(), w)
		}
		return takeAxes(in, takeOp, w, in.ToArray(x), 0, false)
	}
	a := x.Array()
	length, n := a.Len(), max(k, -k)
	switch from := k >> 63 & (length - n); {
	case n > length:
		return overtake(in, a, k)
	case n == length:
		return x
	case a.Rank() == 1:
		return cut(in, a, from, n).Value()
	default:
		return cutCells(in, a, from, n)
	}
}

// isOneCount reports whether w is a flat list of one integer.
func isOneCount(w core.Value) bool {
	return isList(w) && w.Array().Count() == 1 && w.Array().Type().IsInt()
}

// byElement is f with the element of w, for which isOneCount holds, in its place.
func byElement(in *core.Instance, f func(in *core.Instance, w, x core.Value) core.Value, w *core.Array, x core.Value) core.Value {
	out := f(in, core.Int(w.Hold().IntAt(0)), x)
	if w.Unhold().Unheld() {
		return in.Done1(out, w.Value())
	}
	return out
}

// withRank consumes w, a list of up to maxShort zeros, and a, and is w↓a: a with axes of length 1 in front, up to that rank.
func withRank(in *core.Instance, w, a *core.Array) core.Value {
	added, cell, n := w.Count()-a.Rank(), a.Shape(), a.Count()
	if added <= 0 {
		return in.Done1(a.Value(), w.Value())
	}
	w.Hold()
	if a = asList(in, a); len(cell) == 1 && added == 1 {
		in.SetTable(a, 1, n)
	} else {
		in.SetShapeJoined(a, units[:added], cell)
	}
	in.ReleaseArray(w)
	return a.Value()
}

// units is a shape of ones.
var units = slices.Repeat([]int{1}, maxShort)

// overtake consumes a, and is Take for more cells than it has.
func overtake(in *core.Instance, a *core.Array, k int) core.Value {
	n := max(k, -k)
	cell, have := a.Shape()[1:], a.Count()
	count := times(checkLength(n), a.CellCount())
	var out *core.Array
	if k > 0 && a.Unheld() && a.Type() != core.Boxed {
		out = in.Extend(a, a.Type(), count-have)
		pad(in, out, have, count-have, out)
	} else {
		out = padded(in, a, k>>63&(count-have), count)
		in.DropArray(a)
	}
	return withLength(in, out, n, cell).Value()
}

// padded returns a list of count elements, with a's from index to and fills around them.
func padded(in *core.Instance, a *core.Array, to, count int) *core.Array {
	have := a.Count()
	switch {
	case a.Type() == core.Bit && isShort(a) && count <= maxShort:
		return newWord(in, wordOf(a)<<(to&63), count)
	case a.IsPacked() && padsSlots(a, count):
		return in.Repack(padded(in, a.Slots(), to*a.SlotSize(), times(count, a.SlotSize())), a)
	}
	out := newFrom(in, a, count)
	core.Copy(out, to, a, 0, have)
	pad(in, out, 0, to, a)
	pad(in, out, to+have, count-to-have, a)
	return out
}

// Drop is 𝕨↓𝕩.
func Drop(in *core.Instance, w, x core.Value) core.Value {
	k, ok := w.Int()
	if !ok || !hasAxis(x) {
		if isOneCount(w) && hasAxis(x) {
			return byElement(in, Drop, w.Array(), x)
		} else if a := w.Array(); isList(w) && (a.Count() == 0 || a.Type() == core.Bit && isShort(a) && wordOf(a) == 0) {
			return withRank(in, a, in.ToArray(x))
		}
		return takeAxes(in, dropOp, w, in.ToArray(x), 0, true)
	}
	a := x.Array()
	length := a.Len()
	switch from, n := min(max(k, 0), length), max(0, length-max(k, -k)); {
	case n == length:
		return x
	case a.Rank() == 1:
		return cut(in, a, from, n).Value()
	default:
		return cutCells(in, a, from, n)
	}
}

// cutCells consumes a, of rank 2 or more, and returns n of its major cells from cell from.
func cutCells(in *core.Instance, a *core.Array, from, n int) core.Value {
	cell, c := a.Shape()[1:], a.CellCount()
	out := cut(in, a, from*c, n*c)
	in.SetLength(out, n, cell)
	return out.Value()
}

// window is the block that 𝕨↑𝕩 or 𝕨↓𝕩 shares with 𝕩.
type window struct {
	block
	to, from int   // where it starts in the result and in 𝕩
	shape    []int // of the result
	count    int   // of the result
	shared   int   // the count of the block
}

// windowBuffers keeps a window of low rank off the heap.
type windowBuffers struct {
	block blockBuffer
	shape [2 * many]int // and then 𝕨
}

// newWindow returns the window for the cells of a after a frame of first axes.
func newWindow(buffers *windowBuffers, op string, w core.Value, a *core.Array, first int, drop bool) window {
	whole, axes := a.Shape(), axisCount(op, w)
	added := max(0, first+axes-len(whole))
	rank := len(whole) + added
	both := sized(buffers.shape[:], rank+axes)
	shape, counts, least := both[:rank], both[rank:], 1
	readIntegers(counts, op, w)
	for i, have := range whole {
		if i >= first {
			i += added
		}
		shape[i] = have
	}
	for i := range added {
		shape[first+i] = 1
	}
	for i, k := range counts {
		n := max(k, -k)
		if drop {
			n = max(0, shape[first+i]-n)
		}
		shape[first+i], least = checkLength(n), min(least, n)
	}
	b := buffers.block.start()
	if least == 0 {
		return window{block: b, shape: shape}
	}
	count, inResult, inSource, to, from, shared := core.Product(shape), 0, 0, 1, 1, 1
	for i := rank - 1; i >= 0 && shared > 0; i-- {
		n, have := shape[i], 1
		if i < first {
			have = whole[i]
		} else if i >= first+added {
			have = whole[i-added]
		}
		if j := i - first; uint(j) < uint(len(counts)) && counts[j] < 0 != drop {
			inResult, inSource = inResult+max(0, n-have)*to, inSource+max(0, have-n)*from
		}
		b = b.with(min(n, have), to, from)
		to, from, shared = to*n, from*have, shared*min(n, have)
	}
	return window{b, inResult, inSource, shape, count, shared}
}

// takeAxes consumes w and a, and takes or drops along the axes from first on.
func takeAxes(in *core.Instance, op string, w core.Value, a *core.Array, first int, drop bool) core.Value {
	if k, ok := w.Int(); ok && first > 0 && first < a.Rank() {
		if length, n := a.Shape()[first], max(k, -k); n <= length {
			if drop {
				return cutAlong(in, a, first, max(k, 0), length-n)
			}
			return cutAlong(in, a, first, k>>63&(length-n), n)
		}
	}
	var buffers windowBuffers
	win := newWindow(&buffers, op, w, a, first, drop)
	w.Hold()
	var out *core.Array
	switch whole := win.shared == win.count; {
	case whole && win.count == a.Count() && win.count > 0 && len(win.shape) == a.Rank():
		return in.Done1(a.Value(), w.Unhold())
	case whole && len(win.block) == 1 && win.count > 0 && len(win.shape) <= core.MaxRank:
		out = cut(in, a, win.from, win.count)
	default:
		out = win.taken(in, a)
		in.SetShape(out, win.shape...)
		in.DropArray(a)
		in.Release(w)
		return out.Value()
	}
	in.SetShape(out, win.shape...)
	in.Release(w)
	return out.Value()
}

// cutAlong is cutCells along a later axis, for an array with elements.
func cutAlong(in *core.Instance, a *core.Array, k, from, n int) core.Value {
	rows, length, c := around(a.Shape(), k)
	if n == length {
		return a.Value()
	}
	out := withAxis(in, columns(in, a, rows, length*c, from*c, n*c), a.Shape(), k, n)
	in.DropArray(a)
	return out.Value()
}

// taken returns a list of the result's elements. It overwrites win's block.
func (win window) taken(in *core.Instance, a *core.Array) *core.Array {
	if win.shared == win.count {
		return gathered(in, a, win.from, win.block, win.count)
	}
	if padsSlots(a, win.count) {
		k := a.SlotSize()
		win.scale(k)
		win.to, win.from, win.count, win.shared = win.to*k, win.from*k, times(win.count, k), win.shared*k
		return in.Repack(win.taken(in, a.Slots()), a)
	}
	out := newFrom(in, a, win.count)
	pad(in, out, 0, win.count, a)
	if win.shared > 0 {
		copyBlock(out, win.to, a, win.from, win.block)
	}
	return out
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
	length, c, cell := a.Len(), a.CellCount(), a.Shape()[1:]
	empty := withLength(in, newFrom(in, a, 0), 0, cell).Value()
	var out *core.Array
	if length >= core.MinPacked && isPool(a) {
		slots, extents := in.NewExtents(length + 1)
		for i := range extents {
			if extents[i] = (core.Extent{Len: int32(i)}); suffixes {
				extents[i] = core.Extent{Start: int32(i), Len: int32(length - i)}
			}
		}
		if length < 8*core.MinPacked { // most pieces would be too short to stay packed
			a = in.Done1(sliceable(in, a).Value(), a.Value()).Array()
		}
		pool := sliceable(in, a)
		out = in.PackSpans(slots, pool)
		discard(in, a, pool)
		in.SetFillLike(out, empty)
		return out.Value()
	}
	out = in.New(core.Boxed, length+1)
	in.SetFillLike(out, empty)
	src, values := a, out.Values()
	if c < core.MinPacked {
		src = sliceable(in, a)
	}
	for n := range values {
		at, from, part := n, 0, empty
		if suffixes {
			at, from = length-n, (length-n)*c
		}
		if n > 0 {
			part = withLength(in, piece(in, src, from, n*c), n, cell).Value()
		}
		values[at] = part.Hold()
	}
	discard(in, src, a)
	in.DropArray(a)
	return out.Value()
}

// isPool reports whether spans can be parts of a.
func isPool(a *core.Array) bool {
	return a.Rank() == 1 && a.Count() <= core.MaxPool
}

// sliceable returns a in a form of which many slices are cheap. If that is not a, the caller passes it to discard.
func sliceable(in *core.Instance, a *core.Array) *core.Array {
	if !a.IsPacked() {
		return a
	}
	return in.Unpacked(a)
}

// Windows is 𝕨↕𝕩.
func Windows(in *core.Instance, w, x core.Value) core.Value {
	return windows(in, w, in.ToArray(x), 0)
}

// windows consumes w and a, and takes windows along the axes from first on.
func windows(in *core.Instance, w core.Value, a *core.Array, first int) core.Value {
	const op = "𝕨↕𝕩"
	if n, ok := w.Int(); ok && a.Rank() == 1 && first == 0 && uint(n) <= uint(a.Count()) {
		count := a.Count() + 1 - n
		var out *core.Array
		switch {
		case n == 0:
			out = newFrom(in, a, 0)
		case n == 1 || count == 1:
			out = asList(in, a)
			in.SetTable(out, count, n)
			return out.Value()
		case n == 2 && a.Type() != core.Boxed && (a.Type() == core.Bit || count >= 16):
			out = zipped(in, a, 0, a, 1, count, 1)
		case isShort(a) && count*n <= maxShort:
			var positions order
			positions.count(n)
			positions.repeat(n, count, 1)
			out = rearranged(in, a, positions[:count*n])
		default:
			out = gathered(in, a, 0, block{{n, 1, 1}, {count, n, 1}}, times(count, n))
		}
		in.SetTable(out, count, n)
		in.DropArray(a)
		return out.Value()
	}
	if first == 0 && isOneCount(w) && a.Rank() == 1 {
		return byElement(in, Windows, w.Array(), a.Value())
	}
	if n, last := a.Count(), a.Rank()-1; w.Same(core.Num(2)) && first == last && a.Type() == core.Bit && n > 2*maxShort {
		// The pairs of the whole array, less those that cross from one row to the next.
		length := a.Shape()[last]
		pairs := zipped(in, a, 0, a, 1, n-1, 1)
		out := columns(in, pairs, n/length, 2*length, 0, 2*length-2)
		in.SetShapeJoined(out, a.Shape()[:last], []int{length - 1, 2})
		return done(in, out, pairs, a)
	}
	whole, axes := a.Shape(), leadingAxes(op, w, a)
	var shapeBuffer, fromBuffer, strideBuffer [few]int
	shape, from := sized(shapeBuffer[:], len(whole)+axes), sized(fromBuffer[:], len(whole)+axes)
	for i, stride := range strides(strideBuffer[:], whole) {
		switch length := whole[i]; {
		case i < first:
			shape[i], from[i] = length, stride
		case i >= first+axes:
			shape[axes+i], from[axes+i] = length, stride
		default:
			n := natural(op, "𝕨", elementOf(w, i-first))
			if n > length+1 {
				panic(core.Errorf("%s: a window of length %d is too long for an axis of length %d", op, n, length))
			}
			shape[i], from[i], shape[axes+i], from[axes+i] = length+1-n, stride, n, stride
		}
	}
	return in.Done2(strided(in, a, shape, from).Value(), w, a.Value())
}
