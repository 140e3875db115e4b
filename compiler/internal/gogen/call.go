package gogen

import (
	"slices"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

// envArg returns the frame that a function in sight takes, if it takes one.
func (w *writer) envArg(callee *routine) []jen.Code {
	if s := callee.outer.frame(); s != nil {
		return []jen.Code{w.frameOf(s)}
	}
	return nil
}

func (w *writer) call(instrs []*ir.Instr) {
	in := instrs[0]
	left, right := in.Args[1].TypeOf(), in.Args[2].TypeOf()
	callee := w.entries[in.Target]
	if callee != nil && callee.isCalled() && (callee.entry.W != nil || !left.May(ir.KindArray)) {
		w.define(instrs, w.directCall(in, callee), in.Site)
		return
	}
	if callee != nil && callee.isCalled() {
		// The block has no use for 𝕨, which may be all that holds 𝕩.
		x := jen.Id(w.names.name("x"))
		w.emit(jen.Add(x).Op(":=").Add(method(instance, "Done1", w.arg(in, 2).as(asValue), w.arg(in, 1).as(asValue))))
		w.define(instrs, w.callWith(in, callee, value(x).as(w.paramRep(callee, callee.entry.X))), in.Site)
		return
	}

	f := w.read(in.Args[0]).as(asValue)
	name, first := "Call2", 1
	if left.Is(ir.KindNothing) {
		name, first = "Call1", 2
	}
	args := append([]jen.Code{w.arg(in, 0).as(asValue)}, w.args(in, first)...)
	var code jen.Code
	switch {
	case right.May(ir.KindNothing):
		code = abi("CallMaybe", withInstance(slices.Insert(args, 1, slices.Repeat([]jen.Code{abi("Nothing")}, first-1)...)...)...)
	case first == 1 && left.May(ir.KindNothing):
		code = method(instance, "Call", args...)
	case w.hot:
		code = method(method(f, "Op"), name, withInstance(args...)...)
	default:
		code = method(instance, name, args...)
	}
	w.define(instrs, value(code), in.Site)
}

func (w *writer) directCall(in *ir.Instr, callee *routine) expr {
	params := callee.arguments()
	args := make([]jen.Code, len(params))
	for i, param := range params {
		args[i] = w.arg(in, 3-len(params)+i).as(w.paramRep(callee, param))
	}
	return w.callWith(in, callee, args...)
}

func (w *writer) callWith(in *ir.Instr, callee *routine, args ...jen.Code) expr {
	var context []jen.Code
	switch f, s := in.Args[0], callee.outer.frame(); {
	case callee.isPublic():
		context = []jen.Code{w.read(f).code}
	case w.homes[f].isClosure():
		context = w.envArg(callee)
	case s != nil:
		context = []jen.Code{frameIn(w.read(f).code, s)}
	}
	return expr{code: jen.Id(callee.name).Call(withInstance(append(context, args...)...)...), rep: callee.resultRep()}
}

// derivedCall writes a Derived.
func (w *writer) derivedCall(instrs []*ir.Instr) {
	in := instrs[0]
	name := "While"
	if in.Glyph != ir.WhileGlyph {
		name = catalog.Lookup(in.Glyph).Name
	}
	args, left := w.args(in, 0), len(in.Operands())
	if in.Args[left].Is(ir.ConstNothing) {
		name, args = name+"1", slices.Delete(args, left, left+1)
	} else {
		name += "2"
	}
	w.define(instrs, value(jen.Qual(primPath, name).Call(withInstance(args...)...)), in.Site)
}
