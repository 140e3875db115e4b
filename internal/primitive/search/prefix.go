// Keys that order cells by some of their elements, which are called symbols.
//
//	flat rows    as many symbols as fit, in as few bits each as their range needs
//	other atoms  one symbol, or 0 past the end of a list
//	flat lists   seven bytes of symbols, and then how many there were

package search

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// speller makes such keys.
type speller struct {
	lo    int  // the least symbol
	size  uint // the bits in a symbol
	count int  // the symbols in a key
	cell  int  // the symbols in a row, or 0 for lists
	atoms bool // the lists have doubles, or both numbers and characters
	whole bool // the first key has all of a cell
}

// symbolType returns a flat type that holds the elements of a's cells, each of this count, if they
// are flat rows, or all strings, or all lists of integers. Otherwise it returns Boxed.
func symbolType(a *core.Array, cell int) core.Type {
	t := a.Type()
	switch {
	case t != core.Boxed || cell != 1:
		return t
	case a.IsPacked():
		flat, _, _ := a.Locate(0)
		if rows := a.Rows(); flat.Type() == core.F64 || rows != nil && rows.Rank() != 2 {
			return core.Boxed
		}
		return flat.Type()
	}
	found := false
	for _, v := range a.Values() {
		if !isList(v) {
			return core.Boxed
		}
		if list := v.Array(); list.Count() == 0 || list.Type() == t && found {
			continue
		} else if found {
			t = core.Common(t, list.Type())
		} else {
			t, found = list.Type(), true
		}
		if t == core.F64 || t == core.Boxed {
			return core.Boxed
		}
	}
	return t
}

// listsOfAtoms reports whether each element of a Boxed array is a list of numbers and characters, and short unless it is flat.
func listsOfAtoms(a *core.Array) bool {
	if a.IsPacked() {
		return a.Rows() == nil || a.Rows().Rank() == 2
	}
	for _, v := range a.Values() {
		if !isList(v) || v.Array().IsPacked() {
			return false
		}
		if list := v.Array(); list.Type() == core.Boxed && (list.Count() > short || slices.ContainsFunc(list.Values(), isNotData)) {
			return false
		}
	}
	return true
}

func isNotData(v core.Value) bool { return !v.IsNum() && !v.IsChar() }

// prepare sets p to spell the cells of a, each of this count, whose symbols have the flat type t.
func (p *speller) prepare(a *core.Array, cell int, t core.Type) {
	*p = speller{size: 1 << t.LogBits()}
	if t.IsInt() && t != core.Bit {
		p.lo = -1 << (p.size - 1)
	}
	if a.Type() == core.Boxed {
		p.count = 56 >> t.LogBits()
		return
	}
	p.setCount(cell, 64>>t.LogBits())
}

func (p *speller) setCount(cell, most int) {
	p.count, p.cell, p.whole = min(most, cell), cell, cell <= most
}

// narrow fits the symbols to the range of a's elements, if it is flat.
func (p *speller) narrow(a *core.Array) {
	if t := a.Type(); t != core.Bit && t != core.F64 && t != core.Boxed {
		lo, span := flatColumn(a).bounds()
		p.lo, p.size = int(lo), uint(bits.Len64(span|1))
		p.setCount(p.cell, 64/int(p.size))
	}
}

// ends reports whether a key, made from this offset on, has the last of its cell.
func (p *speller) ends(key uint64, offset int) bool {
	if p.atoms {
		return key == 0
	}
	if p.cell > 0 {
		return offset+p.count >= p.cell
	}
	return int(uint8(key)) <= p.count
}

// spell stores the keys, from an offset in each, of r's cells, or of those at the indices if there are any.
func (p *speller) spell(keys []uint64, r run, indices []int32, offset int) {
	var values []core.Value
	if p.cell == 0 && !r.a.IsPacked() {
		values = r.a.Values()
	}
	for j := range keys {
		i := j
		if indices != nil {
			i = int(indices[j])
		}
		a, from, n := r.a, r.from+i*r.cell, r.cell
		if p.cell > 0 {
			keys[j] = p.symbols(a, from+offset, min(p.count, n-offset))
			continue
		} else if values != nil {
			a = values[from].Array()
			from, n = 0, a.Count()
		} else {
			a, from, n = a.Locate(from)
		}
		from, n = from+offset, n-offset
		var key uint64
		if p.atoms {
			if keys[j] = 0; n > 0 {
				keys[j] = atomKey(a.At(from))
			}
			continue
		}
		if p.size == 8 && a.Type() == core.C8 && from+8 <= a.Count() {
			key = binary.BigEndian.Uint64(a.Uint8s()[from:]) &^ (^uint64(0) >> (8 * min(n, 7) & 63))
		} else if m := min(n, 7); n > 0 && p.size == 8 && a.Type().Width() == 1 {
			signs := uint64(uint8(p.lo)) * 0x0101010101010101 >> (-8 * m & 63)
			key = bits.ReverseBytes64(shortWord(a.Uint8s()[from:from+m]) ^ signs)
		} else if n > 0 {
			key = p.symbols(a, from, min(p.count, n)) << 8
		}
		keys[j] = key | uint64(min(n, p.count+1))
	}
}

// symbols returns n elements of a, from an index, and then zeros to make up p's count.
func (p *speller) symbols(a *core.Array, from, n int) (key uint64) {
	switch a.Type() {
	case core.F64:
		return order.OrderKey(a.Float64s()[from])
	case core.Bit:
		for i := range n {
			key = key<<(p.size&63) | uint64(a.IntAt(from+i)-p.lo)
		}
	case core.I8:
		key = joined(a.Int8s()[from:from+n], p.lo, p.size)
	case core.C8:
		key = joined(a.Uint8s()[from:from+n], p.lo, p.size)
	case core.I16:
		key = joined(a.Int16s()[from:from+n], p.lo, p.size)
	case core.C16:
		key = joined(a.Uint16s()[from:from+n], p.lo, p.size)
	default:
		key = joined(a.Int32s()[from:from+n], p.lo, p.size)
	}
	return key << (uint(p.count-n) * p.size & 63)
}

func joined[T int8 | uint8 | int16 | uint16 | int32](symbols []T, lo int, size uint) (key uint64) {
	for _, s := range symbols {
		key = key<<(size&63) | uint64(int(s)-lo)
	}
	return key
}
