// The inverses of primitives, and of primitives with Swap.
//
//	arithmetic, ⌽ ⍉ /   a formula, or package structure's inverse
//	the rest            guess the argument, then check it by calling the primitive

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/search"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

var one = core.Num(1)

func undoPrimitive(in *core.Instance, f, w, x core.Value) core.Value {
	if w.IsNothing() {
		return undoMonadic(in, f, x)
	}
	switch f.Glyph() {
	case '-', '÷', '¬', '⊢':
		return in.Call2(f, w, x)
	case '+':
		return arith.Subtract(in, x, w)
	case '×', '∧':
		return arith.Divide(in, x, w)
	case '⋆':
		return arith.LogBase(in, w, x)
	case '√':
		return arith.Power(in, x, w)
	case '∨':
		difference := arith.Subtract(in, x, w.Hold()).Hold()
		rest := arith.Subtract(in, one, w.Unhold())
		return arith.Divide(in, difference.Unhold(), rest)
	case '≠':
		if !boolean(in, w) || !boolean(in, x) {
			panic(core.Errorf("𝕨≠⁼𝕩: 𝕨 and 𝕩 must consist of 0 and 1, but they are %s and %s", w, x))
		}
		return arith.NotEqual(in, x, w)
	case '⊣':
		if !in.Equal(w, x) {
			panic(core.Errorf("𝕨⊣⁼𝕩: 𝕨 and 𝕩 must match, but they are %s and %s", w, x))
		}
		return in.Done2(x, w, x)
	case '⌽':
		if !x.IsArray() {
			panic(outOfRange(f, x))
		}
		return structure.RotateInverse(in, w, x)
	case '⍉':
		return structure.ReorderAxesInverse(in, w, x)
	case '∾', '≍', '⋈':
		return checked(in, f, false, w, x, otherPart(in, f.Glyph(), false, w.Hold(), x.Hold()))
	case '/':
		return checked(in, f, false, w, x, unreplicated(in, w.Hold(), x.Hold()))
	case '⊔':
		return checked(in, f, false, w, x, ungrouped(in, w.Hold(), x.Hold()))
	}
	panic(noInverse(f, "", w))
}

func undoMonadic(in *core.Instance, f, x core.Value) core.Value {
	guess := core.Nothing
	switch glyph := f.Glyph(); glyph {
	case '+', '-', '÷', '¬', '⊢', '⊣', '⌽':
		return in.Call1(f, x)
	case '⋆':
		return arith.Log(in, x)
	case '√':
		return arith.Multiply(in, x, x)
	case '⍉':
		return structure.TransposeInverse(in, x)
	case '/':
		return structure.IndicesInverse(in, x)
	case '<', '⋈':
		if !x.IsArray() || x.Array().Count() != 1 || (glyph == '<') != (rank(x) == 0) || rank(x) > 1 {
			panic(outOfRange(f, x))
		}
		return in.Done1(x.Array().At(0), x)
	case '≍':
		if rank(x) == 0 || x.Array().Len() != 1 {
			panic(outOfRange(f, x))
		}
		return structure.FirstCell(in, x)
	case '⊔':
		return groupsOfIndices(in, f, x)
	case '×', '∧', '∨':
		guess = x
	case '↑', '↓':
		if isList(x) && x.Array().Count() > 0 {
			if guess = x.Array().At(0); glyph == '↑' {
				guess = x.Array().At(x.Array().Count() - 1)
			}
		}
	case '↕':
		if isList(x) && (x.Array().Count() == 0 || !x.Array().At(0).IsArray()) {
			guess = core.Int(x.Array().Count())
		} else {
			guess = in.Ints(shape(x)...)
		}
	default:
		panic(noInverse(f, "", core.Nothing))
	}
	return checked(in, f, false, core.Nothing, x.Hold(), guess)
}

func undoSwappedPrimitive(in *core.Instance, f, w, x core.Value) core.Value {
	glyph := f.Glyph()
	switch {
	case glyph == '∾' || glyph == '≍' || glyph == '⋈':
		return checked(in, f, true, w, x, otherPart(in, glyph, true, w.Hold(), x.Hold()))
	case w.IsNothing():
		switch glyph {
		case '+':
			return arith.Divide(in, x, core.Num(2))
		case '×', '∧':
			return arith.SquareRoot(in, x)
		case '∨':
			return arith.Not(in, arith.SquareRoot(in, arith.Not(in, x)))
		}
	case glyph == '+' || glyph == '×' || glyph == '∧' || glyph == '∨':
		return undoPrimitive(in, f, w, x)
	case glyph == '-':
		return arith.Add(in, w, x)
	case glyph == '÷':
		return arith.Multiply(in, w, x)
	case glyph == '⋆':
		return arith.Root(in, w, x)
	case glyph == '√':
		return arith.LogBase(in, x, w)
	case glyph == '¬':
		return arith.Subtract(in, arith.Add(in, w, x), one)
	}
	panic(noInverse(f, "˜", w))
}

