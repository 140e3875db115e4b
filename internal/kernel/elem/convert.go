package elem

// Convert sets dst[i] to src[i] for each i in dst. The values must fit.
func Convert[D, S Number](dst []D, src []S) {
	if src = src[:len(dst)]; len(dst) < 4 {
		convertEach(dst, src)
		return
	}
	Apply(Copy, Of(dst), None, Of(src), len(dst))
}

// FromBits sets dst[i] to bit i of src, for each i in dst.
func FromBits[D Number](dst []D, src []uint64) {
	if n := len(dst); n > 0 {
		Apply(Copy, Of(dst), None, Bits(src[:(n+63)/64]), n)
	}
}

// ToBits sets bit i of dst to src[i], which must be 0 or 1, for each i in src.
func ToBits[S Number](dst []uint64, src []S) {
	if n := len(src); n > 0 {
		Apply(Ne, Bits(dst[:(n+63)/64]), Num(0), Of(src), n)
	}
}

// convert is the twin of Copy.
func convert(dst, x Data, n int) int {
	switch {
	case dst.Type == x.Type:
		size := (n<<x.Type.LogBits() + 7) >> 3
		copy(slice[byte](dst, size), slice[byte](x, size))
	case dst.Type == Bit && x.Type == Scalar:
		Apply(Copy, dst.As(I32), None, Num(-x.Num), (n+63)>>6*2)
	case dst.Type == Bit:
		Apply(Ne, dst, Num(0), x, n)
	case dst.Type == F64:
		convertTo(slice[float64](dst, n), x)
	case dst.Type.Size() == 4:
		convertTo(slice[int32](dst, n), x)
	case dst.Type == I16:
		convertTo(slice[int16](dst, n), x)
	case dst.Type == U16:
		convertTo(slice[uint16](dst, n), x)
	case dst.Type == I8:
		convertTo(slice[int8](dst, n), x)
	default:
		convertTo(slice[uint8](dst, n), x)
	}
	return n
}

func convertTo[D Number](dst []D, x Data) {
	switch n := len(dst); x.Type {
	case Bit:
		expand(dst, x)
	case I8:
		convertEach(dst, slice[int8](x, n))
	case I16:
		convertEach(dst, slice[int16](x, n))
	case I32, U32:
		convertEach(dst, slice[int32](x, n))
	case U8:
		convertEach(dst, slice[uint8](x, n))
	case U16:
		convertEach(dst, slice[uint16](x, n))
	case F64:
		convertEach(dst, slice[float64](x, n))
	default:
		for i := range dst {
			dst[i] = D(x.Num)
		}
	}
}

func convertEach[D, S Number](dst []D, src []S) {
	for i, v := range src[:len(dst)] {
		dst[i] = D(v)
	}
}

// expand turns bits into numbers, eight at a time if those are bytes.
func expand[D Number](dst []D, x Data) {
	src, i := slice[uint8](x, (len(dst)+7)/8), 0
	if typeOf[D]().Size() == 1 {
		for ; i+8 <= len(dst); i += 8 {
			picked := uint64(src[i/8]) * spread[1] & 0x8040201008040201
			*index[uint64](Of(dst), i/8) = (picked + 0x7f7f7f7f7f7f7f7f) >> 7 & spread[1]
		}
	}
	for ; i < len(dst); i++ {
		dst[i] = D(src[i>>3] >> (i & 7) & 1)
	}
}
