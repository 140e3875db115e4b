// Classify (⊐𝕩), Occurrence Count (⊒𝕩), Mark Firsts (∊𝕩) and Deduplicate (⍷𝕩).
//
//	a list of bytes    a table of them all; if it is long, skip repeats by the vector
//	a list of bits     find each first appearance
//	a few cells        a table on the stack
//	a sorted list      compare neighbours
//	a small range      one pass with an entry for each key, except for Classify
//	otherwise          a table gives the classes, and the rest follow from those
//
// A packed list's rows are searched as a table's.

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
	a := asRows(needCells(x, "⊐𝕩", "𝕩"))
	var out *core.Array
	switch n := a.Len(); {
	case n <= short && isBytes(a):
		out = in.NewFlat(core.I8, n, n)
		order.ClassifyBytes(out.Uint8s(), a.Uint8s())
	case n > 0 && isBits(a):
		out = in.New(core.Bit, n)
		flip := -(a.Words()[0] & 1)
		for i, word := range a.Words() {
			out.Words()[i] = word ^ flip
		}
	case n <= short:
		out = in.New(core.I8, n)
		shortFirsts(in, workspaceOf(in), out.Uint8s(), cellsOf(a))
		toClasses(out.Uint8s())
	case isSorted(a):
		marks := markChanges(in, a, 0)
		out = in.New(indexType(elem.Count(marks.Words(), n)), n)
		elem.Scan(elem.Add, out.Flat(), 0, marks.Flat(), n)
		out.SetOrder(core.Ascending)
		in.DropArray(marks)
	case isBytes(a):
		var table [256]int32
		firsts := firstAppearances(in, a)
		for class, i := range firsts {
			table[a.Uint8s()[i]] = int32(class)
		}
		out = translate(in, indexType(len(firsts)-1), a.Uint8s(), &table)
	default:
		classes, count := classesOf(in, a)
		out = narrowed(in, classes, count-1)
	}
	return in.Done1(out.Value(), x)
}

// toClasses replaces the index of each first appearance with its class.
func toClasses(firsts []uint8) {
	count := uint8(0)
	for i, first := range firsts {
		firsts[i] = count
		firsts[i] = firsts[first]
		count += (uint8(i) - first - 1) >> 7
	}
}

// toOccurrences replaces each such index with how often it came before.
func toOccurrences(firsts []uint8) { order.CountEarlierBytes(core.Cast[int8](firsts), firsts) }

// OccurrenceCount is ⊒𝕩.
func OccurrenceCount(in *core.Instance, x core.Value) core.Value {
	a := asRows(needCells(x, "⊒𝕩", "𝕩"))
	var out *core.Array
	switch n := a.Len(); {
	case isBytes(a) && n <= maxCells:
		switch t := indexType(n); t {
		case core.I8:
			out = in.NewFlat(t, n, n)
			order.CountEarlierBytes(out.Int8s(), a.Uint8s())
		case core.I16:
			out = in.NewFlat(t, n, 2*n)
			order.CountEarlierBytes(out.Int16s(), a.Uint8s())
		default:
			out = in.NewFlat(t, n, 4*n)
			order.CountEarlierBytes(out.Int32s(), a.Uint8s())
		}
	case n <= short:
		out = in.New(core.I8, n)
		shortFirsts(in, workspaceOf(in), out.Uint8s(), cellsOf(a))
		toOccurrences(out.Uint8s())
	case isBits(a):
		out = OccurrenceCount(in, in.Converted(a, core.I8).Value()).Array()
	default:
		out = countEarlier(in, a)
	}
	return in.Done1(out.Value(), x)
}

func countEarlier(in *core.Instance, a *core.Array) *core.Array {
	if c, lo, size := smallRange(a); size > 0 && a.Count() <= maxCells {
		out, counts := in.New(core.I32, a.Count()), in.New(core.I32, size)
		most := int32(0)
		if c.shift == 1 {
			most = order.CountEarlier(out.Int32s(), c.uint16s(), uint16(lo), counts.Int32s())
		} else {
			most = order.CountEarlier(out.Int32s(), c.uint32s(), uint32(lo), counts.Int32s())
		}
		in.DropArray(counts)
		return narrowed(in, out, int(most))
	}
	classes, count := classesOf(in, a)
	counts := in.New(core.I32, count)
	order.Occurrences(classes.Int32s(), counts.Int32s())
	in.DropArray(counts)
	return narrowed(in, classes, classes.Count()-count)
}

// MarkFirsts is ∊𝕩.
func MarkFirsts(in *core.Instance, x core.Value) core.Value {
	a := asRows(needCells(x, "∊𝕩", "𝕩"))
	out := markDirectly(in, a)
	if out == nil {
		classes, _ := classesOf(in, a)
		out = in.New(core.Bit, a.Len())
		order.MarkFirsts(out.Words(), classes.Int32s())
		in.DropArray(classes)
	}
	return in.Done1(out.Value(), x)
}

