package elem

import "math"

// Scan sets each of n elements of dst to the one before op x, with start before
// the first, and returns how many fit. dst's type holds x's values and start. It
// is F64 unless op is Add, Min or Max. dst may be x.
func Scan(op Op, dst Data, start float64, x Data, n int) int {
	i := 0
	if lanes := 32 >> (dst.Type.LogBits() - 3); n >= max(lanes, 16) {
		for k := scanKernel(op, dst.Type, x.Type); k != 0 && i < n; {
			m := min(n-i, maxCall)
			done := k.Call(dst.From(i), Num(start), x.From(i), m)
			if i += done; i == n {
				return n
			}
			// An extreme does not mind meeting an element twice, so the last vector overlaps.
			if last := n - lanes; op != Add && i > last && dst.Type != F64 {
				return last + k.Call(dst.From(last), Num(dst.Get(last-1)), x.From(last), lanes)
			}
			if done > 0 {
				start = dst.Get(i - 1)
			}
			if done < m {
				break
			}
		}
	}
	switch dst.Type {
	case I8:
		return scanTo(op, slice[int8](dst, n), start, x, i)
	case I16:
		return scanTo(op, slice[int16](dst, n), start, x, i)
	case I32:
		return scanTo(op, slice[int32](dst, n), start, x, i)
	}
	return scanTo(op, slice[float64](dst, n), start, x, i)
}

func scanKernel(op Op, dst, x Type) Routine {
	switch op {
	case Add:
		return Lookup(ScanAdd, dst, Scalar, x)
	case Min:
		return Lookup(ScanMin, dst, Scalar, x)
	case Max:
		return Lookup(ScanMax, dst, Scalar, x)
	}
	return 0
}

// scanTo continues from element i.
func scanTo[D Number](op Op, dst []D, r float64, x Data, i int) int {
	switch n := len(dst); x.Type {
	case I8:
		return i + scan(op, dst[i:], r, slice[int8](x, n)[i:])
	case I16:
		return i + scan(op, dst[i:], r, slice[int16](x, n)[i:])
	case I32:
		return i + scan(op, dst[i:], r, slice[int32](x, n)[i:])
	case F64:
		return i + scan(op, dst[i:], r, slice[float64](x, n)[i:])
	}
	if op == Add && typeOf[D]() != F64 {
		for total := int64(r); i < len(dst); i++ {
			if total += int64(*index[uint8](x, i>>3) >> (i & 7) & 1); total != int64(D(total)) {
				break
			}
			dst[i] = D(total)
		}
		return i
	}
	for ; i < len(dst); i++ {
		r = op.Of(r, x.Get(i))
		dst[i] = D(r)
	}
	return i
}

func scan[D, S Number](op Op, dst []D, r float64, x []S) int {
	dst = dst[:len(x)]
	done, total := 0, int64(r)
	if typeOf[D]() != F64 && typeOf[S]() != F64 && len(x) >= 16 {
		done, total = scanFours(op, dst, total, x)
		dst, x = dst[done:], x[done:]
	}
	switch {
	case op == Add && (typeOf[D]() != F64 || typeOf[S]() != F64 && float64(total) == r && math.Abs(r)+float64(len(x)<<31) < 1<<53):
		for i, v := range x {
			if total += int64(v); typeOf[D]() != F64 && total != int64(D(total)) {
				return done + i
			}
			dst[i] = D(total)
		}
	case typeOf[D]() != F64 && op == Min:
		for i, v := range x {
			total = min(total, int64(v))
			dst[i] = D(total)
		}
	case typeOf[D]() != F64:
		for i, v := range x {
			total = max(total, int64(v))
			dst[i] = D(total)
		}
	case op == Add:
		for i, v := range x {
			r += float64(v)
			dst[i] = D(r)
		}
	case op == Mul:
		for i, v := range x {
			r *= float64(v)
			dst[i] = D(r)
		}
	case op == Min:
		for i, v := range x {
			r = Lesser(r, float64(v))
			dst[i] = D(r)
		}
	case op == Max:
		for i, v := range x {
			r = Greater(r, float64(v))
			dst[i] = D(r)
		}
	default:
		for i, v := range x {
			r = op.Of(r, float64(v))
			dst[i] = D(r)
		}
	}
	return done + len(x)
}

// ScanBits is Scan on booleans, for a comparison, Mul, Min, Max or Or.
func ScanBits(op Op, dst Data, start bool, x Data, n int) {
	if n <= 64 && (op == Or || op == Max || op == Mul || op == Min) {
		flip := -bit(op == Mul || op == Min)
		word := *index[uint64](x, 0) ^ flip | (bit(start)^flip)&1
		*index[uint64](dst, 0) = (word | -word) ^ flip
		return
	}
	if op == Eq || op == Gt || op == Ge { // as ≠, ∧ and ∨ on the complement
		Apply(Eq, dst, Num(0), x, n)
		x = dst
	}
	out, words := dst.Words(n), x.Words(n)
	switch op {
	case Eq, Ne:
		ScanParity(out, -bit(start), words)
	case Lt, Le:
		flip := -bit(op == Le)
		last := -bit(start) ^ flip
		for i, word := range words[:len(out)] {
			// In each run of ones, keep those an even distance from its start. If
			// the last bit before was kept, the run at the word's start has the others.
			const odd = 0xaaaaaaaaaaaaaaaa
			word ^= flip
			word = word&((word<<1|odd)-word^odd) ^ word&^(word+1)&last
			out[i], last = word^flip, uint64(int64(word)>>63)
		}
	default:
		sticky := op == Or || op == Max || op == Ge
		change := 0
		if start != sticky {
			change = Find(x, n, sticky)
		}
		if change >= 64 {
			Apply(Copy, dst, None, Num(float64(bit(!sticky))), change&^63)
		}
		if word := change &^ 63; word < n {
			Apply(Copy, dst.From(word), None, Num(float64(bit(sticky))), n-word)
			out[word/64] ^= 1<<(change&63) - 1
		}
	}
}

