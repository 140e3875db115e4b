// Join To, Couple, Merge and Join.
//
//	𝕨∾𝕩, 𝕨 unheld   append in place, with room to spare when it has to grow
//	∾ of a list     one pass for length and type, then one to copy
//	∾ of a table    lengths from one line along each axis, then a block for each element

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// JoinTo is 𝕨∾𝕩.
func JoinTo(in *core.Instance, w, x core.Value) core.Value {
	if a := w.Array(); isList(w) {
		t, m := a.Type(), a.Count()
		switch b := x.Array(); {
		case t == core.Boxed:
			if !x.IsArray() || b.Rank() > 1 || b.Count() != 1 || b == a || m == 0 {
				break
			}
			if _, filled := a.FillLike(); a.Writable() && (!filled || in.SameFill(a, b)) && a.Push(b.At(0)) {
				in.DropArray(b)
				return w
			}
		case isList(x) && b.Type() == t:
			return joinFlat(in, a, b).Value()
		case x.IsArray():
		case a.Writable() && a.Push(x):
			return w
		case a.Fits(x):
			out := in.Extend(a, t, 1)
			out.Init(m, x)
			return out.Value()
		}
	}
	if w.IsNum() && x.IsNum() {
		return in.Pair(w.Num(), x.Num()).Value()
	}
	if b := x.Array(); w.IsNum() && isList(x) && b.Type().IsNum() {
		out := in.New(max(b.Type(), core.NumType(w.Num())), 1+b.Count())
		out.Init(0, w)
		core.Copy(out, 1, b, 0, b.Count())
		in.DropArray(b)
		return out.Value()
	}
	ws, xs := shapeOf(w), shapeOf(x)
	if len(ws) <= 1 && len(xs) <= 1 {
		return concatenate(in, w, x).Value()
	}
	length, cell := joinedShape("𝕨∾𝕩", ws, xs)
	return withLength(in, concatenate(in, w, x), length, cell).Value()
}

// joinFlat consumes two flat lists of one type, and joins them.
func joinFlat(in *core.Instance, a, b *core.Array) *core.Array {
	m, n := a.Count(), b.Count()
	var out *core.Array
	if a.Unheld() {
		b.Hold()
		out = in.Extend(a, a.Type(), n)
		b.Unhold()
	} else {
		out = in.New(a.Type(), m+n)
		core.Copy(out, 0, a, 0, m)
	}
	core.Copy(out, m, b, 0, n)
	in.DropArray(b)
	return out
}

// joinedShape returns the length and cell shape of 𝕨∾𝕩, given their shapes.
func joinedShape(op string, ws, xs []int) (length int, cell []int) {
	rank := max(len(ws), len(xs), 1)
	m, cell := majorCells(ws, rank)
	n, other := majorCells(xs, rank)
	if len(cell) != len(other) {
		mismatch(op, "ranks must differ by at most 1", ws, xs)
	}
	if !slices.Equal(cell, other) {
		mismatch(op, "major cells must have one shape", ws, xs)
	}
	if len(ws) < rank {
		cell = other // the shape of a list changes when it grows
	}
	return checkLength(m + n), cell
}

// majorCells returns the number and shape of the cells that an array adds to one of this rank.
func majorCells(shape []int, rank int) (n int, cell []int) {
	if len(shape) == rank {
		return shape[0], shape[1:]
	}
	return 1, shape
}

// concatenate consumes w and x, and returns a list of their elements that nobody holds.
func concatenate(in *core.Instance, w, x core.Value) *core.Array {
	m, n, set := countOf(w), countOf(x), typeSet(0).with(w).with(x)
	if m == 0 || !w.IsArray() || !w.Array().Unheld() {
		out := newCombined(in, set, m+n, w, x)
		write(out, write(out, 0, w), x)
		in.Drop(w)
		in.Drop(x)
		return out
	}
	t := set.common()
	keepFill := t != core.Boxed || !commonFill(in, w, x).IsNothing()
	x.Hold()
	out := in.Extend(w.Array(), t, n)
	write(out, m, x)
	if !keepFill {
		in.ClearFill(out)
	}
	in.Release(x)
	return out
}

// Couple is 𝕨≍𝕩.
func Couple(in *core.Instance, w, x core.Value) core.Value {
	checkCouple(shapeOf(w), shapeOf(x))
	out := newCombined(in, typeSet(0).with(w).with(x), 2*countOf(x), w, x)
	write(out, write(out, 0, w), x)
	return in.Done2(withLength(in, out, 2, shapeOf(x)).Value(), w, x)
}

func checkCouple(ws, xs []int) {
	if !slices.Equal(ws, xs) {
		mismatch("𝕨≍𝕩", "𝕨 and 𝕩 must have one shape", ws, xs)
	}
}

// Merge is >𝕩.
func Merge(in *core.Instance, x core.Value) core.Value { return mergeAs(in, ">𝕩", x) }

// mergeAs is Merge for an operation that errors should name instead, such as 𝔽˘.
func mergeAs(in *core.Instance, op string, x core.Value) core.Value {
	if !x.IsArray() || x.Array().Type() != core.Boxed {
		return x
	}
	a := x.Array()
	values := a.Values()
	if len(values) == 0 {
		like := fillOf(x)
		if !like.IsArray() {
			return x
		}
		out := newEmpty(in, fillOf(like))
		in.SetShapeJoined(out, a.Shape(), shapeOf(like))
		return in.Done1(out.Value(), x)
	}
	if !nested(a) {
		return x
	}
	cell, set := shapeOf(values[0]), typeSet(0)
	for _, v := range values {
		if !slices.Equal(shapeOf(v), cell) {
			mismatch(op, "the cells to merge must have one shape", cell, shapeOf(v))
		}
		set = set.with(v)
	}
	out := newCombined(in, set, times(len(values), countOf(values[0])), values...)
	in.SetShapeJoined(out, a.Shape(), cell)
	writeAll(out, values)
	in.DropArray(a)
	return out.Value()
}

