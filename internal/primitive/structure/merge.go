// Merge and Join.
//
//	packed 𝕩        its rows with a new shape, or its spans one after another
//	∾ of a list     one pass for length and type, then one to copy
//	𝕩 in pieces     the same, from the array that it was cut from
//	∾ of a table    a transposition if it is packed, and otherwise the rows of each element
//	other ranks     lengths from one line along each axis, then a block for each element

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Merge is >𝕩.
func Merge(in *core.Instance, x core.Value) core.Value { return mergeAs(in, ">𝕩", x) }

// mergeAs is Merge for an operation that errors should name instead, such as 𝔽˘.
func mergeAs(in *core.Instance, op string, x core.Value) core.Value {
	if !x.IsArray() || x.Array().Type() != core.Boxed {
		return x
	}
	a := x.Array()
	if a.IsPacked() {
		if out := mergePacked(in, a); out != nil {
			return out.Value()
		}
	} else if pool, _ := a.Pieces(); pool == nil && a.InPieces() {
		rows, _, _ := a.Locate(0)
		out := in.Slice(rows, 0, rows.Count())
		in.SetShapeJoined(out, a.Shape(), rows.Shape()[1:])
		in.DropArray(a)
		return out.Value()
	}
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
	if !hasArray(a) {
		return x
	}
	cell, set := shapeOf(values[0]), typeSet(0)
	for _, v := range values {
		if !slices.Equal(shapeOf(v), cell) {
			mismatch(op, "the cells to merge must have one shape", cell, shapeOf(v))
		}
		set = set.with(v)
	}
	out := combined(in, set, times(len(values), countOf(values[0])), values...)
	if a.Rank() == 1 {
		withLength(in, out, len(values), cell)
	} else {
		in.SetShapeJoined(out, a.Shape(), cell)
	}
	in.DropArray(a)
	return out.Value()
}

// mergePacked consumes a and merges it, unless its elements differ in shape. Then it returns nil.
func mergePacked(in *core.Instance, a *core.Array) *core.Array {
	var buffer [few]int
	shape := append(buffer[:0], a.Shape()...)
	if _, extents := a.Spans(); extents == nil {
		shape = append(shape, a.Rows().Shape()[1:]...)
	} else if slices.ContainsFunc(extents, func(e core.Extent) bool { return e.Len != extents[0].Len }) {
		return nil
	} else {
		shape = append(shape, int(extents[0].Len))
	}
	out := flattened(in, a)
	in.SetShape(out, shape...)
	return out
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
	case a.Rank() == 1 && a.IsPacked() && a.Slots().Rank() > 1:
		cell := a.Slots().Shape()[2:]
		length := a.Count() * a.Slots().Shape()[1]
		return withLength(in, flattened(in, a), length, cell).Value()
	case a.Rank() == 1:
		if out = joinPieces(in, a); out == nil {
			out = joinList(in, a)
		}
	case a.Rank() == 2 && a.Rows() != nil && a.Rows().Rank() == 3:
		out = joinTiles(in, a)
	default:
		if out = joinTables(in, a); out == nil {
			out = joinBlocks(in, a)
		}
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
	case like.IsNothing() || like.IsNum() && (a.Rank() == 1 || a.Type() == core.Bit): // ⟨⟩ has no fill, but is stored as bits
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

// joinPieces is joinList for the pieces of a list. Otherwise it returns nil.
func joinPieces(in *core.Instance, a *core.Array) *core.Array {
	pool, extents := a.Pieces()
	if pool == nil {
		return nil
	}
	count, adjacent := 0, true
	for _, e := range extents {
		count, adjacent = count+int(e.Len), adjacent && (e.Len == 0 || int(e.Start-extents[0].Start) == count)
	}
	if adjacent {
		return in.Slice(pool, int(extents[0].Start), count)
	}
	return concatenated(in, pool, 1, extents, count)
}

// concatenated returns a list of count cells of pool, of c elements each, from each of extents in turn.
func concatenated(in *core.Instance, pool *core.Array, c int, extents []core.Extent, count int) *core.Array {
	if movesSlots(pool, count) {
		return in.Repack(concatenated(in, pool.Slots(), pool.SlotSize(), extents, count), pool)
	}
	out, to := newFrom(in, pool, times(count, c)), 0
	for _, e := range extents {
		core.Copy(out, to, pool, int(e.Start)*c, int(e.Len)*c)
		to += int(e.Len) * c
	}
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
	return withLength(in, combined(in, set, count, values...), length, cell)
}

// joinTiles is joinBlocks for a table of packed tables.
func joinTiles(in *core.Instance, a *core.Array) *core.Array {
	rows, m, n := a.Rows(), a.Shape()[0], a.Shape()[1]
	height, width := rows.Shape()[1], rows.Shape()[2]
	out := strided(in, rows, []int{m, height, n, width}, []int{n * height * width, width, height * width, 1})
	in.SetTable(out, m*height, n*width)
	return out
}

// joinTables is joinBlocks for a table of tables that fit. Otherwise it returns nil.
func joinTables(in *core.Instance, a *core.Array) *core.Array {
	if a.Rank() != 2 {
		return nil
	}
	values, n, height, width, set := a.Values(), a.Shape()[1], 0, 0, typeSet(0)
	for row := values; len(row) > 0; row = row[n:] {
		width = 0
		for j, v := range row[:n] {
			shape := shapeOf(v)
			if len(shape) != 2 || shape[0] != shapeOf(row[0])[0] || shape[1] != shapeOf(values[j])[1] {
				return nil
			}
			width, set = checkLength(width+shape[1]), set.withArray(v.Array())
		}
		height = checkLength(height + row[0].Array().Len())
	}
	out := newCombined(in, set, times(height, width), values...)
	for row, start := values, 0; len(row) > 0 && out.Count() > 0; row = row[n:] {
		to, rows := start, row[0].Array().Len()
		for _, v := range row[:n] {
			columns := v.Array().Shape()[1]
			if rows > 0 {
				copyRows(out, to, width, v.Array(), 0, columns, columns, rows)
			}
			to += columns
		}
		start += rows * width
	}
	in.SetTable(out, height, width)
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
	index, wanted := make([]int, rank), make([]int, 0, rank+len(cell))
	for _, v := range values {
		wanted = wanted[:0]
		for k, i := range index {
			if lengths[k][i] != absent {
				wanted = append(wanted, lengths[k][i])
			}
		}
		if wanted = append(wanted, cell...); !slices.Equal(wanted, shapeOf(v)) {
			mismatch(joinOp, "each element must have the shape that its place calls for", shapeOf(v), wanted)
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
	steps, c := strides(nil, shape), core.Product(cell)
	for _, v := range values {
		var buffer blockBuffer
		b, to, from := buffer.start().with(c, 1, 1), 0, c
		for k, i := range slices.Backward(index) {
			n := lengths[k][i+1] - lengths[k][i]
			b, to, from = b.with(n, steps[k], from), to+lengths[k][i]*steps[k], from*n
		}
		if !v.IsArray() {
			out.Init(to, v)
		} else if v.Array().Count() > 0 {
			copyBlock(out, to, v.Array(), 0, b)
		}
		next(index, a.Shape())
	}
	return out
}
