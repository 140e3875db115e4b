// Package control has the system values for loops and errors: •_while_ and •CurrentError.
package control

import (
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// While makes •_while_.
func While(*core.Instance, *core.File) core.Value {
	monadic := func(in *core.Instance, self, x core.Value) core.Value { return while(in, self, core.Nothing, x) }
	return core.NewModifier("•_while_", core.ClassModifier2, monadic, while)
}

func while(in *core.Instance, self, w, x core.Value) core.Value {
	operands := self.Compound()
	in.Enter(core.FrameCost)
	if w.IsNothing() {
		x = modifier.While1(in, operands.F, operands.H, x)
	} else {
		x = modifier.While2(in, operands.F, operands.H, w, x)
	}
	in.Leave(core.FrameCost)
	return x
}

// CurrentError makes •CurrentError.
func CurrentError(*core.Instance, *core.File) core.Value {
	return native.Monad("•CurrentError", func(in *core.Instance, x core.Value) core.Value {
		if x.IsNamespace() {
			panic(core.Errorf("•CurrentError: a namespace as 𝕩 is reserved"))
		}
		if in.Caught == nil {
			panic(core.Errorf("•CurrentError: there is no error, since the right operand of a ⎊ is not running"))
		}
		return in.Caught.Value(in)
	})
}
