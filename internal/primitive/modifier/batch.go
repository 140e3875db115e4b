// Batches: the arguments or results of many calls, kept as whole arrays.

package modifier

import (
	"github.com/bqnc/bqnc/internal/primitive/structure"
	"github.com/bqnc/bqnc/internal/value/core"
)

// form is how a batch has its value for each call.
type form uint8

const (
	same    form = iota // one value for every call, which is Nothing for an absent 𝕨
	atoms               // the elements of a flat list
	rows                // the major cells of a flat array, which have elements
	spans               // the elements of a list that has Spans
	values              // the elements of a Boxed list; nothing takes this apart again
	boxes               // each of those, enclosed
	refused             // there is no whole-array way to go on
)

// batch has one value for each of a number of calls. Like a Value, it is consumed by what it is passed to.
type batch struct {
	core.Value
	form form
}

var noBatch = batch{core.Nothing, same}

// maxGrowth is the count of elements up to which each call's share of a batch may grow.
// Above it a call costs little beside its work, and keeping every call's share at once costs memory.
const maxGrowth = 128

func (b batch) hold() batch   { b.Hold(); return b }
func (b batch) unhold() batch { b.Unhold(); return b }

// at returns what the held b has for one call.
func (b batch) at(in *core.Instance, i int) core.Value {
	switch b.form {
	case same:
		return b.Value
	case rows:
		return in.MajorCell(b.Array(), i).Value()
	}
	return in.Element(b.Array(), i)
}

// framed returns b, which is flat or the same for every call, as the argument of a Cells.
func (b batch) framed() framed {
	if b.form == same {
		return framed{value: b.Value}
	}
	return framed{b.Value, 1}
}

// flatType returns the type of the elements that b has for each call, or Boxed.
func (b batch) flatType() core.Type {
	switch {
	case !b.IsArray():
		return core.TypeOf(b.Value)
	case b.form == spans:
		pool, _ := b.Array().Spans()
		return pool.Type()
	}
	return b.Array().Type()
}

// isAtoms reports whether each call has an atom.
func (b batch) isAtoms() bool { return b.form == atoms || !b.IsArray() }

// rank returns the rank of each call's value.
func (b batch) rank() int {
	if b.form == spans {
		return 1
	}
	return b.framed().cellRank()
}

// size returns the count of each call's value, for a batch that is not spans.
func (b batch) size() int { return core.Product(b.framed().cell()) }

// elementsOf consumes a, which has elements, and returns them as a batch. It is flat if they are small and alike.
func elementsOf(in *core.Instance, a *core.Array) batch {
	if a.Type() == core.Boxed && !a.IsPacked() {
		a = gathered(in, a)
	}
	if table := a.Rows(); table != nil {
		return batch{in.Done1(table.Value(), a.Value()), rows}
	}
	list := a.Value()
	if a.Rank() != 1 {
		list = structure.Deshape(in, list)
	}
	switch a = list.Array(); {
	case a.IsPacked():
		return batch{list, spans}
	case a.Type() != core.Boxed:
		return batch{list, atoms}
	case a.Count() < core.MinPacked && alike(a.Values()):
		return batch{structure.Merge(in, list), rows}
	}
	return batch{list, values}
}

// gathered consumes a plain Boxed array, and returns it flat or packed if it can be.
func gathered(in *core.Instance, a *core.Array) *core.Array {
	if !a.At(0).IsArray() {
		return in.Squeeze(a)
	}
	if packed := in.Gather(a); packed != nil {
		in.DropArray(a)
		return packed
	}
	return a
}

// alike reports whether these are small flat arrays of one shape and kind, which have elements.
func alike(elements []core.Value) bool {
	first := elements[0].Array()
	for _, v := range elements {
		if !v.IsArray() || core.Common(first.Type(), v.Array().Type()) == core.Boxed || !core.SameShape(first, v.Array()) {
			return false
		}
	}
	return first.Count() > 0 && first.Count() <= maxGrowth && first.Rank() < core.MaxRank
}

// cellsOf consumes a flat argument that has elements, and returns its cells as a batch.
func cellsOf(in *core.Instance, a framed) batch {
	switch a.axes {
	case 0:
		return batch{a.value, same}
	case 1:
		return batch{a.value, rows}
	}
	return batch{reshaped(in, a.value.Array(), []int{core.Product(a.frame())}, a.cell()), rows}
}

// flatten consumes b, which is flat, and returns its values as the major cells of an array of n.
func (b batch) flatten(in *core.Instance, n int) batch {
	if b.form != same {
		return b
	}
	out := batch{form: rows}
	if !b.IsArray() {
		out.form = atoms
	}
	out.Value = sameCells(in, b.Value, []int{n}, core.Nothing, core.Nothing)
	return out
}

// stretch consumes b and gives each of its values to count calls in a row.
func (b batch) stretch(in *core.Instance, count int) batch {
	if b.form == same || count == 1 {
		return b
	}
	return b.move(in, func(a core.Value) core.Value { return structure.Replicate(in, core.Int(count), a) })
}

// cycle consumes b and goes through its values count times.
func (b batch) cycle(in *core.Instance, count int) batch {
	if b.form == same || count == 1 {
		return b
	}
	return b.move(in, func(a core.Value) core.Value {
		return joinAxes(in, sameCells(in, a, []int{count}, core.Nothing, core.Nothing).Array(), 0)
	})
}

// move consumes b and rearranges its values, with a function on major cells.
func (b batch) move(in *core.Instance, cells func(core.Value) core.Value) batch {
	if b.form != spans {
		return batch{cells(b.Value), b.form}
	}
	moved := in.Repack(cells(b.Array().Slots().Value()).Array(), b.Array())
	return batch{in.Done1(moved.Value(), b.Value), spans}
}

// list consumes b and returns its n values as a list that is not held, with no fill.
func (b batch) list(in *core.Instance, n int) *core.Array {
	switch b.form {
	case same:
		out := replicated(in, b.Value, []int{n})
		in.ClearFill(out)
		return out
	case rows:
		return in.Pack(b.Array())
	case boxes:
		out := in.New(core.Boxed, n)
		for i := range n {
			out.Init(i, in.Enclose(in.Element(b.Array(), i)).Value())
		}
		in.Drop(b.Value)
		return out
	}
	return reshaped(in, asMapped(in, b.Value).Array(), []int{n}, nil).Array()
}

// merged consumes b and returns its values merged into a frame, if that cannot fail or depend on fills.
func (b batch) merged(in *core.Instance, frame []int) (core.Value, bool) {
	switch b.form {
	case same:
		return sameCells(in, b.Value, frame, core.Nothing, core.Nothing), true
	case atoms, rows:
		return reshaped(in, b.Array(), frame, b.Array().Shape()[1:]), true
	case boxes:
		return reshaped(in, b.Array(), frame, nil), true
	}
	in.Drop(b.Value)
	return core.Value{}, false
}
