package bind

import (
	"context"
	"os"
	"runtime"
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// A Library's first instance serves every export. Others are started, one at a time,
// when a Parallel call finds them all busy, so such a call never waits for another.
// An instance that is idle through a collection gives up its spare memory, and ends
// if there are more than there are processors.

// A runner is one instance of a Library.
type runner struct {
	*host.Session
	state   *state
	exports Value
	wrapped []*Value // the variable of each of the Library's fields, or nil
	err     error    // from running the file

	// Every caller reads the first runner's err, so what a call writes is kept apart.
	_        host.Gap
	parallel bool // the outermost call came through recent
	used     bool // since the last collection
	watched  bool // the next collection calls rest
	_        host.Gap
}

// enter returns a runner that the caller has entered, and must leave.
func (l *Library) enter(ctx context.Context, parallel bool) (*runner, error) {
	for {
		r := l.first.Load()
		if r != nil && r.err != nil {
			return nil, r.err
		} else if r != nil && parallel {
			r = l.enterIdle()
		} else if r != nil && !r.Enter(ctx.Done()) {
			return nil, report(host.Ended(ctx))
		}
		if r == nil {
			if err := l.grow(ctx, parallel); err != nil {
				return nil, err
			}
		} else if r.In == nil && l.shared {
			r.Leave() // it was closed meanwhile
		} else {
			r.parallel = parallel
			return r, nil
		}
	}
}

// enterIdle enters a runner without waiting, or returns nil.
func (l *Library) enterIdle() *runner {
	if r, ok := l.recent.Get().(*runner); ok && r.TryEnter() {
		return r
	}
	// A callback stays in its caller's instance, where recursion through Go is counted.
	first, others := l.first.Load(), *l.others.Load()
	for _, enter := range [...]func(*runner) bool{(*runner).Reenter, (*runner).TryEnter} {
		if first != nil && first.err == nil && enter(first) {
			return first
		} else if i := slices.IndexFunc(others, enter); i >= 0 {
			return others[i]
		}
	}
	return nil
}

func (l *Library) leave(r *runner) {
	r.state.endLoan(r.In)
	if r.used = true; !r.watched {
		r.watched = true
		l.restLater(r)
	}
	parallel := r.parallel
	r.Leave()
	if parallel {
		l.recent.Put(r)
	}
}

// grow starts an instance, unless waiting to do so has made that needless. If ctx
// ends the start goes on, or a file that outlasts each caller's deadline would never be ready.
func (l *Library) grow(ctx context.Context, parallel bool) error {
	if ctx.Err() != nil || !l.starting.LockUnless(ctx.Done()) {
		return report(host.Ended(ctx))
	}
	if first := l.first.Load(); first != nil && (!parallel || first.err != nil || l.hasEnough()) {
		l.starting.Unlock()
		return nil
	}
	if ctx.Done() == nil {
		return l.start()
	}
	started := make(chan error, 1)
	go func() { started <- l.start() }()
	select {
	case err := <-started:
		return err
	case <-ctx.Done():
		return report(host.Ended(ctx))
	}
}

// hasEnough reports whether one instance is idle, and there is one for each processor.
// With fewer, short calls would go on taking the same one from each other.
func (l *Library) hasEnough() bool {
	if 1+len(*l.others.Load()) < runtime.GOMAXPROCS(0) {
		return false
	}
	r := l.enterIdle()
	if r != nil {
		r.Leave()
	}
	return r != nil
}

// start runs the file in a new instance, and ends the caller's turn at starting.
func (l *Library) start() error {
	defer l.starting.Unlock()
	root, _ := os.Getwd() // without one, only embedded files can be found
	in := l.program.Start(root)
	in.BecomeGuest(l.options.MemoryLimit)
	in.Out.To, in.Out.ErrorsTo = l.options.Stdout, l.options.Stderr
	r := &runner{Session: host.Attach(in, report), state: stateOf(in)}
	if r.err = r.Run(func() { r.exports = in.ImportUnit(0, core.Nothing) }); r.err != nil {
		r.Enter(nil)
		_ = r.Close() // the first error is the one to tell
		r.Leave()
	}
	for _, name := range l.fields {
		r.wrapped = append(r.wrapped, r.exports.Variable(name))
	}
	if !l.first.CompareAndSwap(nil, r) && r.err == nil {
		l.editOthers(func(others []*runner) []*runner { return append(others, r) })
	}
	return r.err
}

func (l *Library) editOthers(edit func([]*runner) []*runner) {
	l.edit.Lock()
	defer l.edit.Unlock()
	l.others.Store(new(edit(slices.Clone(*l.others.Load()))))
}

// end closes a runner that the caller has entered.
func (l *Library) end(r *runner) error {
	err := r.Close()
	if r.In == nil && l.shared {
		l.first.CompareAndSwap(r, nil)
		l.editOthers(func(others []*runner) []*runner {
			return slices.DeleteFunc(others, func(other *runner) bool { return other == r })
		})
	}
	if r.In == nil {
		r.exports, r.wrapped, r.state = Value{}, nil, new(state)
	}
	return err
}

// restLater calls rest after the next collection.
func (l *Library) restLater(r *runner) { runtime.AddCleanup(new(*int), l.rest, r) }

func (l *Library) rest(r *runner) {
	if !r.TryEnter() {
		l.restLater(r)
		return
	}
	defer r.Leave()
	switch {
	case r.In == nil:
	case r.used:
		r.used = false
		l.restLater(r)
	case r != l.first.Load() && len(*l.others.Load()) >= runtime.GOMAXPROCS(0):
		_ = l.end(r) // Parallel exports open no streams, so nothing can fail
	default:
		r.watched = false
		r.In.Shed()
	}
}
