package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// piece is some elements, at most a vector of them, at an offset from the index.
// Lanes that it does not fill are loaded as zero.
type piece struct {
	offset, count int
	masked        bool // only those in tailMask
}

// loop repeats body for as long as there are step elements left.
func (e *emitter) loop(step int, body func()) {
	top, end := e.label("loop"), e.label("after")
	emit("LEAQ", operand.Mem{Base: count, Disp: -step}, limit)
	emit("CMPQ", index, limit)
	jump("JGT", end)
	if e.labels == 2 { // the first loop is the main one
		emit("PCALIGN", imm(32))
	}
	build.Label(top)
	e.scope(func() []vec { body(); return nil })
	emit("ADDQ", imm(step), index)
	emit("CMPQ", index, limit)
	jump("JLE", top)
	build.Label(end)
}

func run(lanes, vectors int) []piece {
	pieces := make([]piece, vectors)
	for i := range pieces {
		pieces[i] = piece{offset: i * lanes, count: lanes}
	}
	return pieces
}

// tail covers less than a vector: with a mask, or with a piece for each bit of the count.
func (e *emitter) tail(lanes int, body func([]piece)) {
	end := e.label("end")
	one := func(p piece) { e.scope(func() []vec { body([]piece{p}); return nil }) }
	emit("CMPQ", index, count)
	jump("JEQ", end)
	if e.wide {
		emit("MOVQ", count, limit)
		emit("SUBQ", index, limit)
		emit("MOVQ", imm(-1), scratch)
		emit("BZHIQ", limit, scratch, scratch)
		emit("KMOVQ", scratch, tailMask)
		one(piece{count: lanes, masked: true})
	}
	for n := lanes / 2; n > 0 && !e.wide; n /= 2 {
		skip := e.label("skip")
		emit("TESTB", imm(n), reg.CL)
		jump("JEQ", skip)
		one(piece{count: n})
		if n > 1 {
			emit("ADDQ", imm(n), index)
		}
		build.Label(skip)
	}
	build.Label(end)
}

// sweep covers all the elements: several vectors at a time, then one, then the tail.
func (e *emitter) sweep(lanes, unroll int, body func([]piece)) {
	if unroll > 1 {
		e.loop(lanes*unroll, func() { body(run(lanes, unroll)) })
	}
	e.loop(lanes, func() { body(run(lanes, 1)) })
	e.tail(lanes, body)
}

func (p piece) at(base reg.Register, t elem.Type) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: uint8(t.Size()), Disp: p.offset * t.Size()}
}

var maskedMove = map[int]string{1: "VMOVDQU8", 2: "VMOVDQU16", 4: "VMOVDQU32", 8: "VMOVDQU64"}

// load reads a piece of type from as lanes of type to, which is no narrower.
func (e *emitter) load(p piece, at operand.Mem, from, to elem.Type) vec {
	v, bytes := e.fresh(), p.count*from.Size()
	switch whole := p.count*to.Size() == e.bytes; {
	case p.masked:
		emit(maskedMove[from.Size()]+".Z", at, tailMask, v.sized(bytes))
	case whole && from.Size() < to.Size():
		return e.widen(v, at, from, to)
	case bytes == 64:
		emit("VMOVDQU64", at, e.full(v))
	case bytes >= 16:
		emit("VMOVDQU", at, v.sized(bytes))
	case bytes >= 4:
		emit("VMOV"+suffix(bytes), at, v.low())
	default:
		emit("MOV"+suffix(bytes)+"LZX", at, scratch.As32())
		emit("VMOVD", scratch.As32(), v.low())
	}
	if from.Size() < to.Size() {
		e.widen(v, v.sized(e.bytes/to.Size()*from.Size()), from, to)
	}
	return v
}

// widen fills v with the first elements of src.
func (e *emitter) widen(v vec, src op, from, to elem.Type) vec {
	extend := "VPMOVSX"
	if from >= elem.U8 {
		extend = "VPMOVZX"
	}
	if to != elem.F64 {
		emit(extend+suffix(from.Size())+suffix(to.Size()), src, e.full(v))
		return v
	}
	if from.Size() < 4 {
		emit(extend+suffix(from.Size())+"D", src, v.sized(e.bytes/2))
		src = v.sized(e.bytes / 2)
	}
	emit("VCVTDQ2PD", src, e.full(v))
	return v
}

// narrow returns v's lanes packed at the low end of a fresh register. Those that do not fit change.
func (e *emitter) narrow(v vec, from, to elem.Type) vec {
	r, size, bytes := e.fresh(), from.Size(), e.bytes
	if from == elem.F64 {
		size, bytes = 4, bytes/2
		emit(map[bool]string{false: "VCVTTPD2DQY", true: "VCVTTPD2DQ"}[e.wide], e.full(v), r.sized(bytes))
		v = r
	}
	if e.wide && size > to.Size() {
		emit("VPMOV"+suffix(size)+suffix(to.Size()), v.sized(bytes), r.sized(bytes/size*to.Size()))
		return r
	}
	for ; size > to.Size(); size, bytes, v = size/2, bytes/2, r {
		pack := "VPACKSS"
		if to >= elem.U8 {
			pack = "VPACKUS"
		}
		upper := v
		if bytes == 32 {
			upper = r
			emit("VEXTRACTI128", imm(1), e.full(v), r.low())
		}
		emit(pack+suffix(size)+suffix(size/2), upper.low(), v.low(), r.low())
	}
	return r
}

