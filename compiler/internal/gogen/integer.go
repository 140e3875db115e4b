package gogen

// Arithmetic on integers, where the types show that it gives what doubles would.

import (
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// isIntegral reports whether e is an int, or can be one without converting a double.
func (e expr) isIntegral() bool {
	if e.number != nil {
		return *e.number == math.Trunc(*e.number) && math.Abs(*e.number) <= ir.MaxInteger
	}
	return e.rep == asInt || e.rep == asBool
}

func integer(code jen.Code) expr { return expr{code: code, rep: asInt} }

// scalar returns the result of arithmetic on numbers.
func (w *writer) scalar(in *ir.Instr) expr {
	args := w.numbers(in.Args)
	left, x := args[0], args[len(args)-1]
	bounds, isInteger := in.Dst.Type.Range()
	isLogical := in.Dst.Type.Is(ir.KindBool) && left.rep == asBool && x.rep == asBool
	if !isInteger || isLogical || !left.isIntegral() || !x.isIntegral() || left.number != nil && x.number != nil {
		return w.arithmetic(in.Glyph, args...)
	}
	infix := func(left expr, op string) expr {
		e := binary(asInt, left.operand(asInt), op, x.operand(asInt))
		if !bounds.IsExact() {
			return integer(abi("Rounded", e.code))
		}
		return e
	}
	type use struct {
		glyph rune
		args  int
	}
	switch (use{in.Glyph, len(args)}) {
	case use{'+', 1}, use{'⌊', 1}, use{'⌈', 1}:
		return x
	case use{'-', 1}:
		return infix(number(0), "-")
	case use{'¬', 1}:
		return infix(number(1), "-")
	case use{'|', 1}:
		return integer(abi("Magnitude", x.as(asInt)))
	case use{'×', 1}:
		return integer(jen.Max(jen.Lit(-1), jen.Min(x.as(asInt), jen.Lit(1))))
	case use{'+', 2}, use{'-', 2}:
		return infix(left, string(in.Glyph))
	case use{'×', 2}, use{'∧', 2}:
		return infix(left, "*")
	case use{'⌊', 2}:
		return integer(jen.Min(left.as(asInt), x.as(asInt)))
	case use{'⌈', 2}:
		return integer(jen.Max(left.as(asInt), x.as(asInt)))
	case use{'|', 2}:
		if r, ok := in.Args[1].TypeOf().Range(); ok && r.Lo >= 0 {
			return integer(abi("NaturalResidue", left.as(asInt), x.as(asInt)))
		}
		return integer(abi("Residue", left.as(asInt), x.as(asInt)))
	}
	return w.arithmetic(in.Glyph, args...)
}
