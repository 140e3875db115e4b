package move

import (
	"bytes"
	"math/bits"
	"sync"
)

// transposeGrain is the number of bytes that repays a worker.
const transposeGrain = 1 << 21

// Matrix is where the rows of a transposition are, in bytes or in bits. Element
// j of source row i becomes element i of result row j.
type Matrix struct {
	To, DstStride, From, SrcStride, Rows, Columns int
}

// part returns the rows from r0 to r1 and the columns from c0 to c1.
func (m *Matrix) part(r0, r1, c0, c1, size int) Matrix {
	return Matrix{
		m.To + c0*m.DstStride + r0*size, m.DstStride,
		m.From + r0*m.SrcStride + c0*size, m.SrcStride,
		r1 - r0, c1 - c0,
	}
}

// Transpose transposes cells of size bytes.
func Transpose(dst, src []byte, m Matrix, size int) {
	if total := m.Rows * m.Columns * size; total <= 1<<14 && vector() && IsUnit(size) && min(m.Rows, m.Columns)*size >= 16 && min(m.Rows, m.Columns) > maxWoven {
		if m.Rows*size >= 32 {
			transposeTiles(dst, src, &m, size)
		} else {
			transposeHalves(dst, src, &m, size)
		}
	} else if total < 2*transposeGrain {
		transposeBlocks(dst, src, m, size)
	} else {
		transposeShared(dst, src, m, size)
	}
}

