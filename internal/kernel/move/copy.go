package move

import "math/bits"

// splat repeats the low size bytes of v through a word.
func splat(v uint64, size int) uint64 {
	return v & Low(8*size) * [...]uint64{0x0101010101010101, 0x0001000100010001, 1<<32 | 1, 1}[bits.TrailingZeros(uint(size))&3]
}

// Fill sets each cell of dst, of size 1, 2, 4 or 8, to the low bytes of v.
func Fill(dst []byte, v uint64, size int) {
	word := splat(v, size)
	if len(dst) < 8 {
		for i := range dst {
			dst[i] = byte(word >> (8 * i))
		}
		return
	}
	*cell[uint64](dst, len(dst)-8) = word
	progression(as[uint64](dst), word, 0)
}

// progression sets word i of dst to first+i×step.
func progression(dst []uint64, first, step uint64) {
	for vector() && len(dst) >= 16 {
		n := min(len(dst)/4, piece)
		progressionVector(&as[byte](dst)[0], &[4]uint64{first, first + step, first + 2*step, first + 3*step}, 4*step, n)
		dst, first = dst[4*n:], first+uint64(4*n)*step
	}
	for i := range dst {
		dst[i] = first
		first += step
	}
}

// Range sets each element of dst to its index.
func Range[I Index](dst []I) {
	done := 0
	if size := sizeOf[I](); size < 8 {
		words := as[uint64](dst)
		progression(words, [...]uint64{0x0706050403020100, 0x0003000200010000, 1 << 32}[size/2%3], splat(uint64(8/size), size))
		done = len(words) * 8 / size
	}
	for i := done; i < len(dst); i++ {
		dst[i] = I(i)
	}
}

// Cycle repeats the first period bytes of dst to its end.
func Cycle(dst []byte, period int) {
	const cached = 8192
	for done := period; done < len(dst); {
		n := min(period, len(dst)-done)
		copy(dst[done:done+n], dst)
		if done += n; period < cached {
			period = done
		}
	}
}

// Reverse writes the cells of src in reverse order. For sizes 1, 2, 4 and 8, dst may be src.
func Reverse(dst, src []byte, size int) {
	if !IsUnit(size) {
		CopyRows(dst, 0, size, src, len(src)-size, -size, size, len(src)/size)
		return
	}
	for n := len(src); wide() && n >= 64 && &dst[0] != &src[0]; n = len(src) {
		step := min(n, 64*piece)
		if reverseAVX512(&dst[:step][0], &src[n-1], step, size); step == n {
			return
		}
		dst, src = dst[step:], src[:n-step]
	}
	for vector() && len(src) >= 32 {
		// The ends may cross in the last step, unless that would read what was written.
		n := len(src)
		steps := min((n+32)/64, piece)
		if &dst[0] != &src[0] {
			steps = min((n+63)/64, piece)
		}
		if reverseVector(&dst[:n][0], &src[0], n, steps, size); 64*steps >= n {
			return
		}
		dst, src = dst[32*steps:], src[32*steps:n-32*steps]
	}
	i, j := 0, len(src)
	for dst = dst[:j]; j-i >= 8; i, j = i+8, j-8 {
		front, back := *cell[uint64](src, i), *cell[uint64](src, j-8)
		*cell[uint64](dst, i), *cell[uint64](dst, j-8) = reverseWord(back, size), reverseWord(front, size)
	}
	var word uint64
	for k := i; k < j; k++ {
		word = word>>8 | uint64(src[k])<<56
	}
	for word = reverseWord(word, size); i < j; i, word = i+1, word>>8 {
		dst[i] = byte(word)
	}
}

// reversals has, for each size, the order that reverses maxShuffle bytes. Its end reverses fewer.
var reversals = func() (orders [4][maxShuffle]byte) {
	for shift := range orders {
		for i := range maxShuffle {
			orders[shift][i] = byte(i ^ (maxShuffle - 1<<shift))
		}
	}
	return orders
}()

