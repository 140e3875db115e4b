package move

import "math/bits"

// FilterRoom is how many cells of spare capacity in dst make Compress and Indices quickest. They may write anything there.
const FilterRoom = 8

// denseBytes returns how many bytes of mask to give to a kernel that spends the
// same time on each and writes up to 8 elements too many: none if few of the n
// bits are set, and otherwise all but the last if there is room, or all but enough to hold 8 ones.
func denseBytes(mask []uint64, n, ones, sparse int, room bool) int {
	if !vector() {
		sparse = 8
	}
	if ones < 16 || ones*sparse < n {
		return 0
	} else if room {
		return (n - 1) >> 3
	}
	bytes, after := as[byte](mask), 0
	i := n >> 3
	for after < 8 {
		i--
		after += bits.OnesCount8(bytes[i])
	}
	return i
}

// Compress copies the cells of src that the n bits of mask mark, which fill dst.
func Compress(dst, src []byte, mask []uint64, n, size int) {
	if !IsUnit(size) {
		to := 0
		for start, end := NextRun(mask, 0, n); start < n; start, end = NextRun(mask, end, n) {
			to += copy(dst[to:], src[start*size:end*size])
		}
		return
	}
	shift := bits.TrailingZeros(uint(size))
	if wide() && len(dst) > 0 && len(dst)>>shift*max(12, 128>>shift) >= n {
		for from := 0; len(dst) > 0; from += piece {
			dst = dst[compressAVX512(&dst[0], &src[from<<shift], &mask[from/64], min(piece, n-from), size):]
		}
		return
	}
	dense, to := denseBytes(mask, n, len(dst)>>shift, max(8, 32>>shift), cap(dst)-len(dst) >= FilterRoom*size), 0
	for i := 0; i < dense; i += piece {
		if !vector() {
			to = compressDense(dst, src, as[byte](mask)[:dense], size)
			break
		}
		to += compressVector(&dst[to : to+1][0], &src[8*i*size], &mask[i/8], min(piece, dense-i), size)
	}
	switch dst = dst[to:]; size {
	case 1:
		compress(dst, src, mask, 8*dense)
	case 2:
		compress(as[uint16](dst), as[uint16](src), mask, 8*dense)
	case 4:
		compress(as[uint32](dst), as[uint32](src), mask, 8*dense)
	default:
		compress(as[uint64](dst), as[uint64](src), mask, 8*dense)
	}
}

// compress walks the ones from bit from until dst is full.
func compress[T unit](dst, src []T, mask []uint64, from int) {
	for to := 0; to < len(dst); from = (from | 63) + 1 {
		for word := mask[from>>6] >> (from & 63); word != 0 && to < len(dst); word &= word - 1 {
			dst[to] = src[from+bits.TrailingZeros64(word)]
			to++
		}
	}
}

// Expand undoes Compress: it writes the cells of src to those of dst that mask marks.
func Expand(dst, src []byte, mask []uint64, n, size int) {
	for dense := wide() && IsUnit(size) && 24*len(src) >= n*size; dense && n >= 64 && len(src) > 0; {
		words := min(n/64, piece)
		read := expandAVX512(&dst[0], &src[0], &mask[0], words, size)
		dst, src, mask, n = dst[64*words*size:], src[read:], mask[words:], n-64*words
	}
	dense := 0
	if vector() && IsUnit(size) {
		dense = denseBytes(mask, n, len(src)>>bits.TrailingZeros(uint(size)), 8, false)
	}
	for i := 0; i < dense; i += piece {
		src = src[expandVector(&dst[8*i*size], &src[0], &mask[i/8], min(piece, dense-i), size):]
	}
	switch size {
	case 1:
		expand(dst, src, mask, 8*dense)
	case 2:
		expand(as[uint16](dst), as[uint16](src), mask, 8*dense)
	case 4:
		expand(as[uint32](dst), as[uint32](src), mask, 8*dense)
	case 8:
		expand(as[uint64](dst), as[uint64](src), mask, 8*dense)
	default:
		for start, end := NextRun(mask, 0, n); start < n; start, end = NextRun(mask, end, n) {
			src = src[copy(dst[start*size:end*size], src):]
		}
	}
}

