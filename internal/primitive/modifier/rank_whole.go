// The operands of Cells and Rank that need no call for each cell.
//
//	constant               repeat it
//	arithmetic             one call, or arith.Rank to pair the cells
//	other primitive        structure.Cells or search.Cells, with one left argument for every cell
//	∾ ≍ ⌽ ≡ ≢ ⊣ ⊢          on two arrays with one frame
//	F´ F˝ F`               arith's forms for cells
//	F˝∘G                   a matrix product, or all the terms at once
//	otherwise              lifted, if the cells are flat or it folds pairs that are: see lift.go

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/search"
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
	case glyph == '∘' && pervasive(right.Glyph(), true) && w.cellRank() == 1 && x.axes == 0:
		if modifier, c := derivedBy(left); modifier == '˝' {
			return innerProduct(in, primitiveOf(c.F), right.Glyph(), w, x)
		}
	}
	return wholeDyadic(in, f, outer, w, x)
}

// maxProducts is the count up to which an inner product makes all its terms at once.
const maxProducts = 1 << 16

// innerProduct is w F˝∘G⎉1‿∞ x.
func innerProduct(in *core.Instance, f, g rune, w, x framed) (core.Value, bool) {
	if f == '+' && g == '×' {
		return arith.MatrixProduct(in, w.value, x.value)
	}
	left, right := w.value.Array(), x.value.Array()
	if !pervasive(f, true) || !hasCells(x.value) || !left.Type().IsNum() || !right.Type().IsNum() ||
		left.Count() == 0 || left.Count()/w.cell()[0] > maxProducts/right.Count() {
		return core.Value{}, false
	}
	return reducePairs(in, f, g, w, x)
}

// reducePairs is F˝∘G on the cells of w and x, for arithmetic. If it reports false, it has consumed nothing.
func reducePairs(in *core.Instance, f, g rune, w, x framed) (core.Value, bool) {
	terms, ok := arith.Rank(in, g, w.value.Hold(), x.value.Hold(), w.axes, x.axes)
	if ok {
		if result, ok := arith.InsertCells(in, f, terms, max(w.axes, x.axes)); ok {
			return release(in, result, w.value, x.value), true
		}
		in.Drop(terms)
	}
	w.value.Unhold()
	x.value.Unhold()
	return core.Value{}, false
}

// sameCells returns v for each cell of a frame, and drops w and x.
func sameCells(in *core.Instance, v core.Value, outer []int, w, x core.Value) core.Value {
	w.Hold()
	x.Hold()
	return release(in, structure.ForEachCell(in, v, outer), w, x)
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
		return primitiveCells(in, glyph, core.Nothing, x)
	}
	switch fn, k, side := bound(f); side {
	case onLeft:
		return wholeCells(in, fn, outer, framed{value: k}, x, depth-1)
	case onRight:
		return wholeCells(in, fn, outer, x, framed{value: k}, depth-1)
	}
	switch glyph, left, _, _ := combinator(f); {
	case glyph == '˜':
		return wholeCells(in, left, outer, x, x, depth-1)
	case x.cellRank() == 0:
	case glyph == '˘':
		x.axes++
		return wholeCells(in, left, x.frame(), noArgument, x, depth-1)
	case glyph == '´' || glyph == '˝' || glyph == '`':
		return reduceCells(in, glyph, left, x)
	}
	return core.Value{}, false
}

// primitiveCells is a primitive's own form for the cells of x, with one left argument for them all, or Nothing.
func primitiveCells(in *core.Instance, glyph rune, w core.Value, x framed) (core.Value, bool) {
	switch glyph {
	case '∧', '∨', '⍋', '⍒', '⊐', '⊒', '∊':
		return search.Cells(in, glyph, w, x.value, x.axes)
	}
	return structure.Cells(in, glyph, w, x.value, x.axes)
}

