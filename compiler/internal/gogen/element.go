package gogen

// Reading and writing one element. Code that may repeat does so in line, with only the checks that the types leave.

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// elementOf returns element i of an array, without unpacking it. It may be unheld.
func elementOf(array, i jen.Code) jen.Code {
	return method(instance, "Element", method(array, "Array"), i)
}

// elementValue is elementOf for an element that is to be the value of dst.
func (w *writer) elementValue(dst *ir.Var, array, i jen.Code) jen.Code {
	if w.hot && dst.Type.Is(ir.KindChar) {
		return abi("CharAt", array, i)
	}
	return elementOf(array, i)
}

// element returns element i of an array, which is to be the value of dst.
func (w *writer) element(dst *ir.Var, array, i jen.Code) expr {
	r := repOf(dst.Type)
	if !w.hot || r == asValue {
		return value(w.elementValue(dst, array, i))
	} else if r == asBool {
		return boolean(abi("BoolAt", array, i))
	}
	n := jen.Id(w.names.name("element"))
	w.emit(jen.Var().Add(n).Add(r.goType()))
	w.emit(w.loadElement(n, dst, array, i))
	return expr{code: n, rep: r}
}

// loadElement returns a statement that gives a Go variable, in the rep of dst's type, element i of an array.
func (w *writer) loadElement(to jen.Code, dst *ir.Var, array, i jen.Code) jen.Code {
	assign := func(code jen.Code) jen.Code { return jen.Add(to).Op("=").Add(code) }
	switch repOf(dst.Type) {
	case asBool:
		return assign(abi("BoolAt", array, i))
	case asInt:
		return jen.If(abi("HasInts", array)).Block(assign(abi("IntegerAt", array, i))).Else().Block(assign(jen.Int().Call(abi("FloatAt", array, i))))
	case asFloat:
		return jen.If(abi("HasInts", array)).Block(assign(abi("IntAt", array, i))).Else().Block(assign(abi("FloatAt", array, i)))
	}
	return assign(w.elementValue(dst, array, i))
}

// locus is the place in ⥊x of an element, if the checks pass.
type locus struct {
	checks []jen.Code
	at     jen.Code
}

// index returns v as an int, which is negative if v is not a natural number.
func (w *writer) index(v *ir.Var) jen.Code {
	e := w.read(v)
	if e.isIntegral() {
		return e.as(asInt)
	}
	at := jen.Id(w.names.name("at"))
	if isNumber(v) {
		w.emit(jen.Add(at).Op(":=").Add(abi("Index", e.as(asFloat))))
	} else {
		w.emit(jen.Add(at).Op(":=").Add(abi("IndexIn", e.code)))
	}
	return at
}

// find returns the element of x that has one index for each axis, of which there are one or two.
func (w *writer) find(x *ir.Var, indices ...*ir.Var) (l locus) {
	array := w.read(x).as(asValue)
	if t := x.TypeOf(); !t.Is(ir.KindArray) || len(t.Array().Shape) != len(indices) {
		l.checks = []jen.Code{abi("HasRank", array, jen.Lit(len(indices)))}
	}
	i := w.index(indices[0])
	if len(indices) == 1 {
		if e := w.read(indices[0]); e.number != nil && *e.number < 0 && e.isIntegral() {
			i = abi("Count", instance, array).Op("-").Lit(int(-*e.number))
		}
		return locus{append(l.checks, abi("HasElement", array, i)), i}
	}
	j := w.index(indices[1])
	return locus{append(l.checks, abi("HasEntry", array, i, j)), abi("Entry", array, i, j)}
}

// pick writes i⊑x, ⊑x or a helper that picks as checks and a load, with general for when they fail, and reports whether it could.
func (w *writer) pick(instrs []*ir.Instr, general func() expr) bool {
	in := instrs[0]
	x, indices := in.Args[len(in.Args)-1], in.Args[:len(in.Args)-1]
	if len(indices) == 0 {
		indices = []*ir.Var{ir.Number(0)}
	}
	if !x.TypeOf().May(ir.KindArray) || !mayBeNumbers(indices) {
		return false
	}
	array, l := w.read(x).code, w.find(x, indices...)
	if slices.Contains(w.floating, x) { // only the primitive would free it
		l.checks = append(l.checks, not(method(method(array, "Array"), "Unheld")))
	}
	// The function keeps its hold on x through either branch.
	held := w.held
	w.held = without(held, x)
	slow := general()
	if slices.Contains(held, x) {
		w.held = append(w.held, x)
	}
	keeping := w.keeping(instrs)
	to := &local{name: w.names.name("element"), rep: repOf(in.Dst.Type)}
	w.emit(jen.Var().Id(to.name).Add(to.rep.goType()))
	w.emit(jen.If(join("&&", l.checks)).Block(w.loadElement(jen.Id(to.name), in.Dst, array, l.at)).Else().Block(w.block(func() {
		w.emitAt(jen.Id(to.name).Op("=").Add(slow.as(to.rep)), in.Site)
	})...))
	w.declareLocal(in.Dst, keeping.wrap(to.use()))
	w.keep(in, keeping)
	return true
}

// set writes an Update that replaces one number as checks and a store, with general for when they fail, and reports whether it could.
func (w *writer) set(in *ir.Instr, variable jen.Code, general func() jen.Code) bool {
	if in.Helper() == ir.Append {
		return false
	}
	x, v, indices := in.Args[1], in.Args[2], slices.Concat(in.Args[:1], in.Args[3:])
	if h := w.homes[x]; in.Glyph != '⊑' && in.Helper() != ir.ReplaceAt || slices.Contains(w.held, x) || h.routine != w.routine || h.captured ||
		!isNumber(v) || slices.ContainsFunc(indices, func(i *ir.Var) bool { return !isNumber(i) }) {
		return false
	}
	l, e := w.find(x, indices...), w.read(v)
	store := abi("StoreFloat", variable, l.at, e.as(asFloat))
	if v.TypeOf().Is(ir.KindBool) && x.Type.Elem().Is(ir.KindBool) {
		store = abi("StoreBool", variable, l.at, e.as(asBool))
	} else if e.isIntegral() {
		store = abi("StoreInt", variable, l.at, e.as(asInt))
	}
	w.failIf(not(jen.Parens(join("&&", append(l.checks, store)))), general(), in.Site)
	return true
}
