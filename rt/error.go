package rt

import (
	"fmt"

	"github.com/bqnc/bqnc/rt/internal/host"
)

// ErrClosed is what errors.Is finds in the error of a call to an instance that has been closed.
var ErrClosed = host.ErrClosed

// Error is a BQN error, a failed conversion, a cancelled call, or a call of •Exit. The
// instance can still be used afterwards.
type Error struct {
	// Message is the cause.
	Message string
	// File, Line and Column give the place in the BQN source, if there is one. Lines
	// and columns start at 1, and columns count characters.
	File         string
	Line, Column int
	// Trace is the report that a standalone program would print: the place and
	// cause, the source line, and the chain of calls.
	Trace string
	// Exited means that the code called •Exit, with this Status.
	Exited bool
	Status int
	// Err is the Go error behind this one, if there is one: that of a Go function that
	// BQN called, or of a context that ended.
	Err error
}

// Error returns the place and the cause.
func (e *Error) Error() string {
	if e.File == "" {
		return e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }
