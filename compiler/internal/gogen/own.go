package gogen

// Ownership. A temporary that may be an array is in one of three states.
//
//	stable     something else holds it for as long as it is needed: nothing to do
//	floating   it is used once, by the very next thing that could free anything
//	held       the function holds it until its last use, which is given it unheld
//
// Named variables and frames hold their values until their body ends.

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// consumes reports whether in consumes its argument i, and does not only read it.
// A Call consumes a function that is an array, by returning it.
func consumes(in *ir.Instr, i int) bool {
	switch in.Op {
	case ir.Derived:
		return i >= len(in.Operands())
	case ir.Run, ir.Update:
		return in.Helper() == ir.NoHelper || in.Helper().Info().Params[i] == ir.Consumed
	case ir.Import:
		return i == 1
	case ir.Call, ir.Define, ir.Store, ir.Apply, ir.Train, ir.List, ir.Prim, ir.Fuse, ir.Again:
		return true
	}
	return false
}

// onlyConsumes reports whether in has v as an argument, and consumes it wherever it does.
func onlyConsumes(in *ir.Instr, v *ir.Var) bool {
	found := false
	for i, arg := range in.Args {
		if arg == v && !consumes(in, i) {
			return false
		}
		found = found || arg == v
	}
	return found
}

func (w *writer) counted(v *ir.Var) bool { return v.Const == nil && w.homes[v].counted() }

// mayFloat reports whether v, which is ready before the instructions next, can go unheld.
func (w *writer) mayFloat(v *ir.Var, next []*ir.Instr) bool {
	if len(w.uses[v]) != 1 {
		return false
	}
	for _, in := range next {
		if slices.Contains(in.Args, v) {
			return onlyConsumes(in, v) || in.Op == ir.Guard || in.Op == ir.While // an array there is an error
		}
		quiet := in.Op == ir.Load || in.Op == ir.Closure || in.Op == ir.Take && len(w.uses[in.Dst]) > 0 || in.IsScalar()
		if !quiet {
			return false
		}
	}
	return !w.place.partial && w.place.body.Result == v
}

// isLive reports whether v may be used after a time in the current place.
func (w *writer) isLive(v *ir.Var, after int) bool {
	uses := w.uses[v]
	for p := w.place; p != nil; p = p.outer {
		switch {
		case within(uses, after, p.end):
			return true
		case w.homes[v].scope == p.scope || p.parent == nil:
			return false
		case p.parent.Op == ir.Loop && within(uses, w.at[p.parent], p.end):
			return true
		case p.lastTest > after && within(uses, p.end, w.end(p.parent)):
			return true
		}
		after = w.end(p.parent)
	}
	return false
}

func without(vars []*ir.Var, v *ir.Var) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(u *ir.Var) bool { return u == v })
}

// dies reports whether in is the last use of a held v, and can be given it.
func (w *writer) dies(in *ir.Instr, v *ir.Var) bool {
	return slices.Contains(w.held, v) && onlyConsumes(in, v) && !w.isLive(v, w.at[in])
}

// arg returns argument i of in, giving up the function's hold if this is its last use.
func (w *writer) arg(in *ir.Instr, i int) expr {
	v := in.Args[i]
	w.floating = without(w.floating, v)
	if !w.dies(in, v) {
		return w.read(v)
	}
	w.held = without(w.held, v)
	return value(method(w.read(v).code, "Unhold"))
}

// args returns in's arguments from number first, as Values.
func (w *writer) args(in *ir.Instr, first int) []jen.Code {
	var codes []jen.Code
	for i := first; i < len(in.Args); i++ {
		codes = append(codes, w.arg(in, i).as(asValue))
	}
	return codes
}

// holding returns e as what is stored in a variable with this home.
func (w *writer) holding(h *home, e expr) jen.Code {
	if h.counted() && e.rep == asValue {
		return method(e.code, "Hold")
	}
	return e.as(h.rep)
}

