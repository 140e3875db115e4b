//go:build !bqnstatic

package main

import (
	"math"
	"os"
	"syscall"
)

// glibc reserves 64 MiB of address space for each thread, which under `ulimit -v` would leave
// Go too little. Only the environment can say otherwise before Go's first threads start, so bqnc starts again.
func init() {
	const variable, ours = "MALLOC_ARENA_MAX", "0x1" // spelled so as to be told from a user's own
	if value, set := os.LookupEnv(variable); set {
		if value == ours {
			os.Unsetenv(variable)
		}
		return
	}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), variable+"="+ours)) // or go on with less room
	}
}
