package gobind

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/bqnc/bqnc/compiler/internal/ir"
	"github.com/bqnc/bqnc/compiler/internal/load"
	"github.com/bqnc/bqnc/internal/value/core"
)

// A library writes the Go API of one BQN file. For stats.bqn that is:
//
//	type StatsInstance         with a method for each signature, and Exports
//	func NewStatsInstance
//	func StatsExports          and a function for each signature, on a shared instance
type library struct {
	*converter
	file                                   string
	instance, constructor, exports, shared string
}

// BindExports declares the Go API of the main file.
func (b *Binder) BindExports(unit *ir.Unit) error {
	title := upperFirst(b.prefix)
	l := library{b.newConverter(), commentText(unit.Path), title + "Instance", "New" + title + "Instance", title + "Exports", b.fresh("shared")}
	for _, name := range []string{l.instance, l.constructor, l.exports} {
		if err := b.host.checkFree(name); err != nil {
			return fmt.Errorf("%s: %w; rename it or the file", unit.Source.Name, err)
		}
	}
	signatures, err := l.readSignatures(unit)
	if err != nil {
		return err
	}
	l.declareInstance(signatures)
	for i, s := range signatures {
		l.declareWrappers(i, s, l.declare())
	}
	return nil
}

func (h *Host) checkFree(name string) error {
	if obj := h.declared(name); obj != nil {
		return fmt.Errorf("%s is already declared at %s", name, h.fset.Position(obj.Pos()))
	}
	return nil
}

func (l library) readSignatures(unit *ir.Unit) ([]*signature, error) {
	exported := exportsOf(unit)
	if len(exported) == 0 {
		return nil, fmt.Errorf("%s exports nothing: define what Go should see with ⇐", unit.Source.Name)
	}
	l.host.shareImports()
	signatures := findSignatures(unit.Source)
	taken := []string{l.instance, l.constructor, l.exports, "Exports", "init", "main", "_"}
	var faults []error
	for _, s := range signatures {
		err := s.parse(l.host)
		if err == nil {
			s.definedAt = exported[core.Normalize(s.name)]
			if err = l.checkSignature(s, taken); err != nil {
				err = load.At(s.namedAt, "%v", err)
			}
		}
		faults, taken = append(faults, err), append(taken, s.name)
	}
	return signatures, errors.Join(faults...)
}

// exportsOf returns where each field of the namespace that a file gives is defined.
func exportsOf(unit *ir.Unit) map[string]core.Span {
	definitions, exports := map[*ir.Var]*ir.Site{}, map[string]core.Span{}
	unit.Main.Body.WalkLocal(func(in *ir.Instr) {
		if in.Op == ir.Define {
			definitions[in.Var] = in.Site
		} else if in.Op == ir.Namespace && in.Dst == unit.Main.Body.Result {
			for _, field := range in.Fields {
				exports[field.Name] = definitions[field.Var].Span
			}
		}
	})
	return exports
}

func (l library) checkSignature(s *signature, taken []string) error {
	if s.definedAt.Source == nil {
		return fmt.Errorf("%s has a Go signature, but the file does not export it with ⇐", s.name)
	}
	if slices.Contains(taken, s.name) || types.Universe.Lookup(s.name) != nil {
		return fmt.Errorf("the Go name %s is already in use", s.name)
	}
	if err := l.host.checkFree(s.name); err != nil {
		return err
	}
	if err := l.newChecker().signature(s.function, fromGo, toGo); err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	return nil
}

