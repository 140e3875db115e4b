// Numbers as text.
//
//	with an exponent, or from 1e14   strconv, by way of core
//	the integer part                 eight digits at once, in a register
//	a fraction of up to six places   the digits of a million times it
//	a longer one                     the shortest decimal that rounds to it

package format

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/value/core"
)

// numberSize is more bytes than any number takes.
const numberSize = 32

// Number returns the string for x. It takes no memory from Go.
func Number(in *core.Instance, x float64) core.Value {
	size := math.Abs(x)
	if !(size < 1e14) || size < 1e-4 && size != 0 {
		var buf [numberSize]byte
		return in.Text(string(core.AppendNumber(buf[:0], x)))
	}
	out := in.New(core.C8, len(numeral{}))
	text, end := (*numeral)(out.Uint8s()), 0
	if text[0] = '¯'; x < 0 {
		end = 1
	}
	whole := uint64(int64(size))
	if whole < 1e8 {
		end = text.putLeading(end, whole)
	} else {
		end = text.put(text.putLeading(end, whole/1e8), eightDigits(whole%1e8), 8)
	}
	if size != float64(int64(whole)) {
		text[end] = '.'
		end = text.putFraction(end+1, size, whole)
	}
	out.Truncate(end)
	return out.Value()
}

func appendNumber(text []rune, x float64) []rune {
	var buf [numberSize]byte
	for _, c := range string(core.AppendNumber(buf[:0], x)) {
		text = append(text, c)
	}
	return text
}

// A numeral is a number being written, a character a byte and a word at a time.
// Its methods take where to start, return the end, and may spoil the bytes after that.
type numeral [24]byte

// put writes the first count characters of word.
func (t *numeral) put(at int, word uint64, count int) int {
	binary.LittleEndian.PutUint64(t[at:], word)
	return at + count
}

// putLeading writes n, which is below 1e8, with no leading zero.
func (t *numeral) putLeading(at int, n uint64) int {
	if n < 100 { // small numbers, and the top of 32-bit ones
		skip := (n - 10) >> 63
		return t.put(at, (n/10|n%10<<8|zeros)>>(8*skip), 2-int(skip))
	}
	word := eightDigits(n)
	skip := bits.TrailingZeros64(word^zeros) & 56
	return t.put(at, word>>skip, 8-skip/8)
}

// putFraction writes what follows the point of x, whose integer part is whole.
func (t *numeral) putFraction(at int, x float64, whole uint64) int {
	// Two decimals of at most 15 digits are never the same double, so if one is x, none is shorter.
	if millionths := int64(float64(x*1e6) + 0.5); x < 1e9 && float64(millionths)/1e6 == x {
		word := eightDigits(100 * (uint64(millionths) - whole*1e6))
		return t.put(at, word, 8-bits.LeadingZeros64(word^zeros)/8)
	}
	digits, places := shortest(x)
	digits -= whole * PowerOfFive(places) << places
	groups := [...]uint64{digits % 1e8, digits / 1e8 % 1e8, digits / 1e16}
	for places > 0 {
		count := (places-1)%8 + 1
		places -= count
		at = t.put(at, eightDigits(groups[places/8])>>((64-8*count)&63), count)
	}
	for t[at-1] == '0' {
		at--
	}
	return at
}

// shortest returns the decimal digits÷10⋆places that has the fewest digits of
// those that round to x, and is the nearest among them. x is from 1e¯4 to 1e14,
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

const zeros = 0x3030303030303030

// eightDigits returns the digits of n, the first in the low byte. It divides all the lanes of a word at once.
func eightDigits(n uint64) uint64 {
	fours := n/1e4 | n%1e4<<32
	hundreds := fours * 10486 >> 20 & 0x7f0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0xf000f000f000f
	return tens | (twos-10*tens)<<8 | zeros
}
