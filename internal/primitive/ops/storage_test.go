package ops

import (
	"flag"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

var storageCalls = flag.Int("calls", 8000, "how many calls to compare on each storage form")

// A storage is one way to keep an array.
type storage int

const (
	plain storage = iota
	packed
	unpacked // packed, with its elements made too
	view
	flagged
	asMade // by the primitive that made it, which for nested lists may be in pieces
	storages
)

// nested returns an array of many elements, which are mostly small and flat, or are atoms.
func (m *maker) nested() core.Value {
	shape := choose(m, []int{9}, []int{13}, []int{20}, []int{4}, []int{8, 2}, []int{12, 3}, []int{3, 4}, []int{16, 2, 2}, []int{70}, []int{130})
	cell := choose(m, nil, nil, []int{2}, []int{2}, []int{3}, []int{1}, []int{}, []int{2, 2}, []int{-1}, []int{-1}, []int{-2})
	kind := choose(m, 0, 1, 1, 3, 3, 4, 5, 6)
	// The elements come from a short cycle of choices, so that the rest are left for the function.
	atoms := maker{in: m.in, bytes: m.bytes[:min(37, len(m.bytes))]}
	cycle := atoms.bytes
	m.bytes = m.bytes[len(cycle):]
	elements := make([]core.Value, core.Product(shape))
	for i := range elements {
		if len(atoms.bytes) < 6 {
			atoms.bytes = cycle
		}
		own := cell
		if len(cell) == 1 && cell[0] < 0 {
			own = []int{atoms.below(4) - cell[0] - 1}
		}
		parts := make([]core.Value, core.Product(own))
		for j := range parts {
			parts[j] = atoms.atom(kind)
		}
		if cell == nil {
			elements[i] = parts[0]
			continue
		}
		a := m.in.New(core.TypeOf(atoms.atom(kind)), 0)
		if len(parts) > 0 {
			a = m.in.List(parts...).Array()
		}
		m.in.SetShape(a, own...)
		elements[i] = a.Value()
	}
	a := m.in.List(elements...).Array()
	if m.below(2) == 0 {
		m.in.SetFillLike(a, elements[0])
	}
	m.in.SetShape(a, shape...)
	return a.Value()
}

// stored consumes v and returns it kept in this way, if it can be.
func stored(in *core.Instance, v core.Value, how storage) core.Value {
	if how == asMade {
		return v
	}
	if v = plainCopy(in, v); !v.IsArray() || v.Array().Count() == 0 {
		return v
	}
	a, out := v.Array(), v.Array()
	switch how {
	case packed, unpacked:
		if a.Type() != core.Boxed {
			return v
		} else if out = in.Gather(a); out == nil {
			return v
		}
		if out.CopyFill(a); how == unpacked {
			out.Values()
		}
	case view:
		longer := in.New(a.Type(), 64+a.Count())
		core.Repeat(longer, 0, a.At(0), 64)
		core.Copy(longer, 64, a, 0, a.Count())
		longer.CopyFill(a)
		out = in.Slice(longer, 64, a.Count())
	case flagged:
		for _, order := range []struct {
			core.Order
			glyph rune
		}{{core.Ascending, '∧'}, {core.Descending, '∨'}} {
			in.Try(func() {
				list := in.Part(a, 0, a.Count()).Value().Hold()
				if in.Equal(in.Call1(core.Primitive(order.glyph), list), list) {
					a.SetOrder(order.Order)
				}
			})
		}
	}
	if out != a {
		out.SetShapeOf(a)
	}
	return in.Done1(out.Value(), v)
}

// cut consumes the array x and returns it divided into parts, from a pool that is kept in any way.
func (m *maker) cut(x core.Value) core.Value {
	in, n := m.in, x.Array().Len()
	x = stored(in, x, storage(m.below(int(storages))))
	switch m.below(4) {
	case 0:
		return in.Call1(in.Apply1(core.Primitive('˘'), core.Primitive('<')), x)
	case 1:
		return in.Call1(core.Primitive(choose(m, '↑', '↓')), x)
	}
	keys, step := make([]int, n), choose(m, 1, 7)
	for i := range keys {
		keys[i] = i * step * 9 / n % 11
	}
	return in.Call2(core.Primitive('⊔'), in.Ints(keys...), x)
}

// storedCall is a call on large arguments, each kept in a way that is chosen by which.
func (m *maker) storedCall(which int) call {
	c := call{w: core.Nothing, x: m.nested()}
	if m.below(6) == 0 {
		list := c.x.Hold()
		m.in.Try(func() { list = m.in.Call1(core.Primitive(choose(m, '∧', '∨')), c.x) })
		c.x = list
	}
	if m.below(5) == 0 {
		c.x = m.cut(c.x)
	}
	switch m.below(8) {
	case 0, 1:
		c.w = m.nested()
	case 2, 3:
		c.w = m.value(1)
	case 4:
		c.w, c.x = c.x, m.value(1)
	}
	c.f = m.function(m.below(3))
	if m.below(2) == 0 {
		c.f = m.mapping(3)
	}
	c.w = stored(m.in, c.w, storage(which)%storages)
	c.x = stored(m.in, c.x, storage(which)/storages%storages)
	if m.below(8) == 0 {
		c.w = c.x
	}
	return c
}

func plainCopy(in *core.Instance, v core.Value) core.Value {
	if !v.IsArray() {
		return v
	}
	return in.Done1(in.Converted(v.Array(), v.Array().Type()).Value(), v)
}

// mapping returns Each, Table or Cells of an operand like those that can be lifted.
func (m *maker) mapping(depth int) core.Value {
	f := m.tacit(m.below(depth))
	if m.opaque {
		f = m.hidden(f)
	}
	if m.below(6) == 0 {
		return m.in.Apply2(core.Primitive('⎉'), f, core.Int(m.below(3)))
	}
	return m.in.Apply1(core.Primitive(choose(m, '¨', '¨', '¨', '˘', '˘', '⌜')), f)
}

func (m *maker) tacit(depth int) core.Value {
	if depth == 0 {
		return core.Primitive(choose(m, []rune("+-×⌈|¬=≠<>≡≢⊢⊣⥊∾≍⋈↑↓↕«»⌽⍉/⊏⊑⊐∊⊒∧∨⍋⊑⊏∾+")...))
	}
	part := func() core.Value { return m.tacit(m.below(depth)) }
	small := func() core.Value {
		if m.below(2) == 0 {
			return m.atom(choose(m, 0, 1, 3, 6))
		}
		return m.value(1)
	}
	switch m.below(8) {
	case 0:
		return m.in.Apply2(core.Primitive('⊸'), small(), part())
	case 1:
		return m.in.Apply2(core.Primitive('⟜'), part(), small())
	case 2:
		return core.Train(part(), part(), part())
	case 3, 4:
		return m.in.Apply1(core.Primitive(choose(m, []rune("˜´´˝`¨˘⌜")...)), part())
	case 5:
		return m.in.Apply2(core.Primitive(choose(m, '⍟', '⎉')), part(), core.Int(m.below(3)))
	}
	return m.in.Apply2(core.Primitive(choose(m, []rune("∘∘○⊸⟜")...)), part(), part())
}

// sameFills reports whether two values that match also have the same fill at each level.
func sameFills(in *core.Instance, v, u core.Value) bool {
	if !v.IsArray() {
		return true
	}
	a, b := v.Array(), u.Array()
	left, _ := in.Fill(a)
	right, _ := in.Fill(b)
	if !in.Equal(left, right) {
		return false
	}
	for i := 0; i < a.Count() && a.Type() == core.Boxed; i++ {
		if !sameFills(in, a.At(i), b.At(i)) {
			return false
		}
	}
	return true
}

// outOfMemory reports the one error that may depend on storage.
func outOfMemory(err *core.Error) bool {
	return err != nil && strings.HasPrefix(err.Error(), "out of memory")
}

func failOnPanic(t *testing.T, what func() call) {
	if r := recover(); r != nil {
		t.Fatalf("%s: %v\n%s", what(), r, debug.Stack())
	}
}

func TestStorageCannotBeSeen(t *testing.T) {
	in, passed := core.NewInstance(), 0
	for i, data := range randomInputs(4, *storageCalls) {
		build := func(which int) call { return (&maker{in: in, bytes: data}).storedCall(which) }
		func() {
			defer failOnPanic(t, func() call { return build(0) })
			want, wantErr := build(0).run(in)
			if wantErr == nil {
				passed++
			}
			for _, which := range []int{int(packed * (storages + 1)), int(asMade * (storages + 1)), i} {
				c := build(which)
				if i%2 == 0 {
					c.w.Hold()
					c.x.Hold()
				}
				got, err := c.run(in)
				switch {
				case outOfMemory(err) || outOfMemory(wantErr):
				case (err == nil) != (wantErr == nil) || err != nil && err.Error() != wantErr.Error():
					t.Errorf("%s gives the error %v, but %v on plain arrays (storage %d)", build(0), err, wantErr, which%int(storages*storages))
				case !in.Indistinguishable(got, want):
					t.Errorf("%s is %s, but %s on plain arrays (storage %d)", build(0), got, want, which%int(storages*storages))
				case !sameFills(in, got, want):
					t.Errorf("%s, which is %s, has other fills than on plain arrays (storage %d)", build(0), got, which%int(storages*storages))
				case i%2 == 0 && !in.Indistinguishable(c.x, build(0).x):
					t.Errorf("%s changed its held argument (storage %d)", build(0), which%int(storages*storages))
				}
			}
		}()
	}
	if passed < *storageCalls/8 {
		t.Errorf("only %d calls gave a result", passed)
	}
}

func TestLiftingAgreesWithCalls(t *testing.T) {
	in, compared := core.NewInstance(), 0
	for i, data := range randomInputs(5, 2**storageCalls) {
		build := func(opaque bool) call {
			m := &maker{in: in, bytes: data, opaque: opaque}
			c := m.storedCall(i % 2 * int(packed*(storages+1)))
			c.f = m.mapping(4)
			return c
		}
		func() {
			defer failOnPanic(t, func() call { return build(false) })
			if c := build(false); c.w.IsArray() && c.w.Array().Count() == 0 || c.x.IsArray() && c.x.Array().Count() == 0 {
				return
			}
			want, wantErr := build(true).run(in)
			if wantErr == nil {
				compared++
			}
			c := build(false)
			encloses := c.f.Compound().F.Glyph() == '<' // as in CBQN, <˘ has no fill, unlike {<𝕩}˘
			got, err := c.run(in)
			if outOfMemory(err) || outOfMemory(wantErr) {
				return
			}
			if (err == nil) != (wantErr == nil) || !in.Indistinguishable(got, want) || !encloses && !sameFills(in, got, want) {
				t.Errorf("%s is %s (%v), but %s (%v) with an opaque operand", build(false), got, err, want, wantErr)
			}
		}()
	}
	if compared < *storageCalls/4 {
		t.Errorf("only %d calls were compared", compared)
	}
}
