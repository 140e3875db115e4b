// Cells and Rank on a frame with no cells. The result's cells take their shape and fill
// from one call on cells of fills, if 𝔽 has no effects. A cell too large to make is
// called on in miniature, and its result's shape is worked out apart.

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// maxFillCell is the count from which a cell is not made if the result's shape can be had without.
const maxFillCell = 1 << 12

// emptyFrame returns the result for a frame with no cells.
func emptyFrame(in *core.Instance, f core.Value, outer []int, w, x framed) core.Value {
	w.value.Hold()
	x.value.Hold()
	var sample *core.Array
	var shape []int
	known := pure(in, f) && in.Try(func() { sample, shape = sampleCall(in, f, w, x) }) == nil
	out := in.New(core.Boxed, 0)
	if known {
		if sample.Type() != core.Boxed {
			out = in.New(sample.Type(), 0)
		}
		out.CopyFill(sample)
		in.SetShapeJoined(out, outer, shape)
		in.DropArray(sample)
	} else {
		in.SetShape(out, outer...)
	}
	return release(in, out.Value(), w.value, x.value)
}

// sampleCall returns an array with the fill of f's result on cells of fills, and that result's shape.
func sampleCall(in *core.Instance, f core.Value, w, x framed) (*core.Array, []int) {
	if w.axes == 0 && isVast(x.cell()) {
		if shape, ok := resultShape(in, f, w.value, x.cell(), maxPattern); ok {
			small := slices.Clone(x.cell())
			for i := range small {
				small[i] = min(small[i], 2)
			}
			sample := x.fills(in, small)
			in.Try(func() { sample = in.Call(f, w.value, sample.Hold()) })
			return in.ToArray(sample), shape
		}
	}
	sample := in.ToArray(in.Call(f, w.fills(in, w.cell()), x.fills(in, x.cell())))
	return sample, sample.Shape()
}

func isVast(shape []int) bool {
	count := 1.0
	for _, length := range shape {
		count *= float64(length)
	}
	return count >= maxFillCell
}

// fills returns fills in this shape, or the argument if it is used whole.
func (a framed) fills(in *core.Instance, shape []int) core.Value {
	if a.axes == 0 {
		return a.value
	}
	fill, _ := in.Fill(a.value.Array())
	return replicated(in, fill, shape).Value()
}

// resultShape returns the shape of w F x for an x of this shape, if F is one whose rule it knows. w may be Nothing.
func resultShape(in *core.Instance, f, w core.Value, shape []int, depth int) ([]int, bool) {
	if fn, k, side := bound(f); side == onLeft && w.IsNothing() {
		f, w = fn, k
	}
	glyph, left, _, right := combinator(f)
	switch dyadic := !w.IsNothing(); {
	case depth == 0 || len(shape) == 0:
		return nil, false
	case glyph == '∘':
		inner, ok := resultShape(in, right, w, shape, depth-1)
		if !ok {
			return nil, false
		}
		return resultShape(in, left, core.Nothing, inner, depth-1)
	case arithmetic(f, dyadic, maxPattern) && !w.IsArray():
		return shape, true
	case dyadic && !onLeadingAxes(f.Glyph(), w, len(shape)):
		return nil, false
	case dyadic:
		// A last axis of length 0 comes through, and nothing is stored.
		result := in.Call2(f, w, in.NewShaped(core.Bit, append(slices.Clip(shape), 0)...).Value()).Array()
		return result.Shape()[:result.Rank()-1], true
	case glyph == '`' && pervasive(left.Glyph(), true):
		return shape, true
	case glyph == '˝' && pervasive(left.Glyph(), true):
		return shape[1:], true
	}
	switch f.Glyph() {
	case '⌽', '»', '«', '∧', '∨', '>':
		return shape, true
	case '⍉':
		return slices.Concat(shape[1:], shape[:1]), true
	case '⥊':
		return []int{core.Product(shape)}, true
	case '≍':
		return slices.Concat([]int{1}, shape), true
	case '⊏':
		return shape[1:], true
	case '⍋', '⍒', '∊', '⊐', '⊒':
		return shape[:1], true
	case '≢':
		return []int{len(shape)}, true
	case '≠', '=', '≡', '⊑':
		return nil, true
	}
	return nil, false
}

// onLeadingAxes reports whether w F x treats only the first axes of x, and no more than this many.
func onLeadingAxes(glyph rune, w core.Value, axes int) bool {
	switch glyph {
	case '⊏', '/':
		return !w.IsArray() || w.Array().Type() != core.Boxed || w.Array().Count() <= axes
	case '⌽', '↑', '↓':
		return core.Product(shape(w)) <= axes
	}
	return false
}
