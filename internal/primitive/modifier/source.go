package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// source gives an argument's part in each call that a loop makes. The loop holds the argument.
type source struct {
	array  *core.Array // nil if every call gets whole
	whole  core.Value
	repeat int // how many calls in a row get each element, or moved
}

// moved means that each element is moved out for its one call, so it is unheld if nothing else has it.
const moved = 0

// elements returns the source of a's elements for n calls, a multiple of their number.
// Hold every argument first, since they may be the same array.
func elements(a *core.Array, n int) source {
	switch {
	case a.Count() == n && a.Type() == core.Boxed && a.WritableByHolder():
		return source{array: a, repeat: moved}
	case a.Count() == n:
		return source{array: a, repeat: 1}
	case a.Count() == 1:
		return source{whole: a.At(0)}
	}
	return source{array: a, repeat: max(1, n/max(1, a.Count()))}
}

// plain reports whether at is the array's Element.
func (s source) plain() bool { return s.repeat == 1 }

// at returns the argument of call i, which is asked for once.
func (s source) at(in *core.Instance, i int) core.Value {
	switch {
	case s.array == nil:
		return s.whole
	case s.repeat == moved:
		return moveOut(s.array, i)
	case s.repeat > 1:
		i /= s.repeat
	}
	return in.Element(s.array, i)
}

// moveOut takes element i out of a Boxed array that nobody else can see.
func moveOut(a *core.Array, i int) core.Value {
	slot := &a.Values()[i]
	v := *slot
	*slot = core.Value{}
	return v.Unhold()
}

// Agree checks that the shapes of w and x agree on their leading axes, for the modifier of this glyph.
func Agree(glyph rune, w, x *core.Array) {
	if w.Rank() == 1 && x.Rank() == 1 && w.Count() == x.Count() {
		return
	}
	if k := min(w.Rank(), x.Rank()); !slices.Equal(w.Shape()[:k], x.Shape()[:k]) {
		panic(core.Errorf("𝕨𝔽%c𝕩: shapes %s and %s do not agree", glyph, core.ShapeText(w.Shape()), core.ShapeText(x.Shape())))
	}
}

// higher returns whichever of w and x has the higher rank.
func higher(w, x *core.Array) *core.Array {
	if w.Rank() > x.Rank() {
		return w
	}
	return x
}

// finish returns what b has collected, in the shape of like.
func finish(in *core.Instance, b *core.Builder, like *core.Array) core.Value {
	out := b.Finish(in)
	out.SetShapeOf(like)
	return out.Value()
}

// reshaped consumes a and returns its elements with the shape frame∾cell.
func reshaped(in *core.Instance, a *core.Array, frame, cell []int) core.Value {
	if a.Unheld() && len(frame)+len(cell) != 1 {
		in.SetShapeJoined(a, frame, cell)
		return a.Value()
	}
	var shape [8]int
	joined := append(append(shape[:0], frame...), cell...) // they may be a's own
	if !a.Unheld() {
		a = in.Cut(a, 0, a.Count())
	}
	in.SetShape(a, joined...)
	return a.Value()
}

// replicated returns an array of this shape whose elements are all v.
func replicated(in *core.Instance, v core.Value, shape []int) *core.Array {
	n := core.Product(shape)
	var out *core.Array
	if n >= minPackedRepeats && isList(v) && v.Array().Type() != core.Boxed && v.Array().Count() <= maxRepeatedRow {
		out = packedRepeats(in, v.Array(), n)
	} else {
		out = in.New(core.TypeOf(v), n)
		core.Repeat(out, 0, v, n)
	}
	in.SetShape(out, shape...)
	in.SetFillLike(out, v)
	return out
}

// Many repeats of a short flat list are packed, which spares counting the references to it.
const minPackedRepeats, maxRepeatedRow = 256, 8

// packedRepeats returns a list of n elements like a, which it does not consume.
func packedRepeats(in *core.Instance, a *core.Array, n int) *core.Array {
	if a.Count() == 0 {
		slots, extents := in.NewExtents(n)
		clear(extents)
		return in.PackSpans(slots, in.New(a.Type(), 0))
	}
	rows := structure.Reshape(in, core.Int(core.Product([]int{n, a.Count()})), a.Hold().Value()).Array()
	a.Unhold()
	in.SetTable(rows, n, a.Count())
	return in.Pack(rows)
}

func isList(v core.Value) bool { return v.IsArray() && v.Array().Rank() == 1 }

// rank is =v.
func rank(v core.Value) int {
	if v.IsArray() {
		return v.Array().Rank()
	}
	return 0
}

// shape is ≢v, valid for as long as v is.
func shape(v core.Value) []int {
	if v.IsArray() {
		return v.Array().Shape()
	}
	return nil
}

// shapeText describes the shape of v for an error.
func shapeText(v core.Value) string {
	if !v.IsArray() {
		return "an atom"
	}
	return "an array of shape " + core.ShapeText(v.Array().Shape())
}

// position returns where index, which may count from the end, is on an axis of this length.
func position(index core.Value, length int) (int, bool) {
	i, ok := index.Int()
	if i < 0 {
		i += length
	}
	return i, ok && uint(i) < uint(length)
}

// WithFill gives v, a new array, the fill of like.
func WithFill(in *core.Instance, v core.Value, like *core.Array) core.Value {
	a := v.Array()
	if a.Type() != core.Boxed {
		if _, known := like.FillLike(); !known || in.SameFill(a, like) {
			return v
		}
		boxed := in.NewLike(core.Boxed, a)
		core.Copy(boxed, 0, a, 0, a.Count())
		in.DropArray(a)
		a = boxed
	}
	a.CopyFill(like)
	return a.Value()
}
