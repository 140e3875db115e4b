package gogen

import (
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// place is a body that is being written.
type place struct {
	outer  *place
	parent *ir.Instr // the Cases or Loop that it belongs to
	body   *ir.Body
	scope  *scope
	// end is the time of its end, and lastTest that of its last test.
	end, lastTest int
	// tail means that its result is the function's, and partial that it is a chunk, with no body or result.
	tail, partial bool
	// leaving is what must still be held when a test fails or a loop ends.
	leaving []*ir.Var
	// frameAfter is the instruction after which the frame is made, if not at the start.
	frameAfter *ir.Instr
	// exit, if not nil, is where to go with the result.
	exit *label
}

type label struct {
	name string
	used bool
}

// enter makes b the current place, and writes its declarations.
func (w *writer) enter(parent *ir.Instr, b *ir.Body) *place {
	p := &place{outer: w.place, parent: parent, body: b, scope: w.scopes[b], end: w.spans[b].end}
	early := p.scope.framed
	for _, in := range b.Instrs {
		h := w.homes[in.Dst]
		early = early && in.Bodies == nil && in.Op != ir.Closure && in.Op != ir.Namespace && (h == nil || !h.captured) &&
			(in.Var == nil || w.homes[in.Var].scope != p.scope)
		if in.IsTest() {
			if p.lastTest = w.at[in]; early {
				p.frameAfter = in
			}
		}
	}
	w.place = p
	clear(w.emptied)
	w.openScope()
	if p.frameAfter == nil {
		w.openFrame()
	}
	return p
}

func (w *writer) leave() {
	w.place = w.place.outer
	clear(w.emptied)
}

// openScope declares the current body's named variables that are Go locals.
func (w *writer) openScope() {
	for _, v := range w.place.body.Vars {
		h := w.homes[v]
		if !h.captured {
			w.declareEmpty(v, h.rep)
		}
		if h.checked && (!h.captured || h.scope.static) {
			w.emit(jen.Add(w.variable(h).code).Op("=").Add(abi("Unset")))
		}
	}
}

// openFrame makes the current body's frame, if it has one.
func (w *writer) openFrame() {
	s := w.place.scope
	if !s.framed {
		return
	}
	fields := []jen.Code{jen.Id("Object").Op(":").Add(w.globals()).Dot("Object")}
	if up := s.up(); up != nil {
		fields = append(fields, jen.Id("up").Op(":").Add(w.frameOf(up)))
	}
	for _, h := range s.fields {
		if h.checked && s.arrays == nil {
			fields = append(fields, jen.Id(h.field).Op(":").Add(abi("Unset")))
		}
	}
	l := &local{name: w.names.name("frame")}
	w.emit(jen.Id(l.name).Op(":=").Op("&").Id(s.typeName).Values(fields...))
	l.keep, w.frameVars[s] = w.reserve(), l
	if s.escapes {
		const header, variable = 24, 16
		w.emit(method(instance, "CountObject", jen.Op("&").Id(l.name).Dot("Object"), jen.Lit(header+variable*len(s.fields))))
	}
	for _, h := range s.fields {
		if h.checked && s.arrays != nil {
			w.emit(jen.Add(w.field(h)).Op("=").Add(abi("Unset")))
		}
	}
}

// finishBody writes the rest of the current body, which is instrs and its result.
func (w *writer) finishBody(instrs []*ir.Instr) {
	p := w.place
	for i, in := range instrs {
		w.locate(instrs[i:])
		if in.IsTest() {
			if passes := w.test(in); passes != nil {
				w.branch(passes, instrs[i:])
				return
			}
		}
		if in.Op == ir.Cases && p.tail && i == len(instrs)-1 && in.Dst == p.body.Result && !w.homes[in.Dst].captured {
			w.cases(in, nil)
			return
		}
		w.instr(instrs[i:])
		if in == p.frameAfter {
			w.openFrame()
		}
	}
	switch {
	case w.ended:
	case p.tail:
		w.exit(p.body.Result)
	case p.parent.Op == ir.Loop:
		w.abandon()
	default:
		w.yield()
	}
}

// branch writes the rest of the body, from a test that has been begun, under the condition that it passes.
func (w *writer) branch(passes jen.Code, instrs []*ir.Instr) {
	held := w.held
	failure := w.block(w.abandon)
	w.held = held
	statement := jen.If(passes).Block(w.block(func() {
		test := instrs[0]
		if test.Dst != nil {
			w.instr(instrs)
		}
		w.sweep(w.at[test])
		if test == w.place.frameAfter {
			w.openFrame()
		}
		w.finishBody(instrs[1:])
	})...)
	// A later test that fails has ended the holds itself, and must not run this one's failure too.
	if len(failure) > 0 {
		statement.Else().Block(failure...)
	}
	w.emit(statement)
}

// abandon ends the holds of the current body, which gives no result.
func (w *writer) abandon() {
	w.releaseAll(slices.DeleteFunc(slices.Clone(w.held), func(v *ir.Var) bool { return slices.Contains(w.place.leaving, v) }))
	w.out = append(w.out, w.scopeReleases(w.place)...)
}

// yield gives the current body's result to its Cases.
func (w *writer) yield() {
	p := w.place
	to := w.locals[p.parent.Dst]
	if to != unwanted {
		w.emit(jen.Id(to.name).Op("=").Add(w.transfer(p.body.Result, p.end).as(to.rep)))
	}
	w.sweep(p.end)
	w.out = append(w.out, w.scopeReleases(p)...)
	if p.exit != nil {
		p.exit.used = true
		w.emit(jen.Goto().Id(p.exit.name))
	}
}

// handOver ends every hold that the function has, and returns vars, which may then be unheld.
func (w *writer) handOver(vars ...*ir.Var) []expr {
	var cleanup []jen.Code
	for _, v := range w.held {
		if !slices.Contains(vars, v) {
			cleanup = append(cleanup, method(instance, "Release", w.read(v).code))
		}
	}
	for p := w.place; p != nil; p = p.outer {
		cleanup = append(cleanup, w.scopeReleases(p)...)
	}
	out := make([]expr, len(vars))
	for i, v := range vars {
		switch out[i] = w.read(v); {
		case slices.Contains(vars[:i], v) || !w.counted(v):
		case slices.Contains(w.held, v):
			out[i] = value(method(out[i].code, "Unhold"))
		case cleanup != nil:
			w.emit(method(out[i].code, "Hold"))
			out[i] = value(method(out[i].code, "Unhold"))
		}
	}
	w.out, w.held, w.floating, w.ended = append(w.out, cleanup...), nil, nil, true
	return out
}

// exit returns from the function.
func (w *writer) exit(result *ir.Var) {
	e := w.handOver(result)[0]
	if w.cost > 0 {
		w.emit(method(instance, "Leave", jen.Lit(w.cost)))
	}
	w.emit(jen.Return(e.as(w.resultRep())))
}

// again writes a tail call of the function itself.
func (w *writer) again(in *ir.Instr) {
	params := w.arguments()
	var names, values []jen.Code
	for i, e := range w.handOver(in.Args[2-len(params):]...) {
		// go vet objects to x = x.
		if l := w.locals[params[i]]; fmt.Sprintf("%#v", e.as(l.rep)) != l.name {
			names, values = append(names, jen.Id(l.name)), append(values, e.as(l.rep))
		}
	}
	if names != nil {
		w.emit(jen.List(names...).Op("=").List(values...))
	}
	w.emitAt(jen.Id("turns").Op("=").Add(abi("Turn", jen.Id("turns"))), in.Site)
	w.emit(jen.Goto().Id("again"))
}

// cases writes a Cases. Unless it is the function's last act, to is the variable for its result, which it holds.
func (w *writer) cases(in *ir.Instr, to *local) {
	done := &label{name: w.names.name("done")}
	held, end := w.held, w.end(in)
	// stillNeeded returns what is used from a time on, in a later body or after them all.
	stillNeeded := func(after int) []*ir.Var {
		return slices.DeleteFunc(slices.Clone(held), func(v *ir.Var) bool { return !within(w.uses[v], after, end) && !w.isLive(v, end) })
	}
	open := true
	for _, b := range in.Bodies {
		w.held = held
		held = stillNeeded(w.spans[b].end)
		code := w.block(func() {
			p := w.enter(in, b)
			if p.tail, p.leaving, open = to == nil, held, p.lastTest > 0; open {
				p.exit = done
			}
			w.sweep(w.spans[b].start)
			w.finishBody(b.Instrs)
			w.leave()
		})
		if !open && to == nil {
			w.out = append(w.out, code...)
		} else {
			w.emit(jen.Block(code...))
		}
		if !open {
			break
		}
	}
	if open && to == nil {
		w.emitAt(jen.Panic(abi("Error", jen.Lit(in.Text))), in.Site)
	} else if open {
		w.emitAt(abi("Fail", jen.Lit(in.Text)), in.Site)
	}
	if done.used {
		w.emit(jen.Id(done.name).Op(":"))
	}
	w.held, w.floating, w.ended = stillNeeded(end), nil, to == nil
}

// unwanted stands for the variable of a result that is not used, and needs no release.
var unwanted = new(local)

// casesValue writes a Cases that is not the function's last act.
func (w *writer) casesValue(in *ir.Instr) {
	h := w.homes[in.Dst]
	l := unwanted
	if w.locals[in.Dst] = l; h.captured || h.counted() || len(w.uses[in.Dst]) > 0 {
		l = w.declareEmpty(in.Dst, h.rep)
	}
	w.cases(in, l)
	if h.captured {
		w.emit(jen.Add(w.field(h)).Op("=").Add(l.use().code))
	} else if h.counted() {
		w.held = append(w.held, in.Dst)
	}
	w.sweep(w.end(in))
}

func (w *writer) loop(in *ir.Instr) {
	var header []jen.Code
	if in.Var != nil {
		n, i := w.read(in.Args[0]), jen.Id(w.newLocal(in.Var, asInt).name)
		header = []jen.Code{jen.Add(i).Op(":=").Lit(0), jen.Add(i).Op("<").Add(n.as(asInt)), jen.Add(i).Op("++")}
		if in.N == 1 {
			header = []jen.Code{jen.Add(i).Op(":=").Add(n.as(asInt)).Op("-").Lit(1), jen.Add(i).Op(">=").Lit(0), jen.Add(i).Op("--")}
		}
	}
	held, hot := w.held, w.hot
	w.hot = true
	w.emit(jen.For(header...).Block(w.block(func() {
		w.enter(in, in.Bodies[0]).leaving = held
		if h := w.homes[in.Var]; h != nil && h.captured {
			w.emit(jen.Add(w.field(h)).Op("=").Add(w.read(in.Var).code))
		}
		w.poll()
		w.finishBody(in.Bodies[0].Instrs)
		w.leave()
	})...))
	w.held, w.hot = held, hot
	w.sweep(w.end(in))
}

// while writes the test of a loop.
func (w *writer) while(in *ir.Instr) {
	condition, held := w.truth(in), w.held
	w.emit(jen.If(not(condition.operand(asBool))).Block(append(w.block(w.abandon), jen.Break())...))
	w.held = held
}
