package main

import (
	"slices"

	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// formula is straight-line code on vectors of doubles, with AVX2. It is recorded
// first, so that each register can be freed at its last use.
type formula struct {
	e     *emitter
	steps []step
}

// term is a value in a formula. It has a register once its step has been emitted.
type term struct {
	f        *formula
	v        vec
	borrowed bool // from outside the formula
}

type step struct {
	result *term
	uses   []source
	emit   func(into vec)
	single bool // it is one instruction, so its result may replace an operand
}

func (t *term) in(e *emitter) op { return e.full(t.v) }

// evaluate emits what body describes, and returns the registers of its results. It leaves the arguments as they are.
func (e *emitter) evaluate(body func(args ...*term) []*term, args ...vec) []vec {
	f := &formula{e: e}
	var terms []*term
	for _, v := range args {
		terms = append(terms, &term{f, v, true})
	}
	results := body(terms...)
	for i, s := range f.steps {
		if !s.single {
			s.result.v = e.fresh()
			s.emit(s.result.v)
		}
		for _, use := range s.uses {
			t, ok := use.(*term)
			usedLater := func(later step) bool { return slices.Contains(later.uses, use) }
			if ok && !t.borrowed && !slices.Contains(results, t) && !slices.ContainsFunc(f.steps[i+1:], usedLater) {
				e.used &^= 1 << t.v
			}
		}
		if s.single {
			s.result.v = e.fresh()
			s.emit(s.result.v)
		}
	}
	var out []vec
	for _, t := range results {
		out = append(out, t.v)
	}
	return out
}

func (f *formula) record(emit func(into vec), uses ...source) *term {
	t := &term{f: f}
	f.steps = append(f.steps, step{t, uses, emit, false})
	return t
}

// op applies an instruction whose first source is t.
func (t *term) op(opcode string, others ...source) *term {
	uses := append([]source{t}, others...)
	result := t.f.record(func(into vec) { t.f.e.into(into, opcode, uses...) }, uses...)
	t.f.steps[len(t.f.steps)-1].single = true
	return result
}

func (t *term) add(s source) *term { return t.op("VADDPD", s) }
func (t *term) sub(s source) *term { return t.op("VSUBPD", s) }
func (t *term) mul(s source) *term { return t.op("VMULPD", s) }
func (t *term) and(s source) *term { return t.op("VPAND", s) }
func (t *term) or(s source) *term  { return t.op("VPOR", s) }

func (t *term) plus(c float64) *term  { return t.add(double(c)) }
func (t *term) times(c float64) *term { return t.mul(double(c)) }

// Predicates of VCMPPD. Those that begin with "not" hold for NaN.
const (
	isEqual    = 0x00
	isNaN      = 0x03
	isLess     = 0x11
	notLess    = 0x15
	notAtMost  = 0x16
	notGreater = 0x1a
	atLeast    = 0x1d
	isGreater  = 0x1e
)

func (t *term) is(predicate int, s source) *term { return t.op("VCMPPD", s, by(predicate)) }

// constant loads a double, for the places where an operand cannot be in memory.
func (f *formula) constant(c float64) *term {
	return f.record(func(into vec) { f.e.into(into, "VMOVUPD", double(c)) })
}

// fused applies a multiply-add in its 231 form, with t as the addend.
func (t *term) fused(opcode string, a *term, b source) *term {
	e := t.f.e
	return t.f.record(func(into vec) { e.into(e.into(into, "VMOVAPD", t), opcode, a, b) }, t, a, b)
}

// gather reads the doubles at the indices in t.
func (t *term) gather(table operand.Mem) *term {
	e := t.f.e
	return t.f.record(func(into vec) {
		e.scope(func() []vec {
			mask := e.do("VMOVDQU", signBits(8))
			emit("VPXOR", into.low(), into.low(), into.low())
			emit("LEAQ", table, reg.R9)
			emit("VGATHERQPD", e.full(mask), operand.Mem{Base: reg.R9, Index: e.full(t.v).(reg.Register), Scale: 8}, e.full(into))
			return nil
		})
	}, t)
}

// pair and its operations follow those of package libm.
type pair struct{ hi, lo *term }

func sum(a, b *term) pair {
	s := a.add(b)
	part := s.sub(a)
	return pair{s, a.sub(s.sub(part)).add(b.sub(part))}
}

func orderedSum(a, b *term) pair {
	s := a.add(b)
	return pair{s, b.sub(s.sub(a))}
}

func product(a, b *term) pair {
	p := a.mul(b)
	return pair{p, p.fused("VFMSUB231PD", a, b)}
}
