// The combinators, which only route arguments: ˙ ˜ ∘ ○ ⊸ ⟜ ⊘ ◶, and Catch (⎊).

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// The calls here are written out in full, since Go would not inline Instance.Call1.

func parts(self core.Value) *core.Compound { return core.As[core.Compound](self) }

// Constant1 is 𝔽˙𝕩.
func Constant1(in *core.Instance, self, x core.Value) core.Value { return in.Done1(parts(self).F, x) }

// Constant2 is 𝕨𝔽˙𝕩.
func Constant2(in *core.Instance, self, w, x core.Value) core.Value {
	return in.Done2(parts(self).F, w, x)
}

// Swap1 is 𝔽˜𝕩.
func Swap1(in *core.Instance, self, x core.Value) core.Value { return Swap2(in, self, x, x) }

// Swap2 is 𝕨𝔽˜𝕩.
func Swap2(in *core.Instance, self, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	f := parts(self).F
	result := f.Op().Call2(in, f, x, w)
	in.Leave(core.FrameCost)
	return result
}

// Atop1 is 𝔽∘𝔾𝕩.
func Atop1(in *core.Instance, self, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	c := parts(self)
	x = c.H.Op().Call1(in, c.H, x)
	x = c.F.Op().Call1(in, c.F, x)
	in.Leave(core.FrameCost)
	return x
}

// Atop2 is 𝕨𝔽∘𝔾𝕩.
func Atop2(in *core.Instance, self, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	c := parts(self)
	x = c.H.Op().Call2(in, c.H, w, x)
	x = c.F.Op().Call1(in, c.F, x)
	in.Leave(core.FrameCost)
	return x
}

// Over1 is 𝔽○𝔾𝕩.
func Over1(in *core.Instance, self, x core.Value) core.Value { return Atop1(in, self, x) }

// Over2 is 𝕨𝔽○𝔾𝕩.
func Over2(in *core.Instance, self, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	c := parts(self)
	g := c.H.Op().Call1
	w.Hold()
	x = g(in, c.H, x).Hold()
	w = g(in, c.H, w.Unhold())
	x = c.F.Op().Call2(in, c.F, w, x.Unhold())
	in.Leave(core.FrameCost)
	return x
}

// Before1 is 𝔽⊸𝔾𝕩.
func Before1(in *core.Instance, self, x core.Value) core.Value {
	c := parts(self)
	if c.F.IsObject() {
		return Before2(in, self, x, x)
	}
	in.Enter(core.FrameCost)
	x = c.H.Op().Call2(in, c.H, c.F, x)
	in.Leave(core.FrameCost)
	return x
}

// Before2 is 𝕨𝔽⊸𝔾𝕩.
func Before2(in *core.Instance, self, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	c := parts(self)
	x.Hold()
	w = c.F.Op().Call1(in, c.F, w)
	x = c.H.Op().Call2(in, c.H, w, x.Unhold())
	in.Leave(core.FrameCost)
	return x
}

// After1 is 𝔽⟜𝔾𝕩.
func After1(in *core.Instance, self, x core.Value) core.Value {
	c := parts(self)
	if c.H.IsObject() {
		return After2(in, self, x, x)
	}
	in.Enter(core.FrameCost)
	x = c.F.Op().Call2(in, c.F, x, c.H)
	in.Leave(core.FrameCost)
	return x
}

// After2 is 𝕨𝔽⟜𝔾𝕩.
func After2(in *core.Instance, self, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	c := parts(self)
	w.Hold()
	x = c.H.Op().Call1(in, c.H, x)
	x = c.F.Op().Call2(in, c.F, w.Unhold(), x)
	in.Leave(core.FrameCost)
	return x
}

// Valences1 is 𝔽⊘𝔾𝕩.
func Valences1(in *core.Instance, self, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	f := parts(self).F
	x = f.Op().Call1(in, f, x)
	in.Leave(core.FrameCost)
	return x
}

// Valences2 is 𝕨𝔽⊘𝔾𝕩.
func Valences2(in *core.Instance, self, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	g := parts(self).H
	x = g.Op().Call2(in, g, w, x)
	in.Leave(core.FrameCost)
	return x
}

// Choose1 is 𝔽◶𝕘𝕩.
func Choose1(in *core.Instance, f, g, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	chosen := Choice(in, f.Op().Call1(in, f, x.Hold()), g)
	if chosen.IsObject() {
		x = chosen.Op().Call1(in, chosen, x.Unhold())
	} else {
		x = in.Done1(chosen, x.Unhold())
	}
	in.Leave(core.FrameCost)
	return x
}

// Choose2 is 𝕨𝔽◶𝕘𝕩.
func Choose2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(core.FrameCost)
	chosen := Choice(in, f.Op().Call2(in, f, w.Hold(), x.Hold()), g)
	x = chosen.Op().Call2(in, chosen, w.Unhold(), x.Unhold())
	in.Leave(core.FrameCost)
	return x
}

// Choice is index⊑choices. It consumes index.
func Choice(in *core.Instance, index, choices core.Value) core.Value {
	if i := int(index.Num()); index.IsNum() && float64(i) == index.Num() && isList(choices) && uint(i) < uint(choices.Array().Count()) {
		return choices.Array().At(i)
	}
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
	if v, ok := constant(g); ok && picksOutside(f, w, x) {
		return in.Done2(v, w, x)
	}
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
