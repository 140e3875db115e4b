package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

//go:noinline
func valenceTest(t *tree) node {
	if t.Op == ir.Need {
		at, text := placeOf(t), t.Text
		return func(a *activation) core.Value {
			if a.slots[slotW].IsNothing() {
				panic(a.fail(at, &core.Error{Text: text}))
			}
			return core.Value{}
		}
	}
	monadic := t.Op == ir.IfMonadic
	return func(a *activation) core.Value { return core.Bool(a.slots[slotW].IsNothing() == monadic) }
}

// match compiles an instruction that tests a value or takes a part of it.
func match(t *tree, value node) node {
	at, n := placeOf(t), t.N
	var name core.Name
	if (t.Op == ir.Get || t.Op == ir.Item) && t.Text != "" {
		name = core.Intern(t.Text)
	}
	switch t.Op {
	case ir.Get:
		return func(a *activation) core.Value {
			v := value(a)
			a.reach(at)
			return v.Field(name)
		}
	case ir.Item:
		return func(a *activation) core.Value {
			v := value(a)
			if v.IsArray() {
				return a.in.Done1(v.Array().At(n), v)
			}
			a.reach(at)
			return v.Field(name)
		}
	case ir.Cell:
		return func(a *activation) core.Value {
			v := value(a)
			return a.in.Done1(a.in.MajorCell(v.Array(), n).Value(), v)
		}
	case ir.IfMatch:
		constant := t.args[1].value
		return func(a *activation) core.Value {
			v := value(a)
			return a.in.Done1(core.Bool(a.in.Equal(v, constant)), v)
		}
	}
	return unpack(t, value)
}

func unpack(t *tree, value node) node {
	at, n, limit, soft, fields := placeOf(t), t.N, t.Text, t.Soft, t.fields
	cells := t.Op == ir.UnpackCells
	lists, namespaces := limit != ir.NamespaceOnly, limit != ir.ListOnly && !cells
	return func(a *activation) core.Value {
		v := value(a)
		var fits bool
		if v.IsArray() {
			rank := v.Array().Rank()
			fits = lists && (rank == 1 || cells && rank > 1) && v.Array().Len() == n
		} else {
			fits = namespaces && v.IsNamespace() && hasFields(v, fields)
		}
		if !fits && !soft {
			panic(a.fail(at, core.PatternError(v, n, cells, lists)))
		}
		a.in.Drop(v)
		return core.Bool(fits)
	}
}

func hasFields(namespace core.Value, fields []core.Name) bool {
	for _, name := range fields {
		if namespace.Variable(name) == nil {
			return false
		}
	}
	return true
}
