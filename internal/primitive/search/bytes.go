// Searching for keys that fit in a byte.

package search

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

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
	switch {
	case want == presence:
		return memberBytes(in, list, keys)
	case len(list) <= short && len(keys) <= short && want != wideIndex:
		out := in.NewFlat(core.I8, len(keys), len(keys))
		order.FindBytes(out.Uint8s(), keys, list)
		return out
	}
	var table [256]int32
	order.Fill(table[:], int32(min(len(list), maxCells)))
	if len(list) <= short {
		order.MarkIndices(table[:], list, 0)
		return translate(in, want.resultType(len(list)), keys, &table)
	}
	var set order.ByteSet
	space := &workspaceOf(in).firsts
	firsts, most := space[:set.Collect(space, list)], len(list)
	// If every key is found, the indices are usually small.
	if last := firsts[len(firsts)-1]; len(keys) > short && want.resultType(last) < want.resultType(most) {
		found := in.New(core.Bit, len(keys))
		if set.Members(found.Words(), keys); elem.Find(found.Flat(), len(keys), false) == len(keys) {
			most = last
		}
		in.DropArray(found)
	}
	if most > maxCells {
		return lookupFarBytes(in, list, keys, firsts)
	}
	for _, i := range firsts {
		table[list[i]] = int32(i)
	}
	return translate(in, want.resultType(most), keys, &table)
}

// lookupFarBytes is the rest of lookupBytes for indices that need doubles.
func lookupFarBytes(in *core.Instance, list, keys []byte, firsts []int) *core.Array {
	var fromEnd [256]int
	for _, i := range firsts {
		fromEnd[list[i]] = len(list) - i
	}
	out := in.New(core.F64, len(keys))
	for j, b := range keys {
		out.Float64s()[j] = float64(len(list) - fromEnd[b])
	}
	return out
}

func memberBytes(in *core.Instance, list, keys []byte) *core.Array {
	out := in.NewFlat(core.Bit, len(keys), (len(keys)+7)>>3)
	if len(list) <= short && uint(len(keys)-1) < 48 {
		out.Words()[0] = order.MarkBytes(keys, list)
		return out
	}
	var set order.ByteSet
	set.AddAll(&workspaceOf(in).firsts, list)
	set.Members(out.Words(), keys)
	return out
}

// progressiveBytes is 𝕨⊒𝕩 for bytes.
func progressiveBytes(in *core.Instance, list, keys []byte) *core.Array {
	needIndexable(len(list))
	t := indexType(len(list))
	out, next := in.New(t, len(keys)), in.New(t, len(list)+1)
	switch t {
	case core.I8:
		order.ProgressiveBytes(out.Int8s(), list, keys, next.Int8s())
	case core.I16:
		order.ProgressiveBytes(out.Int16s(), list, keys, next.Int16s())
	default:
		order.ProgressiveBytes(out.Int32s(), list, keys, next.Int32s())
	}
	in.DropArray(next)
	return out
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
