// Package file has •file, its short names •FChars, •FLines and •FBytes, and •stdin.
//
// A relative path starts at the folder of the file that names the value. It is
// joined as text and never simplified, so .. means what the system says it does.
// Whatever reads goes through the instance's [store], in which embedded files
// lie over the disk.
package file

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/bqnc/bqnc/internal/system/native"
	"github.com/bqnc/bqnc/internal/system/paths"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A call is one use of a function on one path.
type call struct {
	in    *core.Instance
	store *store
	name  string // of the function
	dir   string // what relative paths start at, or "" if there is none
	path  string // absolute
}

// check fails with err, if it is not nil, as the reason that verb could not be done.
func (c call) check(verb string, err error) {
	if err != nil {
		panic(core.Errorf("%s: cannot %s %s: %v", c.name, verb, c.path, native.Cause(err)))
	}
}

// text returns v, which must be a string.
func (c call) text(v core.Value) string {
	if text, ok := v.Text(); ok {
		return text
	}
	panic(native.Expected(c.name+": a path", "a string", v))
}

// at returns the call for the path that v spells.
func (c call) at(v core.Value) call {
	path := c.text(v)
	if c.dir == "" && !paths.IsRooted(path) {
		panic(core.Errorf("%s: the path %s is relative, and evaluated code that was given no •path has nothing to start from", c.name, v))
	}
	c.path = paths.Join(c.dir, path)
	return c
}

func (c call) result() core.Value { return c.in.Text(c.path) }

// functions makes the functions of one file.
type functions struct{ call }

func functionsOf(in *core.Instance, file *core.File) functions {
	return functions{call{in: in, store: storeOf(in), dir: file.Dir}}
}

func (f functions) named(name string) call {
	f.name = "•file." + name
	return f.call
}

// make returns a function whose monadic case takes a path. Either case may be nil.
func (f functions) make(name string, monadic func(call) core.Value, dyadic func(c call, w, x core.Value) core.Value) core.Value {
	c := f.named(name)
	var call1 native.Monadic
	var call2 native.Dyadic
	if monadic != nil {
		call1 = func(_ *core.Instance, x core.Value) core.Value { return monadic(c.at(x)) }
	}
	if dyadic != nil {
		call2 = func(_ *core.Instance, w, x core.Value) core.Value { return dyadic(c, w, x) }
	}
	return native.Function("(file)."+name, call1, call2)
}

// Chars makes •FChars.
func Chars(in *core.Instance, file *core.File) core.Value {
	return functionsOf(in, file).make("Chars", readChars, writeChars)
}

// Lines makes •FLines.
func Lines(in *core.Instance, file *core.File) core.Value {
	return functionsOf(in, file).make("Lines", readLines, writeLines)
}

// Bytes makes •FBytes.
func Bytes(in *core.Instance, file *core.File) core.Value {
	return functionsOf(in, file).make("Bytes", readBytes, writeBytes)
}

// File makes •file.
func File(in *core.Instance, file *core.File) core.Value {
	f := functionsOf(in, file)
	var members []core.Member
	if file.Dir != "" {
		members = append(members, core.Member{Name: "path", Value: in.Text(file.Dir)})
	}
	return core.NewNamespace(append(members, native.Members(
		f.make("At", call.result, joinTo),
		f.make("List", list, nil),
		Bytes(in, file), Chars(in, file), Lines(in, file),
		f.make("Type", fileType, nil),
		f.make("Created", timeOf(created), nil),
		f.make("Accessed", timeOf(accessed), nil),
		f.make("Modified", timeOf(modified), nil),
		f.make("Size", size, nil),
		f.make("Exists", exists, nil),
		pathPart("Name", func(p parts) core.Value { return in.Text(p.base + p.extension) }),
		pathPart("Parent", func(p parts) core.Value { return in.Text(p.parent) }),
		pathPart("BaseName", func(p parts) core.Value { return in.Text(p.base) }),
		pathPart("Extension", func(p parts) core.Value { return in.Text(p.extension) }),
		pathPart("Parts", func(p parts) core.Value { return in.Texts([]string{p.parent, p.base, p.extension}) }),
		f.make("Permissions", permissions, setPermissions),
		f.make("Owner", owner, setOwner),
		f.make("MapBytes", mapBytes, nil),
		f.make("Open", openToRead, open),
		f.make("CreateDir", createDir, nil),
		f.make("RealPath", realPath, nil),
		f.make("Rename", nil, rename),
		f.make("Copy", nil, copyFile),
		f.make("Remove", remove, nil),
		native.Monad("(file).RemoveDir", func(_ *core.Instance, x core.Value) core.Value {
			return removeDir(f.named("RemoveDir"), x)
		}),
	)...)...)
}

func joinTo(c call, w, x core.Value) core.Value { return c.in.Text(paths.Join(c.text(w), c.text(x))) }

type parts struct{ parent, base, extension string }

// pathPart returns a function that takes a path apart without looking at any file.
// A trailing separator is ignored, and a name's leading dot starts no extension.
func pathPart(name string, pick func(parts) core.Value) core.Value {
	return native.Monad("•file."+name, func(_ *core.Instance, x core.Value) core.Value {
		path := call{name: "•file." + name}.text(x)
		if path == "" {
			panic(core.Errorf("•file.%s: the path is empty", name))
		}
		if last := len(path) - 1; last > 0 && os.IsPathSeparator(path[last]) {
			path = path[:last]
		}
		parent, base := filepath.Split(path)
		if parent == "" {
			parent = core.WithSeparator(".")
		}
		extension := filepath.Ext(strings.TrimLeft(base, "."))
		return pick(parts{parent, strings.TrimSuffix(base, extension), extension})
	})
}
