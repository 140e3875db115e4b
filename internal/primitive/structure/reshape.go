// Deshape, Reshape, Solo, Enclose, Enlist, Pair and Range.
//
//	same count     a new shape, in place or on a view
//	fewer          a prefix
//	one element    a fill kernel
//	more           copy once, then copy the result onto itself
//	↕ of a list    rows, made by repeating those for the later axes

package structure

import (
	"math/bits"
	"slices"

	"github.com/bqnc/bqnc/internal/kernel/move"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Enclose is <𝕩.
func Enclose(in *core.Instance, x core.Value) core.Value { return in.Enclose(x).Value() }

// Enlist is ⋈𝕩.
func Enlist(in *core.Instance, x core.Value) core.Value {
	out := in.Enclose(x)
	out.Flatten()
	return out.Value()
}

// Pair is 𝕨⋈𝕩.
func Pair(in *core.Instance, w, x core.Value) core.Value {
	if w.IsNum() && x.IsNum() {
		return in.Pair(w.Num(), x.Num()).Value()
	}
	if w.IsChar() && x.IsChar() {
		out := in.NewFlat(core.CharType(w.Char()|x.Char()), 2, 8)
		out.StorageWords()[0] = uint64(w.Char()) | uint64(x.Char())<<(8*out.Type().Width()&63)
		return out.Value()
	}
	out := in.New(core.Boxed, 2)
	*(*[2]core.Value)(out.Values()) = [...]core.Value{w.Hold(), x.Hold()}
	if w.IsArray() && x.IsArray() && in.SamePrototype(w, x) {
		in.SetFillLike(out, w)
	}
	return out.Value()
}

// Deshape is ⥊𝕩.
func Deshape(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return Enlist(in, x)
	}
	a := x.Array()
	if a.Rank() == 1 {
		return x
	}
	return asList(in, a).Value()
}

// Solo is ≍𝕩.
func Solo(in *core.Instance, x core.Value) core.Value {
	if !x.IsArray() {
		return Enlist(in, x)
	}
	cell := x.Array().Shape()
	return withLength(in, asList(in, x.Array()), 1, cell).Value()
}

// Reshape is 𝕨⥊𝕩.
func Reshape(in *core.Instance, w, x core.Value) core.Value {
	const op = "𝕨⥊𝕩"
	if n, ok := w.Int(); ok && uint(n) <= maxLength {
		return cycled(in, x, n, false).Value()
	}
	if rows, columns, ok := tableShape(w, x); ok {
		w.Hold()
		out := cycled(in, x, rows*columns, false)
		in.SetTable(out, rows, columns)
		in.Release(w)
		return out.Value()
	}
	if isList(w) && countOf(w) == 0 && x.IsArray() && countOf(x) > 0 {
		w.Hold()
		out := cut(in, x.Array(), 0, 1)
		out.SetCellShape(nil)
		in.Release(w)
		return out.Value()
	}
	var buffer [many]int
	shape, padded := newShape(op, buffer[:], w, countOf(x))
	n := core.Product(shape)
	w.Hold()
	out := cycled(in, x, n, padded)
	in.SetShape(out, shape...)
	in.Release(w)
	return out.Value()
}

// tableShape is newShape for two small numbers, or one and a computed length that is exact.
func tableShape(w, x core.Value) (rows, columns int, ok bool) {
	const small = 1 << 26
	a := w.Array()
	switch {
	case !isList(w) || a.Count() != 2:
		return 0, 0, false
	case a.Type().IsInt():
		rows, columns = a.IntAt(0), a.IntAt(1)
		return rows, columns, uint(rows|columns) < small
	}
	given, computed := a.At(0), a.At(1)
	if !given.IsNum() {
		given, computed = computed, given
	}
	n, ok := given.Int()
	count, mode := countOf(x), computed.Glyph()
	if !ok || uint(n-1)|uint(count) >= small || mode != '∘' && mode != '⌊' && mode != '⌽' && mode != '↑' {
		return 0, 0, false
	}
	if rows, columns = n, int(uint32(count)/uint32(n)); !a.At(0).IsNum() {
		rows, columns = columns, rows
	}
	return rows, columns, rows*columns == count
}

