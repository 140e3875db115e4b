package core

// One element, for compiled code that knows what it is. The index is not checked.
// Where a method takes its rare case as a parameter, that is because Go then counts the call as cheap, and inlines the rest.

import (
	"math"
	"unsafe"
)

// TableShape is Shape for an array of rank 2.
func (a *Array) TableShape() *[2]int { return (*[2]int)(unsafe.Pointer(a.shape)) }

// BoolAt is At for an array whose elements are 0 and 1.
func (a *Array) BoolAt(i int) bool { return a.boolAt(i, (*Array).isOneAt) }

func (a *Array) boolAt(i int, otherwise func(*Array, int) bool) bool {
	if a.typ == Bit {
		return *(*uint64)(unsafe.Add(a.data, i>>6<<3))>>(i&63)&1 != 0
	}
	return otherwise(a, i)
}

func (a *Array) isOneAt(i int) bool { return a.At(i).n != 0 }

// CharAt is At for an array whose elements are characters.
func (a *Array) CharAt(i int) Value { return a.charAt(i, (*Array).At) }

func (a *Array) charAt(i int, otherwise func(*Array, int) Value) Value {
	if a.typ == C8 {
		return Value{unsafe.Pointer(&markers.char), float64(*(*uint8)(unsafe.Add(a.data, i)))}
	}
	return otherwise(a, i)
}

// StoreFloat is SetNum if a is WritableByHolder, and reports whether it wrote.
func (a *Array) StoreFloat(i int, f float64) bool { return a.WritableByHolder() && a.SetNum(i, f) }

// StoreInt is StoreFloat for an integer that a double can hold.
func (a *Array) StoreInt(i, n int) bool {
	switch t := a.typ; {
	case !a.WritableByHolder():
		return false
	case t == I32 && n == int(int32(n)):
		*(*int32)(unsafe.Add(a.data, i*4)) = int32(n)
	case t == I16 && n == int(int16(n)):
		*(*int16)(unsafe.Add(a.data, i*2)) = int16(n)
	case t == I8 && n == int(int8(n)):
		*(*int8)(unsafe.Add(a.data, i)) = int8(n)
	default:
		return a.SetNum(i, float64(n))
	}
	return true
}

// StoreBool is StoreInt for 0 or 1.
func (a *Array) StoreBool(i int, b bool) bool {
	n := 0
	if b {
		n = 1
	}
	if a.typ != Bit || !a.WritableByHolder() {
		return a.StoreInt(i, n)
	}
	word := (*uint64)(unsafe.Add(a.data, i>>6<<3))
	*word = *word&^(1<<(i&63)) | uint64(n)<<(i&63)
	return true
}

// Floats returns the list of a Builder from NewNumBuilder, whose type is F64.
func (b *Builder) Floats() *Array { return b.a }

// BoxedPair is List for two values that do not fit a flat type.
func (in *Instance) BoxedPair(w, x Value) Value {
	a := newFrom(&in.free[classBoxed], in, Boxed, 2, (*Instance).New)
	*(*[2]Value)(a.data) = [...]Value{w.Hold(), x.Hold()}
	return a.Value()
}

// Item returns element i of a list, or the field of a namespace.
func (v Value) Item(i int, name Name) Value { return v.item(i, name, Value.anyItem) }

func (v Value) item(i int, name Name, otherwise func(Value, int, Name) Value) Value {
	if a := v.Array(); a.kind == kindArray && a.class == classBoxed {
		return *(*Value)(unsafe.Add(a.data, i*16))
	}
	return otherwise(v, i, name)
}

func (v Value) anyItem(i int, name Name) Value {
	if v.IsArray() {
		return v.Array().At(i)
	}
	return v.Field(name)
}

// HasOp reports whether v, an object, is its Object's Value number i.
func (v Value) HasOp(i int) bool {
	return math.Float64bits(v.n) == uint64(i)*uint64(unsafe.Sizeof(Op{}))
}
