// Package load gathers a program: the main file, every file that it imports by
// a constant path, the files offered to its other imports, and the files to embed.
//
// A file is known by its path from the main script's folder, and nothing else
// of where it was found reaches the program. That keeps builds reproducible,
// and lets a binary be moved along with the files around it.
package load

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/lower"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/system/paths"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Options says what to load besides the imports.
type Options struct {
	// Embed has patterns, relative to the script, of files and folders to embed.
	Embed []string
	// Output is a file that no pattern matches, since the build is about to write it.
	Output string
	// Import has patterns, likewise, of BQN files and folders of them that computed imports may ask for.
	Import []string
	// Remembered has the absolute paths of more such files. Any that is gone or faulty is left out.
	Remembered []string
	// Lenient leaves every missing import for when it is reached.
	Lenient bool
}

// A Script is a loaded program, with what a build needs to know of its origin.
type Script struct {
	Program *ir.Program
	// Dir is the absolute path of the main file's folder.
	Dir string
	// Inputs has the absolute path of every file that was read.
	Inputs []string
	// Warnings name the imports that may be missing on another machine.
	Warnings []string
	// Missing has a warning for each import of a file that is not there now.
	Missing []string

	main     string // the main file's name
	shownDir string // Dir as the user wrote it
	units    map[string]*ir.Unit
	sources  map[string][]byte // by unit path
	faults   []error
	faulty   map[string]error // by file: the faults that are not yet among those
	linked   int              // how many units link has been through
	computed []core.Span      // where each file that has a computed import first names •Import
	missing  []missing
	offers   []string
}

// root returns the folder that •path names in a script.
func root(script string) (string, error) {
	dir, _ := filepath.Split(script)
	if !filepath.IsAbs(dir) {
		wd, err := os.Getwd()
		if err != nil {
			return "", err
		}
		dir = wd + string(filepath.Separator) + dir // not cleaned, since .. may follow a link
	}
	return filepath.EvalSymlinks(dir)
}

// Load runs the front end on script and all that it needs. The error lists every fault found.
func Load(script string, options Options) (*Script, error) {
	s, err := open(script)
	if err != nil {
		return nil, err
	}
	if _, err := s.unit(s.main, true); err != nil {
		return nil, unreadable(script, err)
	}
	if err := s.embed(options); err != nil {
		return nil, err
	}
	embedsCode := false
	for _, name := range slices.Sorted(maps.Keys(s.Program.Files)) {
		if path.Ext(name) == ".bqn" {
			embedsCode = true
			if _, err := s.unit(name, true); err != nil {
				return nil, unreadable(name, err)
			}
		}
	}
	s.link(true)
	named, remembered, err := s.offered(options)
	if err != nil {
		return nil, err
	}
	for _, name := range named {
		if err := s.offer(name, true); err != nil {
			return nil, unreadable(name, err)
		}
	}
	if len(s.Program.Units) > 0 && s.Program.Units[0].Path == s.main {
		s.reportMissing(options.Lenient)
	}
	if len(s.faults) > 0 {
		return nil, errors.Join(s.faults...)
	}
	if s.ImportsLate() {
		for _, name := range remembered {
			s.offer(name, false)
		}
	}
	s.checkRewritten()
	if !embedsCode && len(named) == 0 {
		for _, at := range s.computed {
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s: warning: a file imported by a computed path is read when "+
				"the program runs, and may be missing on another machine; -import or -embed compiles it in", at))
		}
	}
	return s, nil
}

// ImportsLate reports whether the script may import a file that is found only when it runs.
func (s *Script) ImportsLate() bool { return len(s.computed) > 0 || len(s.missing) > 0 }

func open(script string) (*Script, error) {
	dir, err := root(script)
	if err != nil {
		return nil, unreadable(script, err)
	}
	return &Script{Program: &ir.Program{}, Dir: dir, main: filepath.Base(script), shownDir: filepath.Dir(script),
		units: map[string]*ir.Unit{}, sources: map[string][]byte{}, faulty: map[string]error{}}, nil
}

// Reread is Load without the front end, given the Sources of an earlier one. The
// result has no units. If its Hash is that of some loaded script, it is that script.
func Reread(script string, sources []string, options Options) (*Script, error) {
	s, err := open(script)
	if err != nil {
		return nil, err
	}
	for _, name := range sources {
		file := under(s.Dir, name)
		if info, err := os.Stat(file); err == nil && !info.Mode().IsRegular() {
			return nil, fmt.Errorf("%s may be readable only once", file)
		}
		if s.sources[name], err = syntax.ReadFile(file); err != nil {
			return nil, err
		}
		s.Inputs = append(s.Inputs, file)
	}
	if _, _, err := s.offered(options); err != nil {
		return nil, err
	}
	return s, s.embed(options)
}

// Sources returns the paths of the compiled files.
func (s *Script) Sources() []string { return slices.Sorted(maps.Keys(s.sources)) }

func unreadable(name string, err error) error {
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		err = bad.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

// under returns the file that a unit's path names, given the main script's folder.
func under(dir, name string) string {
	return filepath.Clean(paths.Absolute(dir, name))
}

// unit returns the compiled form of a file. It is nil if the source has faults, which
// are recorded if strict; the error is for a file that cannot be read.
func (s *Script) unit(name string, strict bool) (*ir.Unit, error) {
	file := under(s.Dir, name)
	if _, seen := s.units[file]; !seen {
		data, err := syntax.ReadFile(file)
		if err != nil {
			return nil, err
		}
		s.Inputs, s.sources[name] = append(s.Inputs, file), data
		unit, err := lower.File(under(s.shownDir, name), data)
		if s.units[file], s.faulty[file] = unit, err; err == nil {
			unit.Path = name
			s.Program.Units = append(s.Program.Units, unit)
		}
	}
	if fault := s.faulty[file]; strict && fault != nil {
		s.faults, s.faulty[file] = append(s.faults, fault), nil
	}
	return s.units[file], nil
}

// At returns an error at a place in the source.
func At(span core.Span, format string, args ...any) error {
	return syntax.Error{Span: span, Message: fmt.Sprintf(format, args...)}
}

// Detach renames each source from the path that the user would type to the one
// that the program knows it by. Messages made afterwards use the new names.
func (s *Script) Detach() {
	for _, unit := range s.Program.Units {
		unit.Source.Name = unit.Path
	}
}

// Hash returns a digest of everything that was loaded.
func (s *Script) Hash() []byte {
	hash := sha256.New()
	add := func(kind, name, text string) { fmt.Fprintf(hash, "%s %q %d\n%s", kind, name, len(text), text) }
	add("main", s.main, "")
	for _, name := range s.Sources() {
		add("source", name, string(s.sources[name]))
	}
	for _, name := range s.offers {
		add("offer", name, "")
	}
	for _, name := range slices.Sorted(maps.Keys(s.Program.Files)) {
		add("file", name, s.Program.Files[name])
	}
	return hash.Sum(nil)
}

// Reads reports whether the file at path is one of the inputs, under any name.
func (s *Script) Reads(path string) bool {
	return slices.ContainsFunc(s.Inputs, sameAs(path))
}

// sameAs returns a test for the other names of a file.
func sameAs(path string) func(string) bool {
	target, missing := os.Stat(path)
	return func(other string) bool {
		if missing != nil {
			return false
		}
		info, err := os.Stat(other)
		return err == nil && os.SameFile(target, info)
	}
}
