// Sorting and searching a list that fits in one vector, by comparing it with each key in turn.

package order

// Few is the most bytes in such a list.
const Few = 32

// GradeFew stores the stable ordering of keys, which are bytes of 1 to Few in all, each key having 1<<shift of them, at most 4.
// They are ordered as signed numbers, once the bits of flip have been inverted in each.
func GradeFew(dst, keys []byte, shift uint, flip uint32) {
	if dst = dst[:len(keys)>>(shift&3)]; !placeVector(dst, keys, shift, flip, false) {
		placeFew(keys, shift, flip, func(i, rank int) { dst[rank] = byte(i) })
	}
}

// SortFew is GradeFew, but stores the keys, apart from where they are.
func SortFew(dst, keys []byte, shift uint, flip uint32) {
	if dst = dst[:len(keys)]; !placeVector(dst, keys, shift, flip, true) {
		placeFew(keys, shift, flip, func(i, rank int) { copy(dst[rank<<shift:], keys[i<<shift:(i+1)<<shift]) })
	}
}

// placeFew calls put with each key's index and rank.
func placeFew(keys []byte, shift uint, flip uint32, put func(i, rank int)) {
	var room [Few]int64
	words := room[:len(keys)>>shift]
	for i := range words {
		var k uint32
		for j, b := range keys[i<<shift : (i+1)<<shift] {
			k |= uint32(b) << (8 * j & 31)
		}
		words[i] = int64(int32((k^flip)<<((32-8<<shift)&31)))*Few + int64(i)
	}
	for i, word := range words {
		rank := int64(0)
		for _, other := range words {
			rank -= (other - word) >> 63
		}
		put(i, int(rank))
	}
}

// FindBytes stores the first index of each key in list, which has fewer than 256, or else its length.
func FindBytes(dst, keys, list []byte) {
	if dst = dst[:len(keys)]; uint(len(list)-1) >= Few || !findVector(dst, keys, list) {
		findByTable(dst, keys, list)
	}
}

func findByTable(dst, keys, list []byte) {
	var fromEnd [256]uint8
	n := uint8(len(list))
	for i := len(list) - 1; i >= 0; i-- {
		fromEnd[list[i]] = n - uint8(i)
	}
	for j, b := range keys[:len(dst)] {
		dst[j] = n - fromEnd[b]
	}
}

// MarkBytes returns a bit for each of 1 to 64 keys, which is set if it is in list. The bits above are garbage.
func MarkBytes(keys, list []byte) uint64 {
	if word, ok := markVector(keys, list); ok {
		return word
	}
	return markByTable(keys, list)
}

func markByTable(keys, list []byte) (word uint64) {
	var has [256]uint8
	for _, b := range list {
		has[b] = 1
	}
	for j := len(keys) - 1; j >= 0; j-- {
		word += word + uint64(has[keys[j]])
	}
	return word
}
