// Primitives on batches.
//
//	arithmetic            one call, or arith.Rank to pair the values
//	≠ = ≢ ≡               from the shape
//	⊑ ⊏ ⊐ ∊ ⍋ ⍒           one call, when every call looks into the same array
//	⊑ ⊏                   one Select, when each call looks into its own list
//	⋈ ∾ ≍, the rest       their forms for Cells

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// hasLiftedForm reports whether a primitive has a form for some batches.
func hasLiftedForm(glyph rune, dyadic bool) bool {
	switch glyph {
	case '!', '⊢', '⊣', '≠', '=', '≡', '≢', '<', '>', '⥊', '≍', '⋈', '⊑', '⊏', '⌽', '⍉', '»', '«', '/', '↕', '⍋', '⍒', '∧', '∨', '⊐', '∊':
		return true
	case '∾', '↑', '↓':
		return dyadic
	case '⊒':
		return !dyadic
	}
	return pervasive(glyph, dyadic)
}

func (l lifter) primitive(f core.Value, w, x batch) batch {
	in, glyph := l.in, f.Glyph()
	switch {
	case glyph == '⊣' && !w.IsNothing():
		in.Done1(w.Value, x.Value)
		return w
	case glyph == '⊢' || glyph == '⊣':
		in.Done1(x.Value, w.Value)
		return x
	case glyph == '<' && w.IsNothing() && x.form != atoms:
		return l.enclose(x)
	case w.form == spans || x.form == spans:
		return l.onSpans(f, w, x)
	case w.IsNothing() && x.form == atoms:
		return l.onAtoms(f, x)
	case w.IsNothing():
		return l.onRows(f, x)
	}
	if out, ok := l.lookUp(f, w, x); ok {
		return out
	}
	small, large := min(w.size(), x.size()), max(w.size(), x.size())
	if small == 0 && glyph != '∾' || w.flatType() == core.Boxed || x.flatType() == core.Boxed ||
		large > maxGrowth && (w.form == same && w.size() > small || x.form == same && x.size() > small) {
		return l.refuse(w, x)
	}
	switch {
	case pervasive(glyph, true) && w.isAtoms() && x.isAtoms():
		return batch{in.Call2(f, w.Value, x.Value), atoms}
	case pervasive(glyph, true):
		return l.asCells(f, rows, w, x)
	case glyph == '≡' || glyph == '≢':
		return l.match(f, w, x)
	case glyph == '⋈' && !(w.isAtoms() && x.isAtoms()):
		return l.refuse(w, x)
	case glyph == '⋈' || glyph == '∾' || glyph == '≍':
		return l.join(glyph == '≍', w, x)
	case glyph == '⌽' && w.form != same && w.rank() == 0 && x.form == rows:
		return l.asCells(f, rows, w, x)
	case glyph == '∊' && w.rank() == 0 && x.rank() == 1 && x.form == rows:
		return l.member(w, x)
	case glyph == '/' && w.rank() == 1 && x.rank() == 1 && w.form == rows:
		return l.replicate(w, x)
	case w.form == same && x.form == rows && !grows(glyph, w.Value, x.size()):
		if glyph == '⊑' {
			return l.asCells(f, atoms, w, x)
		}
		return l.asCells(f, rows, w, x)
	case w.form != same && x.rank() == 1 && (glyph == '⊏' || glyph == '⊑' && w.form == atoms):
		return l.selectEach(glyph == '⊑', w, x.flatten(in, l.n))
	case w.form == atoms && glyph == '⥊' && x.size() == 1:
		return l.repeatEach(w, x)
	case w.form == atoms && x.rank() == 1 && (glyph == '↑' || glyph == '↓'):
		return l.cutEach(glyph == '↑', w, x)
	}
	return l.refuse(w, x)
}

