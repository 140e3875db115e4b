package move

// CopyRows copies rows of width bytes. Row i goes from src[from+i×srcStride] to
// dst[to+i×dstStride], and no other byte changes. srcStride may be 0 or negative.
func CopyRows(dst []byte, to, dstStride int, src []byte, from, srcStride, width, rows int) {
	if rows == 0 || width == 0 {
		return
	}
	_, _, _ = dst[to+(rows-1)*dstStride+width-1], src[from+width-1], src[from+(rows-1)*srcStride:][width-1]
	if vector() && rows >= 64 && dstStride == width && srcStride > 0 && srcStride+width <= 16 {
		var order [16]byte
		for i := range width {
			order[i] = byte(i)
		}
		done := shuffleRows(dst[to:to+rows*width], src[from:], order[:width], srcStride, width)
		to, from, rows = to+done*width, from+done*srcStride, rows-done
	}
	r := strided{to, dstStride, from, srcStride, rows}
	switch {
	case width == 1:
		copyUnits[uint8](dst, src, r)
	case width == 2:
		copyUnits[uint16](dst, src, r)
	case width == 3:
		copyEnds[uint16](dst, src, r, width)
	case width == 4:
		copyUnits[uint32](dst, src, r)
	case width < 8:
		copyEnds[uint32](dst, src, r, width)
	case width == 8:
		copyUnits[uint64](dst, src, r)
	case width <= 16:
		copyEnds[uint64](dst, src, r, width)
	case width <= 32:
		copyEnds[[16]byte](dst, src, r, width)
	default:
		for range rows {
			copy(dst[to:to+width], src[from:from+width])
			to, from = to+dstStride, from+srcStride
		}
	}
}

type strided struct{ to, dstStride, from, srcStride, rows int }

func copyUnits[T unit](dst, src []byte, r strided) {
	to, dstStride, from, srcStride := r.to, r.dstStride, r.from, r.srcStride
	for range r.rows >> 1 {
		*cell[T](dst, to), *cell[T](dst, to+dstStride) = *cell[T](src, from), *cell[T](src, from+srcStride)
		to, from = to+2*dstStride, from+2*srcStride
	}
	if r.rows&1 != 0 {
		*cell[T](dst, to) = *cell[T](src, from)
	}
}

// copyEnds copies each row as two parts that may overlap.
func copyEnds[T unit | [16]byte](dst, src []byte, r strided, width int) {
	to, dstStride, from, srcStride, last := r.to, r.dstStride, r.from, r.srcStride, width-sizeOf[T]()
	for range r.rows {
		*cell[T](dst, to) = *cell[T](src, from)
		*cell[T](dst, to+last) = *cell[T](src, from+last)
		to, from = to+dstStride, from+srcStride
	}
}

// maxShuffle is the most bytes that one step of shuffleVector writes.
const maxShuffle = 128

// shuffleRows makes each row of dst from the bytes that order picks among the
// first span of a row of src. It returns how many rows it did.
func shuffleRows(dst, src, order []byte, srcStride, span int) int {
	var wide [maxShuffle]byte
	group := min((16-span)/srcStride+1, maxShuffle/len(order))
	for row := range group {
		for i, from := range order {
			wide[row*len(order)+i] = from + byte(row*srcStride)
		}
	}
	return group * shuffle(dst, src, &wide, group*len(order), group*srcStride)
}

// shuffle runs as many steps of shuffleVector as stay within dst and src, and returns their number.
func shuffle(dst, src []byte, order *[maxShuffle]byte, dstStep, srcStep int) int {
	halves := (dstStep + 15) / 16
	if len(src) < 16 || len(dst) < 16*halves {
		return 0
	}
	steps := len(src) / 16
	if srcStep != 16 || steps*dstStep > len(dst) || dstStep != 16*halves {
		steps = min((len(src)-16)/srcStep, (len(dst)-16*halves)/dstStep) + 1
	}
	for i := 0; i < steps; {
		n := min(piece, steps-i)
		if dstStep == 16 && srcStep == 16 && n > 1 {
			n &^= 1
			shuffleVector(&dst[16*i], &src[16*i], &order[0], n/2, 0, 0, 0)
		} else {
			shuffleVector(&dst[i*dstStep], &src[i*srcStep], &order[0], n, dstStep, srcStep, halves)
		}
		i += n
	}
	return steps
}

