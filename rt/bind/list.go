package bind

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt"
)

// convertCost is the stack that one level of a conversion may take, besides its Go values.
const convertCost = 4 * core.FrameCost

// FromSlice converts a slice to a list.
func FromSlice[E any](in *Instance, s []E, from func(*Instance, E) Value) Value {
	if len(s) == 0 {
		return in.List()
	}
	in.Enter(convertCost)
	list := core.NewBuilder(len(s))
	for i, element := range s {
		in.Poll()
		list.Put(in, i, from(in, element))
	}
	in.Leave(convertCost)
	a := list.Finish(in)
	in.SetFillLike(a, a.At(0))
	return a.Value()
}

// FromFloats is FromSlice in at most one copy.
func FromFloats[E Float](in *Instance, s []E) Value {
	if a := borrow(in, s); a != nil {
		return a.Value()
	}
	a := in.New(core.F64, len(s))
	if floats, ok := any(s).([]float64); ok {
		copy(a.Float64s(), floats)
	} else {
		cast(a.Float64s(), s)
	}
	return a.Value()
}

// FromIntegers is FromSlice in at most one copy, to the narrowest type.
func FromIntegers[E Integer](in *Instance, s []E) Value {
	if a := borrow(in, s); a != nil {
		return a.Value()
	}
	var lo, hi E
	for _, n := range s {
		lo, hi = min(lo, n), max(hi, n)
	}
	t := core.F64
	if float64(lo) >= math.MinInt32 && float64(hi) <= math.MaxInt32 {
		t = max(core.I8, core.IntType(int(lo), int(hi)))
	}
	a := in.New(t, len(s))
	switch t {
	case core.I8:
		cast(a.Int8s(), s)
	case core.I16:
		cast(a.Int16s(), s)
	case core.I32:
		cast(a.Int32s(), s)
	default:
		for i, n := range s {
			a.Float64s()[i] = FromInteger(in, n).Num()
		}
	}
	return a.Value()
}

// FromWides is FromIntegers with the elements of FromWide.
func FromWides[E Integer](in *Instance, s []E) Value {
	for _, n := range s {
		if math.Abs(float64(n)) >= 1<<53 {
			return FromSlice(in, s, FromWide[E])
		}
	}
	return FromIntegers(in, s)
}

// FromBools is FromSlice in one copy.
func FromBools[E ~bool](in *Instance, s []E) Value {
	a := in.New(core.Bit, len(s))
	for i, b := range s {
		a.Init(i, FromBool(in, b))
	}
	return a.Value()
}

// FromRunes is FromSlice in one copy.
func FromRunes[E ~rune](in *Instance, s []E) Value {
	var hi E
	for _, r := range s {
		hi = max(hi, r)
	}
	a := in.New(core.CharType(rune(hi)), len(s))
	for i, r := range s {
		a.Init(i, FromRune(in, r))
	}
	return a.Value()
}

func cast[D, S Integer | Float](dst []D, src []S) {
	for i, n := range src[:len(dst)] {
		dst[i] = D(n)
	}
}

// ToSlice converts a list, or the major cells of an array of higher rank.
func ToSlice[E any](in *Instance, v Value, to func(*Instance, Value) E) []E {
	if !v.IsArray() || v.Array().Rank() == 0 {
		panic(mismatch[[]E](v, "it is not a list"))
	}
	a := v.Array().Hold()
	in.Enter(convertCost)
	s := makeSlice[E](in, a.Len())
	for i := range s {
		in.Poll()
		if a.Rank() == 1 && a.IsPacked() {
			element := in.Element(a, i).Hold()
			s[i] = to(in, element)
			in.Release(element)
		} else if a.Rank() == 1 {
			s[i] = to(in, a.At(i))
		} else {
			cell := in.MajorCell(a, i).Hold()
			s[i] = to(in, cell.Value())
			in.ReleaseArray(cell)
		}
	}
	in.Leave(convertCost)
	a.Unhold()
	return s
}

func makeSlice[E any](in *Instance, n int) []E {
	in.Reserve(n * int(reflect.TypeFor[E]().Size()))
	return make([]E, n)
}

// ToFloat64s is ToFloats for float64.
func ToFloat64s(in *Instance, v Value) []float64 { return ToFloats[float64](in, v) }

// ToFloats is ToSlice of ToRounded, in at most one copy.
func ToFloats[E Float](in *Instance, v Value) []E {
	if !isList(v) || !v.Array().Type().IsNum() {
		return ToSlice(in, v, ToRounded[E])
	}
	s := toNumbers[E](in, v.Array())
	if v.Array().Type() == core.F64 {
		dropSigns(s, core.Data[uint64](v.Array()))
	}
	return s
}