// reduceCells is F´, F˝ or F` on cells that have elements and at least one axis.
func reduceCells(in *core.Instance, modifier rune, f core.Value, x framed) (core.Value, bool) {
	switch glyph := primitiveOf(f); {
	case modifier == '˝' && glyph == '∾' && x.cellRank() > 1:
		return joinAxes(in, x.value.Array(), x.axes), true
	case modifier == '˝' && glyph == '⊣':
		return structure.Cells(in, '⊏', core.Nothing, x.value, x.axes)
	case modifier == '˝' && glyph == '⊢':
		return structure.Cells(in, '⊏', core.Num(-1), x.value, x.axes)
	case modifier == '´' && glyph == '⊢' && x.cellRank() == 1:
		return structure.Cells(in, '⊑', core.Num(-1), x.value, x.axes)
	case !pervasive(glyph, true):
		return core.Value{}, false
	case x.value.Array().Rows() != nil && x.value.Array().Rank()+x.value.Array().Rows().Rank() <= core.MaxRank:
		return reduceRows(in, modifier, glyph, x)
	case modifier == '´':
		return arith.FoldCells(in, glyph, x.value, x.axes)
	case modifier == '˝':
		return arith.InsertCells(in, glyph, x.value, x.axes)
	default:
		return arith.ScanCells(in, glyph, x.value, x.axes)
	}
}

// reduceRows is reduceCells for arithmetic on a packed array, whose rows have the elements' axes after its own.
func reduceRows(in *core.Instance, modifier, glyph rune, x framed) (core.Value, bool) {
	a := x.value.Array()
	rows := a.Rows()
	fill, filled := a.FillLike()
	if !rows.Type().IsNum() || modifier == '´' && x.cellRank() != 1 || filled && modifier == '˝' && !isLikeRow(fill, rows) {
		return core.Value{}, false
	}
	whole, reduce := reshaped(in, rows, a.Shape(), rows.Shape()[1:]), arith.InsertCells
	if modifier == '`' {
		reduce = arith.ScanCells
	}
	out, ok := reduce(in, glyph, whole, x.axes)
	if !ok {
		in.Drop(whole)
		return out, false
	} else if modifier == '´' {
		return in.Done1(out, x.value), true
	}
	packed := in.Repack(out.Array(), a)
	if modifier == '`' {
		packed.SetShapeOf(a)
	} else {
		in.SetShapeJoined(packed, x.frame(), x.cell()[1:])
	}
	return in.Done1(packed.Value(), x.value), true
}

// isLikeRow reports whether v is an array of numbers with the shape of one of the rows.
func isLikeRow(v core.Value, rows *core.Array) bool {
	return v.IsArray() && v.Array().Type().IsNum() && slices.Equal(v.Array().Shape(), rows.Shape()[1:])
}

// liftCells is onCells by lifting, for a frame that has cells. If it reports false, it has consumed nothing.
func liftCells(in *core.Instance, f core.Value, outer []int, w, x framed) (core.Value, bool) {
	n := core.Product(outer)
	pairs := f.Op().By == '´' && w.value.IsNothing() && x.value.Array().IsPacked() && slices.Equal(x.cell(), []int{2})
	if n < minLifted || !pairs && (!w.isFlat() || !x.isFlat()) || !liftable(f, !w.value.IsNothing(), maxLiftedDepth) {
		return core.Value{}, false
	}
	w.value.Hold()
	x.value.Hold()
	var left, right batch
	if pairs {
		f, left, right = parts(f).F, columnOf(in, x, 0).hold(), columnOf(in, x, 1)
	} else {
		left = cellsOf(in, w).stretch(in, n/core.Product(w.frame())).hold()
		right = cellsOf(in, x).stretch(in, n/core.Product(x.frame()))
	}
	result, ok := lift(in, f, n, left.unhold(), right).merged(in, outer)
	if !ok {
		w.value.Unhold()
		x.value.Unhold()
		return result, false
	}
	return release(in, result, w.value, x.value), true
}

