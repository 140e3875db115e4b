// Package ir is the form in which a program is optimised, generated and evaluated.
//
// Code is a tree of bodies. A [Body] is a straight list of instructions in
// evaluation order, and is also a scope: each time it runs, its variables are new.
// An instruction's arguments are constants and temporaries, each given its value
// once, by an earlier instruction of the same body or an enclosing one. Named
// variables are reached only through Load, Define and Store. The one way to
// branch is Cases, which tries bodies in turn until one passes its tests.
//
// Lowering uses only the ops before [Prim], never lets a temporary cross into a
// nested Func, and says nothing of ownership. That is all the evaluator sees. The
// optimiser adds the other ops, and lets nested Funcs use temporaries.
package ir

import (
	"github.com/bqnc/bqnc/internal/value/core"
)

// Program is a main file and everything compiled with it.
type Program struct {
	// Units has the main file first.
	Units []*Unit
	// Files is the embedded data, as in core.Program.
	Files map[string]string
	// Library means that Go code calls the main file's exports, and may go on after an error.
	Library bool
	// FFI links •FFI for evaluated code, even though no unit names it.
	FFI bool
	// GoBindings gives, for each path of a Go instruction, the name of a function
	// func(in *abi.Instance) abi.Value in the generated file that makes its namespace.
	GoBindings map[string]string

	// Polls means that loops and calls must check for interrupts. The optimiser sets it.
	Polls bool
}

// Unit is one file, or one piece of evaluated text.
type Unit struct {
	// Path is as in core.Unit. The loader sets it.
	Path   string
	Source *core.Source
	// Main evaluates the file. Its X is a *core.File, and its result is the constant Nothing if the file has none.
	Main *Entry
	// Once is as in core.Unit. The optimiser sets it.
	Once bool
	// Checked is as in core.Unit. The loader sets it.
	Checked bool
}

// Func is a function or modifier block.
type Func struct {
	// Name is that of the variable it is first given to, as spelled, or "".
	Name  string
	Span  core.Span
	Class core.Class
	// Immediate marks a modifier that runs Call when it gets operands, with no W, X or Self.
	Immediate bool

	// Call has every body without an undo header. It is never nil.
	Call *Entry
	// Undo and SwapUndo have the bodies headed 𝕊⁼ and 𝕊˜⁼, or are nil.
	Undo, SwapUndo *Entry
	// Monadic, which only the optimiser sets, takes over the calls of Call that have no 𝕨.
	Monadic *Entry
}

// Entry is the code behind a way of calling a Func. Its parameters are
// temporaries, nil where the block has no such thing. A body that assigns a
// special name uses a named variable defined from the parameter.
type Entry struct {
	// W may be Nothing. Self is 𝕤 and Mod is 𝕣.
	Self, W, X, Mod, F, G *Var
	Body                  *Body

	// Escapes, which the optimiser sets, means that code it cannot see may call the entry.
	Escapes bool
}

// Body is a scope and its code.
type Body struct {
	// Vars is the named variables that belong to it.
	Vars   []*Var
	Instrs []*Instr
	// Result is a constant or temporary.
	Result *Var
}

// Var is a constant, a temporary or a named variable.
type Var struct {
	// Name is as spelled. A temporary may have one too, for generated code to use.
	Name  string
	Const *Const
	// Named marks a named variable, and Mutable one that any Store writes.
	Named, Mutable bool
	// MaybeNothing marks a temporary that may be ·: a W, or a Call whose 𝕩 may be.
	MaybeNothing bool

	// Type, which the optimiser sets, covers every value that a temporary or named variable has.
	Type Type
}

// Site is the place that an instruction's errors are reported at.
type Site struct {
	core.Span
	// Caller is the call that the optimiser replaced by this code, or nil.
	Caller *Site
	// Part is the primitive in a tacit function that the code stands for, if there is one.
	Part core.Span
}

// IsPlaced reports whether errors are reported at s. If it is nil, or has only a Part, they go to the running function's call.
func (s *Site) IsPlaced() bool { return s != nil && s.Source != nil }

// Instr is one step. Its Op says which fields it uses.
type Instr struct {
	Op Op
	// Dst is a new temporary, or nil for an Op that gives no value.
	Dst  *Var
	Args []*Var
	// Site is set on everything that can fail or call.
	Site *Site

	Var    *Var
	Func   *Func
	Bodies []*Body
	Fields []Field
	Unit   *Unit
	Chain  *Chain
	// Target, which the optimiser sets, is the entry that a Call is known to reach.
	Target *Entry
	Text   string
	N      int
	Glyph  rune

	// Soft makes a failed test go on to the next body, as in a header, and not raise an error.
	Soft bool
	// Modify marks the Load of `a F↩ x`, whose result goes only to F, and F's to a Store to a.
	Modify bool
	// Moves, which only the optimiser sets, marks the last read of an element of an array that is needed for nothing but its shape.
	Moves bool
	// Writable marks a Namespace through which evaluated code may assign the variables.
	Writable bool
	// Safe, which only the optimiser sets, marks an access to a variable that is known to have
	// a value, or an Apply that is known only to record its operands.
	Safe bool
}

// Field is a namespace's name for a named variable.
type Field struct {
	// Name is normalised.
	Name string
	Var  *Var
}
