package abi

// The pieces of Repeat and Choose.

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/primitive/modifier"
	"github.com/bqnc/bqnc/internal/primitive/ops"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// constant returns an operand that gives v.
func constant(in *Instance, v Value) Value {
	if v.IsCallable() {
		return in.Apply1(ops.Primitive('˙'), v)
	}
	return v
}

// IsNatural reports whether n is a natural number.
func IsNatural(_ *Instance, n Value) bool { return n.IsNum() && IsCount(n.Num()) }

// IsForward reports whether n, which it only reads, has no negative number in it.
func IsForward(in *Instance, n Value) bool {
	if n.IsArray() {
		return allForward(in, n.Array())
	}
	return !(n.Num() < 0)
}

func allForward(in *Instance, a *core.Array) bool {
	in.Enter(core.FrameCost)
	i := 0
	for i < a.Count() && IsForward(in, a.At(i)) {
		i++
	}
	in.Leave(core.FrameCost)
	return i == a.Count()
}

// RepeatCount returns the largest of the counts in n, for an operand that has no inverse. It only reads n.
func RepeatCount(in *Instance, n Value) int {
	if IsNatural(in, n) {
		return int(n.Num())
	}
	most := 0
	eachCount(in, n, func(count int) { most = max(most, count) })
	return most
}

func eachCount(in *Instance, n Value, visit func(int)) {
	if n.IsArray() {
		in.Enter(core.FrameCost)
		for i := range n.Array().Count() {
			eachCount(in, n.Array().At(i), visit)
		}
		in.Leave(core.FrameCost)
		return
	}
	count := modifier.Repetitions(n)
	if count < 0 {
		panic(modifier.UndoHeaderError())
	}
	visit(count)
}

// steps has the results that an array of counts asks for.
type steps struct {
	core.Object
	modifier.Steps
}

var stepsOp = Op{Call1: core.CallData1, Call2: core.CallData2}

// RepeatStart returns what keeps the results for the counts in n, which it only reads.
func RepeatStart(in *Instance, n Value) Value {
	if !n.IsArray() {
		return Value{}
	}
	return newSteps(in, n)
}

func newSteps(in *Instance, n Value) Value {
	return (&steps{core.NewObject(&stepsOp), modifier.NewSteps(in, n)}).Value(0)
}

// RepeatSave offers v, which it only reads, as the result of i repetitions.
func RepeatSave(_ *Instance, saved Value, i int, v Value) {
	if !saved.IsNum() {
		core.As[steps](saved).Offer(i, v)
	}
}

// RepeatEnd returns the result for the counts n, given the last value. It only reads saved and n.
func RepeatEnd(in *Instance, saved, n, last Value) Value {
	if saved.IsNum() {
		return last
	}
	return arrange(in, core.As[steps](saved), n, last)
}

func arrange(in *Instance, s *steps, n, last Value) Value {
	_, most := s.Bounds()
	s.Offer(most, last)
	return s.Finish(in, n)
}

// IsIndex reports whether i is a natural number below n.
func IsIndex(i Value, n uint32) bool {
	k := uint32(int64(i.Num()))
	return i.IsNum() && k < n && float64(k) == i.Num()
}

// ChooseIndex returns the place that i picks in a list of n functions.
func ChooseIndex(in *Instance, i Value, n int) int {
	if IsIndex(i, uint32(n)) {
		return int(i.Num())
	}
	places := structure.Range(in, core.Int(n)).Hold()
	k := modifier.Choice(in, i, places)
	if !k.IsNum() {
		panic(core.Errorf("𝔽◶𝕘: 𝔽 must pick one element of 𝕘, not an array of them"))
	}
	return int(k.Num())
}

// Choice returns the function that i picks in list, which it only reads.
func Choice(in *Instance, i, list Value) Value { return modifier.Choice(in, i, list) }

// IsOneIndex reports whether ⊑ would take i, which it only reads, as one index and not an array of them.
func IsOneIndex(_ *Instance, i Value) bool { return i.IsNum() || isOneIndex(i) }

//go:noinline
func isOneIndex(i Value) bool {
	a := i.Array()
	return !i.IsArray() || a.Rank() == 1 && a.Count() == 1 && !a.At(0).IsArray()
}

// ChoosePlaces returns i⊑↕n for an array of indices.
func ChoosePlaces(in *Instance, i Value, n int) Value {
	return structure.Pick(in, i, structure.Range(in, core.Int(n)))
}

// PickPlaces returns places with each number replaced by that element of list. It only reads them.
func PickPlaces(in *Instance, places, list Value) Value {
	return modifier.MapAtoms(in, places, func(k Value) Value { return list.Array().At(int(k.Num())) })
}

// BQN's own way to write a while loop, {𝔽⍟𝔾∘𝔽_𝕣_𝔾∘𝔽⍟𝔾𝕩}, calls 𝔾 and 𝔽 in turn, but
// after 𝔾 gives 0 it tests 𝔾 again as it unwinds. Number the tests from 1. Test p
// guards as many calls of 𝔽 as the lowest set bit of p, or all of them if that is the only one.

// IsBoolean reports whether v is 0 or 1.
func IsBoolean(_ *Instance, v Value) bool { return IsBool(v) }

// SkipTests returns the test that follows when test p gives 0, or 0 if the loop is over.
func SkipTests(_ *Instance, p int) int {
	if p&(p-1) == 0 {
		return 0
	}
	return p + p&-p
}

// ResumeWhile finishes F _while_ G on x, when test p has given a count other than 0 or 1.
func ResumeWhile(in *Instance, while, f, g Value, p int, count, x Value) Value {
	atop, repeat := ops.Primitive('∘'), ops.Primitive('⍟')
	doubled := func(f Value) Value { return in.Apply2(atop, in.Apply2(repeat, f, g), f) }
	for {
		guarded := f
		for range bits.TrailingZeros(uint(p)) {
			guarded = doubled(guarded)
		}
		if p = SkipTests(in, p); p == 0 {
			guarded = in.Apply2(atop, in.Apply2(while, doubled(guarded), g), guarded)
		}
		if x = in.Call1(in.Apply2(repeat, guarded, constant(in, count)), x); p == 0 {
			return x
		}
		count = in.Call1(g, x.Hold())
		x.Unhold()
	}
}
