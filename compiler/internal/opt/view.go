package opt

// Lists that only a loop reads are not made. The loop works out each element from what the list would be made of.
//
//	↕n                      the index
//	⌽x, k↓x, i⊏x            another element of x
//	/m, m/x                 the next 1 in m, for a loop that goes forward
//	arithmetic with atoms   the same on one element

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// view stands for a list.
type view struct {
	// count makes the list's checks, and returns its length.
	count func(c *coder) *ir.Var
	at    func(c *coder, i, n *ir.Var) *ir.Var
	// filled has the list's fill. It is nil if that is 0.
	filled *ir.Var
	// inOrder means that at gives the next element, whatever its index.
	inOrder bool
}

func readThroughViews(p *program) {
	e := newEditor(p)
	var lists []*ir.Instr
	// home has the body of each Replicate, and that of the loop of each read that goes forward.
	home := map[*ir.Instr]*ir.Body{}
	p.EachBody(func(b *ir.Body) {
		for _, in := range b.Instrs {
			if in.Op == ir.Prim && in.Glyph == '/' {
				home[in] = b
			}
			if in.Op != ir.Loop || in.N == 1 {
				continue
			}
			for _, read := range in.Bodies[0].Instrs {
				if read.Helper() == ir.At && read.Args[1] == in.Var {
					home[read] = b
				}
			}
		}
	})
	p.Walk(func(in *ir.Instr) {
		if in.Op == ir.Prim && isList(in.Dst) && (in.Glyph == '↕' || uint(in.Dst.Type.Len()) > ir.MaxItems) {
			lists = append(lists, in)
		}
	})
	for _, in := range slices.Backward(lists) {
		if v := viewOf(in); v != nil {
			e.readThrough(in, v, home)
		}
	}
	e.finish(p)
}

func isList(v *ir.Var) bool { return len(shapeOf(v)) == 1 }

func viewOf(in *ir.Instr) *view {
	w, x := in.Args[0], in.Args[len(in.Args)-1]
	countOf := func(c *coder) *ir.Var { return c.count(x) }
	checked := func(h ir.Helper, args ...*ir.Var) func(*coder) *ir.Var {
		return func(c *coder) *ir.Var {
			return c.emit(&ir.Instr{Op: ir.Run, N: int(h), Args: args, Site: in.Site}, counts)
		}
	}
	switch {
	case in.IsPrim('↕', 1) && isNumber(x):
		v := &view{count: checked(ir.RangeCount, x), at: func(_ *coder, i, _ *ir.Var) *ir.Var { return i }}
		if n := in.Dst.Type.Len(); n >= 0 {
			v.count = func(*coder) *ir.Var { return natural(n) }
		}
		return v
	case in.IsPervasive():
		return arithmeticView(in)
	case !isList(x):
	case in.IsPrim('/', 1) && x.TypeOf().Elem().Is(ir.KindBool):
		return maskView(x, checked(ir.CountIndices, x), nil)
	case in.IsPrim('/', 2) && isList(w) && w.TypeOf().Elem().Is(ir.KindBool) && x.TypeOf().Elem().Is(ir.KindArray):
		return maskView(w, checked(ir.CountKept, w, x), x)
	case in.IsPrim('⌽', 1):
		return &view{count: countOf, filled: x, at: func(c *coder, i, n *ir.Var) *ir.Var {
			return c.at(x, c.scalar('-', in.Site, c.scalar('-', in.Site, n, natural(1)), i))
		}}
	case in.IsPrim('↓', 2) && w.TypeOf().IsInteger():
		if r, _ := w.TypeOf().Range(); r.IsExact() && (r.Lo >= 0 || r.Hi <= 0) {
			return dropView(in, r.Lo >= 0)
		}
	case in.IsPrim('⊏', 2) && isList(w) && w.TypeOf().Elem().Is(ir.KindNumber) && x.TypeOf().Elem().Is(ir.KindArray):
		// Atoms are gathered faster by the primitive.
		return &view{count: checked(ir.SelectCount, w, x), filled: x, at: func(c *coder, i, _ *ir.Var) *ir.Var {
			return c.at(x, c.emit(&ir.Instr{Op: ir.Run, N: int(ir.Place), Glyph: '⊑', Args: []*ir.Var{c.at(w, i), x}, Site: in.Site}, counts))
		}}
	}
	return nil
}

