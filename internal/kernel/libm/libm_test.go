package libm

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestKnownValues(t *testing.T) {
	for i, c := range [][2]float64{
		{Sin(math.Pi), 1.2246467991473532e-16},
		{Sin(1e22), -0.8522008497671888},
		{Cos(math.Pi / 2), 6.123233995736766e-17},
		{Tan(math.Pi / 4), 0.9999999999999999},
		{Acos(-1), math.Pi},
		{Log10(1e15), 15},
		{Log2(0x1p-1074), -1074},
		{Cbrt(-27), -3},
		{Hypot(3e300, 4e300), 5e300},
		{Fact(25), 15511210043330985984000000},
		{Fact(-0.5), math.SqrtPi},
		{LogFact(1), 0},
		{Comb(-3, 3), -10},
		{Comb(-3, -5), 6},
		{Comb(0.5, 2), -0.125},
		{Comb(3, 5), 0},
		{Comb(1e300, 1), 1e300},
		{Comb(1e15, 5e14), math.Inf(1)},
	} {
		if c[0] != c[1] {
			t.Errorf("row %d: got %v, want %v", i, c[0], c[1])
		}
	}
}

func TestCombIsRoundedOnce(t *testing.T) {
	for _, n := range []int64{0, 1, 10, 55, 60, 200, 255, 256, 1029} {
		for k := range n + 1 {
			want, _ := new(big.Int).Binomial(n, k).Float64()
			if got := Comb(float64(n), float64(k)); got != want {
				t.Errorf("Comb(%d, %d) = %v, want %v", n, k, got, want)
			}
		}
	}
}

var monadic = map[string]func(float64) float64{
	"sin": Sin, "cos": Cos, "tan": Tan, "asin": Asin, "acos": Acos, "atan": Atan,
	"sinh": Sinh, "cosh": Cosh, "tanh": Tanh, "asinh": Asinh, "acosh": Acosh, "atanh": Atanh,
	"cbrt": Cbrt, "log2": Log2, "log10": Log10, "log1p": Log1p, "expm1": Expm1,
	"erf": Erf, "erfc": ErfC, "fact": Fact, "logfact": LogFact,
}

// samples covers special values, every exponent, and the neighbourhoods of 0, 1 and multiples of π.
func samples(r *rand.Rand) []float64 {
	xs := []float64{0, 1, -1, 2, -2, 0.5, 170, 171, 710, 5e-324, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 600 {
		unit := 2*r.Float64() - 1
		small := math.Ldexp(unit, -r.IntN(60))
		xs = append(xs, unit, 8*unit, 30*unit, 200*unit, 750*unit, small, 1+small,
			math.Ldexp(unit, r.IntN(2098)-1074), math.Ldexp(unit, r.IntN(60)), float64(r.IntN(1e6))*math.Pi/2)
	}
	return xs
}

func TestAgainstC(t *testing.T) {
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("no C compiler")
	}
	reference := filepath.Join(t.TempDir(), "reference")
	if out, err := exec.Command("cc", "-o", reference, "testdata/reference.c", "-lm").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	type call struct {
		name      string
		x, y, got float64
	}
	var calls []call
	r := rand.New(rand.NewPCG(1, 2))
	xs := samples(r)
	for i, x := range xs {
		for name, f := range monadic {
			x := x
			if name == "logfact" && math.Abs(x) < 1 {
				x = 1 + x - 1 // the reference adds 1, which must be exact
			}
			calls = append(calls, call{name, x, 0, f(x)})
		}
		y := xs[r.IntN(i+1)]
		calls = append(calls, call{"atan2", x, y, Atan2(x, y)}, call{"hypot", x, y, Hypot(x, y)})
	}
	var input bytes.Buffer
	for _, c := range calls {
		fmt.Fprintf(&input, "%s %x %x\n", c.name, c.x, c.y)
	}
	cmd := exec.Command(reference)
	cmd.Stdin = &input
	output, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	answers := strings.Fields(string(output))
	if len(answers) == 0 {
		t.Skip("C's long double is no wider than double")
	}
	worst := map[string]float64{}
	for i, c := range calls {
		hi, _ := strconv.ParseFloat(answers[2*i], 64)
		lo, _ := strconv.ParseFloat(answers[2*i+1], 64)
		if !finite(hi) && (c.got == hi || hi != hi && c.got != c.got) {
			continue
		}
		_, exponent := math.Frexp(max(math.Abs(hi), 0x1p-1022))
		ulps := math.Ldexp(math.Abs(c.got-hi-lo), 53-exponent)
		if !(ulps <= 1) {
			t.Errorf("%s(%v, %v) = %v, want %v", c.name, c.x, c.y, c.got, hi)
		}
		if math.Abs(hi) > 1e-290 {
			worst[c.name] = max(worst[c.name], ulps)
		}
	}
	t.Logf("worst errors, in units of the last place: %v", worst)
}

func BenchmarkFunctions(b *testing.B) {
	for name, f := range monadic {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				f(float64(i&1023) / 700)
			}
		})
	}
}
