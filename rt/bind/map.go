package bind

import (
	"cmp"
	"maps"
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib/hashmap"
)

// FromMap converts a map to a •HashMap, with its keys in ascending order.
func FromMap[K cmp.Ordered, V any](in *Instance, m map[K]V, key func(*Instance, K) Value, value func(*Instance, V) Value) Value {
	keys := slices.Sorted(maps.Keys(m))
	values := FromSlice(in, keys, func(in *Instance, k K) Value { return value(in, m[k]) })
	return newMap(in, FromSlice(in, keys, key), values)
}

// newMap is keys •HashMap values.
func newMap(in *Instance, keys, values Value) Value {
	s := stateOf(in)
	if s.hashMap.IsNum() {
		s.hashMap = hashmap.HashMap(in, nil)
	}
	return in.Call2(s.hashMap, keys, values)
}

var keysName, valuesName = core.Intern("keys"), core.Intern("values")

// ToMap converts a •HashMap, or any other namespace as a map from its fields' names.
func ToMap[K cmp.Ordered, V any](in *Instance, v Value, key func(*Instance, Value) K, value func(*Instance, Value) V) map[K]V {
	if !v.IsNamespace() {
		panic(mismatch[map[K]V](v, "it is not a •HashMap or a namespace"))
	}
	keyList, valueList := entries(in, v)
	keys, values := ToSlice(in, keyList, key), ToSlice(in, valueList, value)
	m := make(map[K]V, len(keys))
	for i, k := range keys[:min(len(keys), len(values))] {
		m[k] = values[i]
	}
	if len(m) != len(keys) || len(m) != len(values) {
		panic(mismatch[map[K]V](v, "its keys and values do not pair off as Go values"))
	}
	in.Release(keyList)
	in.Release(valueList)
	return m
}

// entries returns the keys and values of a namespace, both held.
func entries(in *Instance, v Value) (keys, values Value) {
	getKeys, getValues := v.Variable(keysName), v.Variable(valuesName)
	if getKeys != nil && getValues != nil && getKeys.IsCallable() && getValues.IsCallable() {
		return in.Call1(*getKeys, Nil()).Hold(), in.Call1(*getValues, Nil()).Hold()
	}
	fields := v.Op().Layout.Fields
	keys = FromSlice(in, fields, func(in *Instance, f core.Field) Value { return in.Text(f.Name.String()) })
	values = FromSlice(in, fields, func(_ *Instance, f core.Field) Value { return v.Field(f.Name) })
	return keys.Hold(), values.Hold()
}
