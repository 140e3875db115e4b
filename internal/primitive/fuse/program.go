// A chain bound to its leaves, and its evaluation on one block.

package fuse

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/value/core"
)

// input is an operand: an atom, a leaf or the result of a node.
type input struct {
	arith.Operand
	node int // or noNode
}

const noNode = -1

func (i *input) isAtom() bool { return i.node == noNode && i.Type == elem.Scalar }

// node is a step on arrays. Steps on atoms have been worked out.
type node struct {
	f      *arith.Function // nil for a nudge
	nudge  nudge
	w, x   input
	buffer int
}

// program is shared by the workers, which only read it.
type program struct {
	nodes   []node
	like    *core.Array // a leaf with the shape of them all
	buffers int
	nudges  bool   // some elements are read after the results in their place are written
	busy    uint64 // while binding, the buffers with a result that is yet to be used
}

// bind sets and returns p. It returns nil unless the leaves are atoms or flat arrays of one shape, and no step can fail.
func (c *Chain) bind(p *program, leaves []core.Value) *program {
	var like *core.Array
	for _, s := range c.Steps {
		for _, k := range [...]int8{s.W, s.X} {
			if k < 0 || !leaves[k].IsArray() {
				continue
			}
			a := leaves[k].Array()
			if like == nil {
				like = a
			}
			if a.Type() == core.Boxed || a.Count() < longFrom || !core.SameShape(a, like) {
				return nil
			}
		}
	}
	if like == nil {
		return nil
	}
	*p = program{like: like, nodes: p.nodes[:0]}
	var results [MaxSteps]input
	operand := func(k int8) input {
		if k < 0 {
			return results[^k]
		}
		return input{arith.OperandOf(leaves[k]), noNode}
	}
	for k, s := range c.Steps {
		ok := false
		switch {
		case s.W == None && arith.Monadic(s.Glyph) == nil:
			results[k], ok = p.addNudge(s.Glyph, operand(s.X), leaves[s.X])
		case s.W == None && s.Glyph == '+' && k < len(c.Steps)-1:
			results[k] = operand(s.X)
			ok = results[k].Holder.IsNum()
		case s.W == None:
			f := arith.Monadic(s.Glyph)
			x := operand(s.X)
			if x.node != noNode {
				p.nodes[x.node].f = p.nodes[x.node].f.Before(f)
			}
			results[k], ok = p.add(f, number(f.Left), x)
		case s.Glyph == '¬':
			if results[k], ok = p.add(arith.Dyadic('-'), operand(s.W), operand(s.X)); ok {
				results[k], ok = p.add(arith.Dyadic('+'), number(1), results[k])
			}
		default:
			results[k], ok = p.add(arith.Dyadic(s.Glyph), operand(s.W), operand(s.X))
		}
		if !ok {
			return nil
		}
	}
	return p
}

func number(f float64) input { return input{arith.OperandOf(core.Num(f)), noNode} }

// add returns the result of a step, if it is on numbers or compares characters.
func (p *program) add(f *arith.Function, w, x input) (input, bool) {
	numbers := w.Holder.IsNum() && x.Holder.IsNum()
	if !numbers && !(f.Op.IsComparison() && w.Holder.IsChar() && x.Holder.IsChar()) {
		return input{}, false
	}
	if w.isAtom() && x.isAtom() {
		return number(f.Op.Of(w.Num, x.Num)), true
	}
	return p.push(node{f: f, w: w, x: x}), true
}

// push gives n a buffer that is not an operand's, so a block that overflows can be done again.
func (p *program) push(n node) input {
	n.buffer = bits.TrailingZeros64(^p.busy)
	p.busy |= 1 << n.buffer
	p.buffers = max(p.buffers, n.buffer+1)
	for _, k := range [...]int{n.w.node, n.x.node} {
		if k != noNode {
			p.busy &^= 1 << p.nodes[k].buffer
		}
	}
	p.nodes = append(p.nodes, n)
	return input{node: len(p.nodes) - 1}
}

// bufferWords is the size of a buffer, in which a block of doubles fits.
const bufferWords = 8192

// worker is the state of one goroutine's evaluation.
type worker struct {
	*program
	storage *core.Array
	// results has each node's latest block. Its type only widens, so an overflow is met once.
	results [2 * MaxSteps]arith.Operand
	cost    int
}

func (k *worker) read(i *input, room *arith.Operand, from int) *arith.Operand {
	if i.node != noNode {
		return &k.results[i.node]
	}
	room.Data, room.Holder = i.From(from), i.Holder
	return room
}

// block returns n results from index from. They are written to out, and not a
// buffer, if they have its type.
func (k *worker) block(from, n int, out elem.Data) *arith.Operand {
	var plan arith.Plan
	var w, x arith.Operand
	last := len(k.nodes) - 1
	k.cost = 0
	for i := range k.nodes {
		node, result := &k.nodes[i], &k.results[i]
		buffer := core.Data[uint64](k.storage)[node.buffer*bufferWords:]
		if node.f == nil {
			result.Data, result.Holder = node.nudge.block(buffer, from, n), node.x.Holder
			continue
		}
		node.f.Plan(&plan, k.read(&node.w, &w, from), k.read(&node.x, &x, from))
		if plan.Op == elem.FloorDiv { // it has no wider form, and needs none
			result.Holder = plan.Type
		}
		for t := max(plan.Type, result.Holder); ; t++ {
			dst := out
			if i != last || out.Type != elem.Type(t) {
				dst = elem.Bits(buffer).As(elem.Type(t))
			}
			if plan.Run(dst, n) == n {
				result.Data, result.Holder = dst, t
				break
			}
		}
		if n == probe {
			k.cost += plan.Cost()
		}
	}
	return &k.results[last]
}

// widest returns the widest type among the latest results.
func (k *worker) widest() core.Type {
	t := core.Bit
	for _, r := range k.results[:len(k.nodes)] {
		if r.Holder.LogBits() > t.LogBits() {
			t = r.Holder
		}
	}
	return t
}

// allBoolean reports whether every node has only booleans to work on, so that none can widen.
func (k *worker) allBoolean() bool {
	for _, n := range k.nodes {
		if n.w.Holder != core.Bit || n.x.Holder != core.Bit {
			return false
		}
	}
	return k.widest() == core.Bit
}
