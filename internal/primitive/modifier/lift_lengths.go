// Lifting over lists of unequal lengths, where the forms for spans are not enough: the lists
// of each length are the rows of a table, and the results are put back in order.

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// minPerLength is how many lists there must be for each length, on average.
const minPerLength = 24

// byLength is call for held batches, one of which is spans.
func (l lifter) byLength(f core.Value, w, x batch) batch {
	in, ragged := l.in, x
	if x.form != spans {
		ragged = w
	}
	_, extents := ragged.Array().Spans()
	var counts, starts [maxGrowth + 1]int32
	lengths := 0
	for _, e := range extents {
		if e.Len > maxGrowth {
			return batch{core.Nothing, refused}
		} else if counts[e.Len]++; counts[e.Len] == 1 {
			lengths++
		}
	}
	if l.n < minPerLength*lengths {
		return batch{core.Nothing, refused}
	}
	for length := range maxGrowth {
		starts[length+1] = starts[length] + counts[length]
	}
	// order has the calls by length, and places has where each call is in that.
	order, places, parts := in.New(core.I32, l.n).Hold(), in.New(core.I32, l.n), in.New(core.Boxed, lengths)
	defer in.ReleaseArray(order)
	for i, e := range extents {
		at := starts[e.Len]
		order.Int32s()[at], places.Int32s()[i], starts[e.Len] = int32(i), at, at+1
	}
	for length, done := 0, 0; done < lengths; length++ {
		if count := int(counts[length]); count > 0 {
			calls := in.Slice(order, int(starts[length])-count, count).Hold()
			results := lifter{in, count}.among(f, w, x, calls, length)
			if in.ReleaseArray(calls); results.form == refused {
				return l.refuse(batch{parts.Value(), values}, batch{places.Value(), atoms})
			}
			parts.Init(done, results.list(in, count).Value())
			done++
		}
	}
	return batch{structure.Select(in, places.Value(), structure.Join(in, parts.Value())), values}
}

// among makes some of the calls of the held w and x, whose spans all have this length.
func (l lifter) among(f core.Value, w, x batch, calls *core.Array, length int) batch {
	in := l.in
	if l.n < minLifted || length == 0 {
		out := core.NewBuilder(l.n)
		for i, call := range calls.Int32s() {
			left := w.at(in, int(call)).Hold()
			right := x.at(in, int(call))
			out.Put(in, i, in.Call(f, left.Unhold(), right))
		}
		return batch{out.Finish(in).Value(), values}
	}
	chosen := func(b batch) batch {
		if b.form == same {
			return b
		}
		some := structure.Select(in, calls.Value(), b.Value)
		if b.form == spans {
			return batch{structure.Merge(in, some), rows}
		}
		return batch{some, b.form}
	}
	return l.call(f, chosen(w), chosen(x))
}
