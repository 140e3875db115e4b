// Table (⌜).
//
//	constant 𝔽        repeat it
//	⊢ ⊣               repeat an argument
//	arithmetic 𝔽      package arith's form, or one call on both arguments spread out
//	tacit 𝔽           lifted, if the elements are small and flat: see lift.go
//	otherwise         call 𝔽 on each pair

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Table1 is 𝔽⌜𝕩.
func Table1(in *core.Instance, f, x core.Value) core.Value { return Each1(in, f, x) }

// Table2 is 𝕨𝔽⌜𝕩.
func Table2(in *core.Instance, f, w, x core.Value) core.Value {
	if glyph := primitiveOf(f); pervasive(glyph, true) {
		if result, ok := arith.Table(in, glyph, w, x); ok {
			return result
		}
	}
	l, r := in.ToArray(w), in.ToArray(x)
	if f.Op().Form != core.FormBlock && l.Count() > 0 && r.Count() > 0 {
		if result, ok := tableWhole(in, f, l, r); ok {
			return result
		}
	}
	if result, ok := byFormula(in, '⌜', f, 0, l.Value(), r.Value()); ok {
		return result
	}
	out := table(in, f, l.Hold(), r.Hold())
	return release(in, reshaped(in, out, l.Shape(), r.Shape()), l.Value(), r.Value())
}

// tableWhole is Table2 without a call for each pair, on arrays that have elements. If it reports false, it has consumed nothing.
func tableWhole(in *core.Instance, f core.Value, l, r *core.Array) (core.Value, bool) {
	n := core.Product([]int{l.Count(), r.Count()})
	w, x := l.Hold().Value(), r.Hold().Value()
	var out core.Value
	switch k, isConstant := constant(f); {
	case isConstant:
		out = replicated(in, k, []int{n}).Value()
	case primitiveOf(f) == '⊢':
		out = asMapped(in, structure.Reshape(in, core.Int(n), x))
	case primitiveOf(f) == '⊣':
		out = asMapped(in, stretched(in, l, r.Count()))
	case n >= minWholeTable && !l.IsPacked() && !r.IsPacked() && arithmetic(f, true, maxPattern):
		left := stretched(in, l, r.Count()).Hold()
		right := structure.Reshape(in, core.Int(n), x)
		out = unfilled(in, in.Call2(f, left.Unhold(), right))
	case worthLifting(f, n, l, r):
		left, right := batchOf(in, l).hold(), batchOf(in, r)
		if left.form != values && right.form != values {
			right = right.cycle(in, l.Count()).hold()
			left = left.unhold().stretch(in, r.Count())
			return liftEach(in, f, left, right.unhold(), l.Shape(), r.Shape(), w, x)
		}
		in.Done2(core.Nothing, left.Unhold(), right.Value)
		fallthrough
	default:
		l.Unhold()
		r.Unhold()
		return core.Value{}, false
	}
	return release(in, reshaped(in, out.Array(), l.Shape(), r.Shape()), w, x), true
}

// minWholeTable is the size from which spreading a table's arguments beats a call for each pair.
const minWholeTable = 8

// stretched is count/⥊a, for a held array.
func stretched(in *core.Instance, a *core.Array, count int) core.Value {
	return structure.Replicate(in, core.Int(count), structure.Deshape(in, a.Value()))
}

// table returns the list of f's results on every pair from the held w and x.
func table(in *core.Instance, f core.Value, w, x *core.Array) *core.Array {
	n := core.Product([]int{w.Count(), x.Count()})
	if n == 0 {
		return in.New(core.Bit, 0)
	}
	if x.IsPacked() && w.Count() > 1 {
		x.Values() // each element is used many times, so make it once
	}
	in.Enter(loopCost)
	out, call, at := core.NewBuilder(n), f.Op().Call2, 0
	for i := range w.Count() {
		left := in.Element(w, i).Hold()
		for j := range x.Count() {
			in.Poll()
			out.Put(in, at, call(in, f, left, in.Element(x, j)))
			at++
		}
		in.Release(left)
	}
	in.Leave(loopCost)
	return out.Finish(in)
}
