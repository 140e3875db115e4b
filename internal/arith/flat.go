// The entry to every primitive, and its commonest case: flat arguments of one
// shape, or one and an atom.

package arith

import (
	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// longFrom is the count from which workers are considered.
const longFrom = 1 << 13

// Call applies f. A monadic function has its Left as w.
func (f *Function) Call(in *core.Instance, w, x core.Value) core.Value {
	var a, b *core.Array // the arrays, which are the same one if the other argument is an atom
	var wt, xt core.Type
	left, right := elem.Num(w.Num()), elem.Num(x.Num())
	switch {
	case x.IsArray():
		b = x.Array()
		right, xt = b.Flat(), b.Type()
		if !w.IsArray() {
			a, wt = b, atomType(w)
		} else if a = w.Array(); a.Rank() == b.Rank() && a.Count() == b.Count() && (a.Rank() < 2 || core.SameShape(a, b)) {
			left, wt = a.Flat(), a.Type()
		} else {
			return f.unlike(in, a, b)
		}
	case w.IsArray():
		a = w.Array()
		b, left, wt, xt = a, a.Flat(), a.Type(), atomType(x)
	case w.IsNum() && x.IsNum():
		return core.Num(f.Op.Of(w.Num(), x.Num()))
	default:
		return f.atoms(in, w, x)
	}
	n, op, t := b.Count(), f.Op, max(wt, xt, f.least)
	if n == 0 || t > core.F64 && !(op.IsComparison() && wt.IsChar() && xt.IsChar()) {
		return f.notNumbers(in, w, x, b)
	}
	if op.IsComparison() && n < longFrom {
		out := in.NewLike(core.Bit, b)
		elem.Compare(op, out.Flat(), left, right, n)
		return done(in, out, a, b)
	}
	if f.planned || n >= longFrom {
		p := Plan{op, left, right, t}
		return f.callPlanned(in, &p, a, b, wt, xt)
	}
	out := target(in, t, a, b)
	if fit := elem.Apply(op, out.Flat(), left, right, n); fit < n {
		out = (&Plan{op, left, right, t}).widen(in, out, fit, out == a || out == b)
	}
	return done(in, out, a, b)
}

func atomType(v core.Value) core.Type {
	if i := int32(v.Num()); v.IsNum() && float64(i) == v.Num() && i == int32(int8(i)) {
		if uint32(i) > 1 {
			return core.I8
		}
		return core.Bit
	}
	return core.TypeOf(v)
}

// target returns an argument that can take a result of type t, or else a new array.
func target(in *core.Instance, t core.Type, a, b *core.Array) *core.Array {
	if b.Type() == t && b.Writable() {
		return b
	}
	if a.Type() == t && a.Writable() {
		return a
	}
	return in.NewLike(t, b)
}

// done drops flat arguments, unless they are the result.
func done(in *core.Instance, out, a, b *core.Array) core.Value {
	if a != out {
		in.DropArray(a)
	}
	if b != out && b != a {
		in.DropArray(b)
	}
	return out.Value()
}

func (f *Function) callPlanned(in *core.Instance, p *Plan, a, b *core.Array, wt, xt core.Type) core.Value {
	if f.planned {
		p.refine(wt, xt)
	}
	if p.Op == elem.Copy {
		return b.Value()
	}
	n := b.Count()
	var out *core.Array
	if n >= longFrom && kernel.Workers(n*p.Cost(), ThreadGrain) > 1 {
		out = inChunks(in, p, a, b)
	} else {
		out = target(in, p.Type, a, b)
		if fit := p.Run(out.Flat(), n); fit < n {
			out = p.widen(in, out, fit, out == a || out == b)
		}
	}
	done(in, out, a, b)
	if (p.Op == elem.Or || p.Op == elem.Pow) && max(wt, xt).IsInt() {
		out = in.Squeeze(out)
	}
	return out.Value()
}

// widen finishes a result of which only the first fit elements are in old. If
// old is an argument they have replaced its own, and it is left to the caller.
func (p *Plan) widen(in *core.Instance, old *core.Array, fit int, isArgument bool) *core.Array {
	// Bits are read from the start of a word, so a few results are made again and then replaced.
	from, n := fit&^63, old.Count()
	for t := old.Type() + 1; ; t++ {
		out := in.NewLike(t, old)
		if run(p.Op, out.Flat().From(from), p.W.From(from), p.X.From(from), n-from) == n-from {
			core.Copy(out, 0, old, 0, fit)
			if !isArgument {
				in.DropArray(old)
			}
			return out
		}
		in.DropArray(out)
	}
}

// atoms applies f to atoms that are not both numbers.
func (f *Function) atoms(in *core.Instance, w, x core.Value) core.Value {
	switch data := !w.IsObject() && !x.IsObject(); {
	case f.Op.IsComparison() && data && w.IsChar() == x.IsChar():
		return core.Num(f.Op.Test(w.Num(), x.Num()))
	case f.Op.IsComparison() && data:
		return core.Num(f.compareKinds(w.IsChar()))
	case f.Op == elem.Eq || f.Op == elem.Ne:
		return core.Bool(in.Equal(w, x) == (f.Op == elem.Eq))
	case data && f.shifts(w.IsChar(), x.IsChar()):
		return f.shiftAtoms(w, x)
	}
	panic(f.domainError(w, x))
}

func (f *Function) domainError(w, x core.Value) *core.Error {
	wrong := x
	if x.IsNum() || w.IsObject() {
		wrong = w
	}
	switch {
	case f.monadic:
		return core.Errorf("%s: expected a number, got the %s %s", f.name, x.Class(), x)
	case f.Op.IsComparison():
		return core.Errorf("%s: cannot order the %s %s", f.name, wrong.Class(), wrong)
	case f.Op == elem.Add && w.IsChar() && x.IsChar():
		return core.Errorf("%s: cannot add two characters, %s and %s", f.name, w, x)
	case f.Op == elem.Sub && w.IsNum() && x.IsChar():
		return core.Errorf("%s: cannot subtract the character %s from the number %s", f.name, x, w)
	}
	return core.Errorf("%s: expected a number, got the %s %s", f.name, wrong.Class(), wrong)
}
