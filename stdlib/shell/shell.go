// Package shell has •SH, which runs another program. Despite its name no shell
// is involved: the arguments reach the program as they are.
package shell

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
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
	cmd := exec.Command(words[0], words[1:]...)
	if errors.Is(cmd.Err, exec.ErrDot) { // the user's PATH asks for the working directory
		cmd.Err = nil
	}
	cmd.Stdin = bytes.NewReader(stdin)
	in.Flush()
	stdout, stderr := collect(in, cmd)
	status := core.Int(exitStatus(cmd.ProcessState))
	if raw {
		return in.List(status, native.FromBytes(in, stdout), native.FromBytes(in, stderr))
	}
	return in.List(status,
		native.FromUTF8(in, "•SH: the output of "+words[0], stdout),
		native.FromUTF8(in, "•SH: the error output of "+words[0], stderr))
}

// A piece is some of what a command wrote to one of its two outputs.
type piece struct {
	to   *[]byte
	data []byte
}

// A relay hands what is written to the instance's goroutine, which alone can count its memory.
type relay struct {
	to        *[]byte
	pieces    chan<- piece
	abandoned <-chan struct{}
}

func (r relay) Write(data []byte) (int, error) {
	select {
	case r.pieces <- piece{r.to, bytes.Clone(data)}:
		return len(data), nil
	case <-r.abandoned:
		return 0, io.ErrClosedPipe
	}
}

// collect runs cmd and returns its outputs. It kills cmd if they do not fit in memory, or the call is cancelled.
func collect(in *core.Instance, cmd *exec.Cmd) (stdout, stderr []byte) {
	pieces, abandoned, ended := make(chan piece), make(chan struct{}), make(chan struct{})
	cmd.Stdout, cmd.Stderr = relay{&stdout, pieces, abandoned}, relay{&stderr, pieces, abandoned}
	if err := cmd.Start(); err != nil {
		panic(core.Errorf("•SH: cannot run %q: %v", cmd.Args[0], native.Cause(err)))
	}
	defer close(abandoned)
	defer cmd.Process.Kill() // which does nothing once it has ended
	var err error
	go func() {
		err = cmd.Wait()
		close(ended)
	}()
	for {
		select {
		case p := <-pieces:
			if len(*p.to)+len(p.data) > cap(*p.to) {
				room := len(*p.to) + len(p.data)
				in.Reserve(2 * room)
				*p.to = slices.Grow(*p.to, room)
			}
			*p.to = append(*p.to, p.data...)
		case <-in.Done():
			in.Poll()
		case <-ended:
			if cmd.ProcessState == nil {
				panic(core.Errorf("•SH: cannot wait for %q: %v", cmd.Args[0], native.Cause(err)))
			}
			return stdout, stderr
		}
	}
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
