// The twins of comparisons.
//
//	1 or 2 bytes, with a scalar   a sum carries into each lane's top bit
//	1 or 2 bytes                  a difference borrows from it
//	wider                         eight comparisons make a byte

package elem

// compareAs reduces each comparison to Ne or Ge, or to Lt for doubles, which may be unordered.
func compareAs(t Type, op Op, dst []uint64, w, x Data, n int) {
	if op == Gt || op == Le {
		op, w, x = op.Mirror(), x, w
	}
	opposite := op == Eq || op == Lt && t != F64
	if op == Eq {
		op = Ne
	} else if opposite {
		op = Ge
	}
	switch t {
	case I8:
		compare[int8](op, dst, w, x, n)
	case I16:
		compare[int16](op, dst, w, x, n)
	case I32, U32:
		compare[int32](op, dst, w, x, n)
	case U8:
		compare[uint8](op, dst, w, x, n)
	case U16:
		compare[uint16](op, dst, w, x, n)
	default:
		compare[float64](op, dst, w, x, n)
	}
	if opposite {
		logic(Ne, dst, Num(1), Bits(dst))
	}
}

func compare[T Number](op Op, dst []uint64, left, right Data, n int) {
	var ws, xs [8]T
	w, x := operandOf(left, T(left.Num), &ws), operandOf(right, T(right.Num), &xs)
	k := n / 64
	switch {
	case k == 0:
	case op == Odd:
		odd(walk[uint8](dst), walk[uint64](right.Words(1)), 8*k, sizeOf[T]())
	case sizeOf[T]() >= 4:
		compareEights(op, walk[uint8](dst), w, x, 8*k)
	case left.Type == Scalar || right.Type == Scalar:
		compareWithScalar(op, typeOf[T](), dst[:k], left, right)
	default:
		compareLanes(op, typeOf[T](), dst[:k], left, right)
	}
	for ; k < len(dst); k++ {
		var word uint64
		first, i := k*64, min(n, k*64+64)-1
		switch op {
		case Ne:
			for ; i >= first; i-- {
				word = word*2 + bit(w.at(i) != x.at(i))
			}
		case Lt:
			for ; i >= first; i-- {
				word = word*2 + bit(w.at(i) < x.at(i))
			}
		case Ge:
			for ; i >= first; i-- {
				word = word*2 + bit(w.at(i) >= x.at(i))
			}
		case Odd:
			for ; i >= first; i-- {
				word = word*2 + uint64(int32(x.at(i))&1)
			}
		}
		dst[k] = word
	}
}

func nibble(a, b, c, d bool) uint8 { return uint8(bit(a) + 2*bit(b) + 4*(bit(c)+2*bit(d))) }

// compareEights sets n bytes of dst.
func compareEights[T Number](op Op, dst operand[uint8], w, x operand[T], n int) {
	switch op {
	case Ne:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(1), w.skip(8), x.skip(8) {
			d, a, b := dst.one(), w.eight(), x.eight()
			*d = nibble(a[0] != b[0], a[1] != b[1], a[2] != b[2], a[3] != b[3])
			*d |= nibble(a[4] != b[4], a[5] != b[5], a[6] != b[6], a[7] != b[7]) << 4
		}
	case Lt:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(1), w.skip(8), x.skip(8) {
			d, a, b := dst.one(), w.eight(), x.eight()
			*d = nibble(a[0] < b[0], a[1] < b[1], a[2] < b[2], a[3] < b[3])
			*d |= nibble(a[4] < b[4], a[5] < b[5], a[6] < b[6], a[7] < b[7]) << 4
		}
	default:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(1), w.skip(8), x.skip(8) {
			d, a, b := dst.one(), w.eight(), x.eight()
			*d = nibble(a[0] >= b[0], a[1] >= b[1], a[2] >= b[2], a[3] >= b[3])
			*d |= nibble(a[4] >= b[4], a[5] >= b[5], a[6] >= b[6], a[7] >= b[7]) << 4
		}
	}
}

// topsOfBytes brings the top bits of a word's bytes together, by a product. The other bits are zero.
func topsOfBytes(word uint64) uint8 { return uint8(word * 0x0002040810204081 >> 56) }

