package native

import (
	"bytes"
	"slices"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Chars consumes the bytes in data and returns the characters of text, which is
// checked UTF-8 and may be part of them. ASCII that starts them is not copied.
func Chars(in *core.Instance, data *core.Array, text []byte) *core.Array {
	if len(text) > 0 && data.Count() > 0 && &text[0] == &data.Uint8s()[0] && IsASCII(text) {
		data.Truncate(len(text))
		return data
	}
	return in.Done1(Decode(in, text), data.Value()).Array()
}

// Lines is Chars that gives the lines, which end with LF, CR or CRLF. They are
// kept as spans of the one string. It may overwrite text.
func Lines(in *core.Instance, data *core.Array, text []byte) *core.Array {
	text = withLFOnly(text)
	count := bytes.Count(text, []byte("\n"))
	if len(text) > 0 && text[len(text)-1] != '\n' {
		count++
	}
	if count < core.MinPacked || len(text) > core.MaxPool {
		lines := in.New(core.Boxed, count)
		for i := range count {
			var line []byte
			line, text, _ = bytes.Cut(text, []byte("\n"))
			lines.Init(i, Decode(in, line))
		}
		in.DropArray(data)
		return lines
	}
	pool := Chars(in, data, text)
	slots, extents := in.NewExtents(count)
	switch pool.Type() {
	case core.C8:
		findLines(extents, pool.Uint8s(), bytes.IndexByte)
	case core.C16:
		findLines(extents, pool.Uint16s(), slices.Index)
	default:
		findLines(extents, pool.Uint32s(), slices.Index)
	}
	return in.PackSpans(slots, pool)
}

// withLFOnly replaces each CR or CRLF with LF, in place.
func withLFOnly(text []byte) []byte {
	at := bytes.IndexByte(text, '\r')
	if at < 0 {
		return text
	}
	out, rest := text[:at], text[at+1:]
	for more := true; more; {
		var part []byte
		part, rest, more = bytes.Cut(bytes.TrimPrefix(rest, []byte("\n")), []byte("\r"))
		out = append(append(out, '\n'), part...)
	}
	return out
}

func findLines[T uint8 | uint16 | uint32](extents []core.Extent, text []T, index func([]T, T) int) {
	start := 0
	for i := range extents {
		length := index(text[start:], '\n')
		if length < 0 {
			length = len(text) - start
		}
		extents[i] = core.Extent{Start: int32(start), Len: int32(length)}
		start += length + 1
	}
}

// AppendLines appends each string of a list in UTF-8, with a line feed. what names an element.
func AppendLines(in *core.Instance, buf []byte, what string, lines *core.Array) []byte {
	for i := range lines.Count() {
		before := len(buf)
		if flat, from, n := LocateString(lines, i); flat != nil {
			buf = appendChars(buf, flat, from, n)
		} else {
			buf = AppendUTF8(buf, what, lines.At(i))
		}
		buf = append(buf, '\n')
		in.Reserve(len(buf) - before)
	}
	return buf
}

// LocateString returns where element i of a is, if it is a packed string, or nil.
func LocateString(a *core.Array, i int) (flat *core.Array, from, n int) {
	if !a.IsPacked() || a.Slots().Rank() != 2 {
		return nil, 0, 0
	}
	if flat, from, n = a.Locate(i); !flat.Type().IsChar() {
		return nil, 0, 0
	}
	return flat, from, n
}
