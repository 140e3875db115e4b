// Lists so short that their indices fit in a byte, and their tables on the stack.

package search

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// short is the greatest length of such a list.
const short = math.MaxInt8

func isShort(a *core.Array) bool { return a.Rank() == 1 && a.Count() <= short }

// shortClasses is the class of each element of a list, and where each class first appears.
type shortClasses struct {
	count   int
	classes [short + 1]uint8
	firsts  [short + 1]uint8
}

// find classifies a, which isShort.
func (c *shortClasses) find(in *core.Instance, a *core.Array) {
	// An entry is a class plus one. A list this short cannot make probing slow.
	var table [256]uint8
	n, count := a.Count(), uint8(0)
	if a.Type().Width() == 1 {
		for i, b := range a.Uint8s() {
			c.firsts[count&short] = uint8(i)
			class := table[b]
			fresh := uint8((int(class) - 1) >> 8)
			count -= fresh
			class |= count & fresh
			table[b], c.classes[i&short] = class, class-1
		}
		c.count = int(count)
		return
	}
	buffer := in.New(core.F64, n)
	keys := core.Data[uint64](buffer)
	hashed := shortKeys(in, keys, a)
	for i, k := range keys {
		slot := uint8(k * 0x9E3779B97F4A7C15 >> 56)
		for ; table[slot] != 0; slot++ {
			j := int(c.firsts[(table[slot]-1)&short])
			if keys[j] == k && (!hashed || Key(k).Exact() || in.Equal(a.BoxedAt(j), a.BoxedAt(i))) {
				break
			}
		}
		if table[slot] == 0 {
			c.firsts[count&short] = uint8(i)
			count++
			table[slot] = count
		}
		c.classes[i&short] = table[slot] - 1
	}
	in.DropArray(buffer)
	c.count = int(count)
}

// shortKeys stores a key for each element of a, and reports whether they are Keys.
func shortKeys(in *core.Instance, keys []uint64, a *core.Array) bool {
	switch a.Type() {
	case core.Bit:
		for i := range keys {
			keys[i] = uint64(a.IntAt(i))
		}
	case core.I16, core.C16:
		for i, k := range a.Uint16s() {
			keys[i] = uint64(k)
		}
	case core.I32, core.C32:
		for i, k := range a.Uint32s() {
			keys[i] = uint64(k)
		}
	case core.F64:
		order.MatchKeys(keys, a.Float64s(), 0)
	default:
		if len(keys) <= 4 {
			// Comparing a few values usually ends long before hashing them would.
			for i := range keys {
				keys[i] = tagHashed
			}
			return true
		}
		h := NewHasher(in, 0)
		for i, v := range a.Values() {
			keys[i] = uint64(h.Key(v))
		}
		return true
	}
	return false
}

// lookupShortBytes is ⊐ on two short lists of bytes.
func lookupShortBytes(in *core.Instance, list, keys []byte) *core.Array {
	var fromEnd [256]uint8
	n := uint8(len(list))
	for i := len(list) - 1; i >= 0; i-- {
		fromEnd[list[i]] = n - uint8(i)
	}
	out := in.New(core.I8, len(keys))
	found := out.Uint8s()[:len(keys)]
	for j, b := range keys {
		found[j] = n - fromEnd[b]
	}
	return out
}

// searchShort is search on two short lists with elements, both integers or both characters.
func searchShort(in *core.Instance, list, needles *core.Array, want answer) *core.Array {
	n, m := list.Count(), needles.Count()
	space := in.New(core.C32, 2*n+2*m)
	keys, found := space.Uint32s()[:n+m], space.Int32s()[n+m:]
	shortOrderKeys(keys[:n], list, 0, up)
	shortOrderKeys(keys[n:], needles, 0, up)
	if want == unusedIndex {
		var heads [short + 1]int32
		order.FindEach(found, keys, keys[:n])
		order.Progressive(found[n:], found[:n], heads[:n+1])
	} else {
		order.FindEach(found[n:], keys[n:], keys[:n])
	}
	out := in.New(want.resultType(n), m)
	store(out, 0, found[n:], int32(n))
	in.DropArray(space)
	return out
}

// binsShort returns the bins of a's elements among short edges, or nil unless those are in order.
// Both arrays are integers, or both characters.
func binsShort(in *core.Instance, edges, a *core.Array, dir direction) *core.Array {
	var space [short]uint32
	keys := space[:edges.Count()]
	if shortOrderKeys(keys, edges, 0, dir); !order.Sorted(keys, 0, false) {
		return nil
	}
	out := in.New(core.I8, a.Count())
	var buffer [32]uint32
	for at := 0; at < a.Count(); at += len(buffer) {
		part := buffer[:min(len(buffer), a.Count()-at)]
		shortOrderKeys(part, a, at, dir)
		order.CountNotAfter(out.Uint8s()[at:], part, keys)
	}
	return out
}

// shortOrderKeys stores keys in the given order for the integers or characters of a, from index from.
func shortOrderKeys(keys []uint32, a *core.Array, from int, dir direction) {
	bias := uint32(1 << 31)
	if dir == down {
		bias = ^bias
	}
	switch a.Type() {
	case core.Bit:
		for i := range keys {
			keys[i] = uint32(a.IntAt(from+i)) ^ bias
		}
	case core.I8:
		biased(keys, a.Int8s()[from:], bias)
	case core.C8:
		biased(keys, a.Uint8s()[from:], bias)
	case core.I16:
		biased(keys, a.Int16s()[from:], bias)
	case core.C16:
		biased(keys, a.Uint16s()[from:], bias)
	default:
		biased(keys, a.Uint32s()[from:], bias)
	}
}

func biased[T int8 | uint8 | int16 | uint16 | uint32](keys []uint32, elements []T, bias uint32) {
	for i, e := range elements[:len(keys)] {
		keys[i] = uint32(e) ^ bias
	}
}

// shortRanks stores where each element of a would be once sorted, counting from 1, if a is a short list of integers or
// characters within 2⋆23 of the first. It counts without branches, which beats insertion unless there are very few.
func shortRanks(ranks *[short]uint8, a *core.Array, dir direction) bool {
	n, t := a.Count(), a.Type()
	if n < 8 || !isShort(a) || !t.IsInt() && !t.IsChar() {
		return false
	}
	var space [short]uint32
	keys := space[:n]
	shortOrderKeys(keys, a, 0, dir)
	var all uint32
	lo := keys[0] - 1<<23
	for i, k := range keys {
		keys[i], all = (k-lo)<<8|uint32(i), all|(k-lo)
	}
	if all >= 1<<24 || lo > math.MaxUint32-1<<24 {
		return false
	}
	order.CountNotAfter(ranks[:n], keys, keys)
	return true
}
