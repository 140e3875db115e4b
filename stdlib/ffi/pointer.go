package ffi

import (
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

const methodCount = 6

// A pointerObject is a namespace and each of its methods, in one allocation.
type pointerObject struct {
	core.Object
	methods [methodCount]core.Value
	address uintptr
	elem    *cType // nil if it is untyped
	stride  int
}

// pointerOps is the namespace's Op, and then the methods'.
type pointerOps [1 + methodCount]core.Op

func opsOf(in *core.Instance) *pointerOps {
	ops := core.State[pointerOps](in)
	if ops[0].Layout != nil {
		return ops
	}
	type method func(p *pointerObject, in *core.Instance, x core.Value) core.Value
	var fields []core.Field
	define := func(name string, f method, dyadic core.Dyadic) {
		fields = append(fields, core.Field{Name: core.Intern(core.Normalize(name)), Offset: methodOffset(len(fields))})
		ops[len(fields)] = core.FunctionOp("(pointer)."+name, func(in *core.Instance, self, x core.Value) core.Value {
			return in.Done1(f(core.As[pointerObject](self), in, x), x)
		}, dyadic)
	}
	define("Read", (*pointerObject).read, nil)
	define("Write", func(p *pointerObject, in *core.Instance, x core.Value) core.Value { return p.write(in, core.Num(0), x) },
		func(in *core.Instance, self, w, x core.Value) core.Value {
			return in.Done2(core.As[pointerObject](self).write(in, w, x), w, x)
		})
	define("Cast", (*pointerObject).cast, nil)
	define("Add", (*pointerObject).add, nil)
	define("Sub", (*pointerObject).sub, nil)
	define("Field", (*pointerObject).field, nil)
	ops[0] = core.NamespaceOp(core.NewLayout(fields...))
	return ops
}

func newPointer(in *core.Instance, address uintptr, elem *cType, stride int) core.Value {
	p := &pointerObject{Object: core.NewObject(&opsOf(in)[0]), address: address, elem: elem, stride: stride}
	for i := range p.methods {
		p.methods[i] = p.Value(1 + i)
	}
	return p.Value(0)
}

// pointerOf returns v if it is a pointer object, or nil.
func pointerOf(in *core.Instance, v core.Value) *pointerObject {
	if v.IsObject() && v.Op() == &opsOf(in)[0] {
		return core.As[pointerObject](v)
	}
	return nil
}

func sizeOf(t *cType) int {
	if t == nil {
		return 0
	}
	return t.size
}

func (p *pointerObject) needType(method string) {
	if p.elem == nil {
		panic(core.Errorf("(pointer).%s: the pointer is untyped; give it a type with Cast", method))
	}
}

// displacement returns the bytes in a number of strides.
func (p *pointerObject) displacement(method string, strides core.Value) uintptr {
	p.needType(method)
	n, ok := strides.Int()
	if !ok {
		panic(native.Expected("(pointer)."+method+": the offset", "an integer", strides))
	}
	return uintptr(n * p.stride)
}

// element returns the memory at an offset. The one bad pointer that can be told is null.
func (p *pointerObject) element(method string, offset core.Value) []byte {
	address := p.address + p.displacement(method, offset)
	if p.address == 0 || address == 0 {
		panic(core.Errorf("(pointer).%s: the pointer is null", method))
	}
	return memoryAt(address, p.elem.size)
}

func (p *pointerObject) read(in *core.Instance, x core.Value) core.Value {
	m := marshaller{in: in, name: "(pointer).Read", reading: true}
	return m.load(p.elem, p.element("Read", x))
}

// write changes no memory until all of x has been converted.
func (p *pointerObject) write(in *core.Instance, w, x core.Value) core.Value {
	m := marshaller{in: in, name: "(pointer).Write"}
	dst := p.element("Write", w)
	data := m.allocate(len(dst))
	m.store(p.elem, data, x)
	copy(dst, data)
	return core.Num(1)
}

func (p *pointerObject) cast(in *core.Instance, x core.Value) core.Value {
	var elem *cType
	if text := native.String("(pointer).Cast: 𝕩", x); text != "" {
		elem = mustParse("(pointer).Cast", text, false)
	}
	return newPointer(in, p.address, elem, sizeOf(elem))
}

func (p *pointerObject) add(in *core.Instance, x core.Value) core.Value {
	return newPointer(in, p.address+p.displacement("Add", x), p.elem, p.stride)
}

func (p *pointerObject) sub(in *core.Instance, x core.Value) core.Value {
	q := pointerOf(in, x)
	if q == nil {
		return newPointer(in, p.address-p.displacement("Sub", x), p.elem, p.stride)
	}
	p.needType("Sub")
	q.needType("Sub")
	switch distance := int(p.address - q.address); {
	case !compatible(p.elem, q.elem):
		panic(core.Errorf("(pointer).Sub: the types %s and %s are not compatible", p.elem.text, q.elem.text))
	case p.stride != q.stride:
		panic(core.Errorf("(pointer).Sub: the strides, %d and %d bytes, differ", p.stride, q.stride))
	case p.stride == 0 || distance%p.stride != 0:
		panic(core.Errorf("(pointer).Sub: the distance, %s bytes, is not a multiple of the stride, %d", core.Int(distance), p.stride))
	default:
		return core.Int(distance / p.stride)
	}
}

func (p *pointerObject) field(in *core.Instance, x core.Value) core.Value {
	p.needType("Field")
	i := native.Natural("(pointer).Field: 𝕩", x)
	if i >= p.elem.length {
		panic(core.Errorf("(pointer).Field: the type %s has no field %d", p.elem.text, i))
	}
	member := p.elem.member(i)
	return newPointer(in, p.address+uintptr(member.offset), member.cType, p.stride)
}
