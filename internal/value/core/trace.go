package core

import (
	"fmt"
	"path"
	"runtime"
	"slices"
	"strings"
)

// A place costs nothing until an error reaches Run, whose deferred function runs
// on top of the stack that failed. Each Go frame of compiled code has a line,
// which the Program maps to BQN; each frame of the evaluator has a cursor.

const (
	traceHead, traceTail = 12, 6 // the calls shown at each end of a long trace
	traceFrames          = 400   // the Go frames read at each end of a deep stack
	leastFrame           = 64    // few Go frames are counted as fewer bytes than this
)

func (in *Instance) trace() []Span {
	pcs := make([]uintptr, 4*traceFrames)
	n := runtime.Callers(0, pcs)
	for n == len(pcs) {
		pcs = make([]uintptr, max(2*n, in.stackUsed()/leastFrame))
		n = runtime.Callers(0, pcs)
	}
	var head, tail []Span
	if n <= 2*traceFrames {
		head = in.spans(pcs[:n], in.Step, false)
		if tail = head; len(head) <= traceHead+traceTail {
			return head
		}
	} else {
		head, tail = in.spans(pcs[:traceFrames], in.Step, false), in.spans(pcs[n-traceFrames:n], 0, true)
		if len(head) == 0 {
			return tail[max(0, len(tail)-traceTail):]
		}
	}
	return slices.Concat(head[:min(len(head), traceHead)], []Span{{}}, tail[max(0, len(tail)-traceTail):])
}

// spans returns the BQN places in the innermost or the outermost part of a stack.
func (in *Instance) spans(pcs []uintptr, step int, outermost bool) []Span {
	frames := goFrames(pcs)
	cursors := in.Cursors
	if outermost {
		count := 0
		for _, f := range frames {
			if f.Function == in.CursorFunc {
				count++
			}
		}
		cursors = cursors[:min(count, len(cursors))]
	}
	var spans []Span
	callee := ""
	for _, f := range frames {
		if f.Function == in.CursorFunc && len(cursors) > 0 {
			if s := cursors[len(cursors)-1]; s != nil && s.Source != nil {
				spans = append(spans, *s)
			}
			cursors = cursors[:len(cursors)-1]
		} else if found := in.Program.Locate(f, callee, step); found != nil {
			spans, step = append(spans, found...), 0
		}
		callee = f.Function
	}
	return spans
}

func goFrames(pcs []uintptr) []runtime.Frame {
	var frames []runtime.Frame
	for iter, more := runtime.CallersFrames(pcs), true; more; {
		var f runtime.Frame
		f, more = iter.Next()
		frames = append(frames, f)
	}
	return frames
}

// PanicPlace names the Go function that first raised the panic being handled.
func PanicPlace() string {
	var pcs [64]uintptr
	place, raised := "unknown code", false
	for _, f := range goFrames(pcs[:runtime.Callers(0, pcs[:])]) {
		if strings.HasPrefix(f.Function, "runtime.") {
			raised = raised || f.Function == "runtime.gopanic"
		} else if raised {
			place, raised = fmt.Sprintf("%s, %s:%d", path.Base(f.Function), path.Base(f.File), f.Line), false
		}
	}
	return place
}
