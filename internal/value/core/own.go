package core

import "unsafe"

// Hold counts a reference to v, and returns v.
func (v Value) Hold() Value {
	if v.p != nil && *(*kind)(v.p) == kindArray {
		if poison && (*Array)(v.p).refs < 0 {
			panic("a freed array was used")
		}
		(*Array)(v.p).refs++
	}
	return v
}

// HoldAll holds each of values. It reads four at a time, since a load may have to wait for the address of each earlier store.
func HoldAll(values []Value) {
	for ; len(values) >= 4; values = values[4:] {
		a, b, c, d := Value{p: values[0].p}, Value{p: values[1].p}, Value{p: values[2].p}, Value{p: values[3].p}
		a.Hold()
		b.Hold()
		c.Hold()
		d.Hold()
	}
	for _, v := range values {
		v.Hold()
	}
}

// Unhold undoes Hold without freeing v, and returns v, to be passed on or returned.
func (v Value) Unhold() Value {
	if v.p != nil && *(*kind)(v.p) == kindArray {
		(*Array)(v.p).refs--
	}
	return v
}

// Hold is Value.Hold for an array.
func (a *Array) Hold() *Array { a.refs++; return a }

// HoldTimes adds n holds, or takes some away if n is negative.
func (a *Array) HoldTimes(n int) { a.refs += int64(n) }

// Unhold is Value.Unhold for an array.
func (a *Array) Unhold() *Array { a.refs--; return a }

// Writable reports whether a is unheld and owns its storage, so that it may be overwritten.
// If so, a forgets its Order.
func (a *Array) Writable() bool { return a.writableWith(0) }

// WritableByHolder reports whether a would be Writable after one Unhold.
func (a *Array) WritableByHolder() bool { return a.writableWith(1) }

func (a *Array) writableWith(refs int64) bool {
	if !reuse || a.refs != refs || a.class < classFlat {
		return false
	}
	a.marks &= fillMask
	return true
}

// Unheld reports whether a's shape and fill may be changed, even if it is a view or packed.
func (a *Array) Unheld() bool { return reuse && a.refs == 0 }

// Release undoes Hold, and frees v if it is then unheld.
func (in *Instance) Release(v Value) {
	if v.p != nil {
		in.release(v.p)
	}
}

// release is kept out of line so that Release is small enough to go in.
//
//go:noinline
func (in *Instance) release(p unsafe.Pointer) {
	if *(*kind)(p) == kindArray {
		a := (*Array)(p)
		if a.refs--; a.refs == 0 {
			in.recycle(a)
		}
	}
}

// ReleaseArray is Release for an array.
func (in *Instance) ReleaseArray(a *Array) {
	if a.refs--; a.refs == 0 {
		in.recycle(a)
	}
}

// Drop frees v if it is unheld.
func (in *Instance) Drop(v Value) {
	if v.p != nil {
		in.drop(v.p)
	}
}

func (in *Instance) drop(p unsafe.Pointer) {
	if *(*kind)(p) == kindArray && (*Array)(p).refs == 0 {
		in.recycle((*Array)(p))
	}
}

// DropArray is Drop for an array.
func (in *Instance) DropArray(a *Array) {
	if a.refs == 0 {
		in.recycle(a)
	}
}

func (v Value) unheld() bool { return v.IsArray() && v.Array().refs == 0 }

// Done1 drops x and returns result, which may be x, or inside it.
func (in *Instance) Done1(result, x Value) Value {
	if x.p != nil {
		in.dropBut(result, x)
	}
	return result
}

func (in *Instance) dropBut(result, x Value) {
	if x.unheld() && x.p != result.p {
		result.Hold()
		in.recycle(x.Array())
		result.Unhold()
	}
}

// Done2 drops w and x and returns result, which may be one of them, or inside one.
func (in *Instance) Done2(result, w, x Value) Value {
	result.Hold()
	if w.unheld() {
		in.recycle(w.Array())
	}
	if x.unheld() {
		in.recycle(x.Array())
	}
	return result.Unhold()
}

// Assign stores v in a variable, and releases what was there.
func (in *Instance) Assign(variable *Value, v Value) {
	old := *variable
	*variable = v.Hold()
	in.Release(old)
}

// Lend takes away a variable's hold on v without emptying the variable, so that
// a primitive can update v in place. The primitive must run no BQN code, and
// fail only before it changes or drops v. If it fails, the hold comes back.
// Otherwise call Repay.
func (in *Instance) Lend(v Value) Value {
	if v.IsArray() {
		in.lent = v.Array().Unhold()
	}
	return v
}

// Repay ends a loan, and returns result, held, to be written over the variable.
func (in *Instance) Repay(result Value) Value {
	in.lent = nil
	return result.Hold()
}
