package eval

// What a REPL can ask of a session, besides evaluating.

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/bqnc/bqnc/compiler/internal/closure"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// ClearImports makes the next import of each file read and run it again.
func (s *Session) ClearImports() { s.in.ForgetImports() }

// Complete returns, in order, the names that word may be the start of. It may start with •, and
// may be a field, as in lib.Sp.
func (s *Session) Complete(word string) (names []string) {
	dot := strings.LastIndexByte(word, '.')
	stem := word[:dot+1]
	typed := word[len(stem):]
	offer := func(spelled string) {
		if strings.HasPrefix(core.Normalize(spelled), core.Normalize(typed)) {
			names = append(names, stem+spelled)
		}
	}
	switch {
	case dot >= 0:
		if namespace := s.find(word[:dot]); namespace.IsNamespace() {
			for _, field := range namespace.Op().Layout.Fields {
				offer(spell(field.Name.String(), *namespace.Variable(field.Name)))
			}
		}
	case strings.HasPrefix(word, "•"):
		for _, entry := range stdlib.All() {
			offer(entry.Spelling)
		}
	default:
		for _, v := range s.e.variables {
			if !v.address.IsUnset() {
				offer(v.spelling)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// spell returns a field's name in the role of its value, and as the documentation has it for a system function.
func spell(key string, v core.Value) string {
	if name := v.Op().Name; name != "" {
		if own := strings.TrimPrefix(name[strings.LastIndexByte(name, '.')+1:], "•"); core.Normalize(own) == key {
			return own
		}
	}
	if class := v.Op().Class; class >= core.ClassFunction && class <= core.ClassModifier2 {
		return syntax.Respell(key, syntax.Function+syntax.Role(class-core.ClassFunction))
	}
	return key
}

// find returns the value of a name and any fields after it, or 0.
func (s *Session) find(path string) (v core.Value) {
	parts := strings.Split(core.Normalize(path), ".")
	if entry, ok := stdlib.Lookup(parts[0]); ok && strings.HasPrefix(path, "•") {
		s.in.Try(func() { v = context{&s.e, core.NewFile(realDir(""), "", s.in.List())}.system(s.in, entry.Name) })
	}
	for _, known := range s.e.variables {
		if known.Key == parts[0] {
			v = *known.address
		}
	}
	for _, part := range parts[1:] {
		field := v.Variable(core.FindName(part))
		if field == nil {
			return core.Value{}
		}
		v = *field
	}
	return v
}

// Explain returns the steps that evaluating text would take, one to a line. It evaluates nothing.
func (s *Session) Explain(text string) string {
	explained, err := syntax.Explain(&core.Source{Name: "(REPL)", Text: text})
	if err != nil {
		panic(&core.Error{Text: err.Error()})
	}
	return explained
}

// maxProfiled is how many lines a profile lists.
const maxProfiled = 25

// Profile is Eval, and also gives the share of the time that each line of source took, sampled so many times a second.
func (s *Session) Profile(name, text string, hertz int) (result core.Value, report string) {
	places := closure.Sample(s.in, time.Second/time.Duration(min(max(hertz, 1), 1e5)), func() { result = s.Eval(name, text) })
	type line struct {
		source *core.Source
		number int
	}
	counts, starts := map[line]int{}, map[line]int32{}
	for _, at := range places {
		l := line{at.Source, at.Line()}
		counts[l], starts[l] = counts[l]+1, at.Start
	}
	lines := slices.SortedFunc(maps.Keys(counts), func(a, b line) int {
		return cmp.Or(counts[b]-counts[a], strings.Compare(a.source.Name, b.source.Name), a.number-b.number)
	})
	var b strings.Builder
	fmt.Fprintf(&b, "%d samples", len(places))
	for _, l := range lines[:min(len(lines), maxProfiled)] {
		code, _, _ := strings.Cut(l.source.Text[strings.LastIndexByte(l.source.Text[:starts[l]], '\n')+1:], "\n")
		fmt.Fprintf(&b, "\n%5.1f%%  %s:%d  %.100s", 100*float64(counts[l])/float64(len(places)), l.source.Name, l.number, strings.TrimSpace(code))
	}
	return result, b.String()
}
