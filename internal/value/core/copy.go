package core

import (
	"math"
	"unsafe"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
)

// Copy writes n elements of src, from index from, into dst at index to, as Init
// does. dst's type must be able to hold them, and may be narrower than src's. The
// ranges may overlap only if the type is flat and not Bit.
func Copy(dst *Array, to int, src *Array, from, n int) {
	switch {
	case n == 0:
	case dst.typ == src.typ && dst.typ != Boxed && dst.typ != Bit:
		shift := dst.typ.LogBits() - 3
		moveBytes(unsafe.Add(dst.data, to<<(shift&3)), unsafe.Add(src.data, from<<(shift&3)), n<<(shift&3))
	case src.data == nil && !src.spend(n):
		src.packed().in.makeElements(dst.Values()[to:to+n], src, from)
	case dst.typ == Boxed && src.typ == Boxed:
		copyValues(dst.Values()[to:to+n], src.Values()[from:from+n])
	case dst.typ == Bit && src.typ == Bit:
		move.CopyBits(dst.Words(), to, src.Words(), from, n)
	case dst.typ == Boxed && src.typ != Bit:
		boxAtoms(dst.Values()[to:to+n], src, from)
	case dst.typ == Boxed || src.typ == Boxed || n < 4:
		copyEach(dst, to, src, from, n)
	default:
		convert(dst, to, src, from, n)
	}
}

// moveBytes is copy without the checks that making slices would cost.
func moveBytes(dst, src unsafe.Pointer, n int) { copy(sliceAt[byte](dst, n), sliceAt[byte](src, n)) }

// copyValues copies and holds. Copying a long run at once spares each element the collector's write barrier.
func copyValues(dst, src []Value) {
	if len(src) < 8 {
		for i, v := range src {
			dst[i] = v.Hold()
		}
		return
	}
	copy(dst, src)
	HoldAll(src)
}

func boxAtoms(dst []Value, src *Array, from int) {
	char := Char(0).p
	switch src.typ {
	case I8:
		box(dst, nil, src.Int8s()[from:])
	case I16:
		box(dst, nil, src.Int16s()[from:])
	case I32:
		box(dst, nil, src.Int32s()[from:])
	case F64:
		box(dst, nil, src.Float64s()[from:])
	case C8:
		box(dst, char, src.Uint8s()[from:])
	case C16:
		box(dst, char, src.Uint16s()[from:])
	default:
		box(dst, char, src.Uint32s()[from:])
	}
}

func box[S elem.Number](dst []Value, tag unsafe.Pointer, src []S) {
	src = src[:len(dst)]
	for ; len(dst) >= 4 && len(src) >= 4; dst, src = dst[4:], src[4:] {
		dst[0].n, dst[1].n, dst[2].n, dst[3].n = float64(src[0]), float64(src[1]), float64(src[2]), float64(src[3])
		dst[0].p, dst[1].p, dst[2].p, dst[3].p = tag, tag, tag, tag
	}
	for i, n := range src[:len(dst)] {
		dst[i] = Value{tag, float64(n)}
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
		storeBits(dst.Words(), to, src[:head])
		storeBits(dst.Words(), to+whole, src[whole:])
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

// storeBits writes at most 64 booleans from bit to.
func storeBits[S elem.Number](dst []uint64, to int, src []S) {
	var word uint64
	for i := len(src) - 1; i >= 0; i-- {
		word = word<<1 | uint64(int32(src[i]))
	}
	if len(src) > 0 {
		move.Store(dst, to, word, len(src))
	}
}

// Repeat writes n copies of v into dst at index to, as Init does.
func Repeat(dst *Array, to int, v Value, n int) {
	if n == 0 {
		return
	}
	switch t := dst.typ; t {
	case Bit:
		move.FillBits(dst.Words(), to, n, -uint64(int64(v.n)))
	case F64:
		move.Fill(dst.Bytes()[8*to:8*(to+n)], math.Float64bits(v.n), 8)
	case Boxed:
		values := dst.Values()[to : to+n]
		done := min(n, 64)
		for i := range values[:done] {
			values[i] = v
		}
		for done < n {
			done += copy(values[done:], values[:min(done, 1024)])
		}
		if v.IsArray() {
			v.Array().refs += int64(n)
		}
	default:
		move.Fill(dst.Bytes()[to*t.Width():(to+n)*t.Width()], uint64(int32(v.n)), t.Width())
	}
}
