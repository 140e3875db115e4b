package elem

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/bqnc/bqnc/internal/kernel"
	"github.com/bqnc/bqnc/internal/kernel/guard"
)

const areaSize = 8 * (2*maxCall + 1000)

var areas = [...][]byte{guard.Pages(areaSize), guard.Pages(areaSize), guard.Pages(areaSize)}

// atEachLevel runs test at every level that the processor has.
func atEachLevel(t *testing.T, test func(t *testing.T, s *sampler)) {
	defer func(level kernel.Level) { kernel.CPU = level }(kernel.CPU)
	for level := range kernel.Supported() + 1 {
		kernel.CPU = level
		t.Run(level.String(), func(t *testing.T) {
			test(t, &sampler{rand.New(rand.NewPCG(1, 2)), areas})
		})
	}
}

// lengths has every length up to two vectors of bytes, and then some around each boundary.
func lengths() []int {
	var all []int
	for n := 1; n <= 66; n++ {
		all = append(all, n)
	}
	return append(all, 95, 127, 128, 129, 191, 255, 256, 257, 259, 263, 271, 287, 319, 320, 383, 513, 1000)
}

// sampler makes operands that mostly end at a guard page, and otherwise a few elements before it.
type sampler struct {
	*rand.Rand
	areas [3][]byte
}

func (s *sampler) room(area int, t Type, n int) Data {
	size := n * t.Size()
	if t == Bit {
		size = (n + 63) / 64 * 8
	}
	memory := s.areas[area]
	if t != Bit && s.IntN(4) == 0 {
		memory = memory[:len(memory)-s.IntN(64)*t.Size()]
	}
	for i := max(0, len(memory)-size-8); i < len(memory); i++ {
		memory[i] = 0xa5
	}
	return Of(memory[len(memory)-size:]).As(t)
}

var oddDoubles = []float64{
	0, math.Copysign(0, -1), math.Inf(1), math.Inf(-1), math.NaN(), 1 << 31, -1 << 31, 1 << 53, 1e300, -1e-300, 5e-324, 0.5, 710, -745,
}

// style is how far numbers range: tame ones never overflow in one operation.
type style int

const (
	tame style = iota
	mostlyTame
	wild
	styles
)

func (s *sampler) number(t Type, style style) float64 {
	if style == mostlyTame && s.IntN(40) > 0 {
		style = tame
	}
	if t == F64 {
		switch {
		case style == tame:
			return float64(s.IntN(23) - 11)
		case s.IntN(8) == 0:
			return oddDoubles[s.IntN(len(oddDoubles))]
		}
		return math.Ldexp(s.NormFloat64(), s.IntN(40)-10)
	}
	least, most := t.Limits()
	lo, hi := int64(least), int64(most)
	switch {
	case style == tame:
		lo, hi = max(lo, -11), min(hi, 11)
	case s.IntN(4) == 0:
		return float64([]int64{lo, hi}[s.IntN(2)])
	}
	return float64((lo + s.Int64N(hi-lo+1)) >> (s.IntN(3) * s.IntN(8) * int(style) / 2))
}

// store writes values as type t, without the kernels.
func (s *sampler) store(area int, t Type, values []float64) Data {
	if t == Scalar {
		return Num(values[0])
	}
	d := s.room(area, t, len(values))
	for i, v := range values {
		switch t.Size() {
		case 0:
			p := index[uint8](d, i/8)
			*p = *p&^(1<<(i%8)) | uint8(v)<<(i%8)
		case 1:
			*index[uint8](d, i) = uint8(int64(v))
		case 2:
			*index[uint16](d, i) = uint16(int64(v))
		case 4:
			*index[uint32](d, i) = uint32(int64(v))
		default:
			*index[float64](d, i) = v
		}
	}
	return d
}

// sample returns n numbers that fit each of the types, stored as the first, which may be Scalar.
func (s *sampler) sample(area, n int, style style, types ...Type) (Data, []float64) {
	values := make([]float64, n)
	for i := range values {
		if types[0] == Scalar && i > 0 {
			values[i] = values[0]
			continue
		}
		for fit := false; !fit; {
			t := types[s.IntN(len(types))]
			if fit = t != Scalar; fit {
				values[i] = s.number(t, style)
			}
			for _, t := range types {
				fit = fit && fits(values[i], t)
			}
		}
	}
	return s.store(area, types[0], values), values
}

func fits(v float64, t Type) bool {
	if t == F64 || t == Scalar {
		return true
	}
	lo, hi := t.Limits()
	return v == math.Trunc(v) && v >= float64(lo) && v <= float64(hi)
}

// same is equality that lets NaN match itself.
func same(a, b float64) bool { return a == b || a != a && b != b }
