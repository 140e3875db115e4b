package ir

// What a type says of its numbers: that they are integers, and between which bounds.

import (
	"math"
	"slices"
)

const (
	// MaxExact is the bound up to which a double has every integer.
	MaxExact = 1 << 53
	// MaxInteger is the bound of a Range. Past MaxExact, it has only the integers that a double does.
	MaxInteger = 1 << 62
)

// Range is the integers from Lo to Hi. The zero Range stands for all numbers.
type Range struct{ Lo, Hi float64 }

// IsExact reports whether arithmetic that gives results in r cannot have rounded them.
func (r Range) IsExact() bool { return max(-r.Lo, r.Hi) < MaxExact }

// Integers returns the type of the integers from lo to hi, or of all numbers if they are too large.
func Integers(lo, hi float64) Type {
	switch {
	case lo >= 0 && hi <= 1:
		return Of(KindBool)
	case max(-lo, hi) <= MaxInteger:
		return Type{Kinds: KindNumber, ints: Range{lo, hi}}
	}
	return Of(KindNumber)
}

// Range returns the bounds of t's numbers, if it has some and they are all integers.
func (t Type) Range() (Range, bool) {
	if t.Kinds&KindNumber == KindBool {
		return Range{0, 1}, true
	}
	return t.ints, t.ints != Range{}
}

// IsInteger reports whether t has values, and only integers.
func (t Type) IsInteger() bool {
	_, ok := t.Range()
	return ok && t.Is(KindNumber)
}

func joinRanges(t, u Type) Range {
	r, isRange := t.Range()
	s, alsoRange := u.Range()
	switch {
	case !u.May(KindNumber):
		return t.ints
	case !t.May(KindNumber):
		return u.ints
	case !isRange || !alsoRange || !t.May(KindOther) && !u.May(KindOther):
		return Range{}
	}
	return Range{min(r.Lo, s.Lo), max(r.Hi, s.Hi)}
}

// outward returns r with each bound taken away from zero by step, which may give up with infinity.
func (r Range) outward(step func(float64) float64) Range {
	if r == (Range{}) {
		return r
	}
	if r.Lo < 0 {
		r.Lo = -step(-r.Lo)
	}
	if r.Hi > 0 {
		r.Hi = step(r.Hi)
	}
	return Integers(min(r.Lo, 0), max(r.Hi, 0)).ints
}

func powerOfTwo(bound float64) float64 {
	if fraction, exponent := math.Frexp(bound); fraction > 0.5 {
		return math.Ldexp(1, exponent)
	}
	return bound
}

// milestone returns the next of a few bounds. Adding a small number to the last one
// rounds back to it, so that a counter stays an integer however long it runs.
func milestone(bound float64) float64 {
	for _, next := range [...]float64{1 << 16, 1 << 31, 1 << 50, 1 << 61} {
		if bound <= next {
			return next
		}
	}
	return math.Inf(1)
}

// Coarse returns a type that covers t, and is one of so few that it can grow only a few times.
func (t Type) Coarse() Type {
	if t.ints = t.ints.outward(milestone); t.Arrays == nil {
		return t
	}
	a := *t.Arrays
	a.Elem, a.Items = a.Elem.Coarse(), slices.Clone(a.Items)
	for i, item := range a.Items {
		a.Items[i] = item.Coarse()
	}
	t.Arrays = a.Type().Arrays
	return t
}
