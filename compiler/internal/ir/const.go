package ir

import "github.com/bqnc/bqnc/internal/value/core"

// ConstKind is the form of a Const. Lowering makes all but the last two.
type ConstKind uint8

const (
	ConstNumber    ConstKind = iota // Num
	ConstChar                       // Rune
	ConstString                     // Text
	ConstPrimitive                  // Rune
	ConstNothing                    //
	ConstList                       // Parts; lowering uses it for every list of constants
	ConstApply                      // Parts: a primitive modifier and its operands
	ConstTrain                      // Parts: f, which may be Nothing, g and h
)

// Const is a value that is known before the program runs.
type Const struct {
	Kind  ConstKind
	Rune  rune
	Num   float64
	Text  string
	Parts []*Const
	// Span is where a ConstPrimitive is written, if it is.
	Span core.Span

	known Type // of an array, once it has been asked for
}

// Var returns c as an argument.
func (c *Const) Var() *Var { return &Var{Const: c} }

// Number, Char, String, Primitive and Nothing return constants as arguments.
func Number(f float64) *Var     { return (&Const{Kind: ConstNumber, Num: f}).Var() }
func Char(r rune) *Var          { return (&Const{Kind: ConstChar, Rune: r}).Var() }
func String(s string) *Var      { return (&Const{Kind: ConstString, Text: s}).Var() }
func Primitive(glyph rune) *Var { return (&Const{Kind: ConstPrimitive, Rune: glyph}).Var() }
func Nothing() *Var             { return (&Const{Kind: ConstNothing}).Var() }

// Is reports whether v is a constant of this kind.
func (v *Var) Is(kind ConstKind) bool { return v.Const != nil && v.Const.Kind == kind }

// Glyph returns the glyph of a constant primitive, or 0.
func (v *Var) Glyph() rune {
	if v.Is(ConstPrimitive) {
		return v.Const.Rune
	}
	return 0
}

// Value makes c in an instance. The result is unheld.
func (c *Const) Value(in *core.Instance) core.Value {
	switch c.Kind {
	case ConstNumber:
		return core.Num(c.Num)
	case ConstChar:
		return core.Char(c.Rune)
	case ConstString:
		return in.Text(c.Text)
	case ConstPrimitive:
		return core.Primitive(c.Rune)
	case ConstNothing:
		return core.Nothing
	}
	parts := make([]core.Value, len(c.Parts))
	for i, part := range c.Parts {
		parts[i] = part.Value(in)
	}
	switch {
	case c.Kind == ConstList:
		return in.List(parts...)
	case c.Kind == ConstTrain:
		return core.Train(parts[0], parts[1], parts[2])
	case len(parts) == 2:
		return in.Apply1(parts[0], parts[1])
	}
	return in.Apply2(parts[0], parts[1], parts[2])
}
