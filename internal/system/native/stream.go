package native

import (
	"bufio"
	"errors"
	"io"
	"os"

	"github.com/bqnc/bqnc/internal/value/core"
)

// BufferSize is the size of the buffer of a stream.
const BufferSize = 64 << 10

// Stdin returns the instance's one reader of standard input.
func Stdin(in *core.Instance) *bufio.Reader {
	s := core.State[stdin](in)
	if s.reader == nil {
		s.reader = NewReader(in, os.Stdin)
	}
	return s.reader
}

type stdin struct{ reader *bufio.Reader }

// NewReader returns a reader that flushes the output whenever it may have to wait for input.
func NewReader(in *core.Instance, source io.Reader) *bufio.Reader {
	return bufio.NewReaderSize(flushing{in, source}, BufferSize)
}

type flushing struct {
	in     *core.Instance
	source io.Reader
}

func (f flushing) Read(p []byte) (int, error) {
	f.in.Flush()
	return f.source.Read(p)
}

// ReadLine returns the next line of UTF-8 without its ending, or @ if none is left.
func ReadLine(in *core.Instance, what string, r *bufio.Reader) core.Value {
	line, err := r.ReadSlice('\n')
	var long []byte
	for ; err == bufio.ErrBufferFull; line, err = r.ReadSlice('\n') {
		in.Reserve(2 * len(line))
		long = append(long, line...)
	}
	if long != nil {
		line = append(long, line...)
	}
	if err != nil && err != io.EOF {
		panic(core.Errorf("%s cannot be read: %v", what, Cause(err)))
	}
	if len(line) == 0 {
		return core.Char(0)
	}
	return FromUTF8(in, what, TrimLineEnd(line))
}

// Cause strips from an error of package os the operation and path, which a BQN error words itself.
func Cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
