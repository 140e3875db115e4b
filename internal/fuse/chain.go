// Package fuse runs the trees of element-wise primitives that the compiler finds.
//
// Long flat arrays of one shape go through the whole tree a block at a time, so
// that intermediate results stay in cache, on workers if there is enough to do.
// That path is taken only when no step can fail. Anything else is passed to the
// primitives one by one, just as separate calls would be.
package fuse

import (
	"github.com/bqnc/bqnc/internal/arith"
	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/modifier"
	"github.com/bqnc/bqnc/internal/structure"
)

// The most steps and leaves that a Chain can have.
const (
	MaxSteps  = 16
	MaxLeaves = 16
)

// None is the W of a monadic Step.
const None = -128

// Step is one primitive. An operand k is leaf k, or if negative the result of
// step -k-1, which is used only once.
type Step struct {
	Glyph rune
	W, X  int8
}

// End is what becomes of the last step's result, r.
type End uint8

const (
	Array   End = iota // r
	Fold               // EndGlyph´ r
	Scan               // EndGlyph` r
	Filter             // r / the last leaf
	Indices            // / r
)

// Chain is a tree of steps, in the order of evaluation. It is never written.
type Chain struct {
	Steps    []Step
	End      End
	EndGlyph rune
}

// longFrom is the count below which blocks cannot pay for setting them up.
const longFrom = 1 << 12

// Run evaluates c, and consumes the leaves. If step k fails, counting the End as
// the last, in.Step is k+1.
func (c *Chain) Run(in *core.Instance, leaves ...core.Value) core.Value {
	for _, leaf := range leaves {
		if leaf.IsArray() && leaf.Array().Count() >= longFrom {
			if r, ok := c.inBlocks(in, leaves); ok {
				return r
			}
			break
		}
	}
	return c.stepwise(in, leaves)
}

// stepwise holds each value once for each use to come, so that its last use can overwrite it.
func (c *Chain) stepwise(in *core.Instance, leaves []core.Value) core.Value {
	for _, s := range c.Steps {
		if s.W >= 0 {
			leaves[s.W].Hold()
		}
		if s.X >= 0 {
			leaves[s.X].Hold()
		}
	}
	if c.End == Filter {
		leaves[len(leaves)-1].Hold()
	}
	var results [MaxSteps]core.Value
	take := func(k int8) core.Value {
		if k >= 0 {
			return leaves[k].Unhold()
		}
		return results[^k&(MaxSteps-1)].Unhold()
	}
	for k, s := range c.Steps {
		in.Step = k + 1
		var r core.Value
		switch {
		case s.W == None:
			r = arith.Monadic(s.Glyph).Call1(in, take(s.X))
		case s.Glyph == '¬':
			r = arith.Span(in, take(s.W), take(s.X))
		default:
			r = arith.Dyadic(s.Glyph).Call(in, take(s.W), take(s.X))
		}
		results[k&(MaxSteps-1)] = r.Hold()
	}
	r := take(int8(-len(c.Steps)))
	if c.End != Array {
		return c.finish(in, r, leaves)
	}
	in.Step = 0
	return r
}

// finish applies the End to r. The leaf that a Filter needs is held.
func (c *Chain) finish(in *core.Instance, r core.Value, leaves []core.Value) core.Value {
	in.Step = len(c.Steps) + 1
	switch c.End {
	case Fold:
		if folded, ok := arith.Fold(in, c.EndGlyph, core.Nothing, r); ok {
			r = folded
		} else {
			r = modifier.Fold1(in, core.Primitive(c.EndGlyph), r)
		}
	case Scan:
		r = modifier.Scan1(in, core.Primitive(c.EndGlyph), r)
	case Filter:
		r = structure.Replicate(in, r, leaves[len(leaves)-1].Unhold())
	case Indices:
		r = structure.Indices(in, r)
	}
	in.Step = 0
	return r
}
