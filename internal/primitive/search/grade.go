// Grade (⍋𝕩 and ⍒𝕩).
//
//	known to be sorted            ↕≠𝕩
//	bits                          the indices of each value
//	one vector of integers        compare it with each
//	a few flat cells or lists     count each one's rank
//	a permutation                 invert it
//	another flat list             counting or radix, by its length and range
//	nested, nearly in order       insert the last few
//	flat rows, or lists of atoms  radix on a prefix, then on the next among cells that tie
//	anything else                 merge sort
//
// A packed list's rows are ordered as a table's.

package search

import (
	"slices"
	"sort"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// GradeUp is ⍋𝕩.
func GradeUp(in *core.Instance, x core.Value) core.Value { return gradeValue(in, x, up) }

// GradeDown is ⍒𝕩.
func GradeDown(in *core.Instance, x core.Value) core.Value { return gradeValue(in, x, down) }

func gradeValue(in *core.Instance, x core.Value, dir direction) core.Value {
	a := needCells(x, dir.name("⍋𝕩", "⍒𝕩"), "𝕩")
	return in.Done1(grade(in, a, dir).Value(), x)
}

// grade returns a new list. It does not consume a.
func grade(in *core.Instance, a *core.Array, dir direction) *core.Array {
	n := a.Len()
	if n <= 1 || a.Count() == 0 || a.Rank() == 1 && a.Order()&dir.order() != 0 {
		return structure.Range(in, core.Int(n)).Array()
	}
	if t := a.Type(); a.Rank() == 1 && isFew(t, n) {
		out := in.NewFlat(core.I8, n, n)
		order.GradeFew(out.Uint8s(), a.Bytes(), t.LogBits()-3, dir.signedFlip(t))
		return out
	}
	needIndexable(n)
	switch a = asRows(a); {
	case isBits(a):
		return gradeBits(in, a, dir)
	case n <= short:
		if out := gradeShort(in, cellsOf(a), dir); out != nil {
			return out
		}
	case isBytes(a) && order.CountWorkers(n) == 1:
		return gradeBytes(in, a, dir)
	}
	out := in.New(core.I32, n)
	s := scratch{in: in}
	if t := keyType(a); t != core.Boxed && a.Count() == n {
		gradeColumn(&s, out.Int32s(), orderColumn(&s, a, t), dir)
	} else {
		g := grader{in, cellsOf(s.as(a, t)), dir}
		g.sort(&s, out.Int32s())
	}
	s.free()
	return narrowed(in, out, n-1)
}

// gradeShort returns nil if the cells have to be compared one pair at a time.
func gradeShort(in *core.Instance, r run, dir direction) *core.Array {
	var p *speller
	if r.cell > 1 || r.a.Type() == core.Boxed {
		t := symbolType(r.a, r.cell)
		if t == core.Boxed {
			return nil
		}
		p = new(speller)
		p.prepare(r.a, r.cell, t)
	}
	out := in.New(core.I8, r.n)
	shortGrade(in, workspaceOf(in), out.Uint8s(), r, p, dir)
	return out
}

// gradeBits lists the indices of one value and then those of the other.
func gradeBits(in *core.Instance, a *core.Array, dir direction) *core.Array {
	n := a.Count()
	out := in.New(indexType(n-1), n)
	if out.Type() == core.I8 {
		order.GradeBits(out.Int8s(), a.Words(), ^dir.flip())
		return out
	}
	inverse := in.New(core.Bit, n)
	elem.Apply(elem.Eq, inverse.Flat(), elem.Num(0), a.Flat(), n)
	first, second := inverse.Words(), a.Words()
	if dir == down {
		first, second = second, first
	}
	if count := elem.Count(first, n); out.Type() == core.I16 {
		move.Indices(out.Int16s()[:count], first, n)
		move.Indices(out.Int16s()[count:], second, n)
	} else {
		move.Indices(out.Int32s()[:count], first, n)
		move.Indices(out.Int32s()[count:], second, n)
	}
	in.DropArray(inverse)
	return out
}

func gradeBytes(in *core.Instance, a *core.Array, dir direction) *core.Array {
	n := a.Count()
	if inOrder(a, dir) {
		return structure.Range(in, core.Int(n)).Array()
	}
	lo, span := flatColumn(a).bounds()
	out := in.New(indexType(n), n)
	if out.Type() == core.I16 {
		order.GradeBytes(out.Int16s(), a.Uint8s(), byte(lo), int(span)+1, dir == down)
	} else {
		order.GradeBytes(out.Int32s(), a.Uint8s(), byte(lo), int(span)+1, dir == down)
	}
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
	if span == uint64(n-1) && order.Invertible(dst, keys, K(lo), dir == down) {
		return
	}
	if span < min(4*uint64(n), 1<<16) {
		size := int(span) + 1
		order.CountingGrade(dst, keys, K(lo), size, dir == down, s.counts(size*order.CountWorkers(n)))
		return
	}
	order.RadixGrade(dst, keys, K(lo), K(lo+span), dir == down, s.words(2*n), s.counts(order.RadixCounts))
}

// grader orders the indices of cells that do not fit in a key.
type grader struct {
	in *core.Instance
	run
	dir direction
}

// fewTied is the number of cells up to which comparing them beats making keys.
const fewTied = 8

// deepestAtom is the last place in lists of atoms for which making keys beats comparing the rest.
const deepestAtom = 7

func (g *grader) sort(s *scratch, indices []int32) {
	move.Range(indices)
	tmp := s.indices(len(indices))
	if g.cell == 1 && g.insertTail(indices, tmp) {
		return
	}
	if t := symbolType(g.a, g.cell); t != core.Boxed {
		var p speller
		p.prepare(g.a, g.cell, t)
		p.narrow(g.a)
		g.sortByPrefixes(&p, indices, tmp, s.words(len(indices)))
	} else if g.cell == 1 && len(indices) > short && listsOfAtoms(g.a) {
		g.sortByPrefixes(&speller{atoms: true, count: 1}, indices, tmp, s.words(len(indices)))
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
	if g.cell == 1 && !g.a.IsPacked() {
		return g.dir.apply(Compare(g.in, g.a.At(g.from+int(i)), g.a.At(g.from+int(j)))) > 0
	}
	return g.dir.apply(compareRange(g.in, g.a, g.from+int(i)*g.cell, g.a, g.from+int(j)*g.cell, g.cell)) > 0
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

func (g *grader) sortByPrefixes(p *speller, indices, tmp []int32, keys []uint64) {
	// A tie is a range of indices whose cells agree before offset.
	type tie struct{ from, to, offset int }
	s := scratch{in: g.in}
	for ties := append(make([]tie, 0, 16), tie{0, len(indices), 0}); len(ties) > 0; {
		t := ties[len(ties)-1]
		ties = ties[:len(ties)-1]
		part := indices[t.from:t.to]
		keys, moves := keys[:len(part)], s.indices(len(part))
		p.spell(keys, g.run, part, t.offset)
		gradeColumn(&s, moves, wordColumn(keys), g.dir)
		if t.offset == 0 { // the indices are in their first order
			copy(part, moves)
		} else {
			copy(tmp, part)
			for j, move := range moves {
				part[j] = tmp[move]
			}
		}
		unfinished := slices.ContainsFunc(keys, func(key uint64) bool { return !p.ends(key, t.offset) })
		for from, to := 0, 1; from < len(part) && unfinished; from, to = to, to+1 {
			key := keys[moves[from]]
			for to < len(part) && keys[moves[to]] == key {
				to++
			}
			if to-from == 1 || p.ends(key, t.offset) {
				continue
			} else if to-from > fewTied && (!p.atoms || t.offset < deepestAtom) {
				ties = append(ties, tie{t.from + from, t.from + to, t.offset + p.count})
			} else {
				g.mergeSort(part[from:to], tmp)
			}
		}
		s.free()
	}
}
