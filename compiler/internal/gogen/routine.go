package gogen

import (
	"slices"
	"unsafe"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// writer writes one Go function.
type writer struct {
	*generator
	*routine
	timeline
	names *namer
	out   []jen.Code
	// ended means that out ends in a jump.
	ended bool
	place *place

	locals map[*ir.Var]*local
	// frameVars has the Go variable of each frame that the function has made.
	frameVars map[*scope]*local
	// held has the temporaries that the function holds, and floating those that it has in hand unheld.
	held, floating []*ir.Var
	// emptied has the named variables whose value was last taken.
	emptied     map[*ir.Var]bool
	usesGlobals bool
	// cost is the stack that the function counts, or 0 if it cannot be part of a recursion.
	cost int
	hot  bool
}

// local is a Go variable.
type local struct {
	name string
	rep  rep
	read bool
	// keep is a place after the declaration, for a use if there turns out to be no other.
	keep *jen.Statement
}

func (l *local) use() expr {
	l.read = true
	return expr{code: jen.Id(l.name), rep: l.rep}
}

// isPublic reports whether r has the signature that the runtime calls, with a self and Values.
func (r *routine) isPublic() bool { return r.entry.Escapes }

// arguments returns the parameters that a caller passes, in order.
func (r *routine) arguments() []*ir.Var {
	e := r.entry
	switch {
	case r.closure != nil && r.closure.Func.Immediate:
		return []*ir.Var{e.F, e.G}
	case e.W == nil:
		return []*ir.Var{e.X}
	}
	return []*ir.Var{e.W, e.X}
}

func (l *layout) paramRep(r *routine, v *ir.Var) rep {
	if r.isPublic() {
		return asValue
	}
	return l.homes[v].rep
}

func (r *routine) resultRep() rep {
	if r.isPublic() || r.entry.Body.Result == nil {
		return asValue
	}
	return repOf(r.entry.Body.Result.TypeOf())
}

// isCalled reports whether anything calls r. Inference gives no type to the parameters of an entry that nothing does.
func (r *routine) isCalled() bool {
	return r.isPublic() || r.entry.X != nil && r.entry.X.Type.Kinds != 0
}

// maxHot is the length beyond which a function has no checks in line, outside its
// loops. Only a top-level body is cut into chunks, and Go is quadratic in branches.
const maxHot = 3000

func (g *generator) write(r *routine) {
	if !r.isCalled() {
		return
	}
	w := &writer{
		generator: g, routine: r, names: newNamer(), timeline: newTimeline(r),
		locals: map[*ir.Var]*local{}, frameVars: map[*scope]*local{}, emptied: map[*ir.Var]bool{},
	}
	w.hot = r.closure != nil && w.last <= maxHot && !g.isLarge()
	params := []jen.Code{jen.Id("in").Op("*").Add(abiName("Instance"))}
	var result jen.Code
	if g.options.Profiled {
		start := r.span()
		start.End = min(start.Start+1, start.End)
		w.locateAt(&ir.Site{Span: start})
	}
	if r.chunkOf != nil {
		params = append(params, w.envParam()...)
		w.chunkBody()
	} else {
		params, result = append(params, w.entryBody()...), r.resultRep().goType()
	}
	if w.usesGlobals {
		w.out = slices.Insert(w.out, 0, jen.Code(jen.Id("g").Op(":=").Add(g.globalsOf())))
	}
	f := &function{routine: r, signature: jen.Params(params...).Add(result), body: w.out, names: w.names, reps: map[string]rep{}}
	for _, l := range w.locals {
		f.reps[l.name] = l.rep
		l.keepIfUnread()
	}
	for _, l := range w.frameVars {
		l.keepIfUnread()
	}
	g.functions = append(g.functions, f)
	for _, chunk := range r.chunks {
		g.write(chunk)
	}
}

func (l *local) keepIfUnread() {
	if !l.read && l.keep != nil {
		l.keep.Id("_").Op("=").Id(l.name)
	}
}

func (g *generator) globalsOf() jen.Code {
	return jen.Parens(jen.Op("*").Id(g.fixed("globals"))).Call(jen.Qual("unsafe", "Pointer").Call(instance))
}

func (w *writer) envParam() []jen.Code {
	if s := w.outer.frame(); s != nil {
		return []jen.Code{jen.Id("env").Op("*").Id(s.typeName)}
	}
	return nil
}

func (w *writer) chunkBody() {
	w.place = &place{scope: w.outer, end: w.last, partial: true}
	for i := range w.instrs {
		w.locate(w.instrs[i:])
		w.instr(w.instrs[i:])
	}
	w.releaseAll(w.held)
}

// stackCost estimates the Go stack that a call uses, with the runtime's frames between it and its caller.
// Too low an estimate would let runaway recursion crash.
func (w *writer) stackCost() int {
	chunk := 0
	for _, c := range w.chunks {
		chunk = max(chunk, w.instrsCost(c.instrs))
	}
	between := core.FrameCost / 2
	if w.isPublic() {
		between = core.FrameCost // a call may pass through several adaptors
	}
	return between + w.scopes[w.entry.Body].stackCost() + w.instrsCost(w.instrs) + chunk
}

// These cover an abi.CellLoop and an abi.Builder, and the copies made in starting one.
const cellLoopCost, builderCost = 512, 2 * int(unsafe.Sizeof(core.Builder{}))

func (w *writer) instrsCost(instrs []*ir.Instr) (cost int) {
	(&ir.Body{Instrs: instrs}).WalkLocal(func(in *ir.Instr) {
		if cost += 8; in.Op == ir.List || in.Op == ir.Fuse {
			cost += 16 * len(in.Args)
		} else if in.Helper() == ir.NewCellLoop {
			cost += cellLoopCost
		} else if in.Helper() == ir.NewBuilder {
			cost += builderCost
		}
		for _, b := range in.Bodies {
			cost += w.scopes[b].stackCost()
		}
	})
	return cost
}

// stackCost returns the size of the scope's frame, which Go may keep on the stack.
func (s *scope) stackCost() int { return 16 * len(s.fields) }

// mayRecurse reports whether the function calls anything that can call further.
func (w *writer) mayRecurse() (may bool) {
	w.entry.Body.WalkLocal(func(in *ir.Instr) {
		callee := w.entries[in.Target]
		may = may || in.RunsCode() && (callee == nil || callee.calls || len(callee.chunks) > 0)
	})
	return may && w.closure != nil
}

// entryBody writes the function, and returns its parameters after the instance.
func (w *writer) entryBody() []jen.Code {
	params := w.envParam()
	if w.isPublic() && w.closure != nil {
		params = []jen.Code{jen.Id("self").Add(abiName("Value"))}
		w.unpackSelf()
	}
	var given []*ir.Var
	for _, v := range w.arguments() {
		name := "_"
		if v != nil {
			name, given = w.names.name(v.Name), append(given, v)
			w.locals[v] = &local{name: name, rep: w.paramRep(w.routine, v)}
		}
		params = append(params, jen.Id(name).Add(w.paramRep(w.routine, v).goType()))
	}
	if w.mayRecurse() {
		w.cost = w.stackCost()
		w.emit(method(instance, "Enter", jen.Lit(w.cost)))
	}
	if w.loops {
		w.emit(jen.Id("turns").Op(":=").Lit(0))
		w.emit(jen.Id("again").Op(":"))
	}
	w.poll()

	body := w.entry.Body
	w.place = &place{scope: w.scopes[body], body: body, end: w.last, tail: true}
	w.openScope()
	w.openFrame()
	w.receive(given)
	for _, chunk := range w.chunks {
		w.emit(jen.Id(chunk.name).Call(withInstance(w.envArg(chunk)...)...))
	}
	w.finishBody(w.instrs)
	return params
}

// unpackSelf finds the frame, and a modifier's operands, in a public function's self.
func (w *writer) unpackSelf() {
	f, e := w.closure.Func, w.entry
	var block jen.Code = jen.Id("self")
	if f.Class != core.ClassFunction && !f.Immediate {
		parts := abi("Operands", jen.Id("self"))
		block = jen.Add(parts).Dot("G")
		w.declareLocal(e.F, value(jen.Add(parts).Dot("F")))
		if e.G != nil {
			w.declareLocal(e.G, value(jen.Add(parts).Dot("H")))
		}
	}
	if e.Self != nil {
		w.declareLocal(e.Self, value(jen.Id("self")))
	}
	if e.Mod != nil {
		w.declareLocal(e.Mod, value(block))
	}
	if s := w.outer.frame(); s != nil {
		w.emit(jen.Id("env").Op(":=").Add(frameIn(block, s)))
		w.frameVars[s] = &local{name: "env", keep: w.reserve()}
	}
}

// receive takes charge of the arguments, and moves the parameters that other functions use to the frame.
func (w *writer) receive(given []*ir.Var) {
	anyUnused := slices.ContainsFunc(given, func(v *ir.Var) bool { return w.homes[v].counted() && len(w.uses[v]) == 0 })
	for _, v := range w.entry.Params() {
		switch h := w.homes[v]; {
		case h.captured:
			w.emit(jen.Add(w.field(h)).Op("=").Add(w.holding(h, w.locals[v].use())))
		case !h.counted() || !slices.Contains(given, v):
		case !anyUnused && len(w.chunks) == 0 && w.mayFloat(v, w.instrs):
			w.floating = append(w.floating, v)
		default:
			w.emit(method(w.locals[v].use().code, "Hold"))
			w.held = append(w.held, v)
		}
	}
	w.sweep(0)
}

func (w *writer) poll() {
	if w.Polls {
		w.emit(method(instance, "Poll"))
	}
}

func (w *writer) emit(code jen.Code) { w.out = append(w.out, code) }

// emitAt writes a one-line statement that can fail at these sites.
func (w *writer) emitAt(code jen.Code, sites ...*ir.Site) {
	if len(sites) == 0 || sites[0] == nil {
		w.emit(code)
	} else {
		w.emit(jen.Add(code).Comment(w.places.mark(sites)))
	}
}

// reserve returns an empty statement that can be filled in later.
func (w *writer) reserve() *jen.Statement {
	s := jen.Null()
	w.emit(s)
	return s
}

// block returns the statements that fill writes.
func (w *writer) block(fill func()) []jen.Code {
	outer := w.out
	w.out = nil
	fill()
	inner := w.out
	w.out, w.ended = outer, false
	return inner
}

// newLocal names the Go variable of v.
func (w *writer) newLocal(v *ir.Var, r rep) *local {
	w.locals[v] = &local{name: w.names.name(w.homes[v].hint()), rep: r}
	return w.locals[v]
}

// declareLocal writes v := e.
func (w *writer) declareLocal(v *ir.Var, e expr, sites ...*ir.Site) {
	l := w.newLocal(v, w.homes[v].rep)
	w.emitAt(jen.Id(l.name).Op(":=").Add(e.as(l.rep)), sites...)
	l.keep = w.reserve()
}

// declareEmpty writes var v T.
func (w *writer) declareEmpty(v *ir.Var, r rep) *local {
	l := w.newLocal(v, r)
	w.emit(jen.Var().Id(l.name).Add(r.goType()))
	l.keep = w.reserve()
	return l
}
