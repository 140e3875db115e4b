// Short lists, for which choosing an algorithm would cost more than running it.
// Each function here does one primitive on lists of one type with a single loop,
// returns nil if its arguments are anything else, and consumes nothing.

package structure

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// maxShort is the length of the longest short list.
const maxShort = 64

// shortList returns v if it is a list of 1 to maxShort elements that are not bits, or nil.
func shortList(v core.Value) *core.Array {
	if a := v.Array(); v.IsArray() && a.Rank() == 1 && uint(a.Count()-1) < maxShort && a.Type() != core.Bit {
		return a
	}
	return nil
}

// order lists positions in a short list.
type order [maxShort]uint8

// rearranged returns a new list of the elements of a at the given positions.
func rearranged(in *core.Instance, a *core.Array, positions []uint8) *core.Array {
	out := in.New(a.Type(), len(positions))
	switch a.Type() {
	case core.I8, core.C8:
		rearrange(out.Uint8s(), a.Uint8s(), positions)
	case core.I16, core.C16:
		rearrange(out.Uint16s(), a.Uint16s(), positions)
	case core.I32, core.C32:
		rearrange(out.Uint32s(), a.Uint32s(), positions)
	case core.F64:
		rearrange(out.Float64s(), a.Float64s(), positions)
	default:
		dst, src := out.Values()[:len(positions)], a.Values()
		for i, at := range positions {
			dst[i] = src[at].Hold()
		}
		out.CopyFill(a)
	}
	return out
}

func rearrange[T core.Element](dst, src []T, positions []uint8) {
	dst = dst[:len(positions)]
	for i, at := range positions {
		dst[i] = src[at]
	}
}

// selectShort is 𝕨⊏𝕩 for indices that are not negative.
func selectShort(in *core.Instance, w, x core.Value) *core.Array {
	index, a := shortList(w), shortList(x)
	if index == nil || a == nil || index.Type() != core.I8 || index.Count() >= 32 {
		return nil
	}
	for _, at := range index.Uint8s() {
		if int(at) >= a.Count() {
			return nil
		}
	}
	return rearranged(in, a, index.Uint8s())
}

// replicateShort is 𝕨/𝕩 for a short result.
func replicateShort(in *core.Instance, w, x core.Value) *core.Array {
	a, by := shortList(x), w.Array()
	if a == nil || !isList(w) || by.Count() != a.Count() {
		return nil
	}
	var positions order
	n := positions.indices(by)
	if n < 0 {
		return nil
	}
	return rearranged(in, a, positions[:n])
}

// indices sets o to /by, where by has 1 to maxShort elements. It returns the length, or ¯1 if it cannot.
func (o *order) indices(by *core.Array) (n int) {
	switch by.Type() {
	case core.Bit:
		return o.ones(by.Words()[0] & move.Low(by.Count()))
	case core.I8:
		for i, count := range by.Uint8s() {
			if n+int(count) > maxShort {
				return -1
			}
			for range count {
				o[n%maxShort] = uint8(i)
				n++
			}
		}
	default:
		return -1
	}
	return n
}

// maxShortGroups bounds the keys that groupShort takes.
const maxShortGroups = 16

// groupShort is 𝕨⊔𝕩 for a few groups.
func groupShort(in *core.Instance, w core.Value, a *core.Array) *core.Array {
	keys := shortList(w)
	if keys == nil || keys.Type() != core.I8 || shortList(a.Value()) == nil || keys.Count() != a.Count() {
		return nil
	}
	var members [1 + maxShortGroups]uint64
	groups := uint8(0)
	for i, key := range keys.Uint8s() {
		if key++; key > maxShortGroups {
			return nil
		}
		members[key] |= 1 << (i & 63)
		groups = max(groups, key)
	}
	out, empty := in.New(core.Boxed, int(groups)), newFrom(in, a, 0).Value()
	in.SetFillLike(out, empty)
	var positions order
	for k, values := 0, out.Values(); k < len(values); k++ {
		part := empty
		if n := positions.ones(members[1+k]); n > 0 {
			part = rearranged(in, a, positions[:n]).Value()
		}
		values[k] = part.Hold()
	}
	return out
}

// ones sets o to the positions of the ones in word, and returns how many there are.
func (o *order) ones(word uint64) (n int) {
	for ; word != 0; word &= word - 1 {
		o[n%maxShort] = uint8(bits.TrailingZeros64(word))
		n++
	}
	return n
}
