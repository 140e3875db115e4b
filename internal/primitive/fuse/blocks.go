// The division of a long evaluation into blocks and tasks, and its two ends: an
// array, or a fold that needs none.

package fuse

import (
	"slices"
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/value/core"
)

const (
	// probe is how many elements are evaluated first, to see what types the nodes have.
	probe = 64
	// blockBytes is the size of a block of the widest of those types.
	blockBytes = 8 << 10
	// blocksInTask is how many blocks a worker claims at a time.
	blocksInTask = 16
)

// sweep is an evaluation of a program. An instance has one, since it runs no other code meanwhile.
type sweep struct {
	program     program
	workers     []*worker
	block, task int
}

// inBlocks is the rest of Run, unless the leaves do not suit. Then it leaves them as they were.
func (c *Chain) inBlocks(in *core.Instance, leaves []core.Value, q *sequence) (core.Value, bool) {
	fold := q.fold
	if len(c.Steps) == 1 && fold == nil {
		return core.Value{}, false
	}
	s := core.State[sweep](in)
	p := c.bind(&s.program, leaves)
	if p == nil || len(p.nodes) == 1 && fold == nil || fold != nil && p.like.Rank() != 1 {
		return core.Value{}, false
	}
	for i, leaf := range leaves {
		if leaf.IsArray() {
			leaf.Array().HoldTimes(-int(q.uses[i]))
		}
	}
	s.start(in)
	var r core.Value
	if fold != nil {
		r = core.Num(s.fold(fold))
	} else {
		out := s.array(in, leaves, c.End != Filter && !p.nudges)
		if p.nodes[len(p.nodes)-1].f.Op.Rounds() {
			out = arith.AsBooleans(in, out)
		}
		r = out.Value()
	}
	for _, k := range s.workers {
		in.DropArray(k.storage)
		*k = worker{}
	}
	clear(p.nodes)
	p.like = nil
	r.Hold()
	for _, leaf := range leaves {
		in.Drop(leaf)
	}
	if r.Unhold(); c.End == Filter {
		r = c.finish(in, r, leaves[len(leaves)-1].Unhold())
	} else if fold == nil {
		r = c.finish(in, r, r)
	}
	return r, true
}

func (s *sweep) start(in *core.Instance) {
	s.workers = s.workers[:0]
	first := s.addWorker(in)
	first.block(0, probe, elem.None)
	if s.block = min(bufferWords, blockBytes*8>>first.widest().LogBits()); first.allBoolean() {
		s.block = blockBytes * 8
	}
	s.task = s.block * blocksInTask
	n := s.program.like.Count()
	for range min(kernel.Workers(n*first.cost, arith.ThreadGrain), (n+s.task-1)/s.task) - 1 {
		s.addWorker(in).results = first.results
	}
}

func (s *sweep) addWorker(in *core.Instance) *worker {
	s.workers = slices.Grow(s.workers, 1)[:len(s.workers)+1]
	k := &s.workers[len(s.workers)-1]
	if *k == nil {
		*k = new(worker)
	}
	**k = worker{program: &s.program, storage: in.New(core.F64, s.program.buffers*bufferWords)}
	return *k
}

// each calls do for the tasks that cover n elements, and reports whether it
// returned true for all. Once it has not, the rest are skipped.
func (s *sweep) each(n int, do func(k *worker, from, to int) bool) bool {
	var stop atomic.Bool
	kernel.Parallel(len(s.workers), (n+s.task-1)/s.task, func(worker, task int) {
		if !stop.Load() && !do(s.workers[worker], task*s.task, min(n, (task+1)*s.task)) {
			stop.Store(true)
		}
	})
	return !stop.Load()
}

// latest returns the widest type that the last node has had.
func (s *sweep) latest() core.Type {
	t := core.Bit
	for _, k := range s.workers {
		t = max(t, k.results[len(k.nodes)-1].Holder)
	}
	return t
}

// narrowest returns the narrowest type, from I8 up, that holds a block of results.
func narrowest(r *arith.Operand, n int) core.Type {
	if r.Holder <= core.I8 || r.Holder == core.F64 && !elem.AllIntegral(r.Data, n) {
		return r.Holder
	}
	lo, hi := elem.Extent(r.Data, n)
	return max(core.I8, core.IntType(int(lo), int(hi)))
}

