package kernel

import (
	"sync/atomic"
	"testing"
	"time"
)

func TestParallelRunsEachTaskOnce(t *testing.T) {
	for _, pause := range []time.Duration{0, 2 * patience} {
		for tasks := range 20 {
			runs := make([]atomic.Int32, tasks)
			Parallel(3, tasks, func(worker, task int) {
				time.Sleep(pause * time.Duration(worker))
				time.Sleep(pause / 2)
				runs[task].Add(1)
			})
			for task := range runs {
				if n := runs[task].Load(); n != 1 {
					t.Fatalf("task %d of %d ran %d times", task, tasks, n)
				}
			}
		}
	}
}
