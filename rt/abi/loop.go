package abi

// The pieces of Each, Table, Fold, Insert and Scan. To fail, they call the
// modifier itself, so that an error reads the same whether or not it was compiled.

import (
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// ToArray returns x, enclosed if it is an atom.
func ToArray(in *Instance, x Value) Value { return in.ToArray(x).Value() }

// Count returns the number of elements in the array a.
func Count(_ *Instance, a Value) int { return a.Array().Count() }

// Length returns the number of major cells in the array a.
func Length(_ *Instance, a Value) int { return a.Array().Len() }

// LengthOf returns ≠v.
func LengthOf(v Value) int {
	if v.IsArray() {
		return v.Array().Len()
	}
	return 1
}

// CellCount returns the number of elements in a major cell of a.
func CellCount(_ *Instance, a Value) int { return a.Array().CellCount() }

// maxUnbuiltRange is the length from which ↕n is built after all, since it may not fit in memory.
const maxUnbuiltRange = 1 << 40

// RangeCount returns ≠↕n for a number.
func RangeCount(in *Instance, n Value) int {
	count, ok := n.Int()
	if !ok || uint(count) >= maxUnbuiltRange {
		in.Drop(structure.Range(in, n))
	}
	return count
}

// HasInts reports whether IntAt can read the array a. If it cannot, and a has only numbers, FloatAt can.
func HasInts(a Value) bool { return a.Array().Type().IsInt() }

// IntAt and FloatAt return element i of an array of numbers.
func IntAt(a Value, i int) float64   { return float64(a.Array().IntAt(i)) }
func FloatAt(a Value, i int) float64 { return a.Array().FloatAt(i) }

// AtSpread returns the element of a that leading-axis agreement pairs with element i of n.
func AtSpread(_ *Instance, a Value, i, n int) Value { return a.Array().At(Spread(a, i, n)) }

// SpreadIndex is Spread as a helper.
func SpreadIndex(_ *Instance, a Value, i, n int) int { return Spread(a, i, n) }

// Move returns element i of an array that the caller holds, and of which it needs only the shape
// and the other elements. If nobody else holds a, the element is moved out, so that it can be changed in place.
func Move(in *Instance, a Value, i int) Value {
	if a.Array().Type() != core.Boxed || !a.Array().WritableByHolder() {
		return in.Element(a.Array(), i)
	}
	slot := &a.Array().Values()[i]
	element := *slot
	*slot = Value{}
	return element.Unhold()
}

// MoveSpread is Move for AtSpread.
func MoveSpread(in *Instance, a Value, i, n int) Value {
	if a.Array().Count() != n {
		return in.Element(a.Array(), Spread(a, i, n))
	}
	return Move(in, a, i)
}

// Spread returns the index of that element.
func Spread(a Value, i, n int) int {
	count := a.Array().Count()
	if count == n {
		return i
	} else if count == 1 {
		return 0
	}
	return i / (n / count)
}

// MajorCell returns i⊏a.
func MajorCell(in *Instance, a Value, i int) Value { return in.MajorCell(a.Array(), i).Value() }

// Agree returns the array that gives w F¨ x its shape.
func Agree(_ *Instance, w, x Value) Value {
	modifier.Agree('¨', w.Array(), x.Array())
	if w.Array().Rank() > x.Array().Rank() {
		return w
	}
	return x
}

// PairCount returns the number of elements in w F¨ x.
func PairCount(in *Instance, w, x Value) int {
	if a, b := w.Array(), x.Array(); a.Rank() == 1 && b.Rank() == 1 && a.Count() == b.Count() {
		return a.Count()
	}
	return Agree(in, w, x).Array().Count()
}

// TableCount returns the number of elements in w F⌜ x.
func TableCount(_ *Instance, w, x Value) int {
	return core.Product([]int{w.Array().Count(), x.Array().Count()})
}

// TableIndex returns the place of row i and column j among n columns.
func TableIndex(_ *Instance, i, n, j int) int { return i*n + j }

// FoldList returns x, which must be a list.
func FoldList(in *Instance, x Value) Value {
	if !x.IsArray() || x.Array().Rank() != 1 {
		modifier.Fold1(in, core.Num(0), x)
	}
	return x
}

// CellsArray returns x, which must have a first axis.
func CellsArray(in *Instance, x Value) Value {
	if !x.IsArray() || x.Array().Rank() == 0 {
		modifier.Insert1(in, core.Num(0), x)
	}
	return x
}

// LastIndex returns the index at which ´ or ˝ starts, when there is no 𝕨 and no identity.
func LastIndex(in *Instance, glyph rune, a Value) int { return LastOf(in, glyph, a.Array().Len()) }

// LastOf is LastIndex for an array of length n.
func LastOf(_ *Instance, glyph rune, n int) int {
	if n == 0 {
		panic(modifier.IdentityError(glyph))
	}
	return n - 1
}

// ScanArray returns x, if w F` x has the right shapes. It only reads w, which may be Nothing.
func ScanArray(in *Instance, w, x Value) Value {
	ok := x.IsArray() && x.Array().Rank() > 0
	if ok && w.IsArray() {
		ok = slices.Equal(w.Array().Shape(), x.Array().Shape()[1:])
	} else if ok && !w.IsNothing() {
		ok = x.Array().Rank() == 1
	}
	if !ok {
		modifier.Scan2(in, core.Num(0), w, x)
	}
	return x
}

// IsBelow reports whether i<n.
func IsBelow(_ *Instance, i, n int) bool { return i < n }

// ScanLeft returns the left argument for element i of a scan whose cells have n elements.
func ScanLeft(_ *Instance, b *Builder, w Value, i, n int) Value {
	switch {
	case i >= n:
		return b.At(i - n)
	case w.IsArray():
		return w.Array().At(i)
	}
	return w
}

// NewBuilder starts a list of n results.
func NewBuilder(_ *Instance, n int) Builder { return core.NewBuilder(n) }

// Put makes v result number i.
func Put(in *Instance, b *Builder, i int, v Value) { b.Put(in, i, v) }

// Finish returns the results as a list.
func Finish(in *Instance, b *Builder) Value { return b.Finish(in).Value() }

// FinishLike returns the results in the shape of a.
func FinishLike(in *Instance, b *Builder, a Value) Value {
	out := b.Finish(in)
	out.SetShapeOf(a.Array())
	return out.Value()
}

// FinishPair returns the results of w F¨ x.
func FinishPair(in *Instance, b *Builder, w, x Value) Value {
	if w.Array().Rank() > x.Array().Rank() {
		x = w
	}
	return FinishLike(in, b, x)
}

// FinishEach returns the results of F¨a, which is a if that is empty.
func FinishEach(in *Instance, b *Builder, a Value) Value {
	if a.Array().Count() == 0 {
		in.DropArray(b.Finish(in))
		return a
	}
	return FinishLike(in, b, a)
}

// FinishPart returns the results as a list, which has the fill of the list a if it is empty.
func FinishPart(in *Instance, b *Builder, a Value) Value {
	out := b.Finish(in)
	if out.Count() > 0 {
		return out.Value()
	}
	in.DropArray(out)
	return structure.Take(in, Num(0), a)
}

// Scratch returns the results, which are numbers, as they were put. ScratchAt returns one.
func Scratch(_ *Instance, b *Builder) Value         { return b.Floats().Value() }
func ScratchAt(_ *Instance, a Value, i int) float64 { return a.Array().Float64s()[i] }

// NextOne returns the index of the first 1 from i on, in a list of booleans that has one.
func NextOne(_ *Instance, mask Value, i int) int {
	a := mask.Array()
	if a.Count() == 0 { // it applies to no axis, and so keeps everything
		return i
	} else if a.Type() != core.Bit {
		for !a.BoolAt(i) {
			i++
		}
		return i
	}
	for words := a.Words(); ; i = (i | 63) + 1 {
		if rest := words[i>>6] >> (i & 63); rest != 0 {
			return i + bits.TrailingZeros64(rest)
		}
	}
}

// SelectCount returns ≠i⊏x for a list of numbers and a list.
func SelectCount(in *Instance, i, x Value) int {
	for k := range i.Array().Count() {
		if _, ok := place('⊑', i.Array().At(k), x); !ok {
			structure.Select(in, i, x)
		}
	}
	return i.Array().Count()
}

// FinishScan returns the results of F`a, with a's fill.
func FinishScan(in *Instance, b *Builder, a Value) Value {
	out := FinishEach(in, b, a)
	if a.Array().Count() == 0 {
		return out
	}
	return modifier.WithFill(in, out, a.Array())
}

// FinishTable returns the results of w F⌜ x.
func FinishTable(in *Instance, b *Builder, w, x Value) Value {
	out := b.Finish(in)
	in.SetShapeJoined(out, w.Array().Shape(), x.Array().Shape())
	return out.Value()
}
