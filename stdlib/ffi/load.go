//go:build linux || darwin || windows

package ffi

import (
	"os"
	"sync"

	"github.com/ebitengine/purego"

	"github.com/bqnc/bqnc/internal/value/core"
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
	watchExit()
	address, err := findInProcess("fflush")
	if err != nil {
		return func() {}
	}
	return func() { purego.SyscallN(address, 0) }
}

// watchExit has C's exit do what a signal would, since it does not return through the instance.
var watchExit = sync.OnceFunc(func() {
	process := os.Getpid()
	rescue := purego.NewCallback(func() uintptr {
		if os.Getpid() == process { // a child that C has forked would write the output a second time
			core.Rescue()
		}
		return 0
	})
	if register, err := findInProcess(atExit); err == nil {
		purego.SyscallN(register, rescue, 0, 0)
	}
})
