package editor

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const up, down, left = "\x1b[A", "\x1b[B", "\x1b[D"

// typist gives one byte at a time, so that the editor draws after every key.
type typist struct{ *strings.Reader }

func (typist) Buffered() int { return 0 }

// run types keys on a screen 20 by 5, and returns the entries and all that was written.
func run(keys string, h *History) (entries []string, written string) {
	var out strings.Builder
	e := &Editor{
		In: typist{strings.NewReader(keys)}, Out: &out, History: h,
		Size:       func() (int, int) { return 20, 5 },
		Unfinished: func(text string) bool { return strings.Count(text, "{") > strings.Count(text, "}") },
		Complete: func(before string) (string, []string) {
			word := before[strings.LastIndexAny(before, " \n")+1:]
			return word, slices.DeleteFunc([]string{"total", "topLeft", "topRight"}, func(s string) bool { return word == "" || !strings.HasPrefix(s, word) })
		},
	}
	for {
		entry, err := e.Read()
		if err != nil {
			return entries, out.String()
		}
		entries = append(entries, entry)
	}
}

func TestKeys(t *testing.T) {
	for keys, want := range map[string][]string{
		"a\\[{\\w\\=\\x}\r":                       {"a←{𝕨×𝕩}"},
		"1\\ 2\\\\w\\y\r":                         {`1‿2\w\y`},
		"13" + left + "\\ \r":                     {"1‿3"},
		"ab cd\x17\x01\x19\x05\x7f\r":             {"cdab"},
		"ab+cd\x1bb\x0b\x1b[1;5D\x1b[3~\x1b[9~\r": {"b+"},
		"1\r2\r" + up + up + up + "+\r":           {"1", "2", "1+"},
		"1\rnew" + up + down + down + "\r":        {"1", "new"},
		"oops\x031\r":                             {"1"},
		"1\r\x042\r":                              {"1"},
		"1\x1b\r2\n":                              {"1\n2"},
		"{𝕩\roops\x032\r":                         {"2"},
		"{a\rb}\r2\r" + up + up + "\r":            {"{a\nb}", "2", "{a\nb}"},
		"1\r{a\rb}\r" + up + up + "\r":            {"1", "{a\nb}", "1"},
		"{a\rb}\r" + up + left + up + "!\r":       {"{a\nb}", "{!a\nb}"},
		"\x1b[200~\\n\r\n\t2\r3\x1b[201~\r":       {"\\n\n\t2\n3"},
		"a↕1\rb\ra↕2\r\x12\\d\x12\r":              {"a↕1", "b", "a↕2", "a↕1"},
		"abc\rd\r\x12bx\x7f\x05!\r":               {"abc", "d", "abc!"},
		"abc\rkept\x12a\x07\r":                    {"abc", "kept"},
		"tot\t top\tL\t to\t x\t\r\t1\r":          {"total topLeft to x", "\t1"},
	} {
		if got, _ := run(keys, &History{}); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", keys, got, want)
		}
	}
}

// screenAfter returns the rows of an endless terminal that has been sent text, with | at the cursor.
func screenAfter(text string) string {
	rows, row, column := [][]rune{nil}, 0, 0
	for _, m := range regexp.MustCompile(`(?s)\x1b\[\??(\d*)(.)|.`).FindAllStringSubmatch(text, -1) {
		switch n, _ := strconv.Atoi(m[1]); {
		case m[0] == "\r":
			column = 0
		case m[0] == "\n":
			rows, row, column = append(rows, nil), row+1, 0
		case m[2] == "A":
			row -= n
		case m[2] == "C":
			column += n
		case m[2] == "J":
			rows = append(rows[:row], rows[row][:column])
		case m[2] == "":
			rows[row], column = append(rows[row][:column], []rune(m[0])...), column+1
		}
	}
	rows[row] = slices.Insert(rows[row], column, '|')
	var lines []string
	for _, r := range rows {
		lines = append(lines, string(r))
	}
	return strings.Join(lines, "\n")
}

func TestScreen(t *testing.T) {
	for keys, want := range map[string]string{
		"{a\rb}\r" + up + left + up:   "   {a\n … b}\n   {|a\n … b}",
		"0123456789abcdefghij" + left: "   0123456789abcdef\nghi|j",
		"0123456789abcdefghij\x15x":   "   x|",
		"{\r1\r2\r3\r4\r5":            " … 2\n … 3\n … 4\n … 5|",
		"{\r1\r2\r3\r4\r}\r":          "   {\n … 1\n … 2\n … 3\n … 4\n … }\n   |",
		"to\t":                        "   to\ntotal     topLeft\ntopRight\n   to|",
		"abc\r\x12b":                  "   abc\n   a|bc\n   search: b",
	} {
		if _, written := run(keys, &History{}); screenAfter(written) != want {
			t.Errorf("%q: got\n%s\nwant\n%s", keys, screenAfter(written), want)
		}
	}
}

func TestHistoryIsKept(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "history")
	run("1\r\r{\r}\r2\r2\r", LoadHistory(path))
	if got := LoadHistory(path).entries; !slices.Equal(got, []string{"1", "{\n}", "2"}) {
		t.Errorf("got %q", got)
	}
}
