package move

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/guard"
)

func init() { kernel.AlwaysShare = true }

// trial is one seeded run of a property, at one length.
type trial struct {
	*testing.T
	*rand.Rand
	n int
}

var (
	cellSizes = []int{1, 2, 3, 4, 6, 8, 12, 16, 24, 40}
	longer    = []int{255, 256, 257, 319, 320, 321, 511, 512, 513, 1000, 2049, 4200}
)

// check runs property at each level, for every length up to 140 and some longer ones.
func check(t *testing.T, property func(trial), more ...int) {
	defer func(level kernel.Level) { kernel.CPU = level }(kernel.CPU)
	for level := range kernel.Supported() + 1 {
		kernel.CPU = level
		t.Run(level.String(), func(t *testing.T) {
			r := rand.New(rand.NewPCG(1, 2))
			for n := range 140 {
				property(trial{t, r, n})
			}
			for _, n := range slices.Concat(longer, more) {
				property(trial{t, r, n})
			}
		})
	}
}

// bytes returns random data against a guard page or at a random alignment, with no spare capacity.
func (t trial) bytes(n int) []byte {
	if t.IntN(4) > 0 {
		return guard.Clone(as[byte](t.words(8 * n))[:n])
	}
	offset := t.IntN(32)
	return slices.Clip(as[byte](t.words(8 * (n + offset)))[offset : offset+n])
}

func (t trial) words(bits int) []uint64 {
	words := guard.Make[uint64]((bits + 63) / 64)
	for i := range words {
		words[i] = t.Uint64()
	}
	return words
}

func (t trial) mask() []uint64 {
	mask, density := t.words(t.n), []int{0, 1, 10, 50, 50, 90, 100}[t.IntN(7)]
	for i := range t.n {
		Store(mask, i, uint64(min(1, max(0, density-t.IntN(100)))), 1)
	}
	return mask
}

// expect checks that write produces want, and touches nothing on either side.
func (t trial) expect(want []byte, write func(dst []byte), about ...any) {
	t.Helper()
	const margin = 160
	got := t.bytes(len(want) + 2*margin)
	want = slices.Concat(got[:margin], want, got[margin+len(want):])
	write(slices.Clip(got[margin : len(got)-margin]))
	if !bytes.Equal(got, want) {
		t.Fatalf("wrong result at length %d: %v", t.n, about)
	}
}

// expectBits is expect with a byte in want for each bit.
func (t trial) expectBits(want []byte, write func(dst []uint64), about ...any) {
	t.Helper()
	got := t.words(len(want))
	write(got)
	if !bytes.Equal(unpack(got, len(want)), want) {
		t.Fatalf("wrong bits at length %d: %v", t.n, about)
	}
}

func unpack(words []uint64, n int) []byte {
	out := make([]byte, n)
	for i := range out {
		out[i] = byte(words[i/64] >> (i % 64) & 1)
	}
	return out
}

// pick is the model of every kernel: the cells of src at the given places.
func pick(src []byte, size int, places []int) []byte {
	out := make([]byte, 0, len(places)*size)
	for _, i := range places {
		out = append(out, src[i*size:(i+1)*size]...)
	}
	return out
}

func tabulate[T any](n int, f func(i int) T) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = f(i)
	}
	return out
}

func convert[I Index](ints []int) []I {
	return guard.Clone(tabulate(len(ints), func(i int) I { return I(ints[i]) }))
}

func indicesOf[I Index | uint8](counts []I) (places []int) {
	for i, count := range counts {
		places = append(places, slices.Repeat([]int{i}, int(count))...)
	}
	return places
}

func TestCompress(t *testing.T) {
	check(t, func(t trial) {
		for _, size := range cellSizes[:6] {
			if t.n > piece && size != 2 {
				continue
			}
			mask, src := t.mask(), t.bytes(t.n*size)
			places := indicesOf(unpack(mask, t.n))
			kept := pick(src, size, places)
			t.expect(kept, func(dst []byte) { Compress(dst, src, mask, t.n, size) }, size)
			t.expect(kept, func(dst []byte) {
				roomy := guard.Make[byte](len(dst) + FilterRoom*size)
				Compress(roomy[:len(dst)], src, mask, t.n, size)
				copy(dst, roomy)
			}, "with room", size)
			t.expect(src, func(dst []byte) {
				copy(dst, src)
				for _, i := range places {
					dst[i*size]++
				}
				Expand(dst, kept, mask, t.n, size)
			}, "expand", size)
			if v := t.words(64); IsUnit(size) {
				blended := slices.Clone(src)
				for _, i := range places {
					copy(blended[i*size:], as[byte](v)[:size])
				}
				t.expect(blended, func(dst []byte) { Blend(dst, src, mask, t.n, v[0], size) }, "blend", size)
			}
			bits := t.words(t.n)
			t.expectBits(pick(unpack(bits, t.n), 1, places), func(dst []uint64) { CompressBits(dst, bits, mask, t.n) })
		}
	}, 8*piece+77)
}

