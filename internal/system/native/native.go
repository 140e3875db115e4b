// Package native has what the families of system values share: it makes system
// functions from Go closures, checks their arguments, and moves text and bytes
// between BQN's arrays and the outside.
//
// The closures only borrow their arguments. They run no BQN code, so they need
// not mind ownership. A parameter named what opens any error: "•file.Open: 𝕨".
package native

import (
	"strings"

	"github.com/bqnc/bqnc/internal/value/core"
)

type (
	// Monadic is the body of a function of 𝕩.
	Monadic func(in *core.Instance, x core.Value) core.Value
	// Dyadic is the body of a function of 𝕨 and 𝕩.
	Dyadic func(in *core.Instance, w, x core.Value) core.Value
)

// Entry returns the entry point that runs f and then drops its argument. It is nil if f is.
func (f Monadic) Entry() core.Monadic {
	if f == nil {
		return nil
	}
	return func(in *core.Instance, _, x core.Value) core.Value { return in.Done1(f(in, x), x) }
}

// Entry is [Monadic.Entry] for two arguments.
func (f Dyadic) Entry() core.Dyadic {
	if f == nil {
		return nil
	}
	return func(in *core.Instance, _, w, x core.Value) core.Value { return in.Done2(f(in, w, x), w, x) }
}

// Function returns a system function with these cases, of which one may be nil.
func Function(name string, monadic Monadic, dyadic Dyadic) core.Value {
	return core.NewFunction(name, monadic.Entry(), dyadic.Entry())
}

// Monad returns a system function that takes no left argument.
func Monad(name string, f Monadic) core.Value { return Function(name, f, nil) }

// Dyad returns a system function that needs a left argument.
func Dyad(name string, f Dyadic) core.Value { return Function(name, nil, f) }

// Ambivalent returns a system function whose 𝕨 may be Nothing.
func Ambivalent(name string, f Dyadic) core.Value {
	return Function(name, func(in *core.Instance, x core.Value) core.Value { return f(in, core.Nothing, x) }, f)
}

// WithEach returns a monadic system function that has a loop of its own for [core.Op.Each].
func WithEach(name string, call core.Monadic, each func(in *core.Instance, x *core.Array) *core.Array) core.Value {
	op := core.FunctionOp(name, call, nil)
	op.Each = each
	return core.NewValue(op)
}

// Members names each system function by what follows the last dot in its own name.
func Members(functions ...core.Value) []core.Member {
	members := make([]core.Member, len(functions))
	for i, f := range functions {
		name := f.Op().Name
		members[i] = core.Member{Name: name[strings.LastIndexByte(name, '.')+1:], Value: f}
	}
	return members
}

// Namespace returns a namespace of these [Members].
func Namespace(functions ...core.Value) core.Value {
	return core.NewNamespace(Members(functions...)...)
}

// Expected is the error for an argument of the wrong kind.
func Expected(what, wanted string, v core.Value) *core.Error {
	return core.Errorf("%s must be %s, not %s", what, wanted, v)
}

// List returns v, which must be a list.
func List(what string, v core.Value) *core.Array {
	if !IsList(v) {
		panic(Expected(what, "a list", v))
	}
	return v.Array()
}

// IsList reports whether v is an array of rank 1.
func IsList(v core.Value) bool { return v.IsArray() && v.Array().Rank() == 1 }

// Natural returns v, which must be a natural number.
func Natural(what string, v core.Value) int {
	n, ok := v.Int()
	if !ok || n < 0 {
		panic(Expected(what, "a natural number", v))
	}
	return n
}

// Boolean returns v, which must be 0 or 1.
func Boolean(what string, v core.Value) bool {
	n, ok := v.Int()
	if !ok || uint(n) > 1 {
		panic(Expected(what, "0 or 1", v))
	}
	return n == 1
}
