package opt

import "github.com/bqnc/bqnc/compiler/internal/ir"

// coder writes instructions that have their types, for the passes that come after inference.
type coder struct{ out *ir.Body }

func (c *coder) do(in *ir.Instr) { c.out.Instrs = append(c.out.Instrs, in) }

func (c *coder) emit(in *ir.Instr, t ir.Type) *ir.Var {
	in.Dst = &ir.Var{Type: t}
	c.do(in)
	return in.Dst
}

func (c *coder) run(h ir.Helper, t ir.Type, args ...*ir.Var) *ir.Var {
	return c.emit(&ir.Instr{Op: ir.Run, N: int(h), Args: args}, t)
}

// scalar writes arithmetic that cannot fail.
func (c *coder) scalar(glyph rune, site *ir.Site, args ...*ir.Var) *ir.Var {
	types := make([]argument, len(args))
	for i, arg := range args {
		types[i] = argumentOf(arg)
	}
	return c.emit(&ir.Instr{Op: ir.Prim, Glyph: glyph, Args: args, Site: site}, primResult(glyph, types...))
}

// at writes a read of element i of a.
func (c *coder) at(a, i *ir.Var) *ir.Var { return c.run(ir.At, a.TypeOf().Elem(), a, i) }

// variable writes the definition of a new mutable variable.
func (c *coder) variable(name string, t ir.Type, first *ir.Var) *ir.Var {
	v := &ir.Var{Name: name, Named: true, Mutable: true, Type: t}
	c.out.Vars = append(c.out.Vars, v)
	c.do(&ir.Instr{Op: ir.Define, Var: v, Args: []*ir.Var{first}})
	return v
}

func (c *coder) get(v *ir.Var) *ir.Var {
	return c.emit(&ir.Instr{Op: ir.Load, Var: v, Safe: true}, v.Type)
}

func (c *coder) set(v, to *ir.Var) {
	c.do(&ir.Instr{Op: ir.Store, Var: v, Args: []*ir.Var{to}, Safe: true})
}

// accumulate writes acc↩v F acc for a primitive F, whose results have the type of acc.
func (c *coder) accumulate(acc *ir.Var, glyph rune, site *ir.Site, v *ir.Var) {
	result := c.scalar(glyph, site, v, c.get(acc))
	result.Type = acc.Type
	c.set(acc, result)
}

// body returns a new body with the code that fill writes.
func (c *coder) body(fill func() *ir.Var) *ir.Body {
	outer, b := c.out, &ir.Body{}
	c.out = b
	b.Result = fill()
	c.out = outer
	return b
}

// countUp writes a Loop from 0 to n-1, and returns it.
func (c *coder) countUp(n *ir.Var, step func(i *ir.Var)) *ir.Instr {
	loop := &ir.Instr{Op: ir.Loop, Args: []*ir.Var{n}, Var: &ir.Var{Name: "i", Type: below(n.TypeOf())}}
	loop.Bodies = []*ir.Body{c.body(func() *ir.Var { step(loop.Var); return nil })}
	c.do(loop)
	return loop
}

// countDown is countUp from the other end.
func (c *coder) countDown(n *ir.Var, step func(i *ir.Var)) { c.countUp(n, step).N = 1 }

// editor puts code in place of instructions anywhere in a program, and keeps track of who uses what.
type editor struct {
	simplifier
	users map[*ir.Var][]*ir.Instr
	edits map[*ir.Instr]*ir.Body
}

func newEditor(p *program) *editor {
	e := &editor{newSimplifier(p), map[*ir.Var][]*ir.Instr{}, map[*ir.Instr]*ir.Body{}}
	p.Walk(e.note)
	return e
}

func (e *editor) note(in *ir.Instr) {
	for _, arg := range in.Args {
		if arg.Const == nil {
			e.users[arg] = append(e.users[arg], in)
		}
	}
}

// usersOf returns the instructions that use v, and whether nothing else does.
func (e *editor) usersOf(v *ir.Var) (users []*ir.Instr, all bool) {
	for _, in := range e.users[v] {
		if e.edits[in] == nil {
			users = append(users, in)
		}
	}
	return users, len(users) == e.uses[v]
}

// rewrite puts what code writes in place of in. It returns what stands for in's result, or nil.
func (e *editor) rewrite(in *ir.Instr, code func(c *coder) *ir.Var) {
	c := &coder{&ir.Body{}}
	result := code(c)
	for _, arg := range in.Args {
		e.uses[arg]--
	}
	c.out.WalkLocal(func(made *ir.Instr) {
		for _, arg := range made.Args {
			e.uses[arg]++
		}
		e.note(made)
	})
	if e.edits[in] = c.out; result != nil {
		e.replace(in.Dst, result)
	}
}

// finish makes the edits.
func (e *editor) finish(p *program) {
	if len(e.edits) == 0 {
		return
	}
	var splice func(b *ir.Body, instrs []*ir.Instr)
	splice = func(b *ir.Body, instrs []*ir.Instr) {
		for _, in := range instrs {
			if edit := e.edits[in]; edit != nil {
				b.Vars = append(b.Vars, edit.Vars...)
				splice(b, edit.Instrs)
			} else {
				b.Instrs = append(b.Instrs, in)
			}
		}
	}
	p.EachBody(func(b *ir.Body) {
		instrs := b.Instrs
		b.Instrs = nil
		splice(b, instrs)
	})
	e.substitute(p)
}