func testIndices[I Index](t trial, limit int) {
	if t.n > limit {
		return
	}
	mask := t.mask()
	want := convert[I](indicesOf(unpack(mask, t.n)))
	t.expect(as[byte](want), func(dst []byte) { Indices(as[I](dst), mask, t.n) }, "indices", limit)
	t.expect(as[byte](want), func(dst []byte) {
		roomy := guard.Make[I](len(want) + FilterRoom)
		Indices(roomy[:len(want)], mask, t.n)
		copy(as[I](dst), roomy)
	}, "indices with room", limit)
	t.expect(as[byte](tabulate(t.n, func(i int) I { return I(i) })), func(dst []byte) { Range(as[I](dst)) }, "range", limit)
}

func TestIndicesAndRange(t *testing.T) {
	check(t, func(t trial) {
		testIndices[int8](t, 1<<7)
		testIndices[int16](t, 1<<15)
		testIndices[int32](t, 1<<30)
		testIndices[float64](t, 1<<15)
	}, 1<<15, 8*piece+500)
}

func TestRepeat(t *testing.T) {
	check(t, func(t trial) {
		for _, times := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 17, 32, 33, 64, 70} {
			if t.n*times > 20000 {
				break
			}
			places, size := tabulate(t.n*times, func(i int) int { return i / times }), cellSizes[t.IntN(6)]
			src, bits := t.bytes(t.n*size), t.words(t.n)
			t.expect(pick(src, size, places), func(dst []byte) { Repeat(dst, src, times, size) }, times, size)
			t.expectBits(pick(unpack(bits, t.n), 1, places), func(dst []uint64) { RepeatBits(dst, bits, times, t.n) }, times)
			counts := tabulate(t.n, func(int) int8 { return int8(t.IntN(times + 1)) })
			want := pick(src, size, indicesOf(counts))
			t.expect(want, func(dst []byte) { Replicate(dst, src, counts, len(dst), size) }, "counts", size)
			t.expect(want, func(dst []byte) {
				roomy := guard.Make[byte](len(dst) + ReplicateRoom)
				if t.IntN(2) == 0 {
					Replicate(roomy, src, counts, len(dst), size)
				} else {
					Replicate(roomy, src, guard.Clone(tabulate(t.n, func(i int) int16 { return int16(counts[i]) })), len(dst), size)
				}
				copy(dst, roomy)
			}, "counts with room", size)
			t.expectBits(pick(unpack(bits, t.n), 1, indicesOf(counts)), func(dst []uint64) { ReplicateBits(dst, bits, counts) }, "counts")
		}
	})
}

func testSelect[I Index](t trial, n, size int) {
	places := tabulate(t.n, func(int) int { return t.IntN(min(n, lastIndex[I](n)+1)) })
	index, src, bits := convert[I](places), t.bytes(n*size), t.words(n)
	if t.n > 0 && t.IntN(3) == 0 {
		i := t.IntN(t.n)
		places[i], index[i] = n-1, -1
	}
	ok, want := true, pick(src, size, places)
	t.expect(want, func(dst []byte) { ok = ok && Select(dst, src, index, n, size) }, n, size)
	t.expectBits(pick(unpack(bits, n), 1, places), func(dst []uint64) { ok = ok && SelectBits(dst, bits, index, n) }, n)
	width := size + 64*(t.IntN(9)/8)
	rows := t.words(n * width)
	t.expectBits(pick(unpack(rows, n*width), width, places), func(dst []uint64) { ok = ok && SelectBitRows(dst, rows, index, n, width) }, "rows", n)
	back := t.bytes(n * size)
	Put(back, want, index, n, size)
	if !ok || !bytes.Equal(pick(back, size, places), want) {
		t.Fatalf("length %d from %d of size %d: in range %v, or Put is wrong", t.n, n, size, ok)
	}
	if apart := len(slices.Compact(slices.Sorted(slices.Values(places)))) == t.n; Distinct(t.bytes(n), index) != apart || Ascends(index, n) && !apart {
		t.Fatalf("length %d from %d: wrong about whether %v are distinct", t.n, n, index)
	}
	if t.n > 0 && n < 127 {
		index[t.IntN(t.n)] = []I{I(n), I(-n - 1)}[t.IntN(2)]
		if Select(want, src, index, n, size) || SelectBits(t.words(t.n), bits, index, n) {
			t.Fatalf("length %d from %d: an index out of range was accepted", t.n, n)
		}
	}
}

