// The operands of Cells and Rank that need no call for each cell.
//
//	constant               repeat it
//	arithmetic             one call, or arith.Rank to pair the cells
//	structural primitive   structure.Cells, with one left argument for every cell
//	∾ ≍ ≡ ≢ ⊣ ⊢            on two arrays with one frame
//	F´ F˝ F`               arith's forms for cells
//	+˝∘×                   a matrix product
//	other compounds        taken apart, for the parts to be recognised

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

var noArgument = framed{value: core.Nothing}

// wholeCells is onCells for a frame, outer, that has cells. If it reports false, it has consumed nothing.
func wholeCells(in *core.Instance, f core.Value, outer []int, w, x framed, depth int) (core.Value, bool) {
	if f.Op().Form == core.FormBlock || depth == 0 {
		return core.Value{}, false
	}
	if k, ok := constant(f); ok {
		return sameCells(in, k, outer, w.value, x.value), true
	}
	if w.value.IsNothing() {
		return wholeMonadic(in, f, outer, x, depth)
	}
	switch glyph, left, _, right := combinator(f); {
	case glyph == '˜':
		return wholeCells(in, left, outer, x, w, depth-1)
	case glyph == '∘' && right.Glyph() == '×' && w.cellRank() == 1 && x.axes == 0:
		if modifier, c := derivedBy(left); modifier == '˝' && c.F.Glyph() == '+' {
			return arith.MatrixProduct(in, w.value, x.value)
		}
	}
	return wholeDyadic(in, f, outer, w, x)
}

// sameCells returns v for each cell of a frame, and drops w and x.
func sameCells(in *core.Instance, v core.Value, outer []int, w, x core.Value) core.Value {
	n := core.Product([]int{core.Product(outer), core.Product(shape(v))})
	w.Hold()
	x.Hold()
	out := structure.Reshape(in, core.Int(n), v.Hold())
	out = in.Done1(reshaped(in, out.Array(), outer, shape(v)), v.Unhold())
	return release(in, out, w, x)
}

func wholeMonadic(in *core.Instance, f core.Value, outer []int, x framed, depth int) (core.Value, bool) {
	a := x.value.Array()
	if a.Count() == 0 {
		return core.Value{}, false
	}
	if arithmetic(f, false, maxPattern) {
		return in.Call1(f, x.value), true
	}
	if glyph := f.Glyph(); glyph != 0 {
		return structure.Cells(in, glyph, core.Nothing, x.value, x.axes)
	}
	switch fn, k, side := bound(f); side {
	case onLeft:
		return wholeCells(in, fn, outer, framed{value: k}, x, depth-1)
	case onRight:
		return wholeCells(in, fn, outer, x, framed{value: k}, depth-1)
	}
	glyph, left, middle, right := combinator(f)
	switch {
	case glyph == fork && a.Type() != core.Boxed && pervasive(middle.Glyph(), true) && regular(left, x) && regular(right, x):
		x.value.Hold()
		r := onCells(in, '˘', right, noArgument, x).Hold()
		x.value.Unhold()
		l := onCells(in, '˘', left, noArgument, x)
		return onCells(in, '˘', middle, framed{l, x.axes}, framed{r.Unhold(), x.axes}), true
	case glyph == '˜':
		return wholeCells(in, left, outer, x, x, depth-1)
	case glyph == '∘' && a.Type() != core.Boxed && x.cellRank() > 0 && givesArrays(right) && pure(in, left):
		return onCells(in, '˘', left, noArgument, framed{onCells(in, '˘', right, noArgument, x), x.axes}), true
	case x.cellRank() == 0:
	case glyph == '˘':
		x.axes++
		return wholeCells(in, left, x.frame(), noArgument, x, depth-1)
	case glyph == '˝' && left.Glyph() == '∾' && x.cellRank() > 1:
		return joinAxes(in, a, x.axes), true
	case glyph == '˝' && left.Glyph() == '⊣':
		return structure.Cells(in, '⊏', core.Nothing, x.value, x.axes)
	case glyph == '˝' && left.Glyph() == '⊢':
		return structure.Cells(in, '⊏', core.Num(-1), x.value, x.axes)
	case glyph == '´' && left.Glyph() == '⊢' && x.cellRank() == 1:
		return structure.Cells(in, '⊑', core.Num(-1), x.value, x.axes)
	case !pervasive(left.Glyph(), true):
	case glyph == '´':
		return arith.FoldCells(in, left.Glyph(), x.value, x.axes)
	case glyph == '˝':
		return arith.InsertCells(in, left.Glyph(), x.value, x.axes)
	case glyph == '`':
		return arith.ScanCells(in, left.Glyph(), x.value, x.axes)
	}
	return core.Value{}, false
}

