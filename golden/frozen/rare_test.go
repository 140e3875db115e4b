package frozen

import (
	"testing"

	"github.com/bqnc/bqnc/rt/abi"
	"github.com/bqnc/bqnc/rt/prim"
)

// TestRare1 uses, as generated code would, what version 1 has but writes seldom or never.
func TestRare1(t *testing.T) {
	in := primitives1Program.Start(".")
	n := abi.Num
	// A long body keeps the state of a loop in a field.
	var frame struct {
		builder abi.Builder
		cells   abi.CellLoop
		name    abi.Name
	}
	frame.name = abi.Intern("name")
	grid := prim.Range(in, in.List(n(2), n(3))).Hold()
	frame.builder = abi.NewBuilder(in, 12)
	for i := range 12 {
		abi.Put(in, &frame.builder, i, abi.AtSpread(in, grid, i, 12))
	}
	doubled := abi.Finish(in, &frame.builder).Hold()
	frame.cells = abi.NewCellLoop(in, '˘', -1, abi.Nothing(), grid)
	for i := range abi.CellCalls(in, &frame.cells) {
		abi.PutCell(in, &frame.cells, i, abi.RightCell(in, &frame.cells, i))
	}
	same := abi.FinishCells(in, &frame.cells, abi.Nothing(), grid).Hold()

	var k [2]abi.Value
	abi.Constants(in, k[:], []string{"p+", "t3 n5 p>p⊢"})
	for name, c := range map[string]struct{ got, want abi.Value }{
		"Builder":  {doubled, prim.Replicate(in, n(2), prim.Deshape(in, grid)).Hold()},
		"CellLoop": {same, grid},
		"Float":    {n(abi.Float(0.1) + 0.2), n(0.30000000000000004)},
		"Identity": {prim.Identity(in, grid), grid},
		"Left":     {prim.Left(in, grid, n(0)), grid},
		"Right":    {prim.Right(in, n(0), grid), grid},
		"While1":   {prim.While1(in, n(7), k[1], n(0)), n(7)},
		"While2":   {prim.While2(in, k[0], k[1], n(2), n(0)), n(6)},
		"Name":     {abi.Bool(abi.HasItem(grid, frame.name)), n(1)},
	} {
		if !in.Equal(c.got, c.want) {
			t.Errorf("%s gives a wrong result", name)
		}
	}
	abi.DefineSome(prim.RepeatOp, prim.UnderOp, prim.UndoOp)
}
