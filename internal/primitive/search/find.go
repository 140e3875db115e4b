// Find (𝕨⍷𝕩).
//
// Elements become keys. Each row of 𝕨 is then found in the ravel of 𝕩, in linear
// time, and the places where all the rows line up are cut to the result's shape.

package search

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Find is 𝕨⍷𝕩.
func Find(in *core.Instance, w, x core.Value) core.Value {
	pattern, text := in.ToArray(w), in.ToArray(x)
	if t, n := text.Type(), text.Count()-pattern.Count()+1; text.Rank() == 1 && pattern.Rank() == 1 && t == pattern.Type() &&
		t.LogBits()-3 <= 2 && pattern.Count() > 0 && uint(n-1) < 63 {
		out := in.NewFlat(core.Bit, n, 8)
		occurs(out.Words(), flatColumn(text), flatColumn(pattern), nil)
		return in.Done2(out.Value(), w, x)
	}
	lead := text.Rank() - pattern.Rank()
	if lead < 0 {
		panic(core.Errorf("𝕨⍷𝕩: 𝕨 has shape %s, of higher rank than 𝕩 with shape %s",
			core.ShapeText(pattern.Shape()), core.ShapeText(text.Shape())))
	}
	var axes [4]int
	shape := append(axes[:0], text.Shape()...)
	for i, length := range pattern.Shape() {
		shape[lead+i] = max(0, shape[lead+i]+1-length)
	}
	out := in.NewShaped(core.Bit, shape...)
	if out.Count() == 0 || pattern.Count() == 0 {
		core.Repeat(out, 0, core.Int(1), out.Count())
	} else {
		s := scratch{in: in}
		findPattern(&s, out, pattern, text)
		s.free()
	}
	return in.Done2(out.Value(), pattern.Value(), text.Value())
}

func findPattern(s *scratch, out, pattern, text *core.Array) {
	needIndexable(pattern.Count())
	var want, have column
	if t := core.Common(keyType(pattern), keyType(text)); t.IsChar() {
		want, have = flatColumn(s.as(pattern, t)), flatColumn(s.as(text, t))
	} else if t != core.Boxed {
		e := newEncoder(s.in, t, 1)
		want, have = e.column(s, pattern), e.column(s, text)
	} else {
		n := pattern.Count()
		list := s.keep(s.in.New(pattern.Type(), n))
		core.Copy(list, 0, pattern, 0, n)
		own := s.keep(locate(s.in, list, n, list, n, wideIndex))
		want, have = flatColumn(own), flatColumn(s.keep(locate(s.in, list, n, text, text.Count(), wideIndex)))
		if slices.Contains(own.Int32s(), int32(n)) {
			// The pattern has a NaN.
			clear(out.Words())
			return
		}
	}

	row := lastAxis(pattern)
	border := s.indices(row)
	if row == pattern.Count() && (row == 1 || text.Rank() == 1) {
		occurs(out.Words(), have, want, border)
		return
	}
	rows := pattern.Count() / row
	starts := text.Count() - rowOffset(rows-1, pattern, text) - row + 1
	all, one := s.words((starts+63)/64), s.words((starts+63)/64)
	for i := range rows {
		from := rowOffset(i, pattern, text)
		occurs(one, have.slice(from, from+starts+row-1), want.slice(i*row, (i+1)*row), border)
		if i == 0 {
			copy(all, one)
		}
		for j, word := range one {
			all[j] &= word
		}
		if order.FindBit(all, starts, 1) == starts {
			break
		}
	}
	width := lastAxis(out)
	for i := range out.Count() / width {
		move.CopyBits(out.Words(), i*width, all, rowOffset(i, out, text), width)
	}
}

func lastAxis(a *core.Array) int {
	if a.Rank() == 0 {
		return 1
	}
	return a.Shape()[a.Rank()-1]
}

// rowOffset returns where row i of a starts in the ravel of text, when a is laid over text's first corner.
func rowOffset(i int, a, text *core.Array) int {
	offset, stride := 0, 1
	inner, outer := a.Shape(), text.Shape()[text.Rank()-a.Rank():]
	for axis := len(inner) - 2; axis >= 0; axis-- {
		stride *= outer[axis+1]
		offset += i % inner[axis] * stride
		i /= inner[axis]
	}
	return offset
}

func occurs(dst []uint64, text, pattern column, border []int32) {
	switch text.shift {
	case 0:
		order.Occurs(dst, text.data, pattern.data, border)
	case 1:
		order.Occurs(dst, text.uint16s(), pattern.uint16s(), border)
	case 2:
		order.Occurs(dst, text.uint32s(), pattern.uint32s(), border)
	default:
		order.Occurs(dst, text.uint64s(), pattern.uint64s(), border)
	}
}