// Permutes reports whether Permute takes rows of these sizes.
func Permutes(width, span int) bool { return width >= 16 && uint(span-16) <= maxShuffle-16 && vector() }

// Permute sets dst to the bytes of src that order picks, and reports whether they were all in range.
func Permute(dst, src, order []byte) bool {
	return permuteVector(&dst[:len(order)][0], &src[0], &order[0], len(order), len(src), 1) == 0
}

// Columns makes each row of dst from the cells at the given places in a row of
// src, which has srcStride bytes.
func Columns(dst, src []byte, columns []int, size, srcStride, rows int) {
	dstStride, done := len(columns)*size, 0
	narrow := vector() && rows >= 16 && srcStride <= 16
	// Each 32 bytes of a permuted row take a step for each 16 of the source.
	permutes := Permutes(dstStride, srcStride) && srcStride*size <= 256
	if dstStride <= maxShuffle && (narrow || permutes) {
		var order [maxShuffle]byte
		for i, column := range columns {
			for j := range size {
				order[i*size+j] = byte(column*size + j)
			}
		}
		if narrow {
			done = shuffleRows(dst[:rows*dstStride], src, order[:dstStride], srcStride, srcStride)
		}
		for !narrow && done < rows {
			n := min(rows-done, piece)
			permuteVector(&dst[done*dstStride:][:n*dstStride][0], &src[done*srcStride:][:n*srcStride][0], &order[0], dstStride, srcStride, n)
			done += n
		}
	}
	for block := max(8, 8192/max(srcStride, dstStride)); done < rows; done += block {
		for i, column := range columns {
			CopyRows(dst, done*dstStride+i*size, dstStride, src, done*srcStride+column*size, srcStride, size, min(block, rows-done))
		}
	}
}

// CopyBitRows is CopyRows for bits.
func CopyBitRows(dst []uint64, to, dstStride int, src []uint64, from, srcStride, width, rows int) {
	if width == 0 {
		return
	}
	if wider := max(dstStride, srcStride); rows >= 32 && wider <= 32 && (srcStride == 0 || srcStride == dstStride || srcStride >= width && fastDeposit()) {
		done := copyBitGroups(dst, to, dstStride, src, from, srcStride, width, rows)
		to, from, rows = to+done*dstStride, from+done*srcStride, rows-done
	}
	if dstStride == width && width > 64 && width <= 512 && rows > 1 {
		w := resume(dst, to)
		for range rows {
			w.copy(dst, src, from, width)
			from += srcStride
		}
		w.finish(dst)
		return
	}
	if width > 64 {
		for range rows {
			CopyBits(dst, to, src, from, width)
			to, from = to+dstStride, from+srcStride
		}
		return
	}
	mask := Low(width)
	if dstStride == width && rows > 4 {
		w := resume(dst, to)
		for range rows {
			w.put(dst, Load(src, from, width)&mask, width)
			from += srcStride
		}
		w.finish(dst)
		return
	}
	for range rows {
		merge(dst, to, Load(src, from, width), mask)
		to, from = to+dstStride, from+srcStride
	}
}

// copyBitGroups moves as many rows at a time as fit in a word, and returns how many it did.
func copyBitGroups(dst []uint64, to, dstStride int, src []uint64, from, srcStride, width, rows int) int {
	group := 64 / max(dstStride, srcStride)
	var dstMask, srcMask uint64
	for range group {
		dstMask, srcMask = dstMask<<dstStride|Low(width), srcMask<<srcStride|Low(width)
	}
	if srcStride == 0 {
		word := (Load(src, from, width) & srcMask) * (dstMask / srcMask)
		for range rows / group {
			merge(dst, to, word, dstMask)
			to += group * dstStride
		}
		return rows - rows%group
	}
	var buffer [64]uint64
	span := (group-1)*srcStride + width
	for left := rows / group; left > 0; left -= len(buffer) {
		words := buffer[:min(left, len(buffer))]
		for i := range words {
			words[i] = Load(src, from, span)
			from += group * srcStride
		}
		if dstMask != srcMask {
			respaceBMI2(&words[0], len(words), srcMask, dstMask)
		}
		for _, word := range words {
			merge(dst, to, word, dstMask)
			to += group * dstStride
		}
	}
	return rows - rows%group
}
