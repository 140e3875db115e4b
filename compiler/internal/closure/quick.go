package closure

// Calls of a known function. The commonest cases of the commonest primitives are worked out in place.

import (
	"math"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/arith"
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

// onNumbers is the part of constantDyadic that is worth having for an assignment.
func onNumbers(quick int, w, x float64) (float64, bool) {
	switch quick {
	case add:
		return w + x, true
	case subtract:
		return w - x, true
	}
	return w * x, quick == multiply
}

//go:noinline
func (k *call) constantMonadic(f core.Value) node {
	call, quick := f.Op().Call1, slices.Index([]rune(quickGlyphs), f.Glyph())
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		switch {
		case quick < 0:
		case x.IsNum():
			switch quick {
			case minimum:
				return core.Num(math.Floor(x.Num()))
			case modulus:
				return core.Num(math.Abs(x.Num()))
			case not:
				return core.Num(1 - x.Num())
			}
		case !x.IsArray() || x.Array().Unheld():
		case quick == notEqual:
			return core.Int(x.Array().Len())
		case quick == pick && x.Array().Count() > 0:
			return a.in.Element(x.Array(), 0)
		}
		a.reach(k.at)
		return call(a.in, f, x)
	}
}

// constantDyadic is 𝕨 F 𝕩 for a constant F. Either argument may turn out to be nothing.
//
//go:noinline
func (k *call) constantDyadic(f core.Value, quick int) node {
	call := f.Op().Call2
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
		switch {
		case !w.IsNum():
			if w.IsChar() && x.IsChar() && (quick == equal || quick == notEqual) {
				return core.Bool(w.Num() == x.Num() == (quick == equal))
			}
		case x.IsNum():
			switch w, x := w.Num(), x.Num(); quick {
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
			case notEqual:
				return core.Bool(w != x)
			}
		case quick == pick && x.IsArray():
			list, i := x.Array(), int(w.Num())
			if list.Rank() == 1 && uint(i) < uint(list.Count()) && float64(i) == w.Num() && !list.Unheld() {
				return a.in.Element(list, i)
			}
		}
		a.reach(k.at)
		switch {
		case x.IsNothing():
			return x
		case w.IsNothing():
			return a.in.Call1(f, x)
		}
		return call(a.in, f, w, x)
	}
}

// firstOf has, for a primitive whose result goes straight to ⊑, functions that work out only
// as much of it. Each gives the first element, or the empty result.
var firstOf = map[rune]struct {
	monadic func(*core.Instance, core.Value) core.Value
	dyadic  func(in *core.Instance, w, x core.Value) core.Value
}{
	'⍋': {monadic: abi.FirstGradeUp},
	'⍒': {monadic: abi.FirstGradeDown},
	'⊐': {dyadic: abi.FirstIndexOf},
	'∊': {dyadic: abi.FirstMemberOf},
}

// idiom compiles ⊑ of such a call, or returns nil if t is anything else.
func (c *compiler) idiom(t *tree, b *ir.Body) node {
	inner := t.args[2]
	if t.args[0].value.Glyph() != '⊑' || !t.args[1].constant || !t.args[1].nothing || inner.Op != ir.Call || inner.args[2].nothing {
		return nil
	}
	first, w := firstOf[inner.args[0].value.Glyph()], inner.args[1]
	if !(w.constant && w.nothing && first.monadic != nil || !w.nothing && first.dyadic != nil) {
		return nil
	}
	k, at, pick := c.callParts(inner, b), placeOf(t), t.args[0].value
	return func(a *activation) core.Value {
		_, w, x := k.evaluate(a)
		if a.reach(k.at); w.IsNothing() {
			x = first.monadic(a.in, x)
		} else {
			x = first.dyadic(a.in, w, x)
		}
		if !x.IsArray() {
			return x
		}
		a.reach(at)
		return a.in.Call1(pick, x)
	}
}
