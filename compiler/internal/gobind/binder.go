// Package gobind writes the Go that joins a BQN program to other Go: wrappers for
// the exports that have #go: signatures, and the namespaces that •Go names.
//
// Both come down to converters, a pair for each Go type that crosses, composed
// from those in rt/bind. Types are read with go/packages when the program is
// built, so every call is direct. The two uses differ in one way. In a
// signature a struct is data, copied field by field. Under •Go it is an object
// that keeps the Go value, with those methods and fields that the program names.
//
//	check.go, convert.go   which types cross, and their converters, with structs.go and funcs.go
//	library.go             the API of a generated package, with signature.go and host.go
//	state.go               whether its calls can run in parallel, and borrow their arguments
//	packages.go            the namespaces of •Go, with object.go, generic.go, dynamic.go and builtin.go
//	usage.go               mistakes in using them, from what known.go can tell; selector.go uses that too
package gobind

import (
	"fmt"
	"go/types"
	"maps"
	"path"
	"slices"

	"github.com/dave/jennifer/jen"
)

const (
	rtPath   = "github.com/bqnc/bqnc/rt"
	bindPath = rtPath + "/bind"
)

// A Binder gathers the declarations to add to one generated file.
type Binder struct {
	// Warnings name what the program seems to use, and could not be bound.
	Warnings []string

	prefix   string
	host     *Host
	decls    []jen.Code
	declared map[string]bool
	aliases  map[string]string // by import path
	bound    map[string]bool   // the import paths that •Go names
}

// New returns a Binder whose declarations start with prefix. host is the package
// that the file joins, or nil if it is a program of its own.
func New(prefix string, host *Host) *Binder {
	return &Binder{prefix: prefix, host: host,
		declared: map[string]bool{}, aliases: map[string]string{}, bound: map[string]bool{}}
}

// AddTo adds the declarations to file.
func (b *Binder) AddTo(file *jen.File) {
	file.ImportNames(map[string]string{rtPath: "rt", bindPath: "bind"})
	for imported, alias := range b.aliases {
		file.ImportAlias(imported, alias)
	}
	file.Anon(slices.Collect(maps.Keys(b.bound))...) // a package may be named only for what its init does
	if b.host != nil {
		file.HeaderComment("//lint:file-ignore SA4006,SA4017 a BQN variable need not be read")
		// An import may not share a name with anything in the package.
		for _, imported := range generatedImports {
			if name := path.Base(imported); b.host.declares(name) && b.aliases[imported] == "" {
				file.ImportAlias(imported, "bqn_"+name)
			}
		}
	}
	for _, decl := range b.decls {
		file.Line().Add(decl)
	}
}

// generatedImports are the packages that generated code imports under their own names.
var generatedImports = []string{rtPath, bindPath, rtPath + "/abi", rtPath + "/prim", "math", "unsafe"}

// declare adds a declaration, and returns it to be filled in.
func (b *Binder) declare() *jen.Statement {
	decl := jen.Null()
	b.decls = append(b.decls, decl)
	return decl
}

// fresh returns an unused name for a declaration.
func (b *Binder) fresh(stem string) string {
	name := b.prefix + "Go_" + stem
	for n := 2; b.declared[name]; n++ {
		name = fmt.Sprint(b.prefix, "Go_", stem, n)
	}
	b.declared[name] = true
	return name
}

// local returns a variable's name, changed if it would hide one of the host's types.
func (b *Binder) local(name string) *jen.Statement {
	for b.host != nil && b.host.declaresType(name) {
		name += "_"
	}
	return jen.Id(name)
}

// in returns the variable that holds the instance, and inParam its declaration.
func (b *Binder) in() *jen.Statement      { return b.local("in") }
func (b *Binder) inParam() *jen.Statement { return b.in().Op("*").Add(bind("Instance")) }

func bind(name string) *jen.Statement { return jen.Qual(bindPath, name) }

// describe returns a type as an error shows it.
func (b *Binder) describe(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if b.isHost(p) {
			return ""
		}
		return p.Name()
	})
}

func (b *Binder) isHost(p *types.Package) bool { return b.host != nil && p == b.host.types }
