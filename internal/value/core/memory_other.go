//go:build !linux

package core

import (
	"runtime"
	"unsafe"
)

// systemMemoryLimit returns a fixed bound; GOMEMLIMIT gives a tighter one.
func systemMemoryLimit() int64 {
	if runtime.GOARCH == "wasm" {
		return 3 << 30
	}
	return 64 << 30
}

func adviseLarge(unsafe.Pointer, int) {}

func hasHugePages() bool { return false }
