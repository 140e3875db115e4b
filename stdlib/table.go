// Package stdlib describes BQN's system values. It holds data only: the values
// themselves are made by the families in the folders below it, so a program
// links just the families that it names.
//
// Every constructor has the form
//
//	func(in *core.Instance, file *core.File) core.Value
//
// and is called once for each run of a file that names its value, or once for each
// instance if the value is an object and not PerFile.
package stdlib

import "strings"

// An Entry describes one system value.
type Entry struct {
	Name     string // normalised: no •, no underscores, lower case
	Spelling string // as the documentation writes it, with the •
	Package  string // import path of the constructor
	Func     string // Go name of the constructor
	Safe     bool   // reaches no file, stream, process or foreign code
	PerFile  bool   // depends on the file that names it
}

const (
	family    = "github.com/bqnc/bqnc/stdlib/"
	evaluator = "github.com/bqnc/bqnc/compiler/eval"
)

var table = [...]Entry{
	{"bqn", "•BQN", evaluator, "BQN", true, true},
	{"rebqn", "•ReBQN", evaluator, "ReBQN", true, true},
	{"primitives", "•primitives", evaluator, "Primitives", true, true},
	{"import", "•Import", evaluator, "Import", false, true},

	{"while", "•_while_", family + "control", "While", true, false},
	{"currenterror", "•CurrentError", family + "control", "CurrentError", true, false},

	{"state", "•state", family + "script", "State", true, true},
	{"args", "•args", family + "script", "Args", true, true},
	{"path", "•path", family + "script", "Path", true, true},
	{"name", "•name", family + "script", "Name", true, true},
	{"wdpath", "•wdpath", family + "script", "WDPath", false, false},
	{"env", "•env", family + "script", "Env", false, false},
	{"exit", "•Exit", family + "script", "Exit", false, false},

	{"file", "•file", family + "file", "File", false, true},
	{"fchars", "•FChars", family + "file", "Chars", false, true},
	{"flines", "•FLines", family + "file", "Lines", false, true},
	{"fbytes", "•FBytes", family + "file", "Bytes", false, true},

	{"out", "•Out", family + "console", "Out", false, false},
	{"show", "•Show", family + "console", "Show", false, false},
	{"getline", "•GetLine", family + "console", "GetLine", false, false},
	{"stdin", "•stdin", family + "file", "Stdin", false, false},
	{"term", "•term", family + "term", "Term", false, false},

	{"repr", "•Repr", family + "text", "Repr", true, false},
	{"fmt", "•Fmt", family + "text", "Fmt", true, false},
	{"parsefloat", "•ParseFloat", family + "text", "ParseFloat", true, false},
	{"toutf8", "•ToUTF8", family + "text", "ToUTF8", true, false},
	{"fromutf8", "•FromUTF8", family + "text", "FromUTF8", true, false},

	{"sh", "•SH", family + "shell", "SH", false, false},
	{"ffi", "•FFI", family + "ffi", "FFI", false, true},

	{"platform", "•platform", family + "platform", "Platform", true, false},
	{"listsys", "•listSys", family + "platform", "ListSys", true, false},

	{"type", "•Type", family + "inspect", "Type", true, false},
	{"glyph", "•Glyph", family + "inspect", "Glyph", true, false},
	{"source", "•Source", family + "inspect", "Source", true, false},
	{"decompose", "•Decompose", family + "inspect", "Decompose", true, false},
	{"ns", "•ns", family + "inspect", "NS", true, false},
	{"internal", "•internal", family + "inspect", "Internal", true, false},

	{"cmp", "•Cmp", family + "compare", "Cmp", true, false},
	{"hash", "•Hash", family + "compare", "Hash", true, false},
	{"hashmap", "•HashMap", family + "hashmap", "HashMap", true, false},

	{"unixtime", "•UnixTime", family + "clock", "UnixTime", true, false},
	{"monotime", "•MonoTime", family + "clock", "MonoTime", true, false},
	{"delay", "•Delay", family + "clock", "Delay", true, false},
	{"timed", "•_timed", family + "clock", "Timed", true, false},
	{"maxtime", "•_maxTime_", family + "clock", "MaxTime", true, false},

	{"math", "•math", family + "math", "Math", true, false},
	{"rand", "•rand", family + "random", "Rand", true, false},
	{"makerand", "•MakeRand", family + "random", "MakeRand", true, false},
	{"bit", "•bit", family + "bit", "Bit", true, false},
	{"bloq", "•bloq", family + "bloq", "Bloq", true, false},
}

// All returns every system value, family by family. The caller owns the slice.
func All() []Entry {
	all := table
	return all[:]
}

// Lookup finds a system value by any spelling of its name, with or without the •.
func Lookup(name string) (Entry, bool) {
	name = strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(name, "•"), "_", ""))
	for _, e := range &table {
		if e.Name == name {
			return e, true
		}
	}
	return Entry{}, false
}
