package structure

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// newFrom returns a new list of n elements with a's type and fill. It is never packed.
func newFrom(in *core.Instance, a *core.Array, n int) *core.Array {
	out := in.New(a.Type(), n)
	if a.Type() == core.Boxed {
		out.CopyFill(a)
	}
	return out
}

// copied is core's Converted, with less ado for bytes that keep their type.
func copied(in *core.Instance, a *core.Array, t core.Type) *core.Array {
	if t != a.Type() || !isBytes(t) {
		return in.Converted(a, t)
	}
	out := in.NewFlat(t, a.Count(), len(a.Bytes()))
	copy(out.Bytes(), a.Bytes())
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
	if len(cell) > 0 {
		in.SetLength(out, n, cell)
	}
	return out
}

// withAxis gives out a copy of shape in which axis k has length n.
func withAxis(in *core.Instance, out *core.Array, shape []int, k, n int) *core.Array {
	if len(shape) == 2 {
		changed := [2]int(shape)
		changed[k&1] = n
		in.SetTable(out, changed[0], changed[1])
		return out
	}
	var buffer [few]int
	changed := sized(buffer[:], len(shape))
	copy(changed, shape)
	changed[k] = n
	in.SetShape(out, changed...)
	return out
}

// asList consumes a and returns a list of its elements that nobody holds.
func asList(in *core.Instance, a *core.Array) *core.Array { return cut(in, a, 0, a.Count()) }

// reshaped consumes a and returns its elements in the shape frame∾cell.
func reshaped(in *core.Instance, a *core.Array, frame, cell []int) *core.Array {
	a = asList(in, a)
	in.SetShapeJoined(a, frame, cell)
	return a
}

// viewShare is how much larger than a view its owner may be. The owner cannot be
// updated in place meanwhile, so this bounds what a view can cost later.
const viewShare = 8

// maxPinned is the size in bytes of an owner whose copy costs too little to mind.
const maxPinned = 512

// minViewBytes is the size below which a copy is as cheap as a view.
const minViewBytes = 128

// cut consumes a and returns a list of n of its elements from index from, in place if it can. Nobody holds it.
func cut(in *core.Instance, a *core.Array, from, n int) *core.Array {
	t, order := a.Type(), a.Order()
	size := n << t.LogBits() >> 3
	var out *core.Array
	switch {
	case a.Unheld() && n == a.Count():
		a.Flatten()
		return a
	case t == core.Bit && uint(n-1) < maxShort:
		out = in.NewFlat(t, n, 8)
		out.Words()[0] = move.Load(a.Words(), from, n)
	case a.Writable():
		out = in.Cut(a, from, n)
		out.SetOrder(order)
		return out
	case isBytes(t) && size < minViewBytes:
		out = in.NewFlat(t, n, size)
		copy(out.Bytes(), a.Bytes()[from<<t.LogBits()>>3:])
	case movesSlots(a, n):
		return cutSlots(in, a, from, n)
	case t == core.Boxed && n == a.Count() && n > 1 && !a.IsPacked() && !a.InPieces():
		out = in.View(a, 0, n)
	case t == core.Boxed && size < minViewBytes:
		out = fewValues(in, a, from, n)
	case n*viewShare >= a.Count() || a.Count()<<t.LogBits() <= 8*maxPinned:
		out = in.Slice(a, from, n)
	default:
		out = in.Part(a, from, n)
	}
	out.SetOrder(order)
	in.DropArray(a)
	return out
}

// piece is core's Slice for one of the many parts that a is cut into, where even a small view beats counting its values.
func piece(in *core.Instance, a *core.Array, from, n int) *core.Array {
	switch {
	case a.Type() != core.Boxed:
		return in.Slice(a, from, n)
	case n <= 2:
		return fewValues(in, a, from, n)
	case a.IsPacked():
		return in.Slice(a, from, n)
	}
	return in.View(a, from, n)
}

