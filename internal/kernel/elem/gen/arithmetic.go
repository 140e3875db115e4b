package main

import (
	"math"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

var (
	integers = []elem.Type{elem.I8, elem.I16, elem.I32}
	numbers  = []elem.Type{elem.I8, elem.I16, elem.I32, elem.F64}
)

var mnemonics = map[elem.Op]string{elem.Add: "ADD", elem.Sub: "SUB", elem.Mul: "MUL", elem.Min: "MIN", elem.Max: "MAX"}

// instruction returns the one that does op on type t, wrapping if t is an integer type.
func instruction(op elem.Op, t elem.Type) string {
	if op == elem.Mul && t != elem.F64 {
		return "VPMULL" + suffix(t.Size())
	}
	return typed(mnemonics[op], t)
}

// combine is into for w op x. The hardware returns its second source if doubles are unordered.
func (e *emitter) combine(dst vec, op elem.Op, t elem.Type, w, x vec) vec {
	if op == elem.Min {
		w, x = x, w
	}
	return e.into(dst, instruction(op, t), w, x)
}

func unchecked(op elem.Op, t elem.Type) mapping {
	return mapping{lane: t, apply: func(e *emitter, w, x vec) []vec { return []vec{e.combine(e.fresh(), op, t, w, x)} }}
}

// checked describes an op up to Max on lanes of type t.
func checked(op elem.Op, t elem.Type) mapping {
	m := unchecked(op, t)
	switch {
	case t == elem.F64 || op > elem.Mul:
	case op != elem.Mul && t == elem.I32:
		m.fault = signBits(4)
		m.apply = func(e *emitter, w, x vec) []vec {
			r := e.do(instruction(op, t), w, x)
			other := map[elem.Op]vec{elem.Add: r, elem.Sub: w}[op]
			return []vec{r, e.set(e.do("VPXOR", r, w), "VPAND", e.do("VPXOR", other, x))}
		}
	case op != elem.Mul: // the wrapped result differs from the saturated one
		m.apply = func(e *emitter, w, x vec) []vec {
			r := e.do(instruction(op, t), w, x)
			return []vec{r, e.set(e.do("VP"+mnemonics[op]+"S"+suffix(t.Size()), w, x), "VPXOR", r)}
		}
	case t == elem.I8: // in words, whose upper bytes are zero once 128 is added
		m.lane, m.fault = elem.I16, all(2, 0xff00)
		m.apply = func(e *emitter, w, x vec) []vec {
			r := e.do("VPMULLW", w, x)
			return []vec{r, e.do("VPADDW", r, all(2, 0x80))}
		}
	case t == elem.I16:
		m.apply = func(e *emitter, w, x vec) []vec {
			r := e.do("VPMULLW", w, x)
			return []vec{r, e.set(e.do("VPMULHW", w, x), "VPXOR", e.do("VPSRAW", r, by(15)))}
		}
	default: // the product in single precision, with a margin for its rounding
		m.fault = signBits(4)
		m.apply = func(e *emitter, w, x vec) []vec {
			size := e.set(e.set(e.do("VCVTDQ2PS", w), "VMULPS", e.do("VCVTDQ2PS", x)), "VPAND", all(4, 1<<31-1))
			return []vec{e.do("VPMULLD", w, x), e.set(size, "VPADDD", all(4, 1<<31-uint64(math.Float32bits(1<<31-1<<10))))}
		}
	}
	return m
}

func arithmetic() {
	for op := elem.Add; op <= elem.Mul; op++ {
		for _, t := range numbers {
			forms(strings.ToLower(mnemonics[op]), op, t, t, op != elem.Sub, checked(op, t).emit)
			if t > elem.I8 {
				forms(strings.ToLower(mnemonics[op]), op, t, t-1, op != elem.Sub, widening(op, t).emit)
			}
		}
	}
	for op := elem.Min; op <= elem.Max; op++ {
		for _, t := range numbers {
			forms(strings.ToLower(mnemonics[op]), op, t, t, t != elem.F64, unchecked(op, t).emit)
		}
	}
	for _, t := range integers {
		define("abs", key{elem.Abs, t, elem.Scalar, t}, mapping{lane: t, monadic: true, fault: signBits(t.Size()),
			apply: func(e *emitter, _, x vec) []vec {
				r := e.do("VPABS"+suffix(t.Size()), x)
				return []vec{r, e.do("VMOVDQU", r)}
			}}.emit)
		define("sign", key{elem.Sign, elem.I8, elem.Scalar, t}, mapping{lane: t, monadic: true, unroll: 2,
			apply: func(e *emitter, _, x vec) []vec {
				return []vec{e.set(e.set(x, typed("MIN", t), all(t.Size(), 1)), typed("MAX", t), all(1, 0xff))}
			}}.emit)
	}
}

// mixtures defines the kernels that save converting an operand first. They are
// bound by their loads, and most matter only on short arrays, so AVX2 serves.
func mixtures() {
	either := func(k key, m mapping) {
		name := strings.ToLower(mnemonics[k.op])
		swapped := key{k.op, k.dst, k.x, k.w}
		for _, k := range []key{k, swapped} {
			if k.op != elem.Sub && (k.op <= elem.Mul || k.dst != elem.F64) {
				mirror(k, k.op)
			}
			if slots[k] == 0 {
				defineAVX2(name, k, m.emit)
			}
		}
	}
	for op := elem.Add; op <= elem.Max; op++ {
		for _, t := range numbers {
			for narrow := elem.Bit; narrow < t; narrow++ {
				m := checked(op, t)
				if op == elem.Mul && narrow == elem.Bit && t != elem.F64 {
					m = mapping{lane: t, apply: masking}
				}
				m.unroll = 2
				either(key{op, t, narrow, t}, m)
				if narrow == elem.Bit || t == elem.F64 {
					either(key{op, t, elem.Scalar, narrow}, m)
				}
			}
		}
		if op < elem.Mul {
			either(key{op, elem.I8, elem.Bit, elem.Bit}, unchecked(op, elem.I8))
		}
	}
}

// shifts defines arithmetic on bytes of text, with other text or with numbers that fit in I8.
// Flipping the top bit makes a character a signed byte, for which overflow has a test.
func shifts() {
	shift := func(k key, wIsText, xIsText bool) {
		m := checked(k.op, elem.I8)
		apply := m.apply
		m.unroll, m.apply = 2, func(e *emitter, w, x vec) []vec {
			if wIsText {
				w = e.do("VPXOR", w, signBits(1))
			}
			if xIsText {
				x = e.do("VPXOR", x, signBits(1))
			}
			out := apply(e, w, x)
			if k.dst == elem.U8 {
				e.set(out[0], "VPXOR", signBits(1))
			}
			return out
		}
		defineAVX2("shift"+mnemonics[k.op], k, m.emit)
		if k.op == elem.Add {
			mirror(key{k.op, k.dst, k.x, k.w}, k.op)
		}
	}
	for _, text := range []elem.Type{elem.U8, elem.Scalar} {
		for _, number := range []elem.Type{elem.Bit, elem.I8, elem.Scalar} {
			if text == elem.Scalar && number != elem.Scalar { // only a scalar on the left can be mirrored
				shift(key{elem.Add, elem.U8, text, number}, true, false)
			} else if text != elem.Scalar {
				shift(key{elem.Add, elem.U8, number, text}, false, true)
			}
			if text != number {
				shift(key{elem.Sub, elem.U8, text, number}, true, false)
			}
		}
		shift(key{elem.Sub, elem.I8, text, elem.U8}, true, true)
	}
	shift(key{elem.Sub, elem.I8, elem.U8, elem.Scalar}, true, true)
}

// masking multiplies integers by booleans.
func masking(e *emitter, w, x vec) []vec {
	if e.w == elem.Bit {
		w, x = x, w
	}
	return []vec{e.do("VPSIGN"+suffix(e.dst.Size()), w, x)}
}

// wideningMapping describes op on elements of the type before t. Two of those cannot overflow, but a scalar may be wider.
type wideningMapping struct{ arrays, scalar mapping }

func widening(op elem.Op, t elem.Type) wideningMapping {
	return wideningMapping{unchecked(op, t), checked(op, t)}
}

func (m wideningMapping) emit(e *emitter) {
	if e.w == e.x {
		m.arrays.emit(e)
	} else {
		m.scalar.emit(e)
	}
}

const (
	roundDown = 9 // with no exception
	roundUp   = 10
)

func monadicDouble(apply func(e *emitter, x vec) vec) mapping {
	return mapping{lane: elem.F64, monadic: true, verify: true,
		apply: func(e *emitter, _, x vec) []vec { return []vec{apply(e, x)} }}
}

func magnitude(e *emitter, x vec) vec { return e.do("VPAND", x, all(8, 1<<63-1)) }

// outside returns a vector that is zero where the magnitude of x is below bound.
func outside(e *emitter, x vec, bound float64) vec {
	return e.set(e.set(magnitude(e, x), "VPADDQ", all(8, 1<<63-math.Float64bits(bound))), "VPSRLQ", by(63))
}

// addIfNegative adds addend to r where test is below zero.
func (e *emitter) addIfNegative(r, addend, test vec) vec {
	if e.wide {
		emit("VCMPPD", imm(isLess), double(0).in(e), e.full(test), reg.K2)
		emit("VADDPD", e.full(addend), e.full(r), reg.K2, e.full(r))
		return r
	}
	return e.set(r, "VADDPD", e.set(e.do("VCMPPD", test, double(0), by(isLess)), "VPAND", addend))
}

// rounding is Floor or Ceil.
func rounding(mode int) func(*emitter) {
	round := func(e *emitter, x vec) vec { return e.do("VROUNDPD", x, by(mode)) }
	return func(e *emitter) {
		e.packing(func(x vec) vec { return e.set(round(e, x), "VADDPD", double(integerBias)) }, true)
		monadicDouble(round).emit(e)
	}
}

// integerBias leaves an integer that is added to it in the low bits of the sum.
const integerBias = 0x1.8p52

// packing starts an AVX2 kernel from doubles to integers, sixteen at a time, which makes narrowing them cheap.
// apply leaves each result in the low half of its lane. If they are biased, the kernel stops at one that does not fit.
func (e *emitter) packing(apply func(x vec) vec, biased bool) {
	if e.wide || e.dst == elem.F64 {
		return
	}
	least, _ := e.dst.Limits()
	e.loop(16, func() {
		var r []vec
		for _, p := range run(4, 4) {
			r = append(r, e.scope(func() []vec { return []vec{apply(e.load(p, p.at(xPointer, e.x), e.x, e.x))} })...)
		}
		if biased {
			fault, offset := e.do("VPSUBQ", r[0], double(integerBias+float64(least))), e.fresh()
			for _, v := range r[1:] {
				e.set(fault, "VPOR", e.into(offset, "VPSUBQ", v, double(integerBias+float64(least))))
			}
			emit("VPTEST", all(8, ^uint64(0)<<(8*e.dst.Size())).in(e), e.full(fault))
			e.stop("JNE")
		}
		low, high := e.set(r[0], "VSHUFPS", r[1], by(0x88)), e.set(r[2], "VSHUFPS", r[3], by(0x88))
		if e.dst == elem.I32 {
			for i, p := range run(8, 2) {
				e.store(p, p.at(dstPointer, e.dst), e.set([]vec{low, high}[i], "VPERMQ", by(0xd8)), e.dst)
			}
			return
		}
		e.into(low, "VPERMD", e.do("VMOVDQU", lanes(4, func(i int) uint64 { return uint64(i/2 + i%2*4) })), e.set(low, "VPACKSSDW", high))
		if e.dst == elem.I8 {
			low = e.narrow(low, elem.I16, elem.I8)
		}
		e.store(piece{count: 16}, piece{}.at(dstPointer, e.dst), low, e.dst)
	})
}

func doubles() {
	f64 := func(op elem.Op, dst elem.Type) key { return key{op, dst, elem.Scalar, elem.F64} }
	define("abs", f64(elem.Abs, elem.F64), monadicDouble(magnitude).emit)
	root := monadicDouble(func(e *emitter, x vec) vec { return e.do("VSQRTPD", x) })
	root.unroll = 1
	define("sqrt", f64(elem.Sqrt, elem.F64), root.emit)
	for _, t := range numbers {
		define("floor", f64(elem.Floor, t), rounding(roundDown))
		define("ceil", f64(elem.Ceil, t), rounding(roundUp))
	}
	sign := monadicDouble(func(e *emitter, x vec) vec {
		one := e.do("VMOVDQU", double(1))
		above := e.addIfNegative(e.zero(), one, e.do("VPXOR", x, signBits(8)))
		return e.set(above, "VSUBPD", e.addIfNegative(e.zero(), one, x))
	})
	sign.verify, sign.unroll = false, 1
	define("sign", f64(elem.Sign, elem.I8), func(e *emitter) {
		e.packing(func(x vec) vec {
			return e.set(e.do("VCMPPD", x, double(0), by(isLess)), "VPSUBQ", e.do("VCMPPD", x, double(0), by(isGreater)))
		}, false)
		sign.emit(e)
	})
	for _, t := range []elem.Type{elem.I32, elem.F64} {
		forms("div", elem.Div, elem.F64, t, false, division)
		forms("mod", elem.Mod, t, elem.F64, false, remainder)
	}
	for _, t := range []elem.Type{elem.I8, elem.I16} {
		formsAVX2("div", elem.Div, elem.F64, t, division)
		formsAVX2("mod", elem.Mod, t, t, mapping{lane: elem.I32, unroll: 1, apply: smallModulus}.emit)
	}
	for _, t := range integers {
		defineAVX2("div", key{elem.Div, elem.F64, t, elem.F64}, division)
		defineAVX2("div", key{elem.Div, elem.F64, elem.F64, t}, division)
	}
	formsAVX2("mod", elem.Mod, elem.I32, elem.I32, remainder)
	either := func(lane elem.Type) mapping {
		return mapping{lane: lane, unroll: 2, verify: true, apply: func(e *emitter, w, x vec) []vec {
			return []vec{e.set(e.do(typed("ADD", lane), w, x), typed("SUB", lane), e.do(instruction(elem.Mul, lane), w, x))}
		}}
	}
	forms("or", elem.Or, elem.F64, elem.F64, true, either(elem.F64).emit)
	for _, t := range integers {
		formsAVX2("or", elem.Or, t, t, either(t+1).emit)
	}
}

// ifPowerOfTwo emits two loops: quick for when the scalar in v is 2⋆k, with k from least to 1022, and other.
// Such a number has an exact reciprocal, which quick's apply finds in the register that inverse points to.
func (e *emitter) ifPowerOfTwo(v vec, least int, inverse *vec, quick, other mapping) {
	slow, end := e.label("other"), e.label("end")
	emit("VMOVQ", v.low(), scratch)
	emit("RORQ", imm(52), scratch)
	emit("SUBQ", operand.U32(1023+least), scratch)
	emit("CMPQ", scratch, operand.U32(1022-least))
	jump("JHI", slow)
	quick.setup = func(e *emitter) { *inverse = e.set(e.do("VMOVUPD", double(1)), "VDIVPD", v) }
	e.scope(func() []vec { quick.emit(e); return nil })
	jump("JMP", end)
	build.Label(slow)
	other.emit(e)
	build.Label(end)
}

func division(e *emitter) {
	quotient := mapping{lane: elem.F64, unroll: 1, apply: func(e *emitter, w, x vec) []vec {
		if e.x >= elem.F64 {
			x = e.do("VADDPD", x, double(0))
		}
		return []vec{e.do("VDIVPD", w, x)}
	}}
	if e.x != elem.Scalar {
		quotient.emit(e)
		return
	}
	var inverse vec
	e.ifPowerOfTwo(1, -1022, &inverse, mapping{lane: elem.F64, apply: func(e *emitter, w, _ vec) []vec {
		return []vec{e.do("VMULPD", w, inverse)}
	}}, quotient)
}

func remainder(e *emitter) {
	general := mapping{lane: elem.F64, unroll: 1, verify: true, apply: modulus}
	if e.w != elem.Scalar || e.x != elem.F64 {
		general.emit(e)
		return
	}
	var inverse vec
	e.ifPowerOfTwo(0, 0, &inverse, mapping{lane: elem.F64, unroll: 2, verify: true, apply: func(e *emitter, w, x vec) []vec {
		r := e.into(e.set(e.do("VMULPD", x, inverse), "VROUNDPD", by(roundDown)), "VFNMADD213PD", w, x)
		return []vec{e.addIfNegative(r, w, r)} // the quotient may have underflowed
	}}, general)
}

// modulus follows elem.Modulus, and stops where that would call math.Mod, unless w is 0 and the result NaN.
func modulus(e *emitter, w, x vec) []vec {
	q := e.do("VDIVPD", x, w)
	huge := e.set(outside(e, q, 1<<52), "VPAND", outside(e, w, math.SmallestNonzeroFloat64))
	e.set(huge, "VPOR", outside(e, w, math.Inf(1)))
	r := e.into(e.set(q, "VROUNDPD", by(roundDown)), "VFNMADD213PD", w, x)
	return []vec{e.addIfNegative(r, w, e.set(e.do("VPAND", w, signBits(8)), "VPXOR", r)), huge}
}

// smallModulus divides in single precision, which cannot round a quotient of 16-bit integers to a whole number.
func smallModulus(e *emitter, w, x vec) []vec {
	divisor, r := e.do("VCVTDQ2PS", w), e.do("VCVTDQ2PS", x)
	q := e.set(e.do("VDIVPS", r, divisor), "VROUNDPS", by(roundDown))
	return []vec{e.set(e.into(r, "VFNMADD231PS", q, divisor), "VCVTPS2DQ"), e.do("VPCMPEQD", w, all(4, 0))}
}

func residues() {
	for _, src := range integers {
		for dst := elem.I8; dst <= src; dst++ {
			define("lowBits", key{elem.LowBits, dst, elem.Scalar, src}, mapping{lane: src, apply: plain("VPAND"),
				setup: func(e *emitter) { e.set(0, typed("SUB", src), all(src.Size(), 1)) }}.emit)
			define("residue", key{elem.Residue, dst, elem.Scalar, src}, byMultiplying(max(src, elem.I16), true).emit)
		}
		define("floorDiv", key{elem.FloorDiv, src, elem.Scalar, src}, byMultiplying(max(src, elem.I16), false).emit)
	}
}

// byMultiplying gives a quotient or a remainder, as Residue's twin does. A negative is complemented before and after.
func byMultiplying(t elem.Type, remainder bool) mapping {
	size := t.Size()
	var magic, shift vec
	return mapping{lane: t, unroll: 2, setup: func(e *emitter) {
		emit("VMOVD", vec(0).low(), reg.R9L)
		if size == 2 {
			emit("MOVWLZX", reg.R9W, reg.R9L)
		}
		emit("LEAQ", operand.Mem{Base: reg.R9, Disp: -1}, reg.R10)
		emit("BSRL", reg.R10L, reg.R10L) // the quotient is the product's upper half, shifted by this
		emit("MOVQ", xPointer, reg.R11)
		emit("MOVQ", operand.U64(1<<(8*size)), index)
		emit("SHLXQ", reg.R10, index, index)
		emit("XORL", reg.EDX, reg.EDX)
		emit("DIVQ", reg.R9)
		emit("INCQ", index)
		magic, shift = e.spreadRegister(e.fresh(), index, size), e.fresh()
		emit("VMOVQ", reg.R10, shift.low())
		emit("MOVQ", reg.R11, xPointer)
		emit("XORL", reg.EAX, reg.EAX)
	}, apply: func(e *emitter, d, x vec) []vec {
		sign := e.do("VPSRA"+suffix(size), x, by(8*size-1))
		q := e.do("VPXOR", x, sign)
		if size == 2 {
			e.set(q, "VPMULHUW", magic)
		} else {
			odd := e.set(e.do("VPSRLQ", q, by(32)), "VPMULUDQ", magic)
			e.blendOdd(e.set(e.set(q, "VPMULUDQ", magic), "VPSRLQ", by(32)), odd)
		}
		if e.set(e.set(q, "VPSRL"+suffix(size), fixed{shift.low()}), "VPXOR", sign); !remainder {
			return []vec{q}
		}
		return []vec{e.set(x, typed("SUB", t), e.set(q, instruction(elem.Mul, t), d))}
	}}
}

// blendOdd fills v's odd 32-bit lanes, which are zero, from other.
func (e *emitter) blendOdd(v, other vec) {
	if e.wide {
		e.set(v, "VPOR", e.set(other, "VPAND", all(8, 0xffffffff<<32)))
	} else {
		e.set(v, "VPBLENDD", other, by(0xaa))
	}
}

func wrapping() {
	for t := elem.U8; t <= elem.U64; t++ {
		raw := func(apply func(*emitter, vec, vec) []vec) func(*emitter) {
			return mapping{lane: t, raw: true, apply: apply}.emit
		}
		forms("wrapAdd", elem.WrapAdd, t, t, true, raw(plain(typed("ADD", t))))
		forms("wrapSub", elem.WrapSub, t, t, false, raw(plain(typed("SUB", t))))
		switch t {
		case elem.U8:
			forms("wrapMul", elem.WrapMul, t, t, true, raw(func(e *emitter, w, x vec) []vec {
				odd := e.set(e.do("VPSRLW", w, by(8)), "VPMULLW", e.do("VPAND", x, all(2, 0xff00)))
				return []vec{e.set(e.set(e.do("VPMULLW", w, x), "VPAND", all(2, 0xff)), "VPOR", odd)}
			}))
		case elem.U16, elem.U32:
			forms("wrapMul", elem.WrapMul, t, t, true, raw(plain(instruction(elem.Mul, t))))
		}
		forms("bitAnd", elem.BitAnd, t, t, true, raw(plain("VPAND")))
		forms("bitOr", elem.BitOr, t, t, true, raw(plain("VPOR")))
		forms("bitXor", elem.BitXor, t, t, true, raw(plain("VPXOR")))
	}
}
