// Structural Under in general, by following where elements go.
//
// A location is a number that stands for 𝕩 or a value inside it. The steps of 𝔾
// are run on locations in place of values, with the ordinary primitives. When one
// needs to see inside a location, that is opened: replaced by an array of new
// locations, one for each element. The result says where each part of the new
// value belongs. Locations start at 1, so a fill is told apart as 0.

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// errNotStructural stops a locator at a function that looks at the values of elements.
var errNotStructural = &core.Error{Text: "𝔽⌾𝔾: 𝔾 is not structural"}

// structuralGlyph reports whether a primitive only rearranges its right argument.
func structuralGlyph(glyph rune, dyadic bool) bool {
	switch glyph {
	case '⊢', '⊣', '⥊', '∾', '≍', '⋈', '↑', '↓', '⌽', '⍉', '⊏', '⊑':
		return true
	case '<', '>':
		return !dyadic
	case '↕', '/', '⊔', '«', '»':
		return dyadic
	}
	return false
}

// mayBeStructural reports false if the last thing that f does is plainly not structural.
func mayBeStructural(f core.Value, dyadic bool, depth int) bool {
	if glyph := f.Glyph(); glyph != 0 {
		return structuralGlyph(glyph, dyadic)
	}
	glyph, left, middle, right := combinator(f)
	if depth--; depth < 0 {
		return glyph != 0
	}
	switch glyph {
	case '¨', '⌜', '˘', '⎉', '⚇', '⍟', '○':
		return mayBeStructural(left, dyadic, depth)
	case '∘':
		return mayBeStructural(left, false, depth)
	case '´':
		return dyadic && mayBeStructural(left, true, depth)
	case '˜', '⟜':
		return mayBeStructural(left, true, depth)
	case '⊸':
		return mayBeStructural(right, true, depth)
	case fork:
		return mayBeStructural(middle, true, depth)
	}
	return glyph == '⊘' || glyph == '◶'
}

// tracked is a value that a locator has computed. It is held, and left to the collector.
type tracked struct {
	core.Value
	located bool // its atoms are locations
}

func plain(v core.Value) tracked   { return tracked{v.Hold(), false} }
func located(v core.Value) tracked { return tracked{v.Hold(), true} }

var absent = tracked{Value: core.Nothing}

// replaceLocated returns x with v in place of what the steps select, unless they are
// not structural or v does not fit. v and x are held.
func replaceLocated(in *core.Instance, steps []step, v, x core.Value) (core.Value, bool) {
	l := newLocator(in, x)
	t := located(core.Num(rootLocation))
	switch err := in.Try(func() {
		for _, s := range steps {
			t = l.call(s.fn, plain(s.left), t)
		}
	}); {
	case err == errNotStructural || err == nil && !t.located:
		return core.Value{}, false
	case err != nil:
		panic(err)
	}
	return l.replace(t.Value, v)
}

// call is w F x.
func (l *locator) call(f core.Value, w, x tracked) tracked {
	if k, ok := constant(f); ok {
		return plain(k)
	}
	if !w.located && !x.located {
		if !pure(l.in, f) {
			panic(errNotStructural)
		}
		return plain(l.in.Call(f, w.Value, x.Value))
	}
	l.in.Enter(2 * underCost)
	var result tracked
	if glyph := f.Glyph(); glyph != 0 {
		result = l.primitive(f, w, x)
	} else {
		result = l.compound(f, w, x)
	}
	l.in.Leave(2 * underCost)
	return result
}

func (l *locator) primitive(f core.Value, w, x tracked) tracked {
	glyph, dyadic := f.Glyph(), !w.IsNothing()
	switch {
	case glyph == '⊣' && dyadic:
		return w
	case isTack(f):
		return x
	case !dyadic && (glyph == '=' || glyph == '≠' || glyph == '≢'):
		return plain(l.in.Call1(f, l.open(x).Value))
	case !structuralGlyph(glyph, dyadic):
		panic(errNotStructural)
	case !dyadic && (glyph == '>' || glyph == '∾'):
		x = l.openElements(l.open(x))
	case glyph == '<':
	case dyadic && (glyph == '⋈' || glyph == '∾' || glyph == '≍' || glyph == '«' || glyph == '»'):
		if !w.located || !x.located {
			panic(errNotStructural)
		}
		if glyph != '⋈' {
			w, x = l.open(w), l.open(x)
		}
	case w.located && (!w.IsArray() || w.Array().Count() > 0) || !x.located:
		panic(errNotStructural)
	case glyph != '⋈':
		x = l.open(x)
	}
	return located(l.in.Call(f, w.Value, x.Value))
}

