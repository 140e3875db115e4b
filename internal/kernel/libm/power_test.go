package libm

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestPowersOfTen(t *testing.T) {
	for n := -307; n <= 308; n++ {
		want, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
		// 1e23 is half way between two doubles.
		if got := Pow(10, float64(n)); got != want && n != 23 {
			t.Errorf("10⋆%d = %v", n, got)
		}
	}
}

func TestPowExactAndSpecial(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range [][3]float64{
		{2, -1074, 0x1p-1074}, {2, 1023, 0x1p1023}, {2, 1024, inf}, {2, -1080, 0}, {-2, 101, -0x1p101},
		{81, 0.25, 3}, {1.5, 3, 3.375}, {-1, 1e300, 1}, {1, 1e308, 1}, {1e300, 1e308, inf}, {0, 0, 1},
		{-inf, 0.5, inf}, {0.5, inf, 0}, {0x1p-1074, 0.5, 0x1p-537}, {math.MaxFloat64, 1, math.MaxFloat64},
	} {
		if got := Pow(c[0], c[1]); got != c[2] {
			t.Errorf("%v⋆%v = %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

func TestQuickFormsRoundLikeTheSlowOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const trials = 20000
	misses := 0
	check := func(name string, x, got, want float64) {
		if got != want {
			misses++
			if math.Nextafter(got, want) != want {
				t.Errorf("%s at %v is %v, want %v", name, x, got, want)
			}
		}
	}
	for range trials {
		x := math.Ldexp(random.Float64()-0.5, random.IntN(20)-8)
		check("Exp", x, Exp(x), carefulExp(exact(x)))
		if a := Exp(x); positive(a) {
			check("Log", a, Log(a), log(exact(a)).hi)
			y := random.NormFloat64() * 10
			check("Pow", a, Pow(a, y), carefulExp(log(exact(a)).times(y)))
		}
	}
	if misses > trials/100 {
		t.Errorf("%d results were rounded the wrong way", misses)
	}
}
