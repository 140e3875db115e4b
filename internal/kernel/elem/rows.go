package elem

import "math/bits"

// FoldRows folds rows of x into the width elements of acc, from the last row to
// the first, each as the left operand. Rows start stride elements apart, and
// are not Bit. Nothing may overflow acc's type.
func FoldRows(op Op, acc, x Data, width, stride, rows int) {
	var k Routine
	switch op {
	case Add:
		k = Lookup(RowsAdd, acc.Type, U64, x.Type)
	case Min:
		k = Lookup(RowsMin, acc.Type, U64, x.Type)
	case Max:
		k = Lookup(RowsMax, acc.Type, U64, x.Type)
	}
	if k == 0 {
		for row := rows - 1; row >= 0; row-- {
			Apply(op, acc, x.From(row*stride), acc, width)
		}
		return
	}
	// The kernel walks down a few columns at a time, so a band must stay in cache.
	band := 8
	if size := width * x.Type.Size(); size < 2048 {
		band = 8192 >> bits.Len(uint(size|31)) << 1
	}
	step, ahead := stride*x.Type.Size(), 0
	if rows > band {
		ahead = -band * step
	}
	for ; rows > 0; rows -= band {
		walk := [...]uint64{uint64(min(band, rows)), uint64(step), uint64(ahead)}
		for i := 0; i < width; i += maxCall {
			k.Call(acc.From(i), Of(walk[:]), x.From((rows-1)*stride+i), min(maxCall, width-i))
		}
	}
}

// The shape of the tile that a matrix product is made of.
const (
	TileRows    = 6
	TileColumns = 16
)

// AddProducts adds to each tile[i][j] the products of w[k][i] and x[k][j], for
// k from 0 to n, in order and rounding each.
func AddProducts(tile *[TileRows * TileColumns]float64, w, x []float64, n int) {
	w, x = w[:n*TileRows], x[:n*TileColumns]
	if k := Lookup(Tile, F64, F64, F64); k != 0 {
		k.Call(Of(tile[:]), Of(w), Of(x), n)
		return
	}
	for i := 0; i < TileRows; i += 2 {
		for j := 0; j < TileColumns; j += 4 {
			addEightProducts((*[4]float64)(tile[i*TileColumns+j:]), (*[4]float64)(tile[(i+1)*TileColumns+j:]), Of(w[i:]), Of(x[j:]), n)
		}
	}
}

// addEightProducts is AddProducts for two rows of four, which stay in registers.
func addEightProducts(upper, lower *[4]float64, w, x Data, n int) {
	u0, u1, u2, u3, l0, l1, l2, l3 := upper[0], upper[1], upper[2], upper[3], lower[0], lower[1], lower[2], lower[3]
	for k := range n {
		a, b := rowAt[[2]float64](w, k*8*TileRows), rowAt[[4]float64](x, k*8*TileColumns)
		u0, u1, u2, u3 = u0+float64(a[0]*b[0]), u1+float64(a[0]*b[1]), u2+float64(a[0]*b[2]), u3+float64(a[0]*b[3])
		l0, l1, l2, l3 = l0+float64(a[1]*b[0]), l1+float64(a[1]*b[1]), l2+float64(a[1]*b[2]), l3+float64(a[1]*b[3])
	}
	upper[0], upper[1], upper[2], upper[3], lower[0], lower[1], lower[2], lower[3] = u0, u1, u2, u3, l0, l1, l2, l3
}

