// Package bloq is •bloq: Hoon's bit arithmetic, on natural numbers of any size.
//
// An atom is read as a run of bits, and nearly every function copies ranges of
// those to a result, a word at a time. The zeros above an atom are never stored
// or visited, so a size that is merely named may be as large as it likes.
package bloq

import "github.com/bqnc/bqnc/internal/value/core"

// call is one use of a function, whose name its errors give.
type call struct {
	in   *core.Instance
	name string
}

func (c call) fail(format string, args ...any) *core.Error {
	return core.Errorf("%s: "+format, append([]any{c.name}, args...)...)
}

// family makes the members of a namespace with this name. Their functions do not consume their arguments.
type family string

func (f family) monadic(name string, do func(c call, x core.Value) core.Value) core.Member {
	full := string(f) + "." + name
	return core.Member{Name: name, Value: core.NewFunction(full, func(in *core.Instance, _, x core.Value) core.Value {
		return in.Done1(do(call{in, full}, x), x)
	}, nil)}
}

func (f family) dyadic(name string, do func(c call, w, x core.Value) core.Value) core.Member {
	full := string(f) + "." + name
	return core.Member{Name: name, Value: core.NewFunction(full, nil, func(in *core.Instance, _, w, x core.Value) core.Value {
		return in.Done2(do(call{in, full}, w, x), w, x)
	})}
}

func (f family) modifier(name string, do func(c call, operand, w, x core.Value) core.Value) core.Member {
	full := string(f) + "." + name
	return core.Member{Name: name, Value: core.NewModifier(full, core.ClassModifier1, nil, func(in *core.Instance, self, w, x core.Value) core.Value {
		in.Enter(2 * core.FrameCost)
		result := do(call{in, full}, self.Compound().F, w.Hold(), x.Hold())
		in.Leave(2 * core.FrameCost)
		return in.Done2(result, w.Unhold(), x.Unhold())
	})}
}

// Bloq returns •bloq.
func Bloq(*core.Instance, *core.File) core.Value {
	const f family = "•bloq"
	return core.NewNamespace(
		f.monadic("Bex", bex), f.monadic("Xeb", xeb), f.dyadic("Met", met), f.dyadic("Swp", swp),
		f.dyadic("End", end), f.dyadic("Lsh", lsh), f.dyadic("Rsh", rsh),
		f.dyadic("Rip", rip), f.dyadic("Rep", rep), f.dyadic("Cat", cat), f.dyadic("Rap", rap), f.dyadic("Can", can),
		f.dyadic("Cut", cut), f.dyadic("Fil", fil), f.dyadic("Rev", rev), f.dyadic("Sew", sew),
		f.modifier("_run", run), f.modifier("_rut", rut),
		f.monadic("Text", text), f.monadic("Hex", hex), f.monadic("Dec", dec),
		f.monadic("FromHex", fromHex), f.monadic("FromDec", fromDec), f.monadic("Fe", fe),
	)
}
