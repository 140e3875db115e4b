package search

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

func init() { kernel.AlwaysShare = true }

// maker makes held values at random, with many repeats, stored in any type that holds them.
type maker struct {
	*rand.Rand
	in *core.Instance
}

func newMaker() maker { return maker{rand.New(rand.NewPCG(1, 2)), core.NewInstance()} }

const kinds = 16

func (m maker) element(kind, spread int) core.Value {
	i := m.IntN(spread)
	switch kind {
	case 0:
		return core.Int(i % 2)
	case 1:
		return core.Int(int(int8(i * 37)))
	case 2:
		return core.Int(i - 200)
	case 3:
		return core.Int(int(int16(i * 7919)))
	case 4:
		return core.Int(int(int32(i * 0x1234567)))
	case 5:
		return core.Num(float64(i-3) / 7)
	case 6:
		return core.Num([]float64{math.NaN(), 0, math.Copysign(0, -1), math.Inf(1), 1, 1 + 0x1p-52}[i%6])
	case 7:
		return core.Char(rune(byte('a' + i)))
	case 8:
		return core.Char(rune('a' + i*9001%core.MaxChar))
	case 9:
		return m.array(7, 2, m.IntN(12)).Value()
	case 10:
		return m.array(m.IntN(5), 2, m.IntN(4)).Value()
	case 11:
		return m.array(m.IntN(kinds), 2, []int{1, 0, 1, 2}[m.IntN(3):][:m.IntN(3)]...).Value()
	}
	if kind < kinds-1 {
		return m.array([]int{1, 3, 6}[kind-12], 1+spread%5, [][]int{{2}, {5}, {1, 2}}[spread%3]...).Value()
	}
	return m.element(m.IntN(kinds-1), 3)
}

func (m maker) array(kind, spread int, shape ...int) *core.Array {
	a := m.in.NewShaped(core.Boxed, shape...)
	for i := range a.Count() {
		a.Init(i, m.element(kind, spread))
	}
	if packed := m.packed(a); packed != nil && m.IntN(2) == 0 {
		return packed.Hold()
	}
	t := a.Narrowest()
	if wider := t + core.Type(m.IntN(4)); m.IntN(4) == 0 && wider <= core.Boxed {
		t = core.Common(t, wider)
	}
	return m.in.Widen(a, t).Hold()
}

// packed returns a with its elements packed, or nil if a Builder does not do that.
func (m maker) packed(a *core.Array) *core.Array {
	b := core.NewBuilder(a.Count())
	for i, v := range a.Values() {
		b.Put(m.in, i, v)
	}
	out := b.Finish(m.in)
	if out.SetShapeOf(a); !out.IsPacked() {
		return nil
	}
	return out
}

func (m maker) length() int { return m.IntN([]int{4, 14, 40, 150, 600, 3000}[m.IntN(6)]) }

// arguments returns two arrays whose major cells have one shape.
func (m maker) arguments() (w, x *core.Array) {
	kind, spread, n, k := m.IntN(kinds), 1+m.IntN(1<<m.IntN(12)), m.length(), m.length()
	cell := [][]int{nil, nil, nil, nil, nil, {1}, {2}, {3}, {0}, {3, 3}, {67}}[m.IntN(11)]
	if cost := core.Product(cell) + kind/9*8; cost > 4 {
		n, k = n%150, k%150
	} else if n > 600 {
		k %= 200
	}
	if len(cell) > 0 {
		spread = 1 + spread%3
	}
	w = m.array(kind, spread, append([]int{n}, cell...)...)
	if m.IntN(3) == 0 {
		kind = m.IntN(9)
	}
	return w, m.array(kind, spread, append([]int{k}, cell...)...)
}

func (m maker) cells(a *core.Array) []core.Value {
	cells := make([]core.Value, a.Len())
	for i := range cells {
		cells[i] = m.in.MajorCell(a, i).Hold().Value()
	}
	return cells
}

func (m maker) check(t *testing.T, name string, got core.Value, want []int, args ...*core.Array) {
	t.Helper()
	if !m.in.Equal(got, m.in.Ints(want...)) {
		t.Fatalf("%s of %v %s and %v %s is %s, want %s", name, args[0].Type(), args[0].Value(),
			args[len(args)-1].Type(), args[len(args)-1].Value(), got, m.in.Ints(want...))
	}
}