// ReversesRows reports whether ReverseRows has a kernel for many short rows of these sizes.
func ReversesRows(width, size int) bool {
	return IsUnit(size) && (vector() && width <= 16 && width&(width-1) == 0 || width <= 64 && Permutes(width, width))
}

// ReverseRows is Reverse for each row of width bytes, to another place.
func ReverseRows(dst, src []byte, width, size int) {
	switch {
	case !ReversesRows(width, size):
	case width <= 16:
		flip := splat(uint64(width-size), 1)
		order := [...]uint64{0x0706050403020100 ^ flip, 0x0f0e0d0c0b0a0908 ^ flip}
		for len(src) >= 32 {
			n := min(len(src)/32, piece)
			shuffleVector(&dst[:32*n][0], &src[0], &as[byte](order[:])[0], n, 0, 0, 0)
			dst, src = dst[32*n:], src[32*n:]
		}
	default:
		order := reversals[bits.TrailingZeros(uint(size))&3][maxShuffle-width:]
		for rows := len(src) / width; rows > 0; rows -= piece {
			n := min(rows, piece)
			permuteVector(&dst[:n*width][0], &src[0], &order[0], width, width, n)
			dst, src = dst[n*width:], src[n*width:]
		}
	}
	for at := 0; at < len(src); at += width {
		Reverse(dst[at:at+width], src[at:at+width], size)
	}
}

func reverseWord(word uint64, size int) uint64 {
	const even = 0x0000ffff0000ffff
	switch size {
	case 1:
		return bits.ReverseBytes64(word)
	case 2:
		return bits.RotateLeft64(word&even<<16|word>>16&even, 32)
	case 4:
		return bits.RotateLeft64(word, 32)
	}
	return word
}

// Zip writes the cells of a and b alternately.
func Zip(dst, a, b []byte, size int) {
	for vector() && IsUnit(size) && len(a) >= 32 {
		n := min(len(a)/32, piece)
		zipVector(&dst[:64*n][0], &a[0], &b[:32*n][0], n, size)
		if rest := len(a) - 32; len(a) < 32*n+32 {
			zipVector(&dst[2*rest:][:64][0], &a[rest], &b[rest:][:32][0], 1, size)
			return
		}
		dst, a, b = dst[64*n:], a[32*n:], b[32*n:]
	}
	if uint(len(a)-16) < 16 && avx2() && IsUnit(size) {
		zipEndsAVX2(&dst[:2*len(a)][0], &a[0], &b[:len(a)][0], len(a)-16, size)
		return
	}
	switch size {
	case 1:
		zipBytes(dst, a, b)
	case 2:
		zip(as[uint16](dst), as[uint16](a), as[uint16](b))
	case 4:
		zip(as[uint32](dst), as[uint32](a), as[uint32](b))
	case 8:
		zip(as[uint64](dst), as[uint64](a), as[uint64](b))
	default:
		CopyRows(dst, 0, 2*size, a, 0, size, size, len(a)/size)
		CopyRows(dst, size, 2*size, b, 0, size, size, len(a)/size)
	}
}

func zip[T unit](dst, a, b []T) {
	for i, v := range a {
		dst[2*i], dst[2*i+1] = v, b[i]
	}
}

// zipBytes takes four of each at a step.
func zipBytes(dst, a, b []byte) {
	if dst, b = dst[:2*len(a)], b[:len(a)]; len(a) < 4 {
		zip(dst, a, b)
		return
	}
	for i := 0; i < len(a); i += 4 {
		at := min(i, len(a)-4)
		word := uint64(*cell[uint32](a, at)) | uint64(*cell[uint32](b, at))<<32
		*cell[uint64](dst, 2*at) = swapped(swapped(word, 0x00000000ffff0000, 16), 0x0000ff000000ff00, 8)
	}
}
