// Package term has •term: the standard streams a byte at a time, and the
// terminal's raw mode, which is left again however the program ends.
package term

import (
	"io"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/terminal"
	"github.com/bqnc/bqnc/internal/value/core"
)

// Term makes •term.
func Term(*core.Instance, *core.File) core.Value {
	return native.Namespace(
		native.Monad("•term.Flush", flush),
		native.Monad("•term.RawMode", rawMode),
		native.Monad("•term.CharB", charBlocking),
		native.Monad("•term.CharN", charIfReady),
		native.Monad("•term.OutRaw", outRaw),
		native.Monad("•term.ErrRaw", errRaw),
	)
}

func flush(in *core.Instance, x core.Value) core.Value {
	in.Flush()
	return x
}

func outRaw(in *core.Instance, x core.Value) core.Value {
	in.Out.Buffer = append(in.Out.Buffer, native.RawBytes("•term.OutRaw: 𝕩", x)...)
	in.Wrote()
	return x
}

func errRaw(in *core.Instance, x core.Value) core.Value {
	in.WriteError(native.RawBytes("•term.ErrRaw: 𝕩", x))
	return x
}

func charBlocking(in *core.Instance, _ core.Value) core.Value {
	c, err := native.Stdin(in).ReadByte()
	if err == io.EOF {
		return core.Num(0)
	}
	if err != nil {
		panic(core.Errorf("•term: cannot read standard input: %v", native.Cause(err)))
	}
	return core.Char(rune(c))
}

func charIfReady(in *core.Instance, x core.Value) core.Value {
	if native.Stdin(in).Buffered() == 0 {
		if in.Flush(); !terminal.InputReady() {
			return core.Num(0)
		}
	}
	return charBlocking(in, x)
}

// mode is an instance's hold on the terminal.
type mode struct {
	restore func() // nil unless raw mode is on
	hooked  bool
}

func (m *mode) leave() {
	if m.restore != nil {
		m.restore()
		m.restore = nil
	}
}

// rawMode does nothing if the input is not a terminal, where there is no processing to turn off.
func rawMode(in *core.Instance, x core.Value) core.Value {
	raw, m := native.Boolean("•term.RawMode: 𝕩", x), core.State[mode](in)
	in.Flush()
	if !raw {
		m.leave()
	} else if m.restore == nil {
		m.restore = terminal.Unbuffer()
		if !m.hooked {
			m.hooked = true
			in.OnExit(m.leave)
		}
	}
	return x
}
