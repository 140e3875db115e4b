package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// renameVariables makes a new variable at each assignment that ends the life of an old value,
// so that each has a type of its own. That is one directly in the variable's body, before any closure has seen it.
func renameVariables(p *program) {
	exported := map[*ir.Var]bool{}
	for _, u := range p.Units[1:] {
		for _, v := range u.Main.Body.Vars {
			exported[v] = u.Once // other files may use it
		}
	}
	p.EachBody(func(b *ir.Body) {
		if len(b.Vars) > 0 && slices.ContainsFunc(b.Instrs, func(in *ir.Instr) bool { return in.Op == ir.Store }) {
			renameIn(b, exported)
		}
	})
}

func renameIn(b *ir.Body, exported map[*ir.Var]bool) {
	// latest has, for each variable that may be renamed, its latest use.
	latest, names := map[*ir.Var]*ir.Instr{}, cloner{}
	seen := map[*ir.Var]bool{}
	var out []*ir.Instr
	for _, in := range b.Instrs {
		// The old value must end with a Load, which can give it up.
		if v := in.Var; in.Op == ir.Store && in.Safe && latest[v] != nil && latest[v].Op == ir.Load && !seen[v] && !exported[v] {
			names[v] = new(*v)
			in.Op, b.Vars = ir.Define, append(b.Vars, names[v])
		}
		out = append(out, in)
		if v := in.Var; in.Op == ir.Define {
			latest[v] = in
		}
		rename := func(inner *ir.Instr, isLater bool) {
			for i, f := range inner.Fields {
				seen[f.Var], inner.Fields[i].Var = true, names.use(f.Var)
			}
			if v := inner.Var; v != nil {
				if seen[v] = seen[v] || isLater; latest[v] != nil {
					latest[v] = in
				}
				inner.Var = names.use(v)
			}
		}
		(&ir.Body{Instrs: []*ir.Instr{in}}).WalkLocal(func(inner *ir.Instr) {
			rename(inner, false)
			if inner.Func != nil {
				for _, e := range inner.Func.Entries() {
					e.Body.Walk(func(inner *ir.Instr) { rename(inner, true) })
				}
			}
		})
	}
	b.Instrs = out
}
