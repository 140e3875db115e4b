package elem

import (
	"math"
	"unsafe"
)

// Number is a type of stored element.
type Number interface {
	int8 | int16 | int32 | uint8 | uint16 | uint32 | float64
}

type element interface{ Number | uint64 }

// Data is the start of some elements, or a scalar. Whoever uses it supplies the length.
type Data struct {
	p    *byte
	Num  float64 // a scalar's value
	Type Type
}

// Address is where some elements start, for those who keep their type apart.
type Address struct{ p *byte }

// Address returns where d, which is not a scalar, starts.
func (d Data) Address() Address { return Address{d.p} }

// As returns the elements of type t at a.
func (a Address) As(t Type) Data { return Data{p: a.p, Type: t} }

// Skip skips some 8-byte words.
func (a Address) Skip(words uint) Address {
	return Address{(*byte)(unsafe.Add(unsafe.Pointer(a.p), 8*words))}
}

// None is the left operand of a monadic operation.
var None = Data{Type: Scalar}

// At returns the elements that start at p.
func At(t Type, p unsafe.Pointer) Data { return Data{p: (*byte)(p), Type: t} }

// Of returns the elements of s.
func Of[T element](s []T) Data { return At(typeOf[T](), unsafe.Pointer(unsafe.SliceData(s))) }

func pointTo(t Type, word *uint64) Data { return At(t, unsafe.Pointer(word)) }

// Bits returns the bits of words.
func Bits(words []uint64) Data { return Of(words).As(Bit) }

// Num returns the scalar f.
func Num(f float64) Data { return Data{Num: f, Type: Scalar} }

// Pattern returns the scalar for an operation that wraps, which uses its low bits.
func Pattern(bits uint64) Data { return Num(math.Float64frombits(bits)) }

// As returns d's memory as elements of another type.
func (d Data) As(t Type) Data { return Data{d.p, d.Num, t} }

// From skips i elements, and at least one is left. Bits are skipped by whole words.
func (d Data) From(i int) Data {
	if d.Type == Bit {
		return Data{p: (*byte)(unsafe.Add(unsafe.Pointer(d.p), i>>3))}
	}
	return Data{(*byte)(unsafe.Add(unsafe.Pointer(d.p), i*d.Type.Size())), d.Num, d.Type}
}

// Get returns element i.
func (d Data) Get(i int) float64 {
	switch d.Type {
	case F64:
		return *index[float64](d, i)
	case I32, U32:
		return float64(*index[int32](d, i))
	case I16:
		return float64(*index[int16](d, i))
	case I8:
		return float64(*index[int8](d, i))
	case U8:
		return float64(*index[uint8](d, i))
	case U16:
		return float64(*index[uint16](d, i))
	case Bit:
		return float64(*index[uint8](d, i>>3) >> (i & 7) & 1)
	}
	return d.Num
}

// Word returns the first 64 booleans.
func (d Data) Word() uint64 {
	if d.p == nil {
		return -uint64(int64(d.Num))
	}
	return *(*uint64)(unsafe.Pointer(d.p))
}

// SetWord sets the first 64 booleans.
func (d Data) SetWord(word uint64) { *(*uint64)(unsafe.Pointer(d.p)) = word }

// Bytes returns the storage of n elements.
func (d Data) Bytes(n int) []byte { return slice[byte](d, (n<<d.Type.LogBits()+7)>>3) }

func index[T element](d Data, i int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(d.p), uintptr(i)*unsafe.Sizeof(T(0))))
}

func slice[T element](d Data, n int) []T { return unsafe.Slice((*T)(unsafe.Pointer(d.p)), n) }

// rowsOf returns the start of s as n arrays of its elements.
func rowsOf[Row any, T element](s []T, n int) []Row {
	return unsafe.Slice((*Row)(unsafe.Pointer(unsafe.SliceData(s))), n)
}

// rowAt returns the array that starts some bytes into d.
func rowAt[Row any](d Data, offset int) *Row { return (*Row)(unsafe.Add(unsafe.Pointer(d.p), offset)) }

// Words returns the storage of this many booleans.
func (d Data) Words(bits int) []uint64 { return slice[uint64](d, (bits+63)>>6) }

// typeOf folds to a constant.
func typeOf[T element]() Type {
	var zero T
	size := unsafe.Sizeof(zero)
	switch {
	case (zero+1)/2 != 0:
		return F64
	case zero-1 < 0:
		return I8 + Type(size>>1)
	case size == 8:
		return U64
	}
	return U8 + Type(size>>1)
}

func sizeOf[T element]() int { return int(unsafe.Sizeof(T(0))) }

// operand lets one portable loop read either elements or copies of a scalar.
type operand[T element] struct {
	p    unsafe.Pointer
	step uintptr
}

// operandOf reads d, or if that is a scalar, copies of value.
func operandOf[T element](d Data, value T, copies *[8]T) operand[T] {
	if d.Type != Scalar {
		return operand[T]{unsafe.Pointer(d.p), unsafe.Sizeof(value)}
	}
	*copies = [...]T{value, value, value, value, value, value, value, value}
	return operand[T]{unsafe.Pointer(copies), 0}
}

// walk returns the elements of s as an operand.
func walk[T, S element](s []S) operand[T] {
	return operand[T]{unsafe.Pointer(unsafe.SliceData(s)), unsafe.Sizeof(T(0))}
}

func (o operand[T]) at(i int) T { return *(*T)(unsafe.Add(o.p, uintptr(i)*o.step)) }

func (o operand[T]) one() *T { return (*T)(o.p) }

func (o operand[T]) two() *[2]T { return (*[2]T)(o.p) }

func (o operand[T]) four() *[4]T { return (*[4]T)(o.p) }

func (o operand[T]) eight() *[8]T { return (*[8]T)(o.p) }

// skip moves past n elements. Go compiles a loop over moving pointers to half the instructions of one
// over an index. The collector must not meet one that is past the end, so no call may follow while it is live.
func (o operand[T]) skip(n int) operand[T] {
	return operand[T]{unsafe.Add(o.p, uintptr(n)*o.step), o.step}
}
