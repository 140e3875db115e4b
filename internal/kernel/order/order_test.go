package order

import (
	"cmp"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/guard"
)

func init() { kernel.AlwaysShare = true }

// atEachLevel runs test at each instruction set that has its own kernels.
func atEachLevel(t *testing.T, test func(*testing.T, *rand.Rand)) {
	defer func(was kernel.Level) { kernel.CPU = was }(kernel.CPU)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	for level := range min(kernel.Supported(), kernel.AVX2) + 1 {
		kernel.CPU = level
		t.Run(level.String(), func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, 2))) })
	}
}

// lengths returns every length near a vector boundary, then the extra ones.
func lengths(extra ...int) []int {
	var all []int
	for n := 1; n <= 300; n++ {
		all = append(all, n)
	}
	return append(all, extra...)
}

// randomKeys returns n keys against a guard page, spread evenly, in clusters or over many scales.
func randomKeys[K Key](r *rand.Rand, n int) []K {
	keys := guard.Make[K](n)
	bits := 8 * width[K]()
	start, shift, kind := K(r.Uint64()), 64-1-r.IntN(bits), r.IntN(4)
	for i := range keys {
		k := K(r.Uint64() >> shift)
		switch kind {
		case 0:
			k = K(r.Uint64()) >> r.IntN(bits)
		case 1:
			k += K(r.IntN(3)) << (bits - 2)
		}
		keys[i] = start + k
	}
	return keys
}

func bit(words []uint64, i int) bool { return words[i/64]>>(i%64)&1 == 1 }

func TestSortAndGrade(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for _, n := range lengths(1000, 1001, 1002, 5000, 5001, 20000, splitAbove+9) {
			checkSort[uint8](t, r, n)
			checkSort[uint16](t, r, n)
			checkSort[uint32](t, r, n)
			checkSort[uint64](t, r, n)
		}
		checkSort[uint8](t, r, 2*countGrain+1)
		checkSort[uint64](t, r, 3*splitAbove)
	})
}

func checkSort[K Key](t *testing.T, r *rand.Rand, n int) {
	keys, base, down := randomKeys[K](r, n), K(r.IntN(2))<<(8*width[K]()-1), r.IntN(2) == 1
	lo, hi := Bounds(keys, base)
	grade, counts := guard.Make[int32](n), guard.Make[uint32](RadixCounts)
	checkGrade := func(name string) {
		for i := 1; i < n; i++ {
			c := cmp.Compare(keys[grade[i-1]]-base, keys[grade[i]]-base)
			if c == 0 && grade[i-1] >= grade[i] || c != 0 && c > 0 != down {
				t.Fatalf("%s of %d %T is out of order at %d", name, n, base, i)
			}
		}
	}
	RadixGrade(grade, keys, lo, hi, down, guard.Make[uint64](2*n), counts)
	checkGrade("RadixGrade")
	want := guard.Make[K](n)
	for i, at := range grade {
		want[i] = keys[at]
	}
	if !Sorted(want, base, down) || Sorted(want, base, !down) != (lo == hi) {
		t.Fatalf("the direction of %v is misjudged", want)
	}
	got := guard.Clone(keys)
	if RadixSort(got, got, guard.Make[K](n), lo, hi, counts); down {
		slices.Reverse(got)
	}
	if !slices.Equal(got, want) {
		t.Fatalf("RadixSort of %d %T is wrong", n, base)
	}
	if n <= Short {
		InsertionGrade(grade, keys, base, down)
		checkGrade("InsertionGrade")
	}
	if uint64(hi-lo) < 1<<16 {
		size := int(hi-lo) + 1
		counts = guard.Make[uint32](size * CountWorkers(n))
		clear(grade)
		CountingGrade(grade, keys, lo, size, down, counts)
		checkGrade("CountingGrade")
		if CountingSort(keys, keys, lo, size, down, counts); !slices.Equal(keys, want) {
			t.Fatalf("CountingSort of %d %T is wrong", n, base)
		}
	}
}

func TestScans(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		checkScans[uint16](t, r, 1<<18+70)
		checkBytes(t, r, 1<<18+70)
		for _, n := range lengths(1000, 5000) {
			checkScans[uint8](t, r, n)
			checkScans[uint16](t, r, n)
			checkScans[uint32](t, r, n)
			checkScans[uint64](t, r, n)
			checkBytes(t, r, n)
			keys, got := randomKeys[uint32](r, n), guard.Make[int32](n)
			list := keys[n/2:][:min(n/2, r.IntN(20))]
			counts := guard.Make[byte](n)
			FindEach(got, keys, list)
			CountNotAfter(counts, keys, list)
			for i, k := range keys {
				if int(counts[i]) != Bin(slices.Sorted(slices.Values(list)), k, 0) {
					t.Fatalf("CountNotAfter gives %d for %d in %v", counts[i], k, list)
				}
				if int(got[i]) != Find(list, k) {
					t.Fatalf("FindEach gives %d for %d in %v", got[i], k, list)
				}
			}
		}
	})
}