// newShape returns the shape that w asks for, given count elements, and reports whether it has ↑.
func newShape(op string, buffer []int, w core.Value, count int) (shape []int, padded bool) {
	shape = sized(buffer, axisCount(op, w))
	if w.IsArray() && w.Array().Type().IsInt() {
		readIntegers(shape, op, w)
		if len(shape) == 0 || slices.Min(shape) >= 0 {
			return shape, false
		}
	}
	computed, mode := -1, rune(0)
	for i := range shape {
		v := elementOf(w, i)
		switch glyph := v.Glyph(); glyph {
		case '∘', '⌊', '⌽', '↑':
			if computed >= 0 {
				refuse(op, "𝕨 must have at most one computed length", w)
			}
			computed, mode, shape[i] = i, glyph, 1
		default:
			shape[i] = natural(op, "𝕨", v)
		}
	}
	if computed < 0 {
		return shape, false
	}
	// Any product above count gives the same length, and the true one may be too large for an int.
	rest := 1
	for _, length := range shape {
		if high, low := bits.Mul64(uint64(rest), uint64(length)); high != 0 || low > uint64(count) {
			rest = count + 1
		} else {
			rest = int(low)
		}
	}
	switch {
	case rest == 0:
		panic(core.Errorf("%s: cannot compute a length in %s, as another is 0", op, w))
	case mode == '∘' && count%rest != 0:
		panic(core.Errorf("%s: %d elements do not divide evenly into shape %s", op, count, w))
	case mode != '⌊':
		count += rest - 1
	}
	shape[computed] = count / rest
	return shape, mode == '↑'
}

// cycled consumes x and returns a list of n of its elements, repeated or padded, that nobody holds.
func cycled(in *core.Instance, x core.Value, n int, pads bool) *core.Array {
	if (x.IsNum() || x.IsChar()) && !pads {
		t := core.TypeOf(x)
		if n == 0 {
			t = max(t, core.I8) // so that Join can tell it from ⟨⟩
		}
		return constantList(in, x, t, n)
	}
	a := x.Array()
	if !x.IsArray() {
		a = in.Enclose(x)
	}
	var out *core.Array
	switch have := a.Count(); {
	case n <= have:
		return cut(in, a, 0, n)
	case have == 0:
		panic(core.Errorf("𝕨⥊𝕩: 𝕩 is empty, but the result needs %d elements", n))
	case pads:
		out = padded(in, a, 0, n)
	default:
		out = cycle(in, a, n)
	}
	in.DropArray(a)
	return out
}

// constantList returns n⥊v with the flat type t.
func constantList(in *core.Instance, v core.Value, t core.Type, n int) *core.Array {
	out := in.NewFlat(t, n, (n<<t.LogBits()+7)>>3)
	if words := out.StorageWords(); t != core.F64 && len(words) <= 8 {
		width := uint(1) << t.LogBits() & 63
		word := uint64(int32(v.Num())) & (1<<width - 1) * [...]uint64{0: 1<<64 - 1, 3: everyByte, 4: 0x0001000100010001, 5: 1<<32 | 1, 7: 0}[t.LogBits()]
		for i := range words {
			words[i] = word
		}
		return out
	}
	core.Repeat(out, 0, v, n)
	return out
}

// cycle returns a list of n elements, which is more than a has, that repeats a's.
func cycle(in *core.Instance, a *core.Array, n int) *core.Array {
	if movesSlots(a, n) {
		return in.Repack(cycle(in, a.Slots(), times(n, a.SlotSize())), a)
	}
	out, period := newFrom(in, a, n), a.Count()
	if src := a.Bytes(); isBytes(a.Type()) && period > 1 && n <= 4*period {
		for dst := out.Bytes(); len(dst) > 0; {
			dst = dst[copy(dst, src):]
		}
		return out
	} else if period == 1 {
		core.Repeat(out, 0, a.At(0), n)
		return out
	}
	core.Copy(out, 0, a, 0, period)
	switch t := out.Type(); t {
	case core.Bit:
		move.CycleBits(out.Words(), period, n)
	case core.Boxed:
		values, rounds := out.Values(), n/period
		for done := period; done < n; done *= 2 {
			copy(values[done:], values[:done])
		}
		for _, v := range values[:period] {
			if v.IsArray() {
				v.Array().HoldTimes(rounds - 1)
			}
		}
		for _, v := range values[rounds*period:] {
			v.Hold()
		}
	default:
		move.Cycle(out.Bytes(), period*t.Width())
	}
	return out
}

