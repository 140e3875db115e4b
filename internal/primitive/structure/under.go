// The writing halves of structural Under. PutF(w, x, v) is v˙⌾(w⊸F) x. Each
// consumes all three, and works in place if x is unheld.
//
//	Pick, one index        one store
//	Select                 store each cell; if an index repeats, read them back to compare
//	Replicate, boolean     move.Expand
//	Take, Drop             copy one run, or one block
//	nested 𝕨               find the position of each element, and go on as Select

package structure

import (
	"bytes"
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// needShape returns v, which must be an array of shape frame∾cell.
func needShape(op string, v core.Value, frame, cell []int) *core.Array {
	if len(frame) == 1 && len(cell) == 0 && isList(v) && v.Array().Count() == frame[0] {
		return v.Array()
	}
	shape := shapeOf(v)
	if !v.IsArray() || len(shape) < len(frame) || !slices.Equal(shape[:len(frame)], frame) || !slices.Equal(shape[len(frame):], cell) {
		refuse(op, "𝔽 must return an array of shape "+core.ShapeText(slices.Concat(frame, cell)), v)
	}
	return v.Array()
}

// PutPick is v˙⌾(w⊸⊑) x.
func PutPick(in *core.Instance, w, x, v core.Value) core.Value {
	const op = "𝔽⌾(𝕨⊸⊑)𝕩"
	a := in.ToArray(x)
	if !w.IsArray() {
		return in.Set(a, position(op, w, a.Shape()), v).Value()
	}
	if picksNothing(w, x) {
		needShape(op, v, shapeOf(w), nil)
		return in.Done2(x, w, v)
	}
	if isIndex(op, w) {
		at := position(op, w, a.Shape())
		w.Hold()
		out := in.Set(a, at, v)
		in.Release(w)
		return out.Value()
	}
	if index := places(in, w.Array(), x); index != nil {
		out := putCells(in, op, w, a, a.Count(), 1, index, needShape(op, v, shapeOf(w), nil))
		in.DropArray(index)
		return out
	}
	var p picks
	p.add(in, op, w, v, a.Shape())
	index, values := in.Ints(p.positions...).Array(), in.List(p.values...).Array()
	index = in.Widen(index, max(core.I8, index.Type()))
	v.Hold()
	out := putCells(in, op, w, a, a.Count(), 1, index, values)
	in.Release(v)
	in.DropArray(index)
	return out
}

// picks pairs the indices in a nested left argument of Pick with their new values.
type picks struct {
	positions []int
	values    []core.Value
}

func (p *picks) add(in *core.Instance, op string, w, v core.Value, shape []int) {
	if isIndex(op, w) {
		p.positions, p.values = append(p.positions, position(op, w, shape)), append(p.values, v)
		return
	}
	in.Enter(core.FrameCost)
	values := needShape(op, v, shapeOf(w), nil)
	for i, index := range w.Array().Values() {
		p.add(in, op, index, values.At(i), shape)
	}
	in.Leave(core.FrameCost)
}

// PutSelect is v˙⌾(w⊸⊏) x.
func PutSelect(in *core.Instance, w, x, v core.Value) core.Value {
	const op = "𝔽⌾(𝕨⊸⊏)𝕩"
	if w.IsArray() && nested(w.Array()) {
		return putSelectNested(in, op, w.Array(), needArray(op, x), v)
	}
	a := needAxis(op, x)
	c := a.CellCount()
	if !w.IsArray() {
		at := place(op, w, a.Len())
		var u update
		u.begin(in, w, a, needShape(op, v, nil, a.Shape()[1:]))
		replace(in, u.dst, at*c*u.per, u.src, 0, c*u.per)
		return u.end(in)
	}
	index := indexArray(in, op, "𝕨", w.Array())
	apart, temporary := distinct(in, index, a.Len()), index != w.Array()
	if !apart {
		checkRange(op, index, a.Len())
	}
	out := putKnown(in, op, w, a, a.Len(), c, index, needShape(op, v, index.Shape(), a.Shape()[1:]), apart)
	if temporary {
		in.DropArray(index)
	}
	return out
}

func putSelectNested(in *core.Instance, op string, w, a *core.Array, v core.Value) core.Value {
	var buffers axisBuffers
	indices, frame := nestedIndices(in, &buffers, op, w, a)
	return putAxes(in, op, w.Value(), a, indices, needShape(op, v, frame, a.Shape()[len(indices):]))
}

// putAxes is putCells with indices, which it consumes, for each leading axis.
func putAxes(in *core.Instance, op string, w core.Value, a *core.Array, indices []*core.Array, v *core.Array) core.Value {
	shape := a.Shape()[:len(indices)]
	n, count := core.Product(shape), 0
	if v.Count() > 0 {
		count = v.Count() / core.Product(a.Shape()[len(indices):])
	}
	var buffers [2][few]int
	flat, at, lengths := in.New(indexType(n), count), sized(buffers[0][:], len(indices)), sized(buffers[1][:], len(indices))
	for k, index := range indices {
		lengths[k] = index.Count()
	}
	for i := range count {
		cell := 0
		for k, index := range indices {
			j := intAt(index, at[k])
			cell = cell*shape[k] + j + j>>63&shape[k]
		}
		flat.Init(i, core.Int(cell))
		next(at, lengths)
	}
	for _, index := range indices {
		in.DropArray(index)
	}
	out := putCells(in, op, w, a, n, core.Product(a.Shape()[len(indices):]), flat, v)
	in.DropArray(flat)
	return out
}

// putCells consumes w, a and v, and writes the cells of v, of c elements each,
// at index, which is in range, among the n of a.
func putCells(in *core.Instance, op string, w core.Value, a *core.Array, n, c int, index, v *core.Array) core.Value {
	return putKnown(in, op, w, a, n, c, index, v, distinct(in, index, n))
}

// putKnown is putCells, given whether the indices are distinct.
func putKnown(in *core.Instance, op string, w core.Value, a *core.Array, n, c int, index, v *core.Array, apart bool) core.Value {
	var u update
	u.begin(in, w, a, v)
	if v.Count() == 0 {
		return u.end(in)
	}
	if c *= u.per; apart || uniform(v) {
		putInto(in, u.dst, u.src, n, c, index)
		return u.end(in)
	}
	// Whatever can fail for lack of room comes before the first write.
	written := newFrom(in, u.src, u.src.Count())
	var old *core.Array
	if u.inPlace() {
		old = selectCells(in, u.dst, n, c, index)
	}
	putInto(in, u.dst, u.src, n, c, index)
	selectInto(written, 0, u.dst, 0, n, c, index)
	i := firstDifference(in, written, u.src)
	if i >= 0 && u.packed != nil {
		// Different slots may stand for elements that match.
		written = in.Repack(written, u.packed)
		if i = -1; !in.EqualRange(written, 0, v, 0, v.Count()) {
			i = firstDifference(in, written, v)
		}
	}
	if i >= 0 {
		if old != nil {
			putInto(in, u.dst, old, n, c, index)
		}
		panic(core.Errorf("%s: one element of 𝕩 is given both %s and %s", op, v.At(i), written.At(i)))
	}
	in.DropArray(written)
	if old != nil {
		in.DropArray(old)
	}
	return u.end(in)
}

// uniform reports whether it is easy to see that all of a's elements are the same.
func uniform(a *core.Array) bool {
	c := 1
	if a.IsPacked() {
		a, c = a.Slots(), a.SlotSize()
	}
	if size, flat := cellBytes(a, c); flat {
		return bytes.Equal(a.Bytes()[size:], a.Bytes()[:len(a.Bytes())-size])
	} else if a.Type() == core.Boxed {
		first := a.At(0)
		return !slices.ContainsFunc(a.Values(), func(v core.Value) bool { return !v.Same(first) })
	}
	return a.Type() == core.Bit && ones(a)%a.Count() == 0
}

// distinct reports whether it is easy to see that index is in range, and names none of n cells twice.
func distinct(in *core.Instance, index *core.Array, n int) bool {
	switch index.Type() {
	case core.I8:
		return distinctIn(in, index.Int8s(), n)
	case core.I16:
		return distinctIn(in, index.Int16s(), n)
	case core.I32:
		return distinctIn(in, index.Int32s(), n)
	}
	return false
}

func distinctIn[I int8 | int16 | int32](in *core.Instance, index []I, n int) bool {
	switch {
	case n <= 64:
		var seen uint64
		for _, at := range index {
			j, ok := move.Wrap(at, n)
			if seen |= 1 << (j & 63); !ok {
				return false
			}
		}
		return bits.OnesCount64(seen) == len(index)
	case len(index) <= 8:
		var seen [8]int
		for i, at := range index {
			j, ok := move.Wrap(at, n)
			if seen[i] = j; !ok || slices.Contains(seen[:i], j) {
				return false
			}
		}
		return true
	case move.Ascends(index, n):
		return true
	case n > 32*len(index):
		return false
	}
	seen := in.NewFlat(core.I8, n, n)
	apart := move.Distinct(seen.Uint8s(), index)
	in.DropArray(seen)
	return apart
}

// firstDifference returns where two arrays of one type and count differ, or ¯1. NaN matches itself.
func firstDifference(in *core.Instance, a, b *core.Array) int {
	switch t := a.Type(); {
	case t == core.Bit && in.EqualRange(a, 0, b, 0, a.Count()):
		return -1
	case t != core.Boxed && bytes.Equal(a.Bytes(), b.Bytes()):
		return -1
	}
	for i := range a.Count() {
		if v, u := a.At(i), b.At(i); !v.Same(u) && !in.Indistinguishable(v, u) {
			return i
		}
	}
	return -1
}

func putInto(in *core.Instance, dst, src *core.Array, n, c int, index *core.Array) {
	switch index.Type() {
	case core.I8:
		putBy(in, dst, src, n, c, index.Int8s())
	case core.I16:
		putBy(in, dst, src, n, c, index.Int16s())
	case core.I32:
		putBy(in, dst, src, n, c, index.Int32s())
	default:
		putBy(in, dst, src, n, c, index.Float64s())
	}
}

func putBy[I move.Index](in *core.Instance, dst, src *core.Array, n, c int, index []I) {
	switch size, flat := cellBytes(dst, c); {
	case flat:
		move.Put(dst.Bytes(), src.Bytes(), index, n, size)
	case c == 1 && dst.Type() == core.Bit:
		to, from := dst.Words(), src.Words()
		for i, at := range index {
			j, _ := move.Wrap(at, n)
			to[j>>6] ^= (to[j>>6]>>(j&63) ^ from[i>>6]>>(i&63)) & 1 << (j & 63)
		}
	case c == 1:
		to, from := dst.Values(), src.Values()
		for i, at := range index {
			j, _ := move.Wrap(at, n)
			in.Assign(&to[j], from[i])
		}
	default:
		for i, at := range index {
			j, _ := move.Wrap(at, n)
			replace(in, dst, j*c, src, i*c, c)
		}
	}
}

// PutReplicate is v˙⌾(w⊸/) x.
func PutReplicate(in *core.Instance, w, x, v core.Value) core.Value {
	const op = "𝔽⌾(𝕨⊸/)𝕩"
	if w.IsArray() && (nested(w.Array()) || w.Array().Count() == 0) {
		a := in.ToArray(x)
		var buffers axisBuffers
		indices, shape := nestedCounts(in, &buffers, op, w, a)
		return putAxes(in, op, w, a, indices, needShape(op, v, shape, nil))
	}
	a := needAxis(op, x)
	n, c := a.Len(), a.CellCount()
	if c > 0 && isList(w) && w.Array().Type() == core.Bit {
		checkCounts(op, w.Array(), n)
		var u update
		u.begin(in, w, a, needShape(op, v, []int{ones(w.Array())}, a.Shape()[1:]))
		c *= u.per
		switch size, flat := cellBytes(u.dst, c); {
		case flat:
			move.Expand(u.dst.Bytes(), u.src.Bytes(), w.Array().Words(), n, size)
		case c == 1 && u.dst.Type() == core.Bit:
			move.ExpandBits(u.dst.Words(), u.src.Words(), w.Array().Words(), n)
		case c == 1:
			dst, src := u.dst.Values(), u.src.Values()
			for i, mask := 0, w.Array().Words(); len(src) > 0; i++ {
				for word := mask[i]; word != 0 && len(src) > 0; word, src = word&(word-1), src[1:] {
					in.Assign(&dst[64*i+bits.TrailingZeros64(word)], src[0])
				}
			}
		default:
			index := indicesOf(in, op, "𝕨", w.Array())
			putInto(in, u.dst, u.src, n, c, index)
			in.DropArray(index)
		}
		return u.end(in)
	}
	index := replicationIndices(in, op, w, n)
	out := putCells(in, op, w, a, n, c, index, needShape(op, v, index.Shape(), a.Shape()[1:]))
	in.DropArray(index)
	return out
}

// PutTake is v˙⌾(w⊸↑) x.
func PutTake(in *core.Instance, w, x, v core.Value) core.Value {
	return putWindow(in, "𝔽⌾(𝕨⊸↑)𝕩", w, x, v, false)
}

// PutDrop is v˙⌾(w⊸↓) x.
func PutDrop(in *core.Instance, w, x, v core.Value) core.Value {
	return putWindow(in, "𝔽⌾(𝕨⊸↓)𝕩", w, x, v, true)
}

func putWindow(in *core.Instance, op string, w, x, v core.Value, drop bool) core.Value {
	a := in.ToArray(x)
	if k, ok := w.Int(); ok && a.Rank() > 0 && v.IsArray() && v.Array().Rank() == a.Rank() && v.Array() != a {
		n, atEnd, b := max(k, -k), k < 0, v.Array()
		if drop {
			n, atEnd = a.Len()-n, !atEnd
		}
		if n == b.Len() && n <= a.Len() && b.Type() == a.Type() && (a.Rank() == 1 || slices.Equal(a.Shape()[1:], b.Shape()[1:])) {
			to := 0
			if atEnd {
				to = a.Count() - b.Count()
			}
			return putRun(in, a, to, b)
		}
	}
	var buffers windowBuffers
	win := newWindow(&buffers, op, w, a, 0, drop)
	if k, ok := w.Int(); win.shared != win.count || ok && !drop && max(k, -k) > a.Len() {
		panic(core.Errorf("%s: cannot change fills: 𝕨 is %s, and 𝕩 has shape %s", op, w, core.ShapeText(a.Shape())))
	}
	src := needShape(op, v, win.shape, nil)
	// With one number this is a join of v and the rest, and has that fill.
	keepFill := !w.IsNum() || src.Type() == a.Type() && a.Type() != core.Boxed || in.SameFill(a, src)
	var u update
	u.begin(in, w, a, src)
	if win.scale(u.per); len(win.block) == 1 && win.count > 0 {
		replace(in, u.dst, win.from*u.per, u.src, 0, u.src.Count())
	} else if win.count > 0 {
		for i := range win.block {
			along := &win.block[i]
			along.to, along.from = along.from, along.to
		}
		copyBlock(u.dst, win.from*u.per, u.src, 0, win.block)
	}
	out := u.end(in).Array()
	if !keepFill {
		in.ClearFill(out)
	}
	if w.IsNum() && !x.IsArray() {
		out.Flatten()
	}
	return out.Value()
}

// putRun consumes two arrays of one type, and writes the elements of b over those of a from index to. The fill is the one that they share.
func putRun(in *core.Instance, a *core.Array, to int, b *core.Array) core.Value {
	n, boxed := b.Count(), a.Type() == core.Boxed
	if !boxed && a.Writable() {
		core.Copy(a, to, b, 0, n)
		in.DropArray(b)
		return a.Value()
	} else if boxed && (a.IsPacked() || a.Unheld()) {
		var u update
		keepFill := in.SameFill(a, b)
		u.begin(in, core.Value{}, a, b)
		replace(in, u.dst, to*u.per, u.src, 0, n*u.per)
		out := u.end(in)
		if !keepFill {
			in.ClearFill(out.Array())
		}
		return out
	}
	out := in.NewLike(a.Type(), a)
	core.Copy(out, 0, a, 0, to)
	core.Copy(out, to, b, 0, n)
	core.Copy(out, to+n, a, to+n, a.Count()-to-n)
	if boxed {
		setCommonFill(in, out, a, b)
	}
	return done(in, out, a, b)
}
