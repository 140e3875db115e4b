package bind

import (
	"fmt"
	"math"
	"reflect"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// Integer and Float are the Go types that are BQN numbers.
type (
	Integer interface {
		~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
	}
	Float interface{ ~float32 | ~float64 }
)

// mismatch is the error for a value that T cannot hold.
func mismatch[T any](v Value, why string) *core.Error {
	if held, ok := heldBy(v); ok {
		return core.Errorf("cannot convert a Go %T to the Go type %s", held, typeName[T]())
	}
	return core.Errorf("cannot convert %s to the Go type %s: %s", v, typeName[T](), why)
}

func typeName[T any]() string { return reflect.TypeFor[T]().String() }

// FromInteger converts an integer that a float64 holds exactly.
func FromInteger[T Integer](_ *Instance, n T) Value {
	f := float64(n)
	if f >= 1<<53 || f <= -1<<53 {
		needExact(n)
	}
	return core.Num(f)
}

func needExact[T Integer](n T) {
	if back, ok := wholeAs[T](float64(n)); !ok || back != n {
		panic(core.Errorf("the Go %s %d is too large to be a BQN number exactly", typeName[T](), n))
	}
}

// wholeAs converts f if that is exact. Go leaves a conversion out of range to the processor.
func wholeAs[T Integer](f float64) (T, bool) {
	var n T
	if f >= math.MinInt64 && f < 0 {
		n = T(int64(f))
	} else if f >= 0 && f < math.MaxUint64 {
		n = T(uint64(f))
	}
	return n, float64(n) == f
}

// ToInteger converts a whole number in T's range.
func ToInteger[T Integer](_ *Instance, v Value) T {
	n, ok := wholeAs[T](v.Num())
	switch {
	case !v.IsNum():
		return heldInteger[T](v)
	case ok:
		return n
	case v.Num() != math.Trunc(v.Num()):
		panic(mismatch[T](v, "it is not a whole number"))
	}
	panic(mismatch[T](v, "it is out of range"))
}

// heldInteger converts an object that stands for an integer.
func heldInteger[T Integer](v Value) T {
	held, _ := heldBy(v)
	switch x := reflect.ValueOf(held); {
	case x.CanInt() && int64(T(x.Int())) == x.Int() && T(x.Int()) < 0 == (x.Int() < 0):
		return T(x.Int())
	case x.CanUint() && uint64(T(x.Uint())) == x.Uint() && T(x.Uint()) >= 0:
		return T(x.Uint())
	case x.CanInt() || x.CanUint():
		panic(core.Errorf("cannot convert the Go %T %d to the Go type %s: it is out of range", held, held, typeName[T]()))
	}
	panic(mismatch[T](v, "it is not a number"))
}

// FromWide is FromInteger that gives an object for an integer which no float64 is equal to.
func FromWide[T Integer](in *Instance, n T) Value {
	if back, ok := wholeAs[T](float64(n)); ok && back == n {
		return core.Num(float64(n))
	}
	return intern(in, identity{reflect.TypeFor[T](), uint64(n), &wideClass}, func() Value {
		return wideClass.object(n, func(member int) Value {
			if member == 0 {
				return core.Num(float64(n))
			}
			return in.Text(fmt.Sprintf("%d", n))
		})
	})
}

var wideClass = Class{Members: []string{"nearest", "digits"}}

// ToByte is ToInteger that also takes a character, as •FBytes gives them.
func ToByte[T ~uint8](in *Instance, v Value) T {
	if v.IsChar() && v.Char() <= math.MaxUint8 {
		return T(v.Char())
	} else if v.IsChar() {
		panic(mismatch[T](v, "it is above @+255; •ToUTF8 encodes text as bytes"))
	}
	return ToInteger[T](in, v)
}

// FromFloat converts a floating-point number.
func FromFloat[T Float](_ *Instance, f T) Value { return core.Num(float64(f)) }

// ToFloat converts a number that T holds exactly.
func ToFloat[T Float](in *Instance, v Value) T {
	f := ToRounded[T](in, v)
	if v.IsNum() && float64(f) != v.Num() && !math.IsNaN(v.Num()) {
		panic(mismatch[T](v, "it would be rounded"))
	}
	return f
}

// ToRounded converts a number to the nearest T.
func ToRounded[T Float](_ *Instance, v Value) T {
	if !v.IsNum() {
		return heldAtom[T](v, "it is not a number")
	} else if v.Num() == 0 {
		return 0 // BQN has no negative zero
	}
	return T(v.Num())
}

// heldAtom converts an object whose Go value has the same kind as T.
func heldAtom[T any](v Value, otherwise string) T {
	held, _ := heldBy(v)
	x, t := reflect.ValueOf(held), reflect.TypeFor[T]()
	if x.Kind() != t.Kind() {
		panic(mismatch[T](v, otherwise))
	}
	return x.Convert(t).Interface().(T)
}

// FromBool gives 1 or 0.
func FromBool[T ~bool](_ *Instance, b T) Value { return core.Bool(bool(b)) }

// ToBool converts 1 or 0.
func ToBool[T ~bool](_ *Instance, v Value) T {
	if !v.IsNum() || v.Num() != 0 && v.Num() != 1 {
		return heldAtom[T](v, "it is not 0 or 1")
	}
	return v.Num() == 1
}

// FromRune converts a code point to a character.
func FromRune[T ~rune](_ *Instance, r T) Value {
	if r < 0 || r > core.MaxChar {
		panic(core.Errorf("the Go rune %d is not a character", r))
	}
	return core.Char(rune(r))
}

// ToRune converts a character, or a number such as the ¯1 by which some functions mean none.
func ToRune[T ~rune](in *Instance, v Value) T {
	if v.IsChar() {
		return T(v.Char())
	} else if _, held := heldBy(v); !v.IsNum() && !held {
		panic(core.Errorf("cannot convert %s to the Go type rune: it is not a character", v))
	}
	return ToInteger[T](in, v)
}

// FromString converts valid UTF-8 to a list of characters.
func FromString[T ~string](in *Instance, s T) Value {
	if !utf8.ValidString(string(s)) {
		panic(core.Errorf("the Go string %.40q is not valid UTF-8", string(s)))
	}
	return in.Text(string(s))
}

// ToString converts a list of characters.
func ToString[T ~string](_ *Instance, v Value) T {
	text, ok := host.Text(v)
	if ok {
		return T(text)
	} else if _, isString := v.Text(); isString {
		panic(mismatch[T](v, "it has a surrogate, which UTF-8 cannot hold"))
	}
	return heldAtom[T](v, "it is not a list of characters")
}

// FromValue converts an rt.Value.
func FromValue(in *Instance, v rt.Value) Value { return host.Ref(v).Into(in, session(in)) }

// ToValue converts to an rt.Value.
func ToValue(in *Instance, v Value) rt.Value { return rt.Value(host.NewRef(session(in), v)) }

// Nil returns @, which stands for a nil pointer, function or interface, and for no argument or result.
func Nil() Value { return core.Char(0) }

// IsNil reports whether v is @.
func IsNil(v Value) bool { return v.IsChar() && v.Char() == 0 }
