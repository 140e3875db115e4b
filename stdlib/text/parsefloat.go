package text

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/internal/value/format"
)

// ParseFloat makes •ParseFloat.
func ParseFloat(*core.Instance, *core.File) core.Value {
	return native.WithEach("•ParseFloat", parseFloat, parseEach)
}

func parseEach(in *core.Instance, x *core.Array) *core.Array {
	if x.Type() != core.Boxed {
		return nil
	}
	out := in.NewLike(core.F64, x)
	numbers := out.Float64s()
	for i := range numbers {
		var ok bool
		if flat, from, n := native.LocateString(x, i); flat != nil && flat.Type() == core.C8 {
			numbers[i], ok = decimal(flat.Uint8s()[from : from+n])
		}
		if !ok {
			numbers[i] = parse(x.At(i))
		}
	}
	return in.Squeeze(out)
}

func parseFloat(in *core.Instance, _, x core.Value) core.Value {
	f := parse(x)
	in.Drop(x)
	return core.Num(f)
}

func parse(x core.Value) float64 {
	var text []byte
	if native.IsList(x) && x.Array().Type() == core.C8 {
		text = x.Array().Uint8s()
	} else {
		var buf [64]byte
		text = native.AppendUTF8(buf[:0], "•ParseFloat: 𝕩", x)
	}
	f, ok := decimal(text)
	if !ok {
		panic(core.Errorf("•ParseFloat: %s is not a number of the form -12.5e-3", x))
	}
	return f
}

// exactPowers are the powers of ten that a double holds exactly.
var exactPowers = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22}

// decimal returns the double nearest to text, if that has the specification's form.
func decimal(text []byte) (f float64, ok bool) {
	sign := 1.0
	if len(text) > 0 && text[0] == '-' {
		sign, text = -1, text[1:]
	}
	mantissa, end := digits(text, 0, 0)
	count, exponent := end, 0
	if end < len(text) && text[end] == '.' {
		mantissa, end = digits(text, end+1, mantissa)
		count, exponent = end-1, count+1-end
	}
	if end < len(text) {
		written, ok := exponentPart(text[end:])
		if !ok {
			return 0, false
		}
		exponent += written
	}
	switch {
	case count == 0:
		return 0, false
	case count > 19 && count-leadingZeros(text) > 19 || exponent < -format.MaxPowerOfFive || exponent > 22:
		f = nearestDouble(text, end, exponent)
	case mantissa > 1<<53 || exponent < -22:
		if exponent > 0 {
			f = nearestDouble(text, end, exponent)
		} else {
			f = quotient(mantissa, -exponent)
		}
	case exponent < 0: // both operands are exact, so there is one rounding
		f = float64(int64(mantissa)) / exactPowers[-exponent]
	default:
		f = float64(int64(mantissa)) * exactPowers[exponent]
	}
	return sign * f, true
}

func leadingZeros(text []byte) (count int) {
	for _, c := range text {
		if c == '0' {
			count++
		} else if c != '.' {
			break
		}
	}
	return count
}

// quotient returns the double nearest to n÷10⋆places, by one exact division.
func quotient(n uint64, places int) float64 {
	if n == 0 {
		return 0
	}
	divisor := format.PowerOfFive(places)
	up, down := bits.LeadingZeros64(n), bits.LeadingZeros64(divisor)
	n <<= up
	q, remainder := bits.Div64(n>>2, n<<62, divisor<<down) // q has 62 or 63 bits
	if remainder != 0 {
		q |= 1 // so that the conversion sees no false tie
	}
	return float64(int64(q)) * math.Float64frombits(uint64(1023-62-up+down-places)<<52)
}

// digits continues the number n with the digits from text[at], modulo 2⋆64,
// eight at a time while it can.
func digits(text []byte, at int, n uint64) (value uint64, end int) {
	for ; at+8 <= len(text); at += 8 {
		const ones = 0x0101010101010101
		word := binary.LittleEndian.Uint64(text[at:]) ^ '0'*ones
		if (word|(word+6*ones))&(0xf0*ones) != 0 {
			break
		}
		word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
		word = (word*100 + word>>16) & 0x0000ffff0000ffff
		n = n*1e8 + (word*1e4+word>>32)&0xffffffff
	}
	for ; at < len(text) && text[at]-'0' <= 9; at++ {
		n = 10*n + uint64(text[at]-'0')
	}
	return n, at
}

func exponentPart(text []byte) (exponent int, ok bool) {
	if len(text) < 2 || text[0]|0x20 != 'e' {
		return 0, false
	}
	sign, text := text[1], text[1:]
	if sign == '-' || sign == '+' {
		text = text[1:]
	}
	for _, c := range text {
		if c-'0' > 9 {
			return 0, false
		}
		exponent = min(10*exponent+int(c-'0'), math.MaxInt/32)
	}
	if sign == '-' {
		exponent = -exponent
	}
	return exponent, len(text) > 0
}

// nearestDouble converts text, whose digits stop at end and are scaled by 10⋆exponent.
func nearestDouble(text []byte, end, exponent int) float64 {
	// strconv limits a written exponent and the digits that it counts, so a
	// long text is rewritten with the point before its first significant digit.
	if len(text) > 100 {
		plain := append(make([]byte, 0, end+32), '.')
		for _, c := range text[:end] {
			if c != '.' && (c != '0' || len(plain) > 1) {
				plain = append(plain, c)
			}
		}
		text = strconv.AppendInt(append(plain, '0', 'e'), int64(exponent+len(plain)-1), 10)
	}
	f, _ := strconv.ParseFloat(string(text), 64) // the only error is overflow, for which ∞ is right
	return f
}
