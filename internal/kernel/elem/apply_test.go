package elem

import (
	"math"
	"math/big"
	"testing"
)

var numberTypes = []Type{Bit, I8, I16, I32, F64}

// checkMap compares Apply with want, and checks that it stops only near a result that does not fit.
func checkMap(t *testing.T, s *sampler, op Op, to Type, w, x Data, n int, want func(i int) float64) {
	t.Helper()
	dst := s.room(0, to, n)
	done := n
	if op.IsComparison() {
		Compare(op, dst, w, x, n)
	} else {
		done = Apply(op, dst, w, x, n)
	}
	for i := range done {
		if got, want := dst.Get(i), want(i); !same(got, want) {
			t.Fatalf("op %d, types %d %d to %d, element %d of %d: %v and %v gave %v, want %v", op, w.Type, x.Type, to, i, n, w.Get(i), x.Get(i), got, want)
		}
	}
	excused := done == n
	for i := done; i < min(n, done+256) && to != F64; i++ {
		excused = excused || !fits(want(i), to) || math.Abs(want(i)) > 0.9999*(1<<31) ||
			op == Mod && !(math.Abs(x.Get(i)/w.Get(i)) < 1<<52 && !math.IsInf(w.Get(i), 0))
	}
	if !excused {
		t.Fatalf("op %d, types %d %d to %d: stopped at %d of %d for no reason", op, w.Type, x.Type, to, done, n)
	}
	if before := *index[uint8](dst, -1); before != 0xa5 {
		t.Fatalf("op %d wrote before its result", op)
	}
}

func (s *sampler) checkDyadic(t *testing.T, op Op, to, wt, xt, scalars Type) {
	t.Helper()
	holder := func(t Type) Type {
		if t == Scalar {
			return scalars
		}
		return t
	}
	for _, n := range lengths() {
		style := style(s.IntN(int(styles)))
		w, ws := s.sample(1, n, style, wt, holder(wt))
		x, xs := s.sample(2, n, style, xt, holder(xt))
		checkMap(t, s, op, to, w, x, n, func(i int) float64 { return op.Of(ws[i], xs[i]) })
	}
}

// pairs calls do for each pair of operands up to type most, of which one may be a scalar.
func pairs(most Type, do func(w, x Type)) {
	for x := range most + 1 {
		do(Scalar, x)
		do(x, Scalar)
		for w := range most + 1 {
			do(w, x)
		}
	}
}

func TestArithmetic(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for _, to := range numberTypes {
			for _, op := range []Op{Add, Sub, Mul, Min, Max, Or, Div, Mod} {
				switch {
				case op == Mod && to == I32:
					pairs(F64, func(w, x Type) { s.checkDyadic(t, op, to, w, x, F64) })
				case to == F64, to == Bit && op >= Mul && op <= Or, to != Bit && op != Div:
					pairs(to, func(w, x Type) { s.checkDyadic(t, op, to, w, x, to) })
				}
			}
		}
	})
}

func TestMonadic(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for _, from := range numberTypes[1:] {
			s.checkDyadic(t, Abs, from, Scalar, from, Bit)
			s.checkDyadic(t, Sign, I8, Scalar, from, Bit)
			s.checkDyadic(t, Floor, from, Scalar, F64, Bit)
			s.checkDyadic(t, Ceil, from, Scalar, F64, Bit)
			s.checkDyadic(t, Sqrt, F64, Scalar, from, Bit)
			s.checkDyadic(t, Exp, F64, Scalar, from, Bit)
		}
		for _, n := range []int{256, 5000} {
			values := make([]float64, n)
			for i := range values {
				values[i] = s.NormFloat64() * 100
			}
			checkMap(t, s, Exp, F64, None, s.store(1, F64, values), n, func(i int) float64 { return Exp.Of(0, values[i]) })
		}
	})
}

func TestComparisons(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for op := Eq; op <= Ge; op++ {
			pairs(F64, func(w, x Type) { s.checkDyadic(t, op, Bit, w, x, []Type{F64, I8, I32, Bit}[s.IntN(4)]) })
			for x := U8; x <= U32; x++ {
				for _, w := range []Type{U8, U16, U32, Scalar} {
					s.checkDyadic(t, op, Bit, w, x, x)
				}
			}
		}
	})
}

func TestTestIsComparison(t *testing.T) {
	for _, w := range oddDoubles {
		for _, x := range oddDoubles {
			for i, want := range []bool{w == x, w != x, w < x, w <= x, w > x, w >= x} {
				if got := (Eq + Op(i)).Test(w, x); got != float64(bit(want)) {
					t.Errorf("comparison %d of %v and %v is %v", i, w, x, got)
				}
			}
		}
	}
}

func TestResidues(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for from := Bit; from <= I32; from++ {
			for _, d := range []int{1, 2, 3, 7, 64, 127, 128, 129, 256, 641, 32767, 32768, 32769, 65536, 1000003, 1 << 30, 1<<30 + 1, 1<<31 - 1} {
				op, to := Residue, I8
				for !fits(float64(d-1), to) {
					to++
				}
				if d == 2 && from != Bit {
					op, to = Odd, Bit
				} else if d&(d-1) == 0 {
					op = LowBits
				}
				for _, n := range lengths() {
					x, xs := s.sample(1, n, wild, from)
					checkMap(t, s, op, to, Num(float64(d)), x, n, func(i int) float64 { return float64((int(xs[i])%d + d) % d) })
					if d > 1 && fits(float64(d), from) {
						checkMap(t, s, FloorDiv, from, Num(float64(d)), x, n, func(i int) float64 { return math.Floor(xs[i] / float64(d)) })
					}
				}
			}
		}
	})
}

