// Operations that work in doubles.

package arm64

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/libm"
	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// rounding describes Floor and Ceil. Adding 1.5×2⋆52 to a small whole number puts it in the
// low bits of a double, so that the rest show whether it fits an integer type.
func rounding(k Kernel) mapping {
	name := map[elem.Op]string{elem.Floor: "frintm", elem.Ceil: "frintp"}[k.Op]
	if k.Dst == elem.F64 {
		return single(k.Dst, name)
	}
	const magic = 0x1.8p52
	size := k.Dst.Size()
	half := uint64(1) << (8*size - 1)
	return mapping{lane: elem.F64, step: 2 * stepBytes, apply: func(e *emitter, _, x neon.V) []neon.V {
		e.Set(e.Set(x, name), "fadd", e.Double(magic+float64(half)))
		low, high := e.Pairs("uzp1", 4, x), e.Pairs("uzp2", 4, x)
		e.Set(high, "eor", e.All(4, math.Float64bits(magic)>>32))
		if size < 4 {
			e.Set(high, "orr", e.Shift(e.Like(low), "ushr", low, 8*size))
		}
		return []neon.V{e.Set(e.Narrow(low, size), "eor", e.All(size, half)), high}
	}}
}

// divided emits a kernel that divides by one operand, in one loop for a scalar that is a power of two
// from 2⋆least to 2⋆1022, whose reciprocal is exact, and in another for the rest.
func (e *emitter) divided(side, least int, apply func(w, x neon.V, divide func(neon.V) neon.V) []neon.V) {
	sweep := func(divide func(v, by neon.V) neon.V) {
		e.Hoist(func() {
			mapping{lane: elem.F64, verify: true, apply: func(_ *emitter, w, x neon.V) []neon.V {
				return apply(w, x, func(v neon.V) neon.V { return divide(v, []neon.V{w, x}[side]) })
			}}.sweep(e)
		})
	}
	if e.spreadScalars(elem.F64); e.isScalar(side) {
		other, divisor := e.Label("other"), e.scalars[side]
		exponent := e.New("SUB", neon.Imm(1023+least), e.New("ROR", neon.Imm(52), e.Lane(divisor, 0)))
		e.Emit("CMP", neon.Imm(1022-least), exponent)
		e.Emit("BHI", other)
		inverse := e.Do("fdiv", e.Double(1), divisor)
		sweep(func(v, _ neon.V) neon.V { return e.Do("fmul", v, inverse) })
		e.Return(e.total)
		e.Place(other)
	}
	sweep(func(v, by neon.V) neon.V {
		if e.Op == elem.Div && (e.X == elem.F64 || e.X == elem.Scalar) {
			by = e.Do("fadd", by, e.Double(0))
		}
		return e.Do("fdiv", v, by)
	})
}

func quotient(e *emitter) {
	e.divided(1, -1022, func(w, _ neon.V, divide func(neon.V) neon.V) []neon.V { return []neon.V{divide(w)} })
}

// modulus follows elem.Modulus, and stops where that would call math.Mod. As there, only
// the remainder's multiplication and subtraction are fused.
func modulus(e *emitter) {
	e.divided(0, 0, func(w, x neon.V, divide func(neon.V) neon.V) []neon.V {
		q, finite := divide(x), e.Do("facgt", e.Double(math.Inf(1)), w)
		huge := e.Set(e.Set(e.Do("facgt", e.Double(1<<52), q), "and", finite), "mvn")
		e.Free(finite)
		r := x
		if x.Count == 0 {
			r = e.Move(e.Like(q), x)
		}
		e.Into(r, "fmls", e.Set(q, "frintm"), w)
		sign := e.Do("and", w, e.All(8, 1<<63))
		e.Set(r, "fadd", e.Set(e.Set(e.Into(q, "eor", r, sign), "fcmlt0"), "and", w))
		e.Free(q, sign)
		return []neon.V{r, huge}
	})
}

// exponential follows libm.Exp step by step.
func exponential() mapping {
	var powers neon.R
	return mapping{lane: elem.F64, step: stepBytes / 2, setup: func(e *emitter) {
		powers = e.Table(8, 2*64, func(i int) uint64 {
			hi, lo := libm.PowerOfTwo(i / 2)
			return math.Float64bits([]float64{hi, lo}[i%2])
		})
	}, apply: func(e *emitter, _, x neon.V) []neon.V {
		fault := e.Set(e.Do("facgt", e.Double(libm.ExpLimit), x), "mvn")
		t := e.Like(x)
		times := func(v neon.V, by float64) neon.V { return e.Into(t, "fmul", v, e.Double(by)) }
		rounded := e.Do("fadd", times(x, libm.ExpScale), e.Double(libm.ExpRounder))
		k := e.Do("fsub", rounded, e.Double(libm.ExpRounder))
		r := e.Set(x, "fsub", times(k, libm.ExpStepHigh))
		e.Set(r, "fsub", times(k, libm.ExpStepLow))
		square := e.Into(k, "fmul", r, r)
		m := e.Do("fadd", times(r, 1.0/120), e.Double(1.0/24))
		e.Set(e.Set(m, "fadd", times(square, 1.0/720)), "fmul", square)
		e.Set(m, "fadd", e.Set(times(r, 1.0/6), "fadd", e.Double(1.0/2)))
		e.Set(e.Set(m, "fmul", square), "fadd", r)

		j, entries := e.Into(t, "and", rounded, e.All(8, 63)), e.Fresh(16, x.Count)
		for i, entry := range entries.Each() {
			e.Load(entry, powers.Index(e.Lane(j, i), 16))
		}
		e.Free(t, r, square)
		hi, lo := e.Pairs("uzp1", 8, entries), e.Pairs("uzp2", 8, entries)
		e.Set(e.Set(e.Set(m, "fmul", hi), "fadd", lo), "fadd", hi)
		return []neon.V{e.Set(m, "add", e.Shift(rounded, "shl", e.Shift(rounded, "ushr", rounded, 6), 52)), fault}
	}}
}