func TestSearchAgainstDefinition(t *testing.T) {
	m := newMaker()
	in := m.in
	for range 1500 {
		w, x := m.arguments()
		if m.IntN(10) == 0 && w.Len() < 600 {
			x = w
		}
		list, used := m.cells(w), make([]bool, w.Len()+1)
		var index, member, progressive []int
		for _, cell := range m.cells(x) {
			i := 0
			for i < len(list) && !in.Equal(list[i], cell) {
				i++
			}
			index, member = append(index, i), append(member, min(1, len(list)-i))
			for i < len(list) && (used[i] || !in.Equal(list[i], cell)) {
				i++
			}
			used[i], progressive = true, append(progressive, i)
		}
		m.check(t, "IndexOf", IndexOf(in, w.Value(), x.Value()), index, w, x)
		m.check(t, "MemberOf", MemberOf(in, x.Value(), w.Value()), member, w, x)
		m.check(t, "ProgressiveIndexOf", ProgressiveIndexOf(in, w.Value(), x.Value()), progressive, w, x)
		if len(index) > 0 {
			firsts := in.List(FirstIndexOf(in, w.Value(), x.Value()), FirstMemberOf(in, x.Value(), w.Value()))
			m.check(t, "the first results", firsts, []int{index[0], member[0]}, w, x)
		}
		if len(index) > 0 && w.Rank() == 1 {
			ones := in.List(IndexOfOne(in, w.Value(), x.At(0)), MemberOfOne(in, x.At(0), w.Value()))
			m.check(t, "the results for one", ones, []int{index[0], member[0]}, w, x)
		}

		var firsts, counts, classes, occurrences, marks []int
		for i, cell := range list {
			class := slices.IndexFunc(firsts, func(j int) bool { return in.Equal(list[j], cell) })
			if class < 0 {
				class, firsts, counts = len(firsts), append(firsts, i), append(counts, 0)
			}
			classes, occurrences, marks = append(classes, class), append(occurrences, counts[class]), append(marks, 1-min(1, counts[class]))
			counts[class]++
		}
		m.check(t, "Classify", Classify(in, w.Value()), classes, w)
		m.check(t, "OccurrenceCount", OccurrenceCount(in, w.Value()), occurrences, w)
		m.check(t, "MarkFirsts", MarkFirsts(in, w.Value()), marks, w)
		if got := Deduplicate(in, w.Value()); Compare(in, got, structure.Select(in, in.Ints(firsts...), w.Value())) != 0 {
			t.Fatalf("Deduplicate of %s is %s", w.Value(), got)
		}
	}
}

func TestOrderAgainstDefinition(t *testing.T) {
	m := newMaker()
	in := m.in
	for range 1500 {
		w, x := m.arguments()
		dir, list := direction(m.IntN(2) == 0), m.cells(w)
		want := make([]int, len(list))
		for i := range want {
			want[i] = i
		}
		slices.SortStableFunc(want, func(i, j int) int { return dir.apply(Compare(in, list[i], list[j])) })
		m.check(t, "Grade", gradeValue(in, w.Value(), dir), want, w)
		if len(want) > 0 {
			m.check(t, "the first of Grade", in.List(firstGrade(in, w.Value(), dir)), want[:1], w)
		}
		sorted := structure.Select(in, in.Ints(want...), w.Value()).Hold()
		for _, v := range []core.Value{w.Value(), in.Converted(w, w.Type()).Value(), sorted, structure.Reverse(in, sorted)} {
			if got := sortValue(in, v, dir); Compare(in, got, sorted) != 0 {
				t.Fatalf("Sort of %s is %s", w.Value(), got)
			}
		}
		var places []int
		for _, cell := range m.cells(x) {
			i, _ := slices.BinarySearchFunc(want, 0, func(i, _ int) int { return 2*dir.apply(Compare(in, list[i], cell)) - 1 })
			places = append(places, i)
		}
		m.check(t, "Bins", bins(in, sorted, x.Value(), dir), places, sorted.Array(), x)
	}
}

