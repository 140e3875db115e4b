package gogen

import (
	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

func (w *writer) checkSet(in *ir.Instr, unset jen.Code) {
	if !in.Safe {
		w.failIf(unset, abi("FailUnset", w.variable(w.homes[in.Var]).code, jen.Lit(in.Var.Name)), in.Site)
	}
}

// outlasts reports whether the variable that in loads must hold the value for as long as that is needed.
func (w *writer) outlasts(in *ir.Instr) bool {
	if !in.Var.Mutable {
		return true
	}
	def, last := w.at[in], w.lastNeeded(in.Dst, w.at[in])
	if user := w.instrAt[last]; user != nil && onlyConsumes(user, in.Dst) {
		last--
	}
	return !within(w.writes[in.Var], def, last) && !(w.homes[in.Var].volatile && within(w.callTimes, def, last))
}

func (w *writer) load(instrs []*ir.Instr) {
	in := instrs[0]
	h, to := w.homes[in.Var], w.homes[in.Dst]
	v := w.variable(h)
	w.checkSet(in, method(v.code, "IsUnset"))
	switch {
	case in.Op == ir.Take && h.counted():
		l := w.newLocal(in.Dst, asValue)
		w.emit(jen.Id(l.name).Op(":=").Add(v.code))
		l.keep = w.reserve()
		w.emit(jen.Add(v.code).Op("=").Add(abi("Taken")))
		if w.emptied[in.Var] = true; to.captured {
			w.emit(jen.Add(w.field(to)).Op("=").Add(l.use().as(to.rep)))
		} else if to.counted() {
			w.held = append(w.held, in.Dst)
			w.sweep(w.at[in])
		}
	case len(w.uses[in.Dst]) == 0 && !to.captured:
	case !to.counted() || to.captured || w.outlasts(in):
		w.defineStable(in, v)
	default:
		w.declareLocal(in.Dst, holds.wrap(v))
		w.keep(in, holds)
	}
}

func (w *writer) store(in *ir.Instr) {
	h := w.homes[in.Var]
	v := w.variable(h).code
	if in.Op == ir.Store {
		w.checkSet(in, method(v, "Same", abi("Unset")))
	}
	assign := jen.Add(v).Op("=").Add(w.transfer(in.Args[0], w.at[in]).as(h.rep))
	if in.Op == ir.Define || !h.counted() || w.emptied[in.Var] {
		w.emit(assign)
	} else {
		old := jen.Id(w.names.name("old"))
		w.emit(jen.Add(old).Op(":=").Add(v))
		w.emit(assign)
		w.emit(method(instance, "Release", old))
	}
	delete(w.emptied, in.Var)
}

func (w *writer) update(in *ir.Instr) {
	v := w.variable(w.homes[in.Var]).code
	args := []jen.Code{instance, jen.Op("&").Add(v)}
	if in.Helper() == ir.NoHelper {
		w.emitAt(abi("Update"+in.Valence().Name, append(args, w.args(in, 0)...)...), in.Site)
		return
	}
	call := func() jen.Code {
		return abi("Update"+in.Helper().String(), append(args, w.helperArgs(in, in.Helper())...)...)
	}
	if !w.hot || !w.set(in, v, call) {
		w.emitAt(call(), in.Site)
	}
}

func isNumber(v *ir.Var) bool { return v.TypeOf().Is(ir.KindNumber) }
