package gobind

import (
	"cmp"
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/packages"
)

// A Host is the Go package that a generated file joins, as it is without that file.
type Host struct {
	Dir, Name string

	types *types.Package
	fset  *token.FileSet
	files []*ast.File
}

// LoadHost type-checks the package in file's folder. name overrides the package's
// name. Errors in it are ignored, since it may use what is yet to be generated.
func LoadHost(ctx context.Context, file, name string) (*Host, error) {
	file, err := filepath.Abs(file)
	if err != nil {
		return nil, err
	}
	h := &Host{Dir: filepath.Dir(file), types: types.NewPackage("host", ""), fset: token.NewFileSet()}
	if others := goFiles(h.Dir, filepath.Base(file)); len(others) > 0 {
		if err := h.load(ctx, file, others); err != nil {
			return nil, err
		}
	}
	h.Name = cmp.Or(name, h.types.Name(), strings.ToLower(Prefix(filepath.Base(h.Dir))))
	if name == "" && token.IsKeyword(h.Name) {
		h.Name += "pkg"
	}
	if !token.IsIdentifier(h.Name) || h.Name == "_" {
		return nil, fmt.Errorf("%q cannot be the name of a Go package", h.Name)
	}
	for !isDir(h.Dir) { // the go command needs a folder to run in
		h.Dir = filepath.Dir(h.Dir)
	}
	return h, nil
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || path == filepath.Dir(path)
}

// goFiles lists the Go files in dir, apart from tests and the one named.
func goFiles(dir, except string) (names []string) {
	entries, _ := os.ReadDir(dir) // the folder may not exist yet
	for _, entry := range entries {
		if name := entry.Name(); filepath.Ext(name) == ".go" && name != except && !strings.HasSuffix(name, "_test.go") {
			names = append(names, "./"+name)
		}
	}
	return names
}

func (h *Host) load(ctx context.Context, generated string, others []string) error {
	config := &packages.Config{
		Context: ctx, Dir: h.Dir, Fset: h.fset,
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedSyntax | packages.NeedImports,
		ParseFile: func(fset *token.FileSet, name string, source []byte) (*ast.File, error) {
			if filepath.Base(name) == filepath.Base(generated) {
				return parser.ParseFile(fset, name, source, parser.PackageClauseOnly)
			}
			return parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
		},
	}
	var err error
	// Outside a module, only a list of files can be loaded.
	for _, patterns := range [][]string{{"."}, others} {
		var list []*packages.Package
		if list, err = packages.Load(config, patterns...); err == nil && len(list) == 1 && list[0].Name != "" {
			h.types, h.files = list[0].Types, list[0].Syntax
			return nil
		}
	}
	if err != nil {
		return fmt.Errorf("reading the Go package in %s: %w", h.Dir, err)
	}
	return nil
}

// declared returns the package's own declaration of name, or nil.
func (h *Host) declared(name string) types.Object {
	if obj := h.types.Scope().Lookup(name); !isImport(obj) {
		return obj
	}
	return nil
}

func isImport(obj types.Object) bool {
	_, ok := obj.(*types.PkgName)
	return ok
}

func (h *Host) declares(name string) bool { return h.declared(name) != nil }

func (h *Host) declaresType(name string) bool {
	_, ok := h.declared(name).(*types.TypeName)
	return ok
}

// declaresMethod reports whether the package gives a generated type a method of this name.
func (h *Host) declaresMethod(receiver, name string) bool {
	for _, file := range h.files {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Name.Name == name && f.Recv.NumFields() == 1 &&
				strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*") == receiver {
				return true
			}
		}
	}
	return false
}

// rtSource is what signatures need of package rt, which the module need not have yet.
const rtSource = "package rt; type Value struct{}; type Matrix[T any] struct { Shape []int; Data []T }"

// shareImports lets signatures, which are in no file, use rt, whatever the package's files import,
// and those of the qualifiers that are import paths in the standard library.
func (h *Host) shareImports(ctx context.Context, qualifiers []string) error {
	imports := h.types.Imports()
	if !slices.ContainsFunc(imports, func(p *types.Package) bool { return p.Path() == rtPath && p.Scope().Lookup("Matrix") != nil }) {
		file, err := parser.ParseFile(h.fset, "", rtSource, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		rt, err := new(types.Config).Check(rtPath, h.fset, []*ast.File{file}, nil)
		if err != nil {
			return err
		}
		imports = append([]*types.Package{rt}, imports...)
	}
	share := func(p *types.Package) { h.types.Scope().Insert(types.NewPkgName(token.NoPos, h.types, p.Name(), p)) }
	for _, p := range imports {
		share(p)
	}
	missing := slices.DeleteFunc(qualifiers, func(name string) bool { return h.types.Scope().Lookup(name) != nil || !isImportPath(name) })
	loaded, err := loadPackages(ctx, missing, Setting{Dir: h.Dir})
	for _, p := range loaded {
		if unbindable(p) == "" && p.Module == nil {
			share(p.Types)
		}
	}
	return err
}

// Prefix returns a file's name as an unexported Go identifier: word-count gives wordCount.
func Prefix(name string) string {
	prefix := ""
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		prefix += upperFirst(word)
	}
	if !token.IsExported(prefix) {
		return "bqn" + prefix
	}
	letters := []rune(prefix)
	letters[0] = unicode.ToLower(letters[0])
	return string(letters)
}
