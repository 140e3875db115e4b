package repl

import (
	"os"
	"path/filepath"
	"strings"
)

// historyLimit is how many lines are kept. The file is cut back when it reaches twice that.
const historyLimit = 5000

// A history is the lines entered so far, oldest first. It is kept in a file when it can be: a REPL
// works as well without one, so failures to read or write it are ignored.
type history struct {
	lines []string
	path  string
}

// historyPath is $BQNC_HISTORY if that is set, where an empty value turns the file off.
func historyPath() string {
	if path, ok := os.LookupEnv("BQNC_HISTORY"); ok {
		return path
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "bqnc", "history")
}

func loadHistory(path string) *history {
	h := &history{path: path}
	data, _ := os.ReadFile(path)
	h.lines = strings.FieldsFunc(string(data), func(c rune) bool { return c == '\n' })
	if extra := len(h.lines) - historyLimit; extra > historyLimit {
		h.lines = h.lines[extra:]
		if os.WriteFile(path+".new", []byte(strings.Join(h.lines, "\n")+"\n"), 0o600) == nil {
			_ = os.Rename(path+".new", path)
		}
	}
	return h
}

func (h *history) Len() int { return len(h.lines) }

// At returns the line entered i lines before the latest.
func (h *history) At(i int) string { return h.lines[len(h.lines)-1-i] }

func (h *history) Add(line string) {
	if strings.TrimSpace(line) == "" || h.Len() > 0 && h.At(0) == line {
		return
	}
	h.lines = append(h.lines, line)
	if h.path == "" || os.MkdirAll(filepath.Dir(h.path), 0o700) != nil {
		return
	}
	if f, err := os.OpenFile(h.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		defer f.Close()
		_, _ = f.WriteString(line + "\n")
	}
}
