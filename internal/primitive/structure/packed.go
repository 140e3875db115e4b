// Putting the elements of several arrays in one packed array.
//
//	flat elements of one shape    rows
//	flat lists                    spans, in the pool that they share or in a copy of their pools
//	anything else                 the caller makes a plain array

package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

func isPacked(v core.Value) bool { return v.IsArray() && v.Array().IsPacked() }

// movesSlots reports whether a result of n of a's elements is made by moving slots.
func movesSlots(a *core.Array, n int) bool { return a.IsPacked() && n >= core.MinPacked }

// padsSlots is movesSlots for a result with fills, which the slots' own fill must then stand for.
func padsSlots(a *core.Array, n int) bool {
	like := core.Nothing
	if movesSlots(a, n) {
		like = fillOf(a.Value())
	}
	if !like.IsArray() {
		return false
	}
	form := rowForm{shape: []int{0}}
	if pool, _ := a.Spans(); pool != nil {
		form.t = pool.Type()
	} else {
		form = formOfRows(a.Rows())
	}
	return form.admit(like.Array().Type(), like.Array().Shape())
}

// rowForm is the type and shape of the elements of an array of rows.
type rowForm struct {
	t     core.Type
	shape []int
}

func formOfRows(rows *core.Array) rowForm { return rowForm{rows.Type(), rows.Shape()[1:]} }

// admit widens f to hold an element of this type and shape, if it can.
func (f *rowForm) admit(t core.Type, shape []int) bool {
	f.t = core.Common(f.t, t)
	return f.t != core.Boxed && slices.Equal(f.shape, shape)
}

// admitAll is admit for each element of v.
func (f *rowForm) admitAll(v core.Value) bool {
	a := v.Array()
	switch {
	case !v.IsArray():
		return false
	case a.Type() != core.Boxed:
		return a.Count() == 0
	case a.IsPacked():
		return a.Rows() != nil && f.admit(a.Rows().Type(), a.Rows().Shape()[1:])
	}
	for _, element := range a.Values() {
		if !element.IsArray() || !f.admit(element.Array().Type(), element.Array().Shape()) {
			return false
		}
	}
	return true
}

// writeRows is write for the elements of the elements of a, which a rowForm has admitted.
func writeRows(out *core.Array, to int, a *core.Array) int {
	if rows := a.Rows(); rows != nil {
		return write(out, to, rows.Value())
	}
	if a.Count() > 0 {
		to = writeAll(out, to, a.Values())
	}
	return to
}

// joinPacked returns a list of the count elements of values, with their common
// fill, if most of them are packed and the rest could be. Otherwise it returns nil.
func joinPacked(in *core.Instance, count int, values ...core.Value) *core.Array {
	var first *core.Array
	packed := 0
	for _, v := range values {
		if isPacked(v) {
			if packed += v.Array().Count(); first == nil {
				first = v.Array()
			}
		}
	}
	if first == nil || 2*packed < count {
		return nil
	}
	if rows := first.Rows(); rows != nil {
		if out := joinRows(in, formOfRows(rows), count, values); out != nil {
			return out
		}
	}
	return joinSpans(in, first, count, values)
}

// joinRows is joinPacked for elements that can have a given form.
func joinRows(in *core.Instance, form rowForm, count int, values []core.Value) *core.Array {
	for _, v := range values {
		if !form.admitAll(v) {
			return nil
		}
	}
	rows, to := in.New(form.t, times(count, core.Product(form.shape))), 0
	for _, v := range values {
		to = writeRows(rows, to, v.Array())
	}
	out := in.Pack(withLength(in, rows, count, form.shape))
	in.SetFillLike(out, commonFill(in, values...))
	return out
}

// appendRows adds the elements of x to the end of the Resizable a, if they are like its rows.
func appendRows(in *core.Instance, a *core.Array, x core.Value) bool {
	form := formOfRows(a.Rows())
	if x.Array() == a || !form.admitAll(x) || a.SlotSize()<<form.t.LogBits() > 8*core.MaxRowBytes {
		return false
	}
	b, keepFill := x.Array(), !commonFill(in, a.Value(), x).IsNothing()
	in.ResizeSlots(a, func(rows *core.Array) *core.Array {
		end := rows.Count()
		rows = in.Extend(rows, form.t, b.Count()*a.SlotSize())
		writeRows(rows, end, b)
		return rows
	})
	if !keepFill {
		in.ClearFill(a)
	}
	return true
}

