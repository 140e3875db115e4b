package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// maxCompared is the length of the longest constant list that is searched by comparing with each element.
const maxCompared = 10

// compareWithEach writes ⊑a∊list and ⊑list⊐a as comparisons, for an atom and a short constant list of its kind.
func compareWithEach(p *program) {
	var firsts []*ir.Instr
	eachHotBody(p, func(b *ir.Body, hot bool) {
		for i, in := range b.Instrs {
			if hot && i > 0 && in.IsPrim('⊑', 1) && (b.Instrs[i-1].IsPrim('∊', 2) || b.Instrs[i-1].IsPrim('⊐', 2)) && in.Args[0] == b.Instrs[i-1].Dst {
				firsts = append(firsts, in)
			}
		}
	})
	if firsts == nil {
		return
	}
	e := newEditor(p)
	for _, first := range firsts {
		search := e.def[first.Args[0]]
		atom, list := search.Args[0], search.Args[1]
		if search.Glyph == '⊐' {
			atom, list = list, atom
		}
		if box := e.def[atom]; box.IsPrim('<', 1) {
			atom = box.Args[0]
		}
		items := constantAtoms(list)
		kind := list.TypeOf().Elem()
		if len(items) == 0 || e.uses[search.Dst] > 1 || !(kind.Is(ir.KindNumber) && isNumber(atom) || kind.Is(ir.KindChar) && atom.TypeOf().Is(ir.KindChar)) {
			continue
		}
		e.rewrite(search, func(*coder) *ir.Var { return nil })
		e.rewrite(first, func(c *coder) (result *ir.Var) {
			for _, item := range slices.Backward(items) {
				switch {
				case search.Glyph == '∊' && result == nil:
					result = c.scalar('=', search.Site, atom, item)
				case search.Glyph == '∊':
					result = c.scalar('∨', search.Site, c.scalar('=', search.Site, atom, item), result)
				case result == nil:
					result = c.scalar('≠', search.Site, atom, item)
				default:
					result = c.scalar('×', search.Site, c.scalar('≠', search.Site, atom, item), c.scalar('+', search.Site, natural(1), result))
				}
			}
			return result
		})
	}
	e.finish(p)
}

// constantAtoms returns the elements of a short constant list, or nil. No constant is NaN, which = and Match treat differently.
func constantAtoms(list *ir.Var) (items []*ir.Var) {
	switch {
	case list.TypeOf().Len() > maxCompared:
	case list.Is(ir.ConstList):
		return vars(list.Const.Parts)
	case list.Is(ir.ConstString):
		for _, r := range list.Const.Text {
			items = append(items, ir.Char(r))
		}
	}
	return items
}
