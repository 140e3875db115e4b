// Package registry finds a system value's constructor by name, for code that is
// evaluated at run time. Importing it links every family but •FFI's.
package registry

import (
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib/bit"
	"github.com/bqnc/bqnc/stdlib/bloq"
	"github.com/bqnc/bqnc/stdlib/clock"
	"github.com/bqnc/bqnc/stdlib/compare"
	"github.com/bqnc/bqnc/stdlib/console"
	"github.com/bqnc/bqnc/stdlib/control"
	"github.com/bqnc/bqnc/stdlib/file"
	"github.com/bqnc/bqnc/stdlib/hashmap"
	"github.com/bqnc/bqnc/stdlib/inspect"
	"github.com/bqnc/bqnc/stdlib/math"
	"github.com/bqnc/bqnc/stdlib/platform"
	"github.com/bqnc/bqnc/stdlib/random"
	"github.com/bqnc/bqnc/stdlib/script"
	"github.com/bqnc/bqnc/stdlib/shell"
	"github.com/bqnc/bqnc/stdlib/term"
	"github.com/bqnc/bqnc/stdlib/text"
)

// Constructor returns what makes the system value with this normalised name.
// It is nil for •FFI, for the evaluator's own values, and for unknown names.
func Constructor(name string) func(*core.Instance, *core.File) core.Value {
	switch name {
	case "while":
		return control.While
	case "currenterror":
		return control.CurrentError
	case "state":
		return script.State
	case "args":
		return script.Args
	case "path":
		return script.Path
	case "name":
		return script.Name
	case "wdpath":
		return script.WDPath
	case "env":
		return script.Env
	case "exit":
		return script.Exit
	case "file":
		return file.File
	case "fchars":
		return file.Chars
	case "flines":
		return file.Lines
	case "fbytes":
		return file.Bytes
	case "out":
		return console.Out
	case "show":
		return console.Show
	case "getline":
		return console.GetLine
	case "stdin":
		return file.Stdin
	case "term":
		return term.Term
	case "repr":
		return text.Repr
	case "fmt":
		return text.Fmt
	case "parsefloat":
		return text.ParseFloat
	case "toutf8":
		return text.ToUTF8
	case "fromutf8":
		return text.FromUTF8
	case "sh":
		return shell.SH
	case "platform":
		return platform.Platform
	case "listsys":
		return platform.ListSys
	case "type":
		return inspect.Type
	case "glyph":
		return inspect.Glyph
	case "source":
		return inspect.Source
	case "decompose":
		return inspect.Decompose
	case "ns":
		return inspect.NS
	case "internal":
		return inspect.Internal
	case "cmp":
		return compare.Cmp
	case "hash":
		return compare.Hash
	case "hashmap":
		return hashmap.HashMap
	case "unixtime":
		return clock.UnixTime
	case "monotime":
		return clock.MonoTime
	case "delay":
		return clock.Delay
	case "timed":
		return clock.Timed
	case "maxtime":
		return clock.MaxTime
	case "math":
		return math.Math
	case "rand":
		return random.Rand
	case "makerand":
		return random.MakeRand
	case "bit":
		return bit.Bit
	case "bloq":
		return bloq.Bloq
	}
	return nil
}
