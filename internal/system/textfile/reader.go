package textfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// A Reader gives a stream as bytes or as lines. Its lines are those of the whole
// text, but it never waits for more than the end of the one that it is reading.
type Reader struct {
	source  *bufio.Reader
	reserve func(size int)

	started bool             // a byte-order mark can no longer come
	order   binary.ByteOrder // of UTF-16, or nil
	afterCR bool             // the latest line ended with CR, and what follows has not been seen
	lines   int              // how many have been read
	long    []byte           // a line that did not come in one piece
}

// NewReader returns a Reader that calls reserve before a long line takes more memory.
func NewReader(source *bufio.Reader, reserve func(size int)) *Reader {
	return &Reader{source: source, reserve: reserve}
}

// Buffered returns how many bytes can be read without asking the source.
func (r *Reader) Buffered() int { return r.source.Buffered() }

// Read reads bytes as they are.
func (r *Reader) Read(p []byte) (int, error) {
	if err := r.finishLineEnd(); err != nil {
		return 0, err
	}
	r.started = true
	return r.source.Read(p)
}

// ReadByte is Read for one byte.
func (r *Reader) ReadByte() (byte, error) {
	var b [1]byte
	_, err := io.ReadFull(r, b[:])
	return b[0], err
}

// Line returns the next line in UTF-8, without its LF, CR or CRLF. It is valid until
// the next read. The error is io.EOF if none is left, an [*Error], or the source's.
func (r *Reader) Line() ([]byte, error) {
	if err := r.start(); err != nil {
		return nil, err
	}
	if err := r.finishLineEnd(); err != nil {
		return nil, err
	}
	line, err := r.rawLine()
	if err != nil {
		return nil, err
	}
	line, err = r.decode(line)
	r.lines++
	return line, err
}

// Rest returns in UTF-8 the text that readAll gets, which is to read the bytes that are left.
func (r *Reader) Rest(readAll func() []byte) ([]byte, error) {
	if err := r.start(); err == io.EOF {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return r.decode(readAll())
}

func (r *Reader) decode(data []byte) ([]byte, error) {
	text, err := toUTF8(data, r.order)
	if err != nil {
		if invalid, ok := errors.AsType[*Error](err); ok {
			invalid.Line += r.lines
		}
	}
	return text, err
}

// start takes a byte-order mark. It waits for more than one byte only if that may begin a mark.
func (r *Reader) start() error {
	if r.started {
		return nil
	}
	head, err := r.source.Peek(1)
	if err != nil {
		return err
	}
	r.started = true
	if head[0] >= 0xef {
		head, _ = r.source.Peek(4) // a failure shows at the next read
		var size int
		r.order, size = markOf(head)
		r.skip(size)
	}
	return nil
}

// skip drops bytes that have been peeked at, which cannot fail.
func (r *Reader) skip(n int) { _, _ = r.source.Discard(n) }

// width is the bytes in a code unit.
func (r *Reader) width() int {
	if r.order != nil {
		return 2
	}
	return 1
}

// unit returns the code unit that starts data.
func (r *Reader) unit(data []byte) uint16 {
	if r.order != nil {
		return r.order.Uint16(data)
	}
	return uint16(data[0])
}

// finishLineEnd takes the LF of a CRLF whose CR ended a line.
func (r *Reader) finishLineEnd() error {
	if !r.afterCR {
		return nil
	}
	next, err := r.source.Peek(r.width())
	if len(next) == 0 {
		return err
	}
	if r.afterCR = false; len(next) == r.width() && r.unit(next) == '\n' {
		r.skip(r.width())
	}
	return nil
}

func (r *Reader) rawLine() ([]byte, error) {
	r.long = r.long[:0]
	for width := r.width(); ; {
		data, err := r.source.Peek(max(width, r.source.Buffered()))
		if err != nil {
			r.long = append(r.long, data...)
			r.skip(len(data))
			if err == io.EOF && len(r.long) > 0 {
				err = nil
			}
			return r.long, err
		}
		data = data[:len(data)/width*width]
		end := r.lineEnd(data)
		if end < 0 {
			r.reserve(2 * len(data))
			r.long = append(r.long, data...)
			r.skip(len(data))
			continue
		}
		r.skip(end + width)
		if r.afterCR = r.unit(data[end:]) == '\r'; r.afterCR && end+width < len(data) {
			_ = r.finishLineEnd() // it does not reach the source
		}
		if len(r.long) == 0 {
			return data[:end], nil
		}
		r.long = append(r.long, data[:end]...)
		return r.long, nil
	}
}

// lineEnd returns the index of the first LF or CR in data, or -1.
func (r *Reader) lineEnd(data []byte) int {
	if r.order != nil {
		for at := 0; at < len(data); at += 2 {
			if c := r.order.Uint16(data[at:]); c == '\n' || c == '\r' {
				return at
			}
		}
		return -1
	}
	const window = 512 // so that text with no LF is not searched to its end for each line
	for at := 0; at < len(data); at += window {
		part := data[at:min(len(data), at+window)]
		lf := bytes.IndexByte(part, '\n')
		if lf >= 0 {
			part = part[:lf]
		}
		if cr := bytes.IndexByte(part, '\r'); cr >= 0 {
			return at + cr
		} else if lf >= 0 {
			return at + lf
		}
	}
	return -1
}
