package move

import "math/bits"

// Low returns a word with its low n bits set, for n up to 64.
func Low(n int) uint64 { return 1<<uint(n) - 1 }

// Load returns n bits of src, from 1 to 64, starting at bit from. Those above them are garbage.
func Load(src []uint64, from, n int) uint64 {
	return src[from>>6]>>(from&63) | src[(from+n-1)>>6]<<1<<(^from&63)
}

// Store writes the low n bits of word, from 1 to 64, at bit to.
func Store(dst []uint64, to int, word uint64, n int) { merge(dst, to, word, Low(n)) }

// merge writes the bits of word that mask marks, moved up to bit to.
func merge(dst []uint64, to int, word, mask uint64) {
	p := &dst[to>>6]
	*p ^= (*p ^ word<<(to&63)) & (mask << (to & 63))
	if mask = mask >> 1 >> (^to & 63); mask != 0 {
		p = &dst[to>>6+1]
		*p ^= (*p ^ word>>(-to&63)) & mask
	}
}

// writer appends bits to a slice without reading it.
type writer struct {
	pending uint64
	n       int
}

// put appends the n bits of word, which has no others.
func (w *writer) put(dst []uint64, word uint64, n int) {
	used := w.n & 63
	w.pending |= word << used
	if used+n >= 64 {
		dst[w.n>>6] = w.pending
		w.pending = word >> 1 >> (63 - used)
	}
	w.n += n
}

// run appends n bits of word, whose bits are all the same.
func (w *writer) run(dst []uint64, word uint64, n int) {
	next := w.pending | word<<(w.n&63)
	for i := w.n >> 6; i < (w.n+n)>>6; i++ {
		dst[i], next = next, word
	}
	w.n += n
	w.pending = next & (1<<(w.n&63) - 1)
}

// copy appends n bits of src, at least one, from bit from.
func (w *writer) copy(dst, src []uint64, from, n int) {
	pending, to := w.pending, w.n
	for ; n > 64; from, to, n = from+64, to+64, n-64 {
		word := Load(src, from, 64)
		dst[to>>6], pending = pending|word<<(to&63), word>>1>>(^to&63)
	}
	w.pending, w.n = pending, to
	w.put(dst, Load(src, from, n)&(1<<((n-1)&63)<<1-1), n)
}

// resume returns a writer that starts at bit to, which is in dst.
func resume(dst []uint64, to int) writer { return writer{dst[to>>6] & (1<<(to&63) - 1), to} }

// finish is flush that leaves the bits after the last as they are.
func (w *writer) finish(dst []uint64) {
	if used := w.n & 63; used != 0 {
		Store(dst, w.n-used, w.pending, used)
	}
}

func (w *writer) flush(dst []uint64) {
	if w.n&63 != 0 {
		dst[w.n>>6] = w.pending
	}
}

// CopyBits copies n bits between ranges that do not overlap, and changes no other bit of dst.
func CopyBits(dst []uint64, to int, src []uint64, from, n int) {
	if n <= 64 {
		if n > 0 {
			Store(dst, to, Load(src, from, n), n)
		}
		return
	}
	if head := -to & 63; head > 0 {
		Store(dst, to, Load(src, from, head), head)
		to, from, n = to+head, from+head, n-head
	}
	if out, in := dst[to>>6:][:n>>6], src[from>>6:]; from&63 == 0 {
		copy(out, in)
	} else {
		shiftWords(out, in[:len(out)+1], from&63)
	}
	if tail := n & 63; tail > 0 {
		Store(dst, to+n-tail, Load(src, from+n-tail, tail), tail)
	}
}

func shiftWords(dst, src []uint64, shift int) {
	for wide() && len(dst) >= 4 {
		n := min(len(dst), piece)
		if shiftAVX512(&dst[0], &src[:n+1][0], n, shift); n == len(dst) {
			return
		}
		dst, src = dst[n:], src[n:]
	}
	for vector() && len(dst) >= 8 {
		n := min(len(dst)/4, piece)
		shiftVector(&dst[0], &src[0], n, shift)
		dst, src = dst[4*n:], src[4*n:]
	}
	low := src[0]
	for i, high := range src[1:][:len(dst)] {
		dst[i], low = low>>(shift&63)|high<<(-shift&63), high
	}
}

// NudgeBits moves the n bits of src one place up, or down if back, and brings in bit. n is positive.
func NudgeBits(dst, src []uint64, n int, bit uint64, back bool) {
	last := (n - 1) >> 6
	if back {
		shiftWords(dst[:last], src, 1)
		dst[last] = src[last]>>1&Low((n-1)&63) | bit<<((n-1)&63)
	} else {
		shiftWords(dst[1:last+1], src, 63)
		dst[0] = src[0]<<1 | bit
	}
}

// FillBits sets n bits from bit to, to the bits of word, which are all the same.
func FillBits(dst []uint64, to, n int, word uint64) {
	if head := min(n, -to&63); head > 0 {
		Store(dst, to, word, head)
		to, n = to+head, n-head
	}
	if n >= 64 {
		Fill(as[byte](dst[to>>6:(to+n)>>6]), word, 8)
	}
	if tail := n & 63; tail > 0 {
		Store(dst, to+n-tail, word, tail)
	}
}

// CycleBits repeats the first period bits of dst until there are n.
func CycleBits(dst []uint64, period, n int) {
	for ; period < n; period *= 2 {
		if period&255 == 0 {
			Cycle(as[byte](dst[:(n+63)>>6]), period>>3)
			return
		}
		CopyBits(dst, period, dst, 0, min(period, n-period))
	}
}

// ReverseBits writes the n bits of src in reverse order.
func ReverseBits(dst, src []uint64, n int) {
	for wide() && n > 512 {
		words := min((n-1)>>6, piece)
		reverseBitsAVX512(&dst[0], &src[(n-1)>>6], words, -n&63)
		dst, n = dst[words:], n-64*words
	}
	for vector() && n > 256 {
		// The kernel reads the word at the end, so an end between words is taken as a shift of 64.
		steps := min((n-1)>>8, piece)
		reverseBitsVector(&dst[0], &src[(n-1)>>6], steps, (n-1)&63+1)
		dst, n = dst[4*steps:], n-256*steps
	}
	var high uint64
	last := (n - 1) >> 6
	if n > 0 {
		high = src[last]
	}
	for i := range dst[:last+1] {
		var low uint64
		if i < last {
			low = src[last-1-i]
		}
		dst[i], high = bits.Reverse64(high<<(-n&63)|low>>1>>((n-1)&63)), low
	}
}

// NextRun returns the first run of ones at or after bit from among n. If there is none, start is n.
func NextRun(mask []uint64, from, n int) (start, end int) {
	start = nextBit(mask, from, n, 0)
	return start, nextBit(mask, start, n, ^uint64(0))
}

// nextBit returns the first position from from where mask differs from skip, or n.
func nextBit(mask []uint64, from, n int, skip uint64) int {
	for ; from < n; from = (from | 63) + 1 {
		if word := (mask[from>>6] ^ skip) >> (from & 63); word != 0 {
			return min(n, from+bits.TrailingZeros64(word))
		}
	}
	return n
}

// wordOf returns word i of n bits, with no garbage.
func wordOf(mask []uint64, i, n int) uint64 { return mask[i] & Low(min(64, n-64*i)) }
