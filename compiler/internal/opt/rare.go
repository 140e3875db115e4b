package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// isRare reports whether in is a fallback that programs almost never reach.
func isRare(in *ir.Instr) bool { return in.Helper() == ir.PickPlaces || in.Helper() == ir.ResumeWhile }

// makeRarely moves the making of a list or function that only fallbacks use to each of those, even inside a loop.
func makeRarely(p *program) {
	var x *index
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		var instrs []*ir.Instr
		e.Body.WalkLocal(func(in *ir.Instr) { instrs = append(instrs, in) })
		if !slices.ContainsFunc(instrs, isRare) {
			return
		}
		if x == nil {
			x = new(newIndex(p.Program))
		}
		rareUses, moved := map[*ir.Var]int{}, map[*ir.Var]bool{}
		for _, in := range slices.Backward(instrs) {
			if n := rareUses[in.Dst]; n > 0 && n == x.uses[in.Dst] && isConstructor(in) {
				moved[in.Dst] = true
			} else if !isRare(in) {
				continue
			}
			for _, arg := range in.Args {
				rareUses[arg]++
			}
		}
		x.remake(e.Body, moved)
	})
}

// remake removes the definitions of some temporaries from b, and repeats them before each use.
func (x *index) remake(b *ir.Body, moved map[*ir.Var]bool) {
	var out []*ir.Instr
	var supply func(user *ir.Instr, copies map[*ir.Var]*ir.Var)
	supply = func(user *ir.Instr, copies map[*ir.Var]*ir.Var) {
		for i, arg := range user.Args {
			if !moved[arg] {
				continue
			}
			if copies[arg] == nil {
				def := *x.def[arg]
				def.Dst, def.Args = new(*arg), slices.Clone(def.Args)
				supply(&def, copies)
				copies[arg], out = def.Dst, append(out, &def)
			}
			user.Args[i] = copies[arg]
		}
	}
	for _, in := range b.Instrs {
		if moved[in.Dst] {
			continue
		}
		if isRare(in) {
			supply(in, map[*ir.Var]*ir.Var{})
		}
		for _, inner := range in.Bodies {
			x.remake(inner, moved)
		}
		out = append(out, in)
	}
	b.Instrs = out
}
