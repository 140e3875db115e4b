package move

import (
	"encoding/binary"
	"math/bits"
	"sync"
	"unsafe"
)

// maxShuffled is the largest count that Repeat does with shuffles.
const maxShuffled = maxShuffle / 16

// repeatOrders has the shuffle for each size and count.
var repeatOrders [4][maxShuffled + 1]struct {
	sync.Once
	order [maxShuffle]byte
}

// Repeat writes each cell of src times times, which is at least 1.
func Repeat(dst, src []byte, times, size int) {
	if !IsUnit(size) {
		repeatRows(dst, src, times, size)
		return
	}
	shift := bits.TrailingZeros(uint(size))
	if vector() && times <= maxShuffled && len(src) >= 16 {
		r := &repeatOrders[shift][times]
		r.Do(func() {
			for i := range 16 * times {
				r.order[i] = byte(i/(size*times)*size + i%size)
			}
		})
		done := 16 * shuffle(dst, src, &r.order, 16*times, 16)
		if rest := len(src) - 16; done < len(src) {
			shuffle(dst[rest*times:], src[rest:], &r.order, 16*times, 16)
		}
		return
	}
	run := times * size
	for vector() && len(dst) >= run+32 && run <= piece {
		n := min((len(dst)-32)/run, piece)
		runsVector(&dst[0], &src[:n*size][0], n, run, size)
		dst, src = dst[n*run:], src[n*size:]
	}
	if run < 32 {
		repeatRows(dst, src, times, size)
		return
	}
	for ; len(src) > 0; dst, src = dst[run:], src[size:] {
		var word [8]byte
		copy(word[:], src[:size])
		Fill(dst[:run], binary.LittleEndian.Uint64(word[:]), size)
	}
}

// repeatRows goes along the cells if the count is small, and along each run otherwise.
func repeatRows(dst, src []byte, times, size int) {
	n := len(src) / size
	if times >= min(n, 32) {
		for i := range n {
			CopyRows(dst, i*times*size, size, src, i*size, 0, size, times)
		}
		return
	}
	for from, block := 0, 1+4096/(times*size); from < n; from += block {
		for i := range times {
			CopyRows(dst, (from*times+i)*size, times*size, src, from*size, size, size, min(block, n-from))
		}
	}
}

// ReplicateRoom is how many bytes to spare at the end of dst make Replicate quickest.
const ReplicateRoom = 128

// Replicate writes cell i of src counts[i] times, which makes total bytes. It may write anything to the rest of dst.
func Replicate[I Index](dst, src []byte, counts []I, total, size int) {
	if avx2() && sizeOf[I]() <= 2 && IsUnit(size) && total >= 12*len(counts) && len(dst) >= total+ReplicateRoom && isAligned(dst, size) {
		for len(counts) > 0 {
			n := min(len(counts), 256)
			dst = dst[replicateAVX2(&dst[0], &src[:n*size][0], &as[byte](counts)[0], n, sizeOf[I](), size):]
			src, counts = src[n*size:], counts[n:]
		}
		return
	}
	switch size {
	case 1:
		replicate(dst, src, counts)
	case 2:
		replicate(dst, as[uint16](src), counts)
	case 4:
		replicate(dst, as[uint32](src), counts)
	case 8:
		replicate(dst, as[uint64](src), counts)
	default:
		for i, count := range counts {
			CopyRows(dst, 0, size, src, i*size, 0, size, int(count))
			dst = dst[int(count)*size:]
		}
	}
}

func isAligned(s []byte, size int) bool { return uintptr(unsafe.Pointer(&s[0]))&uintptr(size-1) == 0 }

// replicate writes 8 or 32 bytes whatever the count, so that short runs need no branch.
// It reads four counts before it writes, since a load may have to wait for the address of each earlier store.
func replicate[T unit, I Index](dst []byte, src []T, counts []I) {
	size, to := sizeOf[T](), 0
	ones := ^uint64(0) / uint64(^T(0))
	for src = src[:len(counts)]; len(counts) >= 4 && to+128 <= len(dst); counts, src = counts[4:], src[4:] {
		n0, n1, n2, n3 := int(counts[0])*size, int(counts[1])*size, int(counts[2])*size, int(counts[3])*size
		w0, w1, w2, w3 := uint64(src[0])*ones, uint64(src[1])*ones, uint64(src[2])*ones, uint64(src[3])*ones
		to1 := to + n0
		to2 := to1 + n1
		to3 := to2 + n2
		switch longest := max(n0, n1, n2, n3); {
		case longest <= 8 && size < 4:
			*cell[uint64](dst, to), *cell[uint64](dst, to1), *cell[uint64](dst, to2), *cell[uint64](dst, to3) = w0, w1, w2, w3
		case longest <= 32:
			fillFour(cell[[4]uint64](dst, to), w0)
			fillFour(cell[[4]uint64](dst, to1), w1)
			fillFour(cell[[4]uint64](dst, to2), w2)
			fillFour(cell[[4]uint64](dst, to3), w3)
		default:
			replicateEach(dst[to:], src[:4], counts[:4])
		}
		to = to3 + n3
	}
	replicateEach(dst[to:], src, counts)
}

func replicateEach[T unit, I Index](dst []byte, src []T, counts []I) {
	size, to := sizeOf[T](), 0
	for i, v := range src[:len(counts)] {
		n, word := int(counts[i])*size, uint64(v)*(^uint64(0)/uint64(^T(0)))
		if n <= 128 && to+n+32 <= len(dst) {
			fillFour(cell[[4]uint64](dst, to), word)
			for at := 32; at < n; at += 32 {
				fillFour(cell[[4]uint64](dst, to+at), word)
			}
		} else {
			Fill(dst[to:to+n], word, 8)
		}
		to += n
	}
}

func fillFour(words *[4]uint64, word uint64) {
	words[0], words[1], words[2], words[3] = word, word, word, word
}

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
	if times <= 8 && times > 1 && fastDeposit() {
		repeatBytesOfBits(dst, src[:(n+63)>>6], times)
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

// repeatBytesOfBits repeats each bit 2 to 8 times. A step of the kernel overwrites
// the rest of a word, so the last two words of src go by way of a buffer.
func repeatBytesOfBits(dst, src []uint64, times int) {
	starts := uint64(1)
	for by := times; by < 64; by *= 2 {
		starts |= starts << by
	}
	perWord := [...]int{2: 2, 4, 4, 8, 8, 8, 8}[times]
	for len(src) > 2 {
		words := min(len(src)-2, piece)
		repeatBitsBMI2(&dst[0], &src[0], words*perWord, times, starts)
		dst, src = dst[words*times:], src[words:]
	}
	if len(src) > 0 {
		var last [2*8 + 1]uint64
		repeatBitsBMI2(&last[0], &src[0], len(src)*perWord, times, starts)
		copy(dst, last[:])
	}
}