// FoldEach sets each of n elements of dst to the fold of a row of x, from right
// to left. dst has type F64, or else I32 for Add, Min or Max of integers whose
// results fit. x is not Bit.
func FoldEach(op Op, dst, x Data, n, width int) {
	if width >= 24 && dst.Type == I32 && foldEachByKernel(op, slice[int32](dst, n), x, width) {
		return
	}
	switch {
	case dst.Type == F64 && x.Type == F64:
		foldEach(op, slice[float64](dst, n), slice[float64](x, n*width), width)
	case dst.Type == F64 && x.Type == I32:
		foldEach(op, slice[float64](dst, n), slice[int32](x, n*width), width)
	case dst.Type == F64:
		for i := range n {
			*index[float64](dst, i) = FoldRight(op, x.Get(i*width+width-1), x.From(i*width), width-1)
		}
	case x.Type == I8:
		foldEach(op, slice[int32](dst, n), slice[int8](x, n*width), width)
	case x.Type == I16:
		foldEach(op, slice[int32](dst, n), slice[int16](x, n*width), width)
	default:
		foldEach(op, slice[int32](dst, n), slice[int32](x, n*width), width)
	}
}

// foldEachByKernel is FoldEach for integers, and reports whether there is a kernel.
func foldEachByKernel(op Op, dst []int32, x Data, width int) bool {
	total, slot, as := totalFor(op, x.Type)
	k := Lookup(total, U64, Scalar, x.Type)
	if k == 0 || width > maxCall {
		return false
	}
	var t totals
	extend := 32 - 8*uint(as.Size())
	for i := range dst {
		k.Call(Of(t[:]), None, x.From(i*width), width)
		dst[i] = int32(t[slot]) << (extend & 31) >> (extend & 31)
	}
	return true
}

func foldEach[D int32 | float64, S Number](op Op, dst []D, rows []S, width int) {
	switch {
	case op == Add && width == 2:
		all := rowsOf[[2]S](rows, len(dst))
		for i := range all {
			row := &all[i]
			dst[i] = D(row[0]) + D(row[1])
		}
	case op == Add && width == 3:
		all := rowsOf[[3]S](rows, len(dst))
		for i := range all {
			row := &all[i]
			dst[i] = D(row[0]) + (D(row[1]) + D(row[2]))
		}
	case op == Add && width == 4:
		all := rowsOf[[4]S](rows, len(dst))
		for i := range all {
			row := &all[i]
			dst[i] = D(row[0]) + (D(row[1]) + (D(row[2]) + D(row[3])))
		}
	default:
		for i := range dst {
			dst[i] = foldRow[D](op, rows[i*width:][:width])
		}
	}
}

func foldRow[D int32 | float64, S Number](op Op, row []S) D {
	j := len(row) - 1
	r := D(row[j])
	switch {
	case op == Add:
		for j--; j >= 0; j-- {
			r += D(row[j])
		}
	case typeOf[D]() == F64:
		return D(foldRight(op, float64(r), row[:j]))
	case op == Min:
		for _, v := range row {
			r = min(r, D(v))
		}
	default:
		for _, v := range row {
			r = max(r, D(v))
		}
	}
	return r
}

// bitsAt returns the bits of x from an index on. Those past x's end are garbage.
func bitsAt(x []uint64, at uint) uint64 {
	return x[at/64]>>(at%64) | x[min(at/64+1, uint(len(x)-1))]<<1<<(^at%64)
}

// maxLoaded is the most bits that one load is sure to have, from any bit of its first byte.
const maxLoaded = 57

// loadable returns how many of n rows, from the start of x, can each be read by loadAt.
func loadable(x []uint64, n, width int) int {
	if width > maxLoaded {
		return 0
	}
	for n > 0 && (n-1)*width>>3+8 > 8*len(x) {
		n--
	}
	return n
}

// loadAt is bitsAt for a row that is loadable.
func loadAt(x Data, at uint) uint64 { return *rowAt[uint64](x, int(at>>3)) >> (at & 7) }

func countLoaded[T int8 | int16 | int32](dst []T, x Data, width uint, mask uint64) {
	at := uint(0)
	for i := range dst {
		dst[i], at = T(bits.OnesCount64(loadAt(x, at)&mask)), at+width
	}
}

