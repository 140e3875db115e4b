// Package arith implements the arithmetic and comparison primitives, and the
// modifiers that have one of them as their operand and flat arguments.
//
// Every primitive is a [Function]: an operation of package elem, and the rule
// for its result's type. A call tells these cases apart:
//
//	atoms                     worked out directly
//	flat, one shape or atom   one kernel, in place if an argument is unheld (flat.go)
//	flat, different ranks     a kernel for each row, or the smaller is spread (rows.go)
//	⋆ and √ of few integers   a table of the results (tabulate.go)
//	characters                compared as they are; shifted as integers (character.go)
//	packed                    one call on the flat array that has the elements (packed.go)
//	nested, or empty          each element in turn, and then the fill (nested.go)
//
// A [Expression] takes a tree of them at once, on short arrays.
//
// An integer result starts in the narrowest plausible type, and moves to the
// next when a kernel stops short. Results are always those of doubles.
package arith

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Function is one valence of a primitive.
type Function struct {
	name string
	// Op is applied to the arguments, or to Left and a monadic function's one.
	Op      elem.Op
	Left    float64
	monadic bool
	// floors means that the result may be rounded down, as it is about to be.
	floors bool
	// logical functions take booleans to booleans, with a kernel on bits.
	logical bool
	// The result has the widest type among least and the arguments', unless that is one of planned.
	least   core.Type
	planned typeSet
	routes  routes
}

// typeSet has a bit for each core.Type.
type typeSet uint16

const (
	anyType      typeSet = 1<<core.Boxed - 1
	booleanType  typeSet = 1 << core.Bit
	integerTypes typeSet = 1<<core.I8 | 1<<core.I16 | 1<<core.I32
)

func (s typeSet) has(t core.Type) bool { return s>>(t&15)&1 != 0 }

var (
	add          = Function{name: "𝕨+𝕩", Op: elem.Add, least: core.I8}
	subtract     = Function{name: "𝕨-𝕩", Op: elem.Sub, least: core.I8}
	difference   = Function{name: "𝕨¬𝕩", Op: elem.Sub, least: core.I8}
	successor    = Function{name: "𝕨¬𝕩", Op: elem.Add, Left: 1, least: core.I8}
	multiply     = Function{name: "𝕨×𝕩", Op: elem.Mul, logical: true}
	and          = Function{name: "𝕨∧𝕩", Op: elem.Mul, logical: true}
	or           = Function{name: "𝕨∨𝕩", Op: elem.Or, planned: integerTypes, logical: true}
	minimum      = Function{name: "𝕨⌊𝕩", Op: elem.Min, logical: true}
	maximum      = Function{name: "𝕨⌈𝕩", Op: elem.Max, logical: true}
	divide       = Function{name: "𝕨÷𝕩", Op: elem.Div, least: core.F64, planned: anyType}
	floored      = Function{name: "𝕨÷𝕩", Op: elem.Div, least: core.F64, planned: anyType, floors: true}
	modulus      = Function{name: "𝕨|𝕩", Op: elem.Mod, planned: anyType}
	power        = Function{name: "𝕨⋆𝕩", Op: elem.Pow, planned: anyType}
	root         = Function{name: "𝕨√𝕩", Op: elem.Root, least: core.F64}
	logBase      = Function{name: "𝕨⋆⁼𝕩", Op: elem.LogBase, least: core.F64}
	equal        = Function{name: "𝕨=𝕩", Op: elem.Eq, planned: anyType, logical: true}
	notEqual     = Function{name: "𝕨≠𝕩", Op: elem.Ne, planned: anyType, logical: true}
	less         = Function{name: "𝕨<𝕩", Op: elem.Lt, planned: anyType, logical: true}
	lessEqual    = Function{name: "𝕨≤𝕩", Op: elem.Le, planned: anyType, logical: true}
	greater      = Function{name: "𝕨>𝕩", Op: elem.Gt, planned: anyType, logical: true}
	greaterEqual = Function{name: "𝕨≥𝕩", Op: elem.Ge, planned: anyType, logical: true}

	conjugate   = Function{name: "+𝕩", monadic: true, Op: elem.Copy, planned: anyType}
	negate      = Function{name: "-𝕩", monadic: true, Op: elem.Sub, least: core.I8}
	not         = Function{name: "¬𝕩", monadic: true, Op: elem.Sub, Left: 1, logical: true}
	sign        = Function{name: "×𝕩", monadic: true, Op: elem.Sign, planned: anyType}
	reciprocal  = Function{name: "÷𝕩", monadic: true, Op: elem.Div, Left: 1, least: core.F64}
	exponential = Function{name: "⋆𝕩", monadic: true, Op: elem.Exp, least: core.F64}
	logarithm   = Function{name: "⋆⁼𝕩", monadic: true, Op: elem.Log, least: core.F64}
	squareRoot  = Function{name: "√𝕩", monadic: true, Op: elem.Sqrt, least: core.F64}
	floor       = Function{name: "⌊𝕩", monadic: true, Op: elem.Floor, planned: anyType}
	ceiling     = Function{name: "⌈𝕩", monadic: true, Op: elem.Ceil, planned: anyType}
	absolute    = Function{name: "|𝕩", monadic: true, Op: elem.Abs, planned: booleanType}
)

