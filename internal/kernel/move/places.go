package move

// Places sets dst to the places, among the elements of an array of this shape,
// of indices that follow one another. It reports whether all were in range.
func Places[I int8 | int16 | int32](dst []int32, indices []I, shape []int) bool {
	if len(shape) == 2 {
		rows, columns := shape[0], shape[1]
		for i, index := range as[[2]I](indices)[:len(dst)] {
			row, inRows := Wrap(index[0], rows)
			column, inColumns := Wrap(index[1], columns)
			if !inRows || !inColumns {
				return false
			}
			dst[i] = int32(row*columns + column)
		}
		return true
	}
	for i := range dst {
		place := 0
		for axis, n := range shape {
			at, ok := Wrap(indices[i*len(shape)+axis], n)
			if !ok {
				return false
			}
			place = place*n + at
		}
		dst[i] = int32(place)
	}
	return true
}

// Concatenate fills dst with parts of src. places has the start and length of each, in cells of size bytes.
func Concatenate(dst, src []byte, places []int32, size int) {
	// A short part is copied with what follows it, which the next overwrites.
	const short = 16
	to := 0
	for _, place := range as[[2]int32](places) {
		from, n := int(place[0])*size, int(place[1])*size
		if n <= short && from+short <= len(src) && to+short <= len(dst) {
			*cell[[short]byte](dst, to) = *cell[[short]byte](src, from)
		} else {
			copy(dst[to:], src[from:from+n])
		}
		to += n
	}
}

// ConcatenateBits is Concatenate for bits.
func ConcatenateBits(dst, src []uint64, places []int32) {
	to := 0
	for _, place := range as[[2]int32](places) {
		CopyBits(dst, to, src, int(place[0]), int(place[1]))
		to += int(place[1])
	}
}
