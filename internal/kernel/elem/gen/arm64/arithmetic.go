// Arithmetic and conversion.

package arm64

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/neon"
)

type applier = func(e *emitter, w, x neon.V) []neon.V

var mnemonics = map[elem.Op]string{
	elem.Add: "add", elem.Sub: "sub", elem.Mul: "mul", elem.Min: "min", elem.Max: "max",
	elem.WrapAdd: "add", elem.WrapSub: "sub", elem.WrapMul: "mul", elem.BitAnd: "and", elem.BitOr: "orr", elem.BitXor: "eor",
}

// instruction returns the one that does op on type t, wrapping if t is an integer type.
func instruction(op elem.Op, t elem.Type) string {
	switch name := mnemonics[op]; {
	case t == elem.F64:
		return "f" + name
	case op != elem.Min && op != elem.Max:
		return name
	case signed(t):
		return "s" + name
	default:
		return "u" + name
	}
}

// combine returns w op x in fresh registers, as elem.Op.Of gives it for unordered doubles.
func (e *emitter) combine(op elem.Op, t elem.Type, w, x neon.V) neon.V {
	switch {
	case t == elem.F64 && op == elem.Min:
		return e.Into(e.Do("fcmgt", w, x), "bsl", x, w)
	case t == elem.F64 && op == elem.Max:
		return e.Into(e.Do("fcmgt", w, x), "bsl", w, x)
	}
	return e.Do(instruction(op, t), w, x)
}

func unchecked(op elem.Op, t elem.Type) mapping {
	return mapping{lane: t, apply: func(e *emitter, w, x neon.V) []neon.V { return []neon.V{e.combine(op, t, w, x)} }}
}

func monadic(lane elem.Type, apply func(e *emitter, x neon.V) neon.V) mapping {
	return mapping{lane: lane, apply: func(e *emitter, _, x neon.V) []neon.V { return []neon.V{apply(e, x)} }}
}

func single(lane elem.Type, name string) mapping {
	return monadic(lane, func(e *emitter, x neon.V) neon.V { return e.Set(x, name) })
}

// mappingFor returns a mapping with no apply if there is none.
func mappingFor(k Kernel) mapping {
	switch k.Op {
	case elem.Add, elem.Sub, elem.Mul:
		return arithmetic(k)
	case elem.Min, elem.Max, elem.WrapAdd, elem.WrapSub, elem.BitAnd, elem.BitOr, elem.BitXor:
		return unchecked(k.Op, k.Dst)
	case elem.WrapMul:
		if k.Dst != elem.U64 {
			return unchecked(k.Op, k.Dst)
		}
	case elem.Abs:
		if k.Dst == elem.F64 {
			return single(k.Dst, "fabs")
		}
		return mapping{lane: k.Dst, apply: func(e *emitter, _, x neon.V) []neon.V {
			return []neon.V{e.Set(x, "abs"), e.Do("cmlt0", x)}
		}}
	case elem.Sign:
		return sign(k)
	case elem.Floor, elem.Ceil:
		return rounding(k)
	case elem.Sqrt:
		return single(elem.F64, "fsqrt")
	case elem.Or:
		t := min(k.Dst+1, elem.F64)
		return mapping{lane: t, verify: true, apply: func(e *emitter, w, x neon.V) []neon.V {
			return []neon.V{e.Set(e.combine(elem.Add, t, w, x), instruction(elem.Sub, t), e.combine(elem.Mul, t, w, x))}
		}}
	case elem.Exp:
		return exponential()
	case elem.LowBits:
		m := unchecked(elem.BitAnd, max(k.X, k.Dst))
		m.setup = func(e *emitter) { e.Set(e.scalars[0], "sub", e.one(m.lane)) }
		return m
	case elem.Residue, elem.FloorDiv:
		return byMultiplying(k.Op, max(k.X, k.Dst, elem.I16))
	case elem.Copy:
		lane := k.Dst
		if k.X.Size() > lane.Size() {
			lane = k.X
		}
		return monadic(lane, func(_ *emitter, x neon.V) neon.V { return x })
	}
	return mapping{}
}

// arithmetic describes Add, Sub and Mul.
func arithmetic(k Kernel) mapping {
	t, widest := k.Dst, max(k.W%elem.Scalar, k.X%elem.Scalar)
	switch arrays := k.W != elem.Scalar && k.X != elem.Scalar; {
	case max(t, widest) == elem.U8 && k.Op != elem.Mul && t.Size() == 1 && k.W.Size() <= 1 && k.X.Size() <= 1:
		return shift(k)
	case !signed(max(t, widest)) || widest > t:
		return mapping{}
	case k.W == k.X && k.W == t-1 && k.W != elem.Bit && (t != elem.F64 || k.Op != elem.Mul):
		return widening(k)
	case k.Op == elem.Mul && t != elem.F64 && (k.W == elem.Bit) != (k.X == elem.Bit):
		return masking(t)
	case t == elem.F64 || arrays && widest < t:
		return unchecked(k.Op, t)
	}
	return mapping{lane: t, apply: checked(k.Op, t)}
}

