package textfile

import (
	"bufio"
	"encoding/binary"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

func readerOf(source io.Reader) *Reader {
	return NewReader(bufio.NewReaderSize(source, 17), func(int) {})
}

func lines(r *Reader) (all []string, err error) {
	for {
		line, err := r.Line()
		if err != nil {
			return all, err
		}
		all = append(all, string(line))
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestLinesInEveryEncodingAndPiece(t *testing.T) {
	random, lineEnd := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile("\r\n?|\n")
	pieces := []string{"\r", "\n", "\r\n", "a", "é", "\u0a0d", "𝕩", strings.Repeat("long", 9)}
	for range 500 {
		text := ""
		for range random.IntN(12) {
			text += pieces[random.IntN(len(pieces))]
		}
		want := lineEnd.Split(text, -1)
		if want[len(want)-1] == "" {
			want = want[:len(want)-1]
		}
		for _, data := range []string{text, "\ufeff" + text, inUTF16(text, binary.LittleEndian), inUTF16(text, binary.BigEndian)} {
			for _, source := range []io.Reader{strings.NewReader(data), iotest.OneByteReader(strings.NewReader(data))} {
				if got, err := lines(readerOf(source)); !slices.Equal(got, want) || err != io.EOF {
					t.Fatalf("%q: got %q and %v, want %q", data, got, err, want)
				}
			}
		}
	}
}

func TestLineDoesNotWaitAfterCR(t *testing.T) {
	source, keyboard := io.Pipe()
	r := readerOf(source)
	go io.WriteString(keyboard, "a\r")
	if line, err := r.Line(); string(line) != "a" || err != nil {
		t.Fatalf("got %q and %v", line, err)
	}
	go io.WriteString(keyboard, "\nb")
	if b, err := r.ReadByte(); b != 'b' || err != nil {
		t.Errorf("then got %q and %v", b, err)
	}
}

func TestReaderNamesTheInvalidLine(t *testing.T) {
	for data, want := range map[string]string{
		"a\r\xed\xa0\x80\n\xff\n": "invalid UTF-8 on line 3",
		"\xff\xfe\n\x00a":         "invalid UTF-16 on line 2",
	} {
		if _, err := lines(readerOf(strings.NewReader(data))); err.Error() != want {
			t.Errorf("%q: got %v", data, err)
		}
	}
}
