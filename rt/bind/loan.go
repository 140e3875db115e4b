package bind

import (
	"unsafe"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Long slices cross without a copy where nobody could tell. An export that Borrows
// reads the caller's memory, and a result that nothing else holds becomes the caller's.

// leastShared is the size in bytes below which a copy is as cheap.
const leastShared = 1024

// fewSlabs is how many slices of structs a loan keeps track of.
const fewSlabs = 8

// A loan is the state of a call that Borrows.
type loan struct {
	lending bool
	// lent has the namespaces made for the call's structs, and spare those of the last call, to use again.
	lent, spare []slab
	held        []*core.Array // their fields
	known       []knownText   // some of those; the rest of its capacity is zero
}

// endLoan frees what was made for the arguments, which nothing can reach any more.
func (l *loan) endLoan(in *Instance) {
	if l.lending = false; len(l.lent) > 0 {
		l.reclaim(in)
	}
}

func (l *loan) reclaim(in *Instance) {
	for _, a := range l.held {
		a.HoldTimes(-allHolds)
		in.DropArray(a)
	}
	for i := range l.lent {
		s := &l.lent[i]
		if s.source = nil; s.reading != nil {
			s.reading.Read = nil // which refers to the caller's slice
		}
	}
	clear(l.held)
	clear(l.known)
	clear(l.spare)
	l.lent, l.spare, l.held, l.known = l.spare[:0], l.lent, l.held[:0], l.known[:0]
}

// Shed makes a loan a core.Shedder.
func (l *loan) Shed(*Instance) {
	if l.spare = nil; !l.lending {
		l.held, l.known = nil, nil
	}
}

// storedAs returns the array type whose elements are laid out as E, or Boxed if there is none.
func storedAs[E Integer | Float]() core.Type {
	one := E(1)
	switch size, isFloat := unsafe.Sizeof(one), one/2 != 0; {
	case isFloat && size == 8:
		return core.F64
	case isFloat || -one > 0 || size == 8:
		return core.Boxed
	case size == 4:
		return core.I32
	case size == 2:
		return core.I16
	}
	return core.I8
}

// borrow returns a list over the memory of s, or nil if it has to be copied.
func borrow[E Integer | Float](in *Instance, s []E) *core.Array {
	t := storedAs[E]()
	if t == core.Boxed || len(s)*t.Width() < leastShared || !stateOf(in).lending {
		return nil
	}
	return in.Borrow(t, len(s), unsafe.Pointer(&s[0]))
}

// take returns the storage of a as a slice, or nil if it has to be copied.
func take[E Integer | Float](in *Instance, a *core.Array) []E {
	if t := storedAs[E](); t == core.Boxed || t != a.Type() || len(a.Bytes()) < leastShared || !isOwnResult(in, a) {
		return nil
	}
	a.Hold() // for good, so that the instance never uses the storage again
	return unsafe.Slice((*E)(unsafe.Pointer(&a.Bytes()[0])), a.Count())
}

// isOwnResult reports whether a is the result, or one of a few, and is held by nothing else.
func isOwnResult(in *Instance, a *core.Array) bool {
	const few = 16
	result := stateOf(in).result
	if result == nil || !result.WritableByHolder() || !a.WritableByHolder() {
		return false
	}
	if result.Type() == core.Boxed && result.Count() <= few {
		for _, v := range result.Values() {
			if v.Same(a.Value()) {
				return true
			}
		}
	}
	return result == a
}
