//go:build linux || darwin

package term

import (
	"os"
	"os/signal"

	"golang.org/x/sys/unix"
)

// makeRaw turns off echo and line editing, and returns what undoes that, or nil
// if the input is not a terminal. Ctrl-C and output work as before.
func makeRaw() (restore func()) {
	saved, err := unix.IoctlGetTermios(unix.Stdin, getTermios)
	if err != nil {
		return nil
	}
	raw := *saved
	raw.Lflag &^= unix.ICANON | unix.ECHO
	raw.Cc[unix.VMIN], raw.Cc[unix.VTIME] = 1, 0
	if unix.IoctlSetTermios(unix.Stdin, setTermios, &raw) != nil {
		return nil
	}
	// This fails only if the terminal has gone.
	return func() { _ = unix.IoctlSetTermios(unix.Stdin, setTermios, saved) }
}

// alsoOnSignal runs restore before a signal ends the process. It returns a
// function that runs it and stops watching.
func alsoOnSignal(restore func()) func() {
	fatal, pipe := make(chan os.Signal, 1), make(chan os.Signal, 1)
	for _, s := range []os.Signal{unix.SIGINT, unix.SIGTERM, unix.SIGHUP, unix.SIGQUIT} {
		if !signal.Ignored(s) {
			signal.Notify(fatal, s)
		}
	}
	signal.Notify(pipe, unix.SIGPIPE) // so that the write fails, and the program leaves through its hooks
	leave := func() {
		restore()
		signal.Stop(fatal)
		signal.Stop(pipe)
	}
	go func() {
		if s, ok := <-fatal; ok {
			leave()
			_ = unix.Kill(os.Getpid(), s.(unix.Signal)) // a process may always signal itself
		}
	}()
	return func() {
		leave()
		close(fatal)
	}
}

// inputReady uses select, since macOS cannot poll a terminal.
func inputReady() bool {
	var readable unix.FdSet
	readable.Set(unix.Stdin)
	n, err := unix.Select(unix.Stdin+1, &readable, nil, nil, &unix.Timeval{})
	return err == nil && n > 0
}
