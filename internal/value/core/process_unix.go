//go:build unix

package core

import (
	"os"
	"syscall"
)

var fatalSignals = []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT}

// dieOf sends the process a signal that it no longer catches, so that its parent sees the cause.
func dieOf(s os.Signal) {
	_ = syscall.Kill(os.Getpid(), s.(syscall.Signal)) // a process may always signal itself
}

// writeStandard writes to standard output or error. Package os dies of SIGPIPE as soon
// as it finds the pipe closed, so this finds out first, and rescues all but held.
func writeStandard(f *os.File, data []byte, held *Output) error {
	var err error
	if raw, closed := f.SyscallConn(); closed == nil {
		_ = raw.Control(func(fd uintptr) { // if this fails, so does the Write below
			for len(data) > 0 && (err == nil || err == syscall.EINTR) {
				var n int
				n, err = syscall.Write(int(fd), data)
				data = data[max(n, 0):]
			}
		})
	}
	if len(data) == 0 {
		return nil
	}
	if err == syscall.EPIPE {
		process.rescue(held)
	}
	_, err = f.Write(data)
	return err
}
