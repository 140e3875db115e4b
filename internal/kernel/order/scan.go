// Searches that compare a vector of keys at a time. Each passes what it can to
// assembly, and does the rest itself.

package order

import (
	"bytes"
	"math/bits"
	"slices"
)

// Find returns the first index of k, or else the length.
func Find[K Key](keys []K, k K) int {
	i := 0
	if len(keys) >= 16 {
		if width[K]() == 1 {
			if i = bytes.IndexByte(bytesOf(keys), byte(k)); i < 0 {
				return len(keys)
			}
			return i
		}
		if i = skipVector(keys, k); width[K]() == 2 {
			for _, four := range keysOf[uint64](bytesOf(keys[i:])) {
				if equalLanes(four, k) != 0 {
					break
				}
				i += 4
			}
		}
	}
	for i < len(keys) && keys[i] != k {
		i++
	}
	return i
}

// equalLanes sets the top bit of each key in a word that is k, and no other.
func equalLanes[K Key](word uint64, k K) uint64 {
	ones := ^uint64(0) / uint64(^K(0))
	low := ones * uint64(^K(0)>>1)
	word ^= ones * uint64(k)
	return ^(word&low + low | word | low)
}

// FindBit returns the first index below n of a bit equal to the given one, or else n.
func FindBit(words []uint64, n int, bit uint64) int {
	for i, word := range words[:(n+63)/64] {
		if word ^= bit - 1; word != 0 {
			return min(n, 64*i+bits.TrailingZeros64(word))
		}
	}
	return n
}

// KeepEqual clears each bit of dst whose key is not k.
func KeepEqual[K Key](dst []uint64, keys []K, k K) {
	for i := keepVector(dst, keys, k); i < len(keys); i += 64 {
		if dst[i/64] == 0 {
			continue
		}
		var word uint64
		part, j := keys[i:min(i+64, len(keys))], 0
		if width[K]() <= 2 { // a product gathers a word's answers at its top
			lanes, gather := 8/width[K](), [...]uint64{0x0002040810204081, 0x0000200040008001}[width[K]()/2%2]
			for _, several := range keysOf[uint64](bytesOf(part)) {
				word, j = word|equalLanes(several, k)*gather>>(64-lanes)<<(j&63), j+lanes
			}
		}
		for ; j < len(part); j++ {
			var same uint64
			if part[j] == k {
				same = 1
			}
			word |= same << (j & 63)
		}
		dst[i/64] &= word
	}
}

// ByteSet is a set of bytes, laid out for a vector shuffle.
type ByteSet [32]byte

// Add puts b in the set.
func (s *ByteSet) Add(b byte) { s[b&15|b>>7<<4] |= 1 << (b >> 4 & 7) }

// AddAll adds keys to the set, which is empty. firsts is scratch.
func (s *ByteSet) AddAll(firsts *Appearances, keys []byte) {
	if len(keys) >= 32 {
		s.Collect(firsts, keys)
		return
	}
	for _, b := range keys {
		s.Add(b)
	}
}

// Has returns 1 if b is in the set, and otherwise 0.
func (s *ByteSet) Has(b byte) uint64 { return uint64(s[b&15|b>>7<<4] >> (b >> 4 & 7) & 1) }

// Members sets bit i of dst to whether keys[i] is in the set.
func (s *ByteSet) Members(dst []uint64, keys []byte) {
	n := membersVector(dst, keys, s)
	switch rest := len(keys) - n; {
	case n > 0 && rest > 0:
		membersVector(dst[n/64:], keys[len(keys)-64:], s)
		dst[n/64] >>= 64 - rest
		return
	case rest > 8 && rest < 64:
		var padded [64]byte
		if copy(padded[:], keys); membersVector(dst, padded[:], s) > 0 {
			return
		}
	}
	if n == 0 && len(keys) >= 512 {
		n = s.membersByTable(dst, keys)
	}
	for i := n; i < len(keys); i += 64 {
		var word uint64
		for j, b := range keys[i:min(i+64, len(keys))] {
			word |= s.Has(b) << (j & 63)
		}
		dst[i/64] = word
	}
}

// membersByTable is Members for whole words of dst. It returns how many keys it has done.
func (s *ByteSet) membersByTable(dst []uint64, keys []byte) int {
	var has [256]uint8
	for b := range has {
		has[b] = uint8(s.Has(byte(b)))
	}
	for i := range dst[:len(keys)/64] {
		var word uint64
		for k := keys[64*i:][:64]; len(k) >= 8; k = k[8:] {
			low := uint64(has[k[0]]) + 2*uint64(has[k[1]]) + 4*(uint64(has[k[2]])+2*uint64(has[k[3]]))
			high := uint64(has[k[4]]) + 2*uint64(has[k[5]]) + 4*(uint64(has[k[6]])+2*uint64(has[k[7]]))
			word = word>>8 | low<<56 | high<<60
		}
		dst[i] = word
	}
	return len(keys) &^ 63
}

