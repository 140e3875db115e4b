// Replicate (𝕨/𝕩).
//
//	short result     list its positions
//	boolean 𝕨        move.Compress, which walks the ones if they are sparse
//	one count        move.Repeat, or cycle the only cell
//	other counts     move.Replicate
//	several axes     select by the indices of each

package structure

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

const replicateOp = "𝕨/𝕩"

// ones returns the sum of a Bit array.
func ones(a *core.Array) int {
	words := a.Words()
	if uint(len(words)-1) >= 24 {
		return elem.Count(words, a.Count())
	}
	sum := bits.OnesCount64(words[len(words)-1] << (-a.Count() & 63))
	for _, word := range words[:len(words)-1] {
		sum += bits.OnesCount64(word)
	}
	return sum
}

// counts returns the elements of a, which must be natural numbers, with their
// sum. The type is Bit if it can be. If the array is not a, the caller discards it.
func counts(in *core.Instance, op, name string, a *core.Array) (_ *core.Array, sum int) {
	if a.Type() == core.I8 && isShort(a) {
		var all uint8
		for _, n := range a.Uint8s() {
			sum, all = sum+int(n), all|n
		}
		if int8(all) > 1 {
			return a, sum
		}
		sum = 0
	}
	ints := integers(in, op, name, a)
	if ints.Type() == core.Bit {
		return ints, ones(ints)
	}
	if ints.Count() == 0 {
		return ints, 0
	}
	switch hi := greatestNatural(op, name, ints); {
	case hi <= 1:
		mask := in.Converted(ints, core.Bit)
		discard(in, ints, a)
		return mask, ones(mask)
	case ints.Type().IsInt() && ints.Count() < 1<<31:
		sum = int(elem.Sum(ints.Flat(), ints.Count()))
	default:
		for i := range ints.Count() {
			sum = checkLength(sum + intAt(ints, i))
		}
	}
	return ints, checkLength(sum)
}

// greatestNatural returns the greatest of some integers, and fails if one is negative or too large.
func greatestNatural(op, name string, ints *core.Array) int {
	lo, hi := bounds(ints)
	if lo < 0 || hi > maxLength {
		for i := range ints.Count() {
			natural(op, name, ints.At(i))
		}
	}
	return hi
}

// Replicate is 𝕨/𝕩.
func Replicate(in *core.Instance, w, x core.Value) core.Value {
	by, a := w.Array(), x.Array()
	if !isList(w) || !isList(x) || by.Count() != a.Count() || by.Type() > core.I8 {
		if k, ok := w.Int(); ok && isList(x) && uint(k) <= maxLength && k != 1 {
			out := repeated(in, a, 1, k)
			out.SetOrder(a.Order())
			in.DropArray(a)
			return out.Value()
		} else if w.IsArray() && (nested(by) || by.Count() == 0) {
			return replicateAxes(in, w, in.ToArray(x))
		}
		return replicateAlong(in, w, needAxis(replicateOp, x), 0)
	}
	var out *core.Array
	if t := a.Type(); isShort(a) && by.Type() == core.Bit && (t == core.I8 || t == core.C8) {
		out = filtered(in, a, wordOf(by))
	} else if isShort(a) {
		var positions order
		if n := positions.indices(by); n >= 0 {
			out = rearranged(in, a, positions[:n])
		}
	}
	if out == nil {
		if by.Type() != core.Bit && a.Count() > 0 {
			return replicateAlong(in, w, a, 0)
		}
		n := 0
		if a.Count() > 0 {
			n = ones(by)
		}
		if n == a.Count() {
			return in.Done1(x, w)
		}
		out = compressed(in, a, by, n)
	}
	out.SetOrder(a.Order())
	return done(in, out, by, a)
}

// compressed is replicated for a list and a boolean by.
func compressed(in *core.Instance, a, by *core.Array, sum int) *core.Array {
	t := a.Type()
	if t == core.Boxed || sum == 0 {
		return replicated(in, a, 1, by, sum)
	}
	if t == core.Bit {
		out := in.NewFlat(t, sum, (sum+7)>>3)
		move.CompressBits(out.Words(), a.Words(), by.Words(), a.Count())
		return out
	}
	out := in.NewFlat(t, sum+move.FilterRoom, (sum+move.FilterRoom)*t.Width())
	move.Compress(out.Bytes()[:sum*t.Width()], a.Bytes(), by.Words(), a.Count(), t.Width())
	out.Truncate(sum)
	return out
}

