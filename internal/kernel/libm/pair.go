// Package libm computes the functions of •math to the accuracy that users of C
// expect, which Go's math package does not reach: exact where the result is
// representable, and otherwise within one unit in the last place.
//
// Every function works the same way. It moves its argument close to a point
// whose value is in a table, sums a short Taylor series there, and carries the
// leading terms as a pair of doubles. That leaves ten or more spare bits, so the
// one final rounding is nearly always the correct one.
package libm

import "math"

//go:generate go run ./gen

// A pair is the unevaluated sum hi+lo, in which hi is the sum rounded.
// Every product that is added is converted to float64, so that no target fuses the two.
type pair struct{ hi, lo float64 }

func exact(x float64) pair { return pair{x, 0} }

// sum is a+b, exactly.
func sum(a, b float64) pair {
	s := a + b
	part := s - a
	return pair{s, (a - (s - part)) + (b - part)}
}

// orderedSum is sum for a that is zero or no smaller in magnitude than b.
func orderedSum(a, b float64) pair {
	s := a + b
	return pair{s, b - (s - a)}
}

// product is a×b, exactly.
func product(a, b float64) pair {
	p := float64(a * b)
	return pair{p, math.FMA(a, b, -p)}
}

func (a pair) neg() pair { return pair{-a.hi, -a.lo} }

// scale multiplies by a power of two.
func (a pair) scale(by float64) pair { return pair{float64(a.hi * by), float64(a.lo * by)} }

func (a pair) plus(b float64) pair {
	s := sum(a.hi, b)
	return orderedSum(s.hi, s.lo+a.lo)
}

func (a pair) add(b pair) pair {
	s := sum(a.hi, b.hi)
	return orderedSum(s.hi, s.lo+(a.lo+b.lo))
}

func (a pair) times(b float64) pair {
	p := product(a.hi, b)
	return orderedSum(p.hi, p.lo+float64(a.lo*b))
}

func (a pair) mul(b pair) pair {
	p := product(a.hi, b.hi)
	return orderedSum(p.hi, p.lo+(float64(a.hi*b.lo)+float64(a.lo*b.hi)))
}

func (a pair) div(b pair) pair {
	q := a.hi / b.hi
	return orderedSum(q, (math.FMA(-q, b.hi, a.hi)+(a.lo-float64(q*b.lo)))/b.hi)
}

func (a pair) sqrt() pair {
	if a.hi == 0 {
		return a
	}
	r := math.Sqrt(a.hi)
	return orderedSum(r, (math.FMA(-r, r, a.hi)+a.lo)/(2*r))
}

// twoTo is 2⋆n for n from ¯1022 to 1023.
func twoTo(n int) float64 { return math.Float64frombits(uint64(n+1023) << 52) }

// nearest rounds x, which is below 2⋆51 in magnitude, to an integer.
func nearest(x float64) float64 { return float64(x) + 0x1.8p52 - 0x1.8p52 }

// tiny is where x³ vanishes beside x, so that most odd functions equal x.
const tiny = 0x1p-28

// Cbrt is the cube root.
func Cbrt(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a == 0 || !(a <= math.MaxFloat64):
		return x
	case a < 0x1p-900:
		return Cbrt(x*0x1p300) * 0x1p-100
	case a > 0x1p900:
		return Cbrt(x*0x1p-300) * 0x1p100
	}
	r := math.Cbrt(x)
	square := product(r, r)
	return r - (math.FMA(square.hi, r, -x)+float64(square.lo*r))/(3*square.hi)
}

// Hypot is the length of the vector x‿y.
func Hypot(x, y float64) float64 {
	x, y = math.Abs(x), math.Abs(y)
	switch large := max(x, y); {
	case 0x1p-400 < large && large < 0x1p400:
	case x > math.MaxFloat64 || y > math.MaxFloat64:
		return math.Inf(1)
	case large >= 0x1p400:
		return Hypot(x*0x1p-600, y*0x1p-600) * 0x1p600
	case large <= 0x1p-400 && large != 0:
		return Hypot(x*0x1p600, y*0x1p600) * 0x1p-600
	}
	return product(x, x).add(product(y, y)).sqrt().hi
}
