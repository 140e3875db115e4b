//go:build linux || darwin

// Making the call under the System V ABI. purego only switches to C's stack and
// runs our trampoline, because its own marshalling is slow, splits a struct
// between registers and stack, and tells variadic functions that there are no floats.

package ffi

import (
	"slices"

	"github.com/ebitengine/purego"

	"github.com/bqnc/bqnc/internal/value/core"
)

// trampoline is the address of a C function that takes a record and makes the call that it describes.
var trampoline uintptr

// The words of a record. The first two of each kind of register come back as the result.
const (
	recordTarget = iota
	recordStackCount
	recordIntegers
	recordFloats = recordIntegers + 6
	recordStack  = recordFloats + 8
)

// A move pairs a word of the frame with a word of the record.
type move struct{ frame, record int }

// registers is the next free integer and vector register.
type registers struct{ integer, vector int }

// assign gives a register to each word of the t at word at of the frame: a vector
// register if it has only floats. If they do not all fit it takes none.
func (r *registers) assign(t *cType, at int) (moves []move, ok bool) {
	if t.size > 2*wordSize {
		return nil, false
	}
	next, leaves := *r, leavesOf(t)
	for i := range wordsOf(t) {
		class := &next.vector
		if slices.ContainsFunc(leaves, func(f field) bool { return f.offset/wordSize == i && f.kind != float }) {
			class = &next.integer
		}
		moves = append(moves, move{at + i, *class})
		*class++
	}
	if next.integer > recordFloats || next.vector > recordStack {
		return nil, false
	}
	*r = next
	return moves, true
}

func wordsOf(t *cType) int { return roundUp(t.size, wordSize) / wordSize }

// bind returns what calls the C function at address, with its arguments and result in a frame.
func bind(address uintptr, f *function) func(frame []byte) {
	free, size := registers{recordIntegers, recordFloats}, recordStack
	var arguments, results []move
	resultInRegisters := true
	if f.result != nil {
		fresh := free
		if results, resultInRegisters = fresh.assign(f.result, 0); !resultInRegisters {
			free.integer++
		}
	}
	for _, p := range f.params {
		t := p.cType
		if t.kind == array {
			t = &cType{kind: pointer, size: pointerSize}
		}
		moves, ok := free.assign(t, p.offset/wordSize)
		for i := 0; !ok && i < wordsOf(t); i, size = i+1, size+1 {
			moves = append(moves, move{p.offset/wordSize + i, size})
		}
		arguments = append(arguments, moves...)
	}
	record := make([]uint64, size)
	record[recordTarget], record[recordStackCount] = uint64(address), uint64(size-recordStack)
	recordAddress := []uintptr{addressOf(core.Cast[byte](record))}
	return func(frame []byte) {
		words := core.Cast[uint64](frame)
		if !resultInRegisters {
			record[recordIntegers] = uint64(addressOf(frame))
		}
		for _, m := range arguments {
			record[m.record] = words[m.frame]
		}
		purego.SyscallN(trampoline, recordAddress...)
		for _, m := range results {
			words[m.frame] = record[m.record]
		}
	}
}
