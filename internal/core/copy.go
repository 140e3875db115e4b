package core

import (
	"unsafe"

	"github.com/bqnc/bqnc/internal/kernel/elem"
)

// Copy writes n elements of src, from index from, into dst at index to, as Init
// does. dst's type must be able to hold them, and may be narrower than src's. The
// ranges may overlap only if the type is flat and not Bit.
func Copy(dst *Array, to int, src *Array, from, n int) {
	switch {
	case n == 0:
	case dst.typ == src.typ && dst.typ != Boxed && dst.typ != Bit:
		shift := dst.typ.LogBits() - 3
		copy(unsafe.Slice((*byte)(unsafe.Add(dst.data, to<<shift)), n<<shift),
			unsafe.Slice((*byte)(unsafe.Add(src.data, from<<shift)), n<<shift))
	case dst.typ == Boxed && src.typ == Boxed:
		out := dst.Values()[to : to+n]
		for i, v := range src.Values()[from : from+n] {
			out[i] = v.Hold()
		}
	case dst.typ == Bit && src.typ == Bit:
		CopyBits(dst.Words(), to, src.Words(), from, n)
	case dst.typ == Boxed || src.typ == Boxed || n < 4:
		copyEach(dst, to, src, from, n)
	default:
		convert(dst, to, src, from, n)
	}
}

func copyEach(dst *Array, to int, src *Array, from, n int) {
	for i := range n {
		dst.Init(to+i, src.At(from+i))
	}
}

func convert(dst *Array, to int, src *Array, from, n int) {
	switch src.typ {
	case Bit:
		head := min(n, -from&63)
		copyEach(dst, to, src, from, head)
		expandBits(dst, to+head, src.Words()[(from+head)>>6:], n-head)
	case I8:
		convertFrom(dst, to, src.Int8s()[from:from+n])
	case I16:
		convertFrom(dst, to, src.Int16s()[from:from+n])
	case I32:
		convertFrom(dst, to, src.Int32s()[from:from+n])
	case F64:
		convertFrom(dst, to, src.Float64s()[from:from+n])
	case C8:
		convertFrom(dst, to, src.Uint8s()[from:from+n])
	case C16:
		convertFrom(dst, to, src.Uint16s()[from:from+n])
	default:
		convertFrom(dst, to, src.Uint32s()[from:from+n])
	}
}

func expandBits(dst *Array, to int, src []uint64, n int) {
	switch dst.typ {
	case I8:
		elem.FromBits(dst.Int8s()[to:to+n], src)
	case I16:
		elem.FromBits(dst.Int16s()[to:to+n], src)
	case I32:
		elem.FromBits(dst.Int32s()[to:to+n], src)
	default:
		elem.FromBits(dst.Float64s()[to:to+n], src)
	}
}

func convertFrom[S elem.Number](dst *Array, to int, src []S) {
	end := to + len(src)
	switch dst.typ {
	case Bit:
		head := min(len(src), -to&63)
		whole := head + (len(src)-head)&^63
		elem.ToBits(dst.Words()[(to+head)>>6:(to+whole)>>6], src[head:whole])
		for i, s := range src[:head] {
			dst.Init(to+i, Num(float64(s)))
		}
		for i, s := range src[whole:] {
			dst.Init(to+whole+i, Num(float64(s)))
		}
	case I8:
		elem.Convert(dst.Int8s()[to:end], src)
	case I16:
		elem.Convert(dst.Int16s()[to:end], src)
	case I32:
		elem.Convert(dst.Int32s()[to:end], src)
	case F64:
		elem.Convert(dst.Float64s()[to:end], src)
	case C8:
		elem.Convert(dst.Uint8s()[to:end], src)
	case C16:
		elem.Convert(dst.Uint16s()[to:end], src)
	default:
		elem.Convert(dst.Uint32s()[to:end], src)
	}
}

// bitsAt returns n bits of src, at most 64, from bit from. Those above them are garbage.
func bitsAt(src []uint64, from, n int) uint64 {
	shift := uint(from & 63)
	word := src[from>>6] >> shift
	if int(shift)+n > 64 {
		word |= src[from>>6+1] << (64 - shift)
	}
	return word
}

// putBits writes the low n bits of word at bit to. They end within one word of dst.
func putBits(dst []uint64, to int, word uint64, n int) {
	mask := (uint64(1)<<uint(n) - 1) << uint(to&63)
	dst[to>>6] = dst[to>>6]&^mask | word<<uint(to&63)&mask
}

// CopyBits copies n bits between ranges that do not overlap, and changes no other bit of dst.
func CopyBits(dst []uint64, to int, src []uint64, from, n int) {
	if head := min(n, -to&63); head > 0 {
		putBits(dst, to, bitsAt(src, from, head), head)
		to, from, n = to+head, from+head, n-head
	}
	if words := n >> 6; words > 0 {
		out := dst[to>>6:][:words]
		if shift := uint(from & 63); shift == 0 {
			copy(out, src[from>>6:])
		} else {
			low := src[from>>6]
			for i, high := range src[from>>6+1:][:words] {
				out[i], low = low>>shift|high<<(-shift&63), high
			}
		}
	}
	if tail := n & 63; tail > 0 {
		putBits(dst, to+n-tail, bitsAt(src, from+n-tail, tail), tail)
	}
}

// Repeat writes n copies of v into dst at index to, as Init does.
func Repeat(dst *Array, to int, v Value, n int) {
	if n == 0 {
		return
	}
	switch dst.typ {
	case Bit:
		word, words := -uint64(int64(v.n)), dst.Words()
		if head := min(n, -to&63); head > 0 {
			putBits(words, to, word, head)
			to, n = to+head, n-head
		}
		repeat(words[to>>6:(to+n)>>6], word)
		if tail := n & 63; tail > 0 {
			putBits(words, to+n-tail, word, tail)
		}
	case I8, C8:
		repeat(dst.Uint8s()[to:to+n], uint8(int32(v.n)))
	case I16, C16:
		repeat(dst.Uint16s()[to:to+n], uint16(int32(v.n)))
	case I32, C32:
		repeat(dst.Int32s()[to:to+n], int32(v.n))
	case F64:
		repeat(dst.Float64s()[to:to+n], v.n)
	default:
		repeat(dst.Values()[to:to+n], v)
		if v.IsArray() {
			v.Array().refs += int64(n)
		}
	}
}

// repeat doubles a short run by copying, up to a length that stays in cache.
func repeat[T Element](dst []T, v T) {
	done := min(len(dst), 16)
	for i := range dst[:done] {
		dst[i] = v
	}
	for done < len(dst) {
		done += copy(dst[done:], dst[:min(done, 2048)])
	}
}
