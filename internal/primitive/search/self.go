// Classify (⊐𝕩), Occurrence Count (⊒𝕩), Mark Firsts (∊𝕩) and Deduplicate (⍷𝕩).
//
//	a short list             a table on the stack
//	a list of bits or bytes  find each first appearance, skipping repeats by the vector
//	a sorted list            compare neighbours
//	a small range            one pass with an entry for each key, except for Classify
//	otherwise                a table gives the classes, and the rest follow from those

package search

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Classify is ⊐𝕩.
func Classify(in *core.Instance, x core.Value) core.Value {
	a := needCells(x, "⊐𝕩", "𝕩")
	switch {
	case isShort(a):
		var c shortClasses
		c.find(in, a)
		out := in.New(core.I8, a.Count())
		copy(out.Uint8s(), c.classes[:])
		return in.Done1(out.Value(), x)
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
	a := needCells(x, "⊒𝕩", "𝕩")
	if isShort(a) {
		var c shortClasses
		var counts [short + 1]uint8
		c.find(in, a)
		out := in.New(core.I8, a.Count())
		for i, class := range c.classes[:a.Count()] {
			out.Uint8s()[i] = counts[class]
			counts[class]++
		}
		return in.Done1(out.Value(), x)
	}
	if c, lo, size := smallRange(a); size > 0 && a.Count() <= maxCells {
		out, counts := in.New(core.I32, a.Count()), in.New(core.I32, size)
		most := int32(0)
		if c.shift == 1 {
			most = order.CountEarlier(out.Int32s(), c.uint16s(), uint16(lo), counts.Int32s())
		} else {
			most = order.CountEarlier(out.Int32s(), c.uint32s(), uint32(lo), counts.Int32s())
		}
		in.DropArray(counts)
		return in.Done1(narrowed(in, out, int(most)).Value(), x)
	}
	classes, count := classesOf(in, a)
	counts := in.New(core.I32, count)
	order.Occurrences(classes.Int32s(), counts.Int32s())
	in.DropArray(counts)
	return in.Done1(narrowed(in, classes, classes.Count()-count).Value(), x)
}

// MarkFirsts is ∊𝕩.
func MarkFirsts(in *core.Instance, x core.Value) core.Value {
	a := needCells(x, "∊𝕩", "𝕩")
	out := in.New(core.Bit, a.Len())
	switch {
	case isShort(a):
		var c shortClasses
		c.find(in, a)
		setBits(out.Words(), c.firsts[:c.count])
	case isBits(a) || isBytes(a):
		var firsts [256]int
		setBits(out.Words(), firsts[:firstAppearances(&firsts, a)])
	case markDirectly(in, out, a):
	default:
		classes, _ := classesOf(in, a)
		order.MarkFirsts(out.Words(), classes.Int32s())
		in.DropArray(classes)
	}
	return in.Done1(out.Value(), x)
}

// Deduplicate is ⍷𝕩.
func Deduplicate(in *core.Instance, x core.Value) core.Value {
	a := needCells(x, "⍷𝕩", "𝕩")
	switch {
	case isShort(a):
		var c shortClasses
		c.find(in, a)
		return keep(in, a, c.firsts[:c.count])
	case isBits(a) || isBytes(a):
		var firsts [256]int
		return keep(in, a, firsts[:firstAppearances(&firsts, a)])
	}
	mask := in.New(core.Bit, a.Len())
	if markDirectly(in, mask, a) {
		return structure.Replicate(in, mask.Value(), x)
	}
	in.DropArray(mask)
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

// isWideList reports whether a is a list of integers or characters of more than a byte.
func isWideList(a *core.Array) bool {
	return a.Rank() == 1 && (a.Type().Width() == 2 || a.Type().Width() == 4)
}

// smallRange returns a's keys, and the start and size of their range, or a size of 0 if a table of it would not pay.
func smallRange(a *core.Array) (c column, lo uint64, size int) {
	if !isWideList(a) {
		return c, 0, 0
	}
	c = flatColumn(a)
	lo, span := c.bounds()
	if span >= min(8*uint64(a.Count()), 1<<20) {
		return c, 0, 0
	}
	return c, lo, int(span) + 1
}

// markDirectly sets out to ∊a, if a is a list that is sorted or has a small range. It is not short.
func markDirectly(in *core.Instance, out, a *core.Array) bool {
	if isWideList(a) && (flatColumn(a).sorted(up) || flatColumn(a).sorted(down)) {
		changes := in.New(core.Bit, a.Count())
		elem.Apply(elem.Ne, changes.Flat(), a.Flat(), a.Flat().From(1), a.Count()-1)
		move.NudgeBits(out.Words(), changes.Words(), a.Count(), 1, false)
		in.DropArray(changes)
		return true
	}
	c, lo, size := smallRange(a)
	if size == 0 {
		return false
	}
	seen := in.New(core.C8, size)
	if c.shift == 1 {
		order.MarkUnseen(out.Words(), c.uint16s(), uint16(lo), seen.Uint8s())
	} else {
		order.MarkUnseen(out.Words(), c.uint32s(), uint32(lo), seen.Uint8s())
	}
	in.DropArray(seen)
	return true
}

// setBits sets just the bits at these indices.
func setBits[I uint8 | int](words []uint64, indices []I) {
	for i := range words {
		words[i] = 0
	}
	for _, i := range indices {
		words[i/64] |= 1 << (i % 64)
	}
}

// keep consumes a list, and returns its elements at these ascending indices.
func keep[I uint8 | int](in *core.Instance, a *core.Array, indices []I) core.Value {
	if len(indices) == a.Count() {
		return a.Value()
	}
	out := in.New(a.Type(), len(indices))
	if out.CopyFill(a); a.Type().Width() == 1 {
		for j, i := range indices {
			out.Uint8s()[j] = a.Uint8s()[i]
		}
	} else {
		for j, i := range indices {
			out.Init(j, a.At(int(i)))
		}
	}
	return in.Done1(out.Value(), a.Value())
}

func isBits(a *core.Array) bool { return a.Type() == core.Bit && a.Rank() == 1 }

func isBytes(a *core.Array) bool { return a.Type().Width() == 1 && a.Rank() == 1 }

// firstAppearances stores the index at which each element of a list of bits or bytes first appears,
// and returns their number. The list is not empty.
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
