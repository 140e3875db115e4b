package libm

import "math"

// The functions behind the primitives ⋆ and √ are common enough to trade a few
// spare bits for speed. Assembly kernels repeat the steps of Exp, Log and Pow
// exactly, and these constants are shared with their generator.
const (
	ExpLimit    = 700 // below this magnitude, Exp's result is normal
	ExpScale    = 64 / math.Ln2
	ExpRounder  = 0x1.8p52
	ExpStepHigh = 0x1.62e42fefap-7 // ÷ExpScale to 36 bits, so that its multiples are exact
	ExpStepLow  = math.Ln2/64 - ExpStepHigh
)

// PowerOfTwo returns 2⋆j÷64 as the sum of two doubles, for j below 64.
func PowerOfTwo(j int) (hi, lo float64) { return powersOfTwo[j].hi, powersOfTwo[j].lo }

// Ln2 returns ⋆⁼2 as the sum of two doubles.
func Ln2() (hi, lo float64) { return ln2.hi, ln2.lo }

// Pivots is the number of points that a logarithm's argument is moved close to.
const Pivots = len(pivots)

// Pivot returns the reciprocal of point j, and the two parts of its logarithm.
func Pivot(j int) [3]float64 { return [...]float64{pivots[j], pivotLogs[j].hi, pivotLogs[j].lo} }

// Exp is ⋆x.
func Exp(x float64) float64 { return quickExp(exact(x)) }

func quickExp(x pair) float64 {
	if !(math.Abs(x.hi) < ExpLimit) {
		return carefulExp(x)
	}
	rounded := float64(x.hi*ExpScale) + ExpRounder
	k, index := rounded-ExpRounder, math.Float64bits(rounded)
	r := x.hi - float64(k*ExpStepHigh) - (float64(k*ExpStepLow) - x.lo)
	square := float64(r * r)
	series := float64(r*(1.0/6)) + 1.0/2 + float64(square*(float64(r*(1.0/120))+1.0/24+float64(square*(1.0/720))))
	base := powersOfTwo[index&63]
	m := base.hi + (base.lo + float64(base.hi*(r+float64(square*series))))
	return math.Float64frombits(math.Float64bits(m) + index>>6<<52)
}

func carefulExp(x pair) float64 {
	switch {
	case x.hi < -1000:
		return 0
	case !(x.hi < 1000):
		return x.hi * math.Inf(1)
	}
	m, n := exp(x)
	if math.Abs(x.hi) < ExpLimit {
		return m.hi * twoTo(n)
	}
	return math.Ldexp(m.hi, n)
}

// Log is ⋆⁼x.
func Log(x float64) float64 {
	if !positive(x) {
		return math.Log(x)
	}
	return quickLog(x).hi
}

// quickLog is log for a positive, finite double, without division.
func quickLog(x float64) pair {
	if x < 0x1p-1022 {
		return log(exact(x))
	}
	word := math.Float64bits(x)
	e := int64(word+1<<51)>>52&0xfff - 1023
	m := math.Float64frombits(word - uint64(e)<<52) // from 0.75 to 1.5
	j := int(float64(128*m) - 95.5)
	near := product(m, pivots[j])
	h := near.hi - 1
	square := product(h, h)
	q := square.hi
	tail := float64(q * h * (1.0/3 - float64(h*(1.0/4)) + float64(q*(1.0/5-float64(h*(1.0/6))+float64(q*(1.0/7-float64(h*(1.0/8))+float64(q*(1.0/9))))))))
	n := float64(e) * 64
	base := orderedSum(float64(n*ExpStepHigh), pivotLogs[j].hi)
	lead := orderedSum(h, float64(-q/2))
	total := orderedSum(base.hi, lead.hi)
	small := float64(n*ExpStepLow) + pivotLogs[j].lo + float64(near.lo*(1-h+q)) - float64(square.lo/2)
	return orderedSum(total.hi, total.lo+(base.lo+lead.lo+small+tail))
}

// Pow is x⋆y, with C's answers for zeros, infinities and NaN.
func Pow(x, y float64) float64 {
	switch {
	case y == 2:
		return float64(x * x)
	case y == 0.5 && x > 0:
		return math.Sqrt(x)
	case y == -1:
		return 1 / x
	}
	if n := int(y); uint(n) < 64 && float64(n) == y && float64(int32(x)) == x {
		r := 1.0
		for square := x; n > 0; n, square = n>>1, square*square {
			if n&1 != 0 {
				r *= square
			}
		}
		if math.Abs(r) < 1<<53 {
			return r
		}
	}
	a := math.Abs(x)
	if !positive(a) || !finite(y) || x < 0 && y != math.Trunc(y) {
		return math.Pow(x, y)
	}
	if y == 3 && a > 0x1p-300 && a < 0x1p300 {
		return product(x, x).times(x).hi
	}
	l := quickLog(a)
	z := product(l.hi, y)
	z.lo += float64(l.lo * y)
	switch n := int32(y); {
	case float64(n) != y && x > 0:
		return quickExp(z)
	case x < 0 && math.Abs(y) < 1<<53 && int64(y)&1 != 0:
		return -carefulExp(z)
	}
	return carefulExp(z) // so that powers of ten match their literals
}
