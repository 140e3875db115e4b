// Shape, Length, Rank and Depth; the identity functions; Assert.

package structure

import "github.com/bqnc/bqnc/internal/value/core"

// Shape is ≢𝕩.
func Shape(in *core.Instance, x core.Value) core.Value {
	var out core.Value
	switch shape := shapeOf(x); len(shape) {
	case 1:
		out = Enlist(in, core.Int(shape[0]))
	case 2:
		out = in.Pair(float64(shape[0]), float64(shape[1])).Value()
	default:
		out = in.Ints(shape...)
	}
	in.Drop(x)
	return out
}

// Length is ≠𝕩.
func Length(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return core.Num(1)
	}
	n := x.Array().Len()
	in.DropArray(x.Array())
	return core.Int(n)
}

// Rank is =𝕩.
func Rank(in *core.Instance, x core.Value) core.Value {
	rank := len(shapeOf(x))
	in.Drop(x)
	return core.Int(rank)
}

// Depth is ≡𝕩.
func Depth(in *core.Instance, x core.Value) core.Value {
	depth := depthOf(in, x)
	in.Drop(x)
	return core.Int(depth)
}

// depthOf returns ≡v, and does not consume v.
func depthOf(in *core.Instance, v core.Value) int {
	if !v.IsArray() {
		return 0
	}
	if v.Array().Type() != core.Boxed {
		return 1
	}
	if v.Array().IsPacked() {
		return 2
	}
	const frame = 128
	in.Enter(frame)
	deepest, previous := 0, core.Value{}
	for _, element := range v.Array().Values() {
		switch {
		case !element.IsArray():
		case element.Array().Type() != core.Boxed:
			deepest = max(deepest, 1)
		case !element.Same(previous):
			deepest, previous = max(deepest, depthOf(in, element)), element
		}
	}
	in.Leave(frame)
	return 1 + deepest
}

// Identity is ⊢𝕩 and ⊣𝕩.
func Identity(_ *core.Instance, x core.Value) core.Value { return x }

// Left is 𝕨⊣𝕩.
func Left(in *core.Instance, w, x core.Value) core.Value { return in.Done1(w, x) }

// Right is 𝕨⊢𝕩.
func Right(in *core.Instance, w, x core.Value) core.Value { return in.Done1(x, w) }

var errAssertion = &core.Error{Text: "Assertion error"}

// Assert is !𝕩. Anything but a number is its own message.
func Assert(_ *core.Instance, x core.Value) core.Value {
	switch {
	case !x.IsNum():
		panic(core.Throw(x))
	case x.Num() != 1:
		panic(errAssertion)
	}
	return x
}

// AssertWith is 𝕨!𝕩.
func AssertWith(in *core.Instance, w, x core.Value) core.Value {
	if !x.IsNum() || x.Num() != 1 {
		panic(core.Throw(w))
	}
	in.Drop(w)
	return x
}
