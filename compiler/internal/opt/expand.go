package opt

// The partial evaluator. It copies each body, mapping old variables to new ones,
// and remembers which instruction made each new temporary.
//
//	expand.go    bodies, variables, tests and imports
//	known.go     what is known of a function
//	constant.go  constant folding
//	call.go      calls of primitives, trains and combinators
//	loop.go      modifiers that become loops
//	formula.go   operands that the runtime may lift
//	undo.go      Undo and Under
//	inline.go    calls of blocks
//	outline.go   tacit functions that stay values
//
// A block's own code is copied only once something is found to use its value, and
// by then everything around it has been seen.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/formula"
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// expansion is the state that all of a program's functions share.
type expansion struct {
	*program
	def       map[*ir.Var]*ir.Instr
	closures  map[*ir.Instr]*closure
	variables map[*ir.Var]*variable
	units     map[*ir.Unit]*unit
	// shared marks a function that was given a name which is read more than once.
	shared map[*ir.Var]bool
	// sharedConsts is the same for constants, apart has those that are known to be too large to copy, and written their sites.
	sharedConsts map[*ir.Const]bool
	apart        map[argumentKey]bool
	written      map[*ir.Const]*ir.Site
	// plain has what each result of asValue stands for.
	plain map[*ir.Var]*ir.Var
	// bare marks the lists that asValue leaves as they are.
	bare map[*ir.Var]bool
	// reads counts the uses of each old variable and parameter.
	reads    map[*ir.Var]int
	sizes    map[*ir.Func]int
	formulas map[*ir.Func]*formula.Term
	tooBig   map[*ir.Func]int // the budget that a copy overran
	// epoch advances at each instruction by which a closure could come to be called.
	epoch int
}

// env maps the old variables of one copy of an entry to new ones.
type env struct {
	parent *env
	vars   map[*ir.Var]*ir.Var
	// caller is the call that this copy replaces, or nil.
	caller *ir.Site
}

func (s *env) lookup(old *ir.Var) *ir.Var {
	if old.Const != nil {
		return old
	}
	for s.vars[old] == nil {
		s = s.parent
	}
	return s.vars[old]
}

func (s *env) site(old *ir.Site) *ir.Site {
	if old == nil || s.caller == nil {
		return old
	}
	return &ir.Site{Span: old.Span, Caller: s.caller, Part: old.Part}
}

// variable is what is known of a new named variable.
type variable struct {
	owner *expander
	value *ir.Var // its first value, once its definition has been seen
	epoch int     // when that was
}

// unit is a file's expansion.
type unit struct {
	main   *ir.Entry
	result *ir.Var // nil until it is complete
	// opaque means that some importer takes the result from the runtime.
	opaque bool
	source *core.Source
	// start writes the code that comes before the file's own, and values has the constants that it has made.
	start  *expander
	values map[*ir.Const]*ir.Var
}

// expander writes the code of one entry.
type expander struct {
	*expansion
	home    *unit    // the file that the code is in
	closure *closure // whose entry this is; nil for a unit's
	out     *ir.Body
	dead    bool // the rest of out cannot run
	hot     bool // out may run many times
	caught  bool // code may go on after an error here
	size    int  // instructions written
	splits  int  // enclosing entries whose code is written twice
	inlining
}

func expand(p *program) {
	x := &expansion{
		program: p, def: map[*ir.Var]*ir.Instr{}, closures: map[*ir.Instr]*closure{},
		variables: map[*ir.Var]*variable{}, units: map[*ir.Unit]*unit{}, shared: map[*ir.Var]bool{},
		reads: newIndex(p.Program).uses, sizes: map[*ir.Func]int{}, tooBig: map[*ir.Func]int{},
		sharedConsts: map[*ir.Const]bool{}, apart: map[argumentKey]bool{}, written: map[*ir.Const]*ir.Site{},
		plain: map[*ir.Var]*ir.Var{}, bare: map[*ir.Var]bool{}, formulas: map[*ir.Func]*formula.Term{},
	}
	p.Walk(func(in *ir.Instr) {
		if in.Op == ir.Load {
			x.reads[in.Var]++
		}
		for _, f := range in.Fields {
			x.reads[f.Var] += 2
		}
	})
	for _, u := range p.Units {
		x.unit(u)
	}
	for i, u := range p.Units {
		state := x.units[u]
		u.Main = state.main
		needed := !u.Once || state.opaque || i == 0 && p.Library || i > 0 && p.evaluates
		if result := &u.Main.Body.Result; !needed && (*result).Const == nil {
			*result = ir.Number(0)
		}
	}
	m := newMarker(p.Program)
	m.finish = func(in *ir.Instr) {
		start := x.closures[in].owner.home.start.out
		known := len(start.Instrs)
		x.finish(in)
		m.note(&ir.Body{Instrs: start.Instrs[known:]})
	}
	for _, u := range p.Units {
		m.note(x.units[u].start.out)
	}
	m.mark()
	for _, u := range p.Units {
		u.Main.Body.Instrs = append(x.units[u].start.out.Instrs, u.Main.Body.Instrs...)
	}
	p.EachBody(m.sweep)
}

