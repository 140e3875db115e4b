// Package kernel holds what every family of kernels shares: the instruction
// set in use and the worker pool. The kernels are in the packages below it.
//
// A kernel is a loop over flat slices that knows nothing of BQN. Each has a
// portable Go twin, and may have AVX2, AVX-512 and NEON forms written by
// generators. Assembly cannot be inlined or pre-empted, so short slices stay in
// Go and long ones are passed in bounded pieces.
package kernel

import (
	"os"
	"runtime"

	"golang.org/x/sys/cpu"
)

// Level is an instruction set that kernels may use. Each includes those before it.
type Level uint8

const (
	Portable Level = iota
	AVX2           // with BMI1, BMI2, FMA and POPCNT
	AVX512         // F, BW, DQ, VL, VBMI, VBMI2, VPOPCNTDQ and GFNI

	// NEON is arm64's one level above Portable. Every processor that Go supports has it.
	NEON = AVX2
)

// HasVectors reports whether the target has any level above Portable.
const HasVectors = runtime.GOARCH == "amd64" || runtime.GOARCH == "arm64"

// CPU is the level in use: the processor's, capped by BQNC_CPU. Only tests assign it.
var CPU = min(Supported(), capNamed(os.Getenv("BQNC_CPU")))

// Supported returns the highest level that the processor can run.
func Supported() Level {
	x := &cpu.X86
	switch {
	case runtime.GOARCH == "arm64":
		return NEON
	case !(x.HasAVX2 && x.HasBMI1 && x.HasBMI2 && x.HasFMA && x.HasPOPCNT):
		return Portable
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL &&
		x.HasAVX512VBMI && x.HasAVX512VBMI2 && x.HasAVX512VPOPCNTDQ && x.HasAVX512GFNI:
		return AVX512
	}
	return AVX2
}

func (l Level) String() string {
	if runtime.GOARCH == "arm64" && l == NEON {
		return "neon"
	}
	return [...]string{"portable", "avx2", "avx512"}[l]
}

func capNamed(name string) Level {
	for l := range AVX512 {
		if name == l.String() {
			return l
		}
	}
	return AVX512
}
