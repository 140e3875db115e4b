package opt

// The types of what primitive functions return. A shape is nil if its rank is not known.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

func primResult(glyph rune, args ...argument) ir.Type {
	pervasive := (&ir.Instr{Op: ir.Prim, Glyph: glyph, Args: make([]*ir.Var, len(args))}).IsPervasive()
	switch {
	case pervasive && len(args) == 1:
		return pervasiveResult(glyph, ir.Type{}, args[0].Type)
	case pervasive:
		return pervasiveResult(glyph, args[0].Type, args[1].Type)
	case glyph == '⋈':
		return literal(ir.PairMaker, args)
	case glyph == '⊢':
		return args[len(args)-1].Join(ir.Type{})
	case glyph == '⊣':
		return args[0].Join(ir.Type{})
	case len(args) == 1:
		return monadicResult(glyph, args[0])
	}
	return dyadicResult(glyph, args[0], args[1])
}

// atomResult returns the kinds that arithmetic gives on atoms of these kinds. w is 0 if there is none.
func atomResult(glyph rune, w, x ir.Kinds) ir.Kinds {
	switch {
	case among(glyph, "<>≠=≤≥"):
		return ir.KindBool
	case (w | x).Within(ir.KindBool) && (among(glyph, "∧∨×⌊⌈") || glyph == '¬' && w == 0):
		return ir.KindBool
	case w == 0 || !among(glyph, "+-¬") || (w|x)&ir.KindChar == 0:
		return ir.KindNumber
	}
	var k ir.Kinds
	if w&x&ir.KindChar != 0 || w&ir.KindNumber != 0 && x&ir.KindNumber != 0 {
		k |= ir.KindNumber
	}
	if w&ir.KindChar != 0 && x&ir.KindNumber != 0 || w&ir.KindNumber != 0 && x&ir.KindChar != 0 {
		k |= ir.KindChar
	}
	return k
}

// pervasiveResult takes an empty w for a monadic call.
func pervasiveResult(glyph rune, w, x ir.Type) ir.Type {
	var t ir.Type
	monadic := w.Kinds == 0
	hasAtoms := [2]bool{monadic || w.Atoms().Kinds != 0, x.Atoms().Kinds != 0}
	if hasAtoms[0] && hasAtoms[1] {
		if t.Kinds = atomResult(glyph, w.Atoms().Kinds, x.Atoms().Kinds); t.Kinds == ir.KindNumber {
			t = boundedResult(glyph, w.Atoms(), x.Atoms())
		}
	}
	if w.May(ir.KindArray) && w.Arrays == nil || x.May(ir.KindArray) && x.Arrays == nil {
		return t.Join(anyArray)
	}
	inside := func(w, x ir.Type) ir.Type {
		if x.Kinds == 0 || w.Kinds == 0 && !monadic {
			return ir.Type{}
		}
		return pervasiveResult(glyph, w, x)
	}
	add := func(w, x ir.Arrays) {
		a := ir.Arrays{Elem: inside(w.Elem, x.Elem), Shape: agreed(w.Shape, x.Shape), Fill: max(w.Fill, x.Fill)}
		if w.Items != nil || x.Items != nil {
			for i := 0; i < a.Len(); i++ {
				a.Items = append(a.Items, inside(w.Item(i), x.Item(i)))
			}
		}
		if hasNoFill(w) || hasNoFill(x) {
			t = t.Join(unfilled(a.Type()))
		} else {
			t = t.Join(a.Type())
		}
	}
	if w.May(ir.KindArray) && x.May(ir.KindArray) {
		add(w.Array(), x.Array())
	}
	if w.May(ir.KindArray) && hasAtoms[1] {
		add(w.Array(), ir.Arrays{Elem: x.Atoms(), Shape: []int{}})
	}
	if x.May(ir.KindArray) && hasAtoms[0] {
		add(ir.Arrays{Elem: w.Atoms(), Shape: []int{}}, x.Array())
	}
	return t
}

// agreed returns the shape that leading-axis agreement gives.
func agreed(w, x []int) []int {
	if w == nil || x == nil {
		return nil
	} else if len(w) > len(x) {
		w, x = x, w
	}
	shape := slices.Clone(x)
	for axis, n := range w {
		shape[axis] = max(n, x[axis])
	}
	return shape
}

// maxRank is the rank from which a shape is not followed.
const maxRank = 8

func concat(a, b []int) []int {
	if a == nil || b == nil || len(a)+len(b) >= maxRank {
		return nil
	}
	return append(append([]int{}, a...), b...)
}

// unknownAxes returns a shape of this rank, which may be AnyLength.
func unknownAxes(rank int) []int {
	if rank < 0 || rank >= maxRank {
		return nil
	}
	return append([]int{}, slices.Repeat([]int{ir.AnyLength}, rank)...)
}

func rankOf(a ir.Arrays) int {
	if a.Shape == nil {
		return ir.AnyLength
	}
	return len(a.Shape)
}

