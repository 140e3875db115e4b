// Repeating the elements and cells of an argument, to give it the shape of a result.

package arith

import (
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// spread returns a new list of a's cells, of the given count, with each element
// repeated, and then each cell. It does not consume a.
func spread(in *core.Instance, a *core.Array, cell, eachElement, eachCell int) *core.Array {
	t, n := a.Type(), a.Count()*eachElement*eachCell
	if n <= 48 {
		out := in.New(t, n)
		switch t.Width() {
		case 0:
			out.Words()[0] = spreadWord(a.Words()[0], a.Count(), cell, eachElement, eachCell)
		case 1:
			spreadFew(out.Uint8s(), a.Uint8s(), cell, eachElement, eachCell)
		case 2:
			spreadFew(out.Uint16s(), a.Uint16s(), cell, eachElement, eachCell)
		case 4:
			spreadFew(out.Uint32s(), a.Uint32s(), cell, eachElement, eachCell)
		default:
			spreadFew(out.Float64s(), a.Float64s(), cell, eachElement, eachCell)
		}
		return out
	}
	if eachElement == 1 {
		return repeatCells(in, a, cell, eachCell)
	}
	out := repeatCells(in, a, 1, eachElement)
	if eachCell > 1 {
		stretched := out
		out = repeatCells(in, stretched, cell*eachElement, eachCell)
		in.DropArray(stretched)
	}
	return out
}

func spreadFew[T core.Element](dst, src []T, cell, eachElement, eachCell int) {
	at := 0
	for ; len(src) > 0; src = src[cell:] {
		for range eachCell {
			if eachElement == 1 {
				for i, v := range src[:cell] {
					dst[at+i] = v
				}
				at += cell
				continue
			}
			for _, v := range src[:cell] {
				for end := at + eachElement; at < end; at++ {
					dst[at] = v
				}
			}
		}
	}
}

func spreadWord(src uint64, n, cell, eachElement, eachCell int) (dst uint64) {
	at, run := 0, move.Low(eachElement)
	for from := 0; from < n; from += cell {
		var one uint64
		for i := range cell {
			one |= -(src >> ((from + i) & 63) & 1) & run << (i * eachElement & 63)
		}
		for range eachCell {
			dst |= one << (at & 63)
			at += cell * eachElement
		}
	}
	return dst
}

// repeatCells returns a new list with each of a's cells, of the given count, some times over.
func repeatCells(in *core.Instance, a *core.Array, cell, times int) *core.Array {
	n, size := a.Count(), a.Type().Width()
	out := in.New(a.Type(), n*times)
	switch {
	case cell == n && size > 0:
		copy(out.Bytes(), a.Bytes())
		move.Cycle(out.Bytes(), n*size)
	case cell == n:
		copy(out.Words(), a.Words())
		move.CycleBits(out.Words(), n, out.Count())
	case size > 0:
		move.Repeat(out.Bytes(), a.Bytes(), times, cell*size)
	case cell == 1:
		move.RepeatBits(out.Words(), a.Words(), times, n)
	default:
		for from := 0; from < n; from += cell {
			move.CopyBitRows(out.Words(), from*times, cell, a.Words(), from, 0, cell, times)
		}
	}
	return out
}
