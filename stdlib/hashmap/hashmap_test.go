package hashmap

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

func method(m core.Value, name string) core.Value { return m.Field(core.Intern(name)) }

func emptyMap(in *core.Instance) core.Value { return in.Call2(HashMap(in, nil), in.List(), in.List()) }

// sampleKey returns a new value for each i, of every kind that the table treats differently.
func sampleKey(in *core.Instance, i int) core.Value {
	switch i % 7 {
	case 0:
		return core.Int(i)
	case 1:
		return core.Num(float64(i) + 0.1)
	case 2:
		return core.Char(rune(i))
	case 3:
		return in.Ints(-i, i, 3)
	case 4:
		return in.Text(fmt.Sprint(i))
	case 5:
		return in.Text(fmt.Sprint("a longer key ", i))
	}
	return in.List(in.Ints(i), core.Char('a'))
}

func TestAgainstList(t *testing.T) {
	in, r := core.NewInstance(), rand.New(rand.NewPCG(1, 2))
	for _, universe := range []int{3, 9, 20, 300} {
		m := emptyMap(in)
		var order []int
		stored := map[int]int{}
		for step := range 6000 {
			i := r.IntN(universe)
			old, present := stored[i]
			want := core.Int(-1)
			if present {
				want = sampleKey(in, old)
			}
			if got := in.Call2(method(m, "get"), core.Int(-1), sampleKey(in, i)); !in.Equal(got, want) {
				t.Fatalf("Get %s is %s, want %s", sampleKey(in, i), got, want)
			}
			// Spells of growth and of shrinking alternate.
			if r.IntN(20) >= 2+step/1500%2*17 {
				in.Call2(method(m, "set"), sampleKey(in, i), sampleKey(in, step))
				if stored[i] = step; !present {
					order = append(order, i)
				}
			} else if err := in.Try(func() { in.Call1(method(m, "delete"), sampleKey(in, i)) }); (err == nil) != present {
				t.Fatalf("Delete %s gives %v", sampleKey(in, i), err)
			} else {
				delete(stored, i)
				order = slices.DeleteFunc(order, func(j int) bool { return j == i })
			}
			if r.IntN(universe) > 3 {
				continue
			}
			var wantKeys, wantValues []core.Value
			for _, j := range order {
				wantKeys, wantValues = append(wantKeys, sampleKey(in, j)), append(wantValues, sampleKey(in, stored[j]))
			}
			for name, want := range map[string]core.Value{"keys": in.List(wantKeys...), "values": in.List(wantValues...), "count": core.Int(len(order))} {
				if got := in.Call1(method(m, name), core.Int(0)); !in.Equal(got, want) {
					t.Fatalf("%s is %s, want %s", name, got, want)
				}
			}
		}
	}
}

func TestNaNIsNeverFound(t *testing.T) {
	in := core.NewInstance()
	m, nan := emptyMap(in), core.Num(math.NaN())
	for range 20 {
		in.Call2(method(m, "set"), nan, core.Int(1))
	}
	if n, found := in.Call1(method(m, "count"), nan), in.Call1(method(m, "has"), nan); n.Num() != 20 || found.Num() != 0 {
		t.Errorf("Count is %s and Has is %s, want 20 and 0", n, found)
	}
}

func TestListsFollowChanges(t *testing.T) {
	in := core.NewInstance()
	m := in.Call2(HashMap(in, nil), in.Ints(5, 6), in.List(core.Char('a'), core.Int(1)))
	list := func(name string) core.Value { return in.Call1(method(m, name), core.Int(0)) }
	keys, values := list("keys").Hold(), list("values").Hold()
	if !keys.Same(list("keys")) || !values.Same(list("values")) {
		t.Error("a list was built twice")
	}
	in.Call2(method(m, "set"), core.Int(7), core.Char('c'))
	if !in.Equal(keys, in.Ints(5, 6)) || values.Array().Count() != 2 {
		t.Errorf("Set changed earlier lists to %s and %s", keys, values)
	}
	list("values")
	in.Call2(method(m, "set"), core.Int(6), core.Char('b'))
	if fill, _ := in.Fill(list("values").Array()); !in.Equal(list("values"), in.Text("abc")) || !fill.IsChar() {
		t.Errorf("Values is %s with fill %s, want a string", list("values"), fill)
	}
}
