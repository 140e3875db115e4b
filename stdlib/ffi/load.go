//go:build linux || darwin || windows

package ffi

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/ebitengine/purego"

	"github.com/bqnc/bqnc/internal/value/core"
)

// findSymbol looks in the first of paths if it exists and otherwise the last, or with none in the process.
func (l *link) findSymbol(paths []string, name string) (address uintptr, err error) {
	if len(paths) == 0 {
		l.run(func() { address, err = findInProcess(name) })
		return address, err
	}
	path := paths[0]
	if _, err := os.Stat(path); err != nil {
		path = paths[len(paths)-1]
	}
	load := func() {
		address, err = findInLibrary(path, name)
		checkHandlers() // loading runs a library's constructors
	}
	l.run(load)
	if err != nil && !isExported() && strings.Contains(err.Error(), "bqn_") {
		if refusal := exportServices(); refusal != nil {
			return 0, fmt.Errorf("%w; the functions of bqnffi.h cannot be linked: %w", err, refusal)
		}
		l.run(load)
	}
	return address, err
}

// callWords calls a C function whose arguments and result are integers or pointers.
func callWords(address uintptr, args ...uintptr) uintptr {
	result, _, _ := purego.SyscallN(address, args...)
	return result
}

// prepareProcess comes before any C code of the program's. It returns what flushes all of C's output streams.
var prepareProcess = sync.OnceValue(func() (flush func()) {
	checkHandlers()
	watchExit()
	fflush, err := findInProcess("fflush")
	if err != nil {
		return func() {}
	}
	flush = func() { callWords(fflush, 0) }
	core.OnRescue(flush)
	return flush
})

// watchExit has C's exit do what a signal would, since it does not return through the instance.
func watchExit() {
	if goExitsThroughC {
		return
	}
	process := os.Getpid()
	rescue := purego.NewCallback(func() uintptr {
		if os.Getpid() == process { // a child that C has forked would write the output a second time
			core.Rescue()
		}
		return 0
	})
	if register, err := findInProcess(atExit); err == nil {
		callWords(register, rescue, 0, 0)
	}
}