func TestGradeListsOfAtoms(t *testing.T) {
	m := newMaker()
	for range 60 {
		n, dir, kinds := short+1+m.IntN(400), direction(m.IntN(2) == 0), [][]int{{5}, {6}, {0, 7}, {6, 8}}[m.IntN(4)]
		a, shared := m.in.New(core.Boxed, n).Hold(), m.IntN(12)
		for i := range n {
			atoms := make([]core.Value, shared+m.IntN(4))
			for j := shared; j < len(atoms); j++ {
				atoms[j] = m.element(kinds[m.IntN(len(kinds))], 4)
			}
			a.Init(i, m.in.List(atoms...))
		}
		want := make([]int, n)
		for i := range want {
			want[i] = i
		}
		slices.SortStableFunc(want, func(i, j int) int { return dir.apply(Compare(m.in, a.At(i), a.At(j))) })
		m.check(t, "Grade", gradeValue(m.in, a.Value(), dir), want, a)
	}
}

func TestFindAgainstDefinition(t *testing.T) {
	m := newMaker()
	for range 1000 {
		kind, rows, columns, height, width := m.IntN(kinds), 1+m.IntN(5), 3+m.IntN(90), 1+m.IntN(2), 1+m.IntN(3)
		w, x := m.array(kind, 2, height, width), m.array(kind, 2, rows, columns)
		var want []int
		for i := range rows - height + 1 {
			for j := range columns - width + 1 {
				found := 1
				for k := range height {
					if !m.in.EqualRange(w, k*width, x, (i+k)*columns+j, width) {
						found = 0
					}
				}
				want = append(want, found)
			}
		}
		m.check(t, "Find", structure.Deshape(m.in, Find(m.in, w.Value(), x.Value())), want, w, x)
	}
}

func TestKeysAgreeWithMatch(t *testing.T) {
	m := newMaker()
	h := NewHasher(m.in, 1)
	for range 20000 {
		kind, n := m.IntN(kinds), m.IntN(10)*m.IntN(3)
		a := m.array(kind, 2, n)
		for _, other := range []core.Value{m.in.Converted(a, core.Boxed).Value(), m.array(kind, 2, n).Value()} {
			if k := h.Key(a.Value()); (k == h.Key(other)) != m.in.Equal(a.Value(), other) {
				t.Fatalf("the keys of %s and %s disagree with ≡", a.Value(), other)
			} else if k.Spells(a.Value()) && !m.in.Equal(k.Value(m.in), a.Value()) {
				t.Fatalf("the key of %s spells %s", a.Value(), k.Value(m.in))
			}
		}
	}
}

func TestRememberedLists(t *testing.T) {
	m := newMaker()
	in := m.in
	for _, kind := range []int{2, 3, 4, 5, 6, 8, 9, 10, 12, 15} {
		list := m.array(kind, 3000, 2100)
		for step := range 500 {
			needles := m.array(kind, 4000, 1+step%2*40)
			if core.Common(list.Type(), needles.Type()) != list.Type() && step%100 < 99 {
				needles = in.Slice(list, step, needles.Count()).Hold()
			}
			got := IndexOf(in, list.Value(), needles.Value())
			if want := scan(in, list, needles.At(0)); got.Array().At(0).Num() != float64(want) {
				t.Fatalf("step %d gives %s for %s, want %d first", step, got, needles.Value(), want)
			}
			if step%100 == 99 {
				if placeOf(in, list).list != list {
					t.Fatalf("a list of kind %d is not remembered by step %d", kind, step)
				}
				list = in.Set(list.Unhold(), m.IntN(50), needles.At(0)).Hold()
			}
		}
	}
}

func TestCellsAgainstEachRow(t *testing.T) {
	m := newMaker()
	in := m.in
	monadic := map[rune]func(*core.Instance, core.Value) core.Value{
		'∧': SortUp, '∨': SortDown, '⍋': GradeUp, '⍒': GradeDown, '⊐': Classify, '⊒': OccurrenceCount, '∊': MarkFirsts,
	}
	for range 1500 {
		kind, rows, width := m.IntN(kinds), 1+m.IntN(5), 1+m.IntN(1<<m.IntN(8))
		if kind < 9 && width <= 33 && m.IntN(3) == 0 {
			rows = 300 + m.IntN(300)
		}
		a, glyph := m.array(kind, 1+m.IntN(300), rows, width), []rune("∧∨∧∨⍋⍒⊐⊒∊?")[m.IntN(10)]
		got, ok := Cells(in, glyph, core.Nothing, a.Value(), 1)
		each := monadic[glyph]
		if atom := m.element(kind, 3); each == nil {
			got, ok = IndexInCells(in, a.Value(), atom, 1)
			each = func(in *core.Instance, row core.Value) core.Value { return IndexOf(in, row, atom) }
		}
		for i := 0; i < rows && ok; i++ {
			if row, want := in.MajorCell(got.Array().Hold(), i).Value(), each(in, in.MajorCell(a, i).Value()); !in.Indistinguishable(row, want) {
				t.Fatalf("%c of row %d of %s is %s, want %s", glyph, i, a.Value(), row, want)
			}
		}
	}
}

