// Samples without replacement.
//
//	a permutation that fits in cache   shuffle ↕𝕩
//	a longer one                       scatter into buckets at random, and shuffle each
//	Deal, a large share of ↕𝕩          stop the shuffle early
//	Deal, a small share                the same, keeping only the places that changed
//	Subset                             a bit for each index, or a set if that would be sparse

package random

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/primitive/search"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// shuffle settles the first count elements of items.
func shuffle[T index](s source, items []T, count int) source {
	for i := range count {
		var ahead int
		s, ahead = s.below(len(items) - i)
		items[i], items[i+ahead] = items[i+ahead], items[i]
	}
	return s
}

func shuffleRange[T index](s source, items []T, count int) source {
	for i := range items {
		items[i] = T(i)
	}
	return shuffle(s, items, count)
}

// shuffled returns ↕n with its first count elements settled.
func (g *generator) shuffled(in *core.Instance, n, count int) *core.Array {
	out := in.New(max(core.I8, core.IntType(0, n-1)), n)
	switch s := g.begin(); out.Type() {
	case core.I8:
		g.state = shuffleRange(s, out.Int8s(), count)
	case core.I16:
		g.state = shuffleRange(s, out.Int16s(), count)
	case core.I32:
		g.state = shuffleRange(s, out.Int32s(), count)
	default:
		g.state = shuffleRange(s, out.Float64s(), count)
	}
	return out
}

func (g *generator) permutation(in *core.Instance, x core.Value) core.Value {
	switch n := bound("(rand).Deal: 𝕩", x); {
	case n <= 1:
		return in.Ints(make([]int, n)...)
	case n == 2:
		var word uint64
		g.state, word = g.begin().next()
		return in.Ints(int(word&1), int(^word&1))
	case n <= 1<<19 || n >= 1<<31:
		return g.shuffled(in, n, n-1).Value()
	default:
		out := in.New(core.I32, n)
		g.state = permuteByBuckets(g.begin(), out.Int32s())
		return out.Value()
	}
}

// permuteByBuckets is Rao and Sandelius's shuffle. The buckets have equal room,
// and the few indices left when one is full are inserted at random places.
func permuteByBuckets(s source, out []int32) source {
	count := 1 << min(8, bits.Len(uint(len(out)-1))-16)
	var buckets [256][]int32
	for b := range count {
		start, end := len(out)*b/count, len(out)*(b+1)/count
		buckets[b] = out[start:start:end]
	}
	next := 0
	for word := uint64(0); ; next, word = next+1, word>>8 {
		if next%8 == 0 {
			s, word = s.next()
		}
		bucket := &buckets[uint8(word)&uint8(count-1)]
		if len(*bucket) == cap(*bucket) {
			break
		}
		*bucket = append(*bucket, int32(next))
	}
	placed := 0
	for _, bucket := range buckets[:count] {
		s = shuffle(s, bucket, len(bucket))
		placed += copy(out[placed:], bucket)
	}
	for ; next < len(out); next++ {
		var place int
		s, place = s.below(next + 1)
		out[next] = out[place]
		out[place] = int32(next)
	}
	return s
}

// sampleSize checks the arguments of Deal or Subset.
func sampleSize(whatW, whatX string, w, x core.Value) (count, n int) {
	count, n = native.Natural(whatW, w), bound(whatX, x)
	if count > n {
		panic(core.Errorf("%s is %s, which is more than 𝕩, %s", whatW, w, x))
	}
	return count, n
}

// A table is a sparse array of integers, all 0 at first. Its indices are mostly
// random, so their low bits do as a hash, and its storage comes from the free list.
type table struct {
	storage *core.Array
	slots   []int64 // pairs of 1 more than an index, and its value
}

func newTable(in *core.Instance, count int) table {
	storage := in.New(core.F64, 2<<bits.Len(uint(count+count/2)))
	t := table{storage, core.Data[int64](storage)}
	clear(t.slots)
	return t
}

// at returns the place of element i, which it adds if need be.
func (t table) at(i int) *int64 {
	key := int64(i) + 1
	for slot := 2 * i; ; slot += 2 {
		slot &= len(t.slots) - 1
		if t.slots[slot] == 0 || t.slots[slot] == key {
			t.slots[slot] = key
			return &t.slots[slot+1]
		}
	}
}

func (g *generator) deal(in *core.Instance, w, x core.Value) core.Value {
	count, n := sampleSize("(rand).Deal: 𝕨", "(rand).Deal: 𝕩", w, x)
	switch {
	case count == 0:
		return in.Ints()
	case count == n:
		return g.permutation(in, x)
	case count > n/64:
		return in.Cut(g.shuffled(in, n, count), 0, count).Value()
	}
	out, s := in.New(core.F64, count), g.begin()
	front := out.Float64s()
	for i := range front {
		front[i] = float64(i)
	}
	moved := newTable(in, count) // each later element less its place, so that an untouched one is 0
	for i := range front {
		var j int
		if s, j = s.below(n - i); i+j < count {
			front[i], front[i+j] = front[i+j], front[i]
		} else {
			place, offset := int64(i+j), moved.at(i+j)
			front[i], *offset = float64(place+*offset), int64(front[i])-place
		}
	}
	in.DropArray(moved.storage)
	out = in.Widen(out, core.IntType(0, n-1))
	g.state = s
	return out.Value()
}

func (g *generator) subset(in *core.Instance, w, x core.Value) core.Value {
	count, n := sampleSize("(rand).Subset: 𝕨", "(rand).Subset: 𝕩", w, x)
	if count <= n/1024 {
		return g.sparseSubset(in, count, n)
	}
	chosen := in.New(core.Bit, n)
	words, drawn := chosen.Words(), min(count, n-count)
	clear(words)
	if drawn > 0 {
		s := g.begin()
		for last := n - drawn; last < n; last++ {
			var j int
			if s, j = s.below(last + 1); words[j/64]>>(j%64)&1 != 0 {
				j = last
			}
			words[j/64] |= 1 << (j % 64)
		}
		g.state = s
	}
	if drawn < count { // the ones to leave out were drawn
		for i := range words {
			words[i] = ^words[i]
		}
	}
	return structure.Indices(in, chosen.Value())
}

func (g *generator) sparseSubset(in *core.Instance, count, n int) core.Value {
	if count == 0 {
		return in.Ints()
	}
	chosen, seen, s := in.New(core.IntType(0, n-1), count), newTable(in, count), g.begin()
	for i := range count {
		var j int
		last := n - count + i
		s, j = s.below(last + 1)
		mark := seen.at(j)
		if *mark != 0 {
			j, mark = last, seen.at(last)
		}
		*mark = 1
		chosen.Init(i, core.Int(j))
	}
	g.state = s
	in.DropArray(seen.storage)
	return search.SortUp(in, chosen.Value())
}

func (g *generator) anySubset(in *core.Instance, x core.Value) core.Value {
	chosen := in.New(core.Bit, bound("(rand).Subset: 𝕩", x))
	g.state = fillLanes(g.begin(), chosen, 2)
	return structure.Indices(in, chosen.Value())
}
