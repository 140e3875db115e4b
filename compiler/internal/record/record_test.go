package record

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func TestListsOnlyFilesOlderThanTheRun(t *testing.T) {
	dir := t.TempDir()
	list := filepath.Join(dir, "list")
	t.Setenv(Variable, list)
	w := Open()
	if os.Getenv(Variable) != "" {
		t.Error("a child process would see the list")
	}
	evaluate := func(name string, age time.Duration, want ...string) {
		t.Helper()
		path, modified := filepath.Join(dir, name), time.Now().Add(-age)
		if err := os.WriteFile(path, nil, 0o666); err != nil {
			t.Fatal(err)
		}
		if err := os.Chtimes(path, modified, modified); err != nil {
			t.Fatal(err)
		}
		w.Evaluated(path)
		var got []string
		for _, path := range Read(list) {
			got = append(got, filepath.Base(path))
		}
		if !slices.Equal(got, want) {
			t.Errorf("after %s the list is %q, want %q", name, got, want)
		}
	}
	evaluate("a", time.Hour, "a")
	evaluate("b c", time.Hour, "a", "b c")
	evaluate("a", time.Hour, "a", "b c")
	evaluate("written", 0, "a", "b c")
	evaluate("a", 0, "b c")
}
