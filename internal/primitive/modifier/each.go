// Each (¨) and Table (⌜).
//
//	empty result         no call; one argument keeps its fill
//	constant 𝔽           repeat it
//	arithmetic 𝔽         one call on the whole arrays
//	⊢ ⊣ ≠ < ⋈ ⊑ ⊑⟜k      a loop with no calls
//	k⊸F  F⟜k             call F itself
//	otherwise            call 𝔽 on each element

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Each1 is 𝔽¨𝕩.
func Each1(in *core.Instance, f, x core.Value) core.Value {
	a := in.ToArray(x)
	if a.Count() == 0 {
		return x
	}
	x = a.Value()
	if f.Op().Form != core.FormBlock {
		if result, ok := eachWhole(in, f, a); ok {
			return result
		}
	}
	in.Enter(loopCost)
	n, call := a.Hold().Count(), f.Op().Call1
	from, out := elements(a, n), core.NewBuilder(n)
	for i := range n {
		in.Poll()
		var v core.Value
		if from.repeat == moved {
			v = moveOut(a, i)
		} else {
			v = a.At(i)
		}
		if v = call(in, f, v); !out.PutBoxed(i, v) {
			out.Put(in, i, v)
		}
	}
	result := finish(in, &out, a)
	in.Release(x)
	in.Leave(loopCost)
	return result
}

// eachWhole is Each1 for the operands that it recognises, on an array with elements.
func eachWhole(in *core.Instance, f core.Value, x *core.Array) (core.Value, bool) {
	if each := f.Op().Each; each != nil {
		if out := each(in, x); out != nil {
			return in.Done1(out.Value(), x.Value()), true
		}
	}
	switch f.Glyph() {
	case '⊢', '⊣':
		return asMapped(in, x.Value()), true
	case '≠':
		return lengths(in, x), true
	case '⊑':
		return pickEach(in, core.Nothing, x)
	case '<', '⋈':
		if x.Type() != core.Boxed {
			return wrapEach(in, f.Glyph() == '⋈', x), true
		}
	}
	if k, ok := constant(f); ok {
		return constantEach(in, k, x, core.Nothing, x.Value()), true
	}
	if arithmetic(f, false, maxPattern) {
		return unfilled(in, in.Call1(f, x.Value())), true
	}
	fn, k, side := bound(f)
	if side == unbound {
		return core.Value{}, false
	}
	x.Hold()
	var result core.Value
	if side == onLeft {
		result = eachPair(in, fn, source{whole: k}, elements(x, x.Count()), x)
	} else {
		result = eachPair(in, fn, elements(x, x.Count()), source{whole: k}, x)
	}
	return in.Done1(result, x.Unhold().Value()), true
}

// asMapped consumes an array and returns it as a loop would have built it: flat, or with no fill.
func asMapped(in *core.Instance, v core.Value) core.Value {
	if v.Array().Type() != core.Boxed {
		return v
	}
	return unfilled(in, in.Squeeze(v.Array()).Value())
}

// unfilled consumes an array and returns it with no fill, if it is Boxed.
func unfilled(in *core.Instance, v core.Value) core.Value {
	a := v.Array()
	if _, filled := a.FillLike(); !filled || a.Type() != core.Boxed {
		return v
	}
	v = reshaped(in, a, a.Shape(), nil)
	in.ClearFill(v.Array())
	return v
}

// constantEach returns k in each place of like, and drops w and x.
func constantEach(in *core.Instance, k core.Value, like *core.Array, w, x core.Value) core.Value {
	return in.Done2(replicated(in, k, like.Shape()).Value(), w, x)
}

// lengths is ≠¨x.
func lengths(in *core.Instance, x *core.Array) core.Value {
	if x.Type() != core.Boxed {
		return constantEach(in, core.Num(1), x, core.Nothing, x.Value())
	}
	out := in.NewNumBuilder(x.Count())
	for i, v := range x.Values() {
		length := 1
		if v.IsArray() {
			length = v.Array().Len()
		}
		out.PutNum(i, float64(length))
	}
	return in.Done1(finish(in, &out, x), x.Value())
}

