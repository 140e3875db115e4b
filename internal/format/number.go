package format

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/core"
)

// numberSize is more bytes than any number takes.
const numberSize = 32

// Number returns the string for x. It takes no memory from Go.
func Number(in *core.Instance, x float64) core.Value {
	var buf [numberSize]byte
	text := shortNumber(&buf, x)
	if text == nil {
		return in.Text(string(core.AppendNumber(buf[:0], x)))
	}
	out := in.New(core.C8, len(text))
	copy(out.Uint8s(), text)
	return out.Value()
}

func appendNumber(text []rune, x float64) []rune {
	var buf [numberSize]byte
	for _, c := range string(core.AppendNumber(buf[:0], x)) {
		text = append(text, c)
	}
	return text
}

// shortNumber spells x in buf, a character a byte, if it is written with no
// exponent. Otherwise it may return nil.
func shortNumber(buf *[numberSize]byte, x float64) []byte {
	size := math.Abs(x)
	start, end := numberSize, numberSize
	switch millionths := int64(size*1e6 + 0.5); {
	case size < 1e15 && size == float64(int64(size)):
		start = putDigits(buf, end, uint64(int64(size)))
	case !(1e-4 <= size && size < 1e15):
		return nil
	case size < 1e9 && float64(millionths)/1e6 == size:
		// Two decimals of at most 15 digits are never the same double, so none is shorter.
		start, end = putDecimal(buf, uint64(millionths), 6)
	default:
		digits, places := shortest(size)
		start, end = putDecimal(buf, digits, places)
	}
	if x < 0 {
		start--
		buf[start] = '¯'
	}
	return buf[start:end]
}

// shortest returns the decimal digits÷10⋆places that has the fewest digits of
// those that round to x, and is the nearest among them. x is from 1e¯4 to 1e15,
// where 128 bits hold the arithmetic exactly.
func shortest(x float64) (digits uint64, places int) {
	word := math.Float64bits(x)
	mantissa, shift := word&(1<<52-1)|1<<52, 1075-int(word>>52) // x is mantissa÷2⋆shift
	// With this many places, neighbouring doubles are from 1 to 10 units apart. A
	// power of two has a nearer neighbour below, but here it is exact in 13 places.
	places = shift*78913>>18 + 1
	scaled := func(halves uint64) (whole, fraction uint64) {
		hi, lo := bits.Mul64(halves, PowerOfFive(places))
		point := uint(shift-places+1) & 63
		return hi<<(64-point) | lo>>point, lo << (64 - point)
	}
	below, _ := scaled(2*mantissa - 1)
	above, _ := scaled(2*mantissa + 1)
	if tens := above / 10 * 10; tens > below {
		return tens, places
	}
	digits, fraction := scaled(2 * mantissa)
	if fraction|digits&1 > 1<<63 {
		digits++
	}
	return digits, places
}

// MaxPowerOfFive is the last power of five below 2⋆63.
const MaxPowerOfFive = 27

// PowerOfFive returns 5⋆n.
func PowerOfFive(n int) uint64 { return powersOfFive[n] }

var powersOfFive = [MaxPowerOfFive + 1]uint64{
	1e0 >> 0, 1e1 >> 1, 1e2 >> 2, 1e3 >> 3, 1e4 >> 4, 1e5 >> 5, 1e6 >> 6, 1e7 >> 7,
	1e8 >> 8, 1e9 >> 9, 1e10 >> 10, 1e11 >> 11, 1e12 >> 12, 1e13 >> 13, 1e14 >> 14,
	1e15 >> 15, 1e16 >> 16, 1e17 >> 17, 1e18 >> 18, 1e19 >> 19, 1e20 >> 20, 1e21 >> 21,
	1e22 >> 22, 1e23 >> 23, 1e24 >> 24, 1e25 >> 25, 1e26 >> 26, 1e27 >> 27,
}

// putDecimal writes digits÷10⋆places, which is not an integer, with no trailing zero.
func putDecimal(buf *[numberSize]byte, digits uint64, places int) (start, end int) {
	point := numberSize - places - 1
	copy(buf[:], "00000000000000000000000000000000")
	start = min(putDigits(buf, numberSize, digits), point) - 1
	for i := start; i < point; i++ { // the whole part makes way for the point
		buf[i] = buf[i+1]
	}
	buf[point] = '.'
	for end = numberSize; buf[end-1] == '0'; end-- {
	}
	return start, end
}

const zeros = 0x3030303030303030

// eightDigits returns the digits of n, the first in the low byte. It divides all the lanes of a word at once.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x7f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0xf000f000f000f
	return tens | (twos-10*tens)<<8 | zeros
}

// putDigits writes n so that it ends at end, and returns where it starts. It may put zeros before that.
func putDigits(buf *[numberSize]byte, end int, n uint64) int {
	for ; n >= 1e8; n /= 1e8 {
		end -= 8
		binary.LittleEndian.PutUint64(buf[end:], eightDigits(n%1e8))
	}
	word := eightDigits(n)
	binary.LittleEndian.PutUint64(buf[end-8:], word)
	return end - 8 + bits.TrailingZeros64(word^zeros|1<<56)/8
}
