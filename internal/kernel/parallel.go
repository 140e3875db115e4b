package kernel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many goroutines should share n units of work, when each
// needs at least grain units to repay waking it.
func Workers(n, grain int) int {
	if n < 2*grain {
		return 1
	}
	return min(runtime.GOMAXPROCS(0), n/grain)
}

// Parallel calls do(worker, task) for each task below tasks, on up to workers
// goroutines, and waits for them. The caller is worker 0. Tasks are claimed one
// at a time, so a worker that wakes late delays nobody. do must not panic.
func Parallel(workers, tasks int, do func(worker, task int)) {
	if workers <= 1 || tasks <= 1 {
		for task := range tasks {
			do(0, task)
		}
		return
	}
	var next atomic.Int64
	var left sync.WaitGroup
	left.Add(tasks)
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(worker, task)
			left.Done()
		}
	}
	for worker := 1; worker < min(workers, tasks); worker++ {
		go work(worker)
	}
	work(0)
	left.Wait()
}
