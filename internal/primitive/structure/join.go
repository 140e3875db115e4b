// Join To and Couple.
//
//	𝕨∾𝕩, 𝕨 unheld   append in place, with room to spare when it has to grow
//	packed          join the slots: see packed.go
//	otherwise       copy both, to the type that holds them

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// JoinTo is 𝕨∾𝕩.
func JoinTo(in *core.Instance, w, x core.Value) core.Value {
	a, b := w.Array(), x.Array()
	switch {
	case !w.IsArray():
		if !x.IsArray() {
			return Pair(in, w, x)
		}
		if t := core.Common(core.TypeOf(w), b.Type()); b.Rank() == 1 && t != core.Boxed {
			return prepend(in, w, b, t).Value()
		}
	case a.Rank() == 2 && x.IsArray():
		if cell := a.Shape()[1:]; uint(b.Rank()-1) <= 1 && b.Shape()[b.Rank()-1] == cell[0] {
			length := a.Len() + 1
			if b.Rank() == 2 {
				length = checkLength(a.Len() + b.Len())
			}
			if a.Type() == b.Type() && a.Type() != core.Boxed {
				return withLength(in, joinFlat(in, a, b), length, cell).Value()
			} else if a.Type() == b.Type() && !a.Unheld() {
				if out := joinBoxed(in, a, b); out != nil {
					return done(in, withLength(in, out, length, cell), a, b)
				}
			}
			return withLength(in, concatenate(in, w, x), length, cell).Value()
		}
	case a.Rank() != 1:
	case a.Type() == core.Boxed:
		if isList(x) && b.Type() == core.Boxed && !a.Unheld() {
			if out := joinBoxed(in, a, b); out != nil {
				return done(in, out, a, b)
			}
		}
		if !x.IsArray() || b.Rank() > 1 || b.Count() != 1 || b == a || a.Count() == 0 {
			break
		}
		if a.Count() == packedWhenGrown && !a.IsPacked() {
			if out := packGrown(in, a, b); out != nil {
				return done(in, out, a, b)
			}
		}
		if _, filled := a.FillLike(); a.Writable() && (!filled || in.SameFill(a, b)) && a.Push(b.At(0)) {
			in.DropArray(b)
			return w
		}
	case x.IsArray():
		if b.Rank() <= 1 && b.Type() == a.Type() {
			return joinFlat(in, a, b).Value()
		}
	case a.Writable() && a.Push(x):
		return w
	case a.Fits(x):
		t, m := a.Type(), a.Count()
		var out *core.Array
		if isBytes(t) && !a.Unheld() {
			out = in.NewFlat(t, m+1, (m+1)*t.Width())
			copy(out.Bytes(), a.Bytes())
		} else {
			out = in.Extend(a, t, 1)
		}
		out.Init(m, x)
		return out.Value()
	}
	ws, xs := shapeOf(w), shapeOf(x)
	if len(ws) <= 1 && len(xs) <= 1 {
		return concatenate(in, w, x).Value()
	}
	length, cell := joinedShape("𝕨∾𝕩", ws, xs)
	return withLength(in, concatenate(in, w, x), length, cell).Value()
}

// Append adds v to an array that may be overwritten, if that is all that joining a list of v would do.
// filled says whether that list has v's prototype as its fill when v is an array.
func Append(in *core.Instance, a *core.Array, v core.Value, filled bool) bool {
	if a.Rank() != 1 || a.Count() == 0 || a.Type() == core.Boxed && a.Count() == packedWhenGrown {
		return false
	}
	like, hasFill := a.FillLike()
	keepsFill := !hasFill || a.Type() != core.Boxed || (filled || !v.IsArray()) && in.SamePrototype(like, v)
	return keepsFill && a.Push(v)
}

// prepend consumes a flat list, and returns v∾a with the flat type t.
func prepend(in *core.Instance, v core.Value, a *core.Array, t core.Type) *core.Array {
	n := 1 + a.Count()
	out := in.NewFlat(t, n, (n<<t.LogBits()+7)>>3)
	switch number := int64(v.Num()); {
	case t == core.Bit && uint(n-2) < maxShort-1:
		out.Words()[0] = a.Words()[0]<<1 | uint64(number)
	case t == a.Type() && t.Width() == 1:
		out.Uint8s()[0] = uint8(number)
		copy(out.Uint8s()[1:], a.Uint8s())
	default:
		out.Init(0, v)
		core.Copy(out, 1, a, 0, a.Count())
	}
	in.DropArray(a)
	return out
}

