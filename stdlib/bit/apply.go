package bit

import (
	"encoding/binary"
	"math/bits"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// side is an argument: an array, or the words of one unit, which is repeated.
type side struct {
	array   *core.Array
	pattern []uint64
}

// patternOf reads a, which is one unit, into room if it fits. A unit below a byte fills one.
func patternOf(a *core.Array, unit int, room []uint64) side {
	if unit > 64*len(room) {
		room = make([]uint64, unit/64)
	}
	for i, b := range a.Bytes() {
		room[i/8] |= uint64(b) << (i % 8 * 8)
	}
	for ; unit < 8; unit *= 2 {
		room[0] &= 1<<unit - 1
		room[0] |= room[0] << unit
	}
	return side{pattern: room}
}

func (s side) as(t elem.Type) elem.Data {
	if s.array == nil {
		return elem.Pattern(s.pattern[0])
	}
	return s.array.Flat().As(t)
}

func (s side) word(i int) uint64 {
	if s.array == nil {
		return s.pattern[i&(len(s.pattern)-1)]
	}
	return binary.LittleEndian.Uint64(s.array.Bytes()[8*i:])
}

// workerBytes is the share of a result that repays waking a worker.
const workerBytes = 1 << 20

// apply writes size bits of results to out.
func (o *operation) apply(out *core.Array, w, x side, unit, size int) {
	if size == 0 {
		return
	}
	if unit > 64 && (o.isInteger() || w.array == nil || x.array == nil) {
		o.applyWide(out.Bytes(), w, x)
		return
	}
	t := elem.U8 + elem.Type(bits.Len(uint(min(max(unit, 8), 64)))-4)
	dst, left, right, n := out.Flat().As(t), w.as(t), x.as(t), (size+7)>>t.LogBits()
	workers := kernel.Workers(size/8, workerBytes)
	if workers == 1 {
		elem.Apply(o.op, dst, left, right, n)
		return
	}
	const chunk = 1 << 15
	kernel.Parallel(workers, (n+chunk-1)/chunk, func(_, task int) {
		from := task * chunk
		elem.Apply(o.op, dst.From(from), left.From(from), right.From(from), min(chunk, n-from))
	})
}

// applyWide works on 128 bits at a time.
func (o *operation) applyWide(out []byte, w, x side) {
	for i := 0; i < len(out)/8; i += 2 {
		wLow, wHigh, xLow, xHigh := w.word(i), w.word(i+1), x.word(i), x.word(i+1)
		var low, high, carry uint64
		switch o.op {
		case elem.WrapAdd:
			low, carry = bits.Add64(wLow, xLow, 0)
			high = wHigh + xHigh + carry
		case elem.WrapSub:
			low, carry = bits.Sub64(wLow, xLow, 0)
			high = wHigh - xHigh - carry
		case elem.WrapMul:
			carry, low = bits.Mul64(wLow, xLow)
			high = carry + wLow*xHigh + wHigh*xLow
		case elem.BitAnd:
			low, high = wLow&xLow, wHigh&xHigh
		case elem.BitOr:
			low, high = wLow|xLow, wHigh|xHigh
		default:
			low, high = wLow^xLow, wHigh^xHigh
		}
		binary.LittleEndian.PutUint64(out[8*i:], low)
		binary.LittleEndian.PutUint64(out[8*i+8:], high)
	}
}
