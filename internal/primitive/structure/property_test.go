package structure

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

type dyadic = func(in *core.Instance, w, x core.Value) core.Value

// subject is a primitive with a maker of likely left arguments for a shape.
type subject struct {
	glyph rune
	call  dyadic
	left  func(m maker, shape []int) core.Value
	put   func(in *core.Instance, w, x, v core.Value) core.Value
}

func monadic(glyph rune, f func(*core.Instance, core.Value) core.Value) subject {
	return subject{
		glyph: glyph,
		call:  func(in *core.Instance, _, x core.Value) core.Value { return f(in, x) },
		left:  func(maker, []int) core.Value { return core.Nothing },
	}
}

var subjects = []subject{
	monadic('≢', Shape), monadic('≠', Length), monadic('=', Rank), monadic('⥊', Deshape), monadic('≍', Solo),
	monadic('<', Enclose), monadic('>', Merge), monadic('∾', Join), monadic('↑', Prefixes), monadic('↓', Suffixes),
	monadic('»', Nudge), monadic('«', NudgeBack), monadic('⌽', Reverse), monadic('⍉', Transpose),
	monadic('⊏', FirstCell), monadic('⊑', First),
	{'⥊', Reshape, func(m maker, _ []int) core.Value { return m.ints(m.shape(2)...) }, nil},
	{'∾', JoinTo, maker.cells, nil},
	{'»', ShiftBefore, maker.cells, nil},
	{'«', ShiftAfter, maker.cells, nil},
	{'≍', Couple, maker.array, nil},
	{'↑', Take, maker.signed, PutTake},
	{'↓', Drop, maker.signed, PutDrop},
	{'⌽', Rotate, maker.signed, nil},
	{'↕', Windows, func(m maker, shape []int) core.Value { return m.perAxis(shape, m.small(4)) }, nil},
	{'⍉', ReorderAxes, func(m maker, shape []int) core.Value { return m.perAxis(shape, m.small(3)) }, nil},
	{'/', Replicate, func(m maker, shape []int) core.Value {
		return m.perAxis(shape, func(n int) core.Value { return m.list(n, 0, 2+m.IntN(2)*m.IntN(4)) })
	}, PutReplicate},
	{'⊏', Select, func(m maker, shape []int) core.Value {
		return m.perAxis(shape, func(n int) core.Value { return m.list(m.IntN(2+n), -n, n) })
	}, PutSelect},
	{'⊑', Pick, func(m maker, shape []int) core.Value {
		return m.ints(tabulate(len(shape), func(i int) int { return m.IntN(2*shape[i]+1) - shape[i] })...)
	}, PutPick},
	{'⊔', Group, func(m maker, shape []int) core.Value {
		return m.perAxis(shape, func(n int) core.Value { return m.list(n, -1, 1+m.IntN(12)) })
	}, nil},
}

func tabulate[T any](n int, f func(i int) T) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = f(i)
	}
	return out
}

// maker makes random values.
type maker struct {
	*rand.Rand
	in *core.Instance
}

func (m maker) ints(ints ...int) core.Value { return m.in.Ints(ints...) }

func (m maker) shape(maxRank int) []int {
	shape := tabulate(m.IntN(maxRank+1), func(int) int { return m.IntN(6) })
	if len(shape) > 0 && m.IntN(2) == 0 {
		shape[m.IntN(len(shape))] = []int{8, 17, 33, 64, 70, 300}[m.IntN(6)]
	}
	return shape
}

func (m maker) list(n, lo, end int) core.Value {
	a := m.ints(tabulate(n, func(int) int { return lo + m.IntN(max(1, end-lo)) })...).Array()
	return m.in.Widen(a, max(a.Type(), []core.Type{core.Bit, core.Bit, core.I32, core.F64, core.Boxed}[m.IntN(5)])).Value()
}

func (m maker) small(end int) func(int) core.Value {
	return func(int) core.Value { return core.Int(m.IntN(end)) }
}

// perAxis makes a left argument for one axis or several.
func (m maker) perAxis(shape []int, one func(n int) core.Value) core.Value {
	if len(shape) > 0 && m.IntN(3) > 0 {
		return one(shape[0])
	}
	return m.in.List(tabulate(m.IntN(len(shape)+1), func(i int) core.Value { return one(shape[i]) })...)
}

