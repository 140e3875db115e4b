package ir

import "fmt"

// Check reports the first way in which p is not well formed. Tests run it after each pass.
func (p *Program) Check() error {
	c := checker{visible: map[*Var]bool{}, declared: map[*Var]bool{}}
	// A file that runs once shows its top level to every other.
	for _, u := range p.Units {
		if u.Once {
			c.show(u.Main.Body, true)
			c.visible[u.Main.X] = true
		}
	}
	for _, u := range p.Units {
		c.entry(u.Main, u.Once)
	}
	return c.err
}

type checker struct {
	// visible has what the bodies around the current one define, at any point.
	visible map[*Var]bool
	// pending has the temporaries that the current entry has yet to define.
	pending  map[*Var]bool
	declared map[*Var]bool
	err      error
}

func (c *checker) failf(in *Instr, format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
		if in != nil && in.Site.IsPlaced() {
			c.err = fmt.Errorf("%s: %s: %w", in.Site.Span, in.Op, c.err)
		}
	}
}

func (c *checker) show(b *Body, visible bool) {
	for _, v := range b.Vars {
		c.visible[v] = visible
	}
	for _, in := range b.Instrs {
		if in.Dst != nil {
			c.visible[in.Dst] = visible
		}
	}
}

func (c *checker) entry(e *Entry, stays bool) {
	outer := c.pending
	c.pending = map[*Var]bool{}
	for _, v := range e.Params() {
		c.visible[v] = true
	}
	c.body(e.Body, nil, stays)
	for _, v := range e.Params() {
		c.visible[v] = stays
	}
	c.pending = outer
}

func (c *checker) use(in *Instr, v *Var, named bool) {
	switch {
	case v.Named != named:
		c.failf(in, "%q is the wrong sort of variable", v.Name)
	case v.Const == nil && (!c.visible[v] || c.pending[v]):
		c.failf(in, "%q is used where it is not defined", v.Name)
	}
}

func (c *checker) body(b *Body, parent *Instr, stays bool) {
	c.show(b, true)
	for _, in := range b.Instrs {
		if in.Dst != nil {
			if c.declared[in.Dst] {
				c.failf(in, "%q is defined twice", in.Dst.Name)
			}
			c.declared[in.Dst], c.pending[in.Dst] = true, true
		}
	}
	for _, in := range b.Instrs {
		c.instr(in, parent)
		delete(c.pending, in.Dst)
	}
	if b.Result != nil {
		c.use(parent, b.Result, false)
	} else if n := len(b.Instrs); (parent == nil || parent.Op != Loop) && (n == 0 || b.Instrs[n-1].Op != Again) {
		c.failf(parent, "a body has no result")
	}
	c.show(b, stays)
}

func (c *checker) instr(in, parent *Instr) {
	for _, arg := range in.Args {
		c.use(in, arg, false)
	}
	for _, f := range in.Fields {
		c.use(in, f.Var, true)
	}
	switch h := in.Helper(); {
	case in.IsTest() && (parent == nil || parent.Op != Cases), in.Op == While && (parent == nil || parent.Op != Loop):
		c.failf(in, "there is nowhere to go if it fails")
	case h != NoHelper && len(in.Args) != len(h.Info().Params):
		c.failf(in, "%s has %d arguments", h, len(in.Args))
	case in.Op == Store && !in.Var.Mutable:
		c.failf(in, "%q is not mutable", in.Var.Name)
	case in.Op == Loop && in.Var != nil:
		c.visible[in.Var] = true
		defer delete(c.visible, in.Var)
	case in.Var != nil:
		c.use(in, in.Var, true)
	}
	for _, b := range in.Bodies {
		c.body(b, in, false)
	}
	if in.Func != nil {
		for _, e := range in.Func.Entries() {
			c.entry(e, false)
		}
	}
}
