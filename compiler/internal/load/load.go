// Package load gathers a program: the main file, every file that it imports by
// a literal path, and the files to embed.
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
	"github.com/bqnc/bqnc/internal/value/core"
)

// Options says what to load besides the imports.
type Options struct {
	// Embed has patterns, relative to the script, of files and folders to embed.
	Embed []string
	// Output is a file that no pattern matches, since the build is about to write it.
	Output string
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

	main     string // the main file's name
	shownDir string // Dir as the user wrote it
	units    map[string]*ir.Unit
	sources  map[string][]byte // by unit path
	faults   []error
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
	if _, err := s.unit(s.main); err != nil {
		return nil, unreadable(script, err)
	}
	if err := s.embed(options); err != nil {
		return nil, err
	}
	embedsCode := false
	for _, name := range slices.Sorted(maps.Keys(s.Program.Files)) {
		if path.Ext(name) == ".bqn" {
			embedsCode = true
			if _, err := s.unit(name); err != nil {
				return nil, unreadable(name, err)
			}
		}
	}
	for i := 0; i < len(s.Program.Units); i++ { // the list grows meanwhile
		s.link(s.Program.Units[i], !embedsCode)
	}
	if len(s.faults) > 0 {
		return nil, errors.Join(s.faults...)
	}
	return s, nil
}

func open(script string) (*Script, error) {
	dir, err := root(script)
	if err != nil {
		return nil, unreadable(script, err)
	}
	return &Script{Program: &ir.Program{}, Dir: dir, main: filepath.Base(script), shownDir: filepath.Dir(script),
		units: map[string]*ir.Unit{}, sources: map[string][]byte{}}, nil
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
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(dir, name)
}

// unit returns the compiled form of a file. It is nil if the source has faults,
// which are recorded; the error is for a file that cannot be read.
func (s *Script) unit(name string) (*ir.Unit, error) {
	file := under(s.Dir, name)
	if unit, seen := s.units[file]; seen {
		return unit, nil
	}
	data, err := syntax.ReadFile(file)
	if err != nil {
		return nil, err
	}
	s.Inputs, s.sources[name] = append(s.Inputs, file), data
	unit, err := lower.File(under(s.shownDir, name), data)
	if err != nil {
		s.faults, s.units[file] = append(s.faults, err), nil
		return nil, nil
	}
	unit.Path = name
	s.Program.Units, s.units[file] = append(s.Program.Units, unit), unit
	return unit, nil
}

// link loads the files that unit imports by literal paths.
func (s *Script) link(unit *ir.Unit, warn bool) {
	unit.Main.Body.Walk(func(in *ir.Instr) {
		switch {
		case in.Op == ir.Import:
			name := path.Clean(filepath.ToSlash(in.Text))
			if !filepath.IsAbs(in.Text) {
				name = path.Join(path.Dir(unit.Path), name)
			}
			var err error
			if in.Unit, err = s.unit(name); err != nil {
				s.faults = append(s.faults, At(in.Site.Span, "•Import: %v", unreadable(under(s.shownDir, name), err)))
			}
		case in.Op == ir.System && in.Text == "import" && warn:
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s: warning: a file imported by a computed path is read when "+
				"the program runs, and may be missing on another machine; -embed compiles it in", in.Site.Span))
		}
	})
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
