package syntax

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Limits on source text. Below them, time and memory grow linearly.
const (
	MaxSourceSize   = 64 << 20 // bytes
	MaxTokens       = 4_000_000
	MaxNesting      = 10000 // brackets of all kinds
	MaxBlockNesting = 500
)

// Parse reads the source of r, and reports its errors there. roleOf gives the role of each
// primitive's glyph. The result is nil if the errors leave no tree worth checking further.
func Parse(r *Reporter, roleOf func(rune) (Role, bool)) *Program {
	text := r.Source.Text
	if len(text) > MaxSourceSize {
		r.Errorf(Span{}, "the source is larger than %d MiB", MaxSourceSize>>20)
		return nil
	}
	s := scanner{Reporter: r, text: text, roleOf: roleOf}
	if s.scan(); s.broken {
		return nil
	}
	p := parser{Reporter: r, text: text, tokens: s.tokens, provisional: map[Span]string{}, keys: map[string]string{}}
	body := p.body(nil, false)
	for _, at := range slices.SortedFunc(maps.Keys(p.provisional), func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }) {
		r.Errorf(at, "%s", p.provisional[at])
	}
	return &Program{Body: body, Names: p.names, Bodies: p.bodies}
}

// StandardRole returns the role of one of BQN's own primitives.
func StandardRole(glyph rune) (Role, bool) {
	if p := catalog.Lookup(glyph); p != nil {
		return Function + Role(p.Role-catalog.Function), true
	}
	return Subject, false
}

// Survey reports whether text holds only separators and comments, and whether it ends inside a
// bracket or string, so that a REPL knows when to read on.
func Survey(text string) (blank, unfinished bool) {
	s := scanQuietly(text)
	return !slices.ContainsFunc(s.tokens, func(t token) bool { return t.kind != tokSeparator && t.kind != tokEnd }), s.unfinished
}

// scanQuietly scans standard BQN, with no one to hear of its errors.
func scanQuietly(text string) *scanner {
	s := &scanner{Reporter: &Reporter{Source: &core.Source{Text: text}}, text: text, roleOf: StandardRole}
	s.scan()
	return s
}

type parser struct {
	*Reporter
	text          string
	tokens        []token
	at            int
	names, bodies int
	keys          map[string]string
	rows          []term // a stack of the rows being read
	// provisional holds errors that are withdrawn if their expression turns out to be a pattern.
	provisional map[Span]string
	scope       *scope
}

// A scope is what the parser knows of the body it is in.
type scope struct {
	body     *Body
	block    *blockUses // nil at the top level
	exports  int
	inHeader bool
}

// A presence says whether a subject has a value or is nothing.
type presence uint8

const (
	present presence = iota
	ifLeft           // 𝕨, or a call on it
	absent           // ·, or a call on it
)

// A term is an expression with its role, or an arrow, in a row.
type term struct {
	Expr
	role     Role
	presence presence
	left     *Special // the 𝕨 on which presence depends
	arrow    Arrow
}

func (t term) bad() bool {
	_, bad := t.Expr.(*Bad)
	return bad
}

func (p *parser) peek() *token { return &p.tokens[p.at] }

func (p *parser) next() *token {
	p.at++
	return &p.tokens[p.at-1]
}

func (p *parser) accept(kind tokenKind) bool {
	if p.peek().kind != kind {
		return false
	}
	p.at++
	return true
}

func (p *parser) skipSeparators() {
	for p.accept(tokSeparator) {
	}
}

func (p *parser) textOf(at Span) string { return p.text[at.Start:at.End] }

// quote returns an expression's source for use in a message.
func (p *parser) quote(e Expr) string { return abbreviate(p.textOf(e.Pos())) }

func (p *parser) fail(at Span, format string, args ...any) term {
	p.Errorf(at, format, args...)
	return term{Expr: &Bad{Span: at}}
}

// row pushes terms and arrows on p.rows up to the end of the expression, and returns where they
// start. The caller pops them.
func (p *parser) row() int {
	base := len(p.rows)
	for {
		var t term
		switch next := p.peek(); next.kind {
		case tokEnd, tokClose, tokSeparator, tokSemicolon, tokColon, tokQuestion:
			return base
		case tokArrow:
			p.at++
			t = term{Expr: next.Span, arrow: Define + Arrow(strings.IndexRune("←⇐↩", next.char)/len("←"))}
		default:
			t = p.strand()
		}
		p.rows = append(p.rows, t)
	}
}

// expression reads up to the end of an expression. Its Expr is nil if there is none.
func (p *parser) expression(statement bool) term {
	base := p.row()
	var t term
	if len(p.rows) > base {
		t = p.reduce(p.rows[base:], statement)
	}
	p.rows = p.rows[:base]
	return t
}

func (p *parser) strand() term {
	t := p.fields()
	if p.peek().kind != tokLigature {
		return t
	}
	list := &List{Elems: []Expr{p.element(t)}}
	for p.peek().kind == tokLigature {
		ligature := p.next()
		switch p.peek().kind {
		case tokEnd, tokClose, tokSeparator, tokSemicolon, tokColon, tokQuestion, tokArrow:
			t = p.fail(ligature.Span, "‿ needs a value on its right")
		default:
			t = p.fields()
		}
		list.Elems = append(list.Elems, p.element(t))
	}
	list.Span = list.Elems[0].Pos().To(t.Pos())
	return term{Expr: list}
}

