package ir

import (
	"maps"
	"slices"
)

// Entries returns the entries that f has.
func (f *Func) Entries() []*Entry {
	return slices.DeleteFunc([]*Entry{f.Call, f.Monadic, f.Undo, f.SwapUndo}, func(e *Entry) bool { return e == nil })
}

// Params returns the parameters that e has.
func (e *Entry) Params() []*Var {
	return slices.DeleteFunc([]*Var{e.Self, e.W, e.X, e.Mod, e.F, e.G}, func(v *Var) bool { return v == nil })
}

// Walk visits every instruction in b, each before those in its bodies and its Func.
func (b *Body) Walk(visit func(*Instr)) {
	for _, in := range b.Instrs {
		visit(in)
		for _, body := range in.Bodies {
			body.Walk(visit)
		}
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				e.Body.Walk(visit)
			}
		}
	}
}

// WalkLocal is Walk without entering Funcs.
func (b *Body) WalkLocal(visit func(*Instr)) {
	for _, in := range b.Instrs {
		visit(in)
		for _, body := range in.Bodies {
			body.WalkLocal(visit)
		}
	}
}

// Walk visits every instruction in p.
func (p *Program) Walk(visit func(*Instr)) {
	for _, u := range p.Units {
		u.Main.Body.Walk(visit)
	}
}

// FieldNames returns, in order, the normalised name of every field that p's code reads.
func (p *Program) FieldNames() []string {
	names := make(map[string]bool)
	p.Walk(func(in *Instr) {
		if (in.Op == Get || in.Op == Item) && in.Text != "" {
			names[in.Text] = true
		}
	})
	return slices.Sorted(maps.Keys(names))
}
