//go:build linux || darwin

package terminal

import "golang.org/x/sys/unix"

type mode unix.Termios

func currentMode() (mode, bool) {
	m, err := unix.IoctlGetTermios(unix.Stdin, getTermios)
	if err != nil {
		return mode{}, false
	}
	return mode(*m), true
}

// set fails only if the terminal has gone.
func (m mode) set() { _ = unix.IoctlSetTermios(unix.Stdin, setTermios, (*unix.Termios)(&m)) }

func (m mode) echoes() bool { return m.Lflag&unix.ECHO != 0 }

func (m mode) unbuffered(allKeys bool) mode {
	m.Lflag &^= unix.ICANON | unix.ECHO
	m.Cc[unix.VMIN], m.Cc[unix.VTIME] = 1, 0
	if allKeys {
		m.Lflag &^= unix.ISIG | unix.IEXTEN
		m.Iflag &^= unix.IXON | unix.ICRNL
	}
	return m
}

// InputReady reports whether a read would not wait. It uses select, since macOS cannot poll a terminal.
func InputReady() bool {
	var readable unix.FdSet
	readable.Set(unix.Stdin)
	n, err := unix.Select(unix.Stdin+1, &readable, nil, nil, &unix.Timeval{})
	return err == nil && n > 0
}

// Suspend does what Ctrl-Z usually does, and returns when the process is resumed.
func Suspend() { _ = unix.Kill(0, unix.SIGTSTP) } // a process may always signal its own group
