package core

import (
	"math"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Running out of memory is fatal in Go, so an instance looks at the heap after
// every checkInterval bytes that it takes, and fails while it still can.
const checkInterval = 16 << 20

// crowded is set when a collection leaves the heap nearly full. That brings the next look
// forward, since an instance does not count what system values keep in Go's own types.
var crowded atomic.Bool

func (in *Instance) charge(size int) {
	if in.unchecked += size; in.unchecked >= checkInterval || crowded.Load() {
		in.checkMemory(size)
	}
}

// makeRoom comes before taking a large buffer from Go.
func (in *Instance) makeRoom(size int) {
	if in.largeFree > keepLargeFree {
		in.trimLarge(keepLargeFree)
	}
	in.charge(size)
}

// Reserve fails with a BQN error unless size more bytes can be allocated. Call it
// before making a Go slice whose size the program chooses.
func (in *Instance) Reserve(size int) {
	if size < 0 || size > maxCount {
		panic(tooLarge(float64(uint(size))))
	}
	in.charge(size)
}

var systemLimit = sync.OnceValue(systemMemoryLimit)

func memoryLimit() int64 { return min(systemLimit(), debug.SetMemoryLimit(-1)) }

// checkMemory fails unless size more bytes fit, and gives the stack what they leave.
// It collects before it refuses the one or takes from the other.
func (in *Instance) checkMemory(size int) {
	in.unchecked = 0
	wasCrowded := crowded.Swap(false)
	in.dropIdleLists()
	if in.guest != nil {
		in.checkOwnMemory(size)
		return
	}
	room := memoryLimit() - int64(size)
	if room < 0 {
		panic(tooLarge(float64(size)))
	}
	used := inUse()
	if wasCrowded || used.total() > room || stackBound(mostStack, room, used) < in.maxStack {
		in.Shed()
		debug.FreeOSMemory()
		if used = inUse(); isFull(used.total(), room, size) {
			panic(tooLarge(float64(size)))
		}
	}
	in.boundStack(stackBound(mostStack, room, used))
}

// isFull reports whether to refuse size bytes, given what a collection left. Small
// requests fail a little early, or a growing heap would be collected again for each few.
func isFull(used, room int64, size int) bool { return used > room-max(0, room/16-int64(size)) }

// A Shedder is a [State] that keeps memory which it can do without.
type Shedder interface{ Shed(*Instance) }

// Shed leaves to the collector all that is kept only for speed.
func (in *Instance) Shed() {
	in.EmptyFreeLists()
	for _, state := range in.states {
		if s, ok := state.(Shedder); ok {
			s.Shed(in)
		}
	}
}

// usage is the bytes that the process has in use, garbage included.
type usage struct{ heap, stacks int64 }

func (u usage) total() int64 { return u.heap + u.stacks }

func inUse() usage {
	var m runtime.MemStats
	runtime.ReadMemStats(&m)
	return usage{int64(m.HeapInuse), int64(m.StackInuse)}
}

func tooLarge(size float64) *Error {
	return Errorf("out of memory: there is no room for %s more bytes", Num(math.Ceil(size)))
}
