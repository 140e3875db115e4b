package syntax

import "slices"

// reduce makes one expression of a row of terms and arrows, overwriting the row.
func (p *parser) reduce(row []term, statement bool) term {
	if len(row) == 1 && row[0].arrow == NoArrow {
		return row[0]
	}
	at := row[0].Pos().To(row[len(row)-1].Pos())
	// Binding keeps the row as it is, so that it can be salvaged.
	if sound(row) {
		base := len(p.rows)
		var t term
		if row[len(row)-1].arrow == Export {
			t = p.exportStatement(row, at, statement)
		} else if p.bindModifiers(row) {
			t = p.applications(p.rows[base:], at)
		}
		if t.Expr != nil && !t.bad() {
			return t
		}
	}
	return term{Expr: p.salvage(row, at)}
}

func sound(row []term) bool {
	for _, t := range row {
		if t.bad() {
			return false
		}
	}
	return true
}

// salvage keeps what can still be checked of a row with an error.
func (p *parser) salvage(row []term, at Span) *Bad {
	bad := &Bad{Span: at}
	var define func(Expr)
	define = func(e Expr) {
		delete(p.provisional, e.Pos())
		switch e := e.(type) {
		case *Name:
			bad.Defines = append(bad.Defines, e)
		case *Paren:
			define(e.Inner)
		case *List:
			for _, elem := range e.Elems {
				define(elem)
			}
		case *Chain:
			if target := e.Steps[0].Target; target != nil {
				target.Leaves(func(leaf *Pattern) {
					if leaf.Kind == BindName {
						define(leaf.Leaf)
					}
				})
			}
		}
	}
	for i, t := range row {
		switch {
		case t.arrow != NoArrow:
		case i+1 < len(row) && (row[i+1].arrow == Define || row[i+1].arrow == Export):
			define(t.Expr)
		default:
			bad.Terms = append(bad.Terms, t.Expr)
		}
	}
	return bad
}

func (p *parser) exportStatement(row []term, at Span, statement bool) term {
	if !statement || len(row) > 2 || len(row) == 2 && row[0].arrow != NoArrow {
		return p.fail(row[len(row)-1].Pos(), "⇐ needs a value on its right, unless it follows only names and is a whole statement")
	}
	s := &ExportStatement{Span: at}
	if len(row) == 2 {
		s.Target = p.target(row[0].Expr, Export)
	}
	p.scope.exports++
	return term{Expr: s}
}

func isOperand(t term) bool { return t.arrow == NoArrow && t.role <= Function }

// bindModifiers pushes the row on p.rows with each modifier joined to its operands. A modifier
// that follows no operand stays as it is: it may be assigned, or be the target.
func (p *parser) bindModifiers(row []term) bool {
	base := len(p.rows)
	p.rows = slices.Grow(p.rows, len(row))
	for i := 0; i < len(row); i++ {
		t := row[i]
		if t.role < Modifier1 || len(p.rows) == base || !isOperand(p.rows[len(p.rows)-1]) {
			p.rows = append(p.rows, t)
			continue
		}
		use, end := Application{Modifier: t.Expr}, t.Pos()
		if t.role == Modifier2 {
			if i++; i == len(row) || !isOperand(row[i]) {
				p.Errorf(t.Pos(), "the 2-modifier %s needs an operand on its right", p.quote(t))
				return false
			}
			use.Right, end = p.value(row[i], "an operand"), row[i].Pos()
		}
		left := &p.rows[len(p.rows)-1]
		d, ok := left.Expr.(*Derived)
		if !ok {
			d = &Derived{Span: left.Pos(), Operand: p.value(*left, "an operand")}
			*left = term{Expr: d, role: Function}
		}
		d.Span, d.Modifiers = d.To(end), append(d.Modifiers, use)
	}
	return true
}

// applications reduces a row whose modifiers are bound.
func (p *parser) applications(row []term, at Span) term {
	last := row[len(row)-1]
	for i, t := range row {
		if t.role >= Modifier1 && (i+1 < len(row) && row[i+1].arrow == NoArrow || i > 0 && row[i-1].arrow == NoArrow) {
			return p.fail(t.Pos(), "the %s %s needs an operand on its left", t.role, p.quote(t))
		}
		if t.arrow != NoArrow && (i == 0 || row[i-1].arrow != NoArrow) {
			return p.fail(t.Pos(), "%s needs a name on its left", p.quote(t))
		}
	}
	switch {
	case len(row) == 1:
		return last
	case last.arrow == Define, last.arrow == Change && row[len(row)-2].role != Function:
		return p.fail(last.Pos(), "%s needs a value on its right", p.quote(last))
	case len(row) == 3 && row[1].arrow == Export && row[0].role != last.role && isName(last.Expr):
		// As an alias, ⟨F⇐a⟩, this is sound.
		p.provisional[at] = p.roleMismatch(row[0], last.role)
		return term{Expr: &Chain{at, last.Expr, []Step{p.assignment(row[0], Export)}}, role: last.role}
	case last.role == Subject:
		return p.subjectChain(row, at)
	}
	return p.operationChain(row, at)
}

func isName(e Expr) bool {
	_, ok := e.(*Name)
	return ok
}

func (p *parser) assignment(target term, arrow Arrow) Step {
	if arrow == Export {
		p.scope.exports++
	}
	return Step{Arrow: arrow, Target: p.target(target.Expr, arrow)}
}

