// Reading atoms and sizes, and writing results.

package bloq

import (
	"math"
	"math/bits"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// exactBits is the most bits in a result that is given as a number.
	exactBits = 53
	// endless stands for any size too great for an atom to have. Sizes stop growing there.
	endless = 1 << 60
)

// atom is a natural number with n significant bits. Those above them in words are garbage.
type atom struct {
	words []uint64 // or nil, if it is all in small
	small uint64
	n     int
}

func smallAtom(word uint64) atom { return atom{small: word, n: bits.Len64(word)} }

// wordsAtom returns the atom in the first n bits of words.
func wordsAtom(words []uint64, n int) atom {
	a := atom{words: words, n: n}
	for a.n > 0 {
		last := (a.n - 1) &^ 63
		top := a.word(last)
		if a.n = last + bits.Len64(top); top != 0 {
			break
		}
	}
	return a
}

// word returns the 64 bits from bit from.
func (a atom) word(from int) uint64 {
	switch {
	case from >= a.n:
		return 0
	case a.words == nil:
		return a.small >> from
	}
	word := a.words[from/64] >> (from % 64)
	if from/64+1 < len(a.words) {
		word |= a.words[from/64+1] << (64 - from%64)
	}
	return low(word, a.n-from)
}

// low returns the low n bits of word.
func low(word uint64, n int) uint64 { return word & (1<<n - 1) }

// blocks returns the number of blocks of this many bits that a needs.
func (a atom) blocks(size int) int { return (a.n + size - 1) / size }

func isNatural(v core.Value) bool {
	return v.IsNum() && v.Num() >= 0 && v.Num() == math.Floor(v.Num()) && !math.IsInf(v.Num(), 0)
}

// atom reads v, which must outlive the result.
func (c call) atom(v core.Value) atom {
	switch {
	case isNatural(v) && v.Num() < 1<<63:
		return smallAtom(uint64(int64(v.Num())))
	case isNatural(v):
		fraction, n := math.Frexp(v.Num())
		words, top := make([]uint64, (n+63)/64), [1]uint64{uint64(fraction * (1 << exactBits))}
		move.CopyBits(words, n-exactBits, top[:], 0, exactBits)
		return atom{words: words, n: n}
	case v.IsChar():
		return c.textAtom(c.in.List(v).Array())
	case v.IsArray() && v.Array().Rank() == 1:
		switch a := v.Array(); {
		case a.Count() == 0:
			return atom{}
		case a.Type() == core.Bit:
			return wordsAtom(a.Words(), a.Count())
		case a.Narrowest() == core.Bit:
			return wordsAtom(c.in.Converted(a, core.Bit).Words(), a.Count())
		case a.Narrowest().IsChar():
			return c.textAtom(a)
		}
	}
	panic(c.fail("an atom must be a natural number, a string or a boolean list, not %s", v))
}

func (c call) textAtom(text *core.Array) atom {
	c.in.Reserve(4 * text.Count())
	data := make([]byte, 0, text.Count()+8)
	for i := range text.Count() {
		r := text.At(i).Char()
		if !utf8.ValidRune(r) {
			panic(c.fail("the surrogate @+%d has no UTF-8 form", r))
		}
		data = utf8.AppendRune(data, r)
	}
	return bytesAtom(data)
}

// bytesAtom returns the atom with these little-endian bytes.
func bytesAtom(data []byte) atom {
	words := make([]uint64, (len(data)+7)/8)
	copy(core.Cast[byte](words), data)
	return wordsAtom(words, 8*len(data))
}

// natural reads the parameter with this name.
func (c call) natural(v core.Value, name string) int {
	if !isNatural(v) {
		panic(c.fail("%s must be a natural number, not %s", name, v))
	}
	return int(min(v.Num(), endless))
}

// bloq reads a block size, and returns its bits.
func (c call) bloq(v core.Value) int { return 1 << min(c.natural(v, "bloq"), 60) }

func times(a, b int) int {
	if hi, lo := bits.Mul64(uint64(a), uint64(b)); hi == 0 && lo < endless {
		return int(lo)
	}
	return endless
}

// list returns v, which must be a list that has this form, and this length unless it is negative.
func (c call) list(v core.Value, length int, form string) *core.Array {
	if !v.IsArray() || v.Array().Rank() != 1 || length >= 0 && v.Array().Count() != length {
		panic(c.fail("expected %s, not %s", form, v))
	}
	return v.Array()
}

// bite reads bloq or bloq‿step, and returns its bits.
func (c call) bite(v core.Value) int {
	if !v.IsArray() {
		return c.bloq(v)
	}
	size, step := c.pair(v, "bloq or bloq‿step", "step")
	return times(size, step)
}

// pair reads a bloq and the count with this name.
func (c call) pair(v core.Value, form, name string) (size, count int) {
	a := c.list(v, 2, form)
	return c.bloq(a.At(0)), c.natural(a.At(1), name)
}

// field reads bloq‿from‿count, and returns a range of bits.
func (c call) field(v core.Value) (from, count int) {
	a := c.list(v, 3, "bloq‿from‿count")
	size := c.bloq(a.At(0))
	return times(size, c.natural(a.At(1), "from")), times(size, c.natural(a.At(2), "count"))
}

// result is an atom being written. It stays in one word for as long as it can.
type result struct {
	call
	small uint64
	bits  *core.Array // a whole number of words
}

// words returns the storage, which is at least n bits.
func (r *result) words(n int) []uint64 {
	if n >= endless {
		panic(r.fail("the result is too large"))
	}
	old := r.bits
	if old != nil && n <= old.Count() {
		return old.Words()
	}
	if old != nil {
		n = max(n, old.Count()+old.Count()/2)
	}
	r.bits = r.in.New(core.Bit, (n+63)&^63)
	words := r.bits.Words()
	if clear(words); old == nil {
		words[0] = r.small
	} else {
		copy(words, old.Words())
		r.in.DropArray(old)
	}
	return words
}

// putWord writes word at bit to, over zeros.
func (r *result) putWord(to int, word uint64) {
	switch end := to + bits.Len64(word); {
	case word == 0:
	case r.bits == nil && end <= 64:
		r.small |= word << to
	default:
		words := r.words(end)
		if words[to/64] |= word << (to % 64); (end-1)/64 > to/64 {
			words[to/64+1] |= word >> (64 - to%64)
		}
	}
}

// put writes count bits of a, from bit from, at bit to, over zeros.
func (r *result) put(to int, a atom, from, count int) {
	if count = min(count, a.n-from); count > 64 {
		// Leading zeros might lie far beyond the result's end.
		count = wordsAtom(a.words[from/64:], from%64+count).n - from%64
	}
	if count > 64 {
		move.CopyBits(r.words(to+count), to, a.words, from, count)
	} else if count > 0 {
		r.putWord(to, low(a.word(from), count))
	}
}

// value returns a number below 2⋆53, or else a boolean list with no trailing zero.
func (r *result) value() core.Value {
	if r.bits == nil && r.small < 1<<exactBits {
		return core.Int(int(r.small))
	}
	words := r.words(64)
	a := wordsAtom(words, 64*len(words))
	if a.n <= exactBits {
		return r.in.Done1(core.Int(int(a.word(0))), r.bits.Value())
	}
	r.bits.Truncate(a.n)
	return r.bits.Value()
}

// slice returns count bits of a from bit from, moved to bit to.
func (c call) slice(to int, a atom, from, count int) core.Value {
	r := result{call: c}
	r.put(to, a, from, count)
	return r.value()
}
