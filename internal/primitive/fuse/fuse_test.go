package fuse

import (
	"runtime"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/primitive/arith/arithtest"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/primitive/ops"
	"github.com/bqnc/bqnc/internal/value/core"
)

func init() { kernel.AlwaysShare = true }

func init() { ops.Define() }

// randomChain returns a tree on some of three leaves. The fourth is for Filter.
func randomChain(m arithtest.Maker, glyphs []rune) *Chain {
	c := &Chain{End: arithtest.Pick(m, Array, Array, Fold, Fold, Scan, Filter, Indices), EndGlyph: arithtest.Pick(m, []rune("++⌊⌈∧∨≠-")...)}
	var tree func(depth int) int8
	tree = func(depth int) int8 {
		if depth == 0 || len(c.Steps) > 0 && m.IntN(3) == 0 {
			if m.IntN(5) > 0 {
				return int8(m.IntN(3))
			}
			c.Steps = append(c.Steps, Step{arithtest.Pick(m, '»', '«', catalog.NudgeCells, catalog.NudgeBackCells), None, 0})
			return int8(-len(c.Steps))
		}
		s := Step{arithtest.Pick(m, glyphs...), None, tree(depth - 1)}
		if !slices.Contains(arithtest.Monadic, s.Glyph) || m.IntN(4) > 0 {
			s.W = tree(depth - 1)
		}
		c.Steps = append(c.Steps, s)
		return int8(-len(c.Steps))
	}
	if last := tree(1 + m.IntN(3)); c.End == Filter || c.End == Indices {
		c.Steps = append(c.Steps, Step{'<', last, 0})
	}
	return c
}

// stepByStep is Run on held leaves, with no result overwritten.
func stepByStep(in *core.Instance, c *Chain, leaves []core.Value) core.Value {
	var results []core.Value
	operand := func(k int8) core.Value {
		if k < 0 && k != None {
			return results[^k]
		}
		return leaves[max(k, 0)]
	}
	for _, s := range c.Steps {
		results = append(results, s.apply(in, operand(s.W), operand(s.X)).Hold())
	}
	return c.finish(in, results[len(results)-1], leaves[len(leaves)-1])
}

// checkChains runs each chain several times, since one on short arrays learns from its leaves.
func checkChains(t *testing.T, trials, length, spread int) {
	m := arithtest.New(uint64(length))
	for trials > 0 {
		glyphs := arithtest.Pick(m, append([]rune{'¬'}, arithtest.Dyadic...), []rune("+-×|⌊"), []rune("÷⌊"), []rune("∧∨≠<¬"))
		c, most := randomChain(m, glyphs), arithtest.Pick(m, core.Bit, core.I8, core.I16, core.F64, core.F64, core.C8)
		for range 1 + m.IntN(1+30/length) {
			checkChain(t, m, c, most, length+m.IntN(spread))
			trials--
		}
	}
}

func checkChain(t *testing.T, m arithtest.Maker, c *Chain, most core.Type, n int) {
	leaves := make([]core.Value, 4)
	shape := []int{n}
	if width := 50 + m.IntN(1500); c.End == Array && n > 4 && m.IntN(2) == 0 {
		shape = arithtest.Pick(m, []int{n/width + 1, width}, []int{n/width/3 + 1, 3, width})
	}
	for i := range leaves {
		t := core.Type(m.IntN(int(most) + 1))
		used := i == 3 && c.End == Filter || slices.ContainsFunc(c.Steps, func(s Step) bool { return s.W == int8(i) || s.X == int8(i) })
		if !used || i == 1 || i == 2 && m.IntN(2) == 0 {
			leaves[i] = m.Atom(t, m.IntN(3) > 0)
		} else {
			leaves[i] = m.Array(t, shape...)
		}
	}
	var want, got core.Value
	wantErr := m.In.Try(func() { want = stepByStep(m.In, c, leaves).Hold() })
	err := m.In.Try(func() {
		first := m.Lent(leaves[0])
		last := m.Lent(leaves[3])
		got = c.Run(m.In, first, leaves[1], m.Lent(leaves[2]), last)
	})
	if (err == nil) != (wantErr == nil) || !arithtest.Same(got, want) {
		t.Fatalf("%+v on %s: got %s (%v), want %s (%v)", c, leaves, got, err, want, wantErr)
	}
	m.In.Drop(got)
	for _, v := range append(leaves, want) {
		m.In.Release(v)
	}
}

