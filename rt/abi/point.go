package abi

// Points: short lists of numbers, kept in registers. The functions here only read their arguments.

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// The elements of a list of two, three or four numbers.
type (
	Point2 struct{ X, Y float64 }
	Point3 struct{ X, Y, Z float64 }
	Point4 struct{ X, Y, Z, W float64 }
)

// Row2, Row3 and Row4 return row i of an array of numbers whose last axis has that length. A list is its own row 0.
func Row2(a Value, i int) Point2 { return load2(a.Array(), 2*i) }
func Row3(a Value, i int) Point3 { return load3(a.Array(), 3*i) }
func Row4(a Value, i int) Point4 { return load4(a.Array(), 4*i) }

// Element2, Element3 and Element4 return element i of an array of points, without making it.
func Element2(a Value, i int) Point2 { return load2(locate(a.Array(), i)) }
func Element3(a Value, i int) Point3 { return load3(locate(a.Array(), i)) }
func Element4(a Value, i int) Point4 { return load4(locate(a.Array(), i)) }

// locate returns the array that has the elements of a's element i, and where they start.
func locate(a *core.Array, i int) (*core.Array, int) {
	if a.IsPacked() {
		flat, from, _ := a.Locate(i)
		return flat, from
	}
	return a.At(i).Array(), 0
}

type number interface{ int8 | int16 | int32 | float64 }

func two[T number](s []T) Point2 { return Point2{float64(s[0]), float64(s[1])} }

func three[T number](s []T) Point3 { return Point3{float64(s[0]), float64(s[1]), float64(s[2])} }

func load2(a *core.Array, at int) Point2 {
	switch a.Type() {
	case core.F64:
		return two(a.Float64s()[at:])
	case core.I8:
		return two(a.Int8s()[at:])
	case core.I16:
		return two(a.Int16s()[at:])
	case core.I32:
		return two(a.Int32s()[at:])
	}
	return Point2{a.At(at).Num(), a.At(at + 1).Num()}
}

func load3(a *core.Array, at int) Point3 {
	switch a.Type() {
	case core.F64:
		return three(a.Float64s()[at:])
	case core.I8:
		return three(a.Int8s()[at:])
	case core.I16:
		return three(a.Int16s()[at:])
	case core.I32:
		return three(a.Int32s()[at:])
	}
	return Point3{a.At(at).Num(), a.At(at + 1).Num(), a.At(at + 2).Num()}
}

func load4(a *core.Array, at int) Point4 {
	front, back := load2(a, at), load2(a, at+2)
	return Point4{front.X, front.Y, back.X, back.Y}
}

// PackPoints finishes a builder of numbers, and returns one that has them as lists of n.
func PackPoints(in *Instance, numbers *Builder, n int) Builder {
	flat := numbers.Finish(in)
	if flat.Count() > 0 {
		in.SetShape(flat, flat.Count()/n, n)
		flat = in.Pack(flat)
	}
	return core.Built(flat)
}

// Place returns the index in ⥊x of the element that a number picks, for the glyph ⊑ or First.
func Place(in *Instance, glyph rune, i float64, x Value) int {
	if InList(x, i) {
		return int(i)
	}
	k, ok := place(glyph, Num(i), x)
	if !ok {
		Extract(in, glyph, Num(i), x)
	}
	return k
}

// Fits reports whether v, or with depth 1 its elements or with 2 its rows, are numbers or, unless n is 0, lists of n numbers.
// It may miss that they are, if they are not stored as such.
func Fits(_ *Instance, v Value, n, depth int) bool {
	switch {
	case depth == 2:
		return HasRank(v, 2) && v.Array().TableShape()[1] == n && v.Array().Type().IsNum()
	case depth == 1:
		return v.IsArray() && elementsFit(v.Array(), n)
	case n > 0:
		return isPoint(v, n)
	}
	return v.IsNum()
}

func isPoint(v Value, n int) bool { return IsList(v, n) && v.Array().Type().IsNum() }

func elementsFit(a *core.Array, n int) bool {
	if n == 0 || a.Type() != core.Boxed {
		return n == 0 && a.Type().IsNum()
	}
	if rows := a.Rows(); rows != nil {
		return rows.Rank() == 2 && a.SlotSize() == n && rows.Type().IsNum()
	}
	if pool, extents := a.Spans(); pool != nil {
		return pool.Type().IsNum() && !slices.ContainsFunc(extents, func(e core.Extent) bool { return int(e.Len) != n })
	}
	return !slices.ContainsFunc(a.Values(), func(v Value) bool { return !isPoint(v, n) })
}

// Assume returns v, which it consumes, and which Fits.
func Assume(_ *Instance, v Value, _, _ int) Value { return v }
