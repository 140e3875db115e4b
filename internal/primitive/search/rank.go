// Ordering so few cells that each one's rank can be counted, without branches.

package search

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/order"
	"github.com/bqnc/bqnc/internal/value/core"
)

// indexBits is the size of a short index.
const indexBits = 7

// flip returns the bits to invert in a key, so that it ascends.
func (d direction) flip() uint64 {
	if d == down {
		return ^uint64(0)
	}
	return 0
}

// isFew reports whether n elements of type t, at least one, are for order.GradeFew.
func isFew(t core.Type, n int) bool { return t.LogBits()-3 <= 2 && n<<(t.LogBits()&7) <= 8*order.Few }

// signedFlip is flip for elements of type t that are to be read as signed.
func (d direction) signedFlip(t core.Type) uint32 {
	flip := uint32(d.flip())
	if t == core.C8 {
		flip ^= 1 << 7
	} else if t == core.C16 {
		flip ^= 1 << 15
	}
	return flip
}

// shortGrade stores the grade of r. p spells its cells, unless they are single flat elements.
func shortGrade(in *core.Instance, w *workspace, dst []uint8, r run, p *speller, dir direction) {
	words, keys := w.words[:r.n], w.keys[:r.n]
	switch t := r.a.Type(); {
	case p != nil:
		p.spell(keys, r, nil, 0)
	case isFew(t, r.n):
		order.GradeFew(dst, r.a.Flat().From(r.from).Bytes(r.n), t.LogBits()-3, dir.signedFlip(t))
		return
	case t == core.F64:
		order.OrderKeys(keys, r.a.Float64s()[r.from:][:r.n])
	case t.Width() == 4:
		integers(keys, r.a, r.from, 1<<63)
	default:
		integers(words, r.a, r.from, uint32(dir.flip()))
		for i, word := range words {
			words[i] = (word+1<<17)<<indexBits | uint32(i)
		}
		w.gradeWords(dst)
		return
	}
	if len(keys) <= 8 {
		gradeByPairs(dst, keys, dir.flip())
	} else {
		w.gradeKeys(dst, dir.flip())
	}
	if p != nil && !p.whole {
		breakTies(in, w, dst, r, p, dir)
	}
}

// gradeByPairs inverts the bits of flip in at most eight keys, and stores their grade.
func gradeByPairs(dst []uint8, keys []uint64, flip uint64) {
	var ranks uint64 // a byte for each key so far
	for j, k := range keys {
		k ^= flip
		keys[j] = k
		rank, place := uint64(j), uint64(1)
		for _, earlier := range keys[:j] {
			_, after := bits.Sub64(k, earlier, 0)
			ranks, rank, place = ranks+after*place, rank-after, place<<8
		}
		ranks += rank * place
	}
	for i := range dst {
		dst[uint8(ranks)], ranks = uint8(i), ranks>>8
	}
}

// gradeKeys is gradeByPairs for any number of w.keys. The leading bits of their range decide most of the order.
func (w *workspace) gradeKeys(dst []uint8, flip uint64) {
	words, keys := w.words[:len(dst)], w.keys[:len(dst)]
	lo, hi := ^uint64(0), uint64(0)
	for i, k := range keys {
		k ^= flip
		keys[i], lo, hi = k, min(lo, k), max(hi, k)
	}
	shift := max(0, bits.Len64(hi-lo)+indexBits-32)
	for i, k := range keys {
		words[i] = uint32((k-lo)>>(shift&63))<<indexBits | uint32(i)
	}
	w.gradeWords(dst)
	for i := 1; i < len(dst) && shift > 0; i++ {
		j, index := i, dst[i]
		for ; j > 0 && w.keys[dst[j-1]&short] > w.keys[index&short]; j-- {
			dst[j] = dst[j-1]
		}
		dst[j] = index
	}
}

