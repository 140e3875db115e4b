package eval

import (
	"fmt"
	"path/filepath"

	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/value/core"
)

func (c context) importer() core.Value {
	return ambivalent("•Import", func(in *core.Instance, _, args, x core.Value) core.Value {
		path := filepath.FromSlash(native.String("•Import: 𝕩", x))
		if !filepath.IsAbs(path) {
			if c.file.Dir == "" {
				panic(core.Errorf("•Import: the path %s is relative, but this evaluated code was given no •path", x))
			}
			path = c.file.Dir + path
		}
		return c.importFile(in, path, in.Done1(args, x))
	})
}

// importFile runs the compiled file at path if there is one, and otherwise the one on disk.
func (d *dialect) importFile(in *core.Instance, written string, args core.Value) core.Value {
	path := filepath.Clean(written)
	unit := in.FindUnit(path)
	if unit == nil {
		// However a file is reached, it is loaded once.
		if real, err := filepath.EvalSymlinks(written); err == nil {
			path, unit = real, in.FindUnit(real)
		}
	}
	if unit != nil && d.number == 0 && (args.IsNothing() || !unit.Once) {
		return in.Import(path, args, unit.Run)
	}
	key := path
	if d.number != 0 {
		key = fmt.Sprintf("%s (under •ReBQN %d)", path, d.number)
	}
	return in.Import(key, args, func(in *core.Instance, file core.Value) core.Value {
		var source *core.Source
		if unit != nil {
			source = unit.Source
		} else {
			source = readSource("•Import: ", displayName(path), path)
		}
		run := core.As[core.File](file)
		run.Dir, run.Name = filepath.Split(path)
		return (&evaluator{dialect: d}).run(in, source, run)
	})
}

// readSource reads the file at path, which errors call name. A failure to read it opens with prefix.
func readSource(prefix, name, path string) *core.Source {
	data, err := syntax.ReadFile(path)
	if err != nil {
		panic(core.Errorf("%scannot read %s: %v", prefix, name, native.Cause(err)))
	}
	return decode(name, data)
}

func decode(name string, data []byte) *core.Source {
	source, err := syntax.Decode(name, data)
	if err != nil {
		panic(&core.Error{Text: err.Error()})
	}
	return source
}
