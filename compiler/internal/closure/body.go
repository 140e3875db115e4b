package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A body is compiled statements.
type body struct {
	// These say which calls the header rules out. It takes no step to test them.
	notMonadic, notDyadic bool
	// atom, if matches, is what the header has for the slot numbered subject.
	matches bool
	subject int
	atom    core.Value

	steps  []step
	result operand
	slots  slotRange
	// frame, if the body has one, is made by the step numbered framed.
	frame  *frame
	framed int
}

// A step is a statement.
type step struct {
	run node
	// slot is the one that the value defines, or else says what is done with the value.
	slot int
	at   place
}

const (
	dropped = -1
	tested  = -2 // 1 to go on, and 0 to try the next body
)

// body compiles s. Its frame is made only when the first statement that needs it is reached.
func (c *compiler) body(s *statements) (out body) {
	outer, f, trees := c.level, c.frames[s.body], s.trees
	made := f == nil || s.body == c.top
	for trees = out.header(trees); len(trees) > 0; trees = trees[1:] {
		t := trees[0]
		if t.framed && !made {
			c.level++
			made, f.level = true, c.level
			out.frame, out.framed = f, len(out.steps)
			out.steps = append(out.steps, step{run: f.opener(), slot: dropped})
		}
		switch {
		case len(trees) == 1:
			out.result = c.operand(t, s.body)
		case t.isTest():
			out.steps = append(out.steps, step{c.node(t, s.body), tested, placeOf(t)})
		case t.Op == ir.Define && !t.v.shared && !t.kept:
			out.steps = append(out.steps, step{run: c.node(t.args[0], s.body), slot: t.v.index})
		default:
			out.steps = append(out.steps, step{run: c.node(t, s.body), slot: dropped})
		}
	}
	c.level, out.slots = outer, s.slots
	return out
}

// header takes the tests that b can make without a step from the start of trees, and returns the rest.
func (b *body) header(trees []*tree) []*tree {
	if op := trees[0].Op; op == ir.IfMonadic || op == ir.IfDyadic {
		b.notMonadic, b.notDyadic, trees = op == ir.IfDyadic, op == ir.IfMonadic, trees[1:]
	}
	if t := trees[0]; t.Op == ir.IfMatch && t.args[0].isSlot() && t.args[1].constant && !t.args[1].value.IsArray() {
		b.matches, b.subject, b.atom, trees = true, t.args[0].v.index, t.args[1].value, trees[1:]
	}
	return trees
}

// admits makes the tests that header took.
func (b *body) admits(a *activation) bool {
	if b.matches {
		if v := a.slots[b.subject]; v.Pointer() != b.atom.Pointer() || v.Num() != b.atom.Num() {
			return false
		}
	}
	if a.slots[slotW].IsNothing() {
		return !b.notMonadic
	}
	return !b.notDyadic
}

// node returns the code of a body that has no tests.
//
//go:noinline
func (b body) node() node {
	if len(b.steps) == 0 {
		return b.result.run
	}
	return cases([]body{b}, place{}, nil)
}

func (c *compiler) cases(t *tree) node {
	bodies := make([]body, len(t.bodies))
	for i, s := range t.bodies {
		bodies[i] = c.body(s)
	}
	return cases(bodies, placeOf(t), &core.Error{Text: t.Text})
}

//go:noinline
func cases(bodies []body, at place, unmatched *core.Error) node {
	k := &struct {
		bodies    []body
		at        place
		unmatched *core.Error
	}{bodies, at, unmatched}
	return func(a *activation) core.Value {
	next:
		for i := range k.bodies {
			b := &k.bodies[i]
			if !b.admits(a) {
				continue
			}
			for j := 0; j < len(b.steps); j++ {
				s := &b.steps[j]
				switch v := s.run(a); {
				case s.slot >= 0:
					a.slots[s.slot] = v.Hold()
				case s.slot == dropped:
					if v.IsArray() {
						a.in.DropArray(v.Array())
					}
				case v.IsNum() && v.Num() == 1:
				case v.IsNum() && v.Num() == 0:
					if b.frame != nil && j > b.framed {
						b.frame.close(a, core.Value{})
					}
					if b.slots.from < b.slots.to {
						release(a.in, a.slots[b.slots.from:b.slots.to], core.Value{})
					}
					continue next
				default:
					panic(a.fail(s.at, core.PredicateError(v)))
				}
			}
			result, ok := b.result.peek(a)
			if !ok {
				result = b.result.run(a)
			}
			if b.frame != nil {
				return b.frame.close(a, result)
			}
			return result
		}
		panic(a.fail(k.at, k.unmatched))
	}
}
