// Package textfile decodes text as editors save it: UTF-8 with or without a
// byte-order mark, or UTF-16 of either byte order with one. Source files,
// •FChars, •FLines, •GetLine and streams all go through it.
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

// Decode returns the text of a source file, without its byte-order mark. Line endings
// are left alone. A failure is an [*Error]. A surrogate is one, since Go's strings cannot hold it.
func Decode(data []byte) (text string, err error) {
	if data, err = UTF8(data); err != nil {
		return "", err
	}
	if at := invalidAt(data, false); at >= 0 {
		return "", errorAfter(data[:at], "UTF-8")
	}
	return string(data), nil
}

// UTF8 is [Decode] for data, in which a surrogate may take three bytes like its
// neighbours, as BQN writes it. The result may be part of data.
func UTF8(data []byte) ([]byte, error) {
	order, size := markOf(data)
	return toUTF8(data[size:], order)
}

// markOf returns the size of the byte-order mark that starts data, and the order if it is UTF-16's.
func markOf(data []byte) (order binary.ByteOrder, size int) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xef\xbb\xbf"):
		return nil, 3
	case starts("\xfe\xff"):
		return binary.BigEndian, 2
	case starts("\xff\xfe") && !starts("\xff\xfe\x00\x00"): // which is UTF-32's
		return binary.LittleEndian, 2
	}
	return nil, 0
}

func toUTF8(data []byte, order binary.ByteOrder) ([]byte, error) {
	if order != nil {
		return fromUTF16(data, order)
	}
	if at := InvalidAt(data); at >= 0 {
		return nil, errorAfter(data[:at], "UTF-8")
	}
	return data, nil
}

// InvalidAt returns the index at which data stops being UTF-8 with surrogates allowed, or -1.
func InvalidAt(data []byte) int { return invalidAt(data, true) }

func invalidAt(data []byte, surrogates bool) int {
	if utf8.Valid(data) {
		return -1
	}
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			if size = 3; !surrogates || at+size > len(data) || data[at] != 0xed || utf8.RuneStart(data[at+1]) || utf8.RuneStart(data[at+2]) {
				return at
			}
		}
		at += size
	}
	return -1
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
