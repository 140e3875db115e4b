package elem

import (
	"math"
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel/libm"
)

// twin is Apply in Go, for operands that have type t or are scalars.
func twin(op Op, t Type, dst, w, x Data, n int) int {
	switch {
	case t == Bit:
		logic(op, dst.Words(n), w, x)
	case dst.Type == Bit:
		compareAs(t, op, dst.Words(n), w, x, n)
	case dst.Type != t:
		return narrowed(op, t, dst, w, x, n)
	case t == I8:
		return integers(op, slice[int8](dst, n), w, x)
	case t == I16:
		return integers(op, slice[int16](dst, n), w, x)
	case t == I32:
		return integers(op, slice[int32](dst, n), w, x)
	case t == F64:
		doubles(op, slice[float64](dst, n), w, x)
	default:
		wrapAs(op, dst, w, x, n)
	}
	return n
}

// narrowed works in type t, and converts each block of results that fits.
func narrowed(op Op, t Type, dst, w, x Data, n int) int {
	var room [64]float64
	block := Of(room[:]).As(t)
	least, most := dst.Type.Limits()
	for i := 0; i < n; i += len(room) {
		m := min(len(room), n-i)
		twin(op, t, block, w.From(i), x.From(i), m)
		if t == F64 {
			for _, f := range room[:m] {
				if v := int32(f); float64(v) != f || v < least || v > most {
					return i
				}
			}
		}
		convert(dst.From(i), block, m)
	}
	return n
}

func integers[T int8 | int16 | int32](op Op, dst []T, left, right Data) int {
	if op == Residue || op == FloorDiv {
		divide(op, dst, int64(left.Num), slice[T](right, len(dst)))
		return len(dst)
	}
	var ws, xs [8]T
	w, x := operandOf(left, T(int32(left.Num)), &ws), operandOf(right, T(int32(right.Num)), &xs)
	i := 0
	if len(dst)*sizeOf[T]() >= 32 {
		if i = inLanes(op, dst, left, right); i < len(dst) {
			i += fourIntegers(op, dst[i:], w.skip(i), x.skip(i))
		}
	}
	for ; i < len(dst); i++ {
		a, r := int64(w.at(i)), int64(x.at(i))
		switch op {
		case Add:
			r += a
		case Sub:
			r = a - r
		case Mul:
			r *= a
		case Min:
			r = min(a, r)
		case Max:
			r = max(a, r)
		case Abs:
			r = max(r, -r)
		case LowBits:
			r &= int64(left.Num) - 1
		}
		if r != int64(T(r)) {
			return i
		}
		dst[i] = T(r)
	}
	return len(dst)
}

// divide multiplies by ⌈(2⋆shift)÷d, which divides exactly below 2⋆31. A negative is complemented first.
func divide[T int8 | int16 | int32](op Op, dst []T, d int64, x []T) {
	shift := uint(31+bits.Len64(uint64(d))) & 63
	magic := (1<<shift)/d + 1
	for i, v := range x[:len(dst)] {
		sign := int64(v) >> 63
		r := (int64(v)^sign)*magic>>shift ^ sign
		if op == Residue {
			r = int64(v) - d*r
		}
		dst[i] = T(r)
	}
}

func doubles(op Op, dst []float64, left, right Data) {
	var ws, xs [8]float64
	w, x := operandOf(left, left.Num, &ws), operandOf(right, right.Num, &xs)
	switch op {
	case Div:
		for i := range dst {
			dst[i] = Quotient(w.at(i), x.at(i))
		}
	case Min:
		for i := range dst {
			a, b := w.at(i), x.at(i)
			dst[i] = choose(a > b, b, a)
		}
	case Max:
		for i := range dst {
			a, b := w.at(i), x.at(i)
			dst[i] = choose(a > b, a, b)
		}
	case Abs:
		for i := range dst {
			dst[i] = math.Abs(x.at(i))
		}
	case Floor:
		for i := range dst {
			dst[i] = math.Floor(x.at(i))
		}
	case Ceil:
		for i := range dst {
			dst[i] = math.Ceil(x.at(i))
		}
	case Sqrt:
		for i := range dst {
			dst[i] = math.Sqrt(x.at(i))
		}
	default:
		for i := eightUnchecked(op, dst, w, x); i < len(dst); i++ {
			dst[i] = op.Of(w.at(i), x.at(i))
		}
	}
}

// choose has no branch, which data in no order would mispredict.
func choose(first bool, a, b float64) float64 {
	p, q := math.Float64bits(a), math.Float64bits(b)
	return math.Float64frombits(q ^ (p^q)&-bit(first))
}

// Of returns w op x in doubles, for op from Add to LogBase, a comparison or Copy.
func (op Op) Of(w, x float64) float64 {
	switch op {
	case Add:
		return w + x
	case Sub:
		return w - x
	case Mul:
		return float64(w * x)
	case Min:
		return Lesser(w, x)
	case Max:
		return Greater(w, x)
	case Abs:
		return math.Abs(x)
	case Or:
		return Either(w, x)
	case Div:
		return Quotient(w, x)
	case Mod:
		return Modulus(w, x)
	case Floor:
		return math.Floor(x)
	case Ceil:
		return math.Ceil(x)
	case Sign:
		return Signum(x)
	case Copy:
		return x
	case Sqrt:
		return math.Sqrt(x)
	case Exp:
		return libm.Exp(x)
	case Log:
		return libm.Log(x)
	case Pow:
		return libm.Pow(w+0, x)
	case Root:
		return libm.Pow(x+0, Quotient(1, w))
	case LogBase:
		return libm.Log(x) / libm.Log(w)
	}
	return op.Test(w, x)
}

// Lesser is Min on two numbers.
func Lesser(w, x float64) float64 {
	if w > x {
		return x
	}
	return w
}

// Greater is Max on two numbers.
func Greater(w, x float64) float64 {
	if w > x {
		return w
	}
	return x
}

// Signum is Sign on a number.
func Signum(x float64) float64 { return float64(int64(bit(x > 0) - bit(x < 0))) }

// Either is Or on two numbers.
func Either(w, x float64) float64 { return w + x - float64(w*x) }

// Quotient is Div on two numbers. Adding zero hides the sign of a zero.
func Quotient(w, x float64) float64 { return w / (x + 0) }

// Modulus is Mod on two numbers: the exact result, rounded once. A zero is positive.
func Modulus(w, x float64) float64 {
	var r float64
	if d, n := int64(w), int64(x); float64(d) == w && float64(n) == x && uint64(d-1) < 1<<53 && n != math.MaxInt64 {
		rest := n % d
		return float64(rest + d&(rest>>63))
	} else if q := x / w; math.Abs(q) < 1<<52 && math.Abs(w) <= math.MaxFloat64 {
		r = math.FMA(-math.Floor(q), w, x) // the quotient may be one too high
	} else {
		r = math.Mod(x, w)
	}
	if r < 0 && w > 0 || r > 0 && w < 0 {
		return r + w
	}
	return r + 0
}
