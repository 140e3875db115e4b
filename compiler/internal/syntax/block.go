package syntax

// blockUses gathers what a block's special names and headers say about its type.
type blockUses struct {
	role    Role // the highest that a special name calls for
	roleBy  Span
	takeArg bool
	argBy   Span
	headers []headerForm
}

// A headerForm is what one header says about its block's type.
type headerForm struct {
	Span
	role     Role
	takesArg bool
	label    bool // only a name, which suits a block with or without arguments
}

func (b *blockUses) raise(role Role, by Span) {
	if role > b.role {
		b.role, b.roleBy = role, by
	}
}

func (b *blockUses) needArgs(by Span) {
	if !b.takeArg {
		b.takeArg, b.argBy = true, by
	}
	b.raise(Function, by)
}

func (b *blockUses) note(s *Special, written Role) {
	switch {
	case s.Input <= InputW:
		b.needArgs(s.Span)
	case s.Input == InputG || written == Modifier2:
		b.raise(Modifier2, s.Span)
	default:
		b.raise(Modifier1, s.Span)
	}
}

func (p *parser) block(open *token) term {
	uses, block := &blockUses{}, &Block{}
	for start := open; start.kind != tokClose; start = p.next() {
		block.Bodies = append(block.Bodies, p.body(uses, start.header))
	}
	block.Span = open.To(p.tokens[p.at-1].Span)
	block.Role, block.TakesArg = uses.role, uses.takeArg
	for _, h := range uses.headers {
		if h.role != uses.role {
			p.Errorf(h.Span, "this is the header of a %s, but %s makes the block a %s", h.role, p.quote(uses.roleBy), uses.role)
		} else if uses.takeArg && !h.takesArg && !h.label {
			p.Errorf(h.Span, "this header has no argument, but %s makes the block take one", p.quote(uses.argBy))
		}
	}
	p.checkBodies(block)
	return term{Expr: block, role: block.Role}
}

func (b *Body) general() bool { return b.Header == nil && !b.Predicates }

// certain reports whether an immediate block's body runs to its end whatever the operands.
func (b *Body) certain(block *Block) bool {
	return !b.Predicates && (b.Header == nil || block.Role == Subject || b.Header.label)
}

// checkBodies checks the order of a block's bodies, and gives a pair of general ones their valences.
func (p *parser) checkBodies(block *Block) {
	for i, b := range block.Bodies[1:] {
		switch before := block.Bodies[i]; {
		case !block.TakesArg && before.certain(block) && b.certain(block):
			p.Errorf(b.Span, "this body can never run: the block takes no arguments, and the body before it has no condition")
		case !before.general():
		case !b.general():
			p.Errorf(b.Span, "a body with a header or predicate must come before any that has neither")
		case before.Valence == Dyadic:
			p.Errorf(b.Span, "a block can have at most two bodies with no header or predicate: one monadic, one dyadic")
		default:
			before.Valence, b.Valence = Monadic, Dyadic
		}
	}
	for _, b := range block.Bodies {
		if b.Valence == Monadic && b.NeedsLeft != nil {
			p.Errorf(b.NeedsLeft.Span, "%s needs a value here, but this body is only called with no left argument", p.quote(b.NeedsLeft))
		}
	}
}

// body reads up to the ; or } that ends a body, or with no block, to the end of the program.
func (p *parser) body(block *blockUses, hasHeader bool) *Body {
	body, outer := &Body{ID: p.bodies}, p.scope
	p.bodies++
	p.scope = &scope{body: body, block: block}
	p.skipSeparators()
	start := p.peek().Span
	if hasHeader {
		p.header()
	}
	var last term
	for {
		p.skipSeparators()
		t := p.peek()
		if t.kind == tokEnd || block != nil && (t.kind == tokClose || t.kind == tokSemicolon) {
			break
		}
		switch {
		case block == nil && p.misplaced():
			last = term{Expr: &Bad{Span: t.Span}}
		case t.kind == tokColon:
			last = p.fail(p.next().Span, "a header must start its body; use ; to begin another body")
		case t.kind == tokQuestion:
			last = p.predicate(last)
		default:
			last = p.expression(true)
			body.Statements = append(body.Statements, last.Expr)
		}
	}
	body.Namespace = p.scope.exports > 0
	p.checkResult(last)
	body.Span = start
	if last.Expr != nil {
		body.Span = start.To(last.Pos())
	}
	p.scope = outer
	return body
}

func (p *parser) predicate(condition term) term {
	mark, body := p.next().Span, p.scope.body
	switch condition.Expr.(type) {
	case nil, *Predicate, *ExportStatement:
		return p.fail(mark, "? needs a condition on its left")
	case *Bad:
		body.Predicates = true
		return condition
	}
	pred := &Predicate{condition.Pos().To(mark), p.value(condition, "a condition")}
	body.Statements[len(body.Statements)-1], body.Predicates = pred, true
	return term{Expr: pred}
}

func (p *parser) checkResult(last term) {
	switch last.Expr.(type) {
	case nil:
		if p.scope.block == nil {
			p.Errorf(Span{}, "empty program")
		} else {
			p.Errorf(p.peek().Span, "empty body: expected a statement before %c", p.peek().char)
		}
	case *Predicate:
		p.Errorf(last.Pos(), "a predicate must be followed by a statement")
	default:
		if !p.scope.body.Namespace {
			p.value(last, "a result")
		}
	}
}
