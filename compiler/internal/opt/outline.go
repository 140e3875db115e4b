package opt

// A tacit function that is not taken apart where it is called gets a block that does the
// same, with its computed parts as variables in sight. Calls that are known go straight
// to the block. A value keeps its parts, so that it matches, displays and inverts as before.
//
//	a constant          one block and one value, made when its file starts
//	anything else       a closure, made where the function is named or passed on
//	an operand of ⎊ ⌾   only the block, since nothing looks at its parts

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// maxPlain is the size of one modifier on its operands, which the runtime calls as quickly as it does a block.
const maxPlain = 4

// valence says which calls a block is for.
type valence uint8

const (
	ambivalent valence = iota
	monadic
	dyadic
)

func valenceOf(w *ir.Var) valence {
	if w.Is(ir.ConstNothing) {
		return monadic
	}
	return dyadic
}

// passOn gives code to the tacit functions that in takes as values.
func (e *expander) passOn(in *ir.Instr) {
	args := in.Args
	switch h := in.Helper(); {
	case in.Op == ir.Call:
		args = args[1:]
	case in.Op == ir.Derived:
		args = args[len(args)-2:]
	case h.IsWhole():
		args = args[1:]
	case in.Op == ir.Train, in.Op == ir.List, h == ir.PickPlaces, in.Op == ir.Apply && in.Args[0].Const != nil, h == ir.Compiled, h == ir.Unbind, h == ir.ResumeWhile, in.IsTest():
		return
	}
	for i, arg := range args {
		args[i] = e.asValue(arg)
	}
}

// asValue returns v, with code for the tacit functions that it is or lists.
func (e *expander) asValue(v *ir.Var) *ir.Var {
	if e.dead || v == nil {
		return v
	} else if v.Const != nil {
		return e.home.start.constant(v)
	}
	return e.compiled(v)
}

// listed returns a list with code for its elements.
func (e *expander) listed(list *ir.Var, items []*ir.Var) *ir.Var {
	if e.bare[list] || e.plain[list] != nil {
		return list
	}
	values := make([]*ir.Var, len(items))
	for i, item := range items {
		values[i] = e.asValue(item)
	}
	if e.bare[list] = slices.Equal(values, items); e.bare[list] {
		return list
	}
	value := e.emit(&ir.Instr{Op: ir.List, Args: values})
	e.plain[value] = list
	return value
}

// constant is asValue, in the code that starts a file.
func (e *expander) constant(v *ir.Var) *ir.Var {
	c := v.Const
	if len(c.Parts) == 0 {
		return v
	}
	value, done := e.home.values[c]
	if !done {
		value = e.compiled(v)
		e.home.values[c] = value
	}
	if value.Const != nil {
		return v
	}
	return value
}

func (e *expander) compiled(f *ir.Var) *ir.Var {
	if items, ok := e.items(f); ok {
		return e.listed(f, items)
	} else if !e.deservesCode(f) {
		return f
	}
	size := e.size
	value := e.run(ir.Compiled, nil, f, e.outline(f, ambivalent))
	e.plain[value], e.size = f, size
	return value
}

func (e *expander) deservesCode(f *ir.Var) bool {
	switch s := e.shapeOf(f); {
	case s.parts == nil || e.plain[f] != nil || f.Const == nil && e.bulk(f, maxTacit) > maxTacit:
		return false
	case s.form == block:
		return !e.hot && slices.ContainsFunc(s.parts, func(v *ir.Var) bool { return e.shapeOf(v).form > data })
	}
	// A closure that is made again and again has to repay its frame.
	return e.heavier(f, maxPlain) && (!e.hot || e.bulk(f, maxSharedTacit) > maxSharedTacit || e.anyFunction(f, e.isLoop))
}

// isLoop reports whether s is a modifier that would be compiled as a loop.
func (e *expander) isLoop(s shape) bool {
	return s.form == derived && among(s.glyph, "¨⌜´˝`˘⎉•") && e.shapeOf(s.parts[0]).form >= train
}

