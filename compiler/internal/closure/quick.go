package closure

// Calls of a known function. The commonest cases of the commonest primitives are worked out in place.

import (
	"math"
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/abi"
)

// The primitives that have such cases, in the order of quickGlyphs.
const (
	add = iota
	subtract
	multiply
	and
	or
	divide
	minimum
	maximum
	modulus
	less
	greater
	lessEqual
	greaterEqual
	equal
	notEqual
	pick
	not

	quickGlyphs = "+-×∧∨÷⌊⌈|<>≤≥=≠⊑¬"
)

func quickIndex(f *tree) int { return slices.Index([]rune(quickGlyphs), f.value.Glyph()) }

// onNumbers is the part of arithmetic that is worth having for an assignment.
func onNumbers(quick int, w, x float64) (float64, bool) {
	switch quick {
	case add:
		return w + x, true
	case subtract:
		return w - x, true
	}
	return w * x, quick == multiply
}

// constant returns the code of a call of the constant f. Either argument may turn out to be nothing.
func (k *call) constant(f, w *tree) node {
	k.function, k.call1, k.call2, k.quick = f.value, f.value.Op().Call1, f.value.Op().Call2, quickIndex(f)
	switch monadic := w.constant && w.nothing; {
	case monadic && slices.Contains([]int{minimum, modulus, notEqual, pick, not}, k.quick):
		return k.quickMonadic()
	case monadic:
		return k.plainMonadic()
	case k.quick == pick:
		return k.pick()
	case k.quick >= 0 && k.quick != not:
		return k.arithmetic()
	}
	return k.plainDyadic()
}

// These closures capture only k, since Go saves all that a closure captures before its first call.

//go:noinline
func (k *call) plainMonadic() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		if a.reach(k.at); x.IsNothing() {
			return x
		}
		return k.call1(a.in, k.function, x)
	}
}

//go:noinline
func (k *call) quickMonadic() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		switch {
		case x.IsNum():
			switch k.quick {
			case minimum:
				return core.Num(math.Floor(x.Num()))
			case modulus:
				return core.Num(math.Abs(x.Num()))
			case not:
				return core.Num(1 - x.Num())
			}
		case !x.IsArray() || x.Array().Unheld():
		case k.quick == notEqual:
			return core.Int(x.Array().Len())
		case k.quick == pick && x.Array().Count() > 0:
			return a.in.Element(x.Array(), 0)
		}
		if a.reach(k.at); x.IsNothing() {
			return x
		}
		return k.call1(a.in, k.function, x)
	}
}

//go:noinline
func (k *call) plainDyadic() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		w, ok := k.w.peek(a)
		if !ok {
			x.Hold()
			w = k.w.run(a)
			x.Unhold()
		}
		if a.reach(k.at); w.IsNothing() || x.IsNothing() {
			return k.withoutLeft(a, x)
		}
		return k.call2(a.in, k.function, w, x)
	}
}

//go:noinline
func (k *call) pick() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		w, ok := k.w.peek(a)
		if !ok {
			x.Hold()
			w = k.w.run(a)
			x.Unhold()
		}
		if w.IsNum() && abi.InList(x, w.Num()) && !x.Array().Unheld() {
			return a.in.Element(x.Array(), int(w.Num()))
		}
		if a.reach(k.at); w.IsNothing() || x.IsNothing() {
			return k.withoutLeft(a, x)
		}
		return structure.Pick(a.in, w, x)
	}
}

//go:noinline
func (k *call) arithmetic() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		w, ok := k.w.peek(a)
		if !ok {
			x.Hold()
			w = k.w.run(a)
			x.Unhold()
		}
		if w.IsNum() && x.IsNum() {
			switch w, x := w.Num(), x.Num(); k.quick {
			case add:
				return core.Num(w + x)
			case subtract:
				return core.Num(w - x)
			case multiply, and:
				return core.Num(w * x)
			case or:
				return core.Num(arith.OrNum(w, x))
			case divide:
				return core.Num(w / (x + 0))
			case minimum:
				return core.Num(arith.MinimumNum(w, x))
			case maximum:
				return core.Num(arith.MaximumNum(w, x))
			case modulus:
				return core.Num(arith.ModulusNum(w, x))
			case less:
				return core.Bool(w < x)
			case greater:
				return core.Bool(w > x)
			case lessEqual:
				return core.Bool(w <= x)
			case greaterEqual:
				return core.Bool(w >= x)
			case equal:
				return core.Bool(w == x)
			}
			return core.Bool(w.Num() != x.Num())
		}
		if w.IsChar() && x.IsChar() && (k.quick == equal || k.quick == notEqual) {
			return core.Bool(w.Num() == x.Num() == (k.quick == equal))
		}
		if a.reach(k.at); w.IsNothing() || x.IsNothing() {
			return k.withoutLeft(a, x)
		}
		return k.call2(a.in, k.function, w, x)
	}
}

// withoutLeft finishes a call that lacks an argument.
func (k *call) withoutLeft(a *activation, x core.Value) core.Value {
	if x.IsNothing() {
		return x
	}
	return k.call1(a.in, k.function, x)
}
