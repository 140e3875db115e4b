// Repeat (⍟) and •_while_.
//
//	one count    a loop, with the running value unheld
//	an array     one pass in each direction, keeping the results that are named

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Repeat1 is 𝔽⍟𝔾𝕩.
func Repeat1(in *core.Instance, f, g, x core.Value) core.Value {
	in.Enter(loopCost)
	counts := g.Op().Call1(in, g, x.Hold())
	switch x.Unhold(); {
	case counts.IsArray():
		x = repeatMany(in, f, counts, core.Nothing, x)
	case counts.IsNum() && counts.Num() == 1:
		x = f.Op().Call1(in, f, x)
	case !counts.IsNum() || counts.Num() != 0:
		x = repeat(in, f, Repetitions(counts), core.Nothing, x)
	}
	in.Leave(loopCost)
	return x
}

// Repeat2 is 𝕨𝔽⍟𝔾𝕩.
func Repeat2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(loopCost)
	counts := g
	if g.IsCallable() {
		counts = g.Op().Call2(in, g, w.Hold(), x.Hold())
		w.Unhold()
		x.Unhold()
	}
	var result core.Value
	if counts.IsArray() {
		result = repeatMany(in, f, counts, w, x)
	} else {
		result = repeat(in, f, Repetitions(counts), w, x)
	}
	in.Leave(loopCost)
	return result
}

// Repetitions returns one of the counts that ⍟ is given.
func Repetitions(count core.Value) int {
	n, ok := count.Int()
	if !ok {
		panic(core.Errorf("𝔽⍟𝔾: the number of repetitions must be an integer, but it is %s", count))
	}
	return n
}

// repeat is w F⍟n x.
func repeat(in *core.Instance, f core.Value, n int, w, x core.Value) core.Value {
	if n == 0 {
		return in.Done2(x, w, x)
	}
	w.Hold()
	for ; n < 0; n++ {
		in.Poll()
		x = Undo2(in, f, w, x)
	}
	for ; n > 1; n-- {
		in.Poll()
		x = in.Call(f, w, x)
	}
	if n == 1 {
		return in.Call(f, w.Unhold(), x)
	}
	return in.Done1(x, w.Unhold())
}

// repeatMany is w F⍟counts x for an array, which it consumes.
func repeatMany(in *core.Instance, f, counts, w, x core.Value) core.Value {
	counts.Hold()
	w.Hold()
	wanted := append(make([]int, 0, 16), 0)
	in.Drop(MapAtoms(in, counts, func(count core.Value) core.Value {
		wanted = append(wanted, Repetitions(count))
		return count
	}))
	slices.Sort(wanted)
	wanted = slices.Compact(wanted)
	find := func(n int) int {
		i, _ := slices.BinarySearch(wanted, n)
		return i
	}
	kept := in.New(core.Boxed, len(wanted))
	results, zero := kept.Values(), find(0)
	results[zero] = x.Hold()
	for i := zero - 1; i >= 0; i-- {
		results[i] = repeat(in, f, wanted[i]-wanted[i+1], w, results[i+1]).Hold()
	}
	for i := zero + 1; i < len(wanted); i++ {
		results[i] = repeat(in, f, wanted[i]-wanted[i-1], w, results[i-1]).Hold()
	}
	result := MapAtoms(in, counts, func(count core.Value) core.Value { return results[find(Repetitions(count))] })
	in.DropArray(kept)
	return release(in, result, w, counts)
}

// MapAtoms returns the held v with each atom replaced.
func MapAtoms(in *core.Instance, v core.Value, replace func(core.Value) core.Value) core.Value {
	if !v.IsArray() {
		return replace(v)
	}
	in.Enter(core.FrameCost)
	a := v.Array()
	out := core.NewBuilder(a.Count())
	for i := range a.Count() {
		out.Put(in, i, MapAtoms(in, a.At(i), replace))
	}
	in.Leave(core.FrameCost)
	return finish(in, &out, a)
}

// While1 is 𝔽•_while_𝔾𝕩.
func While1(in *core.Instance, f, g, x core.Value) core.Value {
	in.Enter(loopCost)
	for step, test := f.Op().Call1, g.Op().Call1; goesOn(test(in, g, x.Hold())); {
		in.Poll()
		x = step(in, f, x.Unhold())
	}
	in.Leave(loopCost)
	return x.Unhold()
}

// While2 is 𝕨𝔽•_while_𝔾𝕩.
func While2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(loopCost)
	w.Hold()
	for step, test := f.Op().Call2, g.Op().Call2; goesOn(test(in, g, w, x.Hold())); {
		in.Poll()
		x = step(in, f, w, x.Unhold())
	}
	in.Leave(loopCost)
	return in.Done1(x.Unhold(), w.Unhold())
}

func goesOn(condition core.Value) bool {
	if !condition.IsNum() || condition.Num() != 0 && condition.Num() != 1 {
		panic(ConditionError(condition))
	}
	return condition.Num() != 0
}

// ConditionError is the error for a condition of •_while_ that is not 0 or 1.
func ConditionError(condition core.Value) *core.Error {
	return core.Errorf("𝔽•_while_𝔾: 𝔾 must return 0 or 1, but it returned %s", condition)
}
