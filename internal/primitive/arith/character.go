// Arithmetic on characters, which is character+number, number+character,
// character-number and character-character.
//
// Bytes have kernels of their own, which stop if a result needs more. Otherwise
// the arguments' bounds give the result's. If those are all valid, a kernel that
// wraps works on the code points as they are stored. Otherwise, each is checked.

package arith

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// shifts reports whether f applies to these kinds, at least one of which is a character.
func (f *Function) shifts(wIsChar, xIsChar bool) bool {
	return f.Op == elem.Add && wIsChar != xIsChar || f.Op == elem.Sub && wIsChar
}

// compareKinds compares a character with a number, which is always less.
func (f *Function) compareKinds(wIsChar bool) float64 {
	if wIsChar {
		return f.Op.Test(1, 0)
	}
	return f.Op.Test(0, 1)
}

func (f *Function) shiftAtoms(w, x core.Value) core.Value {
	r := f.Op.Of(w.Num(), x.Num())
	if w.IsChar() && x.IsChar() {
		return core.Num(r)
	}
	_, wholeW := core.Num(w.Num()).Int()
	_, wholeX := core.Num(x.Num()).Int()
	if !wholeW || !wholeX || r < 0 || r > core.MaxChar {
		panic(core.Errorf("%s: with %s and %s, the result is not a code point", f.name, w, x))
	}
	return core.Char(rune(r))
}

// notNumbers is Call for arguments that are empty or may not be numbers. Any array has the shape of like.
func (f *Function) notNumbers(in *core.Instance, w, x core.Value, like *core.Array) core.Value {
	left, right := OperandOf(w), OperandOf(x)
	wt, xt := left.Holder, right.Holder
	var out *core.Array
	switch n := like.Count(); {
	case wt == core.Boxed || xt == core.Boxed:
	case n == 0 && (wt.IsNum() && xt.IsNum() || f.Op.IsComparison()):
		out = in.NewLike(core.Bit, like)
	case n == 0:
	case f.Op.IsComparison():
		out = in.NewLike(core.Bit, like)
		core.Repeat(out, 0, core.Num(f.compareKinds(wt.IsChar())), n)
	case f.shifts(wt.IsChar(), xt.IsChar()):
		out = f.shift(in, &left, &right, like)
	}
	if out == nil {
		return f.each(in, w, x, like)
	}
	return in.Done2(out.Value(), w, x)
}

// shift returns nil if a result may not be a code point.
func (f *Function) shift(in *core.Instance, w, x *Operand, like *core.Array) *core.Array {
	n := like.Count()
	wLo, wHi, okW := w.bounds(n)
	xLo, xHi, okX := x.bounds(n)
	if !okW || !okX {
		return nil
	}
	lo, hi, op := wLo+xLo, wHi+xHi, elem.WrapAdd
	if f.Op == elem.Sub {
		lo, hi, op = wLo-xHi, wHi-xLo, elem.WrapSub
	}
	t := max(core.I8, core.IntType(lo, hi))
	doubtful := false
	if w.Holder.IsChar() != x.Holder.IsChar() {
		t = core.CharType(rune(hi))
		if doubtful = lo < 0 || hi > core.MaxChar; doubtful {
			t = core.I32
		}
	}
	if other := w.unlessZero(x, f.Op); other != nil && !doubtful {
		out := in.NewLike(t, like)
		if other.Type.Size() == t.Width() {
			copy(out.Bytes(), other.Bytes(n))
		} else {
			elem.Apply(elem.Copy, out.Flat(), elem.None, other.Data, n)
		}
		return out
	}
	// Work in the widest storage of the three, where wrapping loses nothing.
	size := max(t.Width(), w.intSize(), x.intSize())
	out := in.NewLike(core.C8+core.Type(size/2), like)
	dst := out.Flat()
	var spare *core.Array
	left := w.sized(dst, n)
	var right elem.Data
	if w.Type.Size() != size && w.Type != elem.Scalar && x.Type.Size() != size && x.Type != elem.Scalar {
		spare = in.New(out.Type(), n)
		right = x.sized(spare.Flat(), n)
	} else {
		right = x.sized(dst, n)
	}
	elem.Apply(op, dst, left, right, n)
	if spare != nil {
		in.DropArray(spare)
	}
	if doubtful {
		least, most := elem.Bounds(out.Int32s())
		if least < 0 || most > core.MaxChar {
			return nil
		}
		t = core.CharType(most)
	}
	if t.IsNum() {
		out.SetType(core.I8 + core.Type(size/2))
	}
	return in.Widen(out, t)
}

// unlessZero returns o or x, if adding or subtracting the other leaves its numbers as they are.
func (o *Operand) unlessZero(x *Operand, op elem.Op) *Operand {
	switch {
	case x.Type == elem.Scalar && x.Num == 0:
		return o
	case o.Type == elem.Scalar && o.Num == 0 && op == elem.Add:
		return x
	}
	return nil
}

// bounds returns the least and greatest of n elements, if they are integers of modest size.
func (o *Operand) bounds(n int) (lo, hi int, ok bool) {
	least, most := o.Num, o.Num
	if o.Type != elem.Scalar {
		least, most = elem.Extent(o.Data, n)
	}
	ok = least >= -core.MaxChar && most <= core.MaxChar
	if o.Holder == core.F64 {
		ok = ok && o.Type != elem.Scalar && elem.AllIntegral(o.Data, n)
	}
	return int(least), int(most), ok
}

func (o *Operand) intSize() int { return min(o.Type.Size(), 4) }

// sized returns o with the unsigned type of room, which it is converted into if its size differs.
func (o *Operand) sized(room elem.Data, n int) elem.Data {
	switch {
	case o.Type == elem.Scalar:
		return elem.Pattern(uint64(int64(o.Num)))
	case o.Type.Size() != room.Type.Size():
		elem.Apply(elem.Copy, room.As(room.Type-elem.U8+elem.I8), elem.None, o.Data, n)
		return room
	}
	return o.As(room.Type)
}
