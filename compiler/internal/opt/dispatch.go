package opt

// A value that is one of a few closures, or of a few namespaces. Inference follows each
// of them, and a call or a read of a field becomes a branch for each.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// maxMakers is how many instructions may have made the objects of one type.
const maxMakers = 4

// makersOf returns the instructions that made every object of t, or nil if they are not known.
func makersOf(t ir.Type, def map[*ir.Var]*ir.Instr) (makers []*ir.Instr) {
	if t.Object == nil {
		return nil
	} else if t.Object.Op != ir.OneOf {
		return []*ir.Instr{t.Object}
	}
	for _, v := range t.Object.Args {
		if def[v] != nil { // it may have turned out to be dead
			makers = append(makers, def[v])
		}
	}
	return makers
}

func madeBy(maker *ir.Instr) ir.Type { return ir.Type{Kinds: ir.KindObject, Object: maker} }

// union returns an Object that stands for those of t and u, which is t's if that has them all. It is nil if they are too many or unlike.
func (f *inference) union(t, u ir.Type) *ir.Instr {
	makers, more := makersOf(t, f.def), makersOf(u, f.def)
	if makers == nil || more == nil || makers[0].Op != more[0].Op {
		return nil
	}
	more = slices.DeleteFunc(more, func(in *ir.Instr) bool { return slices.Contains(makers, in) })
	if len(more) == 0 {
		return t.Object
	} else if len(makers)+len(more) > maxMakers {
		return nil
	}
	set := &ir.Instr{Op: ir.OneOf}
	for _, maker := range append(makers, more...) {
		set.Args = append(set.Args, maker.Dst)
	}
	return set
}

// targets returns the entry that a Call reaches in each closure that it may call, or nil.
func targets(call *ir.Instr, def map[*ir.Var]*ir.Instr) (entries []*ir.Entry) {
	if !call.Args[0].Type.Is(ir.KindObject) {
		return nil
	}
	for _, maker := range makersOf(call.Args[0].Type, def) {
		if entries = append(entries, entryOf(maker, call)); entries[len(entries)-1] == nil {
			return nil
		}
	}
	return entries
}

func dispatch(p *program) {
	var sites []*ir.Instr
	p.Walk(func(in *ir.Instr) {
		if in.Op != ir.Call && in.Op != ir.Get {
			return
		}
		if t := in.Args[0].Type; t.Known(ir.OneOf) != nil {
			sites = append(sites, in)
		} else if in.Op == ir.Call && in.Target == nil && in.Args[1].TypeOf().Kinds != 0 && in.Args[2].TypeOf().Kinds != 0 {
			in.Target = target(in) // simplify may have found that only one is left
		}
	})
	if sites == nil {
		return
	}
	def := newIndex(p.Program).def
	for _, in := range sites {
		makers := makersOf(in.Args[0].Type, def)
		isFixed := func(maker *ir.Instr) bool {
			v := maker.FieldVar(in.Text)
			return v != nil && !v.Mutable && !maker.Writable
		}
		if in.Op == ir.Call && targets(in, def) == nil || in.Op == ir.Get && !slices.ContainsFunc(makers, isFixed) {
			continue
		}
		choice := ir.Instr{Op: ir.Cases, Dst: in.Dst, Site: in.Site}
		for i, maker := range makers {
			c, again := &coder{&ir.Body{}}, *in
			again.Args = slices.Clone(in.Args)
			again.Args[0] = c.run(ir.Narrow, madeBy(maker), in.Args[0])
			if i < len(makers)-1 {
				c.do(&ir.Instr{Op: ir.Guard, Args: []*ir.Var{c.run(ir.IsNarrowed, boolean, again.Args[0])}})
			}
			if in.Op == ir.Call {
				again.Target = entryOf(maker, in)
			}
			c.out.Result = c.emit(&again, in.Dst.Type)
			choice.Bodies = append(choice.Bodies, c.out)
		}
		*in = choice
	}
}
