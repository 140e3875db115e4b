package core

import (
	"slices"
	"sync/atomic"
)

// Instance is one running program: its memory, imports, output and stack depth.
// It runs on one goroutine at a time, and its values are not used by another instance.
type Instance struct {
	// stackLeft is how many of maxStack's bytes Enter has not counted.
	stackLeft, maxStack int
	interrupt           atomic.Pointer[Error]
	lent                *Array

	// Step is 1 more than the index of the step that a fused chain is running, or 0.
	Step int
	// Cursors has, for each running body of evaluated code, the place it has reached.
	Cursors []*Span
	// CursorFunc is the full name of the Go function that is on the stack once for each of Cursors.
	CursorFunc string
	// Caught is the error whose ⎊ handler is running, or nil.
	Caught *Error
	// Abandon, if not nil, is called after an error has cut Cursors short, with the length that it had.
	Abandon func(depth int)
	// tries counts the running calls of Try.
	tries int

	free      [classCount]freeList
	largeFree int
	unchecked int // bytes taken from Go since the memory limit was last checked
	untracked int // bytes given to Track since its last sample, less the interval between samples
	packing   packingRecord
	shapes    [61][]int
	tables    [256]*[2]int // recent shapes of rank 2

	// Program is the compiled code, or an empty Program.
	Program *Program
	// Root is the folder of the main script, with a trailing separator.
	Root string
	// Out is standard output. Run flushes it.
	Out Output

	imports map[string]Value // by path; Unset while the file runs
	states  []any            // at most one *T for each T
	onExit  []func()
	exiting bool
	guest   *guest // nil if the program owns its process
}

// NewInstance returns an instance with no compiled code.
func NewInstance() *Instance {
	in := new(Instance)
	in.Init(&Program{}, "")
	return in
}

// Init prepares a zero Instance to run p.
func (in *Instance) Init(p *Program, root string) {
	in.Program, in.Root = p, root
	in.boundStack(stackBound(mostStack, memoryLimit(), usage{}))
}

// Interrupt makes Poll raise err, which ⎊ does not catch until Interrupt(nil).
// It returns the error that it replaces. Any goroutine may call it.
func (in *Instance) Interrupt(err *Error) *Error { return in.interrupt.Swap(err) }

// Poll raises the pending interrupt, if there is one.
func (in *Instance) Poll() {
	if err := in.interrupt.Load(); err != nil {
		panic(err)
	}
}

// State returns the instance's one T, which starts as zero. It is how packages
// keep what would otherwise be package variables. Look it up once, not in a loop.
func State[T any](in *Instance) *T {
	for _, s := range in.states {
		if p, ok := s.(*T); ok {
			return p
		}
	}
	p := new(T)
	in.states = append(in.states, p)
	return p
}

// OnExit adds a function for Close to call.
func (in *Instance) OnExit(f func()) { in.onExit = append(in.onExit, f) }

// Close calls the functions given to OnExit, last first, and returns the first
// failure among them. Whoever ends the program calls it.
func (in *Instance) Close() (err error) {
	for _, f := range slices.Backward(in.onExit) {
		if failure := in.guard(f); err == nil {
			err = failure
		}
	}
	in.onExit = nil
	in.endThread()
	return err
}
