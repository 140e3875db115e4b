package calls

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func doubles(n int) []float64 {
	random, x := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	for i := range x {
		x[i] = float64(random.IntN(1000)) / 8 // sums are exact in any order
	}
	return x
}

func sales(n int) []Sale {
	random, list := rand.New(rand.NewPCG(3, 4)), make([]Sale, n)
	for i, amount := range doubles(n) {
		list[i] = Sale{fmt.Sprint("region ", random.IntN(50)), amount, i, fmt.Sprint("order ", i)}
	}
	return list
}

func plainMean(x []float64) (float64, error) {
	sum := 0.0
	for _, f := range x {
		sum += f
	}
	return sum / float64(len(x)), nil
}

func plainScale(x []float64) ([]float64, error) {
	out := make([]float64, len(x))
	for i, f := range x {
		out[i] = 1.5 * f
	}
	return out, nil
}

func plainTotals(sales []Sale) (map[string]float64, error) {
	totals := map[string]float64{}
	for _, s := range sales {
		totals[s.Region] += s.Amount
	}
	return totals, nil
}

func plainGroups(sales []Sale) (groups [][]Sale, _ error) {
	index := map[string]int{}
	for _, s := range sales {
		i, seen := index[s.Region]
		if !seen {
			i, groups = len(groups), append(groups, nil)
			index[s.Region] = i
		}
		groups[i] = append(groups[i], s)
	}
	return groups, nil
}

func scale(x []float64) ([]float64, error) { return Scale(1.5, x) }

func agree[X, R any](t *testing.T, x X, bqn, plain func(X) (R, error)) {
	t.Helper()
	want, _ := plain(x)
	if got, err := bqn(x); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %.200v, %v; want %.200v", fmt.Sprint(got), err, fmt.Sprint(want))
	}
}

func TestResultsArePlainGos(t *testing.T) {
	for n := range slices.Values([]int{1, 100, 5000}) {
		agree(t, doubles(n), Mean, plainMean)
		agree(t, doubles(n), scale, plainScale)
		agree(t, sales(n), Totals, plainTotals)
		agree(t, sales(n), Groups, plainGroups)
	}
}

func beside[X, R any](b *testing.B, x X, bqn, plain func(X) (R, error)) {
	for i, f := range []func(X) (R, error){bqn, plain} {
		b.Run([]string{"BQN", "Go"}[i], func(b *testing.B) {
			for range 8 {
				_, _ = f(x) // or whichever runs first pays for growing the heap
			}
			for b.Loop() {
				if _, err := f(x); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkMean(b *testing.B)   { beside(b, doubles(1e7), Mean, plainMean) }
func BenchmarkScale(b *testing.B)  { beside(b, doubles(1e7), scale, plainScale) }
func BenchmarkTotals(b *testing.B) { beside(b, sales(1e5), Totals, plainTotals) }
func BenchmarkGroups(b *testing.B) { beside(b, sales(1e5), Groups, plainGroups) }

// inParallel calls f from as many goroutines as -cpu says.
func inParallel[X, R any](b *testing.B, x X, f func(X) (R, error)) {
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			if _, err := f(x); err != nil {
				b.Error(err)
			}
		}
	})
}

func BenchmarkParallelNumber(b *testing.B)  { inParallel(b, 0.5, Clamp) }
func BenchmarkParallelStructs(b *testing.B) { inParallel(b, sales(1000), Totals) }

// BenchmarkCallback is a call that calls Go once, which may call BQN again, from a stack of some depth.
func BenchmarkCallback(b *testing.B) {
	plain := func(x float64) float64 { return x + 1 }
	reentering := func(x float64) float64 { x, _ = Clamp(x + 2); return x }
	for i, f := range []func(float64) float64{plain, reentering} {
		for _, depth := range []int{0, 100} {
			b.Run(fmt.Sprint([]string{"Plain", "Reentering"}[i], "/Depth", depth), func(b *testing.B) {
				below(depth, func() {
					for b.Loop() {
						if got, err := Iterate(f, 1); got != 1 {
							b.Fatal(got, err)
						}
					}
				})
			})
		}
	}
}

//go:noinline
func below(depth int, f func()) {
	if depth > 0 {
		below(depth-1, f)
	} else {
		f()
	}
}
