package abi

// The pieces of Repeat and Choose.

import (
	"github.com/bqnc/bqnc/internal/builtin"
	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/modifier"
	"github.com/bqnc/bqnc/internal/structure"
)

// constant returns an operand that gives v.
func constant(in *Instance, v Value) Value {
	if v.IsCallable() {
		return in.Apply1(builtin.Primitive('˙'), v)
	}
	return v
}

// IsNatural reports whether n is a natural number.
func IsNatural(_ *Instance, n Value) bool { return n.IsNum() && IsCount(n.Num()) }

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
	results map[int]Value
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
	s := &steps{core.NewObject(&stepsOp), map[int]Value{}}
	eachCount(in, n, func(count int) { s.results[count] = core.Unset })
	return s.Value(0)
}

// RepeatSave offers v, which it only reads, as the result of i repetitions.
func RepeatSave(_ *Instance, saved Value, i int, v Value) {
	if !saved.IsNum() {
		save(saved, i, v)
	}
}

func save(saved Value, i int, v Value) {
	if results := core.As[steps](saved).results; results[i].IsUnset() {
		results[i] = v.Hold()
	}
}

// RepeatEnd returns the result for the counts n, given the last value. It only reads saved and n.
func RepeatEnd(in *Instance, saved, n, last Value) Value {
	if saved.IsNum() {
		return last
	}
	return arrange(in, saved, n, last)
}

func arrange(in *Instance, saved, n, last Value) Value {
	results := core.As[steps](saved).results
	out := modifier.MapAtoms(in, n, func(count Value) Value {
		if v := results[int(count.Num())]; !v.IsUnset() {
			return v
		}
		return last
	})
	for _, v := range results {
		in.Release(v)
	}
	return in.Done1(out, last)
}

// ChooseIndex returns the place that i picks in a list of n functions.
func ChooseIndex(in *Instance, i Value, n int) int {
	if k := int(i.Num()); i.IsNum() && float64(k) == i.Num() && uint(k) < uint(n) {
		return k
	}
	places := structure.Range(in, core.Int(n)).Hold()
	k := modifier.Choice(in, i, places)
	if !k.IsNum() {
		panic(core.Errorf("𝔽◶𝕘: 𝔽 must pick one element of 𝕘, not an array of them"))
	}
	return int(k.Num())
}
