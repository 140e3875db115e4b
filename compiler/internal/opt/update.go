package opt

// A variable's own hold on an array stops it from being changed in place. Where the
// variable is about to be overwritten, this pass gets rid of that hold in one of two ways.
//
//	a↩a∾v, a↩n↓a, a↩v⌾(i⊸⊑)a   an Update: these fail before they change anything
//	anything else               a Take, if nothing can look at the variable meanwhile
//
// The exception is a F↩ x, where BQN allows looking at it to be an error.

import "github.com/bqnc/bqnc/compiler/internal/ir"

type updater struct {
	*program
	index
	// shared marks the named variables that more than one entry uses, or a namespace.
	shared map[*ir.Var]bool
	// taken marks those that may be seen while they are core.Taken.
	taken map[*ir.Var]bool
}

func updateInPlace(p *program) {
	u := &updater{p, newIndex(p.Program), map[*ir.Var]bool{}, map[*ir.Var]bool{}}
	user := map[*ir.Var]*ir.Entry{}
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		e.Body.WalkLocal(func(in *ir.Instr) {
			if in.Var != nil {
				u.shared[in.Var] = u.shared[in.Var] || user[in.Var] != nil && user[in.Var] != e
				user[in.Var] = e
			}
			for _, f := range in.Fields {
				u.shared[f.Var] = true
			}
		})
	})
	p.EachBody(u.body)
	p.Walk(func(in *ir.Instr) {
		if u.taken[in.Var] && (in.Op == ir.Load || in.Op == ir.Take) && u.def[in.Dst].Op != ir.Update {
			in.Safe = false
		}
	})
}

// access is the latest use of a variable in a body.
type access struct {
	load *ir.Instr // nil unless it is a Load directly in the body
	// How many tests, and instructions that run code, came before it.
	tests, calls int
}

func (u *updater) body(b *ir.Body) {
	last := map[*ir.Var]access{}
	extracts := map[*ir.Var]*ir.Instr{}
	var now access
	out := make([]*ir.Instr, 0, len(b.Instrs))
	for _, in := range b.Instrs {
		if in.Op == ir.Store && in.Var.Type.May(ir.KindArray) {
			if n := len(out); n > 0 && u.isUpdate(out[n-1], in) {
				out = append(out[:n-1], u.toUpdate(out[n-1], in)...)
				last[in.Var] = access{out[len(out)-1], now.tests, now.calls}
				continue
			}
			u.take(last[in.Var], now)
		}
		out = append(out, in)
		u.detach(in, extracts)

		if in.IsTest() || in.Op == ir.While {
			now.tests++
		}
		(&ir.Body{Instrs: []*ir.Instr{in}}).WalkLocal(func(inner *ir.Instr) {
			if inner.RunsCode() {
				now.calls++
			}
			if inner.Var != nil {
				last[inner.Var] = access{}
			}
		})
		if in.Op == ir.Load {
			last[in.Var] = access{in, now.tests, now.calls}
		}
	}
	b.Instrs = out
	for _, v := range b.Vars {
		if load := last[v].load; load != nil && !u.shared[v] && v.Type.May(ir.KindArray) {
			load.Op = ir.Take
		}
	}
}

// take makes the Load before a Store a Take, if it can be.
func (u *updater) take(before, now access) {
	load := before.load
	if load == nil || before.tests != now.tests {
		return
	}
	visible := u.shared[load.Var] && (u.catches || before.calls != now.calls)
	if !visible || load.Modify {
		load.Op = ir.Take
		u.taken[load.Var] = u.taken[load.Var] || visible
	}
}

// isUpdate reports whether op, which comes just before a Store, changes the stored variable's array.
func (u *updater) isUpdate(op, store *ir.Instr) bool {
	if op.Dst != store.Args[0] {
		return false
	}
	var changed *ir.Var
	switch h := op.Helper(); {
	case op.IsPrim('∾', 2):
		changed = op.Args[0]
	case op.IsPrim('↓', 2), op.IsPrim('↑', 2), h == ir.Replace, h == ir.Amend:
		changed = op.Args[1]
	}
	load := u.def[changed]
	if load == nil || load.Op != ir.Load || load.Var != store.Var {
		return false
	}
	// Only a Take lets an operand change a nested array in place.
	nested := changed.Type.Elem&ir.KindArray != 0 && u.uses[changed] > 1 && picks(op)
	canTake := load.Modify || !u.shared[load.Var] || !u.catches
	return !(canTake && nested)
}

// toUpdate returns the instructions that replace op and the Store of its result.
func (u *updater) toUpdate(op, store *ir.Instr) []*ir.Instr {
	if op.Helper() == ir.Amend && u.def[op.Args[1]].Modify {
		op.Modify, u.taken[store.Var] = true, u.taken[store.Var] || u.shared[store.Var]
	}
	read := &ir.Instr{Op: ir.Load, Dst: op.Dst, Var: store.Var, Safe: true, Site: store.Site}
	op.Op, op.Dst, op.Var = ir.Update, nil, store.Var
	return []*ir.Instr{op, read}
}

// detach makes an Extract move its element out, if the array's only other use is the Replace.
func (u *updater) detach(in *ir.Instr, extracts map[*ir.Var]*ir.Instr) {
	switch h := in.Helper(); {
	case h == ir.Extract && picks(in):
		extracts[in.Args[1]] = in
	case h == ir.Replace:
		x := in.Args[1]
		if read := extracts[x]; read != nil && read.Args[0] == in.Args[0] && x.Type.Elem&ir.KindArray != 0 && u.uses[x] == 2 {
			read.N = int(ir.Detach)
		}
	}
}
