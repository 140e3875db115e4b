package bind

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib/hashmap"
)

// A Record describes the namespaces that stand for one Go struct type.
type Record struct {
	// Type is the Go type's name, and Fields those of its fields.
	Type   string
	Fields []string

	once sync.Once
	op   core.Op
}

func (r *Record) layout() []core.Field {
	r.once.Do(func() { r.op = namespaceOp(r.Fields) })
	return r.op.Layout.Fields
}

// namespaceOp returns the Op of a Frame whose variables have these names.
func namespaceOp(names []string) core.Op {
	fields := make([]core.Field, len(names))
	for i, name := range names {
		fields[i] = core.Field{Name: core.Intern(core.Normalize(name)), Offset: core.FrameOffset(i)}
	}
	return core.NamespaceOp(core.NewLayout(fields...))
}

// Make consumes a value for each field, and returns the namespace.
func (r *Record) Make(values ...Value) Value {
	frame := core.NewFrame(&r.op, nil, len(r.layout()))
	for i, v := range values {
		*frame.Variable(i) = v.Hold()
	}
	return frame.Value(0)
}

// Check fails unless v is a namespace.
func (r *Record) Check(v Value) {
	if !v.IsNamespace() {
		panic(core.Errorf("cannot convert %s to the Go type %s: it is not a namespace", v, r.Type))
	}
}

// Get returns field i of the namespace v.
func (r *Record) Get(v Value, i int) Value {
	if !r.Has(v, i) {
		panic(core.Errorf("cannot convert %s to the Go type %s: it has no field %s", v, r.Type, r.Fields[i]))
	}
	return v.Field(r.layout()[i].Name)
}

// Has reports whether the namespace v has field i.
func (r *Record) Has(v Value, i int) bool { return v.Variable(r.layout()[i].Name) != nil }

// CheckOnly is Check that also fails if v has a field that r lacks, or is some other Go value.
func (r *Record) CheckOnly(v Value) {
	r.Check(v)
	if held, ok := heldBy(v); ok {
		panic(core.Errorf("cannot convert a Go %T to the Go type %s", held, r.Type))
	}
	for _, field := range v.Op().Layout.Fields {
		if !slices.ContainsFunc(r.layout(), func(f core.Field) bool { return f.Name == field.Name }) {
			panic(core.Errorf("cannot convert %s to the Go type %s: that has no field %s that BQN can set", v, r.Type, field.Name))
		}
	}
}

// FromPointer converts what p points to, or gives @ for nil.
func FromPointer[T any](in *Instance, p *T, from func(*Instance, T) Value) Value {
	if p == nil {
		return Nil()
	}
	cost := structCost[T]()
	in.Enter(cost)
	v := from(in, *p)
	in.Leave(cost)
	return v
}

// ToPointer converts to a new T, or gives nil for @.
func ToPointer[T any](in *Instance, v Value, to func(*Instance, Value) T) *T {
	if IsNil(v) {
		return nil
	}
	cost := structCost[T]()
	in.Enter(cost)
	p := new(to(in, v))
	in.Leave(cost)
	return p
}

// structCost allows for the copies of a T on the stack.
func structCost[T any]() int { return convertCost + 4*int(reflect.TypeFor[T]().Size()) }

// FromMap converts a map to a •HashMap, with its keys in ascending order.
func FromMap[K cmp.Ordered, V any](in *Instance, m map[K]V, key func(*Instance, K) Value, value func(*Instance, V) Value) Value {
	keys := slices.Sorted(maps.Keys(m))
	values := FromSlice(in, keys, func(in *Instance, k K) Value { return value(in, m[k]) })
	return in.Call2(hashmap.HashMap(in, nil), FromSlice(in, keys, key), values)
}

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
	getKeys, getValues := v.Variable(core.Intern("keys")), v.Variable(core.Intern("values"))
	if getKeys != nil && getValues != nil && getKeys.IsCallable() && getValues.IsCallable() {
		return in.Call1(*getKeys, Nil()).Hold(), in.Call1(*getValues, Nil()).Hold()
	}
	fields := v.Op().Layout.Fields
	keys = FromSlice(in, fields, func(in *Instance, f core.Field) Value { return in.Text(f.Name.String()) })
	values = FromSlice(in, fields, func(_ *Instance, f core.Field) Value { return v.Field(f.Name) })
	return keys.Hold(), values.Hold()
}
