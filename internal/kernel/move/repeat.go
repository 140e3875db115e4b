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
	if run < 8 || run < 32 && len(src) > 4*size {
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
	if vector() && sizeOf[I]() <= 2 && IsUnit(size) && total >= 12*len(counts) && len(dst) >= total+ReplicateRoom && isAligned(dst, size) {
		for len(counts) > 0 {
			n := min(len(counts), 256)
			dst = dst[replicateVector(&dst[0], &src[:n*size][0], &as[byte](counts)[0], n, sizeOf[I](), size):]
			src, counts = src[n*size:], counts[n:]
		}
		return
	}
	switch size {
	case 1:
		replicateNarrow(dst, src, counts)
	case 2:
		replicateNarrow(dst, as[uint16](src), counts)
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

// replicateNarrow takes counts eight at a time for as long as they are bytes below 8, and finds their sums with one product.
func replicateNarrow[T uint8 | uint16, I Index](dst []byte, src []T, counts []I) {
	const each = 0x0101010101010101
	size, ones, to, done := sizeOf[T](), ^uint64(0)/uint64(^T(0)), 0, 0
	put := func(at uint64, v T) {
		p := cell[[2]uint64](dst, to+int(uint8(at)))
		if p[0] = uint64(v) * ones; size == 2 {
			p[1] = uint64(v) * ones
		}
	}
	for bytes := as[byte](counts); sizeOf[I]() == 1 && done+8 <= len(counts) && to+128 <= len(dst); done += 8 {
		word := *cell[uint64](bytes, done)
		if word&(0xf8*each) != 0 {
			break
		}
		ends, v := word*each*uint64(size), (*[8]T)(src[done:])
		put(0, v[0])
		put(ends, v[1])
		put(ends>>8, v[2])
		put(ends>>16, v[3])
		put(ends>>24, v[4])
		put(ends>>32, v[5])
		put(ends>>40, v[6])
		put(ends>>48, v[7])
		to += int(ends >> 56)
	}
	replicate(dst[to:], src[done:], counts[done:])
}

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