// lengthOf returns the length of the first axis, or AnyLength.
func lengthOf(a ir.Arrays) int {
	if len(a.Shape) == 0 {
		return ir.AnyLength
	}
	return a.Shape[0]
}

// cellShape returns the shape of a major cell, which a unit is its own.
func cellShape(a ir.Arrays) []int { return a.Shape[min(1, len(a.Shape)):] }

// rearranged returns the type of some of a's elements in a shape, with its fill.
func rearranged(a ir.Arrays, shape []int) ir.Type {
	return ir.Arrays{Elem: a.Elem, Shape: shape, Fill: a.Fill}.Type()
}

// withLength is rearranged for n major cells.
func withLength(a ir.Arrays, n int) ir.Type { return rearranged(a, concat([]int{n}, cellShape(a))) }

// padded returns a with its fill among its elements. One that is plain unless it is empty stays so.
func padded(a ir.Arrays) ir.Arrays {
	if a.Elem = a.Elem.Join(boolean); a.Fill == ir.FillOdd {
		a.Elem = ir.Any
	}
	return a
}

// tainted returns the Fill of an array that may have elements though it gets its fill from an empty one of these.
func tainted(fills ...ir.Fill) ir.Fill {
	if slices.Max(fills) == ir.FillPlain {
		return ir.FillPlain
	}
	return ir.FillOdd
}

func monadicResult(glyph rune, x argument) ir.Type {
	a := x.Enclosed()
	switch glyph {
	case '≠':
		return lengthType(a)
	case '=', '≡', '!':
		return counts
	case '≢':
		return listOf(lengths, rankOf(a))
	case '/':
		return listOf(counts, ir.AnyLength)
	case '⍋', '⍒', '⊐', '⊒':
		return listOf(counts, lengthOf(a))
	case '∊':
		return listOf(boolean, lengthOf(a))
	case '↕':
		return rangeResult(x)
	case '⥊':
		return rearranged(a, []int{a.Count()})
	case '⌽':
		a.Items, a.Maker = slices.Clone(a.Items), 0
		slices.Reverse(a.Items)
		return a.Type()
	case '∧', '∨':
		return rearranged(a, a.Shape)
	case '»', '«':
		return rearranged(padded(a), a.Shape)
	case '⍉':
		return rearranged(a, concat(cellShape(a), a.Shape[:min(1, len(a.Shape))]))
	case '⍷':
		return withLength(a, ir.AnyLength)
	case '⊏':
		return rearranged(a, cellShape(a))
	case '≍':
		return rearranged(a, concat([]int{1}, a.Shape))
	case '<':
		return ir.Arrays{Elem: x.Type, Shape: []int{}}.Type()
	case '⊑':
		return a.Item(0)
	case '↑', '↓':
		return listOf(withLength(a, ir.AnyLength), ir.AnyLength)
	case '>':
		if !x.May(ir.KindArray) {
			return x.Atoms()
		}
		return x.Atoms().Join(merged(x.Array().Shape, x.Elem(), x.Array().Fill != ir.FillPlain))
	case '∾':
		return joinResult(x.Array())
	case '⊔':
		if a.Elem.Is(ir.KindNumber) && rankOf(a) == 1 {
			return listOf(listOf(counts, ir.AnyLength), ir.AnyLength)
		}
	}
	return anyArray
}

func rangeResult(x argument) (t ir.Type) {
	if x.May(ir.KindNumber) {
		t = listOf(indexBelow(x.Atoms()), x.length())
	}
	if x.May(ir.KindArray) {
		shape := shapeFrom(argument{ir.Type{Kinds: ir.KindArray, Arrays: x.Arrays}, x.constant})
		t = t.Join(ir.Arrays{Elem: listOf(indexBelow(x.Elem()), x.Array().Len()), Shape: shape}.Type())
	}
	return t
}

// shapeFrom returns the shape that a number or list stands for.
func shapeFrom(w argument) []int {
	if !w.May(ir.KindArray) {
		return []int{w.length()}
	}
	shape := unknownAxes(w.Len())
	for axis := range shape {
		shape[axis] = w.part(axis).length()
	}
	return shape
}

// merged returns the type of cells put in a frame. If there are none, the fill decides the rest of the shape.
func merged(frame []int, cell ir.Type, oddIfEmpty bool) ir.Type {
	inner := cell.Enclosed()
	if !cell.May(ir.KindAny) && (ir.Arrays{Shape: frame}).Count() > 0 {
		return ir.Type{}
	}
	a := ir.Arrays{Elem: inner.Elem, Shape: concat(frame, inner.Shape), Fill: inner.Fill}
	if (ir.Arrays{Shape: frame}).Count() <= 0 {
		if a.Shape = nil; oddIfEmpty {
			a.Fill = max(a.Fill, ir.FillPlainUnlessEmpty)
		}
	}
	return a.Type()
}

func joinResult(x ir.Arrays) ir.Type {
	parts := x.Elem.Enclosed()
	a := ir.Arrays{Elem: parts.Elem, Fill: max(x.Fill, tainted(parts.Fill))}
	if rankOf(x) == 1 && x.Fill == ir.FillPlain && (rankOf(x.Elem.Array()) == 1 || !x.Elem.May(ir.KindArray)) {
		a.Shape = []int{ir.AnyLength}
	}
	return a.Type()
}

