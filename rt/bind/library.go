package bind

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// A Library runs a program whose main file exports names. The file runs when the
// Library is first used, with •path at the working folder.
type Library struct {
	program *core.Program
	wrapped []Export
	fields  []core.Name
	shared  bool

	starting host.Turn // had while an instance starts; it guards options
	options  rt.Options

	first  atomic.Pointer[runner]
	others atomic.Pointer[[]*runner] // for Parallel exports; replaced whole, under edit
	edit   sync.Mutex
	recent sync.Pool // runners that may be idle, by the processor that used them last
}

// An Export is a name that has a Go signature, and the place of its definition.
type Export struct {
	Name         string
	Line, Column int
	// Parallel means that it uses no state, so that any run of the file will do.
	Parallel bool
	// Borrows means that nothing made from the arguments outlives a call, and that no Go code runs in one.
	Borrows bool
}

// NewLibrary returns one instance of p. Call finds exports by their index in wrapped.
func NewLibrary(p *core.Program, wrapped []Export) *Library {
	l := &Library{program: p, wrapped: wrapped}
	for _, export := range wrapped {
		l.fields = append(l.fields, core.Intern(core.Normalize(export.Name)))
	}
	l.others.Store(new([]*runner))
	return l
}

// NewSharedLibrary is NewLibrary for a package's functions. It adds instances while
// calls of Parallel exports overlap, and starts again if it is used after Close.
func NewSharedLibrary(p *core.Program, wrapped []Export) *Library {
	l := NewLibrary(p, wrapped)
	l.shared = true
	return l
}

// Configure sets the options of a Library that is not running.
func (l *Library) Configure(options rt.Options) error {
	l.starting.Lock()
	defer l.starting.Unlock()
	if l.first.Load() != nil {
		return report(errors.New("options cannot be set while the package's BQN instance is running: set them before the first call, or close it"))
	} else if options.MemoryLimit < 0 {
		return report(errors.New("the option MemoryLimit is negative"))
	}
	l.options = options
	return nil
}

// Start runs the main file unless that is done, and returns its error.
func (l *Library) Start() error { return l.inFirst(func(*runner) {}) }

// Call waits for an instance, and calls body in it with export i.
func (l *Library) Call(i int, body func(in *Instance, export Value)) error {
	return l.CallContext(context.Background(), i, body)
}

// CallContext is Call that stops when ctx ends.
func (l *Library) CallContext(ctx context.Context, i int, body func(in *Instance, export Value)) error {
	if ctx == nil {
		ctx = context.Background()
	}
	export := &l.wrapped[i]
	r, err := l.enter(ctx, export.Parallel && l.shared)
	if err != nil {
		return err
	}
	defer l.leave(r)
	r.state.lending = export.Borrows
	err = r.RunEntered(ctx, func() {
		variable := r.wrapped[i]
		if variable == nil || variable.IsUnset() {
			r.exports.Field(l.fields[i]) // fails
		}
		f := variable.Hold()
		body(r.In, f)
		r.In.Release(f)
	})
	// An error in a conversion, or in a tacit function, has no place but the export.
	if e, ok := err.(*rt.Error); ok && e.File == "" {
		e.Message = export.Name + ": " + e.Message
		e.File, e.Line, e.Column = l.program.Units[0].Source.Name, export.Line, export.Column
		e.Trace = e.Error()
	}
	return err
}

// Exports returns the namespace of the main file.
func (l *Library) Exports() (exports rt.Value, err error) {
	err = l.inFirst(func(r *runner) { exports = ToValue(r.In, r.exports) })
	return exports, err
}

func (l *Library) inFirst(f func(*runner)) error {
	r, err := l.enter(context.Background(), false)
	if err != nil {
		return err
	}
	defer l.leave(r)
	return r.RunEntered(context.Background(), func() { f(r) })
}

// Close waits for the calls in progress, and then ends the instances, which flushes their streams.
func (l *Library) Close() (err error) {
	l.starting.Lock()
	runners := append(slices.Clone(*l.others.Load()), l.first.Load())
	l.starting.Unlock()
	for _, r := range runners {
		if r != nil {
			r.Enter(nil)
			err = cmp.Or(err, l.end(r))
			r.Leave()
		}
	}
	return err
}

// report turns what Instance.Run returned into an *rt.Error.
func report(err error) error {
	e := &rt.Error{Message: err.Error(), Trace: err.Error()}
	var trace []core.Span
	if exit, ok := errors.AsType[*core.Exit](err); ok {
		e.Exited, e.Status, trace = true, exit.Status, exit.Trace
	} else if failure, ok := errors.AsType[*core.Failure](err); ok {
		e.Message, e.Err, trace = failure.Cause.Error(), failure.Cause.Behind, failure.Trace
	} else {
		e.Err = err
	}
	if len(trace) > 0 && trace[0].Source != nil {
		e.File, e.Line, e.Column = trace[0].Source.Name, trace[0].Line(), trace[0].Column()
	}
	return e
}
