package gobind

import (
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

func TestPrefix(t *testing.T) {
	for name, want := range map[string]string{
		"stats": "stats", "word-count": "wordCount", "a_b.c": "aBC", "Éclair": "éclair",
		"2d": "bqn2d", "数": "bqn数", "*/": "bqn", "": "bqn",
	} {
		if got := Prefix(name); got != want {
			t.Errorf("Prefix(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestFindSignatures(t *testing.T) {
	source := &core.Source{Text: `#!/usr/bin/env bqn
# first
  # second
#go: func A()
q ← '"' ⋄ h ← '#' ⋄ s ← "a""
#go: func InString()
" # after code
#go: func B()
# apart

#go: func C()`}
	want := [][]string{{" func A()", " first", " second"}, {" func B()"}, {" func C()"}}
	var got [][]string
	for _, s := range findSignatures(source) {
		got = append(got, append([]string{s.text.Text()}, s.doc...))
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q, want %q", got, want)
	}
}
