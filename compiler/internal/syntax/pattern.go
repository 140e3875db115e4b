package syntax

// target converts the left side of an arrow to a pattern.
func (p *parser) target(e Expr, arrow Arrow) *Pattern {
	pattern := p.pattern(e)
	pattern.Leaves(func(leaf *Pattern) {
		if leaf.Kind != BindSpecial {
			return
		}
		if arrow != Change {
			p.Errorf(leaf.Span, "%s cannot be defined; it can only be changed, with ↩", p.quote(leaf))
		}
		s := leaf.Leaf.(*Special)
		if p.scope.body.Changes[s.Input] = true; s.Input == InputW {
			p.needLeft(s)
		}
	})
	return pattern
}

// pattern converts an expression to the pattern that is written the same way.
func (p *parser) pattern(e Expr) *Pattern {
	out := &Pattern{Span: e.Pos(), Leaf: e}
	switch e := e.(type) {
	case *Name:
		out.Kind = BindName
	case *Special:
		out.Kind = BindSpecial
	case *Nothing, *Bad:
		delete(p.provisional, out.Span)
	case *Paren:
		delete(p.provisional, e.Span)
		return p.pattern(e.Inner)
	case *Number, *Char, *String:
		if out.Kind = Constant; !p.scope.inHeader {
			p.Errorf(out.Span, "cannot assign to the constant %s", p.quote(e))
		}
	case *List:
		out.Kind, out.Elems = Elements, make([]*Pattern, len(e.Elems))
		if e.Merge {
			out.Kind = Cells
			delete(p.provisional, e.Span)
		}
		for i, elem := range e.Elems {
			if chain, ok := elem.(*Chain); ok && !e.Merge && chain.Steps[0].Arrow == Export {
				out.Elems[i] = p.alias(chain)
			} else {
				out.Elems[i] = p.pattern(elem)
			}
		}
	case *Field:
		p.Errorf(out.Span, "cannot assign to the field %s: only code inside a namespace can change its variables", p.quote(e))
	default:
		p.Errorf(out.Span, "%s is not a name or a list of targets", p.quote(e))
	}
	return out
}

// alias converts target⇐field, which was read as an assignment.
func (p *parser) alias(chain *Chain) *Pattern {
	target := chain.Steps[0].Target
	delete(p.provisional, chain.Span)
	p.scope.exports--
	if field, ok := chain.First.(*Name); ok && len(chain.Steps) == 1 {
		target.Alias = &field.Ident
	} else {
		p.Errorf(chain.Span, "an alias has one ⇐, with only the field's name on its right")
	}
	return target
}

// checkModifiable checks that the target of a modified assignment can also be read.
func (p *parser) checkModifiable(target *Pattern) {
	switch {
	case target.Alias != nil:
		p.Errorf(target.Alias.Span, "modified assignment cannot use an alias")
	case target.Kind == Cells && len(target.Elems) == 0:
		p.Errorf(target.Span, "modified assignment cannot use empty square brackets")
	case target.Kind == Ignore:
		if _, ok := target.Leaf.(*Nothing); ok {
			p.Errorf(target.Span, "modified assignment cannot use nothing (·), which has no value to modify")
		}
	}
	for _, elem := range target.Elems {
		p.checkModifiable(elem)
	}
}
