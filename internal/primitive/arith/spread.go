// Repeating the elements and cells of an argument, to give it the shape of a result.

package arith

import (
	"encoding/binary"
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// spread returns a new list of a's cells, of the given count, with each element
// repeated, and then each cell. It does not consume a.
func spread(in *core.Instance, a *core.Array, cell, eachElement, eachCell int) *core.Array {
	t, n := a.Type(), a.Count()*eachElement*eachCell
	if size := t.Width(); size > 0 && n > 8 && n*size <= maxOverlapped {
		switch {
		case eachCell == 1 && eachElement >= 4 && eachElement*size <= 8*stepBytes:
			out := in.NewRoom(t, n, n+stepBytes>>(t.LogBits()-3))
			stretch(out, a, eachElement*size)
			return out
		case eachElement == 1 && cell == a.Count() && (eachCell <= 4 || cell*size <= stepBytes && eachCell <= 64):
			out := in.NewRoom(t, n, n+stepBytes>>(t.LogBits()-3))
			cycle(out, a.Bytes())
			return out
		}
	}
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

const (
	// Up to maxOverlapped bytes are written stepBytes at a time, each row over the excess of the one before.
	maxOverlapped = 4096
	stepBytes     = 32
)

// overlapped returns the storage of out, which has room for a step past its end.
func overlapped(out *core.Array) []byte {
	return out.Flat().As(elem.U8).Bytes(len(out.Bytes()) + stepBytes)
}

// stretch fills a row of out, of this many bytes, with each element of a.
func stretch(out, a *core.Array, row int) {
	switch dst := overlapped(out); a.Type().Width() {
	case 1:
		stretchEach(dst, a.Uint8s(), row)
	case 2:
		stretchEach(dst, a.Uint16s(), row)
	case 4:
		stretchEach(dst, a.Uint32s(), row)
	default:
		stretchEach(dst, core.Data[uint64](a), row)
	}
}

func stretchEach[T uint8 | uint16 | uint32 | uint64](dst []byte, src []T, row int) {
	for i, v := range src {
		word := uint64(v) * (math.MaxUint64 / uint64(^T(0)))
		for at := i * row; at < (i+1)*row; at += stepBytes {
			step := dst[at : at+stepBytes : at+stepBytes]
			binary.LittleEndian.PutUint64(step, word)
			binary.LittleEndian.PutUint64(step[8:], word)
			binary.LittleEndian.PutUint64(step[16:], word)
			binary.LittleEndian.PutUint64(step[24:], word)
		}
	}
}

// cycle fills out with copies of row.
func cycle(out *core.Array, row []byte) {
	dst := overlapped(out)
	if len(row) > stepBytes {
		for at := 0; at < len(dst)-stepBytes; at += len(row) {
			copy(dst[at:], row)
		}
		return
	}
	var step [stepBytes]byte
	copy(step[:], row)
	for at := 0; at < len(dst)-stepBytes; at += len(row) {
		*(*[stepBytes]byte)(dst[at : at+stepBytes]) = step
	}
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
