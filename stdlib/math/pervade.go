// Applying a function of numbers to every atom.
//
//	numbers                     call it
//	flat arrays, or a number    in place over doubles, on several threads if long
//	otherwise                   element by element, with leading-axis agreement

package math

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/value/core"
)

// chunk is how many elements a worker claims at a time.
const chunk = 4096

// workersFor returns how many workers n calls repay. Only a function that cannot fail may leave the instance's goroutine.
func workersFor(n int, mayFail bool) int {
	if mayFail {
		return 1
	}
	return kernel.Workers(n, 2*chunk)
}

// inChunks calls do on ranges that cover ↕n.
func inChunks(workers, n int, do func(from, to int)) {
	kernel.Parallel(workers, (n+chunk-1)/chunk, func(_, task int) { do(task*chunk, min(n, (task+1)*chunk)) })
}

func notNumber(self, v core.Value) *core.Error {
	return core.Errorf("%s works on numbers, not the %s %s", self, v.Class(), v)
}

type monad struct {
	f       func(x float64) float64
	mayFail bool
}

func (m monad) call(in *core.Instance, self, x core.Value) core.Value {
	switch {
	case x.IsNum():
		return core.Num(m.f(x.Num()))
	case !x.IsArray():
		panic(notNumber(self, x))
	case x.Array().Type().IsNum():
		return m.overwrite(in.Own(x.Array(), core.F64)).Value()
	}
	a := x.Array()
	out := eachElement(in, a, func(i int) core.Value { return m.call(in, self, a.At(i)) })
	out.CopyFill(a)
	return in.Done1(out.Value(), x)
}

func (m monad) overwrite(a *core.Array) *core.Array {
	data := a.Float64s()
	if workers := workersFor(len(data), m.mayFail); workers > 1 {
		inChunks(workers, len(data), func(from, to int) { m.apply(data[from:to]) })
	} else {
		m.apply(data)
	}
	return a
}

func (m monad) apply(data []float64) {
	for i, x := range data {
		data[i] = m.f(x)
	}
}

func (m monad) each(in *core.Instance, x *core.Array) *core.Array {
	if !x.Type().IsNum() {
		return nil
	}
	return m.overwrite(in.Converted(x, core.F64))
}

// eachElement returns an array of like's shape with these elements.
func eachElement(in *core.Instance, like *core.Array, element func(i int) core.Value) *core.Array {
	in.Enter(2 * core.FrameCost)
	b := core.NewBuilder(like.Count())
	for i := range like.Count() {
		b.Put(in, i, element(i))
	}
	in.Leave(2 * core.FrameCost)
	out := b.Finish(in)
	out.SetShapeOf(like)
	return out
}

type dyad struct {
	f       func(w, x float64) float64
	mayFail bool
}

func (d dyad) call(in *core.Instance, self, w, x core.Value) core.Value {
	if w.IsNum() && x.IsNum() {
		return core.Num(d.f(w.Num(), x.Num()))
	}
	if !w.IsArray() && !x.IsArray() {
		if w.IsNum() {
			w = x
		}
		panic(notNumber(self, w))
	}
	a, b := in.ToArray(w).Hold(), in.ToArray(x).Hold()
	small, large := a, b
	if a.Rank() > b.Rank() {
		small, large = b, a
	}
	if !slices.Equal(small.Shape(), large.Shape()[:small.Rank()]) {
		panic(core.Errorf("%s: shapes %s and %s do not agree", self, core.ShapeText(a.Shape()), core.ShapeText(b.Shape())))
	}
	// Element i of the result pairs element i÷span of each argument.
	spanW, spanX := large.Count()/max(1, a.Count()), large.Count()/max(1, b.Count())
	var out *core.Array
	if a.Type().IsNum() && b.Type().IsNum() {
		out = in.NewLike(core.F64, large)
		if workers := workersFor(out.Count(), d.mayFail); workers > 1 {
			data := out.Float64s()
			inChunks(workers, len(data), func(from, to int) { d.apply(data[:to], from, a, b, spanW, spanX) })
		} else if out.Count() > 0 {
			d.apply(out.Float64s(), 0, a, b, spanW, spanX)
		}
		out = in.Squeeze(out)
	} else {
		out = eachElement(in, large, func(i int) core.Value { return d.call(in, self, a.At(i/spanW), b.At(i/spanX)) })
	}
	in.ReleaseArray(a)
	in.ReleaseArray(b)
	return out.Value()
}

// apply sets the results from an index on.
func (d dyad) apply(out []float64, from int, a, b *core.Array, spanW, spanX int) {
	w, x := a.Flat(), b.Flat()
	i, j, restW, restX := from/spanW, from/spanX, spanW-from%spanW, spanX-from%spanX
	for k := from; k < len(out); k++ {
		out[k] = d.f(w.Get(i), x.Get(j))
		if restW--; restW == 0 {
			i, restW = i+1, spanW
		}
		if restX--; restX == 0 {
			j, restX = j+1, spanX
		}
	}
}
