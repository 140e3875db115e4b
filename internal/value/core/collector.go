package core

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// heapSlack is how far the heap may grow between collections, beyond doubling.
	heapSlack = 36 << 20
	// goFloor is the least heap that Go collects, at 100 percent.
	goFloor = 4 << 20
	// hugeHeap is how much of the heap is put in huge pages.
	hugeHeap = 192 << 20
)

// TuneCollector keeps the collector quiet on small heaps, unless GOGC is set, and makes
// it work harder as memory runs out. Only a program that owns its process calls it.
func TuneCollector() {
	debug.SetMemoryLimit(memoryLimit())
	tunes, first := os.Getenv("GOGC") == "", true
	afterCollections(func(live int64) {
		endIfExhausted(live)
		if !tunes {
			return
		}
		if first && live < heapSlack && memoryLimit() > 8*hugeHeap && hasHugePages() {
			useHugePages()
		}
		first = false
		debug.SetGCPercent(int(100 + 100*heapSlack/max(live, goFloor)))
	})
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

// useHugePages spares a growing heap most of its page faults. Advice on memory
// lasts only once Go has mapped it, so this has a buffer mapped, never touches it,
// and frees it for the heap to grow into.
func useHugePages() {
	debug.SetGCPercent(-1)
	adviseLarge(unzeroed(hugeHeap), hugeHeap)
	runtime.GC()
}
