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
	reserved := []string{"all", "std", "cmd", "tool", "work", "main", "C", "unsafe", builtinPath}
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
	c := b.newConverter(p)
	c.objects, c.defined = true, map[string]bool{}
	p.Walk(func(in *ir.Instr) {
		for _, field := range in.Fields {
			c.defined[field.Name] = true
		}
	})
	_, c.builtin = places[builtinPath]
	c.packages, c.members, c.sources = map[string][]*member{}, map[string][]*member{}, map[string][]types.Type{}
	var bound []*types.Package
	var faults []error
	for _, path := range slices.Sorted(maps.Keys(places)) {
		if why := unbindable(loaded[path]); why != "" && path != builtinPath {
			faults = append(faults, load.At(places[path], "•Go: cannot use the package %q: %s", path, why))
		} else if path != builtinPath {
			b.bound[path], bound = true, append(bound, loaded[path].Types)
		}
	}
	p.GoBindings = map[string]string{}
	if c.builtin {
		p.GoBindings[builtinPath] = c.bindPackage(builtinPath, builtinPath, c.builtinMembers(), places[builtinPath])
	}
	for _, pkg := range bound {
		p.GoBindings[pkg.Path()] = c.bindPackage(pkg.Path(), pkg.Name(), c.packageMembers(pkg), places[pkg.Path()])
	}
	r := &reader{c, newFlow(p), map[*ir.Var]known{}}
	if faults = append(faults, r.checkUsage()...); len(faults) > 0 {
		return errors.Join(faults...)
	}
	c.addDynamic(bound)
	r.bindSelectors()
	c.addDynamic(bound) // a selector may be the first to need it
	c.declareDynamic()
	return nil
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
		return "it is not in the standard library, nor in the Go module that contains the script (go: " + strings.TrimSuffix(first, "; to add it:") + ")" + remedy(p.ID)
	case len(p.Errors) > 0:
		return p.Errors[0].Msg
	case p.Name == "main":
		return "it is a program"
	case isInternal(p.ID) && (p.Module == nil || !p.Module.Main):
		return "it is internal to another module"
	}
	return ""
}

// remedy returns how to add a package's module, and keep it.
func remedy(path string) string {
	if first, _, _ := strings.Cut(path, "/"); !strings.Contains(first, ".") {
		return ""
	}
	return fmt.Sprintf(". Add it with `go get %s`. Since go mod tidy and go mod vendor drop a module that no Go file imports, "+
		"also run `bqnc gen` on the script, which writes a file with `import _ %[1]q`", path)
}

// bindPackage declares the constructor of a package's namespace, and returns its name.
func (c *converter) bindPackage(path, name string, members []*member, site core.Span) string {
	c.packages[path] = append([]*member{}, members...)
	for _, m := range members {
		if m.fault != nil && c.read[core.Normalize(m.name)] {
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s: warning: •Go leaves out %s: %v", site, m.title, m.fault))
		}
	}
	constructor, decl := c.fresh(name), c.declare()
	decl.Func().Id(constructor).Params(c.inParam()).Add(bind("Value")).Block(jen.Return(c.namespace(upperFirst(name), jen.Nil(), members, false)))
	return constructor
}

// packageMembers returns those of p. Where names differ only in case, setters and types other than structs come last.
func (c *converter) packageMembers(p *types.Package) []*member {
	var members, last []*member
	for _, name := range p.Scope().Names() {
		obj := p.Scope().Lookup(name)
		if !obj.Exported() {
			continue
		}
		switch obj := obj.(type) {
		case *types.Func:
			if obj.Signature().TypeParams().Len() > 0 {
				members = append(members, c.generic(obj))
			} else {
				members = append(members, c.callable(p.Name(), name, obj.Signature(), c.qualified(obj)))
			}
		case *types.TypeName:
			if m := c.conversion(p.Name(), name, instanceOf(obj.Type())); isStruct(obj.Type()) {
				members = append(members, m)
			} else {
				last = append(last, m)
			}
		case *types.Const:
			members = append(members, c.constant(obj))
		case *types.Var:
			members = append(members, c.variable(p.Name(), name, obj.Type(), c.qualified(obj), true))
			last = append(last, c.setter(p.Name(), name, obj.Type(), c.qualified(obj)))
		}
	}
	return append(members, last...)
}

// instanceOf returns t, with its most general type arguments if it is generic, or an invalid type if it has none.
func instanceOf(t types.Type) types.Type {
	generic, _ := t.(interface{ TypeParams() *types.TypeParamList })
	if generic == nil || generic.TypeParams().Len() == 0 {
		return t
	}
	for _, arguments := range typeArguments(generic.TypeParams(), nil) {
		if instance, err := types.Instantiate(nil, t, arguments, true); err == nil {
			return instance
		}
	}
	return types.Typ[types.Invalid]
}

// conversion returns the member for a type: a function that makes an object of that type. A struct is zero for @.
func (c *converter) conversion(owner, name string, t types.Type) *member {
	held := c.heldAs(t)
	m := &member{name: name, title: owner + "." + name, call: signatureOf("𝕩", held, held), wraps: true}
	m.code = func() jen.Code {
		if i, ok := t.Underlying().(*types.Interface); ok && !i.IsMethodSet() {
			return unusable(m.title, errors.New("it is a constraint")).Dot("Value").Call()
		} else if err := c.checkCallable(m.call); err != nil {
			return unusable(m.title, err).Dot("Value").Call()
		}
		zero := jen.Null()
		if held != t {
			zero = jen.If(c.out().Op("==").Nil()).Block(c.out().Op("=").New(c.name(t)))
		}
		return c.funcLiteral(m.title, 1, []jen.Code{
			c.out().Op(":=").Add(bind("Argument")).Call(c.in(), jen.Lit(m.title), c.local("arguments").Index(jen.Lit(0)), c.function(held, toGo)),
			zero, jen.Return(c.wrapper(held).Call(c.in(), c.out())),
		}).Dot("Value").Call()
	}
	return m
}

func (c *converter) constant(obj *types.Const) *member {
	m := &member{name: obj.Name(), title: obj.Pkg().Name() + "." + obj.Name(), value: types.Default(obj.Type())}
	as, value := m.value, c.qualified(obj)
	switch atom := c.atom(obj.Type(), fromGo); atom {
	case "Integer", "Wide", "Float":
		f, exact := constant.Float64Val(obj.Val())
		_, isInt64 := constant.Int64Val(constant.ToInt(obj.Val()))
		_, isUint64 := constant.Uint64Val(constant.ToInt(obj.Val()))
		switch {
		case (exact || atom == "Float") && !math.IsInf(f, 0):
			as, value = types.Typ[types.Float64], jen.Float64().Call(value)
		case atom == "Wide":
		case isInt64:
			as, value = types.Typ[types.Int64], jen.Int64().Call(value)
		case isUint64:
			as, value = types.Typ[types.Uint64], jen.Uint64().Call(value)
		default:
			m.fault = fmt.Errorf("%s is too large to be a BQN number exactly", obj.Val())
		}
	case "Rune":
		if r, _ := constant.Int64Val(obj.Val()); r < 0 || r > core.MaxChar {
			m.fault = fmt.Errorf("the rune %d is not a character", r)
		}
	case "String":
		if !utf8.ValidString(constant.StringVal(obj.Val())) {
			m.fault = errors.New("it is not valid UTF-8")
		}
	case "":
		m.fault = fmt.Errorf("the Go type %s cannot be converted", c.describe(obj.Type()))
	}
	m.code = func() jen.Code {
		c.noteSource(anySource, m.value)
		return c.convert(as, fromGo, value)
	}
	return m
}
