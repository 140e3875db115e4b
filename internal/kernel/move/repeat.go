package move

import (
	"math/bits"
	"sync"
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
	if vector() && IsUnit(size) && times <= maxShuffled && len(src) >= 32 {
		r := &repeatOrders[bits.TrailingZeros(uint(size))][times]
		r.Do(func() {
			for i := range 16 * times {
				r.order[i] = byte(i/(size*times)*size + i%size)
			}
		})
		done := 16 * shuffle(dst, src, &r.order, 16*times, 16)
		dst, src = dst[done*times:], src[done:]
	}
	if times <= 3 {
		for i := range times {
			CopyRows(dst, i*size, times*size, src, 0, size, size, len(src)/size)
		}
		return
	}
	for from := 0; from < len(src); from += size {
		run(dst, src[from:from+size], times*size)
		dst = dst[times*size:]
	}
}

// run fills n bytes of dst with copies of one cell, and may write on the rest.
func run(dst, one []byte, n int) {
	var word uint64
	switch len(one) {
	case 1:
		word = splat(uint64(one[0]), 1)
	case 2:
		word = splat(uint64(*cell[uint16](one, 0)), 2)
	case 4:
		word = splat(uint64(*cell[uint32](one, 0)), 4)
	case 8:
		word = *cell[uint64](one, 0)
	default:
		Cycle(dst[:n], copy(dst[:n], one))
		return
	}
	if n > 128 || n+16 > len(dst) {
		Fill(dst[:n], word, 8)
		return
	}
	for i := 0; i < n; i += 16 {
		*cell[[2]uint64](dst, i) = [2]uint64{word, word}
	}
}

// Replicate writes cell i of src counts[i] times, which fills dst.
func Replicate[I Index](dst, src []byte, counts []I, size int) {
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
			run(dst, src[i*size:i*size+size], int(count)*size)
			dst = dst[int(count)*size:]
		}
	}
}

// replicate writes 32 bytes whatever the count, so that short runs need no branch.
func replicate[T unit, I Index](dst []byte, src []T, counts []I) {
	size, to := sizeOf[T](), 0
	for i, v := range src[:len(counts)] {
		n, word := int(counts[i])*size, splat(uint64(v), size)
		if n <= 32 && to+32 <= len(dst) {
			out := cell[[4]uint64](dst, to)
			out[0], out[1], out[2], out[3] = word, word, word, word
		} else {
			Fill(dst[to:to+n], word, 8)
		}
		to += n
	}
}

// RepeatBits is Repeat for the n bits of src.
func RepeatBits(dst, src []uint64, times, n int) {
	if times >= 64 {
		for start, end := 0, 0; end < n; {
			zeros := end
			start, end = NextRun(src, end, n)
			FillBits(dst, zeros*times, (start-zeros)*times, 0)
			FillBits(dst, start*times, (end-start)*times, ^uint64(0))
		}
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
	for from := 0; from < n; from += take {
		count := min(take, n-from)
		w.put(dst, table[Load(src, from, count)&Low(count)&15], count*times)
	}
	w.flush(dst)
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
