// The writing halves of structural Under. PutF(w, x, v) is v˙⌾(w⊸F) x. Each
// consumes all three, and works in place if x is unheld.
//
//	Pick, one index        one store
//	Select                 store each cell; if an index may repeat, read them back to compare
//	Replicate, boolean     move.Expand
//	Take, Drop             copy one block
//	nested 𝕨               find the position of each element, and go on as Select

package structure

import (
	"bytes"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// needShape returns v, which must be an array of shape frame∾cell.
func needShape(op string, v core.Value, frame, cell []int) *core.Array {
	shape := shapeOf(v)
	if !v.IsArray() || len(shape) < len(frame) || !slices.Equal(shape[:len(frame)], frame) || !slices.Equal(shape[len(frame):], cell) {
		refuse(op, "𝔽 must return an array of shape "+core.ShapeText(slices.Concat(frame, cell)), v)
	}
	return v.Array()
}

// update is a change of x in progress.
type update struct {
	w, v     core.Value  // held until the end
	x        *core.Array // not yet dropped
	dst, src *core.Array // the result, and v with its type
}

// begin returns an update whose result is x if that may be overwritten, and otherwise a copy.
func begin(in *core.Instance, w core.Value, x, v *core.Array) update {
	u := update{w.Hold(), v.Value().Hold(), x, x, v}
	t := x.Type()
	if t != v.Type() && v.Count() > 0 && core.Common(t, v.Type()) != t {
		t = core.Common(t, v.Narrowest())
	}
	u.src = converted(in, v, t)
	if t != x.Type() || !x.Writable() {
		u.dst = in.Converted(x, t)
	}
	return u
}

func (u *update) end(in *core.Instance) core.Value {
	discard(in, u.x, u.dst)
	discard(in, u.src, u.v.Array())
	in.Release(u.w)
	in.Release(u.v)
	return u.dst.Value()
}

// replace is core.Copy over elements that are already there, between arrays of one type.
func replace(in *core.Instance, dst *core.Array, to int, src *core.Array, from, n int) {
	if dst.Type() != core.Boxed {
		core.Copy(dst, to, src, from, n)
		return
	}
	values := dst.Values()[to : to+n]
	for i := range values {
		in.Assign(&values[i], src.BoxedAt(from+i))
	}
}

// PutPick is v˙⌾(w⊸⊑) x.
func PutPick(in *core.Instance, w, x, v core.Value) core.Value {
	const op = "𝔽⌾(𝕨⊸⊑)𝕩"
	a := in.ToArray(x)
	if !w.IsArray() {
		return in.Set(a, position(op, w, a.Shape()), v).Value()
	}
	if isIndex(op, w) {
		at := position(op, w, a.Shape())
		w.Hold()
		out := in.Set(a, at, v)
		in.Release(w)
		return out.Value()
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
		u := begin(in, w, a, needShape(op, v, nil, a.Shape()[1:]))
		replace(in, u.dst, at*c, u.src, 0, c)
		return u.end(in)
	}
	index := indexArray(in, op, "𝕨", w.Array())
	checkRange(op, index, a.Len())
	temporary := index != w.Array()
	out := putCells(in, op, w, a, a.Len(), c, index, needShape(op, v, index.Shape(), a.Shape()[1:]))
	if temporary {
		in.DropArray(index)
	}
	return out
}

func putSelectNested(in *core.Instance, op string, w, a *core.Array, v core.Value) core.Value {
	indices, frame := nestedIndices(in, op, w, a)
	return putAxes(in, op, w.Value(), a, indices, needShape(op, v, frame, a.Shape()[len(indices):]))
}

// putAxes is putCells with indices, which it consumes, for each leading axis.
func putAxes(in *core.Instance, op string, w core.Value, a *core.Array, indices []*core.Array, v *core.Array) core.Value {
	shape := a.Shape()[:len(indices)]
	n, count := core.Product(shape), 0
	if v.Count() > 0 {
		count = v.Count() / core.Product(a.Shape()[len(indices):])
	}
	flat, at, lengths := in.New(indexType(n), count), make([]int, len(indices)), make([]int, len(indices))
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
	u := begin(in, w, a, v)
	if v.Count() == 0 {
		return u.end(in)
	}
	if uniform(u.src) || distinct(index) {
		putInto(in, u.dst, u.src, n, c, index)
		return u.end(in)
	}
	// Whatever can fail for lack of room comes before the first write.
	written := newFrom(in, u.src, v.Count())
	var old *core.Array
	if u.dst == a {
		old = selectCells(in, a, n, c, index)
	}
	putInto(in, u.dst, u.src, n, c, index)
	selectInto(written, 0, u.dst, 0, n, c, index)
	if i := firstDifference(in, written, u.src); i >= 0 {
		if old != nil {
			putInto(in, a, old, n, c, index)
		}
		panic(core.Errorf("%s: one element of 𝕩 is given both %s and %s", op, u.src.At(i), written.At(i)))
	}
	in.DropArray(written)
	if old != nil {
		in.DropArray(old)
	}
	return u.end(in)
}

// uniform reports whether it is easy to see that all of a's elements are the same.
func uniform(a *core.Array) bool {
	if size, flat := cellBytes(a, 1); flat {
		return bytes.Equal(a.Bytes()[size:], a.Bytes()[:len(a.Bytes())-size])
	}
	return a.Type() == core.Bit && ones(a)%a.Count() == 0
}

// distinct reports whether it is easy to see that index names no cell twice.
func distinct(index *core.Array) bool {
	switch index.Type() {
	case core.I8:
		return distinctIn(index.Int8s())
	case core.I16:
		return distinctIn(index.Int16s())
	case core.I32:
		return distinctIn(index.Int32s())
	}
	return false
}

func distinctIn[I move.Index](index []I) bool {
	if len(index) == 2 {
		return index[0] != index[1] && min(index[0], index[1]) >= 0
	}
	for i := 1; i < len(index); i++ {
		if index[i] <= index[i-1] {
			return false
		}
	}
	return index[0] >= 0 || index[len(index)-1] < 0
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
		if !in.Indistinguishable(a.At(i), b.At(i)) {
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
		indices, shape := nestedCounts(in, op, w, a)
		return putAxes(in, op, w, a, indices, needShape(op, v, shape, nil))
	}
	a := needAxis(op, x)
	n, c := a.Len(), a.CellCount()
	if size, flat := cellBytes(a, c); flat && size > 0 && isList(w) && w.Array().Type() == core.Bit {
		checkCounts(op, w.Array(), n)
		u := begin(in, w, a, needShape(op, v, []int{ones(w.Array())}, a.Shape()[1:]))
		if size, flat = cellBytes(u.dst, c); flat {
			move.Expand(u.dst.Bytes(), u.src.Bytes(), w.Array().Words(), n, size)
		} else {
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
	if k, ok := w.Int(); ok && a.Rank() == 1 && isList(v) && v.Array().Type() == a.Type() && a.Type() != core.Boxed && v.Array() != a {
		n, atEnd := max(k, -k), k < 0
		if drop {
			n, atEnd = a.Count()-n, !atEnd
		}
		if n == v.Array().Count() && n <= a.Count() {
			to := 0
			if atEnd {
				to = a.Count() - n
			}
			out := in.Own(a, a.Type())
			core.Copy(out, to, v.Array(), 0, n)
			in.DropArray(v.Array())
			return out.Value()
		}
	}
	var buffers windowBuffers
	win := newWindow(&buffers, op, w, a, drop)
	if win.padded {
		panic(core.Errorf("%s: cannot change fills: 𝕨 is %s, and 𝕩 has shape %s", op, w, core.ShapeText(a.Shape())))
	}
	src := needShape(op, v, win.shape, nil)
	// With one number this is a join of v and the rest, and has that fill.
	keepFill := !w.IsNum() || src.Type() == a.Type() && a.Type() != core.Boxed || in.SameFill(a, src)
	u := begin(in, w, a, src)
	if !keepFill {
		in.ClearFill(u.dst)
	}
	switch n := u.src.Count(); {
	case n == 0:
	case countOf(w) <= 1:
		replace(in, u.dst, win.from, u.src, 0, n)
	default:
		for i := range win.axes {
			along := &win.axes[i]
			along.to, along.from = along.from, along.to
		}
		copyBlock(u.dst, win.from, u.src, 0, win.axes)
	}
	if w.IsNum() && !x.IsArray() {
		u.dst.Flatten()
	}
	return u.end(in)
}
