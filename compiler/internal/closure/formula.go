package closure

import (
	"github.com/bqnc/bqnc/compiler/internal/formula"
	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A maker gives part of a block's formula, from the variables in sight of its frame, or Unset if one of those is.
type maker func(frame *core.Frame) core.Value

// formula returns the Op.Formula of a block that is made at the place being compiled.
func (c *compiler) formula(f *ir.Func) func(core.Value) (core.Value, bool) {
	var build maker
	level, tried := c.level, false
	return func(self core.Value) (core.Value, bool) {
		if !tried {
			if t := formula.Of(f); t != nil {
				build, _ = c.maker(t, level)
			}
			tried = true
		}
		if build == nil {
			return core.Value{}, false
		}
		made := build(core.As[core.Frame](self))
		return made, !made.IsUnset()
	}
}

// maker also reports whether t is the same for every frame.
func (c *compiler) maker(t *formula.Term, level int) (maker, bool) {
	if t.Op == ir.Load && t.Var.Const != nil {
		return fixed(t.Var.Const.Value(c.in).Hold()), true
	} else if t.Op == ir.Load {
		v := c.vars[t.Var]
		return func(frame *core.Frame) core.Value {
			if value := *c.find(v, frame, level); !value.IsNothing() {
				return value
			}
			return core.Unset
		}, false
	}
	parts, constant := make([]maker, len(t.Parts)), true
	for i, part := range t.Parts {
		var is bool
		parts[i], is = c.maker(part, level)
		constant = constant && is
	}
	build := func(frame *core.Frame) core.Value {
		var values [3]core.Value
		for i, part := range parts {
			if values[i] = part(frame); values[i].IsUnset() {
				return core.Unset
			}
		}
		return borrowing(t.Op, values[0], values[1], values[2])
	}
	if constant {
		return fixed(build(nil)), true
	}
	return build, false
}

func fixed(v core.Value) maker { return func(*core.Frame) core.Value { return v } }

// borrowing is a Train or an Apply of a primitive modifier, which does not hold its parts.
func borrowing(op ir.Op, first, second, third core.Value) core.Value {
	switch {
	case op == ir.Apply:
		return core.Borrowing(first.Op().Derived, second, first, third)
	case first.IsNothing():
		return core.Borrowing(&core.Train2, core.Value{}, second, third)
	}
	return core.Borrowing(&core.Train3, first, second, third)
}
