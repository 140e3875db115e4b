// Grade (⍋𝕩 and ⍒𝕩).
//
//	bits                          the indices of each value
//	short integers or characters  count each one's rank
//	another flat list             insertion, counting or radix, by its length and range
//	nested, nearly in order       insert the last few
//	flat rows, or flat lists      radix on a prefix, then on the next among cells that tie
//	anything else, or a few cells merge sort

package search

import (
	"math/bits"
	"sort"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// GradeUp is ⍋𝕩.
func GradeUp(in *core.Instance, x core.Value) core.Value { return gradeValue(in, x, up) }

// GradeDown is ⍒𝕩.
func GradeDown(in *core.Instance, x core.Value) core.Value { return gradeValue(in, x, down) }

func gradeValue(in *core.Instance, x core.Value, dir direction) core.Value {
	a := needCells(x, dir.name("⍋𝕩", "⍒𝕩"), "𝕩")
	var ranks [short]uint8
	switch {
	case isBits(a) && a.Count() <= maxCells:
		return in.Done1(gradeBits(in, a, dir).Value(), x)
	case shortRanks(&ranks, a, dir):
		out := in.New(core.I8, a.Count())
		for i, rank := range ranks[:a.Count()] {
			out.Uint8s()[rank-1] = uint8(i)
		}
		return in.Done1(out.Value(), x)
	}
	return in.Done1(narrowed(in, grade(in, a, dir), a.Len()-1).Value(), x)
}

// gradeBits lists the indices of one value and then those of the other.
func gradeBits(in *core.Instance, a *core.Array, dir direction) *core.Array {
	n, flip := a.Count(), ^uint64(0)
	if dir == down {
		flip = 0
	}
	if n <= short {
		out := in.New(core.I8, n)
		order.GradeBits(out.Int8s(), a.Words(), flip)
		return out
	}
	out := in.New(core.I32, n)
	order.GradeBits(out.Int32s(), a.Words(), flip)
	return narrowed(in, out, n-1)
}

// grade returns a new I32 list. It does not consume a.
func grade(in *core.Instance, a *core.Array, dir direction) *core.Array {
	n := a.Len()
	needIndexable(n)
	out := in.New(core.I32, n)
	dst := out.Int32s()
	if n <= 1 || a.Count() == 0 {
		move.Range(dst)
		return out
	}
	s := scratch{in: in}
	if t := keyType(a); t != core.Boxed && a.Count() == n {
		gradeColumn(&s, dst, orderColumn(&s, a, t), dir)
	} else {
		move.Range(dst)
		g := grader{in: in, a: s.as(a, t), cell: a.Count() / n, dir: dir}
		g.sort(&s, dst)
	}
	s.free()
	return out
}

// orderColumn returns keys in the order of a's elements, which the flat type t can hold.
func orderColumn(s *scratch, a *core.Array, t core.Type) column {
	a = s.as(a, max(t, core.I8))
	if t != core.F64 {
		return flatColumn(a)
	}
	keys := s.words(a.Count())
	order.OrderKeys(keys, a.Float64s())
	return wordColumn(keys)
}

func gradeColumn(s *scratch, dst []int32, c column, dir direction) {
	switch {
	case c.sorted(dir):
		move.Range(dst)
	case c.shift == 0:
		gradeKeys[uint8](s, dst, c, dir)
	case c.shift == 1:
		gradeKeys[uint16](s, dst, c, dir)
	case c.shift == 2:
		gradeKeys[uint32](s, dst, c, dir)
	default:
		gradeKeys[uint64](s, dst, c, dir)
	}
}

func gradeKeys[K order.Key](s *scratch, dst []int32, c column, dir direction) {
	keys, n := core.Cast[K](c.data), len(dst)
	if n <= order.Short {
		order.InsertionGrade(dst, keys, K(c.base()), dir == down)
		return
	}
	lo, span := c.bounds()
	if span < min(4*uint64(n), 1<<16) {
		size := int(span) + 1
		order.CountingGrade(dst, keys, K(lo), size, dir == down, s.counts(size*order.CountWorkers(n)))
		return
	}
	order.RadixGrade(dst, keys, K(lo), K(lo+span), dir == down, s.words(2*n), s.counts(order.RadixCounts))
}

// grader orders the indices of cells that do not fit in a key.
type grader struct {
	in   *core.Instance
	a    *core.Array
	cell int
	dir  direction

	// A cell may be a sequence of symbols: its elements less lo, plus 1 so that 0 can mark the end.
	lo         int
	symbolBits int
}

// fewTied is the number of cells up to which comparing them beats making keys.
const fewTied = 16

func (g *grader) sort(s *scratch, indices []int32) {
	tmp := s.indices(len(indices))
	if g.cell == 1 && g.insertTail(indices, tmp) {
		return
	}
	if len(indices) > fewTied && g.measureSymbols() {
		g.sortByPrefixes(indices, tmp, s.words(len(indices)))
	} else {
		g.mergeSort(indices, tmp)
	}
}

// insertTail sorts a list that is in order but for a few cells at its end, as a queue
// often is, and reports whether it was one. indices are still in their first order.
func (g *grader) insertTail(indices, tmp []int32) bool {
	n, sorted := len(indices), 1
	for sorted < n && !g.after(indices[sorted-1], indices[sorted]) {
		sorted++
	}
	if n-sorted > n/8 {
		return false
	}
	g.mergeSort(indices[sorted:], tmp)
	for tail := tmp[:copy(tmp, indices[sorted:])]; len(tail) > 0; tail = tail[:len(tail)-1] {
		last := tail[len(tail)-1]
		at := sort.Search(sorted, func(i int) bool { return g.after(indices[i], last) })
		copy(indices[at+len(tail):], indices[at:sorted])
		indices[at+len(tail)-1], sorted = last, at
	}
	return true
}

// after reports whether cell i belongs after cell j.
func (g *grader) after(i, j int32) bool {
	if g.cell == 1 {
		return g.dir.apply(Compare(g.in, g.a.BoxedAt(int(i)), g.a.BoxedAt(int(j)))) > 0
	}
	return g.dir.apply(compareRange(g.in, g.a, int(i)*g.cell, g.a, int(j)*g.cell, g.cell)) > 0
}

// mergeSort is stable, and takes linear time on sorted input.
func (g *grader) mergeSort(indices, tmp []int32) {
	if len(indices) <= 4 {
		for i, index := range indices {
			for ; i > 0 && g.after(indices[i-1], index); i-- {
				indices[i] = indices[i-1]
			}
			indices[i] = index
		}
		return
	}
	half := len(indices) / 2
	g.mergeSort(indices[:half], tmp)
	g.mergeSort(indices[half:], tmp)
	if !g.after(indices[half-1], indices[half]) {
		return
	}
	left, right := tmp[:copy(tmp, indices[:half])], indices[half:]
	for ; len(left) > 0 && len(right) > 0; indices = indices[1:] {
		if g.after(left[0], right[0]) {
			indices[0], right = right[0], right[1:]
		} else {
			indices[0], left = left[0], left[1:]
		}
	}
	copy(indices, left)
}

// measureSymbols reports whether the cells are flat rows, or are all strings or all lists of integers.
func (g *grader) measureSymbols() bool {
	t := g.a.Type()
	switch {
	case t == core.F64:
		g.symbolBits = 64
		return true
	case t == core.Bit:
		g.symbolBits = 2
		return true
	case t != core.Boxed:
		lo, span := flatColumn(g.a).bounds()
		g.lo, g.symbolBits = int(lo), bits.Len64(span+1)
		return true
	case g.cell > 1:
		return false
	}
	found := false
	for _, v := range g.a.Values() {
		if !isList(v) {
			return false
		}
		if list := v.Array(); list.Count() > 0 && found {
			t = core.Common(t, list.Type())
		} else if list.Count() > 0 {
			t, found = list.Type(), true
		}
		if found && !t.IsInt() && !t.IsChar() {
			return false
		}
	}
	if g.symbolBits = 1<<t.LogBits() + 1; t.IsInt() && t != core.Bit {
		g.lo = -1 << (g.symbolBits - 2)
	}
	return found
}

// prefix returns count symbols of cell i, from the one at offset.
func (g *grader) prefix(i, offset, count int) uint64 {
	a, from, end := g.a, i*g.cell+offset, (i+1)*g.cell
	if a.Type() == core.Boxed {
		a = a.BoxedAt(i).Array()
		from, end = offset, a.Count()
	}
	n := min(count, end-from)
	var key uint64
	switch {
	case n <= 0:
		return 0
	case a.Type() == core.F64:
		return order.OrderKey(a.Float64s()[from])
	case a.Type() == core.C8:
		for _, c := range a.Uint8s()[from : from+n] {
			key = key<<(g.symbolBits&63) | uint64(int(c)-g.lo+1)
		}
	default:
		for j := range n {
			key = key<<(g.symbolBits&63) | uint64(int(a.At(from+j).Num())-g.lo+1)
		}
	}
	return key << ((count - n) * g.symbolBits)
}

func (g *grader) sortByPrefixes(indices, tmp []int32, keys []uint64) {
	// A tie is a range of indices whose cells agree before offset.
	type tie struct{ from, to, offset int }
	count := 64 / g.symbolBits
	if g.a.Type() != core.Boxed {
		count = min(count, g.cell)
	}
	s := scratch{in: g.in}
	for ties := append(make([]tie, 0, 16), tie{0, len(indices), 0}); len(ties) > 0; {
		t := ties[len(ties)-1]
		ties = ties[:len(ties)-1]
		part := indices[t.from:t.to]
		keys, moves := keys[:len(part)], s.indices(len(part))
		for j, i := range part {
			keys[j] = g.prefix(int(i), t.offset, count)
		}
		gradeColumn(&s, moves, wordColumn(keys), g.dir)
		copy(tmp, part)
		for j, move := range moves {
			part[j] = tmp[move]
		}
		for from, to := 0, 1; from < len(part); from, to = to, to+1 {
			key := keys[moves[from]]
			for to < len(part) && keys[moves[to]] == key {
				to++
			}
			ended := t.offset+count >= g.cell
			if g.a.Type() == core.Boxed {
				ended = key<<(64-g.symbolBits) == 0
			}
			if !ended && to-from > fewTied {
				ties = append(ties, tie{t.from + from, t.from + to, t.offset + count})
			} else if !ended && to-from > 1 {
				g.mergeSort(part[from:to], tmp)
			}
		}
		s.free()
	}
}
