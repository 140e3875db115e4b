// The combinators, which only route arguments: ˙ ˜ ∘ ○ ⊸ ⟜ ⊘ ◶, and Catch (⎊).

package modifier

import (
	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/structure"
)

// Constant1 is 𝔽˙𝕩.
func Constant1(in *core.Instance, f, x core.Value) core.Value { return in.Done1(f, x) }

// Constant2 is 𝕨𝔽˙𝕩.
func Constant2(in *core.Instance, f, w, x core.Value) core.Value { return in.Done2(f, w, x) }

// Swap1 is 𝔽˜𝕩.
func Swap1(in *core.Instance, f, x core.Value) core.Value { return Swap2(in, f, x, x) }

// Swap2 is 𝕨𝔽˜𝕩.
func Swap2(in *core.Instance, f, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	result := in.Call2(f, x, w)
	in.Leave(core.FrameCost)
	return result
}

// Atop1 is 𝔽∘𝔾𝕩.
func Atop1(in *core.Instance, f, g, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	result := in.Call1(f, in.Call1(g, x))
	in.Leave(core.FrameCost)
	return result
}

// Atop2 is 𝕨𝔽∘𝔾𝕩.
func Atop2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	result := in.Call1(f, in.Call2(g, w, x))
	in.Leave(core.FrameCost)
	return result
}

// Over1 is 𝔽○𝔾𝕩.
func Over1(in *core.Instance, f, g, x core.Value) core.Value { return Atop1(in, f, g, x) }

// Over2 is 𝕨𝔽○𝔾𝕩.
func Over2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	w.Hold()
	right := in.Call1(g, x).Hold()
	left := in.Call1(g, w.Unhold())
	result := in.Call2(f, left, right.Unhold())
	in.Leave(core.FrameCost)
	return result
}

// Before1 is 𝔽⊸𝔾𝕩.
func Before1(in *core.Instance, f, g, x core.Value) core.Value { return Before2(in, f, g, x, x) }

// Before2 is 𝕨𝔽⊸𝔾𝕩.
func Before2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	x.Hold()
	left := in.Call1(f, w)
	result := in.Call2(g, left, x.Unhold())
	in.Leave(core.FrameCost)
	return result
}

// After1 is 𝔽⟜𝔾𝕩.
func After1(in *core.Instance, f, g, x core.Value) core.Value { return After2(in, f, g, x, x) }

// After2 is 𝕨𝔽⟜𝔾𝕩.
func After2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	w.Hold()
	right := in.Call1(g, x)
	result := in.Call2(f, w.Unhold(), right)
	in.Leave(core.FrameCost)
	return result
}

// Valences1 is 𝔽⊘𝔾𝕩.
func Valences1(in *core.Instance, f, _, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	result := in.Call1(f, x)
	in.Leave(core.FrameCost)
	return result
}

// Valences2 is 𝕨𝔽⊘𝔾𝕩.
func Valences2(in *core.Instance, _, g, w, x core.Value) core.Value { return Swap2(in, g, x, w) }

// Choose1 is 𝔽◶𝕘𝕩.
func Choose1(in *core.Instance, f, g, x core.Value) core.Value {
	return Choose2(in, f, g, core.Nothing, x)
}

// Choose2 is 𝕨𝔽◶𝕘𝕩.
func Choose2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	chosen := Choice(in, in.Call(f, w.Hold(), x.Hold()), g).Hold()
	result := in.Call(chosen, w.Unhold(), x.Unhold())
	in.Leave(core.FrameCost)
	return in.Done1(result, chosen.Unhold())
}

// Choice is index⊑choices. It consumes index.
func Choice(in *core.Instance, index, choices core.Value) core.Value {
	if !index.IsNum() {
		return structure.Pick(in, index, choices)
	}
	if !isList(choices) {
		panic(core.Errorf("𝔽◶𝕘: 𝕘 must be a list when 𝔽 returns a number, but it is %s", choices))
	}
	list := choices.Array()
	i, ok := position(index, list.Count())
	if !ok {
		panic(core.Errorf("𝔽◶𝕘: 𝔽 returned %s, which is not an index into 𝕘 of length %d", index, list.Count()))
	}
	return list.At(i)
}

// Catch1 is 𝔽⎊𝔾𝕩.
func Catch1(in *core.Instance, f, g, x core.Value) core.Value {
	return Catch2(in, f, g, core.Nothing, x)
}

// Catch2 is 𝕨𝔽⎊𝔾𝕩.
func Catch2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(loopCost)
	w.Hold()
	x.Hold()
	var result core.Value
	if err := in.Try(func() { result = in.Call(f, w, x) }); err == nil {
		result = release(in, result, w, x)
	} else {
		outer := in.Caught
		in.Caught = err
		result = in.Call(g, w.Unhold(), x.Unhold())
		in.Caught = outer
	}
	in.Leave(loopCost)
	return result
}
