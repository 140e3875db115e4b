// Package search holds the primitives that compare whole cells: matching,
// ordering and searching.
//
// A long argument is first turned into a column of fixed-width keys, one for
// each cell, for the kernels of package order. Integers and characters are their
// own keys. A cell that does not fit in a key is hashed if it is to be matched,
// and every match is then confirmed; if it is to be ordered, it gives up a prefix
// at a time. A short argument is compared directly, and allocates nothing.
//
// Zero matches negative zero. NaN matches nothing, but in the ordering all NaNs
// are alike, and follow every other number.
package search

import (
	"math"

	"github.com/bqnc/bqnc/internal/value/core"
)

// maxCells is the most cells that a kernel's indices can tell apart.
const maxCells = math.MaxInt32 - 1

// needCells returns v, the argument named side of the operation op, which must have major cells.
func needCells(v core.Value, op, side string) *core.Array { return withCells(v, op, side, noCells) }

// withCells takes fail as a parameter because Go then counts the call as cheap, and inlines the rest.
func withCells(v core.Value, op, side string, fail func(v core.Value, op, side string)) *core.Array {
	if !v.IsArray() || v.Array().Rank() == 0 {
		fail(v, op, side)
	}
	return v.Array()
}

func noCells(v core.Value, op, side string) {
	panic(core.Errorf("%s: %s must have rank at least 1, but it is %s", op, side, v))
}

func needIndexable(n int) {
	if n > maxCells {
		panic(core.Errorf("cannot order or search %d cells of this kind: the limit is %d", n, maxCells))
	}
}

// frameOf returns the shape of a, the argument named side, less the rank of list's major cells.
func frameOf(a, list *core.Array, op, side string) []int {
	frame := a.Rank() - (list.Rank() - 1)
	if frame < 0 {
		panic(core.Errorf("%s: %s has shape %s, of lower rank than the cells of shape %s that it is compared with",
			op, side, core.ShapeText(a.Shape()), core.ShapeText(list.Shape()[1:])))
	}
	return a.Shape()[:frame]
}

// indexType returns the type for indices up to most. Bits are slower to write than bytes.
func indexType(most int) core.Type { return max(core.I8, core.IntType(0, most)) }

// narrowed consumes an I32 list of indices up to most, and returns it with their indexType.
func narrowed(in *core.Instance, a *core.Array, most int) *core.Array {
	return in.Widen(a, indexType(most))
}

// repeated returns a list of n copies of a natural number.
func repeated(in *core.Instance, n, number int) *core.Array {
	out := in.New(core.IntType(0, number), n)
	core.Repeat(out, 0, core.Int(number), n)
	return out
}
