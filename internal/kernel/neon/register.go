// Vector registers, and the constants that are loaded into them ahead of a loop.

package neon

import (
	"bytes"
	"math"
	"slices"
)

// V is Count lanes of Size bytes. If they do not fill a register, its other lanes are garbage.
// A Count of 0 is one register of equal lanes, which stands for any number of them.
type V struct {
	regs        []int
	Size, Count int
}

// Bytes returns the size of all the lanes.
func (v V) Bytes() int { return v.Size * v.Count }

// As returns the same bytes as lanes of another size.
func (v V) As(size int) V { return V{v.regs, size, v.Bytes() / size} }

// First returns the first count lanes.
func (v V) First(count int) V { return V{v.regs[:registers(v.Size, count)], v.Size, count} }

// Split cuts v, between registers, into n equal parts.
func (v V) Split(n int) []V {
	var parts []V
	for regs := range slices.Chunk(v.regs, len(v.regs)/n) {
		parts = append(parts, V{regs, v.Size, v.Count / n})
	}
	return parts
}

// Each returns a part for each register.
func (v V) Each() []V { return v.Split(len(v.regs)) }

// Join undoes Split.
func Join(parts ...V) V {
	whole := V{Size: parts[0].Size}
	for _, p := range parts {
		whole.regs, whole.Count = append(whole.regs, p.regs...), whole.Count+len(p.regs)*16/p.Size
	}
	return whole
}

// reg returns the register that holds part i.
func (v V) reg(i int) int { return v.regs[i%len(v.regs)] }

func (v V) consecutive() bool {
	for i, r := range v.regs {
		if r != v.regs[0]+i {
			return false
		}
	}
	return true
}

func registers(size, count int) int { return max(1, (size*count+15)/16) }

// vectors has a bit for each register in its sets.
type vectors struct {
	used    uint32
	touched uint32 // used at any time since the innermost Hoist began
	hoists  []*hoist
}

// hoist has the constants of one call of Hoist, which take registers from the last down.
type hoist struct {
	values [][]byte
	regs   []int
}

func (a *Asm) constants() (set uint32) {
	for _, h := range a.hoists {
		for _, r := range h.regs {
			set |= 1 << r
		}
	}
	return set
}

// Fresh returns consecutive registers, which are free again at the end of the Scope.
func (a *Asm) Fresh(size, count int) V {
	v := V{nil, size, count}
	n := registers(size, count)
	for first := 0; first+n <= 32; first++ {
		if want := uint32(1<<n-1) << first; (a.used|a.constants())&want == 0 {
			a.used, a.touched = a.used|want, a.touched|want
			for i := range n {
				v.regs = append(v.regs, first+i)
			}
			return v
		}
	}
	panic("out of vector registers")
}

// Like returns fresh registers of v's shape.
func (a *Asm) Like(v V) V { return a.Fresh(v.Size, v.Count) }

// Free gives up registers before the end of their Scope.
func (a *Asm) Free(all ...V) {
	for _, v := range all {
		for _, r := range v.regs {
			a.used &^= 1 << r
		}
	}
}

// Scope frees the registers of both kinds that body takes.
func (a *Asm) Scope(body func()) {
	general, used := a.general, a.used
	body()
	a.general, a.used = general, used
}

// Hoist is a Scope that begins by loading the constants that body asks for.
func (a *Asm) Hoist(body func()) {
	h, start, touched := &hoist{}, len(a.lines), a.touched
	a.hoists, a.touched = append(a.hoists, h), a.used
	a.Scope(body)
	rest := slices.Clone(a.lines[start:])
	a.lines = a.lines[:start]
	a.loadConstants(h)
	a.lines = append(a.lines, rest...)
	a.touched |= touched | a.constants()
	a.hoists = a.hoists[:len(a.hoists)-1]
}

func (a *Asm) loadConstants(h *hoist) {
	var pool []byte
	var regs []int
	for i, value := range h.values {
		if bytes.Count(value, value[:1]) == len(value) {
			a.fill(h.regs[i], value[0])
		} else {
			pool, regs = append(pool, value...), append(regs, h.regs[i])
		}
	}
	if len(regs) > 0 {
		a.Emit("MOVD", a.file.table(pool), scratch)
		a.Load(V{regs, 16, len(regs)}, scratch.At(0))
	}
}

// Lanes returns a constant, which must not be changed.
func (a *Asm) Lanes(size, count int, lane func(i int) uint64) V {
	h, v := a.hoists[len(a.hoists)-1], V{nil, size, count}
	for value := range slices.Chunk(pack(size, registers(size, count)*16/size, lane), 16) {
		i := slices.IndexFunc(h.values, func(known []byte) bool { return bytes.Equal(known, value) })
		if i < 0 {
			r := 31
			for r >= 0 && (a.touched|a.constants())&(1<<r) != 0 {
				r--
			}
			if r < 0 {
				panic("out of vector registers for constants")
			}
			i, h.values, h.regs = len(h.values), append(h.values, value), append(h.regs, r)
		}
		v.regs = append(v.regs, h.regs[i])
	}
	return v
}

// All returns a constant with value in every lane.
func (a *Asm) All(size int, value uint64) V {
	return a.Lanes(size, 0, func(int) uint64 { return value })
}

// Double is All for a double.
func (a *Asm) Double(value float64) V { return a.All(8, math.Float64bits(value)) }
