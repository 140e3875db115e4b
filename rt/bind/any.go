package bind

import (
	"reflect"

	"github.com/bqnc/bqnc/internal/value/core"
)

// ToAny converts by the value's own type: to an int if it is a whole number and
// otherwise a float64, or to a rune, string, []any or map[string]any. @ is nil,
// and an object is its Go value.
func ToAny(in *Instance, v Value) any {
	if held, ok := heldBy(v); ok {
		return held
	}
	switch n, whole := v.Int(); {
	case whole:
		return n
	case v.IsNum():
		return ToFloat[float64](in, v)
	case IsNil(v):
		return nil
	case v.IsChar():
		return v.Char()
	case isList(v) && v.Array().Narrowest().IsChar():
		return ToString[string](in, v)
	case v.IsArray():
		return ToSlice(in, v, ToAny)
	case v.IsNamespace():
		return ToMap(in, v, ToString[string], ToAny)
	}
	panic(core.Errorf("cannot convert the %s %s to the Go type any", v.Class(), v))
}

// FromAny converts by the dynamic type. What is not plain data becomes an object with no members.
func FromAny(in *Instance, x any) Value {
	if m, ok := x.(map[string]any); ok {
		return FromMap(in, m, FromString[string], FromAny)
	}
	switch v := reflect.ValueOf(x); {
	case x == nil:
		return Nil()
	case v.CanInt():
		return FromInteger(in, v.Int())
	case v.CanUint():
		return FromInteger(in, v.Uint())
	case v.CanFloat():
		return FromFloat(in, v.Float())
	case v.Kind() == reflect.Bool:
		return FromBool(in, v.Bool())
	case v.Kind() == reflect.String:
		return FromString(in, v.String())
	case v.Kind() == reflect.Slice:
		items := make([]any, v.Len())
		for i := range items {
			items[i] = v.Index(i).Interface()
		}
		return FromSlice(in, items, FromAny)
	}
	return Object(in, x, nil, nil, nil)
}
