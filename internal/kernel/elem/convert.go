// Package elem holds the element-wise kernels.
package elem

import "math/bits"

// Number is a type of stored element.
type Number interface {
	int8 | int16 | int32 | uint8 | uint16 | uint32 | float64
}

// Convert sets dst[i] to src[i] for each i in dst. The values must fit.
func Convert[D, S Number](dst []D, src []S) {
	for i, v := range src[:len(dst)] {
		dst[i] = D(v)
	}
}

// FromBits sets dst[i] to bit i of src, for each i in dst.
func FromBits[D Number](dst []D, src []uint64) {
	for i := range dst {
		dst[i] = D(src[i/64] >> (i % 64) & 1)
	}
}

// ToBits sets bit i of dst to src[i], which must be 0 or 1, for each i in src.
func ToBits[S Number](dst []uint64, src []S) {
	for k := 0; k*64 < len(src); k++ {
		var word uint64
		for i, v := range src[k*64 : min(k*64+64, len(src))] {
			word |= uint64(int32(v)) << (i & 63)
		}
		dst[k] = word
	}
}

// Bounds returns the least and greatest elements of x, which is not empty.
// Both are NaN if any element is.
func Bounds[T Number](x []T) (lo, hi T) {
	lo, hi = x[0], x[0]
	for _, v := range x {
		lo, hi = min(lo, v), max(hi, v)
	}
	return lo, hi
}

// Integral reports whether every element of x is an int32 value. Negative zero counts as 0.
func Integral(x []float64) bool {
	for _, v := range x {
		if float64(int32(v)) != v {
			return false
		}
	}
	return true
}

// Count returns the number of ones among the first n bits.
func Count(words []uint64, n int) int {
	total := 0
	for _, word := range words[:n/64] {
		total += bits.OnesCount64(word)
	}
	if n%64 != 0 {
		total += bits.OnesCount64(words[n/64] << (64 - n%64))
	}
	return total
}