// glyphSlots is a modulus under which the glyphs differ. A table is quicker than
// a switch, whose branches are hard to predict.
const glyphSlots = 69

var byGlyph = [glyphSlots]struct {
	glyph           rune
	monadic, dyadic *Function
}{
	'+' % glyphSlots: {'+', &conjugate, &add},
	'-' % glyphSlots: {'-', &negate, &subtract},
	'×' % glyphSlots: {'×', &sign, &multiply},
	'÷' % glyphSlots: {'÷', &reciprocal, &divide},
	'⋆' % glyphSlots: {'⋆', &exponential, &power},
	'√' % glyphSlots: {'√', &squareRoot, &root},
	'⌊' % glyphSlots: {'⌊', &floor, &minimum},
	'⌈' % glyphSlots: {'⌈', &ceiling, &maximum},
	'|' % glyphSlots: {'|', &absolute, &modulus},
	'∧' % glyphSlots: {'∧', nil, &and},
	'∨' % glyphSlots: {'∨', nil, &or},
	'=' % glyphSlots: {'=', nil, &equal},
	'≠' % glyphSlots: {'≠', nil, &notEqual},
	'<' % glyphSlots: {'<', nil, &less},
	'≤' % glyphSlots: {'≤', nil, &lessEqual},
	'>' % glyphSlots: {'>', nil, &greater},
	'≥' % glyphSlots: {'≥', nil, &greaterEqual},
	'¬' % glyphSlots: {'¬', &not, nil},
}

// Dyadic returns the function with this glyph, or nil. Span is not one: it is 1+-.
func Dyadic(glyph rune) *Function {
	if entry := &byGlyph[uint32(glyph)%glyphSlots]; entry.glyph == glyph {
		return entry.dyadic
	}
	return nil
}

// Monadic returns the function with this glyph, or nil.
func Monadic(glyph rune) *Function {
	if entry := &byGlyph[uint32(glyph)%glyphSlots]; entry.glyph == glyph {
		return entry.monadic
	}
	return nil
}

// Before returns what may stand in for f, if its result goes only to the monadic function next.
func (f *Function) Before(next *Function) *Function {
	if f == &divide && next == &floor {
		return &floored
	}
	return f
}

// Call1 applies a monadic function.
func (f *Function) Call1(in *core.Instance, x core.Value) core.Value {
	return f.Call(in, core.Num(f.Left), x)
}

// Add is 𝕨+𝕩.
func Add(in *core.Instance, w, x core.Value) core.Value { return add.Call(in, w, x) }

// Subtract is 𝕨-𝕩.
func Subtract(in *core.Instance, w, x core.Value) core.Value { return subtract.Call(in, w, x) }

// Multiply is 𝕨×𝕩.
func Multiply(in *core.Instance, w, x core.Value) core.Value { return multiply.Call(in, w, x) }

