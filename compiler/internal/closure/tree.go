package closure

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A tree is an instruction with the trees of its arguments, or a leaf. A leaf is a constant, or
// the reading of a variable, whose Op is Load.
type tree struct {
	*ir.Instr
	args   []*tree   // in the order of Instr.Args
	v      *variable // that is read or written
	value  core.Value
	bodies []*statements // of a Cases
	fields []core.Name   // that a namespace must have to pass a soft Unpack

	constant  bool
	last      bool // the last read of a slot
	undefined bool // uses a slot before its definition
	nothing   bool // may be ·
	framed    bool // may need its body's frame
	stack     int  // a bound on the Go stack that it needs, in bytes
}

// statements is a body as trees. The result comes last.
type statements struct {
	body  *ir.Body
	trees []*tree
	stack int
	slots slotRange // those of its own variables and temporaries
}

type slotRange struct{ from, to int }

// The Go stack that a closure takes while its arguments run, and the most that one tree may
// take before it is cut. The limit keeps long chains of calls flat.
const (
	nodeStack  = 160
	largeStack = 352
	treeStack  = 2800
)

// These stand in for the instruction of a tree that has none.
var (
	leaf    = ir.Instr{Op: ir.Load}
	spilled = ir.Instr{Op: ir.Define, Args: []*ir.Var{nil}}
)

// backward calls visit with the index of each of in's arguments, against the order of evaluation.
func (c *compiler) backward(in *ir.Instr, visit func(i int)) {
	var order []int
	switch {
	case in.Op == ir.Call && in.Args[2].Const == nil && c.vars[in.Args[2]].modified:
	case in.Op == ir.Call, in.Op == ir.Apply && len(in.Args) == 3:
		order = []int{2, 0, 1}
	case in.Op == ir.Train:
		order = []int{2, 1, 0}
	}
	for k := range slices.Backward(in.Args) {
		if order != nil {
			k = order[k]
		}
		visit(k)
	}
}

// A gatherer turns one body into trees. A temporary's tree waits on a stack until its use. If the
// use does not find its arguments on top, or a statement comes first, everything waiting is
// stored in slots, which keeps the order of evaluation.
type gatherer struct {
	*compiler
	*statements
	waiting []waiting
	unpacks map[*ir.Var]*tree
}

type waiting struct {
	temporary *variable
	*tree
}

func (c *compiler) gather(b *ir.Body) *statements {
	g := gatherer{compiler: c, statements: &statements{body: b}}
	from := c.slots
	for _, in := range b.Instrs {
		g.instruction(in)
	}
	g.statement(g.arguments(&ir.Instr{Op: ir.List, Args: []*ir.Var{b.Result}})[0])
	g.statements.slots = slotRange{from, c.slots}
	return g.statements
}

func (g *gatherer) statement(t *tree) {
	g.spill()
	g.add(t)
}

func (g *gatherer) add(t *tree) { g.trees, g.stack = append(g.trees, t), max(g.stack, t.stack) }

func (c *compiler) place(v *variable) {
	v.placed, v.index = true, c.slots
	c.slots++
}

func (g *gatherer) spill() {
	for _, w := range g.waiting {
		w.temporary.pending = false
		g.place(w.temporary)
		g.add(&tree{Instr: &spilled, args: []*tree{w.tree}, v: w.temporary, framed: w.framed, stack: w.stack + nodeStack})
	}
	g.waiting = g.waiting[:0]
}

func isAssignment(in *ir.Instr) bool { return in.Op == ir.Define || in.Op == ir.Store }

func (g *gatherer) arguments(in *ir.Instr) []*tree {
	top, inPlace := len(g.waiting), true
	g.backward(in, func(i int) {
		if v := g.vars[in.Args[i]]; v != nil && v.pending {
			top--
			inPlace = inPlace && top >= 0 && g.waiting[top].temporary == v && (v.uses == 1 || isAssignment(in))
		}
	})
	if !inPlace {
		g.spill()
	}
	args := make([]*tree, len(in.Args))
	g.backward(in, func(i int) { args[i] = g.argument(in.Args[i]) })
	return args
}

