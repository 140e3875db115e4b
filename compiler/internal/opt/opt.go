// Package opt rewrites a whole program into one that does the same, faster.
//
// The first pass is a partial evaluator. It copies the program, and wherever it
// knows what a call calls, it puts the callee's meaning in its place: the parts of
// a train, the loop of a modifier, the body of a block. Type inference then follows
// numbers, arrays, closures and namespaces through what is left. Code is copied where
// a copy gets better types, and the remaining passes use those types to do without
// arrays. No pass changes the order of effects or errors.
package opt

import (
	"fmt"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Options control Run.
type Options struct {
	// Off skips every pass.
	Off bool
	// Check verifies the program after each pass, and panics if one broke it.
	Check bool
}

type pass struct {
	name string
	run  func(*program)
}

var passes = []pass{
	{"expand", expand},
	{"rename", renameVariables},
	{"infer types", inferTypes},
	{"simplify", simplify},
	{"dead code", removeDeadCode},
	{"specialise", specialise},
	{"views", readThroughViews},
	{"carry scans", carryScans},
	{"fold as built", foldAsBuilt},
	{"compare with each", compareWithEach},
	{"dead code", removeDeadCode},
	{"short chains", loopShortChains},
	{"dispatch", dispatch},
	{"unbox", unbox},
	{"table indices", indexTables},
	{"quotients", divideIntegers},
	{"dead code", removeDeadCode},
	{"idioms", recogniseIdioms},
	{"dead code", removeDeadCode},
	{"make rarely", makeRarely},
	{"sink", sink},
	{"tail calls", loopTailCalls},
	{"update in place", updateInPlace},
	{"dead code", removeDeadCode},
	{"move elements", moveElements},
	{"release early", releaseEarly},
	{"fuse", fuse},
}

// Run optimises p, and gives it the types that the code generator needs.
func Run(p *ir.Program, options Options) {
	whole := survey(p)
	if options.Off {
		assumeNothing(p)
		return
	}
	for _, pass := range passes {
		pass.run(whole)
		if !options.Check {
			continue
		}
		if err := p.Check(); err != nil {
			panic(fmt.Sprintf("after the pass %q: %v", pass.name, err))
		}
	}
}

// program is what holds of the whole program through every pass.
type program struct {
	*ir.Program
	// catches means that code may go on running after an error.
	catches bool
	// evaluates means that code may arrive at run time, and import any unit.
	evaluates bool
	// instance evaluates constants.
	instance *core.Instance
}

func survey(p *ir.Program) *program {
	whole := &program{Program: p, catches: p.Library, instance: core.NewInstance()}
	// once has the units that a literal path names, and whether each can run only once.
	once := map[*ir.Unit]bool{p.Units[0]: true}
	seen := map[*ir.Const]bool{}
	var note func(c *ir.Const)
	note = func(c *ir.Const) {
		whole.catches = whole.catches || c.Kind == ir.ConstPrimitive && c.Rune == '⎊'
		if len(c.Parts) > 0 && !seen[c] {
			seen[c] = true
			for _, part := range c.Parts {
				note(part)
			}
		}
	}
	p.EachBody(func(b *ir.Body) {
		b.Uses(func(v **ir.Var) {
			if (*v).Const != nil {
				note((*v).Const)
			}
		})
	})
	p.Walk(func(in *ir.Instr) {
		switch {
		case in.Op == ir.Import && in.Unit == nil, in.Op == ir.System && in.Text == "import":
			whole.evaluates = true
		case in.Op == ir.Import:
			soFar, seen := once[in.Unit]
			once[in.Unit] = (soFar || !seen) && in.Unit != p.Units[0] && in.Args[1].Is(ir.ConstNothing)
		case in.Op == ir.System && (in.Text == "bqn" || in.Text == "rebqn"):
			whole.evaluates = true
		case in.Op == ir.System && in.Text == "maxtime":
			p.Polls = true
		case in.Op == ir.System && in.Text == "primitives":
			whole.catches = true
		}
	})
	whole.catches = whole.catches || whole.evaluates
	retried := retriedUnits(whole)
	for _, u := range p.Units {
		u.Once = once[u] && !retried[u]
		// The name may be in a string that is evaluated.
		p.Polls = p.Polls || whole.evaluates && strings.Contains(core.Normalize(u.Source.Text), "•maxtime")
	}
	return whole
}

// retriedUnits returns the files that may fail and be imported again, since an import of them may be under a ⎊.
func retriedUnits(p *program) map[*ir.Unit]bool {
	retried := map[*ir.Unit]bool{}
	var note func(in *ir.Instr)
	note = func(in *ir.Instr) {
		if in.Op == ir.Import && in.Unit != nil && in.Unit != p.Units[0] && !retried[in.Unit] {
			retried[in.Unit] = true
			in.Unit.Main.Body.WalkLocal(note)
		}
	}
	p.EachEntry(func(e *ir.Entry, closure *ir.Instr) {
		if p.catches && closure != nil {
			e.Body.WalkLocal(note)
		}
	})
	return retried
}

// assumeNothing stands in for the passes when they are off.
func assumeNothing(p *ir.Program) {
	anything := ir.Of(ir.KindAny | ir.KindNothing)
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		e.Escapes = true
		for _, v := range e.Params() {
			v.Type = anything
		}
	})
	p.Walk(func(in *ir.Instr) {
		for _, v := range []*ir.Var{in.Dst, in.Var} {
			if v != nil {
				v.Type = anything
			}
		}
	})
}

// index finds the definitions and counts the uses of a program's temporaries.
type index struct {
	def  map[*ir.Var]*ir.Instr
	uses map[*ir.Var]int
}

// countInstrs gives the size for a table of the whole program, which would otherwise spend most of its time growing.
func countInstrs(p *ir.Program) (n int) {
	p.EachBody(func(b *ir.Body) { n += len(b.Instrs) })
	return n
}

func newIndex(p *ir.Program) index {
	n := countInstrs(p)
	x := index{make(map[*ir.Var]*ir.Instr, n), make(map[*ir.Var]int, n)}
	p.EachBody(func(b *ir.Body) {
		for _, in := range b.Instrs {
			if in.Dst != nil {
				x.def[in.Dst] = in
			}
		}
		b.Uses(func(v **ir.Var) {
			if (*v).Const == nil {
				x.uses[*v]++
			}
		})
	})
	return x
}
