package search

import (
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A long list often holds the same few strings many times over: names⊏˜i makes one, and so
// does a field of records from Go. Telling them apart by address leaves only a few to read.

// sharedSample is the shortest list to look at, and the most elements that must have a repeat among them.
const sharedSample = 256

// sharedStrings returns each string of a once, and the index there of each of a's
// elements, as a new I32 list. It returns nil unless a is such a list.
func sharedStrings(in *core.Instance, a *core.Array) (strings, indices *core.Array) {
	n := a.Count()
	if n < sharedSample || n > maxCells || a.Type() != core.Boxed || a.Rank() != 1 || a.IsPacked() {
		return nil, nil
	}
	s := scratch{in: in}
	defer s.free()
	values, sample := a.Values(), min(n/4, sharedSample)
	if !isString(values[0]) || classifyAddresses(in, s.indices(sample), values) == sample {
		return nil, nil
	}
	indices = in.New(core.I32, n)
	firsts := s.indices(classifyAddresses(in, indices.Int32s(), values))
	order.Firsts(firsts, indices.Int32s())
	fits := len(firsts) <= n/2
	for i := 0; fits && i < len(firsts); i++ {
		fits = isString(values[firsts[i]])
	}
	if !fits {
		in.DropArray(indices)
		return nil, nil
	}
	strings = in.New(core.Boxed, len(firsts))
	for i, first := range firsts {
		strings.Init(i, values[first])
	}
	return strings, indices
}

// isString holds only for values that their address identifies, and that match themselves.
func isString(v core.Value) bool { return v.IsArray() && v.Array().Type().IsChar() }

// classifyAddresses fills classes for as many values, and returns how many differ.
func classifyAddresses(in *core.Instance, classes []int32, values []core.Value) int {
	s := scratch{in: in}
	defer s.free()
	keys := s.words(len(classes))
	for i, v := range values[:len(keys)] {
		keys[i] = uint64(uintptr(v.Pointer()))
	}
	return classify(&s, classes, wordColumn(keys))
}

// spreadAnswers replaces each of sharedStrings' indices with the answer for its string. It consumes answers, an I32 list, and strings.
func spreadAnswers(in *core.Instance, answers, strings, indices *core.Array) *core.Array {
	table, each := answers.Int32s(), indices.Int32s()
	for i, index := range each {
		each[i] = table[index]
	}
	in.DropArray(answers)
	in.DropArray(strings)
	return indices
}
