package gobind

import "github.com/bqnc/bqnc/compiler/internal/ir"

// A flow tells where a lowered program makes and uses its values. A block is named by
// its Closure instruction, and nil stands for the top level of a file.
type flow struct {
	*ir.Program
	def    map[*ir.Var]*ir.Instr   // of each temporary
	uses   map[*ir.Var][]use       // of a temporary; of a named variable, its Loads and Namespaces
	writes map[*ir.Var][]*ir.Instr // the Defines and Stores of a named variable
	within map[*ir.Instr]*ir.Instr // the block that an instruction is directly in
	owner  map[*ir.Var]*ir.Instr   // the block that a named variable belongs to
}

// A use is argument index of an instruction. That is nil for the result of a body.
type use struct {
	in    *ir.Instr
	index int
}

func newFlow(p *ir.Program) *flow {
	f := &flow{p, map[*ir.Var]*ir.Instr{}, map[*ir.Var][]use{}, map[*ir.Var][]*ir.Instr{},
		map[*ir.Instr]*ir.Instr{}, map[*ir.Var]*ir.Instr{}}
	for _, unit := range p.Units {
		f.index(unit.Main.Body, nil)
	}
	return f
}

func (f *flow) index(b *ir.Body, block *ir.Instr) {
	for _, v := range b.Vars {
		f.owner[v] = block
	}
	f.uses[b.Result] = append(f.uses[b.Result], use{})
	for _, in := range b.Instrs {
		f.within[in] = block
		if in.Dst != nil {
			f.def[in.Dst] = in
		}
		for i, v := range in.Args {
			f.uses[v] = append(f.uses[v], use{in, i})
		}
		if in.Writes() {
			f.writes[in.Var] = append(f.writes[in.Var], in)
		} else if in.Var != nil {
			f.uses[in.Var] = append(f.uses[in.Var], use{in: in})
		}
		for _, field := range in.Fields {
			f.uses[field.Var] = append(f.uses[field.Var], use{in: in})
		}
		for _, body := range in.Bodies {
			f.index(body, block)
		}
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				f.index(e.Body, in)
			}
		}
	}
}

// reach returns the instructions that values are made by, with all the code of the blocks
// among them and whatever that mentions. Calling one of the values runs no other code,
// unless it is passed in, or is stored by code elsewhere.
func (f *flow) reach(values ...*ir.Var) map[*ir.Instr]bool {
	reached, seen := map[*ir.Instr]bool{}, map[*ir.Var]bool{}
	var todo []*ir.Instr
	add := func(in *ir.Instr) {
		if in != nil && !reached[in] {
			reached[in], todo = true, append(todo, in)
		}
	}
	mention := func(v *ir.Var) {
		if v != nil && !seen[v] {
			seen[v] = true
			add(f.def[v])
			for _, write := range f.writes[v] {
				add(write)
			}
		}
	}
	for _, v := range values {
		mention(v)
	}
	for len(todo) > 0 {
		in := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		mention(in.Var)
		for _, v := range in.Args {
			mention(v)
		}
		for _, field := range in.Fields {
			mention(field.Var)
		}
		if in.Unit != nil {
			mention(in.Unit.Main.Body.Result)
		}
		bodies := in.Bodies
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				bodies = append(bodies, e.Body)
			}
		}
		for _, body := range bodies {
			for _, inner := range body.Instrs {
				add(inner)
			}
		}
	}
	return reached
}

// origin returns the instruction that made v, looking through variables that never change,
// imports and plain immediate blocks. If v is a constant or a parameter, it returns that.
func (f *flow) origin(v *ir.Var) (*ir.Instr, *ir.Var) {
	for range len(f.def) { // definitions may form a cycle
		switch in := f.def[v]; {
		case in == nil:
			return nil, v
		case in.Op == ir.Load && !in.Var.Mutable && len(f.writes[in.Var]) == 1:
			v = f.writes[in.Var][0].Args[0]
		case in.Op == ir.Cases && len(in.Bodies) == 1:
			v = in.Bodies[0].Result
		case in.Op == ir.Import && in.Unit != nil:
			v = in.Unit.Main.Body.Result
		default:
			return in, v
		}
	}
	return nil, v
}

// onlyUsed reports whether allowed holds for every use of a temporary, and of each variable that it defines.
func (f *flow) onlyUsed(v *ir.Var, allowed func(use) bool) bool {
	for _, u := range f.uses[v] {
		switch {
		case u.in == nil || u.in.Op == ir.Namespace:
			return false
		case u.in.Op == ir.Define:
			if !f.onlyUsed(u.in.Var, allowed) {
				return false
			}
		case u.in.Op == ir.Load:
			if !f.onlyUsed(u.in.Dst, allowed) {
				return false
			}
		case !allowed(u):
			return false
		}
	}
	return true
}
