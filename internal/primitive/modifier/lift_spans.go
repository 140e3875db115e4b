// Primitives on batches of lists whose lengths differ.
//
//	≠ ≢ ↓, ↑ within a list, ↕n   new extents only
//	⌽, arithmetic with an atom   one call on the pool; so is a search or Select in one list
//	/, n⥊ of an atom             one Replicate, and a sum for each length
//	∾, ↑ with fills              a copy of each list
//	⊑ ⊏ ≡ F´                     read each list in place

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/arith"
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// lists finds the elements that a flat batch of rank 1 or 0 has for each call. The batch holds flat.
type lists struct {
	flat         *core.Array
	extents      []core.Extent
	step, length int // if there are no extents
}

// listsOf takes a batch that is an array.
func listsOf(b batch) lists {
	switch b.form {
	case spans:
		pool, extents := b.Array().Spans()
		return lists{flat: pool, extents: extents}
	case same:
		return lists{flat: b.Array(), length: b.size()}
	}
	return lists{flat: b.Array(), step: b.size(), length: b.size()}
}

func (s *lists) at(call int) (from, length int) {
	if s.extents != nil {
		return int(s.extents[call].Start), int(s.extents[call].Len)
	}
	return call * s.step, s.length
}

// total returns the count of n calls' elements.
func (s *lists) total(n int) int {
	sum := n * s.length
	for _, e := range s.extents {
		sum += int(e.Len)
	}
	return sum
}

func lengthsOf(in *core.Instance, extents []core.Extent) *core.Array {
	lengths := in.New(core.I32, len(extents))
	for i, out := 0, lengths.Int32s()[:len(extents)]; i < len(out); i++ {
		out[i] = extents[i].Len
	}
	return in.Squeeze(lengths)
}

func sameLengths(extents []core.Extent) bool {
	for _, e := range extents {
		if e.Len != extents[0].Len {
			return false
		}
	}
	return true
}

// spansOf consumes slots and a flat array.
func (l lifter) spansOf(slots *core.Array, pool core.Value) batch {
	out := l.in.PackSpans(slots, structure.Deshape(l.in, pool).Array())
	if !out.IsPacked() {
		return batch{out.Value(), values}
	}
	return batch{out.Value(), spans}
}

func (l lifter) onSpans(f core.Value, w, x batch) batch {
	in, glyph := l.in, f.Glyph()
	switch {
	case w.IsNothing():
		return l.onSpansAlone(f, x)
	case glyph == '≡' || glyph == '≢':
		return l.matchSpans(glyph == '≡', w, x)
	case w.flatType() == core.Boxed || x.flatType() == core.Boxed || w.rank() > 1 || x.rank() > 1:
	case pervasive(glyph, true) && !w.IsArray():
		return l.onPool(x, func(pool core.Value) core.Value { return in.Call2(f, w.Value, pool) })
	case pervasive(glyph, true) && !x.IsArray():
		return l.onPool(w, func(pool core.Value) core.Value { return in.Call2(f, pool, x.Value) })
	case (glyph == '⊐' || glyph == '⍋' || glyph == '⍒') && w.form == same && w.rank() == 1:
		w.hold()
		out := l.onPool(x, func(pool core.Value) core.Value { return in.Call2(f, w.Value, pool) })
		in.Done1(out.Value, w.Unhold())
		return out
	case (glyph == '∊' || glyph == '⊏') && x.form == same && x.rank() == 1:
		x.hold()
		out := l.onPool(w, func(pool core.Value) core.Value { return in.Call2(f, pool, x.Value) })
		in.Done1(out.Value, x.Unhold())
		return out
	case glyph == '∾':
		return l.joinLists(w, x)
	case w.form == spans:
	case glyph == '↑' || glyph == '↓':
		return l.cutEach(glyph == '↑', w, x)
	case glyph == '⊑' && w.isAtoms(), glyph == '⊏' && w.size() > 0 && w.size() <= maxGrowth:
		x.hold()
		w = w.flatten(in, l.n)
		return l.selectEach(glyph == '⊑', w, x.unhold())
	}
	return l.refuse(w, x)
}

