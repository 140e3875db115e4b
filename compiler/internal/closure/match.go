package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

//go:noinline
func needLeft(t *tree) node {
	at, text := placeOf(t), t.Text
	return func(a *activation) core.Value {
		if a.slots[slotW].IsNothing() {
			panic(a.fail(at, &core.Error{Text: text}))
		}
		return core.Value{}
	}
}

// match compiles an instruction that tests a value or takes a part of it.
func (c *compiler) match(t *tree, value operand) node {
	at, n, run := placeOf(t), t.N, value.run
	name := fieldName(t)
	switch t.Op {
	case ir.Get:
		if ns := t.args[0]; ns.constant && ns.value.Variable(name) != nil {
			return fixedField(ns.value, name, at)
		}
		return func(a *activation) core.Value {
			v, ok := value.peek(a)
			if !ok {
				v = run(a)
			}
			a.reach(at)
			return v.Field(name)
		}
	case ir.Item:
		return func(a *activation) core.Value {
			v := run(a)
			if v.IsArray() {
				return a.in.Done1(a.in.Element(v.Array(), n), v)
			}
			a.reach(at)
			return v.Field(name)
		}
	case ir.Cell:
		return func(a *activation) core.Value {
			v := run(a)
			return a.in.Done1(a.in.MajorCell(v.Array(), n).Value(), v)
		}
	case ir.IfMatch:
		constant := t.args[1].value
		return func(a *activation) core.Value {
			v, ok := value.peek(a)
			if !ok {
				v = run(a)
			}
			if v.IsNum() && constant.IsNum() {
				return core.Bool(v.Num() == constant.Num())
			}
			return a.in.Done1(core.Bool(a.in.Equal(v, constant)), v)
		}
	}
	return c.unpack(t, value)
}

func fieldName(t *tree) (name core.Name) {
	if (t.Op == ir.Get || t.Op == ir.Item) && t.Text != "" {
		name = core.Intern(t.Text)
	}
	return name
}

//go:noinline
func fixedField(namespace core.Value, name core.Name, at place) node {
	address := namespace.Variable(name)
	return func(a *activation) core.Value {
		if !address.IsUnset() {
			return *address
		}
		a.reach(at)
		return namespace.Field(name)
	}
}

// An item is a part of a list or namespace, and the new variable that gets it.
type item struct {
	n      int
	name   core.Name
	at     place
	slot   int
	shared *reference // or nil
}

func (c *compiler) unpack(t *tree, value operand) node {
	at, n, limit, soft, fields, finished := placeOf(t), t.N, t.Text, t.Soft, t.fields, finished(t)
	cells := t.Op == ir.UnpackCells
	lists, namespaces := limit != ir.NamespaceOnly, limit != ir.ListOnly && !cells
	items := make([]item, len(t.items))
	for i, part := range t.items {
		if items[i] = (item{n: part.N, name: fieldName(part), at: placeOf(part), slot: part.v.index}); part.v.shared {
			items[i].shared = c.reference(part)
		}
	}
	return func(a *activation) core.Value {
		v, ok := value.peek(a)
		if !ok {
			v = value.run(a)
		}
		var fits bool
		if v.IsArray() {
			rank := v.Array().Rank()
			fits = lists && (rank == 1 || cells && rank > 1) && v.Array().Len() == n
		} else {
			fits = namespaces && v.IsNamespace() && hasFields(v, fields)
		}
		if !fits {
			if !soft {
				panic(a.fail(at, core.PatternError(v, n, cells, lists)))
			}
			a.in.Drop(v)
			return core.Num(0)
		}
		v.Hold() // at a REPL, a variable that is defined again may be the one that has v
		for i := range items {
			var part core.Value
			it := &items[i]
			if v.IsArray() {
				part = a.in.Element(v.Array(), it.n)
			} else {
				a.reach(it.at)
				part = v.Field(it.name)
			}
			if it.shared == nil {
				a.slots[it.slot] = part.Hold()
			} else {
				a.in.Assign(it.shared.find(a), part)
			}
		}
		a.in.Release(v)
		return a.finish(finished, core.Num(1))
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