// subjectChain reduces a row that ends in a subject, or in the ↩ of a modified assignment.
func (p *parser) subjectChain(row []term, at Span) term {
	chain := &Chain{Span: at, Steps: make([]Step, 0, len(row)/2)}
	var result term
	i := len(row) - 1
	if row[i].arrow == NoArrow {
		result = row[i]
		chain.First = result.Expr
		i--
	}
	for i >= 0 {
		t := row[i]
		var step Step
		switch {
		case t.arrow != NoArrow:
			p.value(result, "assigned")
			result = term{}
			target := row[i-1]
			modified := target.role == Function && i >= 2 && row[i-2].arrow == NoArrow && row[i-2].role == Subject
			switch {
			case modified && t.arrow == Change:
				step = p.assignment(row[i-2], Change)
				step.Func = target.Expr
				p.checkModifiable(step.Target)
				i--
			case modified && !isName(target.Expr):
				return p.fail(t.Pos(), "modified assignment is written with ↩, as in %s %s↩", p.quote(row[i-2]), p.quote(target))
			case target.role != Subject && i == len(row)-1:
				return p.fail(t.Pos(), "↩ needs a value on its right, or a subject and a function on its left")
			case target.role != Subject:
				return p.fail(target.Pos(), "%s", p.roleMismatch(target, Subject))
			default:
				step = p.assignment(target, t.arrow)
			}
			i -= 2
		case t.role == Function:
			step.Func = t.Expr
			if i--; i >= 0 && row[i].arrow == NoArrow && row[i].role == Subject {
				step.Left = row[i].Expr
				i--
			}
		default:
			return p.doubleSubjects(t, row[i+1])
		}
		chain.Steps = append(chain.Steps, step)
	}
	result.Expr = chain
	return result
}

func (p *parser) doubleSubjects(left, right term) term {
	hint := "join them with ‿ to make a list"
	if name := p.respelled(left.Expr, Function); name != "" {
		hint = "write " + name + " to call it, or " + hint
	}
	return p.fail(left.Pos().To(right.Pos()), "%s and %s are both subjects, with no function between; %s", p.quote(left), p.quote(right), hint)
}

// respelled returns the name e as it is written in another role, or "" if e is not a name.
func (p *parser) respelled(e Expr, role Role) string {
	switch e := e.(type) {
	case *Name:
		return Respell(e.Text, role)
	case *System:
		return "•" + Respell(e.Text, role)
	case *Field:
		last := e.Path[len(e.Path)-1]
		return p.quote(Span{e.Start, last.Start}) + Respell(last.Text, role)
	case *Special:
		if e.Input != InputModifier && role <= Function {
			return string([]rune([...]string{subjectSpecials, functionSpecials}[role])[e.Input])
		}
	}
	return ""
}

func (p *parser) roleMismatch(target term, role Role) string {
	text := p.quote(target)
	if !isName(target.Expr) {
		if _, list := target.Expr.(*List); list || p.respelled(target.Expr, role) != "" {
			return text + " is a " + target.role.String() + ", but the value assigned is a " + role.String()
		}
		return "cannot assign to " + text + ": a target is a name or a list of targets"
	}
	return text + " is spelled as a " + target.role.String() + ", but the value assigned is a " + role.String() +
		"; spell it " + p.respelled(target.Expr, role)
}

// operationChain reduces a row that ends in a function or modifier: a train, perhaps assigned.
func (p *parser) operationChain(row []term, at Span) term {
	start := len(row) - 1
	for start > 0 && row[start-1].arrow == NoArrow {
		start--
	}
	result := p.train(row[start:])
	if start == 0 || result.bad() {
		return result
	}
	chain := &Chain{Span: at, First: result.Expr}
	for i := start - 1; i > 0; i -= 2 {
		target := row[i-1]
		alone := i == 1 || row[i-2].arrow != NoArrow
		switch {
		case !alone && row[i].arrow == Change && row[i-2].role == Subject && target.role == Function:
			return p.fail(result.Pos(), "modified assignment needs a subject on its right, but %s is a %s", p.quote(result), result.role)
		case target.role != result.role:
			return p.fail(target.Pos(), "%s", p.roleMismatch(target, result.role))
		case !alone:
			return p.fail(target.Pos().To(at), "assignment of a %s needs parentheses when it is part of a larger expression", result.role)
		}
		chain.Steps = append(chain.Steps, p.assignment(target, row[i].arrow))
	}
	return term{Expr: chain, role: result.role}
}

func (p *parser) train(row []term) term {
	last := row[len(row)-1]
	if len(row) == 1 {
		return last
	}
	train := &Train{row[0].Pos().To(last.Pos()), make([]Expr, len(row))}
	for i := len(row) - 1; i >= 0; i-- {
		t := row[i]
		if (len(row)-i)%2 == 0 && t.role != Function {
			if row[i+1].role == Subject {
				return p.doubleSubjects(t, row[i+1])
			}
			hint := ""
			if name := p.respelled(last.Expr, Subject); name != "" {
				hint = "; to use it as a value, write " + name
			}
			return p.fail(last.Pos(), "%s has no right argument, and this is not a train, since %s is a subject where a function must be%s",
				p.quote(last), p.quote(t), hint)
		}
		train.Parts[i] = t.Expr
	}
	return term{Expr: train, role: Function}
}
