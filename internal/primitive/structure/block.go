package structure

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// cellBytes returns the size of n elements of a, if they are flat and fill whole bytes.
func cellBytes(a *core.Array, n int) (size int, ok bool) {
	size = n << a.Type().LogBits()
	return size >> 3, a.Type() != core.Boxed && size&7 == 0
}

// widens reports whether a is bits, of a count at which moves of a few at a time are quicker by way of bytes.
func widens(a *core.Array) bool { return a.Type() == core.Bit && uint(a.Count()-256) < 1<<22 }

// around splits the shape of an array with elements at axis k: into rows, of n cells, of c elements.
func around(shape []int, k int) (rows, n, c int) {
	rows, c = 1, 1
	for _, length := range shape[:k] {
		rows *= length
	}
	for _, length := range shape[k+1:] {
		c *= length
	}
	return rows, shape[k], c
}

// copyRows copies rows of width elements, as core.Copy does. Row i goes from
// from+i×srcStride in src to to+i×dstStride in dst.
func copyRows(dst *core.Array, to, dstStride int, src *core.Array, from, srcStride, width, rows int) {
	t := dst.Type()
	switch {
	case width == 0:
	case rows == 1:
		core.Copy(dst, to, src, from, width)
	case t == core.Boxed && src.Type() == t && (!src.IsPacked() || 4*rows*width >= src.Count()):
		copyValueRows(dst.Values(), to, dstStride, src.Values(), from, srcStride, width, rows)
	case t != src.Type() || t == core.Boxed:
		for i := range rows {
			core.Copy(dst, to+i*dstStride, src, from+i*srcStride, width)
		}
	case t == core.Bit && (to|dstStride|from|srcStride|width)&7 != 0:
		move.CopyBitRows(dst.Words(), to, dstStride, src.Words(), from, srcStride, width, rows)
	default:
		bytes := func(n int) int { return n << t.LogBits() >> 3 }
		move.CopyRows(dst.Bytes(), bytes(to), bytes(dstStride), src.Bytes(), bytes(from), bytes(srcStride), bytes(width), rows)
	}
}

// copyValueRows is copyRows for plain Boxed arrays. It holds the values together if they are contiguous on either side.
func copyValueRows(dst []core.Value, to, dstStride int, src []core.Value, from, srcStride, width, rows int) {
	for i, to, from := 0, to, from; i < rows; i, to, from = i+1, to+dstStride, from+srcStride {
		switch {
		case width == 1:
			dst[to] = src[from]
		case width < 8:
			for j, v := range src[from : from+width] {
				dst[to+j] = v
			}
		default:
			copy(dst[to:], src[from:from+width])
		}
	}
	switch {
	case dstStride == width:
		core.HoldAll(dst[to : to+rows*width])
	case srcStride == width:
		core.HoldAll(src[from : from+rows*width])
	default:
		for i := range rows {
			core.HoldAll(dst[to+i*dstStride:][:width])
		}
	}
}

// padRows writes a's fill to rows of dst, which has a's type.
func padRows(in *core.Instance, dst *core.Array, to, stride, width, rows int, a *core.Array) {
	switch t := dst.Type(); {
	case width == 0 || rows == 0:
	case rows == 1:
		pad(in, dst, to, width, a)
	case width == 1 && (t == core.I8 || t == core.C8):
		fill, _ := a.FillLike()
		for out, blank := dst.Uint8s(), uint8(fill.Num()); rows > 0; to, rows = to+stride, rows-1 {
			out[to] = blank
		}
	default:
		row := in.New(t, width)
		pad(in, row, 0, width, a)
		copyRows(dst, to, stride, row, 0, 0, width, rows)
		in.DropArray(row)
	}
}

// axis is one direction of a block: its length, and its strides in the result and the source.
type axis struct{ n, to, from int }

// block is the axes of a set of elements to copy, innermost first. The first is contiguous on both sides.
type block []axis

// blockBuffer keeps a block of low rank off the heap.
type blockBuffer [5]axis

// start returns a block of one element.
func (b *blockBuffer) start() block {
	b[0] = axis{1, 1, 1}
	return b[:1]
}

// with adds an outer axis, or lengthens the last if it follows on from that.
func (b block) with(n, to, from int) block {
	if last := &b[len(b)-1]; n == 1 || to == last.n*last.to && from == last.n*last.from {
		last.n *= n
		return b
	}
	return append(b, axis{n, to, from})
}

