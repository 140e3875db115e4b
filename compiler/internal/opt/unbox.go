package opt

// Short lists in Go variables. Each list whose elements are at hand is still written, as a
// List of them, and is dropped with the dead code if nothing turns out to need it whole.
//
//	                           a point                 another literal list, or record
//	in a variable or a Cases   one struct of lanes     a variable for each element
//	argument or result         one struct of lanes     whole
//	in an array                a packed row            whole
//
// point.go has what is done with the elements.

import (
	"slices"
	"strconv"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

type unboxer struct {
	*program
	index
	coder
	// parts has the elements of a temporary, and lanes the struct that has them.
	parts map[*ir.Var][]*ir.Var
	lanes map[*ir.Var]*ir.Var
	// kept has the variables that stand for a named one, or for the result of a Cases.
	kept map[*ir.Var][]*ir.Var
	// fixed marks the named variables that must be Values, and opened what is worth keeping as a record.
	fixed, opened map[*ir.Var]bool
	// signatures has the types that a direct call of an entry had, as w, x and result.
	signatures map[*ir.Entry][3]ir.Type
	// builders has the length of the points that a builder takes as numbers.
	builders map[*ir.Var]int
	// scratch has, for what a builder gives that is only read, the numbers in each element.
	scratch map[*ir.Var]int
	// loose marks the lists that are made of their parts, and not the other way round.
	loose map[*ir.Var]bool
	same  simplifier
}

func unbox(p *program) {
	u := &unboxer{
		program: p, parts: map[*ir.Var][]*ir.Var{}, lanes: map[*ir.Var]*ir.Var{}, kept: map[*ir.Var][]*ir.Var{}, fixed: map[*ir.Var]bool{},
		opened: map[*ir.Var]bool{}, signatures: map[*ir.Entry][3]ir.Type{}, builders: map[*ir.Var]int{}, same: newSimplifier(p),
		scratch: map[*ir.Var]int{}, loose: map[*ir.Var]bool{},
	}
	u.index = u.same.index
	u.survey(p)
	u.findScratch(p)
	for _, unit := range p.Units {
		u.entry(unit.Main)
	}
	u.same.substitute(p)
}

func (u *unboxer) survey(p *program) {
	// sources has what flows into a variable, so that its being opened is theirs too.
	sources := map[*ir.Var][]*ir.Var{}
	var opened []*ir.Var
	p.Walk(func(in *ir.Instr) {
		for _, f := range in.Fields {
			u.fixed[f.Var] = true
		}
		if list, _, ok := place(in); ok {
			opened = append(opened, list)
		}
		switch in.Op {
		case ir.Load, ir.Take:
			u.fixed[in.Var], sources[in.Dst] = u.fixed[in.Var] || !in.Safe, []*ir.Var{in.Var}
		case ir.Store, ir.Define:
			u.fixed[in.Var], sources[in.Var] = u.fixed[in.Var] || in.Op == ir.Store && !in.Safe, append(sources[in.Var], in.Args[0])
		case ir.Cases:
			for _, b := range in.Bodies {
				sources[in.Dst] = append(sources[in.Dst], b.Result)
			}
		}
		if h := in.Helper(); h == ir.NewBuilder {
			u.builders[in.Dst] = in.Dst.Type.Point()
		} else if h == ir.ScanLeft || h == ir.FinishScan {
			u.builders[in.Args[0]] = 0
		}
	})
	for ; len(opened) > 0; opened = opened[1:] {
		if v := opened[0]; !u.opened[v] {
			u.opened[v], opened = true, append(opened, sources[v]...)
		}
	}
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		if !e.Escapes && e.X != nil {
			types := [3]ir.Type{1: e.X.Type, 2: e.Body.Result.TypeOf()}
			if e.W != nil {
				types[0] = e.W.Type
			}
			u.signatures[e] = types
		}
	})
	// A closure may come before the variables that it uses, and in another file.
	p.EachBody(func(b *ir.Body) {
		var vars []*ir.Var
		for _, v := range b.Vars {
			if !u.fixed[v] {
				u.kept[v] = u.carriers(v.Name, v.Type, u.opened[v])
			}
			if u.kept[v] == nil {
				vars = append(vars, v)
			}
			vars = append(vars, u.kept[v]...)
		}
		b.Vars = vars
	})
}

func lanesOf(n int) ir.Type { return ir.Type{Kinds: ir.KindLanes, Lanes: n} }

