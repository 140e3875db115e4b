package builtin

import (
	"testing"

	"github.com/bqnc/bqnc/internal/core"
)

// BenchmarkShortArrays measures what a modifier costs on ten elements, which is mostly overhead.
func BenchmarkShortArrays(b *testing.B) {
	in := core.NewInstance()
	p := core.Primitive
	with := func(f core.Value, modifier rune) core.Value { return in.Apply1(p(modifier), f) }
	bind := func(k core.Value, glyph rune) core.Value { return in.Apply2(p('⊸'), k, p(glyph)) }
	under := func(f rune, g core.Value) core.Value { return in.Apply2(p('⌾'), p(f), g) }
	numbers := in.Call1(p('↕'), core.Num(10)).Hold()
	lists := in.Call1(with(p('↕'), '¨'), in.Call2(p('+'), core.Num(1), numbers)).Hold()
	table := in.Call2(with(p('+'), '⌜'), numbers, in.Ints(0, 1, 2, 3)).Hold()
	for _, c := range []struct{ f, x core.Value }{
		{with(p('+'), '´'), numbers},
		{with(p('+'), '`'), numbers},
		{with(p('⋈'), '¨'), numbers},
		{with(p('='), '¨'), lists},
		{with(p('⊑'), '¨'), lists},
		{with(p('⌽'), '¨'), lists},
		{with(p('<'), '˘'), table},
		{with(p('∧'), '˘'), table},
		{under('-', bind(core.Num(2), '⊑')), numbers},
		{under('-', bind(in.Ints(3, 1, 4), '⊏')), numbers},
		{under('⌽', p('∾')), lists},
	} {
		b.Run(c.f.String(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				in.Drop(in.Call1(c.f, c.x))
			}
		})
	}
}
