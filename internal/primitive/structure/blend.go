// One value in place of each marked element: k¨⌾(mask⊸/).
//
//	flat                   move.Blend, from 𝕩 to the result
//	slots of a unit size   the same, in a copy of the slots
//	otherwise              walk the ones

package structure

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Blend is k˙¨⌾(mask⊸/) x, for two lists of which mask is stored as bits. Otherwise it reports false, and consumes nothing.
func Blend(in *core.Instance, mask, k, x core.Value) (core.Value, bool) {
	marks, a := mask.Array(), x.Array()
	if !isList(mask) || !isList(x) || marks.Type() != core.Bit || marks.Count() != a.Count() || a.Count() == 0 {
		return core.Value{}, false
	}
	if a.Type() != core.Boxed && a.Fits(k) {
		return blendFlat(in, marks, k, a, a.Type()).Value(), true
	} else if t := core.Common(a.Type(), core.TypeOf(k)); t != core.Boxed {
		return blendFlat(in, marks, k, a, t).Value(), true
	} else if !a.IsPacked() || !k.IsArray() {
		return blendValues(in, marks, k, a).Value(), true
	}
	var u update
	u.begin(in, mask, a, Enlist(in, k).Array())
	if size, flat := cellBytes(u.dst, u.per); flat && move.IsUnit(size) {
		var slot [8]byte
		copy(slot[:], u.src.Bytes())
		move.Blend(u.dst.Bytes(), u.dst.Bytes(), marks.Words(), a.Count(), binary.LittleEndian.Uint64(slot[:]), size)
		return u.end(in), true
	}
	for i := range marks.Words() {
		for word := marked(marks, i); word != 0; word &= word - 1 {
			replace(in, u.dst, (64*i+bits.TrailingZeros64(word))*u.per, u.src, 0, u.per)
		}
	}
	return u.end(in), true
}

// marked returns word i of a Bit array, with no garbage.
func marked(mask *core.Array, i int) uint64 {
	return mask.Words()[i] & move.Low(min(64, mask.Count()-64*i))
}

// blendFlat consumes marks and a, and gives a result of the flat type t.
func blendFlat(in *core.Instance, marks *core.Array, k core.Value, a *core.Array, t core.Type) *core.Array {
	marks.Hold()
	src := in.Widen(a, t)
	out := src
	if !src.Writable() {
		out = in.NewFlat(t, src.Count(), len(src.Bytes()))
	}
	switch value := uint64(int64(k.Num())); t {
	case core.Bit:
		dst, words := out.Words(), src.Words()
		for i, word := range marks.Words() {
			dst[i] = words[i]&^word | -value&word
		}
	case core.F64:
		value = math.Float64bits(k.Num())
		fallthrough
	default:
		move.Blend(out.Bytes(), src.Bytes(), marks.Words(), src.Count(), value, t.Width())
	}
	discard(in, src, out)
	in.ReleaseArray(marks)
	return out
}

// blendValues consumes its arguments, and gives a plain Boxed result.
func blendValues(in *core.Instance, marks *core.Array, k core.Value, a *core.Array) *core.Array {
	marks.Hold()
	k.Hold()
	out := a
	switch {
	case ones(marks) == 0:
	case a.Type() == core.Boxed && !a.Writable():
		out = newFrom(in, a, a.Count())
		values := out.Values()
		copy(values, a.Values())
		for i := range marks.Words() {
			for word := marked(marks, i); word != 0; word &= word - 1 {
				values[64*i+bits.TrailingZeros64(word)] = k
			}
		}
		core.HoldAll(values)
		in.DropArray(a)
	default:
		out = in.Own(a, core.Boxed)
		values := out.Values()
		for i := range marks.Words() {
			for word := marked(marks, i); word != 0; word &= word - 1 {
				in.Assign(&values[64*i+bits.TrailingZeros64(word)], k)
			}
		}
	}
	out.Hold()
	in.Release(k)
	in.ReleaseArray(marks)
	return out.Unhold()
}
