package main

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// transposeSquare reads a square of elements, a register to a row, and writes its columns. It moves src past its rows.
func transposeSquare(a *asm, dst, src, dstStride, srcStride neon.R, size int) {
	n := 16 / size
	rows := make([]neon.V, n)
	for i := range rows {
		rows[i] = a.Read(size, n, src.Step(srcStride))
	}
	for round := 1; round < n; round *= 2 {
		var next []neon.V
		for i := range n / 2 {
			next = append(next, a.Do("zip1", rows[i], rows[i+n/2]), a.Set(rows[i], "zip2", rows[i+n/2]))
			a.Free(rows[i+n/2])
		}
		rows = next
	}
	for _, row := range rows {
		a.Store(row, dst.Step(dstStride))
	}
	a.Free(rows...)
}

// eachStrip calls body with the start of each strip of the source, and of its place in the result. It may move both.
func eachStrip(a *asm, body func(dst, src, dstStride, srcStride neon.R, size int)) {
	dst, src, dstStride, srcStride, strips := a.Arg("dst"), a.Arg("src"), a.Arg("dstStride"), a.Arg("srcStride"), a.Arg("strips")
	bySize(a, func(size int) {
		a.Loop(strips, 1, func() {
			body(a.Copy(dst), a.Copy(src), dstStride, srcStride, size)
			a.Emit("ADD", dstStride.Up(neon.Log(16/size)), dst)
			a.Emit("ADD", imm(16), src)
		})
	})
}

func transposeKernels() {
	file.Func("transposeVector", "(dst, src *byte, dstStride, srcStride, n, strips, size int)",
		"transposes n tiles down each of some strips 16 bytes wide. A tile has 32/size rows.", func(a *asm) {
			eachStrip(a, func(dst, src, dstStride, srcStride neon.R, size int) {
				a.Loop(a.Arg("n"), 1, func() {
					if size >= 4 {
						transposeTile(a, dst, src, dstStride, srcStride, size)
						return
					}
					// The upper square is stored last, as a result row's garbage may be overwritten by the next row.
					lower := a.New("ADD", srcStride.Up(neon.Log(16/size)), src)
					transposeSquare(a, a.New("ADD", imm(16), dst), lower, dstStride, srcStride, size)
					transposeSquare(a, a.Copy(dst), src, dstStride, srcStride, size)
					a.Emit("MOVD", lower, src)
					a.Emit("ADD", imm(vector), dst)
				})
			})
		})
	file.Func("transposeHalvesVector", "(dst, src *byte, dstStride, srcStride, skip, strips, size int)",
		"transposes one tile in each strip, whose lower half starts skip rows down, and so may overlap the upper.", func(a *asm) {
			skip := a.Arg("skip")
			eachStrip(a, func(dst, src, dstStride, srcStride neon.R, size int) {
				transposeSquare(a, a.New("ADD", skip.Up(neon.Log(size)), dst), a.New("MADD", skip, src, srcStride), dstStride, srcStride, size)
				transposeSquare(a, dst, src, dstStride, srcStride, size)
			})
		})
	file.Func("transposeSquareVector", "(square *[64]uint64)", "transposes 64 by 64 bits in place.", transposeBits)
	file.Func("weaveVector", "(dst, src, orders *byte, n, dstGap, dstLane, srcGap, srcLane, k int)",
		"makes n steps that each shuffle k lanes into k others, twice over. The lanes are a gap apart, and the second set a lane after the first.", weave)
}

