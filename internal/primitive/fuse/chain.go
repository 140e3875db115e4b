// Package fuse runs the trees of element-wise primitives that the compiler finds.
//
// Long flat arrays of one shape go through the whole tree a block at a time, so
// that intermediate results stay in cache, on workers if there is enough to do.
// Short ones go through it as an arith.Expression. Those paths are taken only when no step
// can fail. Anything else is passed to the primitives one by one, just as separate calls would be.
package fuse

import (
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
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
// of a leaf: see catalog.NudgeOf.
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
	Filter             // r / the last leaf, which no step uses
	Indices            // / r
)

// Chain is a tree of steps, in the order of evaluation. Instances share it.
type Chain struct {
	Steps    []Step
	End      End
	EndGlyph rune

	prepared atomic.Pointer[sequence]
}

// Blocks pay for setting them up only if a leaf has longFrom elements and longBits bits.
const longFrom, longBits = 1 << 13, 1 << 19

// IsMedium reports whether a chain with this leaf would only call its primitives one by one.
func IsMedium(leaf *core.Array) bool { return leaf.Count() < longFrom && !arith.SuitsExpression(leaf) }

// Run evaluates c, and consumes the leaves, all of which it uses. If step k fails, counting the End as
// the last, in.Step is k+1.
func (c *Chain) Run(in *core.Instance, leaves ...core.Value) core.Value {
	q := c.prepared.Load()
	if q == nil {
		q = c.prepare()
	}
	switch last := len(leaves) - 1; {
	case q.expression == nil || !startsFlat(leaves):
	case c.End == Filter:
		leaves[last].Hold()
		r, ok := q.expression.Run(in, leaves[:last], nil)
		if leaves[last].Unhold(); ok {
			return c.finish(in, r, leaves[last])
		}
	default:
		if r, ok := q.expression.Run(in, leaves, q.fold); ok && (c.End == Array || q.fold != nil) {
			return r
		} else if ok {
			return c.finish(in, r, r)
		}
	}
	return c.separately(in, leaves, q)
}

// startsFlat reports whether there is an array among the leaves, and the first is flat.
func startsFlat(leaves []core.Value) bool {
	for _, leaf := range leaves {
		if leaf.IsArray() {
			return leaf.Array().Type() != core.Boxed
		}
	}
	return false
}

// separately is the rest of Run, for leaves that an expression does not take.
func (c *Chain) separately(in *core.Instance, leaves []core.Value, q *sequence) core.Value {
	// Each leaf is held once for each use to come, so that its last use can overwrite it.
	long := false
	if c.End == Filter {
		leaves[len(leaves)-1].Hold()
	}
	for i := range leaves {
		if a := leaves[i].Array(); leaves[i].IsArray() {
			a.HoldTimes(int(q.uses[i&(MaxLeaves-1)]))
			long = long || a.Count() >= longFrom && a.Count()<<a.Type().LogBits() >= longBits
		}
	}
	if long {
		if r, ok := c.inBlocks(in, leaves, q); ok {
			in.Step = 0
			return r
		}
	}
	var r, saved core.Value
	if q.branches {
		r = c.branching(in, leaves)
	}
	for k := range q.calls {
		in.Step = k + 1
		s := &q.calls[k]
		w, x := r, r
		if s.x >= 0 {
			x = leaves[s.x].Unhold()
		} else if s.x == fromSaved {
			x = saved.Unhold()
		}
		if s.w >= 0 {
			w = leaves[s.w].Unhold()
		} else if s.w == fromSaved {
			w = saved.Unhold()
		} else if s.w == None {
			w = core.Num(s.left)
		}
		if s.f != nil {
			r = s.f.Call(in, w, x)
		} else {
			r = c.Steps[k].apply(in, w, x)
		}
		if s.saves {
			saved = r.Hold()
		}
	}
	if q.fold != nil {
		in.Step = len(c.Steps) + 1
		if folded, ok := arith.Fold(in, c.EndGlyph, core.Nothing, r); ok {
			in.Step = 0
			return folded
		}
	}
	if c.End == Filter {
		r = c.finish(in, r, leaves[len(leaves)-1].Unhold())
	} else if c.End != Array {
		r = c.finish(in, r, r)
	}
	in.Step = 0
	return r
}

// apply ignores w if s is monadic.
func (s Step) apply(in *core.Instance, w, x core.Value) core.Value {
	switch {
	case s.W == None:
		return monadic(in, s.Glyph, x)
	case s.Glyph == '¬':
		return arith.Span(in, w, x)
	}
	return arith.Dyadic(s.Glyph).Call(in, w, x)
}

// branching runs the steps of a tree that has to keep several results at once.
func (c *Chain) branching(in *core.Instance, leaves []core.Value) core.Value {
	var results [MaxSteps]core.Value
	take := func(k int8) (v core.Value) {
		if k >= 0 {
			v = leaves[k]
		} else if k != None {
			v = results[^k]
		}
		return v.Unhold()
	}
	for k, s := range c.Steps {
		in.Step = k + 1
		results[k] = s.apply(in, take(s.W), take(s.X)).Hold()
	}
	return take(int8(-len(c.Steps)))
}

// finish applies the End to r. Only a Filter uses last.
func (c *Chain) finish(in *core.Instance, r, last core.Value) core.Value {
	in.Step = len(c.Steps) + 1
	switch c.End {
	case Fold:
		r = modifier.Fold1(in, core.Primitive(c.EndGlyph), r)
	case Scan:
		r = modifier.Scan1(in, core.Primitive(c.EndGlyph), r)
	case Filter:
		r = structure.Replicate(in, r, last)
	case Indices:
		r = structure.Indices(in, r)
	}
	in.Step = 0
	return r
}
