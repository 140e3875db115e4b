// Fold (´), Insert (˝) and Scan (`).
//
//	arithmetic 𝔽   package arith's whole-array form, if it has one
//	⊣ ⊢            pick an end, or repeat it
//	∾              one Join for a Fold; a new shape for an Insert
//	otherwise      call 𝔽 with the running value unheld

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Identity is 𝔽´⟨⟩.
func Identity(in *core.Instance, f core.Value) core.Value { return identity(in, '´', f) }

func identity(in *core.Instance, modifier rune, f core.Value) core.Value {
	tables := 0
	for glyph, c := derivedBy(f); glyph == '⌜'; glyph, c = derivedBy(f) {
		f = c.F
		tables++
	}
	p := catalog.Lookup(f.Glyph())
	if p == nil || !p.HasIdentity {
		panic(IdentityError(modifier))
	}
	result := core.Num(p.Identity)
	for range tables {
		result = in.Enclose(result).Value()
	}
	return result
}

// IdentityError is the error for ´ or ˝ on nothing, with an operand that has no identity.
func IdentityError(modifier rune) *core.Error {
	return core.Errorf("𝔽%c𝕩: 𝕩 is empty, and no identity value is known for 𝔽", modifier)
}

// Fold1 is 𝔽´𝕩.
func Fold1(in *core.Instance, f, x core.Value) core.Value {
	if a := x.Array(); isList(x) && a.Count() == 2 && a.Type() == core.Boxed && !a.Unheld() {
		in.Enter(core.FrameCost)
		a.Hold()
		result := f.Op().Call2(in, f, a.BoxedAt(0), a.BoxedAt(1))
		in.Leave(core.FrameCost)
		return in.Done1(result, x.Unhold())
	}
	if result, ok := arith.Fold(in, primitiveOf(f), core.Nothing, x); ok {
		return result
	}
	return Fold2(in, f, core.Nothing, x)
}

// Fold2 is 𝕨𝔽´𝕩.
func Fold2(in *core.Instance, f, w, x core.Value) core.Value {
	if !isList(x) {
		panic(core.Errorf("𝔽´𝕩: 𝕩 must be a list, but it is %s", shapeText(x)))
	}
	a := x.Array()
	n := a.Count()
	if n == 0 {
		if w.IsNothing() {
			w = Identity(in, f)
		}
		return in.Done1(w, x)
	}
	switch glyph := primitiveOf(f); {
	case glyph == 0:
	case glyph == '⊣':
		return in.Done2(a.At(0), w, x)
	case glyph == '⊢':
		if w.IsNothing() {
			w = a.At(n - 1)
		}
		return in.Done1(w, x)
	case glyph == '∾':
		if result, ok := foldJoin(in, w, a); ok {
			return result
		}
	case pervasive(glyph, true):
		if result, ok := arith.Fold(in, glyph, w, x); ok {
			return result
		}
	}
	in.Enter(loopCost)
	w.Hold()
	from, call := elements(a.Hold(), n), f.Op().Call2
	if w.Unhold().IsNothing() {
		n--
		w = from.at(in, n)
	}
	for i := n - 1; i >= 0; i-- {
		in.Poll()
		w = call(in, f, from.at(in, i), w)
	}
	in.Leave(loopCost)
	return in.Done1(w, x.Unhold())
}

// foldJoin is w∾´x when that is a Join: the parts are lists and atoms, or of one rank.
func foldJoin(in *core.Instance, w core.Value, x *core.Array) (core.Value, bool) {
	if x.Count() < 3 {
		return core.Value{}, false
	}
	lowest, highest := 0, 0
	if x.IsPacked() {
		highest = 1
		if rows := x.Rows(); rows != nil {
			highest = rows.Rank() - 1
		}
		if highest == 0 {
			return core.Value{}, false
		}
	} else if x.Type() == core.Boxed {
		lowest = core.MaxRank
		for _, v := range x.Values() {
			lowest, highest = min(lowest, rank(v)), max(highest, rank(v))
		}
		if highest == 0 || highest > 1 && lowest < highest {
			return core.Value{}, false
		}
	}
	if rank(w) > max(1, highest) {
		return core.Value{}, false
	}
	joined := x.Value()
	if highest > 0 {
		w.Hold()
		joined = structure.Join(in, joined)
		w.Unhold()
	}
	if w.IsNothing() {
		return joined, true
	}
	return structure.JoinTo(in, joined, w), true
}

// needCells returns x, which must have major cells.
func needCells(modifier rune, x core.Value) *core.Array {
	if rank(x) == 0 {
		panic(core.Errorf("𝔽%c𝕩: 𝕩 must have rank at least 1, but it is %s", modifier, shapeText(x)))
	}
	return x.Array()
}

