// Searching for keys that fit in a byte.

package search

import (
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// shortBytes is the length up to which it is quicker to visit every byte than to skip repeats.
const shortBytes = 2048

// narrow returns k-lo for each of c's 16- or 32-bit keys, or 255 if that is more.
func (c column) narrow(s *scratch, lo uint64) []byte {
	dst := s.bytes(c.len())
	if c.shift == 1 {
		order.Narrow(dst, c.uint16s(), uint16(lo))
	} else {
		order.Narrow(dst, c.uint32s(), uint32(lo))
	}
	return dst
}

// within reports whether c's keys are inside these bounds.
func (c column) within(lo, span uint64) bool {
	ownLo, ownSpan := c.bounds()
	return ownLo-lo <= span && ownLo-lo+ownSpan <= span
}

// lookupBytes is lookup for bytes.
func lookupBytes(in *core.Instance, list, keys []byte, want answer) *core.Array {
	if want == presence && len(list) <= short && uint(len(keys)-1) < 32 {
		var has [256]uint8
		for _, b := range list {
			has[b] = 1
		}
		out, word := in.New(core.Bit, len(keys)), uint64(0)
		for j := len(keys) - 1; j >= 0; j-- {
			word += word + uint64(has[keys[j]])
		}
		out.Words()[0] = word
		return out
	}
	if want == presence {
		var set order.ByteSet
		set.AddAll(list)
		out := in.New(core.Bit, len(keys))
		set.Members(out.Words(), keys)
		return out
	}
	if len(list) <= short && len(keys) <= short && want != wideIndex {
		return lookupShortBytes(in, list, keys)
	}
	if len(list) > shortBytes {
		return lookupManyBytes(in, list, keys, want)
	}
	var table [256]int32
	order.Fill(table[:], int32(len(list)))
	order.MarkIndices(table[:], list, 0)
	return translate(in, want.resultType(len(list)), keys, &table)
}

func lookupManyBytes(in *core.Instance, list, keys []byte, want answer) *core.Array {
	var set order.ByteSet
	var firsts, table [256]int
	count, most := set.Collect(&firsts, list), len(list)
	if count == 256 {
		most = firsts[255]
	}
	for b := range table {
		table[b] = most
	}
	for _, i := range firsts[:count] {
		table[list[i]] = i
	}
	if most > maxCells {
		out := in.New(core.F64, len(keys))
		for j, b := range keys {
			out.Float64s()[j] = float64(table[b])
		}
		return out
	}
	var small [256]int32
	for b, i := range table {
		small[b] = int32(i)
	}
	return translate(in, want.resultType(most), keys, &small)
}

// translate returns the list of table[b] for each of keys.
func translate(in *core.Instance, t core.Type, keys []byte, table *[256]int32) *core.Array {
	out := in.New(t, len(keys))
	switch t {
	case core.I8:
		order.Translate(out.Uint8s(), keys, table)
	case core.I16:
		order.Translate(out.Uint16s(), keys, table)
	default:
		order.Translate(out.Uint32s(), keys, table)
	}
	return out
}

// everyByte returns the 256 elements of type t, in the order of their storage.
func everyByte(s *scratch, t core.Type) *core.Array {
	all := s.keep(s.in.New(t, 256))
	for b := range all.Uint8s() {
		all.Uint8s()[b] = byte(b)
	}
	return all
}

// locateEveryByte finds many bytes in a wider list, by finding each possible one once.
func locateEveryByte(s *scratch, list, needles *core.Array, want answer) *core.Array {
	n := list.Len()
	table := (*[256]int32)(s.keep(locate(s.in, list, n, everyByte(s, needles.Type()), 256, wideIndex)).Int32s())
	if want != presence {
		return translate(s.in, want.resultType(n), needles.Uint8s(), table)
	}
	var set order.ByteSet
	for b, i := range table {
		if int(i) < n {
			set.Add(byte(b))
		}
	}
	out := s.in.New(core.Bit, needles.Count())
	set.Members(out.Words(), needles.Uint8s())
	return out
}
