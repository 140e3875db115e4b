package syntax

// header reads a body's header and its colon.
func (p *parser) header() {
	s := p.scope
	s.inHeader = true
	base := p.row()
	row := p.rows[base:]
	p.skipSeparators()
	h := &Header{Span: p.peek().Span}
	if len(row) > 0 {
		h.Span = row[0].Pos().To(row[len(row)-1].Pos())
	}
	s.body.Header = h
	var fault string
	switch {
	case !p.accept(tokColon):
		fault = "a header must start its body, and end with a colon; use ; to begin another body"
		for !p.accept(tokColon) {
			if p.accept(tokQuestion) || p.accept(tokSeparator) {
				continue
			}
			p.row()
		}
		row = p.rows[base:]
	case len(row) == 0:
		fault = "a colon needs a header on its left"
	case sound(row):
		fault = p.readHeader(h, row)
	}
	if fault != "" {
		p.Errorf(h.Span, "%s", fault)
	}
	if fault != "" || !sound(row) {
		h.Patterns = [Inputs]*Pattern{}
		var defining []term
		for _, t := range row {
			defining = append(defining, t, term{arrow: Define})
		}
		s.body.Statements = append(s.body.Statements, p.salvage(defining, h.Span))
	}
	p.rows, s.inHeader = p.rows[:base], false
}

func isGlyph(t term, glyph rune) bool {
	p, ok := t.Expr.(*Primitive)
	return ok && p.Glyph == glyph
}

// readHeader fills in h and the body's valence, or says what is wrong.
func (p *parser) readHeader(h *Header, row []term) (fault string) {
	const forms = "; headers look like 𝕊 x, w 𝕊 x, F _𝕣 x or w F _𝕣_ G x"
	body, block := p.scope.body, p.scope.block
	// Find the block's own name: the modifier if there is one, or else the function.
	self := -1
	for i, t := range row {
		if t.arrow != NoArrow {
			return "a header cannot hold an assignment"
		}
		if !isGlyph(t, '⁼') && !isGlyph(t, '˜') && t.role != Subject && (self < 0 || t.role > row[self].role) {
			self = i
		}
	}
	form := headerForm{Span: h.Span}
	var inputs [Inputs]*term
	switch {
	case self >= 0:
		form.role = row[self].role
		before, after := row[:self], row[self+1:]
		if form.role == Function {
			inputs[InputSelf] = &row[self]
		} else if inputs[InputModifier] = &row[self]; len(row) > 1 {
			if len(before) == 0 || form.role == Modifier2 && (len(after) == 0 || !isOperand(after[0])) {
				return "this header lacks an operand" + forms
			}
			inputs[InputF], before = &before[len(before)-1], before[:len(before)-1]
			if form.role == Modifier2 {
				inputs[InputG], after = &after[0], after[1:]
			}
		}
		if len(after) > 0 && isGlyph(after[0], '⁼') {
			h.Inverse, after = Undo, after[1:]
		} else if len(after) > 1 && isGlyph(after[0], '˜') && isGlyph(after[1], '⁼') {
			h.Inverse, after = SwapUndo, after[2:]
		}
		if len(before) > 1 || len(after) > 1 {
			return "this header has too many parts" + forms
		}
		if len(before) == 1 {
			inputs[InputW] = &before[0]
		}
		if len(after) == 1 {
			inputs[InputX] = &after[0]
		}
	case len(row) > 1:
		return "this header has no function or modifier" + forms
	case isName(row[0].Expr):
		h.Label = &row[0].Expr.(*Name).Ident
	default:
		form.role, inputs[InputX] = Function, &row[0]
	}
	w, x := inputs[InputW], inputs[InputX]
	form.label = x == nil && inputs[InputF] == nil
	form.takesArg = x != nil || form.role == Function
	switch {
	case w != nil && x == nil:
		return "a header with a left argument needs a right argument"
	case h.Inverse != Plain && !form.takesArg:
		return "a modifier's header with ⁼ needs an argument"
	case h.Inverse == SwapUndo && x != nil && w == nil:
		return "a header with ˜⁼ needs a left argument"
	}
	for input, t := range inputs {
		if t != nil {
			if fault := p.headerInput(h, Input(input), *t); fault != "" {
				return fault
			}
		}
	}
	switch {
	case h.Inverse == SwapUndo || h.Patterns[InputW] != nil:
		body.Valence = Dyadic
	case x != nil && w == nil:
		body.Valence = Monadic
	}
	h.label = form.label
	if block.raise(form.role, h.Span); form.takesArg {
		block.needArgs(h.Span)
	}
	block.headers = append(block.headers, form)
	return ""
}

// headerInput makes t the pattern for one input, or says what is wrong.
func (p *parser) headerInput(h *Header, input Input, t term) (fault string) {
	own := input == InputSelf || input == InputModifier
	if (input == InputW || input == InputX) && t.role != Subject {
		return "an argument in a header must be a subject, but " + p.quote(t) + " is a " + t.role.String()
	}
	if !own && t.role > Function {
		return "an operand in a header cannot be the " + t.role.String() + " " + p.quote(t)
	}
	e := t.Expr
	for paren, ok := e.(*Paren); ok; paren, ok = e.(*Paren) {
		e = paren.Inner
	}
	if s, ok := e.(*Special); ok {
		if s.Input != input {
			return p.quote(s) + " stands where " + input.String() + " belongs in this header"
		}
		return ""
	}
	if own && !isName(t.Expr) {
		return "a header names its block with 𝕊, _𝕣, _𝕣_ or a plain name, not " + p.quote(t)
	}
	h.Patterns[input] = p.target(t.Expr, Define)
	return ""
}