// Divide is 𝕨÷𝕩.
func Divide(in *core.Instance, w, x core.Value) core.Value { return divide.Call(in, w, x) }

// Power is 𝕨⋆𝕩.
func Power(in *core.Instance, w, x core.Value) core.Value { return power.Call(in, w, x) }

// Root is 𝕨√𝕩.
func Root(in *core.Instance, w, x core.Value) core.Value { return root.Call(in, w, x) }

// LogBase is 𝕨⋆⁼𝕩.
func LogBase(in *core.Instance, w, x core.Value) core.Value { return logBase.Call(in, w, x) }

// Minimum is 𝕨⌊𝕩.
func Minimum(in *core.Instance, w, x core.Value) core.Value { return minimum.Call(in, w, x) }

// Maximum is 𝕨⌈𝕩.
func Maximum(in *core.Instance, w, x core.Value) core.Value { return maximum.Call(in, w, x) }

// Modulus is 𝕨|𝕩.
func Modulus(in *core.Instance, w, x core.Value) core.Value { return modulus.Call(in, w, x) }

// And is 𝕨∧𝕩.
func And(in *core.Instance, w, x core.Value) core.Value { return and.Call(in, w, x) }

// Or is 𝕨∨𝕩.
func Or(in *core.Instance, w, x core.Value) core.Value { return or.Call(in, w, x) }

// Equal is 𝕨=𝕩.
func Equal(in *core.Instance, w, x core.Value) core.Value { return equal.Call(in, w, x) }

// NotEqual is 𝕨≠𝕩.
func NotEqual(in *core.Instance, w, x core.Value) core.Value { return notEqual.Call(in, w, x) }

// Less is 𝕨<𝕩.
func Less(in *core.Instance, w, x core.Value) core.Value { return less.Call(in, w, x) }

// LessEqual is 𝕨≤𝕩.
func LessEqual(in *core.Instance, w, x core.Value) core.Value { return lessEqual.Call(in, w, x) }

// Greater is 𝕨>𝕩.
func Greater(in *core.Instance, w, x core.Value) core.Value { return greater.Call(in, w, x) }

// GreaterEqual is 𝕨≥𝕩.
func GreaterEqual(in *core.Instance, w, x core.Value) core.Value { return greaterEqual.Call(in, w, x) }

// Span is 𝕨¬𝕩.
func Span(in *core.Instance, w, x core.Value) core.Value {
	return successor.Call1(in, difference.Call(in, w, x))
}

// Conjugate is +𝕩.
func Conjugate(in *core.Instance, x core.Value) core.Value { return conjugate.Call1(in, x) }

// Negate is -𝕩.
func Negate(in *core.Instance, x core.Value) core.Value { return negate.Call1(in, x) }

// Sign is ×𝕩.
func Sign(in *core.Instance, x core.Value) core.Value { return sign.Call1(in, x) }

// Reciprocal is ÷𝕩.
func Reciprocal(in *core.Instance, x core.Value) core.Value { return reciprocal.Call1(in, x) }

// Exponential is ⋆𝕩.
func Exponential(in *core.Instance, x core.Value) core.Value { return exponential.Call1(in, x) }

// Log is ⋆⁼𝕩.
func Log(in *core.Instance, x core.Value) core.Value { return logarithm.Call1(in, x) }

// SquareRoot is √𝕩.
func SquareRoot(in *core.Instance, x core.Value) core.Value { return squareRoot.Call1(in, x) }

// Floor is ⌊𝕩.
func Floor(in *core.Instance, x core.Value) core.Value { return floor.Call1(in, x) }

// Ceiling is ⌈𝕩.
func Ceiling(in *core.Instance, x core.Value) core.Value { return ceiling.Call1(in, x) }

// AbsoluteValue is |𝕩.
func AbsoluteValue(in *core.Instance, x core.Value) core.Value { return absolute.Call1(in, x) }

// Not is ¬𝕩.
func Not(in *core.Instance, x core.Value) core.Value { return not.Call1(in, x) }