func TestModulusIsExact(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for range 2000 {
			w, x := s.number(F64, wild), s.number(F64, wild)
			if s.IntN(3) == 0 { // near a multiple, where the rounded quotient misleads
				x = math.Nextafter(w*float64(s.IntN(2000)-1000), s.NormFloat64())
			}
			if w == 0 || math.IsNaN(w-w+x-x) {
				continue
			}
			a, b := new(big.Rat).SetFloat64(w), new(big.Rat).SetFloat64(x)
			q := new(big.Rat).Quo(b, a)
			want, _ := b.Sub(b, a.Mul(a, q.SetInt(new(big.Int).Div(q.Num(), q.Denom())))).Float64()
			if got := Modulus(w, x); got != want {
				t.Fatalf("%v|%v = %v, want %v", w, x, got, want)
			}
			checkMap(t, s, Mod, F64, Num(w), Of([]float64{x}), 1, func(int) float64 { return want })
		}
	})
}

func TestCopy(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for to := Bit; to <= U32; to++ {
			for _, from := range []Type{Bit, I8, I16, I32, F64, U8, U16, U32, Scalar} {
				for _, n := range lengths() {
					x, xs := s.sample(1, n, wild, from, to)
					checkMap(t, s, Copy, to, None, x, n, func(i int) float64 { return xs[i] })
				}
			}
		}
	})
}

func TestOverflowLeavesTheRestOfAnOperand(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for _, to := range numberTypes[1:4] {
			for _, n := range append(lengths(), 2*maxCall+5) {
				_, values := s.sample(1, n, tame, to)
				_, most := to.Limits()
				at := s.IntN(n)
				values[at] = float64(most)
				x := s.store(1, to, values)
				done := Apply(Add, x, Num(1), x, n)
				for i, want := range values {
					if i < done {
						want++
					}
					if done > at || x.Get(i) != want {
						t.Fatalf("type %d, overflow at %d of %d: stopped at %d, and element %d is %v", to, at, n, done, i, x.Get(i))
					}
				}
			}
		}
	})
}

func TestWrapping(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for op := WrapAdd; op <= BitXor; op++ {
			for to := U8; to <= U64; to++ {
				size := to.Size()
				get := func(d Data, i int) (v uint64) {
					if d.Type == Scalar {
						return math.Float64bits(d.Num)
					}
					for k, b := range slice[byte](d.From(i), size) {
						v |= uint64(b) << (8 * k)
					}
					return v
				}
				for _, n := range lengths() {
					for scalar := range 3 {
						operands := [3]Data{s.room(1, to, n), s.room(2, to, n)}
						for i := range n * size {
							*index[uint8](operands[0], i), *index[uint8](operands[1], i) = uint8(s.Uint32()), uint8(s.Uint32())
						}
						operands[scalar] = Pattern(s.Uint64())
						dst := s.room(0, to, n)
						Apply(op, dst, operands[0], operands[1], n)
						for i := range n {
							w, x := get(operands[0], i), get(operands[1], i)
							want := []uint64{w + x, w - x, w * x, w & x, w | x, w ^ x}[op-WrapAdd] & (1<<(8*size) - 1)
							if get(dst, i) != want {
								t.Fatalf("op %d on %d bytes, element %d of %d: got %x, want %x", op, size, i, n, get(dst, i), want)
							}
						}
					}
				}
			}
		}
	})
}

// TestPowersKeepEveryBit compares the kernels with libm, on ordinary numbers and at each of its special cases.
func TestPowersKeepEveryBit(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		makers := []func() float64{
			func() float64 { return s.Float64() * 100 },
			func() float64 { return s.NormFloat64() * 4 },
			func() float64 { return float64(s.IntN(120) - 20) },
			func() float64 { return float64(s.IntN(17)-6) / 2 },
			func() float64 { return 1 + s.NormFloat64()/1e9 },
			func() float64 { return s.number(F64, wild) },
			func() float64 { return float64(s.IntN(3)) },
			func() float64 { return s.NormFloat64() * 300 },
		}
		operand := func(area, n int, scalar bool) Data {
			values, next := make([]float64, n), makers[s.IntN(len(makers))]
			for i := range values {
				values[i] = next()
			}
			if scalar {
				return Num(values[0])
			}
			return s.store(area, F64, values)
		}
		for range 6000 {
			op, n, scalar := Exp+Op(s.IntN(5)), 1+s.IntN(70), s.IntN(3)
			w, x := operand(1, n, scalar == 0 || op < Pow), operand(2, n, scalar == 1 && op >= Pow)
			checkMap(t, s, op, F64, w, x, n, func(i int) float64 { return op.Of(w.Get(i), x.Get(i)) })
		}
	})
}

func TestPowerOfTwoDivisors(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		for _, d := range []float64{1, 2, 0.5, 1024, -2, 0x1p1022, 0x1p1023, 0x1p-1022, 0x1p-1030, 0} {
			for _, from := range numberTypes {
				x, xs := s.sample(1, 203, wild, from)
				checkMap(t, s, Div, F64, x, Num(d), len(xs), func(i int) float64 { return Quotient(xs[i], d) })
				checkMap(t, s, Mod, F64, Num(d), x, len(xs), func(i int) float64 { return Modulus(d, xs[i]) })
			}
		}
	})
}
