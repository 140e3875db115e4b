package repl

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func entries(keys string, h *history) (all []string) {
	e := newEditor(iotest.OneByteReader(strings.NewReader(keys)), io.Discard, h)
	for {
		entry, err := e.readEntry(e.readLine)
		if err != nil {
			return all
		}
		all = append(all, entry)
	}
}

func TestEditor(t *testing.T) {
	for keys, want := range map[string][]string{
		"a\\[{\\w\\=\\x}\r":           {"a←{𝕨×𝕩}"},
		"1\\ 2\\\\w\\y\r":             {`1‿2\w\y`},
		"13\x1b[D\\ \r":               {"1‿3"},
		"1\r2\r\x1b[A\x1b[A+\r":       {"1", "2", "1+"},
		"oops\x031\r":                 {"1"},
		"{𝕩\r\"a\rb\"}\r2\r":          {"{𝕩\n\"a\nb\"}", "2"},
		"{𝕩\roops\x032\r":             {"2"},
		"\x1b[200~\"\\n\"\r\x1b[201~": {`"\n"`},
		"1\r\x042\r":                  {"1"},
	} {
		if got := entries(keys, &history{}); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", keys, got, want)
		}
	}
}

func TestHistoryIsKept(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "history")
	entries("1\r\r2\r2\r", loadHistory(path))
	if got := loadHistory(path).lines; !slices.Equal(got, []string{"1", "2"}) {
		t.Errorf("got %q", got)
	}
}
