// Sort (∧𝕩 and ∨𝕩).
//
//	bits             count them
//	already sorted   𝕩 itself, or reversed
//	short            insertion, or count each one's rank
//	a small range    counting sort
//	other flat       radix sort, of order keys for doubles
//	anything else    select by the grade

package search

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// direction is which way an ordering runs.
type direction bool

const up, down direction = false, true

// apply turns the result of an ascending comparison into one in this direction.
func (d direction) apply(c int) int {
	if d == down {
		return -c
	}
	return c
}

func (d direction) name(ascending, descending string) string {
	if d == down {
		return descending
	}
	return ascending
}

// SortUp is ∧𝕩.
func SortUp(in *core.Instance, x core.Value) core.Value { return sortValue(in, x, up) }

// SortDown is ∨𝕩.
func SortDown(in *core.Instance, x core.Value) core.Value { return sortValue(in, x, down) }

func sortValue(in *core.Instance, x core.Value, dir direction) core.Value {
	a := needCells(x, dir.name("∧𝕩", "∨𝕩"), "𝕩")
	if a.Len() <= 1 || a.Count() == 0 {
		return x
	}
	t := keyType(a)
	if a.Rank() > 1 || t == core.Boxed {
		return structure.Select(in, grade(in, a, dir).Value(), x)
	}
	a = in.Widen(a, t)
	if t != core.Bit && t != core.F64 && flatColumn(a).sorted(dir) {
		return a.Value()
	}
	var ranks [short]uint8
	if t != core.Bit && a.Count() > 12 && shortRanks(&ranks, a, dir) {
		out := in.New(t, a.Count())
		switch t.Width() {
		case 1:
			putByRank(out.Uint8s(), a.Uint8s(), &ranks)
		case 2:
			putByRank(out.Uint16s(), a.Uint16s(), &ranks)
		default:
			putByRank(out.Uint32s(), a.Uint32s(), &ranks)
		}
		return in.Done1(out.Value(), a.Value())
	}
	out := a
	if !a.Writable() {
		out = in.New(t, a.Count())
	}
	s := scratch{in: in}
	got := dir
	switch t {
	case core.Bit:
		n, leading := a.Count(), elem.Count(a.Words(), a.Count())
		if dir == up {
			leading = n - leading
		}
		core.Repeat(out, 0, core.Bool(dir == down), leading)
		core.Repeat(out, leading, core.Bool(dir == up), n-leading)
	case core.F64:
		keys := core.Data[uint64](out)
		order.OrderKeys(keys, a.Float64s())
		if c := wordColumn(keys); !c.sorted(dir) {
			got = sortKeys[uint64](&s, keys, c, dir)
		}
		order.FromOrderKeys(out.Float64s(), keys)
	case core.I8, core.C8:
		got = sortKeys(&s, out.Uint8s(), flatColumn(a), dir)
	case core.I16, core.C16:
		got = sortKeys(&s, out.Uint16s(), flatColumn(a), dir)
	default:
		got = sortKeys(&s, out.Uint32s(), flatColumn(a), dir)
	}
	s.free()
	result := in.Done1(out.Value(), a.Value())
	if got != dir {
		return structure.Reverse(in, result)
	}
	return result
}

func putByRank[K order.Key](dst, src []K, ranks *[short]uint8) {
	for i, k := range src {
		dst[ranks[i]-1] = k
	}
}

// sorted reports whether c's keys are in order.
func (c column) sorted(dir direction) bool {
	switch c.shift {
	case 0:
		return order.Sorted(c.data, uint8(c.base()), dir == down)
	case 1:
		return order.Sorted(c.uint16s(), uint16(c.base()), dir == down)
	case 2:
		return order.Sorted(c.uint32s(), uint32(c.base()), dir == down)
	}
	return order.Sorted(c.uint64s(), 0, dir == down)
}

// sortKeys sorts c into dst, which may be its storage. It returns the direction that it chose, which is dir if that is no slower.
func sortKeys[K order.Key](s *scratch, dst []K, c column, dir direction) direction {
	keys, n := core.Cast[K](c.data), len(dst)
	if n <= order.Short {
		copy(dst, keys)
		order.InsertionSort(dst, K(c.base()))
		return up
	}
	if c.sorted(!dir) {
		copy(dst, keys)
		return !dir
	}
	lo, span := c.bounds()
	if span < min(2*uint64(n), 1<<18) && n <= math.MaxUint32 {
		size := int(span) + 1
		order.CountingSort(dst, keys, K(lo), size, dir == down, s.counts(size*order.CountWorkers(n)))
		return dir
	}
	order.RadixSort(dst, keys, core.Cast[K](s.bytes(len(c.data))), K(lo), K(lo+span), s.counts(order.RadixCounts))
	return up
}
