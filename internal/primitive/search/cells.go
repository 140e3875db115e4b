// The primitives on every row of an array, for Cells and Rank.
//
//	∧ ∨ on many very short rows   a sorting network, on a band of columns at a time
//	∧ ∨ ⍋ ⍒ on short rows         count each element's rank
//	⊐ ⊒ ∊ on short rows           a table on the stack
//	rows ⊐ an atom                compare all, and find each row's first match

package search

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// rowsOf returns x and its width, if it has elements and a frame of this rank leaves lists.
func rowsOf(x core.Value, frameRank int) (a *core.Array, width int) {
	if a = x.Array(); !x.IsArray() || a.Rank() != frameRank+1 || a.Count() == 0 {
		return nil, 0
	}
	return a, a.Shape()[frameRank]
}

// Cells applies the primitive with this glyph to each cell of x after a frame of frameRank
// axes. w is Nothing, or the left argument for every cell. It reports false, and
// consumes nothing, if it has no form for these arguments.
func Cells(in *core.Instance, glyph rune, w, x core.Value, frameRank int) (core.Value, bool) {
	if glyph == '⊐' && isList(w) && x.IsArray() && x.Array().Count() > 0 {
		return IndexOf(in, w, x), true
	}
	a, width := rowsOf(x, frameRank)
	if a == nil || width > short || !w.IsNothing() {
		return core.Value{}, false
	}
	var out *core.Array
	switch glyph {
	case '∧', '∨':
		out = sortRows(in, a, width, glyph == '∨')
	case '⍋', '⍒':
		out = gradeRows(in, a, width, glyph == '⍒')
	case '⊐', '⊒', '∊':
		out = matchRows(in, a, width, glyph)
	}
	if out == nil {
		return core.Value{}, false
	}
	out.SetShapeOf(a)
	return in.Done1(out.Value(), x), true
}

// gradeRows returns nil if the elements have to be compared one pair at a time.
func gradeRows(in *core.Instance, a *core.Array, width int, dir direction) *core.Array {
	var p *speller
	if a.Type() == core.Boxed {
		t := symbolType(a, 1)
		if t == core.Boxed {
			return nil
		}
		p = new(speller)
		p.prepare(a, 1, t)
	}
	out, w := in.New(core.I8, a.Count()), workspaceOf(in)
	for from := 0; from < a.Count(); from += width {
		shortGrade(in, w, out.Uint8s()[from:][:width], run{a, from, width, 1}, p, dir)
	}
	return out
}

func sortRows(in *core.Instance, a *core.Array, width int, dir direction) *core.Array {
	t, n := a.Type(), a.Count()
	switch {
	case t == core.Bit:
		bytes := in.Converted(a, core.I8)
		out := in.Widen(sortRows(in, bytes, width, dir), core.Bit)
		in.DropArray(bytes)
		return out
	case t != core.Boxed && t != core.F64 && width > 1 && width <= 32 && n >= 16*width*max(2, width/4):
		return sortByColumns(in, a, width, dir)
	case isFew(t, width):
		out, size := in.New(t, n), width*t.Width()
		for at := 0; at < len(out.Bytes()); at += size {
			order.SortFew(out.Bytes()[at:], a.Bytes()[at:at+size], t.LogBits()-3, dir.signedFlip(t))
		}
		return out
	}
	grades := gradeRows(in, a, width, dir)
	if grades == nil {
		return nil
	}
	defer in.DropArray(grades)
	if t != core.Boxed {
		out := in.New(t, n)
		for from := 0; from < n; from += width {
			gather(out, a, from, grades.Uint8s()[from:][:width])
		}
		return out
	}
	needIndexable(n)
	indices := in.New(core.I32, n)
	for from := 0; from < n; from += width {
		for i, index := range grades.Uint8s()[from:][:width] {
			indices.Int32s()[from+i] = int32(from + int(index))
		}
	}
	return structure.Select(in, indices.Value(), in.Slice(a, 0, n).Value()).Array()
}

// sortByColumns sorts rows of integers or characters. Each step of Batcher's merge exchange is a minimum and a maximum of two columns.
func sortByColumns(in *core.Instance, a *core.Array, width int, dir direction) *core.Array {
	size, rows := a.Type().Width(), a.Count()/width
	band := min(rows, 16384/(width*size)&^31)
	out, space := in.New(a.Type(), a.Count()), in.New(core.I8+core.Type(size/2), (width+1)*band)
	flipSigns := func() { // so that characters are ordered as signed integers are
		if all := space.Flat().As(elem.Type(a.Type())); a.Type() == core.C8 || a.Type() == core.C16 {
			elem.Apply(elem.BitXor, all, elem.Pattern(1<<(8*size-1)), all, width*band)
		}
	}
	first, second := elem.Min, elem.Max
	if dir == down {
		first, second = second, first
	}
	column := func(i int) elem.Data { return space.Flat().From(i * band) }
	for from := 0; from < rows; from += band {
		n := min(band, rows-from)
		move.Transpose(space.Bytes(), a.Bytes(), move.Matrix{DstStride: band * size, From: from * width * size, SrcStride: width * size, Rows: n, Columns: width}, size)
		flipSigns()
		top := 1 << (bits.Len(uint(width-1)) - 1)
		for p := top; p > 0; p /= 2 {
			for q, r, d := top, 0, p; d > 0; q, r, d = q/2, p, q-p {
				for i := range max(0, width-d) {
					if i&p == r {
						elem.Apply(first, column(width), column(i), column(i+d), n)
						elem.Apply(second, column(i+d), column(i), column(i+d), n)
						elem.Apply(elem.Copy, column(i), elem.None, column(width), n)
					}
				}
			}
		}
		flipSigns()
		move.Transpose(out.Bytes(), space.Bytes(), move.Matrix{To: from * width * size, DstStride: width * size, SrcStride: band * size, Rows: width, Columns: n}, size)
	}
	in.DropArray(space)
	return out
}

func matchRows(in *core.Instance, a *core.Array, width int, glyph rune) *core.Array {
	out, w := in.New(core.I8, a.Count()), workspaceOf(in)
	for from := 0; from < a.Count(); from += width {
		row := out.Uint8s()[from:][:width]
		switch shortFirsts(in, w, row, run{a, from, width, 1}); glyph {
		case '⊐':
			toClasses(row)
		case '⊒':
			toOccurrences(row)
		default:
			for i, first := range row {
				row[i] = (uint8(i) - first - 1) >> 7
			}
		}
	}
	if glyph == '∊' {
		return in.Widen(out, core.Bit)
	}
	return out
}

// IndexInCells is 𝕨⊐𝕩 for each cell of 𝕨 after a frame of frameRank axes, and one 𝕩.
// It reports false, and consumes nothing, unless the cells are flat lists and 𝕩 is an atom.
func IndexInCells(in *core.Instance, w, x core.Value, frameRank int) (core.Value, bool) {
	a, width := rowsOf(w, frameRank)
	if a == nil || a.Type() == core.Boxed || x.IsArray() {
		return core.Value{}, false
	}
	out := in.NewShaped(indexType(width), a.Shape()[:frameRank]...)
	matches := arith.Equal(in, w, x).Array()
	for row := range out.Count() {
		i := 0
		for found := 64; found == 64 && i < width; i += found {
			found = bits.TrailingZeros64(move.Load(matches.Words(), row*width+i, min(64, width-i)))
		}
		out.Init(row, core.Int(min(i, width)))
	}
	in.DropArray(matches)
	return out.Value(), true
}
