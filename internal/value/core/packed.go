// Packed arrays: Boxed arrays whose elements are flat, and are kept in one flat array.
//
//	rows    small elements of one shape; the slots are the elements themselves
//	spans   lists of any length; the slots are their extents in a pool
//
// Either way the slots are a flat array with one major cell for each element, so
// moving its cells moves the elements. Code that knows nothing of this stays
// right: reading Values makes the elements, once, and they are kept beside the slots.
// A packed array is never Writable.
//
// The same two forms cut a Boxed array into pieces, as Group and Enclose on cells do. Such an array
// does not count as packed, and only spares making all its elements when they are used one at a time.

package core

import "unsafe"

const (
	// MinPacked is the count below which an array is not worth packing.
	MinPacked = 8
	// MaxRowBytes bounds a row, since repeating one copies it.
	MaxRowBytes = 128
	// MaxPool is the most elements that a pool can have.
	MaxPool = 1<<31 - 1
)

// packed is the header of a packed array. Its owner is the slots, and its data is nil until it is unpacked.
type packed struct {
	Array
	in    *Instance
	pool  *Array // nil for rows
	plain *Array // the elements, once they have been made
	cell  []int  // the shape of a slot
	width int    // the count of a slot, which is not 0
	spent int    // on making elements one at a time
	built bool   // by a Builder, from elements that had been made
}

// An Extent is where a list is in a pool.
type Extent struct{ Start, Len int32 }

func (a *Array) packed() *packed { return (*packed)(unsafe.Pointer(a)) }

// isLazy reports whether a is packed or in pieces.
func (a *Array) isLazy() bool { return a.class-classPacked <= classPieces-classPacked }

// InPieces reports whether a's elements are parts of a Boxed array, which Locate finds.
func (a *Array) InPieces() bool { return a.class == classPieces }

// Pieces is Spans for an array InPieces, and so its pool is Boxed.
func (a *Array) Pieces() (*Array, []Extent) {
	if a.class != classPieces || a.packed().pool == nil {
		return nil, nil
	}
	return a.packed().pool, sliceAt[Extent](a.owner.data, a.n)
}

// IsPacked reports whether a has Slots.
func (a *Array) IsPacked() bool { return a.class == classPacked }

// Slots returns the flat array that has a major cell for each element of a, or nil. a holds it.
func (a *Array) Slots() *Array {
	if a.class != classPacked {
		return nil
	}
	return a.owner
}

// SlotSize returns the count of one slot of a packed array, which is not 0.
func (a *Array) SlotSize() int { return a.packed().width }

// Rows returns >⥊a if that is how a is kept, or nil. a holds it.
func (a *Array) Rows() *Array {
	if a.class != classPacked || a.packed().pool != nil {
		return nil
	}
	return a.owner
}

// Spans returns the flat list that a's elements are parts of, which a holds, and
// their places. These may overlap, and come in any order. Otherwise it returns nil.
func (a *Array) Spans() (*Array, []Extent) {
	if a.class != classPacked || a.packed().pool == nil {
		return nil, nil
	}
	return a.packed().pool, sliceAt[Extent](a.owner.data, a.n)
}

// Locate returns where element i of a packed array is: count elements of flat, from an index.
func (a *Array) Locate(i int) (flat *Array, from, count int) {
	p := a.packed()
	if p.pool == nil {
		return a.owner, i * p.width, p.width
	}
	e := *(*Extent)(unsafe.Add(a.owner.data, i*8))
	return p.pool, int(e.Start), int(e.Len)
}

// NewExtents returns slots for PackSpans, and their n extents, to be written.
func (in *Instance) NewExtents(n int) (*Array, []Extent) {
	slots := in.New(I32, 2*n)
	in.SetTable(slots, n, 2)
	return slots, sliceAt[Extent](slots.data, n)
}

