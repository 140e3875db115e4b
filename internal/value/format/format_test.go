package format

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

func TestNumberAgreesWithGeneralPath(t *testing.T) {
	in, r := core.NewInstance(), rand.New(rand.NewPCG(1, 2))
	numbers := []float64{0, math.Copysign(0, -1), 1e14 - 1, -99999999999999.98, -0.00010000000000000002, 1e15 - 1, 1e15, 1e-4, 1e-5, 999999999.999999, 5e-324, math.Inf(-1), math.NaN()}
	for range 20000 {
		decimal := float64(r.Int64()>>r.IntN(63)) / math.Pow10(r.IntN(12))
		numbers = append(numbers, decimal, -decimal, math.Nextafter(decimal, 0), math.Float64frombits(r.Uint64()),
			math.Ldexp(r.Float64(), r.IntN(70)-16), math.Ldexp(float64(1+r.IntN(4)), -r.IntN(20)), float64(r.Int64N(1<<53))/16)
	}
	for _, x := range numbers {
		got, _ := Number(in, x).Text()
		if want := string(core.AppendNumber(nil, x)); got != want {
			t.Fatalf("Number(%v) = %s, want %s", x, got, want)
		}
	}
}

func TestNumberDoesNotAllocate(t *testing.T) {
	in := core.NewInstance()
	if !in.New(core.C8, 1).Writable() {
		t.Skip("reuse is off")
	}
	for _, x := range []float64{12, -0.125, math.Pi, -1.2345678901234567e-300} {
		if n := testing.AllocsPerRun(100, func() { in.Drop(Number(in, x)) }); n != 0 {
			t.Errorf("Number(%v) allocates %v times", x, n)
		}
	}
}

func TestDeepValues(t *testing.T) {
	in := core.NewInstance()
	nest := func(depth int) (v core.Value) {
		for range depth {
			v = in.Enclose(v).Value()
		}
		return v
	}
	if got, want := Fmt(in, nest(300)).Array().Count(), (2*300+1)*(4*300+2)-1; got != want {
		t.Errorf("the picture has %d characters, want %d", got, want)
	}
	if got := Repr(in, nest(50000)).Array().Count(); got != 150001 {
		t.Errorf("the source has %d characters, want 150001", got)
	}
	if deep := nest(1e6); in.Try(func() { Fmt(in, deep) }) == nil {
		t.Error("a picture of terabytes was drawn")
	}
}

func BenchmarkNumber(b *testing.B) {
	in := core.NewInstance()
	for _, x := range []float64{1234567, 1234.625, math.Pi} {
		b.Run(core.Num(x).String(), func(b *testing.B) {
			for b.Loop() {
				in.Drop(Number(in, x))
			}
		})
	}
}