func (m maker) signed(shape []int) core.Value {
	return m.perAxis(shape, func(n int) core.Value { return core.Int(m.IntN(2*n+5) - n - 2) })
}

func (m maker) cells(shape []int) core.Value {
	if len(shape) == 0 {
		return m.array(nil)
	}
	return m.array(slices.Concat(m.shape(1), shape[1:]))
}

func (m maker) array(shape []int) core.Value {
	if m.IntN(3) == 0 {
		return m.packed(shape)
	}
	a := m.in.NewShaped(core.Type(m.IntN(int(core.Boxed)+1)), shape...)
	for i := range a.Count() {
		switch t := a.Type(); {
		case t == core.Bit:
			a.Init(i, core.Int(m.IntN(2)))
		case t.IsNum():
			a.Init(i, core.Int(m.IntN(100)-9))
		case t.IsChar():
			a.Init(i, core.Char('a'+m.Int32N(26)))
		default:
			a.Init(i, m.ints(m.IntN(9), i))
		}
	}
	m.in.SetFillLike(a, m.ints(0, 0))
	return a.Value()
}

// packed makes rows or spans, with a fill that their slots can stand for or with none.
func (m maker) packed(shape []int) core.Value {
	flat := func(shape ...int) *core.Array {
		a := m.in.NewShaped([]core.Type{core.Bit, core.I8, core.I8, core.I16, core.F64, core.C8}[m.IntN(6)], shape...)
		for i := range a.Count() {
			a.Init(i, core.Int(m.IntN(2+60*min(int(a.Type()), 1))))
		}
		return a
	}
	n := core.Product(shape)
	var a, like *core.Array
	if m.IntN(2) == 0 {
		cell := [][]int{{2}, {2}, {2}, {3}, {}, {2, 4}}[m.IntN(6)]
		a, like = m.in.Pack(flat(slices.Concat([]int{n}, cell)...)), flat(cell...)
	} else {
		slots, extents := m.in.NewExtents(n)
		for i := range extents {
			extents[i] = core.Extent{Start: m.Int32N(30), Len: m.Int32N(5)}
		}
		a, like = m.in.PackSpans(slots, flat(34)), flat(0)
	}
	if m.IntN(4) > 0 {
		m.in.SetFillLike(a, like.Value())
	}
	m.in.SetShape(a, shape...)
	return a.Value()
}

// clone returns an unheld copy of v, which is Boxed and not packed if boxed is set.
func (m maker) clone(v core.Value, boxed bool) core.Value {
	switch {
	case !v.IsArray():
		return v
	case v.Array().IsPacked():
		a := v.Array()
		out := m.in.Repack(m.in.Converted(a.Slots(), a.Slots().Type()), a)
		if out.SetShapeOf(a); boxed {
			out = m.in.Own(out, core.Boxed)
		}
		return out.Value()
	case boxed:
		return m.in.Converted(v.Array(), core.Boxed).Value()
	}
	return m.in.Converted(v.Array(), v.Array().Type()).Value()
}

// try returns the held result of f, or Nothing after a BQN error.
func (m maker) try(f func() core.Value) core.Value {
	out := core.Nothing
	if err := m.in.Try(func() { out = f().Hold() }); err != nil {
		return core.Nothing
	}
	return out
}

func (m maker) same(a, b core.Value) bool {
	return a.IsNothing() == b.IsNothing() && (a.IsNothing() || m.in.Equal(a, b))
}

func (m maker) sameFill(a, b core.Value) bool {
	return !a.IsArray() || !b.IsArray() || fillOf(a).IsNothing() && fillOf(b).IsNothing() || m.in.SameFill(a.Array(), b.Array())
}

// forAll runs property on random subjects with held arguments, which it must leave as they were.
func forAll(t *testing.T, rounds int, property func(m maker, s subject, w, x core.Value) error) {
	m := maker{rand.New(rand.NewPCG(3, 4)), core.NewInstance()}
	for range rounds {
		for _, s := range subjects {
			x := m.array(m.shape(3)).Hold()
			w := s.left(m, shapeOf(x)).Hold()
			w0, x0 := m.clone(w, false).Hold(), m.clone(x, false).Hold()
			err := property(m, s, w, x)
			if err == nil && !(m.same(w, w0) && m.same(x, x0)) {
				err = errors.New("a held argument changed")
			}
			if err != nil {
				t.Fatalf("%s %c %s (%s): %v", w0, s.glyph, x0, x0.Array().Type(), err)
			}
			for _, v := range []core.Value{w, x, w0, x0} {
				m.in.Release(v)
			}
		}
	}
}

