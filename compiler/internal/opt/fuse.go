package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive"
)

// maxChain is the most steps, and the most leaves, that package fuse takes.
const maxChain = 16

// fuse gathers each tree of element-wise primitives, with the fold, scan or filter
// that ends it, into one instruction. On numbers that is one check for the whole
// tree, and on arrays it needs no temporaries. A step is delayed only past
// instructions that cannot fail, so errors come in the same order.
func fuse(p *program) {
	x := newIndex(p.Program)
	p.EachBody(func(b *ir.Body) {
		absorbed := map[*ir.Instr]bool{}
		for i, root := range slices.Backward(b.Instrs) {
			if !absorbed[root] {
				x.fuseAt(b.Instrs[:i], root, absorbed)
			}
		}
		b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool { return absorbed[in] })
	})
}

// isStep reports whether in is element-wise, and is not better left as code on atoms.
func isStep(in *ir.Instr) bool {
	return in.IsPervasive() && in.Dst.Type.May(ir.KindArray) &&
		!slices.ContainsFunc(in.Args, func(v *ir.Var) bool { return v.TypeOf().Is(ir.KindChar) && !in.Dst.Type.Is(ir.KindArray) })
}

// nudge returns the step for an instruction that is », «, »˘ or «˘, or else 0.
// A chain can read the operand at an offset, as long as that is a leaf.
func nudge(in *ir.Instr) rune {
	switch {
	case in.IsPrim('»', 1) || in.IsPrim('«', 1):
		return in.Glyph
	case in.Op == ir.Derived && in.Glyph == '˘' && in.Args[1].Is(ir.ConstNothing):
		return map[rune]rune{'»': primitive.NudgeCells, '«': primitive.NudgeBackCells}[in.Args[0].Glyph()]
	}
	return 0
}

// ending returns the chain that root would end, with no steps yet, and the value that they must give.
func ending(root *ir.Instr) (*ir.Chain, *ir.Var) {
	switch {
	case root.IsPrim('/', 1):
		return &ir.Chain{End: ir.EndIndices}, root.Args[0]
	case root.IsPrim('/', 2):
		return &ir.Chain{End: ir.EndFilter}, root.Args[0]
	case root.Op == ir.Derived && among(root.Glyph, "´`") && root.Args[1].Is(ir.ConstNothing):
		if p := primitive.Lookup(root.Args[0].Glyph()); p != nil && p.Dyadic.Pervasive() {
			end := map[rune]ir.End{'´': ir.EndFold, '`': ir.EndScan}[root.Glyph]
			return &ir.Chain{End: end, EndGlyph: p.Glyph}, root.Args[2]
		}
	}
	return nil, nil
}

func (x index) fuseAt(before []*ir.Instr, root *ir.Instr, absorbed map[*ir.Instr]bool) {
	var steps []*ir.Instr
	chain, input := ending(root)
	wanted := []*ir.Var{input}
	if chain == nil {
		if !isStep(root) {
			return
		}
		chain, steps, wanted = &ir.Chain{}, []*ir.Instr{root}, slices.Clone(root.Args)
	}
	for _, in := range slices.Backward(before[max(0, len(before)-8*maxChain):]) {
		joins := len(steps) < maxChain-2 && !absorbed[in] && in.Dst != nil && x.uses[in.Dst] == 1 && slices.Contains(wanted, in.Dst)
		if joins && isStep(in) {
			steps, wanted = append(steps, in), append(wanted, in.Args...)
		} else if joins && len(steps) > 0 && nudge(in) != 0 {
			steps = append(steps, in)
		} else if !in.IsPure() {
			break
		}
	}
	if len(steps) == 0 || len(steps) == 1 && steps[0] == root {
		return
	}

	slices.Reverse(steps)
	var leaves []*ir.Var
	operand := func(v *ir.Var) int {
		if i := slices.IndexFunc(steps, func(in *ir.Instr) bool { return in.Dst == v }); i >= 0 {
			return -i - 1
		}
		if !slices.Contains(leaves, v) {
			leaves = append(leaves, v)
		}
		return slices.Index(leaves, v)
	}
	for _, in := range steps {
		step, args := ir.Step{Glyph: in.Glyph, Site: in.Site}, in.Args
		if glyph := nudge(in); glyph != 0 {
			step.Glyph, args = glyph, args[len(args)-1:]
		}
		for _, arg := range args {
			step.Operands = append(step.Operands, operand(arg))
		}
		chain.Steps = append(chain.Steps, step)
		absorbed[in] = in != root
	}
	if chain.End == ir.EndFilter {
		leaves = append(leaves, root.Args[1])
	}
	*root = ir.Instr{Op: ir.Fuse, Dst: root.Dst, Args: leaves, Chain: chain, Site: root.Site}
}
