package opt

// Copies of code that get better types than the original has. Inference runs again after each round.
//
//	a loop over a point or a short literal list     once for each element
//	a function whose callers pass unlike things     once for each class of argument
//	arithmetic on a few points                      once for each: see fixed.go
//	code on values of unknown type                  once more for a likely type: see guess.go

import (
	"fmt"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// Limits on copying, in instructions.
const (
	maxUnrolledLoop = 240 // a loop, once it is unrolled
	maxSpecialised  = 300 // a function
	maxVersions     = 3   // the copies of a function in one round
	// A program may grow by freeGrowth and a share of its size.
	freeGrowth, growthShare = 1000, 16
	maxRounds               = 4
	largeProgram            = 10000
)

type specialiser struct {
	*program
	budget  int
	changed bool
}

func specialise(p *program) {
	s := &specialiser{program: p, budget: freeGrowth}
	size, rounds := 0, maxRounds
	for _, u := range p.Units {
		size += sizeOf(u.Main.Body)
	}
	if s.budget += size / growthShare; size > largeProgram {
		rounds-- // each infers the types of the whole program again
	}
	for round := range rounds {
		s.changed = false
		s.functions()
		if round == 1 {
			s.guessTypes()
		}
		eachHotBody(p, s.spellOut)
		eachHotBody(p, s.unroll)
		// Simplifying alone sharpens the first types.
		if !s.changed && round > 0 {
			break
		}
		inferTypes(p)
		simplify(p)
		removeDeadCode(p)
	}
}

// spend reports whether the program may grow by size.
func (s *specialiser) spend(size int) bool {
	if size > s.budget {
		return false
	}
	s.budget, s.changed = s.budget-size, true
	return true
}

func (s *specialiser) unroll(b *ir.Body, hot bool) {
	if !hot {
		return
	}
	var out []*ir.Instr
	for _, in := range b.Instrs {
		n := turnsToUnroll(in)
		if n == 0 || !s.spend((n-1)*sizeOf(in.Bodies[0])) {
			out = append(out, in)
			continue
		}
		// Every element is read first, so that the list is gone before any of them is changed.
		var reads, turns []*ir.Instr
		for i := range n {
			if in.N == 1 {
				i = n - 1 - i
			}
			turn := cloner{in.Var: natural(i)}.body(in.Bodies[0])
			b.Vars = append(b.Vars, turn.Vars...)
			for len(turn.Instrs) > 0 && isRead(turn.Instrs[0]) {
				reads, turn.Instrs = append(reads, turn.Instrs[0]), turn.Instrs[1:]
			}
			turns = append(turns, turn.Instrs...)
		}
		out = slices.Concat(out, reads, turns)
	}
	b.Instrs = out
}

func isRead(in *ir.Instr) bool { return in.Helper() == ir.At || in.Helper() == ir.AtSpread }

// turnsToUnroll returns the count of a Loop over a list that need not then be made, or else 0.
func turnsToUnroll(loop *ir.Instr) int {
	if loop.Op != ir.Loop || loop.Var == nil {
		return 0
	}
	body := loop.Bodies[0]
	n, ok := constInt(loop.Args[0])
	if !ok || n > ir.MaxLanes || n*sizeOf(body) > maxUnrolledLoop || !slices.ContainsFunc(body.Instrs, func(in *ir.Instr) bool {
		return isRead(in) && in.Args[1] == loop.Var && in.Args[0].TypeOf().Len() > 0
	}) {
		return 0
	}
	// The variables of each turn would share one frame.
	body.Walk(func(in *ir.Instr) {
		if in.Op == ir.Closure || in.Op == ir.Namespace {
			n = 0
		}
	})
	return n
}

// classOf names what code can make use of in a type. It is empty if that is nothing.
func classOf(t ir.Type) string {
	switch {
	case t.Is(ir.KindNumber):
		return "number"
	case t.Point() > 0:
		return fmt.Sprint("point", t.Point())
	case t.Known(ir.Closure) != nil:
		return fmt.Sprintf("%p", t.Object)
	case !t.Is(ir.KindArray):
	case t.Elem().Is(ir.KindNumber):
		return "numbers"
	case t.Elem().Point() > 0:
		return fmt.Sprint("points", t.Elem().Point())
	}
	return ""
}

// version is the calls of an entry that have arguments of the same classes.
type version struct {
	entry *ir.Entry
	w, x  string
	calls []*ir.Instr
}

func (s *specialiser) functions() {
	calls := map[*ir.Var][]*ir.Instr{}
	s.Walk(func(in *ir.Instr) {
		if in.Target != nil {
			calls[in.Args[0]] = append(calls[in.Args[0]], in)
		}
	})
	s.EachBody(func(b *ir.Body) {
		for i, in := range slices.Backward(b.Instrs) {
			if in.Op == ir.Closure && len(calls[in.Dst]) > 0 {
				b.Instrs = slices.Insert(b.Instrs, i+1, s.copies(in, calls[in.Dst])...)
			}
		}
	})
}

// copies returns Closures that take over some of the calls of one.
func (s *specialiser) copies(closure *ir.Instr, calls []*ir.Instr) (made []*ir.Instr) {
	inside := map[*ir.Instr]bool{}
	(&ir.Body{Instrs: []*ir.Instr{closure}}).Walk(func(in *ir.Instr) { inside[in] = true })
	var versions []*version
	for _, call := range calls {
		if inside[call] {
			continue
		}
		v := &version{entry: call.Target, x: classOf(call.Args[2].TypeOf())}
		if v.entry.W != nil {
			v.w = classOf(call.Args[1].TypeOf())
		}
		if i := slices.IndexFunc(versions, func(u *version) bool { return u.entry == v.entry && u.w == v.w && u.x == v.x }); i >= 0 {
			v = versions[i]
		} else {
			versions = append(versions, v)
		}
		v.calls = append(v.calls, call)
	}
	for _, v := range versions {
		e := v.entry
		sharper := v.x != classOf(e.X.Type) || e.W != nil && v.w != classOf(e.W.Type)
		if size := sizeOf(e.Body); sharper && (len(versions) > 1 || e.Escapes) && len(made) < maxVersions && size <= maxSpecialised && s.spend(size) {
			made = append(made, v.copyOf(closure))
		}
	}
	return made
}

func (v *version) copyOf(closure *ir.Instr) *ir.Instr {
	old := closure.Func
	f := &ir.Func{Name: old.Name, Span: old.Span, Class: old.Class, Call: cloner{}.entry(v.entry)}
	again := &ir.Instr{Op: ir.Closure, Dst: &ir.Var{Name: closure.Dst.Name}, Func: f}
	f.Call.Body.Walk(func(in *ir.Instr) {
		if in.Target == v.entry && in.Args[0] == closure.Dst {
			in.Args[0] = again.Dst
		}
	})
	for _, call := range v.calls {
		call.Args[0] = again.Dst
	}
	return again
}
