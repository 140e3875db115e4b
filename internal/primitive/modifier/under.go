// Under (⌾).
//
// 𝔾 is split into the steps that it applies in turn. Each step takes its part of
// the value, leaves that to the later steps and 𝔽, and puts the result back:
//
//	⊑  i⊸⊑  ⊑∘⌽            move the element out and in again
//	⊏ i⊸⊏ m⊸/ n⊸↑ n⊸↓      package structure's Put functions, in place
//	k¨ under m⊸/           structure.Blend
//	⥊  s⊸⥊                 restore the shape, if every element is used once
//	S¨                     Under S for each element
//	⌽ ⍉ < and their like   Undo
//	other structure        follow the locations of elements: see locate.go
//	not structural         Undo
//
// A step that may repeat elements or add fills is not handled alone if others
// follow, since they may discard those. It is followed together with them.

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/search"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// underCost is the stack that one step uses.
const underCost = 2 * loopCost

// step is the function left⊸fn, or fn if left is Nothing. If left is Unset, fn is F⊸G or
// (F G ⊢) with an F that only measures its argument. Two Values still travel in registers.
type step struct{ fn, left core.Value }

// edit is what is done to the part that 𝔾 selects.
type edit struct {
	f, w  core.Value // w is held until f is called, and may be Nothing
	fixed bool       // f is the new part, whatever the old one
}

func (e *edit) apply(in *core.Instance, part core.Value) core.Value {
	if e.fixed {
		return in.Done1(e.f, part)
	}
	return in.Call(e.f, e.w.Unhold(), part)
}

// Under1 is 𝔽⌾𝔾𝕩.
func Under1(in *core.Instance, f, g, x core.Value) core.Value {
	return Under2(in, f, g, core.Nothing, x)
}

// Under2 is 𝕨𝔽⌾𝔾𝕩.
func Under2(in *core.Instance, f, g, w, x core.Value) core.Value {
	if g.Glyph() == '⥊' && w.IsNothing() && x.IsArray() && f.IsCallable() {
		return underDeshape(in, f, x.Array())
	}
	in.Enter(loopCost)
	e := edit{f: f, w: w}
	if !w.IsNothing() {
		e.w = leftArgument(in, g, w, x).Hold()
	}
	if k, ok := constant(f); ok {
		e.f, e.fixed = k, true
	} else if f.Glyph() == '⊣' && !w.IsNothing() {
		e.f, e.fixed = e.w, true
	}
	var room [4]step
	result := e.through(in, split(in, room[:0], g), x)
	if e.fixed {
		result = in.Done1(result, e.w.Unhold())
	}
	in.Leave(loopCost)
	return result
}

// underDeshape is 𝔽⌾⥊ for a function, which is common enough to do without steps.
func underDeshape(in *core.Instance, f core.Value, x *core.Array) core.Value {
	n, rank, original := x.Count(), x.Rank(), x.Shape()
	in.Enter(underCost)
	v := f.Op().Call1(in, f, structure.Deshape(in, x.Value()))
	in.Leave(underCost)
	if !isList(v) || v.Array().Count() != n {
		panic(wrongShape([]int{n}, v))
	}
	if rank == 1 {
		return v
	}
	out := v.Array()
	if !out.Unheld() {
		out = in.Cut(out, 0, n)
	}
	out.SetCellShape(original)
	return out.Value()
}

// underMask is 𝔽⌾(mask⊸/)𝕩 where 𝔽 is k¨ and it is one pass. Otherwise it reports false, and consumes nothing.
func underMask(in *core.Instance, f, mask, x core.Value) (core.Value, bool) {
	if glyph, c := derivedBy(f); glyph == '¨' || glyph == '⌜' {
		if k, ok := constant(c.F); ok {
			return structure.Blend(in, mask, k, x)
		}
	}
	return core.Value{}, false
}

