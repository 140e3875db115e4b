package core

import (
	"math/bits"
	"reflect"
	"unsafe"
)

// Frame is an Object followed by variables, for scopes that have no Go struct
// of their own: evaluated code and system namespaces.
type Frame struct {
	Object
	Parent *Frame
	// Size counts the variables. Depth is the evaluator's, for the call that a Transient frame belongs to.
	Size, Depth int32
}

type sizedFrame[S any] struct {
	Frame
	//lint:ignore U1000 it is reached by offset
	variables S
}

// FrameOffset returns the Field.Offset of a Frame's variable i.
func FrameOffset(i int) uint32 {
	return uint32(unsafe.Sizeof(Frame{}) + uintptr(i)*unsafe.Sizeof(Value{}))
}

// Variable returns f's variable i. The index is not checked.
func (f *Frame) Variable(i int) *Value {
	return (*Value)(unsafe.Add(unsafe.Pointer(f), FrameOffset(i)))
}

// NewFrame returns a frame with at least n variables, all 0.
func NewFrame(ops *Op, parent *Frame, n int) *Frame {
	var f *Frame
	switch {
	case n <= 2:
		f = &new(sizedFrame[[2]Value]).Frame
	case n <= 4:
		f = &new(sizedFrame[[4]Value]).Frame
	case n <= 8:
		f = &new(sizedFrame[[8]Value]).Frame
	case n <= 16:
		f = &new(sizedFrame[[16]Value]).Frame
	case n <= 32:
		f = &new(sizedFrame[[32]Value]).Frame
	case n <= 128:
		f = &new(sizedFrame[[128]Value]).Frame
	default:
		f = (*Frame)(reflect.New(reflect.StructOf([]reflect.StructField{
			{Name: "Header", Type: reflect.TypeFor[Frame]()},
			{Name: "Variables", Type: reflect.ArrayOf(1<<bits.Len(uint(n-1)), reflect.TypeFor[Value]())},
		})).UnsafePointer())
	}
	f.Object, f.Parent, f.Size = NewObject(ops), parent, int32(n)
	return f
}

// NewFrame is the function NewFrame with no parent, and counts the memory.
func (in *Instance) NewFrame(ops *Op, n int) *Frame {
	f := NewFrame(ops, nil, n)
	in.CountObject(&f.Object, int(FrameOffset(n)))
	return f
}
