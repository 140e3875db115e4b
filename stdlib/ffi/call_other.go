//go:build !linux && !darwin && !windows

package ffi

import (
	"errors"
	"runtime"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Here no symbol is ever found, so nothing is bound or flushed.

func (*link) findSymbol([]string, string) (uintptr, error) {
	return 0, errors.New("shared libraries are not supported on " + runtime.GOOS)
}

func bind(uintptr, *function) func(frame []byte) { return nil }

func callWords(uintptr, ...uintptr) uintptr {
	panic(core.Errorf("•FFI: C cannot be called on %s", runtime.GOOS))
}

func checkHandlers() {}

func prepareProcess() (flush func()) { return func() {} }
