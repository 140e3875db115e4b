package bind

import (
	"reflect"
	"slices"
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A Record describes the namespaces that stand for one Go struct type.
type Record struct {
	// Type is the Go type's name, and Fields those of its fields.
	Type   string
	Fields []string
	// Unread has the indices of the fields that FromStructs converts only on demand.
	Unread []int

	once       sync.Once
	op, ofRows core.Op
}

func (r *Record) layout() []core.Field {
	r.once.Do(func() {
		r.op = namespaceOp(r.Fields)
		r.ofRows = r.rowOp()
	})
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
	name := r.layout()[i].Name
	if field := v.Variable(name); field != nil && !field.IsUnset() {
		return *field
	} else if field == nil {
		panic(core.Errorf("cannot convert %s to the Go type %s: it has no field %s", v, r.Type, r.Fields[i]))
	}
	return v.Field(name)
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
