package core

// minBuiltPacked is the count from which a Builder packs. A short list of results is more often taken apart than moved.
const minBuiltPacked = 8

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
	if !v.IsArray() || a.typ == Boxed || a.rank == MaxRank || a.n == 0 && a.rank != 1 || byteSize(a.typ, a.n) > maxBuiltRowBytes {
		return false
	}
	if i == 0 {
		*p = packer{in: in, flat: in.New(a.typ, min(n, 1<<16)*a.n), shape: a.shape, rank: a.rank, width: a.n}
	}
	row := Array{rank: p.rank, n: p.width, shape: p.shape}
	if a.rank != p.rank || a.typ.IsNum() != p.flat.typ.IsNum() || p.used+a.n > MaxPool {
		return false
	} else if p.slots == nil && (a.n == 0 || !SameShape(a, &row)) {
		if a.rank != 1 {
			return false
		}
		p.startSpans(i, n)
	}
	if p.used+a.n > p.flat.n || a.typ > p.flat.typ {
		p.grow(max(a.typ, p.flat.typ), p.used+a.n, i+1, n)
	}
	if p.slots != nil {
		sliceAt[Extent](p.slots.data, n)[i] = Extent{int32(p.used), int32(a.n)}
	}
	Copy(p.flat, p.used, a, 0, a.n)
	p.used, p.count = p.used+a.n, i+1
	in.DropArray(a)
	return true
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
		room = min((need+count-1)/count*n, 8*need+256)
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
	row := Array{rank: p.rank, n: p.width, shape: p.shape}
	in.SetShapeJoined(flat, []int{count}, row.Shape())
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
