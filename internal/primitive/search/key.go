// Keys that spell out a small value.

package search

import (
	"encoding/binary"
	"math"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A Key stands for a value. Values that match have the same Key.
// Small values are spelt out in it, above a tag in its low byte; the rest are hashed.
type Key uint64

const (
	tagNumber  = 0 // a double whose low byte is zero
	tagHashed  = 1 // any odd tag
	tagChar    = 2
	tagUnique  = 4  // a serial number, for a value that matches nothing
	tagNumbers = 16 // plus twice the length: integers that share the bits equally
	tagChars   = 32 // plus twice the length: bytes
	maxSpelt   = 7
)

// speltBits is the bits that each integer has in a list of each length.
var speltBits = [maxSpelt + 1]uint8{0, 56, 28, 18, 14, 11, 9, 8}

// NoKey is the key of no value.
const NoKey Key = 6

// Exact reports whether all values with this key match.
func (k Key) Exact() bool { return k&tagHashed == 0 }

// shortWord returns 1 to 8 bytes as a little-endian number.
func shortWord(b []byte) uint64 {
	n := len(b)
	if n >= 4 {
		return uint64(binary.LittleEndian.Uint32(b)) | uint64(binary.LittleEndian.Uint32(b[n-4:]))<<(8*(n-4)&63)
	}
	return uint64(b[0]) | uint64(b[n/2])<<(8*(n/2)&63) | uint64(b[n-1])<<(8*(n-1)&63)
}

// spell returns the exact key of a short list, which is n elements of a from an index, if it has one.
func spell(a *core.Array, from, n int) (Key, bool) {
	switch {
	case n == 0:
		return tagNumbers, true
	case a.Type() == core.C8:
		return spellText(a.Uint8s()[from : from+n]), true
	case a.Type() == core.I8:
		return spellBytes(a.Int8s()[from : from+n]), true
	case a.IsPacked():
		return 0, false
	}
	var word uint64
	if !a.Type().IsNum() && a.At(from).IsChar() {
		for i := n - 1; i >= 0; i-- {
			c := a.At(from + i)
			if !c.IsChar() || c.Char() > math.MaxUint8 {
				return 0, false
			}
			word = word<<8 | uint64(c.Char())
		}
		return Key(word<<8) | Key(tagChars+2*n), true
	}
	size := speltBits[n] & 63
	for i := range n {
		number, ok := 0, true
		if a.Type().IsInt() {
			number = a.IntAt(from + i)
		} else {
			number, ok = a.At(from + i).Int()
		}
		biased := uint64(number + 1<<size>>1)
		if !ok || biased>>size != 0 {
			return 0, false
		}
		word = word<<size | biased
	}
	return Key(word<<8) | Key(tagNumbers+2*n), true
}

// spellText and spellBytes are spell for 1 to maxSpelt elements.
func spellText(text []byte) Key { return Key(shortWord(text)<<8) | Key(tagChars+2*len(text)) }

func spellBytes(numbers []int8) Key {
	size, word := speltBits[len(numbers)&maxSpelt]&63, 0
	for _, number := range numbers {
		word = word<<size + int(number) + 1<<size>>1
	}
	return Key(word<<8) | Key(tagNumbers+2*len(numbers))
}

// Spells reports whether [Key.Value] can stand in for v, whose key is k. A Boxed array has a fill of its own.
func (k Key) Spells(v core.Value) bool {
	return k.Exact() && byte(k) != tagUnique && (!v.IsArray() || v.Array().Type() != core.Boxed && v.Array().Count() > 0)
}

// Value returns the value that k spells.
func (k Key) Value(in *core.Instance) core.Value {
	tag, word := int(byte(k)), uint64(k>>8)
	switch {
	case tag == tagNumber:
		return core.Num(math.Float64frombits(uint64(k)))
	case tag == tagChar:
		return core.Char(rune(word))
	case tag > tagChars:
		text := in.New(core.C8, (tag-tagChars)/2)
		for i := range text.Uint8s() {
			text.Uint8s()[i] = byte(word >> (8 * i))
		}
		return text.Value()
	}
	var numbers [maxSpelt]int
	n := (tag - tagNumbers) / 2
	size := speltBits[n]
	for i := n - 1; i >= 0; i, word = i-1, word>>size {
		numbers[i] = int(word&(1<<size-1)) - 1<<size>>1
	}
	return in.Ints(numbers[:n]...)
}