// Deduplicate is ⍷𝕩.
func Deduplicate(in *core.Instance, x core.Value) core.Value {
	a := needCells(x, "⍷𝕩", "𝕩")
	switch n := a.Len(); {
	case isBytes(a) && n <= short:
		out := in.NewFlat(a.Type(), n, n)
		out.Truncate(order.KeepNewBytes(out.Uint8s(), a.Uint8s()))
		return in.Done1(out.Value(), x)
	case n > 0 && (isBytes(a) || isBits(a)):
		firsts := firstAppearances(in, a)
		out := in.New(a.Type(), len(firsts))
		if a.Type() == core.Bit {
			out.Words()[0] = 2 - a.Words()[0]&1
		} else {
			to, from := out.Uint8s()[:len(firsts)], a.Uint8s()
			for j, i := range firsts {
				to[j] = from[i]
			}
		}
		out.SetOrder(a.Order())
		return in.Done1(out.Value(), x)
	}
	if mask := markDirectly(in, asRows(a)); mask != nil {
		if elem.Count(mask.Words(), a.Len()) == a.Len() {
			in.DropArray(mask)
			return x
		}
		sorted := a.Order()
		out := structure.Replicate(in, mask.Value(), x)
		out.Array().SetOrder(sorted)
		return out
	}
	classes, count := classesOf(in, asRows(a))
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

// isSorted reports whether a is a flat list in either order, if that is known or quick to see. It is not bits.
func isSorted(a *core.Array) bool {
	t := a.Type()
	return a.Rank() == 1 && t != core.Bit && t != core.Boxed && (a.Order() != 0 || t != core.F64 && (inOrder(a, up) || inOrder(a, down)))
}

// markChanges returns the given bit, and then whether each element of a flat list differs from the one before.
func markChanges(in *core.Instance, a *core.Array, first uint64) *core.Array {
	out, changes := in.New(core.Bit, a.Count()), in.New(core.Bit, a.Count())
	elem.Apply(elem.Ne, changes.Flat(), a.Flat(), a.Flat().From(1), a.Count()-1)
	move.NudgeBits(out.Words(), changes.Words(), a.Count(), first, false)
	in.DropArray(changes)
	return out
}

// markDirectly returns ∊a, or nil if that takes a's classes.
func markDirectly(in *core.Instance, a *core.Array) *core.Array {
	n := a.Len()
	if n > short && !isBytes(a) && isSorted(a) {
		return markChanges(in, a, 1)
	}
	out := in.NewFlat(core.Bit, n, (n+7)>>3)
	switch words := out.Words(); {
	case n <= short && isBytes(a):
		order.MarkNewBytes(words, a.Uint8s())
	case n > 0 && (isBytes(a) || isBits(a)):
		clear(words)
		last, word := 0, uint64(0)
		for _, i := range firstAppearances(in, a) {
			word = word&uint64(((i^last)-64)>>63) | 1<<(i&63)
			words[i>>6], last = word, i
		}
	case n <= short:
		w := workspaceOf(in)
		shortFirsts(in, w, w.bytes[:n], cellsOf(a))
		for k := range words {
			var word uint64
			for i := min(n, 64*k+64) - 1; i >= 64*k; i-- {
				word += word + uint64((uint8(i)-w.bytes[i&short]-1)>>7)
			}
			words[k] = word
		}
	default:
		c, lo, size := smallRange(a)
		if size == 0 {
			in.DropArray(out)
			return nil
		}
		seen := in.New(core.C8, size)
		if c.shift == 1 {
			order.MarkUnseen(words, c.uint16s(), uint16(lo), seen.Uint8s())
		} else {
			order.MarkUnseen(words, c.uint32s(), uint32(lo), seen.Uint8s())
		}
		in.DropArray(seen)
	}
	return out
}

func isBits(a *core.Array) bool { return a.Type() == core.Bit && a.Rank() == 1 }

func isBytes(a *core.Array) bool { return a.Type().Width() == 1 && a.Rank() == 1 }

// firstAppearances returns, in the workspace, the index at which each element of a list of bits or bytes first appears.
// The list is not empty.
func firstAppearances(in *core.Instance, a *core.Array) []int {
	firsts := &workspaceOf(in).firsts
	if a.Type() != core.Bit {
		var set order.ByteSet
		return firsts[:set.Collect(firsts, a.Uint8s())]
	}
	firsts[0], firsts[1] = 0, order.FindBit(a.Words(), a.Count(), ^a.Words()[0]&1)
	if firsts[1] == a.Count() {
		return firsts[:1]
	}
	return firsts[:2]
}

// classesOf returns ⊐a as a new I32 list, and the number of classes.
func classesOf(in *core.Instance, a *core.Array) (*core.Array, int) {
	n, cell := a.Len(), a.CellCount()
	needIndexable(n)
	if strings, indices := sharedStrings(in, a); strings != nil {
		classes, count := classesOf(in, strings)
		return spreadAnswers(in, classes, strings, indices), count
	}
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