// joinFlat consumes two flat arrays of one type, and returns a list of their elements.
func joinFlat(in *core.Instance, a, b *core.Array) *core.Array {
	t, m, n := a.Type(), a.Count(), b.Count()
	var out *core.Array
	switch {
	case t == core.Bit && m+n <= maxShort && m > 0 && n > 0:
		out = newWord(in, wordOf(a)|b.Words()[0]<<(m&63), m+n)
		in.DropArray(a)
	case a.Unheld():
		b.Hold()
		out = in.Extend(a, t, n)
		core.Copy(out, m, b.Unhold(), 0, n)
	case t == core.Bit:
		out = in.New(t, m+n)
		copy(out.Words(), a.Words())
		move.CopyBits(out.Words(), m, b.Words(), 0, n)
	default:
		first, second := a.Bytes(), b.Bytes()
		out = in.NewFlat(t, m+n, len(first)+len(second))
		dst := out.Bytes()
		copy(dst[copy(dst, first):], second)
	}
	in.DropArray(b)
	return out
}

// joinBoxed returns a list of the elements of two Boxed arrays, if both are plain or they are packed alike. Otherwise it returns nil.
func joinBoxed(in *core.Instance, a, b *core.Array) *core.Array {
	if arePlain(a, b) {
		return joinValues(in, a, b)
	}
	p, ok := packedAlike(in, a, b)
	if !ok {
		return nil
	}
	return p.repack(in, joinFlat(in, a.Slots(), p.second), a, b)
}

// joinValues returns a plain Boxed list of the elements of two arrays that have some.
func joinValues(in *core.Instance, a, b *core.Array) *core.Array {
	out := in.New(core.Boxed, a.Count()+b.Count())
	core.Copy(out, 0, a, 0, a.Count())
	core.Copy(out, a.Count(), b, 0, b.Count())
	if setCommonFill(in, out, a, b); a.HasOnlyAtoms() && b.HasOnlyAtoms() {
		out.MarkAtoms()
	}
	return out
}

// arePlain reports whether two Boxed arrays have elements, and are not packed.
func arePlain(a, b *core.Array) bool {
	return !a.IsPacked() && !b.IsPacked() && a.Count() > 0 && b.Count() > 0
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
	m, n := countOf(w), countOf(x)
	a, unheld := w.Array(), w.IsArray() && w.Array().Unheld()
	if b := x.Array(); w.IsArray() && x.IsArray() && m > 0 && n > 0 && a.Type() != b.Type() &&
		core.Common(a.Type(), b.Type()) == core.Boxed && !(unheld && a.Type() == core.Boxed) {
		return done(in, joinValues(in, a, b), a, b).Array()
	}
	set := typeSet(0).with(w).with(x)
	if unheld && a.Resizable() && a.Rows() != nil && appendRows(in, a, x) {
		in.Drop(x)
		return a
	}
	// Adding a little to a packed list must not copy it every time, so then it becomes a plain one.
	if m == 0 || !unheld || 4*n >= m && (a.IsPacked() || isPacked(x)) {
		out := combined(in, set, m+n, w, x)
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
	return set.marked(out)
}

// combined returns a list of the n elements of values, whose types are in set.
func combined(in *core.Instance, set typeSet, n int, values ...core.Value) *core.Array {
	if set>>core.Boxed != 0 && n >= core.MinPacked {
		if out := joinPacked(in, n, values...); out != nil {
			return out
		}
	}
	out := newCombined(in, set, n, values...)
	writeAll(out, 0, values)
	return set.marked(out)
}

// Couple is 𝕨≍𝕩.
func Couple(in *core.Instance, w, x core.Value) core.Value {
	if !w.IsArray() && !x.IsArray() {
		return Pair(in, w, x)
	}
	a, b := w.Array(), x.Array()
	if isList(w) && isList(x) && a.Count() == b.Count() && a.Type() == b.Type() {
		if n := b.Count(); a.Type() != core.Boxed {
			out := joinFlat(in, a, b)
			in.SetTable(out, 2, n)
			return out.Value()
		} else if out := joinBoxed(in, a, b); out != nil {
			in.SetTable(out, 2, n)
			return done(in, out, a, b)
		}
	}
	cell := shapeOf(x)
	checkCouple(shapeOf(w), cell)
	out := combined(in, typeSet(0).with(w).with(x), 2*countOf(x), w, x)
	return in.Done2(withLength(in, out, 2, cell).Value(), w, x)
}

func checkCouple(ws, xs []int) {
	if !slices.Equal(ws, xs) {
		mismatch("𝕨≍𝕩", "𝕨 and 𝕩 must have one shape", ws, xs)
	}
}
