package structure

import (
	"math/rand/v2"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

// eachShortCall visits calls on the short lists that most programs use.
func eachShortCall(visit func(name string, call func())) {
	in := core.NewInstance()
	m := maker{rand.New(rand.NewPCG(5, 6)), in}
	const n = 12
	text := in.Text("abcdefghijkl").Hold()
	words := in.List(tabulate(n, func(i int) core.Value { return in.Text("word"[:1+i%4]) })...).Hold()
	random := func(end int) core.Value { return m.ints(tabulate(n, func(int) int { return m.IntN(end) })...).Hold() }
	mask, index, keys, three := random(2), random(n), random(3), core.Num(3)
	for _, data := range []struct {
		name string
		x    core.Value
	}{{"text", text}, {"words", words}} {
		x, table := data.x, Reshape(in, m.ints(4, 3), data.x).Hold()
		for _, c := range []struct {
			name string
			call dyadic
			w, x core.Value
		}{
			{"JoinTo", JoinTo, x, x}, {"JoinAtom", JoinTo, x, core.Char('a')}, {"Take", Take, three, x}, {"Overtake", Take, core.Num(15), x},
			{"Drop", Drop, three, x}, {"Rotate", Rotate, three, x}, {"Shift", ShiftBefore, core.Char('a'), x}, {"Reshape", Reshape, core.Num(20), x},
			{"Select", Select, index, x}, {"Pick", Pick, three, x}, {"Compress", Replicate, mask, x}, {"Replicate", Replicate, keys, x},
			{"Group", Group, keys, x}, {"Pair", Pair, x, x}, {"Couple", Couple, x, x},
			{"Reverse", monadic(0, Reverse).call, three, x}, {"Nudge", monadic(0, Nudge).call, three, x}, {"Shape", monadic(0, Shape).call, three, x},
			{"Join", monadic(0, Join).call, three, words}, {"Indices", monadic(0, Indices).call, three, mask},
			{"Range", monadic(0, Range).call, three, core.Num(n)}, {"Constant", Reshape, core.Num(n), three},
			{"Transpose", monadic(0, Transpose).call, three, table}, {"Windows", Windows, three, x}, {"TakeAxes", Take, m.ints(2, -2).Hold(), table},
			{"SelectAxes", Select, in.List(keys, keys).Hold(), table}, {"CompressRows", Replicate, m.ints(1, 0, 1, 1).Hold(), table},
		} {
			visit(data.name+"/"+c.name, func() { in.Drop(c.call(in, c.w, c.x)) })
		}
	}
}

func BenchmarkShort(b *testing.B) {
	eachShortCall(func(name string, call func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				call()
			}
		})
	})
}

func TestShortCallsDoNotAllocate(t *testing.T) {
	in := core.NewInstance()
	first := in.New(core.I8, 1)
	if in.DropArray(first); in.New(core.I8, 1) != first {
		t.Skip("this build has no free lists")
	}
	eachShortCall(func(name string, call func()) {
		if n := testing.AllocsPerRun(20, call); n > 0 {
			t.Errorf("%s makes %v allocations", name, n)
		}
	})
}
