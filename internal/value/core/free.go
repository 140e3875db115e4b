package core

import (
	"slices"
	"unsafe"
)

// freeList is the freed arrays of one size class, linked through owner. Boxed storage
// in it holds only numbers and characters, and so does any past an array's end.
type freeList struct {
	head *Array
	// seen is the head at the last look for idle lists.
	seen *Array
}

const (
	// freed is the count of a freed array, far enough from zero that dropping it again does nothing.
	freed = -1 << 60
	// maxLargeFree bounds the storage in all the large classes' lists.
	maxLargeFree = 1 << 30
	// keepLargeFree is how much of that survives a request that none of it fits.
	keepLargeFree = 24 << 20
)

// recycle frees an unheld array, and whatever only it held.
func (in *Instance) recycle(a *Array) {
	switch {
	case !reuse:
	case a.isSmallFlat():
		in.pushSmall(a)
	default:
		in.recycleTree(a)
	}
}

func (a *Array) isSmallFlat() bool { return a.class-classFlat < classBoxed-classFlat }

// recycleTree keeps its work in a list, since values can nest deeper than a stack.
func (in *Instance) recycleTree(a *Array) {
	var todo *Array
	if a.class < classFlat {
		if a = in.schedule(a, nil); a == nil {
			return
		}
		todo = a.owner
	}
	for {
		if a.typ == Boxed {
			if a.marks&atomsOnly == 0 {
				todo = in.releaseValues(sliceAt[Value](a.data, a.n), todo)
			} else if poison && slices.ContainsFunc(a.Values(), Value.IsArray) {
				panic("an array was put in one marked as having only atoms")
			}
			if fill := a.fill; fill != nil {
				if a.fill, fill.refs = nil, fill.refs-1; fill.refs == 0 {
					todo = in.schedule(fill, todo)
				}
			}
		}
		if a.class < classLarge {
			in.pushSmall(a)
		} else {
			in.pushLarge(a)
		}
		if a = todo; a == nil {
			return
		}
		todo = a.owner
	}
}

// releaseValues leaves only atoms in values, and adds what only they held to todo.
func (in *Instance) releaseValues(values []Value, todo *Array) *Array {
	long, rest := len(values) > 16, values // one call then clears it faster
	for ; len(rest) >= 4; rest = rest[4:] {
		// As in HoldAll, four are read before any count is written.
		a, b, c, d := rest[0].p, rest[1].p, rest[2].p, rest[3].p
		if !long {
			rest[0].p, rest[1].p, rest[2].p, rest[3].p = nil, nil, nil, nil
		}
		if a == b && b == c && c == d {
			if lastHolds(a, 4) {
				todo = in.scheduleElement(a, todo)
			}
			continue
		}
		if lastHolds(a, 1) {
			todo = in.scheduleElement(a, todo)
		}
		if lastHolds(b, 1) {
			todo = in.scheduleElement(b, todo)
		}
		if lastHolds(c, 1) {
			todo = in.scheduleElement(c, todo)
		}
		if lastHolds(d, 1) {
			todo = in.scheduleElement(d, todo)
		}
	}
	for i := range rest {
		p := rest[i].p
		if rest[i].p = nil; lastHolds(p, 1) {
			todo = in.scheduleElement(p, todo)
		}
	}
	if long {
		clear(values)
	}
	return todo
}

// lastHolds takes n holds from what p points to, if that is an array, and reports whether they were its last.
func lastHolds(p unsafe.Pointer, n int64) bool {
	if p == nil || *(*kind)(p) != kindArray {
		return false
	}
	(*Array)(p).refs -= n
	return (*Array)(p).refs == 0
}

// scheduleElement is schedule with the commonest case first.
func (in *Instance) scheduleElement(p unsafe.Pointer, todo *Array) *Array {
	if a := (*Array)(p); !a.isSmallFlat() {
		return in.schedule(a, todo)
	}
	in.pushSmall((*Array)(p))
	return todo
}

// schedule frees an unheld array if it is small and flat, and otherwise adds its storage to todo.
func (in *Instance) schedule(a, todo *Array) *Array {
	if a.class == classView {
		if a = in.pushView(a); a == nil {
			return todo
		}
		if a.refs--; a.refs != 0 {
			return todo
		}
	}
	if a.isLazy() {
		return in.freePacked(a, todo)
	}
	if a.class < classBoxed {
		in.pushSmall(a)
		return todo
	}
	a.owner = todo
	return a
}

// pushView frees a view's header and returns its owner. The view's fill is left to the collector.
func (in *Instance) pushView(a *Array) *Array {
	owner := a.owner
	a.refs, a.owner = freed, nil
	if poison {
		return owner
	}
	a.data, a.fill = nil, nil
	list := &in.free[classView]
	a.owner, list.head = list.head, a
	return owner
}

func (in *Instance) pushSmall(a *Array) {
	a.refs = freed
	if poison {
		a.scribble()
		return
	}
	if start := a.storage(); a.data != start {
		a.data = start
	}
	list := &in.free[a.class]
	a.owner, list.head = list.head, a
}

// dropIdleLists bounds the small classes' lists: one that is not used while the
// instance takes checkInterval bytes from Go is given to the collector.
func (in *Instance) dropIdleLists() {
	for class := range classLarge {
		list := &in.free[class]
		if list.head == list.seen {
			list.head = nil
		}
		list.seen = list.head
	}
}

func (in *Instance) pushLarge(a *Array) {
	a.refs = freed
	if poison {
		a.scribble()
		return
	}
	if size := classBytes(int(a.class)); in.largeFree+size <= maxLargeFree {
		list := &in.free[a.class]
		a.data, a.owner, list.head = a.storage(), list.head, a
		in.largeFree += size
	}
}

// popLarge takes an array from a large class or one of the next two.
func (in *Instance) popLarge(class int) *Array {
	for c := class; c < class+3; c++ {
		if a := in.free[c].head; a != nil {
			in.free[c].head, a.owner = a.owner, nil
			in.largeFree -= classBytes(c)
			return a
		}
	}
	return nil
}

// trimLarge gives freed arrays to the collector, largest first, until at most keep bytes remain.
func (in *Instance) trimLarge(keep int) {
	for step := largeClasses - 1; step >= 0 && in.largeFree > keep; step-- {
		for _, class := range [...]int{classLarge + step, classLargeBoxed + step} {
			for list := &in.free[class]; list.head != nil && in.largeFree > keep; {
				a := list.head
				list.head, a.owner = a.owner, nil
				in.largeFree -= largeBytes(step)
			}
		}
	}
}

// EmptyFreeLists gives every freed array to the collector.
func (in *Instance) EmptyFreeLists() {
	clear(in.free[:])
	in.largeFree = 0
}
