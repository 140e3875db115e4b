//go:build !unix

package core

import (
	"os"
	"runtime"
	"syscall"
)

// On Windows, SIGTERM stands for the console closing and the user logging off. WASI has no signals.
var fatalSignals = map[string][]os.Signal{"windows": {os.Interrupt, syscall.SIGTERM}}[runtime.GOOS]

func dieOf(os.Signal) {
	const statusControlCExit = -0x3ffffec6 // 0xC000013A, as if nothing had caught it
	os.Exit(statusControlCExit)
}

func writeStandard(f *os.File, data []byte, _ *Output) error {
	_, err := f.Write(data)
	return err
}
