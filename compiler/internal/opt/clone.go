package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// cloner copies code. It maps the variables that the code defines to new ones.
type cloner map[*ir.Var]*ir.Var

// define gives the copy its own v, unless it has been given a value.
func (c cloner) define(v *ir.Var) {
	if v != nil && c[v] == nil {
		again := *v
		c[v] = &again
	}
}

func (c cloner) use(v *ir.Var) *ir.Var {
	if again := c[v]; again != nil {
		return again
	}
	return v
}

// body returns a copy of b, whose calls keep their old Targets.
func (c cloner) body(b *ir.Body) *ir.Body {
	out := &ir.Body{}
	for _, v := range b.Vars {
		c.define(v)
		out.Vars = append(out.Vars, c[v])
	}
	// A closure may use what is defined after it.
	for _, in := range b.Instrs {
		c.define(in.Dst)
	}
	for _, in := range b.Instrs {
		out.Instrs = append(out.Instrs, c.instr(in))
	}
	out.Result = c.use(b.Result)
	return out
}

func (c cloner) instr(old *ir.Instr) *ir.Instr {
	in := *old
	if in.Op == ir.Loop {
		c.define(in.Var)
	}
	in.Dst, in.Var, in.Args, in.Fields, in.Bodies = c.use(in.Dst), c.use(in.Var), slices.Clone(in.Args), slices.Clone(in.Fields), nil
	for i, arg := range in.Args {
		in.Args[i] = c.use(arg)
	}
	for i, field := range in.Fields {
		in.Fields[i].Var = c.use(field.Var)
	}
	for _, b := range old.Bodies {
		in.Bodies = append(in.Bodies, c.body(b))
	}
	if old.Func != nil {
		f := *old.Func
		f.Call, f.Monadic, f.Undo, f.SwapUndo = c.entry(f.Call), c.entry(f.Monadic), c.entry(f.Undo), c.entry(f.SwapUndo)
		in.Func = &f
	}
	return &in
}

func (c cloner) entry(old *ir.Entry) *ir.Entry {
	if old == nil {
		return nil
	}
	for _, v := range old.Params() {
		c.define(v)
	}
	return &ir.Entry{Self: c[old.Self], W: c[old.W], X: c[old.X], Mod: c[old.Mod], F: c[old.F], G: c[old.G], Body: c.body(old.Body)}
}

// sizeOf returns the number of instructions in b, with those of its Funcs.
func sizeOf(b *ir.Body) (n int) {
	b.Walk(func(*ir.Instr) { n++ })
	return n
}

// eachHotBody visits every body, each after those inside it. hot means that it may run many times.
func eachHotBody(p *program, visit func(b *ir.Body, hot bool)) {
	var walk func(b *ir.Body, hot bool)
	walk = func(b *ir.Body, hot bool) {
		for _, in := range b.Instrs {
			for _, inner := range in.Bodies {
				walk(inner, hot || in.Op == ir.Loop)
			}
			if in.Func != nil {
				for _, e := range in.Func.Entries() {
					walk(e.Body, true)
				}
			}
		}
		visit(b, hot)
	}
	for _, u := range p.Units {
		walk(u.Main.Body, false)
	}
}
