//go:build linux || darwin

// A signal handler that lacks SA_ONSTACK runs on whatever stack it interrupts. A goroutine's
// is too small, so it would overwrite the heap. On Linux we add the flag as a library sets its
// handler. Everywhere we also look, now and then, for handlers that were set some other way.

package ffi

import (
	"runtime"
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
)

// The layout of struct sigaction, which starts with the handler.
const (
	linuxActionSize, linuxActionFlags, linuxOnStack = 152, 136, 0x08000000
	darwinActionFlags, darwinOnStack                = 12, 1
)

var findSigaction = sync.OnceValue(func() uintptr {
	sigaction, err := findInProcess("sigaction")
	if err == nil {
		interposeSignals(sigaction)
	}
	return sigaction
})

// checkHandlers adds SA_ONSTACK to each handler that lacks it.
func checkHandlers() {
	sigaction, action := findSigaction(), aligned(linuxActionSize)
	last, flags, onStack := 64, &core.Cast[uint32](action)[linuxActionFlags/4], uint32(linuxOnStack)
	if runtime.GOOS == "darwin" {
		last, flags, onStack = 31, &core.Cast[uint32](action)[darwinActionFlags/4], darwinOnStack
	}
	const ignore = 1 // SIG_IGN, which follows SIG_DFL
	for number := uintptr(1); sigaction != 0 && number <= uintptr(last); number++ {
		if int32(callWords(sigaction, number, 0, addressOf(action))) == 0 && getAddress(action) > ignore && *flags&onStack == 0 {
			*flags |= onStack
			callWords(sigaction, number, addressOf(action), 0)
		}
	}
}
