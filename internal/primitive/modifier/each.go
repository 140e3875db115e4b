// Each (¨).
//
//	empty result         no call; one argument keeps its fill
//	constant 𝔽           repeat it
//	arithmetic 𝔽         one call on the whole arrays
//	⊢ ⊣                  the argument
//	≠ ⊑ k⊸⊑ k⊸≡, plain 𝕩    a loop with no calls
//	tacit 𝔽              lifted, if the elements are small and flat: see lift.go
//	evaluated block      the same, if it has a formula: see formula.go
//	k⊸F  F⟜k             call F itself
//	otherwise            call 𝔽 on each element

package modifier

import (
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
	if a.Count() >= minFormula {
		if result, ok := byFormula(in, '¨', f, 0, core.Nothing, x); ok {
			return result
		}
	}
	if f.Op().Form >= core.FormTrain3 && !isFewCalls(f, a) {
		if fn, k, side := bound(f); side != unbound {
			return eachBound(in, fn, k, side, a)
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
			v = in.Element(a, i)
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

// eachBound is k⊸F¨x or F⟜k¨x.
func eachBound(in *core.Instance, f, k core.Value, side side, x *core.Array) core.Value {
	left, right := source{whole: k}, elements(x.Hold(), x.Count())
	if side == onRight {
		left, right = right, left
	}
	return in.Done1(eachPair(in, f, left, right, x), x.Unhold().Value())
}

// eachWhole is Each1 without a call for each element, on an array that has some. If it reports false, it has consumed nothing.
func eachWhole(in *core.Instance, f core.Value, x *core.Array) (core.Value, bool) {
	if each := f.Op().Each; each != nil {
		if out := each(in, x); out != nil {
			return in.Done1(out.Value(), x.Value()), true
		}
	}
	plain := x.Type() == core.Boxed && !x.IsPacked() && !x.InPieces()
	switch glyph := f.Glyph(); {
	case glyph == '⊢' || glyph == '⊣':
		return asMapped(in, x.Value()), true
	case glyph == '≠' && plain:
		return lengths(in, x), true
	case glyph == '≠' && x.InPieces():
		if _, extents := x.Pieces(); extents != nil {
			out := lengthsOf(in, extents)
			out.SetShapeOf(x)
			return in.Done1(out.Value(), x.Value()), true
		}
	case glyph == '⊑' && plain:
		return pickEach(in, core.Nothing, x)
	case glyph == '⊑' && x.Rows() != nil && x.SlotSize() == 1:
		return in.Done1(reshaped(in, x.Rows(), x.Shape(), nil), x.Value()), true
	}
	if k, ok := constant(f); ok {
		return constantEach(in, k, x, core.Nothing, x.Value()), true
	}
	if isFewCalls(f, x) {
		return core.Value{}, false
	}
	if arithmetic(f, false, maxPattern) {
		return unfilled(in, in.Call1(f, x.Value())), true
	}
	switch fn, k, side := bound(f); {
	case !plain || side == unbound:
	case side == onLeft && fn.Glyph() == '⊑' && k.IsNum():
		return pickEach(in, k, x)
	case fn.Glyph() == '≡' || fn.Glyph() == '≢':
		return in.Done1(matchEach(in, fn.Glyph() == '≡', k, x), x.Value()), true
	}
	if !worthLifting(f, x.Count(), nil, x) {
		return core.Value{}, false
	}
	return liftEach(in, f, noBatch, elementsOf(in, x.Hold()), x.Shape(), nil, core.Nothing, x.Value())
}

// isFewCalls reports whether calling a compound f on each element of like is quicker than looking into it.
func isFewCalls(f core.Value, like *core.Array) bool { return like.Count() <= 2 && f.Glyph() == 0 }

// worthLifting reports whether to try lifting n calls of f on the elements of x, and of w unless it is nil.
func worthLifting(f core.Value, n int, w, x *core.Array) bool {
	if n < minLifted || x.InPieces() || w != nil && w.InPieces() {
		return false
	}
	least, gathers := minLifted, isPlain(x) || w != nil && isPlain(w)
	if gathers && f.Glyph() != 0 && (w == nil || n <= max(w.Count(), x.Count())) {
		return false // gathering an element costs as much as one primitive on it
	} else if gathers || f.Glyph() == 0 && x.Type() != core.Boxed && (w == nil || w.Type() != core.Boxed) {
		least = minLiftedAtoms
	}
	return n >= least && liftable(f, w != nil, maxLiftedDepth)
}

// isPlain reports whether a has several elements, which have to be gathered to make a batch.
func isPlain(a *core.Array) bool { return a.Type() == core.Boxed && !a.IsPacked() && a.Count() > 1 }

// batchOf returns the elements of a held array.
func batchOf(in *core.Instance, a *core.Array) batch {
	if a.Count() == 1 {
		return batch{a.At(0), same}
	}
	return elementsOf(in, a)
}

// liftEach lifts f on two batches, for a result of shape frame∾cell. It undoes a hold
// on each of the modifier's arguments, w and x, and consumes them if it reports true.
func liftEach(in *core.Instance, f core.Value, left, right batch, frame, cell []int, w, x core.Value) (core.Value, bool) {
	n := core.Product(frame) * core.Product(cell)
	results := lift(in, f, n, left, right)
	if results.form == refused {
		w.Unhold()
		x.Unhold()
		return core.Value{}, false
	}
	return release(in, reshaped(in, results.list(in, n), frame, cell), w, x), true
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

// lengths is ≠¨x for a Boxed array.
func lengths(in *core.Instance, x *core.Array) core.Value {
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

// matchEach is k⊸≡¨x for a Boxed array, or k⊸≢¨x unless want. It consumes neither.
func matchEach(in *core.Instance, want bool, k core.Value, x *core.Array) core.Value {
	out := in.NewLike(core.Bit, x)
	core.Repeat(out, 0, core.Bool(!want), x.Count())
	for i, v := range x.Values() {
		if k.IsArray() && (!v.IsArray() || v.Array().Count() != k.Array().Count()) {
			continue
		} else if in.Equal(k, v) {
			out.Init(i, core.Bool(want))
		}
	}
	return out.Value()
}

// pickEach is ⊑¨x, or index⊸⊑¨x for a number, on a Boxed array, if none of the picks fails.
func pickEach(in *core.Instance, index core.Value, x *core.Array) (core.Value, bool) {
	out := core.NewBuilder(x.Count())
	for i, v := range x.Values() {
		if !v.IsArray() {
			return core.Value{}, false
		}
		at, ok := FlatIndex(index, v.Array())
		if !ok {
			return core.Value{}, false
		}
		out.Put(in, i, in.Element(v.Array(), at))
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
		if result, ok := eachWhole2(in, f, l, r); ok {
			return result
		}
	}
	if n >= minFormula {
		if result, ok := byFormula(in, '¨', f, 0, w, x); ok {
			return result
		}
	}
	l.Hold()
	r.Hold()
	return release(in, eachPair(in, f, elements(l, n), elements(r, n), like), w, x)
}

// eachWhole2 is eachWhole for two arrays that agree.
func eachWhole2(in *core.Instance, f core.Value, l, r *core.Array) (core.Value, bool) {
	w, x, like := l.Value(), r.Value(), higher(l, r)
	n := like.Count()
	switch k, isConstant := constant(f); {
	case isConstant:
		return unfilled(in, constantEach(in, k, like, w, x)), true
	case isFewCalls(f, like):
		return core.Value{}, false
	case arithmetic(f, true, maxPattern):
		return unfilled(in, in.Call2(f, w, x)), true
	case f.Glyph() == '⊢' && r.Rank() == like.Rank():
		return asMapped(in, in.Done2(x, w, x)), true
	case f.Glyph() == '⊣' && l.Rank() == like.Rank():
		return asMapped(in, in.Done2(w, w, x)), true
	case f.Glyph() == '⊑' && l.Count() == 1 && l.At(0).IsNum() && r == like && isPlain(r):
		l.Hold()
		result, ok := pickEach(in, l.At(0), r)
		if l.Unhold(); ok {
			result = in.Done1(result, w)
		}
		return result, ok
	case (f.Glyph() == '≡' || f.Glyph() == '≢') && (l.Rank() == 0 && isPlain(r) || r.Rank() == 0 && isPlain(l)):
		one := l
		if like == l {
			one = r
		}
		return in.Done2(matchEach(in, f.Glyph() == '≡', one.At(0), like), w, x), true
	case !worthLifting(f, n, l, r):
		return core.Value{}, false
	}
	l.Hold()
	r.Hold()
	left := batchOf(in, l).stretch(in, n/l.Count()).hold()
	right := batchOf(in, r).stretch(in, n/r.Count())
	return liftEach(in, f, left.unhold(), right, like.Shape(), nil, w, x)
}

// eachPair calls f on the parts of w and x for each place in like.
func eachPair(in *core.Instance, f core.Value, w, x source, like *core.Array) core.Value {
	in.Enter(loopCost)
	n, call := like.Count(), f.Op().Call2
	out := core.NewBuilder(n)
	for i := range n {
		in.Poll()
		left, right := w.whole, x.whole
		if w.plain() {
			left = in.Element(w.array, i)
		} else if w.array != nil {
			left = w.at(in, i)
		}
		if x.plain() {
			right = in.Element(x.array, i)
		} else if x.array != nil {
			right = x.at(in, i)
		}
		if v := call(in, f, left, right); !out.PutBoxed(i, v) {
			out.Put(in, i, v)
		}
	}
	in.Leave(loopCost)
	return finish(in, &out, like)
}
