// Repeat (⍟) and •_while_.
//
//	one count    a loop, with the running value unheld
//	an array     one pass in each direction, keeping the results that are named

package modifier

import (
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Repeat1 is 𝔽⍟𝔾𝕩.
func Repeat1(in *core.Instance, f, g, x core.Value) core.Value {
	in.Enter(loopCost)
	counts := g.Op().Call1(in, g, x.Hold())
	switch x.Unhold(); {
	case counts.IsArray():
		x = repeatMany(in, f, counts, core.Nothing, x)
	case counts.IsNum() && counts.Num() == 1:
		x = f.Op().Call1(in, f, x)
	case !counts.IsNum() || counts.Num() != 0:
		x = repeat(in, f, Repetitions(counts), core.Nothing, x)
	}
	in.Leave(loopCost)
	return x
}

// Repeat2 is 𝕨𝔽⍟𝔾𝕩.
func Repeat2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(loopCost)
	counts := g
	if g.IsCallable() {
		counts = g.Op().Call2(in, g, w.Hold(), x.Hold())
		w.Unhold()
		x.Unhold()
	}
	var result core.Value
	switch {
	case counts.IsNum() && counts.Num() == 1:
		result = f.Op().Call2(in, f, w, x)
	case counts.IsNum() && counts.Num() == 0:
		result = in.Done1(x, w)
	case counts.IsArray():
		result = repeatMany(in, f, counts, w, x)
	default:
		result = repeat(in, f, Repetitions(counts), w, x)
	}
	in.Leave(loopCost)
	return result
}

// Repetitions returns one of the counts that ⍟ is given.
func Repetitions(count core.Value) int {
	n, ok := count.Int()
	if !ok {
		panic(core.Errorf("𝔽⍟𝔾: the number of repetitions must be an integer, but it is %s", count))
	}
	return n
}

// repeat is w F⍟n x.
func repeat(in *core.Instance, f core.Value, n int, w, x core.Value) core.Value {
	if n == 0 {
		return in.Done2(x, w, x)
	}
	w.Hold()
	for ; n < 0; n++ {
		in.Poll()
		x = Undo2(in, f, w, x)
	}
	for ; n > 1; n-- {
		in.Poll()
		x = in.Call(f, w, x)
	}
	if n == 1 {
		return in.Call(f, w.Unhold(), x)
	}
	return in.Done1(x, w.Unhold())
}

// Steps keeps the results that an array of counts asks ⍟ for.
type Steps struct {
	counts *core.Array // the distinct ones, in order, as doubles; 0 is among them
	kept   *core.Array // a result for each
	next   int         // the first count above 0 that has no result yet
}

// NewSteps checks the counts in an array, which it only reads.
func NewSteps(in *core.Instance, counts core.Value) Steps {
	var room [32]float64
	wanted := appendCounts(in, append(room[:0], 0), counts)
	if !slices.IsSorted(wanted) {
		slices.Sort(wanted)
	}
	wanted = slices.Compact(wanted)
	s := Steps{counts: in.New(core.F64, len(wanted)), kept: in.New(core.Boxed, len(wanted))}
	copy(s.counts.Float64s(), wanted)
	s.next = s.find(0)
	return s
}

func appendCounts(in *core.Instance, wanted []float64, counts core.Value) []float64 {
	if !counts.IsArray() {
		return append(wanted, float64(Repetitions(counts)))
	}
	in.Enter(core.FrameCost)
	for i := range counts.Array().Count() {
		wanted = appendCounts(in, wanted, counts.Array().At(i))
	}
	in.Leave(core.FrameCost)
	return wanted
}

func (s *Steps) find(count float64) int {
	counts := s.counts.Float64s()
	if i := int(count); uint(i) < uint(len(counts)) && counts[i] == count {
		return i
	}
	i, _ := slices.BinarySearch(counts, count)
	return i
}

// Bounds returns the least and the greatest count.
func (s *Steps) Bounds() (least, most int) {
	counts := s.counts.Float64s()
	return int(counts[0]), int(counts[len(counts)-1])
}

// Offer gives v, which it only reads, as the result of count repetitions. Offer each count from 0 in turn.
func (s *Steps) Offer(count int, v core.Value) {
	if s.next < s.kept.Count() && s.counts.FloatAt(s.next) == float64(count) {
		s.kept.Init(s.next, v)
		s.next++
	}
}

// Finish returns the results in the places of the held counts.
func (s *Steps) Finish(in *core.Instance, counts core.Value) core.Value {
	result := MapAtoms(in, counts, func(count core.Value) core.Value { return s.kept.At(s.find(count.Num())) })
	return in.Done2(result, s.counts.Value(), s.kept.Value())
}

// repeatMany is w F⍟counts x for an array, which it consumes.
func repeatMany(in *core.Instance, f, counts, w, x core.Value) core.Value {
	s := NewSteps(in, counts.Hold())
	w.Hold()
	wanted, results, zero := s.counts.Float64s(), s.kept.Values(), s.next
	results[zero] = x.Hold()
	for i := zero - 1; i >= 0; i-- {
		results[i] = repeat(in, f, int(wanted[i]-wanted[i+1]), w, results[i+1]).Hold()
	}
	for i := zero + 1; i < len(wanted); i++ {
		results[i] = repeat(in, f, int(wanted[i]-wanted[i-1]), w, results[i-1]).Hold()
	}
	return release(in, s.Finish(in, counts), w, counts)
}

// MapAtoms returns the held v with each atom replaced.
func MapAtoms(in *core.Instance, v core.Value, replace func(core.Value) core.Value) core.Value {
	if !v.IsArray() {
		return replace(v)
	}
	in.Enter(core.FrameCost)
	a := v.Array()
	out := core.NewBuilder(a.Count())
	for i := range a.Count() {
		out.Put(in, i, MapAtoms(in, a.At(i), replace))
	}
	in.Leave(core.FrameCost)
	return finish(in, &out, a)
}

// While1 is 𝔽•_while_𝔾𝕩.
func While1(in *core.Instance, f, g, x core.Value) core.Value {
	in.Enter(loopCost)
	for step, test := f.Op().Call1, g.Op().Call1; goesOn(test(in, g, x.Hold())); {
		in.Poll()
		x = step(in, f, x.Unhold())
	}
	in.Leave(loopCost)
	return x.Unhold()
}

// While2 is 𝕨𝔽•_while_𝔾𝕩.
func While2(in *core.Instance, f, g, w, x core.Value) core.Value {
	in.Enter(loopCost)
	w.Hold()
	for step, test := f.Op().Call2, g.Op().Call2; goesOn(test(in, g, w, x.Hold())); {
		in.Poll()
		x = step(in, f, w, x.Unhold())
	}
	in.Leave(loopCost)
	return in.Done1(x.Unhold(), w.Unhold())
}

func goesOn(condition core.Value) bool {
	if !condition.IsNum() || condition.Num() != 0 && condition.Num() != 1 {
		panic(ConditionError(condition))
	}
	return condition.Num() != 0
}

// ConditionError is the error for a condition of •_while_ that is not 0 or 1.
func ConditionError(condition core.Value) *core.Error {
	return core.Errorf("𝔽•_while_𝔾: 𝔾 must return 0 or 1, but it returned %s", condition)
}
