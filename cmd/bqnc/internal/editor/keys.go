package editor

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"
)

// A key is a character, or one of these. Keys that the terminal sends as a sequence
// become the control character that does the same, where there is one.
type key rune

const (
	keyStart     key = 'A' - '@'
	keyLeft      key = 'B' - '@'
	keyCancel    key = 'C' - '@'
	keyEOF       key = 'D' - '@'
	keyEnd       key = 'E' - '@'
	keyRight     key = 'F' - '@'
	keyAbort     key = 'G' - '@'
	keyBackspace key = 'H' - '@'
	keyTab       key = 'I' - '@'
	keyKillEnd   key = 'K' - '@'
	keyClear     key = 'L' - '@'
	keyEnter     key = 'M' - '@'
	keyNewer     key = 'N' - '@'
	keyOlder     key = 'P' - '@'
	keySearch    key = 'R' - '@'
	keyKillStart key = 'U' - '@'
	keyKillToken key = 'W' - '@'
	keyYank      key = 'Y' - '@'
	keySuspend   key = 'Z' - '@'
)

const (
	keyUnknown key = -iota
	keyUp
	keyDown
	keyDelete
	keyWordLeft
	keyWordRight
	keyKillWordLeft
	keyKillWordRight
	keyNewLine
	keyPaste
)

const escape = 0x1b

// sequences has what follows an escape. The modifiers 3 and 5 are Alt and Ctrl.
var sequences = map[string]key{
	"[A": keyUp, "[B": keyDown, "[C": keyRight, "[D": keyLeft, "[H": keyStart, "[F": keyEnd,
	"OA": keyUp, "OB": keyDown, "OC": keyRight, "OD": keyLeft, "OH": keyStart, "OF": keyEnd,
	"[1~": keyStart, "[7~": keyStart, "[4~": keyEnd, "[8~": keyEnd, "[3~": keyDelete, "[200~": keyPaste,
	"[1;3D": keyWordLeft, "[1;5D": keyWordLeft, "b": keyWordLeft, "[1;3C": keyWordRight, "[1;5C": keyWordRight, "f": keyWordRight,
	"\x7f": keyKillWordLeft, "d": keyKillWordRight, "\r": keyNewLine, "\n": keyNewLine,
}

func (k key) isText() bool { return k >= ' ' }

func readKey(in io.ByteReader) (key, error) {
	data, err := readUntil(in, func(data []byte) bool {
		switch n := len(data); {
		case data[0] != escape:
			return utf8.FullRune(data)
		case n <= 2:
			return n == 2 && data[1] != '[' && data[1] != 'O'
		default: // parameters come before the last byte
			return data[n-1] < ' ' || data[n-1] > '?'
		}
	})
	if err != nil {
		return keyUnknown, err
	}
	switch c, _ := utf8.DecodeRune(data); c {
	case escape:
		return sequences[string(data[1:])], nil
	case '\n':
		return keyEnter, nil
	case 0x7f:
		return keyBackspace, nil
	default:
		return key(c), nil
	}
}

// readPaste returns the text that follows keyPaste.
func readPaste(in io.ByteReader) (string, error) {
	end := []byte("\x1b[201~")
	data, err := readUntil(in, func(data []byte) bool { return bytes.HasSuffix(data, end) })
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(bytes.TrimSuffix(data, end))), err
}

func readUntil(in io.ByteReader, complete func([]byte) bool) (data []byte, err error) {
	for len(data) == 0 || !complete(data) {
		b, err := in.ReadByte()
		if err != nil {
			return nil, err
		}
		data = append(data, b)
	}
	return data, nil
}
