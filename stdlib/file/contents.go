package file

import (
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/textfile"
	"github.com/bqnc/bqnc/internal/value/core"
)

// flushForDevice writes pending output before a path like /dev/stdin or /dev/stderr is used.
func (c call) flushForDevice() {
	if strings.HasPrefix(c.path, "/dev/") || strings.HasPrefix(c.path, "/proc/") {
		c.in.Flush()
	}
}

func (c call) open() (io.ReadCloser, fs.FileInfo) {
	c.flushForDevice()
	if c.path == "/dev/stdin" || c.path == "/dev/fd/0" {
		// What •GetLine has read ahead from a pipe is nowhere else.
		if info, err := os.Stdin.Stat(); err == nil && !info.Mode().IsRegular() {
			return sharedInput{native.Stdin(c.in)}, info
		}
	}
	r, info, err := c.store.open(c.path)
	c.check("read", err)
	return r, info
}

// sharedInput is the instance's reader of standard input, which closing leaves open.
type sharedInput struct{ *textfile.Reader }

func (sharedInput) Close() error { return nil }

// readUpTo reads at most limit bytes straight into an array, with room at first for expected.
func (c call) readUpTo(r io.Reader, expected, limit int) *core.Array {
	out := c.in.New(core.C8, min(expected, limit))
	for filled := 0; ; out = c.in.Extend(out, core.C8, min(max(filled/2, 4096), limit-filled)) {
		n, err := io.ReadFull(r, out.Uint8s()[filled:])
		if filled += n; err == io.EOF || err == io.ErrUnexpectedEOF || filled == limit {
			out.Truncate(filled)
			return out
		}
		c.check("read", err)
	}
}

func (c call) readRest(r io.Reader, info fs.FileInfo) *core.Array {
	return c.readUpTo(r, int(info.Size())+1, math.MaxInt) // the spare byte finds the end
}

func readBytes(c call) core.Value {
	r, info := c.open()
	defer r.Close()
	return c.readRest(r, info).Value()
}

// A textForm makes a value of text, which may be part of data: native.Chars or native.Lines.
type textForm func(in *core.Instance, data *core.Array, text []byte) *core.Array

func (c call) readText(form textForm) core.Value {
	r, info := c.open()
	defer r.Close()
	if shared, ok := r.(sharedInput); ok {
		return c.restOfText(shared.Reader, form)
	}
	data := c.readRest(r, info)
	text, err := textfile.UTF8(data.Uint8s())
	c.check("read", err)
	return form(c.in, data, text).Value()
}

func readChars(c call) core.Value { return c.readText(native.Chars) }

func readLines(c call) core.Value { return c.readText(native.Lines) }

// write replaces the file's contents with data, which the caller has finished checking.
func (c call) write(data []byte) core.Value {
	c.flushForDevice()
	c.check("write", os.WriteFile(c.path, data, 0o666))
	c.store.uncover(c.path)
	return c.result()
}

func writeBytes(c call, w, x core.Value) core.Value {
	return c.at(w).write(native.RawBytes("•file.Bytes: 𝕩", x))
}

func writeChars(c call, w, x core.Value) core.Value {
	return c.at(w).write(native.AppendUTF8(nil, "•file.Chars: 𝕩", x))
}

func writeLines(c call, w, x core.Value) core.Value {
	return c.at(w).write(native.AppendLines(c.in, nil, "•file.Lines: each element of 𝕩", native.List("•file.Lines: 𝕩", x)))
}
