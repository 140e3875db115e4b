package main

import (
	"math/bits"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// total is one accumulator of a fold.
type total struct {
	slot  int    // where the kernel leaves it
	merge string // the instruction that joins two
	size  int    // of its lanes
	// seeded totals start with the first element, and others with zero.
	seeded bool
	// term returns what a vector of elements contributes, without changing it. It is nil for the vector itself.
	term func(e *emitter, x vec) vec
	// bulk, unless it is nil, takes leading elements in a quicker way, and returns their total.
	bulk func(e *emitter) vec
}

// fold keeps several sets of totals, so that no instruction waits for the last.
func fold(name string, op elem.Op, t elem.Type, totals ...total) {
	define(name, key{op, elem.U64, elem.Scalar, t}, func(e *emitter) {
		sets := make([][]vec, min(4, 8/len(totals)))
		for i := range sets {
			for _, total := range totals {
				if i == 0 && total.bulk != nil {
					sets[i] = e.scope(func() []vec { return []vec{total.bulk(e)} })
				} else if total.seeded {
					sets[i] = append(sets[i], e.do("VPBROADCAST"+suffix(t.Size()), fixed{operand.Mem{Base: xPointer}}))
				} else {
					sets[i] = append(sets[i], e.zero())
				}
			}
		}
		take := func(set []vec, load func() vec) {
			e.scope(func() []vec {
				x := load()
				for j, total := range totals {
					term := x
					if total.term != nil {
						term = total.term(e, x)
					}
					e.into(set[j], total.merge, term, set[j]) // a NaN term leaves an extreme as it is
				}
				return nil
			})
		}
		body := func(pieces []piece) {
			for i, p := range pieces {
				take(sets[i%len(sets)], func() vec { return e.load(p, p.at(xPointer, t), t, t) })
			}
		}
		if lanes := e.bytes / t.Size(); totals[0].seeded {
			e.loop(4*lanes, func() { body(run(lanes, 4)) })
			e.loop(lanes, func() { body(run(lanes, 1)) })
			e.repeatingTail(lanes, func(load func() vec) { take(sets[0], load) })
		} else {
			e.sweep(lanes, 4, body)
		}
		for j, total := range totals {
			for _, set := range sets[1:] {
				e.set(sets[0][j], total.merge, set[j])
			}
			e.across(sets[0][j], total)
			emit("VMOVQ", sets[0][j].low(), operand.Mem{Base: dstPointer, Disp: 8 * total.slot})
		}
	})
}

// repeatingTail is tail for a fold that does not mind meeting an element twice, but must meet no others.
func (e *emitter) repeatingTail(lanes int, take func(load func() vec)) {
	short := e.label("short")
	emit("CMPQ", count, imm(lanes))
	jump("JLT", short)
	emit("LEAQ", operand.Mem{Base: count, Disp: -lanes}, index)
	take(func() vec { return e.do("VMOVDQU", fixed{piece{}.at(xPointer, e.x)}) })
	emit("MOVQ", count, index)
	build.Label(short)
	e.loop(1, func() {
		take(func() vec { return e.do("VPBROADCAST"+suffix(e.x.Size()), fixed{piece{}.at(xPointer, e.x)}) })
	})
}

// across merges v's lanes, and leaves the result in each of the low ones.
func (e *emitter) across(v vec, t total) {
	e.scope(func() []vec {
		other := e.fresh()
		for half := e.bytes / 2; half >= t.size; half /= 2 {
			switch half {
			case 32:
				emit("VEXTRACTI64X4", imm(1), e.full(v), other.sized(32))
			case 16:
				emit("VEXTRACTI128", imm(1), v.sized(32), other.low())
			default:
				emit("VPSHUFB", lanes(1, func(i int) uint64 { return uint64(i%16 ^ half) }).in(e), v.low(), other.low())
			}
			emit(t.merge, other.sized(half), v.sized(half), v.sized(half))
		}
		return nil
	})
}

func folds() {
	pairs := func(e *emitter, x vec) vec { return e.do("VPMADDWD", x, all(2, 1)) }
	fold("sum", elem.SumOf, elem.I8, total{merge: "VPADDD", size: 4, bulk: sumBytes, term: func(e *emitter, x vec) vec {
		return pairs(e, e.set(e.do("VMOVDQU", all(1, 1)), "VPMADDUBSW", x))
	}})
	fold("sum", elem.SumOf, elem.I16, total{merge: "VPADDD", size: 4, term: pairs})
	fold("sum", elem.SumOf, elem.I32, total{merge: "VPADDD", size: 4},
		total{slot: 1, merge: "VPADDD", size: 4, term: func(e *emitter, x vec) vec { return e.do("VPSRAD", x, by(16)) }})
	fold("count", elem.SumOf, elem.U64, total{merge: "VPADDQ", size: 8, term: onesInWords, bulk: countByAdders})
	fold("xor", elem.XorOf, elem.U64, total{merge: "VXORPD", size: 8})
	fold("fractions", elem.FractionsOf, elem.F64, total{merge: "VPOR", size: 8, term: func(e *emitter, x vec) vec {
		whole := e.narrow(x, elem.F64, elem.I32)
		return e.set(e.widen(whole, whole.sized(e.bytes/2), elem.I32, elem.F64), "VSUBPD", x)
	}})
	for t := elem.I8; t <= elem.U16; t++ {
		least := total{slot: 0, merge: typed("MIN", t), size: t.Size(), seeded: true}
		most := total{slot: 1, merge: typed("MAX", t), size: t.Size(), seeded: true}
		var sum []total
		if t == elem.F64 {
			sum = []total{{slot: 2, merge: "VADDPD", size: 8}}
		}
		fold("bounds", elem.BoundsOf, t, append([]total{least, most}, sum...)...)
		if t <= elem.F64 {
			fold("least", elem.LeastOf, t, append([]total{least}, sum...)...)
			fold("greatest", elem.GreatestOf, t, most)
		}
	}
	alias(key{elem.BoundsOf, elem.U64, elem.Scalar, elem.U32}, key{elem.BoundsOf, elem.U64, elem.Scalar, elem.I32})
}

// sumBytes adds eight vectors in 16 bits before it widens them.
func sumBytes(e *emitter) vec {
	sum, ones := e.zero(), e.do("VMOVDQU", all(1, 1))
	e.loop(8*e.bytes, func() {
		var parts []vec
		for _, p := range run(e.bytes, 8) {
			parts = append(parts, e.do("VPMADDUBSW", ones, fixed{p.at(xPointer, e.x)}))
		}
		for ; len(parts) > 1; parts = parts[2:] {
			parts = append(parts, e.set(parts[0], "VPADDW", parts[1]))
		}
		e.set(sum, "VPADDD", e.set(parts[0], "VPMADDWD", all(2, 1)))
	})
	return sum
}

// countByAdders is Harley and Seal's count: carry-save adders leave one vector in eight to be counted.
// Meanwhile the scalar units count a few more words. They do all of a short list.
func countByAdders(e *emitter) vec {
	const vectors, words = 8, 8
	scalars := func(from, n int) {
		for i := range n {
			ones := []reg.GPPhysical{reg.R10, reg.R11}[i%2]
			emit("POPCNTQ", piece{offset: from + i}.at(xPointer, e.x), ones)
			emit("ADDQ", ones, reg.R9)
		}
	}
	long := e.label("long")
	emit("XORL", reg.R9L, reg.R9L)
	emit("CMPQ", count, imm(48))
	jump("JGE", long)
	e.loop(4, func() { scalars(0, 4) })
	e.loop(1, func() { scalars(0, 1) })
	emit("MOVQ", reg.R9, operand.Mem{Base: dstPointer})
	build.Store(index, build.ReturnIndex(0))
	build.RET()
	build.Label(long)
	sum := e.zero()
	if e.wide {
		return sum
	}
	levels := []vec{e.zero(), e.zero(), e.zero()}
	// carries adds the vectors of some pieces into the levels below their number, and returns the overflow.
	var carries func(pieces []piece) vec
	carries = func(pieces []piece) vec {
		return e.scope(func() []vec {
			var a vec
			var b source
			if half := len(pieces) / 2; half == 1 {
				a, b = e.load(pieces[0], pieces[0].at(xPointer, e.x), e.x, e.x), fixed{pieces[1].at(xPointer, e.x)}
			} else {
				a, b = carries(pieces[:half]), carries(pieces[half:])
			}
			level, odd := levels[bits.Len(uint(len(pieces)))-2], e.do("VPXOR", a, b)
			e.set(e.set(a, "VPAND", b), "VPOR", e.do("VPAND", odd, level))
			e.set(level, "VPXOR", odd)
			return []vec{a}
		})[0]
	}
	e.loop(4*vectors+words, func() {
		e.set(sum, "VPADDQ", onesInWords(e, carries(run(4, vectors))))
		scalars(4*vectors, words)
	})
	for _, level := range slices.Backward(levels) {
		e.scope(func() []vec { e.set(e.set(sum, "VPADDQ", sum), "VPADDQ", onesInWords(e, level)); return nil })
	}
	emit("VMOVQ", reg.R9, levels[0].low())
	e.set(sum, "VPADDQ", levels[0])
	return sum
}

func onesInWords(e *emitter, x vec) vec {
	if e.wide {
		return e.do("VPOPCNTQ", x)
	}
	table := e.do("VMOVDQU", lanes(1, func(i int) uint64 { return uint64(bits.OnesCount(uint(i % 16))) }))
	low, high := e.do("VPAND", x, all(1, 15)), e.set(e.do("VPSRLW", x, by(4)), "VPAND", all(1, 15))
	return e.set(e.set(e.into(low, "VPSHUFB", table, low), "VPADDB", e.into(high, "VPSHUFB", table, high)), "VPSADBW", all(1, 0))
}

// rows defines the kernels behind elem.FoldRows and elem.AddProducts.
func rows() {
	for _, t := range numbers {
		define("rowsMin", key{elem.RowsMin, t, elem.U64, t}, downColumns(elem.Min))
		define("rowsMax", key{elem.RowsMax, t, elem.U64, t}, downColumns(elem.Max))
		for dst := t; dst <= elem.F64; dst++ {
			define("rowsAdd", key{elem.RowsAdd, dst, elem.U64, t}, downColumns(elem.Add))
		}
	}
	define("tile", key{elem.Tile, elem.F64, elem.F64, elem.F64}, tile)
}

// downColumns has the last row in x. w points to the number of rows, the bytes from one to the next,
// and those from a row to its place in the next band, or 0 if that need not be fetched early.
func downColumns(op elem.Op) func(*emitter) {
	return func(e *emitter) {
		row, left, stride := reg.R9, reg.R10, reg.R11
		ahead := reg.R12
		emit("MOVQ", operand.Mem{Base: wPointer, Disp: 8}, stride)
		emit("MOVQ", operand.Mem{Base: wPointer, Disp: 16}, ahead)
		e.sweep(e.bytes/e.dst.Size(), 6, func(pieces []piece) {
			var totals []vec
			for _, p := range pieces {
				totals = append(totals, e.load(p, p.at(dstPointer, e.dst), e.dst, e.dst))
			}
			emit("LEAQ", piece{}.at(xPointer, e.x), row)
			emit("MOVQ", operand.Mem{Base: wPointer}, left)
			next := e.label("row")
			build.Label(next)
			for i, p := range pieces {
				x := e.load(p, operand.Mem{Base: row, Disp: p.offset * e.x.Size()}, e.x, e.dst)
				e.combine(totals[i], op, e.dst, x, totals[i])
			}
			advance := func() {
				emit("SUBQ", stride, row)
				emit("DECQ", left)
				jump("JNE", next)
			}
			if size, end := len(pieces)*pieces[0].count*e.x.Size(), e.label("end"); size >= 32 {
				fetch := e.label("fetch")
				emit("TESTQ", ahead, ahead)
				jump("JNE", fetch)
				advance()
				jump("JMP", end)
				build.Label(fetch)
				for at := 0; at+32 <= size; at += 64 {
					emit("PREFETCHT0", operand.Mem{Base: row, Index: ahead, Scale: 1, Disp: at})
				}
				advance()
				build.Label(end)
			} else {
				advance()
			}
			for i, p := range pieces {
				e.store(p, p.at(dstPointer, e.dst), totals[i], e.dst)
			}
		})
	}
}

// tile keeps two vectors of each row in registers, so AVX2 makes two passes.
func tile(e *emitter) {
	w, x, left := reg.R9, reg.R10, reg.R11
	for first := 0; first < 8*elem.TileColumns; first += 2 * e.bytes {
		e.scope(func() []vec {
			cell := func(i int) operand.Mem {
				return operand.Mem{Base: dstPointer, Disp: i/2*8*elem.TileColumns + first + i%2*e.bytes}
			}
			var sums [2 * elem.TileRows]vec
			for i := range sums {
				sums[i] = e.do("VMOVUPD", fixed{cell(i)})
			}
			emit("MOVQ", wPointer, w)
			emit("MOVQ", xPointer, x)
			emit("MOVQ", count, left)
			next := e.label("product")
			build.Label(next)
			at := operand.Mem{Base: x, Disp: first}
			low, high := e.do("VMOVUPD", fixed{at}), e.do("VMOVUPD", fixed{at.Offset(e.bytes)})
			factor, product := e.fresh(), e.fresh()
			for i := range elem.TileRows {
				e.into(factor, "VBROADCASTSD", fixed{operand.Mem{Base: w, Disp: 8 * i}})
				e.set(sums[2*i], "VADDPD", e.into(product, "VMULPD", factor, low))
				e.set(sums[2*i+1], "VADDPD", e.set(factor, "VMULPD", high))
			}
			emit("ADDQ", imm(8*elem.TileRows), w)
			emit("ADDQ", imm(8*elem.TileColumns), x)
			emit("DECQ", left)
			jump("JNE", next)
			for i, sum := range sums {
				emit("VMOVUPD", e.full(sum), cell(i))
			}
			return nil
		})
	}
}
