package host

import (
	"slices"
	"sync"
	"sync/atomic"
)

// A Turn is a lock that is given in order of arrival, and that one can stop waiting for.
type Turn struct {
	state atomic.Int32
	mu    sync.Mutex
	queue []chan struct{} // each is closed when its turn comes
}

const (
	free = iota
	taken
	wanted // taken, and the queue may not be empty
)

// TryLock takes the turn if it is free.
func (t *Turn) TryLock() bool { return t.state.Load() == free && t.state.CompareAndSwap(free, taken) }

// Lock waits for the turn.
func (t *Turn) Lock() { t.LockUnless(nil) }

// LockUnless waits for the turn, and reports false if done is closed first.
func (t *Turn) LockUnless(done <-chan struct{}) bool { return t.TryLock() || t.wait(done) }

func (t *Turn) wait(done <-chan struct{}) bool {
	t.mu.Lock()
	for t.state.Load() != wanted && !t.state.CompareAndSwap(taken, wanted) {
		if t.TryLock() {
			t.mu.Unlock()
			return true
		}
	}
	mine := make(chan struct{})
	t.queue = append(t.queue, mine)
	t.mu.Unlock()
	select {
	case <-mine:
		return true
	case <-done:
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if i := slices.Index(t.queue, mine); i >= 0 {
		t.queue = slices.Delete(t.queue, i, i+1)
	} else {
		t.passOn()
	}
	return false
}

// Unlock ends the turn.
func (t *Turn) Unlock() {
	if !t.state.CompareAndSwap(taken, free) {
		t.mu.Lock()
		t.passOn()
		t.mu.Unlock()
	}
}

func (t *Turn) passOn() {
	if len(t.queue) == 0 {
		t.state.Store(free)
		return
	}
	close(t.queue[0])
	t.queue = t.queue[1:]
}
