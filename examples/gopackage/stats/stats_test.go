package stats

import "testing"

func TestClamp(t *testing.T) {
	for x, want := range map[float64]float64{-3: 0, 0.25: 0.25, 7: 1} {
		if got, err := Clamp(x); got != want || err != nil {
			t.Errorf("Clamp(%v) = %v, %v; want %v", x, got, err, want)
		}
	}
}

// BenchmarkClamp is the cost of a call from Go.
func BenchmarkClamp(b *testing.B) {
	for b.Loop() {
		if _, err := Clamp(0.5); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkMean is the cost of passing a slice.
func BenchmarkMean(b *testing.B) {
	x := make([]float64, 100_000)
	b.SetBytes(int64(8 * len(x)))
	for b.Loop() {
		if _, err := Mean(x); err != nil {
			b.Fatal(err)
		}
	}
}
