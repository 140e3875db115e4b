package closure

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// update compiles the value in a↩a∾x, a↩n↓a or a↩v⌾(i⊸⊑)a for a shared variable, or returns nil if
// t is anything else. These functions run no code and fail before they change anything, so
// the variable can lend them its array, and still has it if they fail.
func (c *compiler) update(t *tree, b *ir.Body) node {
	if t.Op != ir.Store || !t.v.shared {
		return nil
	}
	value := t.args[0]
	if value.Op != ir.Call || value.args[2].nothing || value.args[1].Modify || value.args[2].Modify ||
		!slices.ContainsFunc(value.args[1:], func(arg *tree) bool { return arg.Op == ir.Load && arg.v == t.v }) {
		return nil
	}
	f := value.args[0]
	if under := f.isPrimitiveApply() && f.args[0].value.Glyph() == '⌾'; !under && !canBorrow(f.value, true) {
		return nil
	}
	k, r := c.callParts(value, b), c.reference(t)
	return func(a *activation) core.Value {
		x := k.x.run(a).Hold()
		f := k.f.run(a)
		w := k.w.run(a)
		x.Unhold()
		a.reach(k.at)
		if p := r.find(a); p.IsArray() && (p.Same(x) || p.Same(w)) && canBorrow(f, !w.IsNothing()) {
			a.in.Lend(*p)
			*p = a.in.Repay(a.in.Call(f, w, x))
			return k.scratch.retire(a.in, f, *p)
		}
		return k.scratch.retire(a.in, f, a.in.Call(f, w, x))
	}
}

// canBorrow reports whether f is a dyadic ∾ or ↓, or v⌾(i⊸⊑) for a value v and a number i.
func canBorrow(f core.Value, dyadic bool) bool {
	under := f.Compound()
	if under == nil {
		return dyadic && (f.Glyph() == '∾' || f.Glyph() == '↓')
	}
	pick := under.H.Compound()
	return under.G.Glyph() == '⌾' && !under.F.IsCallable() &&
		pick != nil && pick.G.Glyph() == '⊸' && pick.F.IsNum() && pick.H.Glyph() == '⊑'
}
