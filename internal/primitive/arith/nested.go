// Pervasion into nested arrays, and the fills of results.

package arith

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// unlike is Call for arrays whose shapes may differ.
func (f *Function) unlike(in *core.Instance, a, b *core.Array) core.Value {
	if core.SameShape(a, b) {
		return f.long(in, a.Value(), b.Value(), a, b, a.Type(), b.Type())
	}
	small, big := a, b
	if a.Rank() > b.Rank() {
		small, big = b, a
	}
	if !slices.Equal(small.Shape(), big.Shape()[:small.Rank()]) {
		panic(core.Errorf("%s: shapes %s and %s do not agree", f.name, core.ShapeText(a.Shape()), core.ShapeText(b.Shape())))
	}
	if a.Type() == core.Boxed || b.Type() == core.Boxed || big.Count() == 0 {
		return f.each(in, a.Value(), b.Value(), big)
	}
	return f.leading(in, a, b, small, big)
}

// walk steps through an argument's elements, giving each one several times.
type walk struct {
	array              *core.Array // nil for an atom
	current            core.Value
	next, left, repeat int
}

func walkOf(v core.Value, n int) walk {
	if !v.IsArray() {
		return walk{current: v, left: n}
	}
	if v.Array().Count() == n {
		return walk{array: v.Array(), repeat: 1}
	}
	return walk{array: v.Array(), repeat: n / v.Array().Count()}
}

// step returns a value for a call to consume.
func (k *walk) step(in *core.Instance) core.Value {
	if k.repeat == 1 {
		k.next++
		return in.Element(k.array, k.next-1)
	}
	if k.left == 0 {
		k.current, k.left = k.array.At(k.next), k.repeat
		k.next++
	}
	k.left--
	return k.current
}

// boxedValues returns v's elements if it is a plain Boxed array that has n of them.
func boxedValues(v core.Value, n int) []core.Value {
	if a := v.Array(); v.IsArray() && a.Type() == core.Boxed && a.Count() == n && !a.IsPacked() {
		return a.Values()
	}
	return nil
}

// each applies f to the elements of arguments that agree. The result has the shape of like.
func (f *Function) each(in *core.Instance, w, x core.Value, like *core.Array) core.Value {
	in.Enter(4 * core.FrameCost)
	w.Hold()
	x.Hold()
	var out *core.Array
	if n := like.Count(); n == 0 {
		out = in.New(core.Boxed, 0)
	} else if n >= core.MinPacked {
		out = f.packedResults(in, w, x, n)
	}
	if out == nil {
		out = f.results(in, w, x, like.Count())
	}
	out.SetShapeOf(like)
	if out.Type() == core.Boxed {
		out = f.withFill(in, out, w, x)
	}
	in.Leave(4 * core.FrameCost)
	return in.Done2(out.Value(), w.Unhold(), x.Unhold())
}

// results returns the list of n results of f on the elements of held arguments.
func (f *Function) results(in *core.Instance, w, x core.Value, n int) *core.Array {
	results := core.NewBuilder(n)
	left, right := walkOf(w, n), walkOf(x, n)
	lefts, rights := boxedValues(w, n), boxedValues(x, n)
	first := f.Call(in, left.step(in), right.step(in))
	if f.Op.IsComparison() && (lefts != nil || rights != nil) {
		// Booleans are slow to pack, and elements that came apart are likely to be used apart.
		results.Put(in, 0, first.Hold())
		first.Unhold()
	} else {
		results.Put(in, 0, first)
	}
	for i := 1; i < n; i++ {
		if i < len(lefts) {
			w = lefts[i]
		} else {
			w = left.step(in)
		}
		if i < len(rights) {
			x = rights[i]
		} else {
			x = right.step(in)
		}
		if r := f.Call(in, w, x); !results.PutBoxed(i, r) {
			results.Put(in, i, r)
		}
	}
	return results.Finish(in)
}

// withFill gives out the fill that f makes of the arguments' fills, if it can.
func (f *Function) withFill(in *core.Instance, out *core.Array, w, x core.Value) *core.Array {
	left, okW := fillLike(w)
	right, okX := fillLike(x)
	fill := core.Nothing
	switch {
	case !okW || !okX:
	case out.Count() > 0 && standsForFirst(in, left, w) && standsForFirst(in, right, x):
		fill = in.Element(out, 0)
	case left.IsNum() && right.IsNum():
		fill = core.Num(0)
	default:
		fill = f.onPrototypes(in, left, right)
	}
	switch {
	case out.Count() > 0 || fill.IsArray():
		if !fill.IsNothing() {
			in.SetFillLike(out, fill)
		}
		return out
	case fill.IsChar():
		return in.Widen(out, core.C8)
	}
	return in.Widen(out, core.Bit)
}

// onPrototypes returns Nothing if there is no result.
func (f *Function) onPrototypes(in *core.Instance, w, x core.Value) core.Value {
	result := core.Nothing
	left, okW := in.Prototype(w)
	right, okX := in.Prototype(x)
	if okW && okX {
		in.Try(func() { result = f.Call(in, left, right) })
	}
	return result
}

func fillLike(v core.Value) (core.Value, bool) {
	if v.IsArray() {
		return v.Array().FillLike()
	}
	return v, !v.IsObject()
}

// standsForFirst reports whether the first element of an argument has the prototype of like.
func standsForFirst(in *core.Instance, like, argument core.Value) bool {
	if !argument.IsArray() {
		return true
	}
	first := in.Element(argument.Array(), 0)
	same := in.SamePrototype(like, first)
	in.Drop(first)
	return same
}
