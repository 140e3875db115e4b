// Package arithtest makes random arguments for the tests of arith and fuse.
package arithtest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// The glyphs of the element-wise primitives.
var (
	Dyadic  = []rune("+-×÷⋆√⌊⌈|∧∨=≠<≤>≥")
	Monadic = []rune("+-×÷⋆√⌊⌈|¬")
)

// Maker is a seeded source of values.
type Maker struct {
	*rand.Rand
	In *core.Instance
}

// New returns a Maker with an instance of its own.
func New(seed uint64) Maker { return Maker{rand.New(rand.NewPCG(seed, 1)), core.NewInstance()} }

// Pick returns one of the choices.
func Pick[T any](m Maker, choices ...T) T { return choices[m.IntN(len(choices))] }

// Atom returns an element of type t: a small one, or else one from anywhere in its range.
func (m Maker) Atom(t core.Type, small bool) core.Value {
	switch {
	case t == core.Bit:
		return core.Int(m.IntN(2))
	case t.IsChar() && small:
		return core.Char('a' + m.Int32N(5))
	case t.IsChar():
		return core.Char(m.Int32N(min(core.MaxChar, int32(1)<<min(21, 1<<t.LogBits()))))
	case small:
		return core.Int(m.IntN(12) - 4)
	case t == core.F64:
		return core.Num(Pick(m, m.NormFloat64(), m.NormFloat64()*1e3, m.NormFloat64()*1e12, math.Inf(1), math.Inf(-1), math.NaN()))
	}
	limit := int64(1) << (1<<t.LogBits() - 1)
	return core.Num(float64(Pick(m, -limit, limit-1, m.Int64N(2*limit)-limit)))
}

// Array returns a held array whose elements are small, apart from none, a few or most.
func (m Maker) Array(t core.Type, shape ...int) core.Value {
	a := m.In.NewShaped(t, shape...)
	rarity := Pick(m, 2, a.Count()+1, math.MaxInt)
	for i := range a.Count() {
		a.Init(i, m.Atom(t, m.IntN(rarity) != 0))
	}
	return a.Value().Hold()
}

// NumberType returns one of the five.
func (m Maker) NumberType() core.Type { return core.Type(m.IntN(int(core.F64) + 1)) }

// Lent returns v, or a copy of it that is unheld.
func (m Maker) Lent(v core.Value) core.Value {
	if !v.IsArray() || m.IntN(2) == 0 {
		return v
	}
	return m.In.Converted(v.Array(), v.Array().Type()).Value()
}

// Same is Match for atoms and flat arrays, except that NaN matches itself.
func Same(v, u core.Value) bool {
	if !v.IsArray() || !u.IsArray() {
		return v.Class() == u.Class() && (v.Num() == u.Num() || math.IsNaN(v.Num()) && math.IsNaN(u.Num()))
	}
	a, b := v.Array(), u.Array()
	same := slices.Equal(a.Shape(), b.Shape())
	for i := 0; i < a.Count() && same; i++ {
		same = Same(a.At(i), b.At(i))
	}
	return same
}
