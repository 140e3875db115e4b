package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A call is the parts of a Call. 𝕩 is evaluated first, and held while the function and 𝕨 are.
type call struct {
	at      place
	w, f, x operand
	// modifies marks the call in a F↩, which evaluates F before it reads a.
	modifies bool
	finished []int

	// These are set for a constant function.
	function core.Value
	call1    core.Monadic
	call2    core.Dyadic
	glyph    rune
	outcomes outcomes
}

func (c *compiler) callParts(t *tree, b *ir.Body) *call {
	f, w, x := t.args[0], t.args[1], t.args[2]
	if c.isChoice(f) {
		f = f.args[1]
	}
	return &call{at: placeOf(t), w: c.operand(w, b), f: c.operand(f, b), x: c.operand(x, b), modifies: x.Modify, finished: finished(t)}
}

func (c *compiler) call(t *tree, b *ir.Body) node {
	if node := c.idiom(t, b); node != nil {
		return node
	}
	k, f, w, x := c.callParts(t, b), t.args[0], t.args[1], t.args[2]
	monadic := w.constant && w.nothing
	switch {
	case c.isChoice(f):
		return k.choice(c.operands(f.args[2].args, b), f.args[2].compound)
	case t.mayLendTarget():
		return k.lendingTarget()
	case f.constant:
		return k.constant(f, w)
	case monadic && !x.nothing && !x.Modify:
		return k.monadic()
	}
	return k.general()
}

// evaluate returns the parts of the call.
func (k *call) evaluate(a *activation) (f, w, x core.Value) {
	var ok bool
	if k.modifies {
		f = k.f.run(a)
		return f, core.Nothing, k.x.run(a)
	}
	if x, ok = k.x.peek(a); !ok {
		x = k.x.run(a)
	}
	x.Hold()
	if f, ok = k.f.peek(a); !ok {
		f = k.f.run(a)
	}
	if w, ok = k.w.peek(a); !ok {
		f.Hold()
		w = k.w.run(a)
		f.Unhold()
	}
	return f, w, x.Unhold()
}

//go:noinline
func (k *call) monadic() node {
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		f, ok := k.f.peek(a)
		if !ok && k.f.up >= 0 {
			f = k.f.stored(a, isInFrame)
			ok = !f.IsUnset()
		}
		if !ok {
			x.Hold()
			f = k.f.run(a)
			x.Unhold()
		}
		a.reach(k.at)
		if x = f.Op().Call1(a.in, f, x); k.finished != nil {
			return a.finish(k.finished, x)
		}
		return x
	}
}

//go:noinline
func (k *call) general() node {
	return func(a *activation) core.Value {
		f, w, x := k.evaluate(a)
		a.reach(k.at)
		switch {
		case x.IsNothing():
		case w.IsNothing():
			x = f.Op().Call1(a.in, f, x)
		default:
			x = f.Op().Call2(a.in, f, w, x)
		}
		if k.finished != nil {
			return a.finish(k.finished, x)
		}
		return x
	}
}

// choice is a call of F◶⟨choices⟩, where k.f is F. The choices go in slots, from first on.
//
//go:noinline
func (k *call) choice(choices []operand, first int) node {
	return func(a *activation) core.Value {
		var x core.Value
		if !k.modifies {
			x = k.x.run(a).Hold()
		}
		slots := a.slots[first : first+len(choices)]
		for i := range choices {
			v, ok := choices[i].peek(a)
			if !ok {
				v = choices[i].run(a)
			}
			slots[i] = v.Hold()
		}
		f := k.f.run(a).Hold()
		if k.modifies {
			x = k.x.run(a).Hold()
		}
		w := k.w.run(a).Hold()
		if a.reach(k.at); x.IsNothing() {
			return a.finish(k.finished, x)
		}
		a.in.Enter(core.FrameCost)
		f = choose(a.in, a.in.Call(f.Unhold(), w, x), slots)
		x = a.in.Call(f, w.Unhold(), x.Unhold())
		a.in.Leave(core.FrameCost)
		return a.finish(k.finished, x)
	}
}

// choose is index⊑choices.
func choose(in *core.Instance, index core.Value, choices []core.Value) core.Value {
	if i, ok := index.Int(); ok && -len(choices) <= i && i < len(choices) {
		if i < 0 {
			i += len(choices)
		}
		return choices[i]
	}
	for i, v := range choices {
		choices[i] = keep(in, v)
	}
	return modifier.Choice(in, index, in.List(choices...).Hold())
}
