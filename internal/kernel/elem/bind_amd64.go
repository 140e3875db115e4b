package elem

import (
	"bytes"
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/kernel"
)

// Routine is an assembly kernel: four times its number, plus flags for enter. Zero is none.
type Routine uint16

const wideForm = 2

// Lookup returns the kernel that takes these very types, if there is one.
func Lookup(op Op, dst, w, x Type) Routine {
	k := routines[Slot(op, dst, w, x)]
	if kernel.CPU == kernel.Portable {
		return 0
	}
	return Routine(k)
}

// Short is Apply with AVX2 and the least overhead, for at most 2⋆16 elements.
// Mod and Exp may stop short of an F64 result.
func (k Routine) Short(dst, w, x Data, n int) int { return enter(k, dst.p, w.p, x.p, w.Num, x.Num, n) }

// enter runs a kernel. Bit 0 of routine swaps the operands, and bit 1 selects AVX-512.
//
//go:noescape
func enter(routine Routine, dst, w, x *byte, wNum, xNum float64, n int) int

// Call is Short, but with AVX-512 if that is better.
func (k Routine) Call(dst, w, x Data, n int) int {
	if !IsShort(n) && k.trusted(dst, w, x) {
		k |= wideForm
	}
	return k.Short(dst, w, x, n)
}

// verdicts has, for each kernel, whether its AVX-512 form has matched its AVX2 form.
var verdicts [routineCount]atomic.Int32

const (
	untried = iota
	matched
	differed
)

// trusted compares k's two forms the first time that it is called, on the start
// of these operands and on noise, so that a faulty AVX-512 form is never used.
func (k Routine) trusted(dst, w, x Data) bool {
	verdict := &verdicts[k>>2]
	if verdict.Load() == untried {
		if k.formsAgree(dst, w, x) && k.formsAgreeOnNoise(dst, w, x) {
			verdict.CompareAndSwap(untried, matched)
		} else {
			verdict.Store(differed)
		}
	}
	return verdict.Load() == matched
}

// trialCount is long enough for a kernel's main loop, and leaves a tail.
const trialCount = wideFrom - 3

func (k Routine) formsAgree(dst, w, x Data) bool {
	var narrow, wide [wideFrom]uint64
	op := routineOps[k>>2]
	size := func(n int) int { return n << dst.Type.LogBits() >> 3 }
	switch {
	case op == Tile:
		size = func(int) int { return 8 * TileRows * TileColumns }
	case op >= SumOf && op <= FractionsOf:
		size = func(int) int { return 16 }
	}
	if op >= RowsAdd { // these add to the result
		copy(slice[byte](Of(narrow[:]), 8*wideFrom), slice[byte](dst, size(trialCount)))
		wide = narrow
	}
	a, b := k.Short(Of(narrow[:]), w, x, trialCount), (k|wideForm).Short(Of(wide[:]), w, x, trialCount)
	common := size(min(a, b))
	return (a == trialCount) == (b == trialCount) && bytes.Equal(slice[byte](Of(narrow[:]), common), slice[byte](Of(wide[:]), common))
}

// formsAgreeOnNoise tries the kernels that take any values, on small ones and then on some that overflow.
func (k Routine) formsAgreeOnNoise(dst, w, x Data) bool {
	if routineOps[k>>2] >= Copy {
		return true
	}
	var rooms [2][wideFrom]uint64
	operands, seed := [...]Data{w, x}, uint32(1)
	for _, bits := range [...]uint{4, 32} {
		for i, d := range operands {
			if d.Type != Scalar {
				operands[i] = pointTo(d.Type, &rooms[i][0])
				fillWithNoise(operands[i], bits, &seed)
			}
		}
		if !k.formsAgree(dst, operands[0], operands[1]) {
			return false
		}
	}
	return true
}

func fillWithNoise(d Data, bits uint, seed *uint32) {
	if d.Type == Bit {
		d, bits = d.As(I8), 8
	}
	var values [wideFrom]int32
	for i := range values {
		*seed = *seed*1664525 + 1013904223
		values[i] = int32(*seed) >> (32 - min(bits, 1<<d.Type.LogBits()))
	}
	convert(d, Of(values[:]), wideFrom)
}
