package libm

import (
	"math"
	"math/bits"
)

// reduce writes a finite x as k×π÷64 plus a remainder of at most π÷128.
// Only the low seven bits of k count.
func reduce(x float64) (k int, r pair) {
	if math.Abs(x) > 0x1p30 {
		return reduceHuge(x)
	}
	n := nearest(x * (64 / math.Pi))
	second := product(n, pi.lo/64)
	r = sum(math.FMA(-n, pi.hi/64, x), -second.hi)
	r.lo -= second.lo + float64(n*(piTail/64))
	return int(int64(n)), r
}

// reduceHuge is Payne and Hanek's reduction: of the bits of 1÷2×π, only those
// that reach the fraction of the product with x matter.
func reduceHuge(x float64) (k int, r pair) {
	raw := math.Float64bits(x)
	mantissa := raw&(1<<52-1) | 1<<52
	start := uint(int(raw>>52&0x7ff) - 1075 + 64) // turnBits opens with a word of zeros
	window := func(i uint) uint64 {
		return turnBits[start/64+i]<<(start%64) | turnBits[start/64+i+1]>>(64-start%64)
	}
	carryLow, low := bits.Mul64(mantissa, window(2))
	carryMid, mid := bits.Mul64(mantissa, window(1))
	mid, carry := bits.Add64(mid, carryLow, 0)
	top := mantissa*window(0) + carryMid + carry

	k = int((top + 1<<56) >> 57)
	rest := int64(top<<7) >> 7
	steps := exact(float64(float64(rest>>32) * 0x1p-25))
	for _, part := range [...]float64{
		float64(uint32(rest)) * 0x1p-57, float64(mid>>32) * 0x1p-89, float64(uint32(mid)) * 0x1p-121, float64(low) * 0x1p-185,
	} {
		steps = steps.plus(float64(part))
	}
	r = steps.mul(pi).scale(1.0 / 64)
	if x < 0 {
		return -k, r.neg()
	}
	return k, r
}

// sine is the sine of r+k×π÷64.
func sine(k int, r pair) pair {
	s, c := &sines[k&127], &sines[(k+32)&127]
	q := r.hi * r.hi
	sinRest := float64(r.hi * q * (-1.0/6 + float64(q*(1.0/120+float64(q*(-1.0/5040+float64(q*(1.0/362880))))))))
	cosRest := float64(q*(-0.5+float64(q*(1.0/24+float64(q*(-1.0/720+float64(q*(1.0/40320)))))))) - float64(r.hi*r.lo)
	slope := product(c.hi, r.hi)
	lead := orderedSum(s.hi, slope.hi)
	return orderedSum(lead.hi, lead.lo+slope.lo+s.lo+float64(c.lo*r.hi)+float64(c.hi*(r.lo+sinRest))+float64(s.hi*cosRest))
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Sin is the sine.
func Sin(x float64) float64 {
	if !finite(x) {
		return math.NaN()
	}
	return sine(reduce(x)).hi
}

// Cos is the cosine.
func Cos(x float64) float64 {
	if !finite(x) {
		return math.NaN()
	}
	k, r := reduce(x)
	return sine(k+32, r).hi
}

// Tan is the tangent.
func Tan(x float64) float64 {
	if !finite(x) {
		return math.NaN()
	}
	k, r := reduce(x)
	return sine(k, r).div(sine(k+32, r)).hi
}

// angle is the angle of the vector x‿y in the first quadrant. The larger
// coordinate is positive, and neither is near the limits of the exponent.
func angle(y, x pair) pair {
	steep := y.hi > x.hi
	if steep {
		x, y = y, x
	}
	j := nearest(32 * y.hi / x.hi)
	// t is the tangent of what is left after the angle whose tangent is c.
	c := j / 32
	cx, cy := product(c, x.hi), product(c, y.hi)
	above, below := pair{y.hi - cx.hi, y.lo - cx.lo - float64(c*x.lo)}, orderedSum(x.hi, cy.hi)
	below.lo += cy.lo + x.lo + float64(c*y.lo)
	inverse := 1 / below.hi
	t := float64((above.hi + above.lo) * inverse)
	q := t * t
	rest := float64((math.FMA(-t, below.hi, above.hi)+above.lo-float64(t*below.lo))*inverse) +
		float64(t*q*(-1.0/3+float64(q*(1.0/5))+float64(q*q*(-1.0/7+float64(q*(1.0/9-float64(q*(1.0/11))))))))
	base := &arctangents[int(j)]
	a := orderedSum(base.hi, t)
	a = orderedSum(a.hi, a.lo+base.lo+rest)
	if steep {
		return pi.scale(0.5).add(a.neg())
	}
	return a
}

// signedAngle is angle for any sign of x.
func signedAngle(y pair, x float64) float64 {
	a := angle(y, exact(math.Abs(x)))
	if x < 0 {
		a = pi.add(a.neg())
	}
	return a.hi
}

// Atan2 is the angle of the vector x‿y.
func Atan2(y, x float64) float64 {
	ax, ay := math.Abs(x), math.Abs(y)
	switch large := max(ax, ay); {
	case !finite(large) || x == 0 || y == 0:
		return math.Atan2(y, x)
	case ay*0x1p60 < x:
		return y / x
	case large > 0x1p500:
		ay, x = ay*0x1p-500, x*0x1p-500
	case large < 0x1p-500:
		ay, x = ay*0x1p500, x*0x1p500
	}
	return math.Copysign(signedAngle(exact(ay), x), y)
}

// Atan is the inverse of Tan.
func Atan(x float64) float64 {
	if a := math.Abs(x); tiny < a && a < 0x1p100 {
		return math.Copysign(angle(exact(a), exact(1)).hi, x)
	}
	return Atan2(x, 1)
}

// otherLeg is √1-x⋆2.
func otherLeg(x float64) pair { return product(x, -x).plus(1).sqrt() }

// Asin is the inverse of Sin.
func Asin(x float64) float64 {
	if !(math.Abs(x) <= 1) {
		return math.NaN()
	}
	return math.Copysign(angle(exact(math.Abs(x)), otherLeg(x)).hi, x)
}

// Acos is the inverse of Cos.
func Acos(x float64) float64 {
	if !(math.Abs(x) <= 1) {
		return math.NaN()
	}
	return signedAngle(otherLeg(x), x)
}
