package move

// transposeGrain is the number of bytes that repays a worker.
const transposeGrain = 1 << 19

// Matrix is where the rows of a transposition are, in bytes or in bits. Element
// j of source row i becomes element i of result row j.
type Matrix struct {
	To, DstStride, From, SrcStride, Rows, Columns int
}

// part returns the rows from r0 to r1 and the columns from c0 to c1.
func (m Matrix) part(r0, r1, c0, c1, size int) Matrix {
	return Matrix{
		m.To + c0*m.DstStride + r0*size, m.DstStride,
		m.From + r0*m.SrcStride + c0*size, m.SrcStride,
		r1 - r0, c1 - c0,
	}
}

// Transpose transposes cells of size bytes.
func Transpose(dst, src []byte, m Matrix, size int) {
	if m.Rows*m.Columns*size < 2*transposeGrain {
		transposeBlocks(dst, src, m, size)
	} else if m.Rows > m.Columns {
		share(m.Rows, max(256, transposeGrain/(m.Columns*size)), 64, func(from, to int) {
			transposeBlocks(dst, src, m.part(from, to, 0, m.Columns, size), size)
		})
	} else {
		share(m.Columns, max(256, transposeGrain/(m.Rows*size)), 64, func(from, to int) {
			transposeBlocks(dst, src, m.part(0, m.Rows, from, to, size), size)
		})
	}
}

// transposeBlocks works in blocks whose source rows stay in the first-level cache.
func transposeBlocks(dst, src []byte, m Matrix, size int) {
	if m.Rows == 2 && m.DstStride == 2*size {
		n := m.Columns * size
		Zip(dst[m.To:], src[m.From:][:n], src[m.From+m.SrcStride:][:n], size)
		return
	}
	rows, columns := max(128, 8192/(m.Columns*size)), max(128, 8192/(m.Rows*size))
	for r := 0; r < m.Rows; r += rows {
		for c := 0; c < m.Columns; c += columns {
			block := m.part(r, min(r+rows, m.Rows), c, min(c+columns, m.Columns), size)
			if vector() && IsUnit(size) && m.Rows*size >= 32 && m.Columns*size >= 16 {
				transposeTiles(dst, src, block, size)
			} else {
				transposeLines(dst, src, block, size)
			}
		}
	}
}

// transposeTiles covers a block with tiles. The last in each direction is moved
// back to end at the edge, which may take it into an earlier block.
func transposeTiles(dst, src []byte, m Matrix, size int) {
	height, width := 32/size, 16/size
	tiles := m.Rows / height
	strip := func(r, c, n int) {
		p := m.part(r, r, c, c, size)
		transposeAVX2(&dst[p.To], &src[p.From], m.DstStride, m.SrcStride, n, size)
	}
	for c := 0; c < m.Columns; c += width {
		c := min(c, m.Columns-width)
		if tiles > 0 {
			strip(0, c, tiles)
		}
		if tiles*height < m.Rows {
			strip(m.Rows-height, c, 1)
		}
	}
}

// transposeLines copies along the longer side.
func transposeLines(dst, src []byte, m Matrix, size int) {
	if m.Rows >= m.Columns {
		for c := range m.Columns {
			CopyRows(dst, m.To+c*m.DstStride, size, src, m.From+c*size, m.SrcStride, size, m.Rows)
		}
		return
	}
	for r := range m.Rows {
		CopyRows(dst, m.To+r*size, m.DstStride, src, m.From+r*m.SrcStride, size, size, m.Columns)
	}
}

// TransposeBits is Transpose for bits.
func TransposeBits(dst, src []uint64, m Matrix) {
	switch {
	case m.Columns <= 12 && m.Columns <= m.Rows:
		for c := range m.Columns {
			CopyBitRows(dst, m.To+c*m.DstStride, 1, src, m.From+c, m.SrcStride, 1, m.Rows)
		}
		return
	case m.Rows <= 12:
		for r := range m.Rows {
			CopyBitRows(dst, m.To+r, m.DstStride, src, m.From+r*m.SrcStride, 1, 1, m.Columns)
		}
		return
	}
	var square [64]uint64
	for r := 0; r < m.Rows; r += 64 {
		for c := 0; c < m.Columns; c += 64 {
			p := m.part(r, min(r+64, m.Rows), c, min(c+64, m.Columns), 1)
			from, to, mask := p.From, p.To, Low(p.Rows)
			for i := range square[:p.Rows] {
				square[i] = Load(src, from, p.Columns)
				from += m.SrcStride
			}
			transposeSquare(&square)
			for _, word := range square[:p.Columns] {
				merge(dst, to, word, mask)
				to += m.DstStride
			}
		}
	}
}

// transposeSquare swaps the off-diagonal blocks at each scale.
func transposeSquare(square *[64]uint64) {
	if vector() {
		transposeSquareAVX2(square)
		return
	}
	for by, mask := 32, Low(32); by > 0; by, mask = by/2, mask^mask<<(by/2) {
		for i := 0; i < 64; i = (i + by + 1) &^ by {
			a, b := &square[i], &square[(i+by)&63]
			t := (*a>>(by&63) ^ *b) & mask
			*a, *b = *a^t<<(by&63), *b^t
		}
	}
}
