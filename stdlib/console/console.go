// Package console has the system functions that write and read lines of the
// standard streams: •Out, •Show and •GetLine.
package console

import (
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/internal/value/format"
)

// Out makes •Out.
func Out(*core.Instance, *core.File) core.Value { return core.NewFunction("•Out", out, nil) }

func out(in *core.Instance, _, x core.Value) core.Value {
	in.Out.Buffer = append(native.AppendUTF8(in.Out.Buffer, "•Out: 𝕩", x), '\n')
	in.Wrote()
	return x
}

// Show makes •Show.
func Show(*core.Instance, *core.File) core.Value { return core.NewFunction("•Show", show, nil) }

func show(in *core.Instance, self, x core.Value) core.Value {
	in.Drop(out(in, self, format.Fmt(in, x)))
	return x
}

// GetLine makes •GetLine.
func GetLine(in *core.Instance, _ *core.File) core.Value {
	stdin := native.Stdin(in)
	return native.Monad("•GetLine", func(in *core.Instance, _ core.Value) core.Value {
		line, err := native.ReadLine(in, stdin)
		if err != nil {
			panic(core.Errorf("•GetLine: cannot read standard input: %v", native.Cause(err)))
		}
		return line
	})
}
