// Index Of (𝕨⊐𝕩), Member Of (𝕨∊𝕩) and Progressive Index Of (𝕨⊒𝕩).
// Each looks for the cells of one argument, the needles, in the other, the list.
//
//	both short                     a table on the stack, or for bytes a comparison of all at once
//	few needles                    scan the list for each, or bisect it if it is sorted
//	a list searched many times     its remembered table
//	bytes, or a range below 255    a set or table held in vector registers
//	far fewer needles than cells   a table of the needles, and one pass over the list
//	otherwise                      a table of the list
//
// Two packed lists are searched as tables of their rows.

package search

import (
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// answer is what a search gives for each needle.
type answer uint8

const (
	firstIndex answer = iota
	wideIndex         // as I32
	presence
	unusedIndex
)

// resultType returns the type of an answer about a list of length n.
func (want answer) resultType(n int) core.Type {
	switch want {
	case presence:
		return core.Bit
	case wideIndex:
		return core.I32
	}
	return indexType(n)
}

// of returns the answer for a needle found at index i of n.
func (want answer) of(i, n int) core.Value {
	if want == presence {
		return core.Bool(i < n)
	}
	return core.Int(i)
}

// from consumes an I32 list of first indices in a list of length n, and returns the answers.
func (want answer) from(in *core.Instance, found *core.Array, n int) *core.Array {
	if want.resultType(n) == core.I32 {
		return found
	}
	out := in.New(want.resultType(n), found.Count())
	store(out, 0, found.Int32s(), int32(n))
	in.DropArray(found)
	return out
}

// IndexOf is 𝕨⊐𝕩.
func IndexOf(in *core.Instance, w, x core.Value) core.Value {
	return search(in, needCells(w, "𝕨⊐𝕩", "𝕨"), x, firstIndex, "𝕨⊐𝕩", "𝕩")
}

// MemberOf is 𝕨∊𝕩.
func MemberOf(in *core.Instance, w, x core.Value) core.Value {
	return search(in, needCells(x, "𝕨∊𝕩", "𝕩"), w, presence, "𝕨∊𝕩", "𝕨")
}

// ProgressiveIndexOf is 𝕨⊒𝕩.
func ProgressiveIndexOf(in *core.Instance, w, x core.Value) core.Value {
	return search(in, needCells(w, "𝕨⊒𝕩", "𝕨"), x, unusedIndex, "𝕨⊒𝕩", "𝕩")
}

func search(in *core.Instance, list *core.Array, sought core.Value, want answer, op, side string) core.Value {
	if list.Rank() == 1 && !sought.IsArray() {
		out := in.Enclose(want.of(findValue(in, list, sought), list.Count()))
		return in.Done1(out.Value(), list.Value())
	}
	needles := in.ToArray(sought)
	var out *core.Array
	if list.Rank() == 1 {
		out = searchList(in, list, needles, want)
		out.SetShapeOf(needles)
	} else {
		frame := frameOf(needles, list, op, side)
		n, m := list.Len(), core.Product(frame)
		if slices.Equal(list.Shape()[1:], needles.Shape()[len(frame):]) {
			out = searchCells(in, list, n, needles, m, want)
		} else {
			out = want.absent(in, n, m)
		}
		in.SetShape(out, frame...)
	}
	return in.Done2(out.Value(), list.Value(), needles.Value())
}

// absent returns the answers for m needles that are not among n cells.
func (want answer) absent(in *core.Instance, n, m int) *core.Array {
	return repeated(in, m, int(want.of(n, n).Num()))
}

// searchList returns a list of the answers for the elements of needles.
func searchList(in *core.Instance, list, needles *core.Array, want answer) *core.Array {
	n, m := list.Count(), needles.Count()
	switch t := list.Type(); {
	case t == needles.Type() && t.Width() == 1 && (n <= short || m > 8):
		if want == unusedIndex {
			return progressiveBytes(in, list.Uint8s(), needles.Uint8s())
		}
		return lookupBytes(in, list.Uint8s(), needles.Uint8s(), want)
	case t == core.Bit && needles.Type() == core.I8 && uint(n-1) < 8:
		bytes := in.NewFlat(core.I8, n, n)
		for i := range n {
			bytes.Int8s()[i] = int8(list.IntAt(i))
		}
		out := searchList(in, bytes, needles, want)
		in.DropArray(bytes)
		return out
	case t != core.Boxed && needles.Type() != core.Boxed && t.IsNum() != needles.Type().IsNum(),
		t != core.Boxed && needles.IsPacked(), needles.Type() != core.Boxed && list.IsPacked():
		return want.absent(in, n, m)
	case list.Rows() == nil || needles.Rows() == nil:
	case !slices.Equal(list.Rows().Shape()[1:], needles.Rows().Shape()[1:]):
		return want.absent(in, n, m)
	case n <= max(short, 16*m): // a list that is much longer may be worth remembering
		list, needles = list.Rows(), needles.Rows()
	}
	return searchCells(in, list, n, needles, m, want)
}

// searchCells returns a list of the answers for m needles in n cells of the same shape.
func searchCells(in *core.Instance, list *core.Array, n int, needles *core.Array, m int, want answer) *core.Array {
	switch {
	case n == 0 || m == 0:
		return want.absent(in, n, m)
	case n <= short && m <= short && m > 2 && (n <= 4*m || !memorable(list, short)):
		cell := list.CellCount()
		return searchShort(in, run{list, 0, n, cell}, run{needles, 0, m, cell}, want)
	case want == unusedIndex && m > 1:
		return progressive(in, list, needles, m)
	}
	return locate(in, list, n, needles, m, want)
}

func progressive(in *core.Instance, list, needles *core.Array, m int) *core.Array {
	n := list.Len()
	needIndexable(n)
	s := scratch{in: in}
	out := locate(in, list, n, needles, m, wideIndex)
	order.Progressive(out.Int32s(), s.keep(locate(in, list, n, list, n, wideIndex)).Int32s(), s.indices(n+1))
	s.free()
	return narrowed(in, out, n)
}

// locate returns a list of the answers for m needles in n cells of the same size. Neither count is 0.
func locate(in *core.Instance, list *core.Array, n int, needles *core.Array, m int, want answer) *core.Array {
	cell := 1
	if list.Count() != n {
		cell = list.Count() / n
	}
	if worthScanning(list, n, needles, m, cell) {
		out := in.New(want.resultType(n), m)
		for j := range m {
			out.Init(j, want.of(findCell(in, list, n, needles, j, cell), n))
		}
		return out
	}
	if cell == 1 {
		if strings, indices := sharedStrings(in, needles); strings != nil {
			found := locate(in, list, n, strings, strings.Count(), wideIndex)
			return want.from(in, spreadAnswers(in, found, strings, indices), n)
		}
		if out := recall(in, list, needles, want); out != nil {
			return out
		}
	}
	if rows := list.Rows(); rows != nil && list.Rank() == 1 && needles.Rows() != nil {
		list, needles, cell = rows, needles.Rows(), list.SlotSize()
	}
	if t := list.Type(); cell == 1 && t.Width() == 1 && t == needles.Type() {
		return lookupBytes(in, list.Uint8s(), needles.Uint8s(), want)
	}
	s := scratch{in: in}
	out := locateKeys(&s, list, needles, cell, want)
	s.free()
	return out
}

// worthScanning reports whether comparing pairs beats making a table.
func worthScanning(list *core.Array, n int, needles *core.Array, m, cell int) bool {
	t := list.Type()
	switch {
	case cell == 0 || m <= 2:
		return true
	case cell > 1:
		return false
	case list.Order() != 0 && t != core.Boxed && 64*m < n:
		return true
	case t == core.Boxed || needles.Type() == core.Boxed:
		return m <= 4 || n <= 3 || n <= 64 && m <= 64 && n*m <= 128
	case t.Width() == 1 && t == needles.Type():
		return m <= 8 && n > short
	}
	return m <= 12 || m <= 32 && n > 256
}

// findCell returns the first index in list's n cells of cell j of needles, or else n.
func findCell(in *core.Instance, list *core.Array, n int, needles *core.Array, j, cell int) int {
	if cell == 1 {
		v := in.Element(needles, j)
		i := findValue(in, list, v)
		in.Drop(v)
		return i
	}
	return scanCells(in, list, n, needles, j*cell, cell)
}

func locateKeys(s *scratch, list, needles *core.Array, cell int, want answer) *core.Array {
	in := s.in
	t := core.Common(keyType(list), keyType(needles))
	if t == core.Boxed && list.Type() != core.Boxed && needles.Type() != core.Boxed {
		// Numbers and characters never match.
		out, n := in.New(want.resultType(list.Len()), needles.Count()/cell), list.Len()
		core.Repeat(out, 0, want.of(n, n), out.Count())
		return out
	}
	if cell == 1 && needles.Count() > 1024 && needles.Type().Width() == 1 && t != needles.Type() && list.Len() <= maxCells {
		return locateEveryByte(s, list, needles, want)
	}
	for {
		e := newEncoder(in, t, cell)
		keys := e.column(s, list)
		sought := keys
		// A column compared with itself would find its own NaNs.
		if needles != list || e.serial > 0 {
			sought = e.column(s, needles)
		}
		if !keys.hashed || !sought.hashed {
			return lookup(s, keys, sought, want)
		}
		out := lookup(s, keys, sought, wideIndex)
		if !confirmed(in, list, needles, cell, sought, out.Int32s()) {
			continue
		}
		return want.from(in, out, keys.len())
	}
}

// confirmed reports whether each needle matches the cell that its key led to.
func confirmed(in *core.Instance, list, needles *core.Array, cell int, sought column, found []int32) bool {
	missing := int32(list.Len())
	for j, i := range found {
		if i != missing && !sought.exact(j) && !sameCell(in, list, int(i), needles, j, cell) {
			return false
		}
	}
	return true
}

// lookup returns a list of the answers for the keys sought among the others.
func lookup(s *scratch, keys, sought column, want answer) *core.Array {
	n, m := keys.len(), sought.len()
	if keys.shift == 0 {
		return lookupBytes(s.in, keys.data, sought.data, want)
	}
	var lo, span uint64
	if keys.shift < 3 {
		// Narrowing turns every key out of range into 255, so that must be free or not needed.
		if lo, span = keys.bounds(); m >= 64 && (span < 255 || span == 255 && sought.within(lo, span)) {
			return lookupBytes(s.in, keys.narrow(s, lo), sought.narrow(s, lo), want)
		}
	}
	needIndexable(n)
	out := s.in.New(want.resultType(n), m)
	if n > 256 && n > 3*m && (keys.shift == 3 || directSize(keys, span, n) == 0) {
		store(out, 0, lookupReversed(s, keys, sought), int32(n))
		return out
	}
	t := newTable(s, keys, lo, span, sought)
	t.findAll(s, out, sought)
	return out
}

// lookupReversed returns the first index of each key sought, with a table of those and not of the others.
func lookupReversed(s *scratch, keys, sought column) []int32 {
	n, m := keys.len(), sought.len()
	var lo, span uint64
	if sought.shift < 3 {
		lo, span = sought.bounds()
	}
	t := newTable(s, sought, lo, span, keys)
	hits, firsts, found := s.keep(s.in.New(core.I32, n)), s.indices(m+1), s.indices(m)
	t.findAll(s, hits, keys)
	order.Fill(firsts, int32(n))
	order.MarkIndices(firsts, hits.Uint32s(), 0)
	t.find(found, sought)
	order.Lookup(found, core.Cast[uint32](found), 0, firsts)
	return found
}
