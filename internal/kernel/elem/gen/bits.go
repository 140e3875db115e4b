package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

var comparisonNames = map[elem.Op]string{elem.Eq: "eq", elem.Ne: "ne", elem.Lt: "lt", elem.Le: "le", elem.Gt: "gt", elem.Ge: "ge"}

// comparisonKeys defines a comparison of two arrays, or a scalar and an array, and finds the other forms from them.
func comparisonKeys(t elem.Type, body func(*emitter)) {
	for op := elem.Eq; op <= elem.Ge; op++ {
		for _, w := range []elem.Type{t, elem.Scalar} {
			k := key{op, elem.Bit, w, t}
			if w == t && op >= elem.Gt {
				mirror(k, op.Mirror())
			} else {
				define(comparisonNames[op], k, body)
			}
		}
		mirror(key{op.Mirror(), elem.Bit, t, elem.Scalar}, op)
	}
}

func comparisons() {
	for t := elem.I8; t <= elem.U16; t++ {
		comparisonKeys(t, comparison)
	}
	for op := elem.Eq; op <= elem.Ge; op++ {
		alias(key{op, elem.Bit, elem.U32, elem.U32}, key{op, elem.Bit, elem.I32, elem.I32})
		alias(key{op, elem.Bit, elem.Scalar, elem.U32}, key{op, elem.Bit, elem.Scalar, elem.I32})
	}
	// Unlike types matter most on short arrays, which cannot repay converting one first.
	for _, t := range numbers {
		for narrow := elem.I8; narrow < t; narrow++ {
			for op := elem.Eq; op <= elem.Ge; op++ {
				defineAVX2(comparisonNames[op], key{op, elem.Bit, narrow, t}, comparison)
				mirror(key{op.Mirror(), elem.Bit, t, narrow}, op)
			}
		}
	}
	for _, t := range integers {
		define("odd", key{elem.Odd, elem.Bit, elem.Scalar, t}, comparison)
	}
}

// comparer tests one piece at a time.
type comparer struct{ operands }

// inverted reports whether AVX2 has only the opposite test.
func (c comparer) inverted() bool {
	return !c.wide && c.lane != elem.F64 && (c.op == elem.Ne || c.op == elem.Le || c.op == elem.Ge)
}

var (
	doublePredicates  = map[elem.Op]int{elem.Eq: 0x00, elem.Ne: 0x04, elem.Lt: 0x11, elem.Le: 0x12, elem.Gt: 0x1e, elem.Ge: 0x1d}
	integerPredicates = map[elem.Op]int{elem.Eq: 0, elem.Ne: 4, elem.Lt: 1, elem.Le: 2, elem.Gt: 6, elem.Ge: 5}
)

// signs returns the results in the sign of each lane, with AVX2.
func (c comparer) signs(p piece) vec {
	return c.scope(func() []vec {
		w, x := c.read(p)
		size := c.lane.Size()
		switch {
		case c.op == elem.Odd:
			return []vec{c.set(x, "VPSLL"+suffix(max(size, 2)), by(8*size-1))}
		case c.lane == elem.F64:
			return []vec{c.into(x, "VCMPPD", w, x, by(doublePredicates[c.op]))}
		case c.op <= elem.Ne:
			return []vec{c.set(x, "VPCMPEQ"+suffix(size), w)}
		case c.lane >= elem.U8:
			w, x = c.do("VPXOR", w, signBits(size)), c.set(x, "VPXOR", signBits(size))
		}
		if c.op == elem.Lt || c.op == elem.Ge {
			return []vec{c.set(x, "VPCMPGT"+suffix(size), w)}
		}
		return []vec{c.into(x, "VPCMPGT"+suffix(size), w, x)}
	})[0]
}

// mask puts the results in K2, with AVX-512.
func (c comparer) mask(p piece) {
	c.scope(func() []vec {
		w, x := c.read(p)
		switch letter := suffix(c.lane.Size()); {
		case c.op == elem.Odd:
			emit("VPTESTM"+letter, all(c.lane.Size(), 1).in(c.emitter), c.full(x), reg.K2)
		case c.lane == elem.F64:
			emit("VCMPPD", imm(doublePredicates[c.op]), c.full(x), c.full(w), reg.K2)
		case c.lane >= elem.U8:
			emit("VPCMPU"+letter, imm(integerPredicates[c.op]), c.full(x), c.full(w), reg.K2)
		default:
			emit("VPCMP"+letter, imm(integerPredicates[c.op]), c.full(x), c.full(w), reg.K2)
		}
		return nil
	})
}

// bitsOf puts the results of one piece in a register, with garbage above them.
func (c comparer) bitsOf(p piece, to reg.GPPhysical) {
	if c.wide {
		c.mask(p)
		emit("KMOVQ", reg.K2, to)
		return
	}
	c.scope(func() []vec {
		v, size := c.signs(p), c.lane.Size()
		if size == 2 {
			emit("VPMOVMSKB", c.narrow(v, elem.I16, elem.I8).low(), to.As32())
		} else {
			emit(map[int]string{1: "VPMOVMSKB", 4: "VMOVMSKPS", 8: "VMOVMSKPD"}[size], c.full(v), to.As32())
		}
		return nil
	})
}

