package lower

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
)

// variable returns the named variable that a pattern of one name stands for, or nil.
func (l *lowerer) variable(p *syntax.Pattern) *ir.Var {
	switch leaf := p.Leaf.(type) {
	case *syntax.Name:
		return l.variables[l.info.Uses[leaf.ID]]
	case *syntax.Special:
		return l.inputs[leaf.Input]
	}
	return nil
}

// assign gives v to a pattern. With soft, as in a header, a mismatch goes on to the next body.
func (l *lowerer) assign(p *syntax.Pattern, v *ir.Var, arrow syntax.Arrow, soft bool) {
	on := func(op ir.Op, n int, text string, at syntax.Expr) *ir.Instr {
		return &ir.Instr{Op: op, Args: []*ir.Var{v}, N: n, Text: text, Soft: soft, Site: l.site(at)}
	}
	switch p.Kind {
	case syntax.BindName, syntax.BindSpecial:
		op := ir.Define
		if arrow == syntax.Change {
			op = ir.Store
		}
		l.do(&ir.Instr{Op: op, Var: l.variable(p), Args: []*ir.Var{v}, Site: l.site(p)})
	case syntax.Constant:
		l.do(&ir.Instr{Op: ir.IfMatch, Args: []*ir.Var{v, l.expr(p.Leaf)}, Site: l.site(p)})
	case syntax.Cells:
		l.do(on(ir.UnpackCells, len(p.Elems), "", p))
		for i, elem := range p.Elems {
			if elem.Kind != syntax.Ignore {
				cell := on(ir.Cell, i, "", elem)
				cell.Soft = false
				l.assign(elem, l.emit(cell), arrow, soft)
			}
		}
	case syntax.Elements:
		limits := unpackLimits(p)
		for _, limit := range limits {
			l.do(on(ir.Unpack, len(p.Elems), limit, p))
		}
		for i, elem := range p.Elems {
			if elem.Kind == syntax.Ignore && elem.Alias == nil {
				continue
			}
			item := on(ir.Item, i, "", elem)
			if limits[0] != ir.ListOnly {
				item.Text = elem.Field().Key
			}
			l.assign(elem, l.emit(item), arrow, soft)
		}
	}
}

// unpackLimits returns the Text of each Unpack that a list pattern needs. One that has both an
// alias and an element with no name gets both limits, and so fits nothing.
func unpackLimits(p *syntax.Pattern) (limits []string) {
	if slices.ContainsFunc(p.Elems, func(e *syntax.Pattern) bool { return e.Field() == nil }) {
		limits = append(limits, ir.ListOnly)
	}
	if slices.ContainsFunc(p.Elems, func(e *syntax.Pattern) bool { return e.Alias != nil }) {
		limits = append(limits, ir.NamespaceOnly)
	}
	if limits == nil {
		return []string{""}
	}
	return limits
}

// modify lowers target F↩ x, where x is Nothing if it was left out.
func (l *lowerer) modify(step syntax.Step, x *ir.Var) *ir.Var {
	f := l.expr(step.Func)
	var old *ir.Var
	if v := l.variable(step.Target); v != nil {
		old = l.emit(&ir.Instr{Op: ir.Load, Var: v, Modify: true, Site: l.site(step.Target)})
	} else {
		old = l.expr(step.Target.Leaf)
	}
	w := old
	if x.Is(ir.ConstNothing) {
		w, x = x, old
	}
	result := l.call(f, w, x, step.Func)
	l.assign(step.Target, result, syntax.Change, false)
	return result
}