// scale makes b a block of the slots that stand for its elements, k for each.
func (b block) scale(k int) {
	b[0].n *= k
	for i := 1; i < len(b); i++ {
		b[i].to, b[i].from = b[i].to*k, b[i].from*k
	}
}

// copyBlock copies a block with elements from from in src, to to in dst. It reorders the block.
func copyBlock(dst *core.Array, to int, src *core.Array, from int, b block) {
	width, axes := b[0].n, b[1:]
	// The axis that is contiguous in the source goes second, where copyAxes can transpose.
	for i := 2; i < len(axes); i++ {
		if axes[i].from == width {
			axes[i], axes[1] = axes[1], axes[i]
		}
	}
	copyAxes(dst, to, src, from, axes, width)
}

func copyAxes(dst *core.Array, to int, src *core.Array, from int, axes []axis, width int) {
	switch len(axes) {
	case 0:
		core.Copy(dst, to, src, from, width)
		return
	case 1:
		copyRows(dst, to, axes[0].to, src, from, axes[0].from, width, axes[0].n)
		return
	case 2:
		down, across := axes[0], axes[1]
		if across.from == width && down.to == width && transposeFlat(dst, src, move.Matrix{
			To: to, DstStride: across.to, From: from, SrcStride: down.from, Rows: down.n, Columns: across.n,
		}, width) {
			return
		}
		if down.n < 4 && across.n > down.n {
			axes[0], axes[1] = across, down
		}
	}
	last := len(axes) - 1
	for i, a := 0, axes[last]; i < a.n; i++ {
		copyAxes(dst, to+i*a.to, src, from+i*a.from, axes[:last], width)
	}
}

// transposeFlat transposes cells of width elements, if there is a kernel for them. m counts elements.
func transposeFlat(dst, src *core.Array, m move.Matrix, width int) bool {
	switch size, flat := cellBytes(dst, width); {
	case dst.Type() != src.Type():
		return false
	case flat:
		log := dst.Type().LogBits()
		if log == 0 && (m.To|m.DstStride|m.From|m.SrcStride)&7 != 0 {
			return false
		}
		m.To, m.DstStride, m.From, m.SrcStride = m.To<<log>>3, m.DstStride<<log>>3, m.From<<log>>3, m.SrcStride<<log>>3
		move.Transpose(dst.Bytes(), src.Bytes(), m, size)
	case dst.Type() == core.Bit && width == 1:
		move.TransposeBits(dst.Words(), src.Words(), m)
	default:
		return false
	}
	return true
}

// strides returns how far apart neighbours are along each axis of shape.
func strides(buffer, shape []int) []int {
	out, step := sized(buffer, len(shape)), 1
	for i, n := range slices.Backward(shape) {
		out[i], step = step, step*n
	}
	return out
}

// gathered returns a list of the count elements of a block, which fill it, from index from of a. It overwrites the block.
func gathered(in *core.Instance, a *core.Array, from int, b block, count int) *core.Array {
	switch {
	case count == 0:
		return newFrom(in, a, 0)
	case movesSlots(a, count):
		k := a.SlotSize()
		b.scale(k)
		return in.Repack(gathered(in, a.Slots(), from*k, b, times(count, k)), a)
	case count <= maxShort && isShort(a) && (b[0].n < 4 || len(b) > 2 || a.Type() == core.Bit):
		var positions order
		n := b[0].n
		positions.count(n)
		for _, outer := range b[1:] {
			positions.repeat(n, outer.n, outer.from)
			n *= outer.n
		}
		positions.add(n, from)
		return rearranged(in, a, positions[:n])
	}
	out := newFrom(in, a, count)
	copyBlock(out, 0, a, from, b)
	return out
}

// strided returns a new array of this shape from a's elements, with the given strides in a.
func strided(in *core.Instance, a *core.Array, shape, from []int) *core.Array {
	var buffer blockBuffer
	b, count, to := buffer.start(), core.Product(shape), 1
	for i, n := range slices.Backward(shape) {
		b, to = b.with(n, to, from[i]), to*n
	}
	out := gathered(in, a, 0, b, count)
	in.SetShape(out, shape...)
	return out
}

// next moves index to the following one in shape.
func next(index, shape []int) {
	for i := len(index) - 1; i >= 0; i-- {
		if index[i]++; index[i] < shape[i] {
			return
		}
		index[i] = 0
	}
}
