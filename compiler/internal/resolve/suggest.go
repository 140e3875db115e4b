package resolve

import (
	"cmp"
	"fmt"

	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/value/core"
)

func (z *resolver) reportRedefinition(name *syntax.Name, old *Var) {
	if z.Full() {
		return
	}
	spelling := ""
	if old.Text != name.Text {
		spelling = fmt.Sprintf(" as %s (case and underscores do not tell names apart)", old.Text)
	}
	z.Errorf(name.Span, "%s is already defined on line %d%s; use ↩ to change it", name.Text, z.Line(old.Span), spelling)
}

// reportUndefined runs when all of the current scope's variables are visible.
func (z *resolver) reportUndefined(u use) {
	if z.Full() {
		return
	}
	name, header := u.name, z.body.Header
	if v := z.visible[name.Key]; v != nil {
		z.Errorf(name.Span, "%s is used before its definition on line %d", name.Text, z.Line(v.Span))
		return
	}
	if header != nil && header.Label != nil && header.Label.Key == name.Key {
		z.Errorf(name.Span, "%s is this block's label, which has no value", name.Text)
		return
	}
	best := nearest{key: []rune(name.Key)}
	for _, v := range z.visible {
		best.consider(v.Text)
	}
	hint := ""
	switch {
	case !u.change && z.System(name.Key):
		hint = "; did you mean •" + name.Text + "?"
	case best.word != "":
		hint = "; did you mean " + syntax.Respell(best.word, name.Role()) + "?"
	case u.change:
		hint = "; ↩ changes an existing variable, and ← defines one"
	}
	z.Errorf(name.Span, "undefined name %s%s", name.Text, hint)
}

func (z *resolver) reportUnknownSystem(s *syntax.System) {
	if z.Full() {
		return
	}
	hint := ""
	if word := Nearest(s.Key, z.SystemNames()); word != "" {
		hint = "; did you mean •" + word + "?"
	}
	z.Errorf(s.Span, "unknown system value •%s%s", s.Text, hint)
}

// Nearest returns the word most like a normalised key, or "" if none is close.
func Nearest(key string, words []string) string {
	best := nearest{key: []rune(key)}
	for _, word := range words {
		best.consider(word)
	}
	return best.word
}

// nearest finds the word most like a key, among those close enough to be a slip of the hand.
type nearest struct {
	key      []rune
	word     string
	distance int
}

// longestCompared bounds the quadratic cost of comparing two words.
const longestCompared = 64

func (n *nearest) consider(word string) {
	allowed := min((len(n.key)+1)/3, 3)
	other := []rune(core.Normalize(word))
	if len(n.key) > longestCompared || max(len(other)-len(n.key), len(n.key)-len(other)) > allowed {
		return
	}
	d := editDistance(n.key, other)
	// Of two as near, the longer wins: a letter is more often dropped than added.
	if d <= allowed && (n.word == "" || cmp.Or(d-n.distance, len(n.word)-len(word), cmp.Compare(word, n.word)) < 0) {
		n.word, n.distance = word, d
	}
}

// editDistance counts the insertions, deletions, replacements and swaps of neighbours from a to b.
func editDistance(a, b []rune) int {
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, last, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range b {
			d := last[j]
			if a[i] != b[j] {
				d = 1 + min(d, last[j+1], row[j])
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				d = min(d, older[j-1]+1)
			}
			row[j+1] = d
		}
	}
	return row[len(b)]
}
