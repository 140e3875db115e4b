package elem

import "math"

// maxCall bounds the elements in one call of assembly, which cannot be pre-empted.
const maxCall = 1 << 16

// Apply sets n elements of dst to w op x, and returns how many it has set, which
// is less than n only if an integer result may not fit. n is positive.
func Apply(op Op, dst, w, x Data, n int) int {
	if k := Lookup(op, dst.Type, w.Type, x.Type); k != 0 {
		if n > maxCall || op.Stops() {
			return k.pieces(op, dst, w, x, n)
		}
		return k.Call(dst, w, x, n)
	}
	if op == Copy {
		return convert(dst, x, n)
	}
	t := workType(op, dst.Type, w.Type, x.Type)
	switch words := n << t.LogBits() >> 6; {
	case usable(w, t) && usable(x, t):
		return twin(op, t, dst, w, x, n)
	case words < 16:
		return staged[[2 * 16]uint64](op, t, dst, w, x, n)
	case words < 256:
		return staged[[2 * 64]uint64](op, t, dst, w, x, n)
	}
	return staged[[2 * 512]uint64](op, t, dst, w, x, n)
}

func usable(d Data, t Type) bool { return d.Type == t || d.Type == Scalar }

// pieces runs a kernel over any length. If it Stops, the twin takes over for a while.
func (k Routine) pieces(op Op, dst, w, x Data, n int) int {
	for i := 0; i < n; {
		m := min(n-i, maxCall)
		done := k.Call(dst.From(i), w.From(i), x.From(i), m)
		if i += done; done < m {
			if dst.Type != F64 {
				return i
			}
			for end := min(n, i+8); i < end; i++ {
				*index[float64](dst, i) = op.Of(w.Get(i), x.Get(i))
			}
		}
	}
	return n
}

// workType returns the type that both operands are converted to.
func workType(op Op, dst, w, x Type) Type {
	t := max(w%Scalar, x%Scalar)
	switch {
	case dst == Bit && op == Or:
		return t
	case op >= Or && op <= LogBase:
		if t <= dst && Lookup(op, dst, dst, dst) != 0 {
			return dst
		}
		return F64
	case dst == Bit:
		return t
	case t < dst && op <= Mul && Lookup(op, dst, max(t, I8), max(t, I8)) != 0:
		return max(t, I8)
	}
	return max(t, dst)
}

// staged converts the operands to type t in blocks, each in half of a Room.
// Go clears that, so a short call takes a small one.
func staged[Room [2 * 16]uint64 | [2 * 64]uint64 | [2 * 512]uint64](op Op, t Type, dst, w, x Data, n int) int {
	var room Room
	left, right := pointTo(t, &room[0]), pointTo(t, &room[len(room)/2])
	block := len(room) / 2 * 64 >> t.LogBits()
	for i := 0; i < n; i += block {
		m, a, b := min(block, n-i), w.From(i), x.From(i)
		if !usable(a, t) {
			Apply(Copy, left, None, a, m)
			a = left
		}
		if !usable(b, t) {
			Apply(Copy, right, None, b, m)
			b = right
		}
		if done := Apply(op, dst.From(i), a, b, m); done < m {
			return i + done
		}
	}
	return n
}

// Compare is Apply for a comparison, with any scalar. Signed and unsigned elements do not mix.
func Compare(op Op, dst, w, x Data, n int) {
	if x.Type == Scalar {
		op, w, x = op.Mirror(), x, w
	}
	if w.Type == Scalar && x.Type != F64 {
		lo, hi := x.Type.Limits()
		s := w.Num
		if i := int32(s); float64(i) != s || i < lo || i > hi {
			if !(s > float64(lo) && s < float64(hi)) || op <= Ne {
				Apply(Copy, dst, None, Num(op.Test(s, float64(lo))), n)
				return
			}
			if w.Num = math.Floor(s); op <= Le {
				op = Lt
			} else {
				op = Ge
			}
		}
	}
	Apply(op, dst, w, x, n)
}

// Test returns the comparison of two numbers, as 0 or 1.
func (op Op) Test(w, x float64) float64 {
	outcome := bit(w < x) | bit(w == x)<<1 | bit(w > x)<<2 // 0 if unordered
	const truth = 1<<2 | (1<<0|1<<1|1<<4)<<8 | 1<<1<<16 | (1<<1|1<<2)<<24 | 1<<4<<32 | (1<<4|1<<2)<<40
	return float64(int(uint64(truth) >> ((uint64(op-Eq)*8 + outcome) & 63) & 1))
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
