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
	{'⊐', 2, ir.FirstIndexOf, 1, ir.IndexOfOne},
	{'∊', 2, ir.FirstMemberOf, 0, ir.MemberOfOne},
}

// recogniseIdioms replaces a primitive whose result is used only by ⊑. The ⊑ stays, to fail where it did.
func recogniseIdioms(p *program) {
	x := newIndex(p.Program)
	p.Walk(func(first *ir.Instr) {
		if !first.IsPrim('⊑', 1) || x.uses[first.Args[0]] != 1 {
			return
		}
		in := x.def[first.Args[0]]
		for _, idiom := range firstOf {
			if !in.IsPrim(idiom.glyph, idiom.args) {
				continue
			}
			in.Op, in.N, in.Glyph = ir.Run, int(idiom.helper), 0
			in.Dst.Type.Kinds |= in.Dst.Type.Elem
			if box := x.def[in.Args[idiom.enclosed]]; idiom.whenEnclosed != ir.NoHelper && box.IsPrim('<', 1) {
				in.N, in.Args = int(idiom.whenEnclosed), slices.Clone(in.Args)
				in.Args[idiom.enclosed], in.Dst.Type.Kinds = box.Args[0], in.Dst.Type.Elem
			}
		}
	})
}
