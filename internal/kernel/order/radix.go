// Radix sort.
//
// A list that fits in cache is ordered on a few more leading bits than its length
// has, in one or two passes. That leaves few keys out of place: insertion mends
// those, and a long stretch that shares its leading bits is sorted afresh on its
// own range. A longer list is first split by its top bits, among workers.

package order

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel"
)

const (
	// Short is the greatest length at which insertion beats the other sorts.
	Short = 24
	// RadixCounts is the number of words of scratch that a radix sort counts in.
	RadixCounts = 2 * digits

	digitBits  = 11
	digits     = 1 << digitBits
	splitBits  = 10
	splitAbove = 1 << 17 // keys
	radixGrain = 1 << 16
)

// InsertionSort sorts keys, stably, in the order that starts at base.
func InsertionSort[K Key](keys []K, base K) {
	for i := 1; i < len(keys); i++ {
		k, j := keys[i], i
		for ; j > 0 && keys[j-1]-base > k-base; j-- {
			keys[j] = keys[j-1]
		}
		keys[j] = k
	}
}

// RadixSort sorts src, whose keys run from lo to hi, into dst, which may be src.
// tmp is scratch of the same length, and counts of length RadixCounts.
func RadixSort[K Key](dst, src, tmp []K, lo, hi K, counts []uint32) {
	sorter[K]{counts: (*[RadixCounts]uint32)(counts), shared: true}.sort(dst, src, tmp, lo, hi)
}

type sorter[K Key] struct {
	counts *[RadixCounts]uint32
	settle uint // keys that differ only in this many low bits are in order already, and lo has none set
	shared bool // whether to use workers
}

// sort is RadixSort, but src may also be tmp if it is longer than splitAbove.
func (s sorter[K]) sort(dst, src, tmp []K, lo, hi K) {
	n := len(src)
	top := uint(bits.Len64(uint64(hi - lo)))
	switch {
	case top <= s.settle:
		copy(dst, src)
	case n <= Short:
		copy(dst, src)
		InsertionSort(dst, lo)
	case n > splitAbove:
		s.split(dst, src, tmp, lo, top)
	default:
		use := top - s.settle
		if use > min(bitLen(n)+7, 2*digitBits) {
			use = min((bitLen(n)+5)&^1, 2*digitBits)
		}
		shift := top - use
		if use <= min(bitLen(n), digitBits) {
			s.onePass(tmp[:n], src, lo, shift, use)
			copy(dst, tmp[:n])
		} else {
			s.twoPasses(dst, src, tmp[:n], lo, shift, (use+1)/2)
		}
		if shift > s.settle {
			s.mend(dst, tmp, lo, shift)
		}
	}
}

// sortWithin sorts keys in place on their own range.
func (s sorter[K]) sortWithin(keys, tmp []K, base K) {
	lo, hi := Bounds(keys, base)
	s.sort(keys, keys, tmp, lo>>s.settle<<s.settle, hi)
}

func (s sorter[K]) onePass(dst, src []K, lo K, shift, size uint) {
	next := (*[digits]uint32)(s.counts[:])
	clear(next[:1<<size])
	for _, k := range src {
		next[uint64(k-lo)>>(shift&63)%digits]++
	}
	var sum uint32
	for i, c := range next[:1<<size] {
		next[i], sum = sum, sum+c
	}
	scatter(dst, src, next, lo, shift, digits-1)
}

func (s sorter[K]) twoPasses(dst, src, tmp []K, lo K, shift, size uint) {
	low, high := (*[digits]uint32)(s.counts[:]), (*[digits]uint32)(s.counts[digits:])
	clear(low[:1<<size])
	clear(high[:1<<size])
	mask := uint64(1)<<size - 1
	countDigits(s.counts, src, lo, shift, size)
	var lowSum, highSum uint32
	for i, c := range low[:1<<size] {
		low[i], lowSum = lowSum, lowSum+c
		high[i], highSum = highSum, highSum+high[i]
	}
	scatter(tmp, src, low, lo, shift, mask)
	scatter(dst, tmp, high, lo, shift+size, mask)
}