// gradeWords stores the grade of w.words, which are distinct.
func (w *workspace) gradeWords(dst []uint8) {
	words := w.words[:len(dst)]
	if len(words) <= 6 {
		for i, word := range words {
			rank := uint64(0)
			for _, other := range words {
				rank += (uint64(other) - uint64(word)) >> 63
			}
			dst[rank] = uint8(i)
		}
		return
	}
	ranks := w.bytes[:len(words)]
	order.CountNotAfter(ranks, words, words)
	for i, rank := range ranks {
		dst[rank-1] = uint8(i)
	}
}

// breakTies compares the cells whose keys, in w, are equal but do not spell all of them.
func breakTies(in *core.Instance, w *workspace, dst []uint8, r run, p *speller, dir direction) {
	for from, to := 0, 1; to < len(dst); from, to = to, to+1 {
		key := w.keys[dst[from]&short]
		for to < len(dst) && w.keys[dst[to]&short] == key {
			to++
		}
		if to-from == 1 || p.ends(key^dir.flip(), 0) {
			continue
		}
		tied := core.Cast[int32](w.words[:to-from])
		for i := range tied {
			tied[i] = int32(dst[from+i])
		}
		(&grader{in, r, dir}).mergeSort(tied, core.Cast[int32](w.edges[:]))
		for i, index := range tied {
			dst[from+i] = uint8(index)
		}
	}
}

// gather stores the elements of a flat array at these indices, counting from an index that is also where they go.
func gather(out, a *core.Array, from int, indices []uint8) {
	switch a.Type().Width() {
	case 1:
		gathered(out.Uint8s()[from:], a.Uint8s()[from:], indices)
	case 2:
		gathered(out.Uint16s()[from:], a.Uint16s()[from:], indices)
	case 4:
		gathered(out.Uint32s()[from:], a.Uint32s()[from:], indices)
	default:
		dst, src := out.Float64s()[from:], a.Float64s()[from:]
		for i, index := range indices {
			dst[i] = src[index] + 0 // as after any sort, a zero is positive
		}
	}
}

func gathered[K order.Key](dst, src []K, indices []uint8) {
	dst = dst[:len(indices)]
	for i, index := range indices {
		dst[i] = src[index]
	}
}

// binsShort returns the bins of a's elements among short edges, or nil unless those are in order.
// Both arrays are integers, or both characters.
func binsShort(in *core.Instance, edges, a *core.Array, dir direction) *core.Array {
	if edges.Count() == 2 && a.Count() <= maxBetween && a.Type().IsInt() && edges.Type().IsInt() {
		return binsOfTwo(in, edges, a, int(int32(dir.flip())))
	}
	w, flip := workspaceOf(in), uint32(dir.flip())^1<<31
	keys := w.edges[:edges.Count()]
	if integers(keys, edges, 0, flip); !order.Sorted(keys, 0, false) {
		return nil
	}
	out := in.New(core.I8, a.Count())
	for at := 0; at < a.Count(); at += len(w.words) {
		part := w.words[:min(len(w.words), a.Count()-at)]
		integers(part, a, at, flip)
		order.CountNotAfter(w.bytes[:], part, keys)
		copy(out.Uint8s()[at:], w.bytes[:len(part)])
	}
	return out
}

// maxBetween is the count up to which comparing each integer with two edges beats making keys.
const maxBetween = 24

// binsOfTwo is binsShort for the ends of one interval. flip is ¯1 if they descend, and otherwise 0.
func binsOfTwo(in *core.Instance, edges, a *core.Array, flip int) *core.Array {
	first, second := edges.IntAt(0)^flip, edges.IntAt(1)^flip
	if first > second {
		return nil
	}
	out := in.NewFlat(core.I8, a.Count(), a.Count())
	for i, bins := 0, out.Int8s(); i < len(bins); i++ {
		n := a.IntAt(i) ^ flip
		bins[i] = int8(2 + (n-first)>>63 + (n-second)>>63)
	}
	return out
}
