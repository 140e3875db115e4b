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

// decodeRune is utf8.DecodeRuneInString that also reads surrogates, which a string given to •BQN can hold.
func decodeRune(s string) (rune, int) {
	if len(s) >= 3 && s[0] == 0xED && s[1] >= 0xA0 {
		return 0xD000 | rune(s[1]&0x3F)<<6 | rune(s[2]&0x3F), 3
	}
	return utf8.DecodeRuneInString(s)
}
