package bind

import (
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt"
)

// outsideCost is the stack that Go code is assumed to use before it calls back.
const outsideCost = 8 << 10

// unwinding carries the failure of a callback through the Go code that called it.
type unwinding struct{ err error }

// Outside calls Go code. The error that it returns, or a panic, becomes a BQN error.
func Outside(in *Instance, name string, call func() error) {
	in.Flush() // the Go code may write too
	in.Enter(outsideCost)
	var err error
	s, state := session(in), stateOf(in)
	state.outings++
	s.Outside(func() { err = guarded(call) })
	in.Leave(outsideCost)
	s.Poll()

	if err == nil && state.late != nil {
		err, state.late = state.late, nil
	}
	if err == nil {
		return
	} else if failure, ok := err.(*core.Failure); ok {
		panic(failure.Cause)
	} else if exit, ok := err.(*core.Exit); ok {
		in.Exit(exit.Status)
	} else if e, ok := errors.AsType[*rt.Error](err); ok && e.Exited {
		in.Exit(e.Status)
	} else if ok && strings.HasSuffix(e.Message, core.ErrStackOverflow.Error()) {
		panic(core.ErrStackOverflow) // with no prefix or cause for each of its many levels
	}
	panic(&core.Error{Text: name + ": " + strings.TrimPrefix(err.Error(), name+": "), Behind: err})
}

//go:noinline
func guarded(call func() error) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case unwinding:
			err = r.err
		case error:
			err = fmt.Errorf("panic: %w", r)
		default:
			err = fmt.Errorf("panic: %v", r)
		}
	}()
	return call()
}

// Callback returns the way into the instance for a Go function that has an error result.
func Callback(in *Instance) func(body func()) error { return session(in).Run }

// CallbackContext is Callback for a function whose first parameter is a context.
func CallbackContext(in *Instance) func(ctx context.Context, body func()) error {
	return session(in).RunContext
}

// Context returns the context of the call in progress, for a Go function that takes one.
func Context(in *Instance) context.Context { return session(in).Context() }

// MustCallback is Callback for a Go function that has no error result. A failure
// unwinds to the BQN code that is waiting on this goroutine. If none is, it ends
// a standalone program, and in a library is raised after the next call to Go.
func MustCallback(in *Instance) func(body func()) {
	s := session(in)
	return func(body func()) {
		err := s.RunRaw(body)
		switch {
		case err == nil:
		case isGuarded():
			panic(unwinding{err})
		case s.Standalone:
			s.RunRaw(func() { os.Exit(in.Finish(err)) })
		default:
			s.RunRaw(func() { stateOf(in).late = err })
		}
	}
}

// isGuarded reports whether a call of guarded is on the stack.
func isGuarded() bool {
	entry := reflect.ValueOf(guarded).Pointer()
	var pcs [256]uintptr
	for skip := 0; ; skip += len(pcs) {
		n := runtime.Callers(skip, pcs[:])
		for _, pc := range pcs[:n] {
			if f := runtime.FuncForPC(pc - 1); f != nil && f.Entry() == entry {
				return true
			}
		}
		if n < len(pcs) {
			return false
		}
	}
}
