//go:build amd64 || arm64

// Bindings for the assembly kernels, which have AVX2 and NEON forms. AVX-512 processors run
// the AVX2 ones. A function named ...Vector does a leading part of the work, and returns its length.

package order

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel"
)

// bounded is the most keys passed to one call, since assembly cannot be pre-empted.
const bounded = 1 << 18

func vectors() bool { return kernel.CPU > kernel.Portable }

// inPieces calls do on pieces of the longest multiple of step up to n, and returns that multiple.
func inPieces(n, step int, do func(from, to int)) int {
	if !vectors() {
		return 0
	}
	n &^= step - 1
	for from := 0; from < n; from += bounded {
		do(from, min(from+bounded, n))
	}
	return n
}

// skipVector returns the length of a prefix without k that ends at k or near the end.
func skipVector[K Key](keys []K, k K) int {
	at := 0
	for vectors() && len(keys)-at >= 16 {
		part := bytesOf(keys[at : at+min(len(keys)-at, bounded)&^15])
		var found int
		switch width[K]() {
		case 2:
			found = find16(part, uint64(k))
		case 4:
			found = find32(part, uint64(k))
		default:
			found = find64(part, uint64(k))
		}
		if at += found / width[K](); found < len(part) {
			break
		}
	}
	return at
}

func keepVector[K Key](dst []uint64, keys []K, k K) int {
	return inPieces(len(keys), 64, func(from, to int) {
		words, part := dst[from/64:to/64], bytesOf(keys[from:to])
		switch width[K]() {
		case 1:
			keep8(words, part, uint64(k))
		case 2:
			keep16(words, part, uint64(k))
		case 4:
			keep32(words, part, uint64(k))
		default:
			keep64(words, part, uint64(k))
		}
	})
}

func belowVector(dst []uint64, indices []int32, limit int32) int {
	return inPieces(len(indices), 64, func(from, to int) { below32(dst[from/64:to/64], indices[from:to], uint64(limit)) })
}

func membersVector(dst []uint64, keys []byte, set *ByteSet) int {
	return inPieces(len(keys), 64, func(from, to int) { members8(dst[from/64:to/64], keys[from:to], (*[32]byte)(set)) })
}

func narrowVector[K Key](dst []byte, keys []K, lo K) int {
	if width[K]() != 2 && width[K]() != 4 {
		return 0
	}
	return inPieces(len(keys), 32, func(from, to int) {
		if width[K]() == 2 {
			narrow16(dst[from:to], bytesOf(keys[from:to]), uint64(lo))
		} else {
			narrow32(dst[from:to], bytesOf(keys[from:to]), uint64(lo))
		}
	})
}

func translateVector(dst, keys []byte, table *[256]int32, size int) int {
	if !vectors() {
		return 0
	}
	var rows [512]byte
	rows32(&rows, table)
	return inPieces(len(keys), 32, func(from, to int) {
		if size == 1 {
			translate8(dst[from:to], keys[from:to], &rows)
		} else {
			translate16(dst[2*from:2*to], keys[from:to], &rows)
		}
	})
}

func (t *Table[K]) locate(at []uint32, keys []K) {
	done := inPieces(len(keys), 8, func(from, to int) {
		if width[K]() == 4 {
			locate32(at[from:to], bytesOf(keys[from:to]), &t.seeds, t.buckets)
		} else {
			locate64(at[from:to], bytesOf(keys[from:to]), &t.seeds, t.buckets)
		}
	})
	t.locateGo(at[done:], keys[done:])
}

func (t *Table[K]) insert(dst []int32, keys []K, at []uint32, next, each uint32) int {
	switch {
	case !vectors():
		return t.insertGo(dst, keys, at, next, each)
	case width[K]() == 4:
		return insert32(dst, bytesOf(keys), at, t.words, next, each)
	}
	return insert64(dst, bytesOf(keys), at, t.words, next, each)
}

func (t *Table[K]) lookup(dst []int32, keys []K, at []uint32, missing uint32) {
	switch {
	case !vectors():
		t.lookupGo(dst, keys, at, missing)
	case width[K]() == 4:
		lookup32(dst, bytesOf(keys), at, t.words, missing)
	default:
		lookup64(dst, bytesOf(keys), at, t.words, missing)
	}
}

func countDigits[K Key](counts *[RadixCounts]uint32, keys []K, lo K, shift, size uint) {
	n := 0
	if vectors() && width[K]() > 1 {
		n = len(keys) &^ 3
		switch part := bytesOf(keys[:n]); width[K]() {
		case 2:
			count16(counts[:], part, uint64(lo), shift, size)
		case 4:
			count32(counts[:], part, uint64(lo), shift, size)
		default:
			count64(counts[:], part, uint64(lo), shift, size)
		}
	}
	countDigitsGo(counts, keys[n:], lo, shift, size)
}

func scatter[K Key](dst, src []K, next *[digits]uint32, lo K, shift uint, mask uint64) {
	n := 0
	if vectors() && width[K]() > 1 {
		n = len(src) &^ 3
		switch out, part := bytesOf(dst[:len(src)]), bytesOf(src[:n]); width[K]() {
		case 2:
			scatter16(out, part, next[:], uint64(lo), shift, mask)
		case 4:
			scatter32(out, part, next[:], uint64(lo), shift, mask)
		default:
			scatter64(out, part, next[:], uint64(lo), shift, mask)
		}
	}
	scatterGo(dst, src[n:], next, lo, shift, mask)
}

