package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// rowWalker returns a function that gives each row in turn, from start.
func rowWalker(start, stride reg.Register) func() operand.Mem {
	p, i := build.GP64(), -1
	build.MOVQ(start, p)
	return func() operand.Mem {
		i++
		if i%2 == 1 {
			return indexed(p, stride, 1, 0)
		}
		if i > 0 {
			build.LEAQ(indexed(p, stride, 2, 0), p)
		}
		return at(p, 0)
	}
}

// transposeLanes transposes the square of elements in each lane of rows.
func transposeLanes(size int, rows []reg.VecVirtual) []reg.VecVirtual {
	n := len(rows)
	for round := 1; round < n; round *= 2 {
		next := make([]reg.VecVirtual, n)
		for i := range n / 2 {
			next[2*i], next[2*i+1] = interleave(size, rows[i], rows[i+n/2])
		}
		rows = next
	}
	return rows
}

func transposeKernels() {
	kernel("transposeVector", "(dst, src *byte, dstStride, srcStride, n, strips, size int)",
		"transposes n tiles down each of some strips 16 bytes wide. A tile has 32/size rows.", func() {
			dstStrip, srcStrip, dstStride, srcStride := arg("dst"), arg("src"), arg("dstStride"), arg("srcStride")
			choose(arg("size"), sizes, func(size int) {
				half := build.GP64()
				build.IMUL3Q(operand.U32(16/size), srcStride, half)
				countDown(arg("strips"), 1, func() {
					dst, src, step := build.GP64(), build.GP64(), build.GP64()
					build.MOVQ(dstStrip, dst)
					build.MOVQ(srcStrip, src)
					build.IMUL3Q(operand.U32(16/size), dstStride, step)
					build.ADDQ(step, dstStrip)
					advance(srcStrip, 16)
					countDown(arg("n"), 1, func() {
						transposeTile(dst, src, dstStride, srcStride, half, size, func(y reg.VecVirtual, to operand.Mem) { build.VMOVDQU(y, to) })
						build.LEAQ(indexed(src, half, 2, 0), src)
						advance(dst, 32)
					})
				})
			})
		})
	kernel("transposeHalvesVector", "(dst, src *byte, dstStride, srcStride, skip, strips, size int)",
		"transposes one tile in each strip, whose lower half starts skip rows down, and so may overlap the upper.", func() {
			dst, src, dstStride, srcStride, skip := arg("dst"), arg("src"), arg("dstStride"), arg("srcStride"), arg("skip")
			half := build.GP64()
			build.MOVQ(skip, half)
			build.IMULQ(srcStride, half)
			choose(arg("size"), sizes, func(size int) {
				step := build.GP64()
				build.IMUL3Q(operand.U32(16/size), dstStride, step)
				countDown(arg("strips"), 1, func() {
					transposeTile(dst, src, dstStride, srcStride, half, size, func(y reg.VecVirtual, to operand.Mem) {
						row := build.GP64()
						build.LEAQ(to, row)
						build.VMOVDQU(y.AsX(), at(row, 0))
						build.VEXTRACTI128(operand.U8(1), y, indexed(row, skip, size, 0))
					})
					build.ADDQ(step, dst)
					advance(src, 16)
				})
			})
		})
	transposeSquare()
	weave()
}

// transposeTile finds the lower half of its rows half bytes after src.
func transposeTile(dst, src, dstStride, srcStride, half reg.Register, size int, store func(reg.VecVirtual, operand.Mem)) {
	output := rowWalker(dst, dstStride)
	// Sixteen rows of bytes would not fit in registers, so they go
	// as eight rows of pairs, once for each half of the strip.
	for pass := range max(1, 2/size) {
		lower := build.GP64()
		build.LEAQ(indexed(src, half, 1, 0), lower)
		top, bottom := rowWalker(src, srcStride), rowWalker(lower, srcStride)
		row := func() reg.VecVirtual { return loadPair(top(), bottom()) }
		rows := make([]reg.VecVirtual, min(8, 16/size))
		for i := range rows {
			if rows[i] = row(); size == 1 {
				rows[i] = unpack(1, pass, rows[i], row())
			}
		}
		for _, y := range transposeLanes(max(2, size), rows) {
			store(y, output())
		}
	}
}

