package eval

import (
	"fmt"
	"path/filepath"

	"github.com/bqnc/bqnc/compiler/internal/record"
	"github.com/bqnc/bqnc/compiler/internal/syntax"
	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/paths"
	"github.com/bqnc/bqnc/internal/value/core"
)

// imports is where a program under `bqnc run` notes the files that it evaluates.
var imports = record.Open()

func (c context) importer() core.Value {
	return ambivalent("•Import", func(in *core.Instance, _, args, x core.Value) core.Value {
		path := filepath.FromSlash(native.String("•Import: 𝕩", x))
		if !paths.IsRooted(path) && c.file.Dir == "" {
			panic(core.Errorf("•Import: the path %s is relative, but this evaluated code was given no •path", x))
		}
		return c.importFile(in, paths.Absolute(c.file.Dir, path), in.Done1(args, x))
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
	if unit != nil && unit.Checked && (!args.IsNothing() || !in.HasImported(path)) && differs(unit, path) {
		unit = nil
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
			if d.number == 0 {
				imports.Evaluated(path)
			}
		}
		run := core.As[core.File](file)
		run.Dir, run.Name = filepath.Split(path)
		return (&evaluator{dialect: d}).run(in, source, run)
	})
}

// differs reports whether the file at path is no longer the one that unit was compiled from. One that
// is missing is not held against a built program, which may be on another machine.
func differs(unit *core.Unit, path string) bool {
	data, err := syntax.ReadFile(path)
	if err != nil {
		return imports != nil
	}
	source, err := syntax.Decode("", data)
	return err != nil || source.Text != unit.Source.Text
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