// replicateAlong consumes w, a count or a list of them, and a, and replicates along axis k.
func replicateAlong(in *core.Instance, w core.Value, a *core.Array, k int) core.Value {
	shape := a.Shape()
	rows, n, c := 1, shape[k], a.CellCount()
	if k > 0 {
		rows, n, c = around(shape, k)
	}
	var out *core.Array
	var length int
	switch {
	case len(shapeOf(w)) == 0:
		count, ok := w.Int()
		if !ok || uint(count) > maxLength {
			count = natural(replicateOp, "𝕨", elementOf(w, 0))
		}
		if count == 1 {
			return in.Done1(a.Value(), w)
		}
		length = times(count, n)
		out = repeated(in, a, c, count)
	case rows == 1 && isList(w) && w.Array().Type() == core.Bit && w.Array().Count() == n && isShort(w.Array()):
		var positions order
		if length = positions.ones(wordOf(w.Array())); length == n {
			return in.Done1(a.Value(), w)
		}
		out = rearrangedCells(in, a, n, c, positions[:length])
	case rows > 1 && isList(w) && w.Array().Type() == core.Bit && w.Array().Count() == n && n >= 2*maxShort && c == 1 && isBytes(a.Type()):
		if length = ones(w.Array()); length == n {
			return in.Done1(a.Value(), w)
		}
		out = in.New(a.Type(), rows*length)
		for i, size := 0, a.Type().Width(); i < rows; i++ {
			move.Compress(out.Bytes()[i*length*size:][:length*size], a.Bytes()[i*n*size:][:n*size], w.Array().Words(), n, size)
		}
	case rows > 1 || n <= maxShort && c > 1:
		index := replicationIndices(in, replicateOp, w, n)
		length, out = index.Count(), selectAxis(in, a, rows, n, c, index)
		in.DropArray(index)
	default:
		checkCounts(replicateOp, w.Array(), n)
		var by *core.Array
		if by, length = counts(in, replicateOp, "𝕨", w.Array()); by.Type() == core.Bit && length == n {
			discard(in, by, w.Array())
			return in.Done1(a.Value(), w)
		}
		out = replicated(in, a, c, by, length)
		discard(in, by, w.Array())
	}
	if len(shape) > 1 {
		withAxis(in, out, shape, k, length)
	} else {
		out.SetOrder(a.Order())
	}
	in.Drop(w)
	in.DropArray(a)
	return out.Value()
}

// checkCounts fails unless w is a list with a count for each of n cells.
func checkCounts(op string, w *core.Array, n int) {
	if w.Rank() != 1 || w.Count() != n {
		panic(core.Errorf("%s: counts of shape %s do not fit an axis of length %d", op, core.ShapeText(w.Shape()), n))
	}
}

// repeated returns a list with k copies of each cell of a, which has c elements.
func repeated(in *core.Instance, a *core.Array, c, k int) *core.Array {
	count := times(a.Count(), k)
	switch {
	case count == 0:
		return newFrom(in, a, 0)
	case c == a.Count() && k > 1:
		return cycle(in, a, count)
	}
	if count <= maxShort && c == 1 && k <= 8 && (a.Count() < 16 || !isBytes(a.Type())) {
		var positions order
		positions.repeats(k, a.Count())
		return rearranged(in, a, positions[:count])
	}
	if movesSlots(a, count) {
		return in.Repack(repeated(in, a.Slots(), c*a.SlotSize(), k), a)
	}
	out := newFrom(in, a, count)
	switch size, flat := cellBytes(a, c); {
	case flat:
		move.Repeat(out.Bytes(), a.Bytes(), k, size)
	case c == 1 && a.Type() == core.Bit:
		move.RepeatBits(out.Words(), a.Words(), k, a.Count())
	default:
		for from := 0; from < a.Count(); from += c {
			repeatCell(out, from*k, a, from, c, k)
		}
	}
	return out
}

func repeatCell(out *core.Array, to int, a *core.Array, from, c, k int) {
	if c == 1 {
		core.Repeat(out, to, a.At(from), k)
	} else {
		copyRows(out, to, c, a, from, 0, c, k)
	}
}