// Pack consumes an array, and returns the list of its major cells, with no fill. If it is flat,
// that is packed unless it is very short, or its elements are large and not lists.
func (in *Instance) Pack(rows *Array) *Array {
	n, width := rows.Len(), rows.CellCount()
	if width > 0 && (rows.typ == Boxed || byteSize(rows.typ, width) <= MaxRowBytes) {
		return in.plainIfShort(in.newPacked(in.notInPieces(rows), nil, n, width))
	}
	if rows.rank > 2 || rows.n > MaxPool {
		return in.unwrap(in.newPacked(rows, nil, n, width))
	}
	slots, extents := in.NewExtents(n)
	for i := range extents {
		extents[i] = Extent{int32(i * width), int32(width)}
	}
	return in.PackSpans(slots, in.Cut(rows, 0, rows.n))
}

// PackSpans consumes slots, from NewExtents, and the list pool. It returns the list of those
// parts of the pool, with no fill. If the pool is flat, that is packed unless it is very short.
func (in *Instance) PackSpans(slots, pool *Array) *Array {
	return in.plainIfShort(in.newPacked(slots, in.notInPieces(pool), slots.Len(), 2))
}

// notInPieces consumes a and returns its equal. Pieces of pieces would make elements by unbounded recursion.
func (in *Instance) notInPieces(a *Array) *Array {
	if a.class != classPieces {
		return a
	}
	out := in.view(a, 0, a.n)
	out.SetShapeOf(a)
	in.DropArray(a)
	return out
}

// Repack consumes slots like those of a packed array, in any shape, and returns the list of the elements
// that they stand for, with like's fill. A slot of zeros is an empty list in a pool. It does not consume like.
func (in *Instance) Repack(slots, like *Array) *Array {
	p := like.packed()
	if p.pool != nil {
		slots = in.Widen(slots, I32)
	}
	n := slots.n / p.width
	if int(slots.rank) != len(p.cell)+1 || slots.Len() != n || len(p.cell) > 1 {
		if !slots.Unheld() {
			slots = in.Cut(slots, 0, slots.n)
		}
		if len(p.cell) == 1 {
			in.SetTable(slots, n, p.width)
		} else {
			in.SetShapeJoined(slots, []int{n}, p.cell)
		}
	}
	out := in.plainIfShort(in.newPacked(slots, p.pool, n, p.width))
	out.CopyFill(like)
	return out
}

func (in *Instance) newPacked(slots, pool *Array, n, width int) *Array {
	list := &in.free[classPacked]
	a := list.head
	if a == nil {
		in.charge(int(unsafe.Sizeof(packed{})))
		a = &(&packed{Array: Array{kind: kindArray, typ: Boxed}, in: in}).Array
	} else {
		list.head = a.owner
	}
	a.rank, a.marks, a.class, a.refs, a.n, a.owner = 1, 0, classPacked, 0, n, slots.Hold()
	if slots.typ == Boxed || pool != nil && pool.typ == Boxed {
		a.class = classPieces
	}
	p := a.packed()
	p.cell, p.width, p.spent, p.built = nil, width, 0, false
	if slots.rank > 1 {
		p.cell = slots.Shape()[1:]
	}
	if pool != nil {
		p.pool = pool.Hold()
	}
	return a
}

func (in *Instance) plainIfShort(a *Array) *Array {
	if a.n >= MinPacked {
		return a
	}
	return in.unwrap(a)
}

// unwrap consumes a new packed list, and returns its elements in a plain one.
func (in *Instance) unwrap(a *Array) *Array {
	out := in.New(Boxed, a.n)
	in.makeElements(out.Values(), a, 0)
	in.DropArray(a)
	return out
}

// makeElements fills out with held elements of the packed a, from an index.
func (in *Instance) makeElements(out []Value, a *Array, from int) {
	for i := range out {
		out[i] = in.makeElement(a, from+i).Hold().Value()
	}
}

