// Cells (˘) and Rank (⎉).
//
//	no frame       one call
//	empty frame    see empty.go
//	empty cells    one call, if 𝔽 has no effects
//	known 𝔽        a whole-array form: see rank_whole.go
//	otherwise      call 𝔽 on each cell, and copy its result into place

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Cells1 is 𝔽˘𝕩.
func Cells1(in *core.Instance, f, x core.Value) core.Value {
	if glyph := f.Glyph(); glyph != 0 && hasCells(x) {
		if result, ok := primitiveCells(in, glyph, core.Nothing, framed{x, 1}); ok {
			return result
		}
	} else if !f.IsCallable() && hasCells(x) {
		return sameCells(in, f, x.Array().Shape()[:1], core.Nothing, x)
	}
	return onCells(in, '˘', f, noArgument, frame(x, -1))
}

// Cells2 is 𝕨𝔽˘𝕩.
func Cells2(in *core.Instance, f, w, x core.Value) core.Value {
	if f.Glyph() != 0 && hasCells(x) && (rank(w) == 0 || hasCells(w) && w.Array().Len() == x.Array().Len()) {
		if result, ok := wholeDyadic(in, f, x.Array().Shape()[:1], framed{w, min(1, rank(w))}, framed{x, 1}); ok {
			return result
		}
	}
	return onCells(in, '˘', f, frame(w, -1), frame(x, -1))
}

// hasCells reports whether v has a first axis and elements.
func hasCells(v core.Value) bool { return v.IsArray() && v.Array().Rank() > 0 && v.Array().Count() > 0 }

// AtRank1 is 𝔽⎉𝔾𝕩.
func AtRank1(in *core.Instance, f, g, x core.Value) core.Value {
	if k, ok := g.Int(); ok && f.Glyph() != 0 && hasCells(x) {
		cells := frame(x, k)
		if cells.axes == 0 {
			return in.ToArray(f.Op().Call1(in, f, x)).Value()
		} else if result, ok := primitiveCells(in, f.Glyph(), core.Nothing, cells); ok {
			return result
		}
	}
	return AtRank2(in, f, g, core.Nothing, x)
}

// AtRank2 is 𝕨𝔽⎉𝔾𝕩.
func AtRank2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(loopCost)
	left, right := levels(in, '⎉', g, w.Hold(), x.Hold())
	in.Leave(loopCost)
	return onCells(in, '⎉', f, frame(w.Unhold(), left), frame(x.Unhold(), right))
}

// framed is an argument whose first axes are a frame. With none, it is used whole.
type framed struct {
	value core.Value
	axes  int
}

// frame splits v into cells of rank k, which counts from v's own if it is negative.
func frame(v core.Value, k int) framed {
	if k < 0 {
		return framed{v, min(rank(v), -k)}
	}
	return framed{v, max(0, rank(v)-k)}
}

func (a framed) frame() []int  { return shape(a.value)[:a.axes] }
func (a framed) cell() []int   { return shape(a.value)[a.axes:] }
func (a framed) cellRank() int { return rank(a.value) - a.axes }

// isFlat reports whether the argument is used whole, or is flat and has elements.
func (a framed) isFlat() bool {
	return a.axes == 0 || a.value.Array().Type() != core.Boxed && a.value.Array().Count() > 0
}

// uniform reports whether every call gets the same cell, because it is the whole argument or is empty.
func (a framed) uniform() bool { return a.axes == 0 || a.value.Array().Count() == 0 }

// cells is the source of a held argument's cells.
type cells struct {
	framed
	rank, count int // of a cell, if there is a frame
	repeat      int // how many calls in a row get each cell
}

func (a framed) cells(calls int) (c cells) {
	c.framed = a
	c.divide(calls)
	return c
}

// divide shares the cells among this many calls.
func (c *cells) divide(calls int) {
	if c.axes == 0 {
		return
	}
	shape := c.value.Array().Shape()
	c.rank, c.count, c.repeat = len(shape)-c.axes, 1, 1
	if c.rank > 0 {
		c.count = core.Product(shape[c.axes:])
	}
	if n := core.Product(shape[:c.axes]); n != calls {
		c.repeat = calls / n
	}
}

