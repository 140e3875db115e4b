// Package eval runs BQN that arrives at run time. It makes the system values •BQN, •ReBQN,
// •primitives and •Import, and serves bqnc's instant commands and REPL.
//
// Text goes through the compiler's own front end to the IR, which runs as closures. What the text
// can name is set by a dialect: its primitives and its system values. The evaluating system values
// are made for the dialect of the code that names them, and •ReBQN can only narrow or add to that
// dialect with values its caller already has. So what "safe" takes away cannot be got back.
//
// Errors are raised as BQN errors, so everything here runs inside the instance's Run.
package eval

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/closure"
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/lower"
	"github.com/bqnc/bqnc/compiler/internal/resolve"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/primitive/ops"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

func init() { ops.Define() }

// An evaluator runs text in one dialect, among some variables.
type evaluator struct {
	*dialect
	// variables are those around the text. A later one hides an earlier one of its name.
	variables []variable
	// memory is how a top-level definition treats an earlier text's. Shadow means that none is kept.
	memory resolve.Redefinition
}

// A variable is one that evaluated text can see, but did not define.
type variable struct {
	resolve.Outer
	address  *core.Value
	spelling string // at its definition, if that was in a session
}

// evaluationStack is the Go stack between an evaluation and the code that it runs.
const evaluationStack = 4096

// bytesPerChar is about what the front end and the closures take for each byte of dense code.
// A longer text is mostly strings and comments, or has too many tokens.
const bytesPerChar, maxTokens = 64, 4 << 20

// run evaluates source as a run of file.
func (e *evaluator) run(in *core.Instance, source *core.Source, file *core.File) core.Value {
	in.Enter(evaluationStack)
	variables := slices.Clip(e.variables)
	options := lower.Options{Session: e.memory != resolve.Shadow, System: e.systemKeys(), Primitives: e.glyphs}
	options.ForeignReBQN = e.restricted && !e.has("rebqn")
	for _, v := range variables {
		if v.Redefinition == resolve.Refuse && v.address.Same(core.Unset) {
			v.Redefinition = resolve.Replace // its definition failed
		}
		options.Outer = append(options.Outer, v.Outer)
	}
	in.Reserve(len(source.Text) + bytesPerChar*min(len(source.Text), maxTokens))
	unit, outer, err := core.State[recent](in).lower(source, options)
	if err != nil {
		panic(&core.Error{Text: err.Error()})
	}
	around := closure.Surroundings{
		File:   file,
		System: func(key string) core.Value { return context{e, file}.system(in, key) },
		Outer:  make(map[*ir.Var]*core.Value, len(outer)),
	}
	for i, v := range outer {
		around.Outer[v] = variables[i].address
	}
	if options.Session {
		around.Keep = e.keep
	}
	result := closure.Run(in, unit, around)
	in.Leave(evaluationStack)
	return result
}

func (e *evaluator) keep(v *ir.Var, address *core.Value) {
	if !strings.HasPrefix(v.Name, "•") {
		e.variables = append(e.variables, variable{resolve.Outer{Key: core.Normalize(v.Name), Redefinition: e.memory}, address, v.Name})
	}
}

// function returns e as a BQN function, whose 𝕨 is a prefix of •state.
func (e *evaluator) function(name string) core.Value {
	what := name + ": 𝕩"
	dyadic := func(in *core.Instance, _, w, x core.Value) core.Value {
		text := native.String(what, x)
		if w.IsNothing() {
			if data, ok := syntax.Literal(in, text); ok {
				return in.Done1(data, x)
			}
		}
		source := &core.Source{Name: "(" + name + ")", Text: text}
		file := e.stateFile(in, name, w)
		if file.Name != "" {
			source.Name = file.Name
		}
		in.Done2(core.Value{}, w, x)
		return e.run(in, source, file)
	}
	return ambivalent(name, dyadic)
}

// ambivalent returns a system function whose 𝕨 may be Nothing. It may run BQN code.
func ambivalent(name string, call core.Dyadic) core.Value {
	return core.NewFunction(name, func(in *core.Instance, self, x core.Value) core.Value { return call(in, self, core.Nothing, x) }, call)
}

// stateFile returns the file that the left argument of •BQN describes.
func (d *dialect) stateFile(in *core.Instance, name string, state core.Value) *core.File {
	if state.IsNothing() {
		return core.NewFile("", "", core.Nothing)
	}
	if !native.IsList(state) || state.Array().Count() > 3 {
		panic(native.Expected(name+": 𝕨", "a list of at most a path, a name and arguments", state))
	}
	parts, dir, base, args := state.Array(), "", "", in.List()
	switch parts.Count() {
	case 3:
		args = parts.At(2)
		fallthrough
	case 2:
		base = native.String(name+": the name in 𝕨", parts.At(1))
		fallthrough
	case 1:
		dir = native.String(name+": the path in 𝕨", parts.At(0))
	}
	// Making a path absolute would tell the working directory to code that may not know it.
	if d.has("wdpath") {
		if absolute, err := filepath.Abs(dir); err == nil {
			dir = absolute
		}
	}
	if dir != "" {
		dir = core.WithSeparator(dir)
	}
	return core.NewFile(dir, base, args)
}

// displayName returns an absolute path as errors show it: from the working directory, if it is below that.
func displayName(path string) string {
	if dir, err := os.Getwd(); err == nil {
		return strings.TrimPrefix(path, core.WithSeparator(dir))
	}
	return path
}
