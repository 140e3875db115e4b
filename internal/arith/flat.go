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
	n, t := b.Count(), max(wt, xt, f.least)
	to := t
	switch {
	case uint(n-1) >= longFrom:
		return f.long(in, w, x, a, b, wt, xt)
	case t == core.Bit && n <= 64 && f.logical:
		word := f.Op.OnWords(left.Word(), right.Word())
		out := b
		if !b.Writable() {
			out = in.New(core.Bit, n)
			out.SetShapeOf(b)
			in.DropArray(b)
		}
		if out.Words()[0] = word; a != b {
			in.DropArray(a)
		}
		return out.Value()
	case f.Op.IsComparison():
		// A kernel takes a scalar only of the array's own type.
		if to = core.Bit; t == core.Boxed || b.Type() != t || wt.IsNum() != xt.IsNum() {
			return f.long(in, w, x, a, b, wt, xt)
		}
	case t == core.C8:
		return f.onBytes(in, w, x, b, wt, xt)
	case t > core.F64 || f.planned.has(t):
		return f.long(in, w, x, a, b, wt, xt)
	}
	k := elem.Lookup(f.Op, elem.Type(to), left.Type, right.Type)
	if k == 0 {
		return f.long(in, w, x, a, b, wt, xt)
	}
	out := b
	if b.Type() != to || !b.Writable() {
		if out = a; a.Type() != to || !a.Writable() {
			out = in.New(to, n)
			out.SetShapeOf(b)
		}
	}
	var fit int
	if elem.IsShort(n) {
		fit = k.Short(out.Flat(), left, right, n)
	} else {
		fit = k.Call(out.Flat(), left, right, n)
	}
	if fit < n {
		out = (&Plan{f.Op, dataOf(w), dataOf(x), t}).finish(in, out, fit, a, b)
	}
	if !a.Unheld() && !b.Unheld() || a == out && b == out {
		return out.Value()
	}
	return done(in, out, a, b)
}

// atomType is core.TypeOf, but quicker for the commonest numbers.
func atomType(v core.Value) core.Type {
	if i := int32(v.Num()); v.IsNum() && float64(int8(i)) == v.Num() {
		return core.Type(min(uint8(i)>>1, 1))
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

// long is the rest of Call, once its arguments agree: any length and type.
func (f *Function) long(in *core.Instance, w, x core.Value, a, b *core.Array, wt, xt core.Type) core.Value {
	n := b.Count()
	p := &Plan{f.Op, dataOf(w), dataOf(x), max(wt, xt, f.least)}
	if n == 0 || p.Type > core.F64 && !(f.Op.IsComparison() && wt.IsChar() && xt.IsChar()) {
		return f.notNumbers(in, w, x, b)
	}
	if f.Op.IsComparison() {
		p.Type = core.Bit
	} else if f.planned.has(p.Type) {
		p.refine(wt, xt)
	}
	if p.Op == elem.Copy {
		return b.Value()
	}
	var out *core.Array
	if n >= longFrom && kernel.Workers(n*p.Cost(), ThreadGrain) > 1 {
		out = inChunks(in, p, a, b)
	} else {
		out = target(in, p.Type, a, b)
		if fit := p.Run(out.Flat(), n); fit < n {
			out = p.finish(in, out, fit, a, b)
		}
	}
	done(in, out, a, b)
	if (p.Op == elem.Or || p.Op == elem.Pow) && max(wt, xt).IsInt() {
		out = in.Squeeze(out)
	}
	return out.Value()
}

// finish completes a result that has its first fit elements. If out is one of
// the arguments, a and b, those have replaced its own.
func (p *Plan) finish(in *core.Instance, out *core.Array, fit int, a, b *core.Array) *core.Array {
	n := out.Count()
	if out.Type() == core.F64 { // the kernel stopped at a value that only the twin takes
		run(p.Op, out.Flat().From(fit), p.W.From(fit), p.X.From(fit), n-fit)
		return out
	}
	// Bits are read from the start of a word, so a few results are made again and then replaced.
	from := fit &^ 63
	for t := out.Type() + 1; ; t++ {
		wider := in.NewLike(t, out)
		if run(p.Op, wider.Flat().From(from), p.W.From(from), p.X.From(from), n-from) == n-from {
			if fit > 0 {
				elem.Apply(elem.Copy, wider.Flat(), elem.None, out.Flat(), fit)
			}
			if out != a && out != b {
				in.DropArray(out)
			}
			return wider
		}
		in.DropArray(wider)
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
