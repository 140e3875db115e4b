package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Literal returns the value of a text that is only data: numbers, characters and strings, in
// strands and lists. Programs read their input with •BQN, and that needs no tree. It reports
// false for any other text, and for any fault, which is left for Parse to describe.
func Literal(in *core.Instance, text string) (core.Value, bool) {
	var room [16]core.Value
	r := literalReader{in: in, rest: text}
	r.skip(true)
	values, ok := r.strand(room[:0], 0)
	if r.skip(true); !ok || r.rest != "" {
		return core.Value{}, false
	}
	return values[0], true
}

// Its methods add what they read to a stack of unheld values.
type literalReader struct {
	in   *core.Instance
	rest string
}

// maxLiteralDepth keeps the reader's stack small.
const maxLiteralDepth = 16

func (r *literalReader) take(prefix string) (ok bool) {
	r.rest, ok = strings.CutPrefix(r.rest, prefix)
	return ok
}

// skip passes spaces, and perhaps separators. It reports whether there was a separator.
func (r *literalReader) skip(separators bool) (separated bool) {
	for {
		switch {
		case r.take(" "), r.take("\t"):
		case separators && (r.take(",") || r.take("\n") || r.take("\r") || r.take("⋄")):
			separated = true
		default:
			return separated
		}
	}
}

func (r *literalReader) list(stack []core.Value, from int) []core.Value {
	return append(stack[:from], r.in.List(stack[from:]...))
}

func (r *literalReader) strand(stack []core.Value, depth int) (_ []core.Value, ok bool) {
	for from := len(stack); ; r.skip(false) {
		if stack, ok = r.atom(stack, depth); !ok {
			return nil, false
		}
		if r.skip(false); r.take("‿") {
			continue
		}
		if len(stack) > from+1 {
			stack = r.list(stack, from)
		}
		return stack, true
	}
}

func (r *literalReader) atom(stack []core.Value, depth int) (_ []core.Value, ok bool) {
	switch c, _ := utf8.DecodeRuneInString(r.rest); {
	case isDigit(c) || c == '¯' || c == '∞' || c == 'π':
		n := strings.IndexFunc(r.rest, func(c rune) bool { return !isWordChar(c) && c != '.' })
		if n < 0 {
			n = len(r.rest)
		}
		word := r.rest[:n]
		if r.rest = r.rest[n:]; numberFault(word) != "" {
			return nil, false
		}
		return append(stack, core.Num(numberValue(word))), true
	case r.take("@"):
		return append(stack, core.Char(0)), true
	case r.take("'"):
		c, size := decodeRune(r.rest)
		r.rest = r.rest[size:]
		return append(stack, core.Char(c)), r.take("'")
	case r.take(`"`):
		text, rest, closed := strings.Cut(r.rest, `"`)
		if r.rest = rest; !closed || !utf8.ValidString(text) {
			return nil, false
		}
		return append(stack, r.in.Text(text)), true
	case depth < maxLiteralDepth && r.take("⟨"):
		from := len(stack)
		for r.skip(true); !r.take("⟩"); {
			if stack, ok = r.strand(stack, depth+1); !ok || !r.skip(true) && !strings.HasPrefix(r.rest, "⟩") {
				return nil, false
			}
		}
		return r.list(stack, from), true
	}
	return nil, false
}
