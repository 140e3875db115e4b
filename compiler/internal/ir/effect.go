package ir

import (
	"slices"

	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

// RunsCode reports whether in, leaving its Bodies aside, may run a block, which could use any variable in its sight.
func (in *Instr) RunsCode() bool {
	switch in.Op {
	case Call, Import:
		return true
	case Apply:
		return in.Args[0].Const == nil
	case Derived:
		return slices.ContainsFunc(in.Operands(), func(v *Var) bool {
			return v.Const == nil && (v.Type.May(KindObject) || in.Glyph == '◶')
		})
	case Run, Update:
		callable := func(v *Var) bool { return v.Const == nil && v.Type.May(KindObject) }
		h := in.Helper()
		return h == ResumeWhile || h.IsUnder() && callable(in.Args[0]) || h == Amend && callable(in.Args[2])
	}
	return false
}

// Operands returns those of a Derived.
func (in *Instr) Operands() []*Var { return in.Args[:len(in.Args)-2] }

// Writes reports whether in changes the named variable in.Var.
func (in *Instr) Writes() bool {
	return in.Op == Define || in.Op == Store || in.Op == Take || in.Op == Update
}

// Valence returns the case of a primitive that a Prim calls.
func (in *Instr) Valence() catalog.Valence {
	p := catalog.Lookup(in.Glyph)
	if len(in.Args) == 1 {
		return p.Monadic
	}
	return p.Dyadic
}

// IsPrim reports whether in calls this primitive function with this many arguments.
func (in *Instr) IsPrim(glyph rune, args int) bool {
	return in != nil && in.Op == Prim && in.Glyph == glyph && len(in.Args) == args
}

// IsPervasive reports whether in calls an element-wise primitive.
func (in *Instr) IsPervasive() bool { return in != nil && in.Op == Prim && in.Valence().Pervasive() }

// IsScalar reports whether in is arithmetic on numbers, which cannot fail.
func (in *Instr) IsScalar() bool {
	return in.IsPervasive() && !slices.ContainsFunc(in.Args, func(v *Var) bool { return !v.TypeOf().Is(KindNumber) })
}

// IsPure reports whether in has no effect but to give its result. It cannot fail, except for lack of memory.
func (in *Instr) IsPure() bool {
	switch in.Op {
	case List, Closure, Namespace, Train, Cell, Go, MakeLanes, Lane, ReadLanes:
		return true
	case Load, Take:
		return in.Safe
	case Apply:
		p := catalog.Lookup(in.Args[0].Glyph())
		return in.Safe || p != nil && int(p.Role) == len(in.Args)-1
	case System:
		return in.Text == "while"
	case Item:
		return in.Text == ""
	case Run:
		return in.Dst != nil && in.Helper().Info().Pure
	case Prim:
		if x := in.Args[0]; in.IsPrim('↕', 1) && x.Is(ConstNumber) {
			return x.Const.Num == float64(uint32(x.Const.Num))
		}
		return in.IsScalar() || in.Glyph == '⋈' || len(in.Args) == 1 && slices.Contains([]rune("≠=≢<⥊⍉"), in.Glyph)
	}
	return false
}

// Uses calls visit for each constant and temporary that b's own instructions and result use, and lets it replace them.
func (b *Body) Uses(visit func(**Var)) {
	for _, in := range b.Instrs {
		for i := range in.Args {
			visit(&in.Args[i])
		}
	}
	if b.Result != nil {
		visit(&b.Result)
	}
}

// EachBody visits b and every body inside it, in Funcs too, each before those inside it.
func (b *Body) EachBody(visit func(*Body)) {
	visit(b)
	for _, in := range b.Instrs {
		for _, body := range in.Bodies {
			body.EachBody(visit)
		}
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				e.Body.EachBody(visit)
			}
		}
	}
}

// EachBody visits every body in p.
func (p *Program) EachBody(visit func(*Body)) {
	for _, u := range p.Units {
		u.Main.Body.EachBody(visit)
	}
}

// EachEntry visits every entry in p. closure is the instruction that makes its Func, or nil for a unit's Main.
func (p *Program) EachEntry(visit func(e *Entry, closure *Instr)) {
	for _, u := range p.Units {
		visit(u.Main, nil)
	}
	p.Walk(func(in *Instr) {
		if in.Func != nil {
			for _, e := range in.Func.Entries() {
				visit(e, in)
			}
		}
	})
}

// FieldVar returns the variable that a Namespace has for a normalised name, or nil.
func (in *Instr) FieldVar(name string) *Var {
	for _, f := range in.Fields {
		if f.Name == name {
			return f.Var
		}
	}
	return nil
}