// ScanParity is ScanBits for Ne. carry is all ones or all zeros.
func ScanParity(dst []uint64, carry uint64, x []uint64) {
	if len(x) >= 4 {
		for k := Lookup(ScanXor, U64, Scalar, U64); k != 0 && len(x) >= 4; {
			done := k.Call(Of(dst), Pattern(carry), Of(x), min(len(x), maxCall))
			if done == len(x) {
				return
			}
			carry, dst, x = -(dst[done-1] >> 63), dst[done:], x[done:]
		}
	}
	for i, word := range x {
		word = parities(word) ^ carry
		dst[i], carry = word, -(word >> 63)
	}
}

// ScanBitRows scans each run of width booleans with Mul, Min, Max, Or or Ne. dst may be x.
func ScanBitRows(op Op, dst, x []uint64, width int) {
	pattern := uint64(1) // a bit where each row starts, in a word that starts with one
	for by := width; by < 64; by *= 2 {
		pattern |= pattern << (by & 63)
	}
	step := int(64 % uint32(min(width, 65)))
	if op == Ne {
		scanParityRows(dst, x, pattern, step, width)
	} else {
		scanLogicRows(dst, x, pattern, step, width, -bit(op == Max || op == Or))
	}
}

// rowBounds returns where rows start and end in a word, whose first start is next, and the same for the word after.
func rowBounds(pattern uint64, next, step, width int) (starts, ends uint64, after int) {
	starts = pattern << (next & 63) & uint64((next-64)>>63)
	next -= step
	next += width & (next >> 63)
	return starts, starts>>1 | uint64(next-1)&(1<<63), next
}

func scanLogicRows(dst, x []uint64, pattern uint64, step, width int, flip uint64) {
	var starts, ends, carry uint64
	next := 0
	for i, word := range x[:len(dst)] {
		starts, ends, next = rowBounds(pattern, next, step, width)
		// This is leadingOnes, with a carry from the word before.
		word ^= flip
		open := word &^ ends
		sum := open + starts + carry
		dst[i], carry = word&(sum^open)^flip, open&^sum>>63
	}
}

// scanParityRows scans each word as one, and takes from each row the parity of what is before it.
func scanParityRows(dst, x []uint64, pattern uint64, step, width int) {
	var starts, ends, carry uint64
	next := 0
	for i, word := range x[:len(dst)] {
		starts, ends, next = rowBounds(pattern, next, step, width)
		sums := parities(word) ^ carry
		before := (sums ^ word) & starts
		sums ^= leadingOnes(before|^starts, starts, ends)
		dst[i], carry = sums, uint64(int64(sums)>>63)
	}
}

// leadingOnes keeps the ones that begin each row. Adding 1 at a row's start carries
// through them, and no further than its last bit.
func leadingOnes(word, starts, ends uint64) uint64 {
	open := word &^ ends
	return word & (open + starts ^ open)
}

// parities is an exclusive-or scan of a word.
func parities(word uint64) uint64 {
	word ^= word << 1
	word ^= word << 2
	word ^= word << 4
	word ^= word << 8
	word ^= word << 16
	return word ^ word<<32
}

// ScanEach scans each of n rows from its own first element, and reports whether
// the results fit. x is not Bit.
func ScanEach(op Op, dst, x Data, n, width int) bool {
	if width >= 32 {
		for at := 0; at < n*width; at += width {
			Apply(Copy, dst.From(at), None, x.From(at), 1)
			if width > 1 && Scan(op, dst.From(at+1), x.Get(at), x.From(at+1), width-1) < width-1 {
				return false
			}
		}
		return true
	}
	Apply(Copy, dst, None, x, n*width)
	switch dst.Type {
	case I8:
		return scanShortRows(op, slice[int8](dst, n*width), width)
	case I16:
		return scanShortRows(op, slice[int16](dst, n*width), width)
	case I32:
		return scanShortRows(op, slice[int32](dst, n*width), width)
	}
	return scanShortRows(op, slice[float64](dst, n*width), width)
}

// scanShortRows works in place.
func scanShortRows[T int8 | int16 | int32 | float64](op Op, x []T, width int) bool {
	for ; len(x) > 0; x = x[width:] {
		r, rest := x[0], x[1:width]
		switch op {
		case Add:
			for i, v := range rest {
				if typeOf[T]() != F64 && int64(r)+int64(v) != int64(r+v) {
					return false
				}
				r += v
				rest[i] = r
			}
		case Min:
			for i, v := range rest {
				if r > v {
					r = v
				}
				rest[i] = r
			}
		case Max:
			for i, v := range rest {
				if !(r > v) {
					r = v
				}
				rest[i] = r
			}
		default:
			for i, v := range rest {
				r = T(op.Of(float64(r), float64(v)))
				rest[i] = r
			}
		}
	}
	return true
}
