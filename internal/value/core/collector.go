package core

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// The heap may grow between collections by some slack, beyond doubling. A page costs as much to touch for
// the first time as to fill several times, so the slack starts small, and grows with what collecting has cost.
const (
	leastSlack, mostSlack = 8 << 20, 36 << 20
	// slackPerCycle is added for each collection, and slackPerScanned for each byte that it had to scan.
	slackPerCycle, slackPerScanned = 1 << 20, 4
	// goFloor is the least heap that Go collects, at 100 percent.
	goFloor = 4 << 20
	// hugeHeap is how much of the heap is put in huge pages, once it is set to pass hugeFrom. That takes a collection.
	hugeHeap, hugeFrom = 192 << 20, 24 << 20
)

// TuneCollector keeps the collector quiet on small heaps, unless GOGC is set, and makes
// it work harder as memory runs out. Only a program that owns its process calls it.
func TuneCollector() {
	debug.SetMemoryLimit(memoryLimit())
	tunes, slack, small := os.Getenv("GOGC") == "", int64(leastSlack), true
	pace := func(live int64) { debug.SetGCPercent(int(100 + 100*slack/max(live, goFloor))) }
	if tunes {
		pace(0)
	}
	afterCollections(func(live, scanned int64) {
		crowded.Store(isFull(live, memoryLimit(), 0))
		endIfExhausted(live)
		if !tunes {
			return
		}
		slack = min(slack+slackPerCycle+slackPerScanned*scanned, mostSlack)
		if small && 2*live+slack > hugeFrom {
			if small = false; live < mostSlack && memoryLimit() > 8*hugeHeap && hasHugePages() {
				useHugePages()
			}
		}
		pace(live)
	})
}

// afterCollections calls f, each time the collector has run, with the size of the live heap and of its part that has pointers.
func afterCollections(f func(live, scanned int64)) {
	runtime.AddCleanup(new(*int), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(sample)
		f(int64(sample[0].Value.Uint64()), int64(sample[1].Value.Uint64()))
		afterCollections(f)
	}, struct{}{})
}

// endIfExhausted gets in before Go's own fatal error. Only Go code that the program
// calls, and code from the first release of the generator, take memory without a check.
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
