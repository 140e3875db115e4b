package core

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

type writerFunc func([]byte) error

func (f writerFunc) Write(data []byte) (int, error) { return len(data), f(data) }

func write(in *Instance, text string) {
	in.Out.Buffer = append(in.Out.Buffer, text...)
	in.Wrote()
}

func TestOutputLeavesWithoutAFlush(t *testing.T) {
	arrived := make(chan string, 1000)
	in := NewInstance()
	in.Out.To = writerFunc(func(data []byte) error {
		arrived <- string(data)
		return nil
	})
	for _, piece := range []string{"a", "b"} {
		for range 2 * directCommits {
			write(in, piece)
		}
		want, got := strings.Repeat(piece, 2*directCommits), ""
		for len(got) < len(want) {
			got += <-arrived
		}
		if got != want {
			t.Errorf("got %q", got)
		}
	}
	if in.Flush(); len(arrived) > 0 {
		t.Errorf("%q was written again", <-arrived)
	}
}

func TestFailureOfTheTimersWriteIsReported(t *testing.T) {
	broken, failed := errors.New("disk on fire"), make(chan bool, 1)
	in := NewInstance()
	in.Out.To = writerFunc(func(data []byte) error {
		if !strings.HasSuffix(string(data), "last") {
			return nil
		}
		failed <- true
		return broken
	})
	for range directCommits {
		write(in, ".")
	}
	write(in, "last")
	<-failed
	if err := in.Try(in.Flush); err == nil || err.Behind != broken || err.Error() != "cannot write to standard output: disk on fire" {
		t.Errorf("got %v", err)
	}
}

func TestOutputFollowsStdout(t *testing.T) {
	in := NewInstance()
	f, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	stdout, stderr := os.Stdout, os.Stderr
	os.Stdout, os.Stderr = f, f
	err = in.Run(func() {
		write(in, "out ")
		in.WriteError([]byte("error"))
	})
	os.Stdout, os.Stderr = stdout, stderr
	if got, _ := os.ReadFile(f.Name()); string(got) != "out error" || err != nil {
		t.Errorf("got %q and %v", got, err)
	}
}

func TestClosedPipe(t *testing.T) {
	for _, c := range []struct {
		goos  string
		errno syscall.Errno
		want  bool
	}{
		{"linux", syscall.EPIPE, true}, {"linux", 109, false}, {"linux", syscall.ENOSPC, false},
		{"windows", 109, true}, {"windows", 232, true}, {"windows", 112, false},
	} {
		if got := isClosedPipe(c.goos, &fs.PathError{Op: "write", Err: c.errno}); got != c.want {
			t.Errorf("%s, error %d: got %v", c.goos, c.errno, got)
		}
	}
}