// givesArrays reports whether f has a whole-array form, and gives arrays of one shape for
// flat cells of one shape. Merging its results and splitting them again then changes nothing.
func givesArrays(f core.Value) bool {
	if glyph, c := derivedBy(f); glyph == '`' {
		return pervasive(c.F.Glyph(), true)
	}
	return keepsElements(f, false) || arithmetic(f, false, maxPattern)
}

// regular is givesArrays for the flat cells of x that also allows a number for each,
// which arithmetic treats as it does the unit that merging makes of it.
func regular(f core.Value, x framed) bool {
	if x.cellRank() == 0 {
		return false
	}
	if glyph, c := derivedBy(f); glyph == '´' || glyph == '˝' {
		return pervasive(c.F.Glyph(), true)
	}
	return givesArrays(f) || isAtom(f) || f.Glyph() == '≠'
}

func wholeDyadic(in *core.Instance, f core.Value, outer []int, w, x framed) (core.Value, bool) {
	glyph := f.Glyph()
	if glyph == '⊣' {
		glyph, w, x = '⊢', x, w
	}
	switch {
	case glyph == '⊢' && x.axes == len(outer):
		return in.Done2(x.value, w.value, x.value), true
	case glyph == '⊢' && x.axes == 0:
		return sameCells(in, x.value, outer, w.value, x.value), true
	case glyph == '⊢':
		return core.Value{}, false
	case pairsElements(w, x) && arithmetic(f, true, maxPattern):
		return in.Call2(f, w.value, x.value), true
	case pervasive(glyph, true):
		return arith.Rank(in, glyph, w.value, x.value, w.axes, x.axes)
	case glyph == '≡' || glyph == '≢':
		return matchCells(in, glyph == '≡', outer, w, x)
	case glyph == 0:
	case w.axes == 0:
		return structure.Cells(in, glyph, w.value, x.value, x.axes)
	case x.axes == 0 && (glyph == '∾' || glyph == '≍'):
		return structure.JoinToCells(in, w.value, x.value, w.axes, glyph == '≍')
	case w.axes == x.axes && glyph == '∾':
		return structure.JoinCells(in, w.value, x.value, x.axes)
	case w.axes == x.axes && glyph == '≍':
		return structure.CoupleCells(in, w.value, x.value, x.axes)
	}
	return core.Value{}, false
}

// pairsElements reports whether leading-axis agreement on the whole arguments pairs
// the same elements as it does on their cells, and there are some.
func pairsElements(w, x framed) bool {
	if w.axes > x.axes {
		w, x = x, w
	}
	return (w.axes == x.axes || w.cellRank() == 0) && !slices.Contains(w.cell(), 0) && !slices.Contains(x.cell(), 0)
}

// matchCells is ≡ or ≢ on the cells of two arrays.
func matchCells(in *core.Instance, want bool, outer []int, w, x framed) (core.Value, bool) {
	if !w.value.IsArray() || !x.value.IsArray() || !slices.Equal(w.cell(), x.cell()) {
		return core.Value{}, false
	}
	out := in.NewShaped(core.Bit, outer...)
	left, right := w.cells(out.Count()), x.cells(out.Count())
	for i := range out.Count() {
		equal := in.EqualRange(w.value.Array(), left.index(i)*left.count, x.value.Array(), right.index(i)*right.count, left.count)
		out.Init(i, core.Bool(equal == want))
	}
	return in.Done2(out.Value(), w.value, x.value), true
}
