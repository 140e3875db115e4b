package core

import (
	"unsafe"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// MaxRank is the largest rank that an array can have.
const MaxRank = 255

// Array is a BQN array. Small ones have their elements right after this header.
// Storage that an array owns is a whole number of 8-byte words.
type Array struct {
	kind  kind
	rank  uint8
	marks uint8 // a fillKind and an Order
	class uint8 // the size class of the storage; below classFlat if it has none
	typ   Type
	refs  int64 // an upper bound on stored references; negative once freed
	n     int
	data  unsafe.Pointer
	shape *int   // for rank 2 and up; never written, so arrays share it
	owner *Array // the array that a view looks into; the slots of a packed one; the next in a free list
	fill  *Array // for fillLike
}

// Element is a Go type that arrays store: uint64 for words of bits, and the
// unsigned types for characters.
type Element interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64 | float64 | Value
}

// sliceAt is unsafe.Slice without its checks, which cost more than most uses of the slice.
func sliceAt[T any](p unsafe.Pointer, n int) []T {
	header := struct {
		p        unsafe.Pointer
		len, cap int
	}{p, n, n}
	return *(*[]T)(unsafe.Pointer(&header))
}

// Value returns a as a Value.
func (a *Array) Value() Value { return Value{p: unsafe.Pointer(a)} }

// Type returns how a stores its elements.
func (a *Array) Type() Type { return a.typ }

// Rank returns =a.
func (a *Array) Rank() int { return int(a.rank) }

// Count returns the number of elements.
func (a *Array) Count() int { return a.n }

// Len returns ≠a.
func (a *Array) Len() int {
	if a.rank > 1 {
		return *a.shape
	}
	return a.n
}

// Shape returns ≢a. It must not be written, and is valid until a is changed or dropped.
func (a *Array) Shape() []int {
	if a.rank > 1 {
		return sliceAt[int](unsafe.Pointer(a.shape), int(a.rank))
	}
	return sliceAt[int](unsafe.Pointer(&a.n), int(a.rank))
}

// Data returns a's elements. T has the width of a's type, which is not Bit.
func Data[T Element](a *Array) []T { return elements[T](a, (*Array).unpack) }

// elements takes unpack as a parameter because Go then counts the call as cheap, and inlines the rest.
func elements[T Element](a *Array, unpack func(*Array)) []T {
	if unsafe.Sizeof(*new(T)) == unsafe.Sizeof(Value{}) && a.data == nil {
		unpack(a)
	}
	return sliceAt[T](a.data, a.n)
}

// Cast returns the memory of s as elements of another flat type.
func Cast[D, S Element](s []S) []D {
	var d D
	var e S
	return unsafe.Slice((*D)(unsafe.Pointer(unsafe.SliceData(s))), uintptr(len(s))*unsafe.Sizeof(e)/unsafe.Sizeof(d))
}

func (a *Array) Words() []uint64     { return sliceAt[uint64](a.data, (a.n+63)>>6) }
func (a *Array) Int8s() []int8       { return sliceAt[int8](a.data, a.n) }
func (a *Array) Int16s() []int16     { return sliceAt[int16](a.data, a.n) }
func (a *Array) Int32s() []int32     { return sliceAt[int32](a.data, a.n) }
func (a *Array) Float64s() []float64 { return sliceAt[float64](a.data, a.n) }
func (a *Array) Uint8s() []uint8     { return sliceAt[uint8](a.data, a.n) }
func (a *Array) Uint16s() []uint16   { return sliceAt[uint16](a.data, a.n) }
func (a *Array) Uint32s() []uint32   { return sliceAt[uint32](a.data, a.n) }

// Values returns the elements of a Boxed array, which it unpacks if need be.
func (a *Array) Values() []Value { return elements[Value](a, (*Array).unpack) }

// Bytes returns the storage of a flat array, of any type.
func (a *Array) Bytes() []byte { return sliceAt[byte](a.data, byteSize(a.typ, a.n)) }

// StorageWords is Bytes rounded up to whole words, for an array fresh from New.
func (a *Array) StorageWords() []uint64 {
	return sliceAt[uint64](a.data, (byteSize(a.typ, a.n)+7)>>3)
}

// Flat returns the elements of a flat array, for an element-wise kernel. The two packages number types alike.
func (a *Array) Flat() elem.Data { return elem.At(elem.Type(a.typ), a.data) }

func byteSize(t Type, n int) int { return (n<<t.LogBits() + 7) >> 3 }

// At returns element i, which a still holds. The index is not checked.
func (a *Array) At(i int) Value { return a.at(i, (*Array).unboxedAt) }

