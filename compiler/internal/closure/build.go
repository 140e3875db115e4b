package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

//go:noinline
func list(elements []node) node {
	if len(elements) == 2 {
		first, second := elements[0], elements[1]
		return func(a *activation) core.Value {
			u := first(a).Hold()
			v := second(a)
			return a.in.List(u.Unhold(), v)
		}
	}
	return func(a *activation) core.Value {
		values := make([]core.Value, 0, 8)
		for _, element := range elements {
			values = append(values, element(a).Hold())
		}
		for _, v := range values {
			v.Unhold()
		}
		return a.in.List(values...)
	}
}

//go:noinline
func apply(at place, args []node) node {
	modifier, left := args[0], args[1]
	if len(args) == 2 {
		return func(a *activation) core.Value {
			m := modifier(a).Hold()
			f := left(a)
			a.reach(at)
			return a.in.Apply1(m, f)
		}
	}
	right := args[2]
	return func(a *activation) core.Value {
		g := right(a).Hold()
		m := modifier(a).Hold()
		f := left(a)
		a.reach(at)
		return a.in.Apply2(m, f, g.Unhold())
	}
}

//go:noinline
func train(left, middle, right node) node {
	return func(a *activation) core.Value {
		h := right(a).Hold()
		g := middle(a).Hold()
		f := left(a)
		return core.Train(f, g.Unhold(), h.Unhold())
	}
}

// A scratch is a train or primitive derived function that is made only to be called at once, as
// in v⌾(i⊸⊑) a. Nothing can keep such a function, so after the call it lets go of its parts,
// whose arrays can then be overwritten again, and its memory serves the next call.
type scratch struct {
	op    *core.Op
	parts [3]operand  // F, G and H of the Compound; zero for one that it lacks
	inner [3]*scratch // for each part that is one
	spare *core.Compound
}

// scratch compiles a function that is about to be called, or returns nil if it is of another kind.
func (c *compiler) scratch(t *tree, b *ir.Body) *scratch {
	var op *core.Op
	var parts [3]*tree
	switch {
	case t.isPrimitiveApply():
		op = t.args[0].value.Op().Derived
		parts[0], parts[1] = t.args[1], t.args[0]
		if len(t.args) == 3 {
			parts[2] = t.args[2]
		}
	case t.Op == ir.Train && !t.args[0].nothing:
		op, parts = core.Train(core.Value{}, core.Value{}, core.Value{}).Op(), [3]*tree(t.args)
	case t.Op == ir.Train && t.args[0].constant:
		op, parts = core.Train(core.Nothing, core.Value{}, core.Value{}).Op(), [3]*tree{nil, t.args[1], t.args[2]}
	default:
		return nil
	}
	s := &scratch{op: op}
	for i, part := range parts {
		if part == nil {
			continue
		}
		// Constant is the one modifier that gives its operand away.
		if t.Op == ir.Train || t.args[0].value.Glyph() != '˙' {
			s.inner[i] = c.scratch(part, b)
		}
		if s.inner[i] == nil {
			s.parts[i] = c.operand(part, b)
		} else {
			s.parts[i] = operand{slot: -1, run: s.inner[i].node()}
		}
	}
	return s
}

//go:noinline
func (s *scratch) node() node {
	return func(a *activation) core.Value {
		compound := s.spare
		if s.spare = nil; compound == nil {
			compound = &core.Compound{Object: core.NewObject(s.op)}
		}
		parts := [...]*core.Value{&compound.F, &compound.G, &compound.H}
		for i := len(parts) - 1; i >= 0; i-- {
			if o := &s.parts[i]; o.run != nil {
				v, ok := o.peek(a)
				if !ok {
					v = o.run(a)
				}
				*parts[i] = v.Hold()
			}
		}
		return compound.Value(0)
	}
}

// retire takes back f if s, which may be nil, made it. It returns result, which may be a part of f.
func (s *scratch) retire(in *core.Instance, f, result core.Value) core.Value {
	if s == nil {
		return result
	}
	return s.takeBack(in, f, result)
}

func (s *scratch) takeBack(in *core.Instance, f, result core.Value) core.Value {
	compound := core.As[core.Compound](f)
	for i, part := range [...]*core.Value{&compound.F, &compound.G, &compound.H} {
		if s.inner[i] != nil {
			s.inner[i].takeBack(in, *part, result)
		} else if part.IsArray() {
			result.Hold()
			in.ReleaseArray(part.Array())
			result.Unhold()
			*part = core.Value{}
		}
	}
	s.spare = compound
	return result
}
