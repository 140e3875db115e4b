package bit

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

func derive(in *core.Instance, name string, operand core.Value) core.Value {
	return in.Apply1(Bit(in, nil).Field(core.FindName(name)), operand)
}

// unit reads the bits of one operation from a, which may have only one.
func unit(a *core.Array, width, i int) *big.Int {
	v := new(big.Int)
	for k := range width {
		at := (i*width + k) % (a.Count() << a.Type().LogBits())
		v.SetBit(v, k, uint(a.Bytes()[at/8]>>(at%8)&1))
	}
	return v
}

func TestOperationsMatchBigIntegers(t *testing.T) {
	in, random := core.NewInstance(), rand.New(rand.NewPCG(1, 2))
	argument := func(bits int) (a *core.Array, width int) {
		t := core.Type(random.IntN(int(core.I32) + 1))
		for bits%(1<<t.LogBits()) != 0 {
			t--
		}
		a = in.New(t, bits>>t.LogBits())
		for i := range a.Bytes() {
			a.Bytes()[i] = []byte{0, 255, byte(random.Uint32())}[random.IntN(3)]
		}
		return a.Hold(), 1 << t.LogBits()
	}
	names := []string{"and", "or", "xor", "add", "sub", "mul", "mulu"}
	exact := []func(z, w, x *big.Int) *big.Int{(*big.Int).And, (*big.Int).Or, (*big.Int).Xor, (*big.Int).Add, (*big.Int).Sub, (*big.Int).Mul, (*big.Int).Mul}
	for range 2000 {
		op, width := random.IntN(len(names)), 8<<random.IntN(5)
		if op < 3 {
			width = 1 << random.IntN(9)
		}
		counts := []int{1 + random.IntN(40), 1}
		if counts[1] = counts[random.IntN(2)]; random.IntN(2) == 0 {
			slices.Reverse(counts)
		}
		units := slices.Max(counts)
		w, wWidth := argument(counts[0] * width)
		x, xWidth := argument(counts[1] * width)
		_, resultWidth := argument(units * width)
		f := derive(in, names[op], in.Ints(width, resultWidth, xWidth, wWidth))
		got := in.Call2(f, in.Converted(w, w.Type()).Value(), in.Converted(x, x.Type()).Value()).Array()
		for i := range units {
			want := exact[op](new(big.Int), unit(w, width, i), unit(x, width, i))
			if want.Mod(want, new(big.Int).Lsh(big.NewInt(1), uint(width))); got.Count()*resultWidth != units*width || unit(got, width, i).Cmp(want) != 0 {
				t.Fatalf("%s on %s and %s gave %s", f, w.Value(), x.Value(), got.Value())
			}
		}
	}
}
