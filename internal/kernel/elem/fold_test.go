package elem

import (
	"math"
	"slices"
	"testing"
)

func TestFolds(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for from := Bit; from <= U32; from++ {
			for _, n := range append(lengths(), 1536, 1600, 64*256+70, maxCall+77) {
				x, xs := s.sample(1, n, style(s.IntN(int(styles))), from)
				total, whole := 0.0, true
				for _, v := range xs {
					total, whole = total+v, whole && fits(v, I32)
				}
				if from <= I32 && float64(Sum(x, n)) != total {
					t.Fatalf("sum of %d of type %d is %d, want %v", n, from, Sum(x, n), total)
				}
				for _, op := range []Op{Add, Mul, Min, Max, Or, Ne} {
					if from > F64 {
						break
					}
					if got, ok := FoldShort(op, x, n); ok && !same(got, FoldRight(op, xs[n-1], x, n-1)) {
						t.Fatalf("fold %d of %v is %v", op, xs, got)
					}
				}
				if from == F64 && AllIntegral(x, n) != whole {
					t.Fatalf("Integral(%v) is %v", xs, !whole)
				}
				lo, hi := Extent(x, n)
				if from != Bit && (!same(lo, slices.Min(xs)) || !same(hi, slices.Max(xs))) {
					t.Fatalf("bounds of %v are %v and %v", xs, lo, hi)
				}
				if from == F64 && !math.IsNaN(Greatest(x, n)) {
					hi = slices.Max(slices.DeleteFunc(xs, math.IsNaN))
				}
				if from != Bit && from <= F64 && (!same(lo, Least(x, n)) || !same(hi, Greatest(x, n))) {
					t.Fatalf("extremes of %v are %v and %v", xs, Least(x, n), Greatest(x, n))
				}
			}
		}
	})
}

// TestWholeWords has lengths that are counted in words, as these kernels' vectors are.
func TestWholeWords(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for _, words := range lengths() {
			n := 64*words - s.IntN(64)
			x, xs := s.sample(1, n, tame, Bit)
			ones := 0
			for _, v := range xs {
				ones += int(v)
			}
			if Count(x.Words(n), n) != ones || Parity(x, n) != ones%2 {
				t.Fatalf("%d of %d bits are set, but the count is %d and the parity %d", ones, n, Count(x.Words(n), n), Parity(x, n))
			}
			dst := s.room(0, Bit, n)
			ScanBits(Ne, dst, false, x, n)
			checkScan(t, Ne, dst, 0, xs, n)
		}
	})
}

func TestSumOfExtremes(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		const n = 2 * maxCall
		for from := I8; from <= I32; from++ {
			lo, hi := from.Limits()
			for _, v := range []int32{lo, hi, -1} {
				if got := Sum(s.store(1, from, slices.Repeat([]float64{float64(v)}, n)), n); got != n*int64(v) {
					t.Errorf("sum of %d copies of %d is %d", n, v, got)
				}
			}
		}
	})
}

func checkScan(t *testing.T, op Op, dst Data, r float64, xs []float64, done int) {
	t.Helper()
	for i, v := range xs {
		if r = op.Of(r, v); i == done && !fits(r, dst.Type) {
			return
		}
		if i >= done || !same(dst.Get(i), r) {
			t.Fatalf("scan %d to type %d did %d of %d; element %d is %v, want %v", op, dst.Type, done, len(xs), i, dst.Get(i), r)
		}
	}
}

func TestScans(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for to := I8; to <= F64; to++ {
			for from := Bit; from <= to; from++ {
				for _, op := range []Op{Add, Min, Max, Sub, Mul} {
					for _, n := range append(lengths(), maxCall+100) {
						if op != Add && op != Min && op != Max && to != F64 || from == Bit && !fits(float64(n+11), to) {
							continue
						}
						x, xs := s.sample(1, n, style(s.IntN(int(styles))), from)
						dst, start := s.room(0, to, n), s.number(to, tame)
						checkScan(t, op, dst, start, xs, Scan(op, dst, start, x, n))
						if op == Min || op == Max { // again, with an extreme that changes to the end
							if slices.Sort(xs); op == Min {
								slices.Reverse(xs)
							}
							checkScan(t, op, dst, start, xs, Scan(op, dst, start, s.store(1, from, xs), n))
						}
					}
				}
			}
		}
	})
}

func TestScanBits(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for _, op := range []Op{Eq, Ne, Lt, Le, Gt, Ge, Min, Max, Mul, Or} {
			for _, n := range append(lengths(), 1025, 2400) {
				for trial := range 6 {
					_, xs := s.sample(1, n, tame, Bit)
					for i := range s.IntN(n) * min(1, trial/2) {
						xs[i] = float64(trial/2 - 1)
					}
					x, dst := s.store(1, Bit, xs), s.room(0, Bit, n)
					ScanBits(op, dst, trial%2 == 1, x, n)
					checkScan(t, op, dst, float64(trial%2), xs, n)
				}
			}
		}
	})
}

func TestFoldRows(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for to := I8; to <= F64; to++ {
			for from := I8; from <= to; from++ {
				for _, op := range []Op{Add, Min, Max} {
					for _, width := range lengths() {
						rows, style := 1+s.IntN(10), wild
						if op == Add && to != F64 {
							style = tame
						}
						x, xs := s.sample(1, rows*width, style, from)
						acc, want := s.sample(0, width, style, to)
						FoldRows(op, acc, x, width, width, rows)
						for i, v := range slices.Backward(xs) {
							want[i%width] = op.Of(v, want[i%width])
						}
						for i := range want {
							if !same(acc.Get(i), want[i]) {
								t.Fatalf("op %d, type %d to %d, column %d of %d is %v, want %v", op, from, to, i, width, acc.Get(i), want[i])
							}
						}
					}
				}
			}
		}
	})
}

func TestAddProducts(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for _, n := range []int{1, 2, 7, 300} {
			normal := func(n int) []float64 {
				values := make([]float64, n)
				for i := range values {
					values[i] = math.Ldexp(s.NormFloat64(), s.IntN(9))
				}
				return values
			}
			w, x := normal(n*TileRows), normal(n*TileColumns)
			got := [TileRows * TileColumns]float64(normal(TileRows * TileColumns))
			want := got
			AddProducts(&got, w, x, n)
			for k := range n {
				for i := range want {
					want[i] += float64(w[k*TileRows+i/TileColumns] * x[k*TileColumns+i%TileColumns])
				}
			}
			if got != want {
				t.Errorf("%d products: got %v, want %v", n, got, want)
			}
		}
	})
}
