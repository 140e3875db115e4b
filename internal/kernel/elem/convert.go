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
		convertAll(dst, slice[int8](x, n))
	case I16:
		convertAll(dst, slice[int16](x, n))
	case I32, U32:
		convertAll(dst, slice[int32](x, n))
	case U8:
		convertAll(dst, slice[uint8](x, n))
	case U16:
		convertAll(dst, slice[uint16](x, n))
	case F64:
		convertAll(dst, slice[float64](x, n))
	default:
		for i := range dst[:min(n, 32)] {
			dst[i] = D(x.Num)
		}
		for done := 32; done < n; {
			done += copy(dst[done:], dst[:min(done, 1024)])
		}
	}
}

func convertEach[D, S Number](dst []D, src []S) {
	for i, v := range src[:len(dst)] {
		dst[i] = D(v)
	}
}

// convertAll is convertEach, eight at a time.
func convertAll[D, S Number](dst []D, src []S) {
	to, from, n := walk[D](dst), walk[S](src[:len(dst)]), len(dst)&^7
	for i := 0; i < n; i, to, from = i+8, to.skip(8), from.skip(8) {
		d, s := to.eight(), from.eight()
		d[0], d[1], d[2], d[3] = D(s[0]), D(s[1]), D(s[2]), D(s[3])
		d[4], d[5], d[6], d[7] = D(s[4]), D(s[5]), D(s[6]), D(s[7])
	}
	convertEach(dst[n:], src[n:])
}

// bytesOfBits has a byte for each bit of its index.
var bytesOfBits = func() (table [256]uint64) {
	for b := 1; b < len(table); b++ {
		table[b] = table[b>>1]<<8 | uint64(b&1)
	}
	return table
}()

// expand turns bits into numbers.
func expand[D Number](dst []D, x Data) {
	src, i := slice[uint8](x, (len(dst)+7)/8), 0
	switch sizeOf[D]() {
	case 1:
		for to, from := walk[uint64](dst), walk[uint8](src); i < len(dst)&^31; i, to, from = i+32, to.skip(4), from.skip(4) {
			d, s := to.four(), from.four()
			d[0], d[1], d[2], d[3] = bytesOfBits[s[0]], bytesOfBits[s[1]], bytesOfBits[s[2]], bytesOfBits[s[3]]
		}
	case 2:
		const apart, ones = 0x0000200040008001, 0x0001000100010001
		to := rowsOf[[2]uint64](dst, len(dst)/8)
		for k, b := range src[:len(to)] {
			to[k] = [...]uint64{uint64(b&15) * apart & ones, uint64(b>>4) * apart & ones}
		}
		i = 8 * len(to)
	default:
		to, values := rowsOf[[8]D](dst, len(dst)/8), [...][2]D{{0, 0}, {1, 0}, {0, 1}, {1, 1}}
		for k, b := range src[:len(to)] {
			pairs := rowsOf[[2]D](to[k][:], 4)
			pairs[0], pairs[1], pairs[2], pairs[3] = values[b&3], values[b>>2&3], values[b>>4&3], values[b>>6]
		}
		i = 8 * len(to)
	}
	for ; i < len(dst); i++ {
		dst[i] = D(src[i>>3] >> (i & 7) & 1)
	}
}
