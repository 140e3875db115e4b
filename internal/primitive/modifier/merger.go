// Merging the results of Cells and Rank as they arrive.
//
//	atoms, flat arrays     copied into place, widening as needed
//	packed rows, alike     their rows are merged in the same way
//	otherwise              their elements are copied

package modifier

import "github.com/bqnc/bqnc/internal/value/core"

// merger is > on results that arrive one at a time.
type merger struct {
	modifier rune
	cells    int
	out      *core.Array
	first    *core.Array // held; nil if the first result is an atom
	count    int         // of elements in a result
	mixed    bool        // the results' fills differ
	packed   bool        // out has the rows of the results, which are all like the first's
}

// put consumes result i. All earlier ones have been put.
func (m *merger) put(in *core.Instance, i int, v core.Value) {
	if !v.IsArray() {
		if !v.IsNum() || i == 0 || m.first != nil || !m.out.SetNum(i, v.Num()) {
			m.putAtom(in, i, v)
		}
		return
	}
	a := v.Array()
	switch {
	case m.first == nil || a.Type() != m.out.Type() || m.packed || !core.SharesShape(m.first, a):
		m.putArray(in, i, a)
	case a.Type() == core.Boxed && m.count == 1:
		m.mixed = m.mixed || !in.SameFill(m.first, a)
		m.out.Init(i, in.Element(a, 0))
	default:
		m.mixed = m.mixed || a.Type() == core.Boxed && !in.SameFill(m.first, a)
		core.Copy(m.out, i*m.count, a, 0, m.count)
	}
	in.DropArray(a)
}

func (m *merger) putAtom(in *core.Instance, i int, v core.Value) {
	if i == 0 {
		m.out, m.count = in.New(core.TypeOf(v), m.cells), 1
	} else if m.first != nil && m.first.Rank() > 0 {
		m.mismatch(v)
	} else if !m.out.Fits(v) {
		m.widen(in, i*m.count, core.TypeOf(v))
	}
	m.out.Init(i, v)
	m.mixed = m.mixed || m.out.Type() == core.Boxed
}

func (m *merger) putArray(in *core.Instance, i int, a *core.Array) {
	rows := a.Rows()
	switch {
	case i == 0:
		m.first, m.count, m.packed = a.Hold(), a.Count(), rows != nil
		like := a
		if m.packed {
			like = rows
		}
		m.out = in.New(like.Type(), core.Product([]int{m.cells, like.Count()}))
	case m.first == nil && a.Rank() > 0 || m.first != nil && !core.SameShape(m.first, a):
		m.mismatch(a.Value())
	case m.packed && rows != nil && core.SameShape(rows, m.first.Rows()) && rows.Type().IsNum() == m.out.Type().IsNum():
		m.widen(in, i*rows.Count(), rows.Type())
		m.mixed = m.mixed || !in.SameFill(m.first, a)
	default:
		if m.packed {
			m.unpack(in, i)
		}
		m.widen(in, i*m.count, a.Type())
		m.mixed = m.mixed || m.out.Type() == core.Boxed && (m.first == nil || !in.SameFill(m.first, a))
	}
	if m.packed {
		core.Copy(m.out, i*rows.Count(), rows, 0, rows.Count())
	} else {
		core.Copy(m.out, i*m.count, a, 0, m.count)
	}
}

// unpack makes the elements of the first i results.
func (m *merger) unpack(in *core.Instance, i int) {
	m.out.Truncate(i * m.first.Rows().Count())
	done := in.Repack(m.out, m.first)
	m.out, m.packed = in.New(core.Boxed, core.Product([]int{m.cells, m.count})), false
	core.Copy(m.out, 0, done, 0, done.Count())
	in.DropArray(done)
}

// widen makes room for elements of type t, after this many.
func (m *merger) widen(in *core.Instance, used int, t core.Type) {
	if t = core.Common(m.out.Type(), t); t != m.out.Type() {
		wide := in.New(t, m.out.Count())
		core.Copy(wide, 0, m.out, 0, used)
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
	if m.packed {
		if m.out = in.Repack(m.out, m.first); m.mixed {
			in.ClearFill(m.out)
		}
	} else if !m.mixed {
		m.out.CopyFill(m.first)
	}
	in.SetShapeJoined(m.out, outer, m.first.Shape())
	in.ReleaseArray(m.first)
	return m.out.Value()
}
