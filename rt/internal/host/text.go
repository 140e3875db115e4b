package host

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/bqnc/bqnc/internal/value/core"
)

// Text returns v if it is a list of characters with no surrogate, which UTF-8 cannot hold.
func Text(v core.Value) (string, bool) {
	if !v.IsArray() || v.Array().Rank() != 1 {
		return "", false
	}
	a := v.Array()
	var text strings.Builder
	text.Grow(a.Count())
	if a.Type() == core.C8 && isASCII(a.Uint8s()) {
		text.Write(a.Uint8s())
		return text.String(), true
	}
	for i := range a.Count() {
		c := a.At(i)
		if !c.IsChar() || utf16.IsSurrogate(c.Char()) {
			return "", false
		}
		text.WriteRune(c.Char())
	}
	return text.String(), true
}

func isASCII(bytes []byte) bool {
	var all byte
	for _, b := range bytes {
		all |= b
	}
	return all < utf8.RuneSelf
}
