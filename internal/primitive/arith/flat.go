// The entry to every primitive, and its commonest case: flat arguments of one
// shape, or one and an atom.

package arith

import (
	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// longFrom is the count from which workers are considered.
const longFrom = 1 << 13

// Call applies f. A monadic function has its Left as w.
//
// Nothing before the kernel calls a function that returns here, since Go would then save every variable.
func (f *Function) Call(in *core.Instance, w, x core.Value) core.Value {
	a, b := w.Array(), x.Array() // the same one if the other argument is an atom
	var wk, xk operandKind
	atom := w.Num()
	switch {
	case x.IsArray():
		if xk = operandKind(b.Type()); w.IsNum() {
			a, wk = b, numberKind(atom)
		} else if !w.IsArray() {
			a, wk = b, otherKind(w)
		} else if wk = operandKind(a.Type()); !core.SharesShape(a, b) {
			return f.unlike(in, a, b)
		}
	case w.IsArray():
		if b, atom, wk = a, x.Num(), operandKind(a.Type()); x.IsNum() {
			xk = numberKind(atom)
		} else {
			xk = otherKind(x)
		}
	case w.IsNum() && x.IsNum():
		return core.Num(f.Op.Of(w.Num(), x.Num()))
	default:
		return f.atoms(in, w, x)
	}
	r := f.route(wk, xk)
	if uint(b.Count()-1) >= r.limit() {
		return f.indirect(in, r, w, x, a, b, wk, xk)
	}
	if r&onWords != 0 && b.Count() <= 64 {
		return f.onWord(in, dataOf(w).Word(), dataOf(x).Word(), a, b)
	}
	out := b
	if b.Type() != r.result() || !b.Writable() {
		if out = a; a.Type() != r.result() || !a.Writable() {
			out = in.NewFlat(r.result(), b.Count(), byteSize(r.result(), b.Count()))
			out.SetShapeOf(b)
		}
	}
	if fit := elem.Routine(uint16(r)).At(out.Flat().Address(), a.Flat().Address(), b.Flat().Address(), atom, b.Count()); fit < b.Count() {
		out = f.overflowed(in, wk, xk, out, fit, a, b, atom)
	}
	if a != out {
		in.DropArray(a)
	}
	if b != out {
		in.DropArray(b)
	}
	return out.Value()
}

func byteSize(t core.Type, n int) int { return (n<<t.LogBits() + 7) >> 3 }

// onWord is the rest of Call for a logical function on at most 64 booleans.
func (f *Function) onWord(in *core.Instance, w, x uint64, a, b *core.Array) core.Value {
	word, out := f.Op.OnWords(w, x), b
	if !b.Writable() {
		if out = a; !a.Writable() {
			out = in.NewFlat(core.Bit, b.Count(), 8)
			out.SetShapeOf(b)
		}
	}
	if out.Words()[0] = word; a != out {
		in.DropArray(a)
	}
	if b != out {
		in.DropArray(b)
	}
	return out.Value()
}

// indirect is the rest of Call when one call of a kernel will not do.
func (f *Function) indirect(in *core.Instance, r route, w, x core.Value, a, b *core.Array, wk, xk operandKind) core.Value {
	wt, xt, n := wk.holder(), xk.holder(), b.Count()
	if r == 0 {
		f.findRoute(wk, xk)
	}
	switch {
	case wt == core.Boxed || xt == core.Boxed:
		return f.each(in, w, x, b)
	case r&unchanged != 0 || n == 0 && wt.IsNum() && xt.IsNum() && !f.Op.IsComparison():
		return done(in, b, a, b)
	case wt|xt == core.Bit && f.logical && uint(n-1) < 64:
		return f.onWord(in, dataOf(w).Word(), dataOf(x).Word(), a, b)
	case r&onText != 0 && n > 0:
		out := in.NewLike(r.result(), b)
		if n < longFrom && elem.Routine(uint16(r)).Call(out.Flat(), dataOf(w), dataOf(x), n) == n ||
			n >= longFrom && elem.Apply(f.Op, out.Flat(), dataOf(w), dataOf(x), n) == n {
			return done(in, out, a, b)
		}
		in.DropArray(out)
	}
	return f.long(in, w, x, a, b, wt, xt)
}

// overflowed completes a result of which a kernel has made only the first fit elements.
func (f *Function) overflowed(in *core.Instance, wk, xk operandKind, out *core.Array, fit int, a, b *core.Array, atom float64) *core.Array {
	// A kernel with the next type can start again, unless an argument has been overwritten.
	if t, n := out.Type()+1, out.Count(); t <= core.F64 && f.Op <= elem.Mul && (fit == 0 || out != a && out != b) {
		if k := elem.Lookup(f.Op, elem.Type(t), wk.stored(), xk.stored()); k != 0 {
			again := in.NewFlat(t, n, byteSize(t, n))
			if again.SetShapeOf(out); k.At(again.Flat().Address(), a.Flat().Address(), b.Flat().Address(), atom, n) == n {
				if out != a && out != b {
					in.DropArray(out)
				}
				return again
			}
			in.DropArray(again)
		}
	}
	p := Plan{Op: f.Op, W: a.Flat(), X: b.Flat()}
	if wk >= atomKinds {
		p.W = elem.Num(atom)
	} else if xk >= atomKinds {
		p.X = elem.Num(atom)
	}
	return p.finish(in, out, fit, a, b)
}

// target returns an argument that can take a result of type t, or else a new array.
func target(in *core.Instance, t core.Type, a, b *core.Array) *core.Array {
	if b.Type() == t && b.Writable() {
		return b
	}
	if a.Type() == t && a.Writable() {
		return a
	}
	out := in.NewFlat(t, b.Count(), byteSize(t, b.Count()))
	out.SetShapeOf(b)
	return out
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
	if wt == core.Boxed || xt == core.Boxed {
		return f.each(in, w, x, b)
	}
	p := &Plan{f.Op, dataOf(w), dataOf(x), max(wt, xt, f.least)}
	if n == 0 || p.Type > core.F64 && !(f.Op.IsComparison() && wt.IsChar() && xt.IsChar()) {
		return f.notNumbers(in, w, x, b)
	}
	if f.Op.IsComparison() {
		p.Type = core.Bit
	} else if f.planned.has(p.Type) {
		p.refine(f, wt, xt)
	}
	if p.Op == elem.Copy {
		return b.Value()
	}
	var out *core.Array
	if p.Op == elem.Sign && xt.IsInt() && n > shortCall && b.IntAt(0)|b.IntAt(n-1) >= 0 && elem.Least(p.X, n) >= 0 {
		p.Op, p.Type = elem.Ne, core.Bit
	}
	if p.Op.IsCostly() && w.IsArray() != x.IsArray() {
		if out = f.tabulated(in, w, x, b); out != nil {
			return done(in, out, a, b)
		}
	}
	if n >= longFrom && kernel.Workers(n*p.Cost(), ThreadGrain) > 1 {
		out = inChunks(in, p, a, b)
	} else {
		out = target(in, p.Type, a, b)
		if fit := p.Run(out.Flat(), n); fit < n {
			out = p.finish(in, out, fit, a, b)
		}
	}
	done(in, out, a, b)
	if (p.Op == elem.Or || p.Op == elem.Pow) && p.Type == core.F64 && max(wt, xt).IsInt() {
		out = in.Squeeze(out)
	} else if n > shortCall && (p.Op.Rounds() || p.Op == elem.Or) {
		out = AsBooleans(in, out)
	}
	return out.Value()
}

// AsBooleans consumes a new array of whole numbers, and returns it as bits if they are all 0 or 1.
func AsBooleans(in *core.Instance, a *core.Array) *core.Array {
	if t := a.Type(); t == core.Bit || !t.IsInt() {
		return a
	}
	if a.Count() == 0 || uint(a.IntAt(0)|a.IntAt(a.Count()/2)|a.IntAt(a.Count()-1)) > 1 {
		return a
	}
	if lo, hi := elem.Extent(a.Flat(), a.Count()); lo < 0 || hi > 1 {
		return a
	}
	out := in.NewLike(core.Bit, a)
	elem.Apply(elem.Ne, out.Flat(), elem.Num(0), a.Flat(), a.Count())
	in.DropArray(a)
	return out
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
	for t := wider(p.Op, out.Type()); ; t++ {
		next := in.NewLike(t, out)
		if run(p.Op, next.Flat().From(from), p.W.From(from), p.X.From(from), n-from) == n-from {
			if fit > 0 {
				elem.Apply(elem.Copy, next.Flat(), elem.None, out.Flat(), fit)
			}
			if out != a && out != b {
				in.DropArray(out)
			}
			return next
		}
		in.DropArray(next)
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