func (l *locator) compound(f core.Value, w, x tracked) tracked {
	first := w // 𝕨⊣𝕩
	if w.IsNothing() {
		first = x
	}
	switch glyph, left, middle, right := combinator(f); glyph {
	case '˜':
		return l.call(left, x, first)
	case '∘':
		return l.call(left, absent, l.call(right, w, x))
	case '○':
		if !w.IsNothing() {
			w = l.call(right, absent, w)
		}
		return l.call(left, w, l.call(right, absent, x))
	case '⊸':
		return l.call(right, l.call(left, absent, first), x)
	case '⟜':
		return l.call(left, first, l.call(right, absent, x))
	case fork:
		return l.call(middle, l.call(left, w, x), l.call(right, w, x))
	case '⊘':
		if w.IsNothing() {
			return l.call(left, w, x)
		}
		return l.call(right, w, x)
	case '◶':
		return l.call(Choice(l.in, l.control(left, w, x), right).Hold(), w, x)
	case '⍟':
		n, ok := l.control(right, w, x).Int()
		if !ok || n < 0 {
			panic(errNotStructural)
		}
		for range n {
			l.in.Poll()
			x = l.call(left, w, x)
		}
		return x
	case '´':
		if w.IsNothing() || x.located || !isList(x.Value) {
			break
		}
		for i := x.Array().Count() - 1; i >= 0; i-- {
			w = l.call(left, plain(x.Array().At(i)), w)
		}
		return w
	case '¨', '⌜':
		return l.iterate(glyph, left, right, l.open(w), l.open(x))
	case '˘', '⎉':
		return l.iterate(glyph, left, l.control(right, w, x), l.openArray(w), l.openArray(x))
	case '⚇':
		depths := l.control(right, w, x)
		wDepth, xDepth := levels(l.in, glyph, depths, w.Value, x.Value)
		return l.iterate(glyph, left, depths, l.openToDepth(w, wDepth), l.openToDepth(x, xDepth))
	}
	panic(errNotStructural)
}

// control is w F x for an operand that steers a modifier, and so must not depend on elements.
func (l *locator) control(f core.Value, w, x tracked) core.Value {
	t := l.call(f, w, x)
	if t.located {
		panic(errNotStructural)
	}
	return t.Value
}

// iterate runs a mapping modifier, with a left operand that calls f through l.
func (l *locator) iterate(glyph rune, f, g core.Value, w, x tracked) tracked {
	in, merges := l.in, glyph == '˘' || glyph == '⎉'
	sawPlain, sawLocated := false, false
	call := func(_ *core.Instance, _, left, right core.Value) core.Value {
		t := l.call(f, tracked{left.Hold(), w.located}, tracked{right.Hold(), x.located})
		sawPlain, sawLocated = sawPlain || !t.located, sawLocated || t.located
		if merges {
			t = l.openCell(t)
		}
		return t.Value
	}
	operand := core.NewFunction("⌾", func(in *core.Instance, self, right core.Value) core.Value {
		return call(in, self, core.Nothing, right)
	}, call)
	if merges && !w.located && x.IsArray() && keepsElements(f, !w.IsNothing()) {
		operand = f
	}
	var derived core.Value
	if glyph == '⎉' || glyph == '⚇' {
		derived = derive2(in, operand, glyph, g)
	} else {
		derived = derive1(in, operand, glyph)
	}
	result := in.Call(derived, w.Value, x.Value)
	if sawPlain && sawLocated {
		panic(errNotStructural)
	}
	return tracked{result.Hold(), !sawPlain}
}

// keepsElements reports whether f is a primitive, perhaps with a constant left
// argument, whose result's elements are elements of its right argument.
func keepsElements(f core.Value, dyadic bool) bool {
	if fn, _, side := bound(f); side == onLeft && !dyadic {
		f, dyadic = fn, true
	}
	switch f.Glyph() {
	case '⊢', '⥊', '⌽', '⍉', '⊏':
		return true
	case '↑', '↓', '↕', '/':
		return dyadic
	}
	return false
}

// openElements opens each element of a located array.
func (l *locator) openElements(t tracked) tracked {
	return l.mapElements(t, l.open)
}

// openToDepth opens what ⚇ goes into. A positive depth depends on more than structure.
func (l *locator) openToDepth(t tracked, depth int) tracked {
	switch {
	case !t.located || depth == unlimited:
		return t
	case depth >= 0:
		panic(errNotStructural)
	}
	if t = l.openArray(t); !t.IsArray() {
		return t
	}
	l.in.Enter(loopCost)
	t = l.mapElements(t, func(element tracked) tracked { return l.openToDepth(element, descend(depth)) })
	l.in.Leave(loopCost)
	return t
}

func (l *locator) mapElements(t tracked, change func(tracked) tracked) tracked {
	a := t.Array()
	if a.Count() == 0 {
		return t
	}
	out := core.NewBuilder(a.Count())
	for i := range a.Count() {
		out.Put(l.in, i, change(tracked{a.At(i), true}).Value)
	}
	return located(finish(l.in, &out, a))
}

// replaceInRoot is replace when every location in places is an element of 𝕩 itself.
func (l *locator) replaceInRoot(places *core.Array, v core.Value) (core.Value, bool) {
	if len(l.openings) != 1 || !l.root.IsArray() || !places.Type().IsInt() || places.Count() == 0 {
		return core.Value{}, false
	}
	indices := l.in.NewLike(places.Type(), places)
	for i := range places.Count() {
		index := places.IntAt(i) - l.openings[0].first
		if index < 0 {
			return core.Value{}, false
		}
		indices.Init(i, core.Int(index))
	}
	list := structure.PutSelect(l.in, indices.Value(), structure.Deshape(l.in, l.root), v)
	return reshaped(l.in, list.Array(), l.root.Array().Shape(), nil), true
}
