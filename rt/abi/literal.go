package abi

import "github.com/bqnc/bqnc/internal/value/core"

// The pieces of constants that are written as code.

// Part is the table of lines of one Go file.
type Part = core.Part

// Primitive returns the function or modifier with this glyph, which must have been defined.
func Primitive(glyph rune) Value { return core.Primitive(glyph) }

// Numbers returns a list.
func Numbers(in *Instance, numbers ...float64) Value {
	values := make([]Value, len(numbers))
	for i, f := range numbers {
		values[i] = Num(f)
	}
	return in.List(values...)
}

// Data returns an array that is too large to write as code. The text is as for Constants.
func Data(in *Instance, text string) Value {
	d := decoder{in, text}
	return d.value()
}

// NestedPair returns ⟨w, x⟩, of which one is neither a number nor a character.
func NestedPair(in *Instance, w, x Value) Value { return in.BoxedPair(w, x) }
