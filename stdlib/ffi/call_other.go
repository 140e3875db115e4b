//go:build !linux && !darwin && !windows

package ffi

import (
	"errors"
	"runtime"
)

// Here no symbol is ever found, so nothing is bound or flushed.

func findSymbol([]string, string) (uintptr, error) {
	return 0, errors.New("shared libraries are not supported on " + runtime.GOOS)
}

func bind(uintptr, *function) func(frame []byte) { return nil }

func flusher() func() { return nil }
