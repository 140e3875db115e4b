package elem

import (
	"bytes"
	"os"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
)

// TestMain fails if the tests passed only because an AVX-512 form was set aside.
func TestMain(m *testing.M) {
	status := m.Run()
	for number := range verdicts {
		if verdicts[number].Load() == differed {
			println("the two forms of kernel", number, "differ")
			status = 1
		}
	}
	os.Exit(status)
}

// TestWideForms compares the two forms of every kernel, with every length of
// tail. It is light enough for an emulator.
func TestWideForms(t *testing.T) {
	if kernel.Supported() < kernel.AVX512 {
		t.Skip("the processor has no AVX-512")
	}
	s, seen := newSampler(t), map[uint16]bool{}
	for slot, k := range routines {
		if k == 0 || seen[k>>2] || k&1 != 0 {
			continue
		}
		seen[k>>2] = true
		x, w := Type(slot%int(TypeCount)), Type(slot/int(TypeCount)%int(TypeCount))
		dst := Type(slot / int(TypeCount*TypeCount) % int(Scalar))
		for _, style := range []style{tame, mostlyTame, wild} {
			s.compareForms(t, Routine(k), dst, w, x, style)
		}
	}
	t.Logf("%d kernels", len(seen))
}

func (s *sampler) compareForms(t *testing.T, k Routine, to, wt, xt Type, style style) {
	const most = 3 * wideFrom / 2
	op := routineOps[k>>2]
	operand := func(area int, as, other Type) Data {
		holder := as
		switch {
		case as == U64 || op >= WrapAdd && op <= BitXor:
			d := s.room(area, U64, most)
			for i := range most {
				*index[uint64](d, i) = s.Uint64()
			}
			if as == Scalar {
				return Pattern(s.Uint64())
			}
			return d.As(as).From(most*8/as.Size() - most)
		case op == Copy:
			holder = to
		case as == Scalar:
			holder = other % U64
		}
		d, _ := s.sample(area, most, style, as, holder)
		return d
	}
	w, x := operand(1, wt, xt), operand(2, xt, wt)
	switch {
	case op == Residue || op == LowBits:
		w = Num(map[Op]float64{Residue: 7, LowBits: 64}[op])
	case op >= RowsAdd && op <= RowsMax:
		w = Of([]uint64{2, 0})
	}
	last := func(d Data, n int) Data { // so that it ends at the guard
		if d.Type == Bit || d.Type == U64 && op >= RowsAdd || op == Tile {
			return d
		}
		return d.From(most - n)
	}
	for n := 1; n < most; n += 1 + n/65*(s.IntN(40)) {
		size, count := k.resultBytes(to, n), n
		if op == Tile {
			count = 1 + n%20
		}
		var results [2][]byte
		var done [2]int
		for i, form := range [...]Routine{k, k | wideForm} {
			room := (size + 8) &^ 7 // for a fold's third total, or the rest of a word of bits
			if to != Bit && op < SumOf || op >= ScanAdd {
				room = size
			} else if to == Bit {
				room = (n + 63) / 64 * 8
			}
			results[i] = slice[byte](s.room(0, U8, room), room)
			done[i] = form.Short(Of(results[i]), last(w, n), last(x, n), count)
			results[i] = bytes.Clone(results[i])
		}
		common := k.resultBytes(to, min(done[0], done[1]))
		if (done[0] == count) != (done[1] == count) || !bytes.Equal(results[0][:common], results[1][:common]) {
			t.Errorf("op %d, types %d %d to %d, style %d: the forms differ on %d elements, of which they did %d", op, wt, xt, to, style, n, done)
			return
		}
	}
}
