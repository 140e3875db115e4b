// Lifting operands that have blocks in them, by way of the blocks' formulas: tacit functions that
// give the same results or fail. The optimiser writes these for compiled code. An evaluated block has Op.Formula.

package modifier

import (
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// minFormula is the number of calls from which an evaluated block's formula is tried.
	minFormula = 32
	// maxFormula bounds the parts of an operand, with those of the blocks that it calls.
	maxFormula = 160
)

// TakesFormulas reports whether a modifier's operands may be replaced by their formulas. The others can tell a block from a train.
func TakesFormulas(glyph rune) bool {
	return strings.ContainsRune("˜∘○⊸⟜⊘¨⌜´˝`", glyph)
}

// MayLift reports whether a primitive of this glyph can be part of an operand that is lifted.
func MayLift(glyph rune) bool {
	return hasLiftedForm(glyph, false) || hasLiftedForm(glyph, true) || TakesFormulas(glyph) || strings.ContainsRune("˙˘⎉⍟", glyph)
}

// Calls returns how many calls ¨ ⌜ ˘ or ⎉k would make if w and x agree, or 0 if either has no element.
func Calls(glyph rune, k int, w, x core.Value) int {
	calls := func(v core.Value) int {
		switch {
		case !v.IsArray():
			return 1
		case glyph == '¨' || glyph == '⌜' || v.Array().Count() == 0:
			return v.Array().Count()
		}
		return core.Product(frame(v, k).frame())
	}
	left, right := calls(w), calls(x)
	if glyph == '⌜' || left == 0 || right == 0 {
		return min(left, 1<<30) * min(right, 1<<30)
	}
	return max(left, right)
}

// Lifted is Whole for a formula, and so hides errors. After a failure it lets
// some more chances pass, unless they are so large that trying costs little.
func Lifted(in *core.Instance, glyph rune, f core.Value, k int, w, x core.Value) (result core.Value, ok bool) {
	const passes, large = 63, 1024
	wait := &core.State[failures](in)[uint8(signature(f, maxLiftedDepth)>>24)]
	if *wait > 0 && Calls(glyph, k, w, x) < large {
		*wait--
		return result, false
	}
	if x.IsArray() {
		in.Try(func() { result, ok = Whole(in, glyph, f, k, w, x) })
	}
	if *wait = 0; !ok {
		*wait = passes
	}
	return result, ok
}

// failures has, for each signature, how many more times not to try.
type failures [256]uint8

// signature hashes the glyphs of f.
func signature(f core.Value, depth int) uint32 {
	glyph, left, middle, right := combinator(f)
	if glyph == 0 || glyph == '˙' || depth == 0 {
		return uint32(f.Glyph())
	}
	h := uint32(glyph)
	for _, part := range [...]core.Value{left, middle, right} {
		h = (h ^ signature(part, depth-1)) * 0x9e3779b1
	}
	return h
}

// byFormula is a modifier on an operand with evaluated blocks in it. If it reports false, it has consumed nothing.
func byFormula(in *core.Instance, glyph rune, f core.Value, k int, w, x core.Value) (core.Value, bool) {
	if op := f.Op(); op.Formula == nil && op.Form < core.FormTrain2 || Calls(glyph, k, w, x) < minFormula {
		return core.Value{}, false
	}
	left := maxFormula
	restated, ok := restate(f, &left)
	if !ok || restated.Same(f) {
		return core.Value{}, false
	}
	result, ok := Lifted(in, glyph, restated, k, w, x)
	if ok {
		in.Done2(result, w, x)
	}
	return result, ok
}

// restate returns f with formulas for its blocks, which borrows from f and from their variables.
func restate(f core.Value, left *int) (core.Value, bool) {
	if *left--; *left < 0 {
		return f, false
	}
	op := f.Op()
	switch {
	case op.Formula != nil:
		formula, ok := op.Formula(f)
		if !ok {
			return f, false
		}
		return restate(formula, left)
	case op.Form != core.FormTrain2 && op.Form != core.FormTrain3 && (op.By == 0 || !TakesFormulas(op.By)):
		return f, op.Form != core.FormBlock
	}
	c := parts(f)
	old := [...]core.Value{c.F, c.G, c.H}
	restated, changed := old, false
	for i, part := range old {
		var ok bool
		if restated[i], ok = restate(part, left); !ok {
			return f, false
		}
		changed = changed || !restated[i].Same(part)
	}
	switch {
	case !changed:
		return f, true
	case op.Form == core.FormTrain2: // its own Op may stand for compiled code
		op = &core.Train2
	case op.Form == core.FormTrain3:
		op = &core.Train3
	default:
		op = c.G.Op().Derived
	}
	return core.Borrowing(op, restated[0], restated[1], restated[2]), true
}
