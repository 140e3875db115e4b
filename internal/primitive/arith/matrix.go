// The matrix product +˝∘×⎉1‿∞. Each sum runs from the last product to the first,
// and each product is rounded, so the result is exactly that of the primitives.
//
//	few rows or columns   one dot product or scaled row at a time
//	otherwise             both are packed into panels, which meet in a tile of registers

package arith

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// panelDepth is how many products a tile takes at a time, so that its panels stay in cache.
	panelDepth = 512
	// bandRows is how many rows of the result a worker claims at a time.
	bandRows = 4 * elem.TileRows
)

// product is out ← w +˝∘×⎉1‿∞ x, for a matrix of rows by depth and one of depth by columns.
type product struct {
	out, w, x            []float64
	rows, depth, columns int
}

// MatrixProduct is 𝕨 +˝∘×⎉1‿∞ 𝕩.
func MatrixProduct(in *core.Instance, w, x core.Value) (core.Value, bool) {
	a, okW := numbers(w, 1)
	b, okX := numbers(x, 1)
	if !okW || !okX || a.Shape()[a.Rank()-1] != b.Len() {
		return core.Value{}, false
	}
	p := product{rows: a.Count() / b.Len(), depth: b.Len(), columns: b.CellCount()}
	out := in.New(core.F64, core.Product([]int{p.rows, p.columns}))
	in.SetShapeJoined(out, a.Shape()[:a.Rank()-1], b.Shape()[1:])
	left, right := asDoubles(in, a), asDoubles(in, b)
	p.out, p.w, p.x = out.Float64s(), left.Float64s(), right.Float64s()
	core.Repeat(out, 0, core.Num(math.Copysign(0, -1)), out.Count()) // adding to ¯0 changes nothing
	switch {
	case p.columns >= 4 && p.rows >= 3 && p.depth*len(p.out) >= 512:
		p.byTiles(in)
	case p.columns >= 16:
		p.byScaledRows(in)
	default:
		p.byDots()
	}
	out = narrowed(in, out, max(a.Type(), b.Type()))
	in.ReleaseArray(left)
	in.ReleaseArray(right)
	return done(in, out, a, b), true
}

// asDoubles returns a, or a copy with type F64, held.
func asDoubles(in *core.Instance, a *core.Array) *core.Array {
	if a.Type() != core.F64 {
		a = in.Converted(a, core.F64)
	}
	return a.Hold()
}

// byDots keeps four sums going at once, since each addition waits for the last.
func (p *product) byDots() {
	for i := 0; i < p.rows; i += 4 {
		at := func(k int) int { return min(i+k, p.rows-1) }
		row := func(k int) []float64 { return p.w[at(k)*p.depth:][:p.depth] }
		w0, w1, w2, w3 := row(0), row(1), row(2), row(3)
		for j := range p.columns {
			r0 := p.out[i*p.columns+j]
			r1, r2, r3 := r0, r0, r0
			for k := p.depth - 1; k >= 0; k-- {
				v := p.x[k*p.columns+j]
				r0, r1, r2, r3 = r0+float64(w0[k]*v), r1+float64(w1[k]*v), r2+float64(w2[k]*v), r3+float64(w3[k]*v)
			}
			for k, r := range [...]float64{r0, r1, r2, r3} {
				p.out[at(k)*p.columns+j] = r
			}
		}
	}
}

func (p *product) byScaledRows(in *core.Instance) {
	scaled := in.New(core.F64, p.columns)
	for i := range p.rows {
		sums := elem.Of(p.out[i*p.columns:])
		for k := p.depth - 1; k >= 0; k-- {
			elem.Apply(elem.Mul, scaled.Flat(), elem.Num(p.w[i*p.depth+k]), elem.Of(p.x[k*p.columns:]), p.columns)
			elem.Apply(elem.Add, sums, scaled.Flat(), sums, p.columns)
		}
	}
	in.DropArray(scaled)
}

// byTiles has a copy of p, so that only this path allocates.
func (p product) byTiles(in *core.Instance) {
	panels, most := (p.columns+elem.TileColumns-1)/elem.TileColumns, min(p.depth, panelDepth)
	workers := kernel.Workers(len(p.out)*most*4, ThreadGrain)
	right := in.New(core.F64, panels*elem.TileColumns*most)
	left := in.New(core.F64, workers*bandRows*most)
	for end := p.depth; end > 0; end -= panelDepth {
		depth := min(end, panelDepth)
		for j := range panels {
			p.packColumns(right.Float64s()[j*elem.TileColumns*depth:], j*elem.TileColumns, end, depth)
		}
		kernel.Parallel(workers, (p.rows+bandRows-1)/bandRows, func(worker, band int) {
			p.band(left.Float64s()[worker*bandRows*most:], right.Float64s(), band*bandRows, end, depth)
		})
	}
	in.DropArray(left)
	in.DropArray(right)
}

// packColumns copies a panel of x, from the row before end backwards. Columns past the edge are zero.
func (p *product) packColumns(panel []float64, column, end, depth int) {
	for k := range depth {
		to, from := panel[k*elem.TileColumns:][:elem.TileColumns], p.x[(end-1-k)*p.columns:][:p.columns]
		clear(to[copy(to, from[column:]):])
	}
}

// band adds depth products, from the one before end backwards, to the rows that start at first.
func (p *product) band(left, right []float64, first, end, depth int) {
	const tall, wide = elem.TileRows, elem.TileColumns
	rows := min(bandRows, p.rows-first)
	for i := range (rows + tall - 1) / tall * tall { // rows past the edge repeat the last
		panel := left[i/tall*tall*depth+i%tall:]
		for k, v := range p.w[(first+min(i, rows-1))*p.depth+end-depth:][:depth] {
			panel[(depth-1-k)*tall] = v
		}
	}
	var tile [tall * wide]float64
	for column := 0; column < p.columns; column += wide {
		width := min(wide, p.columns-column)
		for i := 0; i < rows; i += tall {
			corner := p.out[(first+i)*p.columns+column:]
			for r := range min(tall, rows-i) {
				copy(tile[r*wide:], corner[r*p.columns:][:width])
			}
			elem.AddProducts(&tile, left[i*depth:], right[column*depth:], depth)
			for r := range min(tall, rows-i) {
				copy(corner[r*p.columns:][:width], tile[r*wide:])
			}
		}
	}
}