func (m maker) compare(what string, got, want core.Value) error {
	defer m.in.Release(got)
	if !m.same(got, want) {
		return fmt.Errorf("%s: got %s, want %s", what, got, want)
	}
	return nil
}

// Boxed arrays take the plainest path, so they check the kernels and the in-place forms.
func TestStorageAndOwnershipAreUnobservable(t *testing.T) {
	forAll(t, 600, func(m maker, s subject, w, x core.Value) error {
		if s.glyph == '∾' && w.IsNothing() && countOf(x) == 0 && x.Array().Type() == core.Bit {
			return nil // it may have come from ⟨⟩, which has no fill
		}
		want := m.try(func() core.Value { return s.call(m.in, m.clone(w, true), m.clone(x, true)) })
		defer m.in.Release(want)
		held := m.try(func() core.Value { return s.call(m.in, w, x) })
		unheld := m.try(func() core.Value { return s.call(m.in, m.clone(w, false), m.clone(x, false)) })
		if isPacked(x) && !(m.sameFill(held, want) && m.sameFill(unheld, want)) {
			return errors.New("packing changed the fill")
		}
		return errors.Join(
			m.compare("held", held, want),
			m.compare("unheld", unheld, want),
		)
	})
}

func TestOneArrayAsBothArguments(t *testing.T) {
	forAll(t, 200, func(m maker, s subject, w, _ core.Value) error {
		if w.IsNothing() || s.glyph == '⥊' || countOf(w) > 3 && (s.glyph == '↑' || s.glyph == '↕') {
			return nil
		}
		both := m.clone(w, false)
		return m.compare("aliased", m.try(func() core.Value { return s.call(m.in, both, both) }), m.try(func() core.Value { return s.call(m.in, w, w) }))
	})
}

// eachCell is F⎉ by one call for each cell.
func (m maker) eachCell(x core.Value, k int, f func(i int, cell core.Value) core.Value) core.Value {
	a := x.Array()
	out := m.in.NewShaped(core.Boxed, a.Shape()[:k]...)
	for i := range out.Count() {
		out.Init(i, f(i, m.in.Cell(a, a.Rank()-k, core.Product(a.Shape()[k:]), i).Value()))
	}
	return Merge(m.in, out.Value())
}

func TestCellsMatchesCalls(t *testing.T) {
	forAll(t, 600, func(m maker, s subject, _, x core.Value) error {
		k := min(1+m.IntN(2), x.Array().Rank())
		w, handled := s.left(m, shapeOf(x)[k:]).Hold(), true
		got := m.try(func() (out core.Value) {
			out, handled = Cells(m.in, s.glyph, w, m.clone(x, false), k)
			return out
		})
		if !handled {
			return nil
		}
		return m.compare(fmt.Sprint("frame ", k, ", left ", w), got, m.try(func() core.Value {
			return m.eachCell(x, k, func(_ int, cell core.Value) core.Value { return s.call(m.in, w, cell) })
		}))
	})
}

func TestJoinCellsMatchesCalls(t *testing.T) {
	forAll(t, 300, func(m maker, s subject, w, x core.Value) error {
		whole := map[rune]func(*core.Instance, core.Value, core.Value, int) (core.Value, bool){'∾': JoinCells, '≍': CoupleCells}[s.glyph]
		if whole == nil || w.IsNothing() || !sameFrame(x, x, 1) {
			return nil
		}
		w = m.array(slices.Concat(shapeOf(x)[:1], shapeOf(s.left(m, shapeOf(x)[1:])))).Hold()
		got, _ := whole(m.in, w, x, 1)
		return m.compare(w.String(), got.Hold(), m.eachCell(x, 1, func(i int, cell core.Value) core.Value {
			return s.call(m.in, m.in.MajorCell(w.Array(), i).Value(), cell)
		}).Hold())
	})
}

