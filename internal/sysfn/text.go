package sysfn

import (
	"bytes"
	"encoding/binary"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/core"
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
	if a.Type() == core.C8 && IsASCII(a.Uint8s()) {
		return append(buf, a.Uint8s()...)
	}
	buf = slices.Grow(buf, a.Count())
	for i := range a.Count() {
		switch c := a.At(i); {
		case !c.IsChar():
			panic(Expected(what, "a string", v))
		case utf16.IsSurrogate(c.Char()):
			buf = append(buf, 0xed, 0x80|byte(c.Char()>>6)&0x3f, 0x80|byte(c.Char())&0x3f)
		default:
			buf = utf8.AppendRune(buf, c.Char())
		}
	}
	return buf
}

// RawBytes returns v, which must be a list of characters up to @+255. The result may be v's own storage.
func RawBytes(what string, v core.Value) []byte {
	a := List(what, v)
	if a.Type() == core.C8 {
		return a.Uint8s()
	}
	data := make([]byte, a.Count())
	for i := range data {
		c := a.At(i)
		if !c.IsChar() || c.Char() > 0xff {
			panic(core.Errorf("%s must have only bytes, the characters from @ to @+255, but has %s", what, c))
		}
		data[i] = byte(c.Char())
	}
	return data
}

// FromBytes returns a string with a character for each byte.
func FromBytes(in *core.Instance, data []byte) core.Value {
	out := in.New(core.C8, len(data))
	copy(out.Uint8s(), data)
	return out.Value()
}

// FromUTF8 returns the characters of data, which must be valid UTF-8.
func FromUTF8(in *core.Instance, what string, data []byte) core.Value {
	if !utf8.Valid(data) {
		panic(core.Errorf("%s is not valid UTF-8", what))
	}
	return Decode(in, data)
}

// Decode is FromUTF8 for data that has been checked. It may have surrogates.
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

// TrimLineEnd removes a final LF or CRLF.
func TrimLineEnd(line []byte) []byte {
	return bytes.TrimSuffix(bytes.TrimSuffix(line, []byte{'\n'}), []byte{'\r'})
}
