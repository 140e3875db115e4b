package syntax

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/system/textfile"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Read returns the bytes of a source, which may be a stream with no end.
func Read(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSourceSize+1))
	if len(data) > MaxSourceSize {
		return nil, fmt.Errorf("it is larger than %d MiB", MaxSourceSize>>20)
	}
	return data, err
}

// ReadFile is Read for the file at path.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(file)
}

// Decode returns the source in a file: UTF-8 with or without a byte-order mark, or UTF-16 with
// one. Line ends become LF, inside strings too. name is what errors call the file.
func Decode(name string, data []byte) (*core.Source, error) {
	text, err := textfile.Decode(data)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return nil, fmt.Errorf("%s:%d:%d: invalid %s; save the file as UTF-8", name, bad.Line, bad.Column, bad.Encoding)
	}
	lineEnd := "\r\n"
	if endsLinesWithCR(text) {
		lineEnd = "\r"
	}
	return &core.Source{Name: name, Text: strings.ReplaceAll(text, lineEnd, "\n")}, nil
}

// endsLinesWithCR reports whether text has no LF, and has a CR outside its literals.
func endsLinesWithCR(text string) bool {
	if strings.Contains(text, "\n") || !strings.Contains(text, "\r") || len(text) > MaxSourceSize {
		return false
	}
	return slices.ContainsFunc(scanQuietly(text).tokens, func(t token) bool { return t.kind == tokSeparator && t.char == '\r' })
}

// decodeRune is utf8.DecodeRuneInString that also reads surrogates, which a string given to •BQN can hold.
func decodeRune(s string) (rune, int) {
	if len(s) >= 3 && s[0] == 0xED && s[1] >= 0xA0 {
		return 0xD000 | rune(s[1]&0x3F)<<6 | rune(s[2]&0x3F), 3
	}
	return utf8.DecodeRuneInString(s)
}
