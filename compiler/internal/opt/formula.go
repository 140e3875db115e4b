package opt

// Operands with blocks in them, restated as tacit functions for the runtime to lift. See package formula.

import (
	"github.com/bqnc/bqnc/compiler/internal/formula"
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/modifier"
)

// maxFormula bounds the terms in an operand's formula, with those of the blocks that it calls.
const maxFormula = 160

// A plan writes a part of a formula.
type plan func() *ir.Var

// planner checks that a formula can be written, before any of it is.
type planner struct {
	*expander
	site *ir.Site
	left int // of maxFormula
}

// formula returns how to write l's operand with no block in it, or nil if the runtime could not lift that.
func (l looper) formula(glyph rune) plan {
	if !among(glyph, "¨⌜˘⎉") || l.w.MaybeNothing || l.isCounted(l.w) || l.isCounted(l.x) {
		return nil // a loop that counts makes no array of its argument
	}
	p := &planner{l.expander, l.site, maxFormula}
	if s := l.shapeOf(l.f); s.form == block {
		if t := l.formulaOf(s); t != nil {
			return p.term(t.For(!l.monadic()), s.closure.env, true)
		}
	}
	return p.function(l.f, true)
}

// formulaOf returns the formula of a block, or nil.
func (x *expansion) formulaOf(s shape) *formula.Term {
	if len(s.parts) > 0 || s.closure.outlines != nil {
		return nil
	}
	source := s.closure.source
	if _, done := x.formulas[source]; !done {
		x.formulas[source] = formula.Of(source)
	}
	return x.formulas[source]
}

// isCounted reports whether v is ↕n, or that in another order, cut short, or with arithmetic on it.
func (l looper) isCounted(v *ir.Var) bool {
	for range maxPlain + 1 {
		def := l.def[v]
		switch {
		case def.IsPrim('↕', 1):
			_, isList := l.items(def.Args[0])
			return !isList && !l.def[def.Args[0]].IsPrim('≢', 1)
		case def.IsPervasive() && def.Args[len(def.Args)-1].Const != nil:
			v = def.Args[0]
		case def.IsPervasive(), def.IsPrim('⌽', 1), def.IsPrim('↓', 2):
			v = def.Args[len(def.Args)-1]
		default:
			return false
		}
	}
	return false
}

// function plans f where it is called. Its blocks may be replaced only if replace is set.
func (p *planner) function(f *ir.Var, replace bool) plan {
	if p.left--; p.left < 0 {
		return nil
	}
	switch s := p.shapeOf(f); {
	case s.form == block:
		if t := p.formulaOf(s); t != nil && replace {
			return p.term(t, s.closure.env, true)
		}
		return nil
	case s.form == function && !modifier.MayLift(s.glyph), s.form == derived && !modifier.MayLift(s.glyph):
		return nil
	case s.form == derived && s.glyph != '˙':
		plans := []plan{known(ir.Primitive(s.glyph))}
		for _, part := range s.parts {
			plans = append(plans, p.function(part, replace && modifier.TakesFormulas(s.glyph)))
		}
		return p.compose(ir.Apply, plans)
	case s.form == unknown && p.def[f] != nil && p.def[f].Op == ir.System, s.form == train && p.shapeOf(s.parts[1]).form == unknown:
		return nil // anything else that is unknown may well be data
	case s.form == train:
		return p.compose(ir.Train, []plan{p.function(s.parts[0], replace), p.function(s.parts[1], replace), p.function(s.parts[2], replace)})
	}
	return known(p.tacit(f))
}

func known(v *ir.Var) plan { return func() *ir.Var { return v } }

func (p *planner) term(t *formula.Term, s *env, replace bool) plan {
	if p.left--; p.left < 0 {
		return nil
	} else if t.Op == ir.Load {
		return p.operand(t.Var, s, func(v *ir.Var) plan { return p.function(v, replace) })
	}
	plans, parts := make([]plan, len(t.Parts)), t.Parts
	if t.Op == ir.Apply {
		glyph := parts[0].Var.Glyph()
		if plans[0] = known(parts[0].Var); glyph == '˙' && parts[1].Op == ir.Load {
			return p.compose(ir.Apply, []plan{plans[0], p.operand(parts[1].Var, s, p.argument)})
		} else if glyph == '˙' || !modifier.MayLift(glyph) {
			return nil
		}
		replace = replace && modifier.TakesFormulas(glyph)
	} else if parts[1].Op == ir.Load && p.isUnknown(s.lookup(parts[1].Var)) {
		return nil
	}
	for i, part := range parts {
		if plans[i] == nil {
			plans[i] = p.term(part, s, replace)
		}
	}
	return p.compose(t.Op, plans)
}

// isUnknown reports whether nothing is known of calling a constant or named variable.
func (p *planner) isUnknown(v *ir.Var) bool {
	if v.Const != nil {
		return false
	}
	first := p.variables[v].value
	return v.Mutable || first == nil || p.shapeOf(first).form == unknown
}

// argument plans v as data. A function would have to be made a value just for that.
func (p *planner) argument(v *ir.Var) plan {
	if p.shapeOf(v).form > data || v.MaybeNothing || v.Is(ir.ConstNothing) || p.listsFunctions(v) {
		return nil
	}
	return known(v)
}

// operand plans a constant or an old named variable, and passes its value to use if that is known.
func (p *planner) operand(old *ir.Var, s *env, use func(*ir.Var) plan) plan {
	v := s.lookup(old)
	if v.Const != nil {
		return use(v)
	}
	first := p.variables[v].value
	switch {
	case !p.isDefined(v) || first.MaybeNothing || first.Is(ir.ConstNothing):
		return nil
	case !v.Mutable:
		return use(first)
	}
	return func() *ir.Var { return p.load(&ir.Instr{Op: ir.Load, Var: v, Site: p.site}) }
}

func (p *planner) compose(op ir.Op, parts []plan) plan {
	for _, part := range parts {
		if part == nil {
			return nil
		}
	}
	return func() *ir.Var {
		in := &ir.Instr{Op: op, Site: p.site}
		for _, part := range parts {
			in.Args = append(in.Args, part())
		}
		if op == ir.Apply {
			return p.constructor(in, ir.ConstApply)
		}
		return p.constructor(in, ir.ConstTrain)
	}
}

// lifted writes the body of a Cases that has the runtime lift a formula, if there are enough calls to gain.
func (l looper) lifted(glyph rune, k int, write plan) *ir.Var {
	size, rank := l.size, ir.Number(float64(k))
	l.test(&ir.Instr{Op: ir.Guard, Args: []*ir.Var{l.runWith(ir.HasManyCalls, glyph, l.site, rank, l.w, l.x)}})
	result := l.lend(write(), func(f *ir.Var) *ir.Var { return l.runWith(ir.Lifted, glyph, l.site, f, rank, l.w, l.x) })
	l.do(&ir.Instr{Op: ir.IfDyadic, Args: []*ir.Var{result}})
	l.size = size
	return result
}