func dyadicResult(glyph rune, w, x argument) ir.Type {
	left, a := w.Enclosed(), x.Enclosed()
	isFlat := !left.Elem.May(ir.KindArray)
	switch glyph {
	case '≡', '≢':
		return boolean
	case '!':
		return number
	case '⍋', '⍒', '⊐', '⊒':
		return searched(left, a, lengthType(left))
	case '∊':
		return searched(a, left, boolean)
	case '⍷':
		return ir.Arrays{Elem: boolean}.Type()
	case '↑', '↓':
		return cutResult(glyph, w, a)
	case '⌽':
		return rearranged(a, a.Shape)
	case '/':
		if isFlat && (!w.May(ir.KindArray) || w.Array().Len() != 0) && rankOf(a) == 1 {
			return withLength(a, ir.AnyLength)
		}
		return rearranged(a, unknownAxes(rankOf(a)))
	case '⊏':
		if isFlat && (left.Count() > 0 || rankOf(a) == 1) {
			return rearranged(a, concat(left.Shape, cellShape(a)))
		}
		return rearranged(a, nil)
	case '↕':
		if !w.May(ir.KindArray) {
			return rearranged(a, concat([]int{ir.AnyLength, w.length()}, cellShape(a)))
		}
		return rearranged(a, nil)
	case '⍉':
		return rearranged(a, nil)
	case '⥊':
		if left.Elem.May(ir.KindObject) && (w.constant == nil || hasGlyph(w.constant, '↑')) {
			a = padded(a)
		}
		return rearranged(a, shapeFrom(w))
	case '∾', '≍', '»', '«':
		return combined(glyph, left, a)
	case '⊑':
		return picked(w, x.Type)
	case '⊔':
		if isFlat && rankOf(left) == 1 {
			return listOf(withLength(a, ir.AnyLength), ir.AnyLength)
		} else if isFlat {
			return listOf(rearranged(a, nil), ir.AnyLength)
		}
		return ir.Arrays{Elem: rearranged(a, nil)}.Type()
	}
	return anyArray
}

func hasGlyph(c *ir.Const, glyph rune) bool {
	return c.Var().Glyph() == glyph || slices.ContainsFunc(c.Parts, func(part *ir.Const) bool { return hasGlyph(part, glyph) })
}

// searched returns the type of a result for each cell of sought.
func searched(within, sought ir.Arrays, elem ir.Type) ir.Type {
	if axes := rankOf(sought) - (rankOf(within) - 1); rankOf(within) > 0 && sought.Shape != nil && axes >= 0 {
		return built(sought.Shape[:axes], elem)
	}
	return built(nil, elem)
}

// cutResult returns the type of w↑a or w↓a.
func cutResult(glyph rune, w argument, a ir.Arrays) ir.Type {
	n, isConst := w.integer()
	n, length := max(n, -n), lengthOf(a)
	if glyph == '↑' && (!isConst || n > length) {
		a.Fill = tainted(a.Fill)
		a = padded(a)
	}
	switch {
	case w.May(ir.KindArray):
		return rearranged(a, nil)
	case isConst && glyph == '↑':
		return withLength(a, n)
	case isConst && length != ir.AnyLength:
		return withLength(a, max(0, length-n))
	}
	return withLength(a, ir.AnyLength)
}

// combined returns the type of a primitive that takes elements from both arguments.
func combined(glyph rune, w, x ir.Arrays) ir.Type {
	a := ir.Arrays{Elem: w.Elem.Join(x.Elem), Fill: tainted(w.Fill, x.Fill)}
	switch rank := max(rankOf(w), rankOf(x)); {
	case glyph == '»' || glyph == '«':
		a.Shape = x.Shape
	case glyph == '≍':
		a.Shape = concat([]int{2}, agreed(w.Shape, x.Shape))
	case w.Shape == nil || x.Shape == nil:
	case rank > 1 || w.Count() < 0 || x.Count() < 0:
		a.Shape = unknownAxes(rank)
	default:
		a.Shape = []int{w.Count() + x.Count()}
		for _, part := range []ir.Arrays{w, x} {
			for i := range min(part.Count(), ir.MaxItems) {
				a.Items = append(a.Items, part.Item(i))
			}
		}
	}
	return a.Type()
}

// picked returns the type of w⊑x.
func picked(w argument, x ir.Type) ir.Type {
	a := x.Enclosed()
	if i, ok := w.integer(); ok && i < 0 {
		return a.Item(i + a.Len())
	} else if ok {
		return a.Item(i)
	}
	if isOneIndex(w.Type) {
		return a.Elem
	}
	return a.Elem.Join(anyArray)
}

// isOneIndex reports whether ⊑ takes each value of t as one index, or fails.
func isOneIndex(t ir.Type) bool { return !t.Elem().May(ir.KindArray) }
