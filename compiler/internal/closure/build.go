package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

//go:noinline
func list(elements []operand) node {
	if len(elements) == 2 {
		first, second := &elements[0], &elements[1]
		return func(a *activation) core.Value {
			u, ok := first.peek(a)
			if !ok {
				u = first.run(a)
			}
			v, ok := second.peek(a)
			if !ok {
				u.Hold()
				v = second.run(a)
				u.Unhold()
			}
			return a.in.List(u, v)
		}
	}
	return func(a *activation) core.Value {
		values := make([]core.Value, 0, 8)
		for i := range elements {
			v, ok := elements[i].peek(a)
			if !ok {
				v = elements[i].run(a)
			}
			values = append(values, v.Hold())
		}
		for _, v := range values {
			v.Unhold()
		}
		return a.in.List(values...)
	}
}

// compound compiles an Apply or a Train.
func (c *compiler) compound(t *tree, b *ir.Body) node {
	// The parts are in the order of a Compound's fields, which are evaluated from the last.
	parts := [3]*tree{t.args[0], t.args[1], {Instr: &leaf, constant: true}}
	if len(t.args) == 3 {
		parts[2] = t.args[2]
	}
	if t.Op == ir.Apply {
		parts[0], parts[1] = parts[1], parts[0]
	}
	k := &compound{at: placeOf(t), index: t.compound, f: c.operand(parts[0], b), g: c.operand(parts[1], b), h: c.operand(parts[2], b)}
	if t.Op == ir.Apply {
		k.class = core.ClassFunction + core.Class(len(t.args)-1)
	}
	switch {
	case !t.transient:
		return k.lasting()
	case t.isDeferredApply():
		return k.transientOf(t.args[0].value.Op().Derived)
	case t.Op == ir.Train && !parts[0].nothing:
		return k.transientOf(&core.Train3)
	case t.Op == ir.Train && parts[0].constant:
		k.f.address = new(core.Value)
		return k.transientOf(&core.Train2)
	}
	return k.transient()
}

// A compound is the parts of an Apply or a Train.
type compound struct {
	at      place
	class   core.Class  // of the modifier, or 0 for a train
	index   int         // in the activation, if it is transient
	header  core.Object // of a transient one whose Op is known
	f, g, h operand
}

//go:noinline
func (k *compound) lasting() node {
	return func(a *activation) core.Value {
		h := k.h.run(a).Hold()
		g := k.g.run(a).Hold()
		f := k.f.run(a)
		return k.make(a, f, g.Unhold(), h.Unhold())
	}
}

func (k *compound) make(a *activation, f, g, h core.Value) core.Value {
	a.reach(k.at)
	switch k.class {
	case core.ClassModifier1:
		return a.in.Apply1(g, f)
	case core.ClassModifier2:
		return a.in.Apply2(g, f, h)
	}
	return a.in.Train(f, g, h)
}

// transientOf is transient where the result's Op is known.
//
//go:noinline
func (k *compound) transientOf(op *core.Op) node {
	k.header = core.NewObject(op)
	k.header.Transient = true
	return func(a *activation) core.Value {
		h, ok := k.h.peek(a)
		if !ok {
			h = k.h.run(a)
		}
		g, ok := k.g.peek(a)
		if !ok {
			g = k.g.run(a)
		}
		f, ok := k.f.peek(a)
		if !ok {
			f = k.f.run(a)
		}
		c := &a.compounds[k.index]
		c.Object, c.F, c.G, c.H, c.copy = k.header, f, g, h, nil
		return c.Value(0)
	}
}

//go:noinline
func (k *compound) transient() node {
	return func(a *activation) core.Value {
		c := &a.compounds[k.index]
		var ok bool
		if c.H, ok = k.h.peek(a); !ok {
			c.H = k.h.run(a)
		}
		if c.G, ok = k.g.peek(a); !ok {
			c.G = k.g.run(a)
		}
		if c.F, ok = k.f.peek(a); !ok {
			c.F = k.f.run(a)
		}
		op := &core.Train3
		if k.class != 0 {
			m := c.G.Op()
			if op = m.Derived; op == nil || m.Class != k.class || !onlyCalls(m) {
				return k.apply(a, &c.Compound)
			}
		} else if c.F.IsNothing() {
			op, c.F = &core.Train2, core.Value{}
		}
		c.Object = core.NewObject(op)
		c.Transient, c.copy = true, nil
		return c.Value(0)
	}
}

// apply gives the parts in c to a modifier that runs at once, or may keep them.
func (k *compound) apply(a *activation, c *core.Compound) core.Value {
	if m := c.G.Op(); m.Uses != nil && m.Class == k.class {
		return k.make(a, c.F, c.G, c.H)
	}
	return k.make(a, keep(a.in, c.F), keep(a.in, c.G), keep(a.in, c.H))
}
