package closure

// Assigning a shared variable a function of its own value, as in a F↩ x or a↩x F a. While the
// variable holds its array, F can only copy it. But F may read the variable, and if F fails the
// variable must be as it was. These are tried in turn:
//
//	∾ ↓ ↑, v⌾(i⊸⊑) and its like   the variable lends its array, since they fail before they change it
//	nothing can look               the variable gives its array up: see sight.go
//	F⌾(i⊸⊑) and its like           F gets the part, and the variable lends its array to put that back
//	a block                        it is told of the variable, in case it ends with one of those

import (
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/abi"
)

// update compiles such an assignment, or returns nil if t is anything else.
func (c *compiler) update(t *tree, b *ir.Body) node {
	value := t.args[0]
	if t.Op != ir.Store || !t.v.shared || value.Op != ir.Call || value.args[2].nothing || c.isChoice(value.args[0]) {
		return nil
	}
	reads := func(arg *tree) bool { return arg.Op == ir.Load && arg.v == t.v }
	if !reads(value.args[1]) && !reads(value.args[2]) {
		return nil
	}
	r := c.reference(t)
	if value.args[2].Modify && isReplacement(value.args[0]) {
		return c.replacement(r, value, b)
	}
	k := c.callParts(value, b)
	if k.function = value.args[0].value; strings.ContainsRune("+-", k.function.Glyph()) && reads(value.args[1]) {
		return k.increment(r)
	}
	return func(a *activation) core.Value {
		f, w, x := k.evaluate(a)
		a.reach(k.at)
		return a.finish(k.finished, r.update(a, f, w, x))
	}
}

// update assigns w F x to the variable, and returns it.
func (r *reference) update(a *activation, f, w, x core.Value) core.Value {
	p := r.find(a)
	if !p.IsArray() || !p.Same(x) && !p.Same(w) {
		r.store(a, p, a.in.Call(f, w, x))
	} else if !lend(a.in, p, f, w, x) {
		r.modify(a, p, f, w, x)
	}
	return *p
}

// increment is the code of a+↩x and a-↩x.
//
//go:noinline
func (k *call) increment(r *reference) node {
	k.glyph = k.function.Glyph()
	return func(a *activation) core.Value {
		x, ok := k.x.peek(a)
		if !ok {
			x = k.x.run(a)
		}
		if p := r.find(a); p.IsNum() && x.IsNum() {
			sum := p.Num() + x.Num()
			if k.glyph == '-' {
				sum = p.Num() - x.Num()
			}
			*p = core.Num(sum)
			return *p
		}
		w := k.w.run(a)
		a.reach(k.at)
		return r.update(a, k.function, w, x)
	}
}

// isReplacement reports whether f is v⌾(i⊸⊑), with an i that is not constant.
func isReplacement(f *tree) bool {
	applies := func(t *tree, glyph rune) bool {
		return t.transient && t.Op == ir.Apply && t.args[0].value.Glyph() == glyph
	}
	return applies(f, '⌾') && applies(f.args[2], '⊸') && f.args[2].args[2].value.Glyph() == '⊑'
}

// replacement compiles a v⌾(i⊸⊑)↩, which makes its function only if v or i is not data.
func (c *compiler) replacement(r *reference, call *tree, b *ir.Body) node {
	under := call.args[0]
	bind := under.args[2]
	k := &struct {
		i, v, x     operand
		under, bind *tree
		at          place
		finished    []int
	}{c.operand(bind.args[1], b), c.operand(under.args[1], b), c.operand(call.args[2], b), under, bind, placeOf(call), finished(call)}
	return func(a *activation) core.Value {
		i, ok := k.i.peek(a)
		if !ok {
			i = k.i.run(a)
		}
		v, ok := k.v.peek(a)
		if !ok {
			v = k.v.run(a)
		}
		p := r.find(a)
		if i.IsNum() && v.IsNum() && abi.SetNum(*p, i.Num(), v.Num()) {
			return *p
		}
		x := k.x.run(a)
		if a.reach(k.at); !x.IsArray() || i.IsObject() || v.IsCallable() {
			r.update(a, a.derive(k.under, v, a.derive(k.bind, i, k.bind.args[2].value)), core.Nothing, x)
		} else {
			abi.UpdateReplace(a.in, p, '⊑', i, x, v)
		}
		return a.finish(k.finished, *p)
	}
}

