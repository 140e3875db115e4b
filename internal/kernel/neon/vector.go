// Operations on any number of lanes. Sources are in Arm's order.

package neon

// Into sets dst to an instruction's result, lane by lane, and returns it. The lanes have dst's size.
// A name that ends in 0 compares with zero.
func (a *Asm) Into(dst V, name string, sources ...V) V {
	for i, d := range dst.regs {
		regs := []int{d}
		for _, s := range sources {
			regs = append(regs, s.reg(i))
		}
		a.encode(name, dst.Size, regs...)
	}
	return dst
}

// Do is Into with fresh registers, shaped like the first source that has a count.
func (a *Asm) Do(name string, sources ...V) V {
	shape := sources[0]
	if shape.Count == 0 {
		shape = sources[len(sources)-1]
	}
	return a.Into(a.Like(shape), name, sources...)
}

// Set is Into with v as both the result and the first source.
func (a *Asm) Set(v V, name string, others ...V) V {
	return a.Into(v, name, append([]V{v}, others...)...)
}

// Move copies v to dst.
func (a *Asm) Move(dst, v V) V { return a.Into(dst, "orr", v, v) }

// Zero returns fresh lanes that are zero.
func (a *Asm) Zero(size, count int) V {
	v := a.Fresh(size, count)
	for _, r := range v.regs {
		a.fill(r, 0)
	}
	return v
}

// Spread returns the low size bytes of r in every lane.
func (a *Asm) Spread(size int, r R) V { return a.SpreadInto(a.Fresh(size, 0), r) }

// Shift sets dst to v shifted by a number of bits.
func (a *Asm) Shift(dst V, name string, v V, by int) V {
	for i, d := range dst.regs {
		a.shift(name, dst.Size, d, v.reg(i), by)
	}
	return dst
}

// Widen extends v's lanes to a size, and frees v if that is larger.
func (a *Asm) Widen(v V, size int, signed bool) V {
	for v.Size < size {
		wide := a.Fresh(2*v.Size, v.Count)
		for i, d := range wide.regs {
			a.extend(signed, v.Size, i%2, d, v.regs[i/2])
		}
		a.Free(v)
		v = wide
	}
	return v
}

// Long returns the result of an instruction that widens the lanes of x, and of w unless they are wide already.
func (a *Asm) Long(name string, w, x V) V {
	return a.LongInto(a.Fresh(2*x.Size, max(w.Count, x.Count)), name, w, x)
}

// LongInto is Long with given registers.
func (a *Asm) LongInto(dst V, name string, w, x V) V {
	for i, d := range dst.regs {
		a.long(name, x.Size, i%2, d, w.reg(i*w.Size/dst.Size), x.reg(i/2))
	}
	return dst
}

// Pairs applies to each two registers of v an instruction that makes one from them, such as uzp1
// or addp, on lanes of a size. The result has half of v's bytes, in fresh registers.
func (a *Asm) Pairs(name string, size int, v V) V {
	r := a.Fresh(size, max(1, v.Bytes()/2/size))
	for i, d := range r.regs {
		a.encode(name, size, d, v.reg(2*i), v.reg(2*i+1))
	}
	return r
}

// Narrow keeps the low size bytes of each lane.
func (a *Asm) Narrow(v V, size int) V {
	for first := true; v.Size > size; first = false {
		half := a.Pairs("uzp1", v.Size/2, v)
		if !first {
			a.Free(v)
		}
		v = half
	}
	return v
}

// Merge combines all of v's registers into the first, lane by lane.
func (a *Asm) Merge(name string, v V) V {
	for len(v.regs) > 1 {
		halves := v.Split(2)
		v = a.Set(halves[0], name, halves[1])
	}
	return v
}

// Across combines the lanes of one register into the first, with a pairwise instruction.
func (a *Asm) Across(name string, v V) V {
	for lanes := 16 / v.Size; lanes > 1; lanes /= 2 {
		a.Set(v, name, v)
	}
	return v
}

// JumpIfAny jumps if any bit of v is set. It spoils v.
func (a *Asm) JumpIfAny(v V, to Label) {
	if v = a.Merge("orr", v); v.Bytes() > 8 {
		v = a.Set(v.As(4), "umaxp", v).First(2)
	}
	a.Scope(func() { a.Emit("CBNZ", a.Lane(v.As(v.Bytes()), 0), to) })
}

// Look sets dst to the bytes of table, which may be any length, that index picks. One out of range
// gives zero. A table of more than four registers spoils index.
func (a *Asm) Look(dst, table, index V) V { return a.look(false, dst, table, index) }

// LookOrKeep is Look, but an index out of range leaves its byte of dst as it is.
func (a *Asm) LookOrKeep(dst, table, index V) V { return a.look(true, dst, table, index) }

func (a *Asm) look(keep bool, dst, table, index V) V {
	for first := 0; first < len(table.regs); first += 4 {
		if first > 0 {
			a.Set(index.As(1), "sub", a.All(1, 64))
		}
		for i, d := range dst.regs {
			a.lookup(keep || first > 0, d, table.regs[first:min(first+4, len(table.regs))], index.reg(i))
		}
	}
	return dst
}

// Powers has bit i%8 set in byte i.
func (a *Asm) Powers() V { return a.All(8, 0x8040201008040201).As(1) }

// ToBits packs lanes, each all ones or all zeros, as bits. Fewer than 8 give a
// byte whose other bits are zero. It spoils mask.
func (a *Asm) ToBits(mask V) V {
	v := a.Set(a.Narrow(mask, 1), "and", a.Powers())
	for v.Count > (mask.Count+7)/8 {
		v = a.Pairs("addp", 1, v)
	}
	return v
}

// FromBits undoes ToBits, for up to 64 lanes. Each lane of from has all the bits.
func (a *Asm) FromBits(from V, size, count int) V {
	mask := a.Fresh(size, count)
	if from.Size <= size {
		return a.Into(mask, "cmtst", from, a.Lanes(size, count, func(i int) uint64 { return 1 << i }))
	}
	a.Look(mask, from, a.Lanes(size, count, func(i int) uint64 { return uint64(i / 8) }))
	return a.Set(mask, "cmtst", a.Lanes(size, count, func(i int) uint64 { return 1 << (i % 8) }))
}