func TestSelect(t *testing.T) {
	check(t, func(t trial) {
		if t.n > selectGrain {
			testSelect[int32](t, 100, 2)
			return
		}
		for _, size := range []int{1, 2, 4, 8, cellSizes[t.IntN(len(cellSizes))]} {
			for _, n := range []int{1, 4, 8, 16, 17, 32, 33, 128, 300} {
				[]func(trial, int, int){testSelect[int8], testSelect[int8], testSelect[int16], testSelect[int32], testSelect[float64]}[t.IntN(5)](t, n, size)
			}
		}
	}, 2*selectGrain+99)
}

func TestReverseFillCycleZip(t *testing.T) {
	check(t, func(t trial) {
		back, bits := tabulate(t.n, func(i int) int { return t.n - 1 - i }), t.words(t.n)
		t.expectBits(pick(unpack(bits, t.n), 1, back), func(dst []uint64) { ReverseBits(dst, bits, t.n) })
		i, j := t.IntN(2)*t.IntN(70), t.IntN(2)*t.IntN(70)
		both := t.words(t.n + max(i, j))
		alternate := tabulate(2*t.n, func(k int) int { return k/2 + []int{i, j}[k%2] })
		t.expectBits(pick(unpack(both, t.n+max(i, j)), 1, alternate), func(dst []uint64) { ZipBits(dst, both, i, both, j, t.n) }, "zip", i, j)
		for _, size := range cellSizes {
			src := t.bytes(t.n * size)
			t.expect(pick(src, size, back), func(dst []byte) { Reverse(dst, src, size) }, size)
			if width := 1 + t.IntN(70); t.n >= width {
				places := tabulate(t.n/width*width, func(i int) int { return i + width - 1 - i%width*2 })
				t.expect(pick(src, size, places), func(dst []byte) { ReverseRows(dst, src[:len(dst)], width*size, size) }, "rows", width, size)
			}
			half := t.n / 2
			zipped := pick(src, size, tabulate(2*half, func(i int) int { return i/2 + i%2*half }))
			t.expect(zipped, func(dst []byte) { Zip(dst, src[:half*size], src[half*size:], size) }, "zip", size)
			if IsUnit(size) {
				t.expect(pick(src, size, back), func(dst []byte) { Reverse(dst, dst[:copy(dst, src)], size) }, "in place", size)
				v := t.words(64)
				t.expect(bytes.Repeat(as[byte](v)[:size], t.n), func(dst []byte) { Fill(dst, v[0], size) }, "fill", size)
			}
		}
		if t.n > 0 {
			src, cycle := t.bytes(t.n), tabulate(t.n*(1+t.IntN(300))+t.IntN(9), func(i int) int { return i % t.n })
			t.expect(pick(src, 1, cycle), func(dst []byte) { Cycle(dst, copy(dst, src)) }, "cycle")
			t.expectBits(pick(unpack(bits, t.n), 1, cycle), func(dst []uint64) {
				copy(dst, bits)
				CycleBits(dst, t.n, len(cycle))
			}, "cycle")
		}
	})
}

func TestRows(t *testing.T) {
	check(t, func(t trial) {
		for _, width := range []int{1, 2, 3, 4, 5, 8, 13, 20, 40, 64, 65, 700} {
			rows, to, from := t.n%300, t.IntN(70), t.IntN(70)
			dstStride, srcStride := width+t.IntN(3), max(0, width+t.IntN(7)-2)*min(1, t.IntN(6))
			model := func(dst, src []byte) []byte {
				dst = slices.Clone(dst)
				for i := range rows {
					copy(dst[to+i*dstStride:][:width], src[from+i*srcStride:])
				}
				return dst
			}
			n, m := to+rows*dstStride, from+rows*srcStride+width
			old, src := t.bytes(n), t.bytes(m)
			t.expect(model(old, src), func(dst []byte) {
				CopyRows(dst[:copy(dst, old)], to, dstStride, src, from, srcStride, width, rows)
			}, width)
			oldBits, bits := t.words(n), t.words(m)
			t.expectBits(model(unpack(oldBits, n), unpack(bits, m)), func(dst []uint64) {
				CopyBitRows(dst[:copy(dst, oldBits)], to, dstStride, bits, from, srcStride, width, rows)
			}, width)
		}
		for _, size := range cellSizes[:6] {
			width := 1 + t.IntN(6)
			columns, src := tabulate([]int{width, 1 + t.IntN(9)}[t.IntN(2)], func(int) int { return t.IntN(width) }), t.bytes(t.n*width*size)
			places := tabulate(t.n*len(columns), func(i int) int { return i/len(columns)*width + columns[i%len(columns)] })
			t.expect(pick(src, size, places), func(dst []byte) { Columns(dst, src, columns, size, width*size, t.n) }, columns, size)
		}
	})
}

