// Hashing of any value, in agreement with ≡ whatever the storage type.

package search

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Hash returns a hash of v that agrees with ≡. For arrays, numbers and characters
// it depends only on the seed, and all NaNs hash alike. It does not consume v.
func Hash(in *core.Instance, seed uint64, v core.Value) uint64 {
	h := NewHasher(in, seed)
	return h.Scatter(h.key(v))
}

// Hasher makes the keys for one seed.
type Hasher struct {
	in         *core.Instance
	seed, salt uint64
	sawNaN     bool
	shallow    bool // an array that cannot be spelt is known only by its count
	serial     uint64
}

// NewHasher returns a Hasher. With a random seed, nobody can choose values that collide.
func NewHasher(in *core.Instance, seed uint64) Hasher {
	seed = fold(seed^0x243F6A8885A308D3, 0x9E3779B97F4A7C15)
	return Hasher{in: in, seed: seed, salt: fold(seed^0x13198A2E03707344, 0xA4093822299F31D1)}
}

// fold mixes two words. The result is useless if either is zero, so each should include a seed.
func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}

func (h *Hasher) mix(state, word uint64) uint64 { return fold(state^h.seed, word^h.salt) }

// Scatter returns bits that each depend on all of k.
func (h *Hasher) Scatter(k Key) uint64 { return fold(h.mix(0, uint64(k)), 0x9E3779B97F4A7C15) }

// Key returns the key of v, which it does not consume. A value that contains
// NaN matches nothing, so it gets an exact key that is never given again.
func (h *Hasher) Key(v core.Value) Key {
	h.sawNaN = false
	return h.unlessNaN(h.key(v))
}

func (h *Hasher) unlessNaN(k Key) Key {
	if h.sawNaN {
		h.sawNaN = false
		h.serial++
		return Key(h.serial<<8 | tagUnique)
	}
	return k
}

func (h *Hasher) key(v core.Value) Key {
	switch {
	case v.IsNum():
		return h.number(v.Num())
	case v.IsChar():
		return Key(v.Char())<<8 | tagChar
	case !v.IsArray():
		return h.object(v)
	}
	a := v.Array()
	if a.Rank() == 1 && a.Count() <= maxSpelt {
		if k, ok := spell(a, 0, a.Count()); ok {
			return k
		}
	}
	return h.array(a)
}

// ElementKey is Key for element i of a.
func (h *Hasher) ElementKey(a *core.Array, i int) Key {
	h.sawNaN = false
	return h.unlessNaN(h.element(a, i))
}

// element is key for element i of a, which it makes only if it has to.
func (h *Hasher) element(a *core.Array, i int) Key {
	if !a.IsPacked() {
		return h.key(a.At(i))
	}
	if flat, from, n := a.Locate(i); flat.Rank() == 2 || a.Rows() == nil {
		if n <= maxSpelt {
			if k, ok := spell(flat, from, n); ok {
				return k
			}
		} else if flat.Type() == core.C8 && !h.shallow {
			return h.bytes(uint64(n)<<8|1|uint64(core.C8)<<60, flat.Uint8s()[from:from+n])
		}
	}
	v := h.in.Element(a, i)
	k := h.key(v)
	h.in.Drop(v)
	return k
}

// cellKeys stores the Key of each of r's cells, and returns them all or-ed together. If the cells
// are rows, their keys agree only with those of type t, which is r's own or Boxed.
func (h *Hasher) cellKeys(keys []uint64, r run, t core.Type) (all Key) {
	a := r.a
	switch pool, extents := a.Spans(); {
	case r.cell == 1 && pool != nil && pool.Type() == core.C8:
		text := pool.Uint8s()
		for i, e := range extents[r.from:][:len(keys)] {
			var k Key
			if from, n := int(e.Start), int(e.Len); uint(n-1) < maxSpelt && from+8 <= len(text) {
				k = Key(binary.LittleEndian.Uint64(text[from:])<<(-8*n&63)>>((56-8*n)&63)) | Key(tagChars+2*n)
			} else {
				k = h.element(a, r.from+i)
			}
			keys[i], all = uint64(k), all|k
		}
		return all
	case r.cell == 1 && a.Type() == core.Boxed && !a.IsPacked():
		for i, v := range a.Values()[r.from:][:len(keys)] {
			var k Key
			switch b := v.Array(); {
			case !v.IsArray() || b.Rank() != 1 || uint(b.Count()-1) >= maxSpelt || b.Type() != core.C8 && b.Type() != core.I8:
				k = h.unlessNaN(h.key(v))
			case b.Type() == core.C8:
				k = spellText(b.Uint8s())
			default:
				k = spellBytes(b.Int8s())
			}
			keys[i], all = uint64(k), all|k
		}
		return all
	case r.cell == 1 && a.Rows() != nil && a.Rows().Rank() == 2 && a.Rows().Type() == core.I8 && a.SlotSize() <= maxSpelt:
		numbers, width := a.Rows().Int8s()[r.from*a.SlotSize():], a.SlotSize()
		for i := range keys {
			keys[i] = uint64(spellBytes(numbers[i*width:][:width]))
		}
		return tagNumbers
	case r.cell == 1:
		for i := range keys {
			k := h.unlessNaN(h.element(a, r.from+i))
			keys[i], all = uint64(k), all|k
		}
		return all
	case t == core.Boxed || t == core.F64 || t == core.Bit:
		for i := range keys {
			keys[i] = uint64(h.unlessNaN(h.elements(0, a, r.from+i*r.cell, r.cell)))
		}
	default:
		size, data := r.cell*t.Width(), a.Bytes()[r.from*t.Width():]
		for i := range keys {
			keys[i] = uint64(h.bytes(0, data[i*size:][:size]))
		}
	}
	return tagHashed
}

