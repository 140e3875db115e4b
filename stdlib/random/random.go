// Package random has •rand and •MakeRand. The generator is Wang Yi's wyrand,
// which is quick and not secure. For one seed it gives the same results as CBQN,
// which fixes how many words each function draws and how it uses them.
//
//	Range 0                    52 bits of a word
//	Range, a power of two      the lanes of each word, masked
//	Range, otherwise           the high half of a word times the bound
//	Deal                       Fisher and Yates's shuffle; see deal.go
//	Subset                     Floyd's sample, then sorted
package random

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A source is the generator's state. Loops work on a copy, which stays in a register.
type source uint64

func (s source) next() (source, uint64) {
	s += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(s), uint64(s)^0xe7037ed1a0b428db)
	return s, hi ^ lo
}

// below draws from ↕n.
func (s source) below(n int) (source, int) {
	s, word := s.next()
	hi, _ := bits.Mul64(word, uint64(n))
	return s, int(hi)
}

func (s source) fraction() (source, float64) {
	s, word := s.next()
	return s, float64(int64(word>>12)) * 0x1p-52
}

type generator struct{ state source }

// begin returns the state for one call, its halves exchanged as they are in CBQN.
func (g *generator) begin() source { return source(bits.RotateLeft64(uint64(g.state), 32)) }

// shared is an instance's •rand.
type shared struct{ namespace core.Value }

// Rand makes •rand.
func Rand(in *core.Instance, _ *core.File) core.Value {
	s := core.State[shared](in)
	if !s.namespace.IsNamespace() {
		s.namespace = newGenerator(rand.Uint64())
	}
	return s.namespace
}

// MakeRand makes •MakeRand.
func MakeRand(*core.Instance, *core.File) core.Value {
	return native.Monad("•MakeRand", func(_ *core.Instance, x core.Value) core.Value {
		if !x.IsNum() {
			panic(native.Expected("•MakeRand: 𝕩", "a number", x))
		}
		return newGenerator(math.Float64bits(x.Num() + 0))
	})
}

func newGenerator(seed uint64) core.Value {
	g := &generator{source(seed)}
	return native.Namespace(
		core.NewFunction("(rand).Range", g.one, native.Dyadic(g.array).Entry()),
		native.Function("(rand).Deal", g.permutation, g.deal),
		native.Function("(rand).Subset", g.anySubset, g.subset),
	)
}

func bound(what string, x core.Value) int {
	n := native.Natural(what, x)
	if n > 1<<53 {
		panic(native.Expected(what, "at most 2⋆53", x))
	}
	return n
}

func (g *generator) one(_ *core.Instance, _, x core.Value) core.Value {
	// One number may be past 2⋆53, and is then rounded: programs draw seeds that way.
	if n := native.Natural("(rand).Range: 𝕩", x); n > 0 {
		g.state, n = g.begin().below(n)
		return core.Int(n)
	}
	var f float64
	g.state, f = g.begin().fraction()
	return core.Num(f)
}

func shapeOf(w core.Value) []int {
	if !w.IsArray() {
		return []int{native.Natural("(rand).Range: 𝕨", w)}
	}
	a := w.Array()
	if a.Rank() > 1 || a.Count() > core.MaxRank {
		panic(native.Expected("(rand).Range: 𝕨", "a shape", w))
	}
	shape := make([]int, a.Count())
	for i := range shape {
		shape[i] = native.Natural("(rand).Range: each element of 𝕨", a.At(i))
	}
	return shape
}

func (g *generator) array(in *core.Instance, w, x core.Value) core.Value {
	n := bound("(rand).Range: 𝕩", x)
	t := core.IntType(0, n-1)
	if n == 0 {
		t = core.F64
	}
	out, s := in.NewShaped(t, shapeOf(w)...), g.begin()
	switch {
	case n == 0:
		fractions := out.Float64s()
		for i := range fractions {
			s, fractions[i] = s.fraction()
		}
	case n == 1:
		clear(out.Words())
	case t == core.F64:
		s = fill(s, out.Float64s(), n)
	case n&(n-1) == 0:
		s = fillLanes(s, out, n)
	case t == core.I8:
		s = fill(s, out.Int8s(), n)
	case t == core.I16:
		s = fill(s, out.Int16s(), n)
	default:
		s = fill(s, out.Int32s(), n)
	}
	g.state = s
	return out.Value()
}

// An index is a type that an array of indices is stored in.
type index interface{ int8 | int16 | int32 | float64 }

func fill[T index](s source, out []T, n int) source {
	for i := range out {
		var drawn int
		s, drawn = s.below(n)
		out[i] = T(drawn)
	}
	return s
}

// fillLanes fills an integer array from ↕n, a power of two, a word at a time.
func fillLanes(s source, out *core.Array, n int) source {
	width := uint(1) << out.Type().LogBits()
	mask := uint64(n-1) * (math.MaxUint64 / (1<<width - 1))
	words := out.StorageWords()
	for i := range words {
		var word uint64
		s, word = s.next()
		words[i] = word & mask
	}
	return s
}
