package core

// Catching errors: inside a program with Try, and at its edge with Run.

// checkpoint is the state that an error leaves wrong.
type checkpoint struct {
	stack, cursors, tries int
	caught                *Error
}

func (in *Instance) checkpoint() checkpoint {
	return checkpoint{in.stackUsed(), len(in.Cursors), in.tries, in.Caught}
}

func (in *Instance) restore(c checkpoint) {
	depth := len(in.Cursors)
	in.tries = c.tries
	in.stackLeft, in.Cursors, in.Caught, in.Step = in.maxStack-c.stack, in.Cursors[:c.cursors], c.caught, 0
	if in.lent != nil {
		in.lent.Hold()
		in.lent = nil
	}
	if depth > c.cursors && in.Abandon != nil {
		in.Abandon(depth)
	}
}

// Try calls f, and returns the BQN error that it raises, or nil. Nothing is
// recorded about the place. •Exit, interrupts and bugs pass through.
func (in *Instance) Try(f func()) (err *Error) {
	c, returned := in.checkpoint(), false
	defer func() {
		if returned || in.exiting || in.interrupt.Load() != nil {
			return
		}
		r := recover()
		if err, _ = r.(*Error); err == nil {
			in.exiting = true
			panic(r)
		}
		in.restore(c)
	}()
	in.tries++
	f()
	in.tries, returned = c.tries, true
	return nil
}

// Tries returns how many calls of Try are running.
func (in *Instance) Tries() int { return in.tries }

// Run is the instance's edge. It calls f and flushes the output, and returns nil,
// an *Exit or a *Failure. The instance can be used again afterwards.
func (in *Instance) Run(f func()) error {
	err := in.guard(f)
	if len(in.Out.Buffer) > 0 {
		if late := in.guard(in.Flush); late != nil {
			if _, failed := err.(*Failure); !failed {
				return late
			}
		}
	}
	return err
}

func (in *Instance) guard(f func()) (err error) {
	c := in.checkpoint()
	defer func() {
		switch r := recover().(type) {
		case nil:
			return
		case *Exit:
			r.Trace, err = in.trace(), r
		case *Error:
			if r.format != "" { // it may be read after the instance has gone on
				r = &Error{Text: r.Error(), Behind: r.Behind}
			}
			err = &Failure{Cause: r, Trace: in.trace()}
		default:
			cause := Errorf("internal error, which is a bug in bqnc: %v (in %s)", r, PanicPlace())
			err = &Failure{Cause: cause, Internal: true, Trace: in.trace()}
		}
		in.restore(c)
		in.exiting = false
	}()
	f()
	return nil
}
