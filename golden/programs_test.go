package golden

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// TestSnapshots shows in review what a change to the compiler does to its output.
func TestSnapshots(t *testing.T) {
	for _, script := range glob(t, "snapshots/*.bqn") {
		got, snapshot := shell{}.run(t, bqnc, "emit", script), strings.TrimSuffix(script, ".bqn")+".go.golden"
		if *update {
			if err := os.WriteFile(snapshot, []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if diff := cmp.Diff(readFile(t, snapshot), got); diff != "" {
			t.Errorf("%s compiles differently; if that is meant, run go test ./golden -run Snapshots -update\n%s", script, diff)
		}
	}
}

func TestBenchmarkOutputs(t *testing.T) {
	needFull(t)
	for _, out := range glob(t, "bench/*/*.out") {
		t.Run(filepath.Base(out), func(t *testing.T) {
			t.Parallel()
			got := shell{}.run(t, bqnc, "run", strings.TrimSuffix(out, ".out")+".bqn")
			if diff := cmp.Diff(readFile(t, out), got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestTargets(t *testing.T) {
	needFull(t)
	sh := shell{dir: t.TempDir()}
	sh.write(t, "all.bqn", `•Show •BQN "•listSys"`) // the evaluator links every system value
	magic := map[string]string{"linux": "\x7fELF", "darwin": "\xcf\xfa\xed\xfe", "windows": "MZ", "wasip1": "\x00asm"}
	for target, output := range map[string]string{"linux/arm64": "all", "darwin/arm64": "all", "windows/amd64": "all.exe", "wasip1/wasm": "all.wasm"} {
		goos, goarch, _ := strings.Cut(target, "/")
		sh.env = []string{"GOOS=" + goos, "GOARCH=" + goarch}
		sh.run(t, bqnc, "build", "all.bqn")
		if !strings.HasPrefix(readFile(t, filepath.Join(sh.dir, output)), magic[goos]) {
			t.Errorf("%s: %s is not an executable for it", target, output)
		}
	}
}
