package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Whole applies the modifier ¨ ⌜ ˘ ⎉k ´ ˝ or ` to f, if it can without a call for each element or cell.
// Compiled code asks before it runs its own loop. It only reads f, w and x, and x is an array with elements.
func Whole(in *core.Instance, glyph rune, f core.Value, k int, w, x core.Value) (result core.Value, ok bool) {
	in.Enter(2 * loopCost)
	result, ok = whole(in, glyph, f, k, w.Hold(), x.Hold())
	in.Leave(2 * loopCost)
	w.Unhold()
	x.Unhold()
	return result, ok
}

func whole(in *core.Instance, glyph rune, f core.Value, k int, w, x core.Value) (core.Value, bool) {
	if w.IsArray() && w.Array().Count() == 0 {
		return core.Value{}, false
	}
	switch glyph {
	case '¨', '⌜':
		if w.IsNothing() {
			return eachWhole(in, f, x.Array())
		}
		left := in.ToArray(w).Hold()
		result, ok := pairsWhole(in, glyph, f, left, x.Array())
		return in.Done1(result, left.Unhold().Value()), ok
	case '˘', '⎉':
		if glyph == '˘' {
			k = -1
		}
		left, right := frame(w, k), frame(x, k)
		if left.axes|right.axes != 0 {
			return knownCells(in, f, commonFrame(glyph, left, right), left, right)
		} else if f.Op().Form == core.FormDerived1 && parts(f).F.Glyph() != 0 {
			return in.ToArray(in.Call(f, w, x)).Value(), true
		}
	case '´':
		return arith.Fold(in, primitiveOf(f), w, x)
	case '˝':
		if rank(x) > 0 && pervasive(primitiveOf(f), true) {
			return arith.Insert(in, primitiveOf(f), w, x)
		}
	case '`':
		if w.IsNothing() {
			return arith.Scan(in, primitiveOf(f), w, x)
		}
	}
	return core.Value{}, false
}

func pairsWhole(in *core.Instance, glyph rune, f core.Value, w, x *core.Array) (core.Value, bool) {
	if glyph == '⌜' {
		return tableWhole(in, f, w, x)
	}
	Agree(glyph, w, x)
	return eachWhole2(in, f, w, x)
}
