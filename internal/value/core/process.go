package core

import (
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"time"
)

// A process can end with no return through its instance: by a signal, a closed pipe, or C's
// exit. Rescue saves what it can first. Only a program that owns its process catches signals
// for that, and only once it has something to save; a package in a Go host never does.
var process processState

type processState struct {
	owned   atomic.Bool
	commits atomic.Int32 // counted up to directCommits

	mu          sync.Mutex
	outputs     map[*Output]bool // those that may have something pending
	duties      map[*func()]bool
	catching    bool
	onInterrupt func()
}

// rescueTime bounds the wait for a reader that has stopped reading.
const rescueTime = 2 * time.Second

// OwnProcess declares that the process exists to run BQN. It calls TuneCollector.
func OwnProcess() {
	process.owned.Store(true)
	TuneCollector()
}

// OwnsProcess reports whether OwnProcess was called.
func OwnsProcess() bool { return process.owned.Load() }

// OnRescue has Rescue call duty, on any goroutine and while the instance runs, until cancel is called.
func OnRescue(duty func()) (cancel func()) {
	p := &process
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.duties == nil {
		p.duties = make(map[*func()]bool)
	}
	p.duties[&duty] = true
	p.catchSignals()
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		delete(p.duties, &duty)
	}
}

// OnInterrupt makes Ctrl-C call f, and not end the process. Nil undoes that.
func OnInterrupt(f func()) {
	p := &process
	p.mu.Lock()
	defer p.mu.Unlock()
	p.onInterrupt = f
	p.catchSignals()
}

func (p *processState) track(o *Output, pending bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !pending {
		delete(p.outputs, o)
		return
	}
	if p.outputs == nil {
		p.outputs = make(map[*Output]bool)
	}
	p.outputs[o] = true
	p.catchSignals()
}

// Rescue writes all pending output and does the duties given to OnRescue, for
// a process that is about to end. Any goroutine may call it.
func Rescue() { process.rescue(nil) }

// rescue leaves out the Output whose lock the caller holds. Its steps run side
// by side, so that one that is stuck loses none of the others.
func (p *processState) rescue(held *Output) {
	var steps sync.WaitGroup
	p.mu.Lock()
	for duty := range p.duties {
		steps.Go(*duty)
	}
	for o := range p.outputs {
		if o != held {
			steps.Go(func() {
				o.mu.Lock()
				defer o.mu.Unlock()
				o.send()
			})
		}
	}
	p.mu.Unlock()
	done := make(chan struct{})
	go func() {
		steps.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(rescueTime):
	}
}

// catchSignals starts to catch those that end a process. The caller holds the lock.
func (p *processState) catchSignals() {
	if p.catching || !p.owned.Load() {
		return
	}
	p.catching = true
	caught := make(chan os.Signal, len(fatalSignals))
	for _, s := range fatalSignals {
		if !signal.Ignored(s) { // nohup's wish stands
			signal.Notify(caught, s)
		}
	}
	go func() {
		for s := range caught {
			p.mu.Lock()
			interrupt := p.onInterrupt
			p.mu.Unlock()
			if s == os.Interrupt && interrupt != nil {
				interrupt()
				continue
			}
			// Another signal meanwhile is ignored: `timeout` sends two at once.
			p.rescue(nil)
			signal.Stop(caught)
			dieOf(s)
			return
		}
	}()
}
