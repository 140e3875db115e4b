package gogen

// The writer gives every result a variable. These passes take out the ones that say nothing.

import (
	"go/token"
	"maps"
	"slices"
	"strconv"
)

// use is a local's name in a line.
type use struct {
	*line
	// changes means that the line may give it a value, and lends that it takes its address.
	changes, lends bool
}

func (f *listing) tidy() {
	f.measure()
	f.dropUnused()
	f.dropCopies()
	f.declareLate()
	f.nest()
	f.measure()
	f.unwrapBlocks()
	f.measure()
	f.replaceJumps()
	f.renumber()
}

func (f *listing) isLocal(l *line, i int) bool {
	return l.isVariable(i) && f.function.names.stems[l.words[i].text] != ""
}

// uses returns those of each local, in order.
func (f *listing) uses() map[string][]use {
	uses := map[string][]use{}
	for _, l := range f.lines {
		assignment := l.assignment()
		for i, w := range l.words {
			if f.isLocal(l, i) {
				changes := i < assignment || assignment >= 0 && (l.sealed || l.kind(0) == token.FOR)
				uses[w.text] = append(uses[w.text], use{l, changes, l.kind(i-1) == token.AND})
			}
		}
	}
	return uses
}

func (l *line) replace(name string, with []word) {
	for i := len(l.words) - 1; i >= 0; i-- {
		if l.words[i].text == name && l.isVariable(i) {
			l.words = slices.Concat(l.words[:i], with, l.words[i+1:])
		}
	}
}

// defined returns the name of the local that l declares with :=, or "".
func (f *listing) defined(l *line) string {
	if l.kind(1) == token.DEFINE && f.isLocal(l, 0) {
		return l.words[0].text
	}
	return ""
}

// unwrapBlocks removes the braces around statements that declare nothing.
func (f *listing) unwrapBlocks() {
	for i, l := range f.lines {
		if len(l.words) == 2 && l.kind(0) == token.LBRACE {
			l.words = nil
		}
		if len(l.words) != 1 || !l.opens() {
			continue
		}
		end := f.lines[i+1].end
		if !slices.ContainsFunc(f.lines[i+1:end], func(inner *line) bool {
			return inner.end == end && (inner.kind(0) == token.VAR || inner.kind(0) == token.IDENT && inner.kind(inner.assignment()) == token.DEFINE)
		}) {
			l.words, f.lines[end].words = nil, nil
		}
	}
}

// dropUnused removes a := constant, where all that follows is _ = a.
func (f *listing) dropUnused() {
	for name, uses := range f.uses() {
		if len(uses) == 2 && f.defined(uses[0].line) == name && isConstant(uses[0].words[2:]) && uses[1].String() == "_ = "+name {
			uses[0].words, uses[1].words = nil, nil
		}
	}
}

// lanes has the fields of a point.
var lanes = set("X Y Z W")

// dropCopies removes a := b and a := b.X, where neither changes while a is needed.
func (f *listing) dropCopies() {
	uses, stems := f.uses(), f.function.names.stems
	for _, l := range f.lines {
		copied := f.defined(l)
		if copied == "" || !f.isLocal(l, 2) {
			continue
		}
		isLane := len(l.words) == 5 && l.kind(3) == token.PERIOD && lanes[l.words[4].text] && f.reps[l.words[2].text] >= asPoint2
		if len(l.words) != 3 && !isLane {
			continue
		}
		original, later := l.words[2].text, uses[copied][1:]
		if len(later) == 0 {
			continue
		}
		until := later[len(later)-1].index
		for f.lines[until].depth > l.depth || f.lines[until].opens() { // a loop may come round again
			until++
		}
		if slices.ContainsFunc(later, func(u use) bool { return u.changes || u.lends }) ||
			slices.ContainsFunc(uses[original], func(u use) bool { return u.lends || u.changes && l.index < u.index && u.index <= until }) {
			continue
		}
		for _, u := range later {
			u.replace(copied, l.words[2:])
		}
		l.words, uses[original] = nil, append(uses[original], later...)
		if !isLane && uses[original][0].index > 0 && stems[copied] != "value" {
			stems[original] = stems[copied]
		}
	}
}

// declareLate makes var a T, and then a = e in the same block, into a := e.
func (f *listing) declareLate() {
	for _, uses := range f.uses() {
		if len(uses) < 3 || uses[0].kind(0) != token.VAR || uses[0].assignment() >= 0 {
			continue
		}
		first := uses[1]
		if first.changes && !first.sealed && first.kind(1) == token.ASSIGN && first.end == uses[0].end && first.line != uses[2].line && !isConstant(first.words[2:]) {
			uses[0].words, first.words[1] = nil, word{token.DEFINE, ":="}
		}
	}
}

// isConstant reports whether Go might work out an expression exactly, and not as a float64.
func isConstant(words []word) bool {
	return !slices.ContainsFunc(words, func(w word) bool { return w.kind == token.IDENT && w.text != "float64" && w.text != "int" })
}

// maxWidth is about the length past which no more is nested in a line.
const maxWidth = 84