// expand walks the ones from bit to until src is used up.
func expand[T unit](dst, src []T, mask []uint64, to int) {
	for from := 0; from < len(src); to = (to | 63) + 1 {
		for word := mask[to>>6] >> (to & 63); word != 0 && from < len(src); word &= word - 1 {
			dst[to+bits.TrailingZeros64(word)] = src[from]
			from++
		}
	}
}

// Blend copies the n cells of src, of size 1, 2, 4 or 8, with the low bytes of v in place of those that mask marks. dst may be src.
func Blend(dst, src []byte, mask []uint64, n int, v uint64, size int) {
	for vector() && n >= 64 {
		words := min(n/64, piece)
		blendVector(&dst[:64*words*size][0], &src[:64*words*size][0], &mask[:words][0], splat(v, size), 2*words, size)
		dst, src, mask, n = dst[64*words*size:], src[64*words*size:], mask[words:], n-64*words
	}
	if len(dst) > 0 && &dst[0] != &src[0] {
		copy(dst, src)
	}
	switch size {
	case 1:
		setMarked(dst, mask, uint8(v))
	case 2:
		setMarked(as[uint16](dst), mask, uint16(v))
	case 4:
		setMarked(as[uint32](dst), mask, uint32(v))
	default:
		setMarked(as[uint64](dst), mask, v)
	}
}

func setMarked[T unit](dst []T, mask []uint64, v T) {
	for i := 0; 64*i < len(dst); i++ {
		for word := wordOf(mask, i, len(dst)); word != 0; word &= word - 1 {
			dst[64*i+bits.TrailingZeros64(word)] = v
		}
	}
}

// Indices lists the ones among the n bits of mask, which fill dst.
func Indices[I Index](dst []I, mask []uint64, n int) {
	from, to := 0, 0
	if size := sizeOf[I](); size < 8 && wide() && len(dst)*(256/size) >= n {
		for out := as[byte](dst); len(out) > 0; from += piece {
			out = out[indicesAVX512(&out[0], &mask[from/64], min(piece, n-from), from, size):]
		}
		return
	} else if size < 8 {
		dense, out := denseBytes(mask, n, len(dst), 48, cap(dst)-len(dst) >= FilterRoom), as[byte](dst[:cap(dst)])
		for i := 0; i < dense; i += piece {
			if !vector() {
				to = indicesDense[I](out, as[byte](mask)[:dense])
				break
			}
			to += indicesVector(&out[to], &mask[i/8], min(piece, dense-i), 8*i, size)
		}
		from, to = 8*dense, to/size
	}
	for ; to < len(dst); from = (from | 63) + 1 {
		for word := mask[from>>6] >> (from & 63); word != 0 && to < len(dst); word &= word - 1 {
			dst[to] = I(from + bits.TrailingZeros64(word))
			to++
		}
	}
}

// CompressBits is Compress for bits.
func CompressBits(dst, src, mask []uint64, n int) {
	words := (n + 63) >> 6
	for words > 0 && wordOf(mask, words-1, n) == 0 {
		words--
	}
	var w writer
	i, fast := 0, fastDeposit()
	// The kernel writes the word for the next bit, so it stops while there is one to come.
	for (fast || neon()) && i < words-1 {
		count := min(piece, words-1-i)
		w.n = compressBitsVector(&dst[0], &src[i], &mask[i], count, w.n, w.pending)
		w.pending, i = dst[w.n>>6], i+count
	}
	for ; i < words; i++ {
		word, m := src[i], wordOf(mask, i, n)
		if fast {
			respaceBMI2(&word, 1, m, ^uint64(0))
		} else {
			word = extract(word, m)
		}
		w.put(dst, word, bits.OnesCount64(m))
	}
	w.flush(dst)
}

// extract packs the bits of word that mask marks. Each must move down by the
// number of zeros below it, and round k moves those where that has bit k set.
func extract(word, mask uint64) uint64 {
	word &= mask
	zeros := ^mask << 1
	for by := uint(1); by < 64 && mask&(mask+1) != 0; by *= 2 {
		odd := zeros ^ zeros<<1
		odd ^= odd << 2
		odd ^= odd << 4
		odd ^= odd << 8
		odd ^= odd << 16
		odd ^= odd << 32
		mask = mask&^odd | mask&odd>>by
		word = word&^odd | word&odd>>by
		zeros &^= odd
	}
	return word
}