// wrapEach is <¨x or ⋈¨x for a flat array.
func wrapEach(in *core.Instance, asList bool, x *core.Array) core.Value {
	out := in.NewLike(core.Boxed, x)
	for i := range out.Values() {
		element := in.New(x.Type(), 1)
		if !asList {
			in.SetShape(element)
		}
		element.Init(0, x.At(i))
		out.Values()[i] = element.Hold().Value()
	}
	return in.Done1(out.Value(), x.Value())
}

// pairEach is w⋈¨x for arrays of one shape, both of numbers or both of characters.
func pairEach(in *core.Instance, w, x *core.Array) core.Value {
	out, t := in.NewLike(core.Boxed, x), core.Common(w.Type(), x.Type())
	for i := range out.Values() {
		pair := in.New(t, 2)
		pair.Init(0, w.At(i))
		pair.Init(1, x.At(i))
		out.Values()[i] = pair.Hold().Value()
	}
	return in.Done2(out.Value(), w.Value(), x.Value())
}

// pickEach is ⊑¨x, or index⊸⊑¨x for a number, if none of the picks fails.
func pickEach(in *core.Instance, index core.Value, x *core.Array) (core.Value, bool) {
	if x.Type() != core.Boxed {
		return x.Value(), index.IsNothing()
	}
	out := core.NewBuilder(x.Count())
	for i, v := range x.Values() {
		if !v.IsArray() {
			return core.Value{}, false
		}
		at, ok := FlatIndex(index, v.Array())
		if !ok {
			return core.Value{}, false
		}
		out.Put(in, i, v.Array().At(at))
	}
	return in.Done1(finish(in, &out, x), x.Value()), true
}

// FlatIndex returns the place in ⥊a of index⊑a, or of ⊑a if index is Nothing. It
// reports false for a nested index and for a pick that would fail.
func FlatIndex(index core.Value, a *core.Array) (int, bool) {
	switch {
	case index.IsNum():
		i, ok := position(index, a.Count())
		return i, ok && a.Rank() == 1
	case index.IsNothing():
		return 0, a.Count() > 0
	case !isList(index) || index.Array().Count() != a.Rank():
		return 0, false
	}
	if flat, ok := structure.Position(index.Array(), a.Value()); ok {
		return flat, true
	}
	flat := 0
	for axis, length := range a.Shape() {
		i, ok := position(index.Array().At(axis), length)
		if !ok {
			return 0, false
		}
		flat = flat*length + i
	}
	return flat, true
}

// Each2 is 𝕨𝔽¨𝕩.
func Each2(in *core.Instance, f, w, x core.Value) core.Value {
	l, r := in.ToArray(w), in.ToArray(x)
	Agree('¨', l, r)
	w, x = l.Value(), r.Value()
	like := higher(l, r)
	n := like.Count()
	if n == 0 {
		return in.Done2(in.NewLike(core.Bit, like).Value(), w, x)
	}
	if f.Op().Form != core.FormBlock {
		switch k, isConstant := constant(f); {
		case isConstant:
			return unfilled(in, constantEach(in, k, like, w, x))
		case arithmetic(f, true, maxPattern):
			return unfilled(in, in.Call2(f, w, x))
		case f.Glyph() == '⋈' && l.Rank() == r.Rank() && core.Common(l.Type(), r.Type()) != core.Boxed:
			return pairEach(in, l, r)
		case f.Glyph() == '⊢' && r.Rank() == like.Rank():
			return asMapped(in, in.Done2(x, w, x))
		case f.Glyph() == '⊣' && l.Rank() == like.Rank():
			return asMapped(in, in.Done2(w, w, x))
		}
	}
	l.Hold()
	r.Hold()
	return release(in, eachPair(in, f, elements(l, n), elements(r, n), like), w, x)
}

