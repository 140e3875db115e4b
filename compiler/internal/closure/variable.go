package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// outer returns the frame that is up links from the current one.
func (a *activation) outer(up int) *core.Frame {
	f := a.frame
	for range up {
		f = f.Parent
	}
	return f
}

// A reference says where a shared variable is, from the place being compiled.
type reference struct {
	address   *core.Value // if it is fixed
	top       *core.Frame // that has that address, unless it is outside the unit
	up, index int
	name      string
	at        place
}

func (c *compiler) reference(t *tree) *reference {
	r := &reference{address: t.v.address, index: t.v.index, name: t.v.name, at: placeOf(t)}
	if r.address == nil {
		r.up = c.level - c.frames[t.v.body].level
	} else if t.v.body != nil {
		r.top = c.topmost
	}
	return r
}

// frame returns the frame that has the variable, or nil for one from outside the unit.
func (r *reference) frame(a *activation) *core.Frame {
	if r.address != nil {
		return r.top
	}
	return a.outer(r.up)
}

func (r *reference) find(a *activation) *core.Value {
	if r.address != nil {
		return r.address
	}
	return a.outer(r.up).Variable(r.index)
}

// store changes the variable at p.
func (r *reference) store(a *activation, p *core.Value, v core.Value) {
	old := *p
	if old.Same(core.Unset) {
		panic(r.unset(a, old))
	}
	if *p = v.Hold(); old.IsArray() {
		a.in.ReleaseArray(old.Array())
	}
}

//go:noinline
func (r *reference) unset(a *activation, marker core.Value) *core.Error {
	return a.fail(r.at, core.UnsetError(marker, r.name))
}

// read compiles a leaf.
func (c *compiler) read(t *tree) node {
	if t.constant {
		value := t.value
		return func(*activation) core.Value { return value }
	}
	switch slot := t.v.index; {
	case t.undefined:
		r := &reference{name: t.v.name, at: placeOf(t)}
		return func(a *activation) core.Value { panic(r.unset(a, core.Unset)) }
	case t.v.shared:
		return readShared(c.reference(t))
	case t.v.input != noInput:
		return readInput(t.v.input)
	case t.last:
		return func(a *activation) core.Value {
			v := a.slots[slot]
			if v.IsArray() {
				a.slots[slot] = core.Value{}
				v.Array().Unhold()
			}
			return v
		}
	default:
		return func(a *activation) core.Value { return a.slots[slot] }
	}
}

//go:noinline
func readShared(r *reference) node {
	if index := r.index; r.address == nil && r.up == 0 {
		return func(a *activation) core.Value {
			v := *a.frame.Variable(index)
			if v.IsUnset() {
				panic(r.unset(a, v))
			}
			return v
		}
	}
	return func(a *activation) core.Value {
		v := *r.find(a)
		if v.IsUnset() {
			panic(r.unset(a, v))
		}
		return v
	}
}

//go:noinline
func readInput(from input) node {
	switch from {
	case inputModifier:
		return func(a *activation) core.Value { return core.As[core.Compound](a.self).G }
	case inputF:
		return func(a *activation) core.Value { return core.As[core.Compound](a.self).F }
	case inputG:
		return func(a *activation) core.Value { return core.As[core.Compound](a.self).H }
	}
	return func(a *activation) core.Value { return a.self }
}

// write compiles a Define or Store, which gives the value assigned.
func (c *compiler) write(t *tree, value node) node {
	switch slot, define := t.v.index, t.Op == ir.Define; {
	case t.undefined:
		fail := c.read(t)
		return func(a *activation) core.Value {
			value(a)
			return fail(a)
		}
	case t.v.shared && define && t.v.body == nil:
		address := t.v.address
		return func(a *activation) core.Value {
			v := value(a)
			a.in.Assign(address, v)
			return v
		}
	case t.v.shared && define:
		r, transient := c.reference(t), t.v.transient
		return func(a *activation) core.Value {
			v := value(a)
			if transient && !r.frame(a).Transient {
				v = keep(a.in, v)
			}
			*r.find(a) = v.Hold()
			return v
		}
	case t.v.shared:
		r := c.reference(t)
		return func(a *activation) core.Value {
			v := value(a)
			if p := r.find(a); p.IsNum() {
				*p = v.Hold()
			} else {
				r.store(a, p, v)
			}
			return v
		}
	case define:
		return func(a *activation) core.Value {
			v := value(a)
			a.slots[slot] = v.Hold()
			return v
		}
	default:
		return func(a *activation) core.Value {
			v := value(a)
			a.in.Assign(&a.slots[slot], v)
			return v
		}
	}
}
