package move

import "math/bits"

// SpreadByte returns a word with one of b's bits in each byte.
func SpreadByte(b uint8) uint64 {
	const each = 0x0101010101010101
	return (uint64(b)*each&0x8040201008040201 + 0x7f*each) >> 7 & each
}

// ZipBits is Zip for n bits of a and of b, from bits i and j.
func ZipBits(dst, a []uint64, i int, b []uint64, j, n int) {
	if n > 64 && fastDeposit() {
		var first, second [32]uint64
		for at := 0; at < n; at += 64 * len(first) {
			count := min(64*len(first), n-at)
			zipBitsBMI2(&dst[at>>5:][:(count+31)>>5][0], aligned(first[:], a, i+at, count), aligned(second[:], b, j+at, count), (count+31)>>5)
		}
		return
	}
	for at := 0; at < n; at += 32 {
		count := min(32, n-at)
		word := Load(a, i+at, count)&Low(32) | Load(b, j+at, count)<<32
		// Each step swaps the middle quarters of every part.
		word = swapped(word, 0x00000000ffff0000, 16)
		word = swapped(word, 0x0000ff000000ff00, 8)
		word = swapped(word, 0x00f000f000f000f0, 4)
		word = swapped(word, 0x0c0c0c0c0c0c0c0c, 2)
		dst[at>>5] = swapped(word, 0x2222222222222222, 1)
	}
}

// aligned returns the first word of n bits of src from bit from, which are copied to buffer if need be.
func aligned(buffer, src []uint64, from, n int) *uint64 {
	if from&63 == 0 {
		return &src[from>>6:][:(n+63)>>6][0]
	}
	CopyBits(buffer, 0, src, from, n)
	return &buffer[0]
}

// swapped exchanges the bits that mask marks with those a distance above them.
func swapped(word, mask uint64, distance uint) uint64 {
	differ := (word ^ word>>distance) & mask
	return word ^ differ ^ differ<<distance
}

// ExpandBits is Expand for bits.
func ExpandBits(dst, src, mask []uint64, n int) {
	from, fast := 0, fastDeposit()
	for i := range dst[:(n+63)>>6] {
		marks := wordOf(mask, i, n)
		count := bits.OnesCount64(marks)
		if count == 0 {
			continue
		}
		packed := Load(src, from, count)
		word := packed
		if fast {
			respaceBMI2(&word, 1, ^uint64(0), marks)
		} else {
			word = 0
			for left := marks; left != 0; left, packed = left&(left-1), packed>>1 {
				word |= left & -left & -(packed & 1)
			}
		}
		dst[i], from = dst[i]&^marks|word, from+count
	}
}
