package host

import (
	"sync"
	"testing"
)

func TestGoroutinesAreToldApart(t *testing.T) {
	mine, other := goroutine(), make(chan uintptr)
	go func() { other <- goroutine() }()
	if theirs := <-other; mine == 0 || theirs == 0 || theirs == mine || goroutine() != mine {
		t.Errorf("this goroutine is %d and then %d, and another is %d", mine, goroutine(), theirs)
	}
}

// Those who give up may be handed the turn as they do, and must pass it on.
func TestTurnOutlastsThoseWhoGiveUp(t *testing.T) {
	const waiters, rounds = 4, 2000
	var turn Turn
	var group sync.WaitGroup
	ended, count := make(chan struct{}), 0
	close(ended)
	for range waiters {
		group.Go(func() {
			for range rounds {
				if turn.LockUnless(ended) {
					turn.Unlock()
				}
				turn.Lock()
				count++
				turn.Unlock()
			}
		})
	}
	if group.Wait(); count != waiters*rounds || !turn.TryLock() {
		t.Errorf("%d turns were counted, and the state is %d", count, turn.state.Load())
	}
}
