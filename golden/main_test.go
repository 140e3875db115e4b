package golden

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var (
	caseDir   = flag.String("cases", "cases", "the folder of case files to run")
	full      = flag.Bool("full", false, "add the slow configurations")
	unsampled = flag.Bool("unsampled", false, "run every case in the configurations that take a sample")
	update    = flag.Bool("update", false, "rewrite the snapshots")
)

// bqnc is the path of the command under test.
var bqnc string

func TestMain(m *testing.M) {
	if err := withCommand(func() { m.Run() }); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// withCommand builds bqnc, gives it a cache of its own, and calls tests.
func withCommand(tests func()) error {
	dir, err := os.MkdirTemp("", "bqnc-golden")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	bin := filepath.Join(dir, "bin") + string(filepath.Separator)
	build := exec.Command("go", "build", "-trimpath", "-o", bin, "../cmd/bqnc")
	build.Env = append(os.Environ(), "CGO_ENABLED=0") // as in a release, and as programs are built
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building bqnc: %w\n%s", err, out)
	}
	if bqnc, err = exec.LookPath(bin + "bqnc"); err != nil {
		return err
	}
	os.Setenv("BQNC_CACHE", dir)
	os.Setenv("PATH", filepath.Dir(bqnc)+string(filepath.ListSeparator)+os.Getenv("PATH"))
	tests()
	return nil
}

// A shell runs commands in one folder, with some variables added to the environment.
type shell struct {
	dir   string
	env   []string
	stdin string
}

// try runs a command and returns what it printed.
func (s shell) try(tb testing.TB, argv ...string) (stdout, stderr string, err error) {
	ctx, cancel := context.WithTimeout(tb.Context(), 5*time.Minute)
	defer cancel()
	var out, complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
	cmd.Dir = s.dir
	cmd.Env = append(cmd.Environ(), s.env...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(s.stdin), &out, &complaints
	err = cmd.Run()
	return out.String(), complaints.String(), err
}

// run is try for a command that must succeed.
func (s shell) run(tb testing.TB, argv ...string) string {
	tb.Helper()
	stdout, stderr, err := s.try(tb, argv...)
	if err != nil {
		tb.Fatalf("%s: %v\n%s%s", strings.Join(argv, " "), err, stdout, stderr)
	}
	return stdout
}

// write makes a file in the shell's folder.
func (s shell) write(tb testing.TB, name, text string) {
	tb.Helper()
	path := filepath.Join(s.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		tb.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		tb.Fatal(err)
	}
}

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func glob(tb testing.TB, patterns ...string) (paths []string) {
	tb.Helper()
	for _, pattern := range patterns {
		found, _ := filepath.Glob(pattern)
		paths = append(paths, found...)
	}
	if len(paths) == 0 {
		tb.Fatalf("no file matches %q", patterns)
	}
	return paths
}

func needFull(t *testing.T) {
	if !*full {
		t.Skip("needs -full")
	}
}
