// Undo (⁼) of everything but primitives, which are in inverse.go.
//
//	data                    𝕩, if it matches
//	block, system value     its Op's Undo1, Undo2 or SwapUndo
//	train, derived          the specification's rule for its form
//	F˜ for a compound F     moved inside F, then as above

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Undo1 is 𝔽⁼𝕩.
func Undo1(in *core.Instance, f, x core.Value) core.Value { return Undo2(in, f, core.Nothing, x) }

// Undo2 is 𝕨𝔽⁼𝕩.
func Undo2(in *core.Instance, f, w, x core.Value) core.Value {
	in.Enter(loopCost)
	var result core.Value
	switch op := f.Op(); {
	case op.Form == core.FormPrimitive:
		result = undoPrimitive(in, f, w, x)
	case op.Form == core.FormData:
		if !in.Equal(f, x) {
			panic(outOfRange(f, x))
		}
		result = in.Done2(x, w, x)
	case w.IsNothing() && op.Undo1 != nil:
		result = op.Undo1(in, f, x)
	case !w.IsNothing() && op.Undo2 != nil:
		result = op.Undo2(in, f, w, x)
	default:
		result = undoCompound(in, f, w, x)
	}
	in.Leave(loopCost)
	return result
}

// UndoHeaderError is the error for undoing a function block that has no undo header.
func UndoHeaderError() *core.Error {
	return core.Errorf("𝔽⁼: no inverse is known for this block: it needs an undo header, such as 𝕊⁼:")
}

// noInverse is the error for a function that cannot be undone with these arguments.
func noInverse(f core.Value, swap string, w core.Value) *core.Error {
	valence, hint := "one argument", ""
	if !w.IsNothing() {
		valence = "two arguments"
	}
	c := f.Compound()
	if op := f.Op(); op.Form == core.FormBlock && op.Undo2 == nil && swap == "" {
		return UndoHeaderError()
	}
	if f.Op().Form == core.FormBlock || f.Op().Form >= core.FormDerived1 && c.G.Op().Form == core.FormBlock {
		hint = "; a block needs an undo header, such as 𝕊" + swap + "⁼:"
	}
	return core.Errorf("𝔽⁼: no inverse is known for %s%s with %s%s", f, swap, valence, hint)
}

// outOfRange is the error for an x that f never returns.
func outOfRange(f, x core.Value) *core.Error {
	return core.Errorf("𝔽⁼𝕩: %s is not a possible result of %s", x, f)
}

func undoCompound(in *core.Instance, f, w, x core.Value) core.Value {
	dyadic := !w.IsNothing()
	switch glyph, left, middle, right := combinator(f); glyph {
	case '⁼':
		return in.Call(left, w, x)
	case '˜':
		return undoSwapped(in, left, w, x)
	case '∘':
		w.Hold()
		x = Undo1(in, left, x)
		return Undo2(in, right, w.Unhold(), x)
	case '○':
		if dyadic {
			w = leftArgument(in, right, w, x)
		}
		return Undo1(in, right, Undo2(in, left, w, x))
	case '⊘':
		if dyadic {
			return Undo2(in, right, w, x)
		}
		return Undo1(in, left, x)
	case '⊸':
		if dyadic {
			return Undo2(in, right, leftArgument(in, left, w, x), x)
		}
		if k, ok := constant(left); ok {
			return Undo2(in, right, k, x)
		}
	case '⟜':
		if dyadic {
			return Undo1(in, right, Undo2(in, left, w, x))
		}
		if k, ok := constant(right); ok {
			return undoSwapped(in, left, k, x)
		}
	case fork:
		if result, ok := undoFork(in, left, middle, right, w, x); ok {
			return result
		}
	case '⍟':
		if n, ok := right.Int(); ok {
			return repeat(in, left, -n, w, x)
		}
	case '⌾':
		return Under2(in, derive1(in, left, '⁼'), right, w, x)
	case '¨', '⌜', '˘', '`':
		if glyph == '⌜' && dyadic {
			break
		}
		if !x.IsArray() || rank(x) == 0 && (glyph == '˘' || glyph == '`') {
			panic(outOfRange(f, x))
		}
		switch glyph {
		case '˘':
			return undoCells(in, left, w, x)
		case '`':
			return undoScan(in, left, w, x)
		}
		return undoEach(in, left, w, x)
	}
	panic(noInverse(f, "", w))
}

// leftArgument is F w, with x kept safe.
func leftArgument(in *core.Instance, f, w, x core.Value) core.Value {
	x.Hold()
	w = in.Call1(f, w)
	x.Unhold()
	return w
}

