package stdlib_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/compiler/eval"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/internal/value/format"
	"github.com/bqnc/bqnc/stdlib/ffi"
)

// programVariable makes the test binary a BQN program, for tests that need a process.
const programVariable = "STDLIB_TEST_PROGRAM"

func TestMain(m *testing.M) {
	if program := os.Getenv(programVariable); program != "" {
		core.OwnProcess()
		in := core.NewInstance()
		eval.UseFFI(in, ffi.FFI)
		os.Exit(in.Finish(in.Run(func() { eval.NewSession(in).Eval("program", program) })))
	}
	os.Exit(m.Run())
}

// A session evaluates lines in a new working directory, and keeps their variables.
type session struct {
	*testing.T
	in   *core.Instance
	bqn  *eval.Session
	root string
}

func newSession(t *testing.T, embedded map[string]string) session {
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(root)
	in := new(core.Instance)
	in.Init(&core.Program{Files: embedded}, core.WithSeparator(root))
	eval.UseFFI(in, ffi.FFI)
	return session{t, in, eval.NewSession(in), root}
}

// show returns the picture of a line's value, or "! " and its error.
func (s session) show(line string) (text string) {
	if err := s.in.Run(func() { text, _ = format.Fmt(s.in, s.bqn.Eval("test", line)).Text() }); err != nil {
		return fmt.Sprint("! ", err)
	}
	return text
}

// check runs lines like those of the documentation. A comment is the line's
// picture, or ! and part of its error. A line with none must succeed.
func (s session) check(lines string) {
	s.Helper()
	for line := range strings.Lines(strings.TrimSpace(lines)) {
		code, want, _ := strings.Cut(strings.TrimSpace(line), " # ")
		got := s.show(code)
		part, wantError := strings.CutPrefix(want, "! ")
		message, _, _ := strings.Cut(got, "\n")
		if strings.HasPrefix(got, "! ") != wantError || wantError && !strings.Contains(message, part) || !wantError && want != "" && got != want {
			s.Errorf("%s\ngot  %s\nwant %s", code, got, want)
		}
	}
}