// transposeTile is for elements so large that a whole tile fits in registers. It moves dst and src past it.
func transposeTile(a *asm, dst, src, dstStride, srcStride neon.R, size int) {
	n := 16 / size
	columns := a.Fresh(size, 2*n*n).Each()
	for half := range 2 {
		rows := make([]neon.V, n)
		for i := range rows {
			rows[i] = a.Read(size, n, src.Step(srcStride))
		}
		if n == 4 {
			rows = []neon.V{a.Do("zip1", rows[0], rows[2]), a.Set(rows[0], "zip2", rows[2]), a.Do("zip1", rows[1], rows[3]), a.Set(rows[1], "zip2", rows[3])}
		}
		for i := range n {
			a.Into(columns[2*i+half], zips[i%2], rows[i/2], rows[i/2+n/2])
		}
	}
	to := a.Copy(dst)
	for column := range slices.Chunk(columns, 2) {
		a.Store(neon.Join(column...), to.Step(dstStride))
	}
	a.Emit("ADD", imm(vector), dst)
}

// transposeBits swaps the off-diagonal blocks at each scale: first between rows 4 or more apart, and then the rest.
func transposeBits(a *asm) {
	// swap exchanges blocks of some bits between the rows of low and high.
	swap := func(bits int, low, high *neon.V) {
		if bits >= 8 {
			first := a.Do("trn1", low.As(bits/8), *high)
			a.Into(high.As(bits/8), "trn2", *low, *high)
			a.Free(*low)
			*low = first
			return
		}
		a.Scope(func() {
			mask := a.All(1, map[int]uint64{1: 0x55, 2: 0x33, 4: 0x0f}[bits])
			down, up := a.Shift(a.Like(*low), "ushr", *low, bits), a.Shift(a.Like(*low), "shl", *high, bits)
			a.Into(*high, "bit", down, mask)
			a.Into(*low, "bif", up, mask)
		})
	}
	levels := func(rows []neon.V, least int) {
		for apart := len(rows) / 2; apart > 0; apart /= 2 {
			for i := range rows {
				if i&apart == 0 {
					swap(apart*least, &rows[i], &rows[i+apart])
				}
			}
		}
	}
	square := a.Arg("square")
	p := a.Copy(square)
	a.Loop(a.Copy(imm(2)), 1, func() {
		rows := make([]neon.V, 16)
		for i := range rows {
			rows[i] = a.Read(8, 2, p.At(32*i))
		}
		levels(rows, 4)
		for i, row := range rows {
			a.Store(row.As(8), p.At(32*i))
		}
		a.Emit("ADD", imm(16), p)
	})
	a.Loop(a.Copy(imm(8)), 1, func() {
		rows := a.LoadDealt(a.Fresh(8, 8), square.At(0))
		levels(rows.Each(), 1)
		a.StoreDealt(rows, square.Next())
	})
}

// weave first merges the k shuffles of each result, one for each lane, into one that picks from them all.
func weave(a *asm) {
	dst, src, orders, n := a.Arg("dst"), a.Arg("src"), a.Arg("orders"), a.New("LSL", imm(1), a.Arg("n"))
	dstGap, dstLane, srcGap, srcLane := a.Arg("dstGap"), a.Arg("dstLane"), a.Arg("srcGap"), a.Arg("srcLane")
	a.Choose(a.Arg("k"), []int{2, 3, 4, 5}, func(k int) {
		merged := a.Fresh(1, 16*k)
		for j, order := range merged.Each() {
			a.Load(order, orders.At(vector*k*j))
			for i := 1; i < k; i++ {
				a.Scope(func() {
					a.Set(order, "umin", a.Set(a.Read(1, 16, orders.At(vector*(k*j+i))), "add", a.All(1, uint64(16*i))))
				})
			}
		}
		a.Loop(n, 1, func() {
			lanes, from, to, order := a.Like(merged), a.Copy(src), a.Copy(dst), merged
			for _, lane := range lanes.Each() {
				a.Load(lane, from.Step(srcGap))
			}
			if k > 4 {
				order = a.Move(a.Like(merged), merged)
			}
			for _, lane := range a.Look(a.Like(merged), lanes, order).Each() {
				a.Store(lane, to.Step(dstGap))
			}
			a.Emit("ADD", srcLane, src)
			a.Emit("ADD", dstLane, dst)
		})
	})
}
