package structure

import (
	"math/rand/v2"
	"testing"

	"github.com/bqnc/bqnc/internal/value/core"
)

// BenchmarkShort measures the cost of a call on the short lists that most programs use.
func BenchmarkShort(b *testing.B) {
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
		x := data.x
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
		} {
			b.Run(data.name+"/"+c.name, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					in.Drop(c.call(in, c.w, c.x))
				}
			})
		}
	}
}
