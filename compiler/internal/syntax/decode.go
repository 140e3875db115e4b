package syntax

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/core"
	"github.com/bqnc/bqnc/internal/textfile"
)

// Decode returns the source in a file: UTF-8 with or without a byte-order mark, or UTF-16 with
// one. CRLF becomes LF, inside strings too. name is what errors call the file.
func Decode(name string, data []byte) (*core.Source, error) {
	text, err := textfile.Decode(data)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return nil, fmt.Errorf("%s:%d:%d: invalid %s; save the file as UTF-8", name, bad.Line, bad.Column, bad.Encoding)
	}
	return &core.Source{Name: name, Text: strings.ReplaceAll(text, "\r\n", "\n")}, nil
}

// AppendRune is utf8.AppendRune that also writes surrogates, which a BQN string can hold, in the
// form that the scanner reads.
func AppendRune(text []byte, c rune) []byte {
	if 0xD800 <= c && c <= 0xDFFF {
		return append(text, 0xED, 0x80|byte(c>>6)&0x3F, 0x80|byte(c)&0x3F)
	}
	return utf8.AppendRune(text, c)
}

// decodeRune undoes AppendRune.
func decodeRune(s string) (rune, int) {
	if len(s) >= 3 && s[0] == 0xED && s[1] >= 0xA0 {
		return 0xD000 | rune(s[1]&0x3F)<<6 | rune(s[2]&0x3F), 3
	}
	return utf8.DecodeRuneInString(s)
}
