// Costly functions of integers that repeat, which are worked out once for each value.

package arith

import (
	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Tabulated returns f of a, or nil unless a has integers that are mostly repeats. f consumes a list
// of numbers, gives a number for each, and cannot fail. Tabulated does not consume a.
func Tabulated(in *core.Instance, a *core.Array, f func(values *core.Array) *core.Array) *core.Array {
	n := a.Count()
	if n < 16 || !a.Type().IsInt() {
		return nil
	}
	// The table is laid out for Select, so negative values come last.
	least, most := elem.Extent(a.Flat(), n)
	above, size := int(max(most, 0))+1, int(max(most, 0)-min(least, 0))+1
	if size > n/2 {
		return nil
	}
	values := in.New(max(core.I8, core.IntType(above-size, above-1)), size)
	for i := range size {
		values.Init(i, core.Int(i-size&((above-1-i)>>63)))
	}
	table := f(values)
	table = in.Widen(table, max(core.I8, table.Type()))
	out, width := in.NewLike(table.Type(), a), table.Type().Width()
	switch a.Type() {
	case core.Bit:
		indices := in.Converted(a, core.I8)
		move.Select(out.Bytes(), table.Bytes(), indices.Int8s(), size, width)
		in.DropArray(indices)
	case core.I8:
		move.Select(out.Bytes(), table.Bytes(), a.Int8s(), size, width)
	case core.I16:
		move.Select(out.Bytes(), table.Bytes(), a.Int16s(), size, width)
	default:
		move.Select(out.Bytes(), table.Bytes(), a.Int32s(), size, width)
	}
	in.DropArray(table)
	return out
}

// tabulated is Tabulated for f on an atom and the array a.
func (f *Function) tabulated(in *core.Instance, w, x core.Value, a *core.Array) *core.Array {
	return Tabulated(in, a, func(values *core.Array) *core.Array {
		if w.IsArray() {
			return f.Call(in, values.Value(), x).Array()
		}
		return f.Call(in, w, values.Value()).Array()
	})
}
