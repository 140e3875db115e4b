package move

import "sync"

// ReplicateBits is Replicate for bits.
func ReplicateBits[I Index](dst, src []uint64, counts []I) {
	var w writer
	for i, count := range counts {
		word := -(src[i>>6] >> (i & 63) & 1)
		if n := int(count); n < 64 {
			w.put(dst, word&(1<<(n&63)-1), n)
		} else {
			w.run(dst, word, n)
		}
	}
	w.flush(dst)
}

// RepeatBits is Repeat for the n bits of src.
func RepeatBits(dst, src []uint64, times, n int) {
	if times > 32 {
		var w writer
		for i := range n {
			w.run(dst, -(src[i>>6] >> (i & 63) & 1), times)
		}
		w.flush(dst)
		return
	}
	if times <= 8 && times > 1 && wide() {
		repeatBitsWide(as[byte](dst), as[byte](src)[:(n+7)>>3], times, n)
		return
	}
	if times <= 8 && times > 1 && vector() && n > 16 {
		repeatBitsByRuns(as[byte](dst), as[byte](src)[:(n+7)>>3], times)
		return
	}
	take := min(4, 64/times)
	var table [16]uint64
	for i := 1; i < 1<<take; i++ {
		table[i] = table[i>>1]<<times | -uint64(i&1)&Low(times)
	}
	var w writer
	for i := 0; i < n; i += 64 {
		word, left := wordOf(src, i>>6, n), min(64, n-i)
		for ; left > take; word, left = word>>(take&7), left-take {
			w.put(dst, table[word&(1<<(take&7)-1)&15], take*times)
		}
		w.put(dst, table[word&15], left*times)
	}
	w.flush(dst)
}

// repeatPlan says how to make each of 64 result bytes: from which source byte, from
// which bit of a word that starts it, and with which 16 entries of a table.
type repeatPlan struct {
	source, shift, phase [64]byte
	table                [128]byte
}

var repeatPlans [9]struct {
	repeatPlan
	sync.Once
}

// repeatBitsWide repeats each of n bits 2 to 8 times.
func repeatBitsWide(dst, src []byte, times, n int) {
	p := &repeatPlans[times]
	p.Do(func() {
		for i := range 64 {
			first := 8 * i / times
			p.source[i], p.shift[i], p.phase[i] = byte(first/8), byte(i%8*8+first%8), byte(8*i%times*16)
		}
		for i := range 16 * times {
			for bit := range 8 {
				p.table[i] |= byte(i % 16 >> ((i/16 + bit) / times) & 1 << bit)
			}
		}
	})
	// The last byte's results may not all have a place in dst.
	whole, take := n>>3, 64/uint32(times)
	for from := 0; from < whole; from += piece {
		repeatBitsAVX512(&dst[from*times], &src[from], min(piece, whole-from), int(take), times, &p.source[0])
	}
	if n&7 != 0 {
		var last [8]byte
		repeatBitsAVX512(&last[0], &src[whole], 1, 1, times, &p.source[0])
		copy(dst[whole*times:(n*times+7)>>3], last[:])
	}
}

// runPlans says, for each count, how to make each of 32 result bytes: from which source byte, and
// from which runs, one for each of up to four of its bits.
var runPlans [9]struct {
	source     [32]byte
	bits, runs [4][32]byte
	take       int
	sync.Once
}

// repeatBitsByRuns repeats each bit of src 2 to 8 times. The last steps go by way of a buffer.
func repeatBitsByRuns(dst, src []byte, times int) {
	p := &runPlans[times]
	p.Do(func() {
		p.take = 32 / times
		for i := range 8 * p.take * times {
			bit := i / times % 8
			p.source[i/8], p.bits[bit%4][i/8] = byte(i/8/times), 1<<bit
			if run := byte(1) << (i % 8); bit < 7 {
				p.runs[bit%4][i/8] += run
			} else {
				p.runs[bit%4][i/8] -= run // the kernel takes the top bit as a sign
			}
		}
	})
	for len(src) >= 16 && len(dst) >= 32 {
		steps := 1 + int(uint32(min(len(src)-16, piece))/uint32(p.take))
		if (steps-1)*p.take*times+32 > len(dst) {
			steps--
		}
		repeatBitsVector(&dst[0], &src[0], steps, p.take, times, &p.source[0])
		dst, src = dst[steps*p.take*times:], src[steps*p.take:]
	}
	if len(src) > 0 {
		var from [48]byte
		var to [16*8 + 32]byte
		repeatBitsVector(&to[0], &from[0], 1+int(uint8(copy(from[:], src)-1)/uint8(p.take)), p.take, times, &p.source[0])
		copy(dst, to[:])
	}
}