// derive makes the transient function of t, which applies a primitive modifier, from its operands' values.
func (a *activation) derive(t *tree, f, g core.Value) core.Value {
	c, modifier := &a.compounds[t.compound], t.args[0].value
	*c = transientCompound{Compound: core.Compound{Object: core.NewObject(modifier.Op().Derived), F: f, G: modifier, H: g}}
	c.Transient = true
	return c.Value(0)
}

// minModified is the count from which it pays to see whether a flat array can be given up.
const minModified = 128

// modify assigns w F x to the variable at p, whose array is w or x.
func (r *reference) modify(a *activation, p *core.Value, f, w, x core.Value) {
	array := p.Array()
	shared := !array.Unhold().Unheld()
	array.Hold()
	switch {
	case array.Type() != core.Boxed && amend(a.in, p, f, w, x):
	case shared || array.Type() != core.Boxed && array.Count() < minModified:
		r.store(a, p, a.in.Call(f, w, x))
	case r.isOutOfSight(a, p, f, w, x):
		*p = core.Taken
		array.Unhold()
		*p = a.in.Call(f, w, x).Hold()
	case amend(a.in, p, f, w, x):
	case isBlock(f):
		callee := a.machine.next(a.in)
		callee.target = p
		result := a.in.Call(f, w, x)
		callee.target = nil
		r.store(a, p, result)
	default:
		r.store(a, p, a.in.Call(f, w, x))
	}
}

// isBlock reports whether calling f goes straight to an evaluated block.
func isBlock(f core.Value) bool {
	if c := f.Compound(); c != nil {
		return c.G.Op().Uses != nil && c.G.Op().Derived == f.Op()
	}
	return f.Op().Uses != nil && f.Op().Class == core.ClassFunction
}

// mayLendTarget reports whether the call t ends its entry with a function that lend or amend may know.
func (t *tree) mayLendTarget() bool {
	f, w, x := t.args[0], t.args[1], t.args[2]
	if !t.tail || !w.isSlot() && !x.isSlot() {
		return false
	}
	glyph := f.value.Glyph()
	if c := f.value.Compound(); c != nil {
		glyph = c.G.Glyph()
	} else if f.isDeferredApply() {
		glyph = f.args[0].value.Glyph()
	}
	return glyph == '⌾' || glyph == '∾' || glyph == '↓'
}

// lendingTarget is the code of such a call.
//
//go:noinline
func (k *call) lendingTarget() node {
	return func(a *activation) core.Value {
		f, w, x := k.evaluate(a)
		if a.reach(k.at); x.IsNothing() {
			return x
		}
		if p := a.target; p != nil && p.IsArray() && (p.Same(x) || p.Same(w)) && (lend(a.in, p, f, w, x) || amend(a.in, p, f, w, x)) {
			return *p
		}
		return a.finish(k.finished, a.in.Call(f, w, x))
	}
}

