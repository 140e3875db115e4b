package closure

// Most functions are made only to be called, as in ⊑⟜a¨i or {𝕩⊑a}¨i. If they were left to the
// collector they would hold a for good, and its next update would be a copy. So they start out
// transient. A transient frame is emptied and reused when its body ends. A transient Compound is
// in its activation's memory, and holds nothing: slots hold its arrays until its last call.
//
// A transient function may be called, be a part of another, be an operand of a modifier that only
// calls its operands, or be the value of a variable that never changes. Anywhere else it goes
// through keep, which gives an ordinary function. So no array, namespace or foreign code has one.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A transientCompound is a Compound in an activation, and the lasting copy of it once it has one.
type transientCompound struct {
	core.Compound
	copy *core.Compound
}

// keep returns v in a form that lasts.
func keep(in *core.Instance, v core.Value) core.Value {
	if !isTransient(v) {
		return v
	}
	p := promotion{in: in}
	v = p.value(v)
	in.Reserve(p.compounds * core.CompoundSize)
	return v
}

func isTransient(v core.Value) bool { return v.IsObject() && core.As[core.Object](v).Transient }

// A promotion makes transient functions last. It must not fail half way, so
// each call counts promotionStack for every frame and Compound that it may make.
type promotion struct {
	in        *core.Instance
	compounds int // made so far
}

const promotionStack = 192

func (p *promotion) value(v core.Value) core.Value {
	if !isTransient(v) {
		return v
	}
	if v.Compound() == nil {
		p.frame(core.As[core.Frame](v))
		return v
	}
	c := core.As[transientCompound](v)
	if c.copy == nil {
		c.copy = p.in.NewCompound(v.Op(), p.value(c.F), p.value(c.G), p.value(c.H)).Compound()
		p.compounds++
	}
	return c.copy.Value(0)
}

func (p *promotion) frame(f *core.Frame) {
	for ; f != nil && f.Transient; f = f.Parent {
		f.Transient = false
		for i := range int(f.Size) {
			*f.Variable(i) = p.value(*f.Variable(i))
		}
	}
}

//go:noinline
func keeping(value node) node {
	return func(a *activation) core.Value { return keep(a.in, value(a)) }
}

// onlyCalls reports whether the modifier m does nothing with a function operand but call it, or pass it through keep.
func onlyCalls(m *core.Op) bool {
	return m.Uses != nil || m.Glyph != 0 && m.Glyph != '˙' && m.Glyph != '◶' || m.Name == "•_while_"
}

func newFrame(in *core.Instance, ops *core.Op, size int) *core.Frame {
	f := in.NewFrame(ops, size)
	for i := range size {
		*f.Variable(i) = core.Unset
	}
	return f
}

// opener returns the step that gives a call a frame.
//
//go:noinline
func (f *frame) opener() node {
	return func(a *activation) core.Value {
		opened := f.spare
		if opened == nil {
			opened = newFrame(a.in, f.firstOp(), f.size)
			opened.Transient = true
		}
		f.spare, opened.Parent, opened.Depth = opened.Parent, a.frame, a.depth
		a.frame, a.tries = opened, a.in.Tries()
		return core.Value{}
	}
}

// close leaves the call's innermost frame, and returns result.
func (f *frame) close(a *activation, result core.Value) core.Value {
	closed := a.frame
	if a.frame = closed.Parent; closed.Transient {
		result.Hold()
		empty(a.in, closed)
		closed.Parent, f.spare = f.spare, closed
		result.Unhold()
	}
	return result
}

func empty(in *core.Instance, f *core.Frame) {
	for i := range int(f.Size) {
		v := *f.Variable(i)
		if *f.Variable(i) = core.Unset; v.IsArray() {
			in.ReleaseArray(v.Array())
		}
	}
}

// settle decides, for each function that s makes or reads, whether it may be transient there.
// With tail, the result of s is that of its entry.
func (c *compiler) settle(s *statements, tail bool) {
	last := len(s.trees) - 1
	s.trees[last].tail = tail
	if c.frames[s.body] != nil {
		c.framed++
	}
	for i, t := range s.trees {
		if i < last && t.Op == ir.Define {
			c.lend(t)
		} else {
			c.give(t)
		}
		s.stack = max(s.stack, t.stack)
	}
}

// give settles a tree whose value may be kept.
func (c *compiler) give(t *tree) {
	if t.constant {
		t.value = keep(c.in, t.value)
	} else if transient, lenders := c.visit(t, false); transient {
		t.kept, t.stack = true, t.stack+wrapperStack
		pin(lenders)
	}
}

// lend settles a tree whose value may be transient. It reports whether it is, and the slots that it then depends on.
func (c *compiler) lend(t *tree) (transient bool, lenders []*variable) { return c.visit(t, true) }

func pin(lenders []*variable) {
	for _, v := range lenders {
		v.pinned = true
	}
}

