// Atoms as text and as numerals.

package bloq

import (
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/value/core"
)

// bytes returns a's little-endian bytes.
func (a atom) bytes() []byte {
	words := make([]uint64, a.blocks(64))
	for i := range words {
		words[i] = a.word(64 * i)
	}
	return core.Cast[byte](words)[:a.blocks(8)]
}

func text(c call, x core.Value) core.Value {
	data := c.atom(x).bytes()
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			panic(c.fail("byte %d of the atom, which is %d, is not valid UTF-8", i, data[i]))
		}
		i += size
	}
	return c.in.Text(string(data))
}

func hex(c call, x core.Value) core.Value { return c.numeral(x, 16) }
func dec(c call, x core.Value) core.Value { return c.numeral(x, 10) }

func (c call) numeral(x core.Value, base int) core.Value {
	a := c.atom(x)
	c.in.Reserve(a.n)
	data := a.bytes()
	slices.Reverse(data)
	return c.in.Text(new(big.Int).SetBytes(data).Text(base))
}

func fromHex(c call, x core.Value) core.Value {
	digits := c.digits(x, "hexadecimal", "0123456789abcdefABCDEF")
	r := result{call: c}
	for i, digit := range []byte(digits) {
		r.putWord(4*(len(digits)-1-i), uint64(digit&15+digit>>6*9))
	}
	return r.value()
}

func fromDec(c call, x core.Value) core.Value {
	data := decimal(c.digits(x, "decimal", "0123456789"), map[int]*big.Int{}).Bytes()
	slices.Reverse(data)
	return c.slice(0, bytesAtom(data), 0, endless)
}

// decimal splits a long numeral in two, because SetString takes quadratic time. It keeps powers of ten in powers.
func decimal(digits string, powers map[int]*big.Int) *big.Int {
	if len(digits) <= 1000 {
		n, _ := new(big.Int).SetString(digits, 10)
		return n
	}
	half := len(digits) / 2
	if powers[half] == nil {
		powers[half] = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(half)), nil)
	}
	n := decimal(digits[:len(digits)-half], powers)
	return n.Add(n.Mul(n, powers[half]), decimal(digits[len(digits)-half:], powers))
}

// digits returns x, which must be a string of one or more of the allowed digits.
func (c call) digits(x core.Value, kind, allowed string) string {
	s, ok := x.Text()
	if !ok || s == "" {
		panic(c.fail("expected a string of %s digits, not %s", kind, x))
	}
	if rest := strings.TrimLeft(s, allowed); rest != "" {
		at := len(s) - len(rest)
		panic(c.fail("%s at index %d is not a %s digit", x.Array().At(at), at, kind))
	}
	return s
}
