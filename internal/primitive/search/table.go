// Tables from a column's keys to their first indices or their classes.
//
//	a few 32-bit keys   compared with a vector of keys at a time
//	a small range       an entry for each key in it
//	otherwise           a hash table, sized from the repeats seen so far

package search

import (
	"math/rand/v2"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	fewKeys     = 24
	block       = 1024    // results made at a time; a multiple of 64
	lookupGrain = 1 << 16 // keys that repay a worker
	firstTable  = 1 << 14 // keys in a hash table that is sure to stay in cache
)

// table finds keys of 16 bits or more in a column.
type table struct {
	missing int32 // the column's length
	few     []uint32
	lo      uint64
	direct  []int32 // with one more entry for keys out of range
	narrow  order.Table[uint32]
	wide    order.Table[uint64]
}

// directSize returns the size of the range that c's keys lie in, or 0 if
// hashing is quicker for the given number of uses.
func directSize(c column, span uint64, uses int) int {
	if c.shift <= 1 || span < 1<<16 || span < 4*uint64(uses) && span < 8*uint64(c.len())+1<<20 {
		return int(span) + 1
	}
	return 0
}

// fillFor sets to v at least the entries of direct that the keys of the columns use.
func fillFor(direct []int32, lo uint64, v int32, columns ...column) {
	uses := 0
	for _, c := range columns {
		uses += c.len()
	}
	if len(direct) < 16*uses {
		order.Fill(direct, v)
		return
	}
	for _, c := range columns {
		if c.shift == 1 {
			order.FillAt(direct, c.uint16s(), uint16(lo), v)
		} else {
			order.FillAt(direct, c.uint32s(), uint32(lo), v)
		}
	}
}

// newTable indexes list, whose bounds are given unless its keys have 64 bits. Only keys will be looked up.
func newTable(s *scratch, list column, lo, span uint64, keys column) table {
	n := list.len()
	t := table{missing: int32(n), lo: lo}
	size := directSize(list, span, n+keys.len())
	switch {
	case list.shift == 3:
		t.wide = hashAll(s, nil, list.uint64s())
	case list.shift == 2 && (n <= fewKeys || n*keys.len() <= 4096):
		t.few = list.uint32s()
	case size == 0:
		t.narrow = hashAll(s, nil, list.uint32s())
	default:
		t.direct = s.indices(size + 1)
		if fillFor(t.direct, lo, t.missing, keys); list.shift == 1 {
			order.MarkIndices(t.direct, list.uint16s(), uint16(lo))
		} else {
			order.MarkIndices(t.direct, list.uint32s(), uint32(lo))
		}
	}
	return t
}

// hashAll returns a table of keys. Their values are their classes, which it stores,
// or their first indices if classes is nil.
func hashAll[K order.HashKey](s *scratch, classes []int32, keys []K) order.Table[K] {
	n := len(keys)
	for room := min(n, firstTable); ; {
		words := order.TableWords[K](room)
		needIndexable(words / 2)
		storage := s.in.New(core.C32, words)
		t := order.NewTable[K](storage.Uint32s(), rand.Uint64(), rand.Uint64())
		done := t.Insert(classes, keys)
		if done == n {
			s.keep(storage)
			return t
		}
		s.in.DropArray(storage)
		// Start again, with room for as many keys as random draws would have come from.
		seen, repeats := float64(done), float64(done-t.Count+1)
		guess := min(float64(t.Count)/seen*float64(n), seen*seen/(2*repeats))
		room = min(n, max(4*room, int(guess)))
	}
}

// find stores the first index of each key.
func (t *table) find(dst []int32, keys column) {
	switch {
	case keys.shift == 3:
		t.wide.Lookup(dst, keys.uint64s(), t.missing)
	case keys.shift == 1:
		order.Lookup(dst, keys.uint16s(), uint16(t.lo), t.direct)
	case t.few != nil:
		order.FindEach(dst, keys.uint32s(), t.few)
	case t.direct != nil:
		order.Lookup(dst, keys.uint32s(), uint32(t.lo), t.direct)
	default:
		t.narrow.Lookup(dst, keys.uint32s(), t.missing)
	}
}

// findAll stores the first index of each key in out, or whether it has one if out's type is Bit.
func (t *table) findAll(s *scratch, out *core.Array, keys column) {
	n := keys.len()
	workers := kernel.Workers(n, lookupGrain)
	found := s.indices(workers * block)
	if workers == 1 {
		t.findPart(out, keys, 0, n, found)
		return
	}
	shared := *t
	share(workers, n, func(worker, from, to int) { shared.findPart(out, keys, from, to, found[worker*block:]) })
}

// findPart does some of findAll, with a block of scratch.
func (t *table) findPart(out *core.Array, keys column, from, to int, found []int32) {
	if out.Type() == core.I32 {
		t.find(out.Int32s()[from:to], keys.slice(from, to))
		return
	}
	for ; from < to; from += block {
		part := found[:min(block, to-from)]
		t.find(part, keys.slice(from, from+len(part)))
		store(out, from, part, t.missing)
	}
}

// share calls do on pieces of n results, among workers. Each piece starts at a multiple of block.
func share(workers, n int, do func(worker, from, to int)) {
	const piece = 16 * block
	kernel.Parallel(workers, (n+piece-1)/piece, func(worker, task int) {
		do(worker, task*piece, min(n, (task+1)*piece))
	})
}

// store writes indices into out from a multiple of 64. For Bit, it writes whether each is less than missing.
func store(out *core.Array, at int, found []int32, missing int32) {
	switch out.Type() {
	case core.Bit:
		order.Below(out.Words()[at/64:], found, missing)
	case core.I8:
		elem.Convert(out.Int8s()[at:at+len(found)], found)
	case core.I16:
		elem.Convert(out.Int16s()[at:at+len(found)], found)
	default:
		copy(out.Int32s()[at:], found)
	}
}

// classify numbers the distinct keys of c in order of appearance, stores each key's number, and returns their count.
func classify(s *scratch, classes []int32, c column) int {
	if c.shift == 3 {
		return hashAll(s, classes, c.uint64s()).Count
	}
	lo, span := c.bounds()
	size := directSize(c, span, c.len())
	if size == 0 {
		return hashAll(s, classes, c.uint32s()).Count
	}
	direct := s.indices(size)
	if c.shift == 0 {
		clear(direct)
		return order.Classify(classes, c.data, byte(lo), direct)
	}
	if fillFor(direct, lo, 0, c); c.shift == 1 {
		return order.Classify(classes, c.uint16s(), uint16(lo), direct)
	}
	return order.Classify(classes, c.uint32s(), uint32(lo), direct)
}
