package closure

import (
	"time"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Sample calls run, and returns where the innermost evaluated code was at each interval meanwhile.
func Sample(in *core.Instance, interval time.Duration, run func()) (places []core.Span) {
	base, first := len(in.Cursors), machineOf(in).next(in)
	ticker, stop, stopped := time.NewTicker(interval), make(chan struct{}), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				if at, ok := glimpse(in, first, base); ok {
					places = append(places, at)
				}
			case <-stop:
				close(stopped)
				return
			}
		}
	}()
	defer func() {
		ticker.Stop()
		close(stop)
		<-stopped
	}()
	run()
	return // after the sampler has stopped
}

// glimpse reads the cursor of an instance that is running, so that running costs nothing more.
// It reads single words, which are never torn, and checks that they make sense together.
//
//go:norace
func glimpse(in *core.Instance, a *activation, base int) (core.Span, bool) {
	depth := len(in.Cursors) - base
	for ; depth > 1 && a != nil; depth-- {
		a = a.inner
	}
	if depth < 1 || a == nil {
		return core.Span{}, false
	}
	at := a.cursor
	return at, at.Source != nil && at.Start <= at.End && int(at.End) <= len(at.Source.Text)
}