// writeAll fills out with the elements of each of values in turn.
func writeAll(out *core.Array, values []core.Value) {
	t, to := out.Type(), 0
	if t == core.Bit || t == core.Boxed {
		for _, v := range values {
			to = write(out, to, v)
		}
		return
	}
	dst, shift := out.Bytes(), (t.LogBits()-3)&3
	for _, v := range values {
		if a := v.Array(); v.IsArray() && a.Type() == t {
			copy(dst[to<<shift:], a.Bytes())
			to += a.Count()
		} else {
			to = write(out, to, v)
		}
	}
}

const joinOp = "∾𝕩"

// Join is ∾𝕩.
func Join(in *core.Instance, x core.Value) core.Value {
	a := needArray(joinOp, x)
	var out *core.Array
	switch {
	case a.Rank() == 0:
		return Merge(in, x)
	case a.Count() == 0:
		if out = joinEmpty(in, a); out == a {
			return x
		}
	case a.Type() != core.Boxed:
		refuse(joinOp, "𝕩 must contain arrays", x)
	case a.Rank() == 1:
		out = joinList(in, a)
	default:
		out = joinBlocks(in, a)
	}
	in.DropArray(a)
	return out.Value()
}

// joinEmpty takes the shape of the elements that a lacks from its fill.
func joinEmpty(in *core.Instance, a *core.Array) *core.Array {
	like := fillOf(a.Value())
	switch {
	case like.IsChar() && a.Rank() == 1:
		return newEmpty(in, core.Nothing)
	case like.IsNothing() || like.IsNum(): // ⟨⟩ is stored as numbers
		return a
	case len(shapeOf(like)) < a.Rank():
		mismatch(joinOp, "the fill of an empty 𝕩 must have at least its rank", shapeOf(like), a.Shape())
	}
	shape := slices.Clone(shapeOf(like))
	for i, n := range a.Shape() {
		shape[i] = times(shape[i], n)
	}
	out := newEmpty(in, fillOf(like))
	in.SetShape(out, shape...)
	return out
}

func joinList(in *core.Instance, a *core.Array) *core.Array {
	values, rank, count, set := a.Values(), 0, 0, typeSet(0)
	for _, v := range values {
		if v.IsArray() {
			rank = max(rank, v.Array().Rank())
		}
		count, set = min(count+countOf(v), 2*maxLength), set.with(v)
	}
	if rank == 0 {
		refuse(joinOp, "an element of 𝕩 must have rank at least 1", a.Value())
	}
	var length int
	var cell []int
	if rank > 1 {
		widest := shapeOf(values[slices.IndexFunc(values, func(v core.Value) bool { return len(shapeOf(v)) == rank })])
		for _, v := range values {
			var both int
			both, cell = joinedShape(joinOp, widest, shapeOf(v))
			length = checkLength(length + both - widest[0])
		}
	}
	out := withLength(in, newCombined(in, set, count, values...), length, cell)
	writeAll(out, values)
	return out
}

// absent is the length, along one axis of a join, of elements that lack the axis.
const absent = -1

// joinLengths returns the lengths of a's elements along each of a's axes, and the shape that follows them.
func joinLengths(a *core.Array) (lengths [][]int, cell []int) {
	values, used := a.Values(), 0
	for k, stride := range strides(nil, a.Shape()) {
		line, rank := make([]int, a.Shape()[k]), 0
		for i := range line {
			rank = max(rank, len(shapeOf(values[i*stride])))
		}
		if rank <= used {
			refuse(joinOp, "the elements of 𝕩 must have an axis for each of its own", a.Value())
		}
		for i := range line {
			line[i] = absent
			if shape := shapeOf(values[i*stride]); len(shape) == rank {
				line[i] = shape[used]
			}
		}
		if line[0] != absent {
			used++
		}
		lengths = append(lengths, line)
	}
	return lengths, shapeOf(values[0])[used:]
}

func joinBlocks(in *core.Instance, a *core.Array) *core.Array {
	lengths, cell := joinLengths(a)
	rank, values, set := a.Rank(), a.Values(), typeSet(0)
	index, block := make([]int, rank), make([]int, 0, rank+len(cell))
	for _, v := range values {
		block = block[:0]
		for k, i := range index {
			if lengths[k][i] != absent {
				block = append(block, lengths[k][i])
			}
		}
		if block = append(block, cell...); !slices.Equal(block, shapeOf(v)) {
			mismatch(joinOp, "each element must have the shape that its place calls for", shapeOf(v), block)
		}
		set = set.with(v)
		next(index, a.Shape())
	}
	// From here each line holds where its elements start, and then where the last ends.
	shape := slices.Concat(index, cell)
	for k, line := range lengths {
		for i, n := range line {
			line[i], shape[k] = shape[k], checkLength(shape[k]+max(n, -n))
		}
		lengths[k] = append(line, shape[k])
	}
	out := newCombined(in, set, core.Product(shape), values...)
	in.SetShape(out, shape...)
	block = slices.Concat(index, cell)
	var axes []axis
	for _, v := range values {
		for k, i := range index {
			block[k] = lengths[k][i+1] - lengths[k][i]
		}
		axes = axesBetween(axes[:0], block, shape, block)
		to := 0
		for k, i := range index {
			to += lengths[k][i] * axes[k].to
		}
		if v.IsArray() {
			copyBlock(out, to, v.Array(), 0, axes)
		} else {
			out.Init(to, v)
		}
		next(index, a.Shape())
	}
	return out
}
