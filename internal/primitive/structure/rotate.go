// Reverse, Rotate and the shifts. Each works along the axis that follows a
// frame, which is empty except under Cells.
//
//	Reverse, flat      a kernel, in place if 𝕩 is unheld
//	Rotate, shifts     move the whole array at once, then mend the end of each row

package structure

import (
	"math"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Reverse is ⌽𝕩.
func Reverse(in *core.Instance, x core.Value) core.Value {
	if a := shortList(x); a != nil && a.Count() <= 8 && a.Type().Width() == 1 && !a.Unheld() {
		out := in.New(a.Type(), a.Count())
		var word uint64
		for _, b := range a.Uint8s() {
			word = word<<8 | uint64(b)
		}
		out.StorageWords()[0] = word
		return out.Value()
	}
	a := needAxis("⌽𝕩", x)
	if a.Len() <= 1 || a.Count() == 0 {
		return x
	}
	c := a.CellCount()
	size, flat := cellBytes(a, c)
	if a.Writable() && c == 1 && a.Type() != core.Bit {
		if flat {
			move.Reverse(a.Bytes(), a.Bytes(), size)
		} else {
			slices.Reverse(a.Values())
		}
		return x
	}
	out := newTwin(in, a)
	switch n := a.Count(); {
	case flat:
		move.Reverse(out.Bytes(), a.Bytes(), size)
	case c > 1:
		copyRows(out, 0, c, a, n-c, -c, c, a.Len())
	case a.Type() == core.Bit:
		move.ReverseBits(out.Words(), a.Words(), n)
	default:
		values := out.Values()
		for i, v := range a.Values() {
			values[n-1-i] = v.Hold()
		}
	}
	in.DropArray(a)
	return out.Value()
}

// Rotate is 𝕨⌽𝕩.
func Rotate(in *core.Instance, w, x core.Value) core.Value {
	k, ok := w.Int()
	a := x.Array()
	if !ok || !isList(x) || max(k, -k) >= a.Count() || k == 0 {
		return rotate(in, "𝕨⌽𝕩", w, x, 0, 1)
	}
	n := a.Count()
	k += k >> 63 & n
	out := newFrom(in, a, n)
	core.Copy(out, 0, a, k, n-k)
	core.Copy(out, n-k, a, 0, k)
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
		shape := a.Shape()[first+i:]
		k := turn(op, elementOf(w, i), sign, shape[0])
		if k == 0 || a.Count() == 0 {
			continue
		}
		c := core.Product(shape[1:])
		out := newTwin(in, a)
		rotateRows(out, a, shape[0]*c, k*c)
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

// rotateRows turns each row of n elements by k, which is below n.
func rotateRows(out, a *core.Array, n, k int) {
	rows := rowsOf(a, n)
	if k <= n-k {
		slideRows(out, a, n, rows, -k)
		copyRows(out, n-k, n, a, 0, n, k, rows)
	} else {
		slideRows(out, a, n, rows, n-k)
		copyRows(out, 0, n, a, k, n, n-k, rows)
	}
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
func Nudge(in *core.Instance, x core.Value) core.Value { return nudge(in, needAxis("»𝕩", x), 0, 1) }

// NudgeBack is «𝕩.
func NudgeBack(in *core.Instance, x core.Value) core.Value {
	return nudge(in, needAxis("«𝕩", x), 0, -1)
}

// slid returns an array of type t with a's shape and its rows slid by k. It is a itself if that may be overwritten.
func slid(in *core.Instance, a *core.Array, t core.Type, n, rows, k int) *core.Array {
	out := a
	if !a.Writable() || t != a.Type() || t == core.Bit || t == core.Boxed {
		out = in.NewLike(t, a)
	}
	slideRows(out, a, n, rows, k)
	return out
}

// shiftAtom consumes a, a flat list that is not empty, and shifts in v, which fits it.
func shiftAtom(in *core.Instance, v core.Value, a *core.Array, sign int) core.Value {
	out, last, back := a, a.Count()-1, sign>>63
	if !a.Writable() || a.Type() == core.Bit {
		out = in.New(a.Type(), last+1)
	}
	if a.Type() == core.Bit {
		move.NudgeBits(out.Words(), a.Words(), last+1, uint64(int64(v.Num())), sign < 0)
	} else {
		core.Copy(out, 1+back, a, -back, last)
		out.Init(back&last, v)
	}
	discard(in, a, out)
	return out.Value()
}

// nudge consumes a, and shifts it one place along an axis in the direction of sign.
func nudge(in *core.Instance, a *core.Array, along, sign int) core.Value {
	if a.Count() == 0 {
		return a.Value()
	}
	if a.Rank() == 1 && a.Type() != core.Boxed {
		fill, _ := a.FillLike()
		return shiftAtom(in, fill, a, sign)
	}
	c := core.Product(a.Shape()[along+1:])
	n := c * a.Shape()[along]
	rows, to := rowsOf(a, n), sign>>63&(n-c)
	out := slid(in, a, a.Type(), n, rows, sign*c)
	if rows == 1 {
		pad(in, out, to, c, a)
	} else {
		padRows(in, out, to, n, c, rows, a)
	}
	if out != a {
		out.CopyFill(a)
		in.DropArray(a)
	}
	return out.Value()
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
	a := needAxis(op, x)
	if a.Rank() == 1 && a.Type() != core.Boxed && a.Count() > 0 && a.Fits(w) {
		return shiftAtom(in, w, a, sign)
	}
	shape := a.Shape()[along:]
	if _, cell := majorCells(shapeOf(w), len(shape)); !slices.Equal(cell, shape[1:]) {
		mismatch(op, "𝕨 must be one or more major cells of 𝕩", shapeOf(w), shape)
	}
	if a.Count() == 0 || countOf(w) == 0 {
		return in.Done1(x, w)
	}
	n := core.Product(shape)
	rows, k, t := rowsOf(a, n), min(countOf(w), n), typeSet(0).with(w).with(x).common()
	to, from := sign>>63&(n-k), sign>>63&(countOf(w)-k)
	w.Hold()
	out := slid(in, a, t, n, rows, sign*k)
	if rows == 1 && !w.IsArray() {
		out.Init(to, w)
	} else {
		incoming := in.ToArray(w)
		same := converted(in, incoming, t)
		copyRows(out, to, n, same, from, 0, k, rows)
		discard(in, same, incoming)
		in.DropArray(incoming)
	}
	if t == core.Boxed {
		in.SetFillLike(out, commonFill(in, w, x))
	}
	return in.Done2(out.Value(), w.Unhold(), x)
}
