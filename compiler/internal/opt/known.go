package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"

	"github.com/bqnc/bqnc/internal/primitive/ops"
)

func init() { ops.Define() }

// form is what a value is known to be, as far as calling it goes.
type form uint8

const (
	unknown  form = iota
	data          // returns itself
	function      // the primitive function glyph
	train         // parts f, g and h
	derived       // the primitive modifier glyph, on the operands in parts
	block         // the closure; if it is a modifier, on the operands in parts
)

type shape struct {
	form    form
	glyph   rune
	parts   []*ir.Var
	closure *closure
}

func vars(consts []*ir.Const) []*ir.Var {
	out := make([]*ir.Var, len(consts))
	for i, c := range consts {
		out[i] = c.Var()
	}
	return out
}

func (x *expansion) shapeOf(f *ir.Var) shape {
	f = x.tacit(f)
	if c := f.Const; c != nil {
		switch c.Kind {
		case ir.ConstPrimitive:
			if catalog.Lookup(c.Rune).Role != catalog.Function {
				return shape{}
			}
			return shape{form: function, glyph: c.Rune}
		case ir.ConstTrain:
			return shape{form: train, parts: vars(c.Parts)}
		case ir.ConstApply:
			return shape{form: derived, glyph: c.Parts[0].Rune, parts: vars(c.Parts[1:])}
		}
		return shape{form: data}
	}
	def := x.def[f]
	if def == nil {
		return shape{}
	}
	switch def.Op {
	case ir.List, ir.Namespace:
		return shape{form: data}
	case ir.Prim:
		if def.Glyph != '⊑' && def.Glyph != '!' && def.Glyph != '>' && def.Glyph != '∾' {
			return shape{form: data}
		}
	case ir.Train:
		if !def.Args[0].MaybeNothing {
			return shape{form: train, parts: def.Args}
		}
	case ir.Closure:
		if c := x.closures[def]; c.source.Class == core.ClassFunction {
			return shape{form: block, closure: c}
		}
	case ir.Apply:
		if c := x.closures[x.def[def.Args[0]]]; c != nil && def.IsPure() {
			return shape{form: block, closure: c, parts: def.Args[1:]}
		} else if def.IsPure() {
			return shape{form: derived, glyph: x.modifierGlyph(def.Args[0]), parts: def.Args[1:]}
		}
	}
	return shape{}
}

func (x *expansion) modifierGlyph(m *ir.Var) rune {
	if def := x.def[m]; def != nil && def.Op == ir.System && def.Text == "while" {
		return ir.WhileGlyph
	}
	return m.Glyph()
}

// maxItems is the length of the longest constant list that is taken apart.
const maxItems = 64

// items returns the elements of a known list.
func (x *expansion) items(v *ir.Var) ([]*ir.Var, bool) {
	if v = x.tacit(v); v.Is(ir.ConstList) && len(v.Const.Parts) <= maxItems {
		return vars(v.Const.Parts), true
	}
	if def := x.def[v]; def != nil && def.Op == ir.List {
		return def.Args, true
	}
	return nil, false
}

// components returns what a known function or list was made from.
func (x *expansion) components(v *ir.Var) []*ir.Var {
	if v = x.tacit(v); v.Is(ir.ConstApply) || v.Is(ir.ConstTrain) {
		return vars(v.Const.Parts)
	}
	if def := x.def[v]; def != nil && (def.Op == ir.List || def.Op == ir.Train || def.Op == ir.Apply && def.IsPure()) {
		return def.Args
	}
	return nil
}

// anyPart reports whether test holds for v or for one of the first limit values that it was made from.
func (x *expansion) anyPart(v *ir.Var, limit int, test func(*ir.Var) bool) bool {
	for todo := []*ir.Var{v}; len(todo) > 0 && limit >= 0; limit-- {
		if test(todo[0]) {
			return true
		}
		todo = append(todo[1:], x.components(todo[0])...)
	}
	return false
}

