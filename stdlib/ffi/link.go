package ffi

import "github.com/bqnc/bqnc/internal/value/core"

// A link is an instance's dealings with C.
type link struct {
	in      *core.Instance
	handles map[uint64]core.Value // the arrays and objects that C has, held
	calls   int                   // in progress, which is more than one if C has called back

	// The instance's output is flushed before C runs, so whatever C has buffered is always the older.
	mayHaveOutput bool
}

// callbackCost is counted as stack when C calls back. It is enough that C's own stack, which is smaller, outlasts the count.
const callbackCost = 1 << 20

func linkOf(in *core.Instance) *link {
	l := core.State[link](in)
	if l.in == nil {
		l.in, l.handles = in, make(map[uint64]core.Value)
		flush := prepareProcess()
		in.Out.Earlier = func() {
			if l.mayHaveOutput {
				l.mayHaveOutput = false
				l.onThread(flush)
			}
		}
		in.OnExit(in.Out.Earlier)
	}
	return l
}

// run calls f, which calls C. An error that C raises through bqnffi.h passes over C's frames, as longjmp would.
func (l *link) run(f func()) {
	l.yieldOutput()
	l.onThread(f)
}

// guard returns invoke with what a call of C needs around it. Signal handlers are checked
// after the first call, and then ever more seldom.
func (l *link) guard(invoke func(frame []byte)) func(frame []byte) {
	var latest []byte
	calls := 0
	call := func() { // made once, so that a call allocates nothing
		invoke(latest)
		if calls++; calls&(calls-1) == 0 {
			checkHandlers()
		}
	}
	return func(frame []byte) {
		latest = frame
		l.run(call)
	}
}

func (l *link) yieldOutput() {
	if len(l.in.Out.Buffer) > 0 {
		l.in.Flush()
	}
	l.mayHaveOutput = true
}

// onThread calls f on the instance's thread, where code that C has called back already is.
func (l *link) onThread(f func()) {
	l.calls++
	defer func() { l.calls-- }()
	switch {
	case l.calls > 1:
		l.answering(f)
	case isExported():
		l.in.OnThread(func() { l.answering(f) })
	default:
		l.in.OnThread(f)
	}
}