// replicated is repeated with a result from counts.
func replicated(in *core.Instance, a *core.Array, c int, by *core.Array, sum int) *core.Array {
	count := times(sum, c)
	if movesSlots(a, count) {
		return in.Repack(replicated(in, a.Slots(), c*a.SlotSize(), by, sum), a)
	}
	size, flat := cellBytes(a, c)
	room := 0
	if flat && by.Type() != core.Bit && count > 0 && move.IsUnit(size) {
		room = move.ReplicateRoom << 3 >> a.Type().LogBits()
	}
	out := newFrom(in, a, count+room)
	switch t := by.Type(); {
	case count == 0:
	case c > 1 && (flat && size <= 32 && !move.IsUnit(size) || !flat && a.Type() == core.Bit && c <= 128):
		index := indicesBy(in, by, sum)
		selectInto(out, 0, a, 0, by.Count(), c, index)
		in.DropArray(index)
	case t == core.Bit:
		compressInto(out, a, c, by)
	case t == core.I8:
		replicateBy(out, a, c, by.Int8s(), sum)
	case t == core.I16:
		replicateBy(out, a, c, by.Int16s(), sum)
	case t == core.I32:
		replicateBy(out, a, c, by.Int32s(), sum)
	default:
		replicateBy(out, a, c, by.Float64s(), sum)
	}
	if room > 0 {
		out.Truncate(count)
	}
	return out
}

func replicateBy[I move.Index](out, a *core.Array, c int, counts []I, sum int) {
	switch size, flat := cellBytes(a, c); {
	case flat:
		move.Replicate(out.Bytes(), a.Bytes(), counts, sum*size, size)
	case c == 1 && a.Type() == core.Bit:
		move.ReplicateBits(out.Words(), a.Words(), counts)
	default:
		to := 0
		for i, k := range counts {
			if k > 0 {
				repeatCell(out, to, a, i*c, c, int(k))
			}
			to += int(k) * c
		}
	}
}

// compressInto fills out with the cells of a that by marks.
func compressInto(out, a *core.Array, c int, by *core.Array) {
	mask, n := by.Words(), by.Count()
	switch size, flat := cellBytes(a, c); {
	case c == 1 && a.Type() == core.Bit:
		move.CompressBits(out.Words(), a.Words(), mask, n)
	case flat:
		move.Compress(out.Bytes(), a.Bytes(), mask, n, size)
	case c == 1 && !a.IsPacked():
		dst, src := out.Values(), a.Values()
		for i, to := 0, 0; to < len(dst); i++ {
			for word := mask[i]; word != 0 && to < len(dst); word &= word - 1 {
				dst[to] = src[64*i+bits.TrailingZeros64(word)]
				to++
			}
		}
		core.HoldAll(dst)
	default:
		to := 0
		for start, end := move.NextRun(mask, 0, n); start < n; start, end = move.NextRun(mask, end, n) {
			core.Copy(out, to, a, start*c, (end-start)*c)
			to += (end - start) * c
		}
	}
}

// replicateAxes consumes w, which has counts for each leading axis, and a.
func replicateAxes(in *core.Instance, w core.Value, a *core.Array) core.Value {
	var buffers axisBuffers
	indices, shape := nestedCounts(in, &buffers, replicateOp, w, a)
	if len(indices) == 0 {
		return in.Done1(a.Value(), w)
	}
	out := selectAxes(in, a, a.Shape(), indices)
	in.SetShape(out, shape...)
	for _, index := range indices {
		in.DropArray(index)
	}
	return in.Done2(out.Value(), w, a.Value())
}

// nestedCounts returns the indices that w selects on each leading axis of a,
// which the caller drops, and the shape of the result.
func nestedCounts(in *core.Instance, buffers *axisBuffers, op string, w core.Value, a *core.Array) (indices []*core.Array, shape []int) {
	indices, shape = buffers.indices[:0], append(buffers.shape[:0], a.Shape()...)
	for i := range leadingAxes(op, w, a) {
		indices = append(indices, replicationIndices(in, op, elementOf(w, i), shape[i]))
		shape[i] = indices[i].Count()
	}
	return indices, shape
}

// replicationIndices returns w/↕n for one axis, and does not consume w.
func replicationIndices(in *core.Instance, op string, w core.Value, n int) *core.Array {
	if len(shapeOf(w)) > 0 {
		checkCounts(op, w.Array(), n)
		return indicesOf(in, op, "𝕨", w.Array())
	}
	k, all := natural(op, "𝕨", elementOf(w, 0)), counting(in, n)
	out := repeated(in, all, 1, k)
	in.DropArray(all)
	return out
}