// heavier reports whether v is made of more than limit values.
func (x *expansion) heavier(v *ir.Var, limit int) bool {
	count := 0
	return x.anyPart(v, limit, func(*ir.Var) bool { count++; return count > limit })
}

// share notes that v, and so the blocks in it, may be called from many places.
func (x *expansion) share(v *ir.Var) {
	x.anyPart(v, maxTacit, func(part *ir.Var) bool {
		if part.Const == nil {
			x.shared[part] = true
		}
		return false
	})
	if c := x.tacit(v).Const; c != nil {
		x.sharedConsts[c] = true
	}
}

func (x *expansion) isShared(f *ir.Var) bool {
	return x.shared[f] && x.plain[f] != nil || x.sharedConsts[x.tacit(f).Const]
}

// argumentKey is the same for two arguments that are one temporary or one constant.
type argumentKey struct {
	v *ir.Var
	c *ir.Const
}

func keyOf(v *ir.Var) argumentKey {
	if v.Const != nil {
		return argumentKey{c: v.Const}
	}
	return argumentKey{v: v}
}

// isCalledApart reports whether f is a tacit function with too many callers for its size, which call its block.
func (x *expansion) isCalledApart(f *ir.Var) bool {
	if !x.isShared(f) {
		return false
	}
	apart, ok := x.apart[keyOf(f)]
	if !ok {
		apart = x.bulk(f, maxSharedTacit) > maxSharedTacit
		x.apart[keyOf(f)] = apart
	}
	return apart
}

// bulk returns how many parts a call of f is taken apart into, or any number above limit.
func (x *expansion) bulk(f *ir.Var, limit int) int {
	total := 1
	for _, part := range x.components(f) {
		switch {
		case total > limit:
		case x.isCalledApart(part):
			total++
		default:
			total += x.bulk(part, limit-total)
		}
	}
	return total
}

// listsFunctions reports whether v, which may be nil, is a known list with a known function in it, or in one of its lists.
func (x *expansion) listsFunctions(v *ir.Var) bool {
	isFunction := func(v *ir.Var) bool { return x.shapeOf(v).form > data }
	items := func(v *ir.Var) []*ir.Var { items, _ := x.items(v); return items }
	return v != nil && slices.ContainsFunc(items(v), func(v *ir.Var) bool { return isFunction(v) || slices.ContainsFunc(items(v), isFunction) })
}

// constructor writes a List, Train or Apply, which is a constant of this kind if its parts are.
func (e *expander) constructor(in *ir.Instr, kind ir.ConstKind) *ir.Var {
	parts := make([]*ir.Const, len(in.Args))
	for i, arg := range in.Args {
		// A constant is written out in full, so it must not double with each name it passes through.
		if parts[i] = e.tacit(arg).Const; parts[i] == nil || weight(parts[i], maxTacit) > maxTacit {
			return e.emit(in)
		}
	}
	c := &ir.Const{Kind: kind, Parts: parts}
	e.written[c] = in.Site
	return c.Var()
}

// weight returns the number of values in c, or any number above limit.
func weight(c *ir.Const, limit int) int {
	total := 1 + len(c.Text)/16
	for _, part := range c.Parts {
		if total > limit {
			break
		}
		total += weight(part, limit-total)
	}
	return total
}

func (e *expander) apply(in *ir.Instr) *ir.Var {
	if in.IsPure() {
		return e.constructor(in, ir.ConstApply)
	}
	class := core.ClassFunction + core.Class(len(in.Args)-1)
	if c := e.closures[e.def[in.Args[0]]]; c != nil && c.source.Class == class {
		if !c.source.Immediate {
			in.Safe = true
		} else if result := e.inline(c, nil, in.Args[1:], nil, nil, in.Site); result != nil {
			return result
		}
	}
	in.Safe = in.Safe || class == core.ClassModifier2 && e.modifierGlyph(in.Args[0]) == ir.WhileGlyph
	return e.emit(in)
}

func constInt(v *ir.Var) (int, bool) {
	if !v.Is(ir.ConstNumber) {
		return 0, false
	}
	return core.Num(v.Const.Num).Int()
}
