// Package move holds the kernels that rearrange data without computing on it.
//
// Flat data is passed as bytes with the size of a cell, so one kernel serves
// every type, and a short row moves as if it were one element. Sizes 1, 2, 4
// and 8 have loops of their own. Bits are passed as words, bit i in bit i%64 of
// word i/64; those past the stated length are garbage, on input and on output.
//
// Each kernel runs its AVX2 or NEON form over as many whole steps as are safe,
// then finishes with its portable form. Those that gain by it have an AVX-512
// form, which does its own edges. None reads or writes outside its slices' capacity.
package move

import (
	"runtime"
	"sync"
	"unsafe"

	"github.com/bqnc/bqnc/internal/kernel"
)

//go:generate go run ./gen -out kernels_amd64.s -stubs kernels_amd64.go -pkg move
//go:generate go run ./gen/arm64

// Index is a type that holds indices or counts. Those in a float64 are integers.
type Index interface {
	int8 | int16 | int32 | float64
}

// unit is a cell of 1, 2, 4 or 8 bytes.
type unit interface {
	uint8 | uint16 | uint32 | uint64
}

// piece bounds the steps in one call of assembly, which cannot be pre-empted.
const piece = 1 << 16

// vector reports whether to use the kernels named ...Vector, which have AVX2 and NEON forms.
func vector() bool { return kernel.HasVectors && kernel.CPU > kernel.Portable }

func avx2() bool { return runtime.GOARCH == "amd64" && kernel.CPU >= kernel.AVX2 }

func neon() bool { return runtime.GOARCH == "arm64" && kernel.CPU == kernel.NEON }

func wide() bool { return runtime.GOARCH == "amd64" && kernel.CPU == kernel.AVX512 }

var deposit struct {
	sync.Once
	fast bool
}

// fastDeposit reports whether to use PEXT and PDEP, which AMD microcoded before Zen 3.
func fastDeposit() bool {
	if !avx2() {
		return false
	}
	deposit.Do(func() {
		const amd, hygon, zen3 = 0x68747541, 0x6f677948, 0x19 // "Auth", "Hygo"
		vendor, version := signature()
		deposit.fast = vendor != amd && vendor != hygon || version>>8&15+version>>20&255 >= zen3
	})
	return deposit.fast
}

// IsUnit reports whether a size above 0 is one of those with loops of their own.
func IsUnit(size int) bool { return size <= 8 && size&(size-1) == 0 }

func sizeOf[T any]() int {
	var t T
	return int(unsafe.Sizeof(t))
}

// as returns the memory of s as elements of another type.
func as[D, S any](s []S) []D {
	return unsafe.Slice((*D)(unsafe.Pointer(unsafe.SliceData(s))), uint(len(s)*sizeOf[S]())/uint(sizeOf[D]()))
}

// cell returns the T at a byte offset in s, unchecked.
func cell[T any](s []byte, offset int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), offset))
}

// share calls do on parts of the range up to n that start at multiples of align,
// on several workers if each would have grain or more.
func share(n, grain, align int, do func(from, to int)) {
	part := (grain/4 + align) / align * align
	kernel.Parallel(kernel.Workers(n, grain), (n+part-1)/part, func(_, task int) {
		do(task*part, min(n, task*part+part))
	})
}
