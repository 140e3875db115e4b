package core

import (
	"math"
	"os"
	"path/filepath"
	"strings"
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

// Under Kubernetes each controller has a line with a long path, and memory's may be the last.
func TestLongListOfCgroups(t *testing.T) {
	pod := "/kubepods.slice/" + strings.Repeat("0123456789abcdef", 14)
	groups := filepath.Join(t.TempDir(), "cgroup")
	if err := os.WriteFile(groups, []byte(strings.Repeat("5:cpu:"+pod+"\n", 40)+"1:memory:"+pod+"\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	got := cgroupLimit(func(name string) string {
		return map[string]string{
			"/proc/self/cgroup": kernelFile(groups),
			"/sys/fs/cgroup/memory" + pod + "/memory.limit_in_bytes": "7000\n",
		}[name]
	})
	if got != 7000 {
		t.Errorf("got %d", got)
	}
}
