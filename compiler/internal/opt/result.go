package opt

// The types of what instructions return. Each rule describes only calls that succeed.
//
//	result.go             instructions, modifiers with a primitive operand, system functions
//	result_primitive.go   primitive functions
//	result_integer.go     the bounds of integers
//	result_helper.go      the pieces of loops and of Under

import (
	"slices"
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

var (
	number   = ir.Of(ir.KindNumber)
	boolean  = ir.Of(ir.KindBool)
	anyArray = ir.Of(ir.KindArray)
	numbers  = ir.Arrays{Elem: number}.Type()
	text     = listOf(ir.Of(ir.KindChar), ir.AnyLength)
)

func listOf(elem ir.Type, n int) ir.Type { return ir.Arrays{Elem: elem, Shape: []int{n}}.Type() }

func among(glyph rune, glyphs string) bool { return glyph != 0 && strings.ContainsRune(glyphs, glyph) }

// argument is a type, and the value if it is a constant.
type argument struct {
	ir.Type
	constant *ir.Const
}

func argumentOf(v *ir.Var) argument { return argument{v.TypeOf(), v.Const} }

// integer returns a constant that is a small integer.
func (a argument) integer() (int, bool) {
	n, ok := constInt(&ir.Var{Const: a.constant})
	return n, ok && max(n, -n) < 1<<30
}

// length returns a constant that is a natural number, or AnyLength.
func (a argument) length() int {
	if n, ok := a.integer(); ok && n >= 0 {
		return n
	}
	return ir.AnyLength
}

// part returns element i of a list.
func (a argument) part(i int) argument {
	if a.constant != nil && a.constant.Kind == ir.ConstList {
		return argumentOf(a.constant.Parts[i].Var())
	}
	return argument{Type: a.Array().Item(i)}
}

func (f *inference) result(in *ir.Instr) ir.Type {
	args := make([]argument, len(in.Args))
	for i, arg := range in.Args {
		if args[i] = argumentOf(arg); args[i].Kinds == 0 && (in.Op != ir.Run || in.Helper().Info().Params[i] != ir.Builder) {
			return ir.Type{}
		}
	}
	switch in.Op {
	case ir.List:
		return literal(ir.ListMaker, args)
	case ir.Cell:
		return cellsOf(args[0].Type, -1)
	case ir.Train:
		return ir.Of(ir.KindObject)
	case ir.Prim:
		if divide := f.def[in.Args[0]]; in.IsPrim('⌊', 1) && divide.IsPrim('÷', 2) {
			if t, ok := quotientResult(f.read(divide.Args[0], in), divide.Args[1]); ok {
				return t
			}
		}
		return primResult(in.Glyph, args...)
	case ir.Derived:
		return f.derivedResult(in, args[len(args)-2].Type, args[len(args)-1].Type)
	case ir.Run:
		return f.helperResult(in, args)
	case ir.Apply:
		if in.IsPure() {
			return ir.Of(ir.KindObject)
		}
	}
	return ir.Any
}

func literal(maker rune, args []argument) ir.Type {
	items := make([]ir.Type, len(args))
	for i, arg := range args {
		items[i] = arg.Type
	}
	return ir.Literal(maker, items...)
}

// derivedResult has rules for an operand that is a primitive or a system function. Any other is in a Loop.
func (f *inference) derivedResult(in *ir.Instr, w, x ir.Type) ir.Type {
	glyph, monadic := in.Args[0].Glyph(), w.Is(ir.KindNothing)
	p := catalog.Lookup(glyph)
	isFunction := p != nil && p.Role == catalog.Function
	operand := func(w, x ir.Type) ir.Type {
		switch {
		case w.Kinds == 0 || x.Kinds == 0:
			return ir.Type{}
		case !isFunction:
			return systemResult(f.def, in.Args[0], w, x)
		case w.Is(ir.KindNothing):
			return primResult(glyph, argument{Type: x})
		}
		return primResult(glyph, argument{Type: w}, argument{Type: x})
	}
	left, right := w.Enclosed(), x.Enclosed()
	switch {
	case w.May(ir.KindNothing) && !monadic:
	case among(in.Glyph, "¨⌜") && monadic:
		return mapped(right, operand(w, right.Elem))
	case in.Glyph == '¨':
		return built(agreed(left.Shape, right.Shape), operand(left.Elem, right.Elem))
	case in.Glyph == '⌜':
		return built(concat(left.Shape, right.Shape), operand(left.Elem, right.Elem))
	case !isFunction:
	case in.Glyph == '´':
		return folded(w, right.Elem, right.Len(), identityOf(glyph), operand)
	case in.Glyph == '˝' && p.Dyadic.Pervasive():
		cell := cellsOf(x, -1)
		return folded(w, cell, lengthOf(right), ir.Arrays{Elem: identityOf(glyph), Shape: cell.Array().Shape}.Type(), operand)
	case in.Glyph == '`':
		return scanned(right, folded(ir.Of(ir.KindNothing), right.Elem.Join(left.Elem), 1, number, operand))
	case in.Glyph == '˘' && monadic:
		return merged(frameOf(x, -1), operand(w, cellsOf(x, -1)), true)
	case in.Glyph == '⁼' && glyph == '/' && monadic:
		return listOf(counts, ir.AnyLength)
	case in.Glyph == '⁼' && glyph == '⍉':
		return rearranged(right, nil)
	case in.Glyph == '⁼' && glyph == '⋆' && monadic:
		return pervasiveResult(glyph, ir.Type{}, x)
	case in.Glyph == '⁼' && glyph == '⋆':
		return pervasiveResult(glyph, w, x)
	}
	return ir.Any
}

// identityOf returns the type of the result of a primitive's fold over nothing.
func identityOf(glyph rune) ir.Type {
	if among(glyph, "⌊⌈") {
		return number
	}
	return boolean
}

// folded returns the type of a fold over n parts, from w unless that is Nothing. With n 1, it covers every step.
func folded(w, part ir.Type, n int, identity ir.Type, operand func(w, x ir.Type) ir.Type) ir.Type {
	first := w
	if w.Is(ir.KindNothing) {
		first, n = part, n-1
	}
	var later ir.Type
	for {
		next := later.Join(operand(part, first.Join(later))).Cut(ir.MaxDepth).Coarse()
		if next.Equal(later) {
			break
		}
		later = next
	}
	switch {
	case n > 0:
		return later
	case n < 0 && w.Is(ir.KindNothing):
		later = later.Join(identity)
	}
	return later.Join(first)
}

// systemResult returns the type of a call of an unknown function, which may be a system function.
func systemResult(def map[*ir.Var]*ir.Instr, f *ir.Var, w, x ir.Type) ir.Type {
	made, name := def[f], ""
	if made != nil && (made.Op == ir.Get || made.Op == ir.Item) {
		made, name = def[made.Args[0]], "."+made.Text
	}
	if made == nil || made.Op != ir.System {
		return ir.Any
	}
	is := func(names ...string) bool { return slices.Contains(names, made.Text+name) }
	switch monadic := w.Is(ir.KindNothing); {
	case is("parsefloat", "type", "monotime", "unixtime", "cmp"), is("rand.range") && monadic:
		return number
	case is("repr", "fmt"), is("fchars", "file.chars", "fbytes", "file.bytes") && monadic:
		return text
	case is("flines", "file.lines") && monadic:
		return ir.Arrays{Elem: text, Shape: []int{ir.AnyLength}, Fill: ir.FillPlainUnlessEmpty}.Type()
	case made.Text == "math" && x.Is(ir.KindNumber) && w.Is(ir.KindNumber|ir.KindNothing):
		return number
	case is("rand.range", "rand.deal", "rand.subset"):
		return numbers.Join(number)
	}
	return ir.Any
}
