package opt

// Holds that would last longer than they are needed, and make the next update of an array a copy.
//
//	a variable, or a temporary that closures use   given up after the last instruction that can use it
//	the elements of an array that a loop uses up   moved out of it

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

type releaser struct {
	// enclosed marks what closures use, and kept what may be used after its body has ended.
	enclosed, kept map[*ir.Var]bool
}

// isHolder reports whether in makes a function that does nothing with its variables or parts but use them when it is called.
func isHolder(in *ir.Instr) bool {
	return in.Op == ir.Closure && !in.Func.Immediate || in.Op == ir.Train || in.Helper() == ir.Compiled ||
		in.Op == ir.Apply && in.Args[0].Const != nil && in.IsPure() && in.Args[0].Glyph() != '˙'
}

// mentions visits the variables that in and the code inside it use.
func mentions(in *ir.Instr, visit func(*ir.Var)) {
	(&ir.Body{Instrs: []*ir.Instr{in}}).EachBody(func(b *ir.Body) {
		b.Uses(func(v **ir.Var) { visit(*v) })
		for _, in := range b.Instrs {
			if in.Var != nil {
				visit(in.Var)
			}
		}
	})
}

func releaseEarly(p *program) {
	r := releaser{map[*ir.Var]bool{}, map[*ir.Var]bool{}}
	def := newIndex(p.Program).def
	var loose []*ir.Var
	p.EachBody(func(b *ir.Body) {
		loose = append(loose, b.Result)
		for _, in := range b.Instrs {
			for i, arg := range in.Args {
				if isCalled := in.Op == ir.Call && i == 0 || in.Op == ir.Derived && i < len(in.Operands()); !isCalled && !isHolder(in) {
					loose = append(loose, arg)
				}
			}
			for _, f := range in.Fields {
				r.kept[f.Var] = true
			}
			if in.Op == ir.Closure {
				captures(in, func(v *ir.Var) { r.enclosed[v] = true })
			}
		}
	})
	seen := map[*ir.Var]bool{}
	for ; len(loose) > 0; loose = loose[1:] {
		if in := def[loose[0]]; in != nil && !seen[in.Dst] && (in.Op == ir.Closure || isHolder(in)) {
			seen[in.Dst] = true
			captures(in, func(v *ir.Var) { r.kept[v], loose = true, append(loose, v) })
		}
	}
	eachHotBody(p, func(b *ir.Body, hot bool) {
		if hot {
			r.body(b)
		}
	})
}

// captures visits the variables that a function has from outside itself.
func captures(holder *ir.Instr, visit func(*ir.Var)) {
	own := map[*ir.Var]bool{}
	(&ir.Body{Instrs: []*ir.Instr{holder}}).EachBody(func(b *ir.Body) {
		for _, v := range b.Vars {
			own[v] = true
		}
		for _, in := range b.Instrs {
			own[in.Dst] = true
			if in.Op == ir.Loop {
				own[in.Var] = true
			}
		}
	})
	mentions(holder, func(v *ir.Var) {
		if v != nil && !own[v] && v.Const == nil {
			visit(v)
		}
	})
}