func TestCopyAndFillBits(t *testing.T) {
	check(t, func(t trial) {
		for from := range 66 {
			to := t.IntN(130)
			old, src := t.words(to+t.n+70), t.words(from+t.n)
			want := unpack(old, to+t.n+70)
			copy(want[to:], unpack(src, from+t.n)[from:])
			t.expectBits(want, func(dst []uint64) { CopyBits(dst[:copy(dst, old)], to, src, from, t.n) }, to, from)
			copy(want[to:], bytes.Repeat([]byte{byte(from & 1)}, t.n))
			t.expectBits(want, func(dst []uint64) { FillBits(dst[:copy(dst, old)], to, t.n, -uint64(from&1)) }, "fill", to)
		}
	})
}

func TestPermute(t *testing.T) {
	check(t, func(t trial) {
		for _, width := range []int{16, 17, 31, 32, 33, t.n} {
			if !Permutes(width, t.n) {
				continue
			}
			places := tabulate(width, func(int) int { return t.IntN(t.n) })
			src, order, ok := t.bytes(t.n), guard.Clone(tabulate(width, func(i int) byte { return byte(places[i]) })), false
			t.expect(pick(src, 1, places), func(dst []byte) { ok = Permute(dst, src, order) }, width)
			order[t.IntN(width)] = []byte{byte(t.n), 255}[t.IntN(2)]
			if !ok || Permute(t.bytes(width), src, order) {
				t.Fatalf("%d bytes from %d: wrong about whether they are in range", width, t.n)
			}
		}
	})
}

func TestTranspose(t *testing.T) {
	check(t, func(t trial) {
		for _, size := range cellSizes[:6] {
			rows, columns := t.n, []int{1 + t.IntN(6), 1 + t.IntN(40), 60 + t.IntN(80)}[t.IntN(3)]
			if t.IntN(2) == 0 {
				rows, columns = columns, rows
			}
			if t.n == 0 {
				rows, columns = 259, 577
			} else if t.n == 1 {
				rows, columns = 8*(1+t.IntN(40)), 8*(1+t.IntN(40))
			}
			places := tabulate(rows*columns, func(i int) int { return i%rows*columns + i/rows })
			src, bits, about := t.bytes(rows*columns*size), t.words(rows*columns), fmt.Sprint(rows, columns, size)
			t.expect(pick(src, size, places), func(dst []byte) {
				Transpose(dst, src, Matrix{0, rows * size, 0, columns * size, rows, columns}, size)
			}, about)
			t.expectBits(pick(unpack(bits, rows*columns), 1, places), func(dst []uint64) {
				TransposeBits(dst, bits, Matrix{0, rows, 0, columns, rows, columns})
			}, about)
		}
	})
}

func TestHistogramAndGroup(t *testing.T) {
	check(t, func(t trial) {
		for _, groups := range []int{1, 5, 40, 128} {
			keys, size := convert[int8](tabulate(t.n, func(int) int { return t.IntN(groups+1) - 1 })), 1<<t.IntN(4)
			places, src := make([][]int, groups+1), t.bytes(t.n*size)
			for i, key := range keys {
				places[int(key)+1] = append(places[int(key)+1], i)
			}
			counts := make([]int32, groups+1)
			Histogram(counts, keys, 1)
			for i, p := range places {
				if int(counts[i]) != len(p) {
					t.Fatalf("length %d: key %d was counted %d times, not %d", t.n, i-1, counts[i], len(p))
				}
			}
			t.expect(pick(src, size, slices.Concat(places...)), func(dst []byte) { Group(dst, src, keys, counts, size) }, groups, size)
			ones := 0
			t.expectBits(tabulate(t.n, func(i int) byte { return byte(1 - min(1, uint8(keys[i]))) }), func(dst []uint64) { ones = Equal(dst, keys, 0) })
			if ones != len(places[1]) {
				t.Fatalf("length %d: Equal counted %d, not %d", t.n, ones, len(places[1]))
			}
		}
	}, 2*groupGrain+5)
}
