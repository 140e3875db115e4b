package gogen

// How code reaches variables, frames, closures and constants.

import (
	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

func (w *writer) globals() jen.Code {
	w.usesGlobals = true
	return jen.Id("g")
}

// frameOf returns the frame of a scope that has one, and is in sight.
func (w *writer) frameOf(s *scope) jen.Code {
	if l := w.frameVars[s]; l != nil {
		return l.use().code
	}
	at := w.outer.frame()
	code := jen.Id("env")
	if l := w.frameVars[at]; l != nil {
		l.use()
	}
	for ; at != s; at = at.parent.frame() {
		code.Dot("up")
	}
	return code
}

// frameIn returns the frame of a closure or namespace that was made in s.
func frameIn(object jen.Code, s *scope) jen.Code {
	return jen.Parens(jen.Op("*").Id(s.typeName)).Call(method(object, "Pointer"))
}

// field returns a captured variable.
func (w *writer) field(h *home) jen.Code {
	if h.scope.static {
		return jen.Add(w.globals()).Dot(h.field)
	}
	return jen.Add(w.frameOf(h.scope)).Dot(h.field)
}

// variable returns a named variable, or the field of a captured temporary.
func (w *writer) variable(h *home) expr {
	if h.captured {
		return expr{code: w.field(h), rep: h.rep}
	}
	return w.locals[h.v].use()
}

// object returns the value of a Closure or Namespace.
func (w *writer) object(in *ir.Instr) expr {
	owner := w.globals
	if s := w.madeIn[in].frame(); s != nil {
		owner = func() jen.Code { return w.frameOf(s) }
	}
	return value(method(jen.Add(owner()).Dot("Object"), "Value", jen.Lit(w.opIndex[in])))
}

// read returns a constant or temporary.
func (w *writer) read(v *ir.Var) expr {
	if c := v.Const; c != nil {
		switch c.Kind {
		case ir.ConstNumber:
			return number(c.Num)
		case ir.ConstChar:
			return value(abi("Char", runeLiteral(c.Rune)))
		case ir.ConstNothing:
			return value(abi("Nothing"))
		}
		return value(jen.Add(w.globals()).Add(w.constant(v)))
	}
	h := w.homes[v]
	if h.isClosure() {
		return w.object(h.def)
	}
	if l := w.locals[v]; l != nil && !(h.captured && h.rep.isState()) {
		return l.use()
	}
	return w.variable(h)
}
