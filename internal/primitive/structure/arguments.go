package structure

import (
	"math"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// maxLength bounds lengths and counts, so that adding two cannot overflow.
const maxLength = 1 << 53

// few is the number of axes that fit in buffers on the stack, and many in those for a shape that 𝕨 gives.
const few, many = 8, 32

// needAxis returns x, which must have rank 1 or more.
func needAxis(op string, x core.Value) *core.Array {
	if !hasAxis(x) {
		refuse(op, "𝕩 must have rank at least 1", x)
	}
	return x.Array()
}

func needArray(op string, x core.Value) *core.Array {
	if !x.IsArray() {
		refuse(op, "𝕩 must be an array", x)
	}
	return x.Array()
}

func needList(op string, x core.Value) *core.Array {
	if !isList(x) {
		refuse(op, "𝕩 must be a list", x)
	}
	return x.Array()
}

// refuse fails because v breaks a rule.
func refuse(op, rule string, v core.Value) {
	panic(core.Errorf("%s: %s, not %s", op, rule, v))
}

// mismatch fails because two shapes break a rule.
func mismatch(op, rule string, a, b []int) {
	panic(core.Errorf("%s: %s, but the shapes are %s and %s", op, rule, core.ShapeText(a), core.ShapeText(b)))
}

func hasAxis(v core.Value) bool { return v.IsArray() && v.Array().Rank() > 0 }

func isList(v core.Value) bool { return v.IsArray() && v.Array().Rank() == 1 }

// shapeOf returns ≢v. That of a list is valid only until the list changes.
func shapeOf(v core.Value) []int {
	if v.IsArray() {
		return v.Array().Shape()
	}
	return nil
}

func countOf(v core.Value) int {
	if v.IsArray() {
		return v.Array().Count()
	}
	return 1
}

// elementOf returns element i of v, taking an atom as its own only element.
func elementOf(v core.Value, i int) core.Value {
	if v.IsArray() {
		return v.Array().At(i)
	}
	return v
}

// nested reports whether a has an array among its elements.
func nested(a *core.Array) bool { return a.Type() == core.Boxed && hasArray(a) }

// hasArray is nested for a Boxed array.
func hasArray(a *core.Array) bool {
	return a.IsPacked() || slices.ContainsFunc(a.Values(), core.Value.IsArray)
}

// sized returns n integers, in buffer if it has room.
func sized(buffer []int, n int) []int {
	if n <= len(buffer) {
		return buffer[:n]
	}
	return make([]int, n)
}

// times multiplies two lengths, and fails if no array could be that large.
func times(a, b int) int {
	if uint(a|b) < 1<<26 {
		return a * b
	}
	return largeProduct(a, b)
}

//go:noinline
func largeProduct(a, b int) int { return core.Product([]int{a, b}) }

// isBytes reports whether each element of type t is flat and takes whole bytes.
func isBytes(t core.Type) bool { return t-core.I8 < core.Boxed-core.I8 }

// checkLength returns n, and fails if no axis can be that long.
func checkLength(n int) int {
	if uint(n) > maxLength {
		panic(errTooLong)
	}
	return n
}

var errTooLong = &core.Error{Text: "out of memory: the result would be longer than 2⋆53"}

func isInteger(v core.Value) bool {
	return v.IsNum() && v.Num() == math.Trunc(v.Num()) && !math.IsInf(v.Num(), 0)
}

// integer returns v, which is in the argument called name. One too large to be a
// length is brought down to just above the limit.
func integer(op, name string, v core.Value) int {
	if i, ok := v.Int(); ok && uint(i+maxLength) <= 2*maxLength {
		return i
	}
	if !isInteger(v) {
		refuse(op, name+" must consist of integers", v)
	}
	return int(math.Copysign(maxLength+2, v.Num()))
}

// natural is integer for a length.
func natural(op, name string, v core.Value) int {
	if i, ok := v.Int(); ok && uint(i) <= maxLength {
		return i
	}
	if !isInteger(v) || v.Num() < 0 {
		refuse(op, name+" must consist of natural numbers", v)
	}
	panic(core.Errorf("%s: out of memory: the length %s is too large", op, v))
}

// axisCount returns the length of w, which has one element for each of some leading axes.
func axisCount(op string, w core.Value) int {
	if len(shapeOf(w)) > 1 {
		refuse(op, "𝕨 must have rank at most 1", w)
	}
	if countOf(w) > core.MaxRank {
		panic(core.Errorf("%s: 𝕨 has %d elements, and the limit on rank is %d", op, countOf(w), core.MaxRank))
	}
	return countOf(w)
}

// readIntegers sets out to the elements of w.
func readIntegers(out []int, op string, w core.Value) {
	if a := w.Array(); w.IsArray() && a.Type() == core.I8 {
		for i, n := range a.Int8s()[:len(out)] {
			out[i] = int(n)
		}
		return
	} else if w.IsArray() && a.Type().IsInt() {
		for i := range out {
			out[i] = a.IntAt(i)
		}
		return
	}
	for i := range out {
		out[i] = integer(op, "𝕨", elementOf(w, i))
	}
}

// leadingAxes is axisCount for axes that a must have.
func leadingAxes(op string, w core.Value, a *core.Array) int { return axesOf(op, w, a.Shape()) }

func axesOf(op string, w core.Value, shape []int) int {
	n := axisCount(op, w)
	if n > len(shape) {
		panic(core.Errorf("%s: 𝕨 is for %d axes, but 𝕩 has shape %s", op, n, core.ShapeText(shape)))
	}
	return n
}

// integers returns the elements of a, which must be integers, in a flat array.
// If that is not a, the caller passes it to discard.
func integers(in *core.Instance, op, name string, a *core.Array) *core.Array {
	if a.Type().IsInt() {
		return a
	}
	return toIntegers(in, op, name, a)
}

func toIntegers(in *core.Instance, op, name string, a *core.Array) *core.Array {
	t := a.Narrowest()
	switch {
	case a.Count() == 0:
		return in.NewLike(core.I8, a)
	case !t.IsInt():
		for i := range a.Count() {
			integer(op, name, a.At(i))
		}
	}
	return converted(in, a, t)
}

// indexArray is integers with a type other than Bit.
func indexArray(in *core.Instance, op, name string, a *core.Array) *core.Array {
	if t := a.Type(); t != core.Bit && t.IsInt() {
		return a
	}
	ints := integers(in, op, name, a)
	if ints.Type() != core.Bit {
		return ints
	}
	wide := in.Converted(ints, core.I8)
	discard(in, ints, a)
	return wide
}

// converted returns a with type t. If that is not a, the caller passes it to discard.
func converted(in *core.Instance, a *core.Array, t core.Type) *core.Array {
	if a.Type() == t {
		return a
	}
	return in.Converted(a, t)
}

// discard drops a copy that was made of original, if it is one.
func discard(in *core.Instance, temporary, original *core.Array) {
	if temporary != original {
		in.DropArray(temporary)
	}
}

// intAt returns element i of an array from integers.
func intAt(a *core.Array, i int) int {
	if a.Type() == core.F64 {
		return clamp(a.Float64s()[i])
	}
	return a.IntAt(i)
}

func clamp(f float64) int { return int(max(-2*maxLength, min(f, 2*maxLength))) }

// bounds returns the least and greatest elements of an array from indexArray that is not empty.
func bounds(a *core.Array) (lo, hi int) {
	if a.Order() != 0 {
		first, last := intAt(a, 0), intAt(a, a.Count()-1)
		return min(first, last), max(first, last)
	}
	switch a.Type() {
	case core.I8:
		return boundsOf(a.Int8s())
	case core.I16:
		return boundsOf(a.Int16s())
	case core.I32:
		return boundsOf(a.Int32s())
	}
	least, greatest := elem.Bounds(a.Float64s())
	return clamp(least), clamp(greatest)
}

func boundsOf[I int8 | int16 | int32](x []I) (lo, hi int) {
	least, greatest := elem.Bounds(x)
	return int(least), int(greatest)
}

// place returns the position that index v means on an axis of length n.
func place(op string, v core.Value, n int) int {
	i := integer(op, "𝕨", v)
	if i += i >> 63 & n; uint(i) >= uint(n) {
		panic(core.Errorf("%s: index %s is out of range for length %d", op, v, n))
	}
	return i
}
