// Package terminal changes the mode of the terminal on standard input, and
// sees that it is changed back however the process ends.
package terminal

import "github.com/bqnc/bqnc/internal/value/core"

// Unbuffer turns off echo and line editing, and returns what undoes that. Ctrl-C and
// output work as before. It does nothing if the input is not a terminal.
func Unbuffer() (restore func()) { return change(false) }

// TakeKeys is Unbuffer for a line editor, which also gets Ctrl-C and its like as input.
func TakeKeys() (restore func()) { return change(true) }

func change(allKeys bool) (restore func()) {
	saved, ok := currentMode()
	if !ok {
		return func() {}
	}
	cancel := core.OnRescue(saved.set)
	saved.unbuffered(allKeys).set()
	return func() {
		saved.set()
		cancel()
	}
}

// IsSilent reports whether the input is a terminal that does not echo, as in a buffer of Emacs.
func IsSilent() bool {
	m, ok := currentMode()
	return ok && !m.echoes()
}
