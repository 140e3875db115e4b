package closure

// Whether anything can look at a variable while a function runs, or after it fails.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// isOutOfSight reports whether the variable at p may be left empty during w F x, and for good if that fails.
func (r *reference) isOutOfSight(a *activation, p *core.Value, f, w, x core.Value) bool {
	frame, m := r.frame(a), a.machine
	private := frame != nil && frame.Transient
	// A transient frame goes with an error, unless that is caught inside its call.
	if tries := a.in.Tries(); !(m.final && tries == 0 || private && m.activations[frame.Depth].tries == tries) {
		return false
	}
	s := &m.search
	*s = search{variable: p, private: private, steps: min(minSearch+p.Array().Count()/16, maxSearch), seen: s.seen[:0], use: s.use}
	if s.use == nil {
		s.use = s.visitVariable
	}
	s.visit(f)
	s.visit(w)
	s.visit(x)
	clear(s.seen)
	return !s.found && !(s.hidden && s.open)
}

// A search follows functions, and the variables that they use, to a block that uses one variable.
type search struct {
	variable *core.Value
	// private means that every block that uses it is transient, and so in no array, namespace or foreign function.
	private bool
	steps   int // left before it gives up
	seen    []core.Value
	use     func(*core.Value)

	found  bool
	hidden bool // it has met data that may have such a block inside
	open   bool // it has met code that may call what it finds in data
}

// A search may take minSearch steps, and up to maxSearch if the copy that it could save is long. It follows at most maxSeen blocks.
const minSearch, maxSearch, maxSeen = 48, 1000, 32

func (s *search) visitVariable(p *core.Value) {
	s.found = s.found || p == s.variable
	s.visit(*p)
}

func (s *search) visit(v core.Value) {
	if s.steps--; s.steps < 0 || len(s.seen) > maxSeen {
		s.found = true
	}
	switch op := v.Op(); {
	case s.found:
	case v.IsArray():
		s.hidden = s.hidden || !s.private && v.Array().Type() == core.Boxed && !v.Array().IsPacked()
	case op.Form == core.FormPrimitive:
		s.open = s.open || op.Glyph == '◶'
	case op.Form >= core.FormTrain2:
		c := v.Compound()
		s.visit(c.F)
		s.visit(c.G)
		s.visit(c.H)
	case op.Uses != nil:
		if !slices.ContainsFunc(s.seen, v.Same) {
			s.seen = append(s.seen, v)
			s.open = op.Uses(v, s.use) || s.open
		}
	case s.private || !v.IsObject() || op.Name == "•_while_":
	case op.Form == core.FormData:
		s.hidden = true
	default:
		s.found = true
	}
}

// uses returns the Op.Uses of a block that is made at the place being compiled.
func (c *compiler) uses(f *ir.Func) func(core.Value, func(*core.Value)) bool {
	var summary *blockSummary
	level := c.level
	return func(self core.Value, visit func(*core.Value)) bool {
		if summary == nil {
			summary = c.summarise(f)
		}
		for _, v := range summary.outer {
			visit(c.find(v, core.As[core.Frame](self), level))
		}
		return summary.open
	}
}

// find returns where a shared variable is, for a block that was made with this frame and level.
func (c *compiler) find(v *variable, frame *core.Frame, level int) *core.Value {
	if v.address != nil {
		return v.address
	}
	for range level - c.frames[v.body].level {
		frame = frame.Parent
	}
	return frame.Variable(v.index)
}

// A blockSummary is what a block, with those inside it, does with the world outside.
type blockSummary struct {
	outer []*variable
	// open means that it reads a field, or calls something other than a primitive, a block
	// that it writes out, itself, an operand, or an outer variable that never changes.
	open bool
}

func (c *compiler) summarise(f *ir.Func) *blockSummary {
	s := &blockSummary{}
	met := map[*ir.Var]bool{}   // the named variables that are inside, or already listed
	outer := map[*ir.Var]bool{} // those that are listed
	known := map[*ir.Var]bool{} // the temporaries that a search can follow
	use := func(v *ir.Var) {
		if !met[v] {
			met[v], outer[v], s.outer = true, true, append(s.outer, c.vars[v])
		}
	}
	calls := func(functions ...*ir.Var) {
		s.open = s.open || slices.ContainsFunc(functions, func(v *ir.Var) bool { return !known[v] && v.Const == nil || v.Glyph() == '◶' })
	}
	for _, e := range f.Entries() {
		known[e.Self], known[e.Mod], known[e.F], known[e.G] = true, true, true, true
		e.Body.EachBody(func(b *ir.Body) {
			for _, v := range b.Vars {
				met[v] = true
			}
		})
		e.Body.Walk(func(in *ir.Instr) {
			if in.Var != nil {
				use(in.Var)
			}
			for _, field := range in.Fields {
				use(field.Var)
			}
			switch in.Op {
			case ir.Load:
				known[in.Dst] = outer[in.Var] && !c.vars[in.Var].mutable
			case ir.Closure:
				known[in.Dst] = true
			case ir.Apply, ir.Train:
				calls(in.Args...)
				known[in.Dst] = in.Op == ir.Train || in.Args[0].Const != nil
			case ir.Call:
				calls(in.Args[0])
			case ir.Get, ir.Item:
				s.open = s.open || in.Text != ""
			}
		})
	}
	return s
}
