package core

import (
	"fmt"
	"strings"
)

// Error is a BQN error. Raise one with panic.
type Error struct {
	// Text is the message, unless Errorf has left that for the Error method to write.
	Text string
	// Thrown is the argument that ! was given as a message, held, if HasThrown.
	// •CurrentError returns it in place of Text, which may then be left empty.
	Thrown    Value
	HasThrown bool
	// Behind is the error of the Go function that this one reports, or nil.
	Behind error

	format string
	args   []any
}

// Errorf returns an error to raise. Name the operation first: "𝕨↑𝕩: …".
// A Value prints briefly with %s. Most caught errors are never read, so the message
// is written only when it is asked for, unless an argument could change before then.
func Errorf(format string, args ...any) *Error {
	for _, arg := range args {
		if !keep(arg) {
			return &Error{Text: fmt.Sprintf(format, args...)}
		}
	}
	return &Error{format: format, args: args}
}

// maxKept is the most elements of an array that an error holds. It never lets go, which costs a copy.
const maxKept = 256

// keep reports whether an argument of Errorf will print the same later, and holds it if that is needed.
func keep(arg any) bool {
	switch arg := arg.(type) {
	case string, int, rune, float64, Class, Name:
		return true
	case Value:
		if !arg.IsArray() {
			return !arg.IsObject() || As[Object](arg).ops.Form < FormTrain2 // a Compound may not last
		}
		if a := arg.Array(); a.refs >= 0 && a.class != classView && a.Type() != Boxed && a.Count() <= maxKept {
			a.Hold()
			return true
		}
	}
	return false
}

// Throw returns the error that message!0 raises. It consumes message.
func Throw(message Value) *Error { return &Error{Thrown: message.Hold(), HasThrown: true} }

func (e *Error) Error() string {
	if e.format != "" {
		return fmt.Sprintf(e.format, e.args...)
	}
	if !e.HasThrown || e.Text != "" {
		return e.Text
	}
	if text, ok := e.Thrown.Text(); ok {
		return text
	}
	return describe(e.Thrown, 2000)
}

// Value returns what •CurrentError gives for e.
func (e *Error) Value(in *Instance) Value {
	if e.HasThrown {
		return e.Thrown
	}
	return in.Text(e.Error())
}

// Exit is the error that Run returns after •Exit.
type Exit struct {
	Status int
	Trace  []Span
}

func (e *Exit) Error() string { return fmt.Sprintf("•Exit %d", e.Status) }

// Exit unwinds to the outermost Run, past every ⎊.
func (in *Instance) Exit(status int) {
	in.exiting = true
	panic(&Exit{Status: status})
}

// Failure is the error that Run returns for one that nothing caught.
type Failure struct {
	Cause *Error
	// Internal means that the cause is a Go panic, and so a bug in bqnc.
	Internal bool
	// Trace is where it happened, and then each caller. A zero Span stands for calls left out.
	Trace []Span
}

// Error returns the place and cause, the source line, and the chain of calls.
func (f *Failure) Error() string {
	if len(f.Trace) == 0 {
		return f.Cause.Error()
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s\n%s", f.Trace[0], f.Cause, f.Trace[0].Excerpt())
	for _, span := range f.Trace[1:] {
		if span.Source == nil {
			b.WriteString("\n… more calls …")
		} else {
			fmt.Fprintf(&b, "\ncalled from %s\n%s", span, span.Excerpt())
		}
	}
	return b.String()
}
