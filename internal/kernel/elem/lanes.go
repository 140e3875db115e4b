// The twins that treat a word as lanes of narrow integers, with no carry from one to the next.
//
// Each takes n steps of four words, and returns how many it has done, which is fewer if it
// meets an overflow. A lane's top bit is where a test leaves its answer.

package elem

import "math"

// spread repeats a value across a word, by its size in bytes.
var spread = [...]uint64{1: 0x0101010101010101, 2: 0x0001000100010001, 4: 0x0000000100000001, 8: 1}

// tops has the top bit of each lane.
func tops(size int) uint64 { return spread[size] << ((8*size - 1) & 63) }

// lanesOf reads d by words. If it is a scalar, each lane has the low bytes of value.
func lanesOf(d Data, value uint64, size int, copies *[8]uint64) operand[uint64] {
	return operandOf(d, value&(1<<(8*size)-1)*spread[size], copies)
}

// atLeast tests a≥b. sign has the top bits if the lanes are signed, and is otherwise zero.
func atLeast(a, b, top, sign uint64) uint64 {
	below := a | top - b&^top // the answer, if the top bits agree
	return below ^ (below^a^sign)&(a^b)
}

// wrapSum returns a+b, and tests for signed overflow.
func wrapSum(a, b, top uint64) (sum, overflow uint64) {
	below, differ := a&^top+b&^top, (a^b)&top
	return below ^ differ, (below ^ a) & (differ ^ top)
}

// wrapDifference is wrapSum for a-b.
func wrapDifference(a, b, top uint64) (difference, overflow uint64) {
	below, differ := a|top-b&^top, (a^b)&top
	return below ^ differ ^ top, (below ^ a) & differ
}

// filled sets every bit of the lanes that pass a test. last is the place of the first lane's top bit.
func filled(test, top uint64, last int) uint64 { return test&top<<1 - test&top>>last }

// inLanes returns how many elements it has done, which may be none.
func inLanes[T int8 | int16 | int32](op Op, result []T, left, right Data) int {
	var ws, xs [8]uint64
	size := sizeOf[T]()
	if op == LowBits {
		left.Num--
	}
	w, x := lanesOf(left, uint64(int64(left.Num)), size, &ws), lanesOf(right, uint64(int64(right.Num)), size, &xs)
	dst, n, done := walk[uint64](result), len(result)*size/32, 0
	switch top := tops(size); {
	case op == LowBits:
		done = bitwise(BitAnd, dst, w, x, n)
	case op == Mul:
		done = maskLanes[T](dst, w, x, n)
		if done == 0 {
			done = maskLanes[T](dst, x, w, n)
		}
	case op == Abs:
		done = absLanes[T](dst, x, n, top)
	case size == 4: // two lanes do not repay the work of keeping them apart
	case op == Add:
		if done = addSmall(dst, w, x, 2*n, top); done < 2*n {
			done += addLanes(dst.skip(2*done), w.skip(2*done), x.skip(2*done), 2*n-done, top)
		}
		return done * 16 / size
	case op == Sub:
		if done = subtractSmall(dst, w, x, 2*n, top); done < 2*n {
			done += subtractLanes(dst.skip(2*done), w.skip(2*done), x.skip(2*done), 2*n-done, top)
		}
		return done * 16 / size
	case op == Min || op == Max:
		done = chooseLanes[T](dst, w, x, n, top, -bit(op == Min))
	}
	return done * 32 / size
}

// addSmall adds for as long as no lane has either of its two high bits, as is usual for counts.
// It and the next three take steps of two words, since more would not fit in amd64's registers.
func addSmall(dst, w, x operand[uint64], n int, top uint64) int {
	high := top | top>>1
	for i := 0; i < n; i, dst, w, x = i+1, dst.skip(2), w.skip(2), x.skip(2) {
		d, a, b := dst.two(), w.two(), x.two()
		if (a[0]|b[0]|a[1]|b[1])&high != 0 {
			return i
		}
		d[0], d[1] = a[0]+b[0], a[1]+b[1]
	}
	return n
}

// subtractSmall is like addSmall, for as long as no lane is negative.
func subtractSmall(dst, w, x operand[uint64], n int, top uint64) int {
	for i := 0; i < n; i, dst, w, x = i+1, dst.skip(2), w.skip(2), x.skip(2) {
		d, a, b := dst.two(), w.two(), x.two()
		if (a[0]|b[0]|a[1]|b[1])&top != 0 {
			return i
		}
		d[0], d[1] = a[0]|top-b[0]^top, a[1]|top-b[1]^top
	}
	return n
}

func addLanes(dst, w, x operand[uint64], n int, top uint64) int {
	for i := 0; i < n; i, dst, w, x = i+1, dst.skip(2), w.skip(2), x.skip(2) {
		d, a, b := dst.two(), w.two(), x.two()
		r0, over0 := wrapSum(a[0], b[0], top)
		r1, over1 := wrapSum(a[1], b[1], top)
		if over0|over1 != 0 {
			return i
		}
		d[0], d[1] = r0, r1
	}
	return n
}

