package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

func placeOf(t *tree) place {
	if t.Site == nil {
		return place{}
	}
	return place{t.Site.Start, t.Site.End}
}

// node compiles t, a tree of body b.
func (c *compiler) node(t *tree, b *ir.Body) node {
	switch t.Op {
	case ir.Load:
		return c.read(t)
	case ir.Call:
		return c.call(t, b)
	case ir.Closure:
		return c.object(b, c.function(t.Func))
	case ir.Namespace:
		return c.namespace(t, b)
	case ir.Cases:
		return c.cases(t)
	case ir.System:
		system, key, at := c.System, t.Text, placeOf(t)
		return func(a *activation) core.Value {
			a.reach(at)
			return system(key)
		}
	case ir.IfMonadic, ir.IfDyadic, ir.Need:
		return valenceTest(t)
	}
	if value := c.update(t, b); value != nil {
		return c.write(t, value)
	}
	args := make([]node, len(t.args))
	for i, arg := range t.args {
		args[i] = c.node(arg, b)
	}
	switch t.Op {
	case ir.Define, ir.Store:
		return c.write(t, args[0])
	case ir.Apply:
		return apply(placeOf(t), args)
	case ir.Train:
		return train(args[0], args[1], args[2])
	case ir.List:
		return list(args)
	case ir.Guard:
		return args[0]
	}
	return match(t, args[0])
}

func (c *compiler) entry(e *ir.Entry, span core.Span) *entry {
	if e == nil {
		return nil
	}
	inSlot := func(v *ir.Var, slot int) {
		if v != nil {
			known := c.variable(v)
			known.placed, known.index = true, slot
		}
	}
	fromSelf := func(v *ir.Var, from input) {
		if v != nil {
			c.variable(v).input = from
		}
	}
	if e.X == nil {
		inSlot(e.F, slotW)
		inSlot(e.G, slotX)
		fromSelf(e.Mod, inputSelf)
	} else {
		inSlot(e.W, slotW)
		inSlot(e.X, slotX)
		fromSelf(e.Self, inputSelf)
		fromSelf(e.Mod, inputModifier)
		fromSelf(e.F, inputF)
		fromSelf(e.G, inputG)
	}
	outerSlots, outerOnce := c.slots, c.once
	c.slots, c.once = parameterSlots, e.Body == c.top
	trees := c.gather(e.Body)
	c.markLastUses(trees)
	compiled := &entry{machine: c.machine, span: span, slots: c.slots, stack: core.FrameCost + nodeStack + trees.stack}
	compiled.code = c.body(trees).node()
	c.slots, c.once = outerSlots, outerOnce
	return compiled
}

// A body is compiled statements.
type body struct {
	steps  []step
	result node
	slots  slotRange
}

// A step is a statement. A test gives 1 to go on, and 0 to try the next body.
type step struct {
	run  node
	test bool
	at   place
}

// body compiles s. Its frame is made only when the first statement that needs it is reached.
func (c *compiler) body(s *statements) (out body) {
	outer, f := c.level, c.frames[s.body]
	made := f == nil || s.body == c.top
	for _, t := range s.trees {
		if t.framed && !made {
			c.level++
			made, f.level = true, c.level
			out.steps = append(out.steps, step{run: func(a *activation) core.Value {
				a.frame = newFrame(f.firstOp(), a.frame, f.size)
				return core.Value{}
			}})
		}
		out.steps = append(out.steps, step{c.node(t, s.body), t.isTest(), placeOf(t)})
	}
	last := len(out.steps) - 1
	c.level = outer
	return body{out.steps[:last], out.steps[last].run, s.slots}
}

// node returns the code of a body that has no tests.
//
//go:noinline
func (b body) node() node {
	steps, result := b.steps, b.result
	if len(steps) == 0 {
		return result
	}
	return func(a *activation) core.Value {
		for i := range steps {
			if v := steps[i].run(a); v.IsArray() {
				a.in.DropArray(v.Array())
			}
		}
		return result(a)
	}
}