// unit expands a file, unless that has begun.
func (x *expansion) unit(u *ir.Unit) *unit {
	if x.units[u] == nil {
		state := &unit{main: &ir.Entry{X: &ir.Var{Name: "file"}}, source: u.Source, values: map[*ir.Const]*ir.Var{}}
		state.start = &expander{expansion: x, home: state, out: &ir.Body{}}
		x.units[u] = state
		e := &expander{expansion: x, home: state, caught: x.catches && (x.Library || u != x.Units[0]), inlining: inlining{stopAt: 10 * maxFunction}}
		s := &env{vars: map[*ir.Var]*ir.Var{u.Main.X: state.main.X}}
		state.main.Body = e.body(func() *ir.Var { return e.copy(u.Main.Body, s) })
		state.result = state.main.Body.Result
	}
	return x.units[u]
}

// body returns a new body with the code that fill writes.
func (e *expander) body(fill func() *ir.Var) *ir.Body {
	outer, dead, b := e.out, e.dead, &ir.Body{}
	e.out = b
	b.Result = e.asValue(fill())
	if e.dead && b.Result != nil {
		b.Result = ir.Number(0)
	}
	e.out, e.dead = outer, dead
	return b
}

// do writes an instruction.
func (e *expander) do(in *ir.Instr) {
	if e.dead {
		return
	}
	if e.passOn(in); e.mayExpose(in) {
		e.epoch++
	}
	e.need(in)
	e.size++
	e.out.Instrs = append(e.out.Instrs, in)
}

// mayExpose reports whether a closure could be called because of in, before the definitions that follow it have run.
func (e *expander) mayExpose(in *ir.Instr) bool {
	switch {
	case in.Op == ir.Define || in.IsPure():
		return false
	case in.Op == ir.Store || in.Op == ir.Run || in.IsTest() || in.RunsCode():
		return true
	}
	return e.caught
}

// emit writes an instruction, and returns its result.
func (e *expander) emit(in *ir.Instr) *ir.Var {
	if e.dead {
		return ir.Number(0)
	}
	in.Dst = &ir.Var{}
	e.def[in.Dst] = in
	e.do(in)
	return in.Dst
}

// fail writes a test or check that is known to fail.
func (e *expander) fail(in *ir.Instr) {
	e.do(in)
	e.dead = true
}

func (e *expander) declare(name string, mutable bool) *ir.Var {
	v := &ir.Var{Name: name, Named: true, Mutable: mutable}
	e.out.Vars = append(e.out.Vars, v)
	e.variables[v] = &variable{owner: e}
	return v
}

// copy writes b's code and variables into the current body, and returns its result.
func (e *expander) copy(b *ir.Body, s *env) *ir.Var {
	for _, v := range b.Vars {
		s.vars[v] = e.declare(v.Name, v.Mutable)
	}
	for _, old := range b.Instrs {
		if e.dead {
			return ir.Number(0)
		}
		in := *old
		in.Dst, in.Site, in.Args = nil, s.site(old.Site), make([]*ir.Var, len(old.Args))
		for i, arg := range old.Args {
			in.Args[i] = s.lookup(arg)
		}
		if old.Var != nil {
			in.Var = s.lookup(old.Var)
		}
		if result := e.instr(&in, old, s); old.Dst != nil {
			s.vars[old.Dst] = result
		}
	}
	return s.lookup(b.Result)
}

