package elem

import (
	"bytes"
	"fmt"
	"iter"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/guard"
)

const smallArea = 1 << 16

var (
	smallAreas = [...][]byte{guard.Pages(smallArea), guard.Pages(smallArea), guard.Pages(smallArea)}
	filler     = bytes.Repeat([]byte{0xa5}, smallArea)
)

// form is what a kernel is looked up by.
type form struct {
	op        Op
	dst, w, x Type
}

// forms yields each form of an element-wise operation that has a kernel at the current level.
func forms() iter.Seq[form] {
	return func(yield func(form) bool) {
		for op := range SumOf {
			for types := range Scalar * TypeCount * TypeCount {
				f := form{op, types / TypeCount / TypeCount, types / TypeCount % TypeCount, types % TypeCount}
				if Lookup(f.op, f.dst, f.w, f.x) != 0 && !yield(f) {
					return
				}
			}
		}
	}
}

// onText reports whether f is arithmetic on characters, which the portable level does in other types.
func (f form) onText() bool { return f.op <= Sub && max(f.dst, f.w%Scalar, f.x%Scalar) >= U8 }

// operands returns n values that f takes, for each side.
func (s *sampler) operands(f form, n int, style style) (w, x Data) {
	side := func(area int, t, other Type) Data {
		holder := other % Scalar
		switch {
		case f.op >= WrapAdd && t == Scalar:
			return Pattern(s.Uint64())
		case f.op >= WrapAdd:
			d := s.room(area, t, n)
			for i := range bytesOf(d, n) {
				*index[uint8](d, i) = uint8(s.Uint32())
			}
			return d
		case f.op == Copy:
			holder = f.dst
		case t != Scalar:
			holder = t
		case f.onText():
			holder = I8
			if f.dst == I8 || other != U8 {
				holder = U8
			}
		}
		d, _ := s.sample(area, n, style, t, holder)
		return d
	}
	w, x = side(1, f.w, f.x), side(2, f.x, f.w)
	switch f.op {
	case Residue:
		w = Num(float64(3 + 2*s.IntN(60)))
	case FloorDiv:
		w = Num(float64(2 + s.IntN(126)))
	case LowBits:
		w = Num(float64(int(4) << s.IntN(5)))
	}
	return w, x
}

// bytesOf returns the memory of n elements. It leaves out any bits that do not fill a byte.
func bytesOf(d Data, n int) []byte { return slice[byte](d, n<<d.Type.LogBits()>>3) }

// moved copies d to an area, some bytes before its guard.
func moved(d Data, area []byte, n, gap int) Data {
	if d.Type == Scalar {
		return d
	}
	size := n * d.Type.Size()
	if d.Type == Bit {
		size = (n + 63) / 64 * 8
	}
	to := area[len(area)-size-gap&^(unitOf(d.Type)-1):]
	copy(to, slice[byte](d, size))
	return Of(to).As(d.Type)
}

func unitOf(t Type) int {
	if t == Bit {
		return 8
	}
	return t.Size()
}

// TestKernelsEqualTwins runs every element-wise kernel at each length, and at each alignment within 16 bytes.
func TestKernelsEqualTwins(t *testing.T) {
	atEachLevel(t, func(t *testing.T, s *sampler) {
		level, tested := kernel.CPU, 0
		for f := range forms() {
			for _, n := range lengths() {
				style := style(s.IntN(int(styles)))
				w, x := s.operands(f, n, style)
				want := s.room(0, f.dst, n)
				kernel.CPU = kernel.Portable
				fit := f.twin(want, w, x, n)
				kernel.CPU = level
				if err := atEachAlignment(f, want, fit, w, x, n, style == tame && f.op != Mod); err != nil {
					t.Fatalf("%+v on %d elements: %v", f, n, err)
				}
			}
			tested++
		}
		if tested == 0 && level != kernel.Portable {
			t.Error("there are no kernels")
		}
	})
}

// twin returns how many results it has set.
func (f form) twin(dst, w, x Data, n int) int {
	if !f.onText() {
		return Apply(f.op, dst, w, x, n)
	}
	for i := range n {
		r := f.op.Of(w.Get(i), x.Get(i))
		if !fits(r, f.dst) {
			return i
		}
		Apply(Copy, dst.From(i), None, Num(r), 1)
	}
	return n
}

// atEachAlignment compares a kernel's results with the twin's, of which there are fit.
// Those at the first alignment end at a guard, and the rest must leave what follows them alone.
func atEachAlignment(f form, want Data, fit int, w, x Data, n int, mustFinish bool) error {
	for gap := 0; gap < 16; gap += min(unitOf(f.dst), unitOf(f.x%Scalar)) {
		out := smallAreas[0]
		after := out[len(out)-gap&^(unitOf(f.dst)-1):]
		copy(after, filler)
		got := moved(Of(filler).As(f.dst), out, n, gap)
		done := Apply(f.op, got, moved(w, smallAreas[1], n, gap*3%16), moved(x, smallAreas[2], n, gap), n)
		if !bytes.Equal(after, filler[:len(after)]) {
			return fmt.Errorf("it wrote past the end, %d bytes from a guard", gap)
		}
		// Either may stop some way before a result that does not fit.
		common, i := min(done, fit), 0
		if done == n && fit < n {
			return fmt.Errorf("it missed an overflow from element %d", fit)
		}
		if done < n && fit == n && mustFinish {
			return fmt.Errorf("it stopped at element %d", done)
		}
		if bytes.Equal(bytesOf(got, common), bytesOf(want, common)) {
			i = common &^ 7
		} else if f.op >= WrapAdd {
			return fmt.Errorf("the results differ, %d bytes from a guard", gap)
		}
		for ; i < common; i++ {
			if !same(got.Get(i), want.Get(i)) {
				return fmt.Errorf("%v and %v gave %v, want %v, at element %d, %d bytes from a guard", w.Get(i), x.Get(i), got.Get(i), want.Get(i), i, gap)
			}
		}
	}
	return nil
}
