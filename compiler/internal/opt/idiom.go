package opt

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
)

// firstOf has the helpers that work out only the first element of a primitive's result.
var firstOf = []struct {
	glyph  rune
	args   int
	helper ir.Helper
	// enclosed is the argument that whenEnclosed takes without its <.
	enclosed     int
	whenEnclosed ir.Helper
}{
	{'⍋', 1, ir.FirstGradeUp, 0, ir.NoHelper},
	{'⍒', 1, ir.FirstGradeDown, 0, ir.NoHelper},
	{'/', 1, ir.FirstIndices, 0, ir.NoHelper},
	{'⊐', 2, ir.FirstIndexOf, 1, ir.IndexOfOne},
	{'∊', 2, ir.FirstMemberOf, 0, ir.MemberOfOne},
}

// indexTables passes an index i‿j as two numbers, so that the list need not be made.
func indexTables(p *program) {
	x := newIndex(p.Program)
	p.Walk(func(in *ir.Instr) {
		h := in.Helper()
		reads := in.IsPrim('⊑', 2) || h == ir.Extract && in.Glyph == '⊑'
		if !reads && (h != ir.Replace || in.Glyph != '⊑') {
			return
		}
		pair := x.def[in.Args[0]]
		if pair == nil || pair.Op != ir.List && !pair.IsPrim('⋈', 2) || len(pair.Args) != 2 || in.Args[1].TypeOf().Elem().May(ir.KindArray) && h != ir.NoHelper || !isNumber(pair.Args[0]) || !isNumber(pair.Args[1]) {
			return
		}
		if i, j := pair.Args[0], pair.Args[1]; reads {
			in.Op, in.N, in.Args = ir.Run, int(ir.PickAt), []*ir.Var{i, j, in.Args[1]}
		} else {
			in.N, in.Args = int(ir.ReplaceAt), []*ir.Var{i, in.Args[1], in.Args[2], j}
		}
		in.Glyph = 0
	})
}

// recogniseIdioms replaces a primitive whose result is used only by ⊑ or ≠. Each still fails where it did.
func recogniseIdioms(p *program) {
	x := newIndex(p.Program)
	p.Walk(func(first *ir.Instr) {
		if first.IsPrim('⊑', 2) && x.uses[first.Args[1]] == 1 && x.def[first.Args[1]].IsPrim('⍉', 1) {
			first.Op, first.N, first.Glyph, first.Args[1] = ir.Run, int(ir.PickTransposed), 0, x.def[first.Args[1]].Args[0]
		}
		if first.IsPrim('≠', 1) && x.uses[first.Args[0]] == 1 {
			countKept(x.def[first.Args[0]], first)
		}
		if !first.IsPrim('⊑', 1) || x.uses[first.Args[0]] != 1 {
			return
		}
		in := x.def[first.Args[0]]
		if in.IsPrim('⌽', 1) {
			in.Op, in.N, in.Glyph = ir.Run, int(ir.ReverseRows), 0
			first.Op, first.N, first.Glyph = ir.Run, int(ir.LastOrFirst), 0
		}
		for _, idiom := range firstOf {
			if !in.IsPrim(idiom.glyph, idiom.args) {
				continue
			}
			in.Op, in.N, in.Glyph = ir.Run, int(idiom.helper), 0
			elem := in.Dst.Type.Elem()
			in.Dst.Type = elem.Join(built(nil, elem))
			if box := x.def[in.Args[idiom.enclosed]]; idiom.whenEnclosed != ir.NoHelper && box.IsPrim('<', 1) {
				in.N, in.Args = int(idiom.whenEnclosed), slices.Clone(in.Args)
				in.Args[idiom.enclosed], in.Dst.Type = box.Args[0], elem
			}
		}
	})
}

// countKept makes in, if it is a Replicate or Indices, give the length that is all that is wanted of it.
func countKept(in, length *ir.Instr) {
	if in.IsPrim('/', 1) || in.IsPrim('/', 2) {
		in.Op, in.N, in.Glyph, in.Dst.Type = ir.Run, int(ir.CountIndices)+len(in.Args)-1, 0, length.Dst.Type
		length.Glyph = '+'
	}
}

// divideIntegers makes ⌊a÷n one step.
func divideIntegers(p *program) {
	x := newIndex(p.Program)
	p.Walk(func(in *ir.Instr) {
		if !in.IsPrim('⌊', 1) || !x.def[in.Args[0]].IsPrim('÷', 2) {
			return
		}
		args := x.def[in.Args[0]].Args
		if _, ok := quotientResult(args[0].TypeOf(), args[1]); ok {
			in.Op, in.N, in.Glyph, in.Args = ir.Run, int(ir.Quotient), 0, []*ir.Var{args[0], args[1]}
		}
	})
}
