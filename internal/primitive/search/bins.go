// Bins (𝕨⍋𝕩 and 𝕨⍒𝕩). The cells of 𝕨 are the edges.
//
//	both short         compare every pair, by the vector
//	flat, few edges    compare all the keys with each, and add
//	flat, few keys     binary search without branches
//	many bytes         bin each possible one, and translate
//	a small range      likewise, with a wider table
//	other flat         a key's leading bits pick a few edges to compare
//	flat, nested keys  the first atom of each decides
//	anything else      binary search, on prefixes if there are any, and then with the array ordering

package search

import (
	"cmp"
	"math/bits"
	"slices"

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
	if t := core.Common(edges.Type(), a.Type()); edges.Rank() == 1 && edges.Count() <= short && edges.Count()*a.Count() <= 8192 && a.Count() <= 256 && (t.IsInt() || t.IsChar()) {
		if out := binsShort(in, edges, a, dir); out != nil {
			out.SetShapeOf(a)
			return in.Done2(out.Value(), w, a.Value())
		}
	}
	s := scratch{in: in}
	if edges.Rank() > 1 || edges.Order()&dir.order() == 0 {
		if i := firstUnsorted(&s, asRows(edges), dir); i > 0 {
			panic(core.Errorf("%s: 𝕨 must be sorted %s, but its cells %d and %d are not",
				op, dir.name("ascending", "descending"), i-1, i))
		} else if edges.Rank() == 1 {
			edges.SetOrder(dir.order())
		}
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
		if edges.Rank() == 1 && core.Common(edges.Type(), a.Type()) != core.Boxed {
			binsOfFew(out, edges, a, dir)
		} else if edges.Rank() > 1 || edges.Type() == core.Boxed || a.Type() != core.Boxed || n > 8*m || !binsOfLeaders(&s, out, edges, a, dir) {
			binsCompared(&s, out, edges, a, dir)
		}
	}
	s.free()
	in.SetShape(out, frame...)
	return in.Done2(out.Value(), w, a.Value())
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

// binsOfFew bisects flat edges for each element of a, without making keys of them all.
func binsOfFew(out, edges, a *core.Array, dir direction) {
	for j := range out.Count() {
		out.Init(j, core.Int(binOf(edges, a.Flat().Get(j), dir)))
	}
}

// binOf returns how many of the flat, sorted edges do not come after the number or code point f.
func binOf(edges *core.Array, f float64, dir direction) int {
	if key, flip := int(f), int(dir.flip()); float64(key) == f && int(int32(key)) == key {
		switch edges.Type() {
		case core.I32, core.C32:
			return binOfInteger(edges.Int32s(), key^flip, flip)
		case core.I16:
			return binOfInteger(edges.Int16s(), key^flip, flip)
		case core.I8:
			return binOfInteger(edges.Int8s(), key^flip, flip)
		}
	}
	data, flip := edges.Flat(), dir.flip()
	key, lo := order.OrderKey(f)^flip, 0
	for n := edges.Count(); n > 0; n /= 2 {
		_, after := bits.Sub64(key, order.OrderKey(data.Get(lo+n/2))^flip, 0)
		lo += (n - n/2) & (int(after) - 1)
	}
	return lo
}

func binOfInteger[T int8 | int16 | int32](edges []T, key, flip int) (lo int) {
	for n := len(edges); n > 0; n >>= 1 {
		lo += (n - n>>1) &^ ((key - (int(edges[lo+n>>1]) ^ flip)) >> 63)
	}
	return lo
}

// atomKey returns a key in the order of numbers and characters. It is neither 0 nor the greatest.
func atomKey(v core.Value) uint64 {
	if v.IsChar() {
		return 1<<64 - 2*core.MaxChar + uint64(v.Char())
	}
	return order.OrderKey(v.Num())
}

// binsOfLeaders bins Values among flat edges. An array comes just after the atom that it starts with,
// or before every atom if there is none. It reports false if that atom cannot be ordered.
func binsOfLeaders(s *scratch, out, edges, a *core.Array, dir direction) bool {
	keys, flip := s.words(edges.Count()), dir.flip()
	for i := range keys {
		keys[i] = atomKey(edges.At(i)) ^ flip
	}
	for j := range a.Count() {
		holder, from, n, nested := a, j, 1, uint64(0)
		var v core.Value
		for n > 0 {
			if holder.IsPacked() {
				holder, from, n = holder.Locate(from)
			} else if v = holder.At(from); v.IsArray() {
				holder, from, n = v.Array(), 0, v.Array().Count()
			} else {
				break
			}
			nested = flip & 1 // ascending, an array has the same bin as its atom
		}
		var key uint64
		if n > 0 {
			if v.IsObject() {
				return false
			}
			key = atomKey(v) + nested
		}
		out.Init(j, core.Int(order.Bin(keys, key^flip, 0)))
	}
	return true
}

// binsByEdges is for integers or characters, and at most 127 edges.
func binsByEdges(in *core.Instance, edges, a *core.Array, dir direction) *core.Array {
	const size = 8192
	out, passed, op := in.New(core.I8, a.Count()), in.New(core.Bit, min(a.Count(), size)), elem.Le
	if dir == down {
		op = elem.Ge
	}
	for from := 0; from < a.Count(); from += size {
		n, counts := min(size, a.Count()-from), out.Flat().From(from)
		for i := range edges.Count() {
			if elem.Compare(op, passed.Flat(), elem.Num(edges.Flat().Get(i)), a.Flat().From(from), n); i == 0 {
				elem.Apply(elem.Copy, counts, elem.None, passed.Flat(), n)
			} else {
				elem.Apply(elem.Add, counts, passed.Flat(), counts, n)
			}
		}
	}
	in.DropArray(passed)
	return out
}

func binsCompared(s *scratch, out, edges, a *core.Array, dir direction) {
	in, n, m := s.in, edges.Len(), out.Count()
	shape := a.Shape()[a.Rank()-edges.Rank()+1:]
	edgeCell, cell := edges.CellCount(), core.Product(shape)
	compared, tie := overlap(edges.Shape()[1:], shape)
	var p speller
	var edgeKeys, keys []uint64
	if edgeCell == cell && compared == cell && tie == 0 && cell > 0 && n > 4 && 8*m > n && (edges.Type() == core.Boxed) == (a.Type() == core.Boxed) {
		if t := core.Common(symbolType(edges, cell), symbolType(a, cell)); t != core.Boxed && (t != core.F64 || edges.Type() == a.Type()) {
			p.prepare(a, cell, t)
			edgeKeys, keys = s.words(n), s.words(m)
			p.spell(edgeKeys, run{edges, 0, n, cell}, nil, 0)
			p.spell(keys, run{a, 0, m, cell}, nil, 0)
			if dir == down {
				order.Invert(edgeKeys)
			}
		}
	}
	for j := range m {
		lo, hi := 0, n
		if keys != nil {
			key := keys[j] ^ dir.flip()
			hi = order.Bin(edgeKeys, key, 0)
			if lo = hi; hi > 0 && edgeKeys[hi-1] == key && !p.ends(keys[j], 0) {
				lo, _ = slices.BinarySearch(edgeKeys[:hi], key)
			}
		}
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
	if n <= 8 && a.Count() >= 32*n && a.Type() != core.Boxed && edges.Type() != core.Boxed && t != core.F64 {
		return binsByEdges(in, edges, a, dir)
	}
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
