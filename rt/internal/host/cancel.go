package host

import (
	"context"
	"fmt"
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A watch interrupts an instance when the context of one call ends.
type watch struct {
	ctx   context.Context
	outer *watch
	once  sync.Once
	done  chan struct{} // closed after the interrupt
}

// Ended returns the error of a context that has ended, with its cause if it has another.
func Ended(ctx context.Context) error {
	if cause := context.Cause(ctx); cause != ctx.Err() {
		return fmt.Errorf("%w: %w", ctx.Err(), cause)
	}
	return ctx.Err()
}

func (w *watch) error() *core.Error {
	err := Ended(w.ctx)
	return &core.Error{Text: err.Error(), Behind: err}
}

func (w *watch) interrupt(in *core.Instance) {
	w.once.Do(func() {
		in.Interrupt(w.error())
		close(w.done)
	})
}

func (s *Session) runWatched(ctx context.Context, f func()) (err error) {
	if ctx.Err() != nil {
		return Ended(ctx)
	}
	in, outerDone := s.In, s.In.Done()
	w := &watch{ctx: ctx, outer: s.watch, done: make(chan struct{})}
	s.watch = w
	in.SetDone(w.done)
	stop := context.AfterFunc(ctx, func() { w.interrupt(in) })
	defer func() {
		stop()
		s.watch = w.outer
		in.SetDone(outerDone)
		if ctx.Err() == nil {
			return
		}
		if failure, ok := err.(*core.Failure); ok {
			failure.Cause = w.error()
		}
		w.interrupt(in) // so that it cannot come later
		in.Interrupt(nil)
		s.noticeEnded()
	}()
	return s.run(f)
}

// noticeEnded interrupts the instance now if a call in progress has been cancelled.
func (s *Session) noticeEnded() {
	for w := s.watch; w != nil; w = w.outer {
		if w.ctx.Err() != nil {
			w.interrupt(s.In)
			s.In.Interrupt(w.error())
		}
	}
}

// Poll raises the error of a call that has been cancelled. Go code may see that before
// the watch does, and ⎊ must not catch the error that such code returns.
func (s *Session) Poll() {
	s.noticeEnded()
	s.In.Poll()
}

// Context returns that of the innermost call that has one.
func (s *Session) Context() context.Context {
	if s.watch == nil {
		return context.Background()
	}
	return s.watch.ctx
}
