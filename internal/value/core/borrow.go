package core

import "unsafe"

// Borrow returns a list of the flat type t over memory that someone else owns, and keeps
// unchanged for as long as the list is used. Being a view, it is never written.
func Borrow[T Element](in *Instance, t Type, data []T) *Array {
	return in.newView(t, len(data), unsafe.Pointer(unsafe.SliceData(data)), nil)
}
