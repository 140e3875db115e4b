package hashmap

import "github.com/bqnc/bqnc/internal/value/core"

// listing is the last result of Keys or Values. It follows the changes that take
// constant time, and is forgotten at any other.
type listing struct {
	list *core.Array // held, or nil
}

func (l *listing) forget(in *core.Instance) {
	if l.list != nil {
		in.ReleaseArray(l.list)
		l.list = nil
	}
}

// put makes v, which it does not consume, element i of the list, or adds it if i is the length.
func (l *listing) put(in *core.Instance, i int, v core.Value) {
	a := l.list
	// A mixed list that becomes all numbers or all characters must be built again, to get their fill.
	unmixes := i < a.Count() && a.Type() == core.Boxed && !v.IsArray() && a.At(i).Class() != v.Class()
	if !a.WritableByHolder() || !a.Fits(v) || unmixes {
		l.forget(in)
		return
	}
	l.list = nil // in case there is no room
	if a.Unhold(); i < a.Count() {
		a = in.Set(a, i, v)
	} else {
		a = in.Extend(a, a.Type(), 1)
		a.Init(i, v)
	}
	l.list = a.Hold()
}
