package core

import (
	"math/bits"
	"strings"
	"unsafe"
)

// Size classes. Small arrays are one allocation with the header. Large ones have
// four classes for each doubling of their storage, from 512 bytes.
const (
	classView       = 0
	classPacked     = 1
	classPieces     = 2
	classFlat       = 3
	classBoxed      = classFlat + 5
	classLarge      = classBoxed + 5
	largeClasses    = 4 * 30
	classLargeBoxed = classLarge + largeClasses
	classCount      = classLargeBoxed + largeClasses

	headerSize     = unsafe.Sizeof(Array{})
	maxSmallBytes  = 456
	maxSmallValues = 28
)

// smallBytes is the storage in each small class. With the header, each fills one of Go's own classes.
var smallBytes = [classLarge]int{0, 0, 0, 8, 24, 72, 200, maxSmallBytes, 2 * 16, 4 * 16, 8 * 16, 16 * 16, maxSmallValues * 16}

// boxedClasses has the small class for each number of Values.
const boxedClasses = "\x08\x08\x08\x09\x09\x0a\x0a\x0a\x0a\x0b\x0b\x0b\x0b\x0b\x0b\x0b\x0b\x0c\x0c\x0c\x0c\x0c\x0c\x0c\x0c\x0c\x0c\x0c\x0c"

type small[S any] struct {
	Array
	//lint:ignore U1000 it is reached through data
	storage S
}

type large struct {
	Array
	storage unsafe.Pointer
}

// New returns an unheld list of n elements. Flat elements are garbage. Boxed
// ones are arbitrary atoms, and the array has no fill. It fails with a BQN
// error if there is no room.
func (in *Instance) New(t Type, n int) *Array {
	// Branches choose the list, and not a table, so that the processor need not wait for t and n.
	var list *freeList
	switch size := uint(n) << (t.LogBits() & 7); {
	case uint(n) > maxSmallBytes*8:
		return in.newLarge(t, n)
	case t == Boxed:
		if n > maxSmallValues {
			return in.newLarge(t, n)
		}
		list = &in.free[boxedClasses[n]]
	case size <= 8*8:
		list = &in.free[classFlat]
	case size <= 24*8:
		list = &in.free[classFlat+1]
	case size <= 72*8:
		list = &in.free[classFlat+2]
	case size <= 200*8:
		list = &in.free[classFlat+3]
	case size <= maxSmallBytes*8:
		list = &in.free[classFlat+4]
	default:
		return in.newLarge(t, n)
	}
	a := list.head
	if a == nil {
		a = in.newSmall(int((uintptr(unsafe.Pointer(list)) - uintptr(unsafe.Pointer(&in.free))) / unsafe.Sizeof(*list)))
	} else {
		list.head, a.owner = a.owner, nil // a stale link would keep the next array alive, and all that it comes to hold
	}
	a.typ, a.rank, a.marks, a.refs, a.n = t, 1, 0, 0, n
	if poison {
		a.scribble()
	}
	return a
}

// NewRoom is New with storage for at least room elements, for kernels that write
// past their result and for lists that will grow.
func (in *Instance) NewRoom(t Type, n, room int) *Array {
	a := in.New(t, max(n, room))
	a.n = n
	return a
}

// NewShaped is New with a shape.
func (in *Instance) NewShaped(t Type, shape ...int) *Array {
	a := in.New(t, Product(shape))
	in.SetShape(a, shape...)
	return a
}

// NewLike is New with the shape of b.
func (in *Instance) NewLike(t Type, b *Array) *Array {
	a := in.New(t, b.n)
	a.SetShapeOf(b)
	return a
}

func (in *Instance) newSmall(class int) *Array {
	in.charge(int(headerSize) + smallBytes[class])
	var a *Array
	switch class {
	case classView:
		return &Array{kind: kindArray}
	case classFlat:
		a = &new(small[[1]uint64]).Array
	case classFlat + 1:
		a = &new(small[[3]uint64]).Array
	case classFlat + 2:
		a = &new(small[[9]uint64]).Array
	case classFlat + 3:
		a = &new(small[[25]uint64]).Array
	case classFlat + 4:
		a = &new(small[[maxSmallBytes / 8]uint64]).Array
	case classBoxed:
		a = &new(small[[2]Value]).Array
	case classBoxed + 1:
		a = &new(small[[4]Value]).Array
	case classBoxed + 2:
		a = &new(small[[8]Value]).Array
	case classBoxed + 3:
		a = &new(small[[16]Value]).Array
	default:
		a = &new(small[[maxSmallValues]Value]).Array
	}
	a.kind, a.class = kindArray, uint8(class)
	a.data = a.storage()
	in.Track(unsafe.Pointer(a), int(headerSize)+smallBytes[class])
	return a
}

