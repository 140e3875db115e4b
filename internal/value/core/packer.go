package core

import (
	"slices"
	"unsafe"
)

// maxBuiltRowBytes bounds what a Builder copies in place of keeping the array that it is given.
const maxBuiltRowBytes = 64

// packer gathers small flat arrays: as rows while they have one shape, and then, if they are lists, as spans.
type packer struct {
	in    *Instance
	flat  *Array // a list whose count is its room; nil until the first element
	slots *Array // nil for rows
	shape *int   // of a row of rank 2 or more
	rank  uint8
	width int // the count of a row
	used  int // of flat
	count int // of elements
}

// put consumes v and makes it element i of n, or reports that it cannot be packed.
func (p *packer) put(in *Instance, i, n int, v Value) bool {
	a := v.Array()
	if !v.IsArray() {
		return false
	}
	alike := i > 0 && a.typ == p.flat.typ && a.rank == 1 && p.rank == 1 && a.n == p.width && p.used+a.n <= p.flat.n
	if !alike && !p.admit(in, i, n, a) {
		return false
	}
	if p.slots != nil {
		sliceAt[Extent](p.slots.data, n)[i] = Extent{int32(p.used), int32(a.n)}
	}
	if shift := a.typ.LogBits() - 3; shift < 4 && a.typ == p.flat.typ && a.n > 0 {
		moveBytes(unsafe.Add(p.flat.data, p.used<<shift), a.data, a.n<<shift)
	} else {
		Copy(p.flat, p.used, a, 0, a.n)
	}
	p.used, p.count = p.used+a.n, i+1
	in.DropArray(a)
	return true
}

// admit prepares for a as element i of n, if that can be packed.
func (p *packer) admit(in *Instance, i, n int, a *Array) bool {
	if a.typ == Boxed || a.rank == MaxRank || a.n == 0 && a.rank != 1 || byteSize(a.typ, a.n) > maxBuiltRowBytes {
		return false
	}
	if i == 0 {
		*p = packer{in: in, flat: in.New(a.typ, min(n*a.n, 1<<20)), shape: a.shape, rank: a.rank, width: a.n}
	}
	switch {
	case a.rank != p.rank || a.typ.IsNum() != p.flat.typ.IsNum() || p.used+a.n > MaxPool:
		return false
	case a.rank > 1 && !slices.Equal(a.Shape(), p.rowShape()):
		return false
	case p.slots == nil && (a.n == 0 || a.n != p.width):
		p.startSpans(i, n)
	}
	if p.used+a.n > p.flat.n || a.typ > p.flat.typ {
		p.grow(max(a.typ, p.flat.typ), p.used+a.n, i+1, n)
	}
	return true
}

func (p *packer) rowShape() []int {
	if p.rank > 1 {
		return sliceAt[int](unsafe.Pointer(p.shape), int(p.rank))
	}
	return sliceAt[int](unsafe.Pointer(&p.width), int(p.rank))
}

func (p *packer) startSpans(count, n int) {
	slots, extents := p.in.NewExtents(n)
	for i := range extents[:count] {
		extents[i] = Extent{int32(i * p.width), int32(p.width)}
	}
	p.slots = slots
}

// grow makes room for what count elements need, and for the rest of n if they are like those.
func (p *packer) grow(t Type, need, count, n int) {
	room := p.flat.n
	if need > room {
		room = min((need+count-1)/count*n, 8*need+256, MaxPool)
	}
	wider := p.in.New(t, room)
	Copy(wider, 0, p.flat, 0, p.used)
	p.in.DropArray(p.flat)
	p.flat = wider
}

// finish returns the list of the count elements so far, which is packed however short.
func (p *packer) finish(count int) *Array {
	in, flat := p.in, p.flat
	p.flat = nil
	flat.Truncate(p.used)
	if p.slots != nil {
		return in.newPacked(p.slots, flat, count, 2)
	}
	in.SetShapeJoined(flat, []int{count}, p.rowShape())
	return in.newPacked(flat, nil, count, p.width)
}

// Gather returns the elements of the Boxed array a as a packed list with no fill,
// or nil if they are too few, too large or too unlike. It does not consume a.
func (in *Instance) Gather(a *Array) *Array {
	if a.n < MinPacked {
		return nil
	}
	var p packer
	for i, v := range a.Values() {
		if !p.put(in, i, a.n, v) {
			if p.flat != nil {
				in.DropArray(p.finish(i))
			}
			return nil
		}
	}
	return p.finish(a.n)
}
