// Short arrays, for which choosing an algorithm would cost more than running it.
// A primitive lists the positions of its result's elements, and one loop moves
// them. Up to 64 bits are moved as one word. Nothing here consumes an argument.

package structure

import (
	"encoding/binary"
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// maxShort is the count of the longest short array.
const maxShort = 64

// isShort reports whether a has 1 to maxShort elements.
func isShort(a *core.Array) bool { return uint(a.Count()-1) < maxShort }

// wordOf returns the elements of a short Bit array.
func wordOf(a *core.Array) uint64 { return a.Words()[0] & (1<<((a.Count()-1)&63)<<1 - 1) }

// newWord returns a list of the first n bits of word, from 1 to 64.
func newWord(in *core.Instance, word uint64, n int) *core.Array {
	out := in.NewFlat(core.Bit, n, 8)
	out.Words()[0] = word
	return out
}

// order lists positions in a short array. It has room for a word to be written at its end.
type order [maxShort + 8]uint8

// everyByte times a byte is a word of them.
const everyByte = 0x0101010101010101

// rearranged returns a new list of the elements of a short array at the given positions, or nil if one is out of range.
func rearranged(in *core.Instance, a *core.Array, positions []uint8) *core.Array {
	t := a.Type()
	if t == core.Boxed {
		return rearrangedValues(in, a, positions)
	}
	out, ok := in.NewFlat(t, len(positions), (len(positions)<<t.LogBits()+7)>>3), false
	switch t {
	case core.I8, core.C8:
		if move.Permutes(len(positions), a.Count()) {
			ok = move.Permute(out.Uint8s(), a.Uint8s(), positions)
		} else {
			ok = rearrange(out.Uint8s(), a.Uint8s(), positions)
		}
	case core.I16, core.C16:
		ok = rearrange(out.Uint16s(), a.Uint16s(), positions)
	case core.I32, core.C32:
		ok = rearrange(out.Uint32s(), a.Uint32s(), positions)
	case core.F64:
		ok = rearrange(out.Float64s(), a.Float64s(), positions)
	default:
		src, word, last := a.Words()[0], uint64(0), uint8(0)
		for i := len(positions) - 1; i >= 0; i-- {
			word, last = word+word+src>>(positions[i]&63)&1, max(last, positions[i])
		}
		if ok = int(last) < a.Count(); len(positions) > 0 {
			out.StorageWords()[0] = word
		}
	}
	if !ok {
		in.DropArray(out)
		return nil
	}
	return out
}

func rearrange[T core.Element](dst, src []T, positions []uint8) bool {
	dst = dst[:len(positions)]
	for i, at := range positions {
		if int(at) >= len(src) {
			return false
		}
		dst[i] = src[at]
	}
	return true
}

func rearrangedValues(in *core.Instance, a *core.Array, positions []uint8) *core.Array {
	if movesSlots(a, len(positions)) {
		return rearrangedCells(in, a, a.Count(), 1, positions)
	}
	out, src := in.New(core.Boxed, len(positions)), a.Values()
	dst := out.Values()[:len(positions)]
	for i, at := range positions {
		if int(at) >= len(src) {
			clear(dst)
			in.DropArray(out)
			return nil
		}
		dst[i] = src[at]
	}
	core.HoldAll(dst)
	out.CopyFill(a)
	return out
}

// rearrangedCells is rearranged for up to maxShort cells of c elements each.
func rearrangedCells(in *core.Instance, a *core.Array, n, c int, positions []uint8) *core.Array {
	if movesSlots(a, len(positions)*c) {
		if slots := rearrangedCells(in, a.Slots(), n, c*a.SlotSize(), positions); slots != nil {
			return in.Repack(slots, a)
		}
		return nil
	}
	out, ok := newFrom(in, a, len(positions)*c), true
	switch size, flat := cellBytes(a, c); {
	case flat && size == 2:
		ok = rearrange(core.Cast[uint16](out.Bytes()), core.Cast[uint16](a.Bytes()), positions)
	case flat && size == 8:
		ok = rearrange(core.Cast[uint64](out.Bytes()), core.Cast[uint64](a.Bytes()), positions)
	case out.Count() > 0:
		ok = rearrangeCells(out, a, n, c, positions)
	}
	if !ok {
		in.DropArray(out)
		return nil
	}
	return out
}

// rearrangeCells does not use move.Select, whose workers would put every caller's positions on the heap.
func rearrangeCells(out, a *core.Array, n, c int, positions []uint8) bool {
	size, flat := cellBytes(a, c)
	switch {
	case flat:
		return move.SelectFew(out.Bytes(), a.Bytes(), core.Cast[int8](positions), n, size)
	case a.Type() == core.Bit && c <= 512:
		return move.SelectBitRows(out.Words(), a.Words(), core.Cast[int8](positions), n, c)
	}
	for i, at := range positions {
		if int(at) >= n {
			return false
		}
		core.Copy(out, i*c, a, int(at)*c, c)
	}
	return true
}

// repeat makes count copies of the first width positions, each moved on by step.
func (o *order) repeat(width, count, step int) {
	if width <= 8 {
		word := binary.LittleEndian.Uint64(o[:])
		for to := width; to < width*count; to += width {
			word += uint64(step) * everyByte
			binary.LittleEndian.PutUint64(o[to&(maxShort-1):], word)
		}
		return
	}
	for to := width; to < width*count; to += width {
		for i := 0; i < width; i += 8 {
			word := binary.LittleEndian.Uint64(o[(to-width+i)&(maxShort-1):]) + uint64(step)*everyByte
			binary.LittleEndian.PutUint64(o[(to+i)&(maxShort-1):], word)
		}
	}
}

// progression sets o to n positions that start at first, and differ by step.
func (o *order) progression(n, first, step int) {
	for i := range n {
		o[i&(maxShort-1)] = uint8(first + i*step)
	}
}

// count sets o to ↕n.
func (o *order) count(n int) {
	for to := 0; to < n; to += 8 {
		binary.LittleEndian.PutUint64(o[to&(maxShort-1):], 0x0706050403020100+uint64(to)*everyByte)
	}
}

// add moves the first n positions on by step.
func (o *order) add(n, step int) {
	for to := 0; to < n && step != 0; to += 8 {
		word := o[to&(maxShort-1):]
		binary.LittleEndian.PutUint64(word, binary.LittleEndian.Uint64(word)+uint64(step)*everyByte)
	}
}

// ones sets o to the positions of the ones in word, and returns how many there are.
func (o *order) ones(word uint64) (n int) {
	for ; word != 0; word &= word - 1 {
		o[n&(maxShort-1)] = uint8(bits.TrailingZeros64(word))
		n++
	}
	return n
}

// indices sets o to /by, for a short array. It returns the length, or ¯1 if it cannot.
func (o *order) indices(by *core.Array) (n int) {
	switch by.Type() {
	case core.Bit:
		return o.ones(wordOf(by))
	case core.I8:
		word := uint64(0)
		for _, count := range by.Uint8s() {
			if count > 8 || n >= maxShort {
				return -1
			}
			binary.LittleEndian.PutUint64(o[n&(maxShort-1):], word)
			n, word = n+int(count), word+everyByte
		}
		if n <= maxShort {
			return n
		}
	}
	return -1
}

// repeats sets o to k/↕n, which is short, for k up to 8.
func (o *order) repeats(k, n int) {
	for to, word := 0, uint64(0); to < k*n; to, word = to+k, word+everyByte {
		binary.LittleEndian.PutUint64(o[to&(maxShort-1):], word)
	}
}

// elements returns the elements of a short array as positions, in o if need be, or nil if its type is wider.
func (o *order) elements(a *core.Array) []uint8 {
	switch a.Type() {
	case core.I8:
		return a.Uint8s()
	case core.Bit:
		for to, word := 0, a.Words()[0]; to < a.Count(); to, word = to+8, word>>8 {
			binary.LittleEndian.PutUint64(o[to&(maxShort-1):], move.SpreadByte(uint8(word)))
		}
		return o[:a.Count()]
	}
	return nil
}

// filtered returns a list of the elements of a short array of bytes that word marks.
func filtered(in *core.Instance, a *core.Array, word uint64) *core.Array {
	n := bits.OnesCount64(word)
	out := in.NewFlat(a.Type(), n, n)
	dst, src := out.Uint8s(), a.Uint8s()
	for i := range dst {
		dst[i], word = src[bits.TrailingZeros64(word)], word&(word-1)
	}
	return out
}
