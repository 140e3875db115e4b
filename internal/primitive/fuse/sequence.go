// A chain as a list of calls, for arrays that are not taken in blocks.

package fuse

import "github.com/bqnc/bqnc/internal/primitive/arith"

// sequence is what a Chain works out once.
type sequence struct {
	uses  [MaxLeaves]uint8
	calls []call // none if it branches
	// branches means that more than one result has to wait for a later step.
	branches bool
	// expression has the steps for short arrays, or is nil.
	expression *arith.Expression
	fold       *arith.Function // the End, if it is a fold by arithmetic
}

// call is a step. An operand is a leaf, None, or one of the constants below.
type call struct {
	f    *arith.Function // nil for Span or a nudge
	left float64         // the w of a monadic f
	w, x int8
	// saves means that the result is for a step after the next.
	saves bool
}

const (
	fromLast  = -1
	fromSaved = -2
)

func (c *Chain) prepare() *sequence {
	q := &sequence{calls: make([]call, len(c.Steps))}
	savedUntil := 0
	for k, s := range c.Steps {
		source := func(operand int8) int8 {
			switch {
			case operand >= 0:
				q.uses[operand]++
			case operand == None:
			case int(^operand) == k-1:
				return fromLast
			default:
				q.branches = q.branches || int(^operand) < savedUntil
				q.calls[^operand].saves, savedUntil = true, k
				return fromSaved
			}
			return operand
		}
		next := call{f: arith.Dyadic(s.Glyph), w: source(s.W), x: source(s.X)}
		if s.W == None {
			if next.f = arith.Monadic(s.Glyph); next.f != nil {
				if next.left = next.f.Left; s.X < 0 {
					q.calls[^s.X].f = q.calls[^s.X].f.Before(next.f)
				}
			}
		}
		q.calls[k] = next
	}
	if c.End == Fold {
		q.fold = arith.Dyadic(c.EndGlyph)
	}
	if q.branches {
		q.calls = nil
	}
	q.expression = c.expression()
	c.prepared.Store(q)
	return q
}

// expression returns nil if the steps do not make one.
func (c *Chain) expression() *arith.Expression {
	var expression arith.Expression
	var results [MaxSteps]int8
	operand := func(k int8) int8 {
		switch {
		case k == None:
			return arith.Left
		case k < 0:
			return results[^k]
		}
		return k
	}
	for k, s := range c.Steps {
		var ok bool
		if results[k], ok = expression.Add(s.Glyph, operand(s.W), operand(s.X)); !ok {
			return nil
		}
	}
	return &expression
}