// nest moves the value of each local that is used once into the next line, if that is its use.
func (f *listing) nest() {
	uses := f.uses()
	var before []*line
	for _, l := range f.lines {
		for l.words != nil && len(before) > 0 {
			last := before[len(before)-1]
			name := f.defined(last)
			if name == "" || len(uses[name]) != 2 || !f.nestIn(l, last, uses) {
				break
			}
			last.words, before = nil, before[:len(before)-1]
		}
		if l.words != nil {
			before = append(before, l)
		}
	}
}

// onCopies has the methods that need no address.
var onCopies = set("Hold Unhold Num Array Op Pointer Field Same IsNum IsChar IsNothing IsArray IsNamespace IsUnset")

// nestIn replaces the local that def declares, in l, if nothing then happens in another order.
func (f *listing) nestIn(l, def *line, uses map[string][]use) bool {
	at, value := -1, def.words[2:]
	for i, w := range l.words {
		if w.text == def.words[0].text && l.isVariable(i) {
			at = i
		}
	}
	simple := l.kind(0) == token.IDENT || l.kind(0) == token.RETURN || l.kind(0) == token.IF && l.assignment() < 0
	switch {
	case at < 0 || at < l.assignment() || !simple || l.sealed || isConstant(value),
		l.kind(at-1) == token.AND, l.kind(at+1) == token.LBRACK, l.kind(at+1) == token.PERIOD && !onCopies[l.words[at+2].text],
		slices.ContainsFunc(value, func(w word) bool { return w.kind == token.LBRACE }) && (l.opens() || value[0].kind != token.IDENT),
		slices.ContainsFunc(l.words[:at], func(w word) bool { return w.kind == token.LAND || w.kind == token.LOR || w.kind == token.FUNC }),
		slices.ContainsFunc(f.callsIn(l), func(c call) bool { return c.close < at }),
		clash(l.calls, def.calls),
		f.options.LineDirectives && def.calls != nil && (def.at.Source != l.at.Source || def.at.Line() != l.at.Line()):
		return false
	}
	if isBinary(value) && !standsAlone(l, at) {
		value = slices.Concat([]word{{token.LPAREN, "("}}, value, []word{{token.RPAREN, ")"}})
	}
	nested := &line{words: slices.Concat(l.words[:at], value, l.words[at+1:])}
	if width(nested) > maxWidth || !f.readsInOrder(nested, uses) {
		return false
	}
	if l.words = nested.words; l.calls == nil {
		l.calls = def.calls
	} else {
		maps.Copy(l.calls, def.calls)
	}
	return true
}

func width(l *line) (n int) {
	for _, w := range l.words {
		n += len(w.text)
	}
	return n
}

// isBinary reports whether an expression has an operator outside all brackets.
func isBinary(words []word) bool {
	depth := 0
	for _, w := range words {
		switch {
		case w.kind == token.LPAREN || w.kind == token.LBRACK || w.kind == token.LBRACE:
			depth++
		case w.kind == token.RPAREN || w.kind == token.RBRACK || w.kind == token.RBRACE:
			depth--
		case depth == 0 && w.kind.IsOperator() && w.kind != token.PERIOD:
			return true
		}
	}
	return false
}

// standsAlone reports whether word i is a whole argument, condition or right side.
func standsAlone(l *line, i int) bool {
	return slices.Contains([]token.Token{token.LPAREN, token.COMMA, token.ASSIGN, token.DEFINE, token.RETURN, token.IF, token.COLON}, l.kind(i-1)) &&
		slices.Contains([]token.Token{token.RPAREN, token.COMMA, token.LBRACE, token.RBRACE, token.ILLEGAL}, l.kind(i+1))
}

// readsInOrder reports whether each variable that a call could change is read before every call.
// Go orders the calls of a statement, but not its reads.
func (f *listing) readsInOrder(l *line, uses map[string][]use) bool {
	calls := f.callsIn(l)
	for i := l.assignment() + 1; i < len(l.words); i++ {
		w := l.words[i]
		changeable := l.kind(i-1) == token.PERIOD && f.mutableFields[w.text] && l.kind(i+1) != token.LPAREN ||
			l.isVariable(i) && l.kind(i-1) != token.AND && slices.ContainsFunc(uses[w.text], func(u use) bool { return u.lends })
		if changeable && slices.ContainsFunc(calls, func(c call) bool { return !harmless[c.callee] && (i < c.open || c.close < i) }) {
			return false
		}
	}
	return true
}

// renumber gives each local the first name of its stem that is free in its scope.
func (f *listing) renumber() {
	names, takenUntil := map[string]string{}, map[string]int{}
	for _, l := range f.lines {
		for i, w := range l.words {
			if !f.isLocal(l, i) {
				continue
			}
			if names[w.text] == "" {
				stem := f.function.names.stems[w.text]
				name := stem
				for n := 2; f.function.names.isReserved(name) || takenUntil[name] > l.index; n++ {
					name = stem + strconv.Itoa(n)
				}
				names[w.text], takenUntil[name] = name, l.end
				if l.kind(i-1) == token.GOTO || l.kind(i+1) == token.COLON || l.kind(i-1) == token.BREAK || l.kind(i-1) == token.CONTINUE {
					takenUntil[name] = len(f.lines) // it is a label
				} else if l.kind(0) == token.FOR {
					takenUntil[name] = f.lines[l.index+1].end
				}
			}
			l.words[i].text = names[w.text]
		}
	}
}
