package abi

import (
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/value/core"
)

// The arithmetic on numbers that is not an operator of Go. Each agrees with its primitive bit for bit.
// A conversion rounds its operand, so that Go cannot contract a product that it inlines with the caller's sum.

func Divide(w, x float64) float64   { return float64(w / (x + 0)) }
func Power(w, x float64) float64    { return float64(arith.PowerNum(w, x)) }
func Root(w, x float64) float64     { return float64(arith.RootNum(w, x)) }
func Minimum(w, x float64) float64  { return arith.MinimumNum(w, x) }
func Maximum(w, x float64) float64  { return arith.MaximumNum(w, x) }
func Modulus(w, x float64) float64  { return float64(arith.ModulusNum(w, x)) }
func SpanOf(w, x float64) float64   { return arith.SpanNum(w, x) }
func Or(w, x float64) float64       { return float64(arith.OrNum(w, x)) }
func Exponential(x float64) float64 { return float64(arith.ExponentialNum(x)) }
func Sign(x float64) float64        { return arith.SignNum(x) }

// Float returns f, which Go then does not treat as a constant.
func Float(f float64) float64 { return f }

// Bit returns 1 or 0.
func Bit(b bool) float64 { return Bool(b).Num() }

// IsCount reports whether x is a natural number that an int64 holds with room to spare.
func IsCount(x float64) bool {
	i := int64(x)
	return uint64(i) < 1<<62 && float64(i) == x
}

// Remainder is w|x where both pass IsCount, and w is not 0.
func Remainder(w uint64, x float64) float64 { return float64(int64(uint64(int64(x)) % w)) }

// IsCodePoint reports whether a character can have this value.
func IsCodePoint(x float64) bool {
	i := int64(x)
	return uint64(i) <= core.MaxChar && float64(i) == x
}
