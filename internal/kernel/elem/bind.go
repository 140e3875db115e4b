//go:build amd64 || arm64

package elem

import "github.com/bqnc/bqnc/internal/kernel"

// Routine is an assembly kernel: four times its number, plus flags for enter. Zero is none.
type Routine uint32

// Lookup returns the kernel that takes these very types, if there is one.
func Lookup(op Op, dst, w, x Type) Routine {
	k := routines[Slot(op, dst, w, x)]
	if kernel.CPU == kernel.Portable {
		return 0
	}
	return Routine(k)
}

// Call is Apply with the least overhead, for at most 2⋆16 elements.
// An op that Stops may fall short of an F64 result.
func (k Routine) Call(dst, w, x Data, n int) int {
	return enter(k|Routine(kernel.CPU&kernel.AVX512), dst.p, w.p, x.p, w.Num, x.Num, n)
}

// At is Call with the value of whichever operand is a scalar given apart. That one's address is ignored.
func (k Routine) At(dst, w, x Address, scalar float64, n int) int {
	return enter(k|Routine(kernel.CPU&kernel.AVX512), dst.p, w.p, x.p, scalar, scalar, n)
}

// enter runs a kernel. Bit 0 of routine swaps the operands, and bit 1 selects AVX-512.
//
//go:noescape
func enter(routine Routine, dst, w, x *byte, wNum, xNum float64, n int) int
