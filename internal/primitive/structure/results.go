package structure

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/value/core"
)

// newFrom returns a new list of n elements with a's type and fill.
func newFrom(in *core.Instance, a *core.Array, n int) *core.Array {
	out := in.New(a.Type(), n)
	out.CopyFill(a)
	return out
}

// newTwin is newFrom with a's shape.
func newTwin(in *core.Instance, a *core.Array) *core.Array {
	out := newFrom(in, a, a.Count())
	out.SetShapeOf(a)
	return out
}

// done drops the arguments of a primitive whose result, out, is new.
func done(in *core.Instance, out, w, x *core.Array) core.Value {
	in.DropArray(w)
	in.DropArray(x)
	return out.Value()
}

// withLength gives out, a list, the shape n∾cell.
func withLength(in *core.Instance, out *core.Array, n int, cell []int) *core.Array {
	if len(cell) == 1 {
		in.SetShape(out, n, cell[0])
	} else if len(cell) > 0 {
		in.SetShapeJoined(out, []int{n}, cell)
	}
	return out
}

// reshaped consumes a and returns its elements in the shape frame∾cell.
func reshaped(in *core.Instance, a *core.Array, frame, cell []int) *core.Array {
	if !a.Unheld() {
		a = in.Slice(a, 0, a.Count())
	}
	in.SetShapeJoined(a, frame, cell)
	return a
}

// viewShare is how much larger than a view its owner may be. The owner cannot be
// updated in place meanwhile, so this bounds what a view can cost later.
const viewShare = 8

// minViewBits is the size below which a copy is as cheap as a view.
const minViewBits = 1024

// cut consumes a and returns a list of n of its elements from index from, in place if it can.
func cut(in *core.Instance, a *core.Array, from, n int) *core.Array {
	if a.Writable() {
		return in.Cut(a, from, n)
	}
	var out *core.Array
	if n<<a.Type().LogBits() >= minViewBits && n*viewShare >= a.Count() {
		out = in.Slice(a, from, n)
	} else {
		out = in.Part(a, from, n)
	}
	in.DropArray(a)
	return out
}

// pad writes a's fill to n elements of out from index to.
func pad(in *core.Instance, out *core.Array, to, n int, a *core.Array) {
	if n > 0 {
		fill, _ := in.Fill(a)
		core.Repeat(out, to, fill, n)
	}
}

// fillOf returns a value whose prototype is the fill of v, taking an atom as
// enclosed, or Nothing if there is none.
func fillOf(v core.Value) core.Value {
	if v.IsArray() {
		if like, ok := v.Array().FillLike(); ok {
			return like
		}
	} else if !v.IsObject() {
		return v
	}
	return core.Nothing
}

// commonFill returns what fillOf does for all the values, or Nothing if they differ.
func commonFill(in *core.Instance, values ...core.Value) core.Value {
	like := fillOf(values[0])
	for _, v := range values[1:] {
		if other := fillOf(v); like.IsNothing() || !like.Same(other) && !in.SamePrototype(like, other) {
			return core.Nothing
		}
	}
	return like
}

// newEmpty returns an empty list whose fill is the prototype of like, which may be Nothing.
func newEmpty(in *core.Instance, like core.Value) *core.Array {
	switch {
	case like.IsNum():
		return in.New(core.Bit, 0)
	case like.IsChar():
		return in.New(core.C8, 0)
	}
	out := in.New(core.Boxed, 0)
	in.SetFillLike(out, like)
	return out
}

// typeSet has a bit for each type that some elements need.
type typeSet uint16

// with adds the type of v's elements, if it has any.
func (s typeSet) with(v core.Value) typeSet {
	switch {
	case !v.IsArray():
		return s | 1<<core.TypeOf(v)
	case v.Array().Count() == 0:
		return s
	}
	return s | 1<<v.Array().Type()
}

// common returns the type that holds all of a set that is not empty.
func (s typeSet) common() core.Type {
	const numbers = 1<<core.C8 - 1
	if s&numbers != 0 && s > numbers {
		return core.Boxed
	}
	return core.Type(bits.Len16(uint16(s)) - 1)
}

// newCombined returns a new list of n elements, for the elements of values, whose types are in set.
func newCombined(in *core.Instance, set typeSet, n int, values ...core.Value) *core.Array {
	if n == 0 {
		return newEmpty(in, commonFill(in, values...))
	}
	out := in.New(set.common(), n)
	if out.Type() == core.Boxed {
		in.SetFillLike(out, commonFill(in, values...))
	}
	return out
}

// write puts the elements of v, or v if it is an atom, in out from index to, and returns where they end.
func write(out *core.Array, to int, v core.Value) int {
	if !v.IsArray() {
		out.Init(to, v)
		return to + 1
	}
	core.Copy(out, to, v.Array(), 0, v.Array().Count())
	return to + v.Array().Count()
}
