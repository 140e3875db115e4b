// Fold (´) and Insert (˝), also on cells.
//
//	lists    + on integers   exact sums, in any order while they stay below 2⋆53
//	         ⌊ ⌈             in any order, unless there is a NaN
//	         on booleans     a count, or a search for the element that decides
//	         otherwise       doubles, from right to left
//	tables   wide            down the columns, a band of rows at a time
//	         narrow          integers are grouped into wider rows first
//	rows     short           one loop over all of them
//	         long            as lists

package arith

import (
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// numbers returns x if it is an array of numbers that has elements, and at least this rank.
func numbers(x core.Value, rank int) (*core.Array, bool) {
	if !x.IsArray() {
		return nil, false
	}
	a := x.Array()
	return a, a.Type().IsNum() && a.Count() > 0 && a.Rank() >= rank
}

// Fold is 𝕨 F´ 𝕩.
func Fold(in *core.Instance, glyph rune, w, x core.Value) (core.Value, bool) {
	f := Dyadic(glyph)
	if f == nil || !x.IsArray() || x.Array().Rank() != 1 || x.Array().Count() == 0 {
		return core.Value{}, false
	}
	a := x.Array()
	n, r := a.Count(), w.Num()
	switch {
	case a.Type() == core.Boxed && w.IsNothing():
		return in.Done1(f.foldValues(in, a.Values()), x), true
	case !a.Type().IsNum():
		return core.Value{}, false
	case w.IsNum():
	case !w.IsNothing():
		return core.Value{}, false
	default:
		if a.Type() == core.Bit && f.Op == elem.Add && n > shortList {
			ones := elem.Count(a.Words(), n)
			in.DropArray(a)
			return core.Int(ones), true
		}
		if n <= shortList {
			if r, ok := f.foldShort(a); ok {
				in.DropArray(a)
				return core.Num(r), true
			}
		}
		// Keeping the last element in, where that is harmless, keeps a round length round.
		if r = 0; f.Op != elem.Add || a.Type() == core.F64 {
			if r = a.At(n - 1).Num(); f.Op != elem.Min && f.Op != elem.Max {
				n--
			}
		}
	}
	if n >= longFrom {
		r = f.foldLong(r, a.Flat(), n)
	} else {
		r = f.FoldInto(r, a.Flat(), n)
	}
	in.DropArray(a)
	return core.Num(r), true
}

// foldValues folds some elements, which their array holds.
func (f *Function) foldValues(in *core.Instance, values []core.Value) core.Value {
	r := values[len(values)-1]
	for i := len(values) - 2; i >= 0; i-- {
		r = f.Call(in, values[i], r)
	}
	return r
}

// insertValues is InsertCells on the rows of a Boxed array, which has no fill for the result to keep.
func (f *Function) insertValues(in *core.Instance, a *core.Array) core.Value {
	frame, length := a.Shape()[:a.Rank()-1], a.Shape()[a.Rank()-1]
	n := core.Product(frame)
	results := core.NewBuilder(n)
	for i := range n {
		results.Put(in, i, f.foldValues(in, a.Values()[i*length:][:length]))
	}
	out := results.Finish(in)
	in.SetShape(out, frame...)
	in.DropArray(a)
	return out.Value()
}

// shortList is the most elements that foldShort takes: one word of bits.
const shortList = 64

// foldShort does the commonest folds with the least overhead, or returns false.
func (f *Function) foldShort(a *core.Array) (float64, bool) {
	switch n := a.Count(); {
	case a.Type() == core.Bit:
		ones := bits.OnesCount64(a.Words()[0] << (-n & 63))
		switch f.Op {
		case elem.Mul, elem.Min:
			return core.Bool(ones == n).Num(), true
		case elem.Or, elem.Max:
			return core.Bool(ones > 0).Num(), true
		}
		return float64(ones), f.Op == elem.Add
	case a.Type() == core.F64 && f.Op == elem.Add:
		x := a.Float64s()
		r := x[n-1]
		for i := n - 2; i >= 0; i-- {
			r += x[i]
		}
		return r, true
	case n > 24 || a.Type() == core.F64:
		return 0, false
	case a.Type() == core.I8:
		return foldIntegers(f.Op, a.Int8s())
	case a.Type() == core.I16:
		return foldIntegers(f.Op, a.Int16s())
	}
	return foldIntegers(f.Op, a.Int32s())
}

func foldIntegers[T int8 | int16 | int32](op elem.Op, x []T) (float64, bool) {
	r := int64(x[0])
	switch op {
	case elem.Add:
		for _, v := range x[1:] {
			r += int64(v)
		}
	case elem.Min:
		for _, v := range x[1:] {
			r = min(r, int64(v))
		}
	case elem.Max:
		for _, v := range x[1:] {
			r = max(r, int64(v))
		}
	default:
		return 0, false
	}
	return float64(r), true
}

// exactSums bounds a total to which a call of elem.Sum on sumBlock elements can be added exactly.
const (
	exactSums = 1 << 52
	sumBlock  = 1 << 21
)

func isExactTotal(r float64) bool { return float64(int64(r)) == r && math.Abs(r) < exactSums }

// FoldInto folds n numbers into r, from the last to the first.
func (f *Function) FoldInto(r float64, x elem.Data, n int) float64 {
	switch op := f.Op; {
	case n < 4:
	case op == elem.Add && x.Type != elem.F64:
		if r == 0 && n <= sumBlock {
			return float64(elem.Sum(x, n))
		}
		for n > 0 && isExactTotal(r) {
			from := (n - 1) &^ (sumBlock - 1)
			r, n = r+float64(elem.Sum(x.From(from), n-from)), from
		}
	case x.Type == elem.Bit:
		if f.logical && (r == 0 || r == 1) {
			return foldBits(op, r, x, n)
		}
	case op == elem.Min:
		if least := elem.Least(x, n); least == least && r == r {
			return elem.Lesser(least, r)
		}
	case op == elem.Max:
		if most := elem.Greatest(x, n); most == most {
			return elem.Greater(most, r)
		}
	}
	return elem.FoldRight(f.Op, r, x, n)
}

func foldBits(op elem.Op, r float64, x elem.Data, n int) float64 {
	if op == elem.Ne || op == elem.Eq {
		odd := elem.Sum(x, n) + int64(r)
		if op == elem.Eq {
			odd += int64(n)
		}
		return float64(odd & 1)
	}
	// One value on the left decides the result. The other keeps the right argument or negates it.
	decider := 0.0
	if op.Of(1, 0) == op.Of(1, 1) {
		decider = 1
	}
	first := elem.Find(x, n, decider == 1)
	if first < n {
		r = op.Of(decider, 0)
	}
	if first%2 == 1 {
		r = op.Of(1-decider, r)
	}
	return r
}

// Regroups reports whether parts of a list of this type can be folded apart
// and then joined by Join.
func (f *Function) Regroups(t core.Type) bool {
	switch f.Op {
	case elem.Min, elem.Max:
		return true
	case elem.Add:
		return t.IsInt()
	case elem.Mul, elem.Or, elem.Ne, elem.Eq:
		return t == core.Bit
	}
	return false
}

// Part is the fold of part of a list, made without what is to its right.
type Part struct {
	Value float64
	// Valid is false if the part has to be folded in order after all.
	Valid bool
}

// FoldPart folds n numbers, at most 2⋆21.
func (f *Function) FoldPart(x elem.Data, n int) Part {
	var r float64
	switch {
	case !f.Regroups(core.Type(x.Type)):
		return Part{}
	case f.Op == elem.Min && x.Type != elem.Bit:
		r = elem.Least(x, n)
	case f.Op == elem.Max && x.Type != elem.Bit:
		r = elem.Greatest(x, n)
	default:
		r = f.FoldInto(x.Get(n-1), x, n-1)
	}
	return Part{r, r == r}
}

// Join returns the fold of p's elements into r, if it can be had from p.
func (f *Function) Join(p Part, r float64) (float64, bool) {
	ok := p.Valid
	switch f.Op {
	case elem.Add:
		ok = ok && isExactTotal(r)
	case elem.Min, elem.Max:
		ok = ok && r == r
	default:
		ok = ok && (r == 0 || r == 1)
	}
	return f.Op.Of(p.Value, r), ok
}

func (f *Function) foldLong(r float64, x elem.Data, n int) float64 {
	workers := kernel.Workers(n*x.Type.Size(), ThreadGrain/2)
	if workers == 1 || !f.Regroups(core.Type(x.Type)) {
		return f.FoldInto(r, x, n)
	}
	const size = 4 * chunk
	parts := make([]Part, (n+size-1)/size)
	kernel.Parallel(workers, len(parts), func(_, i int) { parts[i] = f.FoldPart(x.From(i*size), min(size, n-i*size)) })
	for i := len(parts) - 1; i >= 0; i-- {
		if joined, ok := f.Join(parts[i], r); ok {
			r = joined
		} else {
			r = f.FoldInto(r, x.From(i*size), min(size, n-i*size))
		}
	}
	return r
}

// Insert is 𝕨 F˝ 𝕩.
func Insert(in *core.Instance, glyph rune, w, x core.Value) (core.Value, bool) {
	if a, ok := numbers(x, 1); ok && a.Rank() == 1 {
		if r, ok := Fold(in, glyph, w, x); ok {
			return in.Enclose(r).Value(), true
		}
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
	cells, width := core.Product(frame), core.Product(cell)
	var out *core.Array
	switch {
	case a.Type() == core.Bit:
		out = f.insertBits(in, a, cells, length, width)
	case width == 1:
		out = f.foldRows(in, a, cells, length)
	case !f.Op.IsComparison():
		out = f.foldColumns(in, a, cells, length, width)
	}
	if out == nil {
		return core.Value{}, false
	}
	in.SetShapeJoined(out, frame, cell)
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
	if length < 32 || !f.Regroups(a.Type()) {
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
		elem.Apply(elem.Copy, acc, elem.None, x.From(rows*width), width)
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
	if f.logical && width >= 64 {
		return f.foldWords(in, a, cells, length, width)
	}
	test, against, counted := f.fromCount(length)
	if !counted || length >= 1<<31 {
		return nil
	}
	var counts *core.Array
	if width == 1 && length <= 8 {
		counts = in.New(core.I8, cells)
		elem.CountEachShort(counts.Int8s(), a.Words(), length)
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
	out, acc, aligned := in.New(core.Bit, cells*width), in.New(core.Bit, width), in.New(core.Bit, width)
	for i := range cells {
		first := i * length * width
		core.Copy(acc, 0, a, first+(length-1)*width, width)
		for at := first + (length-2)*width; at >= first; at -= width {
			left := aligned.Flat()
			if at%64 == 0 {
				left = a.Flat().From(at)
			} else {
				core.Copy(aligned, 0, a, at, width)
			}
			elem.Apply(f.Op, acc.Flat(), left, acc.Flat(), width)
		}
		core.Copy(out, i*width, acc, 0, width)
	}
	in.DropArray(acc)
	in.DropArray(aligned)
	return out
}
