package elem

import (
	"math"
	"math/bits"
)

// totals is where a folding kernel leaves its accumulators, one in the low end of each.
type totals [3]uint64

func (t *totals) get(i int, as Type) float64 {
	switch as {
	case F64:
		return math.Float64frombits(t[i])
	case I8:
		return float64(int8(t[i]))
	case I16:
		return float64(int16(t[i]))
	case U8:
		return float64(uint8(t[i]))
	case U16:
		return float64(uint16(t[i]))
	}
	return float64(int32(t[i]))
}

// shortFold is the length below which a loop in Go beats a kernel.
const shortFold = 8

// Count returns the number of ones among the first n bits.
func Count(words []uint64, n int) int {
	total := 0
	if n&63 != 0 {
		total = bits.OnesCount64(words[n>>6] << (-n & 63))
	}
	words = words[:n>>6]
	if k := Lookup(SumOf, U64, Scalar, U64); k != 0 && len(words) >= shortFold {
		var t totals
		for ; len(words) > maxCall; words = words[maxCall:] {
			k.Call(Of(t[:]), None, Of(words), maxCall)
			total += int(t[0])
		}
		k.Call(Of(t[:]), None, Of(words), len(words))
		return total + int(t[0])
	}
	for ; len(words) >= 4; words = words[4:] {
		total += bits.OnesCount64(words[0]) + bits.OnesCount64(words[1]) + (bits.OnesCount64(words[2]) + bits.OnesCount64(words[3]))
	}
	for _, word := range words {
		total += bits.OnesCount64(word)
	}
	return total
}

// Parity returns the low bit of Count.
func Parity(x Data, n int) int {
	words := x.Words(n)
	last := len(words) - 1
	all, words := words[last]<<(-n&63), words[:last]
	for k := Lookup(XorOf, U64, Scalar, U64); k != 0 && len(words) >= 2*shortFold; {
		var t totals
		words = words[k.Call(Of(t[:]), None, Of(words), min(maxCall, len(words))):]
		all ^= t[0]
	}
	for _, word := range words {
		all ^= word
	}
	return bits.OnesCount64(all) & 1
}

// Sum adds n booleans or signed integers, of which there are at most 2⋆32.
func Sum(x Data, n int) int64 {
	k := Lookup(SumOf, U64, Scalar, x.Type)
	switch {
	case x.Type == Bit:
		return int64(Count(x.Words(n), n))
	case k != 0 && n >= shortFold:
		var total int64
		for i := 0; i < n; i += maxCall {
			var t totals
			k.Call(Of(t[:]), None, x.From(i), min(maxCall, n-i))
			if x.Type == I32 { // the wrapped sum, and that of the upper halves
				upper := int64(int32(t[1])) << 16
				total += upper + int64(uint32(t[0])-uint32(upper))
			} else {
				total += int64(int32(t[0]))
			}
		}
		return total
	case x.Type == I8:
		return sumBytes(slice[uint64](x, n/8)) + sum(slice[int8](x, n)[n&^7:])
	case x.Type == I16:
		return sum(slice[int16](x, n))
	}
	return sum(slice[int32](x, n))
}

func sum[T int8 | int16 | int32](x []T) (total int64) {
	for ; len(x) >= 4; x = x[4:] {
		total += int64(x[0]) + int64(x[1]) + (int64(x[2]) + int64(x[3]))
	}
	for _, v := range x {
		total += int64(v)
	}
	return total
}

// Bounds returns the least and greatest elements of x, which is not empty.
// Both are NaN if any element is.
func Bounds[T Number](x []T) (lo, hi T) {
	if len(x) < 2*shortFold {
		return bounds(x)
	}
	least, most := Extent(Of(x), len(x))
	return T(least), T(most)
}

// Extent is Bounds for n elements of any type. For Bit it is 0 and 1.
func Extent(x Data, n int) (lo, hi float64) { return extremes(BoundsOf, x, n) }

// Least returns the first result of Extent, for a signed type or F64.
func Least(x Data, n int) float64 { lo, _ := extremes(LeastOf, x, n); return lo }

// Greatest returns the second result of Extent, for a signed type or F64, but may pass over NaNs.
func Greatest(x Data, n int) float64 { _, hi := extremes(GreatestOf, x, n); return hi }

