package arith

import (
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/primitive/arith/arithtest"
	"github.com/bqnc/bqnc/internal/value/core"
)

func init() { kernel.AlwaysShare = true }

// checker compares operations on arrays with the same functions on atoms.
type checker struct {
	arithtest.Maker
	t *testing.T
}

func newChecker(t *testing.T) checker { return checker{arithtest.New(1), t} }

func (c checker) length() int {
	return arithtest.Pick(c.Maker, 1, 2, 3, 4, 7, 24, 33, 64, 65, 128, 200)
}

func (c checker) shape(rank int) []int {
	for {
		shape := make([]int, rank)
		for i := range shape {
			shape[i] = c.length()
		}
		if core.Product(shape) < 15000 {
			return shape
		}
	}
}

func (c checker) anyType() core.Type {
	if c.IntN(5) == 0 {
		return core.C8 + core.Type(c.IntN(3))
	}
	return c.NumberType()
}

func (c checker) glyph() rune { return arithtest.Pick(c.Maker, arithtest.Dyadic...) }

// check fails unless got has this shape and these elements, or both fail. A got of Nothing declines.
func (c checker) check(glyph rune, w, x core.Value, shape []int, element func(i int) core.Value, got func(w, x core.Value) core.Value) {
	c.t.Helper()
	want := c.In.NewShaped(core.Boxed, shape...).Hold()
	wantErr := c.In.Try(func() {
		for i := range want.Count() {
			want.Init(i, element(i))
		}
	})
	var r core.Value
	err := c.In.Try(func() { r = got(c.Lent(w), c.Lent(x)) })
	if !r.IsNothing() && ((err == nil) != (wantErr == nil) || err == nil && !arithtest.Same(c.In.ToArray(r).Value(), want.Value())) {
		c.t.Fatalf("%c on %s and %s: got %s (%v), want %s (%v)", glyph, w, x, r, err, want.Value(), wantErr)
	}
	c.In.Drop(r)
}

func declined(r core.Value, ok bool) core.Value {
	if !ok {
		return core.Nothing
	}
	return r
}

// pairedWith returns the element of v that goes with element i of n.
func pairedWith(v core.Value, i, n int) core.Value {
	if !v.IsArray() {
		return v
	}
	return v.Array().At(i / (n / v.Array().Count()))
}

func (c checker) checkCall(f *Function, glyph rune, w, x core.Value, shape []int) {
	c.t.Helper()
	n := core.Product(shape)
	c.check(glyph, w, x, shape,
		func(i int) core.Value { return f.Call(c.In, pairedWith(w, i, n), pairedWith(x, i, n)) },
		func(w, x core.Value) core.Value { return f.Call(c.In, w, x) })
}

func TestDyadicMatchesAtoms(t *testing.T) {
	c := newChecker(t)
	for range 5000 {
		glyph, shape := c.glyph(), c.shape(1+c.IntN(6)/5)
		w, x := c.Array(c.anyType(), shape...), c.Array(c.anyType(), shape[:c.IntN(len(shape)+1)]...)
		if c.IntN(3) == 0 {
			x = c.Atom(c.anyType(), c.IntN(2) == 0)
		}
		if c.IntN(2) == 0 {
			w, x = x, w
		}
		c.checkCall(Dyadic(glyph), glyph, w, x, shape)
	}
}

func TestMonadicMatchesAtoms(t *testing.T) {
	c := newChecker(t)
	for range 2000 {
		glyph, shape := arithtest.Pick(c.Maker, arithtest.Monadic...), c.shape(1)
		f := Monadic(glyph)
		c.checkCall(f, glyph, core.Num(f.Left), c.Array(c.anyType(), shape...), shape)
	}
}

