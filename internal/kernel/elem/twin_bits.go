package elem

import "math"

// logic works on words of booleans.
func logic(op Op, result []uint64, left, right Data) {
	var ws, xs [8]uint64
	w, x := operandOf(left, -uint64(int64(left.Num)), &ws), operandOf(right, -uint64(int64(right.Num)), &xs)
	if len(result) >= 4 {
		logicFours(op, walk[uint64](result), w, x, len(result)/4)
	}
	for i := len(result) &^ 3; i < len(result); i++ {
		result[i] = op.OnWords(w.at(i), x.at(i))
	}
}

func logicFours(op Op, dst, w, x operand[uint64], n int) {
	switch op {
	case Mul, Min:
		bitwise(BitAnd, dst, w, x, n)
	case Max, Or:
		bitwise(BitOr, dst, w, x, n)
	case Sub, Ne:
		bitwise(BitXor, dst, w, x, n)
	case Eq:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = ^a[0]^b[0], ^a[1]^b[1], ^a[2]^b[2], ^a[3]^b[3]
		}
	default: // w>x, or the opposite
		flip := -bit(op == Le || op == Ge)
		if op == Lt || op == Ge {
			w, x = x, w
		}
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = a[0]&^b[0]^flip, a[1]&^b[1]^flip, a[2]&^b[2]^flip, a[3]&^b[3]^flip
		}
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

func wrapAs(op Op, dst, w, x Data, n int) {
	done := 0
	if op >= BitAnd || op != WrapMul && dst.Type < U32 {
		done = wrapLanes(op, dst, w, x, n)
	}
	switch dst.Type {
	case U8:
		wrap(op, slice[uint8](dst, n), w, x, done)
	case U16:
		wrap(op, slice[uint16](dst, n), w, x, done)
	case U32:
		wrap(op, slice[uint32](dst, n), w, x, done)
	default:
		wrap(op, slice[uint64](dst, n), w, x, done)
	}
}

// wrap continues from element i.
func wrap[T uint8 | uint16 | uint32 | uint64](op Op, dst []T, left, right Data, i int) {
	var ws, xs [8]T
	w, x := operandOf(left, T(math.Float64bits(left.Num)), &ws), operandOf(right, T(math.Float64bits(right.Num)), &xs)
	if i == 0 && op <= WrapMul {
		i = eightUnchecked(Add+op-WrapAdd, dst, w, x)
	}
	for ; i < len(dst); i++ {
		a, b := w.at(i), x.at(i)
		dst[i] = [...]T{a + b, a - b, a * b, a & b, a | b, a ^ b}[op-WrapAdd]
	}
}
