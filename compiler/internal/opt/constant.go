package opt

// Primitives whose result is known: on constants, and on lists whose elements are at hand.

import (
	"math"
	"slices"
	"unicode/utf16"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// fold returns the value of a primitive on these arguments, or nil if it is not known.
func (e *expander) fold(glyph rune, args []*ir.Var) *ir.Var {
	x := args[len(args)-1]
	switch {
	case glyph == '⊢' || glyph == '⊣' && len(args) == 1:
		return x
	case glyph == '⊣':
		return args[0]
	case glyph == '⊑' || glyph == '≠' && len(args) == 1:
		if item := e.foldItems(glyph, args); item != nil {
			return item
		}
	}
	if slices.ContainsFunc(args, func(v *ir.Var) bool { return v.Const == nil || !isSimple(v.Const) }) || mayGrow(glyph, args) {
		return nil
	}
	in, w := e.instance, core.Nothing
	if len(args) == 2 {
		w = args[0].Const.Value(in)
	}
	var result core.Value
	if in.Try(func() { result = in.Call(core.Primitive(glyph), w, x.Const.Value(in)) }) != nil {
		return nil
	}
	return constantFor(result)
}

// isSimple reports whether c is an atom of data, or a short list of them.
func isSimple(c *ir.Const) bool {
	t := c.Var().TypeOf()
	return t.Is(ir.KindAtom) || uint(t.Len()) <= maxItems && t.Elem().Kinds.Within(ir.KindAtom)
}

// mayGrow reports whether a primitive could make a large array from these simple constants, or is ↕n, which a loop need not make.
func mayGrow(glyph rune, args []*ir.Var) bool {
	n, ok := constInt(args[0])
	return among(glyph, "↕⥊↑/⊔") && (!ok || max(n, -n) > maxItems) || glyph == '↕' && len(args) == 1
}

// constantFor returns v if it is simple, and a literal would give the same bits and fill. Otherwise it returns nil.
func constantFor(v core.Value) *ir.Var {
	switch a := v.Array(); {
	case v.IsChar():
		return ir.Char(v.Char())
	case v.IsNum() && !math.IsNaN(v.Num()): // the bits of a NaN depend on the processor that makes it
		return ir.Number(v.Num())
	case !v.IsArray() || a.Rank() != 1 || a.Type() == core.Boxed || a.Count() == 0 || a.Count() > maxItems:
		return nil
	}
	list, text := &ir.Const{Kind: ir.ConstList}, []rune{}
	for i := range v.Array().Count() {
		item := constantFor(v.Array().At(i))
		if item == nil || utf16.IsSurrogate(item.Const.Rune) {
			return nil
		}
		list.Parts, text = append(list.Parts, item.Const), append(text, item.Const.Rune)
	}
	if v.Array().Type().IsChar() {
		return ir.String(string(text))
	}
	return list.Var()
}

func (e *expander) foldItems(glyph rune, args []*ir.Var) *ir.Var {
	items, ok := e.items(args[len(args)-1])
	if ok && glyph == '≠' {
		return ir.Number(float64(len(items)))
	}
	i := 0
	if ok && len(args) == 2 {
		i, ok = constInt(args[0])
	}
	if !ok || i < -len(items) || i >= len(items) {
		return nil
	}
	return items[(i+len(items))%len(items)]
}