func TestOneArrayOnBothSides(t *testing.T) {
	c := newChecker(t)
	for range 1000 {
		glyph, shape := c.glyph(), c.shape(1)
		f, x := Dyadic(glyph), c.Array(c.anyType(), shape...)
		c.check(glyph, x, x, shape,
			func(i int) core.Value { return f.Call(c.In, x.Array().At(i), x.Array().At(i)) },
			func(_, x core.Value) core.Value { return f.Call(c.In, x, x) })
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	c, shape := newChecker(t), []int{1_000_001}
	for _, glyph := range "+⌈" {
		w, x := c.Array(core.I32, shape...), c.Array(arithtest.Pick(c.Maker, core.I32, core.F64), shape...)
		c.checkCall(Dyadic(glyph), glyph, w, x, shape)
		c.checkFolds(glyph, x, 0)
	}
}

func TestTableAndRank(t *testing.T) {
	c := newChecker(t)
	for range 400 {
		glyph, shape := c.glyph(), c.shape(3)
		f, n := Dyadic(glyph), core.Product(shape)
		w, x := c.Array(c.anyType(), shape[:1]...), c.Array(c.anyType(), shape[1:]...)
		width := x.Array().Count()
		c.check(glyph, w, x, shape,
			func(i int) core.Value { return f.Call(c.In, w.Array().At(i/width), x.Array().At(i%width)) },
			func(w, x core.Value) core.Value { return declined(Table(c.In, glyph, w, x)) })

		split := 1 + c.IntN(2)
		frame, cell := shape[:split], shape[split:]
		width = core.Product(cell)
		frames, cells := [2]int{split, c.IntN(split + 1)}, [2]int{len(cell), c.IntN(len(cell) + 1)}
		i, j := c.IntN(2), c.IntN(2)
		w = c.Array(c.anyType(), slices.Concat(frame[:frames[i]], cell[:cells[j]])...)
		x = c.Array(c.anyType(), slices.Concat(frame[:frames[1-i]], cell[:cells[1-j]])...)
		at := func(v core.Value, frameRank, k int) core.Value {
			own := core.Product(v.Array().Shape()[frameRank:])
			return v.Array().At(k/(n/(v.Array().Count()/own))*own + k%width/(width/own))
		}
		c.check(glyph, w, x, shape,
			func(k int) core.Value { return f.Call(c.In, at(w, frames[i], k), at(x, frames[1-i], k)) },
			func(w, x core.Value) core.Value { return declined(Rank(c.In, glyph, w, x, frames[i], frames[1-i])) })
	}
}

func (c checker) checkFolds(glyph rune, x core.Value, axis int) {
	c.t.Helper()
	f, a := Dyadic(glyph), x.Array()
	shape := a.Shape()
	length, width := shape[axis], core.Product(shape[axis+1:])
	w := core.Nothing
	if a.Rank() == 1 && c.IntN(2) == 0 {
		w = c.Atom(c.NumberType(), c.IntN(2) == 0)
	}
	then := func(r, next core.Value, scan bool) core.Value {
		switch {
		case r.IsNothing():
			return next
		case scan:
			return f.Call(c.In, r, next)
		}
		return f.Call(c.In, next, r)
	}
	c.check(glyph, w, x, slices.Delete(slices.Clone(shape), axis, axis+1), func(i int) core.Value {
		r := w
		for k := length - 1; k >= 0; k-- {
			r = then(r, a.At((i/width*length+k)*width+i%width), false)
		}
		return r
	}, func(w, x core.Value) core.Value {
		if axis == 0 {
			return declined(Insert(c.In, glyph, w, x))
		}
		return declined(InsertCells(c.In, glyph, x, axis))
	})
	last := make([]core.Value, width)
	c.check(glyph, w, x, shape, func(i int) core.Value {
		if i/width%length == 0 {
			last[i%width] = w
		}
		last[i%width] = then(last[i%width], a.At(i), true)
		return last[i%width]
	}, func(w, x core.Value) core.Value {
		if axis == 0 {
			return declined(Scan(c.In, glyph, w, x))
		}
		return declined(ScanCells(c.In, glyph, x, axis))
	})
}

func TestFoldsAndScans(t *testing.T) {
	c := newChecker(t)
	for range 2000 {
		shape := c.shape(arithtest.Pick(c.Maker, 1, 1, 1, 2, 2, 3))
		if len(shape) == 2 && c.IntN(8) == 0 {
			shape = []int{1500 + c.IntN(100), 1 + c.IntN(9)}
		}
		c.checkFolds(arithtest.Pick(c.Maker, '+', '⌊', '⌈', c.glyph(), c.glyph()), c.Array(c.NumberType(), shape...), c.IntN(len(shape)))
	}
}

func TestSumsPastExactness(t *testing.T) {
	c := newChecker(t)
	x := c.In.New(core.I32, 1000).Hold()
	core.Repeat(x, 0, core.Int(1<<31-1), x.Count())
	want := float64(1<<53 - 1<<38)
	got, _ := Fold(c.In, '+', core.Num(want), x.Value())
	for range x.Count() {
		want += 1<<31 - 1
	}
	if got.Num() != want {
		t.Errorf("got %v, want %v", got.Num(), want)
	}
}

func TestMatrixProduct(t *testing.T) {
	c := newChecker(t)
	for trial := range 60 {
		shape := c.shape(3)
		if trial < 2 {
			shape = []int{50, panelDepth + 30, 19}
		}
		rows, depth, columns := shape[0], shape[1], shape[2]
		w, x := c.Array(c.NumberType(), rows, depth), c.Array(core.F64, depth, columns)
		for i := range x.Array().Float64s() {
			x.Array().Float64s()[i] = c.NormFloat64()
		}
		c.check('×', w, x, []int{rows, columns}, func(i int) core.Value {
			sum := 0.0
			for k := depth - 1; k >= 0; k-- {
				sum += float64(w.Array().At(i/columns*depth+k).Num() * x.Array().At(k*columns+i%columns).Num())
			}
			return core.Num(sum)
		}, func(w, x core.Value) core.Value { r, _ := MatrixProduct(c.In, w, x); return r })
	}
}

func TestScalarForms(t *testing.T) {
	inf := math.Inf(1)
	for i, c := range [][2]float64{
		{ModulusNum(3, -5), 1}, {ModulusNum(-3, 5), -1}, {ModulusNum(inf, -3), inf}, {ModulusNum(inf, 3), 3},
		{ModulusNum(0.5, 1e300), 0}, {ModulusNum(10, 1<<63), 8}, {ModulusNum(1, -1e-300), 1},
		{PowerNum(10, 33), 1e33}, {PowerNum(math.Copysign(0, -1), -1), inf}, {PowerNum(-2, 3), -8},
		{RootNum(4, 81), 3}, {LogBaseNum(2, 1024), 10}, {ExponentialNum(1), math.E}, {LogNum(10), math.Ln10},
		{SignNum(-0.1), -1}, {SignNum(math.NaN()), 0}, {SpanNum(7, 3), 5}, {OrNum(0.5, 0.5), 0.75},
		{MinimumNum(1, math.NaN()), 1}, {MaximumNum(math.NaN(), 1), 1},
	} {
		if c[0] != c[1] {
			t.Errorf("row %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func BenchmarkShortAdd(b *testing.B) {
	in := core.NewInstance()
	w, x := in.List(core.Num(0.5), core.Num(1), core.Num(2)).Hold(), in.Ints(1, 2, 3).Hold()
	for name, left := range map[string]core.Value{"doubles": w, "bytes": x, "atom": core.Num(2)} {
		right := left
		if name == "atom" {
			right = x
		}
		b.Run(name, func(b *testing.B) {
			for range b.N {
				in.Drop(Add(in, left, right))
			}
		})
	}
}
