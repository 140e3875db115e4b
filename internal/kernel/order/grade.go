// Grade by sorting words that hold a key above its index.

package order

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel"
)

// InsertionGrade stores the stable ordering of at most Short keys.
func InsertionGrade[K Key](dst []int32, keys []K, base K, down bool) {
	var flip K
	if down {
		flip--
	}
	var sorted [Short]K
	dst = dst[:len(keys)]
	for i, k := range keys {
		k = (k - base) ^ flip
		j := i
		for ; j > 0 && sorted[j-1] > k; j-- {
			sorted[j], dst[j] = sorted[j-1], dst[j-1]
		}
		sorted[j], dst[j] = k, int32(i)
	}
}

// RadixGrade stores the stable ordering of keys, which run from lo to hi.
// scratch is twice as long as keys, and counts of length RadixCounts.
func RadixGrade[K Key](dst []int32, keys []K, lo, hi K, down bool, scratch []uint64, counts []uint32) {
	n := len(keys)
	words, tmp := scratch[:n], scratch[n:]
	p := packing[K]{lo: lo, index: bitLen(n - 1)}
	if down {
		p.flip, p.lo = ^K(0), ^hi
	}
	p.drop = max(uint(bits.Len64(uint64(hi-lo)))+p.index, 64) - 64
	s := sorter[uint64]{counts: (*[RadixCounts]uint32)(counts), settle: p.index, shared: true}
	last := uint64(hi-lo) >> p.drop << p.index
	if n <= splitAbove {
		p.pack(words, keys, 0)
		s.sort(words, words, tmp, 0, last)
		p.unpack(dst, words, tmp, keys, s)
		return
	}
	p.gradeLong(dst, words, tmp, keys, s, last)
}

// packing describes words made of (k^flip-lo)>>drop above index bits of index.
type packing[K Key] struct {
	flip, lo    K
	drop, index uint
}

func (p packing[K]) gradeLong(dst []int32, words, tmp []uint64, keys []K, s sorter[uint64], last uint64) {
	n := len(keys)
	workers := kernel.Workers(n, radixGrain)
	kernel.Parallel(workers, workers, func(_, i int) {
		from, to := piece(n, workers, i)
		p.pack(tmp[from:to], keys[from:to], from)
	})
	s.sort(words, tmp, tmp, 0, last)
	cuts := make([]int, workers+1)
	for i := range workers {
		_, to := piece(n, workers, i)
		for to < n && p.drop > 0 && words[to]>>p.index == words[to-1]>>p.index {
			to++
		}
		cuts[i+1] = to
	}
	kernel.Parallel(workers, workers, func(_, i int) {
		from, to := cuts[i], cuts[i+1]
		own := sorter[uint64]{counts: new([RadixCounts]uint32), settle: p.index}
		p.unpack(dst[from:to], words[from:to], tmp[from:to], keys, own)
	})
}

func (p packing[K]) pack(words []uint64, keys []K, first int) {
	flip, lo, drop, scale := p.flip, p.lo, p.drop&63, uint64(1)<<p.index
	for i := p.packVector(words[:len(keys)], keys, first); i < len(keys); i++ {
		words[i] = uint64(keys[i]^flip-lo)>>drop*scale + uint64(first+i)
	}
}

// unpack stores the indices in sorted words, after breaking ties with the bits that were dropped.
func (p packing[K]) unpack(dst []int32, words, tmp []uint64, keys []K, s sorter[uint64]) {
	mask := uint64(1)<<p.index - 1
	for i := 1; p.drop > 0 && i < len(words); i++ {
		if words[i]^words[i-1] > mask {
			continue
		}
		from := i - 1
		for i < len(words) && words[i]^words[from] <= mask {
			i++
		}
		tied := words[from:i]
		for j, word := range tied {
			tied[j] = uint64(keys[word&mask]^p.flip-p.lo)&(1<<(p.drop&63)-1)<<(p.index&63) | word&mask
		}
		if !Sorted(tied, 0, false) {
			s.sortWithin(tied, tmp, 0)
		}
	}
	for i := unpackVector(dst[:len(words)], words, mask); i < len(words); i++ {
		dst[i] = int32(words[i] & mask)
	}
}

// GradeBits stores the indices of the ones in words^flip, then those of the zeros, for len(dst) bits.
func GradeBits(dst []int8, words []uint64, flip uint64) {
	n, done := len(dst), 0
	for range 2 {
		for w, word := range words {
			for word = (word ^ flip) & (1<<min(n-64*w, 64) - 1); word != 0; word &= word - 1 {
				dst[done] = int8(64*w + bits.TrailingZeros64(word))
				done++
			}
		}
		flip = ^flip
	}
}
