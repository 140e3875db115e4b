package abi

// Reading and writing one element. The functions here only read their arguments, and those
// that take the index i of an array a need it to be one.

import "github.com/bqnc/bqnc/internal/value/core"

// Index returns f if it is an integer, and otherwise -1. One that is too large is not the index of anything.
func Index(f float64) int {
	if i := int(f); float64(i) == f {
		return i
	}
	return -1
}

// IndexIn is Index for any value.
func IndexIn(v Value) int {
	if !v.IsNum() {
		return -1
	}
	return Index(v.Num())
}

// HasRank reports whether v is an array of this rank.
func HasRank(v Value, rank int) bool { return v.IsArray() && v.Array().Rank() == rank }

// HasElement reports whether i is a natural number below the count of the array a.
func HasElement(a Value, i int) bool { return uint(i) < uint(a.Array().Count()) }

// HasEntry reports whether a table has row i and column j, and Entry returns the index of that element.
func HasEntry(table Value, i, j int) bool {
	shape := table.Array().TableShape()
	return uint(i) < uint(shape[0]) && uint(j) < uint(shape[1])
}
func Entry(table Value, i, j int) int { return i*table.Array().TableShape()[1] + j }

// IntegerAt is IntAt with no conversion.
func IntegerAt(a Value, i int) int { return a.Array().IntAt(i) }

// BoolAt returns element i of an array of booleans.
func BoolAt(a Value, i int) bool { return a.Array().BoolAt(i) }

// CharAt returns element i of an array of characters.
func CharAt(a Value, i int) Value { return a.Array().CharAt(i) }

// StoreFloat makes v element i of a variable's array, if that is only a store, and reports whether it is.
func StoreFloat(a Value, i int, v float64) bool { return a.Array().StoreFloat(i, v) }

// StoreInt is StoreFloat for an integer.
func StoreInt(a Value, i, v int) bool { return a.Array().StoreInt(i, v) }

// StoreBool is StoreFloat for an array that is likely to be of bits.
func StoreBool(a Value, i int, v bool) bool { return a.Array().StoreBool(i, v) }

// Go inlines a method of package core into generated code, which cannot import it, only if it has been inlined here.
var _ = func(in *Instance, v Value, b *Builder, o *Object) {
	in.Enter(0)
	in.Leave(0)
	in.Poll()
	in.Drop(in.Done1(in.Element(v.Array(), 0), v))
	in.Release(v.Hold().Unhold())
	b.PutNum(0, v.Num())
	b.PutBoxed(0, o.Value(0))
	_, _, _ = v.Op(), v.Pointer(), v.Array().Unheld()
	_ = v.IsNum() || v.IsChar() || v.IsNothing() || v.IsUnset() || v.IsNamespace() || v.Same(core.Unset)
}
