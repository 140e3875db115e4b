package main

// The AVX-512 kernels. Masks let each do its own edges.

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// lowMask returns a mask of the first n lanes, for n from 0 to 255.
func lowMask(n reg.Register) reg.OpmaskVirtual {
	r, k := build.GP64(), build.K()
	build.MOVQ(operand.I32(-1), r)
	build.BZHIQ(n, r, r)
	build.KMOVQ(r, k)
	return k
}

func loadWide(m operand.Mem) reg.VecVirtual {
	z := build.ZMM()
	build.VMOVDQU64(m, z)
	return z
}

func splatWide(r reg.Register, size int) reg.VecVirtual {
	z := build.ZMM()
	build.VMOVQ(r, z.AsX())
	broadcast(size)(z.AsX(), z)
	return z
}

func loadMasked(size int, m operand.Mem, k reg.OpmaskVirtual) reg.VecVirtual {
	z := build.ZMM()
	sized(size, build.VMOVDQU8_Z, build.VMOVDQU16_Z, build.VMOVDQU32_Z, build.VMOVDQU64_Z)(m, k, z)
	return z
}

func storeMasked(size int, z reg.VecVirtual, k reg.OpmaskVirtual, m operand.Mem) {
	sized(size, build.VMOVDQU8, build.VMOVDQU16, build.VMOVDQU32, build.VMOVDQU64)(z, k, m)
}

func wideKernels() {
	wideFilters()
	wideReversals()

	kernel("shiftAVX512", "(dst, src *uint64, n, shift int)", "copies n words that start shift bits into src, and reads one more.", func() {
		dst, src, n, shift := arg("dst"), arg("src"), arg("n"), splatWide(arg("shift"), 8)
		countDown(n, 8, func() {
			z := loadWide(at(src, 0))
			build.VPSHRDVQ(shift, loadWide(at(src, 8)), z)
			build.VMOVDQU64(z, at(dst, 0))
			advance(src, 64)
			advance(dst, 64)
		})
		k := lowMask(n)
		z := loadMasked(8, at(src, 0), k)
		build.VPSHRDVQ(shift, loadMasked(8, at(src, 8), k), z)
		storeMasked(8, z, k, at(dst, 0))
	})

	kernel("repeatBitsAVX512", "(dst, src *byte, n, take, times int, plan *byte)",
		"repeats the bits of n bytes, take bytes at a step.", repeatBitsWide)
}

func repeatBitsWide() {
	dst, src, n, take, times, plan := arg("dst"), arg("src"), arg("n"), arg("take"), arg("times"), arg("plan")
	source, shift, phase := loadWide(at(plan, 0)), loadWide(at(plan, 64)), loadWide(at(plan, 128))
	low, high, nibble := loadWide(at(plan, 192)), loadWide(at(plan, 256)), build.GP64()
	build.MOVQ(operand.I32(15), nibble)
	nibbles, give := splatWide(nibble, 1), build.GP64()
	// steps runs while there are take bytes left, if that is not 0.
	steps := func() {
		top, done := label("loop"), label("done")
		build.MOVQ(take, give)
		build.IMULQ(times, give)
		in, out := lowMask(take), lowMask(give)
		build.TESTQ(take, take)
		build.JE(done)
		place(top)
		build.CMPQ(n, take)
		build.JL(done)
		z := loadMasked(1, at(src, 0), in)
		build.VPERMB(z, source, z)
		build.VPMULTISHIFTQB(z, shift, z)
		build.VPTERNLOGQ(operand.U8(0xea), phase, nibbles, z) // z&nibbles | phase
		build.VPERMI2B(high, low, z)
		storeMasked(1, z, out, at(dst, 0))
		build.ADDQ(take, src)
		build.ADDQ(give, dst)
		build.SUBQ(take, n)
		build.JMP(top)
		place(done)
	}
	steps()
	build.MOVQ(n, take)
	steps()
}

// filterWide keeps the elements that n bits of mask mark. next returns each vector
// of elements in turn, of which only those in k need be read.
func filterWide(size int, next func(k reg.OpmaskVirtual) reg.VecVirtual) {
	dst, mask, n, lanes := arg("dst"), arg("mask"), arg("n"), 64/size
	step := func(bits reg.GPVirtual) {
		k := build.K()
		build.KMOVQ(bits, k)
		z := next(k)
		sized(size, build.VPCOMPRESSB_Z, build.VPCOMPRESSW_Z, build.VPCOMPRESSD_Z, build.VPCOMPRESSQ_Z)(z, k, z)
		build.POPCNTQ(bits, bits)
		storeMasked(size, z, lowMask(bits), at(dst, 0))
		build.LEAQ(indexed(dst, bits, size, 0), dst)
	}
	read := func() reg.GPVirtual {
		bits := build.GP64()
		loadUnsigned(lanes/8, at(mask, 0), bits)
		return bits
	}
	countDown(n, lanes, func() {
		step(read())
		advance(mask, lanes/8)
	})
	done := label("done")
	build.TESTQ(n, n)
	build.JE(done)
	bits := read()
	build.BZHIQ(n, bits, bits)
	step(bits)
	place(done)
	build.SUBQ(arg("dst"), dst)
	build.Store(dst, build.ReturnIndex(0))
}