// split appends the steps of a monadic call of g.
func split(in *core.Instance, steps []step, g core.Value) []step {
	glyph, left, middle, right := combinator(g)
	switch glyph {
	case 0:
		if isTack(g) {
			return steps
		}
	case '⊸':
		if k, ok := constant(left); ok {
			return append(steps, step{right, k})
		}
		if measuresFor(in, left, right) {
			return append(steps, step{g, core.Unset})
		}
	case fork:
		if k, ok := constant(left); ok {
			in.Enter(loopCost)
			steps = split(in, steps, right)
			in.Leave(loopCost)
			return append(steps, step{middle, k})
		}
		if isTack(right) && measuresFor(in, left, middle) {
			return append(steps, step{g, core.Unset})
		}
	case '∘', '○', '⊘':
		in.Enter(loopCost)
		if glyph != '⊘' {
			steps = split(in, steps, right)
		}
		steps = split(in, steps, left)
		in.Leave(loopCost)
		return steps
	}
	return append(steps, step{g, core.Nothing})
}

// measuresFor reports whether f⊸g is structural because f does not look at elements.
func measuresFor(in *core.Instance, f, g core.Value) bool {
	return structuralGlyph(g.Glyph(), true) && measures(f, maxPattern) && pure(in, f)
}

// measures reports whether the result of f depends on nothing but its argument's shape.
func measures(f core.Value, depth int) bool {
	if _, ok := constant(f); ok {
		return true
	}
	if depth == 0 {
		return false
	}
	switch glyph, left, _, right := combinator(f); glyph {
	case '∘', '○':
		return measures(right, depth-1)
	case fork:
		return measures(left, depth-1) && measures(right, depth-1)
	}
	return f.Glyph() == '≠' || f.Glyph() == '≢' || f.Glyph() == '='
}

// measured returns a step whose left is Unset with that argument worked out for x, and held.
func (s step) measured(in *core.Instance, x core.Value) step {
	glyph, f, middle, g := combinator(s.fn)
	if glyph == fork {
		g = middle
	}
	left := in.Call1(f, x.Hold()).Hold()
	x.Unhold()
	return step{g, left}
}

func (s step) get(in *core.Instance, x core.Value) core.Value {
	if s.fn.Glyph() == '⊑' && s.left.IsArray() {
		return structure.PickForUnder(in, s.left, x)
	}
	return in.Call(s.fn, s.left, x)
}

// through consumes x and returns it with e applied to what the steps select.
func (e *edit) through(in *core.Instance, steps []step, x core.Value) core.Value {
	if len(steps) == 0 {
		return e.apply(in, x)
	}
	in.Enter(underCost)
	s, rest := steps[0], steps[1:]
	if s.left.IsUnset() {
		s = s.measured(in, x)
	}
	result, ok := core.Value{}, false
	switch s.fn.Glyph() {
	case '⊑':
		result, ok = e.throughElement(in, s.left, rest, x)
	case '⌽':
		if len(rest) > 0 && s.left.IsNothing() && rest[0].fn.Glyph() == '⊑' && rest[0].left.IsNothing() {
			result, ok = e.throughElement(in, core.Num(-1), rest[1:], x)
		}
	case '/':
		if len(rest) == 0 && !e.fixed && e.w.IsNothing() {
			result, ok = underMask(in, e.f, s.left, x)
		}
	case '⥊':
		result, ok = e.throughShape(in, s, rest, x)
	}
	switch {
	case ok:
	case s.reversible(x) || !mayBeStructural(s.fn, !s.left.IsNothing(), maxPattern):
		result = Undo2(in, s.fn, s.left, e.through(in, rest, s.get(in, x)))
	case len(rest) == 0 || s.distinct(in, x):
		result = e.throughPart(in, s, rest, x)
	default:
		result = e.throughAll(in, steps, x)
	}
	in.Leave(underCost)
	return result
}

