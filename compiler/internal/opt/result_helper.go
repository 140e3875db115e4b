package opt

// The types of what helpers return. A builder has the type of what is put in it, and so has the state of a loop over cells.

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// built returns the type of an array that is made of these results, and of no other fill.
func built(shape []int, elem ir.Type) ir.Type { return ir.Arrays{Elem: elem, Shape: shape}.Type() }

// mapped returns the type of F¨a, which is a if that is empty.
func mapped(a ir.Arrays, elem ir.Type) ir.Type {
	out := ir.Arrays{Elem: elem, Shape: a.Shape}
	if a.Fill != ir.FillPlain || !a.Elem.Kinds.Within(ir.KindNumber) {
		out.Fill = ir.FillPlainUnlessEmpty
	}
	return out.Type()
}

// hasNoFill reports whether these are arrays of arrays that are sure to have no fill.
func hasNoFill(a ir.Arrays) bool {
	return a.Maker == ir.ListMaker && a.Count() > 0 && a.Elem.Kinds.Within(ir.KindArray)
}

// unfilled returns t, which has no fill unless it is flat or empty, with that said of it.
func unfilled(t ir.Type) ir.Type {
	if a := t.Array(); t.Is(ir.KindArray) && a.Count() > 0 && a.Elem.Kinds.Within(ir.KindArray) {
		a.Maker = ir.ListMaker
		return a.Type()
	}
	return t
}

// scanned returns the type of F`a, which has a's fill.
func scanned(a ir.Arrays, elem ir.Type) ir.Type {
	if a.Elem.Kinds.Within(ir.KindNumber) || elem.Join(a.Elem).Equal(elem) {
		return ir.Arrays{Elem: elem, Shape: a.Shape, Fill: a.Fill}.Type()
	}
	return ir.Arrays{Elem: elem, Shape: a.Shape, Fill: ir.FillOdd}.Type()
}

// frameOf returns the axes of t that are outside its cells of rank k.
func frameOf(t ir.Type, k int) []int {
	shape := t.Enclosed().Shape
	switch {
	case t.Is(ir.KindNothing):
		return []int{}
	case k < 0:
		return shape[:min(len(shape), -k)]
	}
	return shape[:max(0, len(shape)-k)]
}

// cellsOf returns the type of the cells of rank k of t, which an atom is the only one of.
func cellsOf(t ir.Type, k int) ir.Type {
	if !t.May(ir.KindArray) {
		return t.Atoms()
	}
	a := t.Array()
	cells := rearranged(a, a.Shape[len(frameOf(a.Type(), k)):])
	if hasNoFill(a) {
		cells = unfilled(cells)
	}
	return t.Atoms().Join(cells)
}