// fewValues is core's Part for a Boxed array, with less ado.
func fewValues(in *core.Instance, a *core.Array, from, n int) *core.Array {
	out := in.New(core.Boxed, n)
	if values := out.Values(); a.IsPacked() || a.InPieces() {
		core.Copy(out, 0, a, from, n)
	} else {
		for i, v := range a.Values()[from:][:len(values)] {
			values[i] = v.Hold()
		}
	}
	out.CopyFill(a)
	return out
}

func cutSlots(in *core.Instance, a *core.Array, from, n int) *core.Array {
	k, order, out := a.SlotSize(), a.Order(), a
	if a.Resizable() {
		in.ResizeSlots(a, func(slots *core.Array) *core.Array { return cut(in, slots, from*k, n*k) })
	} else {
		slots := a.Slots()
		if n < a.Count() {
			slots = cut(in, slots, from*k, n*k)
		}
		out = in.Repack(slots, a)
		in.DropArray(a)
	}
	out.SetOrder(order)
	return out
}

// pad writes a's fill to n elements of out from index to.
func pad(in *core.Instance, out *core.Array, to, n int, a *core.Array) {
	switch t := out.Type(); {
	case n == 0:
	case t.IsNum() && t != core.Bit:
		clear(out.Bytes()[to*t.Width():][:n*t.Width()])
	default:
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
		if like.IsNothing() {
			break
		}
		if other := fillOf(v); !like.Same(other) && !in.SamePrototype(like, other) {
			return core.Nothing
		}
	}
	return like
}

// setCommonFill gives out, a new Boxed array with no fill, the fill that a and b share, if they do.
func setCommonFill(in *core.Instance, out, a, b *core.Array) {
	if like, ok := a.FillLike(); ok {
		if other, ok := b.FillLike(); ok && (like.Same(other) || in.SamePrototype(like, other)) {
			out.CopyFill(a)
		}
	}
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
	if v.IsArray() {
		return s.withArray(v.Array())
	}
	return s | 1<<core.TypeOf(v)
}

func (s typeSet) withArray(a *core.Array) typeSet {
	return s | typeSet(min(a.Count(), 1))<<(a.Type()&15)
}

// common returns the type that holds all of a set that is not empty.
func (s typeSet) common() core.Type {
	const numbers = 1<<core.C8 - 1
	if s&numbers != 0 && s > numbers {
		return core.Boxed
	}
	return core.Type(bits.Len16(uint16(s)) - 1)
}

// marked returns a, which is written and has elements of the types in s, with what that tells of them.
func (s typeSet) marked(a *core.Array) *core.Array {
	if s>>core.Boxed == 0 {
		a.MarkAtoms()
	}
	return a
}

// newCombined returns a new list of n elements, for the elements of values, whose types are in set.
func newCombined(in *core.Instance, set typeSet, n int, values ...core.Value) *core.Array {
	if n == 0 {
		return newEmpty(in, commonFill(in, values...))
	}
	out := in.New(set.common(), n)
	if out.Type() == core.Boxed {
		if like := commonFill(in, values...); !like.IsNothing() {
			in.SetFillLike(out, like)
		}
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

// writeAll is write for each of values in turn.
func writeAll(out *core.Array, to int, values []core.Value) int {
	t := out.Type()
	shift := (t.LogBits() - 3) & 3
	for _, v := range values {
		switch a := v.Array(); {
		case !v.IsArray():
			out.Init(to, v)
			to++
		case a.Type() != t || t == core.Boxed || t == core.Bit && !isShort(a):
			core.Copy(out, to, a, 0, a.Count())
			to += a.Count()
		case t == core.Bit:
			move.Store(out.Words(), to, a.Words()[0], a.Count())
			to += a.Count()
		default:
			copy(out.Bytes()[to<<shift:], a.Bytes())
			to += a.Count()
		}
	}
	return to
}