func (a *Array) at(i int, otherwise func(*Array, int) Value) Value {
	if a.typ == Boxed && a.data != nil {
		return *(*Value)(unsafe.Add(a.data, i*16))
	}
	return otherwise(a, i)
}

func (a *Array) unboxedAt(i int) Value {
	switch a.typ {
	case Bit:
		return Int(int(*(*uint8)(unsafe.Add(a.data, i>>3)) >> (i & 7) & 1))
	case I8:
		return Int(int(*(*int8)(unsafe.Add(a.data, i))))
	case I16:
		return Int(int(*(*int16)(unsafe.Add(a.data, i*2))))
	case I32:
		return Int(int(*(*int32)(unsafe.Add(a.data, i*4))))
	case F64:
		return Num(*(*float64)(unsafe.Add(a.data, i*8)))
	case C8:
		return Char(rune(*(*uint8)(unsafe.Add(a.data, i))))
	case C16:
		return Char(rune(*(*uint16)(unsafe.Add(a.data, i*2))))
	case C32:
		return Char(*(*rune)(unsafe.Add(a.data, i*4)))
	}
	return a.packedAt(i)
}

// BoxedAt is At for a Boxed array.
func (a *Array) BoxedAt(i int) Value { return a.At(i) }

// IntAt is At for an array whose type IsInt.
func (a *Array) IntAt(i int) int {
	switch a.typ {
	case I32:
		return int(*(*int32)(unsafe.Add(a.data, i*4)))
	case I8:
		return int(*(*int8)(unsafe.Add(a.data, i)))
	case I16:
		return int(*(*int16)(unsafe.Add(a.data, i*2)))
	}
	return int(*(*uint8)(unsafe.Add(a.data, i>>3)) >> (i & 7) & 1)
}

// FloatAt is At for an array of numbers whose type is F64 or Boxed.
func (a *Array) FloatAt(i int) float64 {
	if a.typ == Boxed {
		i = 2*i + 1
	}
	return *(*float64)(unsafe.Add(a.data, i*8))
}

// SetNum writes f as element i if a is flat and its type can hold f. The index is not checked.
func (a *Array) SetNum(i int, f float64) bool {
	n := int32(f)
	switch t := a.typ; {
	case t == F64:
		*(*float64)(unsafe.Add(a.data, i*8)) = f
	case float64(n) != f:
		return false
	case t == I32:
		*(*int32)(unsafe.Add(a.data, i*4)) = n
	case t == I8 && n == int32(int8(n)):
		*(*int8)(unsafe.Add(a.data, i)) = int8(n)
	case t == I16 && n == int32(int16(n)):
		*(*int16)(unsafe.Add(a.data, i*2)) = int16(n)
	case t == Bit && uint32(n) <= 1:
		p := (*uint8)(unsafe.Add(a.data, i>>3))
		*p = *p&^(1<<(i&7)) | uint8(n)<<(i&7)
	default:
		return false
	}
	return true
}

// Init writes v, which a's type must be able to hold, as element i. In a Boxed
// array it holds v and does not release the old element. The index is not checked.
func (a *Array) Init(i int, v Value) {
	switch a.typ {
	case Bit:
		p := (*uint8)(unsafe.Add(a.data, i>>3))
		*p = *p&^(1<<(i&7)) | uint8(int32(v.n))<<(i&7)
	case I8, C8:
		*(*uint8)(unsafe.Add(a.data, i)) = uint8(int32(v.n))
	case I16, C16:
		*(*uint16)(unsafe.Add(a.data, i*2)) = uint16(int32(v.n))
	case I32, C32:
		*(*int32)(unsafe.Add(a.data, i*4)) = int32(v.n)
	case F64:
		*(*float64)(unsafe.Add(a.data, i*8)) = v.n
	default:
		*(*Value)(unsafe.Add(a.data, i*16)) = v.Hold()
	}
}

// Fits reports whether a's type can hold v.
func (a *Array) Fits(v Value) bool {
	t := a.typ
	if t.IsInt() {
		i := int32(v.n)
		return v.p == nil && float64(i) == v.n &&
			(t == I32 || t == I8 && i == int32(int8(i)) || t == I16 && i == int32(int16(i)) || uint32(i) <= 1)
	}
	return t == Boxed || t == F64 && v.p == nil || t != F64 && v.IsChar() && CharType(v.Char()) <= t
}

// Retype makes the storage of a Writable flat array a list of n elements of the
// flat type t. They must take no more bytes than the old ones.
func (a *Array) Retype(t Type, n int) { a.typ, a.n, a.rank = t, n, 1 }

// SetType is Retype with the shape kept.
func (a *Array) SetType(t Type) { a.typ = t }
