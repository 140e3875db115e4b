// Counting the edges that do not follow a key.

package order

import "math/bits"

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
type Binner[K Key] struct {
	edges  []K // less base
	base   K
	shift  uint
	starts []int32 // for each value of the leading bits
	window int     // the most edges that may need comparing
}

// NewBinner prepares ascending edges, which it overwrites.
// starts is scratch whose length is a power of two, at least 2.
func NewBinner[K Key](edges []K, base K, starts []int32) Binner[K] {
	for i := range edges {
		edges[i] -= base
	}
	lo, n := edges[0], len(edges)
	span := uint64(edges[n-1] - lo)
	size := bitLen(len(starts) - 1)
	b := Binner[K]{edges: edges, base: base, shift: max(uint(bits.Len64(span)), size) - size}
	b.starts = starts[:span>>b.shift+1]
	clear(b.starts)
	for _, e := range edges {
		b.starts[uint64(e-lo)>>(b.shift&63)]++
	}
	var sum, most int32
	for i, c := range b.starts {
		b.starts[i], sum, most = sum, sum+c, max(most, c)
	}
	b.window = int(most)
	for i := len(b.starts) - 1; i >= 0 && int(b.starts[i]) > n-b.window; i-- {
		b.starts[i] = int32(n - b.window)
	}
	return b
}

// Bins stores the [Bin] of each key. It makes several passes, so keys should fit in cache.
func (b *Binner[K]) Bins(dst []int32, keys []K) {
	dst = dst[:len(keys)]
	done := b.binsVector(dst, keys)
	dst, keys = dst[done:], keys[done:]
	dst = dst[:len(keys)]
	edges, base, starts, shift := b.edges, b.base, b.starts, b.shift&63
	lo, hi := edges[0], edges[len(edges)-1]
	for i, k := range keys {
		k -= base
		k ^= (k ^ hi) & K(notAfter(hi, k))
		dst[i] = starts[uint64((k-lo)&K(notAfter(lo, k)))>>shift]
	}
	for n := b.window; n > 0; n /= 2 {
		advance(dst, keys, edges[n/2:], base, (n+1)/2)
	}
}

// advance adds step to each place whose edge does not follow its key.
func advance[K Key](places []int32, keys, edges []K, base K, step int) {
	places = places[:len(keys)]
	for i, k := range keys {
		places[i] += int32(step & notAfter(edges[places[i]], k-base))
	}
}

// Invert flips every bit of keys, which reverses their order from a base of zero or the top bit.
func Invert[K Key](keys []K) {
	for i, k := range keys {
		keys[i] = ^k
	}
}
