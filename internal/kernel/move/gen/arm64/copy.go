package main

import "github.com/bqnc/bqnc/internal/kernel/neon"

// reversed returns v's registers in reverse order, each shuffled by order.
func reversed(a *asm, v, order neon.V) neon.V {
	r, parts := a.Like(v), v.Each()
	for i, part := range r.Each() {
		a.Look(part, parts[len(parts)-1-i], order)
	}
	return r
}

func copyKernels() {
	file.Func("reverseVector", "(dst, src *byte, n, steps, size int)",
		"reverses 32 bytes a step from both ends of n bytes. dst may be src.", func(a *asm) {
			dst, src, back := a.Arg("dst"), a.Arg("src"), a.Copy(imm(-vector))
			last := a.New("ADD", back, a.Arg("n"))
			dstEnd, srcEnd := a.New("ADD", last, dst), a.New("ADD", last, src)
			order := a.Spread(1, a.New("SUB", a.Arg("size"), a.Copy(imm(16))))
			a.Set(order, "eor", a.Lanes(1, 0, func(i int) uint64 { return uint64(i) }))
			a.Loop(a.Arg("steps"), 1, func() {
				front, rear := a.Read(1, vector, src.Next()), a.Read(1, vector, srcEnd.Step(back))
				a.Store(reversed(a, rear, order), dst.Next())
				a.Store(reversed(a, front, order), dstEnd.Step(back))
			})
		})

	file.Func("progressionVector", "(dst *byte, first *[4]uint64, step uint64, n int)",
		"stores n vectors, starting with first and adding step to each word for the next.", func(a *asm) {
			dst, n, two, step := a.Arg("dst"), a.Arg("n"), a.Fresh(8, 8), a.Arg("step")
			halves, steps := two.Split(2), a.Spread(8, step)
			a.Into(halves[1], "add", a.Load(halves[0], a.Arg("first").At(0)), steps)
			a.Set(steps, "add", steps)
			rising := a.Label("rising")
			a.Emit("CBNZ", step, rising)
			a.Sweep(n, 8, 1, func(count int) {
				for range (count + 1) / 2 {
					a.Store(two.First(4*min(count, 2)), dst.Next())
				}
			})
			a.Return()
			a.Place(rising)
			a.Sweep(n, 2, 1, func(count int) {
				if a.Store(two.First(4*count), dst.Next()); count == 2 {
					a.Set(two, "add", steps)
				}
			})
		})

	file.Func("shuffleVector", "(dst, src, order *byte, n, dstStep, srcStep, halves int)",
		"makes n steps that each load 16 bytes and store halves times 16, picked by order. With no halves a step is two lanes, each shuffled within itself.", func(a *asm) {
			dst, src, n, order := a.Arg("dst"), a.Arg("src"), a.Arg("n"), a.Arg("order")
			dstStep, srcStep := a.Arg("dstStep"), a.Arg("srcStep")
			a.Choose(a.Arg("halves"), []int{0, 1, 2, 3, 4, 5, 6, 7, 8}, func(halves int) {
				orders := a.Read(1, 16*max(1, halves), order.At(0))
				a.Sweep(n, 4>>min(2, halves/3), 1, func(count int) {
					if halves == 0 {
						lanes := a.Read(1, vector*count, src.Next())
						for _, lane := range lanes.Each() {
							a.Look(lane, lane, orders)
						}
						a.Store(lanes, dst.Next())
						return
					}
					for range count {
						a.Scope(func() {
							a.Store(a.Look(a.Like(orders), a.Read(1, 16, src.Step(srcStep)), orders), dst.Step(dstStep))
						})
					}
				})
			})
		})

	file.Func("runsVector", "(dst, src *byte, n, run, size int)",
		"writes run bytes of each of n elements, and up to 31 more.", func(a *asm) {
			dst, src, n, run := a.Arg("dst"), a.Arg("src"), a.Arg("n"), a.Arg("run")
			bySize(a, func(size int) {
				a.Loop(n, 1, func() {
					v, at, more := a.LoadSpread(a.Fresh(size, 0), src.Next()), a.Copy(dst), a.Label("more")
					a.Emit("ADD", run, dst)
					a.Place(more)
					a.Store(v.Repeat(vector/size), at.Next())
					a.Emit("CMP", dst, at)
					a.Emit("BLO", more)
				})
			})
		})

	file.Func("replicateVector", "(dst, src, counts *byte, n, countSize, size int) int",
		"writes each of n elements as many times as its count, and up to 128 bytes more. It returns how many it was asked for.", func(a *asm) {
			dst, src, counts := a.Arg("dst"), a.Arg("src"), a.Arg("counts")
			a.Choose(a.Arg("countSize"), sizes[:2], func(countSize int) {
				bySize(a, func(size int) {
					a.Loop(a.Arg("n"), 1, func() {
						run, more := a.LoadSpread(a.Fresh(size, 0), src.Next()).Repeat(vector/size), a.Label("more")
						end := a.New("ADD", a.Get(countSize, counts.Next()).Up(neon.Log(size)), dst)
						a.Place(more)
						a.Store(run, dst.Next())
						a.Store(run, dst.Next())
						a.Emit("CMP", end, dst)
						a.Emit("BLO", more)
						a.Emit("MOVD", end, dst)
					})
				})
			})
			a.Return(a.New("SUB", a.Arg("dst"), dst))
		})

	file.Func("zipVector", "(dst, a, b *byte, n, size int)", "interleaves n vectors from each of a and b.", func(a *asm) {
		dst, first, second, n := a.Arg("dst"), a.Arg("a"), a.Arg("b"), a.Arg("n")
		bySize(a, func(size int) {
			a.Loop(n, 1, func() {
				left, right := a.Read(size, vector/size, first.Next()).Each(), a.Read(size, vector/size, second.Next()).Each()
				zipped := a.Fresh(size, 2*vector/size)
				for i, part := range zipped.Each() {
					a.Into(part, zips[i%2], left[i/2], right[i/2])
				}
				a.Store(zipped, dst.Next())
			})
		})
	})
}

var zips = [2]string{"zip1", "zip2"}
