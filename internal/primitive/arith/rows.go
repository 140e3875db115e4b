// Flat arguments that are paired by rows: leading-axis agreement, Table, Rank,
// and long arrays cut up for workers.
//
//	long rows    a kernel for each; an argument gives each row a scalar, its own row, or the same row
//	short rows   the smaller argument is spread to the result's shape
//	m F⎉k v      v is repeated to make a long row

package arith

import (
	"slices"
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// longRow is the width from which a kernel for each row beats spreading.
	longRow = 24
	// spreadUpTo is the size of result for which spreading stays in cache, and wins for longer.
	spreadUpTo = 1 << 15
	// chunk is how many elements a worker claims at a time.
	chunk = 1 << 15
	// oneEach is the stride of an operand that gives one scalar to each row.
	oneEach = -1
)

// grid is a plan that runs on rows of a result. The last row may be short.
type grid struct {
	Plan
	width, wStride, xStride int
}

func row(d elem.Data, stride, i int) elem.Data {
	if stride == oneEach {
		return elem.Num(d.Get(i))
	}
	return d.From(i * stride)
}

// fill returns a new list of n results, or else out if that is not nil, whose type cannot overflow.
func (g *grid) fill(in *core.Instance, out *core.Array, n int) *core.Array {
	rows := (n + g.width - 1) / g.width
	workers := kernel.Workers(n*g.Cost(), ThreadGrain)
	for t := g.Type; ; t++ {
		if out == nil {
			out = in.New(t, n)
		}
		switch {
		case t == core.Bit && g.width%64 != 0:
			g.unalignedBits(in, out, rows)
			return out
		case workers > 1 && g.shared(out, rows, workers), workers == 1 && g.rows(out, 0, rows):
			return out
		}
		in.DropArray(out)
		out = nil
	}
}

// rows reports whether the results fit.
func (g *grid) rows(out *core.Array, from, to int) bool {
	if k := g.routine(out); k != 0 {
		for ; from < to && (from+1)*g.width <= out.Count(); from++ {
			if k.Call(out.Flat().From(from*g.width), row(g.W, g.wStride, from), row(g.X, g.xStride, from), g.width) < g.width {
				return false
			}
		}
	}
	for i := from; i < to; i++ {
		m, op, w := min(g.width, out.Count()-i*g.width), g.Op, row(g.W, g.wStride, i)
		if d := int(w.Num); op == elem.Residue && d&(d-1) == 0 {
			op = elem.LowBits
		}
		if run(op, out.Flat().From(i*g.width), w, row(g.X, g.xStride, i), m) < m {
			return false
		}
	}
	return true
}

// routine returns a kernel that does a whole row of out whatever its scalar, if there is one.
func (g *grid) routine(out *core.Array) elem.Routine {
	if g.Op > elem.Max || g.width > chunk {
		return 0
	}
	return elem.Lookup(g.Op, out.Flat().Type, row(g.W, g.wStride, 0).Type, row(g.X, g.xStride, 0).Type)
}

// shared is rows on several workers. The receiver is a copy, so that only this path allocates.
func (g grid) shared(out *core.Array, rows, workers int) bool {
	each := max(1, chunk/g.width)
	var overflow atomic.Bool
	kernel.Parallel(workers, (rows+each-1)/each, func(_, task int) {
		if !overflow.Load() && !g.rows(out, task*each, min(rows, (task+1)*each)) {
			overflow.Store(true)
		}
	})
	return !overflow.Load()
}

// unalignedBits fills out, whose rows do not start words. Each is extended to whole
// words, with what is beside it in the operands or else padding, and the one before is then put back.
func (g *grid) unalignedBits(in *core.Instance, out *core.Array, rows int) {
	if g.W.Type == elem.Bit && g.wStride != oneEach || g.X.Type == elem.Bit && g.xStride != oneEach {
		g.copiedBits(in, out, rows)
		return
	}
	repeated := &g.X
	if g.wStride == 0 {
		repeated = &g.W
	}
	if g.wStride == 0 || g.xStride == 0 {
		padded := in.New(core.Type(repeated.Type), g.width+128)
		defer in.DropArray(padded)
		clear(padded.Bytes())
		elem.Apply(elem.Copy, padded.Flat().From(64), elem.None, *repeated, g.width)
		*repeated = padded.Flat().From(64)
	}
	words := out.Words()
	for i := range rows {
		early := i * g.width & 63
		from := i*g.width - early
		before := words[from>>6]
		w, x := row(g.W, g.wStride, i).From(-early), row(g.X, g.xStride, i).From(-early)
		run(g.Op, out.Flat().From(from), w, x, min((early+g.width+63)&^63, out.Count()-from))
		words[from>>6] ^= (words[from>>6] ^ before) & (1<<early - 1)
	}
}

