// Package record keeps the list of files that runs of a script imported by computed
// paths, so that `bqnc run` can compile them in the next time.
//
// The list is a file in the cache, which bqnc names to the program in an environment
// variable. A list that is wrong or lost costs only time: see core.Unit.Checked.
package record

import (
	"os"
	"slices"
	"strings"
	"sync"
	"time"
)

// Variable names the environment variable that gives a program its list.
const Variable = "BQNC_IMPORTS"

// maxFiles is how many of the latest files a list keeps.
const maxFiles = 256

// Read returns the absolute paths in the list, oldest first.
func Read(list string) []string {
	data, _ := os.ReadFile(list)
	paths := strings.Split(string(data), "\x00")
	return paths[:len(paths)-1] // the last is empty, or was cut short
}

// A Writer adds to the list that this process was given, if any.
type Writer struct {
	mu    sync.Mutex
	list  string
	start time.Time
}

// Open takes the variable out of the environment, so that child processes do not see it.
func Open() *Writer {
	list := os.Getenv(Variable)
	if list == "" {
		return nil
	}
	os.Unsetenv(Variable)
	return &Writer{list: list, start: time.Now()}
}

// clockSlack covers the coarse clock that file systems stamp files by.
const clockSlack = 20 * time.Millisecond

// Evaluated notes that the file at path had to be evaluated. One that the run may have
// written itself is struck out, since compiling it in would mean a build before every run.
func (w *Writer) Evaluated(path string) {
	if w == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	info, err := os.Stat(path)
	keep := err == nil && info.Mode().IsRegular() && info.ModTime().Before(w.start.Add(-clockSlack))
	paths := Read(w.list)
	switch i := slices.Index(paths, path); {
	case keep && i < 0:
		paths = append(paths[max(0, len(paths)+1-maxFiles):], path)
	case !keep && i >= 0:
		paths = slices.Delete(paths, i, i+1)
	default:
		return
	}
	os.WriteFile(w.list, []byte(strings.Join(append(paths, ""), "\x00")), 0o600)
}