func (h *Hasher) number(f float64) Key {
	word := math.Float64bits(f + 0)
	if f != f {
		h.sawNaN, word = true, math.MaxUint64
	}
	if byte(word) == tagNumber {
		return Key(word)
	}
	return Key(h.mix(0, word) | tagHashed)
}

// array hashes the shape, and the elements as their narrowest type stores them.
func (h *Hasher) array(a *core.Array) Key {
	state := uint64(a.Count())<<8 | uint64(a.Rank())
	if a.Rank() > 1 {
		for _, length := range a.Shape() {
			state = h.mix(state, uint64(length))
		}
	}
	if a.Count() == 0 || h.shallow {
		return Key(h.mix(state, 0) | tagHashed)
	}
	t := a.Narrowest()
	state ^= uint64(t) << 60
	if t == core.Boxed || t == core.F64 {
		return h.elements(state, a, 0, a.Count())
	}
	if t == a.Type() {
		return h.flat(state, a)
	}
	narrow := h.in.Converted(a, t)
	k := h.flat(state, narrow)
	h.in.DropArray(narrow)
	return k
}

func (h *Hasher) flat(state uint64, a *core.Array) Key {
	if a.Type() != core.Bit {
		return h.bytes(state, a.Bytes())
	}
	words := a.Words()
	last := len(words) - 1
	return h.bytes(h.mix(state, words[last]<<(-a.Count()&63)), core.Cast[byte](words[:last]))
}

// bytes hashes b, whose length is the same for all that share this state.
func (h *Hasher) bytes(state uint64, b []byte) Key {
	word := binary.LittleEndian.Uint64
	state = h.mix(state, 0)
	switch n := len(b); {
	case n > 16:
		for i := 0; i < n-16; i += 16 {
			state = h.mix(state^word(b[i:]), word(b[i+8:]))
		}
		state = h.mix(state^word(b[n-16:]), word(b[n-8:]))
	case n >= 8:
		state = h.mix(state^word(b), word(b[n-8:]))
	case n > 0:
		state = h.mix(state, shortWord(b))
	}
	return Key(state | tagHashed)
}

// elements hashes the keys of n elements of a, from index from.
func (h *Hasher) elements(state uint64, a *core.Array, from, n int) Key {
	if a.Type() == core.F64 {
		for _, f := range a.Float64s()[from : from+n] {
			state = h.mix(state, uint64(h.number(f)))
		}
		return Key(state | tagHashed)
	}
	h.in.Enter(core.FrameCost)
	for i := range n {
		state = h.mix(state, uint64(h.element(a, from+i)))
	}
	h.in.Leave(core.FrameCost)
	return Key(state | tagHashed)
}

func (h *Hasher) object(v core.Value) Key {
	c := v.Compound()
	if c == nil {
		return Key(h.mix(1, v.Identity()) | tagHashed)
	}
	// NaN does match itself inside an operation.
	sawNaN := h.sawNaN
	h.in.Enter(core.FrameCost)
	state := h.mix(uint64(v.Op().Form), uint64(h.key(c.F)))
	state = h.mix(state, uint64(h.key(c.G)))
	state = h.mix(state, uint64(h.key(c.H)))
	h.in.Leave(core.FrameCost)
	h.sawNaN = sawNaN
	return Key(state | tagHashed)
}
