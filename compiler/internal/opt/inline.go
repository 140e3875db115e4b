package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Limits on inlining, in instructions. A block that has only one caller costs no
// more there than on its own. Any other is copied only if it is small.
const (
	maxOnce       = 600  // a block with one caller, once expanded
	maxSource     = 70   // any other block, as written
	maxHot        = 45   // such a block once expanded, in code that may repeat
	maxCold       = 6    // and in code that runs once
	maxFunction   = 1200 // the size from which an entry takes no more copies
	maxDepth      = 30   // inlined calls inside one another
	maxGeneration = 2    // see closure
)

// closure is a block together with the variables in its sight.
type closure struct {
	source *ir.Func
	env    *env
	value  *ir.Var
	owner  *expander
	epoch  int
	madeIn *lineage
	// madeAt is its owner's size then, and needed means that its own code is likely to be written.
	madeAt int
	needed bool
	// active means that its code is being written, and recursive that it was called meanwhile.
	active, recursive bool
	copies            int
	// spare means that it may be needed as a value although it is inlined, and splits is as in expander.
	spare  bool
	splits int
	// outlines is the tacit function that it stands for, or nil.
	outlines *ir.Var
	// generation counts the copies of shared blocks that led to it. Each such copy can
	// hold blocks that call the original, so without a bound there would be no end.
	generation int
}

// inlining is an expander's record of the calls that it is replacing.
type inlining struct {
	depth int
	// stopAt is the size past which the innermost attempt has failed, or no more is copied.
	stopAt int
	copied []*closure
	inside *lineage
	// needed has the closures made here that have been used as values.
	needed []*closure
	// generation is that of the closures that are made here.
	generation int
}

func (e *expander) newClosure(in *ir.Instr, s *env) *ir.Var {
	c := &closure{source: in.Func, env: s, owner: e, epoch: e.epoch, madeIn: e.inside, madeAt: e.size, generation: e.generation}
	in.Func = nil
	c.value = e.emit(in)
	e.closures[in] = c
	return c.value
}

func (x *expansion) sizeOf(f *ir.Func) int {
	if x.sizes[f] == 0 {
		size := 1
		for _, entry := range f.Entries() {
			entry.Body.WalkLocal(func(in *ir.Instr) {
				if size++; in.Func != nil {
					size += x.sizeOf(in.Func)
				}
			})
		}
		x.sizes[f] = size
	}
	return x.sizes[f]
}

// sizeOfClosure estimates c's code. That of a tacit function is written for each valence.
func (x *expansion) sizeOfClosure(c *closure) int {
	if c.outlines != nil {
		return 2 * x.bulk(c.outlines, maxTacit)
	}
	return x.sizeOf(c.source)
}

// need notes the closures that in uses as values, which a copy of it would copy too.
func (e *expander) need(in *ir.Instr) {
	if e.depth == 0 || in.Op == ir.Define || in.IsPure() && in.Helper() != ir.PickPlaces {
		return
	}
	note := func(v *ir.Var) {
		if c := e.closures[e.def[v]]; c != nil && c.owner == e && !c.needed {
			c.needed, e.needed = true, append(e.needed, c)
		}
	}
	for _, arg := range in.Args {
		e.anyPart(arg, maxTacit, func(part *ir.Var) bool {
			note(part)
			return false
		})
	}
}

// isOnlyCall reports whether c has no other caller that is known of.
func (x *expansion) isOnlyCall(c *closure) bool { return c.copies == 0 && !x.shared[c.value] }

// lineage is the blocks whose code some code is a part of, the innermost first.
type lineage struct {
	source *ir.Func
	outer  *lineage
}

func (l *lineage) has(source *ir.Func) bool {
	return l != nil && (l.source == source || l.outer.has(source))
}

// onlyComposes reports whether c is a modifier that does nothing but make a tacit function.
// A copy does the same work at worst, and none if the function is then taken apart.
func (c *closure) onlyComposes() bool {
	if !c.source.Immediate {
		return false
	}
	only := true
	c.source.Call.Body.WalkLocal(func(in *ir.Instr) {
		only = only && (in.Op == ir.Load || in.Op == ir.Train || in.Op == ir.List || in.Op == ir.Cases || in.Op == ir.Apply && in.IsPure())
	})
	return only
}

// budget returns how many instructions a copy of c may come to, with these inputs.
func (e *expander) budget(c *closure, inputs []*ir.Var) int {
	if e.isOnlyCall(c) {
		return maxOnce
	}
	if e.hot && c.onlyComposes() {
		return maxHot
	}
	if e.sizeOf(c.source) > maxSource || e.closure != nil && e.closure.generation >= maxGeneration || e.closure != nil && e.closure.madeIn.has(c.source) {
		return 0
	}
	// A control structure is worth copying for the sake of the blocks that it is given.
	takesBlock := slices.ContainsFunc(inputs, func(v *ir.Var) bool {
		return v != nil && e.anyPart(v, 8, func(part *ir.Var) bool {
			given := e.closures[e.def[part]]
			return given != nil && e.isOnlyCall(given)
		})
	})
	switch {
	case e.size > e.stopAt:
		return 0
	case takesBlock:
		return maxOnce
	case e.hot && slices.ContainsFunc(inputs[:2], e.listsFunctions):
		return 3 * maxHot
	case e.hot && c.source.Class != core.ClassFunction && e.shapeOf(inputs[2]).form > data:
		return 3 * maxHot // its operand is known only here
	case e.hot:
		return maxHot
	}
	return maxCold
}

// inline writes the body of c in place of a call or an Apply, or returns nil having written nothing.
func (e *expander) inline(c *closure, self *ir.Var, operands []*ir.Var, w, x *ir.Var, site *ir.Site) *ir.Var {
	if c.active {
		c.recursive = true
	}
	if c.recursive || e.depth >= maxDepth || e.dead {
		return nil
	}
	budget := e.budget(c, append([]*ir.Var{w, x}, operands...))
	if failed, ok := e.tooBig[c.source]; budget == 0 || ok && budget <= failed {
		return nil
	}

	old := c.source.Call
	s := &env{parent: c.env, caller: site, vars: map[*ir.Var]*ir.Var{old.Self: self, old.W: w, old.X: x, old.Mod: c.value}}
	if len(operands) > 0 {
		s.vars[old.F], s.vars[old.G] = operands[0], operands[len(operands)-1]
	}
	before, size, instrs, vars := e.inlining, e.size, len(e.out.Instrs), len(e.out.Vars)
	e.depth, e.stopAt, e.copied, e.inside = e.depth+1, size+budget, append(e.copied, c), &lineage{c.source, e.inside}
	isCopy := !e.isOnlyCall(c)
	if isCopy && e.closure != nil {
		e.generation = e.closure.generation + 1
	}
	c.active, c.copies = true, c.copies+1
	result := e.copy(old.Body, s)
	c.active = false
	cost := e.size - size
	for _, made := range e.needed[len(before.needed):] {
		if isCopy && made.madeAt >= size {
			cost += e.sizeOfClosure(made)
		}
	}
	if !c.recursive && cost <= budget {
		e.depth, e.stopAt, e.generation, e.inside = before.depth, before.stopAt, before.generation, before.inside
		return result
	}

	e.tooBig[c.source] = budget
	for _, copied := range e.copied[len(before.copied):] {
		copied.copies--
	}
	e.inlining, e.size, e.dead = before, size, false
	e.out.Instrs, e.out.Vars = e.out.Instrs[:instrs], e.out.Vars[:vars]
	return nil
}
