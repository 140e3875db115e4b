// Group (𝕨⊔𝕩) and Group Indices (⊔𝕩).
//
//	few keys                 sort their positions by counting
//	keys in order            cut 𝕩 into pieces; otherwise a histogram gives the lengths
//	a few groups             compare with each key, and compress
//	otherwise                sort 𝕩 by its keys, and cut that into pieces
//	several axes             group the indices along each, and select
//
// Sorting copies each run if they are long, and otherwise uses move.Group on 𝕩
// or its indices. The pieces of a list are spans.

package structure

import (
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// GroupIndices is ⊔𝕩.
func GroupIndices(in *core.Instance, x core.Value) core.Value {
	const op = "⊔𝕩"
	a := needList(op, x)
	if !nested(a) {
		return group(in, op, "𝕩", x, counting(in, a.Count()))
	}
	var shape []int
	for _, v := range a.Values() {
		shape = append(shape, shapeOf(v)...)
	}
	return group(in, op, "𝕩", x, allIndices(in, shape))
}

// Group is 𝕨⊔𝕩.
func Group(in *core.Instance, w, x core.Value) core.Value {
	return group(in, "𝕨⊔𝕩", "𝕨", w, needArray("𝕨⊔𝕩", x))
}

// group consumes w, the argument called name, and a.
func group(in *core.Instance, op, name string, w core.Value, a *core.Array) core.Value {
	keys := in.ToArray(w)
	if nested(keys) {
		return done(in, groupAxes(in, op, name, keys, a), keys, a)
	}
	n := groupedCells(op, keys, a.Shape())
	return done(in, groupCells(in, op, name, keys, n, a, a.Shape()[keys.Rank():]), keys, a)
}

// groupedCells returns how many cells keys are for, on the leading axes of shape.
// A list may have one more element, which is the least number of groups.
func groupedCells(op string, keys *core.Array, shape []int) int {
	switch rank := keys.Rank(); {
	case rank > len(shape):
	case rank == 1 && uint(keys.Count()-shape[0]) <= 1:
		return shape[0]
	case slices.Equal(keys.Shape(), shape[:rank]):
		return keys.Count()
	}
	mismatch(op, "the keys must match the leading axes of 𝕩", keys.Shape(), shape)
	return 0
}

// groupCells groups n cells of a, which have the shape cell, by w.
func groupCells(in *core.Instance, op, name string, w *core.Array, n int, a *core.Array, cell []int) *core.Array {
	empty := withLength(in, newFrom(in, a, 0), 0, cell).Value()
	out := groupShort(in, w, n, a, cell, empty)
	if out == nil && w.Type() == core.Bit && w.Count() == n && n > 0 {
		out = groupBits(in, w, a, cell, empty)
	} else if out == nil {
		keys := indexArray(in, op, name, w)
		out = groupLong(in, keys, n, groupCount(op, name, keys, n), a, cell, empty)
		discard(in, keys, w)
	}
	in.SetFillLike(out, empty)
	return out
}

// groupShort is groupCells for a few keys from ¯1 to maxShort-1, with empty for an empty group. Otherwise it returns nil.
func groupShort(in *core.Instance, w *core.Array, n int, a *core.Array, cell []int, empty core.Value) *core.Array {
	if uint(n-1) >= maxShort || w.Count() != n || w.Type() > core.I8 {
		return nil
	}
	var positions order
	var members [1 + maxShort]uint64
	groups := 0
	if w.Type() == core.Bit {
		members[1], members[2] = ^wordOf(w)&move.Low(n), wordOf(w)
		groups = 1 + min(1, bits.Len64(wordOf(w)))
	} else {
		for i, key := range w.Uint8s() {
			if key++; key > maxShort {
				return nil
			}
			members[key] |= 1 << (i & 63)
			groups = max(groups, int(key))
		}
	}
	if groups >= core.MinPacked && len(cell) == 0 {
		slots, extents := in.NewExtents(groups)
		used := 0
		for k, word := range members[1 : 1+groups] {
			extents[k] = core.Extent{Start: int32(used), Len: int32(bits.OnesCount64(word))}
			for ; word != 0; word &= word - 1 {
				positions[used&(maxShort-1)] = uint8(bits.TrailingZeros64(word))
				used++
			}
		}
		return in.PackSpans(slots, rearranged(in, a, positions[:used]))
	}
	out, c := in.New(core.Boxed, groups), core.Product(cell)
	for k, values := 0, out.Values(); k < len(values); k++ {
		part := empty
		if length := positions.ones(members[1+k]); length > 0 && len(cell) == 0 {
			part = rearranged(in, a, positions[:length]).Value()
		} else if length > 0 {
			part = withLength(in, rearrangedCells(in, a, n, c, positions[:length]), length, cell).Value()
		}
		values[k] = part.Hold()
	}
	return out
}

// groupBits is groupShort for any number of boolean keys.
func groupBits(in *core.Instance, keys, a *core.Array, cell []int, empty core.Value) *core.Array {
	n, marked, zeros := keys.Count(), ones(keys), in.New(core.Bit, keys.Count())
	for i, word := range keys.Words() {
		zeros.Words()[i] = ^word
	}
	out := in.New(core.Boxed, 1+min(marked, 1))
	for k := range out.Count() {
		part, length := empty, [...]int{n - marked, marked}[k]
		if length > 0 {
			mask := [...]*core.Array{zeros, keys}[k]
			part = withLength(in, replicated(in, a, core.Product(cell), mask, length), length, cell).Value()
		}
		out.Init(k, part)
	}
	in.DropArray(zeros)
	return out
}

// groupCount returns the length of the result for keys from indexArray, the first n of which are for cells.
func groupCount(op, name string, keys *core.Array, n int) int {
	if keys.Count() == 0 {
		return 0
	}
	lo, hi := bounds(keys)
	if lo < -1 {
		refuse(op, name+" must have no key below ¯1", core.Int(lo))
	}
	groups := checkLength(hi + 1)
	if keys.Count() > n && intAt(keys, n) == hi && (n == 0 || elem.Greatest(keys.Flat(), n) != float64(hi)) {
		return max(hi, 0)
	}
	return groups
}

// groupLong is groupShort for any keys from indexArray, and that many groups.
func groupLong(in *core.Instance, keys *core.Array, n, groups int, a *core.Array, cell []int, empty core.Value) *core.Array {
	if places := partition(in, keys, n, groups); places != nil {
		return pieces(in, places, a, cell, empty)
	}
	lengths, c := histogram(in, keys, n, groups+1, 1), core.Product(cell)
	var out *core.Array
	if keys.Type() == core.I8 && compressesEach(n, groups, a, c) {
		out = compressEach(in, keys.Int8s()[:n], lengths, a, cell, empty)
	} else {
		places, sorted := placesOf(in, lengths), (*core.Array)(nil)
		switch keys.Type() {
		case core.I8:
			sorted = sortedByKeys(in, keys.Int8s()[:n], lengths, a, c)
		case core.I16:
			sorted = sortedByKeys(in, keys.Int16s()[:n], lengths, a, c)
		case core.I32:
			sorted = sortedByKeys(in, keys.Int32s()[:n], lengths, a, c)
		default:
			sorted = sortedByKeys(in, keys.Float64s()[:n], lengths, a, c)
		}
		out = pieces(in, places, sorted.Hold(), cell, empty)
		in.ReleaseArray(sorted)
	}
	in.DropArray(lengths)
	return out
}

// pieces consumes places, a table with the start and length of each group among the cells of a, and returns the groups.
func pieces(in *core.Instance, places, a *core.Array, cell []int, empty core.Value) *core.Array {
	flat := a.Type() != core.Boxed
	if places.Len() >= core.MinPacked && places.Type() == core.I32 && len(cell) == 0 {
		if a.Rank() != 1 {
			a = in.Slice(a, 0, a.Count())
		}
		return in.PackSpans(places, a)
	}
	out, c := in.New(core.Boxed, places.Len()), core.Product(cell)
	for k, values := 0, out.Values(); k < len(values); k++ {
		part := empty
		if start, length := intAt(places, 2*k), intAt(places, 2*k+1); length > 0 && flat {
			part = withLength(in, in.Part(a, start*c, length*c), length, cell).Value()
		} else if length > 0 {
			part = withLength(in, piece(in, a, start*c, length*c), length, cell).Value()
		}
		values[k] = part.Hold()
	}
	in.DropArray(places)
	return out
}

// placesOf returns the places of groups that follow one another, given their histogram from key ¯1.
func placesOf(in *core.Instance, lengths *core.Array) *core.Array {
	places := in.NewShaped(lengths.Type(), lengths.Count()-1, 2)
	if lengths.Type() == core.I32 {
		accumulate(places.Int32s(), lengths.Int32s())
	} else {
		accumulate(places.Float64s(), lengths.Float64s())
	}
	return places
}

func accumulate[C int32 | float64](places, lengths []C) {
	start := lengths[0]
	for k, length := range lengths[1:] {
		places[2*k], places[2*k+1] = start, length
		start += length
	}
}

// partition returns the places of the groups if each is one run of cells and they are in order, or nil.
func partition(in *core.Instance, keys *core.Array, n, groups int) *core.Array {
	if n < 2 || n > core.MaxPool || keys.Type() == core.F64 {
		return nil
	}
	// Bit i of changes is set if cell i ends a run.
	changes := in.New(core.Bit, n)
	places, extents := in.NewExtents(groups)
	elem.Apply(elem.Ne, changes.Flat(), keys.Flat(), keys.Flat().From(1), n-1)
	words := changes.Words()
	words[len(words)-1] = words[len(words)-1]&move.Low((n-1)&63) | 1<<((n-1)&63)
	var ordered bool
	switch keys.Type() {
	case core.I8:
		ordered = findRuns(extents, keys.Int8s(), words)
	case core.I16:
		ordered = findRuns(extents, keys.Int16s(), words)
	default:
		ordered = findRuns(extents, keys.Int32s(), words)
	}
	if in.DropArray(changes); !ordered {
		in.DropArray(places)
		return nil
	}
	return places
}

// findRuns sets extents to the run of each key, if the keys other than ¯1 are in
// order with one run each. lasts marks the last cell of each run.
func findRuns[I move.Index](extents []core.Extent, keys []I, lasts []uint64) bool {
	next, start := 0, 0
	for i, word := range lasts {
		for ; word != 0; word &= word - 1 {
			end := 64*i + bits.TrailingZeros64(word) + 1
			if k := int(keys[start]); k >= next {
				for ; next < k; next++ {
					extents[next] = core.Extent{Start: int32(start)}
				}
				extents[next] = core.Extent{Start: int32(start), Len: int32(end - start)}
				next++
			} else if k >= 0 {
				return false
			}
			start = end
		}
	}
	for ; next < len(extents); next++ {
		extents[next] = core.Extent{Start: int32(start)}
	}
	return true
}

// sortedByKeys returns a list of the cells of a, which have c elements, in the order of their keys. It overwrites their histogram.
func sortedByKeys[I move.Index](in *core.Instance, keys []I, lengths, a *core.Array, c int) *core.Array {
	if movesSlots(a, a.Count()) {
		return in.Repack(sortedByKeys(in, keys, lengths, a.Slots(), c*a.SlotSize()), a)
	}
	size, flat := cellBytes(a, c)
	byRuns := lengths.Type() != core.I32 || longRuns(keys)
	if !byRuns && c > 0 && !(flat && move.IsUnit(size)) {
		all := counting(in, len(keys))
		index := sortedByKeys(in, keys, lengths, all, 1)
		out := selectCells(in, a, len(keys), c, index)
		return done(in, out, all, index).Array()
	}
	out := newFrom(in, a, a.Count())
	if !byRuns {
		if c > 0 {
			move.Group(out.Bytes(), a.Bytes(), keys, lengths.Int32s(), size)
		}
		return out
	}
	for k, start := 0, 0; k < lengths.Count(); k++ {
		length := intAt(lengths, k)
		lengths.Init(k, core.Int(start))
		start += length
	}
	for start, end := 0, 0; start < len(keys); start = end {
		end = runOfKey(keys, start)
		k := int(keys[start]) + 1
		at := intAt(lengths, k)
		core.Copy(out, at*c, a, start*c, (end-start)*c)
		lengths.Init(k, core.Int(at+end-start))
	}
	return out
}

// runOfKey returns where the keys first differ from the one at start.
func runOfKey[I move.Index](keys []I, start int) int {
	end, key := start+1, keys[start]
	for end < len(keys) && keys[end] == key {
		end++
	}
	return end
}

// longRuns guesses, from the middle of keys, whether they seldom change.
func longRuns[I move.Index](keys []I) bool {
	const sample, typical = 128, 24
	if len(keys) < 2*sample {
		return false
	}
	changes, part := 0, keys[len(keys)/2:][:sample]
	for i := 1; i < sample && changes*typical < sample; i++ {
		if part[i] != part[i-1] {
			changes++
		}
	}
	return changes*typical < sample
}

// compressesEach reports whether a pass for each group beats one that scatters n cells of a.
func compressesEach(n, groups int, a *core.Array, c int) bool {
	const most = 8
	if a.IsPacked() {
		a, c = a.Slots(), c*a.SlotSize()
	}
	size, flat := cellBytes(a, c)
	narrow := flat && move.IsUnit(size) && groups*size <= 32 && kernel.CPU > kernel.Portable
	return n >= 256 && groups <= most && c > 0 && (narrow || c == 1 && !flat)
}

// compressEach makes the groups with a pass for each.
func compressEach(in *core.Instance, keys []int8, lengths, a *core.Array, cell []int, empty core.Value) *core.Array {
	out, mask := in.New(core.Boxed, lengths.Count()-1), in.New(core.Bit, len(keys))
	for k := range out.Count() {
		part := empty
		if length := intAt(lengths, k+1); length > 0 {
			move.Equal(mask.Words(), keys, int8(k))
			part = withLength(in, replicated(in, a, core.Product(cell), mask, length), length, cell).Value()
		}
		out.Init(k, part)
	}
	in.DropArray(mask)
	return out
}

// groupAxes groups by w, a list with keys for each axis of the result.
func groupAxes(in *core.Instance, op, name string, w, a *core.Array) *core.Array {
	if w.Rank() != 1 {
		refuse(op, "a nested "+name+" must be a list", w.Value())
	}
	cell := a.Shape()
	var lines []*core.Array
	var merged, frame []int
	for _, v := range w.Values() {
		keys := in.ToArray(v)
		n := groupedCells(op, keys, cell)
		all := counting(in, n).Hold()
		line := groupCells(in, op, name, keys, n, all, nil)
		in.ReleaseArray(all)
		lines, merged, frame, cell = append(lines, line), append(merged, n), append(frame, line.Count()), cell[keys.Rank():]
	}
	merged = append(merged, cell...)
	out := in.NewShaped(core.Boxed, frame...)
	index, lengths, indices := make([]int, len(frame)), make([]int, len(frame)), make([]*core.Array, len(frame))
	empty := newFrom(in, a, 0)
	in.SetShapeJoined(empty, lengths, cell)
	in.SetFillLike(out, empty.Value())
	for i := range out.Count() {
		for k, line := range lines {
			indices[k] = line.Values()[index[k]].Array()
			lengths[k] = indices[k].Count()
		}
		part := empty
		if slices.Max(lengths) > 0 {
			part = selectAxes(in, a, merged, indices)
			in.SetShapeJoined(part, lengths, cell)
		}
		out.Init(i, part.Value())
		next(index, frame)
	}
	for _, line := range lines {
		in.DropArray(line)
	}
	return out
}