// TestKnownOrderChangesNothing compares a sorted list with a copy that does not know it is one.
func TestKnownOrderChangesNothing(t *testing.T) {
	m := newMaker()
	in := m.in
	for range 300 {
		kind, dir := m.IntN(9), direction(m.IntN(2) == 0)
		sorted := sortValue(in, m.array(kind, 1+m.IntN(4000), 2+m.IntN(5000)).Value(), dir).Hold()
		if sorted.Array().Order()&dir.order() == 0 {
			t.Fatalf("%s does not remember its order", sorted)
		}
		needles := m.array(kind, 4000, 1+m.IntN(12)).Value()
		for i, f := range []func(*core.Instance, core.Value) core.Value{
			SortUp, SortDown, GradeUp, GradeDown, FirstGradeUp, FirstGradeDown, Classify, MarkFirsts, Deduplicate,
			func(in *core.Instance, list core.Value) core.Value { return IndexOf(in, list, needles) },
			func(in *core.Instance, list core.Value) core.Value { return bins(in, list, needles, dir) },
			func(in *core.Instance, list core.Value) core.Value { return GradeDown(in, GradeUp(in, list)) },
		} {
			got := f(in, sorted).Hold()
			if want := f(in, in.Converted(sorted.Array(), core.Boxed).Value()); !in.Indistinguishable(got, want) {
				t.Fatalf("function %d of %s is %s, want %s", i, sorted, got, want)
			}
		}
	}
}

// TestLongSearch passes the sizes at which tables are rebuilt and work is shared.
func TestLongSearch(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	m := newMaker()
	for _, kind := range []int{2, 3, 4, 5} {
		w, x := m.array(kind, 90000, 150000), m.array(kind, 120000, 2*lookupGrain+77)
		seen := map[float64]int{}
		for i := w.Count() - 1; i >= 0; i-- {
			seen[w.At(i).Num()] = i - w.Count()
		}
		sorted := SortUp(m.in, w.Value()).Hold()
		edges := m.in.Converted(sorted.Array(), core.F64).Float64s()
		var index, member, places []int
		for j := range x.Count() {
			f := x.At(j).Num()
			place, _ := slices.BinarySearch(edges, f+0.01)
			index, member, places = append(index, w.Count()+seen[f]), append(member, min(1, -seen[f])), append(places, place)
		}
		m.check(t, "IndexOf", IndexOf(m.in, w.Value(), x.Value()), index, w, x)
		m.check(t, "MemberOf", MemberOf(m.in, x.Value(), w.Value()), member, w, x)
		m.check(t, "Bins", BinsUp(m.in, sorted, x.Value()), places, w, x)
	}
}

func TestShortCallsDoNotAllocate(t *testing.T) {
	m := newMaker()
	in := m.in
	if !in.New(core.I8, 1).Writable() || testing.AllocsPerRun(5, func() { in.DropArray(in.New(core.I8, 1)) }) > 0 {
		t.Skip("this build does not reuse arrays")
	}
	for kind := range kinds {
		for _, n := range []int{3, 20, 50} {
			w, x := SortUp(in, m.array(kind, 40, n).Value()).Hold(), m.array(kind, 40, n).Value()
			if allocs := testing.AllocsPerRun(5, func() {
				for _, f := range []func(*core.Instance, core.Value) core.Value{SortUp, GradeDown, Classify, OccurrenceCount, MarkFirsts, Deduplicate} {
					in.Drop(f(in, x))
				}
				for _, f := range []func(*core.Instance, core.Value, core.Value) core.Value{IndexOf, MemberOf, ProgressiveIndexOf, BinsUp, Find} {
					in.Drop(f(in, w, x))
				}
			}); allocs > 0 {
				t.Errorf("%v allocations for %s", allocs, x)
			}
		}
	}
}
