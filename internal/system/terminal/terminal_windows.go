package terminal

import "golang.org/x/sys/windows"

// A mode is that of the console's input, and of its output.
type mode struct{ in, out uint32 }

func currentMode() (m mode, ok bool) {
	_ = windows.GetConsoleMode(windows.Stdout, &m.out) // the output need not be the console
	err := windows.GetConsoleMode(windows.Stdin, &m.in)
	return m, err == nil
}

// set fails only where there is no console to change.
func (m mode) set() {
	_ = windows.SetConsoleMode(windows.Stdin, m.in)
	_ = windows.SetConsoleMode(windows.Stdout, m.out)
}

func (m mode) echoes() bool { return m.in&windows.ENABLE_ECHO_INPUT != 0 }

func (m mode) unbuffered(allKeys bool) mode {
	m.in &^= windows.ENABLE_LINE_INPUT | windows.ENABLE_ECHO_INPUT
	if allKeys {
		m.in = m.in&^windows.ENABLE_PROCESSED_INPUT | windows.ENABLE_VIRTUAL_TERMINAL_INPUT
		m.out |= windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	}
	return m
}

// InputReady asks the C runtime about a console, which alone tells keys from
// other events. Other input is read as if it were ready.
func InputReady() bool {
	if _, console := currentMode(); !console {
		return true
	}
	hit, _, _ := windows.NewLazySystemDLL("msvcrt.dll").NewProc("_kbhit").Call()
	return int32(hit) != 0
}

// Suspend does nothing, since Windows has no job control.
func Suspend() {}
