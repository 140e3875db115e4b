package core

import "runtime"

// A thread runs a guest's foreign calls, since C code may keep state for each thread.
type thread struct {
	work    chan func()
	raised  chan any
	cleanup runtime.Cleanup
}

// OnThread calls f on the same OS thread each time. A panic in f comes back to the
// caller. A program that owns its process stays on one thread anyway.
func (in *Instance) OnThread(f func()) {
	g := in.guest
	if g == nil {
		f()
		return
	}
	if g.thread == nil {
		g.thread = &thread{work: make(chan func()), raised: make(chan any)}
		g.thread.cleanup = runtime.AddCleanup(g, func(work chan func()) { close(work) }, g.thread.work)
		go serve(g.thread.work, g.thread.raised)
	}
	g.thread.work <- f
	if r := <-g.thread.raised; r != nil {
		panic(r)
	}
}

// serve never unlocks its thread, which therefore ends with it.
func serve(work <-chan func(), raised chan<- any) {
	runtime.LockOSThread()
	for f := range work {
		func() {
			defer func() { raised <- recover() }()
			f()
		}()
	}
}

func (in *Instance) endThread() {
	if g := in.guest; g != nil && g.thread != nil {
		g.thread.cleanup.Stop()
		close(g.thread.work)
		g.thread = nil
	}
}
