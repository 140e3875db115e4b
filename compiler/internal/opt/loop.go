package opt

import (
	"slices"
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
	case glyph == '¨':
		if result := l.unrolledEach(); result != nil {
			return result
		}
	}
	return l.iterate(glyph, g)
}

// iterate is loop for the modifiers that go through an array. One with a primitive operand is left to the runtime.
func (l looper) iterate(glyph rune, g *ir.Var) *ir.Var {
	s := l.shapeOf(l.f)
	k, isRank := constInt(g)
	var loop func() *ir.Var
	switch {
	case s.form < train, among(glyph, "´˝") && s.glyph == '⌜':
		return nil
	case among(glyph, "¨⌜") && l.monadic():
		loop = l.each
	case glyph == '¨':
		loop = l.eachPair
	case glyph == '⌜':
		loop = l.table
	case glyph == '´':
		loop = func() *ir.Var { return l.fold(glyph, l.help(ir.FoldList, l.x), ir.Count, ir.At) }
	case glyph == '˝':
		loop = func() *ir.Var { return l.fold(glyph, l.help(ir.CellsArray, l.x), ir.Length, ir.MajorCell) }
	case glyph == '`':
		loop = l.scan
	case glyph == '˘' || glyph == '⎉' && isRank && max(k, -k) <= core.MaxRank:
		if glyph == '˘' {
			k = -1
		}
		loop = func() *ir.Var { return l.cells(glyph, k) }
	default:
		return nil
	}
	if !l.mayBeWhole(glyph) {
		write := l.formula(glyph)
		if write == nil {
			return loop()
		}
		return l.cases(&ir.Instr{Op: ir.Cases, Site: l.site}, func() *ir.Var { return l.lifted(glyph, k, write) }, loop)
	}
	return l.cases(&ir.Instr{Op: ir.Cases, Site: l.site}, func() *ir.Var { return l.whole(glyph, k) }, loop)
}

// maxWhole is the size of the largest operand of Each or Table that is worth showing to the runtime.
const maxWhole = 32

// mayBeWhole reports whether the runtime may be able to apply the operand to whole arrays.
// It must see any operand of Cells that has no block, which decides the shape of an empty result.
func (l looper) mayBeWhole(glyph rune) bool {
	switch {
	case l.anyFunction(l.f, func(s shape) bool { return s.form == block }):
		return false
	case among(glyph, "˘⎉"):
		return true
	case among(glyph, "¨⌜"):
		return !l.heavier(l.f, maxWhole) && !l.anyFunction(l.f, func(s shape) bool { return among(s.glyph, "◶⍟⎊•") })
	}
	return !l.heavier(l.f, maxPlain)
}