func transposeSquare() {
	masks := table("checkers", 6*8, func(i int) int {
		b := 0
		for j := range 8 {
			b |= (^(i%8*8 + j) >> (i / 8) & 1) << j
		}
		return b
	})
	kernel("transposeSquareVector", "(square *[64]uint64)", "transposes 64 by 64 bits in place.", func() {
		square := arg("square")
		// swap exchanges the off-diagonal blocks, 1<<level bits wide, between a and b.
		swap := func(level int, a, b reg.VecVirtual) {
			mask, by := build.YMM(), operand.U8(1<<level)
			build.VPBROADCASTQ(masks.Offset(8*level), mask)
			t := apply(three(build.VPAND), mask, apply(three(build.VPXOR), b, apply(build.VPSRLQ, by, a)))
			build.VPXOR(t, b, b)
			build.VPXOR(apply(build.VPSLLQ, by, t), a, a)
		}
		crossLanes := func(a, b reg.VecVirtual) (low, high reg.VecVirtual) {
			low, high = build.YMM(), build.YMM()
			build.VPERM2I128(operand.U8(0x20), b, a, low)
			build.VPERM2I128(operand.U8(0x31), b, a, high)
			return low, high
		}
		// Each pass takes four vectors that are step bytes apart through two levels.
		for _, pass := range []struct{ level, step, next int }{{4, 128, 32}, {2, 32, 128}} {
			p, n := build.GP64(), build.GP64()
			build.MOVQ(square, p)
			build.MOVQ(operand.U32(4), n)
			countDown(n, 1, func() {
				var y [4]reg.VecVirtual
				for i := range y {
					y[i] = load(at(p, i*pass.step))
				}
				for i := range 2 {
					swap(pass.level+1, y[i], y[i+2])
				}
				for i := 0; i < 4; i += 2 {
					swap(pass.level, y[i], y[i+1])
					if pass.level == 2 {
						a, b := crossLanes(y[i], y[i+1])
						swap(1, a, b)
						a, b = interleave(8, a, b)
						swap(0, a, b)
						y[i], y[i+1] = crossLanes(interleave(8, a, b))
					}
				}
				for i := range y {
					build.VMOVDQU(y[i], at(p, i*pass.step))
				}
				advance(p, pass.next)
			})
		}
	})
}

func weave() {
	kernel("weaveVector", "(dst, src, orders *byte, n, dstGap, dstLane, srcGap, srcLane, k int)",
		"makes n steps that each shuffle k lanes into k others, twice over. The lanes are a gap apart, and the second set a lane after the first.", func() {
			dst, src, orders := arg("dst"), arg("src"), arg("orders")
			dstGap, dstLane, srcGap, srcLane := arg("dstGap"), arg("dstLane"), arg("srcGap"), arg("srcLane")
			choose(arg("k"), []int{2, 3, 4, 5}, func(k int) {
				countDown(arg("n"), 1, func() {
					p, lanes := build.GP64(), make([]reg.VecVirtual, k)
					build.MOVQ(src, p)
					for i := range lanes {
						lanes[i] = loadPair(at(p, 0), indexed(p, srcLane, 1, 0))
						build.ADDQ(srcGap, p)
					}
					build.MOVQ(dst, p)
					for j := range k {
						y := apply(build.VPSHUFB, at(orders, 32*k*j), lanes[0])
						for i := 1; i < k; i++ {
							build.VPOR(apply(build.VPSHUFB, at(orders, 32*(k*j+i)), lanes[i]), y, y)
						}
						build.VMOVDQU(y.AsX(), at(p, 0))
						build.VEXTRACTI128(operand.U8(1), y, indexed(p, dstLane, 1, 0))
						build.ADDQ(dstGap, p)
					}
					build.LEAQ(indexed(src, srcLane, 2, 0), src)
					build.LEAQ(indexed(dst, dstLane, 2, 0), dst)
				})
			})
		})
}
