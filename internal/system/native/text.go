package native

import (
	"encoding/binary"
	"slices"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/system/textfile"
	"github.com/bqnc/bqnc/internal/value/core"
)

// IsASCII reports whether no byte has its top bit set.
func IsASCII(data []byte) bool {
	var seen uint64
	for ; len(data) >= 8; data = data[8:] {
		seen |= binary.LittleEndian.Uint64(data)
	}
	for _, c := range data {
		seen |= uint64(c)
	}
	return seen&0x8080808080808080 == 0
}

// String returns v, which must be a string, in UTF-8.
func String(what string, v core.Value) string {
	var buf [64]byte
	return string(AppendUTF8(buf[:0], what, v))
}

// AppendUTF8 appends v, which must be a string. As in CBQN, a surrogate takes
// three bytes like its neighbours, so that nothing is lost.
func AppendUTF8(buf []byte, what string, v core.Value) []byte {
	if !IsList(v) {
		panic(Expected(what, "a string", v))
	}
	a := v.Array()
	if a.Type().IsChar() {
		return appendChars(buf, a, 0, a.Count())
	}
	for i := range a.Count() {
		c := a.At(i)
		if !c.IsChar() {
			panic(Expected(what, "a string", v))
		}
		buf = encode(buf, []uint32{uint32(c.Char())})
	}
	return buf
}

// appendChars is AppendUTF8 for n characters of a flat array.
func appendChars(buf []byte, a *core.Array, from, n int) []byte {
	switch a.Type() {
	case core.C16:
		return encode(buf, a.Uint16s()[from:from+n])
	case core.C32:
		return encode(buf, a.Uint32s()[from:from+n])
	}
	chars := a.Uint8s()[from : from+n]
	if IsASCII(chars) {
		return append(buf, chars...)
	}
	return encode(buf, chars)
}

func encode[T uint8 | uint16 | uint32](buf []byte, chars []T) []byte {
	size := len(chars)
	for _, c := range chars {
		size += int((0x7f-uint32(c))>>31 + (0x7ff-uint32(c))>>31 + (0xffff-uint32(c))>>31)
	}
	buf = slices.Grow(buf, size)
	more := func(bits uint32) byte { return 0x80 | byte(bits)&0x3f }
	for _, char := range chars {
		switch c := uint32(char); {
		case c < 0x80:
			buf = append(buf, byte(c))
		case c < 0x800:
			buf = append(buf, 0xc0|byte(c>>6), more(c))
		case c < 0x10000:
			buf = append(buf, 0xe0|byte(c>>12), more(c>>6), more(c))
		default:
			buf = append(buf, 0xf0|byte(c>>18), more(c>>12), more(c>>6), more(c))
		}
	}
	return buf
}

// RawBytes returns v, which must be a list of bytes: characters up to @+255, or signed
// or unsigned numbers. The result may be v's own storage.
func RawBytes(what string, v core.Value) []byte {
	a := List(what, v)
	if a.Type() == core.C8 || a.Type() == core.I8 {
		return a.Uint8s()
	}
	data := make([]byte, a.Count())
	for i := range data {
		c := a.At(i)
		n, ok := c.Int()
		if !ok && !c.IsChar() || n < -128 || n > 255 {
			panic(core.Errorf("%s must have only bytes, which are characters up to @+255 or numbers from ¯128 to 255, but has %s", what, c))
		}
		data[i] = byte(n)
	}
	return data
}

// FromBytes returns a string with a character for each byte.
func FromBytes(in *core.Instance, data []byte) core.Value {
	out := in.New(core.C8, len(data))
	copy(out.Uint8s(), data)
	return out.Value()
}

// FromUTF8 returns the characters of data, which must be what AppendUTF8 could give.
func FromUTF8(in *core.Instance, what string, data []byte) core.Value {
	if at := textfile.InvalidAt(data); at >= 0 {
		panic(core.Errorf("%s is not valid UTF-8 at index %d", what, at))
	}
	return Decode(in, data)
}

// Decode is FromUTF8 for data that has been checked.
func Decode(in *core.Instance, data []byte) core.Value {
	if IsASCII(data) {
		return FromBytes(in, data)
	}
	n, lead := 0, byte(0)
	for _, c := range data {
		if lead = max(lead, c); utf8.RuneStart(c) {
			n++
		}
	}
	switch {
	case lead < 0xc4:
		return decode[uint8](in.New(core.C8, n), data)
	case lead < 0xf0:
		return decode[uint16](in.New(core.C16, n), data)
	}
	return decode[uint32](in.New(core.C32, n), data)
}

func decode[T uint8 | uint16 | uint32](out *core.Array, data []byte) core.Value {
	chars, at := core.Data[T](out), 0
	for i := range chars {
		c := uint32(data[at])
		if at++; c >= utf8.RuneSelf {
			more := 1 + c>>5&1 + c>>5&(c>>4)&1
			for c &= 0x3f >> more; more > 0; more, at = more-1, at+1 {
				c = c<<6 | uint32(data[at]&0x3f)
			}
		}
		chars[i] = T(c)
	}
	return out.Value()
}