func extremes(op Op, x Data, n int) (lo, hi float64) {
	k := Lookup(op, U64, Scalar, x.Type)
	if k == 0 || n < shortFold {
		return extent(x, n)
	}
	for i := 0; i < n; i += maxCall {
		var t totals
		k.Call(Of(t[:]), None, x.From(i), min(maxCall, n-i))
		// Doubles are also summed, which shows a NaN, but so do opposite infinities.
		least, most := t.get(0, x.Type), t.get(1, x.Type)
		if math.IsNaN(t.get(2, F64)) || math.IsNaN(most) {
			return extent(x, n)
		}
		if i == 0 {
			lo, hi = least, most
		} else {
			lo, hi = Lesser(lo, least), Greater(hi, most)
		}
	}
	return lo, hi
}

func extent(x Data, n int) (lo, hi float64) {
	switch x.Type {
	case Bit:
		return 0, 1
	case I8:
		return widened(longBounds(slice[int8](x, n)))
	case I16:
		return widened(longBounds(slice[int16](x, n)))
	case I32, U32:
		return widened(longBounds(slice[int32](x, n)))
	case U8:
		return widened(longBounds(slice[uint8](x, n)))
	case U16:
		return widened(longBounds(slice[uint16](x, n)))
	case F64:
		return longBounds(slice[float64](x, n))
	}
	return x.Num, x.Num
}

func widened[T Number](lo, hi T) (float64, float64) { return float64(lo), float64(hi) }

// longBounds passes quickly over elements that change nothing, as most do.
func longBounds[T Number](x []T) (lo, hi T) {
	lo, hi = x[0], x[0]
	for len(x) > 0 {
		part := x[:min(len(x), 32)]
		least, most := bounds(part)
		if least != least {
			return least, most
		}
		if x = x[len(part):]; least < lo {
			lo = least
		}
		if most > hi {
			hi = most
		}
		x = x[within(x, lo, hi):]
	}
	return lo, hi
}

func bounds[T Number](x []T) (lo, hi T) {
	if typeOf[T]() != F64 {
		least, most := int64(x[0]), int64(x[0])
		for _, v := range x[1:] {
			least, most = min(least, int64(v)), max(most, int64(v))
		}
		return T(least), T(most)
	}
	lo, hi = x[0], x[0]
	for _, v := range x {
		if v < lo {
			lo = v
		} else if v > hi {
			hi = v
		} else if v != v {
			return v, v
		}
	}
	return lo, hi
}

// Integral reports whether every element of x is an int32 value. Negative zero counts as 0.
func Integral(x []float64) bool {
	k := Lookup(FractionsOf, U64, Scalar, F64)
	for i, v := range x {
		if float64(int32(v)) != v {
			return false
		}
		if i == 1 && k != 0 && len(x) >= 2*shortFold {
			for step := 256; len(x) > 0; x, step = x[min(step, len(x)):], min(2*step, maxCall) {
				var t totals
				if k.Call(Of(t[:]), None, Of(x), min(step, len(x))); t[0] != 0 {
					return false
				}
			}
			break
		}
	}
	return true
}

// FoldRight returns start with n numbers folded into it, from the last to the first.
func FoldRight(op Op, start float64, x Data, n int) float64 {
	switch x.Type {
	case F64:
		return foldRight(op, start, slice[float64](x, n))
	case I32:
		return foldRight(op, start, slice[int32](x, n))
	case I16:
		return foldRight(op, start, slice[int16](x, n))
	case I8:
		return foldRight(op, start, slice[int8](x, n))
	}
	for i := n - 1; i >= 0; i-- {
		start = op.Of(x.Get(i), start)
	}
	return start
}

func foldRight[T Number](op Op, r float64, x []T) float64 {
	i := len(x) - 1
	switch op {
	case Add:
		for ; i >= 0; i-- {
			r += float64(x[i])
		}
	case Sub:
		for ; i >= 0; i-- {
			r = float64(x[i]) - r
		}
	case Mul:
		for ; i >= 0; i-- {
			r *= float64(x[i])
		}
	default:
		for ; i >= 0; i-- {
			r = op.Of(float64(x[i]), r)
		}
	}
	return r
}

// Find returns the index of the first of n bits that equals value, or n.
func Find(x Data, n int, value bool) int {
	flip := -bit(!value)
	words := x.Words(n)
	i := 0
	for ; i+4 <= len(words); i += 4 {
		if four := words[i : i+4]; (four[0]^flip)|(four[1]^flip)|(four[2]^flip)|(four[3]^flip) != 0 {
			break
		}
	}
	for ; i < len(words); i++ {
		if word := words[i] ^ flip; word != 0 {
			return min(n, i*64+bits.TrailingZeros64(word))
		}
	}
	return n
}

// AllIntegral is Integral for n elements of type F64.
func AllIntegral(x Data, n int) bool { return Integral(slice[float64](x, n)) }