// transfer returns v with a hold for whoever stores it: the function's own, if v is not used after a time.
func (w *writer) transfer(v *ir.Var, after int) expr {
	w.floating = without(w.floating, v)
	switch e := w.read(v); {
	case slices.Contains(w.held, v) && !w.isLive(v, after):
		w.held = without(w.held, v)
		return e
	case e.rep == asValue && v.TypeOf().May(ir.KindArray):
		return value(method(e.code, "Hold"))
	default:
		return e
	}
}

// dead returns the held temporaries that are not used after a time.
func (w *writer) dead(after int) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(w.held), func(v *ir.Var) bool { return w.isLive(v, after) })
}

// sweep releases them.
func (w *writer) sweep(after int) { w.releaseAll(w.dead(after)) }

// deadArgs returns the held arguments of in that are not used again.
func (w *writer) deadArgs(in *ir.Instr) []*ir.Var {
	var dead []*ir.Var
	for _, v := range in.Args {
		if slices.Contains(w.held, v) && !slices.Contains(dead, v) && !w.isLive(v, w.at[in]) {
			dead = append(dead, v)
		}
	}
	return dead
}

func (w *writer) releaseAll(vars []*ir.Var) {
	for _, v := range vars {
		w.emit(method(instance, "Release", w.read(v).code))
		w.held = without(w.held, v)
	}
}

// result says how the value of an instruction is kept.
type result uint8

const (
	stable result = iota
	floats
	holds
	dropped
)

// keeping decides how to keep the result of the first of instrs, whose arguments have been passed.
func (w *writer) keeping(instrs []*ir.Instr) result {
	in := instrs[0]
	switch h := w.homes[in.Dst]; {
	case !h.counted() || h.captured:
		return stable
	case len(w.uses[in.Dst]) == 0:
		return dropped
	case len(w.deadArgs(in)) == 0 && w.mayFloat(in.Dst, instrs[1:]):
		return floats
	}
	return holds
}

func (r result) wrap(e expr) expr {
	if r == holds && e.rep == asValue {
		return value(method(e.code, "Hold"))
	}
	return e
}

// keep records how the result of in, which is now in its Go variable, is kept.
func (w *writer) keep(in *ir.Instr, r result) {
	h := w.homes[in.Dst]
	switch {
	case h.captured:
		w.emit(jen.Add(w.field(h)).Op("=").Add(w.holding(h, w.locals[in.Dst].use())))
	case r == floats:
		w.floating = append(w.floating, in.Dst)
	case r == holds:
		w.held = append(w.held, in.Dst)
	case r == dropped:
		w.emit(method(instance, "Drop", w.read(in.Dst).code))
	}
}

// define gives the first of instrs its result, which may be unheld.
func (w *writer) define(instrs []*ir.Instr, e expr, sites ...*ir.Site) {
	in, r := instrs[0], w.keeping(instrs)
	if r == dropped {
		w.emitAt(method(instance, "Drop", e.as(asValue)), sites...)
		return
	}
	w.declareLocal(in.Dst, r.wrap(e), sites...)
	w.keep(in, r)
}

// defineStable gives in a result that something else holds for as long as it is needed.
func (w *writer) defineStable(in *ir.Instr, e expr, sites ...*ir.Site) {
	w.declareLocal(in.Dst, e, sites...)
	w.keep(in, stable)
}

// scopeReleases returns the statements that end a body's holds.
func (w *writer) scopeReleases(p *place) []jen.Code {
	var codes []jen.Code
	release := func(h *home) {
		if h.counted() {
			codes = append(codes, method(instance, "Release", w.variable(h).code))
		}
	}
	for _, v := range p.body.Vars {
		if h := w.homes[v]; !h.captured && !w.emptied[v] {
			release(h)
		}
	}
	for _, h := range p.scope.fields {
		if w.frameVars[p.scope] != nil && (!p.scope.escapes || !h.enclosed && !h.exported) {
			release(h)
		}
	}
	return codes
}
