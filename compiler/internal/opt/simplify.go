package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// simplify uses the types: it makes calls direct, and drops the checks and helpers that they make needless.
func simplify(p *program) {
	s := simplifier{newIndex(p.Program), map[*ir.Var]*ir.Var{}}
	p.EachBody(s.body)
	p.EachBody(func(b *ir.Body) { b.Uses(func(v **ir.Var) { *v = s.resolve(*v) }) })
	p.EachBody(trimCases)
	countRanges(p)
}

type simplifier struct {
	index
	same map[*ir.Var]*ir.Var
}

func (s simplifier) resolve(v *ir.Var) *ir.Var {
	for s.same[v] != nil {
		v = s.same[v]
	}
	return v
}

func (s simplifier) body(b *ir.Body) {
	b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool {
		if v := s.equivalent(in); v != nil {
			s.same[in.Dst] = v
			return true
		}
		return s.needless(in)
	})
}

func isNumber(v *ir.Var) bool { return v.TypeOf().Is(ir.KindNumber) }

// equivalent returns a value that can stand for in's result, or nil.
func (s simplifier) equivalent(in *ir.Instr) *ir.Var {
	switch h := in.Helper(); {
	case in.Op == ir.Call:
		if in.Args[0].TypeOf().Is(ir.KindData) && !in.Args[2].TypeOf().May(ir.KindNothing) {
			return in.Args[0]
		}
		if in.Args[1].TypeOf().Kinds != 0 && in.Args[2].TypeOf().Kinds != 0 {
			in.Target = target(in)
		}
	case h == ir.ToArray && in.Args[0].TypeOf().Is(ir.KindArray):
		return in.Args[0]
	case h == ir.AtSpread && s.def[in.Args[0]].Helper() == ir.ToArray:
		if atom := s.def[in.Args[0]].Args[0]; atom.TypeOf().Is(ir.KindAtom) {
			return atom
		}
	case h != ir.NoHelper && mustPass(h, in.Args[0].TypeOf()):
		return ir.Number(1)
	case h == ir.RepeatEnd && !in.Args[1].TypeOf().May(ir.KindArray):
		return in.Args[2]
	case in.Op == ir.Derived && in.Glyph == '´' || in.IsPrim('⊑', 1) || in.IsPrim('⊑', 2):
		// These never look at a fill, and keeping that of 𝕩 may box a scan of numbers.
		if x := in.Args[len(in.Args)-1]; s.def[x].Helper() == ir.FinishScan && s.uses[x] == 1 {
			s.def[x].N = int(ir.FinishLike)
		}
	case h == ir.Amend && !in.Args[2].TypeOf().May(ir.KindObject):
		in.N = int(ir.Replace)
	}
	return nil
}

func (s simplifier) needless(in *ir.Instr) bool {
	switch in.Op {
	case ir.Need, ir.IfDyadic:
		return in.Args[0].TypeOf().Is(ir.KindAny)
	case ir.Guard:
		c := s.resolve(in.Args[0])
		return c.Is(ir.ConstNumber) && c.Const.Num == 1
	}
	return false
}

// trimCases drops the bodies that come after one with no test.
func trimCases(b *ir.Body) {
	for _, in := range b.Instrs {
		last := slices.IndexFunc(in.Bodies, func(b *ir.Body) bool { return !slices.ContainsFunc(b.Instrs, (*ir.Instr).IsTest) })
		if last >= 0 {
			in.Bodies = in.Bodies[:last+1]
		}
	}
}

// countRanges makes a loop over ↕n count to n, where nothing else needs the list.
func countRanges(p *program) {
	users := map[*ir.Var][]*ir.Instr{}
	p.Walk(func(in *ir.Instr) {
		if in.IsPrim('↕', 1) && isNumber(in.Args[0]) {
			users[in.Dst] = nil
		}
	})
	p.Walk(func(in *ir.Instr) {
		for _, arg := range in.Args {
			if list, ok := users[arg]; ok {
				users[arg] = append(list, in)
			}
		}
	})
	s := simplifier{newIndex(p.Program), map[*ir.Var]*ir.Var{}}
	p.Walk(func(in *ir.Instr) {
		if list, ok := users[in.Dst]; ok && s.uses[in.Dst] == len(list) {
			s.countRange(in, list)
		}
	})
	p.EachBody(func(b *ir.Body) {
		b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool { return s.same[in.Dst] != nil })
		b.Uses(func(v **ir.Var) { *v = s.resolve(*v) })
	})
}

func (s simplifier) countRange(made *ir.Instr, users []*ir.Instr) {
	if slices.ContainsFunc(users, func(in *ir.Instr) bool {
		h := in.Helper()
		return h != ir.Count && h != ir.At && h != ir.FinishEach
	}) {
		return
	}
	made.Op, made.N, made.Glyph, made.Dst.Type = ir.Run, int(ir.RangeCount), 0, number
	for _, in := range users {
		switch in.Helper() {
		case ir.Count:
			s.same[in.Dst] = made.Dst
		case ir.At:
			s.same[in.Dst] = in.Args[1]
		case ir.FinishEach:
			in.N, in.Args = int(ir.Finish), in.Args[:1]
		}
	}
}