func transposeShared(dst, src []byte, m Matrix, size int) {
	if m.Rows > m.Columns {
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
	if min(m.Rows, m.Columns) <= maxWoven && weave(dst, src, &m, size) {
		return
	}
	way, rows, columns := byLines, 64, 64
	switch tall, broad := m.Rows*size >= 32, m.Columns*size >= 16; {
	case min(m.Rows, m.Columns) < 4 && !(tall && broad):
		rows, columns = 1024, 1024
	case !IsUnit(size) || m.Rows*m.Columns < 64:
	case !vector():
		if m.Rows >= 4*wordRows && m.Columns*size >= 8 {
			way, rows = byWords, 128
		}
	case tall && broad && size > 2 && len(src) > 2<<20 && m.SrcStride%2048 != 0:
		way, rows = byTiles, 512
	case tall && broad:
		way, rows, columns = byTiles, max(32, 128/size, 16384/(m.Columns*size)&^31), 128*min(size, 4)
	case broad && m.Rows*size >= 16:
		way, columns = byHalves, piece
	case broad && size == 1 && m.Rows >= 6 && m.DstStride == m.Rows:
		way, columns = byShort, padded
	case tall:
		way, rows = byNarrow, 2*padded/size
	default:
		columns = 512
	}
	for r := 0; r < m.Rows; r += rows {
		for c := 0; c < m.Columns; c += columns {
			switch p := m.part(r, min(r+rows, m.Rows), c, min(c+columns, m.Columns), size); way {
			case byWords:
				transposeWords(dst, src, &p, size)
			case byTiles:
				transposeTiles(dst, src, &p, size)
			case byHalves:
				transposeHalves(dst, src, &p, size)
			case byShort:
				transposeShort(dst, src, &p)
			case byNarrow:
				transposeNarrow(dst, src, &p, size)
			default:
				transposeLines(dst, src, &p, size)
			}
		}
	}
}

// The ways to transpose a block.
const (
	byLines = iota
	byWords
	byTiles
	byHalves
	byShort
	byNarrow
)

// maxWoven is the longest short side that weave takes.
const maxWoven = 5

// weaveOrders has the shuffles for each direction, size and short side.
var weaveOrders [2][4][maxWoven - 1]struct {
	sync.Once
	orders []byte
}

// weave transposes a matrix if it has a very short side that is contiguous in the source or the result.
func weave(dst, src []byte, m *Matrix, size int) bool {
	k, long, apart := m.Rows, m.Columns, 0
	if m.Columns < m.Rows {
		k, long, apart = m.Columns, m.Rows, 1
	}
	if !vector() || !IsUnit(size) || k < 2 || k > maxWoven || long*size < 64 || [...]int{m.DstStride, m.SrcStride}[apart] != k*size {
		return false
	}
	w := &weaveOrders[apart][bits.TrailingZeros(uint(size))][k-2]
	w.Do(func() {
		w.orders = bytes.Repeat([]byte{0x80}, 32*k*k)
		for woven := range 16 * k {
			to, from := woven, woven/size%k*16+woven/size/k*size+woven%size
			if apart == 1 {
				to, from = from, to
			}
			at := 32*(to/16*k+from/16) + to%16
			w.orders[at], w.orders[at+16] = byte(from%16), byte(from%16)
		}
	})
	// The last step is moved back to end at the edge.
	for start, steps := 0, long*size>>5; ; start, steps = long*size-32, 1 {
		if apart == 1 {
			weaveVector(&dst[m.To+start], &src[m.From+start*k], &w.orders[0], steps, m.DstStride, 16, 16, 16*k, k)
		} else {
			weaveVector(&dst[m.To+start*k], &src[m.From+start], &w.orders[0], steps, 16, 16*k, m.SrcStride, 16, k)
		}
		if start+32*steps == long*size {
			return true
		}
	}
}

// tile returns the rows and columns in a tile.
func tile(size int) (height, width int) {
	shift := bits.TrailingZeros(uint(size)) & 3
	return 32 >> shift, 16 >> shift
}

// transposeTiles covers a block with tiles. The last in each direction is moved
// back to end at the edge, which may take it into an earlier block.
func transposeTiles(dst, src []byte, m *Matrix, size int) {
	shift := bits.TrailingZeros(uint(size)) & 3
	height, width := tile(size)
	strips := func(r, tiles int) {
		to, from := m.To+r*size, m.From+r*m.SrcStride
		if m.Columns >= width {
			transposeVector(&dst[to], &src[from], m.DstStride, m.SrcStride, tiles, m.Columns<<shift>>4, size)
		}
		if c := m.Columns - width; m.Columns&(width-1) != 0 {
			transposeVector(&dst[to+c*m.DstStride], &src[from+c*size], m.DstStride, m.SrcStride, tiles, 1, size)
		}
	}
	if m.Rows >= height {
		strips(0, m.Rows<<shift>>5)
	}
	if m.Rows&(height-1) != 0 {
		strips(m.Rows-height, 1)
	}
}

// transposeHalves is transposeTiles for a block with from half a tile of rows to a whole one.
func transposeHalves(dst, src []byte, m *Matrix, size int) {
	height, width := tile(size)
	if m.Columns >= width {
		transposeHalvesVector(&dst[m.To], &src[m.From], m.DstStride, m.SrcStride, m.Rows-height>>1, m.Columns*size>>4, size)
	}
	if c := m.Columns - width; m.Columns&(width-1) != 0 {
		transposeHalvesVector(&dst[m.To+c*m.DstStride], &src[m.From+c*size], m.DstStride, m.SrcStride, m.Rows-height>>1, 1, size)
	}
}

// padded is the bytes in a row of the buffers that make a thin block as large as a tile.
const padded = 128

// buffers spares the thin transpositions from clearing memory.
var buffers = sync.Pool{New: func() any { return new(buffer) }}

type buffer struct{ in, out [32 * (padded + 1)]byte }

// transposeShort is for too few rows of bytes, and a contiguous result: the
// garbage at the end of each result row is overwritten by the next.
func transposeShort(dst, src []byte, m *Matrix) {
	b := buffers.Get().(*buffer)
	CopyRows(b.in[:], 0, padded, src, m.From, m.SrcStride, m.Columns, m.Rows)
	transposeVector(&b.out[0], &b.in[0], m.DstStride, padded, 1, (m.Columns+15)/16, 1)
	copy(dst[m.To:], b.out[:m.Columns*m.DstStride])
	buffers.Put(b)
}

// transposeNarrow is for too few columns: it reads on into the next row.
func transposeNarrow(dst, src []byte, m *Matrix, size int) {
	height, _ := tile(size)
	rows := m.Rows &^ (height - 1)
	for rows > 0 && m.From+(rows-1)*m.SrcStride+16 > len(src) {
		rows -= height
	}
	if rows > 0 {
		b := buffers.Get().(*buffer)
		transposeVector(&b.out[0], &src[m.From], 2*padded, m.SrcStride, rows/height, 1, size)
		CopyRows(dst, m.To, m.DstStride, b.out[:], 0, 2*padded, rows*size, m.Columns)
		buffers.Put(b)
	}
	rest := m.part(rows, m.Rows, 0, m.Columns, size)
	transposeLines(dst, src, &rest, size)
}

// transposeLines copies along the longer side.
func transposeLines(dst, src []byte, m *Matrix, size int) {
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
