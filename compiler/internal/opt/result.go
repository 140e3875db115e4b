package opt

// The types of what primitives, helpers and system functions return. Each rule is
// monotonic, and describes only calls that succeed.

import (
	"strings"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
)

var (
	number   = ir.Of(ir.KindNumber)
	boolean  = ir.Of(ir.KindBool)
	numbers  = ir.ArrayOf(ir.KindNumber)
	anyArray = ir.Of(ir.KindArray)
)

func among(glyph rune, glyphs string) bool { return glyph != 0 && strings.ContainsRune(glyphs, glyph) }

func (f *inference) result(in *ir.Instr) ir.Type {
	args := make([]ir.Type, len(in.Args))
	for i, arg := range in.Args {
		if args[i] = arg.TypeOf(); args[i].Kinds == 0 && (in.Op != ir.Run || in.Helper().Info().Params[i] != ir.Builder) {
			return ir.Type{}
		}
	}
	switch in.Op {
	case ir.List:
		t := ir.ArrayOf(0)
		for _, arg := range args {
			t.Elem |= arg.Kinds
		}
		return t
	case ir.Cell:
		return ir.ArrayOf(args[0].Elem)
	case ir.Train:
		return ir.Of(ir.KindObject)
	case ir.Prim:
		if in.IsPervasive() {
			return pervasiveResult(in.Glyph, args...)
		} else if len(args) == 1 {
			return monadicResult(in.Glyph, args[0])
		}
		return dyadicResult(in.Glyph, args[0], args[1])
	case ir.Derived:
		return derivedResult(in, args[len(args)-2], args[len(args)-1])
	case ir.Run:
		return f.helperResult(in, args)
	case ir.Apply:
		if in.IsPure() {
			return ir.Of(ir.KindObject)
		}
	}
	return ir.Any
}

// atomResult returns the kinds that arithmetic gives on atoms of these kinds. w is 0 if there is none.
func atomResult(glyph rune, w, x ir.Kinds) ir.Kinds {
	switch {
	case among(glyph, "<>≠=≤≥"):
		return ir.KindBool
	case (w | x).Within(ir.KindBool) && (among(glyph, "∧∨×⌊⌈") || glyph == '¬' && w == 0):
		return ir.KindBool
	case w == 0 || !among(glyph, "+-¬") || (w|x)&ir.KindChar == 0:
		return ir.KindNumber
	}
	var k ir.Kinds
	if w&x&ir.KindChar != 0 || w&ir.KindNumber != 0 && x&ir.KindNumber != 0 {
		k |= ir.KindNumber
	}
	if w&ir.KindChar != 0 && x&ir.KindNumber != 0 || w&ir.KindNumber != 0 && x&ir.KindChar != 0 {
		k |= ir.KindChar
	}
	return k
}

func pervasiveResult(glyph rune, args ...ir.Type) ir.Type {
	var t ir.Type
	var atoms, items [2]ir.Kinds
	allAtoms := true
	for i, arg := range args {
		side := i + 2 - len(args)
		atoms[side], items[side] = arg.Kinds&^ir.KindArray, arg.Items()
		allAtoms = allAtoms && atoms[side] != 0
		t.Kinds |= arg.Kinds & ir.KindArray
	}
	if allAtoms {
		t.Kinds |= atomResult(glyph, atoms[0], atoms[1])
	}
	if t.May(ir.KindArray) && items[1] != 0 && (len(args) == 1 || items[0] != 0) {
		t.Elem = atomResult(glyph, items[0]&^ir.KindArray, items[1]&^ir.KindArray) | (items[0]|items[1])&ir.KindArray
	}
	return t
}

func monadicResult(glyph rune, x ir.Type) ir.Type {
	switch {
	case among(glyph, "≠=≡!"):
		return number
	case among(glyph, "≢/⍋⍒⊐⊒"), glyph == '↕' && !x.May(ir.KindArray):
		return numbers
	case glyph == '∊':
		return ir.ArrayOf(ir.KindBool)
	case among(glyph, "⥊⌽⍉∧∨⍷⊏≍"):
		return ir.ArrayOf(x.Items())
	case among(glyph, "<⋈"):
		return ir.ArrayOf(x.Kinds)
	case glyph == '⊑':
		return ir.Of(x.Items())
	case glyph == '>' && !x.Is(ir.KindArray):
		return ir.Any
	}
	return anyArray
}

func dyadicResult(glyph rune, w, x ir.Type) ir.Type {
	switch {
	case among(glyph, "≡≢"):
		return boolean
	case glyph == '!':
		return number
	case among(glyph, "⍋⍒⊐⊒"):
		return numbers
	case among(glyph, "∊⍷"):
		return ir.ArrayOf(ir.KindBool)
	case among(glyph, "↓⌽⍉/⊏↕"), glyph == '⥊' && w.Items()&ir.KindObject == 0:
		return ir.ArrayOf(x.Items())
	case among(glyph, "∾≍»«"):
		return ir.ArrayOf(w.Items() | x.Items())
	case glyph == '⋈':
		return ir.ArrayOf(w.Kinds | x.Kinds)
	case glyph == '⊑':
		return picked(w, x)
	}
	return anyArray
}

// picked returns the type of w⊑x.
func picked(w, x ir.Type) ir.Type {
	if w.Items().Within(ir.KindNumber) {
		return ir.Of(x.Items())
	}
	return ir.Of(x.Items() | ir.KindArray)
}