func (c *cells) at(in *core.Instance, i int) core.Value {
	if c.axes == 0 {
		return c.value
	}
	return in.Cell(c.value.Array(), c.rank, c.count, c.index(i)).Value()
}

// index returns which cell call i gets.
func (c *cells) index(i int) int {
	switch {
	case c.axes == 0:
		return 0
	case c.repeat > 1:
		return i / c.repeat
	}
	return i
}

// commonFrame returns the longer of two frames, which must agree.
func commonFrame(modifier rune, w, x framed) []int {
	if k := min(w.axes, x.axes); k > 0 && !slices.Equal(w.frame()[:k], x.frame()[:k]) {
		panic(core.Errorf("𝕨𝔽%c𝕩: frames %s and %s do not agree", modifier, core.ShapeText(w.frame()), core.ShapeText(x.frame())))
	}
	if w.axes > x.axes {
		return w.frame()
	}
	return x.frame()
}

func onCells(in *core.Instance, modifier rune, f core.Value, w, x framed) core.Value {
	in.Enter(2 * loopCost)
	if w.axes == 0 && x.axes == 0 {
		result := in.ToArray(in.Call(f, w.value, x.value)).Value()
		in.Leave(2 * loopCost)
		return result
	}
	outer := commonFrame(modifier, w, x)
	result, done := core.Value{}, true
	switch n := core.Product(outer); {
	case n == 0:
		result = emptyFrame(in, f, outer, w, x)
	case w.uniform() && x.uniform() && pure(in, f):
		w.value.Hold()
		x.value.Hold()
		left, right := w.cells(n), x.cells(n)
		result = in.Call(f, left.at(in, 0), right.at(in, 0))
		result = sameCells(in, result, outer, w.value.Unhold(), x.value.Unhold())
	default:
		if result, done = knownCells(in, f, outer, w, x); !done && n >= minFormula {
			result, done = cellsByFormula(in, f, w, x)
		}
		if !done {
			result = eachCell(in, modifier, f, outer, w, x)
		}
	}
	in.Leave(2 * loopCost)
	return result
}

// knownCells is onCells without a call for each, for a frame that has cells. If it reports false, it has consumed nothing.
func knownCells(in *core.Instance, f core.Value, outer []int, w, x framed) (core.Value, bool) {
	if f.Op().Form == core.FormBlock {
		return core.Value{}, false
	}
	if result, ok := wholeCells(in, f, outer, w, x, maxPattern); ok {
		return result, true
	}
	return liftCells(in, f, outer, w, x)
}

// cellsByFormula is byFormula for cells, if one rank gives those of both arguments.
func cellsByFormula(in *core.Instance, f core.Value, w, x framed) (core.Value, bool) {
	for _, k := range [...]int{-max(w.axes, x.axes), max(w.cellRank(), x.cellRank())} {
		if frame(w.value, k) == w && frame(x.value, k) == x {
			return byFormula(in, '⎉', f, k, w.value, x.value)
		}
	}
	return core.Value{}, false
}

func eachCell(in *core.Instance, modifier rune, f core.Value, outer []int, w, x framed) core.Value {
	w.value.Hold()
	x.value.Hold()
	n := core.Product(outer)
	right, out, op := x.cells(n), merger{modifier: modifier, cells: n}, f.Op()
	if w.value.IsNothing() {
		for i := range n {
			in.Poll()
			out.put(in, i, op.Call1(in, f, in.Cell(x.value.Array(), right.rank, right.count, i).Value()))
		}
	} else {
		left := w.cells(n)
		for i := range n {
			in.Poll()
			out.put(in, i, op.Call2(in, f, left.at(in, i), right.at(in, i)))
		}
	}
	return release(in, out.finish(in, outer), w.value, x.value)
}