// Insert1 is 𝔽˝𝕩.
func Insert1(in *core.Instance, f, x core.Value) core.Value { return Insert2(in, f, core.Nothing, x) }

// Insert2 is 𝕨𝔽˝𝕩.
func Insert2(in *core.Instance, f, w, x core.Value) core.Value {
	a := needCells('˝', x)
	n := a.Len()
	switch glyph := primitiveOf(f); {
	case glyph == '∾' && w.IsNothing() && a.Rank() > 1:
		return joinAxes(in, a, 0)
	case n == 0:
		if w.IsNothing() {
			if w = identity(in, '˝', f); !w.IsArray() {
				w = replicated(in, w, a.Shape()[1:]).Value()
			}
		}
		return in.Done1(w, x)
	case glyph == '∾' && w.IsNothing() && n > 1:
		return x
	case glyph == '⊣':
		return in.Done2(in.MajorCell(a, 0).Value(), w, x)
	case glyph == '⊢':
		if w.IsNothing() {
			w = in.MajorCell(a, n-1).Value()
		}
		return in.Done1(w, x)
	case pervasive(glyph, true):
		if result, ok := arith.Insert(in, glyph, w, x); ok {
			return result
		}
		if a.Count() == 0 {
			n = min(n, 3) // only the shape and the fill can still change
		}
	}
	in.Enter(loopCost)
	a.Hold()
	k, count, call := a.Rank()-1, a.CellCount(), f.Op().Call2
	if w.IsNothing() {
		n--
		w = in.Cell(a, k, count, n).Value()
	}
	for i := n - 1; i >= 0; i-- {
		in.Poll()
		w = call(in, f, in.Cell(a, k, count, i).Value(), w)
	}
	in.Leave(loopCost)
	return in.Done1(w, x.Unhold())
}

// joinAxes consumes a and merges one of its axes with the next.
func joinAxes(in *core.Instance, a *core.Array, axis int) core.Value {
	var frame [8]int
	s := a.Shape()
	return reshaped(in, a, append(append(frame[:0], s[:axis]...), core.Product(s[axis:axis+2])), s[axis+2:])
}

// Scan1 is 𝔽`𝕩.
func Scan1(in *core.Instance, f, x core.Value) core.Value {
	if result, ok := arith.Scan(in, primitiveOf(f), core.Nothing, x); ok {
		return result
	}
	return Scan2(in, f, core.Nothing, x)
}

// Scan2 is 𝕨𝔽`𝕩.
func Scan2(in *core.Instance, f, w, x core.Value) core.Value {
	a := needCells('`', x)
	if !w.IsNothing() && !slices.Equal(shape(w), a.Shape()[1:]) {
		panic(core.Errorf("𝕨𝔽`𝕩: 𝕨 must have the shape %s of a cell of 𝕩, but it is %s", core.ShapeText(a.Shape()[1:]), shapeText(w)))
	}
	n, glyph := a.Count(), primitiveOf(f)
	if n == 0 || glyph == '⊢' {
		return in.Done2(x, w, x)
	}
	if glyph == '⊣' {
		return firstThroughout(in, w, a)
	}
	if pervasive(glyph, true) {
		if result, ok := arith.Scan(in, glyph, w, x); ok {
			return result
		}
	}
	in.Enter(loopCost)
	w.Hold()
	width, call := a.CellCount(), f.Op().Call2
	from, out := elements(a.Hold(), n), core.NewBuilder(n)
	for i := range width {
		v := from.at(in, i)
		if w.IsArray() {
			v = call(in, f, w.Array().At(i), v)
		} else if !w.IsNothing() {
			v = call(in, f, w, v)
		}
		out.Put(in, i, v)
	}
	for i := width; i < n; i++ {
		in.Poll()
		out.Put(in, i, call(in, f, out.At(i-width), from.at(in, i)))
	}
	result := WithFill(in, finish(in, &out, a), a)
	in.Leave(loopCost)
	return release(in, result, w, x)
}

// firstThroughout is w⊣`x.
func firstThroughout(in *core.Instance, w core.Value, x *core.Array) core.Value {
	x.Hold()
	if w.IsNothing() {
		w = in.MajorCell(x, 0).Value()
	}
	var out core.Value
	if x.Rank() == 1 && w.IsArray() {
		out = in.Done1(replicated(in, w.Array().At(0), x.Shape()).Value(), w)
	} else {
		out = sameCells(in, w, x.Shape()[:1], core.Nothing, x.Value())
	}
	in.ClearFill(out.Array())
	return in.Done1(WithFill(in, out, x), x.Unhold().Value())
}
