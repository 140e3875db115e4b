package gobuild

import (
	"os"
	"path/filepath"
	"strings"
)

// A hint is the list of files that a script last needed. With it the key of an
// unchanged program is found without parsing anything. Since the key covers those
// files' contents, a wrong or missing hint costs only time.

func (t *Toolchain) hintPath(script string) string {
	script, _ = filepath.Abs(script)
	return filepath.Join(t.cache.area(hintArea), digest(script))
}

// ImportsPath returns the file in which runs of script list the files that they import: see package record.
func (t *Toolchain) ImportsPath(script string) string { return t.hintPath(script) + ".imports" }

// Hint returns what SetHint was last given for script.
func (t *Toolchain) Hint(script string) []string {
	data, _ := os.ReadFile(t.hintPath(script))
	return strings.Split(string(data), "\x00")
}

// SetHint records the files that script needs.
func (t *Toolchain) SetHint(script string, files []string) {
	WriteFile(t.hintPath(script), []byte(strings.Join(files, "\x00")), 0o600)
}
