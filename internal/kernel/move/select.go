package move

import "sync/atomic"

// selectGrain is the number of indices that repays a worker.
const selectGrain = 1 << 17

// Wrap returns the cell that index i means among n, and whether there is one.
func Wrap[I Index](i I, n int) (int, bool) {
	j := int(i)
	j += j >> 63 & n
	return j, uint(j) < uint(n)
}

// lastIndex returns the greatest index among n cells that an I can hold.
func lastIndex[I Index](n int) int { return min(n, 1<<(8*min(sizeOf[I](), 4)-1)) - 1 }

// Select sets cell i of dst to cell index[i] among the n of src, counting a
// negative index from the end. It reports whether all were in range.
func Select[I Index](dst, src []byte, index []I, n, size int) bool {
	if len(index) < 2*selectGrain {
		return SelectFew(dst, src, index, n, size)
	}
	var failed atomic.Bool
	share(len(index), selectGrain, 64, func(from, to int) {
		if !SelectFew(dst[from*size:to*size], src, index[from:to], n, size) {
			failed.Store(true)
		}
	})
	return !failed.Load()
}

// SelectFew is Select on one worker.
func SelectFew[I Index](dst, src []byte, index []I, n, size int) bool {
	dst, src = dst[:len(index)*size], src[:n*size]
	if len(index) >= 32 && vector() && IsUnit(size) && sizeOf[I]() < 8 && n > 0 {
		var left int
		switch {
		case sizeOf[I]() == 1 && len(src) <= 32:
			left = lookup(&dst[0], src, as[int8](index), n, size)
		case sizeOf[I]() == 1 && size == 1 && len(index) >= 64:
			var table [128]byte
			copy(table[:], src)
			left = lookupLongVector(&dst[0], &table, &as[int8](index)[0], len(index), lastIndex[I](n))
		default:
			left = selectVector(&dst[0], &src[0], &as[byte](index)[0], len(index), lastIndex[I](n), sizeOf[I](), size)
		}
		dst, index = dst[len(dst)-left*size:], index[len(index)-left:]
	}
	switch size {
	case 1:
		return gather(dst, src, index)
	case 2:
		return gather(as[uint16](dst), as[uint16](src), index)
	case 4:
		return gather(as[uint32](dst), as[uint32](src), index)
	case 8:
		return gather(as[uint64](dst), as[uint64](src), index)
	}
	switch {
	case size < 4:
		return gatherEnds[uint16](dst, src, index, n, size)
	case size < 8:
		return gatherEnds[uint32](dst, src, index, n, size)
	case size <= 16:
		return gatherEnds[uint64](dst, src, index, n, size)
	case size <= 32:
		return gatherEnds[[16]byte](dst, src, index, n, size)
	}
	for i, at := range index {
		j, ok := Wrap(at, n)
		if !ok {
			return false
		}
		copy(dst[i*size:], src[j*size:j*size+size])
	}
	return true
}

// gatherEnds copies each cell as two parts that may overlap.
func gatherEnds[T unit | [16]byte, I Index](dst, src []byte, index []I, n, size int) bool {
	to, last := 0, size-sizeOf[T]()
	for _, at := range index {
		j, ok := Wrap(at, n)
		if !ok {
			return false
		}
		*cell[T](dst, to), *cell[T](dst, to+last) = *cell[T](src, j*size), *cell[T](src, j*size+last)
		to += size
	}
	return true
}

func gather[T unit, I Index](dst, src []T, index []I) bool {
	dst = dst[:len(index)]
	for i, at := range index {
		j := int(at)
		if j += j >> 63 & len(src); uint(j) >= uint(len(src)) {
			return false
		}
		dst[i] = src[j]
	}
	return true
}

// lookup selects from at most 32 bytes, or 16 of bits, and returns how many indices are left.
func lookup(dst *byte, src []byte, index []int8, n, size int) int {
	var table [32]byte
	if size == 2 {
		for i, b := range src {
			table[i>>1+i&1*16] = b
		}
	} else {
		copy(table[:], src)
	}
	return lookupVector(dst, &table, &index[0], len(index), lastIndex[int8](n), size)
}

