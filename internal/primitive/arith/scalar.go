// The primitives on single numbers, for generated code. Each gives the same
// bits as its kernel. A product is converted to float64, or Go could fuse it with a
// sum in the code that it is inlined into.

package arith

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/libm"
	"github.com/bqnc/bqnc/internal/value/core"
)

// ModulusNum is 𝕨|𝕩.
func ModulusNum(w, x float64) float64 { return elem.Modulus(w, x) }

// PowerNum is 𝕨⋆𝕩.
func PowerNum(w, x float64) float64 {
	if x == 2 {
		return float64(w * w)
	}
	return libm.Pow(w+0, x)
}

// RootNum is 𝕨√𝕩.
func RootNum(w, x float64) float64 { return elem.Root.Of(w, x) }

// MinimumNum is 𝕨⌊𝕩.
func MinimumNum(w, x float64) float64 { return elem.Lesser(w, x) }

// MaximumNum is 𝕨⌈𝕩.
func MaximumNum(w, x float64) float64 { return elem.Greater(w, x) }

// SpanNum is 𝕨¬𝕩.
func SpanNum(w, x float64) float64 { return 1 + (w - x) }

// OrNum is 𝕨∨𝕩.
func OrNum(w, x float64) float64 { return elem.Either(w, x) }

// LogBaseNum is 𝕨⋆⁼𝕩.
func LogBaseNum(w, x float64) float64 { return elem.LogBase.Of(w, x) }

// ExponentialNum is ⋆𝕩.
func ExponentialNum(x float64) float64 { return libm.Exp(x) }

// LogNum is ⋆⁼𝕩.
func LogNum(x float64) float64 { return libm.Log(x) }

// SignNum is ×𝕩.
func SignNum(x float64) float64 { return elem.Signum(x) }

// The rest are for the primitives' Ops.

func AddNum(w, x float64) float64          { return w + x }
func SubtractNum(w, x float64) float64     { return w - x }
func MultiplyNum(w, x float64) float64     { return float64(w * x) }
func AndNum(w, x float64) float64          { return float64(w * x) }
func DivideNum(w, x float64) float64       { return float64(elem.Quotient(w, x)) }
func EqualNum(w, x float64) float64        { return core.Bool(w == x).Num() }
func NotEqualNum(w, x float64) float64     { return core.Bool(w != x).Num() }
func LessNum(w, x float64) float64         { return core.Bool(w < x).Num() }
func LessEqualNum(w, x float64) float64    { return core.Bool(w <= x).Num() }
func GreaterNum(w, x float64) float64      { return core.Bool(w > x).Num() }
func GreaterEqualNum(w, x float64) float64 { return core.Bool(w >= x).Num() }
func ConjugateNum(x float64) float64       { return x }
func NegateNum(x float64) float64          { return 0 - x }
func NotNum(x float64) float64             { return 1 - x }
func ReciprocalNum(x float64) float64      { return elem.Quotient(1, x) }
func SquareRootNum(x float64) float64      { return math.Sqrt(x) }
func FloorNum(x float64) float64           { return math.Floor(x) }
func CeilingNum(x float64) float64         { return math.Ceil(x) }
func AbsoluteValueNum(x float64) float64   { return math.Abs(x) }