// countDigitsGo counts the two digits of size bits above shift, one in each half of counts.
func countDigitsGo[K Key](counts *[RadixCounts]uint32, keys []K, lo K, shift, size uint) {
	mask := (uint64(1)<<size - 1) % digits
	for _, k := range keys {
		d := uint64(k-lo) >> (shift & 63)
		counts[d&mask]++
		counts[digits+d>>(size&63)%digits]++
	}
}

// scatterGo moves each key to the next place for its digit.
func scatterGo[K Key](dst, src []K, next *[digits]uint32, lo K, shift uint, mask uint64) {
	mask %= digits
	for _, k := range src {
		d := uint64(k-lo) >> (shift & 63) & mask
		at := next[d]
		next[d] = at + 1
		dst[at] = k
	}
}

// mend finishes sorting keys that are in order but for their low shift bits.
func (s sorter[K]) mend(keys, tmp []K, lo K, shift uint) {
	const reach = 12
	for i := 1; ; i++ {
		if i += exceeds(keys[i-1:len(keys)-1], keys[i:], lo); i >= len(keys) {
			return
		}
		k, j := keys[i], i
		for ; j > 0 && keys[j-1]-lo > k-lo; j-- {
			keys[j] = keys[j-1]
		}
		keys[j] = k
		if i-j < reach {
			continue
		}
		lead := (k - lo) >> shift
		for j > 0 && (keys[j-1]-lo)>>shift == lead {
			j--
		}
		for i+1 < len(keys) && (keys[i+1]-lo)>>shift == lead {
			i++
		}
		s.sortWithin(keys[j:i+1], tmp, lo)
	}
}

// split partitions src by the leading bits of its top, and sorts each part.
func (s sorter[K]) split(dst, src, tmp []K, lo K, top uint) {
	n := len(src)
	if &dst[0] == &src[0] {
		src = tmp[:copy(tmp, src)]
	}
	size := min(bitLen(n)-13, splitBits, top-s.settle)
	shift := top - size
	workers := 1
	if s.shared {
		workers = kernel.Workers(n, radixGrain)
	}
	next := make([][1 << splitBits]int, workers)
	kernel.Parallel(workers, workers, func(_, i int) {
		from, to := piece(n, workers, i)
		countLeads(&next[i], src[from:to], lo, shift)
	})
	var starts [1<<splitBits + 1]int
	for d := range 1 << size {
		sum := starts[d]
		for i := range next {
			next[i][d], sum = sum, sum+next[i][d]
		}
		starts[d+1] = sum
	}
	kernel.Parallel(workers, workers, func(_, i int) {
		from, to := piece(n, workers, i)
		scatterLeads(dst, src[from:to], &next[i], lo, shift)
	})
	if shift == s.settle {
		return
	}

	// A task takes adjacent parts, so that they can share scratch that stays in cache.
	tasks := min(1<<size, 16*workers)
	kernel.Parallel(workers, tasks, func(_, task int) {
		own := sorter[K]{counts: new([RadixCounts]uint32), settle: s.settle}
		from, to := piece(1<<size, tasks, task)
		for d := from; d < to; d++ {
			if part := dst[starts[d]:starts[d+1]]; len(part) <= splitAbove {
				first := lo + K(d)<<shift
				own.sort(part, part, tmp[starts[from]:], first, first+(K(1)<<shift-1))
			}
		}
	})
	for d := range 1 << size {
		if part := dst[starts[d]:starts[d+1]]; len(part) > splitAbove {
			s.sortWithin(part, tmp, lo)
		}
	}
}

func countLeads[K Key](counts *[1 << splitBits]int, keys []K, lo K, shift uint) {
	for _, k := range keys {
		counts[uint64(k-lo)>>(shift&63)%(1<<splitBits)]++
	}
}

func scatterLeads[K Key](dst, src []K, next *[1 << splitBits]int, lo K, shift uint) {
	for _, k := range src {
		d := uint64(k-lo) >> (shift & 63) % (1 << splitBits)
		at := next[d]
		next[d] = at + 1
		dst[at] = k
	}
}
