// The portable form of transposition, for cells of 1, 2, 4 or 8 bytes. A tile is a word from each of four rows.

package move

// wordRows is the height of a tile.
const wordRows = 4

// transposeWords is transposeTiles.
func transposeWords(dst, src []byte, m *Matrix, size int) {
	_, _ = dst[m.To+(m.Columns-1)*m.DstStride+m.Rows*size-1], src[m.From+(m.Rows-1)*m.SrcStride+m.Columns*size-1]
	width := 8 / size
	strips := func(r, tiles int) {
		for c := 0; c < m.Columns; c += width {
			p := m.part(r, 0, min(c, m.Columns-width), 0, size)
			transposeStrip(dst[p.To:], src[p.From:], m.DstStride, m.SrcStride, tiles, size)
		}
	}
	if strips(0, m.Rows/wordRows); m.Rows%wordRows != 0 {
		strips(m.Rows-wordRows, 1)
	}
}

// exchange swaps the upper half of each pair of lanes in a with the lower half in b. lower marks those.
func exchange(a, b, lower uint64, by uint) (uint64, uint64) {
	differ := (a>>by ^ b) & lower
	return a ^ differ<<by, b ^ differ
}

// transposeStrip transposes n tiles, one below another.
func transposeStrip(dst, src []byte, dstStride, srcStride, n, size int) {
	const bytes, pairs, halves = 0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff
	for to, from := 0, 0; n > 0; n, to, from = n-1, to+wordRows*size, from+wordRows*srcStride {
		a, b := *cell[uint64](src, from), *cell[uint64](src, from+srcStride)
		c, d := *cell[uint64](src, from+2*srcStride), *cell[uint64](src, from+3*srcStride)
		switch size {
		case 1:
			a, b = exchange(a, b, bytes, 8)
			c, d = exchange(c, d, bytes, 8)
			a, c = exchange(a, c, pairs, 16)
			b, d = exchange(b, d, pairs, 16)
			*cell[uint32](dst, to), *cell[uint32](dst, to+4*dstStride) = uint32(a), uint32(a>>32)
			*cell[uint32](dst, to+dstStride), *cell[uint32](dst, to+5*dstStride) = uint32(b), uint32(b>>32)
			*cell[uint32](dst, to+2*dstStride), *cell[uint32](dst, to+6*dstStride) = uint32(c), uint32(c>>32)
			*cell[uint32](dst, to+3*dstStride), *cell[uint32](dst, to+7*dstStride) = uint32(d), uint32(d>>32)
		case 2:
			a, b = exchange(a, b, pairs, 16)
			c, d = exchange(c, d, pairs, 16)
			*cell[uint64](dst, to), *cell[uint64](dst, to+2*dstStride) = exchange(a, c, halves, 32)
			*cell[uint64](dst, to+dstStride), *cell[uint64](dst, to+3*dstStride) = exchange(b, d, halves, 32)
		case 4:
			first, second := cell[[2]uint64](dst, to), cell[[2]uint64](dst, to+dstStride)
			first[0], second[0] = exchange(a, b, halves, 32)
			first[1], second[1] = exchange(c, d, halves, 32)
		default:
			row := cell[[wordRows]uint64](dst, to)
			row[0], row[1], row[2], row[3] = a, b, c, d
		}
	}
}
