// Package host lets Go code and a BQN instance call each other.
//
// An instance runs on one goroutine at a time. A [Session] keeps it so: calls
// into the instance form a stack, and a new one may start only when the stack
// is empty, or when the innermost call has stepped [Session.Outside] to run Go
// code and the newcomer is a callback of that code. Any other caller waits, so
// BQN code never sees a call from elsewhere half done.
//
// In a library a callback is a call from the goroutine that stepped outside, which keeps
// the turn meanwhile. In a standalone program every call is one, so stepping outside gives the turn up.
package host

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/value/core"
)

// ErrClosed is the cause of the error from an instance that has been closed.
var ErrClosed = errors.New("the BQN instance is closed")

// A Session guards one instance. All but the turn itself belongs to whoever has the turn.
type Session struct {
	_ Gap
	// In is nil once the session is closed.
	In *core.Instance
	// Report turns what Instance.Run returned into the error that Go code sees.
	Report func(error) error
	// Standalone means that the instance is the program, and not a library of one.
	Standalone bool

	turn     Turn
	outside  atomic.Uintptr // in a library, the goroutine that has stepped outside, or 0
	depth    int            // the calls in progress
	returned sync.Cond      // in a standalone program, a callback has ended
	watch    *watch         // of the innermost call that has a context
	_        Gap
}

// A Gap on each side keeps what one processor writes off the cache lines that another reads.
type Gap [128]byte

// Attach returns the session of a new guest, which is not running.
func Attach(in *core.Instance, report func(error) error) *Session {
	s := core.State[Session](in)
	s.In, s.Report, s.returned.L = in, report, &s.turn
	return s
}

// Of returns the session of a running instance. One that has none is a standalone program.
func Of(in *core.Instance, report func(error) error) *Session {
	s := core.State[Session](in)
	if s.In == nil {
		Attach(in, report)
		s.Standalone, s.depth = true, 1
		s.turn.Lock()
	}
	return s
}

// Enter waits for the instance, and reports false if done is closed first. Leave follows a true.
func (s *Session) Enter(done <-chan struct{}) bool {
	return s.Reenter() || s.turn.LockUnless(done) && s.begin()
}

// TryEnter is Enter if no call is in progress.
func (s *Session) TryEnter() bool { return s.turn.TryLock() && s.begin() }

// Reenter is Enter if the caller is a callback of a library.
func (s *Session) Reenter() bool {
	if waiting := s.outside.Load(); waiting == 0 || waiting != goroutine() {
		return false
	}
	s.outside.Store(0)
	s.depth++
	return true
}

func (s *Session) begin() bool {
	if s.depth++; s.depth == 1 && s.In != nil {
		s.In.BeginCall()
	}
	return true
}

// Leave ends what Enter began.
func (s *Session) Leave() {
	s.depth--
	switch {
	case s.depth == 0:
		s.turn.Unlock()
	case s.Standalone:
		s.returned.Broadcast()
		s.turn.Unlock()
	default:
		s.outside.Store(goroutine())
	}
}

// Run waits for the instance, and calls f in it. The error is Report's.
func (s *Session) Run(f func()) error { return s.RunContext(context.Background(), f) }

// RunContext is Run that stops when ctx ends.
func (s *Session) RunContext(ctx context.Context, f func()) error {
	if !s.Enter(ctx.Done()) {
		return s.Report(Ended(ctx))
	}
	defer s.Leave()
	return s.RunEntered(ctx, f)
}

// RunEntered is RunContext between Enter and Leave.
func (s *Session) RunEntered(ctx context.Context, f func()) (err error) {
	switch {
	case s.In == nil:
		err = ErrClosed
	case ctx == context.Background():
		err = s.run(f)
	default:
		err = s.runWatched(ctx, f)
	}
	if err != nil {
		return s.Report(err)
	}
	return nil
}

// RunRaw is Run with the error of Instance.Run.
func (s *Session) RunRaw(f func()) error {
	s.Enter(nil)
	defer s.Leave()
	if s.In == nil {
		return ErrClosed
	}
	return s.run(f)
}

// maxTraced is the depth of callbacks past which an error has no place. Finding one reads the
// whole stack, and runaway recursion through Go would do that at every level.
const maxTraced = 100

func (s *Session) run(f func()) error {
	if s.depth <= maxTraced {
		return s.In.Run(f)
	}
	var cause *core.Error
	if err := s.In.Run(func() { cause = s.In.Try(f) }); cause == nil {
		return err
	}
	return &core.Failure{Cause: cause}
}

// Outside calls f, which is Go code, from within the instance. f may call back.
func (s *Session) Outside(f func()) {
	if s.Standalone {
		defer s.resume(s.depth)
		s.turn.Unlock()
	} else {
		defer s.outside.Store(0)
		s.outside.Store(goroutine())
	}
	f()
}

// resume waits until the callbacks above depth have returned.
func (s *Session) resume(depth int) {
	for s.turn.Lock(); s.depth > depth; {
		s.returned.Wait()
	}
}

// Close ends the instance, between Enter and Leave. The error is Report's.
func (s *Session) Close() error {
	if s.In == nil {
		return nil
	} else if s.depth > 1 {
		return s.Report(errors.New("a BQN instance cannot be closed by a function that it is calling"))
	}
	err := s.In.Close()
	if err != nil {
		err = s.Report(err)
	}
	s.In.Shed()
	s.In = nil
	return err
}
