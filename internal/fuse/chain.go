// Package fuse runs the trees of element-wise primitives that the compiler finds.
//
// Long flat arrays of one shape go through the whole tree a block at a time, so
// that intermediate results stay in cache, on workers if there is enough to do.
// That path is taken only when no step can fail. Anything else is passed to the
// primitives one by one, just as separate calls would be.
package fuse

import (
	"math/bits"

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
// step -k-1, which is used only once. Any step but the last may also be a nudge
// of a leaf: see primitive.NudgeOf.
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
	var held uint32 // the leaves that were unheld, and so must outlive their first use
	for i, leaf := range leaves {
		if !leaf.IsArray() {
			continue
		}
		if a := leaf.Array(); a.Count() >= longFrom {
			return c.long(in, leaves, held)
		} else if a.Unheld() {
			a.Hold()
			held |= 1 << (i & 31)
		}
	}
	// A result needs no hold: it is new, or a view, or else a leaf.
	var results [MaxSteps]core.Value
	var r core.Value
	for k, s := range c.Steps {
		in.Step = k + 1
		switch x := operand(s.X, leaves, &results); {
		case s.W == None:
			r = monadic(in, s.Glyph, x)
		case s.Glyph == '¬':
			r = arith.Span(in, operand(s.W, leaves, &results), x)
		default:
			r = arith.Dyadic(s.Glyph).Call(in, operand(s.W, leaves, &results), x)
		}
		results[k&(MaxSteps-1)] = r
	}
	if c.End != Array {
		r = c.finish(in, r, leaves[len(leaves)-1])
	}
	in.Step = 0
	if held != 0 {
		r.Hold()
		for ; held != 0; held &= held - 1 {
			in.ReleaseArray(leaves[bits.TrailingZeros32(held)].Array())
		}
		r.Unhold()
	}
	return r
}

func operand(k int8, leaves []core.Value, results *[MaxSteps]core.Value) core.Value {
	if k >= 0 {
		return leaves[k]
	}
	return results[^k&(MaxSteps-1)]
}

// long is Run when a leaf is long. It first undoes the holds on some leaves.
func (c *Chain) long(in *core.Instance, leaves []core.Value, held uint32) core.Value {
	for ; held != 0; held &= held - 1 {
		leaves[bits.TrailingZeros32(held)].Unhold()
	}
	r, ok := c.inBlocks(in, leaves)
	if !ok {
		r = c.overwriting(in, leaves)
	}
	in.Step = 0
	return r
}

// overwriting holds each value once for each use to come, so that its last use can overwrite it.
func (c *Chain) overwriting(in *core.Instance, leaves []core.Value) core.Value {
	for _, s := range c.Steps {
		for _, k := range [...]int8{s.W, s.X} {
			if k >= 0 {
				leaves[k].Hold()
			}
		}
	}
	last := c.holdFiltered(leaves)
	var results [MaxSteps]core.Value
	take := func(k int8) core.Value { return operand(k, leaves, &results).Unhold() }
	for k, s := range c.Steps {
		in.Step = k + 1
		switch {
		case s.W == None:
			results[k] = monadic(in, s.Glyph, take(s.X)).Hold()
		case s.Glyph == '¬':
			results[k] = arith.Span(in, take(s.W), take(s.X)).Hold()
		default:
			results[k] = arith.Dyadic(s.Glyph).Call(in, take(s.W), take(s.X)).Hold()
		}
	}
	return c.finish(in, take(int8(-len(c.Steps))), last.Unhold())
}

// holdFiltered returns the leaf that a Filter selects from, held, or else 0.
func (c *Chain) holdFiltered(leaves []core.Value) core.Value {
	if c.End != Filter {
		return core.Value{}
	}
	return leaves[len(leaves)-1].Hold()
}

// finish applies the End to r. Only a Filter uses last.
func (c *Chain) finish(in *core.Instance, r, last core.Value) core.Value {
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
		r = structure.Replicate(in, r, last)
	case Indices:
		r = structure.Indices(in, r)
	}
	return r
}
