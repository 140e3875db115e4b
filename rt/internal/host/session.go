// Package host lets Go code and a BQN instance call each other.
//
// An instance runs on one goroutine at a time. A [Session] keeps it so: calls
// into the instance form a stack, and a new one may start only when the stack
// is empty, or when the innermost call has stepped [Session.Outside] to run Go
// code and the newcomer is a callback of that code. Any other caller waits, so
// BQN code never sees a call from elsewhere half done.
package host

import (
	"bytes"
	"runtime"
	"strconv"
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A Session guards one instance.
type Session struct {
	In *core.Instance
	// Report turns what Instance.Run returned into the error that Go code sees.
	Report func(error) error
	// Standalone means that the instance is the program, and not a library of one.
	// All calls into it are then callbacks, from whatever goroutine.
	Standalone bool

	mu      sync.Mutex
	changed sync.Cond
	calls   []int // for each call in progress its goroutine, or 0 until that is needed
	outside bool  // the innermost call is running Go code
}

// Attach returns the session of a new instance, which is not running.
func Attach(in *core.Instance, report func(error) error) *Session {
	s := core.State[Session](in)
	s.In, s.Report, s.changed.L = in, report, &s.mu
	return s
}

// Of returns the session of a running instance. One that has none is a standalone program.
func Of(in *core.Instance, report func(error) error) *Session {
	s := core.State[Session](in)
	if s.In == nil {
		Attach(in, report)
		s.Standalone, s.calls = true, []int{0}
	}
	return s
}

// Run waits for the instance, and calls f in it. The error is Report's.
func (s *Session) Run(f func()) error {
	if err := s.RunRaw(f); err != nil {
		return s.Report(err)
	}
	return nil
}

// RunRaw is Run with the error of Instance.Run.
func (s *Session) RunRaw(f func()) error {
	s.enter()
	defer s.leave()
	return s.In.Run(f)
}

func (s *Session) enter() {
	s.mu.Lock()
	self := 0
	for len(s.calls) > 0 {
		if s.outside && !s.Standalone && self == 0 {
			self = goroutine()
		}
		if s.outside && (s.Standalone || s.calls[len(s.calls)-1] == self) {
			break
		}
		s.changed.Wait()
	}
	s.calls, s.outside = append(s.calls, self), false
	s.mu.Unlock()
}

func (s *Session) leave() {
	s.mu.Lock()
	s.calls = s.calls[:len(s.calls)-1]
	s.outside = len(s.calls) > 0
	s.mu.Unlock()
	s.changed.Broadcast()
}

// Outside calls f, which is Go code, from within the instance. f may call back.
func (s *Session) Outside(f func()) {
	s.mu.Lock()
	depth := len(s.calls)
	if !s.Standalone && s.calls[depth-1] == 0 {
		s.calls[depth-1] = goroutine()
	}
	s.outside = true
	s.mu.Unlock()
	s.changed.Broadcast()
	defer s.resume(depth)
	f()
}

// resume waits until the callbacks above depth have returned.
func (s *Session) resume(depth int) {
	s.mu.Lock()
	for len(s.calls) > depth {
		s.changed.Wait()
	}
	s.outside = false
	s.mu.Unlock()
}

// goroutine returns the caller's number, which only a stack trace gives. That takes
// microseconds, so it is asked for only around calls out to Go.
func goroutine() int {
	var buf [40]byte
	number, _, _ := bytes.Cut(bytes.TrimPrefix(buf[:runtime.Stack(buf[:], false)], []byte("goroutine ")), []byte(" "))
	n, _ := strconv.Atoi(string(number))
	return n
}