// lend assigns w F x to the variable at p, and reports true, if F runs no code and fails before it changes anything.
func lend(in *core.Instance, p *core.Value, f, w, x core.Value) bool {
	if c := f.Compound(); c != nil && f.Op().Form >= core.FormDerived1 {
		switch glyph := c.G.Glyph(); {
		case glyph == '⌾':
			glyph, index := selection(c.H)
			v, fixed := constantOf(c.F)
			if glyph == 0 || !fixed || !w.IsNothing() {
				return false
			}
			abi.UpdateReplace(in, p, glyph, index, x, v)
			return true
		case w.IsNothing() && glyph == '⊸' && !c.F.IsCallable():
			f, w = c.H, c.F
		case w.IsNothing() && glyph == '⟜' && !c.H.IsCallable():
			f, w, x = c.F, x, c.H
		case !w.IsNothing() && glyph == '˜':
			f, w, x = c.F, x, w
		}
	}
	switch glyph := f.Glyph(); {
	case w.IsNothing() || w.Same(x):
		return false
	case glyph == '∾':
		abi.UpdateJoinTo(in, p, w, x)
	case glyph == '↓':
		abi.UpdateDrop(in, p, w, x)
	case glyph == '↑':
		abi.UpdateTake(in, p, w, x)
	default:
		return false
	}
	return true
}

// amend assigns F⌾G x to the variable at p, whose array is x, and reports true, if f is that and G is a simple selection.
func amend(in *core.Instance, p *core.Value, f, w, x core.Value) bool {
	under := f.Compound()
	if !w.IsNothing() || under == nil || f.Op().Form != core.FormDerived2 || under.G.Glyph() != '⌾' {
		return false
	}
	glyph, index := selection(under.H)
	if glyph == 0 {
		return false
	}
	in.Enter(4 * core.FrameCost)
	if x.Array().Type() == core.Boxed && isOneElement(glyph, index) && isPlain(under.F, maxPlain) {
		amendElement(in, p, glyph, index, under.F)
	} else {
		v := in.Call1(under.F, abi.Extract(in, glyph, index, x.Hold()))
		abi.UpdateReplace(in, p, glyph, index, x.Unhold(), v)
	}
	in.Leave(4 * core.FrameCost)
	return true
}

func isOneElement(glyph rune, index core.Value) bool {
	return glyph == abi.First || glyph == '⊑' && (index.IsNum() || index.IsArray() && index.Array().Type() != core.Boxed)
}

// amendElement is amend for an operand that runs no code. The element is moved out and treated as
// a variable, so that it too can be changed in place. It goes back whether or not f fails.
func amendElement(in *core.Instance, p *core.Value, glyph rune, index, f core.Value) {
	element := abi.Detach(in, glyph, index, *p).Hold()
	err := in.Try(func() {
		if x := element; !x.IsArray() || !lend(in, &element, f, core.Nothing, x) && !amend(in, &element, f, core.Nothing, x) {
			in.Assign(&element, in.Call1(f, x))
		}
	})
	abi.UpdateReplace(in, p, glyph, index, *p, element.Unhold())
	if err != nil {
		panic(err)
	}
}

// maxPlain is how deep isPlain looks.
const maxPlain = 6

// isPlain reports whether f is made of nothing but data and primitives other than ◶, which calls what is in data.
func isPlain(f core.Value, depth int) bool {
	if c := f.Compound(); c != nil {
		return depth > 0 && isPlain(c.F, depth-1) && isPlain(c.G, depth-1) && isPlain(c.H, depth-1)
	}
	return !f.IsCallable() || f.Glyph() != 0 && f.Glyph() != '◶'
}

// selection returns the primitive and left argument of a function such as i⊸⊑, as package abi takes them, or 0.
func selection(g core.Value) (glyph rune, index core.Value) {
	if g.Glyph() == '⊑' {
		return abi.First, core.Value{}
	}
	if c := g.Compound(); c != nil && g.Op().Form == core.FormDerived2 && c.G.Glyph() == '⊸' && !c.F.IsObject() {
		if glyph = c.H.Glyph(); glyph == '⊑' || glyph == '⊏' || glyph == '/' {
			return glyph, c.F
		}
	}
	return 0, index
}

// constantOf returns the value that f always gives, if f is data or v˙.
func constantOf(f core.Value) (core.Value, bool) {
	if c := f.Compound(); c != nil && f.Op().Form == core.FormDerived1 && c.G.Glyph() == '˙' {
		return c.F, true
	}
	return f, !f.IsCallable()
}
