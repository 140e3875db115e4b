package core

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"sync"
	"syscall"
	"time"
)

// Output is a buffered stream that a program's instance writes: standard output, or an open file.
//
// What is written leaves when a block is full, when a line ends on a terminal, or
// after outputDelay, from a timer. It also leaves if the process is cut short: see [Rescue].
type Output struct {
	// To is the destination. Nil means whatever os.Stdout is at the time. It gets one
	// call at a time, but not always from the same goroutine.
	To io.Writer
	// ErrorsTo is standard error, which is not buffered. Nil means whatever os.Stderr is at the time.
	ErrorsTo io.Writer
	// Buffer is the latest output. Append to it, then call Commit or Instance.Wrote.
	// Only the instance changes it, so the timer may write a part while it grows.
	Buffer []byte
	// Earlier, if not nil, writes what foreign code has buffered for the same stream.
	// The instance calls it before anything of its own can leave.
	Earlier func()

	checked, terminal bool

	mu        sync.Mutex
	committed []byte // the start of Buffer
	sent      int    // how much of that has left
	failure   error  // of a write that the instance has not heard of
	waiting   bool   // the timer is set
}

const (
	outputBlock = 32 << 10
	outputDelay = 50 * time.Millisecond
	// A process's first few additions are written at once. That costs less than setting
	// a timer and catching signals, which a short program so never does.
	directCommits = 32
)

// Commit ends an addition to Buffer, and flushes it if that is due.
func (o *Output) Commit() error {
	if process.commits.Load() < directCommits {
		process.commits.Add(1)
		return o.Flush()
	}
	if !o.checked {
		o.checked, o.terminal = true, isTerminal(o.destination())
	}
	if n := len(o.Buffer); n >= outputBlock || o.terminal && n > 0 && o.Buffer[n-1] == '\n' {
		return o.Flush()
	}
	if o.Earlier != nil {
		o.Earlier()
	}
	o.mu.Lock()
	o.committed = o.Buffer
	if !o.waiting {
		o.sendLater()
	}
	err := o.failure
	o.failure = nil
	o.mu.Unlock()
	return err
}

func (o *Output) sendLater() {
	o.waiting = true
	process.track(o, true)
	time.AfterFunc(outputDelay, func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.send()
		o.waiting = false
		process.track(o, false)
	})
}

// Flush writes all of Buffer. The error may be that of an earlier write by the timer.
func (o *Output) Flush() error {
	if o.Earlier != nil {
		o.Earlier()
	}
	if len(o.Buffer) == 0 {
		return nil
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.committed = o.Buffer
	o.send()
	err := o.failure
	o.Buffer, o.committed, o.sent, o.failure = o.Buffer[:0], nil, 0, nil
	return err
}

// send writes what is committed. The caller holds the lock.
func (o *Output) send() {
	data := o.committed[o.sent:]
	if o.sent = len(o.committed); len(data) == 0 {
		return
	}
	var err error
	if o.To == nil && OwnsProcess() {
		err = writeStandard(os.Stdout, data, o)
	} else {
		_, err = o.destination().Write(data)
	}
	if o.failure == nil {
		o.failure = err
	}
}

func (o *Output) destination() io.Writer {
	if o.To != nil {
		return o.To
	}
	return os.Stdout
}

// isTerminal takes any character device but the null one for a terminal.
func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := f.Stat()
	if err != nil || info.Mode()&fs.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || runtime.GOOS == "windows" || !os.SameFile(info, null) // Windows tells no two devices apart
}

// Wrote ends an addition to in.Out.Buffer. A failure is as for Flush.
func (in *Instance) Wrote() {
	if err := in.Out.Commit(); err != nil {
		in.failToWrite("output", err)
	}
}

// Flush writes pending output. A closed pipe ends the program; any other failure is an error.
func (in *Instance) Flush() {
	if err := in.Out.Flush(); err != nil {
		in.failToWrite("output", err)
	}
}

// WriteError writes to standard error, after pending output, since the two may be one stream.
func (in *Instance) WriteError(data []byte) {
	in.Flush()
	var err error
	switch {
	case in.Out.ErrorsTo != nil:
		_, err = in.Out.ErrorsTo.Write(data)
	case OwnsProcess():
		err = writeStandard(os.Stderr, data, nil)
	default:
		_, err = os.Stderr.Write(data)
	}
	if err != nil {
		in.failToWrite("error", err)
	}
}

func (in *Instance) failToWrite(stream string, err error) {
	if isClosedPipe(runtime.GOOS, err) {
		in.Exit(141) // what a shell reports for SIGPIPE
	}
	cause := err
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		cause = failed.Err
	}
	panic(&Error{Text: "cannot write to standard " + stream + ": " + cause.Error(), Behind: err})
}

// isClosedPipe reports whether a write failed because nobody reads any more.
func isClosedPipe(goos string, err error) bool {
	const brokenPipe, noData, pipeNotConnected = 109, 232, 233 // Windows' error numbers
	errno, _ := errors.AsType[syscall.Errno](err)
	return errno == syscall.EPIPE || goos == "windows" && (errno == brokenPipe || errno == noData || errno == pipeNotConnected)
}
