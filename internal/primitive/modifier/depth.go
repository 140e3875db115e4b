// Depth (⚇).
//
//	arithmetic 𝔽 at depth 0      one call
//	elements go straight to 𝔽    Each
//	otherwise                    recurse

package modifier

import (
	"math"

	"github.com/bqnc/bqnc/internal/value/core"
)

// unlimited is a rank or depth that no value reaches.
const unlimited = 1 << 40

// levels evaluates the right operand of ⎉ or ⚇ on the held w and x, and returns the number for each.
func levels(in *core.Instance, modifier rune, g, w, x core.Value) (left, right int) {
	if g.IsCallable() {
		g = in.Call(g, w, x)
	}
	if !g.IsArray() {
		left = level(modifier, g)
		return left, left
	}
	a := g.Array()
	n := a.Count()
	if a.Rank() > 1 || n < 1 || n > 3 {
		panic(core.Errorf("𝔽%c𝔾: 𝔾 must give 1 to 3 numbers, but it gives %s", modifier, shapeText(g)))
	}
	var given [3]int
	for i := range n {
		given[i] = level(modifier, a.At(i))
	}
	in.Drop(g)
	if n == 3 && w.IsNothing() {
		return 0, given[0]
	}
	return given[max(0, n-2)], given[n-1]
}

func level(modifier rune, v core.Value) int {
	f := v.Num()
	if !v.IsNum() || f != math.Floor(f) {
		panic(core.Errorf("𝔽%c𝔾: 𝔾 must give integers, but it gives %s", modifier, v))
	}
	return int(min(max(f, -unlimited), unlimited))
}

// AtDepth1 is 𝔽⚇𝔾𝕩.
func AtDepth1(in *core.Instance, f, g, x core.Value) core.Value {
	return AtDepth2(in, f, g, core.Nothing, x)
}

// AtDepth2 is 𝕨𝔽⚇𝔾𝕩.
func AtDepth2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(loopCost)
	left, right := levels(in, '⚇', g, w.Hold(), x.Hold())
	in.Leave(loopCost)
	w.Unhold()
	x.Unhold()
	if dyadic := !w.IsNothing(); right == 0 && (!dyadic || left == 0) && arithmetic(f, dyadic, maxPattern) {
		return in.Call(f, w, x)
	}
	return atDepth(in, f, left, right, w, x)
}

func atDepth(in *core.Instance, f core.Value, left, right int, w, x core.Value) core.Value {
	intoW, intoX := exceeds(in, w, left), exceeds(in, x, right)
	in.Enter(loopCost)
	var result core.Value
	switch {
	case !intoW && !intoX:
		result = in.Call(f, w, x)
	case w.IsNothing() && (right == -1 || x.Array().Type() != core.Boxed || x.Array().Count() == 0 || right == 1 && x.Array().IsPacked()):
		result = Each1(in, f, x)
	default:
		l, r := source{whole: w.Hold()}, source{whole: x.Hold()}
		var like *core.Array
		switch {
		case !intoW:
			like = x.Array()
		case !intoX:
			like = w.Array()
		default:
			Agree('⚇', w.Array(), x.Array())
			like = higher(w.Array(), x.Array())
		}
		n := like.Count()
		if intoW {
			l, left = elements(w.Array(), n), descend(left)
		}
		if intoX {
			r, right = elements(x.Array(), n), descend(right)
		}
		out := core.NewBuilder(n)
		for i := range n {
			in.Poll()
			out.Put(in, i, atDepth(in, f, left, right, l.at(in, i), r.at(in, i)))
		}
		result = release(in, finish(in, &out, like), w, x)
	}
	in.Leave(loopCost)
	return result
}

// descend returns the depth that applies to the elements of an array.
func descend(depth int) int {
	switch {
	case depth == -1:
		return unlimited
	case depth < 0:
		return depth + 1
	}
	return depth
}

// exceeds reports whether ⚇ goes into v at this depth.
func exceeds(in *core.Instance, v core.Value, depth int) bool {
	switch {
	case !v.IsArray() || depth == unlimited:
		return false
	case depth <= 0:
		return true
	case v.Array().Type() != core.Boxed:
		return false
	case v.Array().IsPacked():
		return depth == 1
	}
	in.Enter(core.FrameCost)
	found := false
	for _, element := range v.Array().Values() {
		if found = exceeds(in, element, depth-1); found {
			break
		}
	}
	in.Leave(core.FrameCost)
	return found
}
