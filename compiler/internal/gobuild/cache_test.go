package gobuild

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func testCache(t *testing.T) cache {
	c := cache(t.TempDir())
	must(t, c.prepare())
	return c
}

func names(dir string) (list []string) {
	for _, info := range newestFirst(dir) {
		list = append(list, info.Name())
	}
	slices.Sort(list)
	return list
}

func TestTrim(t *testing.T) {
	c := testCache(t)
	add := func(path string, age time.Duration) {
		must(t, os.WriteFile(path, make([]byte, 100), 0o600))
		must(t, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
	}
	for name, age := range map[string]time.Duration{"a": 0, "b": time.Hour, "c": 2 * time.Hour, "d": 40 * day} {
		add(c.program(name), age)
		add(c.program(name)+sumSuffix, age)
	}
	add(filepath.Join(c.area(workArea), "abandoned"), 2*day)
	add(filepath.Join(c.area(workArea), "running"), time.Minute)

	for _, step := range []struct {
		budget int64
		want   string
	}{{1000, "a a.sum b b.sum c c.sum"}, {250, "a a.sum b b.sum"}, {0, "a a.sum"}} {
		c.trim(step.budget)
		if got := strings.Join(names(c.area(programArea)), " "); got != step.want {
			t.Errorf("a budget of %d leaves %s, want %s", step.budget, got, step.want)
		}
	}
	if got := names(c.area(workArea)); !slices.Equal(got, []string{"running"}) {
		t.Errorf("the work area has %v", got)
	}
}

func TestUnpackRepairs(t *testing.T) {
	c := testCache(t)
	root, err := c.unpack()
	must(t, err)
	goMod, stray := filepath.Join(root, "go.mod"), filepath.Join(root, "rt", "stray.go")
	must(t, os.Remove(goMod))
	must(t, os.Mkdir(goMod, 0o500))
	must(t, os.WriteFile(stray, nil, 0o600))

	_, err = c.unpack()
	must(t, err)
	if text, _ := os.ReadFile(goMod); !strings.Contains(string(text), "module "+Module+"\n\ngo "+leastGo+"\n") {
		t.Errorf("go.mod does not agree with Module and leastGo:\n%s", text)
	}
	if tests, _ := filepath.Glob(filepath.Join(root, "*", "*", "*_test.go")); tests != nil {
		t.Errorf("tests were unpacked: %v", tests)
	}
	if _, err := os.Stat(stray); err == nil {
		t.Error("a stray file is still there")
	}
}

func TestIdentity(t *testing.T) {
	t.Setenv("BQNC_CACHE", t.TempDir())
	seen := map[string]bool{}
	for _, change := range [][2]string{{"BQNC_TAGS", ""}, {"BQNC_TAGS", "bqnpoison"}, {"GOOS", "freebsd"}, {"GOEXPERIMENT", "fieldtrack"}} {
		t.Setenv(change[0], change[1])
		toolchain, err := Find(t.Context(), false)
		must(t, err)
		if seen[toolchain.identity()] {
			t.Errorf("%s=%s does not change the key", change[0], change[1])
		}
		seen[toolchain.identity()] = true
	}
}
