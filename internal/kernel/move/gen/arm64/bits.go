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

func bitKernels() {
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
