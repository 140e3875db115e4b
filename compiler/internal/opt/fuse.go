package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

// maxChain is the most steps, and the most leaves, that package fuse takes.
const maxChain = 16

// fuse gathers each tree of element-wise primitives, with the fold, scan or filter
// that ends it, into one instruction. On numbers that is one check for the whole
// tree, and on arrays it needs no temporaries. A step is delayed only past
// instructions that cannot fail, so errors come in the same order.
func fuse(p *program) {
	x := fuser{newIndex(p.Program), map[*ir.Instr]bool{}, map[*ir.Instr][]*ir.Instr{}}
	for _, u := range p.Units {
		x.body(u.Main.Body, false)
	}
}

type fuser struct {
	index
	absorbed map[*ir.Instr]bool
	// originals has what each Fuse stands for.
	originals map[*ir.Instr][]*ir.Instr
}

// isSmall reports whether b is short enough for more code to make it faster.
func isSmall(b *ir.Body) bool {
	size := 0
	b.WalkLocal(func(*ir.Instr) { size++ })
	return size < 300
}

// maxFused is the length from which a function is taken to be for short arrays, on which separate calls are quicker.
const maxFused = 700

// entry fuses a function's chains, or only those in its loops if it is long.
func (x fuser) entry(b *ir.Body) {
	size := 0
	b.WalkLocal(func(*ir.Instr) { size++ })
	if size < maxFused {
		x.body(b, isSmall(b))
	} else {
		x.loops(b)
	}
}

func (x fuser) loops(b *ir.Body) {
	for _, in := range b.Instrs {
		for _, inner := range in.Bodies {
			if in.Op == ir.Loop {
				x.body(inner, isSmall(inner))
			} else {
				x.loops(inner)
			}
		}
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				x.entry(e.Body)
			}
		}
	}
}

// body fuses b's chains. hot means that it is small and may run many times.
func (x fuser) body(b *ir.Body, hot bool) {
	for i, root := range slices.Backward(b.Instrs) {
		if !x.absorbed[root] {
			x.fuseAt(b.Instrs[:i], root)
		}
	}
	var out []*ir.Instr
	for _, in := range b.Instrs {
		for _, inner := range in.Bodies {
			x.body(inner, hot || in.Op == ir.Loop && isSmall(inner))
		}
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				x.entry(e.Body)
			}
		}
		if hot && in.Op == ir.Fuse {
			out = append(out, x.bySize(in)...)
		} else if !x.absorbed[in] {
			out = append(out, in)
		}
	}
	b.Instrs = out
}

// bySize returns code that makes the separate calls if a leaf has a size at which they
// are quicker. It has to be one that is known to be an array, or the calls would each check for numbers.
func (x fuser) bySize(fused *ir.Instr) []*ir.Instr {
	i := slices.IndexFunc(fused.Args, func(v *ir.Var) bool { return v.Const == nil && v.Type.Is(ir.KindArray) })
	if i < 0 {
		return []*ir.Instr{fused}
	}
	medium := &ir.Instr{Op: ir.Run, N: int(ir.IsMedium), Args: fused.Args[i : i+1 : i+1], Dst: &ir.Var{Type: boolean}}
	calls := append([]*ir.Instr{{Op: ir.Guard, Args: []*ir.Var{medium.Dst}}}, x.originals[fused]...)
	last, result := calls[len(calls)-1], fused.Dst
	last.Dst, fused.Dst = &ir.Var{Type: result.Type}, &ir.Var{Type: result.Type}
	return []*ir.Instr{medium, {Op: ir.Cases, Dst: result, Site: fused.Site, Bodies: []*ir.Body{
		{Instrs: calls, Result: last.Dst}, {Instrs: []*ir.Instr{fused}, Result: fused.Dst},
	}}}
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
		return map[rune]rune{'»': catalog.NudgeCells, '«': catalog.NudgeBackCells}[in.Args[0].Glyph()]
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
		if p := catalog.Lookup(root.Args[0].Glyph()); p != nil && p.Dyadic.Pervasive() {
			end := map[rune]ir.End{'´': ir.EndFold, '`': ir.EndScan}[root.Glyph]
			return &ir.Chain{End: end, EndGlyph: p.Glyph}, root.Args[2]
		}
	}
	return nil, nil
}

// isLikelyAtom reports whether v is an atom, a fold's result, or arithmetic on such
// values. That is better done apart from arithmetic on arrays, where it has code in line.
func (x fuser) isLikelyAtom(v *ir.Var, budget int) bool {
	for todo := []*ir.Var{v}; len(todo) > 0; todo, budget = todo[1:], budget-1 {
		switch def := x.def[todo[0]]; {
		case !todo[0].TypeOf().May(ir.KindArray):
		case def == nil || budget == 0:
			return false
		case def.Op == ir.Derived && def.Glyph == '´', def.Op == ir.Fuse && def.Chain.End == ir.EndFold:
		case def.IsPervasive(), def.Op == ir.Fuse && def.Chain.End == ir.EndArray:
			todo = append(todo, def.Args...)
		default:
			return false
		}
	}
	return true
}

func (x fuser) fuseAt(before []*ir.Instr, root *ir.Instr) {
	var steps []*ir.Instr
	chain, input := ending(root)
	wanted, result := []*ir.Var{input}, input
	if chain == nil {
		if !isStep(root) {
			return
		}
		chain, steps, wanted, result = &ir.Chain{}, []*ir.Instr{root}, slices.Clone(root.Args), root.Dst
	}
	for _, in := range slices.Backward(before[max(0, len(before)-8*maxChain):]) {
		joins := len(steps) < maxChain-2 && in.Site.IsPlaced() == root.Site.IsPlaced() && !x.absorbed[in] && in.Dst != nil && x.uses[in.Dst] == 1 && slices.Contains(wanted, in.Dst)
		if joins && isStep(in) && (chain.End != ir.EndArray && in.Dst == input || !x.isLikelyAtom(in.Dst, maxChain) || x.isLikelyAtom(result, maxChain)) {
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
		x.absorbed[in] = in != root
	}
	unfused := *root
	x.originals[root] = append(slices.DeleteFunc(steps, func(in *ir.Instr) bool { return in == root }), &unfused)
	if chain.End == ir.EndFilter {
		leaves = append(leaves, root.Args[1])
	}
	*root = ir.Instr{Op: ir.Fuse, Dst: root.Dst, Args: leaves, Chain: chain, Site: root.Site}
}
