package opt

// A variable's own hold on an array stops it from being changed in place. Where the
// variable is about to be overwritten, this pass gets rid of that hold in one of two ways.
//
//	a↩a∾v, a↩n↓a, a↩v⌾(i⊸⊑)a   an Update: these fail before they change anything
//	anything else               a Take, if nothing can look at the variable meanwhile

import "github.com/bqnc/bqnc/compiler/internal/ir"

type updater struct {
	index
	*sight
	entry *ir.Entry
}

func updateInPlace(p *program) {
	u := &updater{index: newIndex(p.Program), sight: newSight(p)}
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		u.entry = e
		u.body(e.Body)
	})
}

// access is the latest use of a variable in a body.
type access struct {
	load *ir.Instr // nil unless it is a Load directly in the body
	// How many instructions there are up to it, and how many tests.
	instrs, tests int
}

func (u *updater) body(b *ir.Body) {
	last := map[*ir.Var]access{}
	extracts := map[*ir.Var]*ir.Instr{}
	tests := 0
	out := make([]*ir.Instr, 0, len(b.Instrs))
	for _, in := range b.Instrs {
		if in.Op == ir.Store && in.Var.Type.May(ir.KindArray) {
			before := last[in.Var]
			canTake := before.load != nil && before.tests == tests && !u.mayLook(in.Var, u.entry, out[before.instrs:])
			if n := len(out); n > 0 && u.isUpdate(out[n-1], in, canTake) {
				u.appendOne(out[n-1])
				out = append(out[:n-1], toUpdate(out[n-1], in)...)
				last[in.Var] = access{out[len(out)-1], len(out), tests}
				continue
			}
			if canTake {
				before.load.Op = ir.Take
			}
		}
		out = append(out, in)
		u.detach(in, extracts)
		for _, inner := range in.Bodies {
			u.body(inner)
		}
		if in.IsTest() || in.Op == ir.While {
			tests++
		}
		(&ir.Body{Instrs: []*ir.Instr{in}}).WalkLocal(func(inner *ir.Instr) {
			if inner.Var != nil {
				last[inner.Var] = access{}
			}
		})
		if in.Op == ir.Load {
			last[in.Var] = access{in, len(out), tests}
		}
	}
	b.Instrs = out
	for _, v := range b.Vars {
		if load := last[v].load; load != nil && v.Type.May(ir.KindArray) && !u.isShared(v) {
			load.Op = ir.Take
		}
	}
}

// isUpdate reports whether op, which comes just before a Store, changes the stored variable's array.
func (u *updater) isUpdate(op, store *ir.Instr, canTake bool) bool {
	if op.Dst != store.Args[0] {
		return false
	}
	var changed *ir.Var
	switch h := op.Helper(); {
	case op.IsPrim('∾', 2):
		changed = op.Args[0]
	case op.IsPrim('↓', 2), op.IsPrim('↑', 2), h == ir.Replace, h == ir.ReplaceAt, h == ir.Amend:
		changed = op.Args[1]
	}
	load := u.def[changed]
	if load == nil || load.Op != ir.Load || load.Var != store.Var {
		return false
	}
	// Only a Take lets an operand change the array, or a nested one, in place.
	nested := changed.Type.Elem().May(ir.KindArray) && u.uses[changed] > 1 && picks(op)
	return !canTake || !nested && !op.RunsCode()
}

// appendOne spares a join the array around a single element.
func (u *updater) appendOne(op *ir.Instr) {
	if !op.IsPrim('∾', 2) {
		return
	}
	switch wrap := u.def[op.Args[1]]; {
	case wrap.IsPrim('<', 1), wrap.IsPrim('⋈', 1):
		op.N, op.Glyph, op.Args[1] = int(ir.Append), wrap.Glyph, wrap.Args[0]
	case wrap != nil && wrap.Op == ir.List && len(wrap.Args) == 1:
		op.N, op.Glyph, op.Args[1] = int(ir.Append), '⟨', wrap.Args[0]
	}
}

// toUpdate returns the instructions that replace op and the Store of its result.
func toUpdate(op, store *ir.Instr) []*ir.Instr {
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
		if read := extracts[x]; read != nil && read.Args[0] == in.Args[0] && x.Type.Elem().May(ir.KindArray) && u.uses[x] == 2 {
			read.N = int(ir.Detach)
		}
	}
}
