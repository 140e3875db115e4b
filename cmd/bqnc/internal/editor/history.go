package editor

import (
	"os"
	"path/filepath"
	"strings"
)

// historyLimit is how many entries are kept. The file is cut back when it reaches twice that.
const historyLimit = 5000

// In the file each entry is one line, with this in place of its line feeds.
const lineBreak = "\x1f"

// A History is the entries so far, oldest first. It is kept in a file when it can be: a REPL
// works as well without one, so failures to read or write it are ignored.
type History struct {
	entries []string
	path    string
}

// LoadHistory returns the history in the file at path, or with "" one that has no file.
func LoadHistory(path string) *History {
	data, _ := os.ReadFile(path)
	lines := strings.FieldsFunc(string(data), func(c rune) bool { return c == '\n' || c == '\r' })
	if extra := len(lines) - historyLimit; extra > historyLimit {
		lines = lines[extra:]
		if os.WriteFile(path+".new", []byte(strings.Join(lines, "\n")+"\n"), 0o600) == nil {
			_ = os.Rename(path+".new", path)
		}
	}
	h := &History{path: path}
	for _, line := range lines {
		h.entries = append(h.entries, strings.ReplaceAll(line, lineBreak, "\n"))
	}
	return h
}

func (h *History) add(entry string) {
	if strings.TrimSpace(entry) == "" || len(h.entries) > 0 && h.entries[len(h.entries)-1] == entry {
		return
	}
	h.entries = append(h.entries, entry)
	if h.path == "" || os.MkdirAll(filepath.Dir(h.path), 0o700) != nil {
		return
	}
	if f, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		defer f.Close()
		_, _ = f.WriteString(strings.ReplaceAll(entry, "\n", lineBreak) + "\n")
	}
}

// find returns the latest entry before an index that contains text, or -1.
func (h *History) find(text string, before int) int {
	i := before - 1
	for i >= 0 && !strings.Contains(h.entries[i], text) {
		i--
	}
	return i
}
