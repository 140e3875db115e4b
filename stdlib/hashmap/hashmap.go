// Package hashmap is •HashMap: a mutable map from any values, in insertion order.
//
// A map is one object that serves as the namespace and as each of its functions,
// so making one takes a single allocation.
package hashmap

import (
	"math/rand/v2"

	"github.com/bqnc/bqnc/internal/primitive/search"
	"github.com/bqnc/bqnc/internal/value/core"
)

const methodCount = 7

// object has the layout of a core.Frame with a variable for each method.
type object struct {
	core.Frame
	methods [methodCount]core.Value
	table
}

// HashMap returns •HashMap.
func HashMap(in *core.Instance, _ *core.File) core.Value {
	methods := [methodCount]struct {
		name  string
		call1 core.Monadic
		call2 core.Dyadic
	}{
		{"Count", count, nil}, {"Keys", keys, nil}, {"Values", values, nil},
		{"Has", has, nil}, {"Get", get, getOr}, {"Set", nil, set}, {"Delete", remove, nil},
	}
	ops, fields := new([1 + methodCount]core.Op), make([]core.Field, methodCount)
	for i, m := range methods {
		ops[1+i] = core.FunctionOp("(hashmap)."+m.name, m.call1, m.call2)
		fields[i] = core.Field{Name: core.Intern(core.Normalize(m.name)), Offset: core.FrameOffset(i)}
	}
	ops[0] = core.NamespaceOp(core.NewLayout(fields...))
	hasher := search.NewHasher(in, rand.Uint64())
	return core.NewFunction("•HashMap", nil, func(in *core.Instance, _, w, x core.Value) core.Value {
		o := &object{table: table{hasher: &hasher}}
		o.Object = core.NewObject(&ops[0])
		for i := range o.methods {
			o.methods[i] = o.Value(1 + i)
		}
		o.fill(in, needList(w, "𝕨"), needList(x, "𝕩"))
		return in.Done2(o.Value(0), w, x)
	})
}

func needList(v core.Value, side string) *core.Array {
	if !v.IsArray() || v.Array().Rank() != 1 {
		panic(core.Errorf("𝕨•HashMap𝕩: %s must be a list, but it is %s", side, v))
	}
	return v.Array()
}

func (o *object) fill(in *core.Instance, keys, values *core.Array) {
	if keys.Count() != values.Count() {
		panic(core.Errorf("𝕨•HashMap𝕩: there are %d keys but %d values", keys.Count(), values.Count()))
	}
	if keys.Count() > 0 {
		o.resize(in, keys.Count())
	}
	for i := range keys.Count() {
		key := in.Element(keys, i).Hold()
		if o.set(in, key, in.Element(values, i)); o.count() <= i {
			panic(core.Errorf("𝕨•HashMap𝕩: the key %s appears twice in 𝕨", key))
		}
		in.Release(key)
	}
}

func count(in *core.Instance, self, x core.Value) core.Value {
	return in.Done1(core.Int(core.As[object](self).count()), x)
}

func keys(in *core.Instance, self, x core.Value) core.Value {
	o := core.As[object](self)
	return in.Done1(o.list(in, &o.keyList, func(i int) core.Value { return o.key(in, i) }), x)
}

func values(in *core.Instance, self, x core.Value) core.Value {
	o := core.As[object](self)
	return in.Done1(o.list(in, &o.valueList, o.value), x)
}

func has(in *core.Instance, self, x core.Value) core.Value {
	p := core.As[object](self).find(in, x)
	in.Drop(x)
	return core.Bool(p.entry >= 0)
}

func get(in *core.Instance, self, x core.Value) core.Value {
	o := core.As[object](self)
	p := o.find(in, x)
	if p.entry < 0 {
		panic(notFound(self, x))
	}
	in.Drop(x)
	return o.value(p.entry)
}

func getOr(in *core.Instance, self, w, x core.Value) core.Value {
	o, result := core.As[object](self), w
	if p := o.find(in, x); p.entry >= 0 {
		result = o.value(p.entry)
	}
	return in.Done2(result, w, x)
}

func set(in *core.Instance, self, w, x core.Value) core.Value {
	o := core.As[object](self)
	o.set(in, w.Hold(), x)
	in.Release(w)
	return o.Value(0)
}

func remove(in *core.Instance, self, x core.Value) core.Value {
	o := core.As[object](self)
	p := o.find(in, x)
	if p.entry < 0 {
		panic(notFound(self, x))
	}
	in.Drop(x)
	o.remove(in, p)
	return o.Value(0)
}

func notFound(method, key core.Value) *core.Error {
	return core.Errorf("%s: the key %s is not in the map", method, key)
}
