// Package math has •math. Its functions pervade arrays as arithmetic does, and
// get their accuracy from package libm.
package math

import (
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/libm"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Math makes •math.
func Math(*core.Instance, *core.File) core.Value {
	members := native.Members(
		monadic("Sin", libm.Sin, libm.Asin), monadic("Cos", libm.Cos, libm.Acos), monadic("Tan", libm.Tan, libm.Atan),
		monadic("Asin", libm.Asin, libm.Sin), monadic("Acos", libm.Acos, libm.Cos), monadic("Atan", libm.Atan, libm.Tan),
		atan2(),
		monadic("Sinh", libm.Sinh, libm.Asinh), monadic("Cosh", libm.Cosh, libm.Acosh), monadic("Tanh", libm.Tanh, libm.Atanh),
		monadic("Asinh", libm.Asinh, libm.Sinh), monadic("Acosh", libm.Acosh, libm.Cosh), monadic("Atanh", libm.Atanh, libm.Tanh),
		monadic("Cbrt", libm.Cbrt, nil), monadic("Log2", libm.Log2, nil), monadic("Log10", libm.Log10, nil),
		monadic("Log1p", libm.Log1p, libm.Expm1), monadic("Expm1", libm.Expm1, libm.Log1p),
		core.NewFunction("•math.Hypot", nil, dyad{f: libm.Hypot}.call),
		factorial("Fact", libm.Fact), factorial("LogFact", libm.LogFact),
		monadic("Erf", libm.Erf, nil), monadic("ErfC", libm.ErfC, nil),
		core.NewFunction("•math.Comb", nil, dyad{f: libm.Comb}.call),
		core.NewFunction("•math.GCD", nil, dyad{f: gcd, mayFail: true}.call),
		core.NewFunction("•math.LCM", nil, dyad{f: lcm, mayFail: true}.call),
		native.Monad("•math.Sum", sum),
	)
	return core.NewNamespace(append(members,
		core.Member{Name: "ln10", Value: core.Num(math.Ln10)},
		core.Member{Name: "ln2", Value: core.Num(math.Ln2)},
		core.Member{Name: "log10e", Value: core.Num(math.Log10E)},
		core.Member{Name: "log2e", Value: core.Num(math.Log2E)},
	)...)
}

// monadic returns a function of one number. Its inverse may be nil.
func monadic(name string, f, inverse func(float64) float64) core.Value {
	op := core.FunctionOp("•math."+name, monad{f: f}.call, nil)
	op.Each = monad{f: f}.each
	if inverse != nil {
		op.Undo1 = monad{f: inverse}.call
	}
	return core.NewValue(op)
}

// atan2 adds 0 to its arguments because BQN has no negative zero.
func atan2() core.Value {
	op := core.FunctionOp("•math.Atan2", nil, dyad{f: func(w, x float64) float64 { return libm.Atan2(x+0, w+0) }}.call)
	op.Undo2 = dyad{f: func(w, x float64) float64 { return w * libm.Tan(x) }}.call
	op.SwapUndo = dyad{f: func(w, x float64) float64 { return w / (libm.Tan(x) + 0) }}.call
	return core.NewValue(op)
}

// factorial returns f, which is Fact or LogFact, with the inverse of its rising branch.
func factorial(name string, f func(float64) float64) core.Value {
	const lowest = 0.46163214496836236 // where the factorial is least
	op := core.FunctionOp("•math."+name, monad{f: f}.call, nil)
	op.Undo1 = monad{mayFail: true, f: func(y float64) float64 {
		if !(y >= f(lowest)) {
			panic(core.Errorf("•math.%s⁼: %s is below the least value, %s", name, core.Num(y), core.Num(f(lowest))))
		}
		return bisect(f, y, lowest)
	}}.call
	return core.NewValue(op)
}

// bisect returns the number from low up at which the rising function f is nearest to y.
func bisect(f func(float64) float64, y, low float64) float64 {
	high := math.Inf(1)
	if y == high {
		return y
	}
	for { // positive doubles are in the order of their bits
		middle := math.Float64frombits((math.Float64bits(low) + math.Float64bits(high)) / 2)
		if middle == low {
			break
		}
		if f(middle) < y {
			low = middle
		} else {
			high = middle
		}
	}
	switch whole := math.Round(high); {
	case whole > 0 && f(whole) == y:
		return whole
	case y-f(low) < f(high)-y:
		return low
	}
	return high
}

func natural(name string, f float64) uint64 {
	if !(0 <= f && f < 0x1p64) || f != math.Floor(f) {
		panic(native.Expected("•math."+name+": each argument", "a natural number below 2⋆64", core.Num(f)))
	}
	return uint64(f)
}

// commonDivisor is Stein's binary algorithm.
func commonDivisor(a, b uint64) uint64 {
	if a == 0 || b == 0 {
		return a | b
	}
	twos := bits.TrailingZeros64(a | b)
	a, b = a>>bits.TrailingZeros64(a), b>>bits.TrailingZeros64(b)
	for a != b {
		a, b = min(a, b), (max(a, b)-min(a, b))>>(bits.TrailingZeros64(a-b)&63)
	}
	return a << twos
}

func gcd(w, x float64) float64 { return float64(commonDivisor(natural("GCD", w), natural("GCD", x))) }

func lcm(w, x float64) float64 {
	return w / float64(max(1, commonDivisor(natural("LCM", w), natural("LCM", x)))) * x
}

func sum(in *core.Instance, x core.Value) core.Value {
	a := native.List("•math.Sum: 𝕩", x)
	switch {
	case a.Count() == 0:
		return core.Num(0)
	case a.Type().IsInt() && a.Count() <= 1<<32:
		return core.Num(float64(elem.Sum(a.Flat(), a.Count())))
	case a.Type() == core.F64:
		return core.Num(pairwiseSum(a.Float64s()))
	case !a.Type().IsNum() && !a.Narrowest().IsNum():
		panic(native.Expected("•math.Sum: 𝕩", "a list of numbers", x))
	}
	floats := in.Converted(a, core.F64)
	return in.Done1(core.Num(pairwiseSum(floats.Float64s())), floats.Value())
}

// pairwiseSum adds by halves, which keeps the rounding error small.
func pairwiseSum(x []float64) float64 {
	if len(x) > 512 {
		return pairwiseSum(x[:len(x)/2]) + pairwiseSum(x[len(x)/2:])
	}
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for ; len(x) >= 8; x = x[8:] {
		s0, s1, s2, s3 = s0+x[0], s1+x[1], s2+x[2], s3+x[3]
		s4, s5, s6, s7 = s4+x[4], s5+x[5], s6+x[6], s7+x[7]
	}
	for _, f := range x {
		s0 += f
	}
	return ((s0 + s1) + (s2 + s3)) + ((s4 + s5) + (s6 + s7))
}
