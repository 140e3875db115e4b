package gobind

import (
	"context"
	"errors"
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dave/jennifer/jen"
	"golang.org/x/mod/module"
	"golang.org/x/tools/go/packages"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A Setting is how to run the go command. A nil Env is the user's own.
type Setting struct {
	Dir        string
	Env, Flags []string
}

// sites returns the first place where •Go names each path.
func sites(p *ir.Program) map[string]core.Span {
	first := map[string]core.Span{}
	p.Walk(func(in *ir.Instr) {
		if _, seen := first[in.Text]; in.Op == ir.Go && !seen {
			first[in.Text] = in.Site.Span
		}
	})
	return first
}

// Paths returns, in order, what the program's •Go instructions name.
func Paths(p *ir.Program) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(sites(p))), func(path string) bool { return !isImportPath(path) })
}

// isImportPath tells one package's path from the other things that the go command takes.
func isImportPath(path string) bool {
	reserved := []string{"all", "std", "cmd", "tool", "work", "main", "C", "unsafe", "builtin"}
	return module.CheckImportPath(path) == nil && !strings.Contains(path, "...") && !slices.Contains(reserved, path)
}

// BindPackages declares a constructor for each package that p names with •Go, and records it in p.
func (b *Binder) BindPackages(ctx context.Context, p *ir.Program, setting Setting) error {
	places := sites(p)
	if len(places) == 0 {
		return nil
	}
	loaded, err := loadPackages(ctx, Paths(p), setting)
	if err != nil {
		return err
	}
	c := b.newConverter()
	c.objects, c.read, c.defined = true, map[string]bool{}, map[string]bool{}
	for _, name := range p.FieldNames() {
		c.read[name] = true
	}
	p.Walk(func(in *ir.Instr) {
		for _, field := range in.Fields {
			c.defined[field.Name] = true
		}
	})
	for path := range loaded {
		b.bound[path] = true
	}

	var faults []error
	p.GoBindings = map[string]string{}
	for _, path := range slices.Sorted(maps.Keys(places)) {
		if why := unbindable(loaded[path]); why != "" {
			faults = append(faults, load.At(places[path], "•Go: cannot use the package %q: %s", path, why))
		} else {
			p.GoBindings[path] = c.bindPackage(loaded[path].Types, places[path])
		}
	}
	return errors.Join(faults...)
}

func loadPackages(ctx context.Context, paths []string, setting Setting) (map[string]*packages.Package, error) {
	if len(paths) == 0 {
		return nil, nil
	}
	list, err := packages.Load(&packages.Config{Context: ctx, Dir: setting.Dir, Env: setting.Env, BuildFlags: setting.Flags,
		Mode: packages.NeedName | packages.NeedTypes | packages.NeedModule}, paths...)
	if err != nil {
		return nil, fmt.Errorf("reading the packages that •Go names: %w", err)
	}
	loaded := map[string]*packages.Package{}
	for _, p := range list {
		loaded[p.ID] = p
	}
	return loaded, nil
}

// unbindable returns why a program cannot import p, or "".
func unbindable(p *packages.Package) string {
	switch {
	case p == nil:
		return "that is not the import path of a package with functions"
	case len(p.Errors) > 0 && p.Name == "" && !strings.Contains(p.Errors[0].Msg, "build constraints"):
		first, _, _ := strings.Cut(p.Errors[0].Msg, "\n")
		return "it is not in the standard library, nor in the Go module that contains the script (go: " + strings.TrimSuffix(first, "; to add it:") + ")"
	case len(p.Errors) > 0:
		return p.Errors[0].Msg
	case p.Name == "main":
		return "it is a program"
	case isInternal(p.ID) && (p.Module == nil || !p.Module.Main):
		return "it is internal to another module"
	}
	return ""
}

// bindPackage declares the constructor of a package's namespace, and returns its name.
func (c *converter) bindPackage(p *types.Package, site core.Span) string {
	constructor, decl := c.fresh(p.Name()), c.declare()
	var members []jen.Code
	taken := map[string]bool{}
	for _, name := range p.Scope().Names() {
		obj, field := p.Scope().Lookup(name), core.Normalize(name)
		if !obj.Exported() || !c.read[field] || taken[field] {
			continue
		}
		value, err := c.member(obj)
		if err != nil {
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s: warning: •Go leaves out %s.%s: %v", site, p.Name(), name, err))
		} else if value != nil {
			taken[field] = true
			members = append(members, jen.Line().Add(bind("Member")).Values(jen.Id("Name").Op(":").Lit(name), jen.Id("Value").Op(":").Add(value)))
		}
	}
	decl.Func().Id(constructor).Params(c.inParam()).Add(bind("Value")).Block(jen.Return(bind("Package").Call(members...)))
	return constructor
}

// member returns the BQN value of a package's member, or nil for a type that has no constructor.
func (c *converter) member(obj types.Object) (*jen.Statement, error) {
	name := obj.Pkg().Name() + "." + obj.Name()
	switch obj := obj.(type) {
	case *types.Func:
		return c.goFunc(name, obj.Signature(), c.qualified(obj)).Dot("Value").Call(), nil
	case *types.TypeName:
		return c.constructor(name, obj.Type()), nil
	case *types.Const:
		return c.constant(obj)
	}
	if err := c.check(obj.Type(), fromGo); err != nil {
		return nil, err
	}
	return c.convert(obj.Type(), fromGo, c.qualified(obj)), nil
}

// constructor returns a function that makes a struct from a namespace, or a zero one from @.
func (c *converter) constructor(name string, t types.Type) *jen.Statement {
	generic, _ := t.(interface{ TypeParams() *types.TypeParamList })
	if !isStruct(t) || generic == nil || generic.TypeParams().Len() > 0 {
		return nil
	}
	pointer := types.NewPointer(t)
	return c.funcLiteral(name, 1, false, []jen.Code{
		c.out().Op(":=").Add(c.convert(pointer, toGo, c.local("arguments").Index(jen.Lit(0)))),
		jen.If(c.out().Op("==").Nil()).Block(c.out().Op("=").New(c.name(t))),
		jen.Return(c.convert(pointer, fromGo, c.out())),
	}).Dot("Value").Call()
}

func (c *converter) constant(obj *types.Const) (*jen.Statement, error) {
	switch atom := c.atom(obj.Type(), fromGo); atom {
	case "Integer", "Float":
		if f, exact := constant.Float64Val(obj.Val()); !exact && atom == "Integer" || math.IsInf(f, 0) {
			return nil, fmt.Errorf("%s is too large to be a BQN number exactly", obj.Val())
		}
		return bind("FromFloat").Call(c.in(), jen.Float64().Call(c.qualified(obj))), nil
	case "Rune":
		if r, _ := constant.Int64Val(obj.Val()); r < 0 || r > core.MaxChar {
			return nil, fmt.Errorf("the rune %d is not a character", r)
		}
	case "String":
		if !utf8.ValidString(constant.StringVal(obj.Val())) {
			return nil, errors.New("it is not valid UTF-8")
		}
	case "":
		return nil, fmt.Errorf("the Go type %s cannot be converted", c.describe(obj.Type()))
	}
	return c.convert(obj.Type(), fromGo, c.qualified(obj)), nil
}
