package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/core"
)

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
	parts [3]node     // F, G and H of the Compound; nil for one that it lacks
	inner [3]*scratch // for each part that is one
	spare *core.Compound
}

// callee compiles a function that is about to be called. If the scratch is not nil, the
// caller retires the function afterwards.
func (c *compiler) callee(t *tree, b *ir.Body) (node, *scratch) {
	s := &scratch{}
	var parts [3]*tree
	switch {
	case t.isPrimitiveApply():
		s.op = t.args[0].value.Op().Derived
		parts[0], parts[1] = t.args[1], t.args[0]
		if len(t.args) == 3 {
			parts[2] = t.args[2]
		}
	case t.Op == ir.Train && !t.args[0].nothing:
		s.op, parts = core.Train(core.Value{}, core.Value{}, core.Value{}).Op(), [3]*tree(t.args)
	case t.Op == ir.Train && t.args[0].constant:
		s.op, parts = core.Train(core.Nothing, core.Value{}, core.Value{}).Op(), [3]*tree{nil, t.args[1], t.args[2]}
	default:
		return c.node(t, b), nil
	}
	for i, part := range parts {
		switch {
		case part == nil:
		case t.Op == ir.Apply && t.args[0].value.Glyph() == '˙': // the one modifier that gives its operand away
			s.parts[i] = c.node(part, b)
		default:
			s.parts[i], s.inner[i] = c.callee(part, b)
		}
	}
	return s.make, s
}

func (s *scratch) make(a *activation) core.Value {
	compound := s.spare
	if s.spare = nil; compound == nil {
		compound = &core.Compound{Object: core.NewObject(s.op)}
	}
	if s.parts[2] != nil {
		compound.H = s.parts[2](a).Hold()
	}
	compound.G = s.parts[1](a).Hold()
	if s.parts[0] != nil {
		compound.F = s.parts[0](a).Hold()
	}
	return compound.Value(0)
}

// retire takes back f, which s made, and returns result, which may be one of its parts.
func (s *scratch) retire(in *core.Instance, f, result core.Value) core.Value {
	result.Hold()
	s.takeBack(in, core.As[core.Compound](f))
	return result.Unhold()
}

func (s *scratch) takeBack(in *core.Instance, compound *core.Compound) {
	for i, part := range [...]*core.Value{&compound.F, &compound.G, &compound.H} {
		if s.inner[i] != nil {
			s.inner[i].takeBack(in, core.As[core.Compound](*part))
		} else if part.IsArray() {
			in.ReleaseArray(part.Array())
		}
		*part = core.Value{}
	}
	s.spare = compound
}