// grows reports whether w F x may be large, for a structural primitive and an x of this count.
func grows(glyph rune, w core.Value, count int) bool {
	switch {
	case glyph == '↕':
		return count > maxGrowth/4
	case glyph != '⥊' && glyph != '↑' && glyph != '/':
		return false
	case !w.IsArray():
		return !(max(w.Num(), -w.Num()) <= maxGrowth/4)
	}
	total := 1.0
	for i := range w.Array().Count() {
		if n := w.Array().At(i).Num(); glyph == '/' {
			total += n
		} else {
			total *= max(n, -n)
		}
	}
	return !(total <= maxGrowth)
}

// asCells is a primitive's form for Cells, whose results are known to have this form.
func (l lifter) asCells(f core.Value, results form, w, x batch) batch {
	out, ok := wholeCells(l.in, f, []int{l.n}, w.framed(), x.framed(), 1)
	if !ok {
		return l.refuse(w, x)
	}
	return l.flat(out, results)
}

// flat consumes an array, and returns it as a batch if it is flat and has elements.
func (l lifter) flat(v core.Value, form form) batch {
	if a := v.Array(); a.Type() == core.Boxed || a.Count() == 0 {
		return l.refuse(noBatch, batch{v, form})
	}
	return batch{v, form}
}

func (l lifter) enclose(x batch) batch {
	in := l.in
	out := x.list(in, l.n)
	if _, extents := out.Spans(); x.form == rows || sameLengths(extents) {
		in.SetFillLike(out, in.Element(out, 0))
	}
	return batch{out.Value(), boxes}
}

func (l lifter) onAtoms(f core.Value, x batch) batch {
	in := l.in
	switch glyph := f.Glyph(); glyph {
	case '⊑', '>':
		return x
	case '<':
		return batch{x.Value, rows}
	case '⥊', '≍', '⋈':
		return batch{reshaped(in, x.Array(), []int{l.n, 1}, nil), rows}
	case '≠', '=', '≡', '≢':
		return batch{in.Done1(in.Call1(f, x.Array().At(0)), x.Value), same}
	case '↕':
		return l.ranges(x)
	default:
		if pervasive(glyph, false) {
			return batch{in.Call1(f, x.Value), atoms}
		}
	}
	return l.refuse(noBatch, x)
}

func (l lifter) onRows(f core.Value, x batch) batch {
	in := l.in
	switch f.Glyph() {
	case '>':
		return x
	case '≠', '=', '≡', '≢':
		return batch{in.Done1(in.Call1(f, in.MajorCell(x.hold().Array(), 0).Value()), x.Unhold()), same}
	case '⊑':
		return l.asCells(f, atoms, noBatch, x)
	case '/':
		if x.rank() == 1 {
			x.hold()
			indices := batch{structure.Range(in, core.Int(x.size())), same}
			return l.replicate(x.unhold(), indices)
		}
	}
	return l.asCells(f, rows, noBatch, x)
}

// lookUp is the primitives for which every call looks into one array, in a way that treats a batch as a whole.
func (l lifter) lookUp(f core.Value, w, x batch) (batch, bool) {
	in := l.in
	switch glyph := f.Glyph(); {
	case (glyph == '⊐' || glyph == '⍋' || glyph == '⍒') && w.form == same && isList(w.Value),
		glyph == '∊' && x.form == same && isList(x.Value):
		return batch{in.Call2(f, w.Value, x.Value), rows}, true
	case x.form != same || rank(x.Value) == 0:
	case glyph == '⊏' && x.flatType() != core.Boxed && w.size()*x.Array().CellCount() <= max(maxGrowth, w.size()):
		return l.flat(structure.Select(in, w.Value, x.Value), rows), true
	case glyph == '⊑' && w.form == atoms && isList(x.Value):
		return l.picked(structure.Select(in, w.Value, x.Value)), true
	case glyph == '⊑' && w.rank() == 1:
		x.hold()
		indices := w.list(in, l.n).Value()
		return l.picked(structure.Pick(in, indices, x.Unhold())), true
	}
	return batch{}, false
}

// picked consumes the list of what each call picks.
func (l lifter) picked(v core.Value) batch {
	if a := v.Array(); a.Type() == core.Boxed && !a.IsPacked() && a.At(0).IsArray() {
		return batch{v, values}
	}
	return elementsOf(l.in, v.Array())
}