// element checks a term for use in a list.
func (p *parser) element(t term) Expr {
	if t.presence == absent {
		p.provisional[t.Pos()] = "nothing (·) cannot be an element of a list"
		return t.Expr
	}
	return p.value(t, "")
}

// value checks that t is not nothing, and returns it. use completes "cannot be".
func (p *parser) value(t term, use string) Expr {
	if t.presence == absent {
		p.Errorf(t.Pos(), "nothing (·) cannot be %s", use)
	} else if t.presence == ifLeft {
		p.needLeft(t.left)
	}
	return t.Expr
}

func (p *parser) needLeft(w *Special) {
	if s := p.scope; s.body.NeedsLeft == nil && !s.inHeader {
		s.body.NeedsLeft = w
	}
}

func (p *parser) fields() term {
	t := p.atom()
	if p.peek().kind != tokDot {
		return t
	}
	field := &Field{Namespace: p.value(t, "a namespace")}
	role, sound := t.role, true
	for p.peek().kind == tokDot {
		dot := p.next()
		if p.peek().kind != tokName {
			return p.fail(t.Pos().To(dot.Span), "a dot must be followed by a field's name, or by digits in a number")
		}
		if role != Subject && sound {
			sound = false
			p.Errorf(dot.Span, "a dot must follow a subject, but %s is a %s", p.quote(Span{t.Pos().Start, dot.Start}), role)
		}
		name := p.next()
		field.Path, field.Span, role = append(field.Path, p.ident(name.Span)), t.Pos().To(name.Span), name.role
	}
	return term{Expr: field, role: role}
}

func (p *parser) ident(at Span) Ident {
	text := strings.TrimPrefix(p.textOf(at), "•")
	key, ok := p.keys[text]
	if !ok {
		key = core.Normalize(text)
		p.keys[text] = key
	}
	return Ident{at, text, key}
}

func (p *parser) atom() term {
	t := p.next()
	var e Expr
	switch t.kind {
	case tokNumber:
		e = &Number{t.Span, numberValue(p.textOf(t.Span))}
	case tokChar:
		e = &Char{t.Span, t.char}
	case tokString:
		e = &String{t.Span, stringValue(p.textOf(t.Span))}
	case tokPrimitive:
		e = &Primitive{t.Span, t.char}
	case tokName:
		e = &Name{p.ident(t.Span), p.names}
		p.names++
	case tokSystem:
		e = &System{p.ident(t.Span)}
	case tokSpecial:
		return p.special(t)
	case tokNothing:
		return term{Expr: &Nothing{t.Span}, presence: absent}
	case tokOpen:
		switch t.char {
		case '(':
			return p.paren(t)
		case '{':
			return p.block(t)
		}
		return p.list(t)
	case tokLigature:
		return p.fail(t.Span, "‿ needs a value on its left")
	case tokDot:
		p.accept(tokName)
		return p.fail(t.Span, "a dot needs a namespace on its left")
	default:
		e = &Bad{Span: t.Span}
	}
	return term{Expr: e, role: t.role}
}

func (p *parser) special(t *token) term {
	names := subjectSpecials
	if t.role == Function {
		names = functionSpecials
	}
	s := &Special{t.Span, Input(strings.IndexRune(names, t.char) / len("𝕩"))}
	if p.scope.block == nil {
		return p.fail(t.Span, "%s can only be used inside a block", p.quote(s))
	}
	p.scope.block.note(s, t.role)
	if s.Input == InputW {
		if t.role == Subject {
			return term{Expr: s, presence: ifLeft, left: s}
		}
		p.needLeft(s)
	}
	return term{Expr: s, role: t.role}
}

// misplaced reports and skips a : ; or ? that is not directly inside a block.
func (p *parser) misplaced() bool {
	t := p.peek()
	if t.kind != tokColon && t.kind != tokSemicolon && t.kind != tokQuestion {
		return false
	}
	hint := ""
	if t.kind == tokSemicolon {
		hint = "; statements and list elements are separated by ⋄ or a comma"
	}
	p.Errorf(p.next().Span, "%c can only be used directly inside a block's braces%s", t.char, hint)
	return true
}

func (p *parser) paren(open *token) term {
	t := p.expression(false)
	if p.peek().kind != tokClose {
		if !p.misplaced() {
			p.Errorf(p.peek().Span, "parentheses hold one expression on one line; a list is written ⟨a, b⟩")
		}
		rest := p.elements()
		if t.Expr != nil {
			rest = append(rest, t.Expr)
		}
		return term{Expr: &Bad{Span: open.To(p.next().Span), Terms: rest}}
	}
	at := open.To(p.next().Span)
	if t.Expr == nil {
		return p.fail(at, "empty parentheses; the empty list is written ⟨⟩")
	}
	if !t.bad() {
		t.Expr = &Paren{at, t.Expr}
	}
	return t
}

// elements reads expressions up to a closing bracket.
func (p *parser) elements() (elems []Expr) {
	for p.skipSeparators(); p.peek().kind != tokClose; p.skipSeparators() {
		if !p.misplaced() {
			elems = append(elems, p.element(p.expression(false)))
		}
	}
	return elems
}

func (p *parser) list(open *token) term {
	list := &List{Elems: p.elements(), Merge: open.char == '['}
	list.Span = open.To(p.next().Span)
	if list.Merge && len(list.Elems) == 0 {
		p.provisional[list.Span] = "square brackets cannot be empty; the empty list is written ⟨⟩"
	}
	return term{Expr: list}
}
