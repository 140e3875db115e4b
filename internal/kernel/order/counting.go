// Sort and grade for keys in a small range.

package order

import (
	"encoding/binary"
	"math"

	"github.com/bqnc/bqnc/internal/kernel"
)

// countGrain is the number of keys that repays a worker in a counting sort.
const countGrain = 1 << 18

// CountWorkers is the number of histograms that counting n keys can use.
func CountWorkers(n int) int { return min(kernel.Workers(n, countGrain), 8) }

// histogram sets counts[k-lo] to the number of times that k occurs.
func histogram[K Key](counts []uint32, keys []K, lo K) {
	clear(counts)
	if width[K]() == 1 && len(keys) >= 512 {
		histogramBytes(counts, bytesOf(keys), byte(lo))
		return
	}
	for ; len(keys) >= 4; keys = keys[4:] {
		counts[keys[0]-lo]++
		counts[keys[1]-lo]++
		counts[keys[2]-lo]++
		counts[keys[3]-lo]++
	}
	for _, k := range keys {
		counts[k-lo]++
	}
}

// histogramBytes alternates between two tables, so that a run of one value waits less on memory.
func histogramBytes(counts []uint32, keys []byte, lo byte) {
	var even, odd [256]uint32
	for ; len(keys) >= 8; keys = keys[8:] {
		even[keys[0]]++
		odd[keys[1]]++
		even[keys[2]]++
		odd[keys[3]]++
		even[keys[4]]++
		odd[keys[5]]++
		even[keys[6]]++
		odd[keys[7]]++
	}
	for _, k := range keys {
		even[k]++
	}
	for i := range counts {
		counts[i] = even[lo+byte(i)] + odd[lo+byte(i)]
	}
}

// histograms counts each of len(counts)/size pieces of keys into its own part of counts.
func histograms[K Key](counts []uint32, size int, keys []K, lo K) {
	pieces := len(counts) / size
	if pieces == 1 {
		histogram(counts, keys, lo)
		return
	}
	kernel.Parallel(pieces, pieces, func(_, i int) {
		from, to := piece(len(keys), pieces, i)
		histogram(counts[i*size:][:size], keys[from:to], lo)
	})
}

// CountingSort sorts src, fewer than 1<<32 keys among the size that start at lo, into dst, which may be src.
// counts is scratch: size words for each worker.
func CountingSort[K Key](dst, src []K, lo K, size int, down bool, counts []uint32) {
	histograms(counts, size, src, lo)
	total := counts[:size]
	for rest := counts[size:]; len(rest) > 0; rest = rest[size:] {
		for i, c := range rest[:size] {
			total[i] += c
		}
	}
	ones := math.MaxUint64 / uint64(^K(0))
	out := bytesOf(dst)
	i, step := 0, 1
	if down {
		i, step = size-1, -1
	}
	for ; uint(i) < uint(len(total)); i += step {
		word, n := uint64(lo+K(i))*ones, int(total[i])*width[K]()
		if n <= 16 && len(out) >= 16 {
			// What is written past the run is overwritten by later ones.
			binary.LittleEndian.PutUint64(out, word)
			binary.LittleEndian.PutUint64(out[8:], word)
		} else {
			fillRun(out, n, word)
		}
		out = out[n:]
	}
}

// fillRun repeats word over the first n bytes of out, and perhaps a few more.
func fillRun(out []byte, n int, word uint64) {
	i := 0
	for ; i < min(n, 256) && i+32 <= len(out); i += 32 {
		part := out[i : i+32]
		binary.LittleEndian.PutUint64(part, word)
		binary.LittleEndian.PutUint64(part[8:], word)
		binary.LittleEndian.PutUint64(part[16:], word)
		binary.LittleEndian.PutUint64(part[24:], word)
	}
	for i > 0 && i < n {
		i += copy(out[i:n], out[:min(i, 8192)])
	}
	for ; i < n; i++ {
		out[i] = byte(word >> (i % 8 * 8))
	}
}

// CountingGrade stores the stable ordering of keys, which are among the size that start at lo.
// counts is scratch: size words for each worker.
func CountingGrade[K Key](dst []int32, keys []K, lo K, size int, down bool, counts []uint32) {
	histograms(counts, size, keys, lo)
	var sum uint32
	i, step := 0, 1
	if down {
		i, step = size-1, -1
	}
	pieces := len(counts) / size
	if pieces == 1 {
		for ; uint(i) < uint(len(counts)); i += step {
			counts[i], sum = sum, sum+counts[i]
		}
		scatterIndices(dst, keys, 0, lo, counts)
		return
	}
	for ; uint(i) < uint(size); i += step {
		for j := i; j < len(counts); j += size {
			counts[j], sum = sum, sum+counts[j]
		}
	}
	kernel.Parallel(pieces, pieces, func(_, i int) {
		from, to := piece(len(keys), pieces, i)
		scatterIndices(dst, keys[from:to], from, lo, counts[i*size:][:size])
	})
}

func scatterIndices[K Key](dst []int32, keys []K, first int, lo K, next []uint32) {
	for i, k := range keys {
		at := next[k-lo]
		next[k-lo] = at + 1
		dst[at] = int32(first + i)
	}
}
