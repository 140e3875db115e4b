// The choice of a kernel and of the first type to try for its result.
//
//	+ - × ⌊ ⌈ ∧        the wider argument's type
//	comparisons        bits; so are ∨ and ¬ of bits, and 2| of integers
//	k| of integers     a mask or a multiplication, into the type that holds k-1
//	other |, ∨, ⌊𝕩, ⌈𝕩 integers, for as long as the results are
//	𝕨÷k                a multiplication, for booleans, or integers that ⌊ is about to take
//	𝕨⋆2                𝕨×𝕨
//	the rest           doubles

package arith

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Operand is a flat argument or an atom, with a type that holds it.
type Operand struct {
	elem.Data
	Holder core.Type
}

// OperandOf returns v as an Operand. Its Holder is Boxed if no kernel can take it.
func OperandOf(v core.Value) Operand {
	if v.IsArray() {
		return Operand{v.Array().Flat(), v.Array().Type()}
	}
	return Operand{elem.Num(v.Num()), core.TypeOf(v)}
}

func dataOf(v core.Value) elem.Data {
	if v.IsArray() {
		return v.Array().Flat()
	}
	return elem.Num(v.Num())
}

// Plan is a kernel and its arguments.
type Plan struct {
	Op   elem.Op
	W, X elem.Data
	// Type is the first to try for the result. If Run stops short, try the next.
	Type core.Type
}

// Plan sets p to apply f to numbers, or to compare characters. At least one operand is not a scalar.
func (f *Function) Plan(p *Plan, w, x *Operand) {
	p.Op, p.W, p.X, p.Type = f.Op, w.Data, x.Data, max(w.Holder, x.Holder, f.least)
	if f.planned.has(p.Type) {
		p.refine(f, w.Holder, x.Holder)
	}
}

func (p *Plan) refine(f *Function, w, x core.Type) {
	switch p.Op {
	case elem.Or:
		if t := elem.Type(p.Type); elem.Lookup(p.Op, t, t, t) == 0 {
			p.Type = core.F64
		}
	case elem.Pow:
		if p.X.Type == elem.Scalar && p.X.Num == 2 {
			p.Op, p.X, p.Type = elem.Mul, p.W, w
		} else {
			p.Type = core.F64
		}
	case elem.Div:
		if d := math.Abs(p.X.Num); p.W.Type == elem.Bit && p.X.Type == elem.Scalar && (d == 0 || d > 1e-300) {
			p.Op, p.X.Num = elem.Mul, elem.Quotient(1, p.X.Num)
		} else if t := elem.Type(w); f.floors && w.IsInt() && x <= w && p.X.Num >= 2 && elem.Lookup(elem.FloorDiv, t, p.X.Type, p.W.Type) != 0 {
			p.Op, p.W, p.X, p.Type = elem.FloorDiv, p.X, p.W, w
		}
	case elem.Mod:
		p.planModulus(w, x)
	case elem.Floor, elem.Ceil:
		if x != core.F64 {
			p.Op = elem.Copy
		} else {
			p.Type = max(core.I8, core.NumType(math.Trunc(p.X.Get(0))))
		}
	case elem.Abs, elem.Sign:
		if x == core.Bit {
			p.Op = elem.Copy
		} else if p.Op == elem.Sign {
			p.Type = core.I8
		}
	case elem.Copy:
	default:
		p.Type = core.Bit
	}
}

func (p *Plan) planModulus(w, x core.Type) {
	d := int(p.W.Num)
	switch {
	case w == core.F64 || p.W.Type == elem.Scalar && d == 0:
		p.Type = core.F64
	case !x.IsInt():
		if p.X.Get(0) == math.Trunc(p.X.Get(0)) {
			p.Type = core.I32
		}
	case p.W.Type != elem.Scalar || d < 0:
		p.Type = max(p.Type, core.I8)
	case d == 1: // nothing exceeds ∞
		p.Op, p.W, p.Type = elem.Lt, elem.Num(math.Inf(1)), core.Bit
	case d == 2 && x == core.Bit:
		p.Op, p.Type = elem.Copy, core.Bit
	case d == 2:
		p.Op, p.Type = elem.Odd, core.Bit
	case d&(d-1) == 0:
		p.Op, p.Type = elem.LowBits, max(core.I8, core.IntType(0, d-1))
	default:
		p.Op, p.Type = elem.Residue, core.IntType(0, d-1)
	}
}

// wider returns the type to try once op's kernel has stopped short of a result of type t. Only a fraction or NaN stops a modulus.
func wider(op elem.Op, t core.Type) core.Type {
	if op == elem.Mod {
		return core.F64
	}
	return min(t+1, core.F64)
}

// Run writes n results to dst, and returns how many of them fit its type.
func (p *Plan) Run(dst elem.Data, n int) int { return run(p.Op, dst, p.W, p.X, n) }

func run(op elem.Op, dst, w, x elem.Data, n int) int {
	if op.IsComparison() {
		elem.Compare(op, dst, w, x, n)
		return n
	}
	return elem.Apply(op, dst, w, x, n)
}

// Cost estimates the time that p takes for an element, in units of about 10 ps.
func (p *Plan) Cost() int {
	switch p.Op {
	case elem.Pow, elem.Root, elem.LogBase, elem.Log:
		return 500
	case elem.Exp:
		return 150
	case elem.Div, elem.Mod, elem.Sqrt:
		return 40
	}
	return 1 + (p.W.Type.Size()+p.X.Type.Size())/2 + p.Type.Width()
}

// ThreadGrain is the Cost that repays waking a worker.
const ThreadGrain = 4_000_000
