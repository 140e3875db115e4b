package opt

// Who can look at a variable, and when. An entry that escapes may be called by any
// code that the optimiser cannot see, and is the only kind that a ⎊ can call.

import "github.com/bqnc/bqnc/compiler/internal/ir"

// sight answers those questions for a program whose calls have their Targets.
type sight struct {
	owner   map[*ir.Var]*ir.Entry
	users   map[*ir.Var][]*ir.Entry
	callers map[*ir.Entry][]*ir.Entry
	// exported marks the fields of namespaces.
	exported map[*ir.Var]bool
	// open marks the entries that may run unseen code or read a field, and caught those whose errors may be caught.
	open, caught map[*ir.Entry]bool
	audiences    map[*ir.Var]audience
}

// audience is who can look at one variable.
type audience struct {
	// through has the entries that may when called. A call of its owner has a variable of its own.
	through map[*ir.Entry]bool
	// exposed means that unseen code may.
	exposed bool
}

func newSight(p *program) *sight {
	s := &sight{
		owner: map[*ir.Var]*ir.Entry{}, users: map[*ir.Var][]*ir.Entry{}, callers: map[*ir.Entry][]*ir.Entry{},
		exported: map[*ir.Var]bool{}, audiences: map[*ir.Var]audience{},
	}
	callees := map[*ir.Entry][]*ir.Entry{}
	var open, caught []*ir.Entry
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		if p.catches && e.Escapes && (p.Library || e != p.Units[0].Main) {
			caught = append(caught, e)
		}
		own := func(b *ir.Body) {
			for _, v := range b.Vars {
				s.owner[v] = e
			}
		}
		own(e.Body)
		e.Body.WalkLocal(func(in *ir.Instr) {
			for _, b := range in.Bodies {
				own(b)
			}
			for _, f := range in.Fields {
				s.exported[f.Var] = true
			}
			switch {
			case in.Var != nil:
				s.users[in.Var] = append(s.users[in.Var], e)
			case in.Target != nil:
				s.callers[in.Target], callees[e] = append(s.callers[in.Target], e), append(callees[e], in.Target)
			}
			if isOpen(in) {
				open = append(open, e)
			}
		})
	})
	s.open, s.caught = reachable(open, s.callers, nil), reachable(caught, callees, nil)
	return s
}

// isOpen reports whether in itself runs unseen code or reads a field.
func isOpen(in *ir.Instr) bool {
	return in.Target == nil && in.RunsCode() || in.Op == ir.Get || in.Op == ir.Item && in.Text != "" && in.Args[0].TypeOf().May(ir.KindObject)
}

// reachable returns the entries that edges lead to from some, without passing through barrier.
func reachable(from []*ir.Entry, edges map[*ir.Entry][]*ir.Entry, barrier *ir.Entry) map[*ir.Entry]bool {
	seen := map[*ir.Entry]bool{}
	for todo := append([]*ir.Entry{}, from...); len(todo) > 0; todo = todo[1:] {
		if e := todo[0]; e != barrier && !seen[e] {
			seen[e], todo = true, append(todo, edges[e]...)
		}
	}
	return seen
}

func (s *sight) audience(v *ir.Var) audience {
	found, ok := s.audiences[v]
	if !ok {
		found = audience{reachable(s.users[v], s.callers, s.owner[v]), s.exported[v]}
		for e := range found.through {
			found.exposed = found.exposed || e.Escapes
		}
		s.audiences[v] = found
	}
	return found
}

// isShared reports whether anything but its owner uses v.
func (s *sight) isShared(v *ir.Var) bool { return s.exported[v] || len(s.audience(v).through) > 0 }

// mayLook reports whether v could be looked at because e runs these instructions,
// other than by them: in a call, or after an error that they raise.
func (s *sight) mayLook(v *ir.Var, e *ir.Entry, instrs []*ir.Instr) (may bool) {
	if !s.isShared(v) {
		return false
	}
	audience := s.audience(v)
	(&ir.Body{Instrs: instrs}).WalkLocal(func(in *ir.Instr) {
		may = may || audience.through[in.Target] || audience.exposed && (isOpen(in) || s.open[in.Target] || s.caught[e] && !in.IsPure())
	})
	return may
}
