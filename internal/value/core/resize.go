package core

// Resizable reports whether a is packed, unheld and not unpacked, so that its slots may be changed.
func (a *Array) Resizable() bool { return a.class == classPacked && a.Unheld() && a.data == nil }

// ResizeSlots makes the Resizable a a list with other slots. resize consumes the
// old ones and returns a list that nobody holds, or fails before it changes them.
func (in *Instance) ResizeSlots(a *Array, resize func(slots *Array) *Array) {
	cell := a.owner.Unhold().Shape()[1:]
	defer func() { a.owner.Hold() }()
	slots := resize(a.owner)
	a.owner, a.n, a.rank = slots, slots.n/a.SlotSize(), 1
	a.forgetOrder()
	in.SetLength(slots, a.n, cell)
}

// ForgetOrder is for whoever writes over the slots of a Resizable array.
func (a *Array) ForgetOrder() { a.forgetOrder() }

// Unpacked returns a new list of the elements of a packed array, with its fill, that is not packed. It does not consume a.
func (in *Instance) Unpacked(a *Array) *Array { return in.view(a, 0, a.n) }

// View is Slice that never copies, for a Boxed array that is not packed.
func (in *Instance) View(a *Array, from, n int) *Array { return in.view(a, from, n) }

// PushRow adds the flat list row to the end of a, which only the caller holds, if a is a packed list
// that has room for it and would keep its fill. It reports whether it did, and does not consume row.
func (in *Instance) PushRow(a, row *Array) bool {
	rows := a.Rows()
	if rows == nil || a.refs != 1 || a.data != nil || a.rank != 1 || rows.rank != 2 || row.rank != 1 || row.n != a.SlotSize() ||
		row.typ == Boxed || Common(rows.typ, row.typ) != rows.typ || !rows.WritableByHolder() || rows.n+row.n > rows.Room() {
		return false
	}
	if like, isFilled := a.FillLike(); isFilled && !in.SamePrototype(like, row.Value()) {
		return false
	}
	for i := range row.n {
		rows.Init(rows.n+i, row.unboxedAt(i))
	}
	rows.n, a.n = rows.n+row.n, a.n+1
	a.forgetOrder()
	in.SetLength(rows, a.n, a.packed().cell)
	return true
}
