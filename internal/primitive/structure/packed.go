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

// alike is what lets the slots of two packed arrays be mixed.
type alike struct {
	second *core.Array // the slots to use for the second, which the caller drops
	pool   *core.Array // a new one that both are in, or nil if the first's serves
}

// packedAlike reports whether a and b are rows of one form, or spans of one type that are cheap to put in one pool.
func packedAlike(in *core.Instance, a, b *core.Array) (alike, bool) {
	if !a.IsPacked() || !b.IsPacked() {
		return alike{}, false
	}
	first, _ := a.Spans()
	second, extents := b.Spans()
	if first == second {
		s, t := a.Slots(), b.Slots()
		return alike{second: t}, s.Type() == t.Type() && slices.Equal(s.Shape()[1:], t.Shape()[1:])
	} else if first == nil || second == nil || first.Type() != second.Type() {
		return alike{}, false
	}
	if !poolPays(first.Type(), first.Count()+second.Count(), a.Count()+b.Count()) {
		return alike{}, false
	}
	moved := in.NewFlat(core.I32, 2*len(extents), 8*len(extents))
	moveExtents(moved.StorageWords(), b, first.Count())
	return alike{moved, joinFlat(in, first, second)}, true
}

// repack consumes a list of slots, and returns their elements with the fill that a and b share.
func (p alike) repack(in *core.Instance, slots, a, b *core.Array) *core.Array {
	var out *core.Array
	if p.pool == nil {
		out = in.Repack(slots, a)
		in.ClearFill(out)
	} else {
		in.SetTable(slots, slots.Count()/2, 2)
		out = in.PackSpans(slots, p.pool)
	}
	setCommonFill(in, out, a, b)
	return out
}

// moveExtents sets dst to the extents of a, a word each, with their starts moved on.
func moveExtents(dst []uint64, a *core.Array, by int) {
	src := core.Cast[uint64](a.Slots().Int32s())[:len(dst)]
	if by == 0 {
		copy(dst, src)
		return
	}
	for ; len(dst) >= 4 && len(src) >= 4; dst, src = dst[4:], src[4:] {
		dst[0], dst[1], dst[2], dst[3] = src[0]+uint64(by), src[1]+uint64(by), src[2]+uint64(by), src[3]+uint64(by)
	}
	for i, word := range src {
		dst[i] = word + uint64(by)
	}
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

// poolPays reports whether to copy size elements of type t to a new pool, for count lists.
func poolPays(t core.Type, size, count int) bool {
	return t != core.Boxed && size <= core.MaxPool && size<<t.LogBits()>>3 <= maxPoolShare*count
}

// poolFor returns a pool for the count elements of values, or nil if they are not all flat lists.
// It is the one that they share, or else is new and yet to be written. first is one of values that is packed.
func poolFor(in *core.Instance, first *core.Array, count int, values []core.Value) (pool *core.Array, shared bool) {
	pool, _, _ = first.Locate(0)
	t, size, shared := pool.Type(), 0, true
	for _, v := range values {
		a := v.Array()
		switch {
		case !v.IsArray() || a.Type() != core.Boxed && a.Count() > 0 || a.Rows() != nil && a.Rows().Rank() != 2:
			return nil, false
		case a.IsPacked():
			flat, _, _ := a.Locate(0)
			t, size, shared = core.Common(t, flat.Type()), size+flat.Count(), shared && flat == pool && a.Rows() == nil
		case a.Count() > 0:
			var previous *core.Array
			for _, element := range a.Values() {
				if !isList(element) {
					return nil, false
				} else if list := element.Array(); list != previous {
					t, size, shared, previous = core.Common(t, list.Type()), size+list.Count(), false, list
				}
			}
		}
	}
	switch {
	case shared:
		return pool, true
	case poolPays(t, size, count):
		return in.New(t, size), false
	}
	return nil, false
}

// joinSpans is joinPacked for elements that are lists. first is one of values that is packed.
func joinSpans(in *core.Instance, first *core.Array, count int, values []core.Value) *core.Array {
	pool, shared := poolFor(in, first, count, values)
	if pool == nil {
		return nil
	}
	slots, _ := in.NewExtents(count)
	extents, used := slots.StorageWords(), 0
	for _, v := range values {
		if n := v.Array().Count(); n > 0 {
			used, extents = writeSpans(pool, shared, used, extents[:n], v.Array()), extents[n:]
		}
	}
	out := in.PackSpans(slots, pool)
	in.SetFillLike(out, commonFill(in, values...))
	return out
}

// writeSpans puts the lists in a in a result of poolFor, from index to, and their places in extents, a word each. It returns where they end.
func writeSpans(pool *core.Array, shared bool, to int, extents []uint64, a *core.Array) int {
	if from, _ := a.Spans(); from != nil {
		if moveExtents(extents, a, to); shared {
			return 0
		}
		return write(pool, to, from.Value())
	}
	if rows := a.Rows(); rows != nil {
		for i := range extents {
			extents[i] = uint64(to+i*a.SlotSize()) | uint64(a.SlotSize())<<32
		}
		return write(pool, to, rows.Value())
	}
	values := a.Values()
	for i, v := range values {
		if i > 0 && v.Same(values[i-1]) {
			extents[i] = extents[i-1]
		} else {
			extents[i] = uint64(to) | uint64(countOf(v))<<32
			to = write(pool, to, v)
		}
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
