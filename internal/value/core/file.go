package core

import (
	"maps"
	"path/filepath"
	"slices"
)

// File is one run of a source file: what •path, •name and •args give there.
type File struct {
	Object
	// Dir has a trailing separator. It is empty for evaluated text that was given no path.
	Dir  string
	Name string
	// Args is held. It is Nothing for evaluated text that was given none.
	Args Value
}

// NewFile returns a File. It consumes args.
func NewFile(dir, name string, args Value) *File {
	return &File{NewObject(&dataOp), dir, name, args.Hold()}
}

// FileAt is NewFile for the file at an absolute path.
func FileAt(path string, args Value) *File {
	dir, name := filepath.Split(path)
	return NewFile(dir, name, args)
}

// UnitPath returns the absolute path that a compiled file has in this instance.
func (in *Instance) UnitPath(u *Unit) string {
	path := filepath.FromSlash(u.Path)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(in.Root, path)
}

// FindUnit returns the compiled file at a clean absolute path, or nil.
func (in *Instance) FindUnit(path string) *Unit {
	units := in.Program.Units
	if i := slices.IndexFunc(units, func(u Unit) bool { return in.UnitPath(&u) == path }); i >= 0 {
		return &units[i]
	}
	return nil
}

// Import is args •Import path, where args may be Nothing and path is clean and
// absolute. run evaluates the file when that is needed, as Unit.Run does.
func (in *Instance) Import(path string, args Value, run func(in *Instance, file Value) Value) Value {
	if !args.IsNothing() {
		return in.runImport(path, args, run)
	}
	if known, ok := in.imports[path]; ok {
		if known.IsUnset() {
			panic(Errorf("•Import: %s is imported again while it is still running: the imports form a cycle", path))
		}
		return known
	}
	if in.imports == nil {
		in.imports = make(map[string]Value)
	}
	in.imports[path] = Unset
	defer func() {
		if in.imports[path].IsUnset() {
			delete(in.imports, path)
		}
	}()
	result := in.runImport(path, in.List(), run).Hold()
	in.imports[path] = result
	return result
}

// HasImported reports whether Import has a result for path, or is making one.
func (in *Instance) HasImported(path string) bool {
	_, ok := in.imports[path]
	return ok
}

// ForgetImports makes the next import of each file run it again.
func (in *Instance) ForgetImports() {
	maps.DeleteFunc(in.imports, func(_ string, result Value) bool { return !result.IsUnset() })
}

func (in *Instance) runImport(path string, args Value, run func(*Instance, Value) Value) Value {
	in.Enter(4 * FrameCost)
	result := run(in, FileAt(path, args).Value(0))
	in.Leave(4 * FrameCost)
	if result.IsNothing() {
		panic(Errorf("•Import: %s has no result", path))
	}
	return result
}

// ImportUnit is Import for compiled file i.
func (in *Instance) ImportUnit(i int, args Value) Value {
	u := &in.Program.Units[i]
	return in.Import(in.UnitPath(u), args, u.Run)
}