func (b *Binner[K]) startVector(dst []int32, keys []K) int {
	return inPieces(len(keys), 4, func(from, to int) {
		if width[K]() == 4 {
			start32(dst[from:to], bytesOf(keys[from:to]), bytesOf(b.edges), b.starts, uint64(b.base), b.shift)
		} else {
			start64(dst[from:to], bytesOf(keys[from:to]), bytesOf(b.edges), b.starts, uint64(b.base), b.shift)
		}
	})
}

func advanceVector[K HashKey](places []int32, keys, edges []K, base K, step int) int {
	return inPieces(len(keys), 4, func(from, to int) {
		if width[K]() == 4 {
			advance32(places[from:to], bytesOf(keys[from:to]), bytesOf(edges), uint64(base), step)
		} else {
			advance64(places[from:to], bytesOf(keys[from:to]), bytesOf(edges), uint64(base), step)
		}
	})
}

func (l line) interpolateVector(dst []int32, src []float64) int {
	return inPieces(len(src), 4, func(from, to int) {
		interpolate64(dst[from:to], src[from:to], math.Float64bits(l.lo), math.Float64bits(l.scale), math.Float64bits(l.top))
	})
}

func orderKeysVector(dst []uint64, src []float64) int {
	return inPieces(len(src), 4, func(from, to int) { orderKeys64(bytesOf(dst[from:to]), bytesOf(src[from:to])) })
}

func fromOrderKeysVector(dst []float64, src []uint64) int {
	return inPieces(len(src), 4, func(from, to int) { fromOrderKeys64(bytesOf(dst[from:to]), bytesOf(src[from:to])) })
}

// matchKeysVector stops before any NaN.
func matchKeysVector(dst []uint64, src []float64) (done int) {
	inPieces(len(src), 4, func(from, to int) {
		if done == from {
			done += matchKeys64(bytesOf(dst[from:to]), bytesOf(src[from:to]))
		}
	})
	return done
}

// exceedsVector returns the length of a prefix in which no key of a follows that of b.
func exceedsVector[K Key](a, b []K, base K) (done int) {
	bias := uint64(^K(0)/2 + 1 - base)
	for vectors() && len(a)-done >= 32 {
		n := min(len(a)-done, bounded) &^ 31
		var found int
		switch left, right := bytesOf(a[done:done+n]), bytesOf(b[done:done+n]); width[K]() {
		case 1:
			found = exceeds8(left, right, bias)
		case 2:
			found = exceeds16(left, right, bias) / 2
		case 4:
			found = exceeds32(left, right, bias) / 4
		default:
			found = exceeds64(left, right, bias) / 8
		}
		if done += found; found < n {
			break
		}
	}
	return done
}

func (p packing[K]) packVector(words []uint64, keys []K, first int) int {
	if width[K]() < 4 {
		return 0
	}
	return inPieces(len(keys), 4, func(from, to int) {
		at := uint64(first + from)
		places, part := [4]uint64{at, at + 1, at + 2, at + 3}, bytesOf(keys[from:to])
		if width[K]() == 4 {
			pack32(words[from:to], part, uint64(p.flip), uint64(p.lo), uint64(p.drop), uint64(p.index), &places)
		} else {
			pack64(words[from:to], part, uint64(p.flip), uint64(p.lo), uint64(p.drop), uint64(p.index), &places)
		}
	})
}

func unpackVector(dst []int32, words []uint64, mask uint64) int {
	return inPieces(len(words), 8, func(from, to int) { unpack64(dst[from:to], words[from:to], mask) })
}

func lookupVector[K uint16 | uint32](dst []int32, keys []K, lo K, table []int32) int {
	return inPieces(len(keys), 4, func(from, to int) {
		if width[K]() == 2 {
			direct16(dst[from:to], bytesOf(keys[from:to]), uint64(lo), table)
		} else {
			direct32(dst[from:to], bytesOf(keys[from:to]), uint64(lo), table)
		}
	})
}

func fewVector(dst []int32, keys, list []uint32) int {
	return inPieces(len(keys), 16, func(from, to int) { few32(dst[from:to], keys[from:to], list) })
}

func countNotAfterVector(dst []byte, keys, list []uint32) int {
	if !vectors() || len(keys)*len(list) < 24 {
		return 0
	}
	n := len(keys)
	if whole := (n + 31) &^ 31; cap(keys) >= whole && cap(dst) >= whole {
		for i := 0; i < whole; i += 32 {
			ranks32((*[32]byte)(dst[i:whole]), (*[32]uint32)(keys[i:whole]), list)
		}
		return n
	}
	for ; len(keys) > 32; dst, keys = dst[32:], keys[32:] {
		ranks32((*[32]byte)(dst), (*[32]uint32)(keys), list)
	}
	var counts [32]byte
	var last [32]uint32
	copy(last[:], keys)
	ranks32(&counts, &last, list)
	copy(dst, counts[:])
	return n
}
