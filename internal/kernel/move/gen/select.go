package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachChecked calls step for each 32 indices, until one is above the argument
// last as an unsigned number, and returns from the kernel how many were left.
func eachChecked(index reg.Register, indexSize int, step func()) {
	n, last := arg("n"), splat(arg("last"), indexSize)
	top, done := label("loop"), label("done")
	place(top)
	build.CMPQ(n, operand.U8(32))
	build.JL(done)
	highest := last
	for i := range indexSize {
		highest = apply(sized(indexSize, build.VPMAXUB, build.VPMAXUW, build.VPMAXUD), at(index, 32*i), highest)
	}
	over := apply(three(build.VPXOR), last, highest)
	build.VPTEST(over, over)
	build.JNE(done)
	step()
	advance(index, 32*indexSize)
	advance(n, -32)
	build.JMP(top)
	place(done)
	build.Store(n, build.ReturnIndex(0))
}

func widened(indexSize int, from operand.Mem) reg.VecVirtual {
	y := build.YMM()
	sized(indexSize, build.VPMOVZXBD, build.VPMOVZXWD, func(o ...operand.Op) { build.VMOVDQU(o[0], o[1]) })(from, y)
	return y
}

func selectKernels() {
	// Plain loads are used for whole elements: gather instructions are no faster
	// on AMD, and are several times slower on Intel with current microcode.
	kernel("selectVector", "(dst, src, index *byte, n, last, indexSize, size int) int",
		"selects until an index is outside 0 to last, and returns how many indices are left.", func() {
			dst, src, index := arg("dst"), arg("src"), arg("index")
			choose(arg("indexSize"), sizes[:3], func(indexSize int) {
				choose(arg("size"), sizes, func(size int) {
					eachChecked(index, indexSize, func() {
						for i := range 32 {
							r := build.GP64()
							loadUnsigned(indexSize, at(index, i*indexSize), r)
							loadUnsigned(size, indexed(src, r, size, 0), r)
							part := sized(size, r.As8(), r.As16(), r.As32(), r.As64())
							sized(size, build.MOVB, build.MOVW, build.MOVL, build.MOVQ)(part, at(dst, i*size))
						}
						advance(dst, 32*size)
					})
				})
			})
		})

	kernel("permuteVector", "(dst, src, order *byte, width, span, rows int) int",
		"makes rows of width bytes from those that order picks in rows of span. Both are 16 or more. It returns 0 if order is in range.", permute)

	kernel("selectBitsVector", "(dst, src *uint64, index *byte, n, last, indexSize int) int",
		"is selectVector for bits.", func() {
			dst, src, index, low := arg("dst"), arg("src"), arg("index"), constant(31, 4)
			choose(arg("indexSize"), sizes[:3], func(indexSize int) {
				eachChecked(index, indexSize, func() {
					for i := range 4 {
						where := widened(indexSize, at(index, 8*i*indexSize))
						all, words, r := apply(build.VPCMPEQD, low, low), apply(three(build.VPXOR), low, low), build.GP32()
						build.VPGATHERDD(all, indexed(src, apply(build.VPSRLD, operand.U8(5), where), 4, 0), words)
						build.VMOVMSKPS(apply(build.VPSLLVD, apply(three(build.VPANDN), low, where), words), r)
						build.MOVB(r.As8(), at(dst, i))
					}
					advance(dst, 4)
				})
			})
		})

	kernel("lookupLongVector", "(dst *byte, table *[128]byte, index *int8, n, last int) int", "is lookupVector for more bytes.", lookupLong)

	powers := table("powers", 16, func(i int) int { return 1 << (i % 8) })
	kernel("lookupVector", "(dst *byte, table *[32]byte, index *int8, n, last, size int) int",
		"is selectVector from a table in registers. Size 0 means bits, and size 2 has the low bytes first.", func() {
			dst, src, index := arg("dst"), arg("table"), arg("index")
			choose(arg("size"), []int{1, 0, 2, 4, 8}, func(size int) {
				lookup(dst, src, index, size, powers)
			})
		})
}

// lookupLong selects from 128 bytes. A shuffle gives zero for a negative index, so
// lane k of the table, less the lane before it, counts for each index from 16×k up.
func lookupLong() {
	dst, src, index, sixteen := arg("dst"), arg("table"), arg("index"), constant(16, 1)
	var lanes []reg.VecVirtual
	for k := range 8 {
		y := loadLanes(at(src, 16*k))
		if k > 0 {
			build.VPXOR(loadLanes(at(src, 16*k-16)), y, y)
		}
		lanes = append(lanes, y)
	}
	eachChecked(index, 1, func() {
		where := load(at(index, 0))
		y := apply(build.VPSHUFB, where, lanes[0])
		for _, lane := range lanes[1:] {
			build.VPSUBB(sixteen, where, where)
			build.VPXOR(apply(build.VPSHUFB, where, lane), y, y)
		}
		build.VMOVDQU(y, at(dst, 0))
		advance(dst, 32)
	})
}

