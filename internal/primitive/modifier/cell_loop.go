// A loop over cells, which compiled code runs itself, and the merging of its results.

package modifier

import "github.com/bqnc/bqnc/internal/value/core"

// CellLoop is the state of 𝔽˘ or 𝔽⎉k. Whoever runs it holds the arguments meanwhile.
type CellLoop struct {
	merger
	left, right cells
}

// NewCellLoop starts a loop on cells of rank k, for the modifier of this glyph. w may be Nothing.
func NewCellLoop(modifier rune, k int, w, x core.Value) CellLoop {
	left, right := frame(w, k), frame(x, k)
	n := core.Product(commonFrame(modifier, left, right))
	return CellLoop{merger{modifier: modifier, cells: n}, left.cells(n), right.cells(n)}
}

// Calls returns how many times to call 𝔽.
func (l *CellLoop) Calls() int { return l.cells }

// Left and Right return the arguments of call i.
func (l *CellLoop) Left(in *core.Instance, i int) core.Value  { return l.left.at(in, i) }
func (l *CellLoop) Right(in *core.Instance, i int) core.Value { return l.right.at(in, i) }

// Put consumes the result of call i.
func (l *CellLoop) Put(in *core.Instance, i int, v core.Value) { l.put(in, i, v) }

// Finish returns the result. With no calls, it is right only for an 𝔽 that has a block in it.
func (l *CellLoop) Finish(in *core.Instance) core.Value {
	if l.cells == 0 {
		l.out = in.New(core.Boxed, 0)
	}
	if l.left.axes > l.right.axes {
		return l.finish(in, l.left.frame())
	}
	return l.finish(in, l.right.frame())
}

// merger is > on results that arrive one at a time.
type merger struct {
	modifier rune
	cells    int
	out      *core.Array
	first    *core.Array // held; nil if the first result is an atom
	count    int         // of elements in a result
	mixed    bool        // the results' fills differ
}

// put consumes result i. All earlier ones have been put.
func (m *merger) put(in *core.Instance, i int, v core.Value) {
	if !v.IsArray() {
		if v.IsNum() && i > 0 && m.first == nil && m.out.SetNum(i, v.Num()) {
			return
		}
		if i == 0 {
			m.out, m.count = in.New(core.TypeOf(v), m.cells), 1
		} else if m.first != nil && m.first.Rank() > 0 {
			m.mismatch(v)
		} else if !m.out.Fits(v) {
			m.widen(in, i, core.TypeOf(v))
		}
		m.out.Init(i, v)
		m.mixed = m.mixed || m.out.Type() == core.Boxed
		return
	}
	a := v.Array()
	if i == 0 {
		m.first, m.count = a.Hold(), a.Count()
		m.out = in.New(a.Type(), core.Product([]int{m.cells, m.count}))
	} else if m.first == nil && a.Rank() > 0 || m.first != nil && !core.SameShape(m.first, a) {
		m.mismatch(v)
	} else if a.Type() != m.out.Type() || a.Type() == core.Boxed {
		m.widen(in, i, a.Type())
		m.mixed = m.mixed || m.out.Type() == core.Boxed && (m.first == nil || !in.SameFill(m.first, a))
	}
	core.Copy(m.out, i*m.count, a, 0, m.count)
	in.DropArray(a)
}

// widen makes room for elements of type t after i results.
func (m *merger) widen(in *core.Instance, i int, t core.Type) {
	if t = core.Common(m.out.Type(), t); t != m.out.Type() {
		wide := in.New(t, m.out.Count())
		core.Copy(wide, 0, m.out, 0, i*m.count)
		in.DropArray(m.out)
		m.out = wide
	}
}

func (m *merger) mismatch(v core.Value) {
	var first core.Value
	if m.first != nil {
		first = m.first.Value()
	}
	panic(core.Errorf("𝔽%c: 𝔽 must return the same shape for every cell, but it returned %s and then %s", m.modifier, shapeText(first), shapeText(v)))
}

func (m *merger) finish(in *core.Instance, outer []int) core.Value {
	if m.first == nil {
		in.SetShape(m.out, outer...)
		return m.out.Value()
	}
	in.SetShapeJoined(m.out, outer, m.first.Shape())
	if !m.mixed {
		m.out.CopyFill(m.first)
	}
	in.ReleaseArray(m.first)
	return m.out.Value()
}
