package arith

import (
	"testing"

	"github.com/bqnc/bqnc/internal/primitive/arith/arithtest"
	"github.com/bqnc/bqnc/internal/value/core"
)

// nested returns a held list of n flat arrays, packed, and the same list made plain.
func (c checker) nested(n int, cell []int, spans []core.Extent) (packed, plain core.Value) {
	in := c.In
	var a *core.Array
	if spans == nil {
		a = in.Pack(c.Array(c.anyType(), append([]int{n}, cell...)...).Array())
	} else {
		slots, extents := in.NewExtents(n)
		copy(extents, spans)
		a = in.PackSpans(slots, c.Array(c.anyType(), 40).Array())
	}
	if c.IntN(3) > 0 {
		in.SetFillLike(a, in.Element(a, c.IntN(n)))
	}
	return a.Hold().Value(), in.Part(a, 0, n).Hold().Value()
}

// byElements is Call without packedResults.
func (c checker) byElements(f *Function, w, x core.Value, n int) core.Value {
	out := c.In.New(core.Boxed, n)
	for i := range n {
		out.Init(i, f.Call(c.In, pairedWith(w, i, n), pairedWith(x, i, n)))
	}
	return f.withFill(c.In, out, w, x).Value()
}

func (c checker) checkSame(glyph rune, w, x core.Value, got, want func() core.Value) {
	c.t.Helper()
	var r, s core.Value
	in := c.In
	err, wantErr := in.Try(func() { r = got().Hold() }), in.Try(func() { s = want().Hold() })
	same := (err == nil) == (wantErr == nil)
	if same && err != nil {
		same = err.Error() == wantErr.Error()
	} else if same = same && in.Indistinguishable(r, s); same && r.IsArray() && r.Array().Type() == core.Boxed {
		_, filled := r.Array().FillLike()
		_, wantFilled := s.Array().FillLike()
		same = filled == wantFilled && (!filled || in.SameFill(r.Array(), s.Array()))
	}
	if !same {
		c.t.Fatalf("%c on %s and %s: got %s (%v), want %s (%v)", glyph, w, x, r, err, s, wantErr)
	}
}

func TestPackedMatchesPlain(t *testing.T) {
	c := newChecker(t)
	in := c.In
	for range 4000 {
		glyph, n := c.glyph(), core.MinPacked+c.IntN(30)
		f, cell := Dyadic(glyph), arithtest.Pick(c.Maker, nil, []int{2}, []int{2}, []int{3}, []int{2, 3})
		var spans []core.Extent
		for range n * (c.IntN(3) / 2) {
			spans = append(spans, core.Extent{Start: c.Int32N(20), Len: c.Int32N(20)})
		}
		w, plainW := c.nested(n, cell, spans)
		if spans != nil {
			c.checkSame(glyph, w, w, func() core.Value {
				if r, ok := FoldSpans(in, '+', w); ok {
					return r
				}
				return core.Num(0)
			}, func() core.Value {
				if pool, _ := w.Array().Spans(); !pool.Type().IsNum() {
					return core.Num(0)
				}
				var sums []core.Value
				for _, list := range plainW.Array().Values() {
					sum, _ := Fold(in, '+', core.Nothing, list)
					sums = append(sums, sum)
				}
				return in.List(sums...)
			})
		}
		c.checkSame(glyph, w, w, func() core.Value { return declined(Fold(in, glyph, core.Nothing, w)) },
			func() core.Value { return declined(Fold(in, glyph, core.Nothing, plainW)) })
		x, plainX := c.nested(n, cell[:c.IntN(len(cell)+1)], spans)
		switch c.IntN(5) {
		case 0:
			x = c.Atom(c.anyType(), true)
		case 1:
			x = c.Array(c.anyType(), n)
		case 2:
			w = c.Array(c.anyType(), n)
			plainW = w
			fallthrough
		case 3:
			x = in.Enclose(c.Array(c.anyType(), cell[:c.IntN(len(cell)+1)]...)).Hold().Value()
		}
		if !x.IsArray() || !x.Array().IsPacked() {
			plainX = x
		}
		if c.IntN(2) == 0 {
			w, x, plainW, plainX = x, w, plainX, plainW
		}
		c.checkSame(glyph, plainW, plainX, func() core.Value { return f.Call(in, w, x) }, func() core.Value { return c.byElements(f, plainW, plainX, n) })
	}
}
