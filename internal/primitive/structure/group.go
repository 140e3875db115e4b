// Group (𝕨⊔𝕩) and Group Indices (⊔𝕩).
//
//	keys in order            cut 𝕩 into pieces; otherwise a histogram gives the lengths
//	long runs of one key     copy each run
//	a few keys, flat 𝕩       compare with each key, and compress
//	other flat 𝕩             move.Group, then cut the result into pieces
//	several axes             group the indices along each, and select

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
	out := groupShort(in, w, a)
	if out != nil {
		return done(in, out, w.Array(), a)
	}
	keys := in.ToArray(w)
	if nested(keys) {
		out = groupAxes(in, op, name, keys, a)
	} else {
		n := groupedCells(op, keys, a.Shape())
		out = groupCells(in, op, name, keys, n, a, a.Shape()[keys.Rank():])
	}
	return done(in, out, keys, a)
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
	keys, groups := indexArray(in, op, name, w), 0
	if keys.Count() > 0 {
		lo, hi := bounds(keys)
		if lo < -1 {
			refuse(op, name+" must have no key below ¯1", core.Int(lo))
		}
		if groups = checkLength(hi + 1); keys.Count() > n && intAt(keys, n) == hi {
			if groups = max(hi, 0); n > 0 && elem.Greatest(keys.Flat(), n) == float64(hi) {
				groups = hi + 1
			}
		}
	}
	out, c := in.New(core.Boxed, groups), core.Product(cell)
	empty := withLength(in, newFrom(in, a, 0), 0, cell).Value()
	in.SetFillLike(out, empty)
	if partition(in, out.Values(), keys, n, a, cell, empty) {
		discard(in, keys, w)
		return out
	}
	lengths := histogram(in, keys, n, groups+1, 1)
	src := a
	if a.Type() == core.Bit && c == 1 && n >= 64 && (groups > maxCompressed || keys.Type() != core.I8) {
		src = in.Converted(a, core.I8)
	}
	for i, values := 0, out.Values(); i < len(values); i++ {
		part := empty
		if length := intAt(lengths, i+1); length > 0 {
			part = withLength(in, newFrom(in, src, length*c), length, cell).Value()
		}
		values[i] = part.Hold()
	}
	if c > 0 && groups > 0 {
		switch t := keys.Type(); {
		case t == core.I8 && compressEach(in, out.Values(), keys.Int8s()[:n], src, c):
		case t == core.I8:
			distribute(in, out.Values(), lengths, keys.Int8s()[:n], src, c)
		case t == core.I16:
			distribute(in, out.Values(), lengths, keys.Int16s()[:n], src, c)
		case t == core.I32:
			distribute(in, out.Values(), lengths, keys.Int32s()[:n], src, c)
		default:
			distribute(in, out.Values(), lengths, keys.Float64s()[:n], src, c)
		}
	}
	in.DropArray(lengths)
	discard(in, src, a)
	discard(in, keys, w)
	return out
}

// partition makes the groups, and reports true, if each is one run of cells and they are in order.
func partition(in *core.Instance, groups []core.Value, keys *core.Array, n int, a *core.Array, cell []int, empty core.Value) bool {
	if n < 2 || n >= 1<<31 {
		return false
	}
	// Bit i of changes is set if cell i ends a run.
	changes, runs := in.New(core.Bit, n), in.New(core.I32, 2*len(groups))
	elem.Apply(elem.Ne, changes.Flat(), keys.Flat(), keys.Flat().From(1), n-1)
	words := changes.Words()
	words[len(words)-1] = words[len(words)-1]&move.Low((n-1)&63) | 1<<((n-1)&63)
	ends := runs.Int32s()
	ordered := keys.Type() != core.F64 && findRuns(ends, keys, words)
	if c := core.Product(cell); ordered {
		for k := range groups {
			part := empty
			if start, length := int(ends[2*k]), int(ends[2*k+1]-ends[2*k]); length > 0 {
				part = withLength(in, in.Part(a, start*c, length*c), length, cell).Value()
			}
			groups[k] = part.Hold()
		}
	}
	in.DropArray(changes)
	in.DropArray(runs)
	return ordered
}

