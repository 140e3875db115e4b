package modifier

import "github.com/bqnc/bqnc/internal/value/core"

// maxPattern bounds how far into an operand a fast path looks.
const maxPattern = 5

// derivedBy returns the primitive modifier that f was derived by, or 0. Only in the first case may f's parts be used.
func derivedBy(f core.Value) (rune, *core.Compound) { return f.Op().By, f.AsCompound() }

// combinator is derivedBy that also reports trains: a 2-train as ∘, with its parts
// in F and H, and a 3-train as fork.
func combinator(f core.Value) (glyph rune, left, middle, right core.Value) {
	op := f.Op()
	if op.Form < core.FormTrain2 {
		return
	}
	c := core.As[core.Compound](f)
	switch op.Form {
	case core.FormTrain2:
		return '∘', c.G, middle, c.H
	case core.FormTrain3:
		return fork, c.F, c.G, c.H
	}
	return op.By, c.F, middle, c.H
}

// fork stands for a 3-train where a modifier's glyph is expected.
const fork = '⋔'

// constant returns the value that f always gives, if f is data or k˙.
func constant(f core.Value) (core.Value, bool) {
	op := f.Op()
	if op.By == '˙' {
		return core.As[core.Compound](f).F, true
	}
	return f, op.Form == core.FormData
}

func isTack(f core.Value) bool {
	glyph := f.Glyph()
	return glyph == '⊢' || glyph == '⊣'
}

// primitiveOf returns the glyph of the primitive that does what the dyadic f does, or 0. It sees through ˜.
func primitiveOf(f core.Value) rune {
	op := f.Op()
	if op.By == '˜' {
		return mirrored(f)
	}
	return op.Glyph
}

// mirrored is primitiveOf for F˜.
func mirrored(f core.Value) rune {
	switch glyph := parts(f).F.Glyph(); glyph {
	case '+', '×', '∧', '∨', '=', '≠', '≡', '≢':
		return glyph
	case '<', '>':
		return '<' + '>' - glyph
	case '≤', '≥':
		return '≤' + '≥' - glyph
	case '⊣', '⊢':
		return '⊣' + '⊢' - glyph
	}
	return 0
}

// side is where a function has a constant bound to it.
type side int

const (
	unbound side = 0
	onLeft  side = -1
	onRight side = 1
)

// bound recognises the monadic cases of k⊸F, F⟜k, (k F ⊢) and (⊢ F k), with F˜ undone.
func bound(f core.Value) (fn, k core.Value, where side) {
	switch glyph, left, middle, right := combinator(f); {
	case glyph == '⊸':
		fn, k, where = right, left, onLeft
	case glyph == '⟜':
		fn, k, where = left, right, onRight
	case glyph == fork && isTack(right):
		fn, k, where = middle, left, onLeft
	case glyph == fork && isTack(left):
		fn, k, where = middle, right, onRight
	default:
		return fn, k, unbound
	}
	k, ok := constant(k)
	if !ok {
		return fn, k, unbound
	}
	if glyph, c := derivedBy(fn); glyph == '˜' {
		return c.F, k, -where
	}
	return fn, k, where
}

// pervasive reports whether a primitive applies to each atom in the given valence.
func pervasive(glyph rune, dyadic bool) bool {
	switch glyph {
	case '+', '-', '×', '÷', '⋆', '√', '⌊', '⌈', '|', '¬':
		return true
	case '∧', '∨', '<', '>', '≠', '=', '≤', '≥':
		return dyadic
	}
	return false
}

// arithmetic reports whether f is made of pervasive primitives and atoms in such a
// way that calling it on whole arrays is calling it on each element.
func arithmetic(f core.Value, dyadic bool, depth int) bool {
	if glyph := f.Glyph(); glyph != 0 {
		return pervasive(glyph, dyadic) || !dyadic && isTack(f)
	}
	if depth--; depth < 0 {
		return false
	}
	switch glyph, left, middle, right := combinator(f); glyph {
	case '˜':
		return arithmetic(left, true, depth)
	case '∘':
		return arithmetic(right, dyadic, depth) && arithmetic(left, false, depth)
	case '○':
		return arithmetic(right, false, depth) && arithmetic(left, dyadic, depth)
	case '⊸':
		return arithmetic(right, true, depth) && (!dyadic && isAtom(left) || arithmetic(left, false, depth))
	case '⟜':
		return arithmetic(left, true, depth) && (!dyadic && isAtom(right) || arithmetic(right, false, depth))
	case fork:
		if !arithmetic(middle, true, depth) {
			return false
		}
		if arithmetic(right, dyadic, depth) {
			return isAtom(left) || arithmetic(left, dyadic, depth)
		}
		return isAtom(right) && arithmetic(left, dyadic, depth)
	}
	return false
}

// isAtom reports whether f is a constant number or character.
func isAtom(f core.Value) bool {
	k, ok := constant(f)
	return ok && (k.IsNum() || k.IsChar())
}

// pure reports whether calling f runs nothing but primitives.
func pure(in *core.Instance, f core.Value) bool {
	form := f.Op().Form
	if form < core.FormTrain2 {
		return form == core.FormData || form == core.FormPrimitive
	}
	c := f.Compound()
	in.Enter(core.FrameCost)
	is := pure(in, c.G) && pure(in, c.F) && pure(in, c.H)
	if is && form == core.FormDerived2 && c.G.Glyph() == '◶' && c.H.IsArray() {
		choices := c.H.Array()
		for i := 0; is && i < choices.Count(); i++ {
			is = pure(in, choices.At(i))
		}
	}
	in.Leave(core.FrameCost)
	return is
}

// derive1 is f with the primitive 1-modifier of this glyph.
func derive1(in *core.Instance, f core.Value, glyph rune) core.Value {
	return in.Apply1(core.Primitive(glyph), f)
}

// derive2 is f and g with the primitive 2-modifier of this glyph.
func derive2(in *core.Instance, f core.Value, glyph rune, g core.Value) core.Value {
	return in.Apply2(core.Primitive(glyph), f, g)
}
