package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// reversals holds, for each size up to 8, the shuffle that reverses a lane.
var reversals operand.Mem

// loadReversed loads 32 bytes with their lanes swapped, and shuffles each lane.
func loadReversed(from operand.Mem, order reg.VecVirtual) reg.VecVirtual {
	return apply(build.VPSHUFB, order, loadPair(from.Offset(16), from))
}

func shuffleLanes(dst, src reg.Register, order reg.VecVirtual) {
	unrolled(arg("n"), 4, func(count int) {
		for i := range count {
			build.VMOVDQU(apply(build.VPSHUFB, order, load(at(src, 32*i))), at(dst, 32*i))
		}
		advance(src, 32*count)
		advance(dst, 32*count)
	})
}

func copyKernels() {
	reversals = table("reversals", 4*16, func(i int) int { return i%16 ^ (16 - 1<<(i/16)) })
	kernel("reverseVector", "(dst, src *byte, n, steps, size int)",
		"reverses 32 bytes a step from both ends of n bytes. dst may be src.", func() {
			dst, src, back, order := arg("dst"), arg("src"), arg("n"), build.YMM()
			choose(arg("size"), sizes, func(size int) {
				build.VBROADCASTI128(reversals.Offset(sized(size, 0, 16, 32, 48)), order)
			})
			countDown(arg("steps"), 1, func() {
				a, b := loadReversed(at(src, 0), order), loadReversed(indexed(src, back, 1, -32), order)
				build.VMOVDQU(b, at(dst, 0))
				build.VMOVDQU(a, indexed(dst, back, 1, -32))
				advance(src, 32)
				advance(dst, 32)
				advance(back, -64)
			})
		})

	kernel("progressionVector", "(dst *byte, first *[4]uint64, step uint64, n int)",
		"stores n vectors, starting with first and adding step to each word for the next.", func() {
			dst, y, step := arg("dst"), load(at(arg("first"), 0)), splat(arg("step"), 8)
			unrolled(arg("n"), 4, func(count int) {
				for i := range count {
					build.VMOVDQU(y, at(dst, 32*i))
					build.VPADDQ(step, y, y)
				}
				advance(dst, 32*count)
			})
		})

	kernel("shuffleVector", "(dst, src, order *byte, n, dstStep, srcStep, halves int)",
		"makes n steps that each load 16 bytes and store halves times 16, picked by order. With no halves a step is two lanes, each shuffled within itself.", func() {
			dst, src, order := arg("dst"), arg("src"), arg("order")
			dstStep, srcStep := arg("dstStep"), arg("srcStep")
			choose(arg("halves"), []int{0, 1, 2, 3, 4, 5, 6, 7, 8}, func(halves int) {
				if halves == 0 {
					shuffleLanes(dst, src, loadLanes(at(order, 0)))
					return
				}
				var orders []reg.VecVirtual
				for i := 0; i < halves; i += 2 {
					orders = append(orders, load(at(order, 16*i)))
				}
				unrolled(arg("n"), max(2, 6-2*len(orders)), func(count int) {
					for range count {
						y := loadLanes(at(src, 0))
						for i, o := range orders {
							picked := reg.Register(apply(build.VPSHUFB, o, y))
							if 2*i+1 == halves {
								picked = picked.(reg.VecVirtual).AsX()
							}
							build.VMOVDQU(picked, at(dst, 32*i))
						}
						build.ADDQ(srcStep, src)
						build.ADDQ(dstStep, dst)
					}
				})
			})
		})

	kernel("runsVector", "(dst, src *byte, n, run, size int)",
		"writes run bytes of each of n elements, and up to 31 more.", func() {
			dst, src, run := arg("dst"), arg("src"), arg("run")
			choose(arg("size"), sizes, func(size int) {
				countDown(arg("n"), 1, func() {
					y, done, more := build.YMM(), build.GP64(), label("more")
					broadcast(size)(at(src, 0), y)
					build.XORQ(done, done)
					place(more)
					build.VMOVDQU(y, indexed(dst, done, 1, 0))
					advance(done, 32)
					build.CMPQ(done, run)
					build.JL(more)
					build.ADDQ(run, dst)
					advance(src, size)
				})
			})
		})

	kernel("replicateVector", "(dst, src, counts *byte, n, countSize, size int) int",
		"writes each of n elements as many times as its count, and up to 128 bytes more. It returns how many it was asked for.", func() {
			dst, src, counts, n, to := arg("dst"), arg("src"), arg("counts"), arg("n"), build.GP64()
			build.MOVQ(dst, to)
			choose(arg("countSize"), sizes[:2], func(countSize int) {
				choose(arg("size"), sizes, func(size int) {
					countDown(n, 1, func() {
						y, end, top := build.YMM(), build.GP64(), label("loop")
						broadcast(size)(at(src, 0), y)
						loadUnsigned(countSize, at(counts, 0), end)
						build.LEAQ(indexed(to, end, size, 0), end)
						// After the first store, the rest are aligned.
						build.VMOVDQU(y, at(to, 0))
						build.ANDQ(operand.I8(-32), to)
						place(top)
						for i := range 3 {
							build.VMOVDQU(y, at(to, 32+32*i))
						}
						advance(to, 96)
						next := build.GP64()
						build.LEAQ(at(to, 32), next)
						build.CMPQ(next, end)
						build.JB(top)
						build.MOVQ(end, to)
						advance(src, size)
						advance(counts, countSize)
					})
				})
			})
			build.SUBQ(dst, to)
			build.Store(to, build.ReturnIndex(0))
		})

	kernel("blendVector", "(dst, src *byte, mask *uint64, value uint64, n, size int)",
		"copies n times 32 elements, with value in place of those that mask marks.", func() {
			dst, src, mask, value, n := arg("dst"), arg("src"), arg("mask"), splat(arg("value"), 8), arg("n")
			spread := load(table("blendSpread", 32, func(i int) int { return i / 8 }))
			choose(arg("size"), sizes, func(size int) {
				// Each element has the bit for its place in a vector.
				places := load(table(fmt.Sprint("blendBits", size), 32, func(i int) int {
					if size == 1 {
						return 1 << (i % 8)
					}
					return 1 << (i / size) >> (i % size * 8)
				}))
				countDown(n, 1, func() {
					marks := build.YMM()
					for i := range size {
						switch size {
						case 1:
							build.VPBROADCASTD(at(mask, 0), marks)
							build.VPSHUFB(spread, marks, marks)
						case 2:
							build.VPBROADCASTW(at(mask, 2*i), marks)
						default:
							if i == 0 {
								build.VPBROADCASTD(at(mask, 0), marks)
							} else {
								build.VPSRLD(operand.U8(32/size), marks, marks)
							}
						}
						marked := apply(sized(size, build.VPCMPEQB, build.VPCMPEQW, build.VPCMPEQD, build.VPCMPEQQ), places, apply(three(build.VPAND), places, marks))
						out := load(at(src, 32*i))
						build.VPBLENDVB(marked, value, out, out)
						build.VMOVDQU(out, at(dst, 32*i))
					}
					advance(mask, 4)
					advance(src, 32*size)
					advance(dst, 32*size)
				})
			})
		})

	kernel("zipEndsAVX2", "(dst, a, b *byte, last, size int)", "interleaves the first 16 bytes of a and b, and the 16 from last.", func() {
		dst, a, b, last := arg("dst"), arg("a"), arg("b"), arg("last")
		choose(arg("size"), sizes, func(size int) {
			low, high := interleave(size, loadPair(at(a, 0), indexed(a, last, 1, 0)), loadPair(at(b, 0), indexed(b, last, 1, 0)))
			for i, y := range []reg.VecVirtual{low, high} {
				build.VMOVDQU(y.AsX(), at(dst, 16*i))
				build.VEXTRACTI128(operand.U8(1), y, indexed(dst, last, 2, 16*i))
			}
		})
	})

	kernel("zipVector", "(dst, a, b *byte, n, size int)", "interleaves n vectors from each of a and b.", func() {
		dst, a, b := arg("dst"), arg("a"), arg("b")
		choose(arg("size"), sizes, func(size int) {
			countDown(arg("n"), 1, func() {
				storeZipped(dst, size, load(at(a, 0)), load(at(b, 0)))
				advance(a, 32)
				advance(b, 32)
				advance(dst, 64)
			})
		})
	})
}
