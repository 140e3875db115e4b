package ops

import (
	"math"
	"runtime/debug"
	"testing"

	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
)

// tooDeep is more levels than fit in the stack that withSmallStack allows.
const tooDeep = 20000

// withSmallStack scales down both Go's limit on the stack and the instance's. A
// recursion that counts less than it uses then kills the process, as it would at full size.
func withSmallStack(t *testing.T) *core.Instance {
	const scale = 256
	old := debug.SetMaxStack(512 << 20 / scale)
	t.Cleanup(func() { debug.SetMaxStack(old) })
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(math.MaxInt64)) // the stack entered here takes none
	in := core.NewInstance()
	in.Enter(in.StackLeft() - in.StackLeft()/scale)
	return in
}

func nest(v core.Value, wrap func(core.Value) core.Value) core.Value {
	for range tooDeep {
		v = wrap(v)
	}
	return v.Hold()
}

func TestDeepValuesStayWithinTheStack(t *testing.T) {
	in, p := withSmallStack(t), core.Primitive
	var functions []core.Value
	for _, each := range catalog.All {
		if f := p(each.Glyph); each.Role == catalog.Function {
			functions = append(functions, f, in.Apply1(p('⁼'), f), in.Apply2(p('⚇'), f, core.Num(0)),
				in.Apply2(p('⌾'), p('⊢'), in.Apply2(p('⚇'), f, core.Num(-tooDeep))), in.Apply2(p('⍟'), f, p('⊢')))
		}
	}
	overflows := 0
	for _, wrap := range []func(core.Value) core.Value{
		func(v core.Value) core.Value { return in.Enclose(v).Value() },
		func(v core.Value) core.Value { return in.List(v) },
		func(v core.Value) core.Value { return in.Call2(p('⥊'), core.Num(0), in.Enclose(v).Value()) },
	} {
		a, b, zero := nest(in.Ints(0), wrap), nest(in.Ints(0), wrap), in.Ints(0).Hold()
		pair := in.List(a, b).Hold()
		for _, f := range functions {
			for _, c := range []call{{f, core.Nothing, a}, {f, core.Nothing, pair}, {f, a, b}, {f, a, zero}, {f, core.Num(3), a}} {
				if _, err := c.run(in); err == core.ErrStackOverflow {
					overflows++
				}
			}
		}
	}
	if overflows < 100 {
		t.Errorf("only %d calls reached the limit", overflows)
	}
}

func TestDeepFunctionsOverflowCatchably(t *testing.T) {
	in, p := withSmallStack(t), core.Primitive
	x := in.Ints(0).Hold()
	for _, m := range catalog.All {
		if m.Role == catalog.Function || m.Glyph == '˙' || m.Glyph == '⎊' {
			continue
		}
		for _, right := range []core.Value{p('⊢'), core.Num(1), p('⊑'), in.Ints(1).Hold()} {
			f := nest(p('⌽'), func(f core.Value) core.Value {
				if m.Role == catalog.Modifier1 {
					return in.Apply1(p(m.Glyph), f)
				}
				return in.Apply2(p(m.Glyph), f, right)
			})
			swapped := in.Apply1(p('˜'), f)
			for _, g := range []core.Value{f, in.Apply1(p('⁼'), f), in.Apply1(p('⁼'), swapped), in.Apply2(p('⌾'), p('⊢'), f)} {
				for _, w := range []core.Value{core.Nothing, x} {
					left := in.StackLeft()
					if _, err := (call{g, w, x}).run(in); in.StackLeft() != left {
						t.Errorf("%s (%v) leaves the stack's count wrong", g, err)
					}
				}
			}
		}
	}
}