// count writes the number of elements in a.
func (c *coder) count(a *ir.Var) *ir.Var {
	if n := natural(countOf(a)); n != nil {
		return n
	}
	return c.run(ir.Count, counts, a)
}

func dropView(in *ir.Instr, fromFront bool) *view {
	k, x := in.Args[0], in.Args[1]
	return &view{filled: x, count: func(c *coder) *ir.Var {
		return c.scalar('⌈', in.Site, natural(0), c.scalar('-', in.Site, c.count(x), c.scalar('|', in.Site, k)))
	}, at: func(c *coder, i, _ *ir.Var) *ir.Var {
		if fromFront {
			i = c.scalar('+', in.Site, i, k)
		}
		return c.at(x, i)
	}}
}

// maskView returns the view of mask/x, or of /mask if x is nil.
func maskView(mask *ir.Var, count func(*coder) *ir.Var, x *ir.Var) *view {
	var next *ir.Var
	return &view{filled: x, inOrder: true, count: func(c *coder) *ir.Var {
		next = c.variable("next", counts, natural(0))
		return count(c)
	}, at: func(c *coder, _, _ *ir.Var) *ir.Var {
		i := c.run(ir.NextOne, counts, mask, c.get(next))
		if c.set(next, c.scalar('+', nil, i, natural(1))); x == nil {
			return i
		}
		return c.at(x, i)
	}}
}

// arithmeticView returns the view of a cheap step on one list, which cannot fail, or nil.
func arithmeticView(in *ir.Instr) *view {
	which := slices.IndexFunc(in.Args, isList)
	if which < 0 || !among(in.Glyph, "+-×¬<>≠=≤≥") || in.Args[which].TypeOf().Array().Fill != ir.FillPlain {
		return nil
	}
	list, kind := in.Args[which], ir.KindNumber
	if list.TypeOf().Elem().Is(ir.KindChar) && len(in.Args) == 2 && among(in.Glyph, "-<>≠=≤≥") {
		kind = ir.KindChar
	}
	if !list.TypeOf().Elem().Is(kind) || len(in.Args) == 2 && !in.Args[1-which].TypeOf().Is(kind) {
		return nil
	}
	return &view{count: func(c *coder) *ir.Var { return c.count(list) }, at: func(c *coder, i, _ *ir.Var) *ir.Var {
		args := slices.Clone(in.Args)
		args[which] = c.at(list, i)
		return c.scalar(in.Glyph, in.Site, args...)
	}}
}

// readThrough rewrites the users of the list that made gives, if they are all parts of a loop.
func (e *editor) readThrough(made *ir.Instr, v *view, home map[*ir.Instr]*ir.Body) {
	users, all := e.usersOf(made.Dst)
	reads := 0
	for _, in := range users {
		switch in.Helper() {
		case ir.At:
			reads++
			all = all && (!v.inOrder || reads == 1 && home[in] == home[made])
		case ir.Count, ir.LastIndex, ir.FinishEach, ir.FinishPart:
		default:
			all = false
		}
	}
	isRange := made.IsPrim('↕', 1)
	if !isRange && (!all || reads == 0) {
		return
	}
	var n *ir.Var
	if all {
		e.rewrite(made, func(c *coder) *ir.Var { n = v.count(c); return nil })
	}
	for _, in := range users {
		if h := in.Helper(); all || h == ir.At {
			e.rewrite(in, func(c *coder) *ir.Var {
				switch {
				case h == ir.At:
					return v.at(c, in.Args[1], n)
				case h == ir.Count:
					return n
				case h == ir.LastIndex:
					return c.emit(&ir.Instr{Op: ir.Run, N: int(ir.LastOf), Glyph: in.Glyph, Args: []*ir.Var{n}, Site: in.Site}, counts)
				case v.filled == nil:
					return c.run(ir.Finish, in.Dst.Type, in.Args[0])
				}
				return c.run(ir.FinishPart, in.Dst.Type, in.Args[0], v.filled)
			})
		}
	}
}
