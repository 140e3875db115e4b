//go:build !linux && !darwin && !windows

package term

import (
	"runtime"

	"github.com/bqnc/bqnc/internal/value/core"
)

func makeRaw() (restore func()) {
	panic(core.Errorf("•term.RawMode is not available on %s", runtime.GOOS))
}

func alsoOnSignal(restore func()) func() { return restore }

func inputReady() bool { panic(core.Errorf("•term.CharN is not available on %s", runtime.GOOS)) }