// recordLength returns the length of the lists of t, if they can be kept as their elements, or else 0.
func recordLength(t ir.Type) int {
	if n := t.Len(); n > 1 && n <= ir.MaxItems && t.Arrays.Maker != 0 && t.Point() == 0 {
		return n
	}
	return 0
}

// carriers returns new named variables for a point, or for the elements of an opened record, or else nil.
func (u *unboxer) carriers(name string, t ir.Type, opened bool) (vars []*ir.Var) {
	if n := t.Point(); n > 0 {
		return []*ir.Var{{Name: name, Named: true, Mutable: true, Type: lanesOf(n)}}
	}
	for i := 0; opened && i < recordLength(t); i++ {
		v := &ir.Var{Name: name + strconv.Itoa(i), Named: true, Mutable: true, Type: t.Arrays.Item(i)}
		if n := v.Type.Point(); n > 0 {
			v.Type = lanesOf(n)
		}
		vars = append(vars, v)
	}
	return vars
}

// assemble defines v as the list of these elements.
func (u *unboxer) assemble(v *ir.Var, parts []*ir.Var) {
	in := &ir.Instr{Op: ir.List, Dst: v, Args: slices.Clone(parts)}
	if recordLength(v.Type) > 0 && v.Type.Arrays.Maker == ir.PairMaker {
		in.Op, in.Glyph = ir.Prim, '⋈'
	}
	u.parts[v], u.loose[v] = parts, true
	u.do(in)
}

// split returns the elements of lanes, which have the types of those of t.
func (u *unboxer) split(lanes *ir.Var, t ir.Type) []*ir.Var {
	parts := make([]*ir.Var, lanes.Type.Lanes)
	for i := range parts {
		item := number
		if t.Array().Item(i).IsInteger() {
			item = t.Array().Item(i)
		}
		parts[i] = u.emit(&ir.Instr{Op: ir.Lane, N: i, Args: []*ir.Var{lanes}}, item)
	}
	return parts
}

// receive defines v from its lanes.
func (u *unboxer) receive(v, lanes *ir.Var) {
	lanes.Name, u.lanes[v] = v.Name, lanes
	u.assemble(v, u.split(lanes, v.Type))
}

// elements returns the n elements of the list v.
func (u *unboxer) elements(v *ir.Var, n int) []*ir.Var {
	t := v.TypeOf()
	switch v = u.same.resolve(v); {
	case u.parts[v] != nil:
		return u.parts[v]
	case v.Is(ir.ConstList):
		return vars(v.Const.Parts)
	case !t.May(ir.KindArray): // it cannot be reached
		return slices.Repeat([]*ir.Var{v}, n)
	case t.Elem().Is(ir.KindNumber) && n <= ir.MaxLanes:
		return u.split(u.emit(&ir.Instr{Op: ir.ReadLanes, Args: []*ir.Var{v}}, lanesOf(n)), t)
	}
	parts := make([]*ir.Var, n)
	for i := range parts {
		parts[i] = u.emit(&ir.Instr{Op: ir.Item, N: i, Args: []*ir.Var{v}}, t.Array().Item(i))
	}
	return parts
}

// as returns v in the form that a variable of type t keeps.
func (u *unboxer) as(v *ir.Var, t ir.Type) *ir.Var {
	if v = u.same.resolve(v); t.Lanes == 0 {
		return v
	} else if u.lanes[v] != nil {
		return u.lanes[v]
	}
	return u.emit(&ir.Instr{Op: ir.MakeLanes, Args: slices.Clone(u.elements(v, t.Lanes))}, t)
}

// store writes v to the variables that keep it.
func (u *unboxer) store(op ir.Op, kept []*ir.Var, v *ir.Var) {
	values := []*ir.Var{v}
	if len(kept) > 1 {
		values = u.elements(v, len(kept))
	}
	for i, to := range kept {
		u.do(&ir.Instr{Op: op, Var: to, Args: []*ir.Var{u.as(values[i], to.Type)}, Safe: true})
	}
}

// load defines v from the variables that keep it.
func (u *unboxer) load(op ir.Op, kept []*ir.Var, v *ir.Var, t ir.Type) {
	if len(kept) == 1 {
		u.receive(v, u.emit(&ir.Instr{Op: ir.Load, Var: kept[0], Safe: true}, kept[0].Type))
		return
	}
	parts := make([]*ir.Var, len(kept))
	for i, from := range kept {
		if parts[i] = (&ir.Var{Type: t.Arrays.Item(i)}); from.Type.Lanes > 0 {
			u.load(op, kept[i:i+1], parts[i], t)
		} else {
			u.do(&ir.Instr{Op: op, Dst: parts[i], Var: from, Safe: true})
		}
	}
	v.Type = t
	u.assemble(v, parts)
}

