// Reading operands, and the loop that makes each result from their elements.

package arm64

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// stepBytes is how much of its widest type a loop takes at a time.
const stepBytes = 64

func signed(t elem.Type) bool { return t < elem.U8 }

// isScalar reports whether an operand's type is Scalar and it is not an absent left one.
func (e *emitter) isScalar(side int) bool {
	if side == 1 {
		return e.X == elem.Scalar
	}
	switch e.Op {
	case elem.Abs, elem.Floor, elem.Ceil, elem.Sign, elem.Sqrt, elem.Exp, elem.Odd, elem.Copy:
		return false
	}
	return e.W == elem.Scalar
}

// spreadScalars fills each scalar's register with lanes of type t. Those of a wrapping operation are bit patterns.
func (e *emitter) spreadScalars(t elem.Type) {
	for side, v := range e.scalars {
		if !e.isScalar(side) {
			continue
		}
		if t != elem.F64 && (e.Op < elem.WrapAdd || e.Op > elem.BitXor && e.Op != elem.ScanXor) {
			e.Set(v, "fcvtzs")
		}
		lanes := v.As(t.Size())
		e.scalars[side] = e.SpreadLane(lanes, lanes, 0)
	}
}

// one is 1 in every lane of type t.
func (e *emitter) one(t elem.Type) neon.V {
	if t == elem.F64 {
		return e.Double(1)
	}
	return e.All(t.Size(), 1)
}

// widen converts v, which it frees, to a type that is no narrower.
func (e *emitter) widen(v neon.V, from, to elem.Type) neon.V {
	if v = e.Widen(v, to.Size(), signed(from)); to == elem.F64 && from != elem.F64 {
		e.Set(v, "scvtf")
	}
	return v
}

// narrow converts v to a type that is no wider. Lanes that do not fit change.
func (e *emitter) narrow(v neon.V, from, to elem.Type) neon.V {
	if from == elem.F64 && to != elem.F64 {
		v = e.Do("fcvtzs", v)
	}
	return e.Narrow(v, to.Size())
}

// bitsBefore returns how many bits of a byte come before a tail's piece of count, which is less than 8.
func (e *emitter) bitsBefore(count int) neon.R {
	return e.New("AND", neon.Imm(8-2*count), e.n)
}

// readBits returns count booleans as lanes of all ones or all zeros.
func (e *emitter) readBits(p neon.R, size, count int) neon.V {
	if count >= 8 {
		return e.FromBits(e.LoadSpread(e.Fresh(count/8, 0), p.Next()), size, count)
	}
	last := e.Get(1, p.At(0))
	if count < 4 {
		e.Emit("LSR", e.bitsBefore(count), last)
	}
	return e.FromBits(e.Spread(1, last), size, count)
}

// read returns count elements as lanes of type to.
func (e *emitter) read(p neon.R, from, to elem.Type, count int) neon.V {
	if from == elem.Bit {
		return e.Set(e.readBits(p, to.Size(), count), "and", e.one(to))
	}
	return e.widen(e.Read(from.Size(), count, p.Next()), from, to)
}

// operands returns the next count of w and x as lanes of type t. Scalars must not be changed.
func (e *emitter) operands(t elem.Type, count int) (w, x neon.V) {
	w, x = e.scalars[0], e.scalars[1]
	if e.W != elem.Scalar {
		w = e.read(e.w, e.W, t, count)
	}
	if e.X != elem.Scalar {
		x = e.read(e.x, e.X, t, count)
	}
	return w, x
}

// mapping describes a kernel that makes each result from the operands' elements.
type mapping struct {
	lane elem.Type
	// step is the bytes of lanes in the main loop, if not stepBytes.
	step int
	// verify stops the kernel if a result changes on being narrowed to the stored type.
	verify bool
	// setup runs once the scalars are lanes. read stands in for operands.
	setup func(e *emitter)
	read  func(e *emitter, count int) (w, x neon.V)
	// apply returns the results, as lanes or as they are stored, and then any faults:
	// lanes that are zero unless the kernel must stop.
	apply func(e *emitter, w, x neon.V) []neon.V
}

func (m mapping) emit(e *emitter) {
	if e.spreadScalars(m.lane); m.setup != nil {
		m.setup(e)
	}
	m.sweep(e)
}

func (m mapping) sweep(e *emitter) {
	if m.step == 0 {
		m.step = stepBytes
	}
	if m.read == nil {
		m.read = func(e *emitter, count int) (w, x neon.V) { return e.operands(m.lane, count) }
	}
	e.Sweep(e.n, m.step/m.lane.Size(), 1, func(count int) {
		w, x := m.read(e, count)
		out := m.apply(e, w, x)
		r, faults := out[0], out[1:]
		if r.Count == 0 {
			r = r.Repeat(count)
		}
		if r.Size > e.Dst.Size() {
			wide := r
			if r = e.narrow(wide, m.lane, e.Dst); m.verify {
				faults = append(faults, e.changes(wide, r, m.lane))
			}
		}
		if len(faults) > 0 {
			for _, other := range faults[1:] {
				e.Set(faults[0], "orr", other)
			}
			e.JumpIfAny(faults[0], e.stop())
		}
		e.Store(r, e.dst.Next())
	})
}

// changes returns lanes that are zero where narrow, of the stored type, equals wide.
func (e *emitter) changes(wide, narrow neon.V, lane elem.Type) neon.V {
	back := e.widen(e.Move(e.Like(narrow), narrow), e.Dst, lane)
	return e.Set(back, instruction(elem.Sub, lane), wide)
}
