package opt

import (
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// loop writes a modifier's iteration as a Loop around its operand's code, or returns
// nil. The helpers make each one right for any argument, so that a block that is
// inlined here is not also needed as a value.
func (e *expander) loop(glyph rune, f, g, w, x *ir.Var, site *ir.Site) *ir.Var {
	l := looper{e, f, w, x, site}
	switch {
	case glyph == ir.WhileGlyph:
		return l.while(g)
	case glyph == '⍟':
		return l.repeat(g)
	case glyph == '´':
		if result := l.unrolledFold(); result != nil {
			return result
		}
	}
	if !e.worthLooping(f) {
		return nil
	}
	switch {
	case (glyph == '¨' || glyph == '⌜') && l.monadic():
		return l.each()
	case glyph == '¨':
		return l.eachPair()
	case glyph == '⌜':
		return l.table()
	case glyph == '´' && e.shapeOf(f).glyph != '⌜':
		return l.fold(glyph, e.run(ir.FoldList, site, x), ir.Count, ir.At)
	case glyph == '˝' && e.shapeOf(f).form == block:
		return l.fold(glyph, e.run(ir.CellsArray, site, x), ir.Length, ir.MajorCell)
	case glyph == '`':
		return l.scan()
	case glyph == '˘':
		return l.cells(glyph, -1, f)
	case glyph == '⎉':
		if k, ok := constInt(g); ok && max(k, -k) <= core.MaxRank {
			return l.cells(glyph, k, f, g)
		}
	}
	return nil
}

// worthLooping reports whether f is known, and is not one of the simple tacit
// functions that the runtime applies to whole arrays.
func (e *expander) worthLooping(f *ir.Var) bool {
	return e.shapeOf(f).form >= train && (f.Const == nil || weight(f.Const, 4) > 4)
}

type looper struct {
	*expander
	f, w, x *ir.Var
	site    *ir.Site
}

func (l looper) monadic() bool { return l.w.Is(ir.ConstNothing) }

func (l looper) help(h ir.Helper, args ...*ir.Var) *ir.Var { return l.run(h, l.site, args...) }

func (l looper) operand(w, x *ir.Var) *ir.Var { return l.call(l.f, w, x, l.site) }

// times writes a Loop. n is nil for one that only a While ends.
func (l looper) times(n *ir.Var, down bool, step func(i *ir.Var)) {
	in := &ir.Instr{Op: ir.Loop, Site: l.site}
	if n != nil {
		in.Args, in.Var = []*ir.Var{n}, &ir.Var{Name: "i"}
	}
	if down {
		in.N = 1
	}
	hot := l.hot
	l.hot = true
	in.Bodies = []*ir.Body{l.body(func() *ir.Var { step(in.Var); return nil })}
	l.hot = hot
	l.do(in)
}

// build writes a Loop that collects n values, and returns its builder.
func (l looper) build(n *ir.Var, element func(b, i *ir.Var) *ir.Var) *ir.Var {
	b := l.help(ir.NewBuilder, n)
	l.times(n, false, func(i *ir.Var) { l.help(ir.Put, b, i, element(b, i)) })
	return b
}

// running is the value that a loop passes from one step to the next.
type running struct {
	*expander
	v *ir.Var
}

func (l looper) start(first *ir.Var) running {
	r := running{l.expander, l.declare("acc", true)}
	l.do(&ir.Instr{Op: ir.Define, Var: r.v, Args: []*ir.Var{first}})
	return r
}

func (r running) read() *ir.Var { return r.emit(&ir.Instr{Op: ir.Load, Var: r.v, Safe: true}) }
func (r running) take() *ir.Var { return r.emit(&ir.Instr{Op: ir.Take, Var: r.v, Safe: true}) }
func (r running) set(v *ir.Var) {
	r.do(&ir.Instr{Op: ir.Store, Var: r.v, Args: []*ir.Var{v}, Safe: true})
}

func (l looper) each() *ir.Var {
	a := l.help(ir.ToArray, l.x)
	b := l.build(l.help(ir.Count, a), func(_, i *ir.Var) *ir.Var { return l.operand(l.w, l.help(ir.At, a, i)) })
	return l.help(ir.FinishEach, b, a)
}

func (l looper) eachPair() *ir.Var {
	w, x := l.help(ir.ToArray, l.w), l.help(ir.ToArray, l.x)
	frame := l.help(ir.Agree, w, x)
	n := l.help(ir.Count, frame)
	b := l.build(n, func(_, i *ir.Var) *ir.Var {
		return l.operand(l.help(ir.AtSpread, w, i, n), l.help(ir.AtSpread, x, i, n))
	})
	return l.help(ir.FinishLike, b, frame)
}

func (l looper) table() *ir.Var {
	w, x := l.help(ir.ToArray, l.w), l.help(ir.ToArray, l.x)
	b, columns := l.help(ir.NewBuilder, l.help(ir.TableCount, w, x)), l.help(ir.Count, x)
	l.times(l.help(ir.Count, w), false, func(i *ir.Var) {
		left := l.help(ir.At, w, i)
		l.times(columns, false, func(j *ir.Var) {
			result := l.operand(left, l.help(ir.At, x, j))
			l.help(ir.Put, b, l.help(ir.TableIndex, i, columns, j), result)
		})
	})
	return l.help(ir.FinishTable, b, w, x)
}

// fold writes ´ or ˝ over a, for an operand that has no identity.
func (l looper) fold(glyph rune, a *ir.Var, count, at ir.Helper) *ir.Var {
	n, first := l.help(count, a), l.w
	if l.monadic() {
		n = l.runWith(ir.LastIndex, glyph, l.site, a)
		first = l.help(at, a, n)
	}
	acc := l.start(first)
	l.times(n, true, func(i *ir.Var) { acc.set(l.operand(l.help(at, a, i), acc.take())) })
	return acc.take()
}

// unrolledFold writes ´ over a short known list, which is how If and While functions take their blocks.
func (l looper) unrolledFold() *ir.Var {
	items, ok := l.items(l.x)
	if ok && !l.monadic() {
		items = append(items[:len(items):len(items)], l.w)
	}
	if !ok || len(items) == 0 || len(items) > 3 {
		return nil
	}
	result := items[len(items)-1]
	for i := len(items) - 2; i >= 0; i-- {
		result = l.operand(items[i], result)
	}
	return result
}

func (l looper) scan() *ir.Var {
	a := l.help(ir.ScanArray, l.w, l.x)
	cell := l.help(ir.CellCount, a)
	b := l.build(l.help(ir.Count, a), func(b, i *ir.Var) *ir.Var {
		element := l.help(ir.At, a, i)
		step := func() *ir.Var { return l.operand(l.help(ir.ScanLeft, b, l.w, i, cell), element) }
		if !l.monadic() {
			return step()
		}
		return l.branch(l.help(ir.IsBelow, i, cell), l.site, func() *ir.Var { return element }, step)
	})
	return l.help(ir.FinishScan, b, a)
}

// cells writes ˘ or ⎉k, unless the runtime may be able to apply the operand to whole arrays.
func (l looper) cells(glyph rune, k int, operands ...*ir.Var) *ir.Var {
	loop := func() *ir.Var {
		state := l.runWith(ir.NewCellLoop, glyph, l.site, ir.Number(float64(k)), l.w, l.x)
		l.times(l.help(ir.CellCalls, state), false, func(i *ir.Var) {
			w := l.w
			if !l.monadic() {
				w = l.help(ir.LeftCell, state, i)
			}
			l.help(ir.PutCell, state, i, l.operand(w, l.help(ir.RightCell, state, i)))
		})
		return l.help(ir.FinishCells, state, l.w, l.x)
	}
	switch {
	case l.anyFunction(l.f, func(s shape) bool { return s.form == block }):
		return loop()
	case !l.hot || !l.anyFunction(l.f, func(s shape) bool { return among(s.glyph, "⋈⊔◶⍟¨⌜⍋⍒⊐⊒∊⍷") }):
		return nil
	}
	// Without a block, the shape of an empty result depends on the operand.
	return l.branch(l.help(ir.HasElements, l.w, l.x), l.site, loop, func() *ir.Var {
		operands[0] = l.remake(l.f)
		return l.callDerived(glyph, operands, l.w, l.x, l.site)
	})
}

// anyFunction reports whether test holds for f, or for a part of it if it is tacit and not too large.
func (e *expander) anyFunction(f *ir.Var, test func(shape) bool) bool {
	for todo, seen := []*ir.Var{f}, 0; len(todo) > 0 && seen < maxTacit; seen++ {
		s := e.shapeOf(todo[0])
		if test(s) {
			return true
		}
		todo = append(todo[1:], s.parts...)
	}
	return false
}

func (l looper) while(g *ir.Var) *ir.Var {
	acc := l.start(l.x)
	l.times(nil, false, func(*ir.Var) {
		l.do(&ir.Instr{Op: ir.While, Args: []*ir.Var{l.call(g, l.w, acc.read(), l.site)}, Site: l.site})
		acc.set(l.operand(l.w, acc.take()))
	})
	return acc.take()
}

// whileText is how BQN's documentation defines a while loop, and most programs do.
const whileText = "{𝔽⍟𝔾∘𝔽_𝕣_𝔾∘𝔽⍟𝔾𝕩}"

func (c *closure) isWhile() bool {
	span := c.source.Span
	text := span.Source.Text[span.Start:span.End]
	return len(text) < 4*len(whileText) && strings.Join(strings.Fields(text), "") == whileText
}

// definedWhile writes a call of the modifier in whileText as one loop that makes the same calls: see abi.ResumeWhile.
func (l looper) definedWhile(while, g *ir.Var) *ir.Var {
	acc, test := l.start(l.x), l.start(ir.Number(1))
	l.times(nil, false, func(*ir.Var) {
		count := l.call(g, l.w, acc.read(), l.site)
		next := l.branch(l.help(ir.IsBoolean, count), l.site, func() *ir.Var {
			return l.branch(count, l.site, func() *ir.Var {
				acc.set(l.operand(l.w, acc.take()))
				return l.prim('+', test.read(), ir.Number(1), l.site)
			}, func() *ir.Var { return l.help(ir.SkipTests, test.read()) })
		}, func() *ir.Var {
			acc.set(l.help(ir.ResumeWhile, while, l.remake(l.f), l.remake(g), test.read(), count, acc.take()))
			return ir.Number(0)
		})
		test.set(next)
		l.do(&ir.Instr{Op: ir.While, Args: []*ir.Var{l.prim('≠', next, ir.Number(0), l.site)}, Site: l.site})
	})
	return acc.take()
}

func (l looper) repeat(g *ir.Var) *ir.Var {
	if l.shapeOf(l.f).form == unknown && l.shapeOf(g).form <= data {
		return nil
	}
	count := l.call(g, l.w, l.x, l.site)
	n, isConst := constInt(count)
	switch {
	case isConst && n == 0:
		return l.x
	case isConst && n == 1:
		return l.operand(l.w, l.x)
	case isConst && n > 0 || l.cannotUndo(l.f):
		return l.repeatForward(count)
	}
	return l.branch(l.help(ir.IsNatural, count), l.site, func() *ir.Var {
		acc := l.start(l.x)
		l.times(l.help(ir.RepeatCount, count), false, func(*ir.Var) { acc.set(l.operand(l.w, acc.take())) })
		return acc.take()
	}, func() *ir.Var {
		constant := l.apply(&ir.Instr{Op: ir.Apply, Args: []*ir.Var{ir.Primitive('˙'), count}, Site: l.site})
		return l.callDerived('⍟', []*ir.Var{l.remake(l.f), constant}, l.w, l.x, l.site)
	})
}

// repeatForward writes ⍟ for counts that may be in an array, but may not be negative.
func (l looper) repeatForward(count *ir.Var) *ir.Var {
	n, saved, acc := l.help(ir.RepeatCount, count), l.help(ir.RepeatStart, count), l.start(l.x)
	l.times(n, false, func(i *ir.Var) {
		v := acc.take()
		l.help(ir.RepeatSave, saved, i, v)
		if l.outermost(l.f).glyph == '!' { // it reports an error, so it is not worth taking apart
			acc.set(l.emit(&ir.Instr{Op: ir.Call, Args: []*ir.Var{l.remake(l.f), l.w, v}, Site: l.site}))
		} else {
			acc.set(l.operand(l.w, v))
		}
	})
	return l.help(ir.RepeatEnd, saved, count, acc.take())
}

// outermost returns the function that f calls last, if f is that Atop another, or else f.
func (e *expander) outermost(f *ir.Var) shape {
	s := e.shapeOf(f)
	switch {
	case s.form == derived && s.glyph == '∘':
		return e.shapeOf(s.parts[0])
	case s.form == train && s.parts[0].Is(ir.ConstNothing):
		return e.shapeOf(s.parts[1])
	}
	return s
}

// cannotUndo reports whether F⁼ fails before it runs any code.
func (e *expander) cannotUndo(f *ir.Var) bool {
	s := e.outermost(f)
	return s.glyph == '!' || s.form == block && s.closure.source.Undo == nil && s.closure.source.Class == core.ClassFunction
}

// remake writes a compound function again, so that it is made only on a path that is seldom taken.
func (e *expander) remake(f *ir.Var) *ir.Var {
	def := e.def[f]
	if def == nil || e.shared[f] || e.heavier(f, maxTacit) || def.Op != ir.Train && def.Op != ir.List && (def.Op != ir.Apply || !def.IsPure()) {
		return f
	}
	again := *def
	again.Args = make([]*ir.Var, len(def.Args))
	for i, arg := range def.Args {
		again.Args[i] = e.remake(arg)
	}
	return e.emit(&again)
}
