// Indices (/𝕩) and its inverse.
//
//	short result      list its positions
//	boolean 𝕩         move.Indices
//	other counts      Replicate on ↕≠𝕩
//	/⁼, few repeats   count in bytes, and start again if one overflows
//	/⁼                move.Histogram

package structure

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Indices is /𝕩.
func Indices(in *core.Instance, x core.Value) core.Value {
	if !isList(x) {
		needList("/𝕩", x)
	}
	a := x.Array()
	var out *core.Array
	if a.Type() == core.Bit && isShort(a) {
		word := wordOf(a)
		n := bits.OnesCount64(word)
		out = in.NewFlat(core.I8, n, n)
		for i, indices := 0, out.Uint8s(); i < len(indices); i, word = i+1, word&(word-1) {
			indices[i] = uint8(bits.TrailingZeros64(word))
		}
	} else if a.Type() == core.Bit {
		out = indicesBy(in, a, ones(a))
	} else {
		out = indicesOf(in, "/𝕩", "𝕩", a)
	}
	out.SetOrder(core.Ascending)
	in.DropArray(a)
	return out.Value()
}

func indicesOf(in *core.Instance, op, name string, a *core.Array) *core.Array {
	if isShort(a) {
		var positions order
		if n := positions.indices(a); n >= 0 {
			out := in.New(core.I8, n)
			copy(out.Uint8s(), positions[:])
			return out
		}
	}
	by, sum := counts(in, op, name, a)
	out := indicesBy(in, by, sum)
	discard(in, by, a)
	return out
}

// indicesBy is indicesOf for a result from counts.
func indicesBy(in *core.Instance, by *core.Array, sum int) *core.Array {
	n := by.Count()
	if by.Type() != core.Bit {
		all := counting(in, n)
		out := replicated(in, all, 1, by, sum)
		in.DropArray(all)
		return out
	}
	out := in.New(indexType(n), sum+move.FilterRoom)
	switch out.Type() {
	case core.I8:
		move.Indices(out.Int8s()[:sum], by.Words(), n)
	case core.I16:
		move.Indices(out.Int16s()[:sum], by.Words(), n)
	case core.I32:
		move.Indices(out.Int32s()[:sum], by.Words(), n)
	default:
		move.Indices(out.Float64s()[:sum], by.Words(), n)
	}
	out.Truncate(sum)
	return out
}

// IndicesInverse is /⁼𝕩.
func IndicesInverse(in *core.Instance, x core.Value) core.Value {
	const op = "/⁼𝕩"
	a := needList(op, x)
	if a.Count() == 0 {
		return in.Done1(in.List(), x)
	}
	if a.Type() == core.Bit {
		n := ones(a)
		out := in.Pair(float64(a.Count()-n), float64(n))
		out.Truncate(1 + min(n, 1))
		return in.Done1(out.Value(), x)
	}
	if out := tallyShort(in, a); out != nil {
		in.DropArray(a)
		return out.Value()
	}
	keys := indexArray(in, op, "𝕩", a)
	length := greatestNatural(op, "𝕩", keys) + 1
	out := tallySparse(in, keys, length)
	if out == nil {
		out = histogram(in, keys, keys.Count(), length, 0)
	}
	discard(in, keys, a)
	in.DropArray(a)
	return in.Squeeze(out).Value()
}

// tallyShort returns /⁼a for a short list of small natural numbers, or nil.
func tallyShort(in *core.Instance, a *core.Array) *core.Array {
	if a.Type() != core.I8 || !isShort(a) {
		return nil
	}
	var seen uint64
	var greatest uint8
	for _, key := range a.Uint8s() {
		seen, greatest = seen|1<<(key&63), max(greatest, key)
	}
	switch {
	case greatest > 127:
		return nil
	case greatest < 64 && bits.OnesCount64(seen) == a.Count():
		return newWord(in, seen, int(greatest)+1)
	}
	out := in.New(core.I8, int(greatest)+1)
	counts := out.Uint8s()
	clear(counts)
	for _, key := range a.Uint8s() {
		counts[key]++
	}
	return out
}

// tallySparse returns /⁼keys as bytes, if the keys are few for its length and no count overflows. Otherwise it returns nil.
func tallySparse(in *core.Instance, keys *core.Array, length int) *core.Array {
	if keys.Count() > min(16*length, 1<<18) {
		return nil
	}
	out := in.New(core.I8, length)
	clear(out.Bytes())
	// Each overflow takes 256 from the sum.
	if tally(out.Int8s(), keys, keys.Count(), 0); int(elem.Sum(out.Flat(), length)) != keys.Count() {
		in.DropArray(out)
		return nil
	}
	return out
}

// histogram returns a list of the given length that counts, at key+bias, each of the first n keys.
func histogram(in *core.Instance, keys *core.Array, n, length, bias int) *core.Array {
	out := in.New(max(core.I32, core.IntType(0, n)), length)
	clear(out.Bytes())
	if out.Type() == core.I32 {
		tally(out.Int32s(), keys, n, bias)
	} else {
		tally(out.Float64s(), keys, n, bias)
	}
	return out
}

func tally[C move.Count](out []C, keys *core.Array, n, bias int) {
	switch keys.Type() {
	case core.I8:
		move.Histogram(out, keys.Int8s()[:n], bias)
	case core.I16:
		move.Histogram(out, keys.Int16s()[:n], bias)
	case core.I32:
		move.Histogram(out, keys.Int32s()[:n], bias)
	default:
		move.Histogram(out, keys.Float64s()[:n], bias)
	}
}
