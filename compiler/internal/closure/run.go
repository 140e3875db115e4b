package closure

import (
	"reflect"
	"runtime"

	"github.com/bqnc/bqnc/internal/value/core"
)

// A node evaluates a tree. Its result follows core's rules: it may be unheld, or held by another.
type node func(a *activation) core.Value

// An activation is the state of one running call.
type activation struct {
	in *core.Instance
	// cursor is the place that the call has reached, which core reads when an error is not caught.
	cursor core.Span
	self   core.Value
	frame  *core.Frame
	// slots hold their arrays. A call that fails leaves them, for a later one to release or overwrite.
	slots []core.Value
}

// A place is a Span without its source, which is the same throughout a call.
type place struct{ start, end int32 }

func (a *activation) reach(p place) { a.cursor.Start, a.cursor.End = p.start, p.end }

// fail returns err, to be raised at p.
func (a *activation) fail(p place, err *core.Error) *core.Error {
	a.reach(p)
	return err
}

// A machine has an instance's activations, by depth. The cursor of each stays at the same index
// in the backing array of Instance.Cursors, so a call only changes that slice's length.
type machine struct{ activations []*activation }

func machineOf(in *core.Instance) *machine {
	if in.CursorFunc == "" {
		in.CursorFunc = runtime.FuncForPC(reflect.ValueOf((*entry).run).Pointer()).Name()
	}
	return core.State[machine](in)
}

func (m *machine) grow(in *core.Instance) {
	a := &activation{in: in}
	m.activations, in.Cursors = append(m.activations, a), append(in.Cursors, &a.cursor)
}

// Shed forgets the activations that are not running, with the values that failed calls left in them.
func (m *machine) Shed(in *core.Instance) {
	depth := len(in.Cursors)
	clear(m.activations[depth:])
	clear(in.Cursors[depth:len(m.activations)])
	m.activations = m.activations[:depth]
}

// An entry is the code behind one way of calling a block, or a unit's top level.
type entry struct {
	machine *machine
	code    node
	span    core.Span
	slots   int
	stack   int
}

// run calls e. It consumes w, which may be Nothing, and x.
func (e *entry) run(in *core.Instance, self, w, x core.Value, frame *core.Frame) core.Value {
	depth := len(in.Cursors)
	if depth == len(e.machine.activations) {
		e.machine.grow(in)
	}
	in.Cursors = in.Cursors[:depth+1]
	a := e.machine.activations[depth]
	a.cursor, a.self, a.frame = e.span, self, frame
	if len(a.slots) < e.slots {
		a.slots = make([]core.Value, max(e.slots, 2*len(a.slots)))
	}
	parameters := (*[parameterSlots]core.Value)(a.slots)
	parameters[slotX], parameters[slotW] = x.Hold(), w.Hold()
	in.Enter(e.stack)
	in.Poll()
	result := e.code(a)
	in.Leave(e.stack)
	in.Cursors = in.Cursors[:len(in.Cursors)-1]
	for i, v := range a.slots[:e.slots] {
		if v.IsArray() {
			return release(in, a.slots[i:e.slots], result)
		}
	}
	return result
}

// release empties slots, and returns result.
func release(in *core.Instance, slots []core.Value, result core.Value) core.Value {
	result.Hold()
	for i, v := range slots {
		if v.IsArray() {
			slots[i] = core.Value{}
			in.ReleaseArray(v.Array())
		}
	}
	return result.Unhold()
}
