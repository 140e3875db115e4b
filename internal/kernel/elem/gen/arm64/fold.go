// Folds of a list, folds of rows, and the matrix product's tile.

package arm64

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/neon"
)

// leave stores the first word of v as one of elem's totals.
func (e *emitter) leave(slot int, v neon.V) { e.Store(v.As(8).First(1), e.dst.At(8*slot)) }

// sum adds adjacent lanes into wider ones, and counts the ones in words. A short piece is padded with zeros.
func sum(e *emitter) {
	size, wide := e.X.Size(), 4
	if e.X == elem.I32 {
		wide = 8
	}
	totals := e.Zero(wide, stepBytes/wide)
	e.Sweep(e.n, 2*stepBytes/size, 1, func(count int) {
		x := e.Read(size, count, e.x.Next())
		switch e.X {
		case elem.U64:
			e.Into(totals.Each()[0], "uadalp", e.Set(e.Merge("add", e.Set(x.As(1), "cnt")).As(2), "uaddlp"))
		case elem.I8:
			parts := x.Each()
			pairs := e.Set(parts[0].As(2), "saddlp")
			for _, part := range parts[1:] {
				e.Into(pairs, "sadalp", part)
			}
			e.Into(totals.Each()[0], "sadalp", pairs)
		default:
			for i, part := range x.Each() {
				e.Into(totals.Each()[i%4], "sadalp", part)
			}
		}
	})
	total := e.Across("addp", e.Merge("add", totals))
	switch e.X {
	case elem.I32: // as the wrapped sum, and that of the upper halves
		e.leave(0, total)
		e.leave(1, e.Shift(total, "sshr", total, 16))
	case elem.U64:
		e.Store(total.First(1), e.dst.At(0))
	default:
		e.leave(0, total)
	}
}

func exclusiveOr(e *emitter) {
	all := e.Zero(8, 2)
	e.Sweep(e.n, 2*stepBytes/8, 1, func(count int) { e.Set(all, "eor", e.Merge("eor", e.Read(8, count, e.x.Next()))) })
	e.leave(0, e.Set(all, "eor", e.Extract(e.Like(all), all, all, 8)))
}

// fractions leaves zero if every double is an int32.
func fractions(e *emitter) {
	all := e.Zero(8, 2)
	e.Sweep(e.n, stepBytes/8, 1, func(count int) {
		x := e.Read(8, count, e.x.Next())
		back := e.widen(e.narrow(x, elem.F64, elem.I32), elem.I32, elem.F64)
		e.Set(all, "orr", e.Merge("orr", e.Set(back, "fsub", x)))
	})
	e.leave(0, e.Set(all.As(4), "umaxp", all))
}

// extremes finds the least, the greatest or both. A NaN spreads to them. A short piece is repeated through its register.
func extremes(e *emitter) {
	size := e.X.Size()
	ops := map[elem.Op][]elem.Op{elem.LeastOf: {elem.Min}, elem.GreatestOf: {elem.Max}, elem.BoundsOf: {elem.Min, elem.Max}}[e.Op]
	first := e.LoadSpread(e.Fresh(size, 0), e.x.At(0))
	var totals []neon.V
	for range ops {
		totals = append(totals, e.Move(e.Fresh(size, stepBytes/size), first))
	}
	e.Sweep(e.n, 2*stepBytes/size, 1, func(count int) {
		x := e.Fresh(size, count)
		if x.Bytes() < 16 {
			e.LoadSpread(x.As(x.Bytes()), e.x.Next())
		} else {
			e.Load(x, e.x.Next())
		}
		for i, part := range x.Each() {
			for j, op := range ops {
				e.Set(totals[j].Each()[i%4], instruction(op, e.X), part)
			}
		}
	})
	for j, op := range ops {
		name := instruction(op, e.X)
		total := e.Across(name+"p", e.Merge(name, totals[j]))
		if e.leave(int(op-elem.Min), total); e.X == elem.F64 && op == elem.Min {
			e.leave(2, total) // where a NaN is looked for
		}
	}
}

// downColumns has the last row in x. w points to the number of rows, and the bytes from one to the next.
func downColumns(op elem.Op) func(*emitter) {
	return func(e *emitter) {
		rows, up := e.Get(8, e.w.At(0)), e.New("NEG", e.Get(8, e.w.At(8)))
		e.Sweep(e.n, 2*stepBytes/e.Dst.Size(), 1, func(count int) {
			totals := e.Read(e.Dst.Size(), count, e.dst.At(0))
			row, left, next := e.Copy(e.x), e.Copy(rows), e.Label("row")
			e.Place(next)
			x := e.Read(e.X.Size(), count, row.Step(up))
			switch {
			case op == elem.Add && e.X < e.Dst && e.Dst != elem.F64:
				e.LongInto(totals, "saddw", totals, e.widen(x, e.X, e.Dst-1))
			case op == elem.Add || e.Dst != elem.F64:
				e.Into(totals, instruction(op, e.Dst), e.widen(x, e.X, e.Dst), totals)
			default:
				x = e.widen(x, e.X, e.Dst)
				e.Into(totals, map[elem.Op]string{elem.Min: "bif", elem.Max: "bit"}[op], x, e.Do("fcmgt", x, totals))
			}
			e.Emit("SUB", neon.Imm(1), left)
			e.Emit("CBNZ", left, next)
			e.Store(totals, e.dst.Next())
			e.Emit("ADD", neon.Imm(count*e.X.Size()), e.x)
		})
	}
}

// tile keeps eight columns of each row in registers. It rounds each product, so it has no use for fmla.
func tile(e *emitter) {
	const columns = 8
	e.Free(e.scalars[:]...)
	stride := e.Copy(neon.Imm(8 * elem.TileColumns))
	for first := 0; first < elem.TileColumns; first += columns {
		e.Scope(func() {
			cell := e.New("ADD", neon.Imm(8*first), e.dst)
			var sums [elem.TileRows]neon.V
			for i := range sums {
				sums[i] = e.Read(8, columns, cell.Step(stride))
			}
			w, x := e.Copy(e.w), e.New("ADD", neon.Imm(8*first), e.x)
			e.Loop(e.Copy(e.n), 1, func() {
				row, product := e.Read(8, columns, x.Step(stride)).Each(), e.Fresh(8, 2)
				factors := e.Read(8, elem.TileRows, w.Next())
				for i, sum := range sums {
					for j, part := range sum.Each() {
						e.Set(part, "fadd", e.Scale(product, row[j], factors, i))
					}
				}
			})
			e.Emit("ADD", neon.Imm(8*first), e.dst, cell)
			for _, sum := range sums {
				e.Store(sum, cell.Step(stride))
			}
		})
	}
}
