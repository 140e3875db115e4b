// The encodings of instructions that load and store vectors.

package neon

import (
	"fmt"
	"slices"
)

// direction is the bit that tells a load from a store.
type direction uint32

const (
	store direction = 0
	load  direction = 1 << 22
)

func (d direction) String() string {
	if d == load {
		return "ld"
	}
	return "st"
}

// Load reads exactly v's lanes. If they do not fill a register, the rest of it is zero.
func (a *Asm) Load(v V, from Mem) V {
	a.transfer(load, v, from)
	return v
}

// Read is Load into fresh registers.
func (a *Asm) Read(size, count int, from Mem) V { return a.Load(a.Fresh(size, count), from) }

// Store writes exactly v's lanes.
func (a *Asm) Store(v V, to Mem) { a.transfer(store, v, to) }

// Repeat returns count lanes that are the one register of v, over and over.
func (v V) Repeat(count int) V {
	return V{slices.Repeat(v.regs, registers(v.Size, count)), v.Size, count}
}

func (a *Asm) transfer(d direction, v V, m Mem) {
	bytes, listed := min(16, v.Bytes()), v.consecutive() && len(v.regs) <= 4
	switch {
	case m.mode == stepping && listed && bytes >= 8:
		a.structures(d, 1, v.regs, 1, bytes, m)
	case m.mode == stepping:
		a.transfer(d, v, m.base.At(0))
		a.Emit("ADD", m.other, m.base)
	case len(v.regs) == 1:
		a.single(d, v.regs[0], bytes, m)
	case listed && (m.mode == next || m == m.base.At(0)):
		a.structures(d, 1, v.regs, 1, 16, m)
	case len(v.regs) == 2:
		a.pair(d, v.regs, m)
	default: // four at a time if they can be listed, and otherwise two
		n := 2
		if len(v.regs) > 4 && m.mode == next && (V{regs: v.regs[:4]}).consecutive() {
			n = 4
		}
		a.transfer(d, V{v.regs[:n], 16, n}, m)
		if m.mode == offset {
			m.number += 16 * n
		}
		a.transfer(d, V{v.regs[n:], 16, len(v.regs) - n}, m)
	}
}

func (a *Asm) single(d direction, r, bytes int, m Mem) {
	bits, name := 0x3c000000|uint32(d)|uint32(Log(bytes)&3)<<30|uint32(bytes/16)<<23|fields(r, int(m.base)), d.String()+"r"
	at := fmt.Sprintf("[x%d, #%d]", m.base, m.number)
	switch {
	case m.mode == next:
		bits, at = bits|0x400|uint32(bytes)<<12, fmt.Sprintf("[x%d], #%d", m.base, bytes)
	case m.mode == indexed && m.number == 1:
		bits, at = bits|0x206800|uint32(m.other)<<16, fmt.Sprintf("[x%d, x%d]", m.base, m.other)
	case m.mode == indexed:
		bits, at = bits|0x207800|uint32(m.other)<<16, fmt.Sprintf("[x%d, x%d, lsl #%d]", m.base, m.other, Log(m.number))
	case m.number >= 0 && m.number%bytes == 0:
		bits |= 1<<24 | uint32(m.number/bytes)<<10
	default:
		bits, name = bits|uint32(m.number&511)<<12, d.String()+"ur"
	}
	a.word(bits, fmt.Sprintf("%s %s%d, %s", name, letter(bytes), r, at))
}

func (a *Asm) pair(d direction, regs []int, m Mem) {
	bits, at := 0xad000000|uint32(m.number/16&127)<<15, fmt.Sprintf("[x%d, #%d]", m.base, m.number)
	if m.mode == next {
		bits, at = 0xac800000|2<<15, fmt.Sprintf("[x%d], #32", m.base)
	} else if m.mode != offset {
		panic("no such address for a pair")
	}
	a.word(bits|uint32(d)|uint32(regs[1])<<10|fields(regs[0], int(m.base)), fmt.Sprintf("%vp q%d, q%d, %s", d, regs[0], regs[1], at))
}

// listed returns the bits and text of m for an instruction with a list of registers, which accesses some bytes.
func (m Mem) listed(bytes int) (uint32, string) {
	const moves = 1 << 23
	base := uint32(m.base) << 5
	switch {
	case m.mode == next:
		return base | moves | 31<<16, fmt.Sprintf("[x%d], #%d", m.base, bytes)
	case m.mode == stepping:
		return base | moves | uint32(m.other)<<16, fmt.Sprintf("[x%d], x%d", m.base, m.other)
	case m == m.base.At(0):
		return base, fmt.Sprintf("[x%d]", m.base)
	}
	panic("no such address for a list")
}

// structures moves some bytes of each register, with ways of them interleaved in memory.
func (a *Asm) structures(d direction, ways int, regs []int, size, bytes int, m Mem) {
	opcode := [...]uint32{1: 7, 10, 6, 2}[len(regs)]
	if ways > 1 {
		opcode = [...]uint32{2: 8, 4, 0}[ways]
	}
	bits, at := m.listed(bytes * len(regs))
	a.word(0x0c000000|bits|uint32(d)|uint32(bytes/16)<<30|opcode<<12|uint32(Log(size))<<10|fields(regs[0]),
		fmt.Sprintf("%v%d %s, %s", d, ways, list(regs, size, bytes), at))
}

// LoadDealt deals the lanes in memory to each of v's registers, at most 4, in turn.
func (a *Asm) LoadDealt(v V, from Mem) V {
	a.structures(load, len(v.regs), v.regs, v.Size, 16, from)
	return v
}

// StoreDealt undoes LoadDealt.
func (a *Asm) StoreDealt(v V, to Mem) { a.structures(store, len(v.regs), v.regs, v.Size, 16, to) }

// LoadSpread sets every lane of v, which is one register, to one lane in memory.
func (a *Asm) LoadSpread(v V, from Mem) V {
	bits, at := from.listed(v.Size)
	a.word(0x4d40c000|bits|uint32(Log(v.Size))<<10|fields(v.regs[0]), fmt.Sprintf("ld1r %s, %s", list(v.regs, v.Size, 16), at))
	return v
}

// LoadLane sets lane i of v.
func (a *Asm) LoadLane(v V, i int, from Mem) {
	r, i := v.locate(i)
	bits, at := from.listed(v.Size)
	bits |= map[int]uint32{2: 2 << 13, 4: 4 << 13, 8: 4<<13 | 1<<10}[v.Size] | uint32(i*v.Size>>3)<<30 | uint32(i*v.Size&7)<<10
	a.word(0x0d400000|bits|fields(r), fmt.Sprintf("ld1 {v%d.%s}[%d], %s", r, letter(v.Size), i, at))
}