// undoFork undoes the train f g h if one of its outer parts does not depend on 𝕩.
func undoFork(in *core.Instance, f, g, h, w, x core.Value) (core.Value, bool) {
	w.Hold()
	if k, ok := constant(f); ok {
		x = Undo2(in, g, k, x)
	} else if f.Glyph() == '⊣' && !w.IsNothing() {
		x = Undo2(in, g, w, x)
	} else if k, ok := constant(h); ok {
		x, h = undoSwapped(in, g, k, x), f
	} else {
		return core.Value{}, false
	}
	return Undo2(in, h, w.Unhold(), x), true
}

// undoEach is w F⁼¨ x for an array x.
func undoEach(in *core.Instance, f, w, x core.Value) core.Value {
	switch f.Glyph() {
	case '+', '-', '÷', '⋆', '√', '¬':
		if x.Array().Count() > 0 {
			return Undo2(in, f, w, x)
		}
	}
	if w.IsNothing() {
		return Each1(in, derive1(in, f, '⁼'), x)
	}
	return Each2(in, derive1(in, f, '⁼'), w, x)
}

// undoCells is w F⁼˘ x, where each result has to be a cell, and so an array.
func undoCells(in *core.Instance, f, w, x core.Value) core.Value {
	inverse := derive1(in, f, '⁼')
	switch fn, k, side := bound(f); {
	case w.IsNothing() && f.Glyph() == '⌽':
		inverse = f
	case w.IsNothing() && f.Glyph() == '<' && isList(x) && allArrays(x.Array()):
		return structure.Merge(in, x)
	case w.IsNothing() && side == onLeft && fn.Glyph() == '⌽' && k.IsNum():
		inverse = derive2(in, core.Num(-k.Num()), '⊸', fn)
	case !pervasive(f.Glyph(), !w.IsNothing()) && x.Array().Len() > 0:
		inverse = core.Train(core.Nothing, core.NewFunction("˘⁼", needCell, nil), inverse)
	}
	return Cells2(in, inverse, w, x)
}

func needCell(_ *core.Instance, _, x core.Value) core.Value {
	if !x.IsArray() {
		panic(core.Errorf("𝔽˘⁼𝕩: 𝔽⁼ returned the atom %s, which cannot be a cell", x))
	}
	return x
}

func allArrays(a *core.Array) bool {
	if a.IsPacked() {
		return true
	}
	for i := range a.Count() {
		if !a.At(i).IsArray() {
			return false
		}
	}
	return true
}

// undoScan is w F`⁼ x, for an x with major cells.
func undoScan(in *core.Instance, f, w, x core.Value) core.Value {
	if !w.IsNothing() {
		before := structure.ShiftBefore(in, w, x.Hold())
		return undoEach(in, f, before, x.Unhold())
	}
	if x.Array().Len() < 2 {
		return x
	}
	before := structure.Drop(in, core.Num(-1), x.Hold()).Hold()
	after := structure.Drop(in, core.Num(1), x)
	rest := undoEach(in, f, before.Unhold(), after).Hold()
	first := structure.FirstCell(in, x.Unhold())
	return structure.JoinTo(in, first, rest.Unhold())
}

// undoSwapped is w F˜⁼ x.
func undoSwapped(in *core.Instance, f, w, x core.Value) core.Value {
	in.Enter(loopCost)
	var result core.Value
	switch op := f.Op(); {
	case op.Form == core.FormPrimitive:
		result = undoSwappedPrimitive(in, f, w, x)
	case op.Form == core.FormData:
		result = Undo2(in, f, w, x)
	case !w.IsNothing() && op.SwapUndo != nil:
		result = op.SwapUndo(in, f, w, x)
	default:
		result = undoSwappedCompound(in, f, w, x)
	}
	in.Leave(loopCost)
	return result
}

func undoSwappedCompound(in *core.Instance, f, w, x core.Value) core.Value {
	swap := func(g core.Value) core.Value {
		if _, ok := constant(g); ok {
			return g
		}
		return derive1(in, g, '˜')
	}
	var same core.Value // does what f˜ does
	switch glyph, left, middle, right := combinator(f); {
	case glyph == '˜' && w.IsNothing():
		same = f
	case glyph == '˜':
		same = left
	case glyph == '⁼' && !w.IsNothing():
		return undoSwapped(in, left, x, w)
	case glyph == '¨' || glyph == '˘':
		same = derive1(in, swap(left), glyph)
	case glyph == '∘':
		same = derive2(in, left, '∘', swap(right))
	case glyph == '○':
		same = derive2(in, swap(left), '○', right)
	case glyph == '⊘':
		same = swap(right)
	case glyph == '⊸':
		same = derive2(in, swap(right), '⟜', left)
	case glyph == '⟜':
		same = derive2(in, right, '⊸', swap(left))
	case glyph == fork:
		same = core.Train(swap(left), middle, swap(right))
	default:
		panic(noInverse(f, "˜", w))
	}
	return Undo2(in, same, w, x)
}
