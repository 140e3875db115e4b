package bind

import (
	"errors"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt"
)

// Apply calls f on no argument, which is @, or on 𝕩, or on 𝕨 and 𝕩, and gives the
// result to read. It consumes the arguments.
func Apply(in *Instance, f Value, read func(result Value), arguments ...Value) {
	var result Value
	switch len(arguments) {
	case 0:
		result = in.Call1(f, Nil())
	case 1:
		result = in.Call1(f, arguments[0])
	default:
		result = in.Call2(f, arguments[0], arguments[1])
	}
	read(result.Hold())
	in.Release(result)
}

// A Func is a Go function as BQN calls it. One parameter is 𝕩, and several are
// the elements of 𝕩; two may also be 𝕨 and 𝕩.
type Func struct {
	Name string
	// Params counts the parameters, apart from a variadic one.
	Params int
	// Variadic means that any number of arguments may follow those.
	Variadic bool
	// Body converts the arguments, calls Outside, and converts the results.
	Body func(in *Instance, arguments []Value) Value
}

// Value returns f as a BQN function.
func (f Func) Value() Value {
	call1 := func(in *Instance, _, x Value) Value {
		result := f.Body(in, f.spread(x.Hold())).Hold()
		in.Release(x)
		return result.Unhold()
	}
	var call2 core.Dyadic
	if f.Params == 2 && !f.Variadic {
		call2 = func(in *Instance, self, w, x Value) Value { return call1(in, self, in.List(w, x)) }
	}
	return core.NewFunction(f.Name, call1, call2)
}

// spread returns the arguments that 𝕩 stands for.
func (f Func) spread(x Value) []Value {
	if !f.Variadic && f.Params <= 1 {
		return []Value{x}[:f.Params]
	}
	if f.Variadic && f.Params == 0 && IsNil(x) {
		return nil
	}
	isText := isList(x) && x.Array().Narrowest().IsChar()
	if f.Variadic && f.Params <= 1 && (isText || !isList(x)) {
		return []Value{x}
	}
	if !isList(x) || x.Array().Count() < f.Params || x.Array().Count() > f.Params && !f.Variadic {
		wanted := counted(f.Params, "argument")
		if f.Variadic {
			wanted = "at least " + wanted
		}
		panic(core.Errorf("%s takes a list of %s, and was given %s", f.Name, wanted, x))
	}
	return elements(x.Array())
}

// Rest converts the arguments of a variadic parameter.
func Rest[E any](in *Instance, arguments []Value, to func(*Instance, Value) E) []E {
	rest := make([]E, len(arguments))
	for i, v := range arguments {
		rest[i] = to(in, v)
	}
	return rest
}

// Unusable returns the Body of a Func that cannot be bound, which says why.
func Unusable(why string) func(*Instance, []Value) Value {
	return func(*Instance, []Value) Value { panic(core.Errorf("%s", why)) }
}

// outsideCost is the stack that Go code is assumed to use before it calls back.
const outsideCost = 8 << 10

// unwinding carries the failure of a callback through the Go code that called it.
type unwinding struct{ err error }

// Outside calls Go code. The error that it returns, or a panic, becomes a BQN error.
func Outside(in *Instance, name string, call func() error) {
	in.Flush() // the Go code may write too
	in.Enter(outsideCost)
	var err error
	session(in).Outside(func() { err = guarded(call) })
	in.Leave(outsideCost)

	if late := core.State[lateError](in); err == nil && late.err != nil {
		err, late.err = late.err, nil
	}
	if err == nil {
		return
	} else if failure, ok := err.(*core.Failure); ok {
		panic(failure.Cause)
	} else if exit, ok := err.(*core.Exit); ok {
		in.Exit(exit.Status)
	} else if e, ok := errors.AsType[*rt.Error](err); ok && e.Exited {
		in.Exit(e.Status)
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

// lateError is the failure of a callback that had nobody to report it to.
type lateError struct{ err error }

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
			s.RunRaw(func() { core.State[lateError](in).err = err })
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

// NeedFunction fails unless v, which is to be called as the Go type T, is a function.
func NeedFunction[T any](v Value) {
	if v.Class() != core.ClassFunction {
		panic(mismatch[T](v, "it is not a function"))
	}
}
