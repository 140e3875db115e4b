package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// The largest tacit function that is taken apart where it is called, in parts:
// one written there, and one that has a name and many callers.
const maxTacit, maxSharedTacit = 150, 24

// call writes w F x. Every part of a tacit function fails at the site of its call.
func (e *expander) call(f, w, x *ir.Var, site *ir.Site) *ir.Var {
	if x.Is(ir.ConstNothing) {
		return x
	}
	if !w.MaybeNothing && !x.MaybeNothing && !e.dead {
		if result := e.callKnown(f, w, x, site); result != nil {
			return result
		}
	}
	result := e.emit(&ir.Instr{Op: ir.Call, Args: []*ir.Var{e.callee(f), w, x}, Site: site})
	result.MaybeNothing = x.MaybeNothing
	return result
}

// callKnown returns nil, having written nothing, if the call has to stay.
func (e *expander) callKnown(f, w, x *ir.Var, site *ir.Site) *ir.Var {
	s := e.shapeOf(f)
	switch s.form {
	case data:
		return f
	case function:
		return e.prim(s.glyph, w, x, partOf(site, f))
	case block:
		if s.closure.isWhile() && !slices.ContainsFunc(s.parts, func(v *ir.Var) bool { return e.shapeOf(v).form == data }) {
			return looper{e, s.parts[0], ir.Nothing(), x, site}.definedWhile(s.closure.value, s.parts[1])
		}
		if e.plain[f] != nil && e.isShared(f) && e.sizeOf(s.closure.source) > maxSharedTacit {
			return nil
		}
		return e.inline(s.closure, f, s.parts, w, x, site)
	case unknown:
		return nil
	}
	if outlined := e.closure != nil && e.closure.outlines == f; !outlined &&
		(e.isCalledApart(f) || e.bulk(f, maxTacit) > maxTacit || e.size > e.stopAt && e.isShared(f)) {
		return nil
	}
	if s.form == derived {
		return e.derived(s, w, x, partOf(site, e.components(f)[0]))
	}
	right, left := e.call(s.parts[2], w, x, site), s.parts[0]
	if !left.Is(ir.ConstNothing) {
		left = e.call(left, w, x, site)
	}
	return e.call(s.parts[1], left, right, site)
}

// partOf returns the site of a call, for the code of one primitive in it.
func partOf(site *ir.Site, primitive *ir.Var) *ir.Site {
	if primitive.Const == nil || primitive.Const.Span.Source == nil {
		return site
	} else if site == nil {
		return &ir.Site{Part: primitive.Const.Span}
	}
	return &ir.Site{Span: site.Span, Caller: site.Caller, Part: primitive.Const.Span}
}

// prim writes a call of a primitive function, or returns nil if it has no such case.
func (e *expander) prim(glyph rune, w, x *ir.Var, site *ir.Site) *ir.Var {
	in := &ir.Instr{Op: ir.Prim, Glyph: glyph, Args: []*ir.Var{w, x}, Site: site}
	if w.Is(ir.ConstNothing) {
		in.Args = in.Args[1:]
	}
	if !in.Valence().Exists() {
		return nil
	}
	if folded := e.fold(glyph, in.Args); folded != nil {
		return folded
	}
	return e.emit(in)
}

func (e *expander) derived(s shape, w, x *ir.Var, site *ir.Site) *ir.Var {
	f, g, none := s.parts[0], s.parts[len(s.parts)-1], ir.Nothing()
	isMonadic := w.Is(ir.ConstNothing)
	left := w
	if isMonadic {
		left = x
	}
	var result *ir.Var
	switch s.glyph {
	case '˙':
		return f
	case '˜':
		return e.call(f, x, left, site)
	case '∘':
		return e.call(f, none, e.call(g, w, x, site), site)
	case '○':
		right := e.call(g, none, x, site)
		return e.call(f, e.call(g, none, w, site), right, site)
	case '⊸':
		return e.call(g, e.call(f, none, left, site), x, site)
	case '⟜':
		return e.call(f, left, e.call(g, none, x, site), site)
	case '⊘':
		if isMonadic {
			return e.call(f, w, x, site)
		}
		return e.call(g, w, x, site)
	case '◶':
		return e.choose(f, g, w, x, site)
	case '⁼':
		return e.undo(f, w, x, site)
	case '⌾':
		result = e.under(f, g, w, x, site)
	default:
		result = e.loop(s.glyph, f, g, w, x, site)
	}
	if result != nil {
		return result
	}
	switch calls := valenceOf(w); {
	case s.glyph == '⎊':
		return e.catch(f, g, w, x, site)
	case s.glyph == '⌾' && e.constantOf(f) == nil:
		return e.callDerived(s.glyph, []*ir.Var{e.asOperand(f, calls), g}, w, x, site)
	}
	return e.callDerived(s.glyph, s.parts, w, x, site)
}

