package closure

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/value/core"
)

// An operand is a node whose value can often be had without calling it.
type operand struct {
	address *core.Value // of a constant or a variable of the top level
	slot    int         // or -1
	run     node
}

func (c *compiler) operand(t *tree, b *ir.Body) operand {
	o := operand{slot: -1, run: c.node(t, b)}
	switch {
	case t.constant:
		o.address = &t.value
	case t.Op != ir.Load || t.undefined || t.Modify:
	case t.v.placed:
		o.slot = t.v.index
	default:
		o.address = t.v.address
	}
	return o
}

// peek returns the operand's value, unless o.run is needed for it.
func (o *operand) peek(a *activation) (core.Value, bool) {
	if o.slot >= 0 {
		return a.slots[o.slot], a.slots[o.slot].IsNum()
	}
	if o.address != nil {
		return *o.address, !o.address.IsUnset()
	}
	return core.Value{}, false
}

// A call is the parts of a Call. 𝕩 is evaluated first, and held while the function and 𝕨 are.
type call struct {
	at      place
	w, f, x operand
	scratch *scratch
}

func (c *compiler) callParts(t *tree, b *ir.Body) *call {
	f, w, x := t.args[0], t.args[1], t.args[2]
	k := &call{at: placeOf(t), w: c.operand(w, b), x: c.operand(x, b), f: operand{slot: -1}}
	if k.scratch = c.scratch(f, b); k.scratch != nil {
		k.f.run = k.scratch.node()
	} else {
		k.f = c.operand(f, b)
	}
	return k
}

func (c *compiler) call(t *tree, b *ir.Body) node {
	k, f, w, x := c.callParts(t, b), t.args[0], t.args[1], t.args[2]
	monadic := w.constant && w.nothing
	switch {
	case f.constant && !monadic:
		return k.constantDyadic(f.value)
	case f.constant && !x.nothing:
		return k.constantMonadic(f.value)
	case x.Modify:
		return k.modify()
	case monadic && !x.nothing && k.scratch == nil:
		return k.monadic()
	}
	return k.general()
}

//go:noinline
func (k *call) constantMonadic(f core.Value) node {
	call, right, at := f.Op().Call1, k.x.run, k.at
	return func(a *activation) core.Value {
		x := right(a)
		a.reach(at)
		return call(a.in, f, x)
	}
}

//go:noinline
func (k *call) monadic() node {
	return func(a *activation) core.Value {
		x := k.x.run(a)
		f, ok := k.f.peek(a)
		if !ok {
			x.Hold()
			f = k.f.run(a)
			x.Unhold()
		}
		a.reach(k.at)
		return f.Op().Call1(a.in, f, x)
	}
}

// modify is the call in a F↩, which evaluates F before it takes a.
//
//go:noinline
func (k *call) modify() node {
	return func(a *activation) core.Value {
		f := k.f.run(a)
		x := k.x.run(a)
		a.reach(k.at)
		return k.scratch.retire(a.in, f, f.Op().Call1(a.in, f, x))
	}
}

//go:noinline
func (k *call) general() node {
	return func(a *activation) core.Value {
		x := k.x.run(a).Hold()
		f, ok := k.f.peek(a)
		if !ok {
			f = k.f.run(a)
		}
		w, ok := k.w.peek(a)
		if !ok {
			f.Hold()
			w = k.w.run(a)
			f.Unhold()
		}
		a.reach(k.at)
		result := x.Unhold()
		switch {
		case x.IsNothing():
		case w.IsNothing():
			result = f.Op().Call1(a.in, f, x)
		default:
			result = f.Op().Call2(a.in, f, w, x)
		}
		return k.scratch.retire(a.in, f, result)
	}
}

// The primitives whose commonest cases are worked out in place, in the order of quickGlyphs.
const (
	add = iota
	subtract
	multiply
	and
	or
	divide
	minimum
	maximum
	modulus
	less
	greater
	lessEqual
	greaterEqual
	equal
	notEqual
	pick

	quickGlyphs = "+-×∧∨÷⌊⌈|<>≤≥=≠⊑"
)

// constantDyadic is 𝕨 F 𝕩 for a constant F. Either argument may turn out to be nothing.
//
//go:noinline
func (k *call) constantDyadic(f core.Value) node {
	call, quick := f.Op().Call2, slices.Index([]rune(quickGlyphs), f.Glyph())
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		w, ok := k.w.peek(a)
		if !ok {
			x.Hold()
			w = k.w.run(a)
			x.Unhold()
		}
		switch {
		case !w.IsNum():
		case x.IsNum():
			switch w, x := w.Num(), x.Num(); quick {
			case add:
				return core.Num(w + x)
			case subtract:
				return core.Num(w - x)
			case multiply, and:
				return core.Num(w * x)
			case or:
				return core.Num(arith.OrNum(w, x))
			case divide:
				return core.Num(w / (x + 0))
			case minimum:
				return core.Num(arith.MinimumNum(w, x))
			case maximum:
				return core.Num(arith.MaximumNum(w, x))
			case modulus:
				return core.Num(arith.ModulusNum(w, x))
			case less:
				return core.Bool(w < x)
			case greater:
				return core.Bool(w > x)
			case lessEqual:
				return core.Bool(w <= x)
			case greaterEqual:
				return core.Bool(w >= x)
			case equal:
				return core.Bool(w == x)
			case notEqual:
				return core.Bool(w != x)
			}
		case quick == pick && x.IsArray():
			list, i := x.Array(), int(w.Num())
			if list.Rank() == 1 && uint(i) < uint(list.Count()) && float64(i) == w.Num() && !list.Unheld() {
				return list.At(i)
			}
		}
		a.reach(k.at)
		switch {
		case x.IsNothing():
			return x
		case w.IsNothing():
			return a.in.Call1(f, x)
		}
		return call(a.in, f, w, x)
	}
}