// whole writes the body of a Cases that asks the runtime for the result, unless the arrays are too short to gain.
func (l looper) whole(glyph rune, k int) *ir.Var {
	size := l.size
	test := ir.HasMany
	if among(glyph, "˘⎉") {
		test = ir.HasManyOrNone
	}
	// The runtime has short paths for a primitive's fold or scan on cells.
	if s := l.shapeOf(l.f); test == ir.HasMany || !among(s.glyph, "´˝`") || s.parts[0].Glyph() == 0 {
		l.test(&ir.Instr{Op: ir.Guard, Args: []*ir.Var{l.help(test, l.w, l.x)}})
	}
	result := l.lend(l.f, func(f *ir.Var) *ir.Var {
		return l.runWith(ir.Whole, glyph, l.site, l.tacit(f), ir.Number(float64(k)), l.w, l.x)
	})
	l.do(&ir.Instr{Op: ir.IfDyadic, Args: []*ir.Var{result}})
	l.size = size
	return result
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
	n := l.help(ir.PairCount, w, x)
	b := l.build(n, func(_, i *ir.Var) *ir.Var {
		return l.operand(l.help(ir.AtSpread, w, i, n), l.help(ir.AtSpread, x, i, n))
	})
	return l.help(ir.FinishPair, b, w, x)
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

// maxUnrolled is the length of the longest list of functions that Each is unrolled on.
const maxUnrolled = 6

// unrolledEach writes ¨ over a short known list of functions, so that each call of one is known.
func (l looper) unrolledEach() *ir.Var {
	known, other := l.x, l.w
	if !l.listsFunctions(known) {
		known, other = other, known
	}
	items, _ := l.items(known)
	if !l.listsFunctions(known) || len(items) > maxUnrolled || l.shapeOf(l.f).form <= data || l.size > l.stopAt {
		return nil
	}
	unrolled := func(beside func(i int) *ir.Var) *ir.Var {
		results := make([]*ir.Var, len(items))
		for i, item := range items {
			if known == l.x {
				results[i] = l.operand(beside(i), item)
			} else {
				results[i] = l.operand(item, beside(i))
			}
		}
		return l.constructor(&ir.Instr{Op: ir.List, Args: results, Site: l.site}, ir.ConstList)
	}
	others, isKnown := l.items(other)
	switch def := l.def[other]; {
	case l.monadic():
		return unrolled(func(int) *ir.Var { return other })
	case def.IsPrim('<', 1):
		return unrolled(func(int) *ir.Var { return def.Args[0] })
	case isKnown && len(others) == len(items):
		return unrolled(func(i int) *ir.Var { return others[i] })
	case isKnown || other.Const != nil:
		return nil
	}
	return l.branch(l.help(ir.IsListOf, other, ir.Number(float64(len(items)))), l.site, func() *ir.Var {
		return unrolled(func(i int) *ir.Var { return l.emit(&ir.Instr{Op: ir.Item, N: i, Args: []*ir.Var{other}}) })
	}, func() *ir.Var { return l.callDerived('¨', []*ir.Var{l.f}, l.w, l.x, l.site) })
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

// cells writes ˘ or ⎉k.
func (l looper) cells(glyph rune, k int) *ir.Var {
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

// anyFunction reports whether test holds for f, or for a part of it if it is tacit and not too large.
func (e *expander) anyFunction(f *ir.Var, test func(shape) bool) bool {
	for todo, seen := []*ir.Var{f}, 0; len(todo) > 0 && seen < maxTacit; seen++ {
		s := e.shapeOf(todo[0])
		if test(s) {
			return true
		}
		if todo = append(todo[1:], s.parts...); s.glyph == '◶' {
			choices, _ := e.items(s.parts[1])
			todo = append(todo, choices...)
		}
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
	if len(text) < len(whileText) || len(text) >= 4*len(whileText) {
		return false
	}
	return "{"+blanks.Replace(strings.TrimSpace(text[1:len(text)-1]))+"}" == whileText
}

// blanks drops the space that means nothing. A line break separates statements, unless it is next to a brace.
var blanks = strings.NewReplacer(" ", "", "\t", "")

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
			acc.set(l.help(ir.ResumeWhile, while, l.f, g, test.read(), count, acc.take()))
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
	case isConst && n == -1:
		return l.undo(l.f, l.w, l.x, l.site)
	case count.Const != nil && !hasNegative(count.Const) || l.cannotUndo(l.f):
		return l.repeatForward(count)
	}
	return l.branch(l.help(ir.IsForward, count), l.site, func() *ir.Var { return l.repeatForward(count) }, func() *ir.Var {
		return l.callDerived('⍟', []*ir.Var{l.f, l.derive(count, '˙', l.site)}, l.w, l.x, l.site)
	})
}

func hasNegative(c *ir.Const) bool { return c.Num < 0 || slices.ContainsFunc(c.Parts, hasNegative) }

// repeatForward writes ⍟ for counts that may be in an array, but may not be negative.
func (l looper) repeatForward(count *ir.Var) *ir.Var {
	n, saved, acc := l.help(ir.RepeatCount, count), l.help(ir.RepeatStart, count), l.start(l.x)
	l.times(n, false, func(i *ir.Var) {
		v := acc.take()
		l.help(ir.RepeatSave, saved, i, v)
		if l.outermost(l.f).glyph == '!' { // it reports an error, so it is not worth taking apart
			acc.set(l.lend(l.f, func(f *ir.Var) *ir.Var {
				return l.emit(&ir.Instr{Op: ir.Call, Args: []*ir.Var{l.tacit(f), l.w, v}, Site: l.site})
			}))
		} else {
			acc.set(l.operand(l.w, v))
		}
	})
	return l.help(ir.RepeatEnd, saved, count, acc.take())
}

// outermost returns the function that f calls last, if f is that Atop another, or else f.
func (e *expander) outermost(f *ir.Var) shape {
	s := e.shapeOf(f)
	if outer, _, ok := atop(s); ok {
		return e.shapeOf(outer)
	}
	return s
}

// cannotUndo reports whether F⁼ fails before it runs any code.
func (e *expander) cannotUndo(f *ir.Var) bool {
	s := e.outermost(f)
	return s.glyph == '!' || s.form == block && s.closure.source.Undo == nil && s.closure.source.Class == core.ClassFunction
}
