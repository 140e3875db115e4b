//go:build !linux && !darwin && !windows

package terminal

import (
	"runtime"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Here no input is known to be a terminal.
type mode struct{}

func currentMode() (mode, bool)     { return mode{}, false }
func (mode) set()                   {}
func (mode) echoes() bool           { return true }
func (m mode) unbuffered(bool) mode { return m }

// InputReady fails, since there is no way to tell.
func InputReady() bool { panic(core.Errorf("•term.CharN is not available on %s", runtime.GOOS)) }

// Suspend does nothing.
func Suspend() {}
