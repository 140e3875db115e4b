package syntax

import (
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokEnd tokenKind = iota
	tokBad
	tokNumber
	tokChar
	tokString
	tokName
	tokSystem
	tokSpecial
	tokPrimitive
	tokNothing
	tokOpen
	tokClose
	tokArrow
	tokLigature
	tokDot
	tokSeparator
	tokSemicolon
	tokColon
	tokQuestion
)

type token struct {
	Span
	kind   tokenKind
	role   Role
	header bool // a { or ; whose body has a header
	char   rune // the glyph, or the value of a character literal
}

const (
	// Special names, in the order of Input.
	subjectSpecials  = "𝕤𝕩𝕨𝕣𝕗𝕘"
	functionSpecials = "𝕊𝕏𝕎𝕣𝔽𝔾"
)

// punctuation returns the kind of a token that is one fixed character, or tokBad.
func punctuation(c rune) tokenKind {
	switch c {
	case '(', '{', '⟨', '[':
		return tokOpen
	case ')', '}', '⟩', ']':
		return tokClose
	case '←', '⇐', '↩':
		return tokArrow
	case '⋄', ',', '\n', '\r':
		return tokSeparator
	case '‿':
		return tokLigature
	case '·':
		return tokNothing
	case '.':
		return tokDot
	case ';':
		return tokSemicolon
	case ':':
		return tokColon
	case '?':
		return tokQuestion
	case '𝕤', '𝕩', '𝕨', '𝕗', '𝕘', '𝕊', '𝕏', '𝕎', '𝔽', '𝔾':
		return tokSpecial
	}
	return tokBad
}

// Reserved reports whether c has a meaning in the syntax, and so cannot be a primitive's glyph.
func Reserved(c rune) bool {
	return punctuation(c) != tokBad || isWordChar(c) || strings.ContainsRune(" \t#'\"@•", c)
}

func closerOf(open rune) rune {
	switch open {
	case '(':
		return ')'
	case '{':
		return '}'
	case '⟨':
		return '⟩'
	}
	return ']'
}

type scanner struct {
	*Reporter
	text       string
	at         int
	roleOf     func(rune) (Role, bool)
	tokens     []token
	open       []bracket
	blocks     int  // how many of open are braces
	unfinished bool // the text ends inside a bracket or string
	broken     bool // brackets or quotes do not pair, so parsing would only give false errors
}

type bracket struct {
	token int
	body  int // for a brace, the token that starts its current body
}

func (s *scanner) scan() {
	s.tokens = make([]token, 0, min(len(s.text)/3+2, 1<<16))
	for s.at < len(s.text) && !s.broken {
		start := s.at
		c, size := decodeRune(s.text[start:])
		s.at += size
		t := token{char: c}
		switch {
		case c == ' ' || c == '\t':
			continue
		case c == '#':
			s.skipTo("\n\r")
			continue
		case c == '@':
			t.kind, t.char = tokChar, 0
		case c == '\'':
			t.kind, t.char = s.character(start)
		case c == '"':
			t.kind = s.quoted(start)
		case c == '•' || isWordChar(c) || c == '.' && s.digitFollows(s.at):
			t.kind, t.role = s.word(start)
			t.char = '𝕣'
		default:
			t.kind, t.role = s.glyph(c, start)
		}
		t.Span = s.from(start)
		s.tokens = append(s.tokens, t)
		if s.pair(t); len(s.tokens) > MaxTokens {
			s.giveUp(t.Span, "the source has more than %d tokens; keep large data in a file or a string", MaxTokens)
		}
	}
	if !s.broken && len(s.open) > 0 {
		t := s.tokens[s.open[len(s.open)-1].token]
		s.unfinished = true
		s.giveUp(t.Span, "%c is never closed: expected %c", t.char, closerOf(t.char))
	}
	s.tokens = append(s.tokens, token{Span: s.from(s.at)})
}

func (s *scanner) from(start int) Span { return Span{int32(start), int32(s.at)} }

