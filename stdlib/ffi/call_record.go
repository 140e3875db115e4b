//go:build ((linux || darwin) && amd64) || ((linux || darwin || windows) && arm64)

// Making the call from a record. purego only switches to C's stack and runs our
// trampoline, because its own marshalling is slow, splits a struct between
// registers and stack, and tells variadic functions that there are no floats.

package ffi

import (
	"runtime"

	"github.com/bqnc/bqnc/internal/value/core"
)

// trampoline is the address of a C function that takes a record and makes the call that it describes.
var trampoline uintptr

// bind returns what calls the C function at address, with its arguments and result in a frame.
func bind(address uintptr, f *function) func(frame []byte) {
	var native convention = aapcs64
	if runtime.GOARCH == "amd64" {
		native = systemV
	} else if runtime.GOOS == "darwin" {
		native = appleArm64
	}
	return native(f).bind(address)
}

// bind shares one record among calls. One that is made while another runs does no harm:
// the trampoline has read all of the record before the call, and writes the result after it.
func (p *plan) bind(address uintptr) func(frame []byte) {
	stackCount := roundUp(p.stack, wordSize) / wordSize
	words := make([]uint64, recordStack+stackCount)
	words[recordTarget], words[recordStackCount] = uint64(address), uint64(stackCount)
	record := core.Cast[byte](words)
	recordAddress := []uintptr{addressOf(record)}
	return func(frame []byte) {
		for _, m := range p.addresses {
			words[m.record/wordSize] = uint64(addressOf(frame) + uintptr(m.frame))
		}
		for _, m := range p.arguments {
			copy(record[m.record:m.record+m.size], frame[m.frame:])
		}
		callWords(trampoline, recordAddress...)
		for _, m := range p.results {
			copy(frame[m.frame:m.frame+m.size], record[m.record:])
		}
	}
}
