package file

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A stream is the object that Open returns: a buffered reader or a buffered writer.
type stream struct {
	call
	file    io.Closer // nil once closed
	reader  *bufio.Reader
	writer  *bufio.Writer
	started bool // something has been read
}

// writers is an instance's streams that may have output pending, to be closed when it ends.
type writers struct{ open map[*stream]bool }

func open(c call, w, x core.Value) core.Value {
	c = c.at(x)
	flags := os.O_WRONLY | os.O_CREATE
	switch mode, _ := w.Text(); mode {
	case "r":
		return openToRead(c)
	case "w":
		flags |= os.O_TRUNC
	case "a":
		flags |= os.O_APPEND
	default:
		panic(native.Expected("•file.Open: 𝕨", `"r", "w" or "a"`, w))
	}
	c.flushForDevice()
	f, err := os.OpenFile(c.path, flags, 0o666)
	c.check("write", err)
	s := &stream{call: c, file: f, writer: bufio.NewWriterSize(f, native.BufferSize)}
	c.store.uncover(c.path)

	all := core.State[writers](c.in)
	if all.open == nil {
		all.open = make(map[*stream]bool)
		c.in.OnExit(func() {
			for s := range all.open {
				defer s.close() // deferred, so that one failure does not lose the others
			}
			all.open = nil
		})
	}
	all.open[s] = true
	return s.object()
}

func openToRead(c call) core.Value {
	r, _ := c.open()
	s := &stream{call: c, file: r, reader: native.NewReader(c.in, r)}
	return s.object()
}

func (s *stream) object() core.Value {
	line := "•file.Open: a line of " + s.path
	return native.Namespace(
		native.Monad("(stream).Read", func(_ *core.Instance, x core.Value) core.Value {
			return s.readUpTo(s.input(), native.BufferSize, native.Natural("(stream).Read: 𝕩", x)).Value()
		}),
		native.Monad("(stream).ReadLine", func(in *core.Instance, _ core.Value) core.Value {
			if !s.started {
				skipByteOrderMark(s.input())
			}
			return native.ReadLine(in, line, s.input())
		}),
		native.Monad("(stream).Write", func(_ *core.Instance, x core.Value) core.Value {
			s.put(native.RawBytes("(stream).Write: 𝕩", x))
			return x
		}),
		native.Monad("(stream).WriteLine", func(_ *core.Instance, x core.Value) core.Value {
			s.put(append(native.AppendUTF8(s.output().AvailableBuffer(), "(stream).WriteLine: 𝕩", x), '\n'))
			return x
		}),
		native.Monad("(stream).Flush", func(_ *core.Instance, x core.Value) core.Value {
			s.check("write", s.output().Flush())
			return x
		}),
		native.Monad("(stream).Close", func(*core.Instance, core.Value) core.Value {
			s.close()
			return s.result()
		}),
	)
}

// skipByteOrderMark waits for three bytes only if the first is the mark's. A failure shows at the next read.
func skipByteOrderMark(r *bufio.Reader) {
	mark := []byte("\ufeff")
	if first, _ := r.Peek(1); bytes.Equal(first, mark[:1]) {
		if start, _ := r.Peek(len(mark)); bytes.Equal(start, mark) {
			_, _ = r.Discard(len(mark))
		}
	}
}

// need fails unless the stream is open, and was opened to do verb.
func (s *stream) need(verb string, able bool) {
	if s.file == nil {
		s.check(verb, fs.ErrClosed)
	} else if !able {
		s.check(verb, errors.New("it was not opened for that"))
	}
}

func (s *stream) input() *bufio.Reader {
	s.need("read", s.reader != nil)
	s.started = true
	return s.reader
}

func (s *stream) output() *bufio.Writer {
	s.need("write", s.writer != nil)
	return s.writer
}

func (s *stream) put(data []byte) {
	_, err := s.output().Write(data)
	s.check("write", err)
}

// close does nothing the second time.
func (s *stream) close() {
	if s.file == nil {
		return
	}
	var flushErr error
	if s.writer != nil {
		delete(core.State[writers](s.in).open, s)
		flushErr = s.writer.Flush()
	}
	closeErr := s.file.Close()
	s.file = nil
	s.check("write", flushErr)
	s.check("close", closeErr)
}