func lookup(dst, src, index reg.Register, size int, powers operand.Mem) {
	var step func()
	switch size {
	case 0:
		bytes, bit, nibble := loadLanes(at(src, 0)), loadLanes(powers), constant(15, 1)
		step = func() {
			where, r := load(at(index, 0)), build.GP32()
			which := apply(three(build.VPAND), nibble, apply(build.VPSRLW, operand.U8(3), where))
			want := apply(build.VPSHUFB, where, bit)
			got := apply(three(build.VPAND), want, apply(build.VPSHUFB, which, bytes))
			build.VPMOVMSKB(apply(build.VPCMPEQB, want, got), r)
			build.MOVL(r, at(dst, 0))
		}
	case 1, 2:
		first, second := loadLanes(at(src, 0)), loadLanes(at(src, 16))
		step = func() {
			where := load(at(index, 0))
			a, b := apply(build.VPSHUFB, where, first), apply(build.VPSHUFB, where, second)
			if size == 2 {
				storeZipped(dst, 1, a, b)
				return
			}
			build.VPBLENDVB(apply(build.VPSLLW, operand.U8(3), where), b, a, a)
			build.VMOVDQU(a, at(dst, 0))
		}
	case 4:
		all := load(at(src, 0))
		step = func() {
			for i := range 4 {
				build.VMOVDQU(apply(build.VPERMD, all, widened(1, at(index, 8*i))), at(dst, 32*i))
			}
		}
	case 8:
		all, odd := load(at(src, 0)), apply(build.VPSLLQ, operand.U8(32), constant(1, 8))
		step = func() {
			for i := range 8 {
				where := build.YMM()
				build.VPMOVZXBQ(at(index, 4*i), where)
				where = apply(build.VPSHUFD, operand.U8(0xa0), apply(build.VPADDD, where, where))
				build.VMOVDQU(apply(build.VPERMD, all, apply(build.VPADDD, odd, where)), at(dst, 32*i))
			}
		}
	}
	eachChecked(index, 1, func() {
		step()
		advance(dst, max(4, 32*size))
	})
}

func loadUnsigned(size int, from operand.Mem, r reg.GPVirtual) {
	if size == 8 {
		build.MOVQ(from, r)
		return
	}
	sized(size, build.MOVBLZX, build.MOVWLZX, build.MOVL)(from, r.As32())
}

// permute looks up 32 bytes of order at a time in each 16 of a row. The last of each is moved back to end at the edge.
func permute() {
	dst, src, order, width, span, rows := arg("dst"), arg("src"), arg("order"), arg("width"), arg("span"), arg("rows")
	lastPart, lastTable := build.GP64(), build.GP64()
	build.LEAQ(at(width, -16), lastPart)
	build.LEAQ(at(span, -16), lastTable)
	lastStart, sixteen, bias, highest := splat(lastTable, 1), constant(16, 1), constant(0x70, 1), constant(0, 1)
	// With the bias, an index outside a table has its top bit set, and picks 0.
	lookUp := func(table operand.Mem, index reg.VecVirtual) reg.VecVirtual {
		return apply(build.VPSHUFB, apply(build.VPADDUSB, bias, index), loadLanes(table))
	}
	low, high, table := build.GP64(), build.GP64(), build.GP64()
	eachRow, eachPart, eachTable, looked := label("row"), label("part"), label("table"), label("looked")
	place(eachRow)
	build.XORQ(low, low)
	place(eachPart)
	build.LEAQ(at(low, 16), high)
	for _, r := range []reg.Register{low, high} {
		build.CMPQ(r, lastPart)
		build.CMOVQGT(lastPart, r)
	}
	index := loadPair(indexed(order, low, 1, 0), indexed(order, high, 1, 0))
	build.VPMAXUB(index, highest, highest)
	out := lookUp(indexed(src, lastTable, 1, 0), apply(build.VPSUBB, lastStart, index))
	build.XORQ(table, table)
	place(eachTable)
	build.CMPQ(table, lastTable)
	build.JGE(looked)
	build.VPOR(lookUp(indexed(src, table, 1, 0), index), out, out)
	build.VPSUBB(sixteen, index, index)
	advance(table, 16)
	build.JMP(eachTable)
	place(looked)
	build.VMOVDQU(out.AsX(), indexed(dst, low, 1, 0))
	build.VEXTRACTI128(operand.U8(1), out, indexed(dst, high, 1, 0))
	build.LEAQ(at(high, 16), low)
	build.CMPQ(high, lastPart)
	build.JL(eachPart)
	build.ADDQ(width, dst)
	build.ADDQ(span, src)
	build.DECQ(rows)
	build.JNZ(eachRow)
	build.DECQ(span)
	excess, marks := apply(build.VPSUBUSB, splat(span, 1), highest), build.GP64()
	build.VPMOVMSKB(apply(build.VPADDUSB, constant(0x7f, 1), excess), marks.As32())
	build.Store(marks, build.ReturnIndex(0))
}