func (l library) declareInstance(signatures []*signature) {
	table := l.fresh("exports")
	create := jen.Op("&").Id(l.instance).Values(bind("NewLibrary").Call(jen.Op("&").Id(l.prefix+"Program"), jen.Id(table)))
	exportsResult := jen.Params(jen.Qual(rtPath, "Value"), jen.Error())

	l.declare().Comment("// If this does not compile, the bqnc module in go.mod is older than the bqnc that wrote this file.").Line().
		Const().Id("_").Op("=").Add(bind("RuntimeIsAtLeastVersion1"))
	l.declare().Var().Id(table).Op("=").Index().Add(bind("Export")).ValuesFunc(func(g *jen.Group) {
		for _, s := range signatures {
			g.Line().Values(jen.Id("Name").Op(":").Lit(s.name),
				jen.Id("Line").Op(":").Lit(s.definedAt.Line()), jen.Id("Column").Op(":").Lit(s.definedAt.Column()))
		}
	})
	l.declare().Commentf("// %s is a run of %s with variables of its own.", l.instance, l.file).Line().
		Comment("// Its methods may be called from many goroutines, which take turns.").Line().
		Type().Id(l.instance).Struct(jen.Id("library_").Op("*").Add(bind("Library")))
	l.declare().Commentf("// %s runs %s. Separate instances work in parallel.", l.constructor, l.file).Line().
		Func().Id(l.constructor).Params().Params(jen.Op("*").Id(l.instance), jen.Error()).Block(
		l.receiver().Op(":=").Add(create),
		jen.If(jen.Err().Op(":=").Add(l.receiver()).Dot("library_").Dot("Start").Call(), jen.Err().Op("!=").Nil()).Block(jen.Return(jen.Nil(), jen.Err())),
		jen.Return(l.receiver(), jen.Nil()))
	l.declare().Commentf("// %s serves the package's functions. It starts when one is first called.", l.shared).Line().
		Var().Id(l.shared).Op("=").Add(create)
	l.declare().Commentf("// %s returns the namespace of all that %s exports.", l.exports, l.file).Line().
		Func().Id(l.exports).Params().Add(exportsResult).Block(jen.Return(jen.Id(l.shared).Dot("Exports").Call()))
	l.declare().Commentf("// Exports is [%s] in this instance.", l.exports).Line().
		Add(l.method("Exports")).Params().Add(exportsResult).Block(jen.Return(l.receiver().Dot("library_").Dot("Exports").Call()))
}

func (l library) receiver() *jen.Statement { return l.local("instance") }

func (l library) method(name string) *jen.Statement {
	return jen.Func().Params(l.receiver().Op("*").Id(l.instance)).Id(name)
}

// declareWrappers writes the function and the method for export i.
func (l library) declareWrappers(i int, s *signature, decl *jen.Statement) {
	params := l.paramNames(s.function)
	var passed, plainResults []jen.Code
	for _, name := range params {
		passed = append(passed, name)
	}
	if s.function.Variadic() {
		passed[len(passed)-1] = jen.Add(params[len(params)-1]).Op("...")
	}
	values, _ := results(s.function)
	for _, t := range values {
		plainResults = append(plainResults, l.name(t))
	}

	doc := s.doc
	if len(doc) == 0 {
		doc = []string{fmt.Sprintf("%s calls the export of that name in %s.", s.name, l.file)}
	}
	for _, line := range doc {
		decl.Comment("// " + commentText(strings.TrimPrefix(line, " "))).Line()
	}
	decl.Func().Id(s.name).Add(l.params(s.function, params)).Params(append(plainResults, jen.Error())...).Block(
		jen.Return(jen.Id(l.shared).Dot(s.name).Call(passed...))).Line().Line()

	body := jen.Func().Params(l.inParam(), l.local("export").Add(bind("Value"))).Block(l.callBQN(l.local("export"), s.function, params))
	decl.Commentf("// %s is [%[1]s] in this instance.", s.name).Line().
		Add(l.method(s.name), l.header(s.function, params, true)).Block(
		l.local("err").Op("=").Add(l.receiver()).Dot("library_").Dot("Call").Call(jen.Lit(i), body),
		jen.Return())
}

// paramNames keeps the author's names, unless they would hide something that the wrapper uses.
func (l library) paramNames(s *types.Signature) (names []*jen.Statement) {
	reserved := regexp.MustCompile(`^(instance|in|export|result|items|err|bind|r\d+|_?)_*$|Go_`)
	var used []string
	for i, param := range slices.Collect(s.Params().Variables()) {
		name := param.Name()
		for reserved.MatchString(name) || slices.Contains(used, name) || l.host.declaresType(name) ||
			types.Universe.Lookup(name) != nil || isImport(l.host.types.Scope().Lookup(name)) {
			name = fmt.Sprint(cmp.Or(strings.ReplaceAll(name, "_", ""), "x"), "Arg", i+1)
		}
		used, names = append(used, name), append(names, jen.Id(name))
	}
	return names
}

// commentText returns text that means nothing to the go command in a comment.
func commentText(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' || r == '\uFEFF' {
			return ' '
		}
		return r
	}, text)
	if strings.HasPrefix(strings.TrimSpace(text), "+build") {
		return `\` + strings.TrimSpace(text)
	}
	return text
}
