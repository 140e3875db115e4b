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
	// slots hold their arrays.
	slots []core.Value
	// compounds is the memory of the transient trains and derived functions that the call makes.
	compounds []transientCompound
	// target, if not nil, is the variable that the call's result is about to be assigned to.
	target *core.Value
	// tries is what Instance.Tries was when the call last made a frame.
	tries int

	machine *machine
	depth   int32
	inner   *activation
}

// A place is a Span without its source, which is the same throughout a call.
type place struct{ start, end int32 }

func (a *activation) reach(p place) { a.cursor.Start, a.cursor.End = p.start, p.end }

// fail returns err to panic with, once the call is at p.
func (a *activation) fail(p place, err *core.Error) *core.Error {
	a.reach(p)
	return err
}

// A machine has an instance's activations, by depth. The cursor of each stays at the same index
// in the backing array of Instance.Cursors, so a call only changes that slice's length.
type machine struct {
	activations []*activation
	// final means that an error which no ⎊ catches ends the instance.
	final  bool
	search search
}

func machineOf(in *core.Instance) *machine {
	m := core.State[machine](in)
	if in.CursorFunc == "" {
		in.CursorFunc = runtime.FuncForPC(reflect.ValueOf((*entry).run).Pointer()).Name()
		in.Abandon = func(depth int) { m.abandon(in, depth) }
	}
	return m
}

// next returns the activation that a call would now get.
func (m *machine) next(in *core.Instance) *activation {
	if len(in.Cursors) == len(m.activations) {
		m.grow(in)
	}
	return m.activations[len(in.Cursors)]
}

//go:noinline
func (m *machine) grow(in *core.Instance) {
	depth := len(m.activations)
	a := &activation{in: in, machine: m, depth: int32(depth)}
	if depth > 0 {
		m.activations[depth-1].inner = a
	}
	m.activations, in.Cursors = append(m.activations, a), append(in.Cursors, &a.cursor)[:depth]
}

// abandon lets go of what the calls that an error has ended were holding.
func (m *machine) abandon(in *core.Instance, depth int) {
	for _, a := range m.activations[len(in.Cursors):depth] {
		release(in, a.slots, core.Value{})
		for f := a.frame; f != nil && f.Transient && f.Depth == a.depth; f = f.Parent {
			empty(in, f)
		}
		a.target = nil
	}
}

// Shed forgets the activations that are not running, with the functions that were left in them.
func (m *machine) Shed(in *core.Instance) {
	depth := len(in.Cursors)
	if depth > 0 {
		m.activations[depth-1].inner = nil
	}
	clear(m.activations[depth:])
	clear(in.Cursors[depth:len(m.activations)])
	m.activations = m.activations[:depth]
}

// An entry is the code behind one way of calling a block, or a unit's top level.
type entry struct {
	machine *machine
	span    core.Span
	// compile sets the rest.
	compile          func()
	code             node
	slots, compounds int
	stack            int
}

// prepare readies the next activation for e.
//
//go:noinline
func (e *entry) prepare(in *core.Instance) *activation {
	a := e.machine.next(in)
	if e.code == nil {
		a.frame, a.cursor, in.Cursors = nil, e.span, in.Cursors[:len(in.Cursors)+1]
		e.compile()
		in.Cursors = in.Cursors[:len(in.Cursors)-1]
	}
	if len(a.slots) < e.slots {
		a.slots = make([]core.Value, max(e.slots, 2*len(a.slots)))
	}
	if len(a.compounds) < e.compounds {
		a.compounds = make([]transientCompound, max(e.compounds, 2*len(a.compounds)))
	}
	return a
}

// run calls e. It consumes w, which may be Nothing, and x.
func (e *entry) run(in *core.Instance, self, w, x core.Value, frame *core.Frame) core.Value {
	var a *activation
	if all := e.machine.activations; len(in.Cursors) < len(all) {
		a = all[len(in.Cursors)]
	}
	if a == nil || e.code == nil || len(a.slots) < e.slots || len(a.compounds) < e.compounds {
		a = e.prepare(in)
	}
	in.Cursors = in.Cursors[:len(in.Cursors)+1]
	a.self, a.frame, a.cursor = self, frame, e.span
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

// finish empties the slots that were needed only until result was made, and returns it.
func (a *activation) finish(slots []int, result core.Value) core.Value {
	for _, i := range slots {
		if v := a.slots[i]; v.IsArray() {
			a.slots[i] = core.Value{}
			result = a.in.Done1(result, v.Unhold())
		}
	}
	return result
}

// finished returns the slots that t is the last to need.
func finished(t *tree) (slots []int) {
	for _, read := range t.after {
		if read.last {
			slots = append(slots, read.v.index)
		}
	}
	return slots
}
