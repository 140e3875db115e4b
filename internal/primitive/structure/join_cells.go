// Join To and Couple under Cells.
//
//	two lists, or one and an atom   zip their elements, or their slots
//	flat cells of one width         move.Zip
//	otherwise                       two strided copies

package structure

import (
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// joinCells consumes w and x, whose frames have wk and xk axes. One with none is used for every cell.
func joinCells(in *core.Instance, w, x core.Value, wk, xk int, couple bool) core.Value {
	if out := pairedLists(in, w, x, wk, xk); out != nil {
		return out.Value()
	}
	left, right := in.ToArray(w), in.ToArray(x)
	frame, ws, xs := right.Shape()[:xk], left.Shape()[wk:], right.Shape()[xk:]
	if xk == 0 {
		frame = left.Shape()[:wk]
	}
	length, cell := 2, xs
	if couple {
		checkCouple(ws, xs)
	} else {
		length, cell = joinedShape("𝕨∾𝕩", ws, xs)
	}
	out := interleaved(in, side{left, core.Product(ws), wk > 0}, side{right, core.Product(xs), xk > 0}, core.Product(frame))
	if len(frame) == 1 && len(cell) == 0 {
		in.SetTable(out, frame[0], length)
	} else {
		var buffer [few]int
		in.SetShapeJoined(out, append(append(buffer[:0], frame...), length), cell)
	}
	return done(in, out, left, right)
}

// pairedLists is joinCells for the elements of a list, and those of another or an atom of its type.
// Otherwise it returns nil, and consumes nothing.
func pairedLists(in *core.Instance, w, x core.Value, wk, xk int) *core.Array {
	a, b := w.Array(), x.Array()
	left, right := wk == 1 && a.Rank() == 1, xk == 1 && b.Rank() == 1
	switch {
	case left && right && a.Type() == b.Type():
	case right && !w.IsArray() && b.Type() != core.Boxed && b.Fits(w):
		a = constantList(in, w, b.Type(), b.Count())
	case left && !x.IsArray() && a.Type() != core.Boxed && a.Fits(x):
		b = constantList(in, x, a.Type(), a.Count())
	default:
		return nil
	}
	var out *core.Array
	if a.Type() != core.Boxed {
		out = zipped(in, a, 0, b, 0, a.Count(), 1)
	} else if out = zippedBoxed(in, a, b); out == nil {
		return nil
	}
	in.SetTable(out, a.Count(), 2)
	return done(in, out, a, b).Array()
}

// zippedBoxed is joinBoxed with the elements taken alternately.
func zippedBoxed(in *core.Instance, a, b *core.Array) *core.Array {
	if arePlain(a, b) {
		out := in.New(core.Boxed, 2*a.Count())
		dst, second := out.Values(), b.Values()
		for i, v := range a.Values() {
			dst[2*i], dst[2*i+1] = v, second[i]
		}
		core.HoldAll(dst)
		setCommonFill(in, out, a, b)
		return out
	}
	p, ok := packedAlike(in, a, b)
	if !ok {
		return nil
	}
	slots := zipped(in, a.Slots(), 0, p.second, 0, a.Count(), a.SlotSize())
	in.DropArray(p.second)
	return p.repack(in, slots, a, b)
}

// side is an argument of a join under Cells.
type side struct {
	*core.Array
	width  int  // the count of a cell
	framed bool // whether it has a cell for each row, or just one
}

func (s side) stride() int {
	if s.framed {
		return s.width
	}
	return 0
}

// interleaved returns a list of rows that each have a cell of w and then one of x.
func interleaved(in *core.Instance, w, x side, rows int) *core.Array {
	width := w.width + x.width
	count, set := times(rows, width), typeSet(0).withArray(w.Array).withArray(x.Array)
	if count == 0 {
		return newEmpty(in, commonFill(in, w.Value(), x.Value()))
	}
	t := set.common()
	if t == core.Boxed && count >= core.MinPacked && (w.IsPacked() || x.IsPacked()) {
		if out := interleavedPacked(in, w, x, rows); out != nil {
			return out
		}
	}
	if t == core.Boxed {
		out := newCombined(in, set, count, w.Value(), x.Value())
		copyRows(out, 0, width, w.Array, 0, w.stride(), w.width, rows)
		copyRows(out, w.width, width, x.Array, 0, x.stride(), x.width, rows)
		return set.marked(out)
	}
	a, b := converted(in, w.Array, t), converted(in, x.Array, t)
	var out *core.Array
	switch alike := w.width == x.width && rows > 1 && (count > maxShort || w.width == 1); {
	case alike && w.framed && x.framed:
		out = zipped(in, a, 0, b, 0, rows, w.width)
	case alike && w.framed && w.width == 1:
		same := cycle(in, b, rows)
		out = zipped(in, a, 0, same, 0, rows, 1)
		in.DropArray(same)
	case alike && w.width == 1:
		same := cycle(in, a, rows)
		out = zipped(in, same, 0, b, 0, rows, 1)
		in.DropArray(same)
	default:
		out = in.New(t, count)
		copyRows(out, 0, width, a, 0, w.stride(), w.width, rows)
		copyRows(out, w.width, width, b, 0, x.stride(), x.width, rows)
	}
	discard(in, a, w.Array)
	discard(in, b, x.Array)
	return out
}

// interleavedPacked interleaves the two parts of a packed join, or returns nil if there is none.
func interleavedPacked(in *core.Instance, w, x side, rows int) *core.Array {
	both := joinPacked(in, w.Count()+x.Count(), w.Value(), x.Value())
	if both == nil || !both.IsPacked() {
		return nil
	}
	slots, k, width := both.Slots(), both.SlotSize(), w.width+x.width
	var out *core.Array
	if w.width == x.width && w.framed && x.framed {
		out = zipped(in, slots, 0, slots, w.Count()*k, rows, w.width*k)
	} else {
		out = in.New(slots.Type(), times(rows, width*k))
		copyRows(out, 0, width*k, slots, 0, w.stride()*k, w.width*k, rows)
		copyRows(out, w.width*k, width*k, slots, w.Count()*k, x.stride()*k, x.width*k, rows)
	}
	out = in.Repack(out, both)
	in.DropArray(both)
	return out
}

// zipped returns a list of n cells of c elements from each of two flat arrays of one type, alternately.
// They start at indices i and j.
func zipped(in *core.Instance, a *core.Array, i int, b *core.Array, j, n, c int) *core.Array {
	t := a.Type()
	out := in.NewFlat(t, 2*n*c, (2*n*c<<t.LogBits()+7)>>3)
	switch {
	case t != core.Bit:
		size := t.Width()
		move.Zip(out.Bytes(), a.Bytes()[i*size:][:n*c*size], b.Bytes()[j*size:][:n*c*size], c*size)
	case c == 1:
		move.ZipBits(out.Words(), a.Words(), i, b.Words(), j, n)
	default:
		copyRows(out, 0, 2*c, a, i, c, c, n)
		copyRows(out, c, 2*c, b, j, c, c, n)
	}
	return out
}
