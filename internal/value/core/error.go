package core

import (
	"fmt"
	"strings"
)

// Error is a BQN error. Raise one with panic.
type Error struct {
	Text string
	// Thrown is the argument that ! was given as a message, held, if HasThrown.
	// •CurrentError returns it in place of Text, which may then be left empty.
	Thrown    Value
	HasThrown bool
	// Behind is the error of the Go function that this one reports, or nil.
	Behind error
}

// Errorf returns an error to raise. Name the operation first: "𝕨↑𝕩: …".
// A Value prints briefly with %s.
func Errorf(format string, args ...any) *Error { return &Error{Text: fmt.Sprintf(format, args...)} }

// Throw returns the error that message!0 raises. It consumes message.
func Throw(message Value) *Error { return &Error{Thrown: message.Hold(), HasThrown: true} }

func (e *Error) Error() string {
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
	return in.Text(e.Text)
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

// checkpoint is the state that an error leaves wrong.
type checkpoint struct {
	stack, cursors int
	caught         *Error
}

func (in *Instance) checkpoint() checkpoint {
	return checkpoint{in.stackUsed(), len(in.Cursors), in.Caught}
}

func (in *Instance) restore(c checkpoint) {
	in.stackLeft, in.Cursors, in.Caught, in.Step = in.maxStack-c.stack, in.Cursors[:c.cursors], c.caught, 0
	if in.lent != nil {
		in.lent.Hold()
		in.lent = nil
	}
}

// Try calls f, and returns the BQN error that it raises, or nil. Nothing is
// recorded about the place. •Exit, interrupts and bugs pass through.
func (in *Instance) Try(f func()) (err *Error) {
	c, returned := in.checkpoint(), false
	defer func() {
		if returned || in.exiting || in.interrupt.Load() != nil {
			return
		}
		r := recover()
		if err, _ = r.(*Error); err == nil {
			in.exiting = true
			panic(r)
		}
		in.restore(c)
	}()
	f()
	returned = true
	return nil
}

// Run is the instance's edge. It calls f and flushes the output, and returns nil,
// an *Exit or a *Failure. The instance can be used again afterwards.
func (in *Instance) Run(f func()) error {
	err := in.guard(f)
	if len(in.Out.Buffer) > 0 {
		if late := in.guard(in.Flush); late != nil {
			if _, failed := err.(*Failure); !failed {
				return late
			}
		}
	}
	return err
}

func (in *Instance) guard(f func()) (err error) {
	c := in.checkpoint()
	defer func() {
		switch r := recover().(type) {
		case nil:
			return
		case *Exit:
			r.Trace, err = in.trace(), r
		case *Error:
			err = &Failure{Cause: r, Trace: in.trace()}
		default:
			cause := Errorf("internal error, which is a bug in bqnc: %v (in %s)", r, PanicPlace())
			err = &Failure{Cause: cause, Internal: true, Trace: in.trace()}
		}
		in.restore(c)
		in.exiting = false
	}()
	f()
	return nil
}