func (c *compiler) cases(t *tree) node {
	bodies := make([]body, len(t.bodies))
	for i, s := range t.bodies {
		bodies[i] = c.body(s)
	}
	at, unmatched := placeOf(t), t.Text
	return func(a *activation) core.Value {
		outer := a.frame
	next:
		for i := range bodies {
			b := &bodies[i]
			for j := range b.steps {
				s := &b.steps[j]
				switch v := s.run(a); {
				case !s.test:
					if v.IsArray() {
						a.in.DropArray(v.Array())
					}
				case v.IsNum() && v.Num() == 0:
					if a.frame = outer; b.slots.from < b.slots.to {
						release(a.in, a.slots[b.slots.from:b.slots.to], core.Value{})
					}
					continue next
				case !v.IsNum() || v.Num() != 1:
					panic(a.fail(s.at, core.PredicateError(v)))
				}
			}
			result := b.result(a)
			a.frame = outer
			return result
		}
		panic(a.fail(at, &core.Error{Text: unmatched}))
	}
}

// object adds op to the frames of b, and returns code for the value that behaves so.
//
//go:noinline
func (c *compiler) object(b *ir.Body, op core.Op) node {
	f := c.frames[b]
	index, up := len(f.ops), c.level-f.level
	f.ops = append(f.ops, op)
	return func(a *activation) core.Value { return a.outer(up).Value(index) }
}

func (c *compiler) namespace(t *tree, b *ir.Body) node {
	fields := make([]core.Field, len(t.Fields))
	for i, field := range t.Fields {
		v := c.vars[field.Var]
		b, fields[i] = v.body, core.Field{Name: core.Intern(field.Name), Offset: core.FrameOffset(v.index)}
	}
	return c.object(b, core.NamespaceOp(core.NewLayout(fields...)))
}

// function returns the behaviour of a block.
func (c *compiler) function(f *ir.Func) core.Op {
	block := core.Op{Class: f.Class, Form: core.FormBlock, Span: f.Span, Call1: core.CallModifier1, Call2: core.CallModifier2}
	if f.Immediate {
		e := c.entry(f.Call, f.Span)
		block.Apply = func(in *core.Instance, self, f, g core.Value) core.Value {
			return e.run(in, self, f, g, core.As[core.Frame](self))
		}
		return block
	}
	called, entryPoints := &block, functionEntryPoints
	if f.Class != core.ClassFunction {
		block.Derived = &core.Op{Class: core.ClassFunction, Form: core.FormDerived1 + core.Form(f.Class-core.ClassModifier1), Span: f.Span}
		called, entryPoints = block.Derived, derivedEntryPoints
	}
	called.Call1, called.Call2 = entryPoints(c.entry(f.Call, f.Span))
	if f.Undo != nil {
		called.Undo1, called.Undo2 = entryPoints(c.entry(f.Undo, f.Span))
	}
	if f.SwapUndo != nil {
		_, called.SwapUndo = entryPoints(c.entry(f.SwapUndo, f.Span))
	}
	return block
}

//go:noinline
func functionEntryPoints(e *entry) (core.Monadic, core.Dyadic) {
	monadic := func(in *core.Instance, self, x core.Value) core.Value {
		return e.run(in, self, core.Nothing, x, core.As[core.Frame](self))
	}
	return monadic, func(in *core.Instance, self, w, x core.Value) core.Value {
		return e.run(in, self, w, x, core.As[core.Frame](self))
	}
}

//go:noinline
func derivedEntryPoints(e *entry) (core.Monadic, core.Dyadic) {
	monadic := func(in *core.Instance, self, x core.Value) core.Value {
		return e.run(in, self, core.Nothing, x, core.As[core.Frame](core.As[core.Compound](self).G))
	}
	return monadic, func(in *core.Instance, self, w, x core.Value) core.Value {
		return e.run(in, self, w, x, core.As[core.Frame](core.As[core.Compound](self).G))
	}
}
