//go:build unix

package main

import (
	"fmt"
	"os/exec"
	"syscall"
)

// become replaces bqnc by program, which so has its streams, signals and exit status.
func become(program *exec.Cmd) error {
	err := syscall.Exec(program.Path, program.Args, program.Environ())
	return fmt.Errorf("cannot run %s: %w; if programs may not run from that folder, set BQNC_CACHE to another", program.Path, err)
}