// indexType returns the type for indices into n cells.
func indexType(n int) core.Type { return max(core.I8, core.IntType(0, n-1)) }

// counting returns ↕n.
func counting(in *core.Instance, n int) *core.Array {
	if n <= maxShort {
		out := in.NewFlat(core.I8, n, n)
		for i, words := 0, out.StorageWords(); i < len(words); i++ {
			words[i] = 0x0706050403020100 + uint64(i)*0x0808080808080808
		}
		return out
	}
	out := in.New(indexType(n), n)
	switch out.Type() {
	case core.I8:
		move.Range(out.Int8s())
	case core.I16:
		move.Range(out.Int16s())
	case core.I32:
		move.Range(out.Int32s())
	default:
		move.Range(out.Float64s())
	}
	return out
}

// Range is ↕𝕩.
func Range(in *core.Instance, x core.Value) core.Value {
	const op = "↕𝕩"
	if !x.IsArray() {
		n, ok := x.Int()
		if !ok || uint(n) > maxLength {
			n = natural(op, "𝕩", x)
		}
		out := counting(in, n)
		out.SetOrder(core.Ascending)
		return out.Value()
	}
	var buffer [few]int
	shape := sized(buffer[:], needList(op, x).Count())
	for i, a := 0, x.Array(); i < len(shape); i++ {
		if a.Type().IsInt() && a.IntAt(i) >= 0 {
			shape[i] = a.IntAt(i)
		} else {
			shape[i] = natural(op, "𝕩", a.At(i))
		}
	}
	out := allIndices(in, shape)
	in.Drop(x)
	return out.Value()
}

// allIndices returns ↕shape.
func allIndices(in *core.Instance, shape []int) *core.Array {
	count, longest := core.Product(shape), 0
	for _, n := range shape {
		longest = max(longest, n)
	}
	var out *core.Array
	if count < core.MinPacked {
		out = fewIndices(in, shape, count)
	} else {
		rows := in.NewShaped(indexType(longest), count, len(shape))
		switch rows.Type() {
		case core.I8:
			listIndices(rows.Int8s(), shape)
		case core.I16:
			listIndices(rows.Int16s(), shape)
		case core.I32:
			listIndices(rows.Int32s(), shape)
		default:
			listIndices(rows.Float64s(), shape)
		}
		out = in.Pack(rows)
	}
	in.SetShape(out, shape...)
	in.SetFillLike(out, constantList(in, core.Num(0), core.I8, len(shape)).Value())
	return out
}

// fewIndices returns ⥊↕shape, whose count is too small to pack.
func fewIndices(in *core.Instance, shape []int, count int) *core.Array {
	out := in.New(core.Boxed, count)
	for i, values := 0, out.Values(); i < len(values); i++ {
		index := in.NewFlat(core.I8, len(shape), len(shape))
		for k, left := len(shape)-1, uint8(i); k >= 0; k-- {
			index.Uint8s()[k], left = left%uint8(shape[k]), left/uint8(shape[k])
		}
		values[i] = index.Hold().Value()
	}
	return out
}

// listIndices fills rows with the indices into shape, which has no 0.
func listIndices[I move.Index](rows []I, shape []int) {
	rank := len(shape)
	clear(rows[:rank])
	done := rank
	for k := rank - 1; k >= 0; k-- {
		n := shape[k]
		if n == 1 {
			continue
		}
		move.Cycle(core.Cast[byte](rows[:n*done]), len(core.Cast[byte](rows[:done])))
		for i, at := 1, done+k; i < n; i++ {
			for index, end := I(i), at+done; at < end; at += rank {
				rows[at] = index
			}
		}
		done *= n
	}
}
