package libm

import "math"

// expParts writes ⋆x as (2⋆n)×base×1+rest, for x within ±2000.
func expParts(x pair) (n int, base, rest pair) {
	k := nearest(x.hi * (64 / math.Ln2))
	r := sum(math.FMA(-k, ln2.hi/64, x.hi), x.lo-float64(k*(ln2.lo/64)))
	h := r.hi
	square := product(h, h)
	lead := orderedSum(h, float64(square.hi/2))
	tail := float64(square.hi * h * (1.0/6 + float64(h*(1.0/24+float64(h*(1.0/120+float64(h*(1.0/720+float64(h*(1.0/5040))))))))))
	return int(k) >> 6, powersOfTwo[int(k)&63], orderedSum(lead.hi, lead.lo+r.lo+(float64(square.lo/2)+float64(h*r.lo)+tail))
}

// exp writes ⋆x as (2⋆n)×m.
func exp(x pair) (m pair, n int) {
	n, base, rest := expParts(x)
	return base.add(base.mul(rest)), n
}

// expm1 is 1-˜⋆x, for x within ±700.
func expm1(x float64) pair {
	n, base, rest := expParts(exact(x))
	base = base.scale(twoTo(n))
	return base.plus(-1).add(base.mul(rest))
}

// saturated is where ⋆-x vanishes beside 1.
const saturated = 45

// largeExp is (2⋆shift)×⋆x for x from 0 to ∞, and NaN for NaN.
func largeExp(x float64, shift int) float64 {
	if !(x < 1000) {
		return x * math.Inf(1)
	}
	m, n := exp(exact(x))
	return math.Ldexp(m.hi, n+shift)
}

// Expm1 is 1-˜⋆x.
func Expm1(x float64) float64 {
	switch {
	case x < -saturated:
		return -1
	case x < 700:
		return expm1(x).hi
	}
	return largeExp(x, 0)
}

// Sinh is the hyperbolic sine.
func Sinh(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a < tiny:
		return x
	case a < saturated:
		e := expm1(a)
		return math.Copysign(e.add(e.div(e.plus(1))).hi/2, x)
	}
	return math.Copysign(largeExp(a, -1), x)
}

// Cosh is the hyperbolic cosine.
func Cosh(x float64) float64 {
	if x = math.Abs(x); x < saturated {
		m, n := exp(exact(x))
		e := m.scale(twoTo(n))
		return e.add(exact(1).div(e)).hi / 2
	}
	return largeExp(x, -1)
}

// Tanh is the hyperbolic tangent.
func Tanh(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a > saturated/2:
		return math.Copysign(1, x)
	case a > tiny:
		e := expm1(2 * a)
		return math.Copysign(e.div(e.plus(2)).hi, x)
	}
	return x
}

// log is ⋆⁼x for a positive, finite x.
func log(x pair) pair {
	n := 0.0
	if x.hi < 0x1p-1000 {
		x, n = x.scale(0x1p100), -100
	} else if x.hi > 0x1p1000 {
		x, n = x.scale(0x1p-100), 100
	}
	e := int((math.Float64bits(x.hi)+1<<51)>>52) - 1023
	m := x.scale(twoTo(-e)) // from 0.75 to 1.5
	j := nearest(32 * m.hi)
	c := float64(j / 32)
	s := sum(m.hi-c, m.lo).div(m.plus(c))
	q := s.hi * s.hi
	s.lo += float64(s.hi * q * (1.0/3 + float64(q*(1.0/5+float64(q*(1.0/7+float64(q*(1.0/9+float64(q*(1.0/11))))))))))
	return ln2.times(n + float64(e)).add(logarithms[int(j)-24].add(s.scale(2)))
}

func positive(x float64) bool { return 0 < x && x <= math.MaxFloat64 }

// Log2 is the logarithm to base 2.
func Log2(x float64) float64 {
	if !positive(x) {
		return math.Log(x)
	}
	return quickLog(x).mul(log2e).hi
}

// Log10 is the logarithm to base 10.
func Log10(x float64) float64 {
	if !positive(x) {
		return math.Log(x)
	}
	return quickLog(x).mul(log10e).hi
}

// Log1p is ⋆⁼1+x.
func Log1p(x float64) float64 {
	switch {
	case math.Abs(x) < tiny:
		return x - float64(x*x/2)
	case !positive(1 + x):
		return math.Log(1 + x)
	}
	return roundedLog(sum(1, x))
}

// roundedLog is ⋆⁼x, for a positive, finite x that is not within tiny of 1.
func roundedLog(x pair) float64 {
	l := quickLog(x.hi)
	return l.hi + (l.lo + x.lo/x.hi)
}

// areaOf is ⋆⁼x+√offset+x⋆2 for x from 0 to ∞, and NaN for NaN.
func areaOf(x, offset float64) float64 {
	switch {
	case !finite(x):
		return x
	case x > 0x1p40:
		return log(exact(x)).add(ln2).hi
	}
	return roundedLog(product(x, x).plus(offset).sqrt().plus(x))
}

// Asinh is the inverse of Sinh.
func Asinh(x float64) float64 {
	if math.Abs(x) < tiny {
		return x
	}
	return math.Copysign(areaOf(math.Abs(x), 1), x)
}

// Acosh is the inverse of Cosh.
func Acosh(x float64) float64 {
	if x < 1 {
		return math.NaN()
	}
	return areaOf(x, -1)
}

// Atanh is the inverse of Tanh.
func Atanh(x float64) float64 {
	if a := math.Abs(x); a < tiny || !(a < 1) {
		return math.Atanh(x)
	}
	return roundedLog(sum(1, x).div(sum(1, -x))) / 2
}
