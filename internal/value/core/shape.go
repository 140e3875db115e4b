package core

import (
	"math/bits"
	"slices"
	"unsafe"
)

// maxCount bounds element counts and axis lengths, so that sizes in bits cannot overflow.
const maxCount = 1 << 53

// Product returns the number of elements in an array of this shape, whose
// lengths are not negative. It fails if there are too many.
func Product(shape []int) int {
	if len(shape) == 1 {
		return shape[0]
	}
	return product(shape)
}

func product(shape []int) int {
	if len(shape) == 2 && uint(shape[0]|shape[1]) < 1<<26 {
		return shape[0] * shape[1]
	}
	n := uint64(1)
	for _, length := range shape {
		hi, lo := bits.Mul64(n, uint64(length))
		if n = lo; hi != 0 || lo > maxCount {
			if slices.Contains(shape, 0) {
				return 0
			}
			panic(Errorf("out of memory: an array of shape %s is too large", ShapeText(shape)))
		}
	}
	return int(n)
}

// CellCount returns the number of elements in a major cell of a, whose rank is at least 1.
func (a *Array) CellCount() int {
	if a.rank <= 1 {
		return 1
	}
	return a.cellCount()
}

func (a *Array) cellCount() int {
	if a.rank == 2 {
		return a.Shape()[1]
	}
	return product(a.Shape()[1:])
}

// SameShape reports whether a and b have one shape.
func SameShape(a, b *Array) bool {
	return a.n == b.n && a.rank == b.rank && (a.rank <= 1 || a.shape == b.shape || slices.Equal(a.Shape(), b.Shape()))
}

// SharesShape is SameShape, but quicker, and may miss that two arrays of rank 2 or more agree.
func SharesShape(a, b *Array) bool {
	return a.n == b.n && a.rank == b.rank && (a.rank <= 1 || a.shape == b.shape)
}

// SetShapeOf gives a, which nobody else holds, the shape of b. Their counts are equal.
func (a *Array) SetShapeOf(b *Array) {
	if a.rank = b.rank; b.rank > 1 {
		a.shape = b.shape
	}
}

// Flatten makes a, which nobody else holds, a list.
func (a *Array) Flatten() { a.rank = 1 }

// SetShape gives a, which nobody else holds, a copy of shape, whose product is a's count.
func (in *Instance) SetShape(a *Array, shape ...int) {
	switch len(shape) {
	case 0, 1:
		a.rank = uint8(len(shape))
	case 2:
		in.SetTable(a, shape[0], shape[1])
	default:
		in.setLength(a, shape[0], shape[1:])
	}
}

// SetLength is SetShape with the shape n∾cell.
func (in *Instance) SetLength(a *Array, n int, cell []int) {
	if len(cell) == 1 {
		in.SetTable(a, n, cell[0])
	} else {
		in.setLength(a, n, cell)
	}
}

// SetTable is SetShape with the shape m‿n.
func (in *Instance) SetTable(a *Array, m, n int) {
	slot := &in.tables[uint8(m+37*n)]
	if s := *slot; s == nil || *s != [...]int{m, n} {
		*slot = &[...]int{m, n}
	}
	a.rank, a.shape = 2, &(*slot)[0]
}

func (in *Instance) setLength(a *Array, n int, cell []int) {
	if len(cell) == 0 {
		a.rank = 1
		return
	}
	h := uint(n)
	for _, length := range cell {
		h = h*31 + uint(length)
	}
	if s := in.shapes[h%uint(len(in.shapes))]; len(s) == 1+len(cell) && s[0] == n && slices.Equal(s[1:], cell) {
		a.rank, a.shape = uint8(len(s)), &s[0]
		return
	}
	in.SetShapeJoined(a, []int{n}, cell)
}

// SetShapeJoined is SetShape with the shape frame∾cell.
func (in *Instance) SetShapeJoined(a *Array, frame, cell []int) {
	rank := len(frame) + len(cell)
	switch {
	case rank > MaxRank:
		panic(Errorf("rank %d is above the limit of %d", rank, MaxRank))
	case rank > 2:
		a.shape = in.internShape(frame, cell)
	case len(frame) == 2:
		in.SetTable(a, frame[0], frame[1])
	case len(cell) == 2:
		in.SetTable(a, cell[0], cell[1])
	case rank == 2:
		in.SetTable(a, frame[0], cell[0])
	}
	a.rank = uint8(rank)
}

// internShape finds frame∾cell among the recent shapes, so that loops allocate none.
func (in *Instance) internShape(frame, cell []int) *int {
	h := uint(0)
	for _, n := range frame {
		h = h*31 + uint(n)
	}
	for _, n := range cell {
		h = h*31 + uint(n)
	}
	slot := &in.shapes[h%uint(len(in.shapes))]
	s := *slot
	if len(s) != len(frame)+len(cell) || !slices.Equal(s[:len(frame)], frame) || !slices.Equal(s[len(frame):], cell) {
		s = make([]int, len(frame)+len(cell))
		copy(s[copy(s, frame):], cell)
		*slot = s
	}
	return unsafe.SliceData(s)
}

// setCellShape gives a the shape of a rank-k cell of b.
func (a *Array) setCellShape(b *Array, k int) {
	if a.rank = uint8(k); k > 1 {
		a.shape = &b.Shape()[b.Rank()-k]
	}
}

// SetCellShape gives a, which nobody else holds, the shape cell. That is the end of an array's Shape, so it can be shared.
func (a *Array) SetCellShape(cell []int) {
	if a.rank = uint8(len(cell)); len(cell) > 1 {
		a.shape = &cell[0]
	}
}
