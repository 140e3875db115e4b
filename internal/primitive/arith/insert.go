// Insert (˝), and folds on cells.
//
//	tables   wide     down the columns, a band of rows at a time
//	         narrow   integers are grouped into wider rows first
//	rows     short    a band is transposed, so that a kernel takes each column
//	         long     as lists

package arith

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Insert is 𝕨 F˝ 𝕩.
func Insert(in *core.Instance, glyph rune, w, x core.Value) (core.Value, bool) {
	if a, ok := numbers(x, 1); ok && a.Rank() == 1 {
		if r, ok := Fold(in, glyph, w, x); ok {
			return in.Enclose(r).Value(), true
		}
	} else if ok && w.IsNothing() {
		return insertNumbers(in, Dyadic(glyph), x, 0)
	}
	if !w.IsNothing() {
		return core.Value{}, false
	}
	return InsertCells(in, glyph, x, 0)
}

// FoldCells is F´⎉1 𝕩, if the frame leaves lists.
func FoldCells(in *core.Instance, glyph rune, x core.Value, frameRank int) (core.Value, bool) {
	if !x.IsArray() || x.Array().Rank() != frameRank+1 {
		return core.Value{}, false
	}
	return insertNumbers(in, Dyadic(glyph), x, frameRank)
}

// InsertCells is F˝ on each cell below a frame of this rank.
func InsertCells(in *core.Instance, glyph rune, x core.Value, frameRank int) (core.Value, bool) {
	f := Dyadic(glyph)
	if a := x.Array(); f != nil && x.IsArray() && a.Rank() == frameRank+1 && a.Count() > 0 && a.Shape()[frameRank] > 1 {
		if _, filled := a.FillLike(); !filled {
			return f.insertValues(in, a), true
		}
	}
	return insertNumbers(in, f, x, frameRank)
}

func insertNumbers(in *core.Instance, f *Function, x core.Value, frameRank int) (core.Value, bool) {
	a, ok := numbers(x, frameRank+1)
	if f == nil || !ok {
		return core.Value{}, false
	}
	shape := a.Shape()
	frame, length, cell := shape[:frameRank], shape[frameRank], shape[frameRank+1:]
	cells, width := 1, 1
	if len(frame) > 0 {
		cells = core.Product(frame)
	}
	if len(cell) > 0 {
		width = core.Product(cell)
	}
	var out *core.Array
	switch {
	case length == 1:
		out = in.Slice(a, 0, a.Count())
	case a.Type() == core.Bit:
		out = f.insertBits(in, a, cells, length, width)
	case width == 1 && length <= 16 && cells >= 64 && (f.Op != elem.Add || length > 4 || a.Type() <= core.I16):
		out = f.foldShortRows(in, a, cells, length)
	case width == 1:
		out = f.foldRows(in, a, cells, length)
	case !f.Op.IsComparison():
		out = f.foldColumns(in, a, cells, length, width)
	}
	if out == nil {
		return core.Value{}, false
	}
	if len(shape) != 2 {
		in.SetShapeJoined(out, frame, cell)
	}
	in.DropArray(a)
	return out.Value(), true
}

// foldType returns a type that holds every stage of a fold of length of a's elements.
func (f *Function) foldType(a *core.Array, length int) core.Type {
	switch t := a.Type(); {
	case f.Op == elem.Min || f.Op == elem.Max:
		return t
	case f.Op == elem.Add && t <= core.I16 && length < 1<<30:
		lo, _ := elem.Type(t).Limits()
		return core.IntType(int(lo)*length, 0)
	case f.Op == elem.Add && t == core.I32:
		if lo, hi := elem.Extent(a.Flat(), a.Count()); max(-lo, hi)*float64(length) < 1<<31 {
			return t
		}
	}
	return core.F64
}

// narrowed squeezes doubles that were worked out from integers of type t.
func narrowed(in *core.Instance, out *core.Array, t core.Type) *core.Array {
	if t.IsInt() && out.Type() == core.F64 {
		return in.Squeeze(out)
	}
	return out
}

func (f *Function) foldRows(in *core.Instance, a *core.Array, rows, length int) *core.Array {
	out := in.New(max(core.I32, f.foldType(a, length)), rows)
	x := a.Flat()
	if length < 32 || !f.Regroups(a.Type()) || out.Type() == core.I32 {
		elem.FoldEach(f.Op, out.Flat(), x, rows, length)
	} else {
		for i := range rows {
			out.Init(i, core.Num(f.FoldInto(x.Get((i+1)*length-1), x.From(i*length), length-1)))
		}
	}
	return narrowed(in, out, a.Type())
}

func (f *Function) foldColumns(in *core.Instance, a *core.Array, cells, length, width int) *core.Array {
	t := max(a.Type(), f.foldType(a, length))
	out := in.New(t, cells*width)
	// Integers can be taken in any order, so several rows count as one that fills the vectors.
	group := 1
	if t.IsInt() && width < 256 && length*width >= 4096 {
		group = min(256/width+1, 32)
		if whole := 32 / min(width&-width, 32); 4*whole <= length {
			group = (group + whole - 1) / whole * whole
		}
	}
	for i := range cells {
		acc, x, rows := out.Flat().From(i*width), a.Flat().From(i*length*width), length-1
		if last := x.From(rows * width); t == a.Type() {
			copy(acc.Bytes(width), last.Bytes(width))
		} else {
			elem.Apply(elem.Copy, acc, elem.None, last, width)
		}
		if group > 1 && rows >= 2*group {
			groups := rows / group
			rows %= group
			wide, first := in.New(t, group*width), x.From(rows*width)
			elem.Apply(elem.Copy, wide.Flat(), elem.None, first.From((groups-1)*wide.Count()), wide.Count())
			elem.FoldRows(f.Op, wide.Flat(), first, wide.Count(), wide.Count(), groups-1)
			elem.FoldRows(f.Op, acc, wide.Flat(), width, width, group)
			in.DropArray(wide)
		}
		elem.FoldRows(f.Op, acc, x, width, width, rows)
	}
	return narrowed(in, out, a.Type())
}