func checkScans[K Key](t *testing.T, r *rand.Rand, n int) {
	keys := randomKeys[K](r, n)
	for _, k := range []K{keys[r.IntN(n)], keys[n-1], keys[0] - 1} {
		if got, want := Find(keys, k), slices.Index(append(keys[:n:n], k), k); got != want {
			t.Fatalf("Find in %d %T is %d, want %d", n, k, got, want)
		}
	}
	k := keys[n/2]
	words, small := slices.Repeat([]uint64{math.MaxUint64 - 1}, n/64+1), guard.Make[byte](n)
	KeepEqual(words, keys, k)
	Narrow(small, keys, k)
	for i, other := range keys {
		if bit(words, i) != (other == k && i%64 > 0) || uint64(small[i]) != min(uint64(other-k), 255) {
			t.Fatalf("KeepEqual or Narrow of %d %T is wrong at %d", n, k, i)
		}
	}
}

func checkBins[K HashKey](t *testing.T, r *rand.Rand, keys []K, base K, doubles []float64) {
	picks := r.Perm(len(keys))[:1+r.IntN(min(len(keys), 90))]
	slices.SortFunc(picks, func(i, j int) int { return cmp.Compare(keys[i]-base, keys[j]-base) })
	var edges []K
	var values []float64
	for _, i := range picks {
		if edges = append(edges, keys[i]); doubles != nil {
			values = append(values, doubles[i])
		}
	}
	binner, bins := NewBinner(guard.Clone(edges), base, guard.Make[int32](2<<r.IntN(9))), guard.Make[int32](len(keys))
	if doubles != nil {
		binner.Interpolate(values, guard.Make[int32](2<<r.IntN(9)))
	}
	binner.Bins(bins, keys, doubles)
	for i, k := range keys {
		b := int(bins[i])
		if b != Bin(edges, k, base) || b > 0 && edges[b-1]-base > k-base || b < len(edges) && edges[b]-base <= k-base {
			t.Fatalf("bin of %d in %v from %d is %d", k, edges, base, b)
		}
	}
}

func TestBinsAndDoubles(t *testing.T) {
	special := []float64{math.Inf(-1), -1e308, -5e-324, math.Copysign(0, -1), 0, 1e308, math.Inf(1), math.NaN(), -math.NaN()}
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for _, n := range lengths(1000, 1001, 1002, 1003) {
			checkBins(t, r, randomKeys[uint32](r, n), r.Uint32(), nil)
			checkBins(t, r, randomKeys[uint64](r, n), r.Uint64(), nil)
			doubles, back, keys, same := guard.Make[float64](n), guard.Make[float64](n), guard.Make[uint64](n), guard.Make[uint64](n)
			for i := range doubles {
				if doubles[i] = float64(r.IntN(200)-100) / 7; r.IntN(n) < 3 {
					doubles[i] = special[r.IntN(len(special))]
				}
			}
			OrderKeys(keys, doubles)
			FromOrderKeys(back, keys)
			MatchKeys(same, doubles, 0)
			for i, f := range doubles {
				for j, g := range doubles[:min(i, 100)] {
					if cmp.Compare(back[i], f) != 0 || (keys[i] > keys[j]) != (f > g || f != f && g == g) || (same[i] == same[j]) != (f == g) {
						t.Fatalf("the keys of %v and %v are wrong", f, g)
					}
				}
			}
			checkBins(t, r, keys, 0, doubles)
		}
	})
}

func checkBytes(t *testing.T, r *rand.Rand, n int) {
	keys, others := randomKeys[uint8](r, n), randomKeys[uint8](r, n)
	var set ByteSet
	var firsts Appearances
	var seen [256]bool
	var want []int
	for i, k := range others {
		if !seen[k] {
			seen[k], want = true, append(want, i)
		}
	}
	if got := firsts[:set.Collect(&firsts, others)]; !slices.Equal(got, want) {
		t.Fatalf("Collect gives %v, want %v", got, want)
	}
	var table [256]int32
	for i := range table {
		table[i] = r.Int32()
	}
	members, below := guard.Make[uint64]((n+63)/64), guard.Make[uint64]((n+63)/64)
	one, two, indices := guard.Make[uint8](n), guard.Make[uint16](n), guard.Make[int32](n)
	wide := guard.Make[uint16](n)
	for i, k := range keys {
		wide[i] = uint16(k) + uint16(k)/255*1000
	}
	set.Members(members, keys)
	Translate(one, keys, &table)
	Translate(two, keys, &table)
	Lookup(indices, wide, 0, table[:])
	Below(below, indices, 1<<30)
	for i, k := range keys {
		if v := table[k]; bit(members, i) != seen[k] || one[i] != uint8(v) || two[i] != uint16(v) || bit(below, i) != (v < 1<<30) {
			t.Fatalf("a look-up of %d bytes is wrong at %d", n, i)
		}
	}
}

