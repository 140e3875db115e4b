package closure

import (
	"math"
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/internal/core"
)

// call compiles a Call. 𝕩 is evaluated first and held while the function and 𝕨 are.
func (c *compiler) call(t *tree, b *ir.Body) node {
	at, f, w, x := placeOf(t), t.args[0], t.args[1], t.args[2]
	monadic := w.constant && w.nothing
	right, left := c.node(x, b), c.node(w, b)
	if f.constant && monadic && !x.nothing {
		function, call := f.value, f.value.Op().Call1
		return func(a *activation) core.Value {
			x := right(a)
			a.reach(at)
			return call(a.in, function, x)
		}
	}
	if f.constant && !monadic {
		call := &constantCall{at: at, f: f.value, left: left, right: right, op: scalarOpOf(f.value.Glyph())}
		if x.constant {
			call.right, call.x = nil, x.value
		}
		return call.node()
	}
	callee, scratch := c.callee(f, b)
	if monadic && !x.nothing && scratch == nil {
		return func(a *activation) core.Value {
			x := right(a).Hold()
			f := callee(a)
			a.reach(at)
			return f.Op().Call1(a.in, f, x.Unhold())
		}
	}
	return func(a *activation) core.Value {
		x := right(a).Hold()
		f := callee(a)
		w := core.Nothing
		if !monadic {
			f.Hold()
			w = left(a)
			f.Unhold()
		}
		a.reach(at)
		var result core.Value
		switch x.Unhold(); {
		case x.IsNothing():
			result = x
		case w.IsNothing():
			result = f.Op().Call1(a.in, f, x)
		default:
			result = f.Op().Call2(a.in, f, w, x)
		}
		if scratch != nil {
			return scratch.retire(a.in, f, result)
		}
		return result
	}
}

// A scalarOp is a primitive whose commonest cases on numbers are worked out in place.
type scalarOp uint8

const (
	noScalarOp scalarOp = iota
	add
	subtract
	multiply
	divide
	minimum
	maximum
	modulus
	less
	greater
	lessEqual
	greaterEqual
	equal
	notEqual
	pick
)

func scalarOpOf(glyph rune) scalarOp {
	switch glyph {
	case '∧':
		glyph = '×'
	case '≡':
		glyph = '='
	}
	return scalarOp(1 + slices.Index([]rune("+-×÷⌊⌈|<>≤≥=≠⊑"), glyph))
}

// A constantCall is 𝕨 F 𝕩 for a constant F. Either argument may turn out to be nothing.
type constantCall struct {
	op          scalarOp
	at          place
	f           core.Value
	left, right node
	x           core.Value // if right is nil
}

func (c *constantCall) node() node {
	call := c.f.Op().Call2
	return func(a *activation) core.Value {
		x := c.x
		if c.right != nil {
			x = c.right(a)
		}
		var w core.Value
		if !x.IsNum() {
			x.Hold()
			w = c.left(a)
			x.Unhold()
			if c.op == pick && x.IsArray() && x.Array().Rank() == 1 {
				if i, ok := w.Int(); ok && uint(i) < uint(x.Array().Count()) && !x.Array().Unheld() {
					return x.Array().At(i)
				}
			}
		} else if w = c.left(a); w.IsNum() {
			switch w, x := w.Num(), x.Num(); c.op {
			case add:
				return core.Num(w + x)
			case subtract:
				return core.Num(w - x)
			case multiply:
				return core.Num(w * x)
			case divide:
				if x != 0 {
					return core.Num(w / x)
				}
			case minimum:
				if w <= x {
					return core.Num(w)
				} else if x < w {
					return core.Num(x)
				}
			case maximum:
				if w >= x {
					return core.Num(w)
				} else if x > w {
					return core.Num(x)
				}
			case modulus:
				if m, n := int64(w), int64(x); m > 0 && n >= 0 && m|n < math.MaxInt64 && float64(m) == w && float64(n) == x {
					return core.Num(float64(n % m))
				}
			case less:
				return core.Bool(w < x)
			case greater:
				return core.Bool(w > x)
			case lessEqual:
				return core.Bool(w <= x)
			case greaterEqual:
				return core.Bool(w >= x)
			case equal:
				return core.Bool(w == x)
			case notEqual:
				return core.Bool(w != x)
			}
		}
		a.reach(c.at)
		switch {
		case x.IsNothing():
			return x
		case w.IsNothing():
			return a.in.Call1(c.f, x)
		}
		return call(a.in, c.f, w, x)
	}
}
