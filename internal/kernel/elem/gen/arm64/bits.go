// Kernels whose results are bits.

package arm64

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// test returns lanes of all ones where the comparison holds, or where it does not for Ne.
func (e *emitter) test(w, x neon.V) neon.V {
	op, into := e.Op, x
	if x.Count == 0 {
		into = w
	}
	if op == elem.Odd {
		return e.Set(x, "cmtst", e.one(e.X))
	}
	if op == elem.Lt || op == elem.Le {
		op, w, x = op.Mirror(), x, w
	}
	names := map[elem.Op]string{elem.Eq: "cmeq", elem.Ne: "cmeq", elem.Gt: "cmgt", elem.Ge: "cmge"}
	switch t := e.compared(); {
	case t == elem.F64:
		return e.Into(into, "f"+names[op], w, x)
	case !signed(t):
		names[elem.Gt], names[elem.Ge] = "cmhi", "cmhs"
	}
	return e.Into(into, names[op], w, x)
}

func (e *emitter) compared() elem.Type { return max(e.W%elem.Scalar, e.X%elem.Scalar) }

// comparison writes whole bytes while it can, and collects the last one in a register.
func comparison(e *emitter) {
	t, last := e.compared(), e.Copy(neon.ZR)
	e.spreadScalars(t)
	e.Sweep(e.n, min(64, 2*stepBytes/t.Size()), 1, func(count int) {
		bits := e.ToBits(e.test(e.operands(t, count)))
		if count >= 8 {
			if e.Op == elem.Ne {
				e.Set(bits, "mvn")
			}
			e.Store(bits, e.dst.Next())
			return
		}
		r := e.Lane(bits, 0)
		if e.Op == elem.Ne {
			e.Emit("EOR", neon.Imm(1<<count-1), r)
		}
		if count < 4 {
			e.Emit("LSL", e.bitsBefore(count), r)
		}
		e.Emit("ORR", r, last)
		e.Put(1, last, e.dst.At(0))
	})
}

// logic works on words of booleans. A scalar fills its words.
func logic(e *emitter) {
	e.spreadScalars(elem.U64)
	for side, t := range []*elem.Type{&e.W, &e.X} {
		if e.isScalar(side) {
			e.Set(e.scalars[side], "neg")
		} else if *t == elem.Bit {
			*t = elem.U64
		}
	}
	e.Dst = elem.U64
	e.Emit("ADD", neon.Imm(63), e.n)
	e.Emit("LSR", neon.Imm(6), e.n)
	mapping{lane: elem.U64, apply: func(e *emitter, w, x neon.V) []neon.V { return []neon.V{e.onWords(w, x)} }}.sweep(e)
}

func (e *emitter) onWords(w, x neon.V) neon.V {
	switch e.Op {
	case elem.Copy:
		return x
	case elem.Min, elem.Mul:
		return e.Do("and", w, x)
	case elem.Max, elem.Or:
		return e.Do("orr", w, x)
	case elem.Ne, elem.Sub:
		return e.Do("eor", w, x)
	case elem.Eq:
		return e.Set(e.Do("eor", w, x), "mvn")
	case elem.Lt:
		return e.Do("bic", x, w)
	case elem.Le:
		return e.Do("orn", x, w)
	case elem.Gt:
		return e.Do("bic", w, x)
	case elem.Ge:
		return e.Do("orn", w, x)
	}
	panic("no such operation on booleans: " + e.Name)
}