func (l lifter) match(f core.Value, w, x batch) batch {
	switch {
	case w.isAtoms() && x.isAtoms() && f.Glyph() == '≡':
		return batch{arith.Equal(l.in, w.Value, x.Value), atoms}
	case w.isAtoms() && x.isAtoms():
		return batch{arith.NotEqual(l.in, w.Value, x.Value), atoms}
	case w.isAtoms() || x.isAtoms():
		return l.refuse(w, x)
	}
	return l.asCells(f, atoms, w, x)
}

// member is w∊x for one element in each list.
func (l lifter) member(w, x batch) batch {
	if w.flatType() == core.F64 && x.flatType() == core.F64 {
		return l.refuse(w, x) // a search finds NaN, and = does not
	}
	if n := x.Array().Count(); w.form == same && w.flatType().IsInt() && x.flatType() == core.I8 && n <= maxFewBytes {
		return batch{l.in.Done2(findInRows(l.in, atomOf(w.Value), x.Array()), w.Value, x.Value), rows}
	}
	equal := batch{arith.Equal(l.in, w.Value, x.Value), rows}
	if found, ok := arith.FoldCells(l.in, '∨', equal.Value, 1); ok {
		return batch{found, rows}
	}
	return l.refuse(noBatch, equal)
}

// maxFewBytes is the size of table up to which one loop beats a comparison and then a fold.
const maxFewBytes = 256

// atomOf returns the integer that v is or encloses.
func atomOf(v core.Value) int {
	if v.IsArray() {
		return v.Array().IntAt(0)
	}
	return int(v.Num())
}

// findInRows returns whether each row of a table of bytes has k.
func findInRows(in *core.Instance, k int, table *core.Array) core.Value {
	out, width := in.New(core.Bit, table.Len()), table.CellCount()
	words := out.Words()
	clear(words)
	for i, element := range table.Int8s() {
		if int(element) == k {
			row := uint32(i) / uint32(width)
			words[row>>6] |= 1 << (row & 63)
		}
	}
	return out.Value()
}

// join is ≍ if couple, and otherwise ∾.
func (l lifter) join(couple bool, w, x batch) batch {
	var out core.Value
	var ok bool
	switch {
	case w.flatType().IsNum() != x.flatType().IsNum():
	case w.form == same && couple:
		out, ok = structure.Cells(l.in, '≍', w.Value, x.Value, 1)
	case w.form == same:
		out, ok = structure.Cells(l.in, '∾', w.Value, x.Value, 1)
	case x.form == same:
		out, ok = structure.JoinToCells(l.in, w.Value, x.Value, 1, couple)
	case couple:
		out, ok = structure.CoupleCells(l.in, w.Value, x.Value, 1)
	default:
		out, ok = structure.JoinCells(l.in, w.Value, x.Value, 1)
	}
	if !ok {
		return l.refuse(w, x)
	}
	return l.flat(out, rows)
}

// selectEach is w⊏x for lists x, or w⊑x if element.
func (l lifter) selectEach(element bool, w, x batch) batch {
	in, given := l.in, w.Array()
	if !given.Type().IsInt() || x.form == rows && x.Array().Count() > core.MaxPool {
		return l.refuse(w, x)
	}
	lists, size := listsOf(x), w.size()
	indices := in.NewLike(core.I32, given)
	out := indices.Int32s()
	for call, at := 0, 0; call < l.n; call++ {
		from, length := lists.at(call)
		for end := at + size; at < end; at++ {
			i := given.IntAt(at)
			if i += length & (i >> 63); uint(i) >= uint(length) {
				in.DropArray(indices)
				return l.refuse(w, x)
			}
			out[at] = int32(from + i)
		}
	}
	result := batch{structure.Select(in, indices.Value(), structure.Deshape(in, lists.flat.Hold().Value())), rows}
	lists.flat.Unhold()
	in.Done2(result.Value, w.Value, x.Value)
	if element {
		result.form = atoms
	}
	return result
}
