package bind

import (
	"cmp"
	"reflect"
	"slices"
	"time"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// ToAny converts by the value's own type: to an int if it is a whole number and
// otherwise a float64, or to a rune, string, []any or map[string]any. @ is nil,
// and an object is its Go value.
func ToAny(in *Instance, v Value) any {
	if held, ok := heldBy(v); ok {
		if c, isCell := held.(*cell); isCell {
			return c.pointer(in)
		}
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

// FromAny is FromDynamic with no known types.
func FromAny(in *Instance, x any) Value {
	return FromDynamic(in, x, func(*Instance, any) (Value, bool) { return Value{}, false })
}

// FromDynamic converts by the dynamic type, as •Go does. known converts the types that
// generated code has converters for. What is left, and is not plain data, becomes an object with no members.
func FromDynamic(in *Instance, x any, known func(*Instance, any) (Value, bool)) Value {
	if v, ok := known(in, x); ok {
		return v
	}
	each := func(in *Instance, x any) Value { return FromDynamic(in, x, known) }
	if m, ok := x.(map[string]any); ok {
		return FromMap(in, m, FromString[string], each)
	}
	switch v := reflect.ValueOf(x); {
	case v.CanInt() && v.Type() == reflect.TypeFor[int64]():
		return FromWide(in, v.Int())
	case v.CanInt():
		return FromWide(in, int(v.Int()))
	case v.CanUint():
		return FromWide(in, v.Uint())
	case x == nil || v.CanFloat() || v.Kind() == reflect.Bool || v.Kind() == reflect.String || v.Kind() == reflect.Slice:
		return fromPlain(in, v, func(in *Instance, v reflect.Value) Value { return each(in, v.Interface()) })
	}
	return opaqueClass.object(x, nil)
}

var opaqueClass Class

// FromNamedAny is fromAny, except that a slice whose type would be lost in a list becomes an object with no members.
func FromNamedAny(in *Instance, x any, fromAny func(*Instance, any) Value) Value {
	if t := reflect.TypeOf(x); t != nil && t.Kind() == reflect.Slice && t.Name() != "" {
		return opaqueClass.object(x, nil)
	}
	return fromAny(in, x)
}

// fromPlain converts nil, a number, a bool, a string, a slice or an array.
func fromPlain(in *Instance, v reflect.Value, element func(*Instance, reflect.Value) Value) Value {
	switch {
	case !v.IsValid():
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
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		return FromIntegers(in, v.Bytes())
	case v.Kind() != reflect.Slice && v.Kind() != reflect.Array:
		panic(core.Errorf("the Go type %s cannot be converted", v.Type()))
	}
	items := make([]reflect.Value, v.Len())
	for i := range items {
		items[i] = v.Index(i)
	}
	return FromSlice(in, items, element)
}

// FromData converts by the dynamic type, as a signature would if it named that type.
// A struct has only its exported fields.
func FromData(in *Instance, x any) Value { return fromReflected(in, reflect.ValueOf(x)) }

func fromReflected(in *Instance, v reflect.Value) (result Value) {
	in.Enter(4 * convertCost)
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		result = fromReflected(in, v.Elem())
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, compareKeys)
		values := FromSlice(in, keys, func(in *Instance, key reflect.Value) Value { return fromReflected(in, v.MapIndex(key)) })
		result = newMap(in, FromSlice(in, keys, fromReflected), values)
	case reflect.Struct:
		result = fromStruct(in, v)
	default:
		result = fromPlain(in, v, fromReflected)
	}
	in.Leave(4 * convertCost)
	return result
}

func compareKeys(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.Kind() == reflect.String:
		return cmp.Compare(a.String(), b.String())
	}
	panic(core.Errorf("a Go map whose keys are %s cannot be converted: they are not numbers or strings", a.Type()))
}

func fromStruct(in *Instance, v reflect.Value) Value {
	if t := reflect.TypeFor[time.Time](); v.CanConvert(t) {
		return FromTime(in, v.Convert(t).Interface().(time.Time))
	} else if x, ok := v.Interface().(rt.Value); ok {
		return host.Ref(x).Into(in, nil)
	}
	var members []Member
	for field, value := range v.Fields() {
		if name := cmp.Or(field.Tag.Get("bqn"), field.Name); field.IsExported() && name != "-" {
			if slices.ContainsFunc(members, func(m Member) bool { return core.Normalize(m.Name) == core.Normalize(name) }) {
				panic(core.Errorf("the Go type %s cannot be converted: two of its fields are %s in BQN", v.Type(), name))
			}
			members = append(members, Member{Name: name, Value: fromReflected(in, value)})
		}
	}
	if members == nil && v.NumField() > 0 {
		panic(core.Errorf("the Go type %s cannot be converted: it has no exported fields", v.Type()))
	}
	return core.NewNamespace(members...)
}