// packedWhenGrown is the length at which a list that grows by one element at a time is packed, if it can be.
const packedWhenGrown = 32

// packGrown returns a∾b as rows, or nil. b has one element.
func packGrown(in *core.Instance, a, b *core.Array) *core.Array {
	last := b.At(0).Array()
	if !b.At(0).IsArray() || last.Type() == core.Boxed || last.Rank() != 1 || uint(len(last.Bytes())-1) >= core.MaxRowBytes {
		return nil
	}
	return joinRows(in, rowForm{last.Type(), last.Shape()}, a.Count()+1, []core.Value{a.Value(), b.Value()})
}

// maxPoolShare is the most bytes of pool that a join copies for each element.
const maxPoolShare = 48

// joinSpans is joinPacked for elements that are lists. first is one of values that is packed.
func joinSpans(in *core.Instance, first *core.Array, count int, values []core.Value) *core.Array {
	pool, _, _ := first.Locate(0)
	t, size, shared := pool.Type(), 0, true
	for _, v := range values {
		a := v.Array()
		switch {
		case !v.IsArray() || a.Type() != core.Boxed && a.Count() > 0 || a.Rows() != nil && a.Rows().Rank() != 2:
			return nil
		case a.IsPacked():
			flat, _, _ := a.Locate(0)
			t, size, shared = core.Common(t, flat.Type()), size+flat.Count(), shared && flat == pool && a.Rows() == nil
		case a.Count() > 0:
			for _, element := range a.Values() {
				if !isList(element) {
					return nil
				}
				t, size, shared = core.Common(t, element.Array().Type()), size+element.Array().Count(), false
			}
		}
	}
	if !shared {
		if t == core.Boxed || size > core.MaxPool || size<<t.LogBits()>>3 > maxPoolShare*count {
			return nil
		}
		pool = in.New(t, size)
	}
	slots, extents := in.NewExtents(count)
	used := 0
	for _, v := range values {
		a := v.Array()
		if shared {
			_, own := a.Spans()
			copy(extents, own)
		} else {
			used = writeSpans(pool, used, extents, a)
		}
		extents = extents[a.Count():]
	}
	out := in.PackSpans(slots, pool)
	in.SetFillLike(out, commonFill(in, values...))
	return out
}

// writeSpans puts the lists in a in pool from index to, and their places in extents. It returns where they end.
func writeSpans(pool *core.Array, to int, extents []core.Extent, a *core.Array) int {
	extents = extents[:a.Count()]
	if from, own := a.Spans(); from != nil {
		for i, e := range own {
			extents[i] = core.Extent{Start: e.Start + int32(to), Len: e.Len}
		}
		return write(pool, to, from.Value())
	}
	if rows := a.Rows(); rows != nil {
		for i := range extents {
			extents[i] = core.Extent{Start: int32(to + i*a.SlotSize()), Len: int32(a.SlotSize())}
		}
		return write(pool, to, rows.Value())
	}
	for i := range extents {
		extents[i] = core.Extent{Start: int32(to), Len: int32(countOf(a.At(i)))}
		to = write(pool, to, a.At(i))
	}
	return to
}

// flattened consumes a packed array, and returns a list of the elements of its elements, which nobody holds.
func flattened(in *core.Instance, a *core.Array) *core.Array {
	pool, extents := a.Spans()
	if pool == nil {
		rows := a.Rows().Hold()
		in.DropArray(a)
		return asList(in, rows.Unhold())
	}
	count, end, gaps := 0, extents[0].Start, int32(0)
	for _, e := range extents {
		count, end, gaps = count+int(e.Len), e.Start+e.Len, gaps|(e.Start^end)
	}
	if start := int(extents[0].Start); gaps == 0 {
		pool.Hold()
		in.DropArray(a)
		return cut(in, pool.Unhold(), start, count)
	}
	out := in.New(pool.Type(), count)
	if places := a.Slots().Int32s(); pool.Type() == core.Bit {
		move.ConcatenateBits(out.Words(), pool.Words(), places)
	} else {
		move.Concatenate(out.Bytes(), pool.Bytes(), places, pool.Type().Width())
	}
	in.DropArray(a)
	return out
}
