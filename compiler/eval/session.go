package eval

import (
	"io"
	"path/filepath"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/closure"
	"github.com/bqnc/bqnc/compiler/internal/resolve"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Script evaluates the file at path as a main program with these arguments. If it fails, its
// variables may be left without values.
func Script(in *core.Instance, path string, args []string) {
	closure.SetFinal(in, true)
	(&evaluator{dialect: &dialect{}}).script(in, path, args)
}

func (e *evaluator) script(in *core.Instance, path string, args []string) {
	source := readSource("", path, path)
	dir, name := filepath.Split(path)
	in.Drop(e.run(in, source, core.NewFile(realDir(dir), name, in.Texts(args))))
}

func realDir(dir string) string {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return ""
	}
	if real, err := filepath.EvalSymlinks(absolute); err == nil {
		absolute = real
	}
	return core.WithSeparator(absolute)
}

// A Session is a top level whose variables last from one text to the next, and may be defined
// again. Its •path is the working directory.
type Session struct {
	in *core.Instance
	e  evaluator
}

// NewSession returns a session with no variables.
func NewSession(in *core.Instance) *Session {
	return &Session{in, evaluator{dialect: &dialect{}, memory: resolve.Replace}}
}

// Eval returns the value of text, whose •name is name.
func (s *Session) Eval(name, text string) core.Value {
	closure.SetFinal(s.in, false)
	return s.e.run(s.in, &core.Source{Name: name, Text: text}, core.NewFile(realDir(""), name, s.in.List()))
}

// Read evaluates all of r as a script with these arguments, whose •name is name.
func (s *Session) Read(name string, r io.Reader, args []string) {
	data, err := syntax.Read(r)
	if err != nil {
		panic(core.Errorf("cannot read %s: %v", name, native.Cause(err)))
	}
	script := evaluator{dialect: s.e.dialect, variables: offer(s.e.variables, s.in.Text("modify"))}
	closure.SetFinal(s.in, true)
	script.run(s.in, decode(name, data), core.NewFile(realDir(""), name, s.in.Texts(args)))
}

// Load evaluates the file at path, and keeps its variables.
func (s *Session) Load(path string) {
	closure.SetFinal(s.in, false)
	s.e.script(s.in, path, nil)
}

// Names lists the variables that have values, in order of definition.
func (s *Session) Names() (names []string) {
	for _, v := range s.e.variables {
		if !v.address.IsUnset() {
			names = append(names, v.Key)
		}
	}
	return names
}

// Erase forgets a variable, and reports whether there was one. Blocks that use it keep it.
func (s *Session) Erase(name string) bool {
	key, before := core.Normalize(name), len(s.e.variables)
	s.e.variables = slices.DeleteFunc(s.e.variables, func(v variable) bool { return v.Key == key })
	return len(s.e.variables) < before
}

// Survey reports whether text holds no code, and whether it ends inside a bracket or string.
func Survey(text string) (blank, unfinished bool) { return syntax.Survey(text) }