func wideFilters() {
	counting := table("counting", 64, func(i int) int { return i })
	kernel("compressAVX512", "(dst, src *byte, mask *uint64, n, size int) int", "filters n elements, and returns the bytes kept.", func() {
		src := arg("src")
		choose(arg("size"), sizes, func(size int) {
			filterWide(size, func(k reg.OpmaskVirtual) reg.VecVirtual {
				defer advance(src, 64)
				return loadMasked(size, at(src, 0), k)
			})
		})
	})
	kernel("expandAVX512", "(dst, src *byte, mask *uint64, n, size int) int",
		"writes elements to the places that n words of mask mark, and returns the bytes read.", func() {
			dst, src, mask := arg("dst"), arg("src"), arg("mask")
			choose(arg("size"), sizes, func(size int) {
				countDown(arg("n"), 1, func() {
					for i := range size {
						bits, k := build.GP64(), build.K()
						loadUnsigned(8/size, at(mask, i*8/size), bits)
						build.KMOVQ(bits, k)
						build.POPCNTQ(bits, bits)
						z := loadMasked(size, at(src, 0), lowMask(bits))
						sized(size, build.VPEXPANDB_Z, build.VPEXPANDW_Z, build.VPEXPANDD_Z, build.VPEXPANDQ_Z)(z, k, z)
						storeMasked(size, z, k, at(dst, 64*i))
						build.LEAQ(indexed(src, bits, size, 0), src)
					}
					advance(mask, 8)
					advance(dst, 64*size)
				})
			})
			build.SUBQ(arg("src"), src)
			build.Store(src, build.ReturnIndex(0))
		})
	kernel("indicesAVX512", "(dst *byte, mask *uint64, n, first, size int) int", "is compressAVX512 for the numbers from first.", func() {
		choose(arg("size"), sizes[:3], func(size int) {
			numbers, lanes := build.ZMM(), build.GP64()
			sized(size, build.VMOVDQU64, build.VPMOVZXBW, build.VPMOVZXBD)(counting, numbers)
			add := sized(size, build.VPADDB, build.VPADDW, build.VPADDD)
			add(splatWide(arg("first"), size), numbers, numbers)
			build.MOVQ(operand.I32(64/size), lanes)
			step := splatWide(lanes, size)
			filterWide(size, func(reg.OpmaskVirtual) reg.VecVirtual {
				z := build.ZMM()
				build.VMOVDQA64(numbers, z)
				add(step, numbers, numbers)
				return z
			})
		})
	})
}

func wideReversals() {
	orders := table("wideReversals", 4*64, func(i int) int { return i%64 ^ (64 - 1<<(i/64)) })
	// eachVector writes n bytes, at least 64, from the vectors that end at src and before it.
	// The last may overlap the one before.
	eachVector := func(dst, src, n reg.Register, reversed func(from operand.Mem) reg.VecVirtual) {
		countDown(n, 64, func() {
			advance(src, -64)
			build.VMOVDQU64(reversed(at(src, 0)), at(dst, 0))
			advance(dst, 64)
		})
		build.SUBQ(n, src)
		build.VMOVDQU64(reversed(at(src, 0)), indexed(dst, n, 1, -64))
	}
	kernel("reverseAVX512", "(dst, last *byte, n, size int)", "reverses the n bytes, at least 64, that end with last.", func() {
		dst, src, n, order := arg("dst"), arg("last"), arg("n"), build.ZMM()
		advance(src, 1)
		choose(arg("size"), sizes, func(size int) { build.VMOVDQU64(orders.Offset(64*sized(size, 0, 1, 2, 3)), order) })
		eachVector(dst, src, n, func(from operand.Mem) reg.VecVirtual {
			z := build.ZMM()
			build.VPERMB(from, order, z)
			return z
		})
	})
	kernel("reverseBitsAVX512", "(dst, end *uint64, n, shift int)",
		"reverses the n words, at least 8, that stop short of the end of the word at end by shift bits.", func() {
			dst, src, n, mirror := arg("dst"), arg("end"), arg("n"), build.GP64()
			build.SHLQ(operand.U8(3), n)
			build.MOVQ(operand.U64(0x8040201008040201), mirror)
			order, matrix, shift := loadWide(orders), splatWide(mirror, 8), splatWide(arg("shift"), 8)
			eachVector(dst, src, n, func(from operand.Mem) reg.VecVirtual {
				z := loadWide(from.Offset(8))
				build.VPSHLDVQ(shift, loadWide(from), z)
				build.VPERMB(z, order, z)
				build.VGF2P8AFFINEQB(operand.U8(0), matrix, z, z)
				return z
			})
		})
}
