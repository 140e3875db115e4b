// Sort (∧𝕩 and ∨𝕩).
//
//	bits             count them
//	already sorted   𝕩 itself, or reversed
//	short            count each one's rank, in one vector if they fit
//	a small range    counting sort
//	other flat       radix sort, of order keys for doubles
//	anything else    select by the grade
//
// A sorted list remembers its order, so that the next sort or search need not look.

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

func (d direction) order() core.Order {
	if d == down {
		return core.Descending
	}
	return core.Ascending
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
	if a.Type() == core.Boxed && a.Rank() == 1 {
		a = in.Widen(a, keyType(a))
	}
	switch {
	case a.Rank() > 1:
		return structure.Select(in, grade(in, a, dir).Value(), x)
	case a.Order()&dir.order() != 0:
		return a.Value()
	case a.Type() == core.Boxed:
		x = structure.Select(in, grade(in, a, dir).Value(), x)
	case isFew(a.Type(), a.Count()):
		out := in.NewFlat(a.Type(), a.Count(), len(a.Bytes()))
		order.SortFew(out.Bytes(), a.Bytes(), a.Type().LogBits()-3, dir.signedFlip(a.Type()))
		in.DropArray(a)
		x = out.Value()
	case a.Type() != core.Bit && a.Count() <= short:
		out, w := in.New(a.Type(), a.Count()), workspaceOf(in)
		indices := core.Cast[uint8](w.sought[:])[:a.Count()]
		shortGrade(in, w, indices, run{a, 0, a.Count(), 1}, nil, dir)
		gather(out, a, 0, indices)
		in.DropArray(a)
		x = out.Value()
	default:
		x = sortFlat(in, in.Widen(a, keyType(a)), dir)
	}
	x.Array().SetOrder(dir.order())
	return x
}

// inOrder reports whether the elements of a flat array, which are not doubles or bits, are in order. If so, a remembers it.
func inOrder(a *core.Array, dir direction) bool {
	if a.Order()&dir.order() == 0 && flatColumn(a).sorted(dir) {
		a.SetOrder(dir.order())
	}
	return a.Order()&dir.order() != 0
}

// sortFlat consumes a list.
func sortFlat(in *core.Instance, a *core.Array, dir direction) core.Value {
	t := a.Type()
	if t != core.Bit && t != core.F64 && inOrder(a, dir) {
		return a.Value()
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
