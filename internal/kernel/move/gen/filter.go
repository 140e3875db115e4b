package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// nthBit returns the position of set bit n of mask, or 0 when there is none.
func nthBit(mask, n int) int {
	for range n {
		mask &= mask - 1
	}
	return bits.TrailingZeros8(uint8(mask)) % 8
}

func filterKernels() {
	positions := table("positions", 256*8, func(i int) int { return nthBit(i/8, i%8) })
	pairs := table("pairs", 256*16, func(i int) int { return 2*nthBit(i/16, i%16/2) + i%2 })

	// eachByte calls step with each mask byte and its place in the unrolled loop,
	// moves dst past the elements kept, and calls next after each round.
	eachByte := func(dst reg.Register, size int, step func(m reg.GPVirtual, i int), next func(count int)) {
		mask := arg("mask")
		unrolled(arg("n"), 4, func(count int) {
			for i := range count {
				m := build.GP64()
				build.MOVBQZX(at(mask, i), m)
				step(m, i)
				build.POPCNTQ(m, m)
				build.LEAQ(indexed(dst, m, size, 0), dst)
			}
			advance(mask, count)
			next(count)
		})
		build.SUBQ(arg("dst"), dst)
		build.Store(dst, build.ReturnIndex(0))
	}
	address := func(m operand.Mem) reg.Register {
		r := build.GP64()
		build.LEAQ(m, r)
		return r
	}

	kernel("compressVector", "(dst, src *byte, mask *uint64, n, size int) int",
		"filters by n bytes of mask, and returns the bytes kept. It may write 8 elements more.", func() {
			dst, src := arg("dst"), arg("src")
			single, double := address(positions), address(pairs)
			choose(arg("size"), sizes, func(size int) {
				eachByte(dst, size, func(m reg.GPVirtual, i int) {
					from := at(src, 8*size*i)
					y, order := build.YMM(), build.YMM()
					switch size {
					case 1:
						build.VMOVQ(from, y.AsX())
						build.VMOVQ(indexed(single, m, 8, 0), order.AsX())
						build.VPSHUFB(order.AsX(), y.AsX(), y.AsX())
						build.VMOVQ(y.AsX(), at(dst, 0))
					case 2:
						twice := address(indexed(m, m, 1, 0))
						build.VMOVDQU(from, y.AsX())
						build.VPSHUFB(indexed(double, twice, 8, 0), y.AsX(), y.AsX())
						build.VMOVDQU(y.AsX(), at(dst, 0))
					case 4:
						build.VPMOVZXBD(indexed(single, m, 8, 0), order)
						build.VMOVDQU(apply(build.VPERMD, from, order), at(dst, 0))
					case 8:
						half := func(nibble reg.Register, from operand.Mem) {
							build.VPMOVZXBD(indexed(double, nibble, 8, 0), order)
							build.VMOVDQU(apply(build.VPERMD, from, order), at(dst, 0))
						}
						low := address(indexed(m, m, 1, 0))
						build.ANDQ(operand.U8(30), low)
						half(low, from)
						build.POPCNTQ(low, low)
						build.LEAQ(indexed(dst, low, 8, 0), dst)
						build.SHRQ(operand.U8(4), m)
						half(address(indexed(m, m, 1, 0)), from.Offset(32))
					}
				}, func(count int) { advance(src, 8*size*count) })
			})
		})

	kernel("indicesVector", "(dst *byte, mask *uint64, n, first, size int) int",
		"is compressVector for the numbers from first.", func() {
			dst, single := arg("dst"), address(positions)
			choose(arg("size"), sizes[:3], func(size int) {
				base, eight := splat(arg("first"), size), constant(8, size)
				add := sized(size, build.VPADDB, build.VPADDW, build.VPADDD)
				eachByte(dst, size, func(m reg.GPVirtual, _ int) {
					y, from := build.YMM(), indexed(single, m, 8, 0)
					switch size {
					case 1:
						build.VMOVQ(from, y.AsX())
						add(base.AsX(), y.AsX(), y.AsX())
						build.VMOVQ(y.AsX(), at(dst, 0))
					case 2:
						build.VPMOVZXBW(from, y.AsX())
						add(base.AsX(), y.AsX(), y.AsX())
						build.VMOVDQU(y.AsX(), at(dst, 0))
					case 4:
						build.VPMOVZXBD(from, y)
						build.VMOVDQU(apply(add, base, y), at(dst, 0))
					}
					add(eight, base, base)
				}, func(int) {})
			})
		})

	kernel("equalVector", "(mask *uint64, keys *int8, n, key int) int",
		"marks where key is in n words' worth of keys, and counts the marks.", func() {
			mask, keys, key, total := arg("mask"), arg("keys"), splat(arg("key"), 1), build.GP64()
			build.XORQ(total, total)
			countDown(arg("n"), 1, func() {
				for i := range 2 {
					m := build.GP64()
					build.VPMOVMSKB(apply(build.VPCMPEQB, at(keys, 32*i), key), m.As32())
					build.MOVL(m.As32(), at(mask, 4*i))
					build.POPCNTQ(m, m)
					build.ADDQ(m, total)
				}
				advance(keys, 64)
				advance(mask, 8)
			})
			build.Store(total, build.ReturnIndex(0))
		})
}