// insertBits returns nil if it has no way to fold booleans with f.
func (f *Function) insertBits(in *core.Instance, a *core.Array, cells, length, width int) *core.Array {
	switch all := f.Op == elem.Mul || f.Op == elem.Min; {
	case f.logical && width > 1 && (width >= 16 || a.Count() < 256 || f.Op >= elem.Lt):
		return f.foldWords(in, a, cells, length, width)
	case width == 1 && (all || f.Op == elem.Or || f.Op == elem.Max) && (length > 8 || cells < 64):
		out := in.NewFlat(core.Bit, cells, (cells+7)>>3)
		elem.FindInRows(out.Words(), a.Words(), cells, length, -uint64(core.Bool(all).Num()))
		return out
	}
	test, against, counted := f.fromCount(length)
	if !counted || length >= 1<<31 {
		return nil
	}
	var counts *core.Array
	if width == 1 && length <= 8 && cells >= 16 {
		counts = in.New(core.I8, cells)
		elem.CountEachShort(counts.Int8s(), a.Words(), length)
	} else if width == 1 && length <= math.MaxInt8 {
		counts = in.NewFlat(core.I8, cells, cells)
		elem.CountEach(counts.Int8s(), a.Words(), length)
	} else if width == 1 {
		counts = in.New(core.I32, cells)
		elem.CountEach(counts.Int32s(), a.Words(), length)
	} else {
		bytes := in.Converted(a, core.I8)
		counts = add.foldColumns(in, bytes, cells, length, width)
		in.DropArray(bytes)
	}
	if test == nil {
		return counts
	}
	out := test.Call(in, core.Int(against), counts.Value())
	if f.Op == elem.Eq && length%2 == 0 {
		out = Not(in, out)
	}
	return out.Array()
}

// fromCount returns the function and left argument that turn a count of ones
// into f's fold, apart from a negation for =. The function is nil for a sum.
func (f *Function) fromCount(length int) (test *Function, against int, ok bool) {
	switch f.Op {
	case elem.Mul, elem.Min:
		return &equal, length, true
	case elem.Or, elem.Max:
		return &less, 0, true
	case elem.Ne, elem.Eq:
		return &modulus, 2, true
	}
	return nil, 0, f.Op == elem.Add
}

func (f *Function) foldWords(in *core.Instance, a *core.Array, cells, length, width int) *core.Array {
	out := in.New(core.Bit, cells*width)
	acc := out
	if cells > 1 {
		acc = in.New(core.Bit, width)
		defer in.DropArray(acc)
	}
	for i := range cells {
		first := i * length * width
		move.CopyBits(acc.Words(), 0, a.Words(), first+(length-1)*width, width)
		if width < 512 {
			elem.FoldBitRows(f.Op, acc.Words(), a.Words(), first, width, length-1)
		} else {
			f.foldWideBits(in, acc, a, first, length-1)
		}
		if cells > 1 {
			move.CopyBits(out.Words(), i*width, acc.Words(), 0, width)
		}
	}
	return out
}

// foldWideBits folds rows of a, from the index first, into acc.
func (f *Function) foldWideBits(in *core.Instance, acc, a *core.Array, first, rows int) {
	width := acc.Count()
	aligned := in.New(core.Bit, width)
	for at := first + (rows-1)*width; at >= first; at -= width {
		left := aligned.Flat()
		if at%64 == 0 {
			left = a.Flat().From(at)
		} else {
			core.Copy(aligned, 0, a, at, width)
		}
		elem.Apply(f.Op, acc.Flat(), left, acc.Flat(), width)
	}
	in.DropArray(aligned)
}

// insertValues is InsertCells on the rows of a Boxed array, which has no fill for the result to keep.
func (f *Function) insertValues(in *core.Instance, a *core.Array) core.Value {
	frame, length := a.Shape()[:a.Rank()-1], a.Shape()[a.Rank()-1]
	n := core.Product(frame)
	results := core.NewBuilder(n)
	for i := range n {
		results.Put(in, i, f.foldValues(in, a, i*length, length))
	}
	out := results.Finish(in)
	in.SetShape(out, frame...)
	in.DropArray(a)
	return out.Value()
}

func (f *Function) foldShortRows(in *core.Instance, a *core.Array, rows, length int) *core.Array {
	size := a.Type().Width()
	band := min(rows, 16384/(length*size)&^63)
	columns := in.New(a.Type(), band*length).Hold()
	var out *core.Array
	for from := 0; from < rows; from += band {
		n := min(band, rows-from)
		m := move.Matrix{DstStride: band * size, From: from * length * size, SrcStride: length * size, Rows: n, Columns: length}
		move.Transpose(columns.Bytes(), a.Bytes(), m, size)
		r := in.Slice(columns, (length-1)*band, n).Value()
		for j := length - 2; j >= 0; j-- {
			r = f.Call(in, in.Slice(columns, j*band, n).Value(), r)
		}
		part := r.Array()
		if out == nil || part.Type() > out.Type() {
			wider := in.New(part.Type(), rows)
			if out != nil {
				core.Copy(wider, 0, out, 0, from)
				in.DropArray(out)
			}
			out = wider
		}
		core.Copy(out, from, part, 0, n)
		in.DropArray(part)
	}
	in.ReleaseArray(columns)
	return out
}
