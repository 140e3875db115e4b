package abi

// Asking the runtime to apply a tacit operand to whole arrays, before a compiled loop does it part by part.

import (
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/value/core"
)

// MinWhole is the count below which a compiled loop is over before the runtime would have started.
const MinWhole = 8

// HasMany reports whether w, which may be Nothing, or x has at least MinWhole elements. It only reads them.
func HasMany(_ *Instance, w, x Value) bool {
	return x.IsArray() && x.Array().Count() >= MinWhole || w.IsArray() && w.Array().Count() >= MinWhole
}

// HasManyOrNone is the test for Cells and Rank, whose result on an empty array only the runtime can find.
func HasManyOrNone(in *Instance, w, x Value) bool { return HasMany(in, w, x) || !HasElements(in, w, x) }

// Whole returns what the modifier of this glyph gives, with rank k if it is ⎉, if that
// needs no call of f for each element or cell. Otherwise it returns Nothing. It only reads its arguments.
func Whole(in *Instance, glyph rune, f Value, k int, w, x Value) Value {
	if (glyph == '˘' || glyph == '⎉') && !HasElements(in, w, x) {
		if glyph == '˘' {
			return modifier.Cells2(in, f, w, x)
		}
		return modifier.AtRank2(in, f, core.Int(k), w, x)
	}
	if x.IsArray() && HasElements(in, w, x) {
		if result, ok := modifier.Whole(in, glyph, f, k, w, x); ok {
			return result
		}
	}
	return core.Nothing
}

// A compiled loop is quick, and quickest on atoms, so a formula needs this many calls to pay for being made.
const minLiftedArrays, minLiftedAtoms = 48, 512

// HasManyCalls reports whether the modifier of this glyph makes enough calls to try Lifted. It only reads w and x.
func HasManyCalls(_ *Instance, glyph rune, k int, w, x Value) bool {
	if !x.IsArray() || glyph != '⌜' && !HasMany(nil, w, x) {
		return false
	}
	calls := modifier.Calls(glyph, k, w, x)
	return calls >= minLiftedAtoms || calls >= minLiftedArrays && (glyph == '˘' || glyph == '⎉' || isNested(w) || isNested(x))
}

func isNested(v Value) bool { return v.IsArray() && v.Array().Type() == core.Boxed }

// Lifted is Whole for the formula of an operand that has blocks. It never fails, since the formula's errors are not the blocks'.
func Lifted(in *Instance, glyph rune, f Value, k int, w, x Value) Value {
	if result, ok := modifier.Lifted(in, glyph, f, k, w, x); ok {
		return result
	}
	return core.Nothing
}

// Unbind gives up the hold that a train or derived function has on v. Nothing can reach that any more, and the caller holds v too.
func Unbind(_ *Instance, v Value) { v.Unhold() }
