package gogen

import (
	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// test returns the condition under which a test passes, or nil if it must.
func (w *writer) test(in *ir.Instr) jen.Code {
	v := in.Args[0]
	switch in.Op {
	case ir.Guard:
		return w.truth(in).as(asBool)
	case ir.IfMonadic:
		return method(w.read(v).as(asValue), "IsNothing")
	case ir.IfDyadic:
		return not(method(w.read(v).as(asValue), "IsNothing"))
	case ir.IfMatch:
		return w.matches(v, in.Args[1])
	case ir.Item:
		if in.Text == "" || !v.TypeOf().May(ir.KindObject) {
			return nil
		}
		return abi("HasItem", w.read(v).as(asValue), w.fieldName(in.Text))
	}
	return w.fits(in).code
}

// truth returns the argument of a Guard or While, having checked that it is 0 or 1.
func (w *writer) truth(in *ir.Instr) expr {
	e := w.read(in.Args[0])
	w.floating = without(w.floating, in.Args[0])
	if e.rep != asBool && !in.Args[0].TypeOf().Is(ir.KindBool) {
		w.checkBool(e, in)
	}
	return e
}

func (w *writer) checkBool(e expr, test *ir.Instr) {
	fail := "FailPredicate"
	if test.Op == ir.While {
		fail = "FailWhile"
	}
	w.failIf(not(abi("IsBool", e.as(asValue))), abi(fail, e.as(asValue)), test.Site)
}

func (w *writer) failIf(condition, fail jen.Code, site *ir.Site) {
	w.emit(jen.If(condition).Block(w.block(func() { w.emitAt(fail, site) })...))
}

func (w *writer) matches(v, constant *ir.Var) jen.Code {
	e, c := w.read(v), w.read(constant)
	switch {
	case constant.Is(ir.ConstNumber) && e.rep == asInt && constant.Const.Num == float64(int32(constant.Const.Num)):
		return binary(asBool, e.code, "==", c.as(asInt)).code
	case constant.TypeOf().Is(ir.KindAtom):
		return w.equalAtoms(e, c, constant.Is(ir.ConstChar)).code
	}
	return method(instance, "Equal", e.as(asValue), c.as(asValue))
}

// fits returns the condition of an Unpack or UnpackCells.
func (w *writer) fits(in *ir.Instr) expr {
	v := w.read(in.Args[0]).as(asValue)
	list, namespace := abi("IsList", v, jen.Lit(in.N)), method(v, "IsNamespace")
	switch {
	case in.Op == ir.UnpackCells:
		return boolean(abi("HasLength", v, jen.Lit(in.N)))
	case in.Text == ir.NamespaceOnly:
		return boolean(namespace)
	case in.Text == ir.ListOnly || !in.Args[0].TypeOf().May(ir.KindObject):
		return boolean(list)
	}
	return binary(asBool, list, "||", namespace)
}

// mustFit writes an Unpack or UnpackCells that is an error to fail.
func (w *writer) mustFit(in *ir.Instr) {
	fail := abi("FailUnpack", w.read(in.Args[0]).as(asValue), jen.Lit(in.N), jen.Lit(in.Op == ir.UnpackCells), jen.Lit(in.Text != ir.NamespaceOnly))
	w.failIf(not(w.fits(in).operand(asBool)), fail, in.Site)
}
