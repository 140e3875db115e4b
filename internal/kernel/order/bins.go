// Counting the edges that do not follow a key.

package order

import (
	"math"
	"math/bits"
)

// Bin returns the number of edges, ascending in the order that starts at base, that do not follow k.
func Bin[K Key](edges []K, k, base K) int {
	if len(edges) == 0 {
		return 0
	}
	at := 0
	for n := len(edges); n > 1; n -= n / 2 {
		at += n / 2 & notAfter(edges[at+n/2]-base, k-base)
	}
	return at - notAfter(edges[at]-base, k-base)
}

// notAfter is -1 if a ≤ b and otherwise 0, without a branch.
func notAfter[K Key](a, b K) int {
	if width[K]() < 8 {
		return int((int64(a) - int64(b) - 1) >> 63)
	}
	_, borrow := bits.Sub64(uint64(b), uint64(a), 0)
	return int(borrow) - 1
}

// Binner finds many keys among the same edges. The leading bits of a key pick a
// window of edges, so that evenly spread ones need a comparison or two.
type Binner[K HashKey] struct {
	edges  []K // less base
	base   K
	shift  uint
	starts []int32 // for each value of the leading bits
	window int     // the most edges that may need comparing
	line   line    // if its scale is not 0, it stands in for the leading bits
}

// NewBinner prepares ascending edges, which it overwrites.
// starts is scratch whose length is a power of two, at least 2.
func NewBinner[K HashKey](edges []K, base K, starts []int32) Binner[K] {
	for i := range edges {
		edges[i] -= base
	}
	span, size := uint64(edges[len(edges)-1]-edges[0]), bitLen(len(starts)-1)
	b := Binner[K]{edges: edges, base: base, shift: max(uint(bits.Len64(span)), size) - size}
	b.starts = starts[:span>>b.shift+1]
	b.window = findWindows(b.starts, len(edges), func(i int) int32 { return int32((edges[i] - edges[0]) >> b.shift) })
	return b
}

// findWindows returns the most of n edges that share a lead, and sets starts to a window of that size for each lead.
func findWindows(starts []int32, n int, lead func(edge int) int32) int {
	clear(starts)
	for i := range n {
		starts[lead(i)]++
	}
	var sum, most int32
	for i, c := range starts {
		starts[i], sum, most = sum, sum+c, max(most, c)
	}
	for i, last := len(starts)-1, int32(n)-most; i >= 0 && starts[i] > last; i-- {
		starts[i] = last
	}
	return int(most)
}

// line maps doubles, in order, to the integers up to top. NaN is last.
type line struct{ lo, scale, top float64 }

func (l line) at(f float64) int32 {
	switch f = (f - l.lo) * l.scale; {
	case !(f < l.top):
		return int32(l.top)
	case f < 0:
		return 0
	}
	return int32(f)
}

// Interpolate picks windows by value if that makes them smaller, where b's edges are
// the order keys of these doubles. Their leading bits are mostly exponent. starts is scratch.
func (b *Binner[K]) Interpolate(edges []float64, starts []int32) {
	top := float64(len(starts) - 1)
	l := line{edges[0], top / (edges[len(edges)-1] - edges[0]), top}
	if b.window <= 1 || !(l.scale > 0) || math.IsInf(l.scale, 0) {
		return
	}
	if window := findWindows(starts, len(edges), func(i int) int32 { return l.at(edges[i]) }); window < b.window {
		b.starts, b.window, b.line = starts, window, l
	}
}

// Bins stores the [Bin] of each key. It makes several passes, so keys should fit
// in cache. After Interpolate, it also needs the doubles that they were made from.
func (b *Binner[K]) Bins(dst []int32, keys []K, doubles []float64) {
	if dst = dst[:len(keys)]; b.line.scale != 0 {
		for i := b.line.interpolateVector(dst, doubles); i < len(dst); i++ {
			dst[i] = b.line.at(doubles[i])
		}
		Lookup(dst, unsigned(dst), 0, b.starts)
	} else {
		lo, hi := b.edges[0], b.edges[len(b.edges)-1]
		for i := b.startVector(dst, keys); i < len(keys); i++ {
			k := keys[i] - b.base
			k ^= (k ^ hi) & K(notAfter(hi, k))
			dst[i] = b.starts[uint64((k-lo)&K(notAfter(lo, k)))>>(b.shift&63)]
		}
	}
	for n := b.window; n > 0; n /= 2 {
		advance(dst, keys, b.edges[n/2:], b.base, (n+1)/2)
	}
}

// advance adds step to each place whose edge does not follow its key.
func advance[K HashKey](places []int32, keys, edges []K, base K, step int) {
	places = places[:len(keys)]
	for i := advanceVector(places, keys, edges, base, step); i < len(keys); i++ {
		places[i] += int32(step & notAfter(edges[places[i]], keys[i]-base))
	}
}

// Invert flips every bit of keys, which reverses their order from a base of zero or the top bit.
func Invert[K Key](keys []K) {
	for i, k := range keys {
		keys[i] = ^k
	}
}

// CountNotAfter stores, for each key, the number of elements of list, which has fewer than 256, that do not exceed it.
// It is quickest if it may use the capacity of dst and keys up to a multiple of 32, as it then does.
func CountNotAfter(dst []byte, keys, list []uint32) {
	dst = dst[:len(keys)]
	for i := countNotAfterVector(dst, keys, list); i < len(keys); i++ {
		count := 0
		for _, other := range list {
			count -= notAfter(other, keys[i])
		}
		dst[i] = byte(count)
	}
}
