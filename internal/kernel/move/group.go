package move

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel"
)

// groupGrain is the number of keys that repays a worker.
const groupGrain = 1 << 17

// Equal sets bit i of mask where keys[i] is key, and returns how many it set.
func Equal(mask []uint64, keys []int8, key int8) int {
	total := 0
	for vector() && len(keys) >= 64 {
		n := min(len(keys)/64, piece)
		total += equalVector(&mask[:n][0], &keys[0], n, int(key))
		mask, keys = mask[n:], keys[64*n:]
	}
	for i := 0; len(keys) > 0; i++ {
		const low7, gather = 0x7f7f7f7f7f7f7f7f, 0x0102040810204080
		var block [8]uint64
		n, word := copy(as[int8](block[:]), keys), uint64(0)
		for j, eight := range block {
			eight ^= splat(uint64(key), 1)
			word |= ^(eight&low7 + low7 | eight | low7) >> 7 * gather >> 56 << (8 * j)
		}
		mask[i], keys = word, keys[n:]
		total += bits.OnesCount64(word & Low(n))
	}
	return total
}

// Count is a type that a Histogram keeps its counts in. An int8 may wrap around.
type Count interface{ int8 | int32 | float64 }

// Histogram adds 1 to counts[key+bias] for each key, all of which are within counts.
func Histogram[C Count, I Index](counts []C, keys []I, bias int) {
	workers := kernel.Workers(len(keys), max(groupGrain, 8*len(counts)))
	if workers == 1 {
		histogram(counts, keys, bias)
		return
	}
	parts := make([][]C, workers)
	parts[0] = counts
	kernel.Parallel(workers, (len(keys)+piece-1)/piece, func(worker, task int) {
		if parts[worker] == nil {
			parts[worker] = make([]C, len(counts))
		}
		histogram(parts[worker], keys[task*piece:min(len(keys), task*piece+piece)], bias)
	})
	for _, part := range parts[1:] {
		for i, n := range part {
			counts[i] += n
		}
	}
}

func histogram[C Count, I Index](counts []C, keys []I, bias int) {
	switch {
	case sizeOf[I]() == 1 && len(keys) >= 256 && len(counts) <= 12 && vector():
		countEach(counts, as[int8](keys), bias)
	case len(counts) <= 256 && len(keys) >= 1024+16*len(counts) && len(keys) < 1<<32:
		countApart(counts, keys, bias)
	default:
		countDirectly(counts, keys, bias)
	}
}

// countDirectly reads eight keys before it writes, since a load may have to wait for the address of each earlier store.
// So do the other loops here that write where their data says.
func countDirectly[C Count, I Index](counts []C, keys []I, bias int) {
	for ; len(keys) >= 8; keys = keys[8:] {
		a, b, c, d, e, f, g, h := keys[0], keys[1], keys[2], keys[3], keys[4], keys[5], keys[6], keys[7]
		counts[int(a)+bias]++
		counts[int(b)+bias]++
		counts[int(c)+bias]++
		counts[int(d)+bias]++
		counts[int(e)+bias]++
		counts[int(f)+bias]++
		counts[int(g)+bias]++
		counts[int(h)+bias]++
	}
	for _, key := range keys {
		counts[int(key)+bias]++
	}
}

// countEach compares the keys with each value in turn.
func countEach[C Count](counts []C, keys []int8, bias int) {
	var mask [64]uint64
	for len(keys) > 0 {
		n := min(len(keys), 64*len(mask))
		for i := range counts {
			counts[i] += C(Equal(mask[:], keys[:n], int8(i-bias)))
		}
		keys = keys[n:]
	}
}

// countApart spreads the counts over four tables, so that a repeated key does not wait for itself.
func countApart[C Count, I Index](counts []C, keys []I, bias int) {
	var tables [256][4]uint32
	for ; len(keys) >= 8; keys = keys[8:] {
		a, b, c, d, e, f, g, h := keys[0], keys[1], keys[2], keys[3], keys[4], keys[5], keys[6], keys[7]
		tables[uint8(int(a))][0]++
		tables[uint8(int(b))][1]++
		tables[uint8(int(c))][2]++
		tables[uint8(int(d))][3]++
		tables[uint8(int(e))][0]++
		tables[uint8(int(f))][1]++
		tables[uint8(int(g))][2]++
		tables[uint8(int(h))][3]++
	}
	for _, key := range keys {
		tables[uint8(int(key))][0]++
	}
	for i := range counts {
		t := &tables[uint8(i-bias)]
		counts[i] += C(t[0] + t[1] + t[2] + t[3])
	}
}

// Group copies the cells of src, of size 1, 2, 4 or 8, in the order of their keys,
// which start at ¯1. It is stable. counts is their [Histogram], and is overwritten.
func Group[I Index](dst, src []byte, keys []I, counts []int32, size int) {
	switch size {
	case 1:
		group(dst, src, keys, counts)
	case 2:
		group(as[uint16](dst), as[uint16](src), keys, counts)
	case 4:
		group(as[uint32](dst), as[uint32](src), keys, counts)
	default:
		group(as[uint64](dst), as[uint64](src), keys, counts)
	}
}

// group has one worker: a second would write to the same cache lines.
func group[T unit, I Index](dst, src []T, keys []I, starts []int32) {
	total := int32(0)
	for i, n := range starts {
		starts[i], total = total, total+n
	}
	for src = src[:len(keys)]; len(keys) >= 4 && len(src) >= 4; keys, src = keys[4:], src[4:] {
		p, q, r, s := &starts[int(keys[0])+1], &starts[int(keys[1])+1], &starts[int(keys[2])+1], &starts[int(keys[3])+1]
		a := *p
		*p = a + 1
		b := *q
		*q = b + 1
		c := *r
		*r = c + 1
		d := *s
		*s = d + 1
		dst[a], dst[b], dst[c], dst[d] = src[0], src[1], src[2], src[3]
	}
	for i, v := range src {
		next := &starts[int(keys[i])+1]
		at := *next
		*next, dst[at] = at+1, v
	}
}
