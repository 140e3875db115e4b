package core

import (
	"math"
	"testing"
)

func TestCgroupLimit(t *testing.T) {
	files := map[string]string{
		"/sys/fs/cgroup/outer/memory.max":                 "5000\n",
		"/sys/fs/cgroup/outer/inner/memory.max":           "max\n",
		"/sys/fs/cgroup/outer/tight/memory.max":           "4000\n",
		"/sys/fs/cgroup/memory/old/memory.limit_in_bytes": "3000\n",
	}
	for groups, want := range map[string]uint64{
		"0::/outer/inner\n":                    5000,
		"0::/outer/tight\n":                    4000,
		"5:cpu:/outer\n4:memory:/old/hidden\n": 3000,
		"0::/\n":                               math.MaxUint64,
		"":                                     math.MaxUint64,
	} {
		files["/proc/self/cgroup"] = groups
		if got := cgroupLimit(func(name string) string { return files[name] }); got != want {
			t.Errorf("%q: got %d, want %d", groups, got, want)
		}
	}
}
