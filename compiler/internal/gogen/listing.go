package gogen

// A function as lines of tokens, which is the form that is tidied. Working on the
// text means that the writer need not know what will be nested in what.

import (
	"fmt"
	"go/scanner"
	"go/token"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

type listing struct {
	*generator
	*function
	lines []*line
	// qualifiers has the packages whose functions a stack trace is searched for, by the names that the file gives them.
	qualifiers map[string]string
	abiName    string
}

// line is a simple statement, the start or end of a block, or a comment. One with no words has been removed.
type line struct {
	words []word
	// depth counts the blocks that are open at its start, and end is the line that closes the innermost.
	index, depth, end int
	// at is the BQN that it is for.
	at core.Span
	// calls has the sites, as numbered, of each function that it calls and that can fail.
	calls map[string]string
	// sealed means that nothing may be nested in it, nor it in anything.
	sealed bool
}

type word struct {
	kind token.Token
	text string
}

func scan(text string) (words []word) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, scanner.ScanComments)
	for {
		_, kind, literal := s.Scan()
		switch {
		case kind == token.EOF:
			return words
		case literal == "":
			words = append(words, word{kind, kind.String()})
		case literal != "\n":
			words = append(words, word{kind, literal})
		}
	}
}

func (l *line) String() string {
	texts := make([]string, len(l.words))
	for i, w := range l.words {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}

// kind returns that of word i, which may be out of range.
func (l *line) kind(i int) token.Token {
	if i < 0 || i >= len(l.words) {
		return token.ILLEGAL
	}
	return l.words[i].kind
}

func (l *line) opens() bool { return l.kind(len(l.words)-1) == token.LBRACE }

// isVariable reports whether word i is a name, and not that of a field.
func (l *line) isVariable(i int) bool {
	isKey := l.kind(i+1) == token.COLON && (l.kind(i-1) == token.LBRACE || l.kind(i-1) == token.COMMA) && l.kind(0) != token.CASE
	return l.kind(i) == token.IDENT && l.kind(i-1) != token.PERIOD && !isKey
}

// assignment returns the index of the word that makes the line an assignment, or -1.
func (l *line) assignment() int {
	return slices.IndexFunc(l.words, func(w word) bool {
		return w.kind == token.ASSIGN || w.kind == token.DEFINE || w.kind == token.INC || w.kind == token.DEC ||
			w.kind >= token.ADD_ASSIGN && w.kind <= token.AND_NOT_ASSIGN
	})
}

// call is a call in a line: the words of its parentheses, and its callee as core.Program.Calls names it.
type call struct {
	callee      string
	open, close int
}

// anyCallee stands for a function that is known only when the program runs.
const anyCallee = "*"

// inert has the functions whose results depend on their arguments alone, and that do nothing else.
var inert = set("float64 int int64 uint32 uint64 Num Value Pointer Op IsNum IsChar IsNothing IsUnset Same " +
	"abi.Num abi.Bool abi.Bit abi.Char abi.Nothing abi.Unset abi.Taken abi.Float math")

// harmless has the others that neither fail nor change a variable.
var harmless = set("Hold Unhold Array Drop Release")

func (f *listing) callsIn(l *line) (calls []call) {
	var open []int
	for i, w := range l.words {
		switch {
		case w.kind == token.LPAREN && l.kind(i-1) == token.IDENT:
			open, calls = append(open, len(calls)), append(calls, call{f.callee(l, i-1), i, len(l.words)})
		case w.kind == token.LPAREN:
			open = append(open, -1)
		case w.kind == token.RPAREN && len(open) > 0:
			if k := open[len(open)-1]; k >= 0 {
				calls[k].close = i
			}
			open = open[:len(open)-1]
		}
	}
	return slices.DeleteFunc(calls, func(c call) bool { return inert[c.callee] })
}

func (f *listing) callee(l *line, i int) string {
	name := l.words[i].text
	switch {
	case name == "panic":
		return "gopanic"
	case l.kind(i-1) != token.PERIOD:
		return name
	case i >= 4 && l.words[i-4].text == "Op" && l.kind(i-3) == token.LPAREN:
		return anyCallee
	case !l.isVariable(i - 2):
		return name
	}
	switch pkg := f.qualifiers[l.words[i-2].text]; pkg {
	case "":
		return name
	case "math":
		return pkg
	default:
		return pkg + "." + name
	}
}

// clash reports whether a stack trace could not tell a call of one line from a call of the other.
func clash(a, b map[string]string) bool {
	for x, xSites := range a {
		for y, ySites := range b {
			maybeSame := x == y || x == anyCallee && !strings.Contains(y, ".") || y == anyCallee && !strings.Contains(x, ".")
			if maybeSame && xSites != ySites {
				return true
			}
		}
	}
	return false
}

// read takes in the function's text, and quotes each statement above its code.
func (f *listing) read(texts []string, table *siteTable) {
	var current *ir.Site
	q := quoter{outline: f.outline, home: f.span()}
	for _, text := range texts {
		code, sites := f.places.cut(text)
		if code == "" {
			if sites != nil {
				current = sites[0]
			}
			continue
		}
		l := &line{words: scan(code), at: f.span()}
		if current != nil && l.kind(0) != token.RBRACE {
			for _, text := range q.enter(current) {
				f.lines = append(f.lines, &line{words: []word{{token.COMMENT, "// " + text}}})
			}
		}
		if sites != nil {
			l.at, l.calls = innermost(sites[0]).Span, map[string]string{}
			for _, c := range f.callsIn(l) {
				if !harmless[c.callee] {
					l.calls[c.callee] = table.numbers(sites...)
				}
			}
		} else if current != nil {
			l.at = innermost(current).Span
		}
		f.lines = append(f.lines, l)
	}
}

// measure finds the blocks.
func (f *listing) measure() {
	f.lines = slices.DeleteFunc(f.lines, func(l *line) bool { return l.words == nil })
	members := [][]*line{nil}
	for i, l := range f.lines {
		top := len(members) - 1
		l.index, l.depth, l.end, members[top] = i, top, len(f.lines), append(members[top], l)
		if l.kind(0) == token.RBRACE && top > 0 {
			for _, member := range members[top] {
				member.end = i
			}
			members = members[:top]
		}
		if l.opens() {
			members = append(members, nil)
		}
	}
}

// separateRepeats is for a file with line directives, where a stack trace has only the line
// of BQN and the callee. A call that those would not identify goes through a helper, whose
// name does. It returns how many helpers are needed.
func (f *listing) separateRepeats() (helpers int) {
	seen, repeats := map[int]map[string]string{}, map[int]int{}
	var out []*line
	for _, l := range f.lines {
		if l.calls == nil {
			out = append(out, l)
			continue
		}
		n := l.at.Line()
		if seen[n] == nil {
			seen[n] = map[string]string{}
		}
		if clash(seen[n], l.calls) && l.kind(0) == token.IDENT {
			repeats[n]++
			helpers = max(helpers, repeats[n])
			out = append(out, f.callThrough(f.helperName(repeats[n]), l)...)
			continue
		}
		for callee, sites := range l.calls {
			seen[n][callee] = sites
		}
		out = append(out, l)
	}
	f.lines = out
	return helpers
}

func (g *generator) helperName(n int) string { return g.fixed(fmt.Sprint("_repeat", n)) }

// callThrough returns lines that do as l does, inside a call of helper.
func (f *listing) callThrough(helper string, l *line) (lines []*line) {
	add := func(text string) { lines = append(lines, &line{words: scan(text), at: l.at, sealed: true}) }
	if name := l.words[0].text; l.kind(1) == token.DEFINE {
		l.words[1] = word{token.ASSIGN, "="}
		add("var " + name + " " + strings.Replace(fmt.Sprintf("%#v", f.reps[name].goType()), "abi.", f.abiName+".", 1))
	}
	add(helper + "(func() { " + l.String() + " })")
	for _, sites := range l.calls {
		lines[len(lines)-1].calls = map[string]string{helper: sites}
	}
	if l.words[0].text == "panic" {
		add(`panic("not reached")`)
	}
	return lines
}

// quoter chooses the statements to quote in one function.
type quoter struct {
	outline
	// home is the function's source.
	home core.Span
	// shown has the last statement quoted, after those that it was inlined into.
	shown []*statement
}

// enter returns the comments to put before code for a site.
func (q *quoter) enter(at *ir.Site) (comments []string) {
	var path []*statement
	for s := innermost(at); s.IsPlaced(); s = s.Caller {
		inner := q.around(s.Span)
		// A block that runs where it stands has no call, and is part of the statement around it.
		for ; inner != nil && !slices.Contains(path, inner); inner = inner.parent {
			if path = append(path, inner); s.Caller != nil || inner.parent == nil || !contains(q.home, inner.parent.Span) {
				break
			}
		}
	}
	slices.Reverse(path)
	same := 0
	for same < min(len(path), len(q.shown)) && path[same] == q.shown[same] {
		same++
	}
	if same == len(path) {
		return nil
	}
	q.shown = path
	for i := same; i < len(path); i++ {
		s := path[i]
		inFull := func(outer *statement) bool {
			return contains(outer.Span, s.Span) && quote(outer.Text()) == outer.Text()
		}
		switch {
		case slices.ContainsFunc(path[:i], inFull), contains(s.Span, q.home) && s.Span != q.home:
		case contains(q.home, s.Span) && (i == 0 || contains(path[i-1].Span, s.Span)):
			comments = append(comments, quote(s.Text()))
		default:
			comments = append(comments, fmt.Sprintf("%s:%d: %s", printable(s.Source.Name), s.Line(), quote(s.Text())))
		}
	}
	return comments
}
