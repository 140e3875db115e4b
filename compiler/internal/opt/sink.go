package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// sink delays making a list or a function until the tests that come before its use have passed.
func sink(p *program) {
	p.EachBody(func(b *ir.Body) {
		// Other files may use what a file's top level defines.
		if !slices.ContainsFunc(p.Units, func(u *ir.Unit) bool { return u.Main.Body == b }) {
			sinkIn(b)
		}
	})
}

func isConstructor(in *ir.Instr) bool {
	return in.Op == ir.List || in.Op == ir.Train || in.Op == ir.Apply && in.IsPure() || in.Op == ir.Prim && among(in.Glyph, "⋈<") && in.IsPure() && !in.IsScalar()
}

// need is where a temporary is first used, among the instructions of a body.
type need struct {
	at int
	// within is the body of that instruction, a Cases, that has every use, or nil.
	within *ir.Body
}

func sinkIn(b *ir.Body) {
	if !slices.ContainsFunc(b.Instrs, isConstructor) {
		return
	}
	needs := map[*ir.Var]need{b.Result: {at: len(b.Instrs)}}
	note := func(v *ir.Var, n need) {
		if later, ok := needs[v]; ok && later != n {
			n = need{at: min(n.at, later.at)}
		}
		needs[v] = n
	}
	noteAll := func(inner *ir.Body, n need) {
		inner.EachBody(func(inner *ir.Body) { inner.Uses(func(v **ir.Var) { note(*v, n) }) })
	}
	// A closure may use what is defined after it, which then stays where it is.
	b.WalkLocal(func(in *ir.Instr) {
		if in.Func != nil {
			noteAll(&ir.Body{Instrs: []*ir.Instr{in}}, need{})
		}
	})
	before := make([][]*ir.Instr, len(b.Instrs)+1)
	nextTest := len(b.Instrs)
	for i, in := range slices.Backward(b.Instrs) {
		to := need{at: i}
		if n := needs[in.Dst]; isConstructor(in) && (n.within != nil || n.at > nextTest) {
			to = n
		} else if in.IsTest() || in.Op == ir.While {
			nextTest = i
		}
		if to.within != nil {
			to.within.Instrs = slices.Insert(to.within.Instrs, 0, in)
		} else {
			before[to.at] = append(before[to.at], in)
		}
		for _, arg := range in.Args {
			note(arg, to)
		}
		for _, inner := range in.Bodies {
			if in.Op == ir.Cases {
				to.within = inner
			}
			noteAll(inner, to)
		}
	}
	b.Instrs = nil
	for _, instrs := range before {
		slices.Reverse(instrs)
		b.Instrs = append(b.Instrs, instrs...)
	}
}
