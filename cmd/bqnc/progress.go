package main

import (
	"fmt"
	"os"
	"os/signal"
	"path"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"golang.org/x/term"
)

const (
	// quietTime is how long a build runs before it shows progress.
	quietTime = time.Second
	// graceTime is how long an interrupted build has to clean up. The optimiser does not stop early.
	graceTime = 2 * time.Second
)

// compile calls work with progress and warnings shown. Meanwhile a signal cancels
// c.ctx, so that work can clean up; a second one ends bqnc at once.
func (c *invocation) compile(work func() error) error {
	// Catching a signal that was ignored, as under nohup, would stop the program from inheriting that.
	signals := slices.DeleteFunc([]os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}, signal.Ignored)
	ctx, release := signal.NotifyContext(c.ctx, signals...)
	defer release()
	c.ctx = ctx

	line := &statusLine{start: time.Now()}
	c.options.Progress, c.options.Warn = line.set, line.print
	defer line.erase()
	var redraw <-chan time.Time
	if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		redraw = time.Tick(200 * time.Millisecond)
	}

	done := make(chan error, 1)
	go func() { done <- work() }()
	for {
		select {
		case err := <-done:
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return err
		case <-ctx.Done():
			release()
			select {
			case <-done:
			case <-time.After(graceTime):
			}
			return ctx.Err()
		case <-redraw:
			line.draw()
		}
	}
}

// A statusLine is the last line of a terminal, redrawn in place.
type statusLine struct {
	mu    sync.Mutex
	start time.Time
	step  string
	shown bool
}

func (l *statusLine) set(step string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	verb, object, _ := strings.Cut(step, " ")
	if strings.Contains(object, "/") {
		step = verb + " " + path.Base(object)
	}
	l.step = step
}

func (l *statusLine) draw() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if elapsed := time.Since(l.start); elapsed >= quietTime {
		fmt.Fprintf(os.Stderr, "\r\x1b[Kbqnc: %.50s (%.0f s)", l.step, elapsed.Seconds())
		l.shown = true
	}
}

func (l *statusLine) erase() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		l.shown = false
	}
}

// print writes a message above the line.
func (l *statusLine) print(message string) {
	l.erase()
	fmt.Fprintln(os.Stderr, message)
}
