package opt

// Arithmetic on a few points, whose count is known, is written out for each of them. Unbox then keeps them in Go variables.
//
//	element-wise, on a short list   a list of the results
//	F´ of a list                    a loop
//	F˝ and F˝˘ of a table           a list of loops

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

// maxFolded is the length from which the runtime folds points faster.
const maxFolded = 32

// isFewPoints reports whether v is a short list of points that a List would make again.
func isFewPoints(v *ir.Var) bool {
	t := v.TypeOf()
	return recordLength(t) > 0 && t.Arrays.Maker == ir.ListMaker && t.Elem().Point() > 0
}

func (s *specialiser) spellOut(b *ir.Body, hot bool) {
	if !hot {
		return
	}
	instrs := b.Instrs
	b.Instrs = nil
	for _, in := range instrs {
		c := &coder{&ir.Body{}}
		if c.onFewPoints(in) && s.spend(sizeOf(c.out)) {
			b.Vars, b.Instrs = append(b.Vars, c.out.Vars...), append(b.Instrs, c.out.Instrs...)
		} else {
			b.Instrs = append(b.Instrs, in)
		}
	}
}

// onFewPoints writes what in comes to, and reports whether it could.
func (c *coder) onFewPoints(in *ir.Instr) bool {
	if glyph := primitiveFold(in); glyph != 0 {
		x := in.Args[2]
		n := x.TypeOf().Len()
		if n < 2 || n >= maxFolded || x.TypeOf().Elem().Point() == 0 {
			return false
		}
		c.foldPoints(glyph, in.Site, x, 0, 1, n)
		c.out.Instrs[len(c.out.Instrs)-1].Dst = in.Dst
		return true
	}
	if in.Dst == nil || !isFewPoints(in.Dst) {
		return false
	}
	item := c.itemOf(in)
	if item == nil {
		return false
	}
	list := &ir.Instr{Op: ir.List, Dst: in.Dst, Site: in.Site}
	for i := range in.Dst.Type.Len() {
		list.Args = append(list.Args, item(i))
	}
	c.do(list)
	return true
}

// itemOf returns a function that writes one element of in's result, or nil.
func (c *coder) itemOf(in *ir.Instr) func(i int) *ir.Var {
	if in.IsPervasive() {
		n, width := in.Dst.Type.Len(), in.Dst.Type.Elem().Point()
		fits := func(t ir.Type) bool { return t.Is(ir.KindNumber) || t.Point() == width }
		if slices.ContainsFunc(in.Args, func(v *ir.Var) bool {
			isUnit := shapeOf(v) != nil && len(shapeOf(v)) == 0
			return !isNumber(v) && (!fits(v.TypeOf().Elem()) || v.TypeOf().Len() != n && !isUnit)
		}) {
			return nil
		}
		return func(i int) *ir.Var {
			args := slices.Clone(in.Args)
			for k, arg := range args {
				if !isNumber(arg) {
					args[k] = c.at(arg, natural(i%countOf(arg)))
				}
			}
			return c.scalar(in.Glyph, in.Site, args...)
		}
	}
	glyph, x, byRows := tableFold(in)
	if glyph == 0 || len(shapeOf(x)) != 2 || slices.Min(shapeOf(x)) < 2 || slices.Max(shapeOf(x)) >= maxFolded || x.TypeOf().Elem().Point() == 0 {
		return nil
	}
	rows, columns := shapeOf(x)[0], shapeOf(x)[1]
	if byRows {
		return func(i int) *ir.Var { return c.foldPoints(glyph, in.Site, x, i*columns, 1, columns) }
	}
	return func(i int) *ir.Var { return c.foldPoints(glyph, in.Site, x, i, columns, rows) }
}

// tableFold returns F and x if in is F˝x or, by rows, F˝˘x for an element-wise F. Otherwise the glyph is 0.
func tableFold(in *ir.Instr) (glyph rune, x *ir.Var, byRows bool) {
	if in.Op == ir.Derived && in.Glyph == '˝' && in.Args[1].Is(ir.ConstNothing) {
		glyph, x = in.Args[0].Glyph(), in.Args[2]
	} else if whole := wholeIn(in); whole != nil && whole.Glyph == '˘' && whole.Args[2].Is(ir.ConstNothing) && whole.Args[0].Is(ir.ConstApply) {
		if parts := whole.Args[0].Const.Parts; parts[0].Rune == '˝' {
			glyph, x, byRows = parts[1].Var().Glyph(), whole.Args[3], true
		}
	}
	if p := catalog.Lookup(glyph); p == nil || !p.Dyadic.Pervasive() {
		return 0, nil, false
	}
	return glyph, x, byRows
}

// foldPoints writes a fold over n of the elements of x, which are a stride apart.
func (c *coder) foldPoints(glyph rune, site *ir.Site, x *ir.Var, from, stride, n int) *ir.Var {
	acc := c.variable("acc", x.TypeOf().Elem(), c.at(x, natural(from+(n-1)*stride)))
	c.countDown(natural(n-1), func(i *ir.Var) {
		c.accumulate(acc, glyph, site, c.at(x, c.run(ir.TableIndex, counts, i, natural(stride), natural(from))))
	})
	return c.get(acc)
}

// wholeIn returns the Whole that in tries first, if it is a Cases that does nothing but apply a modifier.
func wholeIn(in *ir.Instr) *ir.Instr {
	if in.Op != ir.Cases || len(in.Bodies) != 2 {
		return nil
	}
	first := in.Bodies[0]
	i := slices.IndexFunc(first.Instrs, func(in *ir.Instr) bool { return in.Helper() == ir.Whole })
	if i < 0 || first.Instrs[i].Dst != first.Result {
		return nil
	}
	return first.Instrs[i]
}
