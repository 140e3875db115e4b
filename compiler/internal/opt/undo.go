package opt

// Undo and Under of known functions. The rules are those of package modifier, which gets whatever they leave.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// derive writes f with a primitive 1-modifier.
func (e *expander) derive(f *ir.Var, glyph rune, site *ir.Site) *ir.Var {
	return e.apply(&ir.Instr{Op: ir.Apply, Args: []*ir.Var{ir.Primitive(glyph), f}, Site: site})
}

// constantOf returns the value that f always gives, or nil.
func (e *expander) constantOf(f *ir.Var) *ir.Var {
	switch s := e.shapeOf(f); {
	case s.form == data:
		return f
	case s.form == derived && s.glyph == '˙':
		return s.parts[0]
	}
	return nil
}

// atop returns the parts of F∘G or of the train F G.
func atop(s shape) (f, g *ir.Var, ok bool) {
	if s.form == derived && s.glyph == '∘' || s.form == train && s.parts[0].Is(ir.ConstNothing) {
		return s.parts[len(s.parts)-2], s.parts[len(s.parts)-1], true
	}
	return nil, nil, false
}

// undo writes w F⁼ x.
func (e *expander) undo(f, w, x *ir.Var, site *ir.Site) *ir.Var {
	s, none := e.shapeOf(f), ir.Nothing()
	isMonadic := w.Is(ir.ConstNothing)
	if outer, inner, ok := atop(s); ok {
		return e.undo(inner, w, e.undo(outer, none, x, site), site)
	}
	prim := func(glyph rune, w, x *ir.Var) *ir.Var { return e.call(ir.Primitive(glyph), w, x, site) }
	switch {
	case s.form == function:
		switch {
		case among(s.glyph, "-÷¬⊢"), isMonadic && among(s.glyph, "+⊣⌽"):
			return prim(s.glyph, w, x)
		case isMonadic && s.glyph == '√':
			return prim('×', x, x)
		case !isMonadic && among(s.glyph, "+×∧√"):
			return prim(map[rune]rune{'+': '-', '×': '÷', '∧': '÷', '√': '⋆'}[s.glyph], x, w)
		}
	case s.form == train:
		if k := e.constantOf(s.parts[0]); k != nil {
			return e.undo(s.parts[2], w, e.undo(s.parts[1], k, x, site), site)
		}
	case s.form != derived:
	case s.glyph == '⁼':
		return e.call(s.parts[0], w, x, site)
	case s.glyph == '˜':
		switch glyph := s.parts[0].Glyph(); {
		case isMonadic && glyph == '+':
			return prim('÷', x, ir.Number(2))
		case isMonadic && among(glyph, "×∧"):
			return prim('√', none, x)
		case !isMonadic && among(glyph, "+×∧"):
			return e.undo(s.parts[0], w, x, site)
		case !isMonadic && among(glyph, "-÷⋆"):
			return prim(map[rune]rune{'-': '+', '÷': '×', '⋆': '√'}[glyph], w, x)
		}
	case s.glyph == '○':
		return e.undo(s.parts[1], none, e.undo(s.parts[0], e.call(s.parts[1], none, w, site), x, site), site)
	case s.glyph == '⊘' && isMonadic:
		return e.undo(s.parts[0], w, x, site)
	case s.glyph == '⊘':
		return e.undo(s.parts[1], w, x, site)
	case s.glyph == '⊸' && !isMonadic:
		return e.undo(s.parts[1], e.call(s.parts[0], none, w, site), x, site)
	case s.glyph == '⟜' && !isMonadic:
		return e.undo(s.parts[1], none, e.undo(s.parts[0], w, x, site), site)
	case s.glyph == '⊸' && e.constantOf(s.parts[0]) != nil:
		return e.undo(s.parts[1], e.constantOf(s.parts[0]), x, site)
	case s.glyph == '⟜' && e.constantOf(s.parts[1]) != nil:
		return e.undo(e.derive(s.parts[0], '˜', site), e.constantOf(s.parts[1]), x, site)
	}
	return e.callDerived('⁼', []*ir.Var{f}, w, x, site)
}

// selection is i⊸glyph, one of the functions that Replace can undo.
type selection struct {
	glyph rune
	i     *ir.Var
}