// likelyType samples the results. While a block is in cache it costs little to
// narrow, and every later use gains. Doubles that are all small are likely to
// be the blank part of something else.
func (s *sweep) likelyType() core.Type {
	first, t := s.workers[0], core.Bit
	end := first.like.Count() - probe
	for _, from := range [...]int{end, end / 2, end / 5, 0} {
		if t = max(t, narrowest(first.block(from&^63, probe, elem.None), probe)); t == s.latest() {
			break
		}
	}
	if s.latest() == core.F64 && t < core.I16 {
		return core.F64
	}
	return t
}

// array returns the last node's results. It starts again if they outgrow their
// type, so it overwrites a leaf only if they cannot.
func (s *sweep) array(in *core.Instance, leaves []core.Value, mayOverwrite bool) *core.Array {
	first := s.workers[0]
	for t := s.likelyType(); ; t = max(t+1, s.latest()) {
		var out *core.Array
		if mayOverwrite && (t == core.F64 || first.allBoolean()) {
			out = spare(leaves, t, first.like)
		}
		if out == nil {
			out = in.NewLike(t, first.like)
		}
		fits := s.each(out.Count(), func(k *worker, from, to int) bool {
			for ; from < to; from += s.block {
				n, dst := min(s.block, to-from), out.Flat().From(from)
				r := k.block(from, n, dst)
				if r.Holder > t && narrowest(r, n) > t {
					return false
				}
				if r.Holder != t {
					elem.Apply(elem.Copy, dst, elem.None, r.Data, n)
				}
			}
			return true
		})
		if fits {
			return out
		}
		in.DropArray(out)
	}
}

func spare(leaves []core.Value, t core.Type, like *core.Array) *core.Array {
	for _, leaf := range leaves {
		if a := leaf.Array(); leaf.IsArray() && a.Type() == t && a.Writable() && core.SameShape(a, like) {
			return a
		}
	}
	return nil
}

// fold goes from the last block to the first. If f allows, the tasks are folded
// apart first, and only one whose result cannot be used is evaluated in order.
func (s *sweep) fold(f *arith.Function) float64 {
	first := s.workers[0]
	n := first.like.Count() - 1
	r := first.block(n&^63, n&63+1, elem.None).Get(n & 63)
	parts := make([]arith.Part, (n+s.task-1)/s.task)
	if decider, ok := first.decider(f); ok {
		if r == decider || s.any(n, decider) {
			return decider
		}
		return r
	}
	if len(s.workers) > 1 && f.Regroups(s.latest()) {
		s.each(n, func(k *worker, from, to int) bool {
			parts[from/s.task] = s.part(k, f, from, to)
			return true
		})
	}
	for task := len(parts) - 1; task >= 0; task-- {
		if joined, ok := f.Join(parts[task], r); ok {
			r = joined
			continue
		}
		start := task * s.task
		for to := min(n, start+s.task); to > start; {
			from := (to - 1) / s.block * s.block
			r, to = f.FoldInto(r, first.block(from, to-from, elem.None).Data, to-from), from
		}
	}
	return r
}

func (s *sweep) part(k *worker, f *arith.Function, from, to int) arith.Part {
	var total arith.Part
	for at := from; at < to; at += s.block {
		n := min(s.block, to-at)
		part := f.FoldPart(k.block(at, n, elem.None).Data, n)
		if at > from {
			part.Value, part.Valid = f.Join(part, total.Value)
		}
		if total = part; !total.Valid {
			break
		}
	}
	return total
}

// decider returns the value that settles a fold, as in ∨´a=b, if the results are sure to be booleans.
func (k *worker) decider(f *arith.Function) (float64, bool) {
	if !k.nodes[len(k.nodes)-1].f.Op.IsComparison() && !k.allBoolean() {
		return 0, false
	}
	if f.Op == elem.Or || f.Op == elem.Max {
		return 1, true
	}
	return 0, f.Op == elem.Mul || f.Op == elem.Min
}

// any reports whether one of the first n results, which are booleans, is value.
func (s *sweep) any(n int, value float64) bool {
	return !s.each(n, func(k *worker, from, to int) bool {
		for ; from < to; from += s.block {
			if m := min(s.block, to-from); elem.Find(k.block(from, m, elem.None).Data, m, value == 1) < m {
				return false
			}
		}
		return true
	})
}