// instr writes what in, a copy of old, comes to.
func (e *expander) instr(in, old *ir.Instr, s *env) *ir.Var {
	switch in.Op {
	case ir.Load:
		return e.load(in)
	case ir.Define:
		e.define(in, e.reads[old.Var] > 1)
	case ir.Store:
		in.Safe = e.isDefined(in.Var)
		e.do(in)
	case ir.Call:
		return e.call(in.Args[0], in.Args[1], in.Args[2], in.Site)
	case ir.Apply:
		return e.apply(in)
	case ir.Train:
		return e.constructor(in, ir.ConstTrain)
	case ir.List:
		return e.constructor(in, ir.ConstList)
	case ir.Closure:
		return e.newClosure(in, s)
	case ir.Namespace:
		in.Fields = slices.Clone(in.Fields)
		for i := range in.Fields {
			in.Fields[i].Var = s.lookup(in.Fields[i].Var)
		}
		return e.emit(in)
	case ir.Get:
		return e.field(in)
	case ir.Cases:
		fills := make([]func() *ir.Var, len(in.Bodies))
		for i, b := range in.Bodies {
			fills[i] = func() *ir.Var { return e.copy(b, s) }
		}
		return e.cases(in, fills...)
	case ir.Item:
		if items, ok := e.items(in.Args[0]); ok {
			return items[in.N]
		}
		return e.field(in)
	case ir.Import:
		return e.importUnit(in)
	case ir.Cell, ir.System, ir.Go:
		return e.emit(in)
	default:
		e.test(in)
	}
	return nil
}

func (e *expander) define(in *ir.Instr, shared bool) {
	value := in.Args[0]
	e.do(in)
	if block := e.blockOf(in.Args[0]); block != nil && block.Name == "" {
		block.Name, e.closures[e.def[block]].source.Name = in.Var.Name, in.Var.Name
	}
	if value.Const == nil {
		value = in.Args[0]
	}
	v := e.variables[in.Var]
	v.value, v.epoch = value, e.epoch
	if value.Const == nil && value.Name == "" {
		value.Name = in.Var.Name
	}
	if shared {
		e.share(value)
	}
}

// isDefined reports whether the definition of a named variable must have run by now.
func (e *expander) isDefined(named *ir.Var) bool {
	v := e.variables[named]
	if v.value == nil {
		return false
	}
	for at := e; at != v.owner && at.closure != nil; at = at.closure.owner {
		if at.closure.owner == v.owner {
			return v.epoch <= at.closure.epoch
		}
	}
	return true
}

func (e *expander) load(in *ir.Instr) *ir.Var {
	in.Safe = e.isDefined(in.Var)
	first := e.variables[in.Var].value
	if in.Var.Mutable || first == nil {
		loaded := e.emit(in)
		loaded.MaybeNothing = first != nil && (first.MaybeNothing || first.Is(ir.ConstNothing))
		return loaded
	}
	if !in.Safe {
		e.emit(in)
	}
	return first
}

// field writes a Get or an Item, which reads a variable if the namespace is known.
func (e *expander) field(in *ir.Instr) *ir.Var {
	if ns := e.def[in.Args[0]]; ns != nil && ns.Op == ir.Namespace {
		if v := ns.FieldVar(in.Text); v != nil {
			if !v.Mutable && e.variables[v].value != nil {
				return e.variables[v].value
			}
			return e.emit(&ir.Instr{Op: ir.Load, Var: v, Site: in.Site, Safe: !ns.Writable})
		}
	}
	return e.emit(in)
}

// cases writes in, a Cases, with a body from each fill. It drops those that cannot be
// reached, and writes the first in place if that must be the one.
func (e *expander) cases(in *ir.Instr, fills ...func() *ir.Var) *ir.Var {
	in.Bodies = nil
	for _, fill := range fills {
		dead := false
		b := e.body(func() *ir.Var {
			result := fill()
			dead = e.dead
			return result
		})
		test := slices.IndexFunc(b.Instrs, (*ir.Instr).IsTest)
		if test < 0 && len(in.Bodies) == 0 {
			e.out.Vars, e.out.Instrs = append(e.out.Vars, b.Vars...), append(e.out.Instrs, b.Instrs...)
			e.dead = dead
			return b.Result
		}
		if failsAtOnce(b) {
			continue
		}
		if in.Bodies = append(in.Bodies, b); test < 0 {
			break
		}
	}
	result := e.emit(in)
	e.dead = e.dead || len(in.Bodies) == 0
	return result
}

func hasEffect(in *ir.Instr) bool { return in.Op != ir.Define && !in.IsPure() }

// never is a test that always fails.
func never() *ir.Instr { return &ir.Instr{Op: ir.Guard, Args: []*ir.Var{ir.Number(0)}} }

func isNever(in *ir.Instr) bool {
	return in.Op == ir.Guard && in.Args[0].Is(ir.ConstNumber) && in.Args[0].Const.Num == 0
}

