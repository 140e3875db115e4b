package core

import (
	"math/rand/v2"
	"testing"
)

// nested returns n flat arrays, most of them of one kind and, half the time, of one shape.
func (m maker) nested(in *Instance, n int) []Value {
	t, ragged := Type(m.IntN(int(Boxed))), m.IntN(2) == 0
	shape := [][]int{{}, {0}, {1}, {2}, {3}, {40}, {2, 2}, {0, 2}}[m.IntN(8)]
	values := make([]Value, n)
	for i := range values {
		if ragged && len(shape) == 1 {
			shape = []int{m.IntN(9)}
		}
		if m.IntN(2*n) == 0 {
			t = m.anyType()
		}
		a := listOf(in, t, m.atoms(t, Product(shape)))
		in.SetShape(a, shape...)
		values[i] = a.Hold().Value()
	}
	return values
}

func TestPackedArraysReadAsPlainOnes(t *testing.T) {
	m, in := maker{rand.New(rand.NewPCG(7, 8))}, NewInstance()
	packed := 0
	for range 3000 {
		want := m.nested(in, 1+m.IntN(70))
		b := NewBuilder(len(want))
		for i, v := range want {
			b.Put(in, i, in.Converted(v.Array(), v.Array().Type()).Value())
		}
		a := b.Finish(in)
		if a.IsPacked() {
			packed++
		}
		from := m.IntN(len(want))
		want = want[from : from+1+m.IntN(len(want)-from)]
		a = in.Cut(a, from, len(want))
		i, j := m.IntN(len(want)), m.IntN(len(want))
		a, want[i] = in.Set(a, i, want[j]).Hold(), want[j]
		plain := listOf(in, Boxed, want).Value()
		if !in.Equal(a.Value(), plain) || !in.Equal(plain, a.Value()) || !in.Equal(a.Value(), a.Value()) || !in.SamePrototype(a.Value(), plain) {
			t.Fatalf("%s does not match %s", a.Value(), plain)
		}
		for k, v := range want {
			made := in.Element(a, k)
			if !in.Equal(made, v) || !in.Equal(a.At(k), v) || in.EqualElement(a, k, want[0]) != in.Equal(v, want[0]) {
				t.Fatalf("element %d of %s is %s", k, plain, made)
			}
			in.Drop(made)
		}
		in.ReleaseArray(a)
	}
	if packed < 1000 {
		t.Errorf("only %d lists were packed", packed)
	}
}

func TestPackMakesMajorCells(t *testing.T) {
	m, in := maker{rand.New(rand.NewPCG(9, 10))}, NewInstance()
	for _, shape := range [][]int{{9}, {2, 3}, {9, 0}, {9, 2}, {9, 200}, {9, 2, 2}, {9, 0, 2}, {9, 20, 20}} {
		for typ := range Boxed {
			rows := listOf(in, typ, m.atoms(typ, Product(shape))).Hold()
			in.SetShape(rows, shape...)
			for i, v := range in.Pack(rows).Values() {
				if want := in.MajorCell(rows, i).Value(); !in.Equal(v, want) {
					t.Fatalf("cell %d of %v is %s, want %s", i, shape, v, want)
				}
			}
		}
	}
}

func TestWritingForgetsOrder(t *testing.T) {
	in := NewInstance()
	a := in.Ints(1, 2, 3).Array()
	a.SetOrder(Ascending)
	if a = in.Cut(a, 1, 2); a.Order() != Ascending {
		t.Error("a part of a sorted list is not known to be sorted")
	}
	if a = in.Set(a, 0, Int(9)); a.Order() != 0 {
		t.Error("a changed list is still said to be sorted")
	}
}
