package bind

import (
	"fmt"
	"math"
	"reflect"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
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
		list.Put(in, i, from(in, element))
	}
	in.Leave(convertCost)
	a := list.Finish(in)
	in.SetFillLike(a, a.At(0))
	return a.Value()
}

// FromFloats is FromSlice in one copy.
func FromFloats[E Float](in *Instance, s []E) Value {
	a := in.New(core.F64, len(s))
	if floats, ok := any(s).([]float64); ok {
		copy(a.Float64s(), floats)
	} else {
		cast(a.Float64s(), s)
	}
	return a.Value()
}

// FromIntegers is FromSlice in one copy, to the narrowest type.
func FromIntegers[E Integer](in *Instance, s []E) Value {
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
		if a.Rank() == 1 {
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

// ToFloat64s is ToSlice for float64, a vector at a time.
func ToFloat64s(in *Instance, v Value) []float64 {
	if !v.IsArray() || v.Array().Rank() != 1 || !v.Array().Type().IsNum() {
		return ToSlice(in, v, ToFloat[float64])
	}
	a := v.Array()
	s := makeSlice[float64](in, a.Count())
	switch a.Type() {
	case core.Bit:
		elem.FromBits(s, a.Words())
	case core.I8:
		elem.Convert(s, a.Int8s())
	case core.I16:
		elem.Convert(s, a.Int16s())
	case core.I32:
		elem.Convert(s, a.Int32s())
	default:
		for i, f := range a.Float64s() {
			if f != 0 { // BQN has no negative zero
				s[i] = f
			}
		}
	}
	return s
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
