package core

import (
	"runtime/debug"
	"strings"
	"testing"
)

func limitMemory(t *testing.T, bytes int64) {
	old := debug.SetMemoryLimit(bytes)
	t.Cleanup(func() { debug.SetMemoryLimit(old) })
}

func TestLimitCountsOnlyLiveArrays(t *testing.T) {
	limitMemory(t, 128<<20)
	in := NewInstance()
	for range 20 {
		in.New(I8, 32<<20) // left to the collector
	}
	var kept []*Array
	err := in.Try(func() {
		for range 20 {
			kept = append(kept, in.New(I8, 32<<20))
		}
	})
	if err == nil || !strings.HasPrefix(err.Error(), "out of memory") || len(kept) != 3 {
		t.Errorf("got %v after %d arrays", err, len(kept))
	}
}

func TestStackHasWhatTheHeapLeaves(t *testing.T) {
	limitMemory(t, 256<<20)
	in := NewInstance()
	in.Enter(1000)
	before := in.StackLeft()
	large := in.New(I8, 160<<20)
	during := in.StackLeft()
	in.DropArray(large)
	in.EmptyFreeLists()
	debug.FreeOSMemory()
	in.Reserve(checkInterval)
	if during >= before || in.StackLeft() != before {
		t.Errorf("the stack had %d bytes left, then %d, then %d", before, during, in.StackLeft())
	}
	if err := in.Try(func() { in.Enter(before + 1) }); err != ErrStackOverflow || in.StackLeft() != before {
		t.Errorf("got %v, with %d bytes left", err, in.StackLeft())
	}
}
