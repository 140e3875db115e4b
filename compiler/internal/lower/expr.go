package lower

import (
	"slices"
	"unicode/utf16"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
)

// expr lowers an expression, and returns a constant or temporary with its value.
func (l *lowerer) expr(e syntax.Expr) *ir.Var {
	switch e := e.(type) {
	case *syntax.Number:
		return ir.Number(e.Value)
	case *syntax.Char:
		return ir.Char(e.Value)
	case *syntax.String:
		return l.text(e)
	case *syntax.Primitive:
		return l.primitive(e)
	case *syntax.Name:
		v := l.info.Uses[e.ID]
		value := l.load(l.variables[v], e)
		if v.IsReBQN && !v.Changed {
			return l.withScope(value, e)
		}
		return value
	case *syntax.System:
		return l.systemName(e)
	case *syntax.Special:
		if v := l.inputs[e.Input]; !v.Named {
			return v
		}
		return l.load(l.inputs[e.Input], e)
	case *syntax.Paren:
		return l.expr(e.Inner)
	case *syntax.List:
		list := l.literal(e.Elems, e)
		if e.Merge {
			return l.call(ir.Primitive('>'), ir.Nothing(), list, e)
		}
		return list
	case *syntax.Field:
		v := l.expr(e.Namespace)
		for _, field := range e.Path {
			v = l.emit(&ir.Instr{Op: ir.Get, Args: []*ir.Var{v}, Text: field.Key, Site: l.site(field)})
		}
		return v
	case *syntax.Derived:
		return l.derived(e)
	case *syntax.Train:
		return l.train(e)
	case *syntax.Chain:
		return l.chain(e)
	case *syntax.Block:
		return l.block(e, "")
	case *syntax.Predicate:
		l.do(&ir.Instr{Op: ir.Guard, Args: []*ir.Var{l.expr(e.Condition)}, Site: l.site(e)})
	}
	return ir.Nothing()
}

// optional is expr for a part that may be left out.
func (l *lowerer) optional(e syntax.Expr) *ir.Var {
	if e == nil {
		return ir.Nothing()
	}
	return l.expr(e)
}

func (l *lowerer) text(s *syntax.String) *ir.Var {
	if !slices.ContainsFunc(s.Value, utf16.IsSurrogate) {
		return ir.String(string(s.Value))
	}
	chars := make([]*ir.Var, len(s.Value))
	for i, c := range s.Value {
		chars[i] = ir.Char(c)
	}
	return l.list(chars, s)
}

func (l *lowerer) primitive(p *syntax.Primitive) *ir.Var {
	switch glyph, custom := l.options.Primitives[p.Glyph]; {
	case !custom:
		return (&ir.Const{Kind: ir.ConstPrimitive, Rune: p.Glyph, Span: l.Place(p.Span)}).Var()
	case glyph.Standard != 0:
		return ir.Primitive(glyph.Standard)
	}
	return l.systemValue(string(p.Glyph), p)
}

// maxPiece bounds the values that wait for one List. Go's compiler is quadratic in their number.
const maxPiece = 100

// literal lowers a list's elements. A long one is joined from pieces, unless it is constant.
func (l *lowerer) literal(elems []syntax.Expr, at syntax.Expr) *ir.Var {
	if len(elems) <= maxPiece {
		values := make([]*ir.Var, len(elems))
		for i, elem := range elems {
			values[i] = l.expr(elem)
		}
		return l.list(values, at)
	}
	var pieces []*ir.Var
	for part := range slices.Chunk(elems, max(maxPiece, len(elems)/maxPiece+1)) {
		pieces = append(pieces, l.literal(part, at))
	}
	list := l.list(pieces, at)
	if list.Const == nil {
		return l.call(ir.Primitive('∾'), ir.Nothing(), list, at)
	}
	whole := &ir.Const{Kind: ir.ConstList, Parts: make([]*ir.Const, 0, len(elems))}
	for _, piece := range pieces {
		whole.Parts = append(whole.Parts, piece.Const.Parts...)
	}
	return whole.Var()
}

func (l *lowerer) list(elems []*ir.Var, at syntax.Expr) *ir.Var {
	parts := make([]*ir.Const, len(elems))
	for i, elem := range elems {
		if parts[i] = elem.Const; parts[i] == nil {
			return l.emit(&ir.Instr{Op: ir.List, Args: elems, Site: l.site(at)})
		}
	}
	return (&ir.Const{Kind: ir.ConstList, Parts: parts}).Var()
}

func (l *lowerer) derived(d *syntax.Derived) *ir.Var {
	args := make([][]*ir.Var, len(d.Modifiers))
	for i, m := range slices.Backward(d.Modifiers) {
		args[i] = make([]*ir.Var, 2, 3)
		if m.Right != nil {
			args[i] = append(args[i], l.expr(m.Right))
		}
		args[i][0] = l.expr(m.Modifier)
	}
	f := l.expr(d.Operand)
	for i, m := range d.Modifiers {
		args[i][1] = f
		f = l.emit(&ir.Instr{Op: ir.Apply, Args: args[i], Site: l.site(m.Modifier)})
	}
	return f
}

func (l *lowerer) train(t *syntax.Train) *ir.Var {
	last := len(t.Parts) - 1
	h := l.expr(t.Parts[last])
	for i := last - 1; i >= 0; i -= 2 {
		g, f := l.expr(t.Parts[i]), ir.Nothing()
		if i > 0 {
			f = l.expr(t.Parts[i-1])
		}
		h = l.emit(&ir.Instr{Op: ir.Train, Args: []*ir.Var{f, g, h}, Site: l.site(t.Parts[i])})
	}
	return h
}

func (l *lowerer) call(f, w, x *ir.Var, at syntax.Expr) *ir.Var {
	if x.Is(ir.ConstNothing) {
		return x
	}
	result := l.emit(&ir.Instr{Op: ir.Call, Args: []*ir.Var{f, w, x}, Site: l.site(at)})
	result.MaybeNothing = x.MaybeNothing && !l.hasLeft
	return result
}

func (l *lowerer) chain(c *syntax.Chain) *ir.Var {
	var x *ir.Var
	if block, ok := c.First.(*syntax.Block); ok && c.Steps[0].Func == nil && c.Steps[0].Target.Kind == syntax.BindName {
		x = l.block(block, c.Steps[0].Target.Leaf.(*syntax.Name).Text)
	} else {
		x = l.optional(c.First)
	}
	for _, step := range c.Steps {
		switch {
		case step.Func == nil:
			l.assign(step.Target, x, step.Arrow, false)
		case step.Target != nil:
			x = l.modify(step, x)
		default:
			result := l.literalCall(step, x)
			if result == nil {
				f := l.expr(step.Func)
				result = l.call(f, l.optional(step.Left), x, step.Func)
			}
			x = result
		}
	}
	return x
}
