// Package ptytest gives tests a terminal of their own.
package ptytest

import (
	"fmt"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// A Terminal is a pseudo-terminal, which lasts as long as its test.
type Terminal struct {
	// User takes keys, and gives what is shown.
	User *os.File
	// Program is for a process's standard streams.
	Program *os.File

	tb testing.TB
}

// New returns a terminal in the usual mode. It skips the test if the system has none to give.
func New(tb testing.TB) Terminal {
	user, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		tb.Skip(err)
	}
	tb.Cleanup(func() { user.Close() })
	t := Terminal{User: user, tb: tb}
	raw, err := user.SyscallConn() // Fd would turn off deadlines
	t.check(err)
	t.check(raw.Control(func(fd uintptr) {
		t.check(unix.IoctlSetPointerInt(int(fd), unix.TIOCSPTLCK, 0))
		number, err := unix.IoctlGetUint32(int(fd), unix.TIOCGPTN)
		t.check(err)
		t.Program, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
		t.check(err)
	}))
	tb.Cleanup(func() { t.Program.Close() })
	return t
}

func (t Terminal) check(err error) {
	if t.tb.Helper(); err != nil {
		t.tb.Fatal(err)
	}
}

func (t Terminal) mode() *unix.Termios {
	mode, err := unix.IoctlGetTermios(int(t.Program.Fd()), unix.TCGETS)
	t.check(err)
	return mode
}

// IsRaw reports whether echo and line editing are both off.
func (t Terminal) IsRaw() bool { return t.mode().Lflag&(unix.ICANON|unix.ECHO) == 0 }

// Silence turns off echo and the carriage return before each line feed, as Emacs does.
func (t Terminal) Silence() {
	mode := t.mode()
	mode.Lflag &^= unix.ECHO
	mode.Oflag &^= unix.ONLCR
	t.check(unix.IoctlSetTermios(int(t.Program.Fd()), unix.TCSETS, mode))
}
