// Exponentials, logarithms and powers. Each follows its function in package libm
// step by step, and stops at the arguments that libm treats apart.

package main

import (
	"encoding/binary"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/libm"
)

func powers() {
	monadic := func(name string, op elem.Op, body func(...*term) []*term) {
		defineAVX2(name, key{op, elem.F64, elem.Scalar, elem.F64}, mapping{lane: elem.F64, monadic: true, unroll: 1,
			apply: func(e *emitter, _, x vec) []vec { return e.evaluate(body, x) }}.emit)
	}
	monadic("exp", elem.Exp, func(x ...*term) []*term {
		return []*term{quickExp(pair{hi: x[0]}), tooLarge(x[0])}
	})
	monadic("log", elem.Log, logarithm)
	for _, types := range [][2]elem.Type{{elem.F64, elem.F64}, {elem.Scalar, elem.F64}, {elem.F64, elem.Scalar}} {
		defineAVX2("logBase", key{elem.LogBase, elem.F64, types[0], types[1]}, logBase)
		defineAVX2("pow", key{elem.Pow, elem.F64, types[0], types[1]}, power)
		defineAVX2("root", key{elem.Root, elem.F64, types[0], types[1]}, power)
	}
}

// table returns n doubles, padded to a whole unit of the pool.
func table(n int, entry func(j int) float64) operand.Mem {
	content := make([]byte, (n+7)/8*64)
	for j := range n {
		binary.LittleEndian.PutUint64(content[8*j:], math.Float64bits(entry(j)))
	}
	return data(content)
}

func magnitudeOf(x *term) *term { return x.and(all(8, 1<<63-1)) }

func tooLarge(x *term) *term { return magnitudeOf(x).is(notLess, double(libm.ExpLimit)) }

// outsideOf marks the lanes that are not strictly between two bounds.
func outsideOf(x *term, lo, hi float64) *term {
	return x.is(notGreater, double(lo)).or(x.is(notLess, double(hi)))
}

// powerOfTwo looks up the low six bits of an integer that has had libm.ExpRounder added.
func powerOfTwo(rounded *term) pair {
	j := rounded.and(all(8, 63))
	return pair{
		j.gather(table(64, func(j int) float64 { hi, _ := libm.PowerOfTwo(j); return hi })),
		j.gather(table(64, func(j int) float64 { _, lo := libm.PowerOfTwo(j); return lo })),
	}
}

// scaled adds the other bits of that integer to m's exponent.
func scaled(m, rounded *term) *term {
	return m.op("VPADDQ", rounded.op("VPSRLQ", by(6)).op("VPSLLQ", by(52)))
}

// quickExp takes a pair with no low part as exact.
func quickExp(x pair) *term {
	rounded := x.hi.times(libm.ExpScale).plus(libm.ExpRounder)
	base, k := powerOfTwo(rounded), rounded.plus(-libm.ExpRounder)
	low := k.times(libm.ExpStepLow)
	if x.lo != nil {
		low = low.sub(x.lo)
	}
	r := x.hi.sub(k.times(libm.ExpStepHigh)).sub(low)
	square := r.mul(r)
	series := r.times(1.0 / 6).plus(1.0 / 2).add(square.mul(r.times(1.0 / 120).plus(1.0 / 24).add(square.times(1.0 / 720))))
	return scaled(base.hi.add(base.lo.add(base.hi.mul(r.add(square.mul(series))))), rounded)
}

func carefulExp(x pair) *term {
	ln2High, ln2Low := libm.Ln2()
	rounded := x.hi.times(libm.ExpScale).plus(libm.ExpRounder)
	k := rounded.plus(-libm.ExpRounder)
	r := sum(x.hi.fused("VFNMADD231PD", k, double(ln2High/64)), x.lo.sub(k.times(ln2Low/64)))
	h := r.hi
	series := h.times(1.0 / 5040).plus(1.0 / 720).mul(h).plus(1.0 / 120).mul(h).plus(1.0 / 24).mul(h).plus(1.0 / 6)
	square := product(h, h)
	small := square.lo.times(0.5).add(h.mul(r.lo)).add(square.hi.mul(h).mul(series))
	lead := orderedSum(h, square.hi.times(0.5))
	rest := orderedSum(lead.hi, lead.lo.add(r.lo).add(small))
	base := powerOfTwo(rounded)
	cross := base.hi.mul(rest.lo).add(base.lo.mul(rest.hi))
	p := product(base.hi, rest.hi)
	p = orderedSum(p.hi, p.lo.add(cross))
	s := sum(base.hi, p.hi)
	return scaled(s.hi.add(s.lo.add(base.lo.add(p.lo))), rounded)
}

