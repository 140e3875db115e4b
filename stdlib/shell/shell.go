// Package shell has •SH, which runs another program. Despite its name no shell
// is involved: the arguments reach the program as they are.
package shell

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"syscall"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// SH makes •SH.
func SH(*core.Instance, *core.File) core.Value { return native.Ambivalent("•SH", run) }

func run(in *core.Instance, w, x core.Value) core.Value {
	stdin, raw := options(w)
	if !x.IsArray() || x.Array().Rank() > 1 || x.Array().Count() == 0 {
		panic(native.Expected("•SH: 𝕩", "a list of strings that starts with the command", x))
	}
	words := make([]string, x.Array().Count())
	for i := range words {
		words[i] = native.String("•SH: each element of 𝕩", x.Array().At(i))
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(words[0], words[1:]...)
	if errors.Is(cmd.Err, exec.ErrDot) { // the user's PATH asks for the working directory
		cmd.Err = nil
	}
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(stdin), &stdout, &stderr
	in.Flush()
	if err := cmd.Run(); cmd.ProcessState == nil {
		panic(core.Errorf("•SH: cannot run %q: %v", words[0], native.Cause(err)))
	}
	status := core.Int(exitStatus(cmd.ProcessState))
	if raw {
		return in.List(status, native.FromBytes(in, stdout.Bytes()), native.FromBytes(in, stderr.Bytes()))
	}
	return in.List(status,
		native.FromUTF8(in, "•SH: the output of "+words[0], stdout.Bytes()),
		native.FromUTF8(in, "•SH: the error output of "+words[0], stderr.Bytes()))
}

func options(w core.Value) (stdin []byte, raw bool) {
	if w.IsNothing() {
		return nil, false
	}
	if !w.IsNamespace() {
		panic(native.Expected("•SH: 𝕨", "a namespace of options", w))
	}
	if name := core.Intern("raw"); w.Variable(name) != nil {
		raw = native.Boolean("•SH: 𝕨.raw", w.Field(name))
	}
	switch name := core.Intern("stdin"); {
	case w.Variable(name) == nil:
		return nil, raw
	case raw:
		return native.RawBytes("•SH: 𝕨.stdin", w.Field(name)), raw
	default:
		return native.AppendUTF8(nil, "•SH: 𝕨.stdin", w.Field(name)), raw
	}
}

// exitStatus is the exit code, or as in a shell 128 more than the signal that ended the process.
func exitStatus(state *os.ProcessState) int {
	if status, ok := state.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal())
	}
	return state.ExitCode()
}
