// Package guard gives the kernels' tests memory that lies against a page that
// faults, so that reading past a slice is caught as surely as a wrong result.
package guard

import (
	"math/rand/v2"
	"unsafe"
)

type number interface {
	uint8 | uint16 | uint32 | uint64 | int8 | int16 | int32 | float64
}

const (
	// page is a multiple of the page size on every target.
	page = 1 << 16
	// Turns is how many calls of Make a slice outlasts.
	Turns = 512
)

var (
	areas  [Turns][]byte
	turn   int
	choice = rand.New(rand.NewPCG(1, 2))
)

// Make returns n zeros. Half the time they end at a guard, so that their alignment varies with their length.
// Otherwise they start at one, or a few elements after it. Those too large for a page have no guard.
// It is not for concurrent use.
func Make[T number](n int) []T {
	size := n * int(unsafe.Sizeof(T(0)))
	if size == 0 || size > page {
		return make([]T, n)
	}
	if turn = (turn + 1) % Turns; areas[turn] == nil {
		areas[turn] = Pages(page)
	}
	memory := areas[turn][page-size:]
	switch choice.IntN(4) {
	case 0:
		memory = areas[turn][:size]
	case 1:
		memory = areas[turn][min(page-size, choice.IntN(64)*size/n):][:size]
	}
	clear(memory)
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), n)
}

// Clone is Make with a copy of s.
func Clone[T number](s []T) []T {
	return append(Make[T](len(s))[:0], s...)
}
