// Arithmetic on packed arrays, which works on the flat array that has their elements.
//
//	rows, with an atom, a flat array or rows   one call; a list is paired by leading axis
//	rows, with one enclosed array              Rank
//	spans, with an atom or the same spans      one call on the pool
//	a flat array, with one enclosed array      Table, whose rows are then packed

package arith

import (
	"bytes"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
)

// packedResults returns the list of n results of f on held arguments, or nil if they are not of these kinds.
func (f *Function) packedResults(in *core.Instance, w, x core.Value, n int) *core.Array {
	main, other := x, w
	if !x.IsArray() || x.Array().Count() != n || w.IsArray() && w.Array().Count() == n && w.Array().IsPacked() {
		main, other = w, x
	}
	a, b, onLeft := main.Array(), other.Array(), main.Same(w)
	call := func(main, other core.Value) core.Value {
		if onLeft {
			return f.Call(in, main, other)
		}
		return f.Call(in, other, main)
	}
	if other.IsArray() && b.Count() == 1 && !b.At(0).IsArray() {
		other = b.At(0)
	}
	if other.IsObject() {
		return nil
	}
	if pool, _ := a.Spans(); pool != nil {
		return onPool(in, a, other, call)
	}
	rows := a.Rows()
	switch {
	case rows == nil && (a.Type() == core.Boxed || !other.IsArray()):
		return nil
	case !other.IsArray():
		return in.Pack(call(rows.Value(), other).Array())
	case b.Count() == 1:
		return f.withOneArray(in, a, b.At(0).Array(), onLeft)
	case rows == nil:
		return nil
	case b.Type() != core.Boxed:
		list := in.Slice(b, 0, b.Count())
		if b.Count() != n {
			in.DropArray(list)
			list = spread(in, b, b.Count(), n/b.Count(), 1)
		}
		return in.Pack(call(rows.Value(), list.Value()).Array())
	case b.Rows() != nil && b.Count() == n:
		if _, agree := longer(rows.Shape(), b.Rows().Shape()); agree {
			return in.Pack(call(rows.Value(), b.Rows().Value()).Array())
		}
	}
	return nil
}

// withOneArray pairs each element of a, which is flat or has Rows, with the array one.
func (f *Function) withOneArray(in *core.Instance, a, one *core.Array, onLeft bool) *core.Array {
	cells := a.Rows()
	if cells == nil {
		if one.Count()*max(1, one.Type().Width()) > core.MaxRowBytes || one.Rank() == core.MaxRank {
			return nil
		}
		cells = in.Slice(a, 0, a.Count())
	}
	var out *core.Array
	if cells.Hold(); onLeft {
		out = f.onCells(in, cells.Value(), one.Value(), 1, 0)
	} else {
		out = f.onCells(in, one.Value(), cells.Value(), 0, 1)
	}
	if in.ReleaseArray(cells); out == nil {
		return nil
	}
	return in.Pack(out)
}

// onPool calls on all of the pool of a, if that is not much more than its spans.
func onPool(in *core.Instance, a *core.Array, other core.Value, call func(main, other core.Value) core.Value) *core.Array {
	pool, extents := a.Spans()
	if other.IsArray() {
		second, _ := other.Array().Spans()
		if second == nil || second.Count() != pool.Count() || !bytes.Equal(other.Array().Slots().Bytes(), a.Slots().Bytes()) {
			return nil
		}
		other = second.Value()
	}
	worth := 32 * len(extents)
	for i := 0; i < len(extents) && worth < pool.Count(); i++ {
		worth += 2 * int(extents[i].Len)
	}
	var result core.Value
	// A failure may come from between the spans, so it is left to be found again.
	if worth < pool.Count() || in.Try(func() { result = call(pool.Value(), other) }) != nil {
		return nil
	}
	return in.PackSpans(a.Slots(), result.Array())
}

// numberRows returns the rows of x, if it is a list that keeps numbers in that way.
func numberRows(x core.Value) *core.Array {
	if a := x.Array(); x.IsArray() && a.Rank() == 1 && a.Rows() != nil && a.Rows().Type().IsNum() {
		return a.Rows()
	}
	return nil
}

// FoldSpans is F´¨𝕩, for 𝕩 that has Spans.
func FoldSpans(in *core.Instance, glyph rune, x core.Value) (core.Value, bool) {
	f, a := Dyadic(glyph), x.Array()
	pool, extents := a.Spans()
	if f == nil || pool == nil || !pool.Type().IsNum() {
		return core.Value{}, false
	}
	if pool.Type() == core.Bit {
		if pool.Count() > 64*len(extents) {
			return core.Value{}, false
		}
		pool = in.Converted(pool, core.I8)
		defer in.DropArray(pool)
	}
	p := catalog.Lookup(glyph)
	out, data := in.NewLike(core.F64, a), pool.Flat()
	for i, e := range extents {
		r, from, last := p.Identity, int(e.Start), int(e.Len)-1
		switch {
		case last >= 0:
			var ok bool
			if r, ok = elem.FoldShort(f.Op, data.From(from), last+1); !ok {
				r = f.foldAll(data.From(from), last+1)
			}
		case !p.HasIdentity:
			in.DropArray(out)
			return core.Value{}, false
		}
		out.Float64s()[i] = r
	}
	return in.Done1(in.Squeeze(out).Value(), x), true
}
