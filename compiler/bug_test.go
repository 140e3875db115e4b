package compiler

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestPanicIsReportedAsABug(t *testing.T) {
	script := filepath.Join(t.TempDir(), "a.bqn")
	if err := os.WriteFile(script, []byte("1"), 0o666); err != nil {
		t.Fatal(err)
	}
	_, err := EmitGo(t.Context(), script, Options{Progress: func(step string) {
		if step == "optimising" {
			panic("broken pass")
		}
	}})
	for _, want := range []string{"broken pass", "bug_test.go:", "a bug in bqnc"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