// test writes a test or a Need, unless its outcome is known.
func (e *expander) test(in *ir.Instr) {
	passes, known := e.outcome(in)
	switch {
	case known && passes:
	case known && in.IsTest():
		e.fail(never())
	case known:
		e.fail(in)
	default:
		e.do(in)
	}
}

func (e *expander) outcome(in *ir.Instr) (passes, known bool) {
	v := in.Args[0]
	switch in.Op {
	case ir.IfMonadic:
		return v.Is(ir.ConstNothing), !v.MaybeNothing
	case ir.IfDyadic, ir.Need:
		return !v.Is(ir.ConstNothing), !v.MaybeNothing
	case ir.Guard:
		return v.Const != nil && v.Const.Num == 1, v.Const != nil && v.TypeOf().Is(ir.KindBool)
	case ir.IfMatch:
		if v.Const != nil && v.TypeOf().Is(ir.KindAtom) {
			c := in.Args[1].Const
			return c.Kind == v.Const.Kind && c.Num == v.Const.Num && c.Rune == v.Const.Rune, true
		}
	case ir.Unpack:
		if items, ok := e.items(v); ok {
			return len(items) == in.N && in.Text != ir.NamespaceOnly, true
		}
		if def := e.def[v]; def != nil && def.Op == ir.Namespace {
			return in.Text != ir.ListOnly, true
		}
	}
	return false, false
}

// importUnit writes an Import. The result of a file that runs once is as well known as it is in that file.
func (e *expander) importUnit(in *ir.Instr) *ir.Var {
	if e.dead || in.Unit == nil || !in.Unit.Once {
		return e.emit(in)
	}
	state := e.unit(in.Unit)
	result := e.emit(in)
	if state.result == nil || state.result.Is(ir.ConstNothing) {
		state.opaque = true
		return result
	}
	return state.result
}

// finish copies the code of a Closure whose value is used.
func (x *expansion) finish(in *ir.Instr) {
	c := x.closures[in]
	old := c.source
	f := &ir.Func{Name: old.Name, Span: old.Span, Class: old.Class, Immediate: old.Immediate}
	if f.Name == "" {
		f.Name = in.Dst.Name
	}
	spare := 0
	if c.spare {
		spare = 1
	}
	c.active, c.splits = true, c.owner.splits+spare
	switch left := old.Call.W; {
	case left == nil || x.reads[left] == 0:
		f.Call = x.entry(c, old.Call, nil, 0)
	case c.splits < maxSplits:
		f.Call = x.entry(c, old.Call, &ir.Var{Name: "w"}, 1)
		f.Monadic = x.entry(c, old.Call, nil, 1)
	default:
		f.Call = x.entry(c, old.Call, &ir.Var{Name: "w", MaybeNothing: true}, 0)
	}
	if old.Undo != nil {
		f.Undo = x.entry(c, old.Undo, &ir.Var{Name: "w", MaybeNothing: true}, 0)
	}
	if old.SwapUndo != nil {
		f.SwapUndo = x.entry(c, old.SwapUndo, &ir.Var{Name: "w", MaybeNothing: true}, 0)
	}
	c.active = false
	in.Func = f
}

// maxSplits bounds the nesting of blocks whose code is written twice, as for each valence, since each can double those inside it.
const maxSplits = 3

// entry copies old with w as its left parameter, or for calls that have none if w is nil.
func (x *expansion) entry(c *closure, old *ir.Entry, w *ir.Var, split int) *ir.Entry {
	entry := &ir.Entry{W: w}
	s := &env{parent: c.env, vars: map[*ir.Var]*ir.Var{old.W: ir.Nothing(), old.Self: c.value, old.Mod: c.value}}
	if w != nil {
		s.vars[old.W] = w
	}
	param := func(old *ir.Var) *ir.Var {
		if old == nil {
			return nil
		}
		s.vars[old] = &ir.Var{Name: old.Name}
		return s.vars[old]
	}
	entry.X, entry.F, entry.G = param(old.X), param(old.F), param(old.G)
	if c.source.Class != core.ClassFunction {
		entry.Self = param(old.Self)
	}
	e := &expander{expansion: x, home: c.owner.home, closure: c, hot: true, caught: x.catches, splits: c.splits + split, inlining: inlining{stopAt: maxFunction, generation: c.generation, inside: &lineage{c.source, c.madeIn}}}
	entry.Body = e.body(func() *ir.Var { return e.copy(old.Body, s) })
	return entry
}
