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

// Arithmetic on integers that doubles can hold.

// Rounded returns the double that is nearest to n.
func Rounded(n int) int {
	if uint(n+1<<53) > 1<<54 {
		return int(float64(n) + 0) // without the sum, Go converts every n and then chooses
	}
	return n
}

// IntBit returns 1 or 0.
func IntBit(b bool) (n int) {
	if b {
		n = 1
	}
	return n
}

// Magnitude is |x.
func Magnitude(x int) int { return max(x, -x) }

// Residue is w|x for a positive w, and NaturalResidue the same if x is not negative.
func Residue(w, x int) int        { return x%w + w&(x%w>>63) }
func NaturalResidue(w, x int) int { return int(uint(x) % uint(w)) }

// Quotient is ⌊x÷w for a positive w.
func Quotient(_ *Instance, x, w int) int { return int(uint(x^x>>63)/uint(w)) ^ x>>63 }