// quickLog returns the two terms whose ordered sum is the logarithm of a normal number.
func quickLog(x *term) (hi, lo *term) {
	pivots := func(part int) operand.Mem {
		return table(libm.Pivots, func(j int) float64 { return libm.Pivot(j)[part] })
	}
	exponent := x.op("VPADDQ", all(8, 1<<51)).and(all(8, 0xfff<<52))
	m := x.op("VPSUBQ", exponent).op("VPADDQ", double(1))
	n := exponent.op("VPSRLQ", by(52)).or(double(0x1p52)).plus(-0x1p52 - 1023).times(64)
	j := m.times(128).plus(-95.5).op("VROUNDPD", by(roundDown)).plus(0x1p52).and(all(8, 127))
	near := product(m, j.gather(pivots(0)))
	base := orderedSum(n.times(libm.ExpStepHigh), j.gather(pivots(1)))
	small := n.times(libm.ExpStepLow).add(j.gather(pivots(2)))
	h := near.hi.plus(-1)
	square := product(h, h)
	q := square.hi
	small = small.add(near.lo.mul(x.f.constant(1).sub(h).add(q))).sub(square.lo.times(0.5))
	series := q.times(1.0 / 9)
	for _, odd := range []float64{7, 5} {
		series = h.times(-1 / (odd + 1)).plus(1 / odd).add(series).mul(q)
	}
	series = h.times(-1.0 / 4).plus(1.0 / 3).add(series)
	tail := q.mul(h).mul(series)
	lead := orderedSum(h, q.times(-0.5))
	small = base.lo.add(lead.lo).add(small).add(tail)
	total := orderedSum(base.hi, lead.hi)
	return total.hi, total.lo.add(small)
}

// logarithm returns the result and the faults.
func logarithm(x ...*term) []*term {
	hi, lo := quickLog(x[0])
	return []*term{hi.add(lo), outsideOf(x[0], 0x1p-1022, math.Inf(1))}
}

// perOperand returns a function that evaluates body on an operand of type t. For the scalar in register v, that is done now.
func (e *emitter) perOperand(t elem.Type, v vec, body func(...*term) []*term) func(vec) []vec {
	if t != elem.Scalar {
		return func(v vec) []vec { return e.evaluate(body, v) }
	}
	once := e.evaluate(body, v)
	return func(vec) []vec { return once }
}

func logBase(e *emitter) {
	var below, above func(vec) []vec
	mapping{lane: elem.F64, unroll: 1, setup: func(e *emitter) {
		below, above = e.perOperand(e.w, 0, logarithm), e.perOperand(e.x, 1, logarithm)
	}, apply: func(e *emitter, w, x vec) []vec {
		b, a := below(w), above(x)
		return []vec{e.do("VDIVPD", a[0], b[0]), e.do("VPOR", a[1], b[1])}
	}}.emit(e)
}

// power is Pow or Root. Each of libm's methods runs only if some lane has an exponent that calls for it.
func power(e *emitter) {
	baseType, baseRegister := e.w, vec(0)
	if e.op == elem.Root {
		baseType, baseRegister = e.x, 1
	}
	var logOf func(vec) []vec
	mapping{lane: elem.F64, unroll: 1, setup: func(e *emitter) {
		logOf = e.perOperand(baseType, baseRegister, func(x ...*term) []*term {
			l := orderedSum(quickLog(magnitudeOf(x[0])))
			return []*term{l.hi, l.lo}
		})
	}, apply: func(e *emitter, x, y vec) []vec {
		if e.op == elem.Root {
			inverse := e.evaluate(func(w ...*term) []*term { return []*term{w[0].f.constant(1).op("VDIVPD", w[0].plus(0))} }, x)[0]
			if e.w != elem.Scalar {
				e.used &^= 1 << x
			}
			x, y = y, inverse
		}
		return e.powerOf(x, y, logOf)
	}}.emit(e)
}

