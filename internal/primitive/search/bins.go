// Bins (𝕨⍋𝕩 and 𝕨⍒𝕩). The cells of 𝕨 are the edges.
//
//	both short         compare every pair, by the vector
//	flat, few keys     binary search without branches
//	many bytes         bin each possible one, and translate
//	a small range      likewise, with a wider table
//	other flat         a key's leading bits pick a few edges to compare
//	anything else      binary search with the array ordering

package search

import (
	"cmp"
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// BinsUp is 𝕨⍋𝕩.
func BinsUp(in *core.Instance, w, x core.Value) core.Value { return bins(in, w, x, up) }

// BinsDown is 𝕨⍒𝕩.
func BinsDown(in *core.Instance, w, x core.Value) core.Value { return bins(in, w, x, down) }

func bins(in *core.Instance, w, x core.Value, dir direction) core.Value {
	op := dir.name("𝕨⍋𝕩", "𝕨⍒𝕩")
	edges, a := needCells(w, op, "𝕨"), in.ToArray(x)
	frame := frameOf(a, edges, op, "𝕩")
	if t := core.Common(edges.Type(), a.Type()); isShort(edges) && edges.Count()*a.Count() <= 8192 && a.Count() <= 256 && (t.IsInt() || t.IsChar()) {
		if out := binsShort(in, edges, a, dir); out != nil {
			out.SetShapeOf(a)
			return in.Done2(out.Value(), w, a.Value())
		}
	}
	s := scratch{in: in}
	if i := checkEdges(&s, edges, dir); i > 0 {
		panic(core.Errorf("%s: 𝕨 must be sorted %s, but its cells %d and %d are not",
			op, dir.name("ascending", "descending"), i-1, i))
	}
	n, m := edges.Len(), core.Product(frame)
	var out *core.Array
	t := core.Boxed
	if edges.Rank() == 1 && n <= maxCells && m > 2 && m > n/256 {
		t = core.Common(keyType(edges), keyType(a))
	}
	switch {
	case n == 0 || m == 0:
		out = repeated(in, m, 0)
	case t != core.Boxed:
		out = binsFlat(&s, edges, a, t, dir)
	default:
		out = in.New(indexType(n), m)
		if edges.Rank() == 1 && edges.Type().IsInt() && a.Type().IsInt() {
			binsOfIntegers(out, edges, a, dir)
		} else {
			binsCompared(in, out, edges, a, dir)
		}
	}
	s.free()
	in.SetShape(out, frame...)
	return in.Done2(out.Value(), w, a.Value())
}

// sortedLists has the long edges that were lately found to be in order, so that a
// loop of searches does not check them each time. An array is held from its second
// check, to keep it from changing. That may cost one copy, which is no more than a check.
type sortedLists [8]struct {
	address uint64
	held    *core.Array
	dir     direction
}

// checkEdges is firstUnsorted.
func checkEdges(s *scratch, a *core.Array, dir direction) int {
	if a.Count() < 256 || a.Unheld() {
		return firstUnsorted(s, a, dir)
	}
	all, address := core.State[sortedLists](s.in), a.Value().Identity()
	p := &all[address*0x9E3779B97F4A7C15>>61]
	if p.held == a && p.dir == dir {
		return 0
	}
	if i := firstUnsorted(s, a, dir); i > 0 {
		return i
	}
	for i := range all {
		if other := &all[i]; other.held != nil && (other == p && p.address == address || other.held != a && other.held.WritableByHolder()) {
			s.in.ReleaseArray(other.held)
			other.held = nil
		}
	}
	if p.address == address {
		p.held, p.dir = a.Hold(), dir
	}
	p.address = address
	return 0
}

// firstUnsorted returns the first index of a cell that belongs before the previous one, or else 0.
func firstUnsorted(s *scratch, a *core.Array, dir direction) int {
	if a.Count() == 0 || a.Rank() == 1 && a.Type() != core.Boxed && orderColumn(s, a, a.Type()).sorted(dir) {
		return 0
	}
	cell := a.CellCount()
	for i := 1; i < a.Len(); i++ {
		if dir.apply(compareRange(s.in, a, (i-1)*cell, a, i*cell, cell)) > 0 {
			return i
		}
	}
	return 0
}

func binsOfIntegers(out, edges, a *core.Array, dir direction) {
	sign := dir.apply(1)
	for j := range out.Count() {
		key, lo := sign*a.IntAt(j), 0
		for n := edges.Count(); n > 0; n /= 2 {
			lo += (n - n/2) &^ ((key - sign*edges.IntAt(lo+n/2)) >> 63)
		}
		out.Init(j, core.Int(lo))
	}
}

func binsCompared(in *core.Instance, out, edges, a *core.Array, dir direction) {
	shape := a.Shape()[a.Rank()-edges.Rank()+1:]
	edgeCell, cell := edges.CellCount(), core.Product(shape)
	compared, tie := overlap(edges.Shape()[1:], shape)
	for j := range out.Count() {
		lo, hi := 0, edges.Len()
		for lo < hi {
			if i := (lo + hi) / 2; dir.apply(cmp.Or(compareRange(in, edges, i*edgeCell, a, j*cell, compared), tie)) <= 0 {
				lo = i + 1
			} else {
				hi = i
			}
		}
		out.Init(j, core.Int(lo))
	}
}

func binsFlat(s *scratch, edges, a *core.Array, t core.Type, dir direction) *core.Array {
	in, n := s.in, edges.Count()
	if a.Type().Width() == 1 && a.Count() > 512 {
		table := s.as(s.keep(binsFlat(s, edges, everyByte(s, a.Type()), t, dir)), core.I32)
		return translate(in, indexType(n), a.Uint8s(), (*[256]int32)(table.Int32s()))
	}
	out := in.New(indexType(n), a.Count())
	if m := a.Count(); m > 512 && n <= 4*m && dir == up && t.IsInt() {
		if c, lo, size := smallRange(a); size > 0 && size <= m {
			least, _ := elem.Extent(a.Flat(), m)
			bins := table{lo: lo, direct: s.indices(size + 1)}
			countEdges(bins.direct, s.as(edges, core.I32).Int32s(), int(least))
			bins.findAll(s, out, c)
			return out
		}
	}
	if t == core.F64 {
		edges = s.as(edges, t)
		binsKeys[uint64](s, out, orderColumn(s, edges, t), flatColumn(s.as(a, t)), dir, edges.Float64s())
		return out
	}
	// Narrower keys would be no quicker.
	if t = core.I32; !edges.At(0).IsNum() {
		t = core.C32
	}
	binsKeys[uint32](s, out, orderColumn(s, edges, t), flatColumn(s.as(a, max(keyType(a), core.I8))), dir, nil)
	return out
}

// countEdges sets table[i] to the number of ascending edges that are at most least+i, except at its end.
func countEdges(table, edges []int32, least int) {
	clear(table)
	for i, e := range edges {
		table[min(max(int(e)-least, 0), len(table)-1)] = int32(i + 1)
	}
	elem.Scan(elem.Max, elem.Of(table), 0, elem.Of(table), len(table))
}

// binsKeys fills out with the bins of elements, which may be narrower than 32-bit edges.
// For 64-bit edges, made from the doubles given, they are doubles too.
func binsKeys[K order.HashKey](s *scratch, out *core.Array, edges, elements column, dir direction, doubles []float64) {
	n, m := edges.len(), elements.len()
	b := binning[K]{out: out, elements: elements, edges: core.Cast[K](edges.data), base: K(edges.base()), dir: dir}
	if b.prepared = m > 16 && m > n/8; b.prepared || dir == down {
		own := core.Cast[K](s.bytes(len(edges.data)))
		copy(own, b.edges)
		if b.edges = own; dir == down {
			order.Invert(own)
		}
	}
	if b.prepared {
		size := min(bits.Len(uint(n))+5, bits.Len(uint(m))-2, max(bits.Len(uint(n)), 13))
		b.binner = order.NewBinner(b.edges, b.base, s.indices(1<<size))
		if doubles != nil && dir == up && m > 256 {
			b.binner.Interpolate(doubles, s.indices(1<<size))
		}
	}
	workers := kernel.Workers(m, lookupGrain)
	if b.buffers = s.indices(workers * 3 * block); workers == 1 {
		b.part(0, 0, m)
		return
	}
	shared := b
	share(workers, m, shared.part)
}

// binning is one call of Bins on flat lists. Descending keys are inverted, so that they ascend.
type binning[K order.HashKey] struct {
	out      *core.Array
	elements column
	edges    []K
	base     K
	dir      direction
	prepared bool
	binner   order.Binner[K]
	buffers  []int32 // three blocks for each worker
}

func (b *binning[K]) part(worker, from, to int) {
	found := b.buffers[worker*3*block:][:3*block]
	buffer := core.Cast[K](found[block:])
	for ; from < to; from += block {
		n := min(block, to-from)
		keys, part := buffer[:n], b.elements.slice(from, from+n)
		switch {
		case part.shift == 3:
			order.OrderKeys(core.Cast[uint64](keys), core.Cast[float64](part.data))
		case part.shift == 2 && b.dir == up:
			keys = core.Cast[K](part.data)
		default:
			part.widen(core.Cast[int32](keys))
		}
		if b.dir == down {
			order.Invert(keys)
		}
		if b.prepared {
			b.binner.Bins(found[:n], keys, core.Cast[float64](part.data))
		} else {
			for i, k := range keys {
				found[i] = int32(order.Bin(b.edges, k, b.base))
			}
		}
		store(b.out, from, found[:n], 0)
	}
}

// widen stores c's keys, of up to 32 bits.
func (c column) widen(dst []int32) {
	switch {
	case c.shift == 2:
		copy(dst, core.Cast[int32](c.data))
	case c.shift == 1 && c.signed:
		elem.Convert(dst, core.Cast[int16](c.data))
	case c.shift == 1:
		elem.Convert(dst, c.uint16s())
	case c.signed:
		elem.Convert(dst, core.Cast[int8](c.data))
	default:
		elem.Convert(dst, c.data)
	}
}
