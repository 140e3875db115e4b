package bind

import (
	"errors"
	"os"
	"sync"

	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/rt"
	"github.com/bqnc/bqnc/rt/internal/host"
)

// A Library is one instance of a program whose main file exports names. The file
// runs when the Library is first used, with •path at the working folder.
type Library struct {
	program *core.Program
	wrapped []Export

	once    sync.Once
	session *host.Session
	err     error // from running the file
	exports Value
	fields  []core.Name
}

// An Export is a name that has a Go signature, and the place of its definition.
type Export struct {
	Name         string
	Line, Column int
}

// NewLibrary returns an instance of p. Call finds exports by their index in wrapped.
func NewLibrary(p *core.Program, wrapped []Export) *Library {
	return &Library{program: p, wrapped: wrapped}
}

// Start runs the main file unless that is done, and returns its error.
func (l *Library) Start() error {
	l.once.Do(func() {
		root, _ := os.Getwd() // without one, only embedded files can be found
		in := l.program.Start(root)
		l.session = host.Attach(in, report)
		l.err = l.session.Run(func() { l.exports = in.ImportUnit(0, core.Nothing) })
		for _, export := range l.wrapped {
			l.fields = append(l.fields, core.Intern(core.Normalize(export.Name)))
		}
	})
	return l.err
}

// Call waits for the instance, and calls body in it with export i.
func (l *Library) Call(i int, body func(in *Instance, export Value)) error {
	if err := l.Start(); err != nil {
		return err
	}
	err := l.session.Run(func() {
		export := l.exports.Field(l.fields[i]).Hold()
		body(l.session.In, export)
		l.session.In.Release(export)
	})
	// An error in a conversion, or in a tacit function, has no place but the export.
	if e, ok := err.(*rt.Error); ok && e.File == "" {
		export := l.wrapped[i]
		e.Message = export.Name + ": " + e.Message
		e.File, e.Line, e.Column = l.program.Units[0].Source.Name, export.Line, export.Column
		e.Trace = e.Error()
	}
	return err
}

// Exports returns the namespace of the main file.
func (l *Library) Exports() (exports rt.Value, err error) {
	if err := l.Start(); err != nil {
		return rt.Value{}, err
	}
	err = l.session.Run(func() { exports = ToValue(l.session.In, l.exports) })
	return exports, err
}

func session(in *Instance) *host.Session { return host.Of(in, report) }

// report turns what Instance.Run returned into an *rt.Error.
func report(err error) error {
	e := &rt.Error{Message: err.Error(), Trace: err.Error()}
	var trace []core.Span
	if exit, ok := errors.AsType[*core.Exit](err); ok {
		e.Exited, e.Status, trace = true, exit.Status, exit.Trace
	} else if failure, ok := errors.AsType[*core.Failure](err); ok {
		e.Message, e.Err, trace = failure.Cause.Error(), failure.Cause.Behind, failure.Trace
	}
	if len(trace) > 0 && trace[0].Source != nil {
		e.File, e.Line, e.Column = trace[0].Source.Name, trace[0].Line(), trace[0].Column()
	}
	return e
}