func derivedResult(in *ir.Instr, w, x ir.Type) ir.Type {
	p := catalog.Lookup(in.Args[0].Glyph())
	arithmetic := p != nil && p.Dyadic.Pervasive() && (w.Items() | x.Items()).Within(ir.KindNumber)
	switch {
	case arithmetic && in.Glyph == '´' && !w.May(ir.KindArray):
		return number
	case arithmetic && (in.Glyph == '`' || among(in.Glyph, "¨⌜") && !w.May(ir.KindNothing)):
		return numbers
	case in.Glyph == '⁼' && p != nil && p.Glyph == '/' && w.Is(ir.KindNothing):
		return numbers
	case in.Glyph == '⁼' && arithmetic && among(p.Glyph, "⋆√"):
		return ir.Type{Kinds: ir.KindNumber | (w.Kinds|x.Kinds)&ir.KindArray, Elem: ir.KindNumber}
	case among(in.Glyph, "¨⌜") && in.Args[0].Glyph() == '≠' && w.Is(ir.KindNothing):
		return numbers
	case among(in.Glyph, "¨⌜`"):
		return anyArray
	}
	return ir.Any
}

// helperResult gives a builder the type of what is put in it.
func (f *inference) helperResult(in *ir.Instr, args []ir.Type) ir.Type {
	switch h := in.Helper(); h {
	case ir.ToArray, ir.FoldList, ir.CellsArray, ir.MajorCell:
		return ir.ArrayOf(args[0].Items())
	case ir.ScanArray:
		return ir.ArrayOf(args[1].Items())
	case ir.At, ir.AtSpread:
		return ir.Of(args[0].Elem)
	case ir.NewCellLoop:
		return number // it is not a value, and this keeps it from being counted as one
	case ir.LeftCell, ir.RightCell:
		return cellOf(f.read(f.def[in.Args[0]].Args[1+h-ir.LeftCell], in))
	case ir.Agree, ir.FinishCells:
		return anyArray
	case ir.NewBuilder:
		return ir.Type{}
	case ir.Put:
		f.flow(in.Args[0], ir.Type{Kinds: args[2].Kinds, Elem: args[2].Elem})
	case ir.ScanLeft:
		t := ir.Of(args[1].Items())
		return ir.Type{Kinds: t.Kinds | args[0].Kinds, Elem: t.Elem | args[0].Elem}
	case ir.Finish, ir.FinishEach, ir.FinishLike, ir.FinishTable, ir.FinishScan:
		return ir.ArrayOf(args[0].Kinds)
	case ir.Compiled:
		return ir.Of(ir.KindObject)
	case ir.RepeatStart:
		return ir.Of(ir.KindNumber | ir.KindObject)
	case ir.RepeatEnd:
		if args[1].May(ir.KindArray) {
			return ir.Of(args[2].Kinds | ir.KindArray)
		}
		return ir.Type{Kinds: args[2].Kinds, Elem: args[2].Elem}
	case ir.Extract:
		if picks(in) {
			return picked(args[0], args[1])
		}
		return anyArray
	case ir.Replace, ir.Amend:
		return replaced(in, args[0], args[1], args[2])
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

// cellOf returns the type of the cells of t, which an atom is the only one of.
func cellOf(t ir.Type) ir.Type { return ir.Type{Kinds: t.Kinds, Elem: t.Elem} }

// picks reports whether a helper of Under selects with ⊑.
func picks(in *ir.Instr) bool { return in.Glyph == '⊑' || in.Glyph == ir.FirstGlyph }

func replaced(in *ir.Instr, i, x, v ir.Type) ir.Type {
	switch {
	case !x.Is(ir.KindArray) || i.May(ir.KindObject):
		return ir.Any
	case in.Helper() == ir.Amend && v.May(ir.KindObject):
		return anyArray
	case !picks(in):
		return ir.ArrayOf(x.Elem | v.Items())
	case i.Items().Within(ir.KindNumber):
		return ir.ArrayOf(x.Elem | v.Kinds)
	}
	return anyArray
}

// systemResult returns the type of a Call of an unknown function, which may be a system function.
func systemResult(def map[*ir.Var]*ir.Instr, call *ir.Instr) ir.Type {
	made, name := def[call.Args[0]], ""
	if made != nil && (made.Op == ir.Get || made.Op == ir.Item) {
		made, name = def[made.Args[0]], "."+made.Text
	}
	if made == nil || made.Op != ir.System {
		return ir.Any
	}
	w, x := call.Args[1].TypeOf(), call.Args[2].TypeOf()
	switch name = made.Text + name; {
	case name == "parsefloat", name == "type", name == "monotime", name == "unixtime", name == "cmp":
		return number
	case name == "repr", name == "fmt":
		return ir.ArrayOf(ir.KindChar)
	case name == "rand.range" && w.Is(ir.KindNothing):
		return number
	case strings.HasPrefix(name, "math.") && x.Is(ir.KindNumber) && w.Is(ir.KindNumber|ir.KindNothing):
		return number
	case name == "rand.range", name == "rand.deal", name == "rand.subset":
		return ir.Type{Kinds: ir.KindNumber | ir.KindArray, Elem: ir.KindNumber}
	}
	return ir.Any
}