func (r releaser) body(b *ir.Body) {
	lastUpdate, candidates := -1, slices.Clone(b.Vars)
	for i, in := range b.Instrs {
		(&ir.Body{Instrs: b.Instrs[i : i+1]}).WalkLocal(func(in *ir.Instr) {
			if in.Op == ir.Update || in.Helper() == ir.Replace || in.Helper() == ir.ReplaceAt || in.Helper() == ir.Amend || in.IsPrim('∾', 2) || in.Target != nil {
				lastUpdate = i
			}
		})
		if r.enclosed[in.Dst] && in.Op != ir.Closure && in.Helper() != ir.NewBuilder && in.Helper() != ir.NewCellLoop {
			candidates = append(candidates, in.Dst)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(v *ir.Var) bool { return r.kept[v] || !v.Type.May(ir.KindArray) })
	if lastUpdate < 0 || len(candidates) == 0 {
		return
	}
	last := map[*ir.Var]int{b.Result: len(b.Instrs)}
	for changed := true; changed; {
		changed = false
		for i, in := range slices.Backward(b.Instrs) {
			if isHolder(in) || in.Op == ir.Closure {
				i = max(i, last[in.Dst])
			}
			mentions(in, func(v *ir.Var) {
				if last[v] < i {
					last[v], changed = i, true
				}
			})
		}
	}
	after := map[*ir.Instr][]*ir.Instr{}
	for _, v := range candidates {
		i := last[v]
		if def := slices.IndexFunc(b.Instrs, func(in *ir.Instr) bool { return in.Dst == v }); def > i {
			i = def
		}
		if i >= lastUpdate || b.Instrs[i].Op == ir.Take && b.Instrs[i].Var == v {
			continue
		}
		release := &ir.Instr{Op: ir.Release, Args: []*ir.Var{v}}
		if v.Named {
			v.Mutable, release = true, &ir.Instr{Op: ir.Take, Dst: &ir.Var{Type: v.Type}, Var: v, Safe: true}
		}
		after[b.Instrs[i]] = append(after[b.Instrs[i]], release)
	}
	var out []*ir.Instr
	for _, in := range b.Instrs {
		out = append(append(out, in), after[in]...)
	}
	b.Instrs = out
}

// moveElements marks each read of an element that could be updated in place, if its loop has the array's last use.
func moveElements(p *program) {
	x := newIndex(p.Program)
	// shallow counts the uses of an array that come before a loop over it, or need only its shape.
	shallow, updated := map[*ir.Var]int{}, map[*ir.Var]bool{}
	p.Walk(func(in *ir.Instr) {
		switch h := in.Helper(); {
		case h == ir.Count, h == ir.PairCount, h == ir.HasMany, h == ir.HasManyCalls, h == ir.LastIndex, h == ir.FinishEach, h == ir.FinishPair, h == ir.FinishLike:
			for _, arg := range in.Args {
				shallow[arg]++
			}
		case in.IsPrim('∾', 2):
			updated[in.Args[0]] = true
		case h == ir.Replace, h == ir.ReplaceAt, h == ir.Amend:
			updated[in.Args[1]] = true
		case in.Op == ir.Call:
			updated[in.Args[1]], updated[in.Args[2]] = true, true
		}
	})
	// walk is given what the turn of the loop, or the call, that it is in has defined, and what has been shown to a Whole.
	var walk func(b *ir.Body, fresh map[*ir.Var]bool, shown []*ir.Var)
	walk = func(b *ir.Body, fresh map[*ir.Var]bool, shown []*ir.Var) {
		for _, in := range b.Instrs {
			fresh[in.Dst] = true
			if in.Op == ir.Cases {
				shown := shown
				for _, inner := range in.Bodies {
					walk(inner, fresh, shown)
					if i := slices.IndexFunc(inner.Instrs, func(in *ir.Instr) bool { return in.Helper().IsWhole() }); i >= 0 {
						shown = inner.Instrs[i].Args
					}
				}
			} else if in.Op == ir.Loop {
				for _, read := range in.Bodies[0].Instrs {
					if !isRead(read) || read.Args[1] != in.Var || !updated[read.Dst] || !read.Dst.Type.May(ir.KindArray) {
						continue
					}
					others := shallow[read.Args[0]]
					if slices.Contains(shown, read.Args[0]) {
						others++
					}
					read.Moves = fresh[read.Args[0]] && x.uses[read.Args[0]] == others+1
				}
				walk(in.Bodies[0], map[*ir.Var]bool{}, nil)
			}
		}
	}
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) { walk(e.Body, map[*ir.Var]bool{e.W: true, e.X: true}, nil) })
}
