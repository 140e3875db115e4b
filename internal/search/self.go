// Classify (⊐𝕩), Occurrence Count (⊒𝕩), Mark Firsts (∊𝕩) and Deduplicate (⍷𝕩).
//
//	a long list of bits or bytes   find each first appearance, skipping repeats by the vector
//	a short list                   compare each cell with the distinct ones so far
//	otherwise                      a table gives the classes, and the rest follow from those

package search

import (
	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/structure"
)

// fewCells is the length up to which comparing pairs beats making a table.
const fewCells = 12

// Classify is ⊐𝕩.
func Classify(in *core.Instance, x core.Value) core.Value {
	a := needCells(x, "⊐𝕩", "𝕩")
	switch {
	case isBits(a):
		out, flip := in.New(core.Bit, a.Count()), -(a.Words()[0] & 1)
		for i, word := range a.Words() {
			out.Words()[i] = word ^ flip
		}
		return in.Done1(out.Value(), x)
	case isBytes(a):
		var firsts [256]int
		var table [256]int32
		count := firstAppearances(&firsts, a)
		for class, i := range firsts[:count] {
			table[a.Uint8s()[i]] = int32(class)
		}
		return in.Done1(translate(in, indexType(count-1), a.Uint8s(), &table).Value(), x)
	}
	classes, count := classesOf(in, a)
	return in.Done1(narrowed(in, classes, count-1).Value(), x)
}

// OccurrenceCount is ⊒𝕩.
func OccurrenceCount(in *core.Instance, x core.Value) core.Value {
	classes, count := classesOf(in, needCells(x, "⊒𝕩", "𝕩"))
	counts := in.New(core.I32, count)
	order.Occurrences(classes.Int32s(), counts.Int32s())
	in.DropArray(counts)
	return in.Done1(narrowed(in, classes, classes.Count()-count).Value(), x)
}

// MarkFirsts is ∊𝕩.
func MarkFirsts(in *core.Instance, x core.Value) core.Value {
	a := needCells(x, "∊𝕩", "𝕩")
	out := in.New(core.Bit, a.Len())
	if isBits(a) || isBytes(a) {
		var firsts [256]int
		clear(out.Words())
		for _, i := range firsts[:firstAppearances(&firsts, a)] {
			out.Words()[i/64] |= 1 << (i % 64)
		}
	} else {
		classes, _ := classesOf(in, a)
		order.MarkFirsts(out.Words(), classes.Int32s())
		in.DropArray(classes)
	}
	return in.Done1(out.Value(), x)
}

// Deduplicate is ⍷𝕩.
func Deduplicate(in *core.Instance, x core.Value) core.Value {
	a := needCells(x, "⍷𝕩", "𝕩")
	if isBits(a) || isBytes(a) {
		var firsts [256]int
		out := in.New(a.Type(), firstAppearances(&firsts, a))
		for j, i := range firsts[:out.Count()] {
			out.Init(j, a.At(i))
		}
		return in.Done1(out.Value(), x)
	}
	classes, count := classesOf(in, a)
	if count == a.Len() {
		in.DropArray(classes)
		return x
	}
	firsts := in.New(core.I32, count)
	order.Firsts(firsts.Int32s(), classes.Int32s())
	in.DropArray(classes)
	return structure.Select(in, firsts.Value(), x)
}

func isBits(a *core.Array) bool { return a.Type() == core.Bit && a.Rank() == 1 && a.Count() > 0 }

func isBytes(a *core.Array) bool { return a.Type().Width() == 1 && a.Rank() == 1 && a.Count() > 256 }

// firstAppearances stores the index at which each element of a list of bits or bytes first appears, and returns their number.
func firstAppearances(firsts *[256]int, a *core.Array) int {
	if a.Type() != core.Bit {
		var set order.ByteSet
		return set.Collect(firsts, a.Uint8s())
	}
	if firsts[1] = order.FindBit(a.Words(), a.Count(), ^a.Words()[0]&1); firsts[1] == a.Count() {
		return 1
	}
	return 2
}

// classesOf returns ⊐a as a new I32 list, and the number of classes.
func classesOf(in *core.Instance, a *core.Array) (*core.Array, int) {
	n, cell := a.Len(), a.CellCount()
	needIndexable(n)
	out := in.New(core.I32, n)
	classes := out.Int32s()
	if a.Count() == 0 {
		clear(classes)
		return out, min(n, 1)
	}
	if n <= fewCells {
		return out, classifyFew(in, classes, a, cell)
	}
	s := scratch{in: in}
	for {
		e := newEncoder(in, keyType(a), cell)
		keys := e.column(&s, a)
		count := classify(&s, classes, keys)
		ok := !keys.hashed || count == n || classesConfirmed(&s, a, cell, keys, classes, count)
		if s.free(); ok {
			return out, count
		}
	}
}

func classifyFew(in *core.Instance, classes []int32, a *core.Array, cell int) (count int) {
	var firsts [fewCells]int
	if cell == 1 && a.Type() != core.Boxed {
		var numbers [fewCells]float64
		for i := range classes {
			class := 0
			for numbers[count] = a.At(i).Num(); class < count && numbers[class] != numbers[count]; {
				class++
			}
			classes[i], count = int32(class), max(count, class+1)
		}
		return count
	}
	for i := range classes {
		class := 0
		for firsts[count] = i; class < count && !sameCell(in, a, firsts[class], a, i, cell); {
			class++
		}
		classes[i], count = int32(class), max(count, class+1)
	}
	return count
}

// classesConfirmed reports whether each cell matches the first of its class.
func classesConfirmed(s *scratch, a *core.Array, cell int, keys column, classes []int32, count int) bool {
	firsts, seen := s.indices(count), int32(0)
	for i, class := range classes {
		if class == seen {
			firsts[class] = int32(i)
			seen++
		} else if !keys.exact(i) && !sameCell(s.in, a, int(firsts[class]), a, i, cell) {
			return false
		}
	}
	return true
}