func (u *unboxer) entry(e *ir.Entry) {
	signature := u.signatures[e]
	u.body(e.Body, func() {
		for i, param := range []**ir.Var{&e.W, &e.X} {
			if n := signature[i].Point(); n > 0 {
				whole := *param
				*param = &ir.Var{Type: lanesOf(n)}
				u.receive(whole, *param)
			} else if *param != nil {
				u.read(*param)
			}
		}
	}, func() {
		if n := signature[2].Point(); n > 0 {
			e.Body.Result = u.as(e.Body.Result, lanesOf(n))
		}
	})
}

// body rewrites b, between the code that start and end write.
func (u *unboxer) body(b *ir.Body, start, end func()) {
	outer, instrs := u.out, b.Instrs
	u.out, b.Instrs = b, nil
	start()
	var closures []*ir.Instr
	for _, in := range instrs {
		if in.Func != nil {
			closures = append(closures, in)
		}
		u.instr(in)
	}
	end()
	for _, in := range closures {
		for _, e := range in.Func.Entries() {
			u.entry(e)
		}
	}
	u.out = outer
}

// read takes a point apart where it is defined, in case that is needed.
func (u *unboxer) read(v *ir.Var) {
	if n := v.Type.Point(); n > 0 {
		u.parts[v] = u.elements(v, n)
	}
}

func (u *unboxer) instr(in *ir.Instr) {
	for i, arg := range in.Args {
		in.Args[i] = u.same.resolve(arg)
	}
	switch kept := u.kept[in.Var]; {
	case kept != nil && in.Dst != nil:
		u.load(in.Op, kept, in.Dst, in.Var.Type)
	case kept != nil:
		u.store(in.Op, kept, in.Args[0])
	case in.Op == ir.Cases:
		u.cases(in)
	case in.Op == ir.Loop:
		u.body(in.Bodies[0], func() {}, func() {})
		u.do(in)
	case in.Target != nil:
		u.call(in)
	case in.Op == ir.List, in.IsPrim('⋈', 2):
		u.parts[in.Dst], u.loose[in.Dst] = slices.Clone(in.Args), true
		u.do(in)
	case !u.onElements(in):
		if (in.IsPrim('⊑', 2) || in.Helper().IsUnder() && in.Glyph == '⊑') && pointOf(in.Args[0]) == 2 && u.parts[in.Args[0]] != nil {
			pair := &ir.Var{Type: in.Args[0].Type} // for indexTables
			u.assemble(pair, u.parts[in.Args[0]])
			if h := in.Helper(); h == ir.NoHelper || !in.Args[1].TypeOf().Elem().May(ir.KindArray) {
				in.Args[0] = pair
			}
		}
		if u.do(in); in.Dst != nil && in.Helper() != ir.NewBuilder {
			u.read(in.Dst)
		}
	}
}

func (u *unboxer) call(in *ir.Instr) {
	signature := u.signatures[in.Target]
	for i, t := range signature[:2] {
		in.Args[1+i] = u.as(in.Args[1+i], lanesOf(t.Point()))
	}
	if whole, n := in.Dst, signature[2].Point(); n > 0 {
		u.receive(whole, u.emit(in, lanesOf(n)))
	} else {
		u.do(in)
		u.read(whole)
	}
}

func (u *unboxer) cases(in *ir.Instr) {
	whole := in.Dst
	var kept []*ir.Var
	n := whole.Type.Point()
	if n == 0 {
		kept = u.carriers("result", whole.Type, u.opened[whole])
	}
	u.out.Vars = append(u.out.Vars, kept...)
	for _, b := range in.Bodies {
		u.body(b, func() {}, func() {
			if b.Result = u.as(b.Result, lanesOf(n)); kept != nil {
				u.store(ir.Define, kept, b.Result)
				b.Result = ir.Number(0)
			}
		})
	}
	switch {
	case n > 0:
		u.receive(whole, u.emit(in, lanesOf(n)))
	case kept != nil:
		u.emit(in, boolean)
		u.load(ir.Take, kept, whole, whole.Type)
	default:
		u.do(in)
	}
}
