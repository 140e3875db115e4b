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

// general is a virtual or physical register.
type general interface {
	reg.Register
	reg.GP
}

func filterKernels() {
	// The positions are followed by those in the second half of a lane, and by room to read a whole lane.
	positions := table("positions", 2*256*8+8, func(i int) int { return nthBit(i/8%256, i%8) + i/2048%2*8 })
	places := table("places", 256*16, func(i int) int { return nthBit(i/16, i%16/2) * (1 - i%2) })
	pairs := table("pairs", 256*16, func(i int) int { return 2*nthBit(i/16, i%16/2) + i%2 })

	// eachByte calls step with each mask byte and its place in the unrolled loop, moves the argument
	// called packed past the elements marked, and calls next after each round. Each word of the mask is
	// read a round early, since a load may have to wait for the address of each earlier store.
	eachByte := func(name string, packed reg.Register, size int, step func(m general, i, count int), next func(count int)) {
		mask, word := arg("mask"), reg.RAX // whose second byte can be read alone
		build.MOVQ(at(mask, 0), word)
		unrolled(arg("n"), 8, func(count int) {
			following := build.GP64()
			if count == 8 {
				advance(mask, 8)
				build.MOVQ(at(mask, 0), following)
			}
			for i := range count {
				m := general(build.GP64())
				if i%2 == 0 {
					build.MOVBLZX(word.As8(), m.As32())
				} else {
					m = reg.RCX
					build.MOVBLZX(reg.AH, reg.ECX)
				}
				if i == 7 {
					build.MOVQ(following, word)
				} else if count == 1 || i%2 == 1 {
					build.SHRQ(operand.U8(8*min(count, 2)), word)
				}
				step(m, i, count)
				build.POPCNTQ(m, m)
				if size == 1 {
					build.ADDQ(m, packed)
				} else {
					build.LEAQ(indexed(packed, m, size, 0), packed)
				}
			}
			next(count)
		})
		build.SUBQ(arg(name), packed)
		build.Store(packed, build.ReturnIndex(0))
	}
	address := func(m operand.Mem) reg.Register {
		r := build.GP64()
		build.LEAQ(m, r)
		return r
	}

	kernel("compressVector", "(dst, src *byte, mask *uint64, n, size int) int",
		"filters by n bytes of mask, and returns the bytes kept. It may read a byte of mask more, and write 8 elements more.", func() {
			dst, src := arg("dst"), arg("src")
			single, double := address(positions), address(pairs)
			choose(arg("size"), sizes, func(size int) {
				lane := build.XMM()
				eachByte("dst", dst, size, func(m general, i, count int) {
					from := at(src, 8*size*i)
					y, order := build.YMM(), build.YMM()
					switch size {
					case 1:
						if count == 1 {
							build.VMOVQ(from, lane)
						} else if i%2 == 0 {
							build.VMOVDQU(from, lane)
						}
						build.VPSHUFB(indexed(single, m, 8, i%2*2048), lane, y.AsX())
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
			dst, single, double := arg("dst"), address(positions), address(places)
			choose(arg("size"), sizes[:3], func(size int) {
				base, eight := splat(arg("first"), size), constant(8, size)
				add := sized(size, build.VPADDB, build.VPADDW, build.VPADDD)
				eachByte("dst", dst, size, func(m general, _, _ int) {
					y, from := build.YMM(), indexed(single, m, 8, 0)
					switch size {
					case 1:
						build.VMOVQ(from, y.AsX())
						add(base.AsX(), y.AsX(), y.AsX())
						build.VMOVQ(y.AsX(), at(dst, 0))
					case 2:
						build.ADDL(m.As32(), m.As32())
						add(indexed(double, m, 8, 0), base.AsX(), y.AsX())
						build.VMOVDQU(y.AsX(), at(dst, 0))
					case 4:
						build.VPMOVZXBD(from, y)
						build.VMOVDQU(apply(add, base, y), at(dst, 0))
					}
					add(eight, base, base)
				}, func(int) {})
			})
		})

	// rank is how many bits of mask are below bit i, or negative if that is not set.
	rank := func(mask, i int) int {
		if mask>>i&1 == 0 {
			return -64
		}
		return bits.OnesCount(uint(mask & (1<<i - 1)))
	}
	ranks := table("ranks", 256*8, func(i int) int { return rank(i/8, i%8) })
	rankPairs := table("rankPairs", 256*16, func(i int) int { return 2*rank(i/16, i%16/2) + i%2 })
	kernel("expandVector", "(dst, src *byte, mask *uint64, n, size int) int",
		"undoes compressVector, and returns the bytes used. It may read a byte of mask more, and 8 elements more.", func() {
			dst, src := arg("dst"), arg("src")
			single, double := address(ranks), address(rankPairs)
			lanes := func(orders, to operand.Mem) {
				order := build.YMM()
				build.VPMOVSXBD(orders, order)
				y := apply(build.VPERMD, at(src, 0), order)
				build.VBLENDVPS(order, to, y, y)
				build.VMOVDQU(y, to)
			}
			choose(arg("size"), sizes, func(size int) {
				eachByte("src", src, size, func(m general, i, _ int) {
					switch to := at(dst, 8*size*i); size {
					case 1, 2:
						y, order, old := build.XMM(), build.XMM(), build.XMM()
						move, orders := sized(size, build.VMOVQ, build.VMOVDQU), indexed(single, m, 8, 0)
						if size == 2 {
							orders = indexed(double, address(indexed(m, m, 1, 0)), 8, 0)
						}
						move(orders, order)
						move(at(src, 0), y)
						move(to, old)
						build.VPSHUFB(order, y, y)
						build.VPBLENDVB(order, old, y, y)
						move(y, to)
					case 4:
						lanes(indexed(single, m, 8, 0), to)
					case 8:
						low := address(indexed(m, m, 1, 0))
						build.ANDQ(operand.U8(30), low)
						lanes(indexed(double, low, 8, 0), to)
						build.POPCNTQ(low, low)
						build.LEAQ(indexed(src, low, 8, 0), src)
						build.SHRQ(operand.U8(4), m)
						lanes(indexed(double, address(indexed(m, m, 1, 0)), 8, 0), to.Offset(32))
					}
				}, func(count int) { advance(dst, 8*size*count) })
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