// bitsOf32 puts the results of 32 elements in R9, with AVX2.
func (c comparer) bitsOf32(pieces []piece) {
	c.scope(func() []vec {
		// Packing interleaves the two halves of its sources.
		var pack func(pieces []piece) vec
		pack = func(pieces []piece) vec {
			if len(pieces) == 1 {
				return c.signs(pieces[0])
			}
			low := pack(pieces[:len(pieces)/2])
			opcode := "VPACKSSDW"
			if len(pieces) == c.lane.Size() {
				opcode = "VPACKSSWB"
			}
			return c.set(low, opcode, pack(pieces[len(pieces)/2:]))
		}
		v := pack(pieces)
		switch c.lane.Size() {
		case 2:
			c.set(v, "VPERMQ", by(0xd8))
		case 4:
			c.into(v, "VPERMD", c.do("VMOVDQU", lanes(4, func(i int) uint64 { return uint64(i/2 + i%2*4) })), v)
		case 8:
			c.set(c.set(v, "VPERMQ", by(0xd8)), "VPSHUFB", lanes(1, func(i int) uint64 { return uint64(i&1 | i&2<<2 | i&12>>1) }))
		}
		emit("VPMOVMSKB", c.full(v), reg.R9L)
		return nil
	})
}

// comparison writes whole words while it can, and collects the last one in R10.
func comparison(e *emitter) {
	c := comparer{operands{emitter: e, lane: e.x, monadic: e.op == elem.Odd}}
	c.prepare()
	lanes := e.bytes / c.lane.Size()
	word := operand.Mem{Base: dstPointer}
	e.loop(64, func() {
		pieces := run(lanes, 64/lanes)
		for i := 0; i < len(pieces) && e.wide; i++ {
			c.mask(pieces[i])
			emit("KMOV"+suffix(lanes/8), reg.K2, word.Offset(i*lanes/8))
		}
		for half := 0; half < 2 && !e.wide; half++ {
			c.bitsOf32(pieces[half*len(pieces)/2:][:len(pieces)/2])
			if c.inverted() {
				emit("NOTL", reg.R9L)
			}
			emit("MOVL", reg.R9L, word.Offset(4*half))
		}
		emit("ADDQ", imm(8), dstPointer)
	})
	end := e.label("whole")
	emit("CMPQ", index, count)
	jump("JEQ", end)
	emit("XORL", reg.R10L, reg.R10L)
	collect := func(pieces []piece) {
		c.bitsOf(pieces[0], reg.R9)
		if n := pieces[0].count; n < lanes {
			emit("ANDL", operand.U32(1<<n-1), reg.R9L)
		}
		emit("SHLXQ", index, reg.R9, reg.R9)
		emit("ORQ", reg.R9, reg.R10)
	}
	if lanes < 64 {
		e.loop(lanes, func() { collect(run(lanes, 1)) })
	}
	e.tail(lanes, collect)
	if c.inverted() {
		emit("NOTQ", reg.R10)
	}
	emit("MOVQ", reg.R10, word)
	build.Label(end)
}

// onWords makes a kernel on words serve for bits. A boolean scalar fills its words.
func onWords(apply func(e *emitter, w, x vec) []vec) func(*emitter) {
	return func(e *emitter) {
		for v, t := range []*elem.Type{&e.w, &e.x} {
			if *t == elem.Bit {
				*t = elem.U64
			} else if v == 1 || e.op != elem.Copy {
				emit("VCVTTSD2SIQ", vec(v).low(), scratch)
				emit("NEGQ", scratch)
				emit("VMOVQ", scratch, vec(v).low())
			}
		}
		e.dst = elem.U64
		emit("MOVQ", count, reg.R9)
		emit("ADDQ", imm(63), count)
		emit("SHRQ", imm(6), count)
		mapping{lane: elem.U64, raw: true, monadic: e.op == elem.Copy, apply: apply}.emit(e)
		emit("MOVQ", reg.R9, count)
	}
}

func logic() {
	forms("and", elem.Min, elem.Bit, elem.Bit, true, onWords(plain("VPAND")))
	forms("or", elem.Max, elem.Bit, elem.Bit, true, onWords(plain("VPOR")))
	for _, pair := range [][2]elem.Type{{elem.Bit, elem.Bit}, {elem.Scalar, elem.Bit}, {elem.Bit, elem.Scalar}} {
		alias(key{elem.Mul, elem.Bit, pair[0], pair[1]}, key{elem.Min, elem.Bit, pair[0], pair[1]})
		alias(key{elem.Or, elem.Bit, pair[0], pair[1]}, key{elem.Max, elem.Bit, pair[0], pair[1]})
	}
	comparisonKeys(elem.Bit, onWords(func(e *emitter, w, x vec) []vec {
		opcode := "VPANDN"
		switch e.op {
		case elem.Eq, elem.Ne:
			opcode = "VPXOR"
		case elem.Gt, elem.Le:
			w, x = x, w
		}
		r := e.do(opcode, w, x)
		if e.op == elem.Eq || e.op == elem.Le || e.op == elem.Ge {
			e.set(r, "VPXOR", all(1, 0xff))
		}
		return []vec{r}
	}))
	alias(key{elem.Sub, elem.Bit, elem.Scalar, elem.Bit}, key{elem.Ne, elem.Bit, elem.Scalar, elem.Bit})
}

