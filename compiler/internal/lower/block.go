package lower

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/value/core"
)

// block lowers a block. name is that of the variable it is given to, or "".
func (l *lowerer) block(b *syntax.Block, name string) *ir.Var {
	if b.Role == syntax.Subject {
		return l.emit(l.cases(b, syntax.Plain, [syntax.Inputs]*ir.Var{}))
	}
	f := &ir.Func{
		Name: name, Span: l.Place(b.Span), Immediate: !b.TakesArg,
		Class: core.ClassFunction + core.Class(b.Role-syntax.Function),
	}
	f.Call, f.Undo, f.SwapUndo = l.entry(b, syntax.Plain), l.entry(b, syntax.Undo), l.entry(b, syntax.SwapUndo)
	return l.emit(&ir.Instr{Op: ir.Closure, Func: f})
}

func inverseOf(body *syntax.Body) syntax.Inverse {
	if body.Header == nil {
		return syntax.Plain
	}
	return body.Header.Inverse
}

// entry lowers the bodies that serve one use of a block. It is nil for an inverse that has none.
func (l *lowerer) entry(b *syntax.Block, use syntax.Inverse) *ir.Entry {
	if use != syntax.Plain && !slices.ContainsFunc(b.Bodies, func(body *syntax.Body) bool { return inverseOf(body) == use }) {
		return nil
	}
	e := &ir.Entry{}
	if b.TakesArg {
		e.Self, e.X, e.W = &ir.Var{Name: "self"}, &ir.Var{Name: "x"}, &ir.Var{Name: "w", MaybeNothing: true}
	}
	if b.Role >= syntax.Modifier1 {
		e.Mod, e.F = &ir.Var{Name: "mod"}, &ir.Var{Name: "f"}
	}
	if b.Role == syntax.Modifier2 {
		e.G = &ir.Var{Name: "g"}
	}
	cases := l.cases(b, use, [syntax.Inputs]*ir.Var{e.Self, e.X, e.W, e.Mod, e.F, e.G})
	if len(cases.Bodies) == 1 && !slices.ContainsFunc(cases.Bodies[0].Instrs, (*ir.Instr).IsTest) {
		e.Body = cases.Bodies[0]
	} else {
		cases.Dst = &ir.Var{}
		e.Body = &ir.Body{Instrs: []*ir.Instr{cases}, Result: cases.Dst}
	}
	return e
}

func (l *lowerer) cases(b *syntax.Block, use syntax.Inverse, params [syntax.Inputs]*ir.Var) *ir.Instr {
	cases := &ir.Instr{Op: ir.Cases, Site: l.site(b)}
	for _, body := range b.Bodies {
		if inverseOf(body) == use {
			cases.Bodies = append(cases.Bodies, l.body(body, params))
		}
	}
	switch {
	case use != syntax.Plain:
		cases.Text = "no undo header of this block matches its arguments"
	case len(cases.Bodies) == 0:
		cases.Text = "this block has only undo headers, so it can only be called through ⁼"
	case b.Role == syntax.Subject:
		cases.Text = "no body of this block applies: each has a predicate that is 0"
	case b.TakesArg:
		cases.Text = "no body of this block matches its arguments"
	default:
		cases.Text = "no body of this block matches its operands"
	}
	return cases
}

// body lowers a body, with the tests of its header.
func (l *lowerer) body(b *syntax.Body, params [syntax.Inputs]*ir.Var) *ir.Body {
	outer, out := l.current, &ir.Body{}
	l.current = current{out: out, inputs: params}
	var exports []ir.Field
	for _, v := range l.info.Scopes[b.ID].Vars {
		named := &ir.Var{Name: v.Text, Named: true, Mutable: v.Changed || v.Exposed}
		l.variables[v], out.Vars = named, append(out.Vars, named)
		if v.Exported {
			exports = append(exports, ir.Field{Name: v.Key, Var: named})
		}
	}
	l.testValence(b)
	if b.Header != nil {
		for input, pattern := range b.Header.Patterns {
			if pattern != nil {
				l.assign(pattern, params[input], syntax.Define, true)
			}
		}
	}
	for input, changed := range b.Changes {
		if changed {
			l.inputs[input] = defineIn(out, params[input].Name, params[input])
			l.inputs[input].Mutable = true
		}
	}
	for _, statement := range b.Statements {
		out.Result = l.expr(statement)
	}
	if b.Namespace {
		out.Result = l.emit(&ir.Instr{Op: ir.Namespace, Fields: exports})
	}
	l.current = outer
	return out
}

func (l *lowerer) testValence(b *syntax.Body) {
	w := []*ir.Var{l.inputs[syntax.InputW]}
	switch {
	case b.Valence == syntax.Monadic:
		l.do(&ir.Instr{Op: ir.IfMonadic, Args: w})
		l.inputs[syntax.InputW] = ir.Nothing()
	case b.Valence == syntax.Dyadic:
		l.do(&ir.Instr{Op: ir.IfDyadic, Args: w})
		l.hasLeft = true
	case b.NeedsLeft != nil:
		const text = "𝕨 needs a value here, but the function was called with no left argument"
		l.do(&ir.Instr{Op: ir.Need, Args: w, Text: text, Site: l.site(b.NeedsLeft)})
		l.hasLeft = true
	}
}
