// Package textfile decodes text as editors save it: UTF-8 with or without a
// byte-order mark, or UTF-16 of either byte order with one. Source files,
// •FChars and •FLines all go through it.
package textfile

import (
	"bytes"
	"encoding/binary"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// An Error is the first place where a file is not valid in its encoding.
type Error struct {
	Encoding     string // "UTF-8" or "UTF-16"
	Line, Column int    // from 1; the column counts characters
}

func (e *Error) Error() string {
	return "invalid " + e.Encoding + " on line " + strconv.Itoa(e.Line)
}

// Decode returns the text of a file, without its byte-order mark. Line endings
// are left alone. A failure is an [*Error].
func Decode(data []byte) (text string, err error) {
	data, err = UTF8(data)
	return string(data), err
}

// UTF8 is [Decode] without the copy: the result may be part of data.
func UTF8(data []byte) ([]byte, error) {
	// With two zeros after it, this mark is UTF-32's.
	if rest, ok := bytes.CutPrefix(data, []byte("\xff\xfe")); ok && !bytes.HasPrefix(rest, []byte{0, 0}) {
		return fromUTF16(rest, binary.LittleEndian)
	}
	if rest, ok := bytes.CutPrefix(data, []byte("\xfe\xff")); ok {
		return fromUTF16(rest, binary.BigEndian)
	}
	data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	if utf8.Valid(data) {
		return data, nil
	}
	for good := 0; ; {
		r, size := utf8.DecodeRune(data[good:])
		if r == utf8.RuneError && size == 1 {
			return nil, errorAfter(data[:good], "UTF-8")
		}
		good += size
	}
}

func fromUTF16(data []byte, order binary.ByteOrder) ([]byte, error) {
	text := make([]byte, 0, len(data)/2)
	for len(data) >= 2 {
		r, size := rune(order.Uint16(data)), 2
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r, size = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))), 4; r == utf8.RuneError {
				break
			}
		}
		text, data = utf8.AppendRune(text, r), data[size:]
	}
	if len(data) > 0 {
		return nil, errorAfter(text, "UTF-16")
	}
	return text, nil
}

// errorAfter places an error at the end of the valid text. A line ends with LF, CR or CRLF.
func errorAfter(text []byte, encoding string) *Error {
	count := func(end string) int { return bytes.Count(text, []byte(end)) }
	lastLine := text[bytes.LastIndexAny(text, "\r\n")+1:]
	return &Error{encoding, 1 + count("\n") + count("\r") - count("\r\n"), 1 + utf8.RuneCount(lastLine)}
}
