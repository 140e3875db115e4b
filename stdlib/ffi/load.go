//go:build linux || darwin || windows

package ffi

import (
	"os"

	"github.com/ebitengine/purego"
)

// findSymbol looks in the first of paths if it exists and otherwise the last, or with none in the process.
func findSymbol(paths []string, name string) (address uintptr, err error) {
	if len(paths) == 0 {
		return findInProcess(name)
	}
	path := paths[0]
	if _, err := os.Stat(path); err != nil {
		path = paths[len(paths)-1]
	}
	return findInLibrary(path, name)
}

// flusher returns what flushes all of C's output streams.
func flusher() func() {
	address, err := findInProcess("fflush")
	if err != nil {
		return func() {}
	}
	return func() { purego.SyscallN(address, 0) }
}
