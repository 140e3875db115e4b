package opt

// The numbers or points that a loop collects, where only elements are then read. They stay
// in the builder's doubles, and are never packed, given a shape or made narrower.

import "github.com/bqnc/bqnc/compiler/internal/ir"

// findScratch finds the results of loops that are numbers or points, and of which only elements are read.
func (u *unboxer) findScratch(p *program) {
	reads := map[*ir.Var]int{}
	p.Walk(func(in *ir.Instr) {
		if h := in.Helper(); h == ir.At || h == ir.Count && in.Args[0].TypeOf().Elem().Is(ir.KindNumber) {
			reads[in.Args[0]]++
		}
	})
	p.Walk(func(in *ir.Instr) {
		if !isFinish(in) || reads[in.Dst] != u.uses[in.Dst] {
			return
		}
		if b := in.Args[0]; isNumber(b) && in.Dst.Type.Elem().Is(ir.KindNumber) {
			u.scratch[in.Dst] = 1
		} else if u.builders[b] > 0 && u.builders[b] == in.Dst.Type.Elem().Point() {
			u.scratch[in.Dst] = u.builders[b]
		}
	})
}

// onScratch writes an instruction that makes or reads such a result, and reports whether in is one.
func (u *unboxer) onScratch(in *ir.Instr) bool {
	switch n := u.scratch[in.Args[0]]; {
	case u.scratch[in.Dst] > 0:
		in.N, in.Args = int(ir.Scratch), in.Args[:1]
		u.do(in)
	case n == 0 || in.Helper() != ir.At:
		return false
	case n == 1:
		in.N = int(ir.ScratchAt)
		u.do(in)
	default:
		parts := make([]*ir.Var, n)
		for j := range parts {
			parts[j] = u.run(ir.ScratchAt, number, in.Args[0], u.run(ir.TableIndex, number, in.Args[1], natural(n), natural(j)))
		}
		u.assemble(in.Dst, parts)
	}
	return true
}