// catch writes w F⎊G x. If that is a bound Pick and data, an index out of range gives the data with no error raised.
func (e *expander) catch(f, g, w, x *ir.Var, site *ir.Site) *ir.Var {
	call := func() *ir.Var {
		return e.callDerived('⎊', []*ir.Var{e.asOperand(f, valenceOf(w)), e.asOperand(g, valenceOf(w))}, w, x, site)
	}
	var outside *ir.Var
	switch s := e.shapeOf(f); {
	case s.form != derived || !w.Is(ir.ConstNothing) || e.constantOf(g) == nil:
		return call()
	case s.glyph == '⊸' && s.parts[1].Glyph() == '⊑':
		outside = e.run(ir.IsOutside, site, s.parts[0], x)
	case s.glyph == '⟜' && s.parts[0].Glyph() == '⊑':
		outside = e.run(ir.IsOutside, site, x, s.parts[1])
	default:
		return call()
	}
	return e.branch(outside, site, func() *ir.Var { return e.constantOf(g) }, call)
}

// callDerived leaves a modifier to the runtime, with code for its left operand unless that is to be undone.
func (e *expander) callDerived(glyph rune, operands []*ir.Var, w, x *ir.Var, site *ir.Site) *ir.Var {
	emit := func(args ...*ir.Var) *ir.Var {
		if !among(glyph, "⁼⍟") {
			args[0] = e.asValue(args[0])
		}
		return e.emit(&ir.Instr{Op: ir.Derived, Glyph: glyph, Args: append(args, w, x), Site: site})
	}
	return e.lend(operands[0], func(f *ir.Var) *ir.Var {
		if len(operands) == 1 {
			return emit(f)
		}
		return e.lend(operands[1], func(g *ir.Var) *ir.Var { return emit(f, g) })
	})
}

// run writes a call of a helper.
func (e *expander) run(h ir.Helper, site *ir.Site, args ...*ir.Var) *ir.Var {
	return e.runWith(h, 0, site, args...)
}

func (e *expander) runWith(h ir.Helper, glyph rune, site *ir.Site, args ...*ir.Var) *ir.Var {
	in := &ir.Instr{Op: ir.Run, N: int(h), Glyph: glyph, Args: args, Site: site}
	if h.Info().Result == ir.NoResult {
		e.do(in)
		return nil
	}
	return e.emit(in)
}

// branch writes `condition ? then ; otherwise`, for a condition that is 0 or 1.
func (e *expander) branch(condition *ir.Var, site *ir.Site, then, otherwise func() *ir.Var) *ir.Var {
	return e.cases(&ir.Instr{Op: ir.Cases, Site: site}, func() *ir.Var {
		e.test(&ir.Instr{Op: ir.Guard, Args: []*ir.Var{condition}, Site: site})
		return then()
	}, otherwise)
}

// maxSpare is the size of the largest block that is inlined although it may be needed as a value.
const maxSpare = 30

// isAtom reports whether v is plainly not an array.
func (x *expansion) isAtom(v *ir.Var) bool {
	def := x.def[v]
	switch {
	case def == nil:
		return v.TypeOf().Is(ir.KindAtom)
	case def.Op == ir.Call:
		return systemResult(x.def, def.Args[0], ir.Any, ir.Any).Is(ir.KindAtom)
	case def.IsPervasive():
		return !slices.ContainsFunc(def.Args, func(v *ir.Var) bool { return x.def[v].IsPervasive() || !x.isAtom(v) })
	}
	return def.Op == ir.Prim && (among(def.Glyph, "≠=≡") || def.IsPrim('≢', 2))
}

// choose writes F◶list, as a branch if the list is known.
func (e *expander) choose(f, list, w, x *ir.Var, site *ir.Site) *ir.Var {
	index := e.call(f, w, x, site)
	items, ok := e.items(list)
	if !ok || len(items) == 0 || e.splits > maxSplits {
		return e.call(e.run(ir.Choice, site, index, list), w, x, site)
	}
	if e.isAtom(index) {
		return e.branchOn(index, items, w, x, site)
	}
	// Unless types rule out a nested index, the blocks are needed as values too.
	for _, item := range items {
		e.anyPart(item, maxTacit, func(part *ir.Var) bool {
			if c := e.closures[e.def[part]]; c != nil {
				c.spare, e.shared[part] = true, e.shared[part] || e.sizeOf(c.source) > maxSpare
			}
			return false
		})
	}
	// A nested index picks an array, as ⊑ does, which is then the result.
	return e.branch(e.run(ir.IsOneIndex, site, index), site, func() *ir.Var { return e.branchOn(index, items, w, x, site) }, func() *ir.Var {
		size := e.size
		defer func() { e.size = size }()
		return e.run(ir.PickPlaces, site, e.run(ir.ChoosePlaces, site, index, ir.Number(float64(len(items)))), e.tacit(list))
	})
}

func (e *expander) branchOn(index *ir.Var, items []*ir.Var, w, x *ir.Var, site *ir.Site) *ir.Var {
	if i, ok := constInt(index); !ok || i < 0 || i >= len(items) {
		index = e.run(ir.ChooseIndex, site, index, ir.Number(float64(len(items))))
	}
	fills := make([]func() *ir.Var, len(items))
	for i, item := range items {
		fills[i] = func() *ir.Var {
			if i < len(items)-1 {
				e.test(&ir.Instr{Op: ir.IfMatch, Args: []*ir.Var{index, ir.Number(float64(i))}})
			}
			return e.call(item, w, x, site)
		}
	}
	return e.cases(&ir.Instr{Op: ir.Cases, Site: site}, fills...)
}
