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
	items  []*tree       // the Items that an Unpack gives straight to their variables, each with its v
	// after has reads of the slots that must keep their arrays until this is done.
	after []*tree

	constant  bool
	last      bool // the last read of a slot
	undefined bool // uses a slot before its definition
	nothing   bool // may be ·
	framed    bool // may need its body's frame
	transient bool // makes a transient Compound, whose index is compound
	kept      bool // may give a transient function where it can be kept
	tail      bool // gives its entry's result
	compound  int
	stack     int // a bound on the Go stack that it needs, in bytes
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
	callStack  = 256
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
	for rest := b.Instrs; len(rest) > 0; {
		in, items := rest[0], definedItems(c, rest)
		rest = rest[1+len(items):]
		g.instruction(in, items)
	}
	g.statement(g.arguments(&ir.Instr{Op: ir.List, Args: []*ir.Var{b.Result}})[0])
	g.statements.slots = slotRange{from, c.slots}
	return g.statements
}

// definedItems returns the pairs of an Item and its Define that directly follow an Unpack.
func definedItems(c *compiler, instrs []*ir.Instr) []*ir.Instr {
	unpack, rest, n := instrs[0], instrs[1:], 0
	for ; unpack.Op == ir.Unpack && n+1 < len(rest); n += 2 {
		item, define := rest[n], rest[n+1]
		if item.Op != ir.Item || item.Args[0] != unpack.Args[0] || define.Op != ir.Define || define.Args[0] != item.Dst || c.vars[item.Dst].uses != 1 {
			break
		}
	}
	return rest[:n]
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

func (g *gatherer) instruction(in *ir.Instr, items []*ir.Instr) {
	if len(items) > 0 && in.Args[0].Const == nil {
		g.vars[in.Args[0]].uses -= len(items) / 2
	}
	passed := isAssignment(in) && in.Args[0].Const == nil && g.vars[in.Args[0]].pending
	t := &tree{Instr: in, args: g.arguments(in), nothing: in.Dst != nil && in.Dst.MaybeNothing}
	if value, ok := g.fold(t); ok {
		v := g.variable(in.Dst)
		v.constant, v.value = true, value.Hold()
		return
	}
	g.describe(t)
	for pair := range slices.Chunk(items, 2) {
		item, define := &tree{Instr: pair[0], args: t.args}, &tree{Instr: pair[1]}
		g.describe(item)
		g.describe(define)
		item.v, t.items, t.framed = define.v, append(t.items, item), t.framed || define.framed
	}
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
	t.stack += t.ownStack()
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

// ownStack returns the stack that t's closure takes while its arguments run.
func (t *tree) ownStack() int {
	switch t.Op {
	case ir.List, ir.Cases, ir.Store, ir.Unpack, ir.Apply, ir.Train:
		return largeStack
	case ir.Call:
		return callStack
	}
	return nodeStack
}

// isTest reports whether t is a statement that gives 1 to go on, or 0 to try the next body.
func (t *tree) isTest() bool { return t.IsTest() && t.Op != ir.Item }

// isDeferredApply reports whether t applies a known modifier that only records its operands.
func (t *tree) isDeferredApply() bool {
	if t.Op != ir.Apply || !t.args[0].constant {
		return false
	}
	op := t.args[0].value.Op()
	return op.Derived != nil && op.Class == core.ClassFunction+core.Class(len(t.args)-1)
}

// fold gives the value of a variable of the top level that cannot change, or makes a list, train or
// derived function whose parts are all constant.
func (g *gatherer) fold(t *tree) (core.Value, bool) {
	if t.Op == ir.Load {
		v := g.vars[t.Var]
		if v.address == nil || v.mutable || v.address.IsUnset() {
			return core.Value{}, false
		}
		return *v.address, true
	}
	if t.Op != ir.List && t.Op != ir.Train && !t.isDeferredApply() ||
		slices.ContainsFunc(t.args, func(arg *tree) bool { return !arg.constant }) {
		return core.Value{}, false
	}
	parts := make([]core.Value, len(t.args))
	for i, arg := range t.args {
		parts[i] = keep(g.in, arg.value)
	}
	switch {
	case t.Op == ir.List:
		return g.in.List(parts...), true
	case t.Op == ir.Train:
		return withShortcut(g.in.Train(parts[0], parts[1], parts[2])), true
	case len(parts) == 2:
		return g.in.Apply1(parts[0], parts[1]), true
	}
	return withShortcut(g.in.Apply2(parts[0], parts[1], parts[2])), true
}