func TestOccurs(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for _, n := range append(lengths(20000), lengths()...) {
			text, period := guard.Make[uint16](n), 1+r.IntN(3)
			for i := range text {
				text[i] = uint16(i%period + r.IntN(30)/29)
			}
			pattern := text[r.IntN(n):]
			pattern = pattern[:1+r.IntN(min(len(pattern), 50))]
			got := guard.Make[uint64]((n + 63) / 64)
			Occurs(got, text, pattern, guard.Make[int32](len(pattern)))
			for i := range n - len(pattern) + 1 {
				if bit(got, i) != slices.Equal(text[i:i+len(pattern)], pattern) {
					t.Fatalf("Occurs(%v, %v) is wrong at %d", text, pattern, i)
				}
			}
		}
	})
}

func TestTable(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for _, n := range lengths(1000, 30000) {
			checkTable[uint32](t, r, n)
			checkTable[uint64](t, r, n)
		}
	})
}

func checkTable[K HashKey](t *testing.T, r *rand.Rand, n int) {
	keys := randomKeys[K](r, 2*n)
	keys[r.IntN(2*n)] = 0
	byClass := r.IntN(2) == 0
	// The table is given as little room as it may have, so that buckets overflow.
	table := NewTable[K](guard.Make[uint32](TableWords[K](n*3/5+3)), r.Uint64(), r.Uint64())
	got, values := guard.Make[int32](3*n), map[K]int32{}
	classes := got
	if !byClass {
		classes = nil
	}
	if done := table.Insert(classes, keys[:n]); done != n {
		t.Fatalf("inserted %d of %d", done, n)
	}
	if !byClass {
		table.Lookup(got, keys[:n], int32(n))
	}
	table.Lookup(got[n:], keys, int32(n))
	for i, k := range append(keys[:n:n], keys...) {
		want, known := values[k]
		switch {
		case known:
		case i >= n:
			want = int32(n)
		case byClass:
			want, values[k] = int32(len(values)), int32(len(values))
		default:
			want, values[k] = int32(i), int32(i)
		}
		if got[i] != want || table.Get(k, int32(n)) != want {
			t.Fatalf("value %d of %d %T is %d, want %d", i, n, k, got[i], want)
		}
	}
	if table.Count != len(values) {
		t.Fatalf("Count is %d, want %d", table.Count, len(values))
	}
}

func TestFew(t *testing.T) {
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for n := 1; n <= 64; n++ {
			for range 8 {
				checkFew[uint8](t, r, n, 0)
				checkFew[uint16](t, r, n, 1)
				checkFew[uint32](t, r, n, 2)
				list, keys := randomKeys[byte](r, n), randomKeys[byte](r, 1+r.IntN(64))
				keys[r.IntN(len(keys))] = list[r.IntN(n)]
				found := guard.Make[byte](len(keys))
				FindBytes(found, keys, list)
				marks := []uint64{MarkBytes(keys, list)}
				for j, k := range keys {
					if want := Find(list, k); int(found[j]) != want || bit(marks, j) != (want < n) {
						t.Fatalf("%d in %v: index %d, member %v", k, list, found[j], bit(marks, j))
					}
				}
			}
		}
	})
}

func checkFew[K uint8 | uint16 | uint32](t *testing.T, r *rand.Rand, n int, shift uint) {
	if n<<shift > Few {
		return
	}
	keys, top := randomKeys[K](r, n), K(1)<<(8<<shift-1)
	if r.IntN(2) == 0 { // away from the end of a page
		keys = append(slices.Clone(keys), randomKeys[K](r, Few)...)[:n]
	}
	flip := K(r.IntN(2))*top ^ -K(r.IntN(2))
	want := make([]byte, n)
	for i := range want {
		want[i] = byte(i)
	}
	slices.SortStableFunc(want, func(i, j byte) int { return cmp.Compare(keys[i]^flip^top, keys[j]^flip^top) })
	grade, sorted := guard.Make[byte](n), guard.Make[K](n)
	GradeFew(grade, bytesOf(keys), shift, uint32(flip))
	SortFew(bytesOf(sorted), bytesOf(keys), shift, uint32(flip))
	if !slices.Equal(grade, want) || !slices.EqualFunc(sorted, want, func(k K, i byte) bool { return k == keys[i] }) {
		t.Fatalf("%v with flip %d: grade %v, sorted %v", keys, flip, grade, sorted)
	}
}
