package opt

// Type inference. Every variable has one type, which starts empty and grows until
// nothing changes. A closure or namespace is followed for as long as it is one of
// a few that a variable can hold. Once it goes anywhere else it escapes: unseen
// code may call it with anything, or read its fields.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

type inference struct {
	def     map[*ir.Var]*ir.Instr
	readers map[*ir.Var][]*ir.Instr
	watches map[watch]bool
	reached map[*ir.Entry]bool
	escaped map[*ir.Instr]bool
	// leaks marks the variables whose values unseen code can get.
	leaks  map[*ir.Var]bool
	queued map[*ir.Instr]bool
	// unneeded marks the Cases whose second body has not been reached: see rareTest.
	unneeded map[*ir.Instr]bool
	todo     []*ir.Instr
}

type watch struct {
	v      *ir.Var
	reader *ir.Instr
}

func inferTypes(p *program) {
	f := &inference{
		def: newIndex(p.Program).def, readers: map[*ir.Var][]*ir.Instr{}, watches: map[watch]bool{}, reached: map[*ir.Entry]bool{},
		escaped: map[*ir.Instr]bool{}, leaks: map[*ir.Var]bool{}, queued: map[*ir.Instr]bool{}, unneeded: map[*ir.Instr]bool{},
	}
	forgetTypes(p.Program)
	for _, u := range p.Units {
		f.expose(u.Main)
	}
	for len(f.todo) > 0 {
		batch := f.todo
		f.todo = nil
		for _, in := range batch {
			delete(f.queued, in)
			f.transfer(in)
		}
	}
	// What was never reached cannot run.
	for in := range f.unneeded {
		in.Bodies = in.Bodies[:1]
	}
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		if !f.reached[e] {
			e.Body = &ir.Body{Result: ir.Number(0)}
		}
	})
}

// forgetTypes undoes an earlier inference.
func forgetTypes(p *ir.Program) {
	p.EachEntry(func(e *ir.Entry, _ *ir.Instr) {
		e.Escapes = false
		for _, v := range e.Params() {
			v.Type = ir.Type{}
		}
	})
	p.Walk(func(in *ir.Instr) {
		in.Target = nil
		for _, v := range []*ir.Var{in.Dst, in.Var} {
			if v != nil {
				v.Type = ir.Type{}
			}
		}
	})
}

func (f *inference) queue(in *ir.Instr) {
	if !f.queued[in] {
		f.queued[in] = true
		f.todo = append(f.todo, in)
	}
}

func (f *inference) reach(e *ir.Entry) {
	if f.reached[e] {
		return
	}
	f.reached[e] = true
	f.reachBody(e.Body)
}

func (f *inference) reachBody(b *ir.Body) {
	for _, in := range b.Instrs {
		f.queue(in)
		for _, arg := range in.Args {
			if arg.Const == nil {
				f.readers[arg] = append(f.readers[arg], in)
			}
		}
		bodies := in.Bodies
		if f.rareTest(in) != nil {
			bodies, f.unneeded[in] = bodies[:1], true
		}
		for _, inner := range bodies {
			f.reachBody(inner)
		}
	}
}

// rareTest returns the helper, if there is one, that must give 0 for a Cases to get past its first body.
// The other is a general form, which would spoil the types of everything in it.
func (f *inference) rareTest(in *ir.Instr) *ir.Instr {
	if in.Op != ir.Cases || len(in.Bodies) != 2 || len(in.Bodies[0].Instrs) == 0 || in.Bodies[0].Instrs[0].Op != ir.Guard {
		return nil
	}
	if test := f.def[in.Bodies[0].Instrs[0].Args[0]]; mustPass(test, ir.Type{}) {
		return test
	}
	return nil
}

// mustPass reports whether in is a helper that gives 1 for every first argument of type t.
func mustPass(in *ir.Instr, t ir.Type) bool {
	switch in.Helper() {
	case ir.IsBoolean, ir.IsForward:
		return t.Kinds.Within(ir.KindBool)
	case ir.IsOneIndex:
		return !t.May(ir.KindArray)
	case ir.IsListOf:
		return t.Kinds == 0 || t.Len() == int(in.Args[1].Const.Num)
	}
	return false
}

// read returns the type of v, which is not one of reader's arguments, and has reader run again if it grows.
func (f *inference) read(v *ir.Var, reader *ir.Instr) ir.Type {
	if v == nil {
		return ir.Type{}
	}
	if w := (watch{v, reader}); v.Const == nil && !f.watches[w] {
		f.watches[w] = true
		f.readers[v] = append(f.readers[v], reader)
	}
	return v.TypeOf()
}

func (f *inference) join(t, u ir.Type) ir.Type {
	joined := t.Join(u)
	if joined.Object = t.Object; !t.May(ir.KindObject) {
		joined.Object = u.Object
	} else if u.May(ir.KindObject) && t.Object != u.Object {
		if joined.Object = f.union(t, u); joined.Object == nil {
			f.escape(t)
			f.escape(u)
		}
	}
	return joined
}

// flow adds t to the type of v.
func (f *inference) flow(v *ir.Var, t ir.Type) {
	joined := f.join(v.Type, t)
	// Joining may have let something escape, and so have changed v.
	if joined = f.join(v.Type, joined).Cut(ir.MaxDepth); joined.Equal(v.Type) {
		return
	}
	if v.Type.Kinds != 0 && f.mayFeedItself(v) {
		joined = joined.Coarse()
	}
	v.Type = joined
	if f.leaks[v] {
		f.escape(joined)
	}
	for _, in := range f.readers[v] {
		f.queue(in)
	}
}

