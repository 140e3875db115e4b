package golden

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestScripts runs scripts/*.txtar. In them $ROOT is the checkout, and these commands are added:
//
//	status N COMMAND...   run a command that must exit with status N
//	workspace             make the folder a Go module that uses the checkout
//	damage DIR            spoil every file below DIR, keeping its size
//	await GLOB            wait until some file matches
//	count N GLOB          check how many files match
//	unquote-to FILE TEXT  write a Go string literal's content to a file whose name is one too
func TestScripts(t *testing.T) {
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	goVariables := []string{"GOCACHE", "GOMODCACHE", "GOPROXY", "GOTOOLCHAIN"}
	values := strings.Split(shell{}.run(t, append([]string{"go", "env"}, goVariables...)...), "\n")
	testscript.Run(t, testscript.Params{
		Dir:                 "scripts",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			for i, name := range goVariables {
				env.Setenv(name, values[i])
			}
			env.Setenv("ROOT", root)
			env.Setenv("BIN", filepath.Dir(bqnc))
			env.Setenv("BQNC_CACHE", os.Getenv("BQNC_CACHE"))
			env.Setenv("GOFLAGS", "-trimpath") // as bqnc builds, so that compiled packages are shared
			env.Setenv("CGO_ENABLED", "0")
			return nil
		},
		Condition: func(name string) (bool, error) {
			switch name {
			case "full":
				return *full, nil
			case "root":
				return os.Geteuid() == 0, nil
			}
			return false, fmt.Errorf("unknown condition %q", name)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status, "workspace": workspace, "damage": damage, "await": await, "count": count, "unquote-to": unquoteTo,
		},
	})
}

func status(ts *testscript.TestScript, _ bool, args []string) {
	if err := ts.Exec(args[1], args[2:]...); err == nil || err.Error() != "exit status "+args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

func workspace(ts *testscript.TestScript, _ bool, _ []string) {
	ts.Check(os.WriteFile(ts.MkAbs("go.mod"), []byte("module example.com/user\n\ngo 1.26.0\n"), 0o666))
	ts.Check(os.WriteFile(ts.MkAbs("go.work"), fmt.Appendf(nil, "go 1.26.0\n\nuse .\nuse %q\n", ts.Getenv("ROOT")), 0o666))
}

func damage(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(filepath.WalkDir(ts.MkAbs(args[0]), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data := []byte(ts.ReadFile(path))
		copy(data[len(data)/2:], "\x00damaged")
		return os.WriteFile(path, data, 0o600)
	}))
}

func matches(ts *testscript.TestScript, pattern string) []string {
	paths, err := filepath.Glob(ts.MkAbs(pattern))
	ts.Check(err)
	return paths
}

func await(ts *testscript.TestScript, _ bool, args []string) {
	for start := time.Now(); len(matches(ts, args[0])) == 0; time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > 5*time.Minute {
			ts.Fatalf("no file came to match %s", args[0])
		}
	}
}

func count(ts *testscript.TestScript, _ bool, args []string) {
	if paths := matches(ts, args[1]); strconv.Itoa(len(paths)) != args[0] {
		ts.Fatalf("%s matches %q, want %s files", args[1], paths, args[0])
	}
}

func unquoteTo(ts *testscript.TestScript, _ bool, args []string) {
	name, err := strconv.Unquote(args[0])
	ts.Check(err)
	text, err := strconv.Unquote(args[1])
	ts.Check(err)
	ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(name)), 0o777))
	ts.Check(os.WriteFile(ts.MkAbs(name), []byte(text), 0o666))
}