func (l lifter) onSpansAlone(f core.Value, x batch) batch {
	in := l.in
	pool, extents := x.Array().Spans()
	switch glyph := f.Glyph(); {
	case glyph == '⥊' || glyph == '>':
		return x
	case glyph == '=' || glyph == '≡':
		return batch{in.Done1(core.Num(1), x.Value), same}
	case glyph == '≠' || glyph == '≢':
		lengths := lengthsOf(in, extents)
		if in.Drop(x.Value); glyph == '≠' {
			return batch{lengths.Value(), atoms}
		}
		return batch{reshaped(in, lengths, []int{l.n, 1}, nil), rows}
	case glyph == '⊑':
		return l.selectEach(true, batch{core.Num(0), same}.flatten(in, l.n), x)
	case glyph == '⌽' && isDense(x, l.n):
		slots, mirrored := in.NewExtents(l.n)
		for i, e := range extents {
			mirrored[i] = core.Extent{Start: int32(pool.Count()) - e.Start - e.Len, Len: e.Len}
		}
		out := l.spansOf(slots, structure.Reverse(in, pool.Value()))
		in.Done1(out.Value, x.Value)
		return out
	case pervasive(glyph, false):
		return l.onPool(x, func(pool core.Value) core.Value { return in.Call1(f, pool) })
	}
	return l.refuse(noBatch, x)
}

// isDense reports whether work on all of x's pool is not much more than on its n lists.
func isDense(x batch, n int) bool {
	s := listsOf(x)
	return s.flat.Count() > 0 && (s.flat.Count() <= 16*n || s.flat.Count() <= 4*s.total(n))
}

// onPool consumes x, and applies arithmetic to each of its lists.
func (l lifter) onPool(x batch, apply func(core.Value) core.Value) batch {
	if !isDense(x, l.n) {
		return l.refuse(noBatch, x)
	}
	pool, _ := x.Array().Spans()
	out := l.spansOf(x.Array().Slots(), apply(pool.Value()))
	l.in.Done1(out.Value, x.Value)
	return out
}

// ranges is ↕ on atoms.
func (l lifter) ranges(x batch) batch {
	counts := x.Array()
	if !counts.Type().IsInt() {
		return l.refuse(noBatch, x)
	}
	slots, extents := l.in.NewExtents(l.n)
	least, most := 0, 0
	for i := range extents {
		n := counts.IntAt(i)
		extents[i], least, most = core.Extent{Len: int32(n)}, min(least, n), max(most, n)
	}
	if least < 0 || most > maxGrowth {
		return l.refuse(batch{slots.Value(), rows}, x)
	}
	l.in.Drop(x.Value)
	return l.spansOf(slots, structure.Range(l.in, core.Int(most)))
}

// repeatEach is w⥊x for one count and one element in each call.
func (l lifter) repeatEach(w, x batch) batch {
	in := l.in
	if l.n > core.MaxPool/maxGrowth {
		return l.refuse(w, x)
	}
	w.hold()
	x.hold()
	indices := l.ranges(w)
	if w, x = w.unhold(), x.unhold(); indices.form != spans {
		l.refuse(noBatch, indices)
		return l.refuse(w, x)
	}
	slots, extents := in.NewExtents(l.n)
	_, counts := indices.Array().Spans()
	for i, start := 0, int32(0); i < l.n; i, start = i+1, start+counts[i].Len {
		extents[i] = core.Extent{Start: start, Len: counts[i].Len}
	}
	in.Drop(indices.Value)
	w.hold()
	all := structure.Deshape(in, x.flatten(in, l.n).Value)
	return l.spansOf(slots, structure.Replicate(in, w.Unhold(), all))
}

// replicate is w/x for rows w and lists x of one length.
func (l lifter) replicate(w, x batch) batch {
	in, length := l.in, w.size()
	if w.flatType() != core.Bit || x.size() != length || w.Array().Count() > core.MaxPool {
		return l.refuse(w, x)
	}
	x.hold()
	sums, ok := arith.FoldCells(in, '+', w.hold().Value, 1)
	if w, x = w.unhold(), x.unhold(); !ok {
		return l.refuse(w, x)
	}
	slots, extents := in.NewExtents(l.n)
	for i, start := 0, int32(0); i < l.n; i++ {
		extents[i] = core.Extent{Start: start, Len: int32(sums.Array().At(i).Num())}
		start += extents[i].Len
	}
	in.Drop(sums)
	w.hold()
	all := structure.Deshape(in, x.flatten(in, l.n).Value).Hold()
	mask := structure.Deshape(in, w.Unhold())
	return l.spansOf(slots, structure.Replicate(in, mask, all.Unhold()))
}