func TestTinyMatchesSteps(t *testing.T) { checkChains(t, 40000, 1, 4) }

func TestShortMatchesSteps(t *testing.T) {
	checkChains(t, 10000, 1, 200)
	checkChains(t, 200, 400, 4000)
}

func TestBlocksMatchSteps(t *testing.T) {
	checkChains(t, 400, longFrom+1000, 200)
	checkChains(t, 150, longBits/8+1000, 200)
}

func TestWorkersMatchSteps(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	checkChains(t, 30, longBits+1000, 200)
}

func TestFlooredQuotients(t *testing.T) {
	m := arithtest.New(1)
	c := &Chain{Steps: []Step{{'÷', 0, 1}, {'⌊', None, -1}}}
	for _, n := range []int{3, 100, 5000, longBits / 4} {
		for _, divisor := range []float64{0, 1, 2, 7, -7, 2.5, 128, 1e4, 1 << 16, 1<<31 - 1} {
			leaves := []core.Value{m.Array(m.NumberType(), n), core.Num(divisor)}
			want := stepByStep(m.In, c, leaves)
			if got := c.Run(m.In, leaves...); !arithtest.Same(got, want) {
				t.Fatalf("⌊%s÷%v is %s, want %s", leaves[0], divisor, got, want)
			}
		}
	}
}

func TestWideningWithAnotherDivisor(t *testing.T) {
	in := core.NewInstance()
	c := &Chain{Steps: []Step{{'|', 0, 1}, {'×', 2, 1}, {'+', -1, -2}}}
	for _, atoms := range [][2]int{{-3, 2}, {0, 2}, {7, 100}, {2, 100}, {7, 100}} {
		leaves := []core.Value{core.Int(atoms[0]), in.Ints(5, 9, 13).Hold(), core.Int(atoms[1])}
		want := stepByStep(in, c, leaves)
		if got := c.Run(in, leaves...); !arithtest.Same(got, want) {
			t.Errorf("on %s: got %s, want %s", leaves, got, want)
		}
	}
}

func TestShortChainsDoNotAllocate(t *testing.T) {
	in := core.NewInstance()
	c, x := Chain{Steps: []Step{{'×', 0, 1}, {'+', -1, 0}}}, in.Ints(2, 3, 4).Hold()
	if !x.Array().WritableByHolder() {
		t.Skip("arrays are not reused")
	}
	if n := testing.AllocsPerRun(10, func() { in.Drop(c.Run(in, x, core.Num(100))) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestLeafUsedTwiceSurvivesItsFirstUse(t *testing.T) {
	in := core.NewInstance()
	c := Chain{Steps: []Step{{'-', None, 0}, {'+', None, 1}, {'×', -1, -2}, {'+', -3, 0}}}
	x := in.Ints(2, 3, 4)
	if got, want := c.Run(in, x, x), in.Ints(-2, -6, -12); !in.Equal(got, want) || in.Step != 0 {
		t.Errorf("got %s at step %d, want %s", got, in.Step, want)
	}
}

func TestFailingStepIsRecorded(t *testing.T) {
	in := core.NewInstance()
	c := Chain{Steps: []Step{{'+', 0, 0}, {'×', -1, 1}}, End: Indices}
	for step, leaves := range [][]core.Value{
		{in.Text("ab"), core.Num(1)},
		{in.Ints(1, 2), in.Ints(1, 2, 3)},
		{in.Ints(1, 2), core.Num(-1)},
	} {
		failedAt := 0
		in.Try(func() {
			defer func() { failedAt = in.Step }()
			c.Run(in, leaves...)
		})
		if failedAt != step+1 {
			t.Errorf("failed at step %d, want %d", failedAt, step+1)
		}
	}
}
