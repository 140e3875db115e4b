// Package lower turns source into the IR. It is the front end's one entry: it parses, resolves,
// and then walks the tree in the order of evaluation, giving each step one instruction.
//
// All that is implicit in the tree becomes explicit here. A header becomes tests and definitions,
// a pattern becomes Unpack and Item, and a body's valence becomes a test of 𝕨. A special name is
// its entry's parameter, unless the body assigns it. Each system value is made once, at the start
// of the file, and kept in a variable named with its •.
package lower

import (
	"slices"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/resolve"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// File lowers the contents of a source file, to be compiled. name is what errors call it. Faults
// in the program are returned as a syntax.Errors.
func File(name string, data []byte) (*ir.Unit, error) {
	source, err := syntax.Decode(name, data)
	if err != nil {
		return nil, err
	}
	unit, _, err := Source(source, Options{Ahead: true})
	return unit, err
}

// Options describe the surroundings of a source. The zero value is standard BQN, to be evaluated.
type Options struct {
	// Ahead makes •Import of a constant path, and •Go of a literal one, their own instructions, for the loader to bind.
	Ahead bool
	// Session refuses exports at the top level, whose variables outlive the source.
	Session bool
	// Outer lists the variables that exist already.
	Outer []resolve.Outer
	// ForeignReBQN means that •ReBQN is some value of the program's, which is not to be shown any scope.
	ForeignReBQN bool
	// System lists the system values by key, if it is not nil.
	System []string
	// Primitives gives the meaning of each glyph, if it is not nil.
	Primitives map[rune]Glyph
}

// A Glyph is the meaning of a character that stands for a primitive.
type Glyph struct {
	Role syntax.Role
	// Standard is the primitive of BQN that it stands for. If it is 0, the value comes from a
	// System instruction whose Text is the character.
	Standard rune
}

// Source lowers decoded text. outer has a named variable, of no body, for each of options.Outer.
func Source(source *core.Source, options Options) (unit *ir.Unit, outer []*ir.Var, err error) {
	l := &lowerer{
		Reporter: &syntax.Reporter{Source: source}, options: options,
		variables: map[*resolve.Var]*ir.Var{}, system: map[string]*ir.Var{},
	}
	if options.Ahead && strings.Contains(core.Normalize(source.Text), "•import") {
		l.definitions = map[*ir.Var]*ir.Instr{}
	}
	program := syntax.Parse(l.Reporter, options.roleOf)
	if program != nil {
		l.info = resolve.Program(l.Reporter, program, resolve.Options{
			Outer: options.Outer, System: options.hasSystem, SystemNames: options.systemNames,
		})
		if options.Session && program.Body.Namespace {
			l.Errorf(program.Body.Span, "the top level of a REPL cannot export; use ← here, or ⇐ inside a block")
		}
	}
	if err := l.Err(); err != nil {
		return nil, nil, err
	}
	for _, v := range l.info.Outer {
		l.variables[v] = &ir.Var{Name: v.Text, Named: true, Mutable: true}
		outer = append(outer, l.variables[v])
	}
	l.main = &ir.Entry{X: &ir.Var{Name: "file"}}
	body := l.body(program.Body, [syntax.Inputs]*ir.Var{})
	body.Vars = append(l.prologue.Vars, body.Vars...)
	body.Instrs = append(l.prologue.Instrs, body.Instrs...)
	l.main.Body = body
	if err := l.Err(); err != nil {
		return nil, nil, err
	}
	return &ir.Unit{Source: source, Main: l.main}, outer, nil
}

func (o *Options) roleOf(c rune) (syntax.Role, bool) {
	if o.Primitives == nil {
		return syntax.StandardRole(c)
	}
	glyph, ok := o.Primitives[c]
	return glyph.Role, ok
}

// keyGo is •Go, which is bound at build time and so is not in the table of system values.
const keyGo = "go"

func (o *Options) hasSystem(key string) bool {
	if o.System != nil {
		return slices.Contains(o.System, key)
	}
	_, ok := stdlib.Lookup(key)
	return ok || key == keyGo
}

func (o *Options) systemNames() []string {
	if o.System != nil {
		return o.System
	}
	names := []string{"Go"}
	for _, e := range stdlib.All() {
		names = append(names, strings.TrimPrefix(e.Spelling, "•"))
	}
	return names
}

type lowerer struct {
	*syntax.Reporter
	options   Options
	info      *resolve.Info
	variables map[*resolve.Var]*ir.Var
	main      *ir.Entry
	prologue  ir.Body            // makes the system values
	system    map[string]*ir.Var // by key
	file      *ir.Var            // a named copy of main.X, once one is needed
	// definitions has, if imports are being folded, the instruction behind each temporary and unchanging variable.
	definitions map[*ir.Var]*ir.Instr
	instance    *core.Instance // to fold them in
	current
}

// current is the body being lowered.
type current struct {
	out *ir.Body
	// inputs has a constant, parameter or named variable for each special name.
	inputs [syntax.Inputs]*ir.Var
	// hasLeft means that 𝕨 has been tested and is not nothing.
	hasLeft bool
}

func (l *lowerer) site(at syntax.Expr) *ir.Site { return &ir.Site{Span: l.Place(at.Pos())} }

// do adds an instruction that gives no value.
func (l *lowerer) do(in *ir.Instr) {
	l.out.Instrs = append(l.out.Instrs, in)
	switch {
	case l.definitions == nil:
	case in.Dst != nil:
		l.definitions[in.Dst] = in
	case in.Op == ir.Define && !in.Var.Mutable:
		l.definitions[in.Var] = in
	}
}

// emit adds an instruction, and returns its value.
func (l *lowerer) emit(in *ir.Instr) *ir.Var {
	in.Dst = &ir.Var{}
	l.do(in)
	return in.Dst
}

func (l *lowerer) load(v *ir.Var, at syntax.Expr) *ir.Var {
	return l.emit(&ir.Instr{Op: ir.Load, Var: v, Site: l.site(at)})
}

// defineIn adds a named variable to a body, and gives it a value.
func defineIn(body *ir.Body, name string, value *ir.Var) *ir.Var {
	v := &ir.Var{Name: name, Named: true}
	body.Vars = append(body.Vars, v)
	body.Instrs = append(body.Instrs, &ir.Instr{Op: ir.Define, Var: v, Args: []*ir.Var{value}})
	return v
}
