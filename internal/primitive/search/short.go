// Matching among so few cells that their indices fit in a byte, and their table on the stack.

package search

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// short is the greatest number of such cells.
const short = math.MaxInt8

// workspace is an instance's buffers for short arguments. Unlike the stack, they need no clearing.
type workspace struct {
	keys, sought [short + 1]uint64
	words, edges [short + 1]uint32
	bytes        [short + 1]uint8
	firsts       order.Appearances
}

func workspaceOf(in *core.Instance) *workspace { return core.State[workspace](in) }

// run is n cells of an array, each with cell elements, that start at the element from.
type run struct {
	a             *core.Array
	from, n, cell int
}

// cellsOf returns the major cells of a.
func cellsOf(a *core.Array) run { return run{a, 0, a.Len(), a.CellCount()} }

// asRows returns the rows of a packed list, whose major cells compare as its elements do, or else a.
func asRows(a *core.Array) *core.Array {
	if rows := a.Rows(); rows != nil && a.Rank() == 1 {
		return rows
	}
	return a
}

// same reports whether cell i of r matches cell j of s.
func (r run) same(in *core.Instance, i int, s run, j int) bool {
	return in.EqualRange(r.a, r.from+i*r.cell, s.a, s.from+j*s.cell, r.cell)
}

// integers stores the integers or code points of a flat array, from an index, with some bits flipped.
func integers[K uint32 | uint64](keys []K, a *core.Array, from int, flip K) {
	switch a.Type() {
	case core.Bit:
		for i := range keys {
			keys[i] = K(a.IntAt(from+i)) ^ flip
		}
	case core.I8:
		widened(keys, a.Int8s()[from:], flip)
	case core.C8:
		widened(keys, a.Uint8s()[from:], flip)
	case core.I16:
		widened(keys, a.Int16s()[from:], flip)
	case core.C16:
		widened(keys, a.Uint16s()[from:], flip)
	default:
		widened(keys, a.Int32s()[from:], flip)
	}
}

func widened[K uint32 | uint64, T int8 | uint8 | int16 | uint16 | int32](keys []K, elements []T, flip K) {
	for i, e := range elements[:len(keys)] {
		keys[i] = K(e) ^ flip
	}
}

// shortKeys stores a key for each cell of r, and reports whether a match with one may need confirming.
// They agree with those of another run of type t, or any type if t is Boxed or they are single integers.
// No key for NaN is the same as one made with another serial.
func shortKeys(in *core.Instance, keys []uint64, r run, t core.Type, few bool, serial uint64) bool {
	a, size := r.a, r.cell<<t.LogBits()
	switch {
	case r.cell == 1 && t == core.F64:
		order.MatchKeys(keys, a.Float64s()[r.from:][:r.n], serial)
	case r.cell == 1 && t != core.Boxed:
		integers(keys, a, r.from, 0)
	case r.cell == 0:
		clear(keys)
	case size <= 64 && t == core.Bit:
		for i := range keys {
			keys[i] = move.Load(a.Words(), r.from+i*size, size) << (-size & 63)
		}
	case size <= 64:
		data := a.Bytes()[r.from*t.Width():]
		for i := range keys {
			keys[i] = shortWord(data[i*(size>>3):][:size>>3])
		}
	default:
		h := NewHasher(in, 0)
		h.shallow, h.serial = few, serial
		return !h.cellKeys(keys, r, t).Exact()
	}
	return false
}

// shortTable finds the cells of a list. An entry is an index plus one. A list this short cannot make probing slow.
type shortTable struct {
	entries [256]uint8
	list    run
	keys    *[short + 1]uint64
	hashed  bool
}

// fewHashed is the number of values up to which comparing them usually ends long before hashing would.
const fewHashed = 4

func homeOf(key uint64) uint8 { return uint8(key * 0x9E3779B97F4A7C15 >> 56) }

// fill enters the cells of a list, which has type t, and stores where each first appears.
func (s *shortTable) fill(in *core.Instance, w *workspace, firsts []uint8, list run, t core.Type, few bool) {
	s.list, s.keys = list, &w.keys
	s.hashed = shortKeys(in, w.keys[:list.n], list, t, few, 0)
	for i, k := range w.keys[:len(firsts)] {
		slot := homeOf(k)
		if e := s.entries[slot]; e != 0 && (s.hashed || w.keys[(e-1)&short] != k) {
			slot = s.probe(in, k, list, i)
		}
		e := s.entries[slot]
		e |= uint8(i+1) & uint8((int(e)-1)>>8)
		s.entries[slot], firsts[i] = e, e-1
	}
}

// probe returns the slot of the entry that matches cell j of r, whose key is k, or else the free one where it belongs.
func (s *shortTable) probe(in *core.Instance, k uint64, r run, j int) uint8 {
	slot := homeOf(k)
	for ; s.entries[slot] != 0; slot++ {
		i := int(s.entries[slot]-1) & short
		if s.keys[i] == k && (!s.hashed || Key(k).Exact() || s.list.same(in, i, r, j)) {
			break
		}
	}
	return slot
}

// shortFirsts stores the index at which each cell of r first appears.
func shortFirsts(in *core.Instance, w *workspace, firsts []uint8, r run) {
	var s shortTable
	s.fill(in, w, firsts, r, r.a.Type(), r.n <= fewHashed)
}

// searchShort is search on short arguments, whose cells have one shape.
func searchShort(in *core.Instance, list, needles run, want answer) *core.Array {
	n, m := uint8(list.n), needles.n
	t := core.Common(list.a.Type(), needles.a.Type())
	if t == core.Boxed && list.a.Type() != t && needles.a.Type() != t && list.cell > 0 { // numbers and characters never match
		return want.absent(in, list.n, m)
	}
	if t != core.Boxed && (t == core.F64 || list.cell > 1) {
		if list.a.Type() != t {
			list.a = in.Converted(list.a, t)
			defer in.DropArray(list.a)
		} else if needles.a.Type() != t {
			needles.a = in.Converted(needles.a, t)
			defer in.DropArray(needles.a)
		}
	}
	var s shortTable
	w, few := workspaceOf(in), max(list.n, m) <= fewHashed
	firsts := w.bytes[:n]
	s.fill(in, w, firsts, list, t, few)
	shortKeys(in, w.sought[:m], needles, t, few, short)
	out := in.New(core.I8, m)
	found := out.Uint8s()
	for j, k := range w.sought[:len(found)] {
		e := s.entries[homeOf(k)]
		if e != 0 && (s.hashed || w.keys[(e-1)&short] != k) {
			e = s.entries[s.probe(in, k, needles, j)]
		}
		found[j] = min(e-1, n)
	}
	switch want {
	case unusedIndex:
		order.ProgressiveBytes(out.Int8s(), firsts, found, core.Cast[int8](w.words[:]))
	case presence:
		var words [2]uint64
		for j, i := range found {
			words[j>>6&1] |= uint64((i-n)>>7) << (j & 63)
		}
		out.SetType(core.Bit)
		for i := range out.Words() {
			out.Words()[i] = words[i&1]
		}
	}
	return out
}
