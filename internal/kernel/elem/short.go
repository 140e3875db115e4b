// The commonest folds and scans, with the least overhead, for lists on which that is most of the cost.

package elem

import "math/bits"

// FoldShort returns the fold of n numbers, from the last to the first, or false if it has no quick way.
func FoldShort(op Op, x Data, n int) (float64, bool) {
	switch {
	case x.Type == Bit:
		if n > 64 && op == Add {
			return float64(Count(x.Words(n), n)), true
		} else if n > 64 {
			return 0, false
		}
		ones := bits.OnesCount64(x.Word() << (-n & 63))
		switch op {
		case Mul, Min:
			ones = int(bit(ones == n))
		case Or, Max:
			ones = int(bit(ones > 0))
		case Ne:
			ones &= 1
		case Add:
		default:
			return 0, false
		}
		return float64(ones), true
	case x.Type == F64:
		if n > 12 && (op == Min || op == Max) {
			return extremeDouble(op, x, n)
		}
		return foldFewDoubles(op, slice[float64](x, n))
	case op != Add && op != Min && op != Max:
		return 0, false
	case n > 12:
		return foldByKernel(op, x, n)
	case x.Type == I8:
		return foldFewIntegers(op, slice[int8](x, n)), true
	case x.Type == I16:
		return foldFewIntegers(op, slice[int16](x, n)), true
	}
	return foldFewIntegers(op, slice[int32](x, n)), true
}

func foldFewIntegers[T int8 | int16 | int32](op Op, x []T) float64 {
	r := int64(x[0])
	for _, v := range x[1:] {
		if op == Add {
			r += int64(v)
		} else if op == Min {
			r = min(r, int64(v))
		} else {
			r = max(r, int64(v))
		}
	}
	return float64(r)
}

func foldFewDoubles(op Op, x []float64) (float64, bool) {
	i := len(x) - 2
	r := x[i+1]
	switch {
	case len(x) > 64:
		return 0, false
	case op == Add:
		for ; i >= 0; i-- {
			r += x[i]
		}
	case op == Mul:
		for ; i >= 0; i-- {
			r *= x[i]
		}
	case op == Min:
		for ; i >= 0; i-- {
			r = Lesser(x[i], r)
		}
	case op == Max:
		for ; i >= 0; i-- {
			r = Greater(x[i], r)
		}
	default:
		return 0, false
	}
	return r, true
}

// extremeDouble is Min or Max, unless there may be a NaN that matters.
func extremeDouble(op Op, x Data, n int) (float64, bool) {
	total, slot, _ := totalFor(op, F64)
	k, last := Lookup(total, U64, Scalar, F64), *index[float64](x, n-1)
	if k == 0 || n > maxCall || last != last {
		return 0, false
	}
	var t totals
	k.Call(Of(t[:]), None, x, n)
	r, sum := t.get(slot&1, F64), t.get(2, F64)
	return r, r == r && sum == sum
}

// foldByKernel is Add, Min or Max on integers, if one call gives the answer.
func foldByKernel(op Op, x Data, n int) (float64, bool) {
	total, slot, as := totalFor(op, x.Type)
	k := Lookup(total, U64, Scalar, x.Type)
	if k == 0 || n > maxCall || op == Add && x.Type == I32 {
		return 0, false
	}
	var t totals
	k.Call(Of(t[:]), None, x, n)
	extend := 32 - 8*uint(as.Size())
	return float64(int32(t[slot&1]) << (extend & 31) >> (extend & 31)), true
}

// totalFor returns the kernel's operation for Add, Min or Max on type t, and the place and type of its result.
func totalFor(op Op, t Type) (total Op, slot int, as Type) {
	switch op {
	case Min:
		return LeastOf, 0, t
	case Max:
		return GreatestOf, 1, t
	}
	return SumOf, 0, I32
}

// ScanShort is Scan from the first element, into x's own type, or false if it has no quick way.
// It has one for Min and Max, and for Add on doubles.
func ScanShort(op Op, dst, x Data, n int) bool {
	switch {
	case x.Type == F64 && op == Add:
		out, r := slice[float64](dst, n), *index[float64](x, 0)
		out[0] = r
		for i := 1; i < len(out); i++ {
			r += *index[float64](x, i)
			out[i] = r
		}
	case op != Min && op != Max || n >= 32 || x.Type != I8 && n >= 16:
		return false
	case x.Type == I8:
		scanFew(op, slice[int8](dst, n), slice[int8](x, n))
	case x.Type == I16:
		scanFew(op, slice[int16](dst, n), slice[int16](x, n))
	case x.Type == I32:
		scanFew(op, slice[int32](dst, n), slice[int32](x, n))
	default:
		scan(op, slice[float64](dst, n), *index[float64](x, 0), slice[float64](x, n))
	}
	return true
}

func scanFew[T int8 | int16 | int32](op Op, dst, x []T) {
	r := int32(x[0])
	if op == Min {
		for i, v := range x {
			r = min(r, int32(v))
			dst[i] = T(r)
		}
		return
	}
	for i, v := range x {
		r = max(r, int32(v))
		dst[i] = T(r)
	}
}
