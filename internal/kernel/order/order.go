// Package order holds the loops that sort and search flat slices.
//
// Every kernel works on unsigned keys. A kernel that needs an order takes the
// smallest key, lo, and compares k-lo with wrap-around, so signed integers need
// no conversion. Doubles become keys through [OrderKeys] or [MatchKeys].
//
// Indices are int32, and the caller supplies all scratch space, so nothing here
// allocates until an input is long enough to share among workers.
package order

import (
	"encoding/binary"
	"math"
	"math/bits"
)

//go:generate go run ./gen -out avx2_amd64.s -stubs avx2_amd64.go -pkg order
//go:generate go run ./gen/arm64

// Key is an element seen as an unsigned integer of its own width.
type Key interface {
	uint8 | uint16 | uint32 | uint64
}

const signBit = 1 << 63

// nanKey is the order key of every NaN. It follows that of infinity.
const nanKey = 0xFFF8 << 48

// OrderKey maps a double to a key in the same order, with both zeros alike and NaN last.
func OrderKey(f float64) uint64 {
	if f != f {
		return nanKey
	}
	b := math.Float64bits(f + 0)
	return b ^ (uint64(int64(b)>>63) | signBit)
}

// OrderKeys stores the [OrderKey] of each element of src.
func OrderKeys(dst []uint64, src []float64) {
	for i := orderKeysVector(dst[:len(src)], src); i < len(src); i++ {
		dst[i] = OrderKey(src[i])
	}
}

// FromOrderKeys undoes [OrderKeys].
func FromOrderKeys(dst []float64, src []uint64) {
	for i := fromOrderKeysVector(dst[:len(src)], src); i < len(src); i++ {
		k := src[i]
		dst[i] = math.Float64frombits(k ^ (uint64(int64(^k)>>63) | signBit))
	}
}

// MatchKeys maps doubles to keys that are equal just when the doubles are.
// A NaN at index i gets a key made from the low 48 bits of serial+i.
func MatchKeys(dst []uint64, src []float64, serial uint64) {
	for i := matchKeysVector(dst[:len(src)], src); i < len(src); i++ {
		f := src[i]
		k := math.Float64bits(f + 0)
		if f != f {
			k = nanKey | (serial+uint64(i))%(1<<48)
		}
		dst[i] = k
	}
}

// Bounds returns the first and last of the keys in the order that starts at base.
func Bounds[K Key](keys []K, base K) (lo, hi K) {
	least, most := uint64(math.MaxUint64), uint64(0)
	for _, k := range keys {
		least, most = min(least, uint64(k-base)), max(most, uint64(k-base))
	}
	return K(least) + base, K(most) + base
}

// Sorted reports whether keys ascend, or else descend, in the order that starts at base.
func Sorted[K Key](keys []K, base K, down bool) bool {
	if len(keys) == 0 {
		return true
	}
	earlier, later := keys[:len(keys)-1], keys[1:]
	if down {
		earlier, later = later, earlier
	}
	return exceeds(earlier, later, base) == len(later)
}

// exceeds returns the first index at which a's key follows b's, or else their length.
func exceeds[K Key](a, b []K, base K) int {
	i := 0
	if b = b[:len(a)]; len(a) >= 32 {
		i = exceedsVector(a, b, base)
	}
	for i < len(a) && a[i]-base <= b[i]-base {
		i++
	}
	return i
}

// bitLen is the number of bits that n needs.
func bitLen(n int) uint { return uint(bits.Len(uint(n))) }

// piece returns the bounds of the i'th of count nearly equal parts of n.
func piece(n, count, i int) (from, to int) { return n * i / count, n * (i + 1) / count }

// PadRows stores n rows of size bits, at most 64, as keys of step bytes. dst has 8 bytes to spare.
func PadRows(dst, src []byte, n, size, step int) {
	mask := uint64(1)<<size - 1
	for i := range n {
		rest, shift := src[i*size/8:], uint(i*size%8)
		if len(rest) < 9 {
			var padded [9]byte
			copy(padded[:], rest)
			rest = padded[:]
		}
		row := binary.LittleEndian.Uint64(rest)>>shift | uint64(rest[8])<<8<<(56-shift)
		binary.LittleEndian.PutUint64(dst[i*step:], row&mask)
	}
}
