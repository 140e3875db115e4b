package libm

import (
	"math"
	"sync"
)

// stirling is the logarithm of z!, for z from 12 to 2⋆1000.
func stirling(z pair) pair {
	r := exact(1).div(z)
	q := r.hi * r.hi
	tail := float64(r.hi * q * (-1.0/360 + float64(q*(1.0/1260+float64(q*(-1.0/1680+float64(q*(1.0/1188+
		float64(q*(-691.0/360360+float64(q*(1.0/156+float64(q*(-3617.0/122400+float64(q*(43867.0/244188))))))))))))))))
	return z.plus(0.5).mul(log(z)).add(z.neg()).add(halfLogTwoPi).add(r.div(exact(12)).plus(tail))
}

// factParts writes x! as factor×⋆power. x is not a negative integer.
func factParts(x float64) (factor, power pair) {
	if x < -12 { // reflection: (x!)×(-x)! is πx÷sin πx
		turn := x - float64(2*math.Round(x/2))
		k := nearest(64 * turn)
		return pi.times(x).div(sine(int(k), pi.times(turn-float64(k/64)))), stirling(exact(-x)).neg()
	}
	z, passed := exact(x), exact(1)
	for z.hi < 12 {
		z = z.plus(1)
		passed = passed.mul(z)
	}
	return exact(1).div(passed), stirling(z)
}

func isInteger(x float64) bool { return x == math.Floor(x) }

// Fact is the factorial Γ(1+x).
func Fact(x float64) float64 {
	switch {
	case x > 171 || x == -1:
		return math.Inf(1)
	case x != x || x < 0 && isInteger(x):
		return math.NaN()
	case x < -200:
		return 0
	case isInteger(x) && x <= 22: // every partial product is representable
		p := 1.0
		for ; x > 1; x-- {
			p *= x
		}
		return p
	}
	return timesExp(factParts(x))
}

// timesExp is factor×⋆power.
func timesExp(factor, power pair) float64 {
	m, n := exp(power)
	return math.Ldexp(m.mul(factor).hi, n)
}

// logFact is the logarithm of |x!, for x that is no pole and at most 2⋆1000.
func logFact(x float64) pair {
	const near = 1.0 / 32
	if math.Abs(x-1) < near {
		return logFact(x - 1).add(log(exact(x)))
	}
	if math.Abs(x) < near { // the series in Riemann's ζ keeps its precision at the zero
		zeta := [...]float64{1.6449340668482264, 1.2020569031595942, 1.0823232337111381, 1.03692775514337,
			1.0173430619844492, 1.008349277381923, 1.0040773561979444, 1.0020083928260821,
			1.000994575127818, 1.0004941886041194, 1.000246086553308, 1.0001227133475785}
		tail := 0.0
		for i := len(zeta) - 1; i >= 0; i-- {
			tail = zeta[i]/float64(i+2) - float64(x*tail)
		}
		return pair{-0.5772156649015329, 4.942915152430645e-18}.plus(float64(x * tail)).times(x)
	}
	factor, power := factParts(x)
	if factor.hi < 0 {
		factor = factor.neg()
	}
	return power.add(log(factor))
}

// LogFact is the natural logarithm of the factorial's magnitude. Next to its
// zeros below ¯3, the error is small only in absolute terms.
func LogFact(x float64) float64 {
	switch {
	case x != x:
		return x
	case x < 0 && isInteger(x) || !finite(x):
		return math.Inf(1)
	case x > 0x1p1000:
		return log(exact(x)).plus(-1).times(x*0x1p-100).hi * 0x1p100
	}
	return logFact(x).hi
}

// Comb is the binomial coefficient, n choose k, continued to negative and
// fractional arguments.
func Comb(n, k float64) float64 {
	rest := n - k
	switch {
	case rest != rest:
		return math.NaN()
	case !isInteger(k) || !isInteger(n):
		if k < 0 && isInteger(k) || rest < 0 && isInteger(rest) {
			return 0
		}
		return fractionalComb(n, k, rest)
	case n >= 0:
		return naturalComb(n, k)
	}
	k = max(k, rest)
	if k < 0 {
		return 0
	}
	return naturalComb(k-n-1, k) * (1 - float64(2*math.Mod(k, 2)))
}

const pascalRows = 256

// pascal returns the first half of each row of Pascal's triangle.
var pascal = sync.OnceValue(func() *[pascalRows][pascalRows / 2]float64 {
	var table [pascalRows][pascalRows / 2]float64
	row := [pascalRows / 2]pair{exact(1)}
	for n := range table {
		for k := min(n, len(row)-1); k > 0; k-- {
			row[k] = row[k].add(row[k-1])
		}
		for k := range n/2 + 1 {
			table[n][k] = row[k].hi
		}
	}
	return &table
})

func naturalComb(n, k float64) float64 {
	k = min(k, n-k)
	if k < 0 {
		return 0
	}
	if k <= 3 && n < 1<<17 { // the products are exact
		return [...]float64{1, n, n * (n - 1) / 2, n * (n - 1) * (n - 2) / 6}[int(k)]
	}
	if n < pascalRows {
		return pascal()[int(n)][int(k)]
	}
	const shrink = 0x1p-16 // keeps a partial product that is about to be divided from overflowing
	c := exact(shrink)
	for i := 1.0; i <= k; i++ {
		if c = c.mul(sum(n, i-k)).div(exact(i)); !finite(c.hi) {
			return math.Inf(1)
		}
	}
	return c.hi / shrink
}

func fractionalComb(n, k, rest float64) float64 {
	if n < 0 && isInteger(n) {
		return math.Inf(1)
	}
	if !(max(math.Abs(n), math.Abs(k)) < 0x1p1000) {
		return math.NaN()
	}
	factor, power := factParts(n)
	for _, below := range [...]float64{k, rest} {
		f, p := factParts(below)
		factor, power = factor.div(f), power.add(p.neg())
	}
	if math.Abs(power.hi) > 1000 {
		return factor.hi * math.Exp(power.hi)
	}
	return timesExp(factor, power)
}

// scaledErfc is ErfC(x)×⋆x⋆2, for x from 0 to 30.
func scaledErfc(x float64) pair {
	if x > 8 { // Laplace's continued fraction
		tail := x
		for i := 16.0; i > 1; i-- {
			tail = x + i/2/tail
		}
		return overRootPi.div(sum(x, 0.5/tail))
	}
	// The function solves y' = 2xy - 2÷√π, which gives each Taylor term from the two before.
	j := nearest(8 * x)
	c := float64(j / 8)
	h := x - c
	value := scaledErfcs[int(j)]
	slope := value.times(c).add(overRootPi.neg()).scale(2)
	first := slope.times(h)
	before, term, tail := first.hi, slope.times(c).add(value).hi*h*h, 0.0
	for n := 3.0; n < 17; n++ {
		tail += term
		before, term = term, (float64(c*term)+float64(h*before))*(2*h/n)
	}
	return value.add(first).plus(tail)
}

// erfc is ErfC for x from 0 to 6.
func erfc(x float64) pair {
	m, n := exp(product(x, -x))
	return m.mul(scaledErfc(x)).scale(twoTo(n))
}

// ErfC is 1-Erf x.
func ErfC(x float64) float64 {
	switch {
	case !(-6 < x && x < 28):
		return math.Erfc(x)
	case x < 0:
		return erfc(-x).neg().plus(2).hi
	}
	return timesExp(scaledErfc(x), product(x, -x))
}

// Erf is the error function. Go's is within the bound, and is the C library's method.
func Erf(x float64) float64 { return math.Erf(x) }
