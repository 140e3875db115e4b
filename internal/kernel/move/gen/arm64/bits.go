package main

import "github.com/bqnc/bqnc/internal/kernel/neon"

// funnel returns a function that joins words to those after them, from the argument shift bits in.
func funnel(a *asm) func(low, high neon.V) neon.V {
	negated := a.New("NEG", a.Arg("shift"))
	down, up := a.Spread(8, negated), a.Spread(8, a.New("ADD", imm(64), negated))
	return func(low, high neon.V) neon.V {
		return a.Set(a.Set(low, "ushl", down), "orr", a.Set(high, "ushl", up))
	}
}

// packBits moves the bits of x that mask marks to the low end of each word, and returns
// their numbers. It closes the gaps in pairs of bits, then in bytes, and then in each wider lane.
func packBits(a *asm, x, mask neon.V) (counts neon.V) {
	x, mask = x.As(1), mask.As(1)
	part := a.Like(x)
	a.Set(x, "and", mask)
	a.Set(x, "sub", a.Set(a.Set(a.Shift(part, "ushr", x, 1), "bic", mask), "and", a.All(1, 0x55)))
	packed := a.Do("and", x, a.All(1, 3))
	for at := 2; at < 8; at += 2 {
		a.Scope(func() {
			below := a.Set(a.Do("and", mask, a.All(1, 1<<at-1)), "cnt")
			a.Set(a.Shift(part, "ushr", x, at), "and", a.All(1, 3))
			a.Set(packed, "orr", a.Set(part, "ushl", below))
		})
	}
	counts = a.Set(mask, "cnt")
	for size := 2; size <= 8; size *= 2 { // a shift is by the lane's low byte, which counts its lower half
		upper := a.Set(a.Shift(part.As(size), "ushr", packed, 4*size), "ushl", counts)
		a.Set(packed, "and", a.All(size, 1<<(4*size)-1))
		if size == 8 {
			a.Into(x, "orr", packed, upper)
		} else {
			a.Set(packed, "orr", upper)
		}
		counts = a.Set(counts.As(size), "uaddlp")
	}
	return counts
}

func bitKernels() {
	file.Func("compressBitsVector", "(dst, src, mask *uint64, n, total int, pending uint64) int",
		"appends the marked bits of n words to total others, and returns the new total. It writes the word for the next bit.", func(a *asm) {
			dst, src, mask, total, pending := a.Arg("dst"), a.Arg("src"), a.Arg("mask"), a.Arg("total"), a.Arg("pending")
			place := a.New("LSR", imm(6), total)
			a.Sweep(a.Arg("n"), 4, 1, func(count int) {
				x := a.Read(8, count, src.Next())
				counts := packBits(a, x, a.Read(8, count, mask.Next()))
				for i := range count {
					a.Scope(func() {
						word := a.Lane(x, i)
						a.Emit("ORR", a.New("LSL", total, word), pending)
						a.Put(8, pending, dst.Index(place, 8))
						rest := a.New("LSR", a.New("MVN", total), a.New("LSR", imm(1), word))
						a.Emit("ADD", a.Lane(counts, i), total)
						a.Emit("CMP", total.Down(6), place)
						a.Emit("CSEL", neon.Text("EQ"), pending, rest, pending)
						a.Emit("LSR", imm(6), total, place)
					})
				}
			})
			a.Put(8, pending, dst.Index(place, 8))
			a.Return(total)
		})

	file.Func("repeatBitsVector", "(dst, src *byte, n, take, times int, plan *byte)",
		"makes n steps that each load 16 bytes, repeat the bits of take of them, and store 32.", func(a *asm) {
			dst, src, take, plan := a.Arg("dst"), a.Arg("src"), a.Arg("take"), a.Arg("plan")
			give := a.New("MUL", take, a.Arg("times"))
			source, bits, runs := a.Read(1, vector, plan.Next()), a.Read(1, 4*vector, plan.Next()), a.Read(1, 4*vector, plan.Next())
			a.Scope(func() { // the plan negates the runs of top bits
				top := a.Do("cmlt0", bits)
				a.Set(a.Set(runs, "eor", top), "sub", top)
			})
			a.Loop(a.Arg("n"), 1, func() {
				bytes := a.Look(a.Like(source), a.Read(1, 16, src.Step(take)), source)
				out, set := a.Do("cmtst", bytes, bits.Split(4)[0]), a.Like(bytes)
				for k := 1; k < 4; k++ {
					a.Into(out, "bit", a.Into(set, "cmtst", bytes, bits.Split(4)[k]), runs.Split(4)[k])
				}
				a.Store(out, dst.Step(give))
			})
		})

	file.Func("shiftVector", "(dst, src *uint64, n, shift int)",
		"copies n vectors that start shift bits into src, and reads one word more.", func(a *asm) {
			dst, src, shifted := a.Arg("dst"), a.Arg("src"), funnel(a)
			after := a.New("ADD", imm(8), src)
			a.Sweep(a.Arg("n"), 2, 1, func(count int) {
				a.Store(shifted(a.Read(8, 4*count, src.Next()), a.Read(8, 4*count, after.Next())), dst.Next())
			})
		})

	file.Func("reverseBitsVector", "(dst, end *uint64, n, shift int)",
		"reverses the n vectors that stop shift bits into the word at end.", func(a *asm) {
			dst, shifted, back := a.Arg("dst"), funnel(a), a.Copy(imm(-vector))
			src := a.New("ADD", back, a.Arg("end"))
			after := a.New("ADD", imm(8), src)
			a.Loop(a.Arg("n"), 1, func() {
				words := shifted(a.Read(8, 4, src.Step(back)), a.Read(8, 4, after.Step(back)))
				a.Store(a.Set(reversed(a, words, a.Lanes(1, 0, func(i int) uint64 { return uint64(15 - i) })), "rbit"), dst.Next())
			})
		})
}
