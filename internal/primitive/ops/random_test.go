package ops

import (
	"math"

	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/value/core"
)

// maker turns bytes into values and functions. Past their end, every choice is the first.
type maker struct {
	in    *core.Instance
	bytes []byte
	// opaque hides each operand inside a system function, so that no fast path sees it.
	opaque bool
}

func (m *maker) below(n int) int {
	if len(m.bytes) == 0 {
		return 0
	}
	b := int(m.bytes[0])
	m.bytes = m.bytes[1:]
	return b % n
}

func choose[T any](m *maker, from ...T) T { return from[m.below(len(from))] }

const atomKinds = 8

func (m *maker) atom(kind int) core.Value {
	switch kind {
	case 0:
		return core.Int(m.below(2))
	case 1, 2:
		return core.Int(m.below(4))
	case 3:
		return core.Int(m.below(7) - 3)
	case 4:
		return core.Num(choose(m, 0.5, 64, 127, -128, 200, -1e5, -1<<31, 1e15, 1e300, math.Inf(1), math.Inf(-1), math.NaN()))
	case 5:
		return core.Char(choose(m, 'a', 'b', ' ', 0, 'α', '𝕩', core.MaxChar))
	case 6:
		return core.Char('a' + rune(m.below(3)))
	}
	return core.Primitive(choose(m, '∘', '⌊', '↑', '+'))
}

// value returns an unheld value, stored in any type that can hold it.
func (m *maker) value(depth int) core.Value {
	rank := choose(m, 1, 1, 1, -1, -1, 2, 2, 0, 3)
	kind := m.below(atomKinds + 3)
	if rank < 0 {
		return m.atom(kind % atomKinds)
	}
	shape := make([]int, rank)
	for i := range shape {
		shape[i] = choose(m, 3, 3, 2, 2, 1, 0, 4)
	}
	if rank > 0 && rank < 3 && depth > 1 && m.below(4) == 1 {
		shape[rank-1] = choose(m, 17, 17, 64, 65, 130)
	}
	elements := make([]core.Value, core.Product(shape))
	for i := range elements {
		if kind < atomKinds || depth == 0 {
			elements[i] = m.atom(kind % atomKinds)
		} else {
			elements[i] = m.value(depth - 1)
		}
	}
	a := m.in.List(elements...).Array()
	if wider := core.Type(m.below(16)); wider <= core.Boxed && core.Common(a.Type(), wider) == wider {
		a = m.in.Widen(a, wider)
	}
	m.in.SetShape(a, shape...)
	return a.Value()
}

func (m *maker) primitive(role catalog.Role) core.Value {
	var glyphs []rune
	for _, p := range catalog.All {
		if p.Role == role {
			glyphs = append(glyphs, p.Glyph)
		}
	}
	return core.Primitive(choose(m, glyphs...))
}

// function returns a primitive, or a compound of them and constants.
func (m *maker) function(depth int) core.Value {
	if depth == 0 {
		return m.primitive(catalog.Function)
	}
	switch m.below(8) {
	case 0:
		return m.function(0)
	case 1, 2:
		modifier := m.primitive(catalog.Modifier1)
		if modifier.Glyph() == '⁼' || modifier.Glyph() == '˙' {
			return m.in.Apply1(modifier, m.revealed(depth-1))
		}
		return m.in.Apply1(modifier, m.operand(depth-1))
	case 3:
		return m.in.Apply2(core.Primitive('⊸'), m.value(1), m.function(depth-1))
	case 4:
		return m.in.Apply2(core.Primitive('⟜'), m.function(depth-1), m.value(1))
	case 6:
		return m.in.Apply2(core.Primitive('⌾'), m.function(0), m.selection(depth))
	case 5:
		return core.Train(m.function(depth-1), m.function(depth-1), m.function(depth-1))
	}
	switch modifier := m.primitive(catalog.Modifier2); modifier.Glyph() {
	case '⎉', '⚇':
		return m.in.Apply2(modifier, m.operand(depth-1), m.in.List(m.atom(3), m.atom(3)))
	case '⍟':
		return m.in.Apply2(modifier, m.revealed(depth-1), m.atom(3))
	case '⌾', '◶':
		return m.in.Apply2(modifier, m.operand(depth-1), m.revealed(depth-1))
	default:
		return m.in.Apply2(modifier, m.function(depth-1), m.function(depth-1))
	}
}

// selection returns a function that structural Under takes.
func (m *maker) selection(depth int) core.Value {
	switch m.below(2 + 2*min(depth, 2)) {
	case 0:
		return core.Primitive(choose(m, []rune("⊑⊏⥊⌽⍉<>∾≍↑↓")...))
	case 1, 2:
		left := m.atom(3)
		if m.below(2) == 1 {
			left = m.in.List(m.atom(1), m.atom(1), m.atom(0))
		}
		return m.in.Apply2(core.Primitive('⊸'), left, core.Primitive(choose(m, []rune("⊑⊏⥊⌽↑↓/↕⊔")...)))
	case 3:
		return m.in.Apply1(core.Primitive(choose(m, '¨', '˘')), m.selection(depth-1))
	}
	return core.Train(core.Nothing, m.selection(depth-1), m.selection(depth-1))
}

// revealed is function for an operand whose structure is part of its meaning.
func (m *maker) revealed(depth int) core.Value {
	opaque := m.opaque
	m.opaque = false
	f := m.function(depth)
	m.opaque = opaque
	return f
}

func (m *maker) operand(depth int) core.Value {
	f := m.function(depth)
	if !m.opaque {
		return f
	}
	return m.hidden(f)
}

func (m *maker) hidden(f core.Value) core.Value {
	return core.NewFunction("•Opaque",
		func(in *core.Instance, _, x core.Value) core.Value { return in.Call1(f, x) },
		func(in *core.Instance, _, w, x core.Value) core.Value { return in.Call2(f, w, x) })
}

// call is a function with its arguments.
type call struct{ f, w, x core.Value }

func (m *maker) call() call {
	c := call{m.function(m.below(3)), core.Nothing, m.value(2)}
	switch m.below(12) {
	case 0, 1, 2, 3:
		c.w = m.value(2)
	case 4:
		c.w = c.x
	case 5:
		c.w = m.sharing(c.x)
	case 6:
		c.w, c.x = c.x, m.sharing(c.x)
	}
	return c
}

// sharing returns a value that holds v, is held by it, or is a view of it if it is long enough.
func (m *maker) sharing(v core.Value) core.Value {
	if !v.IsArray() || v.Array().Count() == 0 {
		return m.in.List(v)
	}
	switch a := v.Array(); m.below(4) {
	case 0:
		return m.in.List(v)
	case 1:
		return a.At(0)
	default:
		return m.in.Cell(a, a.Rank(), a.Count(), 0).Value()
	}
}

func (c call) String() string {
	if c.w.IsNothing() {
		return c.f.String() + " " + c.x.String()
	}
	return c.w.String() + " " + c.f.String() + " " + c.x.String()
}

// run consumes the arguments, and returns the result, held.
func (c call) run(in *core.Instance) (result core.Value, err *core.Error) {
	err = in.Try(func() { result = in.Call(c.f, c.w, c.x).Hold() })
	return result, err
}