// putByPositions is structural Under by way of an array of positions, or Nothing if there is no result.
func (m maker) putByPositions(s subject, w, x, v core.Value) core.Value {
	if k, ok := w.Int(); ok && s.glyph == '↑' && max(k, -k) > x.Array().Len() {
		return core.Nothing // even if the cells are empty
	}
	positions := cut(m.in, counting(m.in, countOf(x)+1), 1, countOf(x))
	positions.SetShapeOf(x.Array())
	where, out, seen := s.call(m.in, w, positions.Value()), m.clone(x, true).Array(), map[int]bool{}
	for i := range countOf(where) {
		at, element := int(elementOf(where, i).Num())-1, v
		if where.IsArray() {
			element = v.Array().At(i)
		}
		if at < 0 || seen[at] && !m.in.Equal(out.At(at), element) {
			return core.Nothing
		}
		out.Init(at, element)
		seen[at] = true
	}
	return out.Value()
}

func TestPutWritesWhereItsPrimitiveReads(t *testing.T) {
	forAll(t, 500, func(m maker, s subject, w, x core.Value) error {
		if s.put == nil {
			return nil
		}
		v := m.try(func() core.Value { return s.call(m.in, w, m.array(shapeOf(x))) })
		if v.IsNothing() {
			return nil
		}
		if s.glyph != '⊑' && m.IntN(3) == 0 {
			v = m.array(shapeOf(v)).Hold()
		}
		want, lent := m.putByPositions(s, w, x, v).Hold(), m.clone(x, false)
		got := m.try(func() core.Value { return s.put(m.in, w, lent, v) })
		if got.IsNothing() && !m.in.Equal(lent, x) {
			return errors.New("𝕩 changed before the error")
		}
		return errors.Join(
			m.compare("unheld", got, want),
			m.compare("held", m.try(func() core.Value { return s.put(m.in, w, x, v) }), want),
		)
	})
}

func TestBlendPutsOneValue(t *testing.T) {
	m := maker{rand.New(rand.NewPCG(7, 8)), core.NewInstance()}
	for range 1500 {
		n := 1 + m.IntN(150)>>m.IntN(4)
		x, k := m.array([]int{n}).Hold(), m.array([]int{9}).Array().At(0).Hold()
		mask := m.ints(tabulate(n, func(int) int { return m.IntN(2) })...).Hold()
		v := Reshape(m.in, core.Int(ones(mask.Array())), Enclose(m.in, k))
		want := PutReplicate(m.in, mask, m.clone(x, true), v).Hold()
		for _, arg := range []core.Value{m.clone(x, false), x} {
			if got, ok := Blend(m.in, mask, k, arg); !ok || !m.same(got, want) || !m.sameFill(got, want) {
				t.Fatalf("%s¨⌾(%s⊸/)%s is %s, not %s", k, mask, x, got, want)
			}
		}
	}
}

// A queue of pairs is packed as it grows, and is then changed in place at both ends.
func TestQueueOfRows(t *testing.T) {
	in := core.NewInstance()
	queue, first := in.List(), 0
	for i := range 3000 {
		queue = JoinTo(in, queue, Enclose(in, in.Ints(i*i, -i)))
		if i%3 == 0 {
			queue, first = Drop(in, core.Num(1), queue), first+1
		}
	}
	want := in.List(tabulate(3000-first, func(i int) core.Value { return in.Ints((first+i)*(first+i), -first-i) })...)
	if !isPacked(queue) || !in.Equal(queue, want) {
		t.Errorf("the queue is %s, and packed is %t", queue, isPacked(queue))
	}
}

func TestKnownOrderIsTrue(t *testing.T) {
	forAll(t, 300, func(m maker, s subject, w, x core.Value) error {
		sorted := Range(m.in, core.Int(countOf(x)))
		sorted.Array().SetShapeOf(x.Array())
		out := m.try(func() core.Value { return s.call(m.in, w, sorted) })
		if !out.IsArray() {
			return nil
		}
		for i, a := 1, out.Array(); i < a.Count(); i++ {
			if step := a.At(i).Num() - a.At(i-1).Num(); step < 0 && a.Order()&core.Ascending != 0 || step > 0 && a.Order()&core.Descending != 0 {
				return fmt.Errorf("%s is said to be sorted", out)
			}
		}
		return nil
	})
}
