// Sorting and searching with an entry for every byte, which needs no checks of an index.

package order

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// Index is a type that holds the indices of a list, and its length.
type Index interface{ int8 | int16 | int32 }

// Appearances has the index at which each distinct byte first appears, and one entry to spare.
type Appearances [257]int

// MarkNewBytes sets bit i of dst to whether keys[i] is the first of its value.
func MarkNewBytes(dst []uint64, keys []byte) {
	var seen [256]uint8
	for w := range dst {
		part := keys[64*w : min(len(keys), 64*w+64)]
		var word uint64
		for _, b := range part {
			word, seen[b] = word+word+uint64(seen[b]), 1
		}
		dst[w] = ^bits.Reverse64(word) >> (-len(part) & 63)
	}
}

// KeepNewBytes stores the distinct keys in order of appearance, and returns their number. dst is as long as keys, and may be keys.
func KeepNewBytes(dst, keys []byte) int {
	var seen [256]uint8
	count := 0
	for _, b := range keys {
		dst[count] = b
		count, seen[b] = count+int(seen[b]^1), 1
	}
	return count
}

// ClassifyBytes is Classify for at most 255 keys.
func ClassifyBytes(dst, keys []byte) {
	var table [256]uint8 // a class plus one
	count := uint8(0)
	dst = dst[:len(keys)]
	for i, b := range keys {
		class := table[b]
		fresh := uint8((int(class) - 1) >> 8)
		count -= fresh
		class |= count & fresh
		table[b], dst[i] = class, class-1
	}
}

// CountEarlierBytes stores how often each key has come before.
func CountEarlierBytes[I Index](dst []I, keys []byte) {
	var counts [256]I
	for ; len(keys) >= 4 && len(dst) >= 4; dst, keys = dst[4:], keys[4:] {
		a, b, c, d := keys[0], keys[1], keys[2], keys[3]
		n := counts[a]
		dst[0], counts[a] = n, n+1
		n = counts[b]
		dst[1], counts[b] = n, n+1
		n = counts[c]
		dst[2], counts[c] = n, n+1
		n = counts[d]
		dst[3], counts[d] = n, n+1
	}
	for i, b := range keys {
		n := counts[b]
		dst[i], counts[b] = n, n+1
	}
}

// ProgressiveBytes stores, for each key, its first index in list that has not yet been used, or else
// the list's length. dst may be keys. next is scratch, one longer than list.
func ProgressiveBytes[I Index](dst []I, list, keys []byte, next []I) {
	// Places count back from the list's end, so that 0 is none.
	var heads [256]I
	n := len(list)
	next = next[:n+1]
	next[0] = 0
	for place := 1; place < len(next); place++ {
		b := list[n-place]
		next[place], heads[b] = heads[b], I(place)
	}
	dst = dst[:len(keys)]
	for i, b := range keys {
		place := heads[b]
		dst[i], heads[b] = I(n)-place, next[place]
	}
}

// GradeBytes stores the stable ordering of keys, which run from lo over size values.
func GradeBytes[I Index](dst []I, keys []byte, lo byte, size int, down bool) {
	var next [256]uint32
	rest := keys
	for ; len(rest) >= 4; rest = rest[4:] {
		next[rest[0]]++
		next[rest[1]]++
		next[rest[2]]++
		next[rest[3]]++
	}
	for _, b := range rest {
		next[b]++
	}
	b, step, sum := lo, byte(1), uint32(0)
	if down {
		b, step = lo+byte(size-1), 255
	}
	for range size {
		next[b], sum = sum, sum+next[b]
		b += step
	}
	place := func(i int, b byte) {
		at := next[b]
		next[b] = at + 1
		*element(dst, at) = I(i)
	}
	i := 0
	for ; len(keys) >= 4; i, keys = i+4, keys[4:] {
		place(i, keys[0])
		place(i+1, keys[1])
		place(i+2, keys[2])
		place(i+3, keys[3])
	}
	for j, b := range keys {
		place(i+j, b)
	}
}

// Invertible stores the grade of keys if they are distinct, and reports whether they are. They run from lo over as many values as there are keys.
func Invertible[K Key](dst []int32, keys []K, lo K, down bool) bool {
	Fill(dst, -1)
	flip, start := K(0), lo
	if down {
		flip, start = ^flip, ^(lo + K(len(keys)-1))
	}
	for i, k := range keys {
		dst[k^flip-start] = int32(i)
	}
	return Find(unsigned(dst), ^uint32(0)) == len(dst)
}

// FindRow returns the index of the first of rows that equals row, which is not empty, or else their number.
func FindRow(rows, row []byte) int {
	switch size := len(row); size {
	case 1:
		return Find(rows, row[0])
	case 2:
		return Find(keysOf[uint16](rows), binary.LittleEndian.Uint16(row))
	case 4:
		return Find(keysOf[uint32](rows), binary.LittleEndian.Uint32(row))
	case 8:
		return Find(keysOf[uint64](rows), binary.LittleEndian.Uint64(row))
	}
	// The first bytes of a row, up to a word, dismiss most others.
	var padded [8]byte
	copy(padded[:], row)
	lead, mask := binary.LittleEndian.Uint64(padded[:]), ^uint64(0)>>(64-8*min(len(row), 8))
	i := 0
	for at := 0; at < len(rows); i, at = i+1, at+len(row) {
		if (at+8 > len(rows) || binary.LittleEndian.Uint64(rows[at:])&mask == lead) && bytes.Equal(rows[at:at+len(row)], row) {
			break
		}
	}
	return i
}