// shift describes arithmetic on bytes of text, with other text or with numbers that fit in I8.
// Flipping the top bit makes a character a signed byte, for which overflow has a test.
func shift(k Kernel) mapping {
	xIsText := k.X == elem.U8 || k.Dst == elem.I8
	return mapping{lane: elem.I8, apply: func(e *emitter, w, x neon.V) []neon.V {
		top := e.All(1, 0x80)
		if k.Op == elem.Sub || !xIsText {
			w = e.Do("eor", w, top)
		}
		if xIsText {
			x = e.Do("eor", x, top)
		}
		out := checked(k.Op, elem.I8)(e, w, x)
		if k.Dst == elem.U8 {
			e.Set(out[0], "eor", top)
		}
		return out
	}}
}

// widening describes arithmetic on two arrays of the type before the result's, which cannot overflow.
func widening(k Kernel) mapping {
	return mapping{lane: k.Dst, step: 2 * stepBytes,
		read: func(e *emitter, count int) (w, x neon.V) { return e.operands(k.W, count) },
		apply: func(e *emitter, w, x neon.V) []neon.V {
			r := e.Long("s"+mnemonics[k.Op]+"l", w, x)
			if k.Dst == elem.F64 {
				e.Set(r, "scvtf")
			}
			return []neon.V{r}
		}}
}

// masking multiplies integers by booleans.
func masking(t elem.Type) mapping {
	m := unchecked(elem.BitAnd, t)
	m.read = func(e *emitter, count int) (w, x neon.V) {
		read := func(side int, p neon.R, from elem.Type) neon.V {
			switch from {
			case elem.Scalar:
				return e.scalars[side]
			case elem.Bit:
				return e.readBits(p, t.Size(), count)
			}
			return e.read(p, from, t, count)
		}
		return read(0, e.w, e.W), read(1, e.x, e.X)
	}
	return m
}

func checked(op elem.Op, t elem.Type) applier {
	return func(e *emitter, w, x neon.V) []neon.V {
		switch {
		case op != elem.Mul: // the wrapped result differs from the saturated one
			r := e.Do(mnemonics[op], w, x)
			return []neon.V{r, e.Set(e.Do("sq"+mnemonics[op], w, x), "eor", r)}
		case t == elem.I8:
			product := e.Long("smull", w, x)
			r, high := e.Pairs("uzp1", 1, product), e.Pairs("uzp2", 1, product)
			e.Free(product)
			return []neon.V{r, e.Set(high, "eor", e.Do("cmlt0", r))}
		}
		// The upper half of twice the product is nothing but its sign.
		r := e.Do("mul", w, x)
		return []neon.V{r, e.Set(e.Do("sqdmulh", w, x), "eor", e.Do("cmlt0", r))}
	}
}

func sign(k Kernel) mapping {
	if k.X != elem.F64 {
		return monadic(k.X, func(e *emitter, x neon.V) neon.V {
			return e.Set(e.Set(x, "smin", e.one(k.X)), "smax", e.All(1, 0xff))
		})
	}
	if k.Dst == elem.F64 {
		return mapping{}
	}
	return monadic(k.X, func(e *emitter, x neon.V) neon.V {
		return e.Narrow(e.Set(e.Do("fcmlt0", x), "sub", e.Set(x, "fcmgt0")), k.Dst.Size())
	})
}

// byMultiplying divides by multiplying, as the twin does. A negative is complemented before and after.
func byMultiplying(op elem.Op, t elem.Type) mapping {
	size := t.Size()
	var magic, shift neon.V
	return mapping{lane: t, setup: func(e *emitter) {
		d := e.Lane(e.scalars[0], 0)
		down := e.New("SUB", neon.Imm(63), e.New("CLZ", e.New("SUB", neon.Imm(1), d))) // the quotient is the product's upper half, shifted by this
		power := e.New("LSL", e.New("NEG", down), e.Copy(neon.Imm(1<<(8*size))))
		magic, shift = e.Spread(size, e.New("ADD", neon.Imm(1), e.New("UDIV", d, power))), e.Spread(size, down)
	}, apply: func(e *emitter, d, x neon.V) []neon.V {
		sign := e.Do("cmlt0", x)
		q := e.Pairs("uzp2", size, e.Long("umull", e.Do("eor", x, sign), magic))
		if e.Set(e.Set(q, "ushl", shift), "eor", sign); op == elem.FloorDiv {
			return []neon.V{q}
		}
		return []neon.V{e.Into(x, "mls", q, d)}
	}}
}
