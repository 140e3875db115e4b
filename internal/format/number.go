package format

import (
	"math"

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

// shortNumber spells x in buf, a character a byte, if it is an integer below
// 1e15, or is below 1e9 with at most six decimals. Otherwise it returns nil.
func shortNumber(buf *[numberSize]byte, x float64) []byte {
	size := math.Abs(x)
	start, end := numberSize, numberSize
	if size < 1e15 && size == float64(int64(size)) {
		start = putDigits(buf, end, uint64(int64(size)))
	} else if millionths := int64(size*1e6 + 0.5); size < 1e9 && size >= 1e-4 && float64(millionths)/1e6 == size {
		// Two decimals of at most 15 digits are never the same double, so none is shorter.
		point := putDigits(buf, end, uint64(millionths)%1e6+1e6)
		buf[point] = '.'
		start = putDigits(buf, point, uint64(millionths)/1e6)
		for buf[end-1] == '0' {
			end--
		}
	} else {
		return nil
	}
	if x < 0 {
		start--
		buf[start] = '¯'
	}
	return buf[start:end]
}

const digitPairs = "00010203040506070809101112131415161718192021222324252627282930313233343536373839" +
	"40414243444546474849505152535455565758596061626364656667686970717273747576777879" +
	"8081828384858687888990919293949596979899"

// putDigits writes n so that it ends at end, and returns where it starts.
func putDigits(buf *[numberSize]byte, end int, n uint64) int {
	for ; n >= 10; n /= 100 {
		pair := n % 100 * 2
		end -= 2
		buf[end], buf[end+1] = digitPairs[pair], digitPairs[pair+1]
		if n < 100 {
			return end
		}
	}
	buf[end-1] = '0' + byte(n)
	return end - 1
}
