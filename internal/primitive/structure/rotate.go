// Reverse, Rotate and the shifts. Each works along the axis that follows a
// frame, which is empty except under Cells.
//
//	Reverse, flat      a kernel, in place if 𝕩 is unheld
//	Rotate, shifts     move the whole array at once, then mend the end of each row
//	shifts, long 𝕨     part of 𝕨
//	shifts, packed     part of a packed join

package structure

import (
	"math"
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Reverse is ⌽𝕩.
func Reverse(in *core.Instance, x core.Value) core.Value {
	if !isList(x) {
		return reverseAlong(in, needAxis("⌽𝕩", x), 0)
	}
	a := x.Array()
	t, n, order, out := a.Type(), a.Count(), a.Order(), a
	switch {
	case n <= 1:
		return x
	case t == core.Bit && n <= maxShort:
		out = newWord(in, bits.Reverse64(a.Words()[0])>>(-n&63), n)
	case n <= 8 && (t == core.I8 || t == core.C8):
		var word uint64
		for _, b := range a.Uint8s() {
			word = word<<8 | uint64(b)
		}
		out = in.NewFlat(t, n, 8)
		out.StorageWords()[0] = word
	case isBytes(t):
		if !a.Writable() {
			out = in.NewFlat(t, n, n*t.Width())
		}
		move.Reverse(out.Bytes(), a.Bytes(), t.Width())
	case t == core.Boxed && a.Writable():
		slices.Reverse(a.Values())
	default:
		out = reversed(in, a, 1, n, 1)
	}
	out.SetOrder(order&core.Ascending<<1 | order&core.Descending>>1)
	discard(in, a, out)
	return out.Value()
}

// reverseAlong consumes a, and reverses axis k.
func reverseAlong(in *core.Instance, a *core.Array, k int) core.Value {
	if a.Count() == 0 || a.Shape()[k] == 1 {
		return a.Value()
	}
	rows, n, c := around(a.Shape(), k)
	out := reversed(in, a, rows, n, c)
	out.SetShapeOf(a)
	in.DropArray(a)
	return out.Value()
}

// reversed returns a list of a's elements, with each row of n cells of c elements in reverse order.
func reversed(in *core.Instance, a *core.Array, rows, n, c int) *core.Array {
	count, width := a.Count(), n*c
	size, flat := cellBytes(a, c)
	switch {
	case movesSlots(a, count):
		return in.Repack(reversed(in, a.Slots(), rows, n, c*a.SlotSize()), a)
	case rows == 1 || flat && (n*size >= 512 || rows*n*size >= 32 && move.ReversesRows(n*size, size)):
	case count <= maxShort && c == 1:
		var positions order
		positions.progression(n, n-1, -1)
		positions.repeat(n, rows, n)
		return rearranged(in, a, positions[:count])
	case a.Type() == core.Boxed && c == 1:
	case n*size > 16 && flat || c == 1 && n > 16:
		back, out := reversed(in, a, 1, rows*n, c), newFrom(in, a, count)
		copyRows(out, 0, width, back, count-width, -width, width, rows)
		in.DropArray(back)
		return out
	default:
		index := Reverse(in, counting(in, n).Value()).Array()
		out := selectAxis(in, a, rows, n, c, index)
		in.DropArray(index)
		return out
	}
	out := newFrom(in, a, count)
	switch {
	case flat && rows == 1:
		move.Reverse(out.Bytes(), a.Bytes(), size)
	case flat:
		move.ReverseRows(out.Bytes(), a.Bytes(), n*size, size)
	case c > 1:
		copyRows(out, 0, c, a, count-c, -c, c, n)
	case a.Type() == core.Bit:
		move.ReverseBits(out.Words(), a.Words(), n)
	default:
		for dst, src := out.Values(), a.Values(); len(src) > 0; dst, src = dst[n:], src[n:] {
			for i, v := range src[:n] {
				dst[n-1-i] = v
			}
		}
		core.HoldAll(a.Values())
	}
	return out
}

const rotateOp = "𝕨⌽𝕩"

// Rotate is 𝕨⌽𝕩.
func Rotate(in *core.Instance, w, x core.Value) core.Value {
	k, ok := w.Int()
	a := x.Array()
	if ok && k == 0 && hasAxis(x) {
		return x
	} else if !ok || !isList(x) || max(k, -k) >= a.Count() {
		return rotate(in, rotateOp, w, x, 0, 1)
	}
	n := a.Count()
	out := rotated(in, a, n, k+k>>63&n)
	in.DropArray(a)
	return out.Value()
}

// RotateInverse is 𝕨⌽⁼𝕩.
func RotateInverse(in *core.Instance, w, x core.Value) core.Value {
	return rotate(in, "𝕨⌽⁼𝕩", w, x, 0, -1)
}

// rotate turns the axes of x from first on by sign×w.
func rotate(in *core.Instance, op string, w, x core.Value, first, sign int) core.Value {
	a := in.ToArray(x)
	count := leadingAxes(op, w, a)
	w.Hold()
	for i := range count {
		k := turn(op, elementOf(w, i), sign, a.Shape()[first+i])
		if k == 0 || a.Count() == 0 {
			continue
		}
		_, n, c := around(a.Shape(), first+i)
		out := rotated(in, a, n*c, k*c)
		out.SetShapeOf(a)
		in.DropArray(a)
		a = out
	}
	return in.Done1(a.Value(), w.Unhold())
}

// turn returns n|sign×v.
func turn(op string, v core.Value, sign, n int) int {
	k := integer(op, "𝕨", v)
	switch {
	case n == 0:
		return 0
	case max(k, -k) > maxLength:
		k = int(math.Mod(v.Num(), float64(n)))
	case max(k, -k) >= n:
		k %= n
	}
	k *= sign
	return k + k>>63&n
}

// rotated returns a list of a's elements, with each row of n turned by k, which is from 1 to n-1.
func rotated(in *core.Instance, a *core.Array, n, k int) *core.Array {
	t, count := a.Type(), a.Count()
	switch {
	case n == count && isBytes(t):
		out, src, at := in.NewFlat(t, n, n*t.Width()), a.Bytes(), k*t.Width()
		dst := out.Bytes()
		copy(dst[copy(dst, src[at:]):], src)
		return out
	case n == count && t == core.Bit && n <= maxShort:
		return newWord(in, wordOf(a)>>(k&63)|wordOf(a)<<((n-k)&63), n)
	case movesSlots(a, count):
		return in.Repack(rotated(in, a.Slots(), n*a.SlotSize(), k*a.SlotSize()), a)
	}
	out, rows := newFrom(in, a, count), rowsOf(a, n)
	if rows == 1 {
		core.Copy(out, 0, a, k, n-k)
		core.Copy(out, n-k, a, 0, k)
	} else if k <= n-k {
		slideRows(out, a, n, rows, -k)
		copyRows(out, n-k, n, a, 0, n, k, rows)
	} else {
		slideRows(out, a, n, rows, n-k)
		copyRows(out, 0, n, a, k, n, n-k, rows)
	}
	return out
}

// rotatedEach is rotated with an amount for each row, in cells of c elements, from an array of integers.
func rotatedEach(in *core.Instance, a, amounts *core.Array, n, c int) *core.Array {
	if movesSlots(a, a.Count()) {
		return in.Repack(rotatedEach(in, a.Slots(), amounts, n, c*a.SlotSize()), a)
	}
	out, width := newFrom(in, a, a.Count()), n*c
	for i := range amounts.Count() {
		k := amounts.IntAt(i)
		if uint(k) >= uint(n) {
			k %= n
			k += k >> 63 & n
		}
		core.Copy(out, i*width, a, i*width+k*c, width-k*c)
		core.Copy(out, (i+1)*width-k*c, a, i*width, k*c)
	}
	return out
}

// rowsOf returns how many rows of n elements a has, and spares a list the division.
func rowsOf(a *core.Array, n int) int {
	if n == a.Count() {
		return 1
	}
	return a.Count() / n
}

// slideRows copies each row of n elements k places later, or earlier if k is
// negative. It may write anything to the places that this leaves.
func slideRows(out, a *core.Array, n, rows, k int) {
	to, from := max(k, 0), max(-k, 0)
	if out.Type() == core.Boxed {
		copyRows(out, to, n, a, from, n, n-to-from, rows)
	} else {
		core.Copy(out, to, a, from, a.Count()-to-from)
	}
}

// Nudge is »𝕩.
func Nudge(in *core.Instance, x core.Value) core.Value { return nudge(in, "»𝕩", x, 0, 1) }

// NudgeBack is «𝕩.
func NudgeBack(in *core.Instance, x core.Value) core.Value { return nudge(in, "«𝕩", x, 0, -1) }

// slid returns an array of type t with a's shape and its rows slid by k. It is a itself if that may be overwritten.
func slid(in *core.Instance, a *core.Array, t core.Type, n, rows, k int) *core.Array {
	out := a
	if t != a.Type() || t == core.Bit || t == core.Boxed || !a.Writable() {
		out = in.NewLike(t, a)
	}
	slideRows(out, a, n, rows, k)
	return out
}

// shiftAtom consumes a, a flat list that is not empty, and shifts in v, which fits it.
func shiftAtom(in *core.Instance, v core.Value, a *core.Array, sign int) core.Value {
	t, out, last, back := a.Type(), a, a.Count()-1, sign>>63
	if t == core.Bit && last >= maxShort || !a.Writable() {
		out = in.NewFlat(t, last+1, len(a.Bytes()))
	}
	switch bit := uint64(int64(v.Num())); {
	case t == core.I8 || t == core.C8:
		copy(out.Uint8s()[1&^back:], a.Uint8s()[1&back:])
		out.Uint8s()[back&last] = uint8(bit)
	case t != core.Bit:
		size := t.Width()
		copy(out.Bytes()[size&^back:], a.Bytes()[size&back:])
		out.Init(back&last, v)
	case last >= maxShort:
		move.NudgeBits(out.Words(), a.Words(), last+1, bit, sign < 0)
	case sign < 0:
		out.Words()[0] = wordOf(a)>>1 | bit<<(last&63)
	default:
		out.Words()[0] = a.Words()[0]<<1 | bit
	}
	discard(in, a, out)
	return out.Value()
}

// nudge shifts x one place along an axis in the direction of sign.
func nudge(in *core.Instance, op string, x core.Value, along, sign int) core.Value {
	if a := x.Array(); isList(x) && a.Type() != core.Boxed && a.Count() > 0 {
		if a.Type().IsNum() {
			return shiftAtom(in, core.Num(0), a, sign)
		}
		return shiftAtom(in, core.Char(' '), a, sign)
	}
	a := needAxis(op, x)
	if a.Count() == 0 {
		return x
	}
	rows, n, c := around(a.Shape(), along)
	out := nudged(in, a, rows, n*c, sign*c)
	out.SetShapeOf(a)
	discard(in, a, out)
	return out.Value()
}

// nudged is slid with fills coming in.
func nudged(in *core.Instance, a *core.Array, rows, n, k int) *core.Array {
	if a.IsPacked() && padsSlots(a, a.Count()) {
		return in.Repack(nudged(in, a.Slots(), rows, n*a.SlotSize(), k*a.SlotSize()), a)
	}
	out := slid(in, a, a.Type(), n, rows, k)
	padRows(in, out, k>>63&(n+k), n, max(k, -k), rows, a)
	if out != a {
		out.CopyFill(a)
	}
	return out
}

// ShiftBefore is 𝕨»𝕩.
func ShiftBefore(in *core.Instance, w, x core.Value) core.Value {
	return shift(in, "𝕨»𝕩", w, x, 0, 1)
}

// ShiftAfter is 𝕨«𝕩.
func ShiftAfter(in *core.Instance, w, x core.Value) core.Value {
	return shift(in, "𝕨«𝕩", w, x, 0, -1)
}

// shift is nudge with w coming in.
func shift(in *core.Instance, op string, w, x core.Value, along, sign int) core.Value {
	if a, b := x.Array(), w.Array(); isList(x) && a.Count() > 0 {
		if !w.IsArray() && a.Type() != core.Boxed && a.Fits(w) {
			return shiftAtom(in, w, a, sign)
		} else if w.IsArray() && b.Rank() <= 1 && b.Count() > 0 && (b.Type() != core.Boxed || !a.IsPacked() && (b.Count() < a.Count() || a.Count() < core.MinPacked)) {
			return done(in, shiftedList(in, b, a, sign), b, a)
		}
	}
	a := needAxis(op, x)
	shape, m := a.Shape()[along:], countOf(w)
	if _, cell := majorCells(shapeOf(w), len(shape)); !slices.Equal(cell, shape[1:]) {
		mismatch(op, "𝕨 must be one or more major cells of 𝕩", shapeOf(w), shape)
	}
	if a.Count() == 0 || m == 0 {
		return in.Done1(x, w)
	}
	n := a.Count()
	if b := w.Array(); along == 0 && m >= n && a.Type() == core.Boxed && w.IsArray() && b.Type() == core.Boxed {
		like := commonFill(in, w, x).Hold()
		out := cut(in, b.Hold(), sign>>63&(m-n), n)
		out.SetShapeOf(a)
		in.SetFillLike(out, like)
		in.Release(like)
		return done(in, out, b.Unhold(), a)
	}
	if along > 0 {
		n = core.Product(shape)
	} else if out := shiftedPacked(in, w, a, sign); out != nil {
		return in.Done2(out.Value(), w, x)
	}
	rows, k, t := rowsOf(a, n), min(m, n), typeSet(0).with(w).with(x).common()
	to, from := sign>>63&(n-k), sign>>63&(m-k)
	w.Hold()
	out := slid(in, a, t, n, rows, sign*k)
	switch {
	case rows > 1:
		incoming := in.ToArray(w)
		same := converted(in, incoming, t)
		copyRows(out, to, n, same, from, 0, k, rows)
		discard(in, same, incoming)
		in.DropArray(incoming)
	case w.IsArray():
		core.Copy(out, to, w.Array(), from, k)
	default:
		out.Init(to, w)
	}
	if t == core.Boxed {
		in.SetFillLike(out, commonFill(in, w, x))
	}
	discard(in, a, out)
	in.Release(w)
	return out.Value()
}

// shiftedList returns the elements of w shifted into the list a. Neither is empty.
func shiftedList(in *core.Instance, w, a *core.Array, sign int) *core.Array {
	n, m, back := a.Count(), w.Count(), sign>>63
	k, t := min(m, n), core.Common(a.Type(), w.Type())
	out := in.New(t, n)
	core.Copy(out, k&^back, a, k&back, n-k)
	core.Copy(out, (n-k)&back, w, (m-k)&back, k)
	if t == core.Boxed {
		if setCommonFill(in, out, w, a); w.HasOnlyAtoms() && a.HasOnlyAtoms() {
			out.MarkAtoms()
		}
	}
	return out
}

// shiftedPacked returns w shifted into a if both can be packed, or nil.
func shiftedPacked(in *core.Instance, w core.Value, a *core.Array, sign int) *core.Array {
	n, m := a.Count(), countOf(w)
	if !a.IsPacked() || m > 4*n {
		return nil
	}
	first, second := w, a.Value()
	if sign < 0 {
		first, second = second, first
	}
	out := joinPacked(in, m+n, first, second)
	if out != nil {
		out = cut(in, out, sign>>63&m, n)
		out.SetShapeOf(a)
	}
	return out
}