// copiedBits is unalignedBits for rows of booleans, which cannot be read from just anywhere.
func (g *grid) copiedBits(in *core.Instance, out *core.Array, rows int) {
	one := in.New(core.Bit, g.width)
	for i := range rows {
		m := min(g.width, out.Count()-i*g.width)
		run(g.Op, one.Flat(), row(g.W, g.wStride, i), row(g.X, g.xStride, i), m)
		move.CopyBits(out.Words(), i*g.width, one.Words(), 0, m)
	}
	in.DropArray(one)
}

// inChunks runs p, whose arguments are a and b or atoms, on workers.
func inChunks(in *core.Instance, p *Plan, a, b *core.Array) *core.Array {
	var out *core.Array
	if p.Type == core.F64 || p.Type == core.Bit || p.Op == elem.Min || p.Op == elem.Max {
		out = target(in, p.Type, a, b)
	}
	g := grid{*p, chunk, chunk, chunk}
	out = g.fill(in, out, b.Count())
	out.SetShapeOf(b)
	return out
}

// byRows returns a list of n results, or nil if the rows are not ones that a kernel can take.
func (f *Function) byRows(in *core.Instance, a, b *core.Array, aStride, bStride, width, n int) *core.Array {
	aligned := func(c *core.Array, stride int) bool { return c.Type() != core.Bit || stride <= 0 || stride%64 == 0 }
	numbers := a.Type().IsNum() && b.Type().IsNum()
	characters := a.Type().IsChar() && b.Type().IsChar() && f.Op.IsComparison()
	short := width < longRow || n <= spreadUpTo && width*max(a.Type().Width(), b.Type().Width()) < 256
	if short || !numbers && !characters || !aligned(a, aStride) || !aligned(b, bStride) {
		return nil
	}
	g := grid{width: width, wStride: aStride, xStride: bStride}
	w, x := OperandOf(a.Value()), OperandOf(b.Value())
	f.Plan(&g.Plan, &w, &x)
	if g.Op == elem.Mod && aStride == oneEach && g.Type.IsInt() && b.Type().IsInt() && a.Type() != core.Bit && elem.Least(w.Data, a.Count()) >= 1 {
		g.Op, g.Type = elem.Residue, a.Type()
	}
	return g.fill(in, nil, n)
}

// leading applies f to flat arrays, a and b, of which small has the lower rank.
func (f *Function) leading(in *core.Instance, a, b, small, big *core.Array) core.Value {
	width := core.Product(big.Shape()[small.Rank():])
	aStride, bStride := oneEach, width
	if small == b {
		aStride, bStride = width, oneEach
	}
	var other core.Value
	if small.Count() == 1 {
		other = small.At(0)
	} else if out := f.byRows(in, a, b, aStride, bStride, width, big.Count()); out != nil {
		out.SetShapeOf(big)
		return done(in, out, a, b)
	} else {
		spread := spread(in, small, small.Count(), width, 1)
		spread.SetShapeOf(big)
		other = spread.Value()
	}
	in.DropArray(small)
	if small == a {
		return f.Call(in, other, b.Value())
	}
	return f.Call(in, a.Value(), other)
}

// flatPair returns w and x if they are flat arrays with elements.
func flatPair(w, x core.Value) (a, b *core.Array, ok bool) {
	if !w.IsArray() || !x.IsArray() {
		return nil, nil, false
	}
	a, b = w.Array(), x.Array()
	return a, b, a.Type() != core.Boxed && b.Type() != core.Boxed && a.Count() > 0 && b.Count() > 0
}

