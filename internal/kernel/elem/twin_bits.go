package elem

import "math"

// logic works on words of booleans.
func logic(op Op, dst []uint64, left, right Data) {
	ws, xs := -uint64(int64(left.Num)), -uint64(int64(right.Num))
	w, x := operandOf(left, &ws), operandOf(right, &xs)
	for i := range dst {
		dst[i] = op.OnWords(w.at(i), x.at(i))
	}
}

// truth has the terms of each operation on booleans, which is their exclusive or: 1, w, x and w∧x.
var truth = [Ge + 1]struct{ one, w, x, both int8 }{
	Sub: {0, -1, -1, 0}, Mul: {0, 0, 0, -1}, Min: {0, 0, 0, -1}, Max: {0, -1, -1, -1}, Or: {0, -1, -1, -1},
	Eq: {-1, -1, -1, 0}, Ne: {0, -1, -1, 0}, Lt: {0, 0, -1, -1}, Le: {-1, -1, 0, -1}, Gt: {0, -1, 0, -1}, Ge: {-1, 0, -1, -1},
}

// OnWords applies an operation with a Bit result to 64 pairs of booleans.
func (op Op) OnWords(w, x uint64) uint64 {
	t := &truth[op]
	return uint64(t.one) ^ x&uint64(t.x) ^ w&(uint64(t.w)^x&uint64(t.both))
}

func compareAs(t Type, op Op, dst []uint64, w, x Data, n int) {
	if op == Gt || op == Ge {
		op, w, x = op.Mirror(), x, w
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
}

func compare[T Number](op Op, dst []uint64, left, right Data, n int) {
	ws, xs := T(left.Num), T(right.Num)
	w, x := operandOf(left, &ws), operandOf(right, &xs)
	k := 0
	if typeOf[T]().Size() == 1 && op != Odd {
		k = n / 64
		compareBytes(op, dst[:k], left, right, typeOf[T]() == I8)
	}
	for ; k < len(dst); k++ {
		var word uint64
		first, i := k*64, min(n, k*64+64)-1
		switch op {
		case Eq, Ne:
			for ; i >= first; i-- {
				word = word*2 + bit(w.at(i) == x.at(i))
			}
			word ^= -bit(op == Ne)
		case Lt:
			for ; i >= first; i-- {
				word = word*2 + bit(w.at(i) < x.at(i))
			}
		case Le:
			for ; i >= first; i-- {
				word = word*2 + bit(w.at(i) <= x.at(i))
			}
		case Odd:
			for ; i >= first; i-- {
				word = word*2 + uint64(int32(x.at(i))&1)
			}
		}
		dst[k] = word
	}
}

// compareBytes does Eq, Ne, Lt or Le on eight bytes at a time.
func compareBytes(op Op, dst []uint64, left, right Data, signed bool) {
	if op == Lt {
		left, right = right, left
	}
	const top = 0x8080808080808080
	ws, xs := uint64(uint8(int32(left.Num)))*spread[1], uint64(uint8(int32(right.Num)))*spread[1]
	w, x := operandOf(left, &ws), operandOf(right, &xs)
	sign, flip := top&-bit(signed), -bit(op == Eq || op == Lt)
	for k := range dst {
		var word uint64
		for i := 8*k + 7; i >= 8*k; i-- {
			a, b := w.at(i), x.at(i)
			differ := a ^ b
			flags := differ | (differ&^top + ^uint64(top))
			if op > Ne {
				flags = differ&(b^sign) | ^differ&(b|top-a&^top)
			}
			word = word<<8 | flags&top*0x0002040810204081>>56
		}
		dst[k] = word ^ flip
	}
}

func wrapAs(op Op, dst, w, x Data, n int) {
	size := dst.Type.Size()
	if words := n * size / 8; op >= BitAnd && size < 8 && words > 0 {
		whole := func(d Data) Data {
			if d.Type == Scalar {
				return Pattern(math.Float64bits(d.Num) & (1<<(8*size) - 1) * spread[size])
			}
			return d
		}
		wrap(op, slice[uint64](dst, words), whole(w), whole(x))
		done := words * 8 / size
		if n -= done; n == 0 {
			return
		}
		dst, w, x = dst.From(done), w.From(done), x.From(done)
	}
	switch dst.Type {
	case U8:
		wrap(op, slice[uint8](dst, n), w, x)
	case U16:
		wrap(op, slice[uint16](dst, n), w, x)
	case U32:
		wrap(op, slice[uint32](dst, n), w, x)
	default:
		wrap(op, slice[uint64](dst, n), w, x)
	}
}

func wrap[T uint8 | uint16 | uint32 | uint64](op Op, dst []T, left, right Data) {
	ws, xs := T(math.Float64bits(left.Num)), T(math.Float64bits(right.Num))
	w, x := operandOf(left, &ws), operandOf(right, &xs)
	switch op {
	case WrapAdd:
		for i := range dst {
			dst[i] = w.at(i) + x.at(i)
		}
	case WrapSub:
		for i := range dst {
			dst[i] = w.at(i) - x.at(i)
		}
	case WrapMul:
		for i := range dst {
			dst[i] = w.at(i) * x.at(i)
		}
	case BitAnd:
		for i := range dst {
			dst[i] = w.at(i) & x.at(i)
		}
	case BitOr:
		for i := range dst {
			dst[i] = w.at(i) | x.at(i)
		}
	case BitXor:
		for i := range dst {
			dst[i] = w.at(i) ^ x.at(i)
		}
	}
}
