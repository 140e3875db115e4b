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
	if t.kept {
		return keeping(c.plainNode(t, b))
	}
	return c.plainNode(t, b)
}

func (c *compiler) plainNode(t *tree, b *ir.Body) node {
	switch t.Op {
	case ir.Load:
		return c.read(t)
	case ir.Call:
		return c.call(t, b)
	case ir.Apply, ir.Train:
		return c.compound(t, b)
	case ir.Closure:
		return c.object(c.frames[b].add(c.function(t.Func)))
	case ir.Namespace:
		return c.object(c.namespaces[t.Instr])
	case ir.Cases:
		return c.cases(t)
	case ir.List:
		return list(c.operands(t.args, b))
	case ir.Guard:
		return c.node(t.args[0], b)
	case ir.Define, ir.Store:
		if update := c.update(t, b); update != nil {
			return update
		}
		return c.write(t, c.node(t.args[0], b))
	case ir.System:
		system, key, at := c.System, t.Text, placeOf(t)
		return func(a *activation) core.Value {
			a.reach(at)
			return system(key)
		}
	case ir.Need:
		return needLeft(t)
	}
	return c.match(t, c.operand(t.args[0], b))
}

// entry returns the code of e, which is compiled when it is first called.
func (c *compiler) entry(e *ir.Entry, span core.Span) *entry {
	if e == nil {
		return nil
	}
	out, level := &entry{machine: c.machine, span: span}, c.level
	out.compile = func() {
		c.in.Enter(compileStack)
		out.compile = func() { panic(errNotCompiled) } // if this fails
		c.level, c.slots, c.compounds, c.framed = level, parameterSlots, 0, 0
		c.placeParameters(e)
		trees := c.gather(e.Body)
		c.settle(trees, true)
		c.markLastUses(trees)
		out.code = c.body(trees).node()
		out.slots, out.compounds, out.stack = c.slots, c.compounds, core.FrameCost+largeStack+trees.stack+promotionStack*(c.compounds+c.framed)
		c.in.Leave(compileStack)
	}
	return out
}

var errNotCompiled = &core.Error{Text: "out of memory: there was no room to make this block ready when it was first called"}

// compileStack is the stack that compiling an entry takes, unless it is nested unusually deep.
const compileStack = 8 << 10

func (c *compiler) placeParameters(e *ir.Entry) {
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
	for _, v := range [...]*ir.Var{e.Self, e.Mod, e.F, e.G} {
		if v != nil {
			c.variable(v).transient = true
		}
	}
}

// An object is a closure or namespace: a frame of some body, with one of its Ops.
type object struct {
	frame *frame
	index int
}

func (f *frame) add(op core.Op) object {
	f.ops = append(f.ops, op)
	return object{f, len(f.ops) - 1}
}

//go:noinline
func (c *compiler) object(o object) node {
	index, up := o.index, c.level-o.frame.level
	if up == 0 {
		return func(a *activation) core.Value { return a.frame.Value(index) }
	}
	return func(a *activation) core.Value { return a.outer(up).Value(index) }
}

// namespace lays out a Namespace of b. It may be of an enclosing body instead, whose
// Ops must all be there before it runs, so this is part of the survey.
func (c *compiler) namespace(in *ir.Instr, b *ir.Body) object {
	fields := make([]core.Field, len(in.Fields))
	for i, field := range in.Fields {
		v := c.vars[field.Var]
		c.share(v)
		v.exported = true
		b, fields[i] = v.body, core.Field{Name: core.Intern(field.Name), Offset: core.FrameOffset(v.index)}
	}
	return c.frame(b).add(core.NamespaceOp(core.NewLayout(fields...)))
}

// function returns the behaviour of a block.
func (c *compiler) function(f *ir.Func) core.Op {
	block := core.Op{Class: f.Class, Form: core.FormBlock, Span: f.Span, Call1: core.CallModifier1, Call2: core.CallModifier2}
	if block.Uses = c.uses(f); f.Class == core.ClassFunction {
		block.Formula = c.formula(f)
	}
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
