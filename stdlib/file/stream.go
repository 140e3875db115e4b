package file

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/textfile"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A stream is the object that Open returns: a buffered reader or a buffered writer.
type stream struct {
	call
	file   io.Closer // nil once closed
	reader *textfile.Reader
	writer *core.Output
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
	s := &stream{call: c, file: f, writer: &core.Output{To: f}}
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
	s := &stream{call: c, file: r}
	if shared, ok := r.(sharedInput); ok {
		s.reader = shared.Reader
	} else {
		s.reader = native.NewReader(c.in, r)
	}
	return s.object()
}

// Stdin makes •stdin.
func Stdin(in *core.Instance, _ *core.File) core.Value {
	shared := sharedInput{native.Stdin(in)}
	s := &stream{call: call{in: in, name: "•stdin", path: "standard input"}, file: shared, reader: shared.Reader}
	return native.Namespace(s.readers()...)
}

func (c call) restOfBytes(r io.Reader) *core.Array {
	return c.readUpTo(r, native.BufferSize, math.MaxInt)
}

func (c call) restOfText(r *textfile.Reader, form textForm) core.Value {
	var data *core.Array
	text, err := r.Rest(func() []byte {
		data = c.restOfBytes(r)
		return data.Uint8s()
	})
	c.check("read", err)
	if data == nil {
		data = c.in.New(core.C8, 0)
	}
	return form(c.in, data, text).Value()
}

func (s *stream) readers() []core.Value {
	return []core.Value{
		native.Monad("(stream).Read", func(_ *core.Instance, x core.Value) core.Value {
			return s.readUpTo(s.input(), native.BufferSize, native.Natural("(stream).Read: 𝕩", x)).Value()
		}),
		native.Monad("(stream).ReadLine", func(in *core.Instance, _ core.Value) core.Value {
			line, err := native.ReadLine(in, s.input())
			s.check("read", err)
			return line
		}),
		native.Monad("(stream).Bytes", func(*core.Instance, core.Value) core.Value { return s.restOfBytes(s.input()).Value() }),
		native.Monad("(stream).Chars", func(*core.Instance, core.Value) core.Value { return s.restOfText(s.input(), native.Chars) }),
		native.Monad("(stream).Lines", func(*core.Instance, core.Value) core.Value { return s.restOfText(s.input(), native.Lines) }),
	}
}

func (s *stream) object() core.Value {
	return native.Namespace(append(s.readers(),
		native.Monad("(stream).Write", func(_ *core.Instance, x core.Value) core.Value {
			s.commit(append(s.output().Buffer, native.RawBytes("(stream).Write: 𝕩", x)...))
			return x
		}),
		native.Monad("(stream).WriteLine", func(_ *core.Instance, x core.Value) core.Value {
			s.commit(append(native.AppendUTF8(s.output().Buffer, "(stream).WriteLine: 𝕩", x), '\n'))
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
	)...)
}

// need fails unless the stream is open, and was opened to do verb.
func (s *stream) need(verb string, able bool) {
	if s.file == nil {
		s.check(verb, fs.ErrClosed)
	} else if !able {
		s.check(verb, errors.New("it was not opened for that"))
	}
}

func (s *stream) input() *textfile.Reader {
	s.need("read", s.reader != nil)
	return s.reader
}

func (s *stream) output() *core.Output {
	s.need("write", s.writer != nil)
	return s.writer
}

// commit takes the writer's buffer, with more appended.
func (s *stream) commit(buffer []byte) {
	s.writer.Buffer = buffer
	s.check("write", s.writer.Commit())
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
