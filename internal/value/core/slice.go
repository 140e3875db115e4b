package core

import "unsafe"

// minViewBytes is the size from which a view is cheaper than a copy.
const minViewBytes = 128

// Slice returns a new list of n of a's elements from index from, with a's fill.
// Its shape and fill may be set, but it may be a view, which holds a. It does
// not consume a: end with Done1 as usual.
func (in *Instance) Slice(a *Array, from, n int) *Array {
	var out *Array
	switch {
	case a.isLazy():
		out = in.slicePacked(a, from, n)
	case byteSize(a.typ, n) < minViewBytes || a.typ == Bit && from&63 != 0:
		out = in.Part(a, from, n)
	default:
		out = in.view(a, from, n)
	}
	out.SetOrder(a.Order())
	return out
}

func (in *Instance) view(a *Array, from, n int) *Array {
	owner := a
	if a.class == classView {
		owner = a.owner
	} else if a.isLazy() {
		a.Values()
		owner = a.packed().plain
	}
	if owner != nil {
		owner.refs++
	}
	out := in.newView(a.typ, n, unsafe.Add(a.data, from<<a.typ.LogBits()>>3), owner)
	out.CopyFill(a)
	return out
}

// Part is Slice that always copies, to a Writable array.
func (in *Instance) Part(a *Array, from, n int) *Array {
	out := in.New(a.typ, n)
	if shift := a.typ.LogBits() - 3; shift < 4 && n > 0 {
		moveBytes(out.data, unsafe.Add(a.data, from<<shift), n<<shift)
	} else {
		Copy(out, 0, a, from, n)
		out.CopyFill(a)
	}
	return out
}

// Cell is Slice for cell i of a among those of rank k, which have count elements each.
func (in *Instance) Cell(a *Array, k, count, i int) *Array {
	var out *Array
	if byteSize(a.typ, count) < minViewBytes && !a.isLazy() {
		out = in.Part(a, i*count, count)
	} else {
		out = in.Slice(a, i*count, count)
	}
	out.setCellShape(a, k)
	return out
}

// MajorCell is Slice for i⊏a.
func (in *Instance) MajorCell(a *Array, i int) *Array {
	return in.Cell(a, a.Rank()-1, a.CellCount(), i)
}

// Cut is Slice that consumes a, and works in place if it can. The result is a
// list, so read a's shape first.
func (in *Instance) Cut(a *Array, from, n int) *Array {
	order := a.Order()
	inPlace := a.Writable() && (a.typ != Bit || from&63 == 0) && n > 0 &&
		(a.class < classLarge || 8*byteSize(a.typ, n) >= classBytes(int(a.class)))
	if inPlace {
		a = in.trim(a, from, n)
	} else {
		a = in.cutCopy(a, from, n)
	}
	a.SetOrder(order)
	return a
}

// trim is Cut in place.
func (in *Instance) trim(a *Array, from, n int) *Array {
	if a.typ == Boxed {
		in.clearValues(a.Values()[:from])
		in.clearValues(a.Values()[from+n:])
	}
	if from > 0 {
		a.data = unsafe.Add(a.data, from<<a.typ.LogBits()>>3)
	}
	a.n, a.rank = n, 1
	return a
}

// cutCopy copies a small part of a Writable array, so that the rest can be freed.
func (in *Instance) cutCopy(a *Array, from, n int) *Array {
	var out *Array
	if a.Writable() {
		out = in.Part(a, from, n)
	} else {
		out = in.Slice(a, from, n)
	}
	in.DropArray(a)
	return out
}

func (in *Instance) clearValues(values []Value) {
	for i, v := range values {
		values[i] = Value{}
		in.Release(v)
	}
}

// Truncate makes a, a new flat array, a list of its first n elements.
func (a *Array) Truncate(n int) { a.n, a.rank = n, 1 }

// Extend consumes a and returns a Writable list of type t, with a's fill, that
// has a's elements and then extra more, to be written with Init or Copy. Its
// amortised cost is that of the extra ones. It fails only before it changes a.
// Hold anything that may be a, or inside it, across the call.
func (in *Instance) Extend(a *Array, t Type, extra int) *Array {
	n := a.n + extra
	if a.typ == t && a.Writable() && uint(n) <= uint(a.Room()) {
		a.n, a.rank = n, 1
		return a
	}
	if a.typ == t && a.class == classView && a.Unheld() {
		if owner := in.reclaim(a, n); owner != nil {
			owner.n = n
			return owner
		}
	}
	room := n
	if a.Unheld() && extra < a.n {
		room = n + min(n, max(n/4, 1<<20))
	}
	out := in.NewRoom(t, n, room)
	Copy(out, 0, a, 0, a.n)
	out.CopyFill(a)
	in.DropArray(a)
	return out
}

// reclaim consumes an unheld view and returns its owner, cut to match, if nothing
// else holds that and it has room for n elements. Otherwise it returns nil.
func (in *Instance) reclaim(view *Array, n int) *Array {
	owner := view.owner
	if owner == nil || owner.refs != 1 || owner.typ != view.typ || owner.fillKind() != view.fillKind() || owner.fill != view.fill {
		return nil
	}
	from, count := int(uintptr(view.data)-uintptr(owner.data))<<3>>view.typ.LogBits(), view.n
	if uint(from+n) > uint(owner.Room()) {
		return nil
	}
	in.pushView(view)
	owner.forgetOrder()
	return in.trim(owner.Unhold(), from, count)
}

// Push adds v to the end of a list that the caller may overwrite, if it fits in its type and room.
func (a *Array) Push(v Value) bool {
	if a.n >= a.Room() || !a.Fits(v) {
		return false
	}
	a.Init(a.n, v)
	a.n++
	return true
}

// Set consumes a and v, and returns a with element i replaced by v, in place if it can.
func (in *Instance) Set(a *Array, i int, v Value) *Array {
	if a.class == classPacked && a.setRow(i, v) {
		in.Drop(v)
		return a
	}
	atoms := a.HasOnlyAtoms() && (v.IsNum() || v.IsChar())
	v.Hold()
	if !a.Fits(v) {
		a = in.Own(a, Common(a.typ, TypeOf(v)))
	} else if !a.Writable() {
		a = in.Own(a, a.typ)
	}
	if a.typ != Boxed {
		a.Init(i, v)
		return a
	}
	old := a.Values()[i]
	a.Values()[i] = v
	if atoms {
		a.MarkAtoms()
	}
	in.Release(old)
	return a
}