// findLoaded appends to word a bit for each row from the bit at down to the bit first, which says whether it differs from flip.
//
//go:noinline
func findLoaded(word uint64, x Data, at, first, width int, flip, mask uint64) uint64 {
	for ; at >= first; at -= width {
		word += word + -((loadAt(x, uint(at))^flip)&mask)>>63
	}
	return word
}

// CountEach sets each element of dst to the number of ones in a row of x.
func CountEach[T int8 | int16 | int32](dst []T, x []uint64, width int) {
	if width <= 64 {
		mask := ^uint64(0) >> (-width & 63)
		quick := loadable(x, len(dst), width)
		countLoaded(dst[:quick], Bits(x), uint(width), mask)
		for i := quick; i < len(dst); i++ {
			dst[i] = T(bits.OnesCount64(bitsAt(x, uint(i*width)) & mask))
		}
		return
	}
	before, word := 0, 0 // the ones in the words before this one
	last := 0
	for i := range dst {
		end := (i+1)*width - 1
		for ; word < end>>6; word++ {
			before += bits.OnesCount64(x[word])
		}
		total := before + bits.OnesCount64(x[word]<<(^end&63))
		dst[i], last = T(total-last), total
	}
}

// FindInRows sets each of n bits of dst to whether a row of x^flip has a one, with flip undone.
func FindInRows(dst, x []uint64, n, width int, flip uint64) {
	last, mask := uint(width-1)&^63, ^uint64(0)>>(-width&63) // the last word of a row
	quick := loadable(x, n, width)
	for i := range dst {
		var word uint64
		row := min(n, 64*i+64) - 1
		for ; row >= max(quick, 64*i); row-- {
			at := uint(row * width)
			found := (bitsAt(x, at+last) ^ flip) & mask
			for k := uint(0); k < last && found == 0; k += 64 {
				found = bitsAt(x, at+k) ^ flip
			}
			word += word + bit(found != 0)
		}
		word = findLoaded(word, Bits(x), row*width, 64*i*width, width, flip, mask)
		dst[i] = word ^ flip
	}
}

// FoldBitRows is FoldRows for width booleans of acc, and rows that follow each other from bit from of x.
func FoldBitRows(op Op, acc, x []uint64, from, width, rows int) {
	t := &truth[op]
	one, left, right, both := uint64(t.one), uint64(t.w), uint64(t.x), uint64(t.both)
	for i, word := range acc {
		for at := from + (rows-1)*width + 64*i; at >= from+64*i; at -= width {
			w := bitsAt(x, uint(at))
			word = one ^ w&left ^ word&(right^w&both) // as OnWords, with less that waits for the word before
		}
		acc[i] = word
	}
}

// CountEachShort is CountEach for rows of at most 8 bits. It gives each of eight rows a byte of one word.
func CountEachShort(dst []int8, x []uint64, width int) {
	w := uint(width) & 15
	four, two, one := uint64(1)<<(4*w)-1, (uint64(1)<<(2*w)-1)*spread[4], (uint64(1)<<w-1)*spread[2]
	i := 0
	for ; i+8 <= len(dst) && i/8*width+8 <= 8*len(x); i += 8 {
		v := *index[uint64](Bits(x).As(U8).From(i/8*width), 0)
		v = v&four | v>>(4*w&63)&four<<32
		v = v&two | v>>(2*w)&two<<16
		v = v&one | v>>w&one<<8
		v -= v >> 1 & 0x5555555555555555
		v = v&0x3333333333333333 + v>>2&0x3333333333333333
		*index[uint64](Of(dst), i/8) = (v + v>>4) & 0x0f0f0f0f0f0f0f0f
	}
	for ; i < len(dst); i++ {
		at := uint(i * width)
		v := x[at/64] >> (at % 64)
		if at%64+w > 64 {
			v |= x[at/64+1] << (64 - at%64)
		}
		dst[i] = int8(bits.OnesCount8(uint8(v & (1<<w - 1))))
	}
}