func (f *inference) helperResult(in *ir.Instr, args []argument) ir.Type {
	first := args[0].Array()
	switch h := in.Helper(); h {
	case ir.ToArray:
		return args[0].Enclosed().Type()
	case ir.FoldList:
		if rankOf(first) != 1 {
			return rearranged(first, []int{ir.AnyLength})
		}
		return first.Type()
	case ir.CellsArray:
		return first.Type()
	case ir.ScanArray:
		if args[0].Is(ir.KindAtom) && rankOf(args[1].Array()) != 1 {
			return rearranged(args[1].Array(), []int{ir.AnyLength})
		}
		return args[1].Array().Type()
	case ir.MajorCell:
		return cellsOf(first.Type(), -1)
	case ir.At, ir.AtSpread:
		if i, ok := args[1].integer(); ok && (h == ir.At || args[2].length() == first.Len()) {
			return first.Item(i)
		}
		return first.Elem
	case ir.NewBuilder:
		return ir.Type{}
	case ir.Whole, ir.Lifted:
		return ir.Of(ir.KindNothing)
	case ir.Put:
		f.flow(in.Args[0], args[2].Join(ir.Type{}))
	case ir.ScanLeft:
		return args[0].Join(args[1].Enclosed().Elem)
	case ir.FinishEach:
		return unfilled(mapped(args[1].Array(), args[0].Type))
	case ir.FinishLike:
		return built(args[1].Array().Shape, args[0].Type)
	case ir.FinishPair:
		return unfilled(built(agreed(args[1].Array().Shape, args[2].Array().Shape), args[0].Type))
	case ir.FinishTable:
		return unfilled(built(concat(args[1].Array().Shape, args[2].Array().Shape), args[0].Type))
	case ir.FinishScan:
		return scanned(args[1].Array(), args[0].Type)
	case ir.NewCellLoop:
		return ir.Of(ir.KindNothing)
	case ir.LeftCell, ir.RightCell:
		loop := f.def[in.Args[0]]
		return cellsOf(f.read(loop.Args[1+h-ir.LeftCell], in), int(loop.Args[0].Const.Num))
	case ir.PutCell:
		f.flow(in.Args[0], args[2].Join(ir.Type{}))
	case ir.FinishCells:
		k := int(f.def[in.Args[0]].Args[0].Const.Num)
		t := merged(agreed(frameOf(args[1].Type, k), frameOf(args[2].Type, k)), args[0].Type, true)
		if args[0].Atoms().Kinds == 0 && hasNoFill(args[0].Array()) {
			return unfilled(t)
		}
		return t
	case ir.Assume:
		return guessOf(in).narrowed()
	case ir.Count, ir.PairCount:
		return counts
	case ir.LastIndex:
		return lengthType(first)
	case ir.RepeatCount:
		if args[0].IsInteger() {
			return args[0].Type
		}
		return number
	case ir.ChooseIndex:
		return below(args[1].Type)
	case ir.Compiled:
		return ir.Of(ir.KindObject)
	case ir.Choice:
		return picked(args[0], args[1].Type)
	case ir.ChoosePlaces, ir.PickPlaces:
		return anyArray
	case ir.RepeatStart:
		return ir.Of(ir.KindNumber | ir.KindObject)
	case ir.RepeatEnd:
		return repeated(args[1].Type, args[2].Type)
	case ir.Extract:
		return extracted(in.Glyph, args[0], args[1])
	case ir.Replace, ir.Amend:
		return replaced(in, args[0], args[1].Type, args[2].Type)
	default:
		switch h.Info().Result {
		case ir.Integer:
			return number
		case ir.Boolean:
			return boolean
		}
	}
	return ir.Any
}

// repeated returns the type of counts with each replaced by a value of step.
func repeated(counts, step ir.Type) (t ir.Type) {
	if counts.Atoms().Kinds != 0 {
		t = step.Join(t)
	}
	switch {
	case !counts.May(ir.KindArray):
		return t
	case counts.Arrays == nil:
		return t.Join(anyArray)
	}
	return t.Join(built(counts.Arrays.Shape, repeated(counts.Elem(), step)))
}

// picks reports whether a helper of Under selects with ⊑.
func picks(in *ir.Instr) bool { return in.Glyph == '⊑' || in.Glyph == ir.FirstGlyph }

func extracted(glyph rune, i, x argument) ir.Type {
	switch {
	case glyph == ir.FirstGlyph:
		return primResult('⊑', x)
	case i.May(ir.KindObject):
		i = argument{Type: ir.Any}
	}
	if glyph == '⊑' && i.May(ir.KindArray) && i.Array().Count() <= 0 {
		return picked(i, x.Type).Join(rearranged(x.Array(), nil)) // an empty i picks nothing
	}
	return primResult(glyph, i, x)
}

func replaced(in *ir.Instr, i argument, x, v ir.Type) ir.Type {
	a := x.Array()
	out := ir.Arrays{Elem: ir.Any, Shape: a.Shape, Fill: a.Fill}
	switch {
	case !x.Is(ir.KindArray) || i.May(ir.KindObject):
		return ir.Any
	case in.Helper() == ir.Amend && v.May(ir.KindObject), in.Glyph == '/' && !i.Is(ir.KindArray):
		return anyArray
	case in.Glyph == ir.MarkedGlyph && (v.May(ir.KindArray|ir.KindObject) || !i.Is(ir.KindArray)):
		return anyArray
	case !picks(in):
		// These can add axes, and can be undone in place of being put back.
		if out.Elem = a.Elem.Join(v.Enclosed().Elem); in.Glyph != '⊏' && (rankOf(a) < 1 || in.Glyph != '/' && i.May(ir.KindArray)) {
			out.Shape = nil
		}
	case isOneIndex(i.Type):
		out.Elem = a.Elem.Join(v)
		if k, ok := i.integer(); ok && a.Items != nil && uint(k) < uint(a.Len()) {
			out.Items = slices.Clone(a.Items)
			out.Items[k] = v.Join(ir.Type{})
		}
	}
	return out.Type()
}
