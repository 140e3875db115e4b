package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// An operand is a node whose value can often be had without calling it.
type operand struct {
	address *core.Value // of a constant or a variable of the top level
	run     node
	slot    int  // or -1
	moves   bool // this is the slot's last read
	// up and index are as in a reference, for a variable in a frame. Otherwise up is -1.
	up, index int
}

func (c *compiler) operand(t *tree, b *ir.Body) operand {
	o := operand{slot: -1, up: -1, run: c.node(t, b)}
	switch {
	case t.constant:
		o.address = &t.value
	case t.Op != ir.Load || t.undefined || t.kept:
	case t.v.placed:
		o.slot, o.moves = t.v.index, t.last
	case t.v.shared:
		r := c.reference(t)
		if o.address = r.address; r.address == nil {
			o.up, o.index = r.up, r.index
		}
	}
	return o
}

func (c *compiler) operands(trees []*tree, b *ir.Body) []operand {
	all := make([]operand, len(trees))
	for i, t := range trees {
		all[i] = c.operand(t, b)
	}
	return all
}

// peek does what o.run would, unless it reports false. It frees nothing.
func (o *operand) peek(a *activation) (v core.Value, ok bool) {
	if o.slot >= 0 {
		if v = a.slots[o.slot]; o.moves && v.IsArray() {
			a.slots[o.slot] = core.Value{}
			v.Array().Unhold()
		}
		return v, true
	}
	if o.address != nil {
		return *o.address, !o.address.IsUnset()
	}
	return
}

// fromSlot is peek for a slot. Go would not inline a peek that called it.
func (o *operand) fromSlot(a *activation) (v core.Value) {
	if v = a.slots[o.slot]; o.moves && v.IsArray() {
		a.slots[o.slot] = core.Value{}
		v.Array().Unhold()
	}
	return
}

// A source is where an operand's value is. Go compiles a generic function once for each array type,
// with the array's length as a constant. So the code for one source has no tests for the others.
type source interface {
	computed | inSlot | inFrame | atAddress
}

type (
	computed  [isComputed]byte
	inSlot    [isInSlot]byte
	inFrame   [isInFrame]byte
	atAddress [isAtAddress]byte
)

const (
	isComputed = iota
	isInSlot
	isInFrame
	isAtAddress
)

func (o *operand) source() int {
	switch {
	case o.slot >= 0:
		return isInSlot
	case o.up >= 0:
		return isInFrame
	case o.address != nil:
		return isAtAddress
	}
	return isComputed
}

// stored returns the value of an operand that is in a frame or at an address, which may be unset.
func (o *operand) stored(a *activation, source int) core.Value {
	if source == isInFrame {
		return *a.outer(o.up).Variable(o.index)
	}
	return *o.address
}
