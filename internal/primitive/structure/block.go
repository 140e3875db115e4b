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

// copyRows copies rows of width elements, as core.Copy does. Row i goes from
// from+i×srcStride in src to to+i×dstStride in dst.
func copyRows(dst *core.Array, to, dstStride int, src *core.Array, from, srcStride, width, rows int) {
	t := dst.Type()
	switch {
	case width == 0:
	case t == core.Boxed && src.Type() == t && width == 1:
		out, values := dst.Values(), src.Values()
		for i := range rows {
			out[to+i*dstStride] = values[from+i*srcStride].Hold()
		}
	case t != src.Type() || t == core.Boxed || rows == 1:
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

// padRows writes a's fill to rows of dst, which has a's type.
func padRows(in *core.Instance, dst *core.Array, to, stride, width, rows int, a *core.Array) {
	if width == 0 || rows == 0 {
		return
	}
	row := in.New(dst.Type(), width)
	pad(in, row, 0, width, a)
	copyRows(dst, to, stride, row, 0, 0, width, rows)
	in.DropArray(row)
}

// axis is one direction of a block: its length, and its strides in the result and the source.
type axis struct{ n, to, from int }

// axesBetween returns the axes of a block with these lengths, from an array of
// shape src to one of shape dst.
func axesBetween(axes []axis, lengths, dst, src []int) []axis {
	axes = slices.Grow(axes, len(lengths))[:len(lengths)]
	to, from := 1, 1
	for i := len(lengths) - 1; i >= 0; i-- {
		axes[i] = axis{lengths[i], to, from}
		to, from = to*dst[i], from*src[i]
	}
	return axes
}

// copyBlock copies every element that axes reach from from in src, to to in dst. It overwrites axes.
func copyBlock(dst *core.Array, to int, src *core.Array, from int, axes []axis) {
	merged := axes[:0]
	for _, a := range axes {
		last := len(merged) - 1
		switch {
		case a.n == 0:
			return
		case a.n == 1:
		case last >= 0 && merged[last].to == a.n*a.to && merged[last].from == a.n*a.from:
			merged[last] = axis{merged[last].n * a.n, a.to, a.from}
		default:
			merged = append(merged, a)
		}
	}
	width, last := 1, len(merged)-1
	if last >= 0 && merged[last].to == 1 && merged[last].from == 1 {
		width, merged, last = merged[last].n, merged[:last], last-1
	}
	// The axis that is contiguous in the source goes next to last, where copyAxes can transpose.
	if i := slices.IndexFunc(merged, func(a axis) bool { return a.from == width }); i >= 0 && i < last {
		merged[i], merged[last-1] = merged[last-1], merged[i]
	}
	copyAxes(dst, to, src, from, merged, width)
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
		across, down := axes[0], axes[1]
		if across.from == width && down.to == width && transposeFlat(dst, src, move.Matrix{
			To: to, DstStride: across.to, From: from, SrcStride: down.from, Rows: down.n, Columns: across.n,
		}, width) {
			return
		}
		if down.n < 4 && across.n > down.n {
			axes[0], axes[1] = down, across
		}
	}
	a := axes[0]
	for i := range a.n {
		copyAxes(dst, to+i*a.to, src, from+i*a.from, axes[1:], width)
	}
}

// transposeFlat transposes cells of width elements, if there is a kernel for them. m counts elements.
func transposeFlat(dst, src *core.Array, m move.Matrix, width int) bool {
	t := dst.Type()
	switch {
	case t != src.Type() || t == core.Boxed || t == core.Bit && width != 1:
		return false
	case t == core.Bit:
		move.TransposeBits(dst.Words(), src.Words(), m)
	default:
		size := t.Width()
		m.To, m.DstStride, m.From, m.SrcStride = m.To*size, m.DstStride*size, m.From*size, m.SrcStride*size
		move.Transpose(dst.Bytes(), src.Bytes(), m, width*size)
	}
	return true
}

// strides returns how far apart neighbours are along each axis of shape.
func strides(out, shape []int) []int {
	out = append(out, shape...)
	step := 1
	for i, n := range slices.Backward(shape) {
		out[i], step = step, step*n
	}
	return out
}

// gather returns a new array of this shape from a's elements, with the given strides in a.
func gather(in *core.Instance, a *core.Array, shape, from []int) *core.Array {
	out := in.NewShaped(a.Type(), shape...)
	out.CopyFill(a)
	var buffer [few]axis
	axes := axesBetween(buffer[:0], shape, shape, shape)
	for i := range axes {
		axes[i].from = from[i]
	}
	copyBlock(out, 0, a, 0, axes)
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