// SelectBits is Select for bits.
func SelectBits[I Index](dst, src []uint64, index []I, n int) bool {
	if len(index) < 2*selectGrain {
		return selectBitsPart(dst, src, index, n)
	}
	var failed atomic.Bool
	share(len(index), selectGrain, 512, func(from, to int) {
		if !selectBitsPart(dst[from>>6:], src, index[from:to], n) {
			failed.Store(true)
		}
	})
	return !failed.Load()
}

func selectBitsPart[I Index](dst, src []uint64, index []I, n int) bool {
	dst, src = dst[:(len(index)+63)>>6], src[:(n+63)>>6]
	if whole := len(index) &^ 63; whole > 0 && vector() && sizeOf[I]() < 8 && n > 0 {
		var left int
		if sizeOf[I]() == 1 {
			left = lookup(&as[byte](dst)[0], as[byte](src), as[int8](index)[:whole], n, 0)
		} else {
			left = selectBitsVector(&dst[0], &src[0], &as[byte](index)[0], whole, lastIndex[I](n), sizeOf[I]())
		}
		words := (whole - left) >> 6
		dst, index = dst[words:], index[64*words:]
	}
	for k := range dst {
		var word uint64
		for i := min(len(index), 64*k+64) - 1; i >= 64*k; i-- {
			j, ok := Wrap(index[i], n)
			if !ok {
				return false
			}
			word += word + src[j>>6]>>(j&63)&1
		}
		dst[k] = word
	}
	return true
}

// SelectBitRows is Select for cells of 1 or more bits.
func SelectBitRows[I Index](dst, src []uint64, index []I, n, width int) bool {
	var w writer
	mask := Low(width)
	for _, at := range index {
		j, ok := Wrap(at, n)
		if !ok {
			return false
		}
		if width > 64 {
			w.copy(dst, src, j*width, width)
		} else {
			w.put(dst, Load(src, j*width, width)&mask, width)
		}
	}
	w.flush(dst)
	return true
}

// Put undoes Select: it sets cell index[i] among the n of dst to cell i of src.
// Every index is in range.
func Put[I Index](dst, src []byte, index []I, n, size int) {
	switch size {
	case 1:
		put(dst, src, index)
	case 2:
		put(as[uint16](dst), as[uint16](src), index)
	case 4:
		put(as[uint32](dst), as[uint32](src), index)
	case 8:
		put(as[uint64](dst), as[uint64](src), index)
	default:
		for i, at := range index {
			j, _ := Wrap(at, n)
			copy(dst[j*size:], src[i*size:i*size+size])
		}
	}
}

func put[T unit, I Index](dst, src []T, index []I) {
	for src = src[:len(index)]; len(index) >= 4 && len(src) >= 4; index, src = index[4:], src[4:] {
		a, b, c, d := int(index[0]), int(index[1]), int(index[2]), int(index[3])
		if a|b|c|d < 0 {
			break
		}
		dst[a], dst[b], dst[c], dst[d] = src[0], src[1], src[2], src[3]
	}
	for i, v := range src {
		j, _ := Wrap(index[i], len(dst))
		dst[j] = v
	}
}

// Ascends reports whether some indices are natural numbers below n, each greater than the last.
func Ascends[I Index](index []I, n int) bool {
	last := I(-1)
	for _, at := range index {
		if at <= last {
			return false
		}
		last = at
	}
	return int(last) < n
}

// Distinct reports whether the indices are in range and name no cell twice. It overwrites seen, which has a byte for each cell.
func Distinct[I Index](seen []byte, index []I) bool {
	clear(seen)
	for ; len(index) >= 4; index = index[4:] {
		a, b, c, d := int(index[0]), int(index[1]), int(index[2]), int(index[3])
		if n := uint(len(seen)); uint(a) >= n || uint(b) >= n || uint(c) >= n || uint(d) >= n {
			break
		}
		seen[a]++
		seen[b]++
		seen[c]++
		seen[d]++
		if seen[a]|seen[b]|seen[c]|seen[d] > 1 {
			return false
		}
	}
	for _, at := range index {
		j, ok := Wrap(at, len(seen))
		if !ok || seen[j] != 0 {
			return false
		}
		seen[j] = 1
	}
	return true
}
