// Package closure runs unoptimised IR as trees of Go closures.
//
// A unit is made ready in three steps, each linear. Instructions whose results are used once are
// gathered back into expression trees, with constants folded. A backward walk marks the last use
// of each local, which hands its array on unheld, so that primitives can overwrite it. Then each
// tree node becomes a closure.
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
	c := &compiler{in: in, machine: machineOf(in), Surroundings: around, vars: map[*ir.Var]*variable{}}
	for v, address := range around.Outer {
		c.vars[v] = &variable{name: v.Name, shared: true, address: address}
	}
	c.survey(unit.Main, unit.Main.Body)
	c.top = unit.Main.Body
	top := c.placeTop()
	main := c.entry(unit.Main, core.Span{Source: unit.Source})
	top.Object = core.NewObject(c.frames[c.top].firstOp())
	return main.run(in, core.Value{}, core.Nothing, around.File.Value(0), top)
}

type compiler struct {
	Surroundings
	in      *core.Instance
	machine *machine
	top     *ir.Body
	vars    map[*ir.Var]*variable
	frames  map[*ir.Body]*frame
	// once means that the code being compiled is in no function, and so runs at most once.
	once bool
	// slots counts those of the entry being compiled.
	slots int
	// level counts the frames that are linked from the activation at the place being compiled.
	level int
}

// A variable is what is known of a named variable, parameter or temporary.
type variable struct {
	name  string
	entry *ir.Entry // of a named variable
	body  *ir.Body  // likewise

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
		c.vars[v] = &variable{name: v.Name, entry: e, body: b}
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
		for _, field := range in.Fields {
			c.share(c.vars[field.Var])
		}
		for _, inner := range in.Bodies {
			c.survey(e, inner)
		}
		if in.Op == ir.Closure || in.Op == ir.Namespace {
			c.frame(b)
		}
		if in.Op == ir.Closure {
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
		}
	}
	top := newFrame(nil, nil, c.frame(c.top).size)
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

func newFrame(ops *core.Op, parent *core.Frame, size int) *core.Frame {
	f := core.NewFrame(ops, parent, size)
	for i := range size {
		*f.Variable(i) = core.Unset
	}
	return f
}
