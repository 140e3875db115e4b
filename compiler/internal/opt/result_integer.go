package opt

// The bounds of integer results. They are worked out in doubles, which round as the results do.

import (
	"math"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// maxCount bounds the elements of an array that is in memory. An axis of an empty one may be longer.
const maxCount = 1 << 48

var (
	counts  = ir.Integers(0, maxCount)
	lengths = ir.Integers(0, ir.MaxExact)
)

// upTo returns the type of the natural numbers up to n, which may be AnyLength.
func upTo(n int, otherwise ir.Type) ir.Type {
	if n < 0 {
		return otherwise
	}
	return ir.Integers(0, float64(n))
}

// below returns the type of the natural numbers that are less than one of type n.
func below(n ir.Type) ir.Type {
	if r, ok := n.Range(); ok && r.IsExact() {
		return ir.Integers(0, r.Hi-1)
	}
	return lengths
}

// indexBelow is below for an index of an element.
func indexBelow(n ir.Type) ir.Type {
	r, _ := below(n).Range()
	return ir.Integers(0, min(r.Hi, maxCount))
}

// lengthType returns the type of ≠a.
func lengthType(a ir.Arrays) ir.Type {
	if rank := rankOf(a); rank == 0 {
		return boolean
	} else if rank == 1 {
		return upTo(lengthOf(a), counts)
	}
	return upTo(lengthOf(a), lengths)
}

// boundedResult returns the type of arithmetic on atoms that gives a number. w is empty if there is none.
func boundedResult(glyph rune, w, x ir.Type) ir.Type {
	if glyph == '-' && w.Is(ir.KindChar) && x.Is(ir.KindChar) {
		return ir.Integers(-core.MaxChar, core.MaxChar)
	}
	a, isLeft := w.Range()
	b, isRight := x.Range()
	switch {
	case !isRight || (w.Kinds|x.Kinds)&ir.KindChar != 0:
	case w.Kinds == 0:
		return monadicBounds(glyph, b)
	case isLeft:
		return dyadicBounds(glyph, a, b)
	}
	return number
}

func monadicBounds(glyph rune, x ir.Range) ir.Type {
	switch glyph {
	case '+', '⌊', '⌈':
		return ir.Integers(x.Lo, x.Hi)
	case '-':
		return ir.Integers(-x.Hi, -x.Lo)
	case '¬':
		return ir.Integers(1-x.Hi, 1-x.Lo)
	case '|':
		return ir.Integers(0, max(-x.Lo, x.Hi))
	case '×':
		return ir.Integers(max(-1, min(0, x.Lo)), 1)
	}
	return number
}

func dyadicBounds(glyph rune, w, x ir.Range) ir.Type {
	switch glyph {
	case '+':
		return ir.Integers(w.Lo+x.Lo, w.Hi+x.Hi)
	case '-':
		return ir.Integers(w.Lo-x.Hi, w.Hi-x.Lo)
	case '×', '∧':
		a, b, c, d := w.Lo*x.Lo, w.Lo*x.Hi, w.Hi*x.Lo, w.Hi*x.Hi
		return ir.Integers(min(a, b, c, d), max(a, b, c, d))
	case '⌊':
		return ir.Integers(min(w.Lo, x.Lo), min(w.Hi, x.Hi))
	case '⌈':
		return ir.Integers(max(w.Lo, x.Lo), max(w.Hi, x.Hi))
	case '|':
		if w.Lo >= 1 && w.IsExact() {
			return ir.Integers(0, w.Hi-1)
		}
	}
	return number
}

// quotientResult returns the type of ⌊a÷divisor, if a is an integer and that is the division of integers.
func quotientResult(a ir.Type, divisor *ir.Var) (ir.Type, bool) {
	r, _ := a.Range()
	n, ok := constInt(divisor)
	// Otherwise a quotient that is just below an integer may be rounded up to it.
	if !ok || n < 2 || n > 1<<31 || !a.IsInteger() || n&(n-1) != 0 && max(-r.Lo, r.Hi) > ir.MaxExact/2 {
		return number, false
	}
	return ir.Integers(math.Floor(r.Lo/float64(n)), math.Floor(r.Hi/float64(n))), true
}
