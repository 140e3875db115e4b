// Deshape, Reshape, Solo, Enclose, Enlist, Pair and Range.
//
//	same count     a new shape, in place or on a view
//	fewer          a prefix
//	one element    a fill kernel
//	more           copy once, then copy the result onto itself

package structure

import (
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Enclose is <𝕩.
func Enclose(in *core.Instance, x core.Value) core.Value { return in.Enclose(x).Value() }

// Enlist is ⋈𝕩.
func Enlist(in *core.Instance, x core.Value) core.Value {
	out := in.Enclose(x)
	out.Flatten()
	return out.Value()
}

// Pair is 𝕨⋈𝕩.
func Pair(in *core.Instance, w, x core.Value) core.Value {
	if w.IsNum() && x.IsNum() {
		return in.Pair(w.Num(), x.Num()).Value()
	}
	if !w.IsArray() && !x.IsArray() {
		return in.List(w, x)
	}
	out := in.New(core.Boxed, 2)
	out.Values()[0], out.Values()[1] = w.Hold(), x.Hold()
	if w.IsArray() && x.IsArray() && in.SamePrototype(w, x) {
		in.SetFillLike(out, w)
	}
	return out.Value()
}

// Deshape is ⥊𝕩.
func Deshape(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return Enlist(in, x)
	}
	a := x.Array()
	if a.Rank() == 1 {
		return x
	}
	return reshaped(in, a, []int{a.Count()}, nil).Value()
}

// Solo is ≍𝕩.
func Solo(in *core.Instance, x core.Value) core.Value {
	a := in.ToArray(x)
	return reshaped(in, a, []int{1}, a.Shape()).Value()
}

// Reshape is 𝕨⥊𝕩.
func Reshape(in *core.Instance, w, x core.Value) core.Value {
	const op = "𝕨⥊𝕩"
	if w.IsNum() {
		return cycled(in, x, natural(op, "𝕨", w), false).Value()
	}
	var buffer [few]int
	shape, padded := newShape(op, buffer[:0], w, countOf(x))
	n := core.Product(shape)
	w.Hold()
	out := cycled(in, x, n, padded)
	in.SetShape(out, shape...)
	in.Release(w)
	return out.Value()
}

// newShape appends the shape that w asks for, given count elements, and reports whether it has ↑.
func newShape(op string, shape []int, w core.Value, count int) (_ []int, padded bool) {
	computed := -1
	for i := range axisCount(op, w) {
		v := elementOf(w, i)
		switch v.Glyph() {
		case '∘', '⌊', '⌽', '↑':
			if computed >= 0 {
				refuse(op, "𝕨 must have at most one computed length", w)
			}
			computed, shape = i, append(shape, 1)
		default:
			shape = append(shape, natural(op, "𝕨", v))
		}
	}
	if computed < 0 {
		return shape, false
	}
	// Any product above count gives the same length, and the true one may be too large for an int.
	rest, mode := 1, elementOf(w, computed).Glyph()
	for _, length := range shape {
		if length > 0 && rest > count/length {
			rest = count + 1
		} else {
			rest *= length
		}
	}
	switch {
	case rest == 0:
		panic(core.Errorf("%s: cannot compute a length in %s, as another is 0", op, w))
	case mode == '∘' && count%rest != 0:
		panic(core.Errorf("%s: %d elements do not divide evenly into shape %s", op, count, w))
	case mode != '⌊':
		count += rest - 1
	}
	shape[computed] = count / rest
	return shape, mode == '↑'
}

// cycled consumes x and returns a list of n of its elements, repeated or padded, that nobody holds.
func cycled(in *core.Instance, x core.Value, n int, padded bool) *core.Array {
	if (x.IsNum() || x.IsChar()) && !padded {
		out := in.New(core.TypeOf(x), n)
		core.Repeat(out, 0, x, n)
		return out
	}
	a := in.ToArray(x)
	have := a.Count()
	switch {
	case n == have && a.Unheld():
		a.Flatten()
		return a
	case n <= have:
		return cut(in, a, 0, n)
	case have == 0:
		panic(core.Errorf("𝕨⥊𝕩: 𝕩 is empty, but the result needs %d elements", n))
	}
	out := newFrom(in, a, n)
	core.Copy(out, 0, a, 0, have)
	if padded {
		pad(in, out, have, n-have, a)
	} else {
		cycle(out, have)
	}
	in.DropArray(a)
	return out
}

// cycle repeats the first period elements of out to its end.
func cycle(out *core.Array, period int) {
	n := out.Count()
	switch t := out.Type(); {
	case period == 1:
		core.Repeat(out, 1, out.At(0), n-1)
	case t == core.Bit:
		move.CycleBits(out.Words(), period, n)
	case t == core.Boxed:
		values := out.Values()
		for i := period; i < n; i++ {
			values[i] = values[i-period].Hold()
		}
	default:
		move.Cycle(out.Bytes(), period*t.Width())
	}
}

// indexType returns the type for indices into n cells.
func indexType(n int) core.Type { return max(core.I8, core.IntType(0, n-1)) }

// counting returns ↕n.
func counting(in *core.Instance, n int) *core.Array {
	if n <= maxShort {
		out := in.New(core.I8, n)
		for i, words := 0, out.StorageWords(); i < len(words); i++ {
			words[i] = 0x0706050403020100 + uint64(i)*0x0808080808080808
		}
		return out
	}
	out := in.New(indexType(n), n)
	switch out.Type() {
	case core.I8:
		move.Range(out.Int8s())
	case core.I16:
		move.Range(out.Int16s())
	case core.I32:
		move.Range(out.Int32s())
	default:
		move.Range(out.Float64s())
	}
	return out
}

// Range is ↕𝕩.
func Range(in *core.Instance, x core.Value) core.Value {
	const op = "↕𝕩"
	if !x.IsArray() {
		return counting(in, natural(op, "𝕩", x)).Value()
	}
	var buffer [few]int
	shape := buffer[:0]
	for i := range needList(op, x).Count() {
		shape = append(shape, natural(op, "𝕩", x.Array().At(i)))
	}
	out := allIndices(in, shape)
	in.Drop(x)
	return out.Value()
}

// allIndices returns ↕shape.
func allIndices(in *core.Instance, shape []int) *core.Array {
	out, longest := in.NewShaped(core.Boxed, shape...), 0
	for _, n := range shape {
		longest = max(longest, n)
	}
	in.SetFillLike(out, in.Ints(make([]int, len(shape))...))
	switch t := indexType(longest); t {
	case core.I8:
		listIndices[int8](in, out.Values(), t, shape)
	case core.I16:
		listIndices[int16](in, out.Values(), t, shape)
	case core.I32:
		listIndices[int32](in, out.Values(), t, shape)
	default:
		listIndices[float64](in, out.Values(), t, shape)
	}
	return out
}

func listIndices[I move.Index](in *core.Instance, out []core.Value, t core.Type, shape []int) {
	index := make([]int, len(shape))
	for i := range out {
		element := in.New(t, len(index))
		for j, data := 0, core.Data[I](element); j < len(data); j++ {
			data[j] = I(index[j])
		}
		out[i] = element.Hold().Value()
		next(index, shape)
	}
}