// Collect adds keys to the set, which is empty. It stores the index at which each first appears, in order, and returns their number.
func (s *ByteSet) Collect(firsts *Appearances, keys []byte) int {
	if count, ok := s.collectVector(firsts, keys); ok {
		return count
	}
	var seen [256]uint8
	var known [16]uint64 // which keys of a part were in the set when it was last consulted
	count, added := 0, 0
	consult := func(w int, part []byte) {
		for ; added < count; added++ {
			s.Add(keys[firsts[added]])
		}
		s.Members(known[w:], part[64*w:])
	}
	for at := 0; at < len(keys) && count < 256; at += 64 * len(known) {
		part := keys[at:min(len(keys), at+64*len(known))]
		if at > 0 {
			consult(0, part)
		}
		for w := 0; 64*w < len(part); w++ {
			if known[w] != ^uint64(0) && added < count && bits.OnesCount64(known[w]) < 56 {
				consult(w, part)
			}
			first := at + 64*w
			block := keys[first:min(len(keys), first+64)]
			for fresh := ^known[w] << (-len(block) & 63) >> (-len(block) & 63); fresh != 0; fresh &= fresh - 1 {
				i := bits.TrailingZeros64(fresh)
				b := block[i]
				firsts[count] = first + i
				count, seen[b] = count+int(seen[b]^1), 1
			}
		}
	}
	for ; added < count; added++ {
		s.Add(keys[firsts[added]])
	}
	return count
}

// Narrow stores k-lo for each key, or 255 if that is more.
func Narrow[K Key](dst []byte, keys []K, lo K) {
	dst = dst[:len(keys)]
	for i := narrowVector(dst, keys, lo); i < len(keys); i++ {
		dst[i] = byte(min(uint64(keys[i]-lo), 255))
	}
}

// Translate stores table[b] for each byte of keys, cut to the width of dst.
func Translate[D uint8 | uint16 | uint32](dst []D, keys []byte, table *[256]int32) {
	dst = dst[:len(keys)]
	i := 0
	if width[D]() <= 2 && len(keys) >= 128 {
		i = translateVector(bytesOf(dst), keys, table, width[D]())
	}
	for ; i < len(keys); i++ {
		dst[i] = D(table[keys[i]])
	}
}

// Occurs sets bit i of dst to whether pattern, which is not empty, is at index i of text, in linear time.
// border is scratch of the pattern's length, unless there are fewer than 64 places.
func Occurs[K Key](dst []uint64, text, pattern []K, border []int32) {
	const filtered = 16
	n := len(text) - len(pattern) + 1
	dst = dst[:(n+63)/64]
	if n < 64 {
		var word uint64
		for i, k := range text[:n] {
			if k == pattern[0] && slices.Equal(text[i:i+len(pattern)], pattern) {
				word |= 1 << i
			}
		}
		dst[0] = word
		return
	}
	for i := range dst {
		dst[i] = ^uint64(0)
	}
	for at := 0; at < n; at += 1 << 13 {
		size := min(n-at, 1<<13)
		for i, k := range pattern[:min(len(pattern), filtered)] {
			if KeepEqual(dst[at/64:], text[at+i:][:size], k); FindBit(dst[at/64:], size, 1) == size {
				break
			}
		}
	}
	if len(pattern) <= filtered {
		return
	}

	// Knuth, Morris and Pratt's search, which skips to the places that passed the filter.
	extend := func(matched int, k K) int {
		for matched > 0 && (matched == len(pattern) || pattern[matched] != k) {
			matched = int(border[matched-1])
		}
		if pattern[matched] == k {
			matched++
		}
		return matched
	}
	border[0] = 0
	for i := 1; i < len(pattern); i++ {
		border[i] = int32(extend(int(border[i-1]), pattern[i]))
	}
	read, matched := 0, 0
	for w, word := range dst {
		for ; word != 0; word &= word - 1 {
			start := 64*w + bits.TrailingZeros64(word)
			if start >= n {
				return
			}
			if read < start {
				read, matched = start, 0
			}
			for ; read < start+len(pattern) && read-matched <= start; read++ {
				matched = extend(matched, text[read])
			}
			if matched < len(pattern) || read != start+len(pattern) {
				dst[w] &^= word & -word
			}
		}
	}
}

// FindEach stores the [Find] of each key in list, which should be short.
func FindEach(dst []int32, keys, list []uint32) {
	dst = dst[:len(keys)]
	for i := fewVector(dst, keys, list); i < len(keys); i++ {
		dst[i] = int32(Find(list, keys[i]))
	}
}