// findRuns sets ends to where the run of each key starts and ends, if the keys
// other than ¯1 are in order with one run each. lasts marks the last cell of each run.
func findRuns(ends []int32, keys *core.Array, lasts []uint64) bool {
	next, start := 0, 0
	for i, word := range lasts {
		for ; word != 0; word &= word - 1 {
			end := 64*i + bits.TrailingZeros64(word) + 1
			if k := keys.IntAt(start); k >= next {
				for ; next < k; next++ {
					ends[2*next], ends[2*next+1] = 0, 0
				}
				ends[2*k], ends[2*k+1], next = int32(start), int32(end), k+1
			} else if k >= 0 {
				return false
			}
			start = end
		}
	}
	clear(ends[2*next:])
	return true
}

// runOfKey returns where the keys first differ from the one at start.
func runOfKey[I move.Index](keys []I, start int) int {
	end, key := start+1, keys[start]
	for end < len(keys) && keys[end] == key {
		end++
	}
	return end
}

// maxCompressed is the most groups for which a pass for each beats one that scatters.
const maxCompressed = 8

// distribute copies each cell of a, which has c elements, to its group. It overwrites their histogram.
func distribute[I move.Index](in *core.Instance, groups []core.Value, lengths *core.Array, keys []I, a *core.Array, c int) {
	size, flat := cellBytes(a, c)
	switch {
	case longRuns(keys):
	case flat && move.IsUnit(size) && lengths.Type() == core.I32:
		sorted := in.New(a.Type(), a.Count())
		from := int(lengths.Int32s()[0]) * c
		move.Group(sorted.Bytes(), a.Bytes(), keys, lengths.Int32s(), size)
		for _, g := range groups {
			core.Copy(g.Array(), 0, sorted, from, g.Array().Count())
			from += g.Array().Count()
		}
		in.DropArray(sorted)
		return
	case c == 1 && a.Type() == core.Boxed && lengths.Type() == core.I32:
		at, src := lengths.Int32s(), a.Values()
		clear(at)
		for i, key := range keys {
			if k := int(key); k >= 0 {
				groups[k].Array().Values()[at[k]] = src[i].Hold()
				at[k]++
			}
		}
		return
	}
	clear(lengths.Bytes())
	for start, end := 0, 0; start < len(keys); start = end {
		end = runOfKey(keys, start)
		if k := int(keys[start]); k >= 0 {
			at := intAt(lengths, k)
			core.Copy(groups[k].Array(), at*c, a, start*c, (end-start)*c)
			lengths.Init(k, core.Int(at+end-start))
		}
	}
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

// compressEach is distribute with a pass for each group, if that is faster.
func compressEach(in *core.Instance, groups []core.Value, keys []int8, a *core.Array, c int) bool {
	size, flat := cellBytes(a, c)
	narrow := flat && move.IsUnit(size) && len(groups)*size <= 32 && kernel.CPU > kernel.Portable
	if len(keys) < 256 || len(groups) > maxCompressed || !narrow && (a.Type() != core.Bit || c != 1) {
		return false
	}
	mask := in.New(core.Bit, len(keys))
	for k, g := range groups {
		if out := g.Array(); out.Count() > 0 {
			move.Equal(mask.Words(), keys, int8(k))
			compressInto(out, a, c, mask)
		}
	}
	in.DropArray(mask)
	return true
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
		all := counting(in, n)
		line := groupCells(in, op, name, keys, n, all, nil)
		in.DropArray(all)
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
			indices[k] = line.BoxedAt(index[k]).Array()
			lengths[k] = indices[k].Count()
		}
		part := selectAxes(in, a, merged, indices)
		in.SetShapeJoined(part, lengths, cell)
		out.Init(i, part.Value())
		next(index, frame)
	}
	for _, line := range lines {
		in.DropArray(line)
	}
	return out
}
