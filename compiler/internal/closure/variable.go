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
	up, index int
	name      string
	at        place
}

func (c *compiler) reference(t *tree) *reference {
	r := &reference{address: t.v.address, index: t.v.index, name: t.v.name, at: placeOf(t)}
	if r.address == nil {
		r.up = c.level - c.frames[t.v.body].level
	}
	return r
}

func (r *reference) find(a *activation) *core.Value {
	if r.address != nil {
		return r.address
	}
	return a.outer(r.up).Variable(r.index)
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
		// At a REPL's top level, a copy is a small price for keeping the variable if F↩ fails.
		return readShared(c.reference(t), t.Modify && !(c.once && c.Keep != nil))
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
func readShared(r *reference, modify bool) node {
	if !modify {
		return func(a *activation) core.Value {
			v := *r.find(a)
			if v.IsUnset() {
				panic(r.unset(a, v))
			}
			return v
		}
	}
	// The variable gives up an array only if that lets the function overwrite it.
	return func(a *activation) core.Value {
		p := r.find(a)
		v := *p
		if v.IsUnset() {
			panic(r.unset(a, v))
		}
		if v.IsArray() {
			if v.Array().Unhold().Unheld() {
				*p = core.Taken
			} else {
				v.Array().Hold()
			}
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
	case t.v.shared:
		r := c.reference(t)
		return func(a *activation) core.Value {
			v := value(a)
			p := r.find(a)
			old := *p
			if old.IsUnset() && !define && old.Same(core.Unset) {
				panic(r.unset(a, old))
			}
			*p = v.Hold()
			if old.IsArray() {
				a.in.ReleaseArray(old.Array())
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
