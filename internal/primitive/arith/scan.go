// Scan (`), also on cells.
//
//	logic on a boolean list   whole words
//	+ ⌊ ⌈ on a list           prefix kernels on integers, widening when a sum overflows
//	other lists               doubles, in order
//	packed rows               as a table
//	tables                    each row from the one before
//	logic on boolean rows     whole words, with a mask of where the rows start
//	other booleans in cells   as bytes

package arith

import (
	"math"

	"github.com/bqnc/bqnc/internal/kernel/elem"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Scan is 𝕨 F` 𝕩.
func Scan(in *core.Instance, glyph rune, w, x core.Value) (core.Value, bool) {
	f := Dyadic(glyph)
	a, ok := numbers(x, 1)
	switch {
	case f == nil:
		return core.Value{}, false
	case !ok:
		return scanPacked(in, glyph, w, x)
	case a.Rank() == 1 && w.IsNothing() && a.Type() == core.Bit && f.Op == elem.Ne:
		out, words, n := a, a.Words(), a.Count()
		if !a.Writable() {
			out = in.NewFlat(core.Bit, n, 8*len(words))
		}
		elem.ScanParity(out.Flat().Words(n), 0, words)
		if out != a {
			in.DropArray(a)
		}
		return out.Value(), true
	case a.Rank() == 1 && w.IsNothing() && a.Type() == core.Bit && f.logical && !f.Op.IsComparison():
		out := target(in, core.Bit, a, a)
		elem.ScanBits(f.Op, out.Flat(), f.Op == elem.Mul || f.Op == elem.Min, a.Flat(), a.Count())
		return done(in, out, a, a), true
	case a.Rank() == 1 && w.IsNothing() && (f.Op == elem.Min || f.Op == elem.Max || f.Op == elem.Add && a.Type() == core.F64):
		out := target(in, a.Type(), a, a)
		if !elem.ScanShort(f.Op, out.Flat(), a.Flat(), a.Count()) {
			elem.Scan(f.Op, out.Flat(), a.Flat().Get(0), a.Flat(), a.Count())
		}
		if a.Type().IsInt() && f.Op == elem.Max {
			out.SetOrder(core.Ascending)
		} else if a.Type().IsInt() {
			out.SetOrder(core.Descending)
		}
		return done(in, out, a, a), true
	case a.Rank() == 1 && w.IsNothing() && a.Type() <= core.I8 && a.Count() <= shortCall && f.Op == elem.Add:
		out := shortSums(in, a)
		in.DropArray(a)
		return out.Value(), true
	case a.Rank() > 1 && w.IsNothing():
		return ScanCells(in, glyph, x, 0)
	case a.Rank() > 1 || !w.IsNum() && !w.IsNothing():
		return core.Value{}, false
	}
	if t := a.Type(); t != core.Bit && f.logical && f.Op != elem.Min && f.Op != elem.Max && a.Narrowest() == core.Bit {
		a = in.Widen(a, core.Bit)
	}
	if a.Type() == core.Bit && f.logical && (w.IsNothing() || core.TypeOf(w) == core.Bit) {
		return f.scanBits(in, w, a).Value(), true
	}
	return f.scanNumbers(in, w, a).Value(), true
}

// shortSums returns the running sums of at most shortCall booleans or bytes, which cannot overflow the next type.
func shortSums(in *core.Instance, a *core.Array) *core.Array {
	n := a.Count()
	if a.Type() == core.Bit {
		// Multiplying by a one in each byte adds up the bytes before each.
		const ones = 0x0101010101010101
		out := in.NewFlat(core.I8, n, n)
		word, sums, total := a.Words()[0], out.StorageWords(), uint64(0)
		for i := range sums {
			bytes := (word&0xff*ones&0x8040201008040201 + 0x7f*ones) >> 7 & ones
			sums[i] = (bytes + total) * ones
			word, total = word>>8, sums[i]>>56
		}
		out.SetOrder(core.Ascending)
		return out
	}
	out := in.NewFlat(core.I16, n, 2*n)
	sums, total := out.Int16s(), int16(0)
	for i, v := range a.Int8s()[:len(sums)] {
		total += int16(v)
		sums[i] = total
	}
	return out
}

// scanPacked is Scan on the rows of a packed list.
func scanPacked(in *core.Instance, glyph rune, w, x core.Value) (core.Value, bool) {
	rows := numberRows(x)
	if rows == nil || !w.IsNothing() {
		return core.Value{}, false
	}
	r, ok := ScanCells(in, glyph, rows.Value(), 0)
	if !ok {
		return r, false
	}
	out := in.Pack(r.Array())
	out.CopyFill(x.Array())
	return in.Done1(out.Value(), x), true
}

func (f *Function) scanBits(in *core.Instance, w core.Value, a *core.Array) *core.Array {
	start := uint64(int64(w.Num()))
	if w.IsNothing() {
		// Any start will do that leaves the first element as it is.
		first := a.Words()[0]
		if start = (f.Op.OnWords(0, first) ^ first) & 1; (f.Op.OnWords(start, first)^first)&1 != 0 {
			a = in.Own(a, core.Bit)
			a.Words()[0] ^= 1
			start = first & 1
		}
	}
	out := target(in, core.Bit, a, a)
	elem.ScanBits(f.Op, out.Flat(), start == 1, a.Flat(), a.Count())
	done(in, out, a, a)
	return out
}

// scanType returns the first type to try for a scan of numbers of type t.
func (f *Function) scanType(t core.Type) core.Type {
	switch {
	case f.Op == elem.Min || f.Op == elem.Max:
		return max(t, core.I8)
	case f.Op != elem.Add:
		return core.F64
	case t <= core.I16:
		return t + 1
	}
	return t
}

// scanStart returns a number from which a scan leaves a's first element as it is, if f has one, or else that element.
func (f *Function) scanStart(a *core.Array) (float64, bool) {
	if f.Op == elem.Add {
		return math.Copysign(0, -1), true
	}
	return a.At(0).Num(), f.Op == elem.Min || f.Op == elem.Max
}

// scanNumbers consumes a.
func (f *Function) scanNumbers(in *core.Instance, w core.Value, a *core.Array) *core.Array {
	n, t := a.Count(), f.scanType(a.Type())
	start, from := w.Num(), 0
	if !w.IsNothing() {
		t = max(t, core.TypeOf(w))
	} else if identity, ok := f.scanStart(a); ok {
		start = identity
	} else {
		start, from = identity, 1
		a = in.Widen(a, max(a.Type(), core.I8))
	}
	if a.Type() == core.Bit && f.Op == elem.Add && t != core.F64 && start+float64(n) > math.MaxInt8 {
		t = max(t, core.IntType(0, int(start)+elem.Count(a.Words(), n)))
	}
	source := a.Type()
	var out *core.Array
	if f.Op == elem.Add && t != core.F64 {
		out = in.New(t, n)
	} else {
		out = target(in, t, a, a)
	}
	if from == 1 {
		out.Init(0, core.Num(start))
	}
	for from < n {
		from += elem.Scan(f.Op, out.Flat().From(from), start, a.Flat().From(from), n-from)
		if from < n { // bits never overflow, so the rest can start anywhere
			wider := in.New(out.Type()+1, n)
			core.Copy(wider, 0, out, 0, from)
			in.DropArray(out)
			if out = wider; from > 0 {
				start = out.At(from - 1).Num()
			}
		}
	}
	done(in, out, a, a)
	if f.Op == elem.Add {
		return out
	}
	return narrowed(in, out, source)
}

// ScanCells is F` on each cell below a frame of this rank.
func ScanCells(in *core.Instance, glyph rune, x core.Value, frameRank int) (core.Value, bool) {
	f := Dyadic(glyph)
	a, ok := numbers(x, frameRank+1)
	if f == nil || !ok {
		return core.Value{}, false
	}
	length, width := a.Shape()[frameRank], core.Product(a.Shape()[frameRank+1:])
	isBits := a.Type() == core.Bit
	switch {
	case isBits && f.logical && width == 1 && (f.Op == elem.Ne || !f.Op.IsComparison()):
		out := target(in, core.Bit, a, a)
		elem.ScanBitRows(f.Op, out.Words(), a.Words(), length)
		return done(in, out, a, a), true
	case isBits && f.logical && width >= 256:
		return f.scanBitColumns(in, a, length, width).Value(), true
	}
	parity := isBits && f.Op == elem.Ne
	switch {
	case parity:
		f = &add
	case f.Op.IsComparison():
		return core.Value{}, false
	case isBits && f.Op == elem.Mul:
		f = &minimum
	case isBits && f.Op == elem.Or:
		f = &maximum
	}
	a = in.Widen(a, max(a.Type(), core.I8))
	out := in.NewLike(f.scanType(a.Type()), a)
	for !f.scanCells(out.Flat(), a.Flat(), a.Count(), length, width) {
		t := out.Type() + 1
		in.DropArray(out)
		out = in.NewLike(t, a)
	}
	if f.Op != elem.Add {
		out = narrowed(in, out, a.Type())
	}
	in.DropArray(a)
	switch {
	case parity:
		return Modulus(in, core.Num(2), out.Value()), true
	case isBits && f.logical:
		out = in.Widen(out, core.Bit)
	}
	return out.Value(), true
}

// scanBitColumns consumes a, whose cells have length rows of width booleans, and scans down each.
func (f *Function) scanBitColumns(in *core.Instance, a *core.Array, length, width int) *core.Array {
	out, acc, row := in.NewLike(core.Bit, a), in.New(core.Bit, width), in.New(core.Bit, width)
	for first := 0; first < a.Count(); first += length * width {
		core.Copy(acc, 0, a, first, width)
		core.Copy(out, first, acc, 0, width)
		for at := first + width; at < first+length*width; at += width {
			core.Copy(row, 0, a, at, width)
			elem.Apply(f.Op, acc.Flat(), acc.Flat(), row.Flat(), width)
			core.Copy(out, at, acc, 0, width)
		}
	}
	in.DropArray(acc)
	in.DropArray(row)
	in.DropArray(a)
	return out
}

// scanCells reports whether the results fit.
func (f *Function) scanCells(dst, x elem.Data, n, length, width int) bool {
	if width == 1 {
		return elem.ScanEach(f.Op, dst, x, n/length, length)
	}
	for first := 0; first < n; first += length * width {
		elem.Apply(elem.Copy, dst.From(first), elem.None, x.From(first), width)
		for at := first + width; at < first+length*width; at += width {
			if elem.Apply(f.Op, dst.From(at), dst.From(at-width), x.From(at), width) < width {
				return false
			}
		}
	}
	return true
}
