package ops

import (
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

// shortCalls are common uses of modifiers, on held arrays of ten elements or rows.
func shortCalls(in *core.Instance) []call {
	p := core.Primitive
	with := func(glyph, modifier rune) core.Value { return in.Apply1(p(modifier), p(glyph)) }
	bind := func(k core.Value, glyph rune) core.Value { return in.Apply2(p('⊸'), k, p(glyph)) }
	negateUnder := func(g core.Value) core.Value { return in.Apply2(p('⌾'), p('-'), g) }
	numbers := in.Call1(p('↕'), core.Num(10)).Hold()
	lists := in.Call1(with('↕', '¨'), in.Call2(p('+'), core.Num(1), numbers)).Hold()
	table := in.Call2(with('+', '⌜'), numbers, in.Ints(0, 1, 2, 3)).Hold()
	var calls []call
	add := func(x core.Value, functions ...core.Value) {
		for _, f := range functions {
			calls = append(calls, call{f, core.Nothing, x})
		}
	}
	add(numbers, with('+', '´'), with('+', '`'), with('⋈', '¨'), in.Apply2(p('⍟'), p('⌽'), core.Num(3)), in.Apply2(p('⎊'), p('-'), p('⊢')),
		negateUnder(bind(core.Num(2), '⊑')), negateUnder(bind(in.Ints(3, 1, 4), '⊏')), negateUnder(bind(core.Num(1), '↓')), negateUnder(p('⌽')))
	add(lists, with('=', '¨'), with('⊑', '¨'), with('⌽', '¨'), with('∾', '´'), in.Apply2(p('⚇'), p('⌽'), core.Num(1)), negateUnder(with('⊑', '¨')))
	add(table, with('<', '˘'), with('∧', '˘'), with('⌽', '˘'), with('∾', '˝'), negateUnder(p('⥊')))
	return calls
}

// BenchmarkShortArrays measures what is mostly overhead.
func BenchmarkShortArrays(b *testing.B) {
	in := core.NewInstance()
	for _, c := range shortCalls(in) {
		b.Run(c.f.String(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				in.Drop(in.Call1(c.f, c.x))
			}
		})
	}
}

func TestShortCallsDoNotAllocate(t *testing.T) {
	in := core.NewInstance()
	first := in.New(core.I8, 1)
	if in.DropArray(first); in.New(core.I8, 1) != first {
		t.Skip("this build has no free lists")
	}
	for _, c := range shortCalls(in) {
		if n := testing.AllocsPerRun(20, func() { in.Drop(in.Call1(c.f, c.x)) }); n > 0 {
			t.Errorf("%s makes %v allocations", c, n)
		}
	}
}