// Table is 𝕨 F⌜ 𝕩.
func Table(in *core.Instance, glyph rune, w, x core.Value) (core.Value, bool) {
	f := Dyadic(glyph)
	a, b, ok := flatPair(w, x)
	if f == nil || !ok {
		return core.Value{}, false
	}
	n := core.Product([]int{a.Count(), b.Count()})
	out := f.byRows(in, a, b, oneEach, 0, b.Count(), n)
	if out == nil {
		left, right := spread(in, a, a.Count(), b.Count(), 1), spread(in, b, b.Count(), 1, a.Count())
		out = f.Call(in, left.Value(), right.Value()).Array()
	}
	if a.Rank() == 1 && b.Rank() == 1 {
		in.SetShape(out, a.Count(), b.Count())
	} else {
		in.SetShapeJoined(out, a.Shape(), b.Shape())
	}
	return done(in, out, a, b), true
}

// Rank is 𝕨 F⎉k 𝕩, where k leaves the arguments frames of these ranks.
func Rank(in *core.Instance, glyph rune, w, x core.Value, wFrame, xFrame int) (core.Value, bool) {
	if f := Dyadic(glyph); f != nil {
		if out := f.onCells(in, w, x, wFrame, xFrame); out != nil {
			return out.Value(), true
		}
	}
	return core.Value{}, false
}

// onCells is Rank. If it returns nil, it has consumed nothing.
func (f *Function) onCells(in *core.Instance, w, x core.Value, wFrame, xFrame int) *core.Array {
	a, b, ok := flatPair(w, x)
	if !ok {
		return nil
	}
	if wFrame == xFrame && core.SharesShape(a, b) {
		return f.Call(in, w, x).Array()
	}
	frame, framesAgree := longer(a.Shape()[:wFrame], b.Shape()[:xFrame])
	cell, cellsAgree := longer(a.Shape()[wFrame:], b.Shape()[xFrame:])
	if !framesAgree || !cellsAgree {
		return nil
	}
	cells, width := core.Product(frame), core.Product(cell)
	n := core.Product([]int{cells, width})
	left, right := pairing(a, wFrame, cells, width), pairing(b, xFrame, cells, width)
	out := f.tiled(in, left, right, width, n)
	if out == nil {
		a.Hold() // or the last view of an argument would take it along
		b.Hold()
		out = f.Call(in, left.list(in).Value(), right.list(in).Value()).Array()
		a.Unhold()
		b.Unhold()
	}
	in.SetShapeJoined(out, frame, cell)
	done(in, out, a, b)
	return out
}

// longer returns the longer of two shapes, and whether the other is a prefix of it.
func longer(s, t []int) ([]int, bool) {
	if len(s) < len(t) {
		s, t = t, s
	}
	return s, slices.Equal(s[:len(t)], t)
}

// paired is an argument of Rank: each element of a cell is used some times, and then each cell.
type paired struct {
	array                       *core.Array
	cell, eachElement, eachCell int
}

func pairing(a *core.Array, frameRank, cells, width int) paired {
	cell := core.Product(a.Shape()[frameRank:])
	return paired{a, cell, quotient(width, cell), quotient(cells, core.Product(a.Shape()[:frameRank]))}
}

// quotient spares the commonest cases a division.
func quotient(n, d int) int {
	switch d {
	case 1:
		return n
	case n:
		return 1
	}
	return n / d
}

func (p paired) whole() bool { return p.eachElement == 1 && p.eachCell == 1 }

// list returns a new list with an element for each of the result's.
func (p paired) list(in *core.Instance) *core.Array {
	if p.whole() {
		return in.Slice(p.array, 0, p.array.Count())
	}
	return spread(in, p.array, p.cell, p.eachElement, p.eachCell)
}

// tiled handles one cell paired with every cell of the other argument, or else returns nil.
func (f *Function) tiled(in *core.Instance, w, x paired, width, n int) *core.Array {
	one, many := &w, &x
	if w.whole() {
		one, many = many, one
	}
	if !many.whole() || one.array.Count() != one.cell || n < 2048 {
		return nil
	}
	copies := 1
	if width < 1024 {
		copies = min((4096/width+63)&^63, n/width)
	}
	tile := spread(in, one.array, one.cell, one.eachElement, copies)
	defer in.DropArray(tile)
	if width *= copies; one == &w {
		return f.byRows(in, tile, x.array, 0, width, width, n)
	}
	return f.byRows(in, w.array, tile, width, 0, width, n)
}
