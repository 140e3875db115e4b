package opt

// Loops whose numbers are wanted only by what follows.
//
//	a scan                                  keeps its last result in a variable
//	a fold that may be done in any order    takes each number as it comes
//	any other sum or product                reads them as they were put: see scratch.go

import (
	"math"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

// isFinish reports whether in makes an array of what is in a builder.
func isFinish(in *ir.Instr) bool { return in.Helper() >= ir.Finish && in.Helper() <= ir.FinishScan }

// eachNumberBuilder visits each NewBuilder of numbers, with the instructions that use it.
func eachNumberBuilder(p *program, visit func(e *editor, made *ir.Instr, users []*ir.Instr)) {
	e := newEditor(p)
	p.Walk(func(in *ir.Instr) {
		if in.Helper() == ir.NewBuilder && isNumber(in.Dst) {
			users, _ := e.usersOf(in.Dst)
			visit(e, in, users)
		}
	})
	e.finish(p)
}

// again writes a copy of in, which gives the same temporary.
func (c *coder) again(in *ir.Instr) {
	same := *in
	c.do(&same)
}

func carryScans(p *program) {
	eachNumberBuilder(p, func(e *editor, made *ir.Instr, users []*ir.Instr) {
		var first *ir.Var
		for _, in := range users {
			if in.Helper() != ir.ScanLeft {
				continue
			}
			if first = in.Args[1]; first.Is(ir.ConstNothing) {
				first = natural(0)
			}
			if cell, _ := constInt(in.Args[3]); cell != 1 || !isNumber(first) {
				return
			}
		}
		if first == nil {
			return
		}
		var last *ir.Var
		e.rewrite(made, func(c *coder) *ir.Var {
			c.again(made)
			last = c.variable("last", made.Dst.Type.Join(first.TypeOf()), first)
			return nil
		})
		for _, in := range users {
			if in.Helper() == ir.ScanLeft {
				e.rewrite(in, func(c *coder) *ir.Var { return c.get(last) })
			} else if in.Helper() == ir.Put {
				e.rewrite(in, func(c *coder) *ir.Var { c.again(in); c.set(last, in.Args[2]); return nil })
			}
		}
	})
}

// primitiveFold returns the glyph of F if in is F´ with no 𝕨, for an element-wise F, and otherwise 0.
func primitiveFold(in *ir.Instr) rune { return pervasiveOperand(in, '´') }

// primitiveScan is the same for F`.
func primitiveScan(in *ir.Instr) rune { return pervasiveOperand(in, '`') }

func pervasiveOperand(in *ir.Instr, modifier rune) rune {
	if in.Op == ir.Derived && in.Glyph == modifier && in.Args[1].Is(ir.ConstNothing) {
		if p := catalog.Lookup(in.Args[0].Glyph()); p != nil && p.Dyadic.Pervasive() {
			return p.Glyph
		}
	}
	return 0
}

var identities = map[rune]float64{'+': 0, '∨': 0, '≠': 0, '×': 1, '∧': 1, '⌈': math.Inf(-1), '⌊': math.Inf(1)}

// maxBuilt bounds the count of a builder of numbers, which the runtime could not allocate.
const maxBuilt = 1 << 36

// anyOrder returns the type of the steps of a fold over n numbers of type t, if their order cannot change its result.
func anyOrder(glyph rune, t, n ir.Type) (ir.Type, bool) {
	r, _ := t.Range()
	switch {
	case !t.IsInteger():
	case among(glyph, "⌈⌊"):
		return number, true
	case among(glyph, "∨≠×∧"):
		return boolean, t.Is(ir.KindBool)
	case glyph == '+':
		count := float64(maxBuilt)
		if known, ok := n.Range(); ok {
			count = min(count, known.Hi)
		}
		sums := ir.Range{Lo: min(0, r.Lo*count), Hi: max(0, r.Hi*count)}
		return ir.Integers(sums.Lo, sums.Hi), sums.IsExact()
	}
	return number, false
}

func foldAsBuilt(p *program) {
	eachNumberBuilder(p, func(e *editor, made *ir.Instr, users []*ir.Instr) {
		if len(users) == 0 || !isFinish(users[len(users)-1]) {
			return
		}
		finish, puts := users[len(users)-1], users[:len(users)-1]
		only := func(v *ir.Var) *ir.Instr {
			if users, all := e.usersOf(v); all && len(users) == 1 {
				return users[0]
			}
			return &ir.Instr{}
		}
		fold, list := only(finish.Dst), finish.Dst
		if fold.IsPrim('⥊', 1) {
			fold, list = only(fold.Dst), fold.Dst
		}
		glyph := primitiveFold(fold)
		if glyph == 0 || !isList(list) {
			return
		}
		t, isFree := anyOrder(glyph, made.Dst.Type, made.Args[0].TypeOf())
		for _, in := range puts {
			isFree = isFree && in.Helper() == ir.Put
		}
		var acc *ir.Var
		start := func(c *coder, t ir.Type) *ir.Var {
			acc = c.variable("total", t, ir.Number(identities[glyph]))
			return nil
		}
		switch {
		case isFree:
			e.rewrite(made, func(c *coder) *ir.Var { return start(c, t) })
			for _, in := range puts {
				e.rewrite(in, func(c *coder) *ir.Var { c.accumulate(acc, glyph, fold.Site, in.Args[2]); return nil })
			}
			// The loop may be in another function than the fold, or run again before it.
			var total *ir.Var
			e.rewrite(finish, func(c *coder) *ir.Var { total = c.get(acc); return nil })
			if list != finish.Dst {
				e.rewrite(e.def[list], func(*coder) *ir.Var { return nil })
			}
			e.rewrite(fold, func(*coder) *ir.Var { return total })
		case among(glyph, "+×"):
			e.rewrite(fold, func(c *coder) *ir.Var {
				start(c, number)
				c.countDown(c.count(finish.Dst), func(i *ir.Var) { c.accumulate(acc, glyph, fold.Site, c.at(finish.Dst, i)) })
				return c.get(acc)
			})
		}
	})
}
