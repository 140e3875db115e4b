package native

import (
	"bufio"
	"errors"
	"io"
	"os"

	"github.com/bqnc/bqnc/internal/system/textfile"
	"github.com/bqnc/bqnc/internal/value/core"
)

// BufferSize is the size of the buffer of a stream that is read.
const BufferSize = 64 << 10

// Stdin returns the instance's one reader of standard input.
func Stdin(in *core.Instance) *textfile.Reader {
	s := core.State[stdin](in)
	if s.reader == nil {
		s.reader = NewReader(in, os.Stdin)
	}
	return s.reader
}

type stdin struct{ reader *textfile.Reader }

// NewReader returns a reader that flushes the output whenever it may have to wait for input.
func NewReader(in *core.Instance, source io.Reader) *textfile.Reader {
	return textfile.NewReader(bufio.NewReaderSize(flushing{in, source}, BufferSize), in.Reserve)
}

type flushing struct {
	in     *core.Instance
	source io.Reader
}

func (f flushing) Read(p []byte) (int, error) {
	f.in.Flush()
	return f.source.Read(p)
}

// ReadLine returns the next line without its ending, or @ if none is left.
func ReadLine(in *core.Instance, r *textfile.Reader) (core.Value, error) {
	line, err := r.Line()
	if err == io.EOF {
		return core.Char(0), nil
	} else if err != nil {
		return core.Value{}, err
	}
	return Decode(in, line), nil
}

// Cause strips from an error of package os the operation and path, which a BQN error words itself.
func Cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