// Element is At with a result like a call's, which may be unheld. It unpacks a only if that is read again and again.
func (in *Instance) Element(a *Array, i int) Value { return a.at(i, (*Array).unboxedElement) }

func (a *Array) unboxedElement(i int) Value {
	switch {
	case a.typ == F64: // the commonest types are spared a second call
		return Num(*(*float64)(unsafe.Add(a.data, i*8)))
	case a.typ.IsInt():
		return Int(a.IntAt(i))
	case a.data != nil:
		return a.unboxedAt(i)
	case a.spend(1):
		return a.BoxedAt(i)
	}
	return a.packed().in.makeElement(a, i).Value()
}

func (in *Instance) makeElement(a *Array, i int) *Array {
	flat, from, count := a.Locate(i)
	var out *Array
	switch {
	case flat.typ == Boxed && count > 2 && flat.class != classPacked:
		out = in.view(flat, from, count)
	case byteSize(flat.typ, count) < minViewBytes:
		out = in.Part(flat, from, count)
	default:
		out = in.Slice(flat, from, count)
	}
	if flat.rank != 2 && flat == a.owner {
		out.setCellShape(flat, flat.Rank()-1)
	}
	return out
}

// spend counts the making of n elements that will not be kept. Once a has been through that
// a few times over, it is unpacked, and spend reports true. So no use costs much more than a plain array's.
func (a *Array) spend(n int) bool {
	p := a.packed()
	if p.spent += n; p.spent <= 4*a.n {
		return false
	}
	a.unpack()
	return true
}

// packedAt makes an element that only the collector will free, which is much dearer than the free list.
func (a *Array) packedAt(i int) Value {
	if a.spend(16 + 256/a.n) {
		return a.BoxedAt(i)
	}
	return a.packed().in.makeElement(a, i).Hold().Value()
}

// unpack is the one place where a packed array gets its Values.
func (a *Array) unpack() {
	p := a.packed()
	plain := p.in.New(Boxed, a.n)
	p.in.makeElements(plain.Values(), a, 0)
	p.plain, a.data = plain.Hold(), plain.data
}

// slicePacked is Slice for a packed array, or one in pieces.
func (in *Instance) slicePacked(a *Array, from, n int) *Array {
	if n < MinPacked {
		return in.Part(a, from, n)
	}
	size := a.SlotSize()
	return in.Repack(in.Slice(a.owner, from*size, n*size), a)
}

// setRow writes v over element i of a, if only the caller has a and v is like its rows.
func (a *Array) setRow(i int, v Value) bool {
	rows := a.Rows()
	if rows == nil || a.data != nil || !v.IsArray() || !a.Unheld() || !rows.WritableByHolder() {
		return false
	}
	b := v.Array()
	if Common(rows.typ, b.typ) != rows.typ || !isCellOf(b, rows) {
		return false
	}
	a.forgetOrder()
	Copy(rows, i*b.n, b, 0, b.n)
	return true
}

// isCellOf reports whether b has the shape of a major cell of a.
func isCellOf(b, a *Array) bool {
	if b.rank+1 != a.rank {
		return false
	}
	cell := a.Shape()[1:]
	for axis, length := range b.Shape() {
		if cell[axis] != length {
			return false
		}
	}
	return true
}

// freePacked frees the header of a, and adds what only it held to todo.
func (in *Instance) freePacked(a, todo *Array) *Array {
	p := a.packed()
	if p.built {
		in.packing.note(p.plain != nil || p.spent >= a.n)
	}
	for _, part := range [...]*Array{a.owner, p.pool, p.plain, a.fill} {
		if part != nil {
			if part.refs--; part.refs == 0 {
				todo = in.schedule(part, todo)
			}
		}
	}
	a.refs, a.data, a.owner, a.fill, p.pool, p.plain = freed, nil, nil, nil, nil, nil
	if !poison {
		list := &in.free[classPacked]
		a.owner, list.head = list.head, a
	}
	return todo
}