// store writes the first elements of v, which have type t.
func (e *emitter) store(p piece, at operand.Mem, v vec, t elem.Type) {
	switch bytes := p.count * t.Size(); {
	case p.masked:
		emit(maskedMove[t.Size()], v.sized(bytes), tailMask, at)
	case bytes == 64:
		emit("VMOVDQU64", e.full(v), at)
	case bytes >= 16:
		emit("VMOVDQU", v.sized(bytes), at)
	case bytes >= 4:
		emit("VMOV"+suffix(bytes), v.low(), at)
	default:
		emit("VPEXTR"+suffix(bytes), imm(0), v.low(), at)
	}
}

// operands reads w and x as lanes of one type.
type operands struct {
	*emitter
	lane elem.Type
	// monadic kernels have no w. The scalars of raw ones are bit patterns.
	monadic, raw bool
}

func (o operands) prepare() {
	for v, t := range [...]elem.Type{o.w, o.x} {
		switch {
		case t != elem.Scalar || o.monadic && v == 0:
		case o.raw:
			o.used |= 1 << v
			o.spread(vec(v), o.lane.Size())
		default:
			o.scalar(vec(v), o.lane)
		}
	}
}

// read returns registers that must not be changed if they are scalars.
func (o operands) read(p piece) (w, x vec) {
	w, x = 0, 1
	if o.w != elem.Scalar {
		w = o.elements(p, wPointer, o.w)
	}
	if o.x != elem.Scalar {
		x = o.elements(p, xPointer, o.x)
	}
	return w, x
}

func (o operands) elements(p piece, base reg.Register, t elem.Type) vec {
	if t == elem.Bit {
		return o.loadBits(p, base, o.lane)
	}
	return o.load(p, p.at(base, t), t, o.lane)
}

// mapping describes a kernel that makes each result from the operands' elements.
type mapping struct {
	lane         elem.Type
	monadic, raw bool
	unroll       int
	// verify stops the kernel if a result changes on being narrowed to the stored type.
	verify bool
	// fault has the bits that matter in a fault, or is nil for all of them.
	fault source
	// setup runs first, and apply for each piece. It returns the results, then any
	// faults: vectors that are zero unless the kernel must stop.
	setup func(e *emitter)
	apply func(e *emitter, w, x vec) []vec
}

func (m mapping) emit(e *emitter) {
	in := operands{e, m.lane, m.monadic, m.raw}
	in.prepare()
	if m.setup != nil {
		m.setup(e)
	}
	if m.unroll == 0 {
		m.unroll = 4
	}
	lanes := e.bytes / m.lane.Size()
	if e.w == elem.Bit || e.x == elem.Bit { // a step stays within a word
		m.unroll = min(m.unroll, 64/lanes)
		e.paired = m.unroll == 2
	}
	e.sweep(lanes, m.unroll, func(pieces []piece) {
		var results, faults []vec
		for _, p := range pieces {
			kept := e.scope(func() []vec { return m.piece(in, p, faults) })
			results, faults = append(results, kept[0]), kept[1:]
		}
		if len(faults) > 0 {
			m.check(e, faults[0], pieces[0])
		}
		for i, p := range pieces {
			e.store(p, p.at(dstPointer, e.dst), results[i], e.dst)
		}
	})
}

// piece returns the result, and then all the faults so far in one register.
func (m mapping) piece(in operands, p piece, faults []vec) []vec {
	e := in.emitter
	w, x := in.read(p)
	out := m.apply(e, w, x)
	r, faults := out[0], append(faults, out[1:]...)
	if e.dst.Size() < m.lane.Size() {
		packed := e.narrow(r, m.lane, e.dst)
		if m.verify {
			back := e.widen(e.fresh(), packed.sized(e.bytes/m.lane.Size()*e.dst.Size()), e.dst, m.lane)
			faults = append(faults, e.set(back, typed("SUB", m.lane), r))
		}
		r = packed
	}
	for ; len(faults) > 1; faults = faults[:len(faults)-1] {
		e.set(faults[0], "VPOR", faults[len(faults)-1])
	}
	return append([]vec{r}, faults...)
}

// check stops at a fault in one of p's lanes. The others may have faults of their own.
func (m mapping) check(e *emitter, fault vec, p piece) {
	size, bits := m.lane.Size(), m.fault
	if bits == nil {
		bits = fault
	}
	switch {
	case p.masked:
		emit("VPTESTM"+suffix(size), bits.in(e), e.full(fault), tailMask, reg.K2)
		emit("KORTESTQ", reg.K2, reg.K2)
	case e.wide:
		emit("VPTESTMD", bits.in(e), e.full(fault), reg.K2)
		emit("KORTESTW", reg.K2, reg.K2)
	default:
		if bytes := p.count * size; bytes < e.bytes {
			e.set(fault, "VPAND", lanes(1, func(i int) uint64 { return uint64(int64(i-bytes) >> 63) }))
		}
		emit("VPTEST", bits.in(e), e.full(fault))
	}
	e.stop("JNE")
}

// plain returns the apply function for one instruction.
func plain(opcode string) func(*emitter, vec, vec) []vec {
	return func(e *emitter, w, x vec) []vec { return []vec{e.do(opcode, w, x)} }
}

// forms defines a dyadic kernel for two arrays, and for a scalar on each side.
func forms(name string, op elem.Op, dst, src elem.Type, commutes bool, body func(*emitter)) {
	define(name, key{op, dst, src, src}, body)
	define(name, key{op, dst, elem.Scalar, src}, body)
	if k := (key{op, dst, src, elem.Scalar}); commutes {
		mirror(k, op)
	} else {
		define(name, k, body)
	}
}

// formsAVX2 is forms for a kernel that serves for both levels.
func formsAVX2(name string, op elem.Op, dst, src elem.Type, body func(*emitter)) {
	for _, k := range []key{{op, dst, src, src}, {op, dst, elem.Scalar, src}, {op, dst, src, elem.Scalar}} {
		defineAVX2(name, k, body)
	}
}
