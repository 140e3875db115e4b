package core

import "unsafe"

// Builder collects a known number of results, in order, into a list of the
// narrowest type. It keeps numbers, or characters, unboxed for as long as it sees nothing else,
// and likewise packs small flat arrays, unless the first is one that is kept elsewhere anyway.
type Builder struct {
	nums unsafe.Pointer // the data of a while its type is F64
	tag  unsafe.Pointer // what the values in nums have for a pointer
	a    *Array
	n    int
	pack packer
}

// packingRecord has how Builders' packing has lately turned out. It is wasted on elements that are all made again.
type packingRecord struct {
	wasted int // lists in a row
	rest   int // how many more lists not to pack
}

const (
	// After maxWasted lists, packingRest are left plain, unless they are so long that memory matters.
	maxWasted, packingRest, alwaysPacked = 3, 48, 1 << 12
)

func (r *packingRecord) note(wasted bool) {
	if !wasted {
		r.wasted = 0
	} else if r.wasted++; r.wasted >= maxWasted {
		r.rest = packingRest
	}
}

func (r *packingRecord) isWorthwhile(n int) bool {
	if r.rest == 0 || n >= alwaysPacked {
		return true
	}
	r.rest--
	return false
}

// NewBuilder returns a Builder for n elements.
func NewBuilder(n int) Builder { return Builder{n: n} }

// NewNumBuilder returns a Builder for n elements, on which PutNum may be used.
func (in *Instance) NewNumBuilder(n int) Builder {
	a := in.New(F64, n)
	return Builder{nums: a.data, a: a, n: n}
}

// PutNum is Put for a Builder from NewNumBuilder that has been given only numbers.
func (b *Builder) PutNum(i int, f float64) { *(*float64)(unsafe.Add(b.nums, i*8)) = f }

// Put consumes v and makes it element i. All earlier elements have been put.
func (b *Builder) Put(in *Instance, i int, v Value) {
	switch {
	case b.nums != nil && v.p == b.tag:
		*(*float64)(unsafe.Add(b.nums, i*8)) = v.n
	case b.nums == nil && b.a != nil:
		*(*Value)(unsafe.Add(b.a.data, i*16)) = v.Hold()
	default:
		b.putNewKind(in, i, v)
	}
}

// PutBoxed is Put if the list is already known to be Boxed, and reports whether it is. Go inlines it.
func (b *Builder) PutBoxed(i int, v Value) bool {
	if b.nums != nil || b.a == nil {
		return false
	}
	*(*Value)(unsafe.Add(b.a.data, i*16)) = v.Hold()
	return true
}

// putNewKind is Put for the first element, for the first that is unlike it, and while packing.
func (b *Builder) putNewKind(in *Instance, i int, v Value) {
	if b.pack.flat != nil || i == 0 && b.n >= MinPacked && v.unheld() && in.packing.isWorthwhile(b.n) {
		if b.pack.put(in, i, b.n, v) {
			return
		} else if i > 0 {
			b.unpack(i)
			b.PutBoxed(i, v)
			return
		}
	}
	if b.a == nil && (v.IsNum() || v.IsChar()) {
		b.a = in.New(F64, b.n)
		b.nums, b.tag = b.a.data, v.p
		b.PutNum(i, v.n)
		return
	}
	boxed := in.New(Boxed, b.n)
	values := boxed.Values()
	if b.a != nil {
		for j, f := range b.a.Float64s()[:i] {
			values[j] = Value{b.tag, f}
		}
		in.DropArray(b.a)
	}
	b.a, b.nums, values[i] = boxed, nil, v.Hold()
}

// unpack ends packing after count elements.
func (b *Builder) unpack(count int) {
	in := b.pack.in
	b.a = in.New(Boxed, b.n)
	done := b.pack.finish(count)
	in.makeElements(b.a.Values()[:count], done, 0)
	in.DropArray(done)
}

// At returns element i, which has been put.
func (b *Builder) At(i int) Value {
	if b.pack.flat != nil {
		b.pack.in.packing.note(true)
		b.unpack(b.pack.count)
	}
	if b.nums != nil {
		return Value{b.tag, *(*float64)(unsafe.Add(b.nums, i*8))}
	}
	return b.a.BoxedAt(i)
}

// maxNarrowedInPlace is the count up to which a list keeps the storage of its doubles.
const maxNarrowedInPlace = 9

// Finish returns the list, which is new and may be packed. An empty one has fill 0.
func (b *Builder) Finish(in *Instance) *Array {
	switch {
	case b.pack.flat != nil:
		out := b.pack.finish(b.n)
		out.packed().built = true
		return out
	case b.a == nil:
		return in.New(Bit, 0)
	case b.nums == nil:
		return b.a
	}
	floats := b.a.Float64s()
	var t Type
	if b.tag == nil {
		t = narrowestFloat(floats)
	} else {
		hi := rune(0)
		for _, f := range floats {
			hi |= rune(f)
		}
		t = CharType(hi)
	}
	if t == F64 {
		return b.a
	}
	if b.n <= maxNarrowedInPlace {
		b.a.typ = t
		b.a.storeShort(floats)
		return b.a
	}
	out := in.New(t, b.n)
	if b.n <= maxShort {
		out.storeShort(floats)
	} else {
		convertFrom(out, 0, floats)
	}
	in.DropArray(b.a)
	return out
}

// Built returns a Builder whose Finish gives the new list a.
func Built(a *Array) Builder { return Builder{a: a, n: a.n} }
