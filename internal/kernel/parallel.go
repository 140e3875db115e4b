package kernel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// Workers returns how many goroutines should share n units of work, when each
// needs at least grain units to repay waking it.
func Workers(n, grain int) int {
	if n < 2*grain {
		return 1
	}
	return min(runtime.GOMAXPROCS(0), n/grain)
}

const (
	// worthSharing is the least work that repays waking a thread, and moving data between two caches.
	worthSharing = 400 * time.Microsecond
	// patience is how long the caller keeps its thread for tasks that others are finishing.
	// To sleep and be woken costs about as much, and may move it away from its cache.
	patience = 200 * time.Microsecond
)

// Parallel calls do(worker, task) for each task below tasks, on up to workers
// goroutines, and waits for them. The caller is worker 0. Tasks are claimed one
// at a time, so a worker that wakes late delays nobody. do must not panic.
func Parallel(workers, tasks int, do func(worker, task int)) {
	first := 0
	if workers > 1 && tasks >= 3*workers && !AlwaysShare { // one task can be spared, to time it
		start := time.Now()
		do(0, 0)
		if first = 1; time.Since(start)*time.Duration(tasks-1) < worthSharing {
			workers = 1
		}
	}
	if workers <= 1 || tasks <= 1 {
		for task := first; task < tasks; task++ {
			do(0, task)
		}
		return
	}
	var next, left atomic.Int64
	next.Store(int64(first))
	left.Store(int64(tasks - first))
	finished := make(chan struct{})
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			if do(worker, task); left.Add(-1) == 0 {
				close(finished)
			}
		}
	}
	for worker := 1; worker < min(workers, tasks); worker++ {
		go work(worker)
	}
	work(0)
	for start := time.Now(); left.Load() > 0; {
		if time.Since(start) > patience {
			<-finished
		}
	}
}

// AlwaysShare makes Parallel use its workers however quick the tasks are. Only tests set it.
var AlwaysShare bool
