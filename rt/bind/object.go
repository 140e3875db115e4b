package bind

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"weak"

	"github.com/bqnc/bqnc/internal/value/core"
)

// An object is a namespace that stands for a Go value. This is its Frame's parent. The
// variables start unset, and a member is made when it is read, so a field is always current.
type object struct {
	core.Frame
	class  *Class
	held   any
	member func(int) Value
}

// objectMark is the Op.Name that tells objects from other namespaces.
const objectMark = "•Go"

// A Class describes the objects that stand for one Go type, or the namespace of a package.
type Class struct {
	// Members has their names. The first Variables of them are read from Go each time, and the rest once.
	Members   []string
	Variables int
	// Comparable means that a pointer always gives the same object, so that ≡ compares as Go does.
	Comparable bool

	once sync.Once
	op   core.Op
}

// Wrap returns an object that stands for held. member gives the value of one of c's Members, by its index.
func (c *Class) Wrap(in *Instance, held any, member func(int) Value) Value {
	return c.wrapAs(in, c, held, member)
}

func (c *Class) wrapAs(in *Instance, kind *Class, held any, member func(int) Value) Value {
	if p := reflect.ValueOf(held); c.Comparable && p.Kind() == reflect.Pointer {
		return intern(in, identity{p.Type(), uint64(p.Pointer()), kind}, func() Value { return c.object(held, member) })
	}
	return c.object(held, member)
}

func (c *Class) object(held any, member func(int) Value) Value {
	c.once.Do(func() {
		c.op = namespaceOp(c.Members)
		c.op.Name, c.op.Layout.Read = objectMark, readMember
	})
	parent := &object{core.Frame{Object: core.NewObject(&c.op)}, c, held, member}
	frame := core.NewFrame(&c.op, &parent.Frame, len(c.Members))
	for i := range c.Members {
		*frame.Variable(i) = core.Unset
	}
	return frame.Value(0)
}

func objectOf(v Value) *object { return core.As[object](core.As[core.Frame](v).Parent.Value(0)) }

// readMember leaves a field's value to the collector, since its reader expects the namespace to go on holding it.
func readMember(ns Value, name core.Name) Value {
	o := objectOf(ns)
	i := slices.IndexFunc(ns.Op().Layout.Fields, func(f core.Field) bool { return f.Name == name })
	v := o.member(i).Hold()
	if i >= o.class.Variables {
		*ns.Variable(name) = v
	}
	return v
}

// An identity is a pointer or an integer. An object keeps what it points to alive, so no other can have that address.
type identity struct {
	of    reflect.Type
	bits  uint64
	class *Class
}

// intern returns the live object with this identity, or makes it.
func intern(in *Instance, id identity, create func() Value) Value {
	s := stateOf(in)
	if frame := s.objects[id].Value(); frame != nil {
		return frame.Value(0)
	}
	if s.objects == nil {
		s.objects = map[identity]weak.Pointer[core.Frame]{}
	} else if len(s.objects) > 2*s.alive+1024 {
		maps.DeleteFunc(s.objects, func(_ identity, p weak.Pointer[core.Frame]) bool { return p.Value() == nil })
		s.alive = len(s.objects)
	}
	v := create()
	s.objects[id] = weak.Make(core.As[core.Frame](v))
	return v
}

// A Member is a function, constant or variable of a package.
type Member = core.Member

// Package returns a namespace of members.
func Package(members ...Member) Value { return core.NewNamespace(members...) }

// Object is Wrap with no Class, for an object with these methods. read gives the values of the named fields.
func Object(in *Instance, held any, methods []Func, fields []string, read func() []Value) Value {
	c := &Class{Members: slices.Clone(fields), Variables: len(fields), Comparable: len(fields) > 0}
	for _, m := range methods {
		c.Members = append(c.Members, m.Name[strings.LastIndexByte(m.Name, '.')+1:])
	}
	return c.wrapAs(in, nil, held, func(i int) Value {
		if i < len(fields) {
			return read()[i]
		}
		return methods[i-len(fields)].Value()
	})
}

// Selector returns the function that stands for reading a field that may be a method of a
// number, string, list or function. method gives that, bound to such a value.
func Selector(field string, method func(in *Instance, receiver Value) Value) Value {
	name := core.Intern(field)
	return core.NewFunction(field, func(in *Instance, _, x Value) Value {
		if held, _ := heldBy(x); x.IsNamespace() && (x.Variable(name) != nil || !isInteger(held)) {
			return x.Field(name)
		}
		return in.Done1(method(in, x), x)
	}, nil)
}

func isInteger(x any) bool { v := reflect.ValueOf(x); return v.CanInt() || v.CanUint() }

// heldBy returns the Go value that an object or a function stands for.
func heldBy(v Value) (held any, ok bool) {
	if op := v.Op(); op.Layout != nil && op.Name == objectMark {
		held = objectOf(v).held
	} else if f := asFunc(v); f != nil {
		held = f.Held
	}
	return held, held != nil
}

// Held returns the T, or what the pointer to one points to, that v stands for.
func Held[T any](v Value) (T, bool) {
	held, _ := heldBy(v)
	if p, ok := held.(*T); ok && p != nil {
		return *p, true
	}
	t, ok := held.(T)
	return t, ok
}

// ToInterface converts an object that implements T, or @ for nil.
func ToInterface[T any](_ *Instance, v Value) T {
	t, ok := Held[T](v)
	if held, isObject := heldBy(v); isObject && !ok {
		panic(core.Errorf("a Go %T does not implement %s", held, typeName[T]()))
	} else if !ok && !IsNil(v) {
		panic(mismatch[T](v, "it is not a Go value"))
	}
	return t
}