// wrapperStack is the stack that a closure put around a tree's own takes.
const wrapperStack = 80

func (c *compiler) visit(t *tree, lent bool) (transient bool, lenders []*variable) {
	switch {
	case t.constant:
		return isTransient(t.value), nil
	case t.Op == ir.Load:
		return t.v.transient, t.v.lenders
	case t.Op == ir.Closure:
		return true, nil
	case t.Op == ir.Namespace:
		t.kept, t.stack = true, t.stack+wrapperStack
	case t.Op == ir.Define && lent && c.mayLend(t):
		if t.v.transient, lenders = c.lend(t.args[0]); t.v.shared {
			pin(lenders)
			lenders = nil
		}
		transient, t.v.lenders = t.v.transient, lenders
	case t.Op == ir.Call:
		c.give(t.args[2])
		if c.isChoice(t.args[0]) {
			t.after = reads(c.lendChoice(t.args[0]))
		} else {
			_, lenders := c.lend(t.args[0])
			t.after = reads(lenders)
		}
		c.give(t.args[1])
	case lent && (t.Op == ir.Train || t.Op == ir.Apply && (!t.args[0].constant || onlyCalls(t.args[0].value.Op()))):
		t.transient, t.compound = true, c.compounds
		c.compounds++
		transient, lenders = true, c.lendParts(t, t.args)
	default:
		c.forward(t, func(i int) { c.give(t.args[i]) })
		if source := t.args; t.Op == ir.Unpack && t.Soft && t.items != nil && source[0].isSlot() {
			t.after = reads([]*variable{source[0].v})
		}
	}
	for _, s := range t.bodies {
		c.settle(s, t.tail)
		t.stack = max(t.stack, t.ownStack()+s.stack)
	}
	t.measure()
	return transient, lenders
}

// measure brings t.stack up to date with its arguments.
func (t *tree) measure() {
	for _, arg := range t.args {
		t.stack = max(t.stack, t.ownStack()+arg.stack)
	}
}

// forward calls visit with the index of each of t's arguments, in the order of evaluation.
func (c *compiler) forward(t *tree, visit func(i int)) {
	order := make([]int, 0, 8)
	c.backward(t.Instr, func(i int) { order = append(order, i) })
	for _, i := range slices.Backward(order) {
		visit(i)
	}
}

// mayLend reports whether the variable that t defines may have a transient function.
// The top level's Compounds last, so that blocks can take them as constants.
func (c *compiler) mayLend(t *tree) bool {
	return t.Var != nil && !t.v.mutable && !t.v.exported && (t.v.address == nil || t.args[0].Op == ir.Closure)
}

// isSlot reports whether t reads a slot.
func (t *tree) isSlot() bool { return t.Op == ir.Load && !t.constant && t.v.placed && !t.undefined }

// maxLenders bounds the slots that one function's uses keep track of.
const maxLenders = 32

// lendParts settles the parts of a transient function, and sees that something holds each that may be an array.
func (c *compiler) lendParts(t *tree, parts []*tree) (lenders []*variable) {
	c.forward(t, func(i int) {
		part := parts[i]
		_, more := c.lend(part)
		lenders = append(lenders, more...)
		switch {
		case part.constant, part.Op == ir.Closure, part.Op == ir.Train, part.isDeferredApply():
		case part.isSlot() && !part.v.mutable:
			lenders = append(lenders, part.v)
		case part.Op == ir.Load && !part.v.mutable:
		default:
			holder := &variable{}
			c.place(holder)
			lenders = append(lenders, holder)
			parts[i] = &tree{Instr: &spilled, args: []*tree{part}, v: holder, nothing: part.nothing, stack: part.stack + wrapperStack}
		}
	})
	if len(lenders) > maxLenders {
		pin(lenders)
		return nil
	}
	return lenders
}

// isChoice reports whether f is ◶ with a list that is written out, which need not be made if f is called at once.
func (c *compiler) isChoice(f *tree) bool {
	return f.isDeferredApply() && f.args[0].value.Glyph() == '◶' && f.args[2].Op == ir.List
}

// lendChoice settles such an f, and gives each choice a slot.
func (c *compiler) lendChoice(f *tree) (lenders []*variable) {
	choices := f.args[2]
	choices.compound = c.slots
	holders := make([]variable, len(choices.args))
	for i := range holders {
		c.place(&holders[i])
	}
	for i, choice := range choices.args {
		_, more := c.lend(choice)
		lenders = append(append(lenders, more...), &holders[i])
	}
	_, more := c.lend(f.args[1])
	choices.measure()
	f.measure()
	return append(lenders, more...)
}

func reads(slots []*variable) []*tree {
	leaves := make([]*tree, len(slots))
	for i, v := range slots {
		leaves[i] = &tree{Instr: &leaf, v: v}
	}
	return leaves
}