// where runs body if any lane is set in mask, whose register it frees.
func (e *emitter) where(mask vec, body func()) {
	skip := e.label("skip")
	emit("VPTEST", e.full(mask), e.full(mask))
	jump("JEQ", skip)
	e.used &^= 1 << mask
	e.scope(func() []vec { body(); return nil })
	build.Label(skip)
}

// powerOf keeps NaN in each lane of the result until a method has settled it.
func (e *emitter) powerOf(x, y vec, logOf func(vec) []vec) []vec {
	one := func(body func(...*term) *term, args ...vec) vec {
		return e.evaluate(func(t ...*term) []*term { return []*term{body(t...)} }, args...)[0]
	}
	result := e.do("VMOVUPD", double(math.NaN()))
	method := func(mask func() vec, body func(...*term) *term, args ...vec) {
		e.where(mask(), func() { e.set(result, "VBLENDVPD", one(body, args...), mask()) })
	}
	exponentIs := func(c float64) func() vec {
		return func() vec { return e.do("VCMPPD", y, double(c), by(isEqual)) }
	}
	unsettled := func() vec { return e.do("VCMPPD", result, result, by(isNaN)) }
	whole := func() vec {
		return one(func(t ...*term) *term {
			y := t[0]
			return y.op("VROUNDPD", by(roundDown)).is(isEqual, y).and(magnitudeOf(y).is(isLess, double(1<<31))).and(t[1].is(isNaN, t[1]))
		}, y, result)
	}
	method(exponentIs(0), func(x ...*term) *term { return x[0].f.constant(1) }, x)
	method(exponentIs(1), func(x ...*term) *term { return x[0] }, x)
	method(exponentIs(2), func(x ...*term) *term { return x[0].mul(x[0]) }, x)
	method(exponentIs(0.5), func(x ...*term) *term { return x[0].op("VSQRTPD") }, x)
	method(exponentIs(-1), func(x ...*term) *term { return x[0].f.constant(1).op("VDIVPD", x[0]) }, x)
	method(exponentIs(3), func(x ...*term) *term {
		square := product(x[0], x[0])
		cube := product(square.hi, x[0])
		return cube.hi.add(cube.lo.add(square.lo.mul(x[0])))
	}, x)
	method(func() vec { return e.do("VCMPPD", x, double(1), by(isEqual)) }, func(x ...*term) *term { return x[0] }, x)
	ofZero := func(t ...*term) *term { return t[0].is(isEqual, double(0)).and(t[1].is(isGreater, double(0))) }
	method(func() vec { return one(ofZero, x, y) }, func(x ...*term) *term { return x[0].f.constant(0) }, x)
	e.where(unsettled(), func() {
		z := e.scope(func() []vec {
			l := logOf(x)
			return e.evaluate(func(t ...*term) []*term {
				z := product(t[0], t[2])
				return []*term{z.hi, z.lo.add(t[1].mul(t[2]))}
			}, l[0], l[1], y)
		})
		// Far out of range, a power of a positive number is 0 or ∞.
		method(func() vec {
			return one(func(t ...*term) *term {
				return t[0].is(isGreater, double(710)).or(t[0].is(isLess, double(-746))).and(t[1].is(isGreater, double(0))).and(t[2].is(isNaN, t[2]))
			}, z[0], x, result)
		}, func(t ...*term) *term { return t[0].is(isGreater, double(0)).and(double(math.Inf(1))) }, z[0])
		method(whole, func(t ...*term) *term {
			return carefulExp(pair{t[0], t[1]}).or(t[3].plus(libm.ExpRounder).op("VPSLLQ", by(63)).and(t[2])).or(tooLarge(t[0]))
		}, z[0], z[1], x, y)
		method(unsettled, func(t ...*term) *term {
			return quickExp(pair{t[0], t[1]}).or(tooLarge(t[0])).or(t[2].is(isLess, double(0)))
		}, z[0], z[1], x)
	})
	return []vec{result, one(func(t ...*term) *term {
		settled := t[0].is(isEqual, double(0)).and(t[2].is(atLeast, double(0)))
		return settled.op("VPANDN", outsideOf(magnitudeOf(t[0]), 0x1p-300, 0x1p300)).or(t[1].is(isNaN, t[1]))
	}, x, result, y)}
}