// isDistinct reports whether s cannot select an element twice, or a fill.
func (s selection) isDistinct() bool {
	return s.glyph == ir.FirstGlyph || s.glyph == '↓' || among(s.glyph, "⊑⊏") && s.i.Is(ir.ConstNumber)
}

// path returns g as the selections that it makes in turn, and then a function that
// Under undoes, which may be nil. It reports false if g is anything else.
func (e *expander) path(g *ir.Var) (steps []selection, last *ir.Var, ok bool) {
	s := e.shapeOf(g)
	selects := func(i, f *ir.Var) bool { return among(f.Glyph(), "⊑⊏/↑↓") && e.shapeOf(i).form <= data }
	var then []selection
	outer, inner, isAtop := atop(s)
	switch {
	case s.form == function && among(s.glyph, "⊢⊣"):
		return nil, nil, true
	case s.form == function && s.glyph == '⊑':
		return []selection{{ir.FirstGlyph, ir.Number(0)}}, nil, true
	case s.form == derived && s.glyph == '⊸' && selects(s.parts[0], s.parts[1]):
		return []selection{{s.parts[1].Glyph(), s.parts[0]}}, nil, true
	case e.isUndone(s):
		return nil, g, true
	case isAtop:
		then, last, ok = e.path(outer)
	case s.form == train && selects(s.parts[0], s.parts[1]) && (s.parts[2].Glyph() == '⊢' || e.shapeOf(s.parts[0]).form == data):
		then, inner, ok = []selection{{s.parts[1].Glyph(), s.parts[0]}}, s.parts[2], true
	}
	if !ok {
		return nil, nil, false
	}
	steps, between, ok := e.path(inner)
	return append(steps, then...), last, ok && between == nil && !slices.ContainsFunc(steps, func(s selection) bool { return !s.isDistinct() })
}

// isUndone reports whether Under is sure to use Undo for a function.
func (e *expander) isUndone(s shape) bool {
	const arithmetic = "+-×÷⋆√¬"
	switch {
	case s.form != derived:
		return s.form == function && among(s.glyph, arithmetic+"⌽⍉<⋈≍")
	case s.glyph == '⊸':
		return among(s.parts[1].Glyph(), arithmetic) && e.shapeOf(s.parts[0]).form == data
	}
	return among(s.parts[0].Glyph(), arithmetic) && (s.glyph == '˜' || s.glyph == '⟜' && e.shapeOf(s.parts[1]).form == data)
}

// under writes F⌾G as reads, a call and writes, or returns nil.
func (e *expander) under(f, g, w, x *ir.Var, site *ir.Site) *ir.Var {
	steps, last, ok := e.path(g)
	if !ok {
		return nil
	}
	none := ir.Nothing()
	left := e.call(g, none, w, site)
	var through func(steps []selection, x *ir.Var) *ir.Var
	through = func(steps []selection, x *ir.Var) *ir.Var {
		switch {
		case len(steps) > 0:
		case last == nil:
			return e.call(f, left, x, site)
		default:
			return e.undo(last, none, e.call(f, left, e.call(last, none, x, site), site), site)
		}
		s := steps[0]
		if len(steps) == 1 && last == nil && w.Is(ir.ConstNothing) {
			if k := e.constantOf(f); k != nil {
				return e.runWith(ir.Replace, s.glyph, site, s.i, x, k)
			} else if e.shapeOf(f).form == unknown {
				return e.runWith(ir.Amend, s.glyph, site, s.i, x, f)
			} else if each := e.shapeOf(f); s.glyph == '/' && each.form == derived && each.glyph == '¨' {
				if k := e.constantOf(each.parts[0]); k != nil {
					return e.runWith(ir.Replace, ir.MarkedGlyph, site, s.i, x, k)
				} else if e.shapeOf(each.parts[0]).form == unknown {
					return e.runWith(ir.Amend, ir.MarkedGlyph, site, s.i, x, each.parts[0])
				}
			}
		} else if len(steps) == 1 && last == nil && f.Glyph() == '⊣' {
			return e.runWith(ir.Replace, s.glyph, site, s.i, x, left)
		}
		return e.runWith(ir.Replace, s.glyph, site, s.i, x, through(steps[1:], e.runWith(ir.Extract, s.glyph, site, s.i, x)))
	}
	return through(steps, x)
}
