package core

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A maker draws atoms that suit a storage type.
type maker struct{ *rand.Rand }

func (m maker) atom(t Type) Value {
	switch t {
	case Bit:
		return Int(m.IntN(2))
	case I8, I16, I32:
		half := 1 << (1<<t.LogBits() - 1)
		return Int(m.IntN(2*half) - half)
	case F64:
		return Num(m.Float64() + 0.25)
	case C8, C16:
		return Char(m.Int32N(1 << (1 << t.LogBits())))
	case C32:
		return Char(m.Int32N(MaxChar + 1))
	}
	return m.atom(Type(m.IntN(int(Boxed))))
}

func (m maker) atoms(t Type, n int) []Value {
	values := make([]Value, n)
	for i := range values {
		values[i] = m.atom(t)
	}
	return values
}

func (m maker) anyType() Type { return Type(m.IntN(int(Boxed) + 1)) }

// length favours short lists, but reaches the large size classes.
func (m maker) length() int { return m.IntN(1 << m.IntN(13)) }

func listOf(in *Instance, t Type, values []Value) *Array {
	a := in.New(t, len(values))
	for i, v := range values {
		a.Init(i, v)
	}
	return a
}

func elementsOf(a *Array) []Value {
	values := make([]Value, a.Count())
	for i := range values {
		values[i] = a.At(i)
	}
	return values
}

// TestUpdatesAgainstModel keeps a few variables, and beside each a Go slice. They
// come to share arrays and storage, and no update of one may show in another.
func TestUpdatesAgainstModel(t *testing.T) {
	m, in := maker{rand.New(rand.NewPCG(1, 2))}, NewInstance()
	var variables [4]Value
	var models [4][]Value
	for i := range variables {
		variables[i] = in.New(Bit, 0).Value().Hold()
	}
	for step := range 20000 {
		from, to := m.IntN(len(variables)), m.IntN(len(variables))
		a, model := variables[from].Array(), slices.Clone(models[from])
		if from == to { // the variable gives up its hold, so the update may be in place
			variables[to] = Value{}
			a.Unhold()
		}
		start := m.IntN(len(model)+1) &^ (63 * m.IntN(2))
		count := len(model) - start - m.IntN(len(model)-start+1)*m.IntN(2)
		typ := a.Type()
		if m.IntN(8) == 0 {
			typ = m.anyType()
		}
		operation := m.IntN(8)
		switch operation {
		case 0:
			in.DropArray(a)
			typ = m.anyType()
			model = m.atoms(typ, m.length())
			a = listOf(in, typ, model)
		case 1:
			a, model = in.Cut(a, start, count), model[start:][:count]
		case 2:
			a, model = in.Done1(in.Slice(a, start, count).Value(), a.Value()).Array(), model[start:][:count]
		case 3:
			extra := m.atoms(typ, m.length()/16)
			a = in.Extend(a, Common(a.Type(), typ), len(extra))
			Copy(a, len(model), listOf(in, typ, extra), 0, len(extra))
			model = append(model, extra...)
		case 4:
			if len(model) > 0 {
				i, v := m.IntN(len(model)), m.atom(typ)
				a, model[i] = in.Set(a, i, v), v
			}
		case 5:
			if v := m.atom(typ); a.Writable() && a.Push(v) {
				model = append(model, v)
			}
		case 6:
			a = in.Squeeze(a)
		}
		in.Assign(&variables[to], a.Value())
		models[to] = model
		for i, v := range variables {
			if !slices.Equal(elementsOf(v.Array()), models[i]) {
				t.Fatalf("step %d: after operation %d from %d to %d, variable %d is wrong: %s", step, operation, from, to, i, v)
			}
		}
	}
}

func TestCopyBetweenTypes(t *testing.T) {
	m, in := maker{rand.New(rand.NewPCG(3, 4))}, NewInstance()
	for range 3000 {
		common := m.anyType()
		srcType, dstType := Common(common, m.anyType()), Common(common, m.anyType())
		source, want := m.atoms(common, m.IntN(300)), m.atoms(dstType, 400)
		src, dst := listOf(in, srcType, source), listOf(in, dstType, want)
		from, to := m.IntN(len(source)+1), m.IntN(100)
		Copy(dst, to, src, from, copy(want[to:], source[from:]))
		if !slices.Equal(elementsOf(dst), want) {
			t.Fatalf("copying %s from %d to %s at %d gave %s", srcType, from, dstType, to, dst.Value())
		}
	}
}

func TestBuilderFindsTheNarrowestType(t *testing.T) {
	m, in := maker{rand.New(rand.NewPCG(5, 6))}, NewInstance()
	for range 3000 {
		want := slices.Concat(m.atoms(m.anyType(), m.IntN(70)), m.atoms(m.anyType(), m.IntN(2)))
		b, narrowest := NewBuilder(len(want)), Bit
		for i, v := range want {
			if b.Put(in, i, v); i == 0 {
				narrowest = TypeOf(v)
			}
			narrowest = Common(narrowest, TypeOf(v))
		}
		for _, a := range []*Array{b.Finish(in), in.List(want...).Array()} {
			if a.Type() != narrowest || !slices.Equal(elementsOf(a), want) {
				t.Fatalf("got %s as %s, want %v as %s", a.Value(), a.Type(), want, narrowest)
			}
			in.DropArray(a)
		}
	}
}