// dropSigns clears the negative zeros of s, since BQN has none. doubles has the bits that s came from.
func dropSigns[E Float](s []E, doubles []uint64) {
	const chunk = 1 << 16
	if len(s) > chunk {
		kernel.Parallel(kernel.Workers(len(s), chunk), (len(s)+chunk-1)/chunk, func(_, task int) {
			from, to := task*chunk, min((task+1)*chunk, len(s))
			dropSigns(s[from:to], doubles[from:to])
		})
		return
	}
	for i := order.Find(doubles, 1<<63); i < len(s); i++ {
		if s[i] == 0 {
			s[i] = 0
		}
	}
}

// ToIntegers is ToSlice of to, which is ToInteger or ToByte, in at most one copy.
func ToIntegers[E Integer](in *Instance, v Value, to func(*Instance, Value) E) []E {
	if !isList(v) || v.Array().Count() == 0 {
		return ToSlice(in, v, to)
	}
	// If the least and the greatest fit, so do the rest.
	switch a := v.Array(); a.Type() {
	case core.Bit:
	case core.I8:
		convertBounds(in, a.Int8s(), to)
	case core.I16:
		convertBounds(in, a.Int16s(), to)
	case core.I32:
		convertBounds(in, a.Int32s(), to)
	default:
		return ToSlice(in, v, to)
	}
	return toNumbers[E](in, v.Array())
}

func convertBounds[S int8 | int16 | int32, E any](in *Instance, s []S, to func(*Instance, Value) E) {
	lo, hi := elem.Bounds(s)
	to(in, core.Int(int(lo)))
	to(in, core.Int(int(hi)))
}

// toNumbers returns the elements of a flat array of numbers, as Go converts them.
func toNumbers[E Integer | Float](in *Instance, a *core.Array) []E {
	if s := take[E](in, a); s != nil {
		return s
	}
	s := makeSlice[E](in, a.Count())
	switch a.Type() {
	case core.Bit:
		for i := range s {
			s[i] = E(a.IntAt(i))
		}
	case core.I8:
		cast(s, a.Int8s())
	case core.I16:
		cast(s, a.Int16s())
	case core.I32:
		cast(s, a.Int32s())
	default:
		cast(s, a.Float64s())
	}
	return s
}

// FromMatrix converts a shape and elements to an array. list is the converter of []E.
func FromMatrix[E any](in *Instance, m rt.Matrix[E], list func(*Instance, []E) Value) Value {
	shape := m.Shape
	if len(shape) == 0 && len(m.Data) == 0 {
		shape = []int{0, 0}
	}
	if len(shape) > core.MaxRank || len(shape) > 0 && slices.Min(shape) < 0 || core.Product(shape) != len(m.Data) {
		panic(core.Errorf("an rt.Matrix of %s cannot have the shape %s", counted(len(m.Data), "element"), core.ShapeText(shape)))
	}
	a := list(in, m.Data).Array()
	if !a.Unheld() {
		a = in.Cut(a, 0, a.Count())
	}
	in.SetShape(a, shape...)
	return a.Value()
}

// ToMatrix converts an array of any rank. list is the converter of []E.
func ToMatrix[E any](in *Instance, v Value, list func(*Instance, Value) []E) rt.Matrix[E] {
	if !v.IsArray() {
		panic(mismatch[rt.Matrix[E]](v, "it is not an array"))
	}
	a := v.Array()
	m := rt.Matrix[E]{Shape: append([]int{}, a.Shape()...)}
	if isOwnResult(in, a) {
		in.SetShape(a, a.Count()) // a list may be taken
		m.Data = list(in, v)
		return m
	}
	ravel := in.Slice(a.Hold(), 0, a.Count()).Hold()
	m.Data = list(in, ravel.Value())
	in.ReleaseArray(ravel)
	a.Unhold()
	return m
}

// ToSeq converts a list to an iterator.
func ToSeq[E any](in *Instance, v Value, to func(*Instance, Value) E) func(yield func(E) bool) {
	return slices.Values(ToSlice(in, v, to))
}

// ToArray fills a Go array from a list of the same length.
func ToArray[E any](in *Instance, array []E, v Value, to func(*Instance, Value) E) {
	s := ToSlice(in, v, to)
	if len(s) != len(array) {
		panic(core.Errorf("cannot convert %s to the Go type [%d]%s: its length is %d", v, len(array), typeName[E](), len(s)))
	}
	copy(array, s)
}

// List consumes several results or arguments, and returns them as one.
func List(in *Instance, values ...Value) Value { return in.List(values...) }

// Items returns the elements of v, a list that stands for n results.
func Items(v Value, n int) []Value {
	if !isList(v) || v.Array().Count() != n {
		panic(core.Errorf("%s is not a list of %s", v, counted(n, "result")))
	}
	return elements(v.Array())
}

func isList(v Value) bool { return v.IsArray() && v.Array().Rank() == 1 }

func elements(a *core.Array) []Value {
	values := make([]Value, a.Count())
	for i := range values {
		values[i] = a.At(i)
	}
	return values
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
