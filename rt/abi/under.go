package abi

// Reading and changing parts of arrays. In the pieces of Under, 𝔾 is i⊸glyph, or ⊑ for the glyph First.

import (
	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/primitive/ops"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// First stands for monadic ⊑.
const First = '1'

// marked makes Replace and Amend apply their last argument with ¨, under i⊸/.
const marked = '¨'

// InList reports whether x is a list with an element at the natural number i.
func InList(x Value, i float64) bool {
	k := int(i)
	return x.IsArray() && x.Array().Rank() == 1 && uint(k) < uint(x.Array().Count()) && float64(k) == i
}

// place returns the index in ⥊x of the one element that 𝔾 picks, if it is that simple.
func place(glyph rune, i, x Value) (int, bool) {
	switch {
	case glyph == First:
		return 0, x.IsArray() && x.Array().Count() > 0
	case glyph != '⊑' || !x.IsArray():
		return 0, false
	case i.IsNum() && InList(x, i.Num()):
		return int(i.Num()), true
	}
	return modifier.FlatIndex(i, x.Array())
}

func selector(in *Instance, glyph rune, i Value) Value {
	if glyph == First {
		return ops.Primitive('⊑')
	}
	return in.Apply2(ops.Primitive('⊸'), i, ops.Primitive(glyph))
}

// Extract returns 𝔾x. It only reads i and x.
func Extract(in *Instance, glyph rune, i, x Value) Value {
	if k, ok := place(glyph, i, x); ok {
		return in.Element(x.Array(), k)
	}
	if glyph == First || i.IsCallable() {
		return in.Call1(selector(in, glyph, i), x)
	}
	if glyph == '⊑' {
		return structure.PickForUnder(in, i, x)
	}
	return in.Call2(ops.Primitive(glyph), i, x)
}

// Detach is Extract for an x that its caller holds and will use only in a Replace.
// If nobody else holds x, the element is moved out, so that it can be changed in place.
func Detach(in *Instance, glyph rune, i, x Value) Value {
	if k, ok := place(glyph, i, x); ok {
		return Move(in, x, k)
	}
	return Extract(in, glyph, i, x)
}

// isDirect reports whether Replace would run no BQN code, and fail only before changing x.
func isDirect(glyph rune, i, x Value) bool {
	return x.IsArray() && !i.IsObject() && (glyph != First || x.Array().Count() > 0) && (glyph != '/' && glyph != marked || i.IsArray())
}

// Replace returns v˙⌾𝔾 x.
func Replace(in *Instance, glyph rune, i, x, v Value) Value {
	if k, ok := place(glyph, i, x); ok {
		i.Hold()
		result := in.Set(x.Array(), k, v).Value()
		return in.Done1(result, i.Unhold())
	}
	if !isDirect(glyph, i, x) {
		return under(in, glyph, i, x, constant(in, v))
	}
	switch glyph {
	case '⊑':
		return structure.PutPick(in, i, x, v)
	case '⊏':
		return structure.PutSelect(in, i, x, v)
	case marked:
		if result, ok := structure.Blend(in, i, v, x); ok {
			return result
		}
		x.Hold()
		part := modifier.Each1(in, constant(in, v.Hold()), structure.Replicate(in, i.Hold(), x))
		v = in.Done1(part, v.Unhold())
		i.Unhold()
		x.Unhold()
		fallthrough
	case '/':
		return structure.PutReplicate(in, i, x, v)
	case '↑':
		return structure.PutTake(in, i, x, v)
	}
	return structure.PutDrop(in, i, x, v)
}

// Amend returns F⌾𝔾 x.
func Amend(in *Instance, glyph rune, i, x, f Value) Value {
	if f.IsCallable() {
		return under(in, glyph, i, x, f)
	}
	return Replace(in, glyph, i, x, f)
}

func under(in *Instance, glyph rune, i, x, f Value) Value {
	if glyph == marked {
		glyph, f = '/', in.Apply1(ops.Primitive('¨'), f)
	}
	result := modifier.Under1(in, f.Hold(), selector(in, glyph, i), x)
	return in.Done1(result, f.Unhold())
}

// SetNum does a↩v⌾(i⊸⊑)a on a variable's value a, if that is only a store.
func SetNum(a Value, i, v float64) bool {
	return InList(a, i) && a.Array().WritableByHolder() && a.Array().SetNum(int(i), v)
}

// tablePlace returns the index in ⥊x of the element at i‿j, if those are natural numbers and x has one.
func tablePlace(i, j float64, x Value) (int, bool) {
	if !x.IsArray() || x.Array().Rank() != 2 {
		return 0, false
	}
	row, column, shape := int(i), int(j), x.Array().Shape()
	return row*shape[1] + column, uint(row) < uint(shape[0]) && uint(column) < uint(shape[1]) && float64(row) == i && float64(column) == j
}

// IsOutside reports whether i and x, which it only reads, are data on which ⊑ is sure to fail.
func IsOutside(_ *Instance, i, x Value) bool { return modifier.IsOutside(i, x) }

// PickAt returns i‿j⊑x.
func PickAt(in *Instance, i, j float64, x Value) Value {
	if k, ok := tablePlace(i, j, x); ok && !x.Array().Unheld() {
		return in.Element(x.Array(), k)
	}
	return structure.Pick(in, in.List(Num(i), Num(j)), x)
}

// ReplaceAt returns v˙⌾(i‿j⊸⊑) x.
func ReplaceAt(in *Instance, i float64, x, v Value, j float64) Value {
	if k, ok := tablePlace(i, j, x); ok {
		return in.Set(x.Array(), k, v).Value()
	}
	return Replace(in, '⊑', in.List(Num(i), Num(j)), x, v)
}

// The Update functions assign a result to a variable. If the array that they change is the
// variable's own, the variable lends it, so that it can be changed in place.

func lend(in *Instance, variable *Value, a Value) bool {
	if a.Same(*variable) {
		in.Lend(a)
		return true
	}
	return false
}

func settle(in *Instance, variable *Value, lent bool, result Value) {
	if lent {
		*variable = in.Repay(result)
	} else {
		in.Assign(variable, result)
	}
}

// UpdateJoinTo assigns w∾x.
func UpdateJoinTo(in *Instance, variable *Value, w, x Value) {
	if !x.IsArray() && w.IsArray() && w.Same(*variable) {
		if a := w.Array(); a.Rank() == 1 && a.WritableByHolder() && a.Type() != core.Boxed && a.Push(x) {
			return
		}
	}
	lent := lend(in, variable, w)
	settle(in, variable, lent, structure.JoinTo(in, w, x))
}

// UpdateAppend assigns w∾<v, w∾⋈v or w∾⟨v⟩, as the glyph says.
func UpdateAppend(in *Instance, variable *Value, glyph rune, w, v Value) {
	if a, filled := w.Array(), glyph != '⟨'; w.IsArray() && w.Same(*variable) && v.Pointer() != w.Pointer() {
		if filled && v.IsArray() && in.PushRow(a, v.Array()) {
			in.DropArray(v.Array())
			return
		} else if a.WritableByHolder() && structure.Append(in, a, v, filled) {
			return
		}
	}
	switch glyph {
	case '<':
		v = structure.Enclose(in, v)
	case '⋈':
		v = structure.Enlist(in, v)
	default:
		v = in.List(v)
	}
	UpdateJoinTo(in, variable, w, v)
}

// UpdateTake assigns w↑x.
func UpdateTake(in *Instance, variable *Value, w, x Value) {
	lent := lend(in, variable, x)
	settle(in, variable, lent, structure.Take(in, w, x))
}

// UpdateDrop assigns w↓x.
func UpdateDrop(in *Instance, variable *Value, w, x Value) {
	lent := lend(in, variable, x)
	settle(in, variable, lent, structure.Drop(in, w, x))
}

// UpdateReplace assigns what Replace returns.
func UpdateReplace(in *Instance, variable *Value, glyph rune, i, x, v Value) {
	if glyph == '⊑' && i.IsNum() && v.IsNum() && x.Same(*variable) && SetNum(x, i.Num(), v.Num()) {
		return
	}
	lent := isDirect(glyph, i, x) && lend(in, variable, x)
	settle(in, variable, lent, Replace(in, glyph, i, x, v))
}

// UpdateReplaceAt assigns what ReplaceAt returns.
func UpdateReplaceAt(in *Instance, variable *Value, i float64, x, v Value, j float64) {
	if k, ok := tablePlace(i, j, x); ok && v.IsNum() && x.Same(*variable) && x.Array().WritableByHolder() && x.Array().SetNum(k, v.Num()) {
		return
	}
	lent := x.IsArray() && lend(in, variable, x)
	settle(in, variable, lent, ReplaceAt(in, i, x, v, j))
}

// UpdateAmend assigns what Amend returns.
func UpdateAmend(in *Instance, variable *Value, glyph rune, i, x, f Value) {
	if f.IsCallable() {
		in.Assign(variable, under(in, glyph, i, x, f))
	} else {
		UpdateReplace(in, variable, glyph, i, x, f)
	}
}

// ModifyAmend is UpdateAmend that may leave the variable Taken while F runs. Only version 1 of the generator calls it.
func ModifyAmend(in *Instance, variable *Value, glyph rune, i, x, f Value) {
	if f.IsCallable() && x.Same(*variable) {
		*variable = core.Taken
		x.Unhold()
	}
	UpdateAmend(in, variable, glyph, i, x, f)
}
