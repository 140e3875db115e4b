package ffi

import (
	"math"
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A BQNV, the C form of type a, is a number's own bits, or a NaN with one of these tags.
// So only arrays and objects need to be freed. No handle is given out twice.
const (
	characterTag = 0xfff9 << 48
	handleTag    = 0xfffa << 48
	tagMask      = 0xffff << 48
)

var handlesMade atomic.Uint64

// give returns a BQNV for v, which C is to free.
func (l *link) give(v core.Value) uint64 {
	switch {
	case v.IsNum() && math.IsNaN(v.Num()):
		return math.Float64bits(math.NaN())
	case v.IsNum():
		return math.Float64bits(v.Num())
	case v.IsChar():
		return characterTag | uint64(v.Char())
	}
	handle := handleTag | handlesMade.Add(1)
	l.in.Reserve(64) // for the map's entry
	l.handles[handle] = v.Hold()
	return handle
}

// borrow returns the value of a BQNV, which C keeps.
func (l *link) borrow(handle uint64) core.Value {
	switch {
	case handle < characterTag:
		return core.Num(math.Float64frombits(handle))
	case handle&tagMask == characterTag && handle&^tagMask <= core.MaxChar:
		return core.Char(rune(handle &^ tagMask))
	}
	v, ok := l.handles[handle]
	if !ok {
		panic(core.Errorf("•FFI: C gave %#x as a BQN value, but it is not one, or has been freed", handle))
	}
	return v
}

// take is borrow for a BQNV that C gives up. Like a call's result, the value may be unheld.
func (l *link) take(handle uint64) core.Value {
	v := l.borrow(handle)
	delete(l.handles, handle)
	return v.Unhold()
}