// cutEach is w↑x if take, or else w↓x, for lists x and one number for each.
func (l lifter) cutEach(take bool, w, x batch) batch {
	in := l.in
	if w.form == same {
		w.Value = in.ToArray(w.Value).Value()
	}
	counts, from := listsOf(w), listsOf(x)
	if !w.flatType().IsInt() || w.size() != 1 || from.flat.Count() > core.MaxPool {
		return l.refuse(w, x)
	}
	slots, extents := in.NewExtents(l.n)
	for i := range extents {
		start, length := from.at(i)
		n := counts.flat.IntAt(i * counts.step)
		size := max(n, -n)
		switch {
		case take && size > length:
			in.DropArray(slots)
			return l.padEach(w, x)
		case !take:
			size, n = max(0, length-size), -n
			if n == 0 {
				n = 1
			}
		}
		if n < 0 {
			start += length - size
		}
		extents[i] = core.Extent{Start: int32(start), Len: int32(size)}
	}
	out := l.spansOf(slots, from.flat.Hold().Value())
	from.flat.Unhold()
	in.Done2(out.Value, w.Value, x.Value)
	return out
}

// padEach is w↑x for one integer w, in an array.
func (l lifter) padEach(w, x batch) batch {
	in, from, n := l.in, listsOf(x), w.Array().IntAt(0)
	size := max(n, -n)
	if w.form != same || size > maxGrowth {
		return l.refuse(w, x)
	}
	out := in.NewShaped(from.flat.Type(), l.n, size)
	fill, _ := from.flat.FillLike()
	core.Repeat(out, 0, fill, out.Count())
	for i := range l.n {
		start, length := from.at(i)
		kept, to := min(size, length), i*size
		if n < 0 {
			start, to = start+length-kept, to+size-kept
		}
		core.Copy(out, to, from.flat, start, kept)
	}
	return batch{in.Done2(out.Value(), w.Value, x.Value), rows}
}

// joinLists is w∾x for flat batches of rank 1 or 0.
func (l lifter) joinLists(w, x batch) batch {
	in, t := l.in, core.Common(w.flatType(), x.flatType())
	w.Value, x.Value = in.ToArray(w.Value).Value(), in.ToArray(x.Value).Value()
	parts := [...]lists{listsOf(w), listsOf(x)}
	total := parts[0].total(l.n) + parts[1].total(l.n)
	if t == core.Boxed || total > min(core.MaxPool, maxGrowth*l.n) {
		return l.refuse(w, x)
	}
	pool, used := in.New(t, total), 0
	slots, extents := in.NewExtents(l.n)
	for i := range extents {
		start := used
		for k := range parts {
			from, length := parts[k].at(i)
			core.Copy(pool, used, parts[k].flat, from, length)
			used += length
		}
		extents[i] = core.Extent{Start: int32(start), Len: int32(used - start)}
	}
	in.Done2(core.Nothing, w.Value, x.Value)
	return l.spansOf(slots, pool.Value())
}

// matchSpans is w≡x, or w≢x unless want.
func (l lifter) matchSpans(want bool, w, x batch) batch {
	in := l.in
	if w.form != spans {
		w, x = x, w
	}
	if x.form != same && x.rank() != 1 {
		return l.refuse(w, x)
	}
	out := in.New(core.Bit, l.n)
	if x.form == same {
		for i := range l.n {
			out.Init(i, core.Bool(in.EqualElement(w.Array(), i, x.Value) == want))
		}
	} else {
		left, right := listsOf(w), listsOf(x)
		for i := range l.n {
			from, length := left.at(i)
			start, other := right.at(i)
			out.Init(i, core.Bool((length == other && in.EqualRange(left.flat, from, right.flat, start, length)) == want))
		}
	}
	return batch{in.Done2(out.Value(), w.Value, x.Value), atoms}
}

// foldSpans is F´ on lists.
func (l lifter) foldSpans(f core.Value, x batch) batch {
	switch glyph := primitiveOf(f); {
	case glyph == '⊣':
		return l.selectEach(true, batch{core.Num(0), same}.flatten(l.in, l.n), x)
	case glyph == '⊢':
		return l.selectEach(true, batch{core.Num(-1), same}.flatten(l.in, l.n), x)
	case pervasive(glyph, true):
		if out, ok := arith.FoldSpans(l.in, glyph, x.Value); ok {
			return l.flat(out, atoms)
		}
	}
	return l.refuse(noBatch, x)
}
