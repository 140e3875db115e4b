package bind

import "github.com/bqnc/bqnc/internal/value/core"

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
	if !result.IsArray() {
		read(result)
		return
	}
	s := stateOf(in)
	s.result = result.Array().Hold()
	defer func() { s.result = nil }()
	read(result)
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
	// Try, if not nil, is a Body that gives a final error as one more result.
	Try func(in *Instance, arguments []Value) Value
	// Held, if not nil, is the Go value that the function stands for.
	Held any
}

// A function is a Func as a BQN value.
type function struct {
	core.Object
	op core.Op
	Func
}

// functionMark is the Op.Span.Source that tells a function from other system functions.
var functionMark core.Source

func asFunc(v Value) *Func {
	if v.Op().Span.Source != &functionMark {
		return nil
	}
	return &core.As[function](v).Func
}

// Value returns f as a BQN function.
func (f Func) Value() Value {
	var call2 core.Dyadic
	if f.Params == 2 && !f.Variadic {
		call2 = func(in *Instance, self, w, x Value) Value { return callFunc(in, self, in.List(w, x)) }
	}
	made := &function{op: core.FunctionOp(f.Name, callFunc, call2), Func: f}
	made.op.Span.Source, made.Object = &functionMark, core.NewObject(&made.op)
	return made.Object.Value(0)
}

func callFunc(in *Instance, self, x Value) Value {
	f := &core.As[function](self).Func
	result := f.Body(in, f.spread(x.Hold())).Hold()
	in.Release(x)
	return result.Unhold()
}

// Generic returns a Func that calls the first of a generic function's instances whose arguments convert.
func Generic(instances ...Func) Func {
	first := func(body func(Func) func(*Instance, []Value) Value) func(*Instance, []Value) Value {
		return func(in *Instance, arguments []Value) (result Value) {
			s := stateOf(in)
			var unfit *core.Error
			for _, f := range instances {
				before := s.outings
				err := in.Try(func() { result = body(f)(in, arguments) })
				if err == nil {
					return result
				} else if s.outings != before {
					panic(err)
				} else if unfit == nil {
					unfit = err
				}
			}
			panic(core.Errorf("%s (nor do the arguments fit its other type arguments)", unfit.Error()))
		}
	}
	f := instances[0]
	f.Body = first(func(f Func) func(*Instance, []Value) Value { return f.Body })
	if f.Try != nil {
		f.Try = first(func(f Func) func(*Instance, []Value) Value { return f.Try })
	}
	return f
}

// Argument converts v, and puts place, which names the function and the parameter, before any error.
func Argument[T any](in *Instance, place string, v Value, to func(*Instance, Value) T) (t T) {
	if err := in.Try(func() { t = to(in, v) }); err == core.ErrStackOverflow {
		panic(err)
	} else if err != nil {
		panic(&core.Error{Text: place + ": " + err.Error(), Behind: err.Behind})
	}
	return t
}

// Arguments is Argument for those of a variadic parameter.
func Arguments[E any](in *Instance, place string, arguments []Value, to func(*Instance, Value) E) []E {
	return Rest(in, arguments, func(in *Instance, v Value) E { return Argument(in, place, v, to) })
}

// Exactly returns a converter that is to, except that it refuses a Go function of a type other than T.
func Exactly[T any](to func(*Instance, Value) T) func(*Instance, Value) T {
	return func(in *Instance, v Value) T {
		if held, ok := heldBy(v); ok {
			if _, fits := held.(T); !fits {
				panic(mismatch[T](v, ""))
			}
		}
		return to(in, v)
	}
}

// spread returns the arguments that 𝕩 stands for.
func (f *Func) spread(x Value) []Value {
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

// NeedFunction fails unless v, which is to be called as the Go type T, is a function.
func NeedFunction[T any](v Value) {
	if v.Class() != core.ClassFunction {
		panic(mismatch[T](v, "it is not a function"))
	}
}