func (e *edit) throughElement(in *core.Instance, index core.Value, rest []step, whole core.Value) (core.Value, bool) {
	if !whole.IsArray() {
		return core.Value{}, false
	}
	x := whole.Array()
	i, ok := FlatIndex(index, x)
	if !ok {
		return core.Value{}, false
	}
	var element core.Value
	if x.Type() == core.Boxed && x.Writable() {
		element = moveOut(x, i)
	} else {
		element = in.Element(x, i)
	}
	x.Hold()
	element = e.through(in, rest, element)
	return in.Set(x.Unhold(), i, element).Value(), true
}

func (e *edit) throughShape(in *core.Instance, s step, rest []step, x core.Value) (core.Value, bool) {
	var room [2][4]int
	original, n := append(room[0][:0], shape(x)...), core.Product(shape(x))
	var part core.Value
	if s.left.IsNothing() {
		part = structure.Deshape(in, x)
	} else if part = s.get(in, x.Hold()); part.Array().Count() == n {
		part = in.Done1(part, x.Unhold())
	} else {
		in.Drop(part)
		x.Unhold()
		return core.Value{}, false
	}
	selected := append(room[1][:0], shape(part)...)
	v := e.through(in, rest, part)
	if !v.IsArray() || !slices.Equal(shape(v), selected) {
		panic(wrongShape(selected, v))
	}
	return reshaped(in, v.Array(), original, nil), true
}

func wrongShape(want []int, v core.Value) *core.Error {
	return core.Errorf("𝔽⌾𝔾: 𝔽 must return an array of shape %s, like the one 𝔾 selects, but it returned %s", core.ShapeText(want), shapeText(v))
}

// reversible reports whether s only moves the elements of x, in a way that Undo knows.
func (s step) reversible(x core.Value) bool {
	if !s.left.IsNothing() {
		return x.IsArray() && (s.fn.Glyph() == '⌽' || s.fn.Glyph() == '⍉' && s.left.IsNum())
	}
	switch s.fn.Glyph() {
	case '⌽', '⍉', '<', '⋈', '≍':
		return true
	}
	glyph, c := derivedBy(s.fn)
	if glyph != '˘' || rank(x) == 0 || x.Array().Count() == 0 {
		return false
	}
	return c.F.Glyph() == '<' || c.F.Glyph() == '⌽' || c.F.Glyph() == '⍉'
}

// distinct reports whether s is known to select no element of x twice, and no fill.
func (s step) distinct(in *core.Instance, x core.Value) bool {
	glyph := s.fn.Glyph()
	switch {
	case s.left.IsNothing():
		return glyph == '⊑' || glyph == '⊏'
	case glyph == '↑':
		n, ok := s.left.Int()
		return ok && rank(x) > 0 && max(n, -n) <= x.Array().Len()
	case glyph == '/':
		return s.left.IsArray() && s.left.Array().Narrowest() == core.Bit
	case glyph == '⊏' && isList(s.left) && s.left.Array().Type().IsInt():
		return distinctIndices(in, s.left)
	}
	return glyph == '↓' || glyph == '⊏' && s.left.IsNum()
}

// distinctIndices reports whether a held list of integers has no negative or repeated one.
func distinctIndices(in *core.Instance, indices core.Value) bool {
	list := indices.Array()
	for i := range list.Count() {
		if list.IntAt(i) < 0 {
			return false
		}
	}
	unique := search.Deduplicate(in, indices)
	same := unique.Array().Count() == list.Count()
	in.Drop(unique)
	return same
}

// throughPart is through for a structural step that is handled alone.
func (e *edit) throughPart(in *core.Instance, s step, rest []step, x core.Value) core.Value {
	if e.fixed && len(rest) == 0 {
		return s.put(in, e.f, x)
	}
	owned := x.IsArray() && x.Array().Writable()
	v := e.through(in, rest, s.get(in, x.Hold()))
	if owned && !x.Array().WritableByHolder() && v.IsArray() && !v.Same(x) {
		v = in.Own(v.Array(), v.Array().Type()).Value() // a view of x would make it shared
	}
	return s.put(in, v, x.Unhold())
}