// topsOfPairs is topsOfBytes for two words with lanes of two bytes.
func topsOfPairs(first, second uint64) uint8 {
	return uint8((first>>4 | second) * 0x0000200040008001 >> 56)
}

// odd sets n bytes of dst to the low bits of integers of a size.
func odd(dst operand[uint8], x operand[uint64], n, size int) {
	for i, top := 0, tops(size); i < n; i, dst, x = i+1, dst.skip(1), x.skip(size) {
		switch size {
		case 1:
			*dst.one() = topsOfBytes(x.at(0) << 7 & top)
		case 2:
			*dst.one() = topsOfPairs(x.at(0)<<15&top, x.at(1)<<15&top)
		default:
			b, ones := x.four(), top>>31
			both := b[0]&ones | b[1]&ones<<2 | b[2]&ones<<4 | b[3]&ones<<6
			*dst.one() = uint8(both | both>>31)
		}
	}
}

// unequal tests a≠b.
func unequal(a, b, top uint64) uint64 { return ((a^b)&^top + ^top | (a ^ b)) & top }

// compareLanes does Ne or Ge on two arrays.
func compareLanes(op Op, t Type, result []uint64, left, right Data) {
	size := t.Size()
	dst, w, x := walk[uint8](result), walk[uint64](left.Words(1)), walk[uint64](right.Words(1))
	n, top := 8*len(result), tops(size)
	switch sign := top & -bit(t < U8); {
	case size == 1 && op == Ne:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(1), w.skip(1), x.skip(1) {
			*dst.one() = topsOfBytes(unequal(w.at(0), x.at(0), top))
		}
	case size == 1:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(1), w.skip(1), x.skip(1) {
			*dst.one() = topsOfBytes(atLeast(w.at(0), x.at(0), top, sign) & top)
		}
	case op == Ne:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(1), w.skip(2), x.skip(2) {
			*dst.one() = topsOfPairs(unequal(w.at(0), x.at(0), top), unequal(w.at(1), x.at(1), top))
		}
	default:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(1), w.skip(2), x.skip(2) {
			*dst.one() = topsOfPairs(atLeast(w.at(0), x.at(0), top, sign)&top, atLeast(w.at(1), x.at(1), top, sign)&top)
		}
	}
}

// compareWithScalar does Ne or Ge. Once some bits of a lane are flipped, each is
// the question whether it is among the k greatest unsigned values, or the opposite.
func compareWithScalar(op Op, t Type, result []uint64, left, right Data) {
	size := t.Size()
	all := uint64(1)<<(8*size) - 1
	half := all/2 + 1
	array, s, flip := left, uint64(int64(right.Num)), half&-bit(t < U8)
	if left.Type == Scalar {
		array, s, flip = right, uint64(int64(left.Num)), ^flip
	}
	if op == Ne {
		flip = ^s
	}
	k, opposite := ^(s^flip)&all+1, op == Ne
	if k > half {
		k, flip, opposite = all+1-k, ^flip, true
	}
	if amongGreatest(result, array, size, flip&all*spread[size], k*spread[size]); opposite {
		logic(Ne, result, Num(1), Bits(result))
	}
}

func amongGreatest(result []uint64, array Data, size int, flip, k uint64) {
	dst, x, n, top := walk[uint8](result), walk[uint64](array.Words(1)), 2*len(result), tops(size)
	low := ^top
	test := func(word uint64) uint64 { word ^= flip; return (word&low + k) & word & top }
	if size == 1 {
		for i := 0; i < n; i, dst, x = i+1, dst.skip(4), x.skip(4) {
			d, b := dst.four(), x.four()
			d[0] = topsOfBytes(test(b[0]))
			d[1] = topsOfBytes(test(b[1]))
			d[2] = topsOfBytes(test(b[2]))
			d[3] = topsOfBytes(test(b[3]))
		}
		return
	}
	for i := 0; i < n; i, dst, x = i+1, dst.skip(4), x.skip(8) {
		d, b := dst.four(), x.eight()
		d[0] = topsOfPairs(test(b[0]), test(b[1]))
		d[1] = topsOfPairs(test(b[2]), test(b[3]))
		d[2] = topsOfPairs(test(b[4]), test(b[5]))
		d[3] = topsOfPairs(test(b[6]), test(b[7]))
	}
}
