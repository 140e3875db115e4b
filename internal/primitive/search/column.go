// Turning cells into keys for matching.
//
//	integers, characters   their own storage
//	doubles                their bits, with zeros alike and every NaN distinct
//	rows of up to 64 bits  padded to the next width
//	longer flat rows       a hash of their bytes
//	anything else          a Key

package search

import (
	"math/bits"
	"math/rand/v2"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// column is a key for each cell of an array.
type column struct {
	data   []byte
	shift  uint8 // the base-2 logarithm of a key's bytes
	signed bool
	hashed bool // the keys are Keys, and some are not exact
}

func (c column) len() int { return len(c.data) >> (c.shift & 3) }

func (c column) slice(from, to int) column {
	c.data = c.data[from<<(c.shift&3) : to<<(c.shift&3)]
	return c
}

func (c column) uint16s() []uint16 { return core.Cast[uint16](c.data) }
func (c column) uint32s() []uint32 { return core.Cast[uint32](c.data) }
func (c column) uint64s() []uint64 { return core.Cast[uint64](c.data) }

// exact reports whether cell i matches every cell that has its key.
func (c column) exact(i int) bool { return Key(c.uint64s()[i]).Exact() }

func wordColumn(words []uint64) column { return column{data: core.Cast[byte](words), shift: 3} }

// flatColumn returns the storage of a, whose type is neither Bit nor Boxed.
func flatColumn(a *core.Array) column {
	return column{data: a.Bytes(), shift: uint8(a.Type().LogBits() - 3), signed: a.Type().IsInt()}
}

// base returns the key that is first in the order of c's elements.
func (c column) base() uint64 {
	if c.signed {
		return 1 << (8<<c.shift - 1)
	}
	return 0
}

// bounds returns the least of c's keys, and the difference from it to the greatest.
func (c column) bounds() (lo, span uint64) {
	switch {
	case c.shift == 3:
		lo, hi := order.Bounds(c.uint64s(), 0)
		return lo, hi - lo
	case c.shift == 2 && c.signed:
		return extent(core.Cast[int32](c.data))
	case c.shift == 2:
		return extent(c.uint32s())
	case c.shift == 1 && c.signed:
		return extent(core.Cast[int16](c.data))
	case c.shift == 1:
		return extent(c.uint16s())
	case c.signed:
		return extent(core.Cast[int8](c.data))
	}
	return extent(c.data)
}

func extent[T int8 | int16 | int32 | uint8 | uint16 | uint32](elements []T) (lo, span uint64) {
	least, most := elem.Bounds(elements)
	return uint64(least), uint64(most) - uint64(least)
}

// encoder makes columns that can be compared with each other.
type encoder struct {
	Hasher
	typ  core.Type
	cell int // elements
}

// newEncoder returns an encoder for cells of this many elements, at least 1, that type t can hold.
func newEncoder(in *core.Instance, t core.Type, cell int) encoder {
	if t == core.Bit && (cell == 1 || cell > 64) {
		t = core.I8
	}
	e := encoder{typ: t, cell: cell}
	if t == core.Boxed || cell<<t.LogBits() > 64 {
		e.Hasher = NewHasher(in, rand.Uint64())
	}
	return e
}

// column returns the keys of a's cells, in a's storage or that of s.
func (e *encoder) column(s *scratch, a *core.Array) column {
	if e.typ != core.Boxed {
		a = s.as(a, e.typ)
	}
	size := e.cell << e.typ.LogBits()
	switch {
	case e.typ == core.Boxed || size > 64:
		return e.hashes(s, a)
	case e.typ == core.F64:
		keys := s.words(a.Count())
		order.MatchKeys(keys, a.Float64s(), e.serial)
		e.serial += uint64(len(keys))
		return wordColumn(keys)
	case e.cell == 1:
		return flatColumn(a)
	}
	shift := uint8(bits.Len(uint(size-1) / 8))
	if size == 8<<shift {
		return column{data: a.Bytes(), shift: shift}
	}
	n := a.Count() / e.cell
	c := column{data: s.bytes(n<<shift + 8), shift: shift}
	order.PadRows(c.data, a.Bytes(), n, size, 1<<shift)
	return c.slice(0, n)
}

func (e *encoder) hashes(s *scratch, a *core.Array) column {
	keys := s.words(a.Count() / e.cell)
	all := e.cellKeys(keys, run{a, 0, len(keys), e.cell}, e.typ)
	c := wordColumn(keys)
	c.hashed = !all.Exact()
	return c
}

// sameCell reports whether cell i of a matches cell j of b, where each has this many elements.
func sameCell(in *core.Instance, a *core.Array, i int, b *core.Array, j, cell int) bool {
	if cell == 1 && !a.IsPacked() && !b.IsPacked() {
		return in.Equal(a.At(i), b.At(j))
	}
	return in.EqualRange(a, i*cell, b, j*cell, cell)
}
