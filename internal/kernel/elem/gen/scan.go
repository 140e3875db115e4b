package main

import (
	"encoding/binary"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// The scans do whole vectors only, and but for parity have no AVX-512 forms. Each vector is
// scanned apart from the others, so that only one instruction waits for the carry.

const carry vec = 0

func scans() {
	for _, src := range integers {
		for dst := src; dst <= elem.I32; dst++ {
			if dst > elem.I8 {
				defineAVX2("scanAdd", key{elem.ScanAdd, dst, elem.Scalar, src}, scanSums)
			}
		}
		defineAVX2("scanAdd", key{elem.ScanAdd, src, elem.Scalar, elem.Bit}, scanCounts)
		defineAVX2("scanMin", key{elem.ScanMin, src, elem.Scalar, src}, scanExtremes(typed("MIN", src)))
		defineAVX2("scanMax", key{elem.ScanMax, src, elem.Scalar, src}, scanExtremes(typed("MAX", src)))
	}
	defineAVX2("scanMin", key{elem.ScanMin, elem.F64, elem.Scalar, elem.F64}, scanDoubles(elem.Min))
	defineAVX2("scanMax", key{elem.ScanMax, elem.F64, elem.Scalar, elem.F64}, scanDoubles(elem.Max))
	define("scanXor", key{elem.ScanXor, elem.U64, elem.Scalar, elem.U64}, scanParity)
}

// inHalves scans each half of v in place, shifting in zeros or else repeating lanes.
func (e *emitter) inHalves(v vec, opcode string, size int, zeros bool) {
	moved := e.fresh()
	for step := size; step < 16; step *= 2 {
		if zeros {
			e.into(moved, "VPSLLDQ", v, by(step))
		} else {
			e.into(moved, "VPSHUFB", v, lanes(1, func(i int) uint64 { return uint64(max(i%16-step, i%size)) }))
		}
		e.set(v, opcode, moved)
	}
}

// prefixes scans v in place, taking in the carry and then updating it.
func (e *emitter) prefixes(v vec, opcode string, size int, zeros bool) {
	e.inHalves(v, opcode, size, zeros)
	lasts := e.do("VPSHUFB", v, lanes(1, func(i int) uint64 { return uint64(16 - size + i%size) }))
	swapped := e.do("VPERM2I128", lasts, lasts, by(1))
	lower := v
	if zeros {
		lower = e.zero()
	}
	e.set(e.set(v, opcode, e.do("VPBLENDD", lower, swapped, by(0xf0))), opcode, carry)
	e.set(carry, opcode, e.set(lasts, opcode, swapped))
}

func (e *emitter) leave() { e.stop("JMP") }

func scanSums(e *emitter) {
	size := e.dst.Size()
	e.scalar(carry, e.dst)
	p := run(32/size, 1)[0]
	e.loop(p.count, func() {
		x := e.load(p, p.at(xPointer, e.x), e.x, e.dst)
		r := e.do("VMOVDQU", x)
		e.prefixes(r, typed("ADD", e.dst), size, true)
		// A sum overflowed if its sign is not that of x, and not that of the one before.
		before := e.do(typed("SUB", e.dst), r, x)
		mapping{lane: e.dst, fault: signBits(size)}.check(e, e.set(e.set(before, "VPXOR", r), "VPAND", e.set(x, "VPXOR", r)), p)
		e.store(p, p.at(dstPointer, e.dst), r, e.dst)
	})
	e.leave()
}

// scanCounts scans 32 booleans as bytes. The results are known to fit.
func scanCounts(e *emitter) {
	size := e.dst.Size()
	e.scalar(carry, e.dst)
	e.loop(32, func() {
		v := e.bitLanes(e.do("VPBROADCASTD", fixed{operand.Mem{Base: xPointer}}), 0, elem.I8)
		e.inHalves(v, "VPADDB", 1, true)
		lasts := e.do("VPSHUFB", v, all(1, 15))
		e.set(v, "VPADDB", e.set(lasts, "VPERM2I128", lasts, by(8)))
		upper := e.fresh()
		emit("VEXTRACTI128", imm(1), e.full(v), upper.low())
		for _, p := range run(32/size, size) {
			part := []vec{v, upper}[p.offset/16]
			if p.offset%16 != 0 {
				emit("VPSRLDQ", imm(8), part.low(), part.low())
			}
			if size > 1 {
				part = e.widen(e.fresh(), part.low(), elem.U8, e.dst)
			}
			e.store(p, p.at(dstPointer, e.dst), e.set(part, typed("ADD", e.dst), carry), e.dst)
		}
		emit("POPCNTL", operand.Mem{Base: xPointer}, reg.R9L)
		e.set(carry, typed("ADD", e.dst), e.spreadRegister(upper, reg.R9, size))
		emit("ADDQ", imm(4), xPointer)
	})
	e.leave()
}

// scanExtremes first sees whether four vectors leave the carry as it is, as most do.
func scanExtremes(opcode string) func(*emitter) {
	return func(e *emitter) {
		t := e.dst
		e.scalar(carry, t)
		lanes := 32 / t.Size()
		one := func(p piece) {
			e.scope(func() []vec {
				v := e.load(p, p.at(xPointer, t), t, t)
				e.prefixes(v, opcode, t.Size(), false)
				e.store(p, p.at(dstPointer, t), v, t)
				return nil
			})
		}
		e.loop(4*lanes, func() {
			changes, next := e.label("changes"), e.label("next")
			extreme := e.do("VMOVDQU", carry)
			for _, p := range run(lanes, 4) {
				e.set(extreme, opcode, fixed{p.at(xPointer, t)})
			}
			emit("VPTEST", e.full(e.set(extreme, "VPXOR", carry)), e.full(extreme))
			jump("JNE", changes)
			for _, p := range run(lanes, 4) {
				e.store(p, p.at(dstPointer, t), carry, t)
			}
			jump("JMP", next)
			build.Label(changes)
			for _, p := range run(lanes, 4) {
				one(p)
			}
			build.Label(next)
		})
		e.loop(lanes, func() { one(run(lanes, 1)[0]) })
		e.leave()
	}
}

// scanDoubles is scanExtremes for doubles. It stops at a NaN, past which the order of operations matters.
func scanDoubles(op elem.Op) func(*emitter) {
	return func(e *emitter) {
		const t = elem.F64
		e.scalar(carry, t)
		one := func(p piece) {
			e.scope(func() []vec {
				v := e.load(p, p.at(xPointer, t), t, t)
				mapping{lane: t}.check(e, e.do("VCMPPD", v, carry, by(isNaN)), p)
				e.combine(v, op, t, e.do("VMOVDDUP", v), v)
				e.combine(v, op, t, e.do("VPERMPD", v, by(0b01_01_01_00)), v)
				e.store(p, p.at(dstPointer, t), e.combine(e.fresh(), op, t, carry, v), t)
				e.combine(carry, op, t, carry, e.do("VPERMPD", v, by(0xff)))
				return nil
			})
		}
		e.loop(16, func() {
			changes, next := e.label("changes"), e.label("next")
			// An equal element replaces the greatest, but not the least, which shows in the sign of a zero.
			predicate, differs := map[elem.Op]int{elem.Min: notAtMost, elem.Max: notGreater}[op], e.zero()
			for _, p := range run(4, 4) {
				e.set(differs, "VPOR", e.do("VCMPPD", carry, fixed{p.at(xPointer, t)}, by(predicate)))
			}
			emit("VPTEST", e.full(differs), e.full(differs))
			jump("JNE", changes)
			for _, p := range run(4, 4) {
				e.store(p, p.at(dstPointer, t), carry, t)
			}
			jump("JMP", next)
			build.Label(changes)
			for range 3 {
				one(run(4, 1)[0])
				emit("ADDQ", imm(4), index)
			}
			one(run(4, 1)[0])
			emit("SUBQ", imm(12), index)
			build.Label(next)
		})
		e.loop(4, func() { one(run(4, 1)[0]) })
		e.leave()
	}
}

// scanParity scans within each word. The carry and the words' last bits then pick which words to invert.
func scanParity(e *emitter) {
	if e.wide {
		e.used |= 1 << carry
		scanParityWide(e)
		return
	}
	var masks []byte
	for picks := range uint(32) {
		for word := range 4 {
			masks = binary.LittleEndian.AppendUint64(masks, -uint64(bits.OnesCount(picks&(2<<word-1))&1))
		}
	}
	odd, picks, table := reg.R9, reg.R10, reg.R11
	emit("VMOVQ", carry.low(), odd)
	emit("LEAQ", data(masks), table)
	body := func(pieces []piece) {
		var results []vec
		for _, p := range pieces {
			v, moved := e.load(p, p.at(xPointer, e.x), e.x, e.x), e.fresh()
			e.set(v, "VPXOR", e.into(moved, "VPADDQ", v, v))
			for step := 2; step < 64; step *= 2 {
				e.set(v, "VPXOR", e.into(moved, "VPSLLQ", v, by(step)))
			}
			emit("VMOVMSKPD", e.full(v), picks.As32())
			emit("ANDL", imm(1), odd.As32())
			emit("LEAQ", operand.Mem{Base: odd, Index: picks, Scale: 2}, picks)
			emit("POPCNTL", picks.As32(), odd.As32())
			emit("SHLL", imm(5), picks.As32())
			results = append(results, e.set(v, "VPXOR", fixed{operand.Mem{Base: table, Index: picks, Scale: 1}}))
		}
		for i, p := range pieces {
			e.store(p, p.at(dstPointer, e.dst), results[i], e.dst)
		}
	}
	e.loop(16, func() { body(run(4, 4)) })
	e.loop(4, func() { body(run(4, 1)) })
	e.leave()
}

// scanParityWide passes the carries between words as a byte, and does its own tail.
func scanParityWide(e *emitter) {
	before, odd, moved := reg.R9, reg.R10, reg.R11
	emit("VMOVQ", carry.low(), before)
	ones := e.zero()
	e.set(ones, "VPTERNLOGQ", ones, by(0xff))
	e.sweep(8, 1, func(pieces []piece) {
		p := pieces[0]
		v, shifted := e.load(p, p.at(xPointer, e.x), e.x, e.x), e.fresh()
		for step := 1; step < 64; step *= 2 {
			e.set(v, "VPXOR", e.into(shifted, "VPSLLQ", v, by(step)))
		}
		emit("VPMOVQ2M", e.full(v), reg.K2)
		emit("KMOVB", reg.K2, reg.R10L)
		emit("ADDQ", odd, odd)
		for step := 1; step < 8; step *= 2 {
			emit("MOVQ", odd, moved)
			emit("SHLQ", imm(step), moved)
			emit("XORQ", moved, odd)
		}
		emit("XORQ", odd, before)
		emit("KMOVB", reg.R9L, reg.K2)
		emit("VPXORQ", e.full(ones), e.full(v), reg.K2, e.full(v))
		emit("SHLQ", imm(55), before)
		emit("SARQ", imm(63), before)
		e.store(p, p.at(dstPointer, e.dst), v, e.dst)
	})
}