// largeStep returns the least k such that largeBytes(k) is at least size.
func largeStep(size int) int {
	if size <= 512 {
		return 0
	}
	shift := bits.Len(uint(size-1)) - 3
	return 4*(shift-7) + (size-1)>>shift - 3
}

func largeBytes(step int) int { return (4 + step&3) << (7 + step>>2) }

func (in *Instance) newLarge(t Type, n int) *Array {
	in.Poll()
	step := largeStep(byteSize(t, n))
	if uint(n) > maxCount || step >= largeClasses-2 {
		panic(tooLarge(float64(uint(n)) * float64(int(1)<<t.LogBits()) / 8))
	}
	class := classLarge + step
	if t == Boxed {
		class = classLargeBoxed + step
	}
	a := in.popLarge(class)
	if a == nil {
		size := largeBytes(step)
		in.makeRoom(size)
		l := &large{Array: Array{kind: kindArray, class: uint8(class)}}
		if t == Boxed {
			l.storage = unsafe.Pointer(unsafe.SliceData(make([]Value, size/16)))
		} else {
			l.storage = unzeroed(size)
		}
		if in.guest == nil { // the advice would outlast the array, on the host's heap
			adviseLarge(l.storage, byteSize(t, n))
		}
		l.data = l.storage
		a = &l.Array
		in.Track(unsafe.Pointer(a), size)
	}
	a.typ, a.rank, a.marks, a.refs, a.n = t, 1, 0, 0, n
	if poison {
		a.scribble()
	}
	return a
}

// unzeroed allocates memory without clearing it, which only strings.Builder offers.
func unzeroed(size int) unsafe.Pointer {
	var b strings.Builder
	b.Grow(size)
	b.WriteByte(0)
	return unsafe.Pointer(unsafe.StringData(b.String()))
}

// newView returns a list header over data, which the caller keeps alive.
func (in *Instance) newView(t Type, n int, data unsafe.Pointer, owner *Array) *Array {
	list := &in.free[classView]
	a := list.head
	if a == nil {
		a = in.newSmall(classView)
	} else {
		list.head = a.owner
	}
	a.typ, a.rank, a.marks, a.refs, a.n, a.data, a.owner = t, 1, 0, 0, n, data, owner
	return a
}

// Foreign returns a C8 list over memory that is never written, such as a mapped file.
func (in *Instance) Foreign(data []byte) *Array {
	if len(data) == 0 {
		return in.New(C8, 0)
	}
	return in.newView(C8, len(data), unsafe.Pointer(&data[0]), nil)
}

// storage returns the start of the memory that a, which is not a view, owns.
// Dropping elements from the front moves a.data past it.
func (a *Array) storage() unsafe.Pointer {
	if a.class < classLarge {
		return unsafe.Add(unsafe.Pointer(a), headerSize)
	}
	return (*large)(unsafe.Pointer(a)).storage
}

func classBytes(class int) int {
	switch {
	case class < classLarge:
		return smallBytes[class]
	case class < classLargeBoxed:
		return largeBytes(class - classLarge)
	}
	return largeBytes(class - classLargeBoxed)
}

// Room returns how many elements a, which is neither a view nor packed, has storage for.
func (a *Array) Room() int {
	size := classBytes(int(a.class)) - int(uintptr(a.data)-uintptr(a.storage()))
	return size &^ 7 << 3 >> a.typ.LogBits()
}

func (a *Array) scribble() {
	if a.typ == Boxed {
		for i := range a.Values() {
			a.Values()[i] = Num(-0x5a5a5a5a.5p0)
		}
		return
	}
	data := unsafe.Slice((*byte)(a.data), byteSize(a.typ, a.Room()))
	for i := range data {
		data[i] = 0xa5
	}
}