func subtractLanes(dst, w, x operand[uint64], n int, top uint64) int {
	for i := 0; i < n; i, dst, w, x = i+1, dst.skip(2), w.skip(2), x.skip(2) {
		d, a, b := dst.two(), w.two(), x.two()
		r0, over0 := wrapDifference(a[0], b[0], top)
		r1, over1 := wrapDifference(a[1], b[1], top)
		if over0|over1 != 0 {
			return i
		}
		d[0], d[1] = r0, r1
	}
	return n
}

// maskLanes multiplies for as long as w has only zeros and ones.
func maskLanes[T int8 | int16 | int32](dst, w, x operand[uint64], n int) int {
	lane, others := uint64(1)<<(8*sizeOf[T]())-1, ^spread[sizeOf[T]()]
	for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
		d, a, b := dst.four(), w.four(), x.four()
		if (a[0]|a[1]|a[2]|a[3])&others != 0 {
			return i
		}
		d[0], d[1], d[2], d[3] = a[0]*lane&b[0], a[1]*lane&b[1], a[2]*lane&b[2], a[3]*lane&b[3]
	}
	return n
}

// chooseLanes takes the greater of each pair, or the lesser if flip is all ones.
func chooseLanes[T int8 | int16 | int32](dst, w, x operand[uint64], n int, top, flip uint64) int {
	last := 8*sizeOf[T]() - 1
	for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
		d, ws, xs := dst.four(), w.four(), x.four()
		for j := range d {
			a, b := ws[j], xs[j]
			d[j] = b ^ (a^b)&filled(atLeast(a, b, top, top)^flip, top, last)
		}
	}
	return n
}

func magnitudes(v, top uint64, last int) uint64 { return v ^ filled(v, top, last) + v&top>>last }

func absLanes[T int8 | int16 | int32](dst, x operand[uint64], n int, top uint64) int {
	last := 8*sizeOf[T]() - 1
	for i := 0; i < n; i, dst, x = i+1, dst.skip(4), x.skip(4) {
		d, b := dst.four(), x.four()
		r0, r1, r2, r3 := magnitudes(b[0], top, last), magnitudes(b[1], top, last), magnitudes(b[2], top, last), magnitudes(b[3], top, last)
		if (r0|r1|r2|r3)&top != 0 {
			return i
		}
		d[0], d[1], d[2], d[3] = r0, r1, r2, r3
	}
	return n
}

// bitwise does BitAnd, BitOr or BitXor.
func bitwise(op Op, dst, w, x operand[uint64], n int) int {
	switch op {
	case BitAnd:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = a[0]&b[0], a[1]&b[1], a[2]&b[2], a[3]&b[3]
		}
	case BitOr:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = a[0]|b[0], a[1]|b[1], a[2]|b[2], a[3]|b[3]
		}
	default:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = a[0]^b[0], a[1]^b[1], a[2]^b[2], a[3]^b[3]
		}
	}
	return n
}

// wrapLanes does an operation that wraps, but for WrapMul, and returns how many elements it has done.
func wrapLanes(op Op, result, left, right Data, count int) int {
	var ws, xs [8]uint64
	size := result.Type.Size()
	w, x := lanesOf(left, math.Float64bits(left.Num), size, &ws), lanesOf(right, math.Float64bits(right.Num), size, &xs)
	dst, n := walk[uint64](slice[byte](result, count*size)), count*size/32
	switch top := tops(size); op {
	case WrapAdd:
		add := func(a, b uint64) uint64 { r, _ := wrapSum(a, b, top); return r }
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = add(a[0], b[0]), add(a[1], b[1]), add(a[2], b[2]), add(a[3], b[3])
		}
	case WrapSub:
		sub := func(a, b uint64) uint64 { r, _ := wrapDifference(a, b, top); return r }
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = sub(a[0], b[0]), sub(a[1], b[1]), sub(a[2], b[2]), sub(a[3], b[3])
		}
	default:
		bitwise(op, dst, w, x, n)
	}
	return n * 32 / size
}

// sumBytes adds signed bytes in pairs of lanes, each of which has room for 128 words.
func sumBytes(words []uint64) (total int64) {
	const even = 0x00ff00ff00ff00ff
	total -= 8 * 128 * int64(len(words))
	for top := tops(1); len(words) > 0; words = words[min(128, len(words)):] {
		var sums uint64
		for _, word := range words[:min(128, len(words))] {
			word ^= top
			sums += word&even + word>>8&even
		}
		total += int64(sums&0xffff + sums>>16&0xffff + sums>>32&0xffff + sums>>48)
	}
	return total
}
