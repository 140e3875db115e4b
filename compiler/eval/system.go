package eval

import (
	"slices"

	"github.com/bqnc/bqnc/compiler/internal/lower"
	"github.com/bqnc/bqnc/compiler/internal/registry"
	"github.com/bqnc/bqnc/internal/primitive/catalog"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
	"github.com/bqnc/bqnc/stdlib"
)

// BQN makes •BQN for compiled code.
func BQN(in *core.Instance, file *core.File) core.Value { return compiled(file).system(in, "bqn") }

// ReBQN makes •ReBQN for compiled code.
func ReBQN(in *core.Instance, file *core.File) core.Value { return compiled(file).system(in, "rebqn") }

// Import makes •Import for compiled code that computes a path.
func Import(in *core.Instance, file *core.File) core.Value {
	return compiled(file).system(in, "import")
}

// Primitives makes •primitives for compiled code.
func Primitives(in *core.Instance, _ *core.File) core.Value { return new(dialect).primitiveList(in) }

// UseFFI gives evaluated code •FFI, which makes a binary dynamically linked and so is not there by default.
func UseFFI(in *core.Instance, constructor func(*core.Instance, *core.File) core.Value) {
	core.State[shared](in).ffi = constructor
	native.OfferEvaluator(in, func(text core.Value) core.Value { return in.Call1(BQN(in, core.NewFile("", "", core.Nothing)), text) })
}

// shared is the state of this package in one instance.
type shared struct {
	ffi      func(*core.Instance, *core.File) core.Value
	dialects int // how many •ReBQN has made
}

// A dialect is the primitives and system values that code can name. The zero dialect is standard BQN.
type dialect struct {
	// number tells dialects apart, for each imports a file afresh.
	number int
	// glyphs is nil for BQN's own primitives.
	glyphs     map[rune]lower.Glyph
	primitives []definition
	// restricted means that there are only the system values in values.
	restricted bool
	values     []definition
}

// A definition gives a value to a glyph or a system name. The value is held. It is Nothing for one
// of bqnc's own system values, which are made for each file.
type definition struct {
	key   string
	value core.Value
}

func find(definitions []definition, key string) int {
	return slices.IndexFunc(definitions, func(d definition) bool { return d.key == key })
}

// systemValues lists all that d has.
func (d *dialect) systemValues() (all []definition) {
	if d.restricted {
		return d.values
	}
	for _, entry := range stdlib.All() {
		all = append(all, definition{entry.Name, core.Nothing})
	}
	return all
}

// has reports whether d has bqnc's own system value of this name, and not just some value under the name.
func (d *dialect) has(key string) bool {
	i := find(d.values, key)
	return !d.restricted || i >= 0 && d.values[i].value.IsNothing()
}

// systemKeys is nil unless d is restricted.
func (d *dialect) systemKeys() []string {
	if !d.restricted {
		return nil
	}
	keys := make([]string, len(d.values))
	for i, v := range d.values {
		keys[i] = v.key
	}
	return keys
}

func (d *dialect) primitiveList(in *core.Instance) core.Value {
	var pairs []core.Value
	if d.glyphs == nil {
		for _, p := range &catalog.All {
			pairs = append(pairs, in.List(core.Char(p.Glyph), core.Primitive(p.Glyph)))
		}
	}
	for _, p := range d.primitives {
		pairs = append(pairs, in.List(core.Char([]rune(p.key)[0]), p.value))
	}
	return in.List(pairs...)
}

// A context is a file being run by an evaluator: all that a system value can depend on.
type context struct {
	*evaluator
	file *core.File
}

func compiled(file *core.File) context { return context{&evaluator{dialect: &dialect{}}, file} }

// system makes the system value, or gives the custom primitive, that the front end accepted as key.
func (c context) system(in *core.Instance, key string) core.Value {
	if i := find(c.primitives, key); i >= 0 {
		return c.primitives[i].value
	}
	if i := find(c.values, key); i >= 0 && !c.values[i].value.IsNothing() {
		return c.values[i].value
	}
	switch key {
	case "bqn":
		return (&evaluator{dialect: c.dialect}).function("•BQN")
	case "rebqn":
		return c.reBQN(nil)
	case "import":
		return c.importer()
	case "primitives":
		return c.primitiveList(in)
	case "listsys":
		if c.restricted {
			return in.Texts(c.systemKeys())
		}
	case "ffi":
		if ffi := core.State[shared](in).ffi; ffi != nil {
			return ffi(in, c.file)
		}
		return unavailable("•FFI", "this program was built without it; build it with -ffi, or name •FFI in a compiled file")
	case "go":
		return unavailable("•Go", "it is bound at build time; use `bqnc run` or `bqnc build`, and import this file by a literal path")
	}
	if entry, _ := stdlib.Lookup(key); !entry.PerFile {
		return native.Shared(in, key, registry.Constructor(key), c.file)
	}
	return registry.Constructor(key)(in, c.file)
}

// unavailable returns a function that fails. Naming it does not, so code that only may call it still runs.
func unavailable(name, reason string) core.Value {
	return ambivalent(name, func(*core.Instance, core.Value, core.Value, core.Value) core.Value {
		panic(core.Errorf("%s is not available in evaluated code: %s", name, reason))
	})
}