func (s *scanner) giveUp(at Span, format string, args ...any) {
	s.Errorf(at, format, args...)
	s.broken = true
}

// skipTo moves to the next of the ASCII characters in stops, or to the end.
func (s *scanner) skipTo(stops string) {
	if n := strings.IndexAny(s.text[s.at:], stops); n >= 0 {
		s.at += n
	} else {
		s.at = len(s.text)
	}
}

func (s *scanner) glyph(c rune, start int) (tokenKind, Role) {
	kind := punctuation(c)
	if kind == tokSpecial && strings.ContainsRune(functionSpecials, c) {
		return kind, Function
	}
	if kind != tokBad {
		return kind, Subject
	}
	if role, ok := s.roleOf(c); ok {
		return tokPrimitive, role
	}
	if !s.Full() {
		s.Errorf(s.from(start), "%s", unknownCharacter(c, s.roleOf))
	}
	// The text between a pair of curly quotes is not code.
	if closer := closingQuote(c); closer != "" {
		rest := s.text[s.at:min(len(s.text), s.at+1000)]
		line, _, _ := strings.Cut(rest, "\n")
		if n := strings.Index(line, closer); n >= 0 {
			s.at += n + len(closer)
		}
	}
	return tokBad, Subject
}

func (s *scanner) character(start int) (tokenKind, rune) {
	c, size := decodeRune(s.text[s.at:])
	if size > 0 && strings.HasPrefix(s.text[s.at+size:], "'") {
		s.at += size + 1
		return tokChar, c
	}
	quote := s.from(start)
	s.skipTo("'\n")
	if s.at < len(s.text) && s.text[s.at] == '\'' {
		s.at++
		s.Errorf(s.from(start), "single quotes hold exactly one character; a string takes double quotes")
	} else {
		s.giveUp(quote, "unclosed quote: a character is written like 'a'")
	}
	return tokBad, 0
}

func (s *scanner) quoted(start int) tokenKind {
	for {
		s.skipTo(`"`)
		if s.at == len(s.text) {
			s.unfinished = true
			s.giveUp(Span{int32(start), int32(start + 1)}, `unclosed string; a quote inside a string is written ""`)
			return tokBad
		}
		s.at++
		if !strings.HasPrefix(s.text[s.at:], `"`) {
			return tokString
		}
		s.at++
	}
}

// stringValue returns the characters of a string literal, given with its quotes.
func stringValue(literal string) []rune {
	rest := literal[1 : len(literal)-1]
	value := make([]rune, 0, utf8.RuneCountInString(rest))
	for rest != "" {
		c, size := decodeRune(rest)
		if c == '"' {
			size++
		}
		value, rest = append(value, c), rest[size:]
	}
	return value
}

// pair matches brackets, and marks the bodies that have a header. t is the latest token.
func (s *scanner) pair(t token) {
	latest := len(s.tokens) - 1
	if t.kind == tokOpen {
		s.open = append(s.open, bracket{latest, latest})
		if t.char == '{' {
			s.blocks++
		}
		if len(s.open) > MaxNesting {
			s.giveUp(t.Span, "brackets are nested more than %d deep", MaxNesting)
		} else if s.blocks > MaxBlockNesting {
			s.giveUp(t.Span, "blocks are nested more than %d deep", MaxBlockNesting)
		}
		return
	}
	if len(s.open) == 0 {
		if t.kind == tokClose {
			s.giveUp(t.Span, "%c closes nothing", t.char)
		}
		return
	}
	top := &s.open[len(s.open)-1]
	switch opener := s.tokens[top.token]; t.kind {
	case tokSemicolon:
		top.body = latest
	case tokColon:
		s.tokens[top.body].header = true
	case tokClose:
		if want := closerOf(opener.char); t.char != want {
			s.giveUp(t.Span, "%c does not close the %c on line %d: expected %c", t.char, opener.char, s.Line(opener.Span), want)
		}
		if opener.char == '{' {
			s.blocks--
		}
		s.open = s.open[:len(s.open)-1]
	}
}
