// Package closure runs unoptimised IR as trees of Go closures.
//
// A unit is surveyed once, to find the variables that blocks share. Each block is then made ready
// when it is first called, in steps that are all linear:
//
//	tree.go       instructions are gathered back into expression trees, and constants are folded,
//	              among them the top level's variables that have their values by then and never change
//	transient.go  functions that are made only to be called get memory that dies with the call
//	lastuse.go    the last use of each local is marked, to hand its array on unheld
//	block.go      each tree becomes a closure, and body.go strings the statements together
//
// A variable lives in one of three places. One that no nested function sees is a slot of the
// running call's activation, and activations are reused. One that is captured or exported is in a
// core.Frame, which is also its body's namespace and every closure made there. The top level runs
// once, so its frame is made beforehand, and its variables have fixed addresses.
//
// The closures belong to one instance. Their functions and namespaces are ordinary core objects,
// so they mix freely with compiled code. Small functions that make closures are marked noinline,
// because Go does not inline the calls inside a closure that was copied by inlining.
package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Surroundings are what a unit needs from outside.
type Surroundings struct {
	// File is the run of the file, as the unit's Main takes it.
	File *core.File
	// System gives the value of a System instruction with this Text.
	System func(key string) core.Value
	// Outer has the address of each named variable that belongs to no body.
	Outer map[*ir.Var]*core.Value
	// Keep, if not nil, is told before the unit runs where each variable of its top level is.
	Keep func(v *ir.Var, address *core.Value)
}

// Run evaluates a unit that was lowered to be evaluated.
func Run(in *core.Instance, unit *ir.Unit, around Surroundings) core.Value {
	c := &compiler{in: in, machine: machineOf(in), Surroundings: around, vars: map[*ir.Var]*variable{}, namespaces: map[*ir.Instr]object{}}
	for v, address := range around.Outer {
		c.vars[v] = &variable{name: v.Name, shared: true, mutable: true, address: address}
	}
	c.survey(unit.Main, unit.Main.Body)
	c.top = unit.Main.Body
	top := c.placeTop()
	main := c.entry(unit.Main, core.Span{Source: unit.Source})
	main.compile()
	top.Object = core.NewObject(c.frames[c.top].firstOp())
	top.Transient, top.Depth = c.Keep == nil, int32(len(in.Cursors))
	c.machine.next(in).tries = in.Tries()
	return main.run(in, core.Value{}, core.Nothing, around.File.Value(0), top)
}

// SetFinal says whether an error that no ⎊ catches ends the instance, so that no variable is read afterwards.
func SetFinal(in *core.Instance, final bool) { machineOf(in).final = final }

type compiler struct {
	Surroundings
	in         *core.Instance
	machine    *machine
	top        *ir.Body
	topmost    *core.Frame
	vars       map[*ir.Var]*variable
	frames     map[*ir.Body]*frame
	namespaces map[*ir.Instr]object
	// These count the slots, transient Compounds and frames of the entry being compiled.
	slots, compounds, framed int
	// level counts the frames that are linked from the activation at the place being compiled.
	level int
}

// A variable is what is known of a named variable, parameter or temporary.
type variable struct {
	name  string
	entry *ir.Entry // of a named variable
	body  *ir.Body  // likewise

	mutable  bool // a named variable that something assigns
	exported bool

	uses     int  // of a temporary: how many are still to come
	modified bool // a temporary that is the old value in a F↩
	pending  bool // a temporary whose tree waits for its use
	constant bool // a temporary that was folded to value
	value    core.Value

	shared  bool // in a frame, at index, or at a fixed address
	address *core.Value
	placed  bool // in the slot numbered index; a named variable is not until it is defined
	index   int
	input   input
	live    bool // read later, at the point that markLastUses has reached

	transient bool        // may have a transient function
	lenders   []*variable // the slots that hold that function's arrays
	pinned    bool        // such a slot, which must keep its array until the call ends
}

// An input is a parameter that is found from the running function, and so needs no slot.
type input uint8

const (
	noInput input = iota
	inputSelf
	inputModifier
	inputF
	inputG
)

// The slots of the arguments, or of an immediate modifier's operands.
const (
	slotX = iota
	slotW
	parameterSlots
)

// A frame describes the core.Frames of one body.
type frame struct {
	size  int
	level int
	ops   []core.Op // one for each closure and namespace
	// spare lists, through Parent, frames whose calls have ended.
	spare *core.Frame
}

func (f *frame) firstOp() *core.Op {
	if len(f.ops) == 0 {
		return nil
	}
	return &f.ops[0]
}

func (c *compiler) variable(v *ir.Var) *variable {
	known := c.vars[v]
	if known == nil {
		known = &variable{name: v.Name}
		c.vars[v] = known
	}
	return known
}

// frame returns the description of a body's frames, and so makes it have them.
func (c *compiler) frame(b *ir.Body) *frame {
	if c.frames[b] == nil {
		if c.frames == nil {
			c.frames = map[*ir.Body]*frame{}
		}
		c.frames[b] = &frame{}
	}
	return c.frames[b]
}

func (c *compiler) share(v *variable) {
	if !v.shared {
		f := c.frame(v.body)
		v.shared, v.index = true, f.size
		f.size++
	}
}

// survey counts the uses of temporaries, and finds the variables and bodies that need frames.
func (c *compiler) survey(e *ir.Entry, b *ir.Body) {
	for _, v := range b.Vars {
		c.vars[v] = &variable{name: v.Name, entry: e, body: b, mutable: v.Mutable}
	}
	use := func(v *ir.Var) {
		if v.Const == nil {
			c.variable(v).uses++
		}
	}
	for _, in := range b.Instrs {
		for _, arg := range in.Args {
			use(arg)
		}
		if in.Var != nil && c.vars[in.Var].entry != e {
			c.share(c.vars[in.Var])
		}
		if in.Op == ir.Namespace {
			c.namespaces[in] = c.namespace(in, b)
		}
		for _, inner := range in.Bodies {
			c.survey(e, inner)
		}
		if in.Op == ir.Closure {
			c.frame(b)
			for _, inner := range in.Func.Entries() {
				c.survey(inner, inner.Body)
			}
		}
	}
	use(b.Result)
}

// placeTop makes the top level's frame, and gives its variables their addresses. The frame's
// Object is set once its Ops are known.
func (c *compiler) placeTop() *core.Frame {
	for _, v := range c.top.Vars {
		if c.Keep != nil {
			c.share(c.vars[v])
			c.vars[v].mutable = true
		}
	}
	top := newFrame(c.in, nil, c.frame(c.top).size)
	c.topmost = top
	for _, v := range c.top.Vars {
		if known := c.vars[v]; known.shared {
			known.address = top.Variable(known.index)
			if c.Keep != nil {
				c.Keep(v, known.address)
			}
		}
	}
	return top
}
