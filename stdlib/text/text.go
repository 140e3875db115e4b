// Package text has the system functions that convert between values and
// strings and touch nothing outside: •Fmt, •Repr, •ParseFloat, •ToUTF8 and •FromUTF8.
package text

import (
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/internal/value/format"
)

// Fmt makes •Fmt.
func Fmt(*core.Instance, *core.File) core.Value { return native.Monad("•Fmt", format.Fmt) }

// Repr makes •Repr.
func Repr(*core.Instance, *core.File) core.Value { return native.WithEach("•Repr", repr, reprEach) }

func reprEach(in *core.Instance, x *core.Array) *core.Array {
	if !x.Type().IsNum() {
		return nil
	}
	if x.Rank() == 1 && x.Count() >= core.MinPacked && x.Count() <= core.MaxPool/longestNumber {
		return reprPacked(in, x)
	}
	out := in.NewLike(core.Boxed, x)
	texts := out.Values()
	for i := range texts {
		texts[i] = format.Number(in, x.At(i).Num()).Array().Hold().Value()
	}
	return out
}

// longestNumber bounds the characters in a number's text.
const longestNumber = 32

// reprPacked gives the texts of a list of numbers as spans of one string.
func reprPacked(in *core.Instance, x *core.Array) *core.Array {
	slots, extents := in.NewExtents(x.Count())
	pool := in.NewRoom(core.C8, 0, 4*x.Count())
	for i := range extents {
		text, at := format.Number(in, x.At(i).Num()).Array(), pool.Count()
		pool = in.Extend(pool, max(pool.Type(), text.Type()), text.Count())
		core.Copy(pool, at, text, 0, text.Count())
		extents[i] = core.Extent{Start: int32(at), Len: int32(text.Count())}
		in.DropArray(text)
	}
	return in.PackSpans(slots, pool)
}

func repr(in *core.Instance, _, x core.Value) core.Value {
	if x.IsNum() {
		return format.Number(in, x.Num())
	}
	return in.Done1(format.Repr(in, x), x)
}

// ToUTF8 makes •ToUTF8.
func ToUTF8(*core.Instance, *core.File) core.Value {
	return native.Monad("•ToUTF8", func(in *core.Instance, x core.Value) core.Value {
		var buf [256]byte
		return native.FromBytes(in, native.AppendUTF8(buf[:0], "•ToUTF8: 𝕩", x))
	})
}

// FromUTF8 makes •FromUTF8.
func FromUTF8(*core.Instance, *core.File) core.Value {
	return native.Monad("•FromUTF8", func(in *core.Instance, x core.Value) core.Value {
		return native.FromUTF8(in, "•FromUTF8: 𝕩", native.RawBytes("•FromUTF8: 𝕩", x))
	})
}