// mayFeedItself reports whether v is one of the kinds of variable that every cycle passes through.
func (f *inference) mayFeedItself(v *ir.Var) bool {
	def := f.def[v]
	return def == nil || def.Op == ir.Call || def.Helper() == ir.NewBuilder
}

func (f *inference) leak(v *ir.Var) {
	if v != nil && v.Const == nil && !f.leaks[v] {
		f.leaks[v] = true
		f.escape(v.Type)
	}
}

func (f *inference) escape(t ir.Type) {
	in := t.Object
	if in == nil || f.escaped[in] {
		return
	}
	f.escaped[in] = true
	if in.Op == ir.OneOf {
		for _, maker := range makersOf(t, f.def) {
			f.escape(madeBy(maker))
		}
	}
	for _, field := range in.Fields {
		f.leak(field.Var)
		if in.Writable {
			f.flow(field.Var, ir.Any)
		}
	}
	if in.Func != nil {
		for _, e := range in.Func.Entries() {
			f.expose(e)
		}
	}
}

// expose lets unseen code call e.
func (f *inference) expose(e *ir.Entry) {
	e.Escapes = true
	f.reach(e)
	for _, v := range e.Params() {
		t := ir.Any
		if v.MaybeNothing {
			t.Kinds |= ir.KindNothing
		}
		f.flow(v, t)
	}
	f.leak(e.Body.Result)
}

func (f *inference) transfer(in *ir.Instr) {
	var t ir.Type
	switch in.Op {
	case ir.Load, ir.Take:
		t = f.read(in.Var, in)
	case ir.Define, ir.Store:
		f.flow(in.Var, in.Args[0].TypeOf())
	case ir.Closure, ir.Namespace:
		t = madeBy(in)
	case ir.Cases:
		if test := f.rareTest(in); f.unneeded[in] && !mustPass(test, f.read(test.Args[0], in)) {
			delete(f.unneeded, in)
			f.reachBody(in.Bodies[1])
		}
		var whole *ir.Var
		for _, b := range in.Bodies {
			if f.def[b.Result].Helper().IsWhole() {
				whole = b.Result
			} else {
				t = f.join(t, f.read(b.Result, in))
			}
		}
		if whole != nil { // it is what the loop would give
			f.flow(whole, f.join(t, ir.Of(ir.KindNothing)))
		}
	case ir.Call:
		t = f.call(in)
	case ir.Get, ir.Item:
		t = f.field(in)
	case ir.Loop:
		if in.Var != nil {
			if n := in.Args[0].TypeOf(); n.Kinds != 0 {
				f.flow(in.Var, below(n))
			}
		}
	case ir.IfMonadic, ir.IfDyadic, ir.Need, ir.IfMatch, ir.Unpack:
	default:
		f.escapeAll(in.Args)
		t = f.result(in)
	}
	if in.Dst != nil {
		f.flow(in.Dst, t)
	}
}

func (f *inference) escapeAll(args []*ir.Var) {
	for _, arg := range args {
		f.escape(arg.Type)
	}
}

// target returns the entry that a Call reaches, given the types of its arguments, or nil.
func target(call *ir.Instr) *ir.Entry { return entryOf(call.Args[0].Type.Known(ir.Closure), call) }

// entryOf is target for a call of what an instruction made.
func entryOf(made, call *ir.Instr) *ir.Entry {
	w, x := call.Args[1].TypeOf(), call.Args[2].TypeOf()
	switch {
	case made == nil || made.Func == nil || made.Func.Class != core.ClassFunction || x.May(ir.KindNothing):
		return nil
	case made.Func.Monadic == nil || !w.May(ir.KindNothing):
		return made.Func.Call
	case w.Is(ir.KindNothing):
		return made.Func.Monadic
	}
	return nil
}

func (f *inference) call(in *ir.Instr) ir.Type {
	fn, w, x := in.Args[0].TypeOf(), in.Args[1].TypeOf(), in.Args[2].TypeOf()
	if fn.Kinds == 0 || w.Kinds == 0 || x.Kinds == 0 {
		return ir.Type{}
	}
	if entries := targets(in, f.def); entries != nil {
		var result ir.Type
		for _, e := range entries {
			f.reach(e)
			f.flow(e.X, x)
			if e.W != nil {
				f.flow(e.W, w)
			}
			result = f.join(result, f.read(e.Body.Result, in))
		}
		return result
	}
	t := fn
	if fn.May(ir.KindObject) {
		f.escapeAll(in.Args)
		t = systemResult(f.def, in.Args[0], w, x)
	}
	t.Kinds |= x.Kinds & ir.KindNothing
	return t
}

func (f *inference) field(in *ir.Instr) ir.Type {
	from := in.Args[0].TypeOf()
	makers := makersOf(from, f.def)
	if from.Is(ir.KindObject) && slices.ContainsFunc(makers, func(ns *ir.Instr) bool { return ns.FieldVar(in.Text) != nil }) {
		var t ir.Type
		for _, ns := range makers {
			t = f.join(t, f.read(ns.FieldVar(in.Text), in))
		}
		return t
	}
	if from.May(ir.KindObject) && in.Text != "" {
		f.escape(from)
		return ir.Any
	}
	return from.Array().Item(in.N)
}
