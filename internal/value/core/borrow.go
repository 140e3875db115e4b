package core

import "unsafe"

// Borrow returns a list of n elements of the flat type t, over memory that someone else owns
// and keeps unchanged for as long as the list is used. Being a view, it is never written.
func (in *Instance) Borrow(t Type, n int, data unsafe.Pointer) *Array {
	return in.newView(t, n, data, nil)
}
