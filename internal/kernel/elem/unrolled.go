// The twins that take four or eight elements a step, since Go unrolls no loop.
// Each returns how many elements it has done, and leaves the rest to a plain loop.

package elem

func fourIntegers[T int8 | int16 | int32](op Op, result []T, w, x operand[T]) int {
	dst, n := walk[T](result), len(result)/4
	switch op {
	case Add:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			r0, r1, r2, r3 := int64(a[0])+int64(b[0]), int64(a[1])+int64(b[1]), int64(a[2])+int64(b[2]), int64(a[3])+int64(b[3])
			if r0 != int64(T(r0)) || r1 != int64(T(r1)) || r2 != int64(T(r2)) || r3 != int64(T(r3)) {
				return 4 * i
			}
			d[0], d[1], d[2], d[3] = T(r0), T(r1), T(r2), T(r3)
		}
	case Sub:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			r0, r1, r2, r3 := int64(a[0])-int64(b[0]), int64(a[1])-int64(b[1]), int64(a[2])-int64(b[2]), int64(a[3])-int64(b[3])
			if r0 != int64(T(r0)) || r1 != int64(T(r1)) || r2 != int64(T(r2)) || r3 != int64(T(r3)) {
				return 4 * i
			}
			d[0], d[1], d[2], d[3] = T(r0), T(r1), T(r2), T(r3)
		}
	case Mul:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			r0, r1, r2, r3 := int64(a[0])*int64(b[0]), int64(a[1])*int64(b[1]), int64(a[2])*int64(b[2]), int64(a[3])*int64(b[3])
			if r0 != int64(T(r0)) || r1 != int64(T(r1)) || r2 != int64(T(r2)) || r3 != int64(T(r3)) {
				return 4 * i
			}
			d[0], d[1], d[2], d[3] = T(r0), T(r1), T(r2), T(r3)
		}
	case Min:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = min(a[0], b[0]), min(a[1], b[1]), min(a[2], b[2]), min(a[3], b[3])
		}
	case Max:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(4), w.skip(4), x.skip(4) {
			d, a, b := dst.four(), w.four(), x.four()
			d[0], d[1], d[2], d[3] = max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2]), max(a[3], b[3])
		}
	default:
		return 0
	}
	return 4 * n
}

// eightUnchecked does Add, Sub or Mul, and wraps if T is an integer type.
func eightUnchecked[T element](op Op, result []T, w, x operand[T]) int {
	dst, n := walk[T](result), len(result)/8
	switch op {
	case Add:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(8), w.skip(8), x.skip(8) {
			d, a, b := dst.eight(), w.eight(), x.eight()
			d[0], d[1], d[2], d[3] = a[0]+b[0], a[1]+b[1], a[2]+b[2], a[3]+b[3]
			d[4], d[5], d[6], d[7] = a[4]+b[4], a[5]+b[5], a[6]+b[6], a[7]+b[7]
		}
	case Sub:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(8), w.skip(8), x.skip(8) {
			d, a, b := dst.eight(), w.eight(), x.eight()
			d[0], d[1], d[2], d[3] = a[0]-b[0], a[1]-b[1], a[2]-b[2], a[3]-b[3]
			d[4], d[5], d[6], d[7] = a[4]-b[4], a[5]-b[5], a[6]-b[6], a[7]-b[7]
		}
	case Mul:
		for i := 0; i < n; i, dst, w, x = i+1, dst.skip(8), w.skip(8), x.skip(8) {
			d, a, b := dst.eight(), w.eight(), x.eight()
			d[0], d[1], d[2], d[3] = a[0]*b[0], a[1]*b[1], a[2]*b[2], a[3]*b[3]
			d[4], d[5], d[6], d[7] = a[4]*b[4], a[5]*b[5], a[6]*b[6], a[7]*b[7]
		}
	default:
		return 0
	}
	return 8 * n
}

// scanFours is scan for integers that start from total. It returns the last result too.
func scanFours[D, S Number](op Op, result []D, total int64, x []S) (int, int64) {
	dst, src, n := walk[D](result), walk[S](x), len(result)/4
	switch op {
	case Add:
		for i := 0; i < n; i, dst, src = i+1, dst.skip(4), src.skip(4) {
			d, s := dst.four(), src.four()
			r0 := total + int64(s[0])
			r1 := r0 + int64(s[1])
			r2 := r1 + int64(s[2])
			r3 := r2 + int64(s[3])
			if r0 != int64(D(r0)) || r1 != int64(D(r1)) || r2 != int64(D(r2)) || r3 != int64(D(r3)) {
				return 4 * i, total
			}
			d[0], d[1], d[2], d[3], total = D(r0), D(r1), D(r2), D(r3), r3
		}
	case Min: // a step waits for the one before only twice
		for i := 0; i < n; i, dst, src = i+1, dst.skip(4), src.skip(4) {
			d, s := dst.four(), src.four()
			r1 := min(total, min(int64(s[0]), int64(s[1])))
			r3 := min(r1, min(int64(s[2]), int64(s[3])))
			d[0], d[1], d[2], d[3], total = D(min(total, int64(s[0]))), D(r1), D(min(r1, int64(s[2]))), D(r3), r3
		}
	default:
		for i := 0; i < n; i, dst, src = i+1, dst.skip(4), src.skip(4) {
			d, s := dst.four(), src.four()
			r1 := max(total, max(int64(s[0]), int64(s[1])))
			r3 := max(r1, max(int64(s[2]), int64(s[3])))
			d[0], d[1], d[2], d[3], total = D(max(total, int64(s[0]))), D(r1), D(max(r1, int64(s[2]))), D(r3), r3
		}
	}
	return 4 * n, total
}

// within returns how many elements at the start of x are known to lie from lo to hi.
func within[T Number](x []T, lo, hi T) int {
	least, span := int64(lo), uint64(int64(hi)-int64(lo))
	src, n, doubles := walk[T](x), len(x)/4, typeOf[T]() == F64
	for i := 0; i < n; i, src = i+1, src.skip(4) {
		if s := src.four(); doubles {
			if !(s[0] >= lo && s[0] <= hi && s[1] >= lo && s[1] <= hi && s[2] >= lo && s[2] <= hi && s[3] >= lo && s[3] <= hi) {
				return 4 * i
			}
		} else if uint64(int64(s[0])-least) > span || uint64(int64(s[1])-least) > span || uint64(int64(s[2])-least) > span || uint64(int64(s[3])-least) > span {
			return 4 * i
		}
	}
	return 4 * n
}