func (g *gatherer) argument(arg *ir.Var) *tree {
	if arg.Const != nil {
		return &tree{Instr: &leaf, constant: true, value: arg.Const.Value(g.in).Hold(), nothing: arg.Is(ir.ConstNothing)}
	}
	v := g.vars[arg]
	v.uses--
	switch {
	case v.constant:
		return &tree{Instr: &leaf, constant: true, value: v.value}
	case v.pending:
		top := len(g.waiting) - 1
		t := g.waiting[top].tree
		g.waiting, v.pending = g.waiting[:top], false
		return t
	}
	return &tree{Instr: &leaf, v: v, nothing: arg.MaybeNothing}
}

func (g *gatherer) instruction(in *ir.Instr) {
	passed := isAssignment(in) && in.Args[0].Const == nil && g.vars[in.Args[0]].pending
	t := &tree{Instr: in, args: g.arguments(in), nothing: in.Dst != nil && in.Dst.MaybeNothing}
	if value, ok := g.fold(t); ok {
		v := g.variable(in.Dst)
		v.constant, v.value = true, value.Hold()
		return
	}
	g.describe(t)
	result := in.Dst
	if passed && !g.vars[in.Args[0]].placed {
		// An assignment gives its value, so later uses can take that.
		result = in.Args[0]
	}
	if result == nil || g.variable(result).uses == 0 {
		g.statement(t)
		return
	}
	v := g.vars[result]
	v.modified = t.Modify
	v.pending, g.waiting = true, append(g.waiting, waiting{v, t})
	if t.stack > treeStack {
		g.spill()
	}
}

// describe fills in what t's instruction and arguments imply.
func (g *gatherer) describe(t *tree) {
	t.framed = t.Op == ir.Closure || t.Op == ir.Namespace || t.Op == ir.Cases
	if t.Var != nil {
		t.v = g.vars[t.Var]
		switch {
		case t.v.shared:
			t.framed = t.v.body == g.statements.body
		case t.Op == ir.Define:
			g.place(t.v)
		default:
			t.undefined = !t.v.placed
		}
	}
	for _, arg := range t.args {
		t.framed, t.stack = t.framed || arg.framed, max(t.stack, arg.stack)
	}
	for _, b := range t.Bodies {
		inner := g.gather(b)
		t.bodies, t.stack = append(t.bodies, inner), max(t.stack, inner.stack)
	}
	if t.Op == ir.List || t.Op == ir.Cases {
		t.stack += largeStack
	} else {
		t.stack += nodeStack
	}
	// A header has no effects, so its Unpack can test for the fields, and its Items cannot fail.
	switch {
	case t.Op == ir.Unpack && t.Soft:
		if g.unpacks == nil {
			g.unpacks = map[*ir.Var]*tree{}
		}
		g.unpacks[t.Args[0]] = t
	case t.Op == ir.Item && t.Soft && t.Text != "":
		unpack := g.unpacks[t.Args[0]]
		unpack.fields = append(unpack.fields, core.Intern(t.Text))
	}
}

// isTest reports whether t is a statement that gives 1 to go on, or 0 to try the next body.
func (t *tree) isTest() bool { return t.IsTest() && t.Op != ir.Item }

// isPrimitiveApply reports whether t applies a primitive modifier, which runs no code and cannot fail.
func (t *tree) isPrimitiveApply() bool {
	return t.Op == ir.Apply && t.args[0].constant && t.args[0].value.Glyph() != 0
}

// fold makes a list, train or primitive derived function whose parts are all constant.
func (g *gatherer) fold(t *tree) (core.Value, bool) {
	if t.Op != ir.List && t.Op != ir.Train && !t.isPrimitiveApply() ||
		slices.ContainsFunc(t.args, func(arg *tree) bool { return !arg.constant }) {
		return core.Value{}, false
	}
	parts := make([]core.Value, len(t.args))
	for i, arg := range t.args {
		parts[i] = arg.value
	}
	switch {
	case t.Op == ir.List:
		return g.in.List(parts...), true
	case t.Op == ir.Train:
		return core.Train(parts[0], parts[1], parts[2]), true
	case len(parts) == 2:
		return g.in.Apply1(parts[0], parts[1]), true
	}
	return g.in.Apply2(parts[0], parts[1], parts[2]), true
}
