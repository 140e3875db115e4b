// Package text has the system functions that convert between values and
// strings and touch nothing outside: •Fmt, •Repr, •ParseFloat, •ToUTF8 and •FromUTF8.
package text

import (
	"unicode/utf8"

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
	out := in.NewLike(core.Boxed, x)
	texts := out.Values()
	for i := range texts {
		texts[i] = format.Number(in, x.At(i).Num()).Array().Hold().Value()
	}
	return out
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
		data := byteValues(native.List("•FromUTF8: 𝕩", x))
		if !utf8.Valid(data) {
			checkEncoding(data)
		}
		return native.Decode(in, data)
	})
}

// byteValues accepts a byte as a character, or as a signed or unsigned number.
func byteValues(a *core.Array) []byte {
	if a.Type() == core.C8 || a.Type() == core.I8 {
		return a.Uint8s()
	}
	data := make([]byte, a.Count())
	for i := range data {
		v := a.At(i)
		n, ok := v.Int()
		if !ok && !v.IsChar() || n < -128 || n > 255 {
			panic(core.Errorf("•FromUTF8: 𝕩 must have only bytes, but has %s", v))
		}
		data[i] = byte(n)
	}
	return data
}

// checkEncoding fails unless data is what •ToUTF8 could give, which includes surrogates.
func checkEncoding(data []byte) {
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			if size = 3; at+size > len(data) || data[at] != 0xed || utf8.RuneStart(data[at+1]) || utf8.RuneStart(data[at+2]) {
				panic(core.Errorf("•FromUTF8: 𝕩 is not valid UTF-8 at index %d", at))
			}
		}
		at += size
	}
}