func identity(_ *emitter, _, x vec) []vec { return []vec{x} }

func conversions() {
	copyKey := func(dst, src elem.Type) key { return key{elem.Copy, dst, elem.Scalar, src} }
	define("fill", copyKey(elem.Bit, elem.Scalar), onWords(identity))
	for _, t := range numbers {
		define("fill", copyKey(t, elem.Scalar), mapping{lane: t, monadic: true, apply: identity}.emit)
		define("expand", copyKey(t, elem.Bit), expand)
	}
	for dst := elem.I8; dst <= elem.U16; dst++ {
		for src := elem.I8; src <= elem.U16; src++ {
			lane := src
			if dst.Size() > src.Size() {
				lane = dst
			}
			// Widening depends only on the source's sign, and narrowing only on the result's.
			if dst.Size() != src.Size() && lane <= elem.F64 {
				define("convert", copyKey(dst, src), mapping{lane: lane, monadic: true, apply: identity}.emit)
			}
		}
	}
	for t := elem.Bit; t <= elem.Scalar; t++ {
		for unsigned := elem.U8; unsigned <= elem.U32; unsigned++ {
			signed := unsigned - elem.U8 + elem.I8
			if t.Size() < unsigned.Size() || unsigned == elem.U32 {
				alias(copyKey(unsigned, t), copyKey(signed, t))
				alias(copyKey(t, unsigned), copyKey(t, signed))
			}
		}
	}
}

// loadBits reads a piece of bits as lanes of type t. Lanes past its end may be 1.
func (e *emitter) loadBits(p piece, base reg.Register, t elem.Type) vec {
	return e.scope(func() []vec {
		v := e.fresh()
		emit("MOVQ", index, reg.R9)
		if !e.wide && (p.count >= 8 || p.count == 4 && t == elem.F64 && e.paired) {
			emit("SHRQ", imm(3), reg.R9)
			e.into(v, "VPBROADCAST"+suffix((p.count+4)/8), fixed{operand.Mem{Base: base, Index: reg.R9, Scale: 1, Disp: p.offset / 8}})
			return []vec{e.bitLanes(v, p.offset%8, t)}
		}
		emit("SHRQ", imm(6), reg.R9)
		emit("SHRXQ", index, operand.Mem{Base: base, Index: reg.R9, Scale: 8}, reg.R9)
		if !e.wide {
			return []vec{e.bitLanes(e.spreadRegister(v, reg.R9, 4), p.offset, t)}
		}
		if p.offset > 0 {
			emit("SHRQ", imm(p.offset), reg.R9)
		}
		one := all(t.Size(), 1)
		if t == elem.F64 {
			one = double(1)
		}
		emit("KMOVQ", reg.R9, reg.K2)
		emit(maskedMove[t.Size()]+".Z", one.in(e), reg.K2, e.full(v))
		return []vec{v}
	})[0]
}

// bitLanes returns a bit of from in each lane, starting with bit first, with AVX2. The 32 bits are
// in each 32-bit lane of from. A lane of the result is 0 or 1.
func (e *emitter) bitLanes(from vec, first int, t elem.Type) vec {
	size := t.Size()
	if size == 8 {
		picks := lanes(8, func(i int) uint64 { return 1 << (first + i%4) })
		return e.set(e.set(e.do("VPAND", from, picks), "VPCMPEQQ", picks), "VPAND", double(1))
	}
	if size == 4 {
		return e.set(e.do("VPSRLVD", from, lanes(4, func(i int) uint64 { return uint64(first + i) })), "VPAND", all(4, 1))
	}
	v := e.do("VPSHUFB", from, lanes(size, func(i int) uint64 { return uint64(first+i) / 8 % 4 }))
	e.set(v, "VPAND", lanes(size, func(i int) uint64 { return 1 << (i % 8) }))
	return e.set(v, "VPMINU"+suffix(size), all(size, 1))
}

// expand turns bits into numbers.
func expand(e *emitter) {
	size := e.dst.Size()
	lanes := e.bytes / size
	write := func(p piece, v func() vec) {
		e.scope(func() []vec { e.store(p, p.at(dstPointer, e.dst), v(), e.dst); return nil })
	}
	if !e.wide {
		emit("MOVQ", xPointer, reg.R10)
		e.loop(64, func() {
			for half := range 2 {
				from := e.do("VPBROADCASTD", fixed{operand.Mem{Base: reg.R10, Disp: 4 * half}})
				for _, p := range run(lanes, 64/lanes)[half*32/lanes:][:32/lanes] {
					write(p, func() vec { return e.bitLanes(from, p.offset%32, e.dst) })
				}
			}
			emit("ADDQ", imm(8), reg.R10)
		})
	}
	e.sweep(lanes, 1, func(pieces []piece) {
		write(pieces[0], func() vec { return e.loadBits(pieces[0], xPointer, e.dst) })
	})
}
