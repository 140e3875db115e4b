package golden

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// BenchmarkOverhead measures what bqnc costs a one-line script, with Go's cache warm.
func BenchmarkOverhead(b *testing.B) {
	sh := shell{dir: b.TempDir()}
	binary := filepath.Join(sh.dir, "line.exe")
	build := func(b *testing.B) {
		// A new number each time defeats both caches.
		sh.write(b, "line.bqn", fmt.Sprintf("•Show +´↕%d|%d", 1000, time.Now().UnixMicro()))
		sh.run(b, bqnc, "build", "-o", binary, "line.bqn")
	}
	build(b)
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			build(b)
		}
		info, err := os.Stat(binary)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(info.Size())/1e6, "MB")
	})
	for _, c := range []struct {
		name string
		argv []string
	}{
		{"start", []string{binary}},
		{"start CBQN", []string{"bqn", "line.bqn"}},
		{"unchanged run", []string{bqnc, "run", "line.bqn"}},
		{"evaluate", []string{bqnc, "line.bqn"}},
		{"check", []string{bqnc, "check", "line.bqn"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			if _, err := exec.LookPath(c.argv[0]); err != nil {
				b.Skip(err)
			}
			for b.Loop() {
				sh.run(b, c.argv...)
			}
		})
	}
}

// BenchmarkBuild times fresh builds of the program that BQNC_BENCH_SCRIPT names,
// with all of its folder embedded.
func BenchmarkBuild(b *testing.B) {
	script := os.Getenv("BQNC_BENCH_SCRIPT")
	if script == "" {
		b.Skip("BQNC_BENCH_SCRIPT is not set")
	}
	sh := shell{dir: b.TempDir()}
	if err := os.CopyFS(sh.dir, os.DirFS(filepath.Dir(script))); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		sh.write(b, "stamp.txt", time.Now().String())
		sh.run(b, bqnc, "build", "-embed", ".", "-o", "program.exe", filepath.Base(script))
	}
}
