package gogen

import (
	"math"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// rep is the Go type in which a value is kept.
type rep uint8

const (
	asValue rep = iota
	asFloat
	asBool
	asInt
	asPoint2
	asPoint3
	asPoint4
	asBuilder
	asCellLoop
)

// isState reports whether r is a struct that helpers change through a pointer.
func (r rep) isState() bool { return r >= asBuilder }

func repOf(t ir.Type) rep {
	switch {
	case t.Lanes > 0:
		return asPoint2 + rep(t.Lanes-2)
	case t.Is(ir.KindBool):
		return asBool
	case t.IsInteger():
		return asInt
	case t.Is(ir.KindNumber):
		return asFloat
	}
	return asValue
}

// helperRep returns the rep that a letter of a helper's signature stands for.
func helperRep(letter byte) rep {
	return map[byte]rep{ir.Float: asFloat, ir.Integer: asInt, ir.Boolean: asBool, ir.Builder: asBuilder, ir.CellLoop: asCellLoop}[letter]
}

func (r rep) goType() jen.Code {
	return [...]jen.Code{
		abiName("Value"), jen.Float64(), jen.Bool(), jen.Int(),
		abiName("Point2"), abiName("Point3"), abiName("Point4"), abiName("Builder"), abiName("CellLoop"),
	}[r]
}

// expr is a Go expression.
type expr struct {
	code jen.Code
	rep  rep
	// loose means that it needs parentheses as an operand.
	loose bool
	// number is set for a constant, which has no code until its rep is chosen.
	number *float64
}

func value(code jen.Code) expr   { return expr{code: code} }
func float(code jen.Code) expr   { return expr{code: code, rep: asFloat} }
func boolean(code jen.Code) expr { return expr{code: code, rep: asBool} }

func number(f float64) expr { return expr{rep: asFloat, number: &f} }

func binary(r rep, left jen.Code, op string, right jen.Code) expr {
	return expr{code: jen.Add(left).Op(op).Add(right), rep: r, loose: true}
}

// as returns e in another rep. The types must show that it has such a value.
func (e expr) as(r rep) jen.Code {
	switch {
	case e.number != nil:
		return constantAs(*e.number, r)
	case e.rep == r:
		return e.code
	case r == asValue && e.rep == asBool:
		return abi("Bool", e.code)
	case r == asValue:
		return abi("Num", e.as(asFloat))
	case r == asBool && e.rep == asInt:
		return jen.Add(e.operand(asInt)).Op("!=").Lit(0)
	case r == asBool:
		return jen.Add(e.operand(asFloat)).Op("!=").Lit(0)
	case r == asInt && e.rep == asBool:
		return abi("IntBit", e.code)
	case r == asInt:
		return jen.Int().Call(e.as(asFloat))
	case e.rep == asBool:
		return abi("Bit", e.code)
	case e.rep == asInt:
		return jen.Float64().Call(e.code)
	}
	return method(e.code, "Num")
}

// operand is as, in parentheses if an operator would need them.
func (e expr) operand(r rep) jen.Code {
	if e.number == nil && (e.loose && e.rep == r || r == asBool && e.rep != r) {
		return jen.Parens(e.as(r))
	}
	return e.as(r)
}

func constantAs(f float64, r rep) jen.Code {
	switch {
	case r == asValue:
		return abi("Num", constantAs(f, asFloat))
	case r == asBool:
		return jen.Lit(f != 0)
	case r == asInt:
		return jen.Lit(int(f))
	case f != f:
		return jen.Qual("math", "NaN").Call()
	case math.IsInf(f, 0):
		return jen.Qual("math", "Inf").Call(jen.Lit(int(math.Copysign(1, f))))
	}
	return jen.Lit(f + 0)
}

func abiName(name string) *jen.Statement { return jen.Qual(abiPath, name) }

func abi(name string, args ...jen.Code) *jen.Statement { return abiName(name).Call(args...) }

func method(receiver jen.Code, name string, args ...jen.Code) *jen.Statement {
	return jen.Add(receiver).Dot(name).Call(args...)
}

// instance is the parameter that every function has.
var instance jen.Code = jen.Id("in")

// withInstance returns args after the instance.
func withInstance(args ...jen.Code) []jen.Code { return append([]jen.Code{instance}, args...) }

func not(condition jen.Code) jen.Code { return jen.Op("!").Add(condition) }

// join puts an operator between conditions.
func join(op string, conditions []jen.Code) jen.Code {
	all := jen.Add(conditions[0])
	for _, c := range conditions[1:] {
		all.Op(op).Add(c)
	}
	return all
}
