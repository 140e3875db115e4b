// Package bit is •bit: operations on the bits that store an array.
//
// An argument is brought to the storage type that its width names, which it
// usually has already. From then on it is a run of bytes, cut into units of the
// operation's width, and the result is the same bytes under another type. An
// unheld argument is overwritten.
package bit

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Bit returns the namespace •bit.
func Bit(*core.Instance, *core.File) core.Value {
	const ones = 1<<64 - 1
	monadic := func(name string, op elem.Op, left uint64) core.Value {
		o := &operation{"•bit._" + name, op}
		return core.NewModifier(o.name, core.ClassModifier1, func(in *core.Instance, self, x core.Value) core.Value {
			return o.monadic(in, self.Compound().F, left, x)
		}, nil)
	}
	dyadic := func(name string, op elem.Op) core.Value {
		o := &operation{"•bit._" + name, op}
		return core.NewModifier(o.name, core.ClassModifier1, nil, func(in *core.Instance, self, w, x core.Value) core.Value {
			return o.dyadic(in, self.Compound().F, w, x)
		})
	}
	return native.Namespace(
		castModifier(), monadic("not", elem.BitXor, ones), monadic("neg", elem.WrapSub, 0),
		dyadic("and", elem.BitAnd), dyadic("or", elem.BitOr), dyadic("xor", elem.BitXor),
		dyadic("add", elem.WrapAdd), dyadic("sub", elem.WrapSub), dyadic("mul", elem.WrapMul), dyadic("mulu", elem.WrapMul),
	)
}

type operation struct {
	name string
	op   elem.Op
}

// widths is an operand: the widths in bits of the operation, the result, 𝕩 and 𝕨.
type widths struct{ unit, result, x, w int }

func (o *operation) isInteger() bool { return o.op <= elem.WrapMul }

func (o *operation) widths(f core.Value, most int) widths {
	count := 1
	if f.IsArray() {
		if count = f.Array().Count(); f.Array().Rank() > 1 || count < 1 || count > most {
			panic(core.Errorf("%s: 𝕗 must be a width or a list of 1 to %d, got %s", o.name, most, f))
		}
	}
	var all [4]int
	for i := range all {
		if i >= count {
			all[i] = all[i-1]
			continue
		}
		v := f
		if f.IsArray() {
			v = f.Array().At(i)
		}
		width, ok := v.Int()
		if !ok || width < 1 || width&(width-1) != 0 {
			panic(core.Errorf("%s: a width must be a power of 2, got %s", o.name, v))
		}
		all[i] = width
	}
	if o.isInteger() && (all[0] < 8 || all[0] > 128) {
		panic(core.Errorf("%s: the operation width must be from 8 to 128, got %d", o.name, all[0]))
	}
	return widths{all[0], all[1], all[2], all[3]}
}

// rowBits returns the size of a 1-cell of a.
func rowBits(a *core.Array, width int) int {
	if a.Rank() == 0 {
		return width
	}
	return width * a.Shape()[a.Rank()-1]
}

func (o *operation) monadic(in *core.Instance, f core.Value, left uint64, x core.Value) core.Value {
	ws := o.widths(f, 3)
	a := encode(in, o.name, format{width: ws.x}, withAxis(o.name, x))
	row := rowBits(a, ws.x)
	out := o.result(in, ws, a, a, row)
	o.apply(out, side{pattern: []uint64{left, left}}, side{array: a}, ws.unit, a.Count()*ws.x)
	return finish(in, out, numberType(o.name, ws.result), a, a, row)
}

func (o *operation) dyadic(in *core.Instance, f, w, x core.Value) core.Value {
	ws := o.widths(f, 4)
	x.Hold() // in case it is 𝕨, or inside it
	a := encode(in, o.name, format{width: ws.w}, in.ToArray(w)).Hold()
	b := encode(in, o.name, format{width: ws.x}, in.ToArray(x.Unhold()))
	a.Unhold()
	left, right := side{array: a}, side{array: b}
	aRow, bRow := rowBits(a, ws.w), rowBits(b, ws.x)
	like, other, spare, row := b, a, b, bRow
	var room [2]uint64
	switch {
	case a.Rank() == b.Rank() && a.Rank() > 0 && aRow == bRow && slices.Equal(a.Shape()[:a.Rank()-1], b.Shape()[:b.Rank()-1]):
		spare = a
	case a.Rank() <= 1 && aRow == ws.unit && b.Rank() > 0:
		left = patternOf(a, ws.unit, room[:])
	case b.Rank() <= 1 && bRow == ws.unit && a.Rank() > 0:
		right = patternOf(b, ws.unit, room[:])
		like, other, spare, row = a, b, a, aRow
	default:
		panic(core.Errorf("%s: shapes %s and %s, with rows of %d and %d bits, do not agree", o.name,
			core.ShapeText(a.Shape()), core.ShapeText(b.Shape()), aRow, bRow))
	}
	out := o.result(in, ws, like, spare, row)
	o.apply(out, left, right, ws.unit, like.Count()<<like.Type().LogBits())
	return finish(in, out, numberType(o.name, ws.result), like, other, row)
}

// result returns storage for the result: like or other, which have its size, or else a new list.
func (o *operation) result(in *core.Instance, ws widths, like, other *core.Array, row int) *core.Array {
	if row&(ws.unit-1) != 0 {
		panic(core.Errorf("%s: a row of %d bits does not divide into operations of width %d", o.name, row, ws.unit))
	}
	return storageFor(in, o.name, numberType(o.name, ws.result), like, other, row)
}

func storageFor(in *core.Instance, name string, t core.Type, like, other *core.Array, row int) *core.Array {
	if width := 1 << t.LogBits(); row&(width-1) != 0 {
		panic(core.Errorf("%s: a row of %d bits does not divide into results of width %d", name, row, width))
	}
	for _, a := range [...]*core.Array{like, other} {
		// An array's start is aligned only for its own type, and bits are read in words.
		if a.Writable() && (a.Type() == t || t != core.Bit && t.LogBits() <= a.Type().LogBits()) {
			return a
		}
	}
	return in.New(t, like.Count()<<like.Type().LogBits()>>t.LogBits())
}

// finish gives out type t and the leading shape of like, and drops the arguments.
func finish(in *core.Instance, out *core.Array, t core.Type, like, other *core.Array, row int) core.Value {
	frame := like.Shape()[:like.Rank()-1]
	out.Retype(t, like.Count()<<like.Type().LogBits()>>t.LogBits())
	if len(frame) > 0 {
		in.SetShapeJoined(out, frame, []int{row >> t.LogBits()})
	}
	return in.Done2(out.Value(), like.Value(), other.Value())
}

func withAxis(name string, x core.Value) *core.Array {
	if !x.IsArray() || x.Array().Rank() == 0 {
		panic(native.Expected(name, "an array of rank 1 or more", x))
	}
	return x.Array()
}
