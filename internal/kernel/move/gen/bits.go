package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// funnel returns a loader of four words that start the argument shift bits into memory.
func funnel() func(from operand.Mem) reg.VecVirtual {
	down := splat(arg("shift"), 8)
	up := apply(build.VPSUBQ, down, constant(64, 8))
	return func(from operand.Mem) reg.VecVirtual {
		low, high := apply(build.VPSRLVQ, down, load(from)), apply(build.VPSLLVQ, up, load(from.Offset(8)))
		return apply(three(build.VPOR), low, high)
	}
}

func bitKernels() {
	kernel("shiftVector", "(dst, src *uint64, n, shift int)",
		"copies n vectors that start shift bits into src, and reads one word more.", func() {
			dst, src, shifted := arg("dst"), arg("src"), funnel()
			unrolled(arg("n"), 2, func(count int) {
				for i := range count {
					build.VMOVDQU(shifted(at(src, 32*i)), at(dst, 32*i))
				}
				advance(src, 32*count)
				advance(dst, 32*count)
			})
		})

	mirrors := table("mirrors", 32, func(i int) int { return int(bits.Reverse8(uint8(i%16))) >> (i / 16 * 4) })
	kernel("reverseBitsVector", "(dst, end *uint64, n, shift int)",
		"reverses the n vectors that stop shift bits into the word at end.", func() {
			dst, src, shifted := arg("dst"), arg("end"), funnel()
			order, nibble := loadLanes(reversals), constant(15, 1)
			toHigh, toLow := loadLanes(mirrors), loadLanes(mirrors.Offset(16))
			loop := func(read func(operand.Mem) reg.VecVirtual) {
				unrolled(arg("n"), 2, func(count int) {
					advance(src, -32*count)
					for i := range count {
						y := apply(build.VPSHUFB, order, read(at(src, 32*(count-1-i))))
						low := apply(three(build.VPAND), nibble, y)
						high := apply(three(build.VPAND), nibble, apply(build.VPSRLW, operand.U8(4), y))
						y = apply(three(build.VPOR), apply(build.VPSHUFB, low, toHigh), apply(build.VPSHUFB, high, toLow))
						build.VMOVDQU(y, at(dst, 32*i))
					}
					advance(dst, 32*count)
				})
			}
			shift, odd := arg("shift"), arg("shift")
			build.ANDQ(operand.U8(7), odd)
			choose(odd, []int{0, 1}, func(odd int) {
				if odd == 0 {
					build.SHRQ(operand.U8(3), shift)
					build.ADDQ(shift, src)
					loop(func(from operand.Mem) reg.VecVirtual { return loadPair(from.Offset(16), from) })
					return
				}
				loop(func(from operand.Mem) reg.VecVirtual { return apply(build.VPERMQ, operand.U8(0x4e), shifted(from)) })
			})
		})

	kernel("compressBitsVector", "(dst, src, mask *uint64, n, total int, pending uint64) int",
		"appends from n words to total bits, whose last word is pending, and returns the new total. It writes the word that holds the next bit, and on amd64 needs fastDeposit.", compressBits)

	kernel("respaceBMI2", "(words *uint64, n int, from, to uint64)",
		"moves the bits of each word that from marks to the places that to marks.", func() {
			words, from, to := arg("words"), arg("from"), arg("to")
			countDown(arg("n"), 1, func() {
				r := build.GP64()
				build.MOVQ(at(words, 0), r)
				build.PEXTQ(from, r, r)
				build.PDEPQ(to, r, r)
				build.MOVQ(r, at(words, 0))
				advance(words, 8)
			})
		})

	kernel("zipBitsBMI2", "(dst, a, b *uint64, n int)", "makes n words from the bits of a and b, alternately.", func() {
		dst, a, b, even := arg("dst"), arg("a"), arg("b"), build.GP64()
		build.MOVQ(operand.U64(0x5555555555555555), even)
		countDown(arg("n"), 1, func() {
			first, second := build.GP64(), build.GP64()
			for _, side := range []struct {
				from reg.Register
				to   reg.GPVirtual
			}{{a, first}, {b, second}} {
				loadUnsigned(4, at(side.from, 0), side.to)
				build.PDEPQ(even, side.to, side.to)
				advance(side.from, 4)
			}
			build.LEAQ(indexed(first, second, 2, 0), first)
			build.MOVQ(first, at(dst, 0))
			advance(dst, 8)
		})
	})

	kernel("repeatBitsVector", "(dst, src *byte, n, take, times int, plan *byte)",
		"makes n steps that each load 16 bytes, repeat the bits of take of them, and store 32.", func() {
			dst, src, take, give, plan := arg("dst"), arg("src"), arg("take"), arg("times"), arg("plan")
			build.IMULQ(take, give)
			var parts [9]reg.VecVirtual
			for i := range parts {
				parts[i] = load(at(plan, 32*i))
			}
			countDown(arg("n"), 1, func() {
				bytes := apply(build.VPSHUFB, parts[0], loadLanes(at(src, 0)))
				run := func(k int) reg.VecVirtual {
					return apply(three(build.VPSIGNB), apply(three(build.VPAND), parts[1+k], bytes), parts[5+k])
				}
				or := three(build.VPOR)
				build.VMOVDQU(apply(or, apply(or, run(0), run(1)), apply(or, run(2), run(3))), at(dst, 0))
				build.ADDQ(take, src)
				build.ADDQ(give, dst)
			})
		})

	kernel("signature", "() (vendor, version uint32)", "returns the start of the maker's name, and the processor's version.", func() {
		for leaf, answer := range []reg.Register{reg.EBX, reg.EAX} {
			build.MOVL(operand.U32(leaf), reg.EAX)
			build.XORL(reg.ECX, reg.ECX)
			build.CPUID()
			build.Store(answer, build.ReturnIndex(leaf))
		}
	})
}

func compressBits() {
	dst, src, mask, word, pending := arg("dst"), arg("src"), arg("mask"), arg("total"), arg("pending")
	used := reg.RCX
	build.MOVQ(word, used)
	build.ANDQ(operand.U8(63), used)
	build.SHRQ(operand.U8(6), word)
	unrolled(arg("n"), 4, func(count int) {
		for i := range count {
			kept, m, fits := build.GP64(), build.GP64(), build.GP64()
			build.MOVQ(at(src, 8*i), kept)
			build.MOVQ(at(mask, 8*i), m)
			build.PEXTQ(m, kept, kept)
			build.POPCNTQ(m, m)
			build.SHLXQ(used, kept, fits)
			build.ROLQ(reg.CL, kept)
			build.XORQ(fits, kept) // what did not fit
			build.ORQ(fits, pending)
			build.MOVQ(pending, indexed(dst, word, 8, 0))
			build.ADDQ(m, used)
			build.BTRQ(operand.U8(6), used)
			build.CMOVQCS(kept, pending)
			build.ADCQ(operand.U8(0), word)
		}
		advance(src, 8*count)
		advance(mask, 8*count)
	})
	build.MOVQ(pending, indexed(dst, word, 8, 0))
	build.SHLQ(operand.U8(6), word)
	build.ADDQ(used, word)
	build.Store(word, build.ReturnIndex(0))
}
