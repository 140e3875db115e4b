package bind

import (
	"reflect"
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
)

// An object is a namespace that stands for a Go value. The value is in its Frame's parent.
type object struct {
	core.Frame
	held any
}

// objectMark is the Op.Name that tells objects from other namespaces.
const objectMark = "•Go"

// wrapping has the objects made so far in one conversion, by pointer, so that linked data ends.
type wrapping struct{ objects map[any]Value }

// A Member is a function, constant or variable of a package.
type Member = core.Member

// Package returns a namespace of members.
func Package(members ...Member) Value { return core.NewNamespace(members...) }

// Object returns a namespace that stands for held, with these methods. read gives
// the values of the named fields, at first and again after each call of a method.
func Object(in *Instance, held any, methods []Func, fields []string, read func() []Value) Value {
	w := core.State[wrapping](in)
	linked := len(fields) > 0 && reflect.TypeOf(held).Kind() == reflect.Pointer
	if linked {
		if known, ok := w.objects[held]; ok {
			return known
		}
	}
	names := append([]string(nil), fields...)
	for _, m := range methods {
		names = append(names, m.Name[strings.LastIndexByte(m.Name, '.')+1:])
	}
	op := namespaceOp(names)
	op.Name = objectMark
	parent := &object{core.Frame{Object: core.NewObject(&op)}, held}
	frame := core.NewFrame(&op, &parent.Frame, len(names))

	refresh := func() {
		if len(fields) == 0 {
			return
		}
		if w.objects == nil {
			w.objects = map[any]Value{}
			defer func() { w.objects = nil }()
		}
		if linked {
			w.objects[held] = frame.Value(0)
		}
		in.Enter(convertCost)
		for i, v := range read() {
			in.Assign(frame.Variable(i), v)
		}
		in.Leave(convertCost)
	}
	for i, m := range methods {
		body := m.Body
		m.Body = func(in *Instance, arguments []Value) Value {
			result := body(in, arguments).Hold()
			refresh()
			return result.Unhold()
		}
		*frame.Variable(len(fields) + i) = m.Value()
	}
	refresh()
	return frame.Value(0)
}

func heldBy(v Value) (any, bool) {
	if op := v.Op(); op.Layout == nil || op.Name != objectMark {
		return nil, false
	}
	return core.As[object](core.As[core.Frame](v).Parent.Value(0)).held, true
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
