package core

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// Running out of memory is fatal in Go, so an instance looks at the heap after
// every checkInterval bytes that it takes, and fails while it still can.
const checkInterval = 16 << 20

func (in *Instance) charge(size int) {
	if in.unchecked += size; in.unchecked >= checkInterval {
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
	room := memoryLimit() - int64(size)
	if room < 0 {
		panic(tooLarge(float64(size)))
	}
	used := inUse()
	if used.total() > room || stackBound(room, used) < in.maxStack {
		in.EmptyFreeLists()
		debug.FreeOSMemory()
		if used = inUse(); used.total() > room {
			panic(tooLarge(float64(size)))
		}
	}
	in.boundStack(stackBound(room, used))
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

// heapFloor is how far the heap may grow between collections, however little is live.
const heapFloor = 32 << 20

// TuneCollector keeps the collector quiet on small heaps, unless GOGC is set, and makes
// it work harder as memory runs out. Only a program that owns its process calls it.
func TuneCollector() {
	debug.SetMemoryLimit(memoryLimit())
	afterCollections(endIfExhausted)
	if os.Getenv("GOGC") == "" {
		retune(0)
		afterCollections(func(int64) { retune(inUse().total()) })
	}
}

// afterCollections calls f with the size of the live heap, each time the collector has run.
func afterCollections(f func(live int64)) {
	runtime.AddCleanup(new(*int), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		f(int64(sample[0].Value.Uint64()))
		afterCollections(f)
	}, struct{}{})
}

// endIfExhausted gets in before Go's own fatal error. Arrays never take the heap
// this far, but closures, trains and namespaces are too cheap to count.
func endIfExhausted(live int64) {
	if limit := systemLimit(); live-limit > max(limit/16, 2*checkInterval) {
		fmt.Fprintf(os.Stderr, "out of memory: the program's values take %d MiB\n", live>>20)
		os.Exit(1)
	}
}

// retune sets the growth allowed to a live heap.
func retune(live int64) {
	const goFloor = 4 << 20 // Go's own floor at 100 percent
	debug.SetGCPercent(int(max(100, 100*heapFloor/max(live, goFloor))))
}