// columnOf returns element i of each cell of the held x, which are lists.
func columnOf(in *core.Instance, x framed, i int) batch {
	column, _ := structure.Cells(in, '⊏', core.Int(i), x.value, x.axes)
	return elementsOf(in, column.Array())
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
	case arithmetic(f, true, maxPattern) && pairsElements(w, x):
		return in.Call2(f, w.value, x.value), true
	case pervasive(glyph, true):
		return arith.Rank(in, glyph, w.value, x.value, w.axes, x.axes)
	case glyph == '≡' || glyph == '≢':
		return matchCells(in, glyph == '≡', outer, w, x)
	case glyph == 0:
	case w.axes == 0:
		return primitiveCells(in, glyph, w.value, x)
	case x.axes == 0 && glyph == '⊐':
		return search.IndexInCells(in, w.value, x.value, w.axes)
	case x.axes == 0 && (glyph == '∾' || glyph == '≍'):
		return structure.JoinToCells(in, w.value, x.value, w.axes, glyph == '≍')
	case w.axes == x.axes && glyph == '⌽':
		return structure.RotateCells(in, w.value, x.value, x.axes)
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
	if same := matchWords(in, want, outer, w, x); same != nil {
		return in.Done2(same.Value(), w.value, x.value), true
	}
	if same, ok := matchFlat(in, want, w, x); ok {
		return same, true
	}
	out := in.NewShaped(core.Bit, outer...)
	left, right, size := w.cells(out.Count()), x.cells(out.Count()), core.Product(w.cell())
	for i := range out.Count() {
		equal := in.EqualRange(w.value.Array(), left.index(i)*size, x.value.Array(), right.index(i)*size, size)
		out.Init(i, core.Bool(equal == want))
	}
	return in.Done2(out.Value(), w.value, x.value), true
}

// matchWords is matchCells for one cell against a few that each fit in a word, or else nil. It consumes nothing.
func matchWords(in *core.Instance, want bool, outer []int, w, x framed) *core.Array {
	if x.axes == 0 {
		w, x = x, w
	}
	one, cells := w.value.Array(), x.value.Array()
	t := cells.Type()
	if w.axes > 0 || one.Type() != t || t == core.Bit || t == core.F64 || t == core.Boxed ||
		uint(one.Count()*t.Width()-1) >= 8 || len(cells.Bytes()) > maxFewBytes {
		return nil
	}
	word := func(bytes []byte) (word uint64) {
		for _, b := range bytes {
			word = word<<8 | uint64(b)
		}
		return word
	}
	out, size, wanted := in.NewShaped(core.Bit, outer...), len(one.Bytes()), word(one.Bytes())
	core.Repeat(out, 0, core.Bool(!want), out.Count())
	for i, bytes := 0, cells.Bytes(); len(bytes) >= size; i, bytes = i+1, bytes[size:] {
		if word(bytes[:size]) == wanted {
			out.Init(i, core.Bool(want))
		}
	}
	return out
}

// maxComparedWhole is the size of cell up to which comparing every element beats stopping at the first that differs.
const maxComparedWhole = 32

// matchFlat is matchCells by arithmetic, for many small flat cells of one shape.
func matchFlat(in *core.Instance, want bool, w, x framed) (core.Value, bool) {
	left, right := w.value.Array(), x.value.Array()
	if left.Type() == core.Boxed || right.Type() == core.Boxed || w.cellRank() > 1 {
		return core.Value{}, false
	}
	compare, reduce := '=', '∧'
	if !want {
		compare, reduce = '≠', '∨'
	}
	size := core.Product(w.cell())
	if size == 0 || size > maxComparedWhole || w.cellRank() > 0 && max(left.Count(), right.Count()) < minLifted*size {
		return core.Value{}, false
	}
	if w.cellRank() > 0 {
		return reducePairs(in, reduce, compare, w, x)
	}
	return arith.Rank(in, compare, w.value, x.value, w.axes, x.axes)
}
