// Search with a table that has an entry for every key in a range, and the
// results that follow from knowing each key's class.

package order

import (
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/move"
)

// Fill sets every entry of table to v.
func Fill(table []int32, v int32) { move.Fill(bytesOf(table), uint64(v), 4) }

// FillAt sets to v just the entries that [Lookup] would read for keys.
func FillAt[K Key](table []int32, keys []K, lo K, v int32) {
	last := uint64(len(table) - 1)
	for _, k := range keys {
		table[clamp(uint64(k-lo), last)] = v
	}
}

// clamp is min(i, last) for values below 1<<63. Go would branch to compute an index with min.
func clamp(i, last uint64) uint64 {
	d := i - last
	return last + d&uint64(int64(d)>>63)
}

// MarkIndices sets table[k-lo] to the first index of each key.
func MarkIndices[K Key](table []int32, keys []K, lo K) {
	for i := len(keys) - 1; i >= 0; i-- {
		table[keys[i]-lo] = int32(i)
	}
}

// Lookup stores table[k-lo] for each key, or the last entry if that is out of range.
func Lookup[K uint16 | uint32](dst []int32, keys []K, lo K, table []int32) {
	dst = dst[:len(keys)]
	last := uint64(len(table) - 1)
	for i := lookupVector(dst, keys, lo, table); i < len(keys); i++ {
		dst[i] = table[clamp(uint64(keys[i]-lo), last)]
	}
}

// Classify numbers the distinct keys in order of appearance, stores each key's
// number, and returns how many there are. Their entries in table must be 0.
func Classify[K Key](dst []int32, keys []K, lo K, table []int32) int {
	dst = dst[:len(keys)]
	var count int32
	for i, k := range keys {
		class := table[k-lo] - 1
		fresh := class >> 31
		count -= fresh
		class += count & fresh
		table[k-lo] = class + 1
		dst[i] = class
	}
	return int(count)
}

// MarkFirsts sets bit i of dst to whether classes[i] is the first of its class.
func MarkFirsts(dst []uint64, classes []int32) {
	most := int32(-1)
	for w := 0; len(classes) > 0; w++ {
		part := classes[:min(len(classes), 64)]
		var word uint64
		for _, c := range part {
			word = word>>1 | uint64(int64(most-c))&signBit
			most = max(most, c)
		}
		dst[w] = word >> (64 - len(part))
		classes = classes[len(part):]
	}
}

// MarkUnseen sets bit i of dst to whether keys[i] is the first of its value. seen is scratch, with a byte for each.
func MarkUnseen[K Key](dst []uint64, keys []K, lo K, seen []byte) {
	clear(seen)
	for w := 0; len(keys) > 0; w++ {
		part := keys[:min(len(keys), 64)]
		var word uint64
		for _, k := range part {
			p := &seen[k-lo]
			word, *p = word+word+uint64(*p), 1
		}
		dst[w] = ^bits.Reverse64(word) >> (64 - len(part))
		keys = keys[len(part):]
	}
}

// CountEarlier stores how often each key has come before, and returns a bound on that. counts is scratch, with an entry for each.
func CountEarlier[K Key](dst []int32, keys []K, lo K, counts []int32) (most int32) {
	clear(counts)
	dst = dst[:len(keys)]
	for i, k := range keys {
		n := counts[k-lo]
		dst[i], counts[k-lo], most = n, n+1, most|n
	}
	return most
}

// Firsts stores the index at which each of len(dst) classes first appears.
func Firsts(dst, classes []int32) {
	var next int32
	for i, c := range classes {
		if int(next) >= len(dst) {
			break
		}
		dst[next] = int32(i)
		next = max(next, c+1)
	}
}

// Occurrences replaces each class with the number of times it came before. counts has an entry for each class.
func Occurrences(classes, counts []int32) {
	clear(counts)
	for i, c := range classes {
		classes[i] = counts[c]
		counts[c]++
	}
}

// Progressive replaces each of found, the first index of a key in a list or else
// the list's length, with the first such index that has not yet been used.
// firsts is the same for the list's own keys, and is overwritten.
// heads is scratch, one longer.
func Progressive(found, firsts, heads []int32) {
	n := int32(len(firsts))
	Fill(heads, n)
	for i := n - 1; i >= 0; i-- {
		if f := firsts[i]; f < n {
			firsts[i], heads[f] = heads[f], i
		}
	}
	for i, f := range found {
		at := heads[f]
		found[i] = at
		if at < n {
			heads[f] = firsts[at]
		}
	}
}

// belowGo sets bit i of dst to whether indices[i] is less than limit.
func belowGo(dst []uint64, indices []int32, limit int32) {
	for w := 0; len(indices) > 0; w++ {
		part := indices[:min(len(indices), 64)]
		var word uint64
		for _, v := range part {
			word = word>>1 | uint64(int64(v-limit))&signBit
		}
		dst[w] = word >> (64 - len(part))
		indices = indices[len(part):]
	}
}

// Below sets bit i of dst to whether indices[i] is less than limit. Neither is negative.
func Below(dst []uint64, indices []int32, limit int32) {
	n := belowVector(dst, indices, limit)
	belowGo(dst[n/64:], indices[n:], limit)
}