// outline writes the block for f. Its instructions have no site, so they fail at that of its call.
func (e *expander) outline(f *ir.Var, calls valence) *ir.Var {
	named, w, x, result := &ir.Var{}, &ir.Var{Name: "w", MaybeNothing: true}, &ir.Var{Name: "x"}, &ir.Var{}
	body := &ir.Body{Instrs: []*ir.Instr{{Op: ir.Call, Dst: result, Args: []*ir.Var{named, w, x}}}, Result: result}
	if calls != monadic {
		e.reads[w] = 1
	}
	if calls == dyadic {
		body.Instrs = slices.Insert(body.Instrs, 0, &ir.Instr{Op: ir.Need, Args: []*ir.Var{w}, Text: "this operand needs a left argument"})
	}
	source := &ir.Func{Name: "tacit", Span: e.spanOf(f), Class: core.ClassFunction, Call: &ir.Entry{W: w, X: x, Body: body}}
	block := e.newClosure(&ir.Instr{Op: ir.Closure, Func: source}, &env{vars: map[*ir.Var]*ir.Var{named: f}})
	c := e.closures[e.def[block]]
	c.outlines, c.needed, e.needed = f, true, append(e.needed, c)
	return block
}

// spanOf returns where a tacit function is written, or failing that the start of its file.
func (e *expander) spanOf(f *ir.Var) core.Span {
	site := e.written[f.Const]
	if def := e.def[f]; def != nil {
		site = def.Site
	}
	if !site.IsPlaced() {
		return core.Span{Source: e.home.source}
	}
	return site.Span
}

// blockOf returns the block behind a result of asValue, or else nil.
func (x *expansion) blockOf(value *ir.Var) *ir.Var {
	if def := x.def[value]; def.Helper() == ir.Compiled {
		return def.Args[1]
	}
	return nil
}

// callee returns what to call in place of f.
func (e *expander) callee(f *ir.Var) *ir.Var {
	if f.Const != nil {
		f = e.asValue(f)
	}
	if block := e.blockOf(f); block != nil {
		return block
	}
	return f
}

// asOperand returns something that does what f does, for a modifier that only calls it.
func (e *expander) asOperand(f *ir.Var, calls valence) *ir.Var {
	if f = e.callee(f); e.dead || f.Const != nil || e.shapeOf(f).parts == nil || e.bulk(f, maxTacit) > maxTacit {
		return f
	}
	return e.outline(f, calls)
}

// tacit undoes asValue.
func (x *expansion) tacit(f *ir.Var) *ir.Var {
	if plain := x.plain[f]; plain != nil {
		return plain
	}
	return f
}

// lend writes a compound function again, for a call that cannot keep it. It is then made only
// on the path that needs it, and what it holds is given back to those who have it already.
func (e *expander) lend(f *ir.Var, call func(f *ir.Var) *ir.Var) *ir.Var {
	var parts []*ir.Var
	var remake func(f *ir.Var) *ir.Var
	remake = func(f *ir.Var) *ir.Var {
		s := e.shapeOf(f)
		// The results and handlers of ˙ and ⎊ can be, or can show, their operands.
		if f.Const != nil || e.plain[f] != nil || s.form != train && s.form != derived || s.glyph == '⎊' {
			return f
		}
		again := *e.def[f]
		again.Args = slices.Clone(again.Args)
		for i, arg := range again.Args {
			if s.glyph != '˙' {
				again.Args[i] = remake(arg)
			}
			if arg.Const == nil && e.shapeOf(arg).form <= data {
				parts = append(parts, arg)
			}
		}
		return e.emit(&again)
	}
	if !e.heavier(f, maxTacit) {
		f = remake(f)
	}
	result := call(f)
	for _, part := range parts {
		e.run(ir.Unbind, nil, part)
	}
	return result
}
