package opt

// A tacit function that is exported, passed around or called from many places stays a
// value, which the runtime interprets. If it has a loop in it, it also gets a block
// that does the same, for the runtime to call in its place.

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// outlined returns f, which is about to be named, together with its compiled form if it deserves one.
func (e *expander) outlined(f *ir.Var, site *ir.Site) *ir.Var {
	if s := e.shapeOf(f); e.hot || site == nil || s.parts == nil || e.tacit(f) != f || e.heavier(f, maxTacit) || !e.anyFunction(f, e.isLoop) {
		return f
	}
	named, w, x, result := &ir.Var{}, &ir.Var{Name: "w", MaybeNothing: true}, &ir.Var{Name: "x"}, &ir.Var{}
	body := &ir.Body{Instrs: []*ir.Instr{{Op: ir.Call, Dst: result, Args: []*ir.Var{named, w, x}}}, Result: result}
	source := &ir.Func{Name: "tacit", Span: site.Span, Class: core.ClassFunction, Call: &ir.Entry{W: w, X: x, Body: body}}
	e.reads[w] = 1
	block := e.newClosure(&ir.Instr{Op: ir.Closure, Func: source}, &env{vars: map[*ir.Var]*ir.Var{named: f}})
	e.closures[e.def[block]].outlines = true
	return e.run(ir.Compiled, nil, f, block)
}

func (e *expander) isLoop(s shape) bool {
	return s.form == derived && (s.glyph == ir.WhileGlyph || among(s.glyph, "¨⌜´˝`") && e.worthLooping(s.parts[0])) ||
		s.form == block && s.closure.isWhile()
}

// tacit undoes outlined.
func (x *expansion) tacit(f *ir.Var) *ir.Var {
	if def := x.def[f]; def.Helper() == ir.Compiled {
		return def.Args[0]
	}
	return f
}
