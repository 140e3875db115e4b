// Bindings for the kernels that only AVX2 has. Each reports whether it has done the work.

package order

import "unsafe"

func placeVector(dst, keys []byte, shift uint, flip uint32, sort bool) bool {
	if !vectors() {
		return false
	}
	switch to, from, size := unsafe.SliceData(dst), unsafe.SliceData(keys), len(keys); {
	case shift == 0 && sort:
		sortFew8(to, from, size, uint64(flip))
	case shift == 0:
		gradeFew8(to, from, size, uint64(flip))
	case shift == 1 && sort:
		sortFew16(to, from, size, uint64(flip))
	case shift == 1:
		gradeFew16(to, from, size, uint64(flip))
	case sort:
		sortFew32(to, from, size, uint64(flip))
	default:
		gradeFew32(to, from, size, uint64(flip))
	}
	return true
}

func findVector(dst, keys, list []byte) bool {
	if vectors() {
		findFew8(unsafe.SliceData(dst), unsafe.SliceData(keys), len(keys), unsafe.SliceData(list), len(list))
	}
	return vectors()
}

func markVector(keys, list []byte) (uint64, bool) {
	if len(keys) > Few || !vectors() {
		return 0, false
	}
	return markFew8(unsafe.SliceData(keys), len(keys), unsafe.SliceData(list), len(list)), true
}

// singles has the set of each byte alone.
var singles = func() (sets [256][32]byte) {
	for b := range sets {
		(*ByteSet)(&sets[b]).Add(byte(b))
	}
	return sets
}()

func (s *ByteSet) collectVector(firsts *Appearances, keys []byte) (count int, ok bool) {
	if len(keys) < 32 || !vectors() {
		return 0, false
	}
	var seen [256]byte
	for from := 0; from < len(keys) && count < 256; from += bounded {
		count = collect8((*[257]int)(firsts), count, keys[:min(len(keys), from+bounded)], from, (*[32]byte)(s), &seen, &singles)
	}
	return count, true
}