// eachPair calls f on the parts of w and x for each place in like.
func eachPair(in *core.Instance, f core.Value, w, x source, like *core.Array) core.Value {
	if f.Glyph() == '⊑' {
		if result, ok := pickPairs(in, w, x, like); ok {
			return result
		}
	}
	in.Enter(loopCost)
	n, call := like.Count(), f.Op().Call2
	out := core.NewBuilder(n)
	for i := range n {
		in.Poll()
		left, right := w.whole, x.whole
		if w.plain() {
			left = w.array.At(i)
		} else if w.array != nil {
			left = w.at(i)
		}
		if x.plain() {
			right = x.array.At(i)
		} else if x.array != nil {
			right = x.at(i)
		}
		if v := call(in, f, left, right); !out.PutBoxed(i, v) {
			out.Put(in, i, v)
		}
	}
	in.Leave(loopCost)
	return finish(in, &out, like)
}

// pickPairs is w⊑¨x for one number and many lists, or many integers and one list.
func pickPairs(in *core.Instance, w, x source, like *core.Array) (core.Value, bool) {
	switch {
	case w.array == nil && w.whole.IsNum() && x.array == like:
		return pickEach(in, w.whole, like)
	case x.array != nil || !isList(x.whole) || w.array != like || !like.Type().IsInt():
		return core.Value{}, false
	}
	length := x.whole.Array().Count()
	for i := range like.Count() {
		if index := like.IntAt(i); index >= length || index < -length {
			return core.Value{}, false
		}
	}
	return asMapped(in, structure.Select(in, like.Value(), x.whole)), true
}

// Table1 is 𝔽⌜𝕩.
func Table1(in *core.Instance, f, x core.Value) core.Value { return Each1(in, f, x) }

// Table2 is 𝕨𝔽⌜𝕩.
func Table2(in *core.Instance, f, w, x core.Value) core.Value {
	if glyph := f.Glyph(); pervasive(glyph, true) {
		if result, ok := arith.Table(in, glyph, w, x); ok {
			return result
		}
	}
	l, r := in.ToArray(w).Hold(), in.ToArray(x).Hold()
	n := core.Product([]int{l.Count(), r.Count()})
	var out *core.Array
	switch k, isConstant := constant(f); {
	case n == 0:
		out = in.New(core.Bit, 0)
	case isConstant:
		out = replicated(in, k, []int{n})
	case f.Glyph() == '⊢':
		out = asMapped(in, structure.Reshape(in, core.Int(n), r.Value())).Array()
	case f.Glyph() == '⊣':
		out = asMapped(in, stretched(in, l, r.Count())).Array()
	case n >= minWholeTable && arithmetic(f, true, maxPattern):
		left := stretched(in, l, r.Count()).Hold()
		right := structure.Reshape(in, core.Int(n), r.Value())
		out = unfilled(in, in.Call2(f, left.Unhold(), right)).Array()
	default:
		out = table(in, f, l, r)
	}
	return release(in, reshaped(in, out, l.Shape(), r.Shape()), l.Value(), r.Value())
}

// minWholeTable is the size from which spreading a table's arguments beats a call for each pair.
const minWholeTable = 8

// stretched is count/⥊a, for a held array.
func stretched(in *core.Instance, a *core.Array, count int) core.Value {
	return structure.Replicate(in, core.Int(count), structure.Deshape(in, a.Value()))
}

// table returns the list of f's results on every pair from the held w and x.
func table(in *core.Instance, f core.Value, w, x *core.Array) *core.Array {
	in.Enter(loopCost)
	out, call, at := core.NewBuilder(w.Count()*x.Count()), f.Op().Call2, 0
	for i := range w.Count() {
		left := w.At(i)
		for j := range x.Count() {
			in.Poll()
			out.Put(in, at, call(in, f, left, x.At(j)))
			at++
		}
	}
	in.Leave(loopCost)
	return out.Finish(in)
}
