package core

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
)

// Output is a buffered stream: by line on a terminal, and by block otherwise.
type Output struct {
	File *os.File
	// Buffer is what has not been written. Append to it, then call Wrote.
	Buffer []byte
	// Earlier, if not nil, writes what foreign code has buffered for the same stream. Flush calls it first.
	Earlier func()

	checked, terminal bool
}

const outputBlock = 32 << 10

// Wrote ends an addition to in.Out.Buffer, and flushes it if that is due.
func (in *Instance) Wrote() {
	o := &in.Out
	if !o.checked {
		o.checked, o.terminal = true, isTerminal(o.File)
	}
	if n := len(o.Buffer); n >= outputBlock || o.terminal && n > 0 && o.Buffer[n-1] == '\n' {
		in.Flush()
	}
}

// isTerminal takes any character device but the null one for a terminal.
func isTerminal(f *os.File) bool {
	info, err := f.Stat()
	if err != nil || info.Mode()&fs.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || runtime.GOOS == "windows" || !os.SameFile(info, null) // Windows tells no two devices apart
}

// Flush writes pending output. A closed pipe ends the program; any other failure is an error.
func (in *Instance) Flush() {
	o := &in.Out
	if o.Earlier != nil {
		o.Earlier()
	}
	if len(o.Buffer) == 0 {
		return
	}
	_, err := o.File.Write(o.Buffer)
	o.Buffer = o.Buffer[:0]
	if errors.Is(err, syscall.EPIPE) {
		in.Exit(141)
	} else if err != nil {
		panic(Errorf("cannot write to standard output: %v", errors.Unwrap(err)))
	}
}
