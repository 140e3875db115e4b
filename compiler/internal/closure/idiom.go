package closure

// ⊑ of a primitive's result, written out or as a tacit function. Only as much of that result is worked out.

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/abi"
)

// A shortcut gives ⊑ of a primitive's result, or else something that ⊑ is still to be called on.
type shortcut struct {
	monadic func(in *core.Instance, x core.Value) (v core.Value, picked bool)
	dyadic  func(in *core.Instance, w, x core.Value) core.Value // never picked
}

var shortcuts = map[rune]shortcut{
	'⌽': {monadic: lastElement},
	'⍋': {monadic: func(in *core.Instance, x core.Value) (core.Value, bool) { return abi.FirstGradeUp(in, x), false }},
	'⍒': {monadic: func(in *core.Instance, x core.Value) (core.Value, bool) { return abi.FirstGradeDown(in, x), false }},
	'⊐': {dyadic: abi.FirstIndexOf},
	'∊': {dyadic: abi.FirstMemberOf},
}

func lastElement(in *core.Instance, x core.Value) (core.Value, bool) {
	if !abi.InList(x, 0) {
		return structure.Reverse(in, x), false
	}
	return in.Done1(in.Element(x.Array(), x.Array().Count()-1), x), true
}

// idiom compiles ⊑ of a call that has a shortcut, or returns nil if t is anything else.
func (c *compiler) idiom(t *tree, b *ir.Body) node {
	inner := t.args[2]
	if t.args[0].value.Glyph() != '⊑' || !t.args[1].constant || !t.args[1].nothing || inner.Op != ir.Call || inner.args[2].nothing {
		return nil
	}
	short, w := shortcuts[inner.args[0].value.Glyph()], inner.args[1]
	if !(w.constant && w.nothing && short.monadic != nil || !w.nothing && short.dyadic != nil) {
		return nil
	}
	k, at := c.callParts(inner, b), placeOf(t)
	return func(a *activation) core.Value {
		_, w, x := k.evaluate(a)
		picked := false
		if a.reach(k.at); w.IsNothing() {
			x, picked = short.monadic(a.in, x)
		} else {
			x = short.dyadic(a.in, w, x)
		}
		if picked || !x.IsArray() {
			return x
		}
		a.reach(at)
		return structure.First(a.in, x)
	}
}

// withShortcut returns the constant Compound f, with the code of a shortcut if it is ⊑∘G or (⊑G).
func withShortcut(f core.Value) core.Value {
	c, form := f.Compound(), f.Op().Form
	short := shortcuts[c.H.Glyph()]
	if short.monadic == nil && short.dyadic == nil ||
		!(form == core.FormTrain2 && c.G.Glyph() == '⊑' || form == core.FormDerived2 && c.G.Glyph() == '∘' && c.F.Glyph() == '⊑') {
		return f
	}
	return core.WithCode(f, core.NewFunction("", func(in *core.Instance, _, x core.Value) core.Value {
		if short.monadic == nil {
			return in.Call1(f, x)
		}
		x, picked := short.monadic(in, x)
		if picked {
			return x
		}
		return structure.First(in, x)
	}, func(in *core.Instance, _, w, x core.Value) core.Value {
		if short.dyadic == nil {
			return in.Call2(f, w, x)
		}
		return structure.First(in, short.dyadic(in, w, x))
	}))
}
