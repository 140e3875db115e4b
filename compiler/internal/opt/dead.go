package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// removeDeadCode drops what has no effect and is not used, such as the result of an Each that is run for its effects.
func removeDeadCode(p *program) {
	m := newMarker(p.Program)
	m.mark()
	p.EachBody(m.sweep)
}

// marker finds what is live, starting from the instructions that have effects.
type marker struct {
	live map[*ir.Instr]bool
	used map[*ir.Var]bool
	// needs has, for a variable, what must stay if it is used: its definition, and whatever adds to it.
	needs map[*ir.Var][]*ir.Instr
	todo  []*ir.Instr
	// finish, if not nil, supplies the Func of a Closure that turns out to be live.
	finish func(*ir.Instr)
}

func newMarker(p *ir.Program) *marker {
	n := countInstrs(p)
	m := &marker{live: make(map[*ir.Instr]bool, n), used: make(map[*ir.Var]bool, n), needs: make(map[*ir.Var][]*ir.Instr, n/2)}
	for _, u := range p.Units {
		m.note(u.Main.Body)
	}
	return m
}

func (m *marker) mark() {
	for len(m.todo) > 0 {
		in := m.todo[len(m.todo)-1]
		m.todo = m.todo[:len(m.todo)-1]
		m.visit(in)
	}
}

// note takes in the body of an entry that may run.
func (m *marker) note(b *ir.Body) {
	b.WalkLocal(func(in *ir.Instr) {
		switch {
		case in.Op == ir.Define, in.Op == ir.Store && in.Safe:
			m.keepFor(in.Var, in)
		case in.Op == ir.Run && in.Dst == nil:
			m.keepFor(in.Args[0], in)
		case in.IsPure():
			m.keepFor(in.Dst, in)
		default:
			m.keep(in)
			if in.Op == ir.Cases {
				m.needs[in.Dst] = []*ir.Instr{in}
			}
		}
	})
	m.use(b.Result)
}

func (m *marker) keepFor(v *ir.Var, in *ir.Instr) {
	if m.used[v] {
		m.keep(in)
	} else {
		m.needs[v] = append(m.needs[v], in)
	}
}

func (m *marker) keep(in *ir.Instr) {
	if !m.live[in] {
		m.live[in] = true
		m.todo = append(m.todo, in)
	}
}

func (m *marker) use(v *ir.Var) {
	if v == nil || v.Const != nil || m.used[v] {
		return
	}
	m.used[v] = true
	for _, in := range m.needs[v] {
		if in.Op == ir.Cases {
			m.todo = append(m.todo, in)
		}
		m.keep(in)
	}
}

func (m *marker) visit(in *ir.Instr) {
	for _, arg := range in.Args {
		m.use(arg)
	}
	for _, f := range in.Fields {
		m.use(f.Var)
	}
	m.use(in.Var)
	switch in.Op {
	case ir.Cases:
		if m.used[in.Dst] {
			for _, b := range in.Bodies {
				m.use(b.Result)
			}
		}
	case ir.Closure:
		if m.finish != nil {
			m.finish(in)
		}
		for _, e := range in.Func.Entries() {
			m.note(e.Body)
		}
	}
}

func (m *marker) sweep(b *ir.Body) {
	b.Vars = slices.DeleteFunc(b.Vars, func(v *ir.Var) bool { return !m.used[v] })
	b.Instrs = slices.DeleteFunc(b.Instrs, func(in *ir.Instr) bool { return !m.live[in] })
	for _, in := range b.Instrs {
		if in.Op == ir.Cases && !m.used[in.Dst] {
			for _, body := range in.Bodies {
				if body.Result != nil {
					body.Result = ir.Number(0)
				}
			}
		}
	}
}
