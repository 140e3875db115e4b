package clock

import (
	"sync"
	"time"

	"github.com/bqnc/bqnc/internal/value/core"
)

// MaxTime makes •_maxTime_. A timer interrupts the instance, which only a
// program that names this modifier polls. No ⎊ inside 𝔽 catches the interrupt;
// once it leaves 𝔽 it is an ordinary error.
func MaxTime(*core.Instance, *core.File) core.Value {
	monadic := func(in *core.Instance, self, x core.Value) core.Value { return maxTime(in, self, core.Nothing, x) }
	return core.NewModifier("•_maxTime_", core.ClassModifier2, monadic, maxTime)
}

func maxTime(in *core.Instance, self, w, x core.Value) core.Value {
	operands := self.Compound()
	in.Enter(2 * core.FrameCost)
	seconds := in.Call(operands.H, w.Hold(), x.Hold())
	allowed := duration("•_maxTime_: the result of 𝔾", seconds)

	limits := core.State[deadlines](in)
	d := new(deadline)
	limits.change(in, func() { limits.running = append(limits.running, d) })
	timer := time.AfterFunc(allowed, func() {
		limits.change(in, func() { d.passed = core.Errorf("•_maxTime_: 𝔽 took more than %s seconds", seconds) })
	})
	defer func() {
		timer.Stop()
		limits.change(in, func() { limits.running = limits.running[:len(limits.running)-1] })
	}()
	result := in.Call(operands.F, w.Unhold(), x.Unhold())
	in.Leave(2 * core.FrameCost)
	return result
}

// A deadline belongs to one running call. It gets its error when it passes.
type deadline struct{ passed *core.Error }

// deadlines is an instance's running calls of •_maxTime_, the outermost first.
type deadlines struct {
	sync.Mutex
	running []*deadline
	raised  *core.Error
}

// change runs edit, and then makes the outermost deadline that has passed the
// instance's interrupt. One from elsewhere, such as Ctrl-C, is left in place.
func (s *deadlines) change(in *core.Instance, edit func()) {
	s.Lock()
	defer s.Unlock()
	edit()
	var due *core.Error
	for i := 0; due == nil && i < len(s.running); i++ {
		due = s.running[i].passed
	}
	if due == s.raised {
		return
	}
	if other := in.Interrupt(due); other != nil && other != s.raised {
		in.Interrupt(other)
	}
	s.raised = due
}
