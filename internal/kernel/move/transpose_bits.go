package move

import "math/bits"

// TransposeBits is Transpose for bits.
func TransposeBits(dst, src []uint64, m Matrix) {
	switch {
	case m.Columns <= 5 && m.Columns <= m.Rows:
		for c := range m.Columns {
			CopyBitRows(dst, m.To+c*m.DstStride, 1, src, m.From+c, m.SrcStride, 1, m.Rows)
		}
		return
	case m.Rows <= 5:
		for r := range m.Rows {
			CopyBitRows(dst, m.To+r, m.DstStride, src, m.From+r*m.SrcStride, 1, 1, m.Columns)
		}
		return
	}
	_, _ = src[(m.From+(m.Rows-1)*m.SrcStride+m.Columns-1)>>6], dst[(m.To+(m.Columns-1)*m.DstStride+m.Rows-1)>>6]
	// Rows that do not start at whole bytes go 56 bits at a time, which one load or store can move.
	height, width := 64-8*min(1, (m.To|m.DstStride)&7), 64
	if (m.From|m.SrcStride)&7 != 0 && m.Columns > 64 {
		width = 56
	}
	var square [64]uint64
	for r, last := 0, false; !last; r += height {
		if last = r >= m.Rows-64; last {
			r = max(0, m.Rows-64)
		}
		for c := 0; c < m.Columns; c += width {
			rows, columns := min(64, m.Rows), min(width, m.Columns-c)
			loadRows(square[:rows], as[byte](src), m.From+r*m.SrcStride+c, m.SrcStride, columns)
			transposeSquare(&square)
			if to := m.To + c*m.DstStride + r; last || height == 64 {
				storeRows(dst, square[:columns], to, m.DstStride, rows)
			} else {
				storeStarts(as[byte](dst), square[:columns], to, m.DstStride)
			}
		}
	}
}

// storeStarts is storeRows for whole words, except that it stops at the end of the eighth byte.
func storeStarts(dst []byte, words []uint64, to, stride int) {
	for phase := range min(8, len(words)) {
		at, scale := to>>3, uint64(1)<<(to&7)
		for i := phase; i < len(words); i, at = i+8, at+stride {
			*cell[uint64](dst, at) = uint64(*cell[uint8](dst, at))&(scale-1) | words[i]*scale
		}
		to += stride
	}
}

// loadRows is Load for each of words, a stride apart. They are all within src.
func loadRows(words []uint64, src []byte, from, stride, n int) {
	switch spare := (from+(len(words)-1)*stride)>>3+8 <= len(src); {
	case spare && (from|stride)&7 == 0:
		from, stride = from>>3, stride>>3
		for i := range words {
			words[i], from = *cell[uint64](src, from), from+stride
		}
	case spare && n <= 56:
		for i := range words {
			words[i], from = *cell[uint64](src, from>>3)>>(from&7), from+stride
		}
	default:
		for i := range words {
			words[i] = *cell[uint64](src, from>>6<<3)>>(from&63) | *cell[uint64](src, (from+n-1)>>6<<3)<<1<<(^from&63)
			from += stride
		}
	}
}

// storeRows is Store for each of words, a stride apart. They are all within dst.
func storeRows(dst, words []uint64, to, stride, n int) {
	switch bytes, mask := as[byte](dst), Low(n); {
	case n == 64 && (to|stride)&7 == 0:
		to, stride = to>>3, stride>>3
		for _, word := range words {
			*cell[uint64](bytes, to), to = word, to+stride
		}
	case n == 64:
		for _, word := range words {
			first, last := cell[uint64](bytes, to>>6<<3), cell[uint64](bytes, (to+63)>>6<<3)
			turned, low := bits.RotateLeft64(word, to), uint64(1)<<(to&63)-1
			*last = *last&^low | turned&low
			*first = *first&low | turned&^low
			to += stride
		}
	case n == stride:
		w := resume(dst, to)
		for ; n <= 16 && len(words) >= 4; words = words[4:] {
			k := n & 63
			w.put(dst, ((words[3]&mask<<k|words[2]&mask)<<k|words[1]&mask)<<k|words[0]&mask, 4*n)
		}
		for _, word := range words {
			w.put(dst, word&mask, n)
		}
		w.finish(dst)
	default:
		for _, word := range words {
			merge(dst, to, word, mask)
			to += stride
		}
	}
}

// transposeSquare swaps the off-diagonal blocks at each scale.
func transposeSquare(square *[64]uint64) {
	if vector() {
		transposeSquareVector(square)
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
