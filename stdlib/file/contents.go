package file

import (
	"bytes"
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
	r, info, err := c.store.open(c.path)
	c.check("read", err)
	return r, info
}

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

func (c call) readAll() *core.Array {
	r, info := c.open()
	defer r.Close()
	return c.readRest(r, info)
}

func (c call) readRest(r io.Reader, info fs.FileInfo) *core.Array {
	return c.readUpTo(r, int(info.Size())+1, math.MaxInt) // the spare byte finds the end
}

func readBytes(c call) core.Value { return c.readAll().Value() }

// decode returns the text of a file's bytes, in UTF-8.
func (c call) decode(data *core.Array) []byte {
	text, err := textfile.UTF8(data.Uint8s())
	c.check("read", err)
	return text
}

func readChars(c call) core.Value {
	data := c.readAll()
	if native.IsASCII(data.Uint8s()) {
		return data.Value()
	}
	return c.in.Done1(native.Decode(c.in, c.decode(data)), data.Value())
}

func readLines(c call) core.Value {
	data := c.readAll()
	text := c.decode(data)
	if bytes.IndexByte(text, '\r') >= 0 {
		text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	count := bytes.Count(text, []byte("\n"))
	if len(text) > 0 && text[len(text)-1] != '\n' {
		count++
	}
	lines := c.in.New(core.Boxed, count)
	for i := range count {
		var line []byte
		line, text, _ = bytes.Cut(text, []byte("\n"))
		lines.Init(i, native.Decode(c.in, line))
	}
	return c.in.Done1(lines.Value(), data.Value())
}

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
	lines := native.List("•file.Lines: 𝕩", x)
	var data []byte
	for i := range lines.Count() {
		data = append(native.AppendUTF8(data, "•file.Lines: each element of 𝕩", lines.At(i)), '\n')
	}
	return c.at(w).write(data)
}

// mapBytes reads what cannot be mapped: an empty or embedded file, a pipe or a device.
// A mapping lasts as long as the process, since any view may still point into it.
func mapBytes(c call) core.Value {
	r, info := c.open()
	defer r.Close()
	if f, ok := r.(*os.File); ok && info.Mode().IsRegular() && info.Size() > 0 {
		if data, err := mapFile(f, int(info.Size())); err == nil {
			return c.in.Foreign(data).Value()
		}
	}
	return c.readRest(r, info).Value()
}