// checked returns guess if w F guess, or w F˜ guess, matches x. It releases w and x,
// which the caller has held. A guess of Nothing means that there is none.
func checked(in *core.Instance, f core.Value, swapped bool, w, x, guess core.Value) core.Value {
	if guess.IsNothing() {
		panic(outOfRange(f, x))
	}
	guess.Hold()
	var again core.Value
	switch {
	case !swapped:
		again = in.Call(f, w, guess)
	case w.IsNothing():
		again = in.Call2(f, guess, guess)
	default:
		again = in.Call2(f, guess, w)
	}
	if !in.Indistinguishable(again, x) {
		panic(outOfRange(f, x))
	}
	in.Drop(again)
	return release(in, guess.Unhold(), w, x)
}

// otherPart guesses what was joined, coupled or paired with w to make x: the first
// part or the last. Without w, the two parts are alike.
func otherPart(in *core.Instance, glyph rune, first bool, w, x core.Value) core.Value {
	if rank(x) == 0 {
		return core.Nothing
	}
	length := x.Array().Len()
	if glyph == '∾' {
		known := 1
		if w.IsNothing() {
			known = length / 2
		} else if rank(w) == rank(x) {
			known = w.Array().Len()
		}
		if first {
			known = -known
		}
		return structure.Drop(in, core.Int(known), x)
	}
	if length != 2 {
		return core.Nothing
	}
	i := 1
	if first {
		i = 0
	}
	if glyph == '⋈' {
		return x.Array().At(i)
	}
	return in.MajorCell(x.Array(), i).Value()
}

// naturals returns the elements of v if it is a number, unit or list of integers that are at least least.
func naturals(in *core.Instance, v core.Value, least int) ([]int, bool) {
	a := in.ToArray(v)
	out := make([]int, a.Count())
	for i := range out {
		n, ok := a.At(i).Int()
		if !ok || n < least {
			return nil, false
		}
		out[i] = n
	}
	return out, a.Rank() <= 1
}

// unreplicated guesses w/⁼x, when w discards nothing.
func unreplicated(in *core.Instance, w, x core.Value) core.Value {
	counts, ok := naturals(in, w, 1)
	switch {
	case !ok:
		panic(core.Errorf("𝕨/⁼𝕩: 𝕨 must be a positive integer or a list of them, but it is %s", w))
	case len(counts) == 0 && x.IsArray():
		return x
	case rank(x) == 0:
		return core.Nothing
	}
	var starts []int
	for at := 0; at < x.Array().Len(); at += counts[(len(starts)-1)%len(counts)] {
		starts = append(starts, at)
	}
	if isList(w) && len(starts) != len(counts) {
		return core.Nothing
	}
	return structure.Select(in, in.Ints(starts...), x)
}

// ungrouped guesses w⊔⁼x, when w discards nothing.
func ungrouped(in *core.Instance, w, x core.Value) core.Value {
	groups, ok := naturals(in, w, 0)
	if !ok || !isList(w) {
		panic(core.Errorf("𝕨⊔⁼𝕩: 𝕨 must be a list of natural numbers, but it is %s", w))
	}
	if !isList(x) || !allArrays(x.Array()) {
		return core.Nothing
	}
	joined := structure.Join(in, x).Hold()
	if n := joined.Array().Len(); n == len(groups)-1 {
		groups = groups[:n]
	} else if n != len(groups) {
		return core.Nothing
	}
	order := search.GradeUp(in, search.GradeUp(in, in.Ints(groups...)))
	return structure.Select(in, order, joined.Unhold())
}

// groupsOfIndices is ⊔⁼x. An index in no group gets ¯1.
func groupsOfIndices(in *core.Instance, f, x core.Value) core.Value {
	if !isList(x) {
		panic(outOfRange(f, x))
	}
	groups, length := make([][]int, x.Array().Count()), 0
	for g := range groups {
		group := x.Array().At(g)
		indices, ok := naturals(in, group, 0)
		if !ok || !isList(group) {
			panic(outOfRange(f, x))
		}
		for _, i := range indices {
			length = max(length, i+1)
		}
		groups[g] = indices
	}
	out := in.New(core.IntType(-1, len(groups)), length)
	core.Repeat(out, 0, core.Num(-1), length)
	for g, indices := range groups {
		for j, i := range indices {
			if out.At(i).Num() >= 0 || j > 0 && i < indices[j-1] {
				panic(outOfRange(f, x))
			}
			out.Init(i, core.Int(g))
		}
	}
	return in.Done1(out.Value(), x)
}

// boolean reports whether every atom in v is 0 or 1.
func boolean(in *core.Instance, v core.Value) bool {
	if !v.IsArray() {
		return core.TypeOf(v) == core.Bit
	}
	a := v.Array()
	if a.Type() != core.Boxed {
		return a.Count() == 0 || a.Narrowest() == core.Bit
	}
	in.Enter(core.FrameCost)
	is := true
	for i := 0; is && i < a.Count(); i++ {
		is = boolean(in, a.At(i))
	}
	in.Leave(core.FrameCost)
	return is
}