// throughAll is through for steps that are followed together.
func (e *edit) throughAll(in *core.Instance, steps []step, x core.Value) core.Value {
	steps = slices.Clone(steps)
	part := x.Hold()
	for i := range steps {
		if steps[i].left.IsUnset() {
			steps[i] = steps[i].measured(in, part)
		}
		part = steps[i].get(in, part)
	}
	v := e.apply(in, part).Hold()
	if result, ok := replaceLocated(in, steps, v, x); ok {
		return release(in, result, v, x)
	}
	later := edit{f: v, fixed: true}
	return in.Done1(later.throughPart(in, steps[0], steps[1:], x.Unhold()), v.Unhold())
}

// put consumes v and x, and returns x with v in place of what s selects.
func (s step) put(in *core.Instance, v, x core.Value) core.Value {
	if result, ok := s.putDirectly(in, v, x); ok {
		return result
	}
	v.Hold()
	part := s.get(in, x.Hold()).Hold()
	if part.IsArray() && part.Array().Count() == 0 && v.IsArray() && core.SameShape(part.Array(), v.Array()) {
		in.Release(part)
		return release(in, in.ToArray(x).Value(), v, x)
	}
	result, ok := replaceLocated(in, []step{s}, v, x)
	if !ok {
		result = s.undoInstead(in, part, v)
	}
	result.Hold()
	in.Release(part)
	return release(in, result.Unhold(), v, x)
}

// undoInstead returns s⁼v, for a held v that cannot replace part.
func (s step) undoInstead(in *core.Instance, part, v core.Value) (result core.Value) {
	err := in.Try(func() { result = Undo2(in, s.fn, s.left, v) })
	switch {
	case err == nil:
		return result
	case !pure(in, s.fn) || err == core.ErrStackOverflow:
		panic(err)
	case part.IsArray() && (!v.IsArray() || !core.SameShape(part.Array(), v.Array())):
		panic(wrongShape(part.Array().Shape(), v))
	}
	panic(core.Errorf("𝔽⌾𝔾: %s cannot be put in place of %s, and undoing 𝔾 fails: %s", v, part, err))
}

// putDirectly is put for the steps that need no locations. If it reports false, it has consumed nothing.
func (s step) putDirectly(in *core.Instance, v, x core.Value) (core.Value, bool) {
	if s.left.IsNothing() {
		if s.fn.Glyph() == '⊏' {
			return structure.PutSelect(in, core.Num(0), x, v), true
		}
		if glyph, c := derivedBy(s.fn); glyph == '¨' || glyph == '⌜' {
			return putEach(in, c.F, v, x)
		}
		return core.Value{}, false
	}
	switch s.fn.Glyph() {
	case '⊑':
		return structure.PutPick(in, s.left, x, v), true
	case '⊏':
		return structure.PutSelect(in, s.left, x, v), true
	case '/':
		if s.left.IsArray() { // one count can also be undone
			return structure.PutReplicate(in, s.left, x, v), true
		}
	case '↑':
		return structure.PutTake(in, s.left, x, v), true
	case '↓':
		return structure.PutDrop(in, s.left, x, v), true
	}
	return core.Value{}, false
}

// putEach is put for g¨.
func putEach(in *core.Instance, g, v, x core.Value) (core.Value, bool) {
	if !v.IsArray() || !x.IsArray() || !core.SameShape(v.Array(), x.Array()) || x.Array().Count() == 0 {
		return core.Value{}, false
	}
	var room [4]step
	steps := split(in, room[:0], g)
	parts, a := v.Array().Hold(), x.Array().Hold()
	from, out := elements(a, a.Count()), core.NewBuilder(a.Count())
	for i := range a.Count() {
		in.Poll()
		e := edit{f: in.Element(parts, i).Hold(), fixed: true}
		out.Put(in, i, in.Done1(e.through(in, steps, from.at(in, i)), e.f.Unhold()))
	}
	return release(in, WithFill(in, finish(in, &out, a), a), v, x), true
}
